"""Translates `[[loads]]` into stages."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from fea.case.girder import SAME_PLACE, Girder
from fea.case.load_tables import RealLoadTable, StageName
from fea.case.loading.factors import adverse_factor
from fea.case.loading.vehicles import placed, traffic_of
from fea.case.loads import BOTTOM, TOP, AxialLoad, LineLoad, Load, PointLoad, PointMoment, SelfWeight, Stage
from fea.case.section import Section

STAGE_NAMES: dict[StageName, str] = {"steel": "steel stage", "permanent": "permanent loads", "live": "live loads"}


def with_stage(load: RealLoadTable) -> RealLoadTable:
    """A girder's weight does not grow, and it is cautious to take it that no props carry the wet slab."""
    return load.model_copy(update={"stage": load.stage or ("steel" if load.kind == "self_weight" else "live")})


def as_given(girder: Girder) -> tuple[RealLoadTable, ...]:
    """All the girder's loads at their adverse factors. A vehicle that is free to move stands in the longest span,
    and in a deck's outer lane.

    That is one arrangement among many; `fea.beam.situations` finds those that matter.
    """
    loads: list[RealLoadTable] = []
    for load in in_lane(girder, outer=True).loads:
        load = load.model_copy(update={"factor": adverse_factor(load, girder.design)})
        loads += _parked(load, girder) if load.kind == "vehicle" else [load]
    return tuple(loads)


def in_lane(girder: Girder, outer: bool, over: float | None = None) -> Girder:
    """With each vehicle that has no place across the deck in the lane furthest to the left, or else to the right; or
    as near to `over` as it can come."""
    if not (deck := girder.deck):
        return girder

    def place(load: RealLoadTable) -> RealLoadTable:
        if load.kind != "vehicle" or load.across is not None:
            return load
        right, left = deck.outer_lanes(traffic_of(load).lane_width)
        across = (left if outer else right) if over is None else min(max(over, right), left)
        return load.model_copy(update={"across": 0.0 if abs(across) < girder.depth / 40 else round(across, 1)})

    return replace(girder, loads=tuple(map(place, girder.loads)))


def real_stages(loads: Sequence[RealLoadTable], girder: Girder) -> tuple[Stage, ...]:
    """Of loads that have their stage and their factor, and among which is no vehicle."""
    stages = []
    for key, name in STAGE_NAMES.items():
        if members := tuple(each for load in loads if load.stage == key for each in _in_newtons(load, girder)):
            stages.append(Stage(name, members, slab_set=key != "steel" or not girder.slab, grows=key == "live"))
    return tuple(stages)


def height_share(load: RealLoadTable, section: Section) -> float:
    """Of the web's depth."""
    if load.height == "shear_centre":
        top, bottom = (plate.thickness * plate.width**3 for plate in (section.top_flange, section.bottom_flange))
        return top / (top + bottom)
    if isinstance(load.height, str):
        return TOP if load.height == "top" else BOTTOM
    return load.height / section.web.width


def _parked(load: RealLoadTable, girder: Girder) -> list[RealLoadTable]:
    traffic, (start, end) = traffic_of(load), girder.roadway
    train, longest = traffic.trains[0], max(girder.spans, key=lambda span: span[1] - span[0])
    heaviest = train.offsets[train.axles.index(max(train.axles))]
    first = sum(longest) / 2 - heaviest if load.at is None else load.at
    axles = [(first + offset, axle) for offset, axle in zip(train.offsets, train.axles, strict=True)]
    return placed(load, [(at, axle) for at, axle in axles if start <= at <= end], traffic.lane, [(start, end)])


def _in_newtons(load: RealLoadTable, girder: Girder) -> Iterator[Load]:
    factor, (first, last) = load.factor or 1.0, girder.spanned
    value = factor * (load.value or 0.0) * girder.share_of(load.across)
    at = _on_girder(last if load.at is None else load.at, girder)
    if load.kind == "self_weight":
        yield SelfWeight(factor, factor * sum(weight.force for weight in girder.weights))
    elif not load.value:
        return
    elif load.kind == "line":
        start = _on_girder(first if load.start is None else load.start, girder)
        end = _on_girder(last if load.end is None else load.end, girder)
        height = height_share(load, girder.section_at((start + end) / 2))
        yield LineLoad(start, end, value * (end - start), height, load.across)
    elif load.kind == "point":
        section = girder.section_at(at)
        height = height_share(load, section)
        flange = section.top_flange if height > 0.5 else section.bottom_flange
        yield PointLoad(at, 1e3 * value, load.bearing_length or flange.width, height, load.across)
    elif load.kind == "moment":
        yield PointMoment(at, 1e6 * value)
    else:
        yield AxialLoad(min(first, at), max(first, at), 1e3 * value)


def _on_girder(x: float, girder: Girder) -> float:
    """A position that is typed a hair from an end or a support is that place."""
    return next((place for place in (*girder.supports, girder.start, girder.end) if abs(place - x) <= SAME_PLACE), x)

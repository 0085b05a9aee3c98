"""Analyses each load once, and adds them up with a code's factors. Units are N and mm.

A load's effects are a list of lines: the moment at every cut, then the shear, the compression, and each reaction.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, TypeVar, cast

from fea.beam.elastic import under_stage
from fea.beam.members import deck_load
from fea.case.girder import Girder
from fea.case.load_tables import DesignTable, RealLoadTable
from fea.case.loading.factors import adverse_factor, relieving_factor
from fea.case.loading.real import as_given, height_share, real_stages
from fea.case.loading.vehicles import traffic_of
from fea.case.loads import LineLoad, PointLoad, SelfWeight, Stage
from fea.case.section import CONCRETE_WEIGHT
from fea.checks.demand.effects import LIVE, PERMANENT, STEEL, Applied, Axles, Cut, Effect, Loading, loaded_extent
from fea.checks.demand.slope import with_level_flange, with_web_shears
from fea.checks.stud_rows import spacing_changes

Force = TypeVar("Force", bound=PointLoad | LineLoad)
CUTS_A_SPAN = 32  # a crest between two of them is missed by 0.1% at most
NUDGE = 0.01  # mm, to each side of a jump
ROUNDING = 1e-9  # of the largest effect of its kind
STAGES = {"steel": STEEL, "permanent": PERMANENT, "live": LIVE}


class Action(NamedTuple):
    """One load, with no factor."""

    stage: int
    lines: list[float]  # at its worst for each line, and then for the opposite of each
    weight: Callable[[int], float]  # the sum of its vertical forces, as it stands for a line
    forces: Sequence[PointLoad | LineLoad] = ()
    trains: Sequence[Sequence[PointLoad]] = ()
    is_self_weight: bool = False


class Factored(NamedTuple):
    action: Action
    adverse: float = 1.0
    relieving: float = 1.0

    def factor(self, line: int) -> float:
        return self.adverse if self.action.lines[line] >= 0 else self.relieving


class Statics:
    def __init__(self, girder: Girder) -> None:
        self.girder = girder
        first, last = loaded_extent(girder)
        ends = sorted({first, last, *girder.supports})
        even = {start + (end - start) * i / CUTS_A_SPAN for start, end in pairwise(ends) for i in range(CUTS_A_SPAN)}
        jumps = {*ends, *girder.load_points, *girder.loaded_sections}
        lines = {x for stage in girder.stages for load in stage.of(LineLoad) for x in load[:2]}
        self.grid = _spread(even | lines, jumps, first, last)  # enough for what moves
        stiffeners = {stiffener.at for stiffener in girder.stiffeners}
        jumps |= {segment.start for segment in girder.segments} | set(girder.profile.points if girder.profile else ())
        jumps |= stiffeners if girder.longitudinal_stiffeners else set()
        fittings = {*stiffeners, *girder.restraints.at, *spacing_changes(girder.studs, girder.spanned)}
        self.places = _spread(even | lines | fittings, jumps, first, last)

    def loadings(self, design: DesignTable | None) -> list[Loading]:
        """The pour, if the steel carries anything before a slab has set; and the finished girder."""
        girder = with_level_flange(replace(self.girder, design=design))
        if girder.loads:
            pairs = list(zip(girder.loads, self._actions, strict=True))
            final = [Factored(a, adverse_factor(load, design), relieving_factor(load, design)) for load, a in pairs]
            pour = [
                part for load, action in pairs if load.stage == "steel" for part in self._poured(load, action, design)
            ]
        else:
            final = [Factored(action) for action in self._actions]
            pour = [part for part in final if part.action.stage == STEEL]
        finished = self._loading(girder, final, pouring=False)
        if not (girder.slab and pour):
            return [finished]
        segments = tuple(replace(each, section=each.section.under_loose_slab()) for each in girder.segments)
        return [self._loading(replace(girder, segments=segments, studs=None), pour, pouring=True), finished]

    @cached_property
    def _actions(self) -> list[Action]:
        if self.girder.loads:
            return [self._real(load.model_copy(update={"factor": 1.0})) for load in self.girder.loads]
        return [
            self._fixed(stage, LIVE if stage.grows else PERMANENT if stage.slab_set else STEEL)
            for stage in self.girder.stages
        ]

    def _real(self, load: RealLoadTable) -> Action:
        girder, stage = self.girder, STAGES[load.stage or "live"]
        given = as_given(replace(girder, loads=(load,)))
        standing = real_stages(given, girder) or (Stage("nothing", ()),)
        if load.kind != "vehicle" and not (girder.design and stage == LIVE and load.kind == "line"):
            return self._fixed(standing[0], stage, deck_load(girder, given))
        from fea.checks.demand.traffic import worst_lines  # it needs NumPy, which other girders do without

        lines, weight = worst_lines(girder, load, self.grid, self.places)
        action = Action(stage, with_web_shears(girder, self.places, lines, together=False), weight, standing[0].forces)
        if load.kind != "vehicle" or load.at is not None:
            return action
        traffic, section = traffic_of(load), girder.segments[0].section
        wheel = load.bearing_length or traffic.wheel or min(s.section.top_flange.width for s in girder.segments)
        per_kN, height = 1e3 * girder.share_of(load.across), height_share(load, section)
        trains = [
            [PointLoad(at, per_kN * axle, wheel, height) for axle, at in zip(*train, strict=True)]
            for train in traffic.trains
        ]
        return action._replace(forces=standing[0].of(LineLoad), trains=trains)

    def _fixed(self, stage: Stage, number: int, on_deck: float | None = None) -> Action:
        """`on_deck` is the sum of its vertical loads over all the girders, if they may not share it equally."""
        girder, places, beam = self.girder, self.places, under_stage(self.girder, stage)
        pieces = [(beam.diagram.piece_at(x), x) for x in places]
        moments = [piece.moment_at(x) for piece, x in pieces]
        forces = [piece.shear_at(x) for piece, x in pieces]
        forces += [stage.compression(x) for x in places] if girder.loaded_sections else [0.0] * len(places)
        forces += map(beam.reaction, girder.supports)
        largest = max(max(map(abs, moments)) / girder.depth, *map(abs, forces))
        lines = [value * (abs(value) > ROUNDING * largest * girder.depth) for value in moments]
        lines += [value * (abs(value) > ROUNDING * largest) for value in forces]
        # As in a run, end moments count as their size over the depth.
        weight = on_deck or girder.count * (stage.vertical or stage.end_moment / girder.depth)
        both_ways = with_web_shears(girder, places, lines + [-value for value in lines], together=True)
        return Action(number, both_ways, lambda line: weight, stage.forces, is_self_weight=bool(stage.of(SelfWeight)))

    def _poured(self, load: RealLoadTable, action: Action, design: DesignTable | None) -> Iterator[Factored]:
        """With `[design]`, each span of a continuous girder is wet or bare, whichever is worse."""
        adverse = adverse_factor(load, design, pour=True)
        if design and load.kind == "self_weight":
            for wet in self._wet_spans:
                action = action._replace(lines=[a - b for a, b in zip(action.lines, wet.lines, strict=True)])
                yield Factored(wet, adverse, 0.0)
        yield Factored(action, adverse, relieving_factor(load, design))

    @cached_property
    def _wet_spans(self) -> list[Action]:
        girder, slab = self.girder, self.girder.slab
        if slab is None or len(girder.spans) == 1:
            return []
        edges = (girder.start, *girder.supports[1:-1], girder.end)
        intensity = CONCRETE_WEIGHT * slab.area + girder.segments[0].section.surcharge
        wet = (LineLoad(start, end, intensity * (end - start)) for start, end in pairwise(edges))
        return [self._fixed(Stage("wet slab", (load,), slab_set=False), STEEL)._replace(forces=()) for load in wet]

    def _loading(self, girder: Girder, parts: list[Factored], pouring: bool) -> Loading:
        count, half = len(self.places), 3 * len(self.places) + len(girder.supports)
        sums = [[0.0] * (2 * half) for _ in STAGES]
        for action, adverse, relieving in parts:
            sums[action.stage] = [
                total + value * (adverse if value >= 0 else relieving)
                for total, value in zip(sums[action.stage], action.lines, strict=True)
            ]
        effects = list(map(Effect, *sums, range(2 * half)))
        up, down = effects[:half], effects[half:]
        cuts = [
            Cut(
                x,
                girder.section_at(x),
                up[i],
                down[i],
                (up[count + i], down[count + i]),
                up[2 * count + i],
                down[2 * count + i],
            )
            for i, x in enumerate(self.places)
        ]
        live = [part for part in parts if part.action.stage == LIVE]

        def live_weight(effect: Effect) -> float:
            line = effect.line or 0
            return abs(sum(part.factor(line) * part.action.weight(line) for part in live))

        return Loading(
            girder=girder,
            pouring=pouring,
            cuts=cuts,
            reactions=dict(zip(girder.supports, zip(up[3 * count :], down[3 * count :], strict=True), strict=True)),
            forces=[Applied(_times(load, p.adverse), p.action.stage) for p in parts for load in p.action.forces],
            vehicles=[
                Axles([[_times(axle, adverse) for axle in train] for train in action.trains], action.stage)
                for action, adverse, _ in parts
                if action.trains
            ],
            weight_stages=[part.action.stage for part in parts if part.action.is_self_weight],
            live_weight=live_weight,
        )


def _times(load: Force, factor: float) -> Force:
    return cast(Force, load._replace(force=factor * load.force))


def _spread(smooth: set[float], jumps: set[float], first: float, last: float) -> list[float]:
    sides = {x + side for x in jumps for side in (-NUDGE, NUDGE)}
    clear = {x for x in smooth if all(abs(x - jump) > 2 * NUDGE for jump in jumps)}
    return sorted(x for x in sides | clear if first < x < last)

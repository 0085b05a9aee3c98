"""Turns a case with `[design]` into a plain case for each situation, in which the design loads grow together.

A resistance factor must act on all the loads, not on the live ones alone: a girder that its own weight all but breaks
would otherwise pass under a light live load. So every load that the finished girder carries is made to grow. Those that
the steel carries alone cannot grow once the slab has set, and are held at their design value times `held_at` instead.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from fea.beam.positions import is_symmetric
from fea.beam.situations import situations
from fea.case.deck import stretch
from fea.case.girder import Girder
from fea.case.load_tables import DesignTable, RealLoadTable
from fea.case.loading.factors import adverse_factor, strength_iv_factor
from fea.case.read import parse_case
from fea.case.schema import Case
from fea.case.section import CONCRETE_WEIGHT, Slab
from fea.case.write import case_to_dict
from fea.checks import check
from fea.checks.demand.statics import STRENGTH_IV
from fea.study.verification.materials import design_strengths

Loads = tuple[RealLoadTable, ...]
WELL_USED = 0.75  # of the highest utilisation, as for the positions of the loads


class DesignCase(NamedTuple):
    name: str
    loads: Loads  # at their design values, in their own stages
    case: Case


def design_cases(case: Case, girder: Girder, design: DesignTable, held_at: float) -> list[DesignCase]:
    """The finished girder's situations, which take longest, and then those of the pour."""
    data = {key: table for key, table in case_to_dict(case).items() if key not in ("design", "loads")}
    found = []
    if not girder.slab or any(load.stage != "steel" for load in girder.loads):
        changes = design_strengths(girder, design)
        placed = [(each.name, each.loads) for each in situations(girder)]
        for name, factored in (*placed, *_strength_iv(case, girder, design)):
            if not girder.slab or any(load.stage != "steel" for load in factored):
                loads = [_as_analysed(load, held_at if girder.slab else None) for load in factored]
                found.append(DesignCase(name, factored, _case(data, name, loads, changes)))
    for name, poured in _pours(girder, design):
        loads = [_as_analysed(load, None) for load in poured]
        bare: dict[str, Any] = {"slab": None, "studs": None} | ({"deck.roadway": None} if girder.deck else {})
        found.append(DesignCase(name, poured, _case(data, name, loads, bare)))
    return found


def _strength_iv(case: Case, girder: Girder, design: DesignTable) -> Iterator[tuple[str, Loads]]:
    """AASHTO's permanent loads alone, if the formulas find that they govern a limit state that is well used."""
    checks = check(case).checks.items() if design.code == "aashto" else ()
    states = [each.steps for name, each in checks if name.startswith("aashto_") and "utilisation" in each.steps]
    least = WELL_USED * max((float(steps["utilisation"]) for steps in states), default=0.0)
    if any(steps.get("combination") == STRENGTH_IV and float(steps["utilisation"]) >= least for steps in states):
        held = (load for load in girder.loads if load.stage != "live")
        yield STRENGTH_IV, tuple(load.model_copy(update={"factor": strength_iv_factor(load, design)}) for load in held)


def _case(data: dict[str, Any], name: str, loads: list[RealLoadTable], changes: dict[str, Any]) -> Case:
    """The parts that it assumes are listed with the verdict, so it is not analysed again without them."""
    case = parse_case(data | {"title": name, "loads": loads}, changes=changes | {"analysis.relies_on": False})
    assert isinstance(case, Case)
    return case


def _as_analysed(load: RealLoadTable, held_at: float | None) -> RealLoadTable:
    if held_at and load.stage == "steel":
        return load.model_copy(update={"factor": held_at * (load.factor or 1.0)})
    return load.model_copy(update={"stage": "live"})


def _pours(girder: Girder, design: DesignTable) -> Iterator[tuple[str, Loads]]:
    """The steel under all its loads; and, if it is continuous, with one span loaded before its neighbours."""
    on_steel = [load for load in girder.loads if load.stage == "steel"]
    loads = [load.model_copy(update={"factor": adverse_factor(load, design, pour=True)}) for load in on_steel]
    weights = [load for load in loads if load.kind == "self_weight"]
    if not girder.slab:
        if len(weights) < len(loads) < len(girder.loads):
            yield "the steel stage", tuple(loads)
        return
    wet = {"kind": "line", "name": "wet slab", "stage": "steel", "start": girder.start, "end": girder.end}
    loads = [part for load in loads for part in _over_the_girders(load, girder)]
    loads += [
        RealLoadTable.model_validate(wet | strip | {"factor": weight.factor})
        for weight in weights
        for strip in _wet_strips(girder, girder.slab)
    ]
    if loads:
        yield "the pour", tuple(loads)
    spans = girder.spans if len(girder.spans) > 1 else []
    for number, span in enumerate(spans[: (len(spans) + 1) // 2] if is_symmetric(girder) else spans, start=1):
        part = tuple(kept for load in loads for kept in _within(load, span, girder))
        if any(load.kind in ("line", "point") for load in part) and part != tuple(loads):
            yield f"the pour of span {number} alone", part


def _wet_strips(girder: Girder, slab: Slab) -> list[dict[str, float]]:
    """The slab's weight per length: in all, or girder by girder where they do not share it equally."""
    if not (deck := girder.deck) or (girder.count == 2 and not girder.radius):
        return [{"value": CONCRETE_WEIGHT * girder.count * slab.area}]
    whole, haunch = deck.slab_width * slab.thickness, slab.haunch * slab.haunch_width
    return [
        {"value": CONCRETE_WEIGHT * (share * whole + haunch * stretch(y, girder.radius)), "across": y}
        for y, share in zip(deck.offsets, deck.slab_shares(girder.radius), strict=True)
    ]


def _over_the_girders(load: RealLoadTable, girder: Girder) -> list[RealLoadTable]:
    """A load on the slab's overhang may lie off the bare steel. It is given as the two girders take it."""
    if not (deck := girder.deck) or abs(load.across or 0.0) <= deck.offsets[-1] or not load.value:
        return [load]
    shares = zip(deck.offsets, deck.lever_shares(load.across), strict=True)
    return [load.model_copy(update={"value": share * load.value, "across": y}) for y, share in shares if share]


def _within(load: RealLoadTable, span: tuple[float, float], girder: Girder) -> Iterator[RealLoadTable]:
    if load.kind == "line":
        start, end = max(load.start or 0.0, span[0]), min(girder.spanned[1] if load.end is None else load.end, span[1])
        if end - start > girder.depth / 10:
            yield load.model_copy(update={"start": start, "end": end})
    elif load.kind != "point" or span[0] < (load.at or 0.0) < span[1]:
        yield load

"""Searches every limit state of each code, and names the one that governs."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import chain
from math import inf
from typing import Literal, NamedTuple

from fea.beam.members import members_in_lanes
from fea.case.girder import Girder
from fea.case.load_tables import DesignTable
from fea.case.loading.real import STAGE_NAMES
from fea.case.loads import SelfWeight
from fea.checks.aashto.assess import as_analysed
from fea.checks.aashto.assess import assess as by_aashto
from fea.checks.cautions import with_cautions
from fea.checks.demand.effects import Loading
from fea.checks.demand.statics import Statics
from fea.checks.eurocode.assess import assess as by_eurocode
from fea.checks.limits.assessment import Assessment
from fea.checks.limits.search import TIE, Place, first_reached, highest, ranked
from fea.checks.modes import POUR
from fea.checks.result import Governing
from fea.checks.shapes import for_the_codes, shape_remarks, uncovered_shapes
from fea.rules import aashto, eurocode
from fea.rules.check import Basis, Check
from fea.rules.remarks import outside, remarked
from fea.rules.scope import Steps, verdict

Name = Literal["en", "aashto"]
NEGLIGIBLE = 0.005  # a utilisation that no live load adds to, such as an overhang's own weight gives
LEAST_MODULUS = 0.9  # of the code's
LEAST_UPLIFT = 100.0  # N; less is round-off


class Code(NamedTuple):
    edition: str
    E: float
    assess: Callable[[Sequence[Loading]], Assessment]


CODES: dict[Name, Code] = {
    "en": Code(eurocode.EDITION, eurocode.E, by_eurocode),
    "aashto": Code(aashto.EDITION, aashto.E, by_aashto),
}


class _State(NamedTuple):
    """One limit state, searched all along the girder."""

    name: str
    check: Check
    utilisation: float  # under the loads as given; a rig's own load has no size, and is left out
    factor: float  # on the live loads, that reaches it; infinite if none does
    load_kN: float | None
    x: float  # where it is first reached
    girder: int | None  # of a deck, likewise
    pouring: bool


def limit_states(girder: Girder) -> tuple[dict[str, Check], dict[str, Governing]]:
    """On a deck, each is that of the girder that reaches it first."""
    members, governing = members_in_lanes(for_the_codes(girder)), {}
    shared = list(map(Statics, members))
    checks: dict[str, Check] = {}
    for name, code in CODES.items():
        design = girder.design and (girder.design if girder.design.code == name else DesignTable(code=name))
        own = [Statics(as_analysed(each)) for each in members] if name == "aashto" and girder.slab else shared
        loadings = [statics.loadings(design) for statics in own]
        assessment = Assessment.of_all([code.assess(each) for each in loadings])
        states = _worst_of_each(
            state
            for loading, families in assessment.limit_states
            for family, places in families.items()
            if places and (state := _search(family, places, loading))
        )
        uncovered = [*_uncovered(girder, code), *uncovered_shapes(girder), *assessment.uncovered]
        openings = "The web has openings; the value is that of a plain web." if girder.openings else ""
        checks |= {state.name: outside(state.check, openings) for state in states} | assessment.requirements
        remarks = (*assessment.remarks, *_remarks(girder, name, list(chain(*loadings))), *shape_remarks(girder))
        governing[str(name)] = replace(
            _governing(girder, code, states, uncovered),
            breaches=tuple(key for key, each in assessment.requirements.items() if each.steps["verdict"] == "EXCEEDED"),
            remarks=tuple(filter(None, remarks)),
        )
    governing["aashto"] = with_cautions(governing["aashto"], checks)
    return checks, governing


def _worst_of_each(states: Iterable[_State]) -> list[_State]:
    """Joins the states of one name, from a deck's girders and a code's combinations.

    The load is that of the one that is reached first. The utilisation and the working are those of the most utilised.
    """
    worst: dict[str, _State] = {}
    for state in states:
        pair = worst.get(state.name, state), state
        first = min(pair, key=lambda each: (each.factor, -each.utilisation))
        most = max(pair, key=lambda each: each.utilisation * (TIE if each is first else 1))
        reached = {key: step for key, step in first.check.steps.items() if key in ("load_factor", "load_kN")}
        check = replace(most.check, steps=most.check.steps | reached)
        worst[state.name] = first._replace(check=check, utilisation=most.utilisation)
    return list(worst.values())


def unanswered_codes(reason: str) -> dict[str, Governing]:
    return {name: Governing(code=code.edition, note=reason) for name, code in CODES.items()}


def _search(family: str, places: list[Place], loading: Loading) -> _State | None:
    """None if the loads never strain it."""
    real = bool(loading.girder.loads)
    given = 1.0 if real else 0.0  # a rig's growing load has no size
    ranking = ranked(places, given)
    trial, place = highest(ranking, given)
    reached = None
    if loading.grows:
        # A rig's nominal load is so small that only a large multiple of it tells which place is likeliest.
        reached = first_reached([each for _, each in (ranking if real else ranked(places, 1e3))])
    elif trial.utilisation > 1:
        reached = 0.0, place
    factor, first = reached or (inf, place)
    if factor == 0 and first.trial(0.0).utilisation > trial.utilisation * TIE:  # the live loads relieve it
        trial, place = first.trial(0.0), first
    utilisation = trial.utilisation
    if reached is None and utilisation < NEGLIGIBLE:
        return None

    # The working is for real loads as they are given, and otherwise for the load that reaches the limit.
    steps: Steps = {}
    if 0 < factor < inf and (not real or utilisation < NEGLIGIBLE):
        trial, place = first.trial(factor), first
    else:
        steps = {"utilisation": utilisation, **verdict(utilisation)}
    load = factor * loading.live_weight(first.effect) / 1e3 if reached else None
    steps |= {"load_factor": factor} if reached and real else {}
    steps |= {} if load is None else {"load_kN": load}
    check = trial.working()
    basis: Basis = "design" if loading.girder.design else "characteristic"
    located: Steps = {"at_mm": _place(place), f"effect_{check.unit}": trial.utilisation * (check.value or 0.0)}
    deck = loading.girder.deck
    if number := (deck.member + 1 if deck and deck.member is not None else None):
        located["girder"] = number
    if loading.combination:
        located["combination"] = loading.combination
        check = remarked(check, f"{loading.combination} governs it, with no live load.")
    check = replace(check, basis=basis, steps=located | check.steps | steps)
    name = family + POUR * loading.pouring
    return _State(name, check, utilisation, factor, load, _place(first), number, loading.pouring)


def _place(place: Place) -> float:
    return round(place.x, 1) + 0.0


def _governing(girder: Girder, code: Code, states: list[_State], uncovered: list[str]) -> Governing:
    if not states:
        return Governing(
            code=code.edition, note=" ".join(uncovered) or "The loads strain nothing that the code limits."
        )
    lowest, real = min(state.factor for state in states), bool(girder.loads)
    most = next(state for state in states if state.utilisation * TIE >= max(each.utilisation for each in states))
    if lowest == 0:  # of those that the held loads exceed, the worst in the earliest stage
        first = max((s for s in states if s.factor == 0), key=lambda s: (s.pouring, round(s.utilisation, 4)))
    else:
        first = most if lowest == inf else next(state for state in states if state.factor <= lowest * TIE)
    others = sorted(states, key=lambda state: (state.factor, -state.utilisation))
    nearest = tuple(state.name for state in others if state is not first)
    if uncovered and lowest > 0:  # nothing can govern below no load at all
        return Governing(code=code.edition, note=" ".join(uncovered), nearest=(first.name, *nearest))
    on_finished = any(
        stage.slab_set and stage.name != STAGE_NAMES["steel"] and not stage.grows for stage in girder.stages
    )
    held = "permanent" if on_finished else "steel"
    notes = {0.0: "The held loads alone exceed it.", inf: "No live load reaches a limit; this one is nearest."}
    return Governing(
        code=code.edition,
        check=first.name,
        load_kN=first.load_kN,
        load_factor=first.factor if real and first.factor < inf else None,
        utilisation=most.utilisation if real else None,
        most_utilised=most.name if real else None,
        stage="steel" if first.pouring else "live" if 0 < first.factor < inf else held,
        at_mm=first.x,
        girder=first.girder,
        note=notes.get(lowest, ""),
        nearest=nearest,
    )


def _uncovered(girder: Girder, code: Code) -> list[str]:
    soft = girder.steel.E < LEAST_MODULUS * code.E
    reasons = {
        "The web has openings, which may govern and which no formula here covers.": girder.openings,
        f"The code's formulas are for E = {code.E:.0f} MPa, and this steel is much softer.": soft,
    }
    return [reason for reason, holds in reasons.items() if holds]


def _remarks(girder: Girder, name: Name, loadings: Sequence[Loading]) -> list[str]:
    """What the answer leans on."""
    own_factors = any(load.factor not in (None, 1) for load in girder.loads)
    weighs = any(stage.of(SelfWeight) for stage in girder.stages)
    remarks = {
        "The partial factors are this code's defaults.": girder.design and girder.design.code != name,
        "No partial factor is applied.": not (girder.design or own_factors),
        "Only the loads' own factors are applied.": own_factors and not girder.design,
        "The girder's own weight is left out.": not weighs,
        "Shrinkage and temperature are left out.": girder.slab and girder.loads,
        "Nothing bends the flanges sideways, as wind or the brackets of an overhang would.": girder.design,
    }
    return [remark for remark, holds in remarks.items() if holds] + [_uplift(each) for each in loadings if girder.loads]


def _uplift(loading: Loading) -> str:
    pulled = (x for x, (_, down) in loading.reactions.items() if down.at(1.0) > LEAST_UPLIFT)
    places = ", ".join(f"{x:g}" for x in pulled if x not in loading.girder.built_in)
    cause = "The pour lifts" if loading.pouring else "The loads lift"
    return places and f"{cause} the girder at x = {places} mm, where it is taken as held down."

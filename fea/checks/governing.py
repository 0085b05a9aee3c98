"""Searches every limit state of each code, and names the one that governs."""

from collections.abc import Callable, Collection, Iterable, Sequence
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
from fea.checks.coverage import gaps
from fea.checks.coverage.rows import Subject
from fea.checks.coverage.survey import survey, voiding_reasons
from fea.checks.demand.effects import Loading
from fea.checks.demand.statics import Statics
from fea.checks.eurocode.assess import assess as by_eurocode
from fea.checks.limits.assessment import Assessment
from fea.checks.limits.search import TIE, Place, first_reached, highest, ranked
from fea.checks.modes import POUR
from fea.checks.result import Governing, Outcome
from fea.checks.shapes import for_the_codes, shape_remarks
from fea.rules import aashto, eurocode
from fea.rules.check import Basis, Check
from fea.rules.remarks import outside, remarked
from fea.rules.scope import Steps, verdict

Name = Literal["en", "aashto"]
NEGLIGIBLE = 0.005  # a utilisation that no live load adds to, such as an overhang's own weight gives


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
    """Every limit state and requirement by name, and each code's answer, with the case's own code first."""
    members = members_in_lanes(for_the_codes(girder))
    shared = list(map(Statics, members))
    checks: dict[str, Check] = {}
    governing: dict[str, Governing] = {}
    for name in _own_code_first(girder):
        analysed = [Statics(as_analysed(each)) for each in members] if name == "aashto" and girder.slab else shared
        found, governing[name] = _by_code(girder, name, analysed)
        checks |= found
    governing["aashto"] = with_cautions(governing["aashto"], checks)
    return checks, governing


def _own_code_first(girder: Girder) -> list[Name]:
    return sorted(CODES, key=lambda name: bool(girder.design and girder.design.code != name))


def _under_code(girder: Girder, name: Name) -> Girder:
    """The code that the case does not name takes its own default factors."""
    return replace(girder, design=DesignTable(code=name)) if girder.design and girder.design.code != name else girder


def _by_code(given: Girder, name: Name, members: Sequence[Statics]) -> tuple[dict[str, Check], Governing]:
    code, girder = CODES[name], _under_code(given, name)
    loadings = [statics.loadings(girder.design) for statics in members]
    assessment = Assessment.of_all([code.assess(each) for each in loadings])
    searched = [(family, places, each) for each, found in assessment.limit_states for family, places in found.items()]
    states = _worst_of_each(filter(None, (_search(*search) for search in searched if search[1])))
    utilisations = {state.name: state.utilisation for state in states}
    subject = Subject(girder, code.E, list(chain(*loadings)), assessment.requirements, utilisations)
    answer = replace(
        _governing(girder, code, states, voiding_reasons(name, subject)),
        breaches=tuple(filter(subject.breaches, assessment.requirements)),
    )
    evaluated = {family for family, places, _ in searched if places} | assessment.requirements.keys()
    exceeded = subject.utilisation() > 1 or any(state.factor * TIE < 1 for state in states)
    answer = _with_outcome(answer, name, subject, evaluated, exceeded)
    lifts = (
        [each.why for each in answer.not_checked if each.name == "uplift"] if girder.design else [gaps.uplift(subject)]
    )
    remarks = (*assessment.remarks, *_remarks(given, name), *lifts, *shape_remarks(girder))
    openings = "The web has openings; the value is that of a plain web." if girder.openings else ""
    checks = {state.name: outside(state.check, openings) for state in states} | assessment.requirements
    return checks, replace(answer, remarks=tuple(filter(None, remarks)))


def _with_outcome(
    answer: Governing, name: Name, subject: Subject, evaluated: Collection[str], exceeded: bool
) -> Governing:
    """Only design loads have an outcome. A failure stands whatever is open, since that can only add others."""
    if not subject.girder.design:
        return answer
    checked, not_checked = survey(name, subject, evaluated)
    outcome: Outcome = "fails" if exceeded or answer.breaches else "incomplete" if not_checked else "passes"
    return replace(answer, outcome=outcome, checked=checked, not_checked=not_checked)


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


def unanswered_codes(reason: str, girder: Girder | None = None) -> dict[str, Governing]:
    """The codes' answers where no formula can be evaluated: for a geometry of one's own, or for that curved girder."""
    answers = {name: Governing(code=code.edition, note=reason) for name, code in CODES.items()}
    if girder is None:
        return {str(name): answer for name, answer in answers.items()}
    subjects = {name: Subject(_under_code(girder, name), CODES[name].E) for name in _own_code_first(girder)}
    return {name: _with_outcome(answers[name], name, subject, (), False) for name, subject in subjects.items()}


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
    if real and "utilisation" not in steps:
        check = remarked(check, "The given loads hardly strain it, so its working and effect are those at its limit.")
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


def _remarks(girder: Girder, name: Name) -> list[str]:
    """What the answer leans on."""
    own_factors = any(load.factor not in (None, 1) for load in girder.loads)
    weighs = any(stage.of(SelfWeight) for stage in girder.stages)
    remarks = {
        "The partial factors are this code's defaults.": girder.design and girder.design.code != name,
        "No partial factor is applied.": not (girder.design or own_factors),
        "Only the loads' own factors are applied.": own_factors and not girder.design,
        "The girder's own weight is left out.": not weighs,
        "Shrinkage and temperature are left out.": girder.slab
        and girder.loads
        and not (girder.design and name == "en"),
    }
    return [remark for remark, holds in remarks.items() if holds]

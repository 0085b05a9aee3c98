"""Applies the bending rules at the sections that are nearest their plastic moments."""

from dataclasses import replace

from fea.beam.actions import Actions, Station
from fea.case.girder import Girder
from fea.checks.connection import (
    aashto_stud,
    acting_width,
    bent_section,
    degree_at,
    degree_check,
    effective_width,
    equivalent_span,
    eurocode_stud,
    with_strength,
)
from fea.checks.ranges import FLEXURE_SOURCES, NO_SLAB, OWN_WEIGHT, not_a_plain_web, one_arrangement, unanswered
from fea.rules.aashto.section import Flexure, not_compact
from fea.rules.check import Check
from fea.rules.eurocode.detailing import hogging_bar_limit
from fea.rules.eurocode.section import STRONGEST_COMPOSITE
from fea.rules.girders import classification, slab_action
from fea.rules.girders.classification import BentSection, reaches_plastic_moment
from fea.rules.girders.composite_flexure import aashto_flexure, eurocode_flexure, gupta_flexure
from fea.rules.remarks import outside, remarked
from fea.sections.plastic import plastic_section
from fea.sections.staged import Moments
from fea.sections.strips import steel_strips


def bending_checks(actions: Actions) -> dict[str, Check]:
    """Where a girder both sags and hogs, the entries that serve both take the suffix `_hogging` for hogging."""
    sagging, hogging = actions.sagging, actions.hogging
    if actions.girder.slab and sagging:
        checks = _sagging_resistances(actions, sagging)
    else:
        checks = unanswered(FLEXURE_SOURCES, "The slab is never in compression." if actions.girder.slab else NO_SLAB)
    if actions.girder.slab and hogging:
        checks["plastic_moment_hogging"] = _hogging_resistance(actions, hogging)
    for suffix, station in zip(("", "_hogging"), actions.critical, strict=False):
        for name, check in (_classes(actions, station) | _slab_checks(actions, station)).items():
            checks[name + suffix] = replace(check, steps=check.steps | {"at_mm": station.x})
    return checks


def _sagging_resistances(actions: Actions, station: Station) -> dict[str, Check]:
    girder, bent, plastic = actions.girder, bent_section(actions, station), plastic_section(station.section)
    by_eurocode, slab, studs = classification.class_eurocode(bent), girder.slab, girder.studs
    degrees = (1.0, 1.0)
    if slab and studs:
        degrees = (
            degree_at(actions, station, aashto_stud(studs)),
            degree_at(actions, station, eurocode_stud(studs, slab)),
        )
    fy = max(strip.tension for strip in steel_strips(station.section))
    checks = {
        "aashto_flexure": outside(
            aashto_flexure(plastic),
            not_compact(station.section) or _short_of_mp(classification.class_aashto(bent)),
            _partial(degrees[0]),
            _capped(actions, station, aashto_flexure(plastic)),
        ),
        "eurocode_flexure": outside(
            eurocode_flexure(plastic),
            _short_of_mp(by_eurocode),
            _partial(degrees[1]),
            f"Eurocode 4 covers steels up to S460, and fy = {fy:g}." if fy > STRONGEST_COMPOSITE else "",
            _shear_lag(girder, station),
        ),
        "gupta_flexure": outside(
            gupta_flexure(plastic), _short_of_mp(classification.class_gupta(bent)), _partial(bent.degree)
        ),
    }
    if girder.studs:
        moment = slab_action.plastic_moment_partial(
            station.section, bent.degree, equivalent_span(girder, station.x, station.sagging)
        )
        checks["plastic_moment_partial"] = outside(moment, _short_of_mp(by_eurocode))
    return {name: located(check, actions, station) for name, check in checks.items()}


def _partial(degree: float) -> str:
    return f"The formula assumes full connection, and the degree is {degree:.2f}." if degree < 1 else ""


def _capped(actions: Actions, station: Station, flexure: Check) -> str:
    """`aashto_bending` has the cap in full; this tells only whether it bites."""
    girder, section = actions.girder, station.section
    if not girder.hogging_supports:
        return ""
    stages = zip(girder.held_stages, actions.held, strict=True)
    held = [(stage.slab_set, beam.moment(station.x)) for stage, beam in stages]
    moments = Moments(*(sum(moment for is_set, moment in held if is_set == wanted) for wanted in (False, True)))
    cap = 1.3 * Flexure(section, sagging=True).hybrid_yield_moment(moments) / 1e6
    return "In a continuous span the code caps it at 1.3 Rh My." if cap < (flexure.value or 0.0) else ""


def _hogging_resistance(actions: Actions, station: Station) -> Check:
    bent = bent_section(actions, station)
    moment = slab_action.plastic_moment_hogging(station.section, bent.degree)
    bars = hogging_bar_limit(station.section)
    too_few = "" if bars.holds else f"EN 1994-2, 5.5.1(5) allows a plastic moment only where {bars}."
    return located(outside(moment, _short_of_mp(classification.class_eurocode(bent)), too_few), actions, station)


def _short_of_mp(classified: Check) -> str:
    if reaches_plastic_moment(classified):
        return ""
    return f"The section is {classified.steps['class']}, so it may buckle before Mp."


def located(check: Check, actions: Actions, station: Station) -> Check:
    """A bending resistance with its place, the load that reaches it, and what the girder adds to its range."""
    girder = actions.girder
    load = actions.load_at_moment(station, 1e6 * (check.value or 0.0))
    steps = check.steps | {"at_mm": station.x} | actions.vertical_kN(load)
    elsewhere = abs(station.moment) < 0.99 * abs(actions.largest_moment.moment)
    remark = f"At x = {station.x:z.0f} mm, which is not where the moment is largest." if elsewhere else ""
    lag = "" if _shear_lag(girder, station) in check.note else _shear_lag(girder, station)
    check = remarked(replace(check, steps=steps), remark, lag, OWN_WEIGHT if load < 0 else "", one_arrangement(girder))
    return outside(check, not_a_plain_web(girder))


def _shear_lag(girder: Girder, station: Station) -> str:
    if (
        girder.slab
        and (width := acting_width(girder, girder.slab, station.x, station.sagging)) < girder.slab.width - 0.5
    ):
        return f"It takes the whole slab, of which only {width:.0f} mm is effective."
    return ""


def _classes(actions: Actions, station: Station) -> dict[str, Check]:
    girder, bent = actions.girder, bent_section(actions, station)
    checks = {
        "class_aashto": classification.class_aashto(bent),
        "class_eurocode": classification.class_eurocode(bent),
        "class_egyptian": classification.class_egyptian(bent),
    }
    if girder.slab and station.sagging:
        checks["class_gupta"] = classification.class_gupta(bent)
        checks["class_abdelrahman"] = outside(
            classification.class_abdelrahman(bent, girder.slab.fc),
            "The study covers shored girders." if girder.unshored else "",
        )
    return {
        name: outside(_staged(check, bent, girder.unshored), not_a_plain_web(girder)) for name, check in checks.items()
    }


def _staged(classified: Check, bent: BentSection, unshored: bool) -> Check:
    """The limits past compact rest on elastic stresses, and those depend on how the girder was built."""
    matters = unshored and bent.section.slab and not reaches_plastic_moment(classified)
    return remarked(classified, "Elastic stresses are those of a shored girder." if matters else "")


def _slab_checks(actions: Actions, station: Station) -> dict[str, Check]:
    girder, studs = actions.girder, actions.girder.studs
    checks: dict[str, Check] = {}
    if girder.slab and studs:
        mean = degree_check(actions, station, studs)
        by_code = degree_check(actions, station, with_strength(studs, eurocode_stud(studs, girder.slab)))
        if mean and by_code:
            checks |= {"degree_of_connection": mean, "en_degree_of_connection": _with_least(by_code, girder, station)}
    if girder.slab:
        checks["effective_width"] = effective_width(girder, girder.slab, station.x, station.sagging)
    return checks


def _with_least(degree: Check, girder: Girder, station: Station) -> Check:
    """A degree from characteristic strengths, beside the least that the Eurocode takes as ductile."""
    span = equivalent_span(girder, station.x, station.sagging)
    least = slab_action.least_degree(station.section, span) if station.sagging else 1.0
    degree = replace(degree, basis="characteristic", steps=degree.steps | {"least_degree": least})
    brittle = f"Below the least of {least:.2f} at which studs count as ductile (6.6.1.2)."
    return remarked(degree, brittle if (degree.value or 0.0) < least else "")

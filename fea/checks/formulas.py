"""Gathers every formula's answer for a case."""

from fea.beam.actions import Actions
from fea.case.defaults import constant_defaults, resolve
from fea.case.girder import Girder
from fea.case.reading.plausibility import case_warnings
from fea.case.schema import AnyCase, MeshCase
from fea.checks.assumed import assumed_parts
from fea.checks.bending import bending_checks
from fea.checks.connection import degree_at
from fea.checks.coverage.gaps import loaded_free_ends
from fea.checks.details import detail_checks
from fea.checks.governing import limit_states, unanswered_codes
from fea.checks.modes import POUR
from fea.checks.ranges import FLEXURE_SOURCES, SHEAR_SOURCES, has_moving_vehicle, unanswered
from fea.checks.result import CheckResult, Governing
from fea.checks.shapes import CURVED, system_check, tipping_warnings, within_shapes
from fea.checks.shear import governing_stretch, shear_checks
from fea.sections.plastic import plastic_section

OWN_GEOMETRY = "The formulas do not cover a geometry of one's own."


def check(case: AnyCase) -> CheckResult:
    """The closed-form resistances of a case, each with its working and whether the girder is within its range."""
    if isinstance(case, MeshCase):
        return CheckResult(
            title=case.title,
            governing=unanswered_codes(OWN_GEOMETRY),
            checks=unanswered(SHEAR_SOURCES | FLEXURE_SOURCES, OWN_GEOMETRY),
            defaults=constant_defaults(case),
            warnings=case_warnings(case),
            case=case,
        )
    girder, defaults = resolve(case)
    if girder.radius:
        return CheckResult(
            title=case.title,
            governing=unanswered_codes(CURVED, girder),
            assumed=tuple(assumed_parts(girder, defaults)),
            checks=unanswered(SHEAR_SOURCES | FLEXURE_SOURCES, CURVED),
            defaults=defaults,
            warnings=case_warnings(case) + tipping_warnings(girder),
            case=case,
        )
    actions = Actions(girder)
    peak, governing = actions.largest_moment, governing_stretch(actions)
    plastic = plastic_section(peak.section, peak.sagging)
    by_codes, answers = limit_states(girder)
    by_papers = within_shapes(girder, shear_checks(actions, governing) | bending_checks(actions))
    return CheckResult(
        title=case.title,
        governing=answers,
        assumed=tuple(assumed_parts(girder, defaults)),
        M_p_kNm=plastic.moment / 1e6,
        Dp_over_Dt=plastic.ductility_ratio,
        two_Dcp_over_tw=plastic.web_slenderness,
        degree_of_connection=degree_at(actions, actions.sagging or peak) if girder.slab else None,
        governing_panel_mm=(governing.panel.start, governing.panel.end) if governing else None,
        checks=by_papers | system_check(girder) | by_codes | within_shapes(girder, detail_checks(girder)),
        defaults=defaults,
        warnings=case_warnings(case)
        + _unstiffened_loads(girder)
        + _loads_just_off_stiffeners(girder)
        + loaded_free_ends(girder)
        + _failed_pours([answers[girder.design.code]] if girder.design else list(answers.values()))
        + tipping_warnings(girder),
        case=case,
    )


def _failed_pours(answers: list[Governing]) -> tuple[str, ...]:
    """The finished girder's resistances are listed all the same, and must not be taken for its strength."""
    names = [each.check for each in answers if each.check and each.check.endswith(POUR) and each.fails]
    warning = f"The steel fails under the wet slab by {' and '.join(names)}, so the girder is never finished."
    return (warning,) if names else ()


def _unstiffened_loads(girder: Girder) -> tuple[str, ...]:
    """A rig's jack usually has one. Real loads are expected anywhere."""
    places = ", ".join(f"{load.at:g}" for load in girder.bare_web_loads)
    if not places or girder.loads:
        return ()
    return (f"No stiffener stands under the load at {places} mm. The shear formulas do not cover crippling there.",)


def _loads_just_off_stiffeners(girder: Girder) -> tuple[str, ...]:
    """Such a load is taken to stand on the bare web, which is seldom what was meant."""
    if has_moving_vehicle(girder):
        return ()
    near = {
        (load.at, each.at)
        for load in girder.bare_web_loads
        for each in girder.stiffeners
        if abs(load.at - each.at) <= each.plate.thickness
    }
    return tuple(
        f"The load at {at:g} mm misses the stiffener at {stiffener:g} mm, and is taken to stand on the bare web."
        for at, stiffener in sorted(near)[:1]
    )

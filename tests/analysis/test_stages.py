"""Real loads in stages, taken to collapse."""

import numpy as np
import pytest
from pytest import approx
from specimens import girder

import fea
from fea.analysis.problem import make_problem
from fea.beam.upper_bound import plastic_upper_bound
from fea.case.defaults import resolve

PLASTIC_MOMENT = 300 * (150 * 20 * 320 + 12 * 300**2 / 4)
WEIGHT = {"kind": "self_weight", "stage": "steel"}


def compact(*loads, span=4500, **tables):
    return girder(300, 12, (150, 20), span, 300, loads=list(loads), **{"restraints": {"continuous": True}} | tables)


def wet(restraints, *loads):
    """Its slab weighs 15 kN/m, which with the steel gives 510 kNm."""
    plates = {
        "top_flange": {"width": 200, "thickness": 14, "fy": 355},
        "slab": {"width": 3000, "thickness": 200, "fc": 30},
    }
    return girder(
        700, 10, (300, 20), 16000, 355, loads=[WEIGHT, *loads], restraints=restraints, mesh={"size": 350}, **plates
    )


def test_a_held_point_load_and_a_growing_load_on_half_the_span_form_one_hinge():
    case = compact(
        {"kind": "point", "at": 3000, "value": 60, "stage": "permanent"}, {"kind": "line", "end": 2250, "value": 20}
    )
    x = np.linspace(100, 2250, 200)
    held, per_newton = 60e3 * x / 3, 0.75 * x - x**2 / 4500
    by_statics = np.min((PLASTIC_MOMENT - held) / per_newton)
    result = fea.run(case)
    assert result.stages[0].M_kNm == approx(60, rel=0.02)
    assert (1e3 * result.load_u_kN, 45e3 * result.load_factor) == approx((by_statics, by_statics), rel=0.03)
    assert plastic_upper_bound(resolve(case)[0]) == approx(by_statics, rel=0.01)
    assert result.held_over_live > 0


def test_a_compact_beam_with_held_dead_load_and_growing_point_loads_reaches_its_plastic_load():
    points = ({"kind": "point", "at": at, "value": 40, "factor": 1.5} for at in (2000, 4000))
    result = fea.run(compact({"kind": "line", "value": 30, "stage": "permanent"}, *points, span=6000))
    assert result.load_factor == approx((PLASTIC_MOMENT - 30 * 6000**2 / 8) / (60e3 * 2000), rel=0.03)
    assert result.load_u_kN == approx(120 * result.load_factor)
    # A hinge at mid-span gives 135 kNm over 120. Spread over the middle third, it gives 130 over 120.
    assert 130 / 120 < result.held_over_live < 135 / 120 * 1.01


def test_held_loads_that_break_the_girder_are_a_finding_with_their_share():
    too_much = 1.25 * 8 * PLASTIC_MOMENT / 4500**2
    result = fea.run(
        compact({"kind": "line", "value": too_much, "stage": "permanent"}, {"kind": "point", "at": 900, "value": 5})
    )
    assert result.status != "stopped"
    assert (result.failed_stage, result.load_factor, result.load_u_kN) == ("permanent loads", 0, 0)
    assert result.stage_share == approx(0.8, rel=0.03)
    assert "of the permanent loads, before any live load" in result.reason


def test_loads_that_are_all_held_get_a_plain_answer():
    result = fea.run(compact({"kind": "line", "value": 100, "stage": "permanent"}))
    assert (result.status, result.load_factor, result.load_u_kN) == ("carried", None, None)
    assert result.stages[-1].M_kNm == approx(100 * 4.5**2 / 8, rel=3e-3)


def test_a_girder_with_few_braces_fails_under_its_wet_slab_and_one_with_more_carries_it():
    few = wet({"at": [8000]}, {"kind": "line", "value": 5})
    result = fea.run(few)
    assert (result.failed_stage, result.failure_mode) == ("steel stage", "lateral-torsional buckling")
    mode = fea.buckle(few, 1).modes[0]
    assert (mode.stage, mode.load_factor) == ("steel stage", 0)
    assert 0.7 * mode.stage_share < result.stage_share <= mode.stage_share < 1
    assert fea.run(wet({"spacing": 2700})).status == "carried"


def test_a_strut_follows_the_column_curves_about_either_axis():
    """Curve c about the weak axis and b about the strong one (EN 1993-1-1, 6.3.1.2), at a slenderness of 1."""
    squash, reference = 9600 * 300 / 1e3, np.pi * (210000 / 300) ** 0.5
    weak, strong = (2 * 20 * 150**3 / 12 / 9600) ** 0.5, ((12 * 300**3 / 12 + 6000 * 160**2) / 9600) ** 0.5
    for radius, restraints, chi in ((weak, {}, 0.540), (strong, {"continuous": True}, 0.597)):
        layout = {"span": radius * reference, "overhang": 0}
        result = fea.run(compact({"kind": "axial", "value": 1000}, girder=layout, restraints=restraints))
        assert 1000 * result.load_factor == approx(chi * squash, rel=0.08)
        assert (result.load_u_kN, result.failure_mode) == (0, "flexural buckling")


def test_a_run_takes_the_vehicle_position_that_is_worst():
    vehicle = {"kind": "vehicle", "axles": [100, 100], "spacing": [1500]}
    result = fea.run(compact(vehicle, span=6000))
    classical = 200e3 * (6000 - 750) ** 2 / (4 * 6000)
    assert result.load_factor == approx(PLASTIC_MOMENT / classical, rel=0.03)
    assert len(result.situations) > 1
    assert min(each.load_factor for each in result.situations) == result.load_factor


@pytest.mark.parametrize("name", ["support-2", "top-edge", "stiffener-3-foot"])
def test_a_structure_names_its_supports_and_stiffeners(name):
    case = girder(girder={"spans": [1200, 1800]}, stiffeners={"spacing": 600}, mesh={"size": 300})
    structure = make_problem(case).structure
    axis, value = {"support-2": (0, 1200), "top-edge": (2, 600), "stiffener-3-foot": (0, 600)}[name]
    assert structure.points[structure.sets[name], axis] == approx(value)


@pytest.mark.parametrize("taken_off", [10, 20], ids=["to nothing", "through nothing"])
def test_a_held_load_that_a_later_stage_takes_off_leaves_only_their_sum(taken_off):
    def run(**held):
        lines = [{"kind": "line", "stage": stage, "value": value} for stage, value in held.items() if value]
        return fea.run(compact(*lines, {"kind": "point", "at": 2250, "value": 100}, mesh={"size": 300}))

    in_turn, at_once = run(steel=10, permanent=-taken_off), run(permanent=10 - taken_off)
    assert in_turn.stages[1].reactions_kN == approx([(10 - taken_off) * 4.5 / 2] * 2, abs=0.02)
    assert in_turn.load_u_kN == approx(at_once.load_u_kN, rel=0.003)


def test_a_girder_that_ends_unloaded_has_its_reactions_in_balance():
    on, off = ({"kind": "line", "stage": stage, "value": value} for stage, value in (("steel", 10), ("permanent", -10)))
    result = fea.run(compact(on, off, mesh={"size": 300}))
    assert (result.status, result.lift_off) == ("carried", ())
    assert result.trust.reaction_error < 1e-3


def test_loads_that_cancel_within_a_stage_are_refused_as_such():
    loads = ({"kind": "line", "stage": "permanent", "value": value} for value in (10, -10))
    with pytest.raises(fea.InputError, match=r"under the permanent loads\. They cancel each other"):
        fea.run(compact(*loads, {"kind": "point", "at": 2250, "value": 100}, mesh={"size": 300}))

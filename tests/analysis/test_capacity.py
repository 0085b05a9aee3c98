"""What counts as the capacity, what is said beside it, and where events are placed."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from specimens import girder

import fea
from fea.analysis.converge import study_convergence
from fea.analysis.problem import situation_cases
from fea.analysis.summary.events import first_peak
from fea.cli.printing.summary import print_result

E = 210000.0
BRACED = {"continuous": True}
COMPACT = {"depth": 300, "web": 12, "flange": (150, 20), "fy": 300, "restraints": BRACED}
PLASTIC_MOMENT = 300 * (150 * 20 * 320 + 12 * 300**2 / 4) / 1e6
HOGGING = {"kind": "end_rotation", "direction": "up"}


def warned(result, words):
    return any(words in warning for warning in result.warnings)


def event_kN(result, name):
    return next(event.load_kN for event in result.events if event.name == name)


@pytest.mark.parametrize(("fc", "rigid_plastic_kNm"), [(30, 434.5), (12, 370.3)])
def test_a_composite_moment_above_the_rigid_plastic_one_is_warned_of(fc, rigid_plastic_kNm):
    slab = {"width": 600, "thickness": 100, "fc": fc}
    result = fea.run(girder(300, 8, (150, 12), 3000, 355, slab=slab, mesh={"size": 150}))
    assert result.M_u_kNm <= 1.003 * rigid_plastic_kNm or warned(result, f"moment of {rigid_plastic_kNm} kNm")


def test_a_hinge_that_no_stiffener_restrains_stays_within_two_percent_of_mp():
    result = fea.run(girder(span=4500, stiffeners={"at": []}, **COMPACT))
    assert result.M_u_kNm == pytest.approx(PLASTIC_MOMENT, rel=0.02)


def test_a_span_that_is_built_in_at_both_ends_forms_three_hinges():
    supports = {"span": 7500, "supports": "fixed"}
    result = fea.run(girder(girder=supports, load={"kind": "uniform"}, mesh={"size": 150}, **COMPACT))
    assert result.curve["moment_kNm"][1] == pytest.approx(result.curve["load_kN"][1] * 7.5 / 12, rel=0.01)
    assert result.load_u_kN == pytest.approx(16 * PLASTIC_MOMENT / 7.5, rel=0.05)
    assert result.lift_off == ()


@pytest.mark.parametrize(
    ("depth", "web", "flange", "width", "thickness", "fc"),
    [(300, 8, (150, 12), 600, 100, 30), (400, 10, (180, 16), 500, 140, 45)],
)
def test_the_first_crack_is_placed_where_the_uncracked_section_reaches_ft(depth, web, flange, width, thickness, fc):
    slab = {"width": width, "thickness": thickness, "fc": fc, "bars": [{"count": 4, "diameter": 12, "depth": 40}]}
    tables = {"slab": slab, "load": HOGGING, "restraints": BRACED, "analysis": {"max_deflection": 1}}
    result = fea.run(girder(depth, web, flange, 1200, 355, **tables))
    n, ft = E / result.defaults["slab.Ec"].value, result.defaults["slab.ft"].value
    (b, t), top = flange, depth + flange[1] + thickness
    parts = [
        (b, t, -t / 2),
        (web, depth, depth / 2),
        (b, t, depth + t / 2),
        (width / n, thickness, top - thickness / 2),
    ]
    breadth, height, level = np.array([*parts, (4 * np.pi * 6**2, 1, top - 40)]).T
    area = breadth * height
    centroid = area @ level / area.sum()
    inertia = area @ ((level - centroid) ** 2 + height**2 / 12)
    assert event_kN(result, "cracking") * 1e3 * depth == pytest.approx(n * ft * inertia / (top - centroid), rel=0.04)


def test_first_yield_is_placed_where_the_outer_fibre_reaches_fy():
    result = fea.run(girder(span=900, load={"kind": "end_rotation"}, mesh={"size": 150}, **COMPACT))
    inertia = 12 * 300**3 / 12 + 2 * (150 * 20 * 160**2 + 150 * 20**3 / 12)
    assert event_kN(result, "first yield") * 1e3 * 300 == pytest.approx(300 * inertia / 170, rel=0.02)


def test_a_bar_that_reaches_its_strain_limit_ends_the_run():
    slab = {"width": 400, "thickness": 100, "fc": 30, "bars": [{"count": 4, "diameter": 12, "depth": 40}]}
    analysis = {"bar_strain_limit": 0.004}
    result = fea.run(girder(span=600, slab=slab, load=HOGGING, analysis=analysis, mesh={"size": 150}, **COMPACT))
    assert (result.status, result.failure_mode) == ("strain_limit", "bar rupture")
    # The bars lie about 200 above the plastic axis, and stretch most in a crack.
    assert 0.001 < 200 * 2 * result.curve["end_rotation_rad"][-1] / 600 < 0.0045


@pytest.mark.parametrize(
    ("loads", "expected"),
    [
        ([0, 50, 80, 70, 75, 90, 60], 80),
        ([0, 80, 79.9, 90, 60], None),
        ([0, 90, 60, 80], None),
        ([0, 5, 4, 8, 7, 9], 5),
    ],
)
def test_a_first_peak_is_a_fall_that_a_higher_load_follows(loads, expected):
    records = [SimpleNamespace(factor=load) for load in loads]
    peak = first_peak(SimpleNamespace(records=records, highest=loads.index(max(loads))))
    assert (peak and peak.factor) == expected


@pytest.mark.parametrize("self_weight", [False, True])
def test_the_far_support_of_two_spans_with_one_load_would_lift(self_weight):
    tables = {"girder": {"spans": [4500, 4500]}, "load": {"at": [2250], "self_weight": self_weight}}
    analysis = {"max_deflection": 6}
    result = fea.run(girder(analysis=analysis, mesh={"size": 200}, **tables, **COMPACT))
    (support,) = result.lift_off
    resting_kN = self_weight * 3 / 8 * 4.5 * 77e-6 * (300 * 12 + 2 * 150 * 20)
    assert support.at_mm == 9000
    assert support.force_kN + resting_kN == pytest.approx(3 / 32 * result.load_u_kN, rel=0.08)
    assert support.from_load_kN == pytest.approx(
        32 / 3 * resting_kN, rel=0.3, abs=1e-6
    )  # stiffeners and overhang weigh too
    assert warned(result, "x = 9000 mm would lift off")


def point(at, value, stage="live"):
    return {"kind": "point", "at": at, "value": value, "stage": stage}


def test_a_vehicle_on_an_overhang_lifts_the_far_support_from_the_start():
    layout, loads = {"span": 8000, "overhang": 5000}, [{"kind": "vehicle", "model": "LM1"}]
    case = girder(900, 16, (350, 25), fy=355, girder=layout, loads=loads, restraints={"continuous": True})
    _, next_to_the_support, *_ = situation_cases(case).values()
    result = fea.run(next_to_the_support)
    assert [(support.at_mm, support.from_load_kN) for support in result.lift_off] == [(8000, 0)]
    assert warned(result, "x = 8000 mm would lift off from the start")
    assert warned(result, "The moment at x = 0 mm") and not warned(result, "x = -0 mm")


@pytest.mark.parametrize(("held_at", "from_load_kN"), [(0, 0), (450, 10 * 450 / 1000)])
def test_a_support_lifts_once_the_load_has_undone_what_it_held(held_at, from_load_kN):
    """A held load over the near support leaves the far one with nothing but the error of its reaction."""
    loads, layout = [point(held_at, 10, "permanent"), point(-1000, 10)], {"span": 4500, "overhang": 1200}
    result = fea.run(girder(girder=layout, loads=loads, analysis={"max_deflection": 6}, mesh={"size": 200}, **COMPACT))
    assert result.lift_off[0].from_load_kN == pytest.approx(from_load_kN, rel=0.02, abs=0)


def test_a_support_that_the_held_loads_lift_is_named_though_the_live_load_presses_it_down():
    """By the lever rule, 45 kN at 1 m beyond one support of a span of 4.5 m pulls on the other with 10 kN."""
    loads = [point(-1000, 45, "steel"), point(2250, 4, "permanent"), point(2250, 100)]
    layout = {"span": 4500, "overhang": 1200}
    result = fea.run(girder(girder=layout, loads=loads, analysis={"max_deflection": 6}, mesh={"size": 200}, **COMPACT))
    (support,) = result.lift_off
    assert (support.at_mm, support.stage, support.from_load_kN) == (4500, "steel stage", 0)
    assert support.force_kN == pytest.approx(10, rel=0.01)
    assert warned(result, "x = 4500 mm would lift off under the steel stage")


def test_the_weight_of_a_girder_that_is_tested_upside_down_lifts_no_support():
    load, analysis = {"direction": "up", "self_weight": True}, {"max_deflection": 6}
    assert fea.run(girder(span=4500, load=load, analysis=analysis, mesh={"size": 200}, **COMPACT)).lift_off == ()


def test_runs_that_all_stop_give_no_band(capsys):
    result = fea.run(girder(mesh={"size": 300}))
    studied = study_convergence(result, result.case, lambda *how: replace(result, status="stopped", load_u_kN=None))
    assert (studied.convergence.imperfection_band, studied.convergence.mesh_error) == (None, None)
    print_result(studied)
    assert "1.000 to 1.000" not in capsys.readouterr().out

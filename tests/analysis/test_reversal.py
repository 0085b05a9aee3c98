"""Girders that a later stage turns back: signs, the path through held loads, and the imperfection for them."""

import numpy as np
import pytest
from pytest import approx
from specimens import girder

import fea
from fea.view.charts.curves import held_chart, load_curve
from fea.view.reports.run import run_report

INERTIA, SHEAR_AREA = 12 * 300**3 / 12 + 2 * 150 * 20 * (160**2 + 20**2 / 12), 12 * 320


def point(at, value, stage="live"):
    return {"kind": "point", "at": at, "value": value, "stage": stage}


def compact(*loads, layout=None, steps=400, **tables):
    tables |= {"restraints": {"continuous": True}, "mesh": {"size": 150}, "analysis": {"max_steps": steps}}
    return girder(300, 12, (150, 20), fy=300, girder=layout or {"span": 4500}, loads=list(loads), **tables)


def first_yield(result):
    return next(event for event in result.events if event.name == "first yield")


@pytest.fixture(scope="module")
def turned():
    loads = [point(600, 750, "permanent"), point(600, -100)]
    return fea.run(
        girder(600, 4, (200, 15), 1200, 355, stiffeners={"at": [600]}, restraints={"at": [600]}, loads=loads)
    )


def test_the_curve_changes_sign_as_the_girder_turns_upward(turned):
    deflections, loads, moments = (np.array(turned.curve[name]) for name in ("deflection_mm", "load_kN", "moment_kNm"))
    assert moments == approx((750 - loads) * 1.2 / 4, abs=8)
    assert loads[0] == 0 and deflections[0] > 0 > deflections[-1]
    assert turned.M_u_kNm == approx((turned.load_u_kN - 750) * 1.2 / 4, rel=0.02)
    assert [np.sign([stage.deflection_mm, stage.M_kNm]).tolist() for stage in turned.stages] == [[1, 1], [-1, -1]]


def test_first_yield_is_found_within_the_held_stage(turned):
    """It is where the same load yields the girder as it grows in a rig."""
    event = first_yield(turned)
    assert (event.load_kN, event.deflection_mm) == approx((536, 1.27), rel=0.02)
    assert (event.stage, event.stage_share, event.factor) == ("permanent loads", approx(event.load_kN / 750), 0)
    assert [event.name for event in turned.events][:2] == ["buckling", "first yield"]
    assert turned.events[-1].name == "capacity"


def test_the_held_path_runs_from_rest_to_the_start_of_the_curve(turned, tmp_path):
    held = fea.load_result(turned.save(tmp_path, pictures=False)).held_curve
    assert len(held["load_kN"]) > 3 and (held["load_kN"][0], held["load_kN"][-1]) == (0, 750)
    assert held["moment_kNm"] == approx([0.3 * load for load in held["load_kN"]], abs=1)
    assert held["deflection_mm"][-1] == turned.curve["deflection_mm"][0]


def test_the_charts_show_what_happened_under_the_held_loads(turned):
    assert list(held_chart(turned).series[0].y) == turned.held_curve["load_kN"]
    assert "Load of each held stage" in run_report(turned)
    chart = load_curve(turned)
    assert [mark.y for mark in chart.marks if "of the permanent loads" in mark.label] == [0, 0]
    heights = sorted(y for _, y in chart.mark_label_places())
    assert heights[1] - heights[0] > 0.04 * turned.load_factor


@pytest.mark.parametrize("later", [[], [point(2250, 10)]])
def test_a_compact_beam_first_yields_at_its_elastic_moment_under_held_loads(later):
    result = fea.run(compact({"kind": "line", "value": 140, "stage": "permanent"}, *later, steps=12))
    assert first_yield(result).load_kN == approx(8 * 300 * INERTIA / 170 / 4500 / 1e3, rel=0.03)


def test_a_beam_that_is_lifted_and_then_pressed_down_counts_downward_and_sagging_as_positive():
    curve = fea.run(compact(point(2250, -60, "permanent"), point(2250, 100), steps=4)).curve
    net = np.array(curve["load_kN"]) - 60
    elastic = net < 200
    per_kN = 1e3 * (4500**3 / (48 * 210000 * INERTIA) + 4500 / (4 * 210000 / 2.6 * SHEAR_AREA))
    assert net[elastic].max() > 50
    assert np.array(curve["deflection_mm"])[elastic] == approx(per_kN * net[elastic], rel=0.04, abs=0.05)
    assert curve["moment_kNm"] == approx(net * 4.5 / 4, rel=0.025)  # the loads are spread over a bearing


@pytest.mark.parametrize(
    ("layout", "loads"),
    [
        ({"spans": [4500, 4500]}, [{"kind": "line", "value": 20, "stage": "permanent"}, point(2250, 100)]),
        ({"span": 2000, "supports": "cantilever"}, [point(2000, 10, "permanent"), point(2000, 10)]),
        ({"span": 4500}, [point(2250, -100)]),
    ],
)
def test_a_girder_that_never_turns_back_keeps_a_positive_curve(layout, loads):
    curve = fea.run(compact(*loads, layout=layout, steps=3)).curve
    assert min(curve["deflection_mm"] + curve["moment_kNm"]) >= 0


def test_a_rigs_upward_jack_first_undoes_the_sag_of_the_girders_weight():
    rig = {"direction": "up", "self_weight": True}
    curve = fea.run(girder(300, 12, (150, 20), 4500, load=rig, mesh={"size": 150}, analysis={"max_steps": 1})).curve
    assert curve["deflection_mm"][0] < 0 < curve["deflection_mm"][1]
    assert curve["moment_kNm"][1] - curve["moment_kNm"][0] == approx(curve["load_kN"][1] * 4.5 / 4, rel=0.005)


def test_an_uplift_that_has_yet_to_come_does_not_brace_a_beam_under_its_held_load():
    def beam(*later):
        loads = [point(3000, 60, "permanent"), *later]
        return fea.run(girder(400, 8, (120, 12), 6000, 355, stiffeners={"at": [3000]}, mesh={"size": 200}, loads=loads))

    alone, lifted_later = beam(), beam(point(3000, -10))
    assert (lifted_later.failed_stage, lifted_later.failure_mode) == ("permanent loads", "lateral-torsional buckling")
    assert lifted_later.stage_share == approx(alone.stage_share, rel=0.01)

"""The mesh is graded on estimates. Where those mislead, the girder is meshed again."""

import pytest

import fea
from fea.analysis import run as running
from fea.analysis.run import Interrupted, analyse, run
from fea.analysis.stages import Watch
from fea.case.defaults import resolve
from fea.mesh.grading import elements_over_depth

FLANGE = {"width": 110, "thickness": 14, "fy": 275}
# The pier yields first. As its hinge sheds moment, the shear grows in the thin end panel, which fails last.
MOVING = {
    "girder": {"spans": [6000, 6000]},
    "web": {"depth": 400, "thickness": 10, "fy": 275},
    "top_flange": FLANGE,
    "bottom_flange": FLANGE,
    "segments": [{"start": 0, "end": 750, "web": {"thickness": 3.8}}],
    "stiffeners": {"at": [750]},
    "restraints": {"continuous": True},
    "load": {"kind": "uniform"},
    "steel": {"hardening": "en1993_linear"},
    "analysis": {"relies_on": False},
}


def test_a_failure_that_moves_late_to_a_coarse_panel_is_meshed_again():
    reruns = []
    result = run(fea.parse_case(MOVING), on_rerun=reruns.append)
    first_yield = next(event for event in result.events if event.name == "first yield")
    assert first_yield.load_kN < 0.7 * result.load_u_kN
    assert (result.failure_mode, reruns) == ("web shear buckling", ["with a finer mesh where it fails"])
    assert result.failure_at_mm < 750
    assert result.change_on_refining < 0
    assert result.load_u_kN == pytest.approx(1100, rel=0.015)  # with `mesh.size = 40` all along: 138,000 unknowns


@pytest.mark.parametrize("fault", [fea.InputError("too large"), KeyboardInterrupt()])
def test_the_first_answer_is_kept_with_a_warning_if_the_finer_mesh_gives_none(fault, monkeypatch):
    def refuse(*arguments):
        raise fault

    monkeypatch.setattr(running, "girder_problem", refuse)
    try:
        result = analyse(fea.parse_case(MOVING), 0.6)
    except Interrupted as interrupted:
        result = interrupted.result
    assert result.load_u_kN
    assert "where its mesh is coarse" in result.warnings[0]


def test_a_girder_that_fails_where_it_was_expected_to_is_run_once():
    reruns = []
    assert analyse(fea.load_case("lee-yoo-g2"), watch=Watch(on_rerun=reruns.append)).change_on_refining is None
    assert reruns == []


@pytest.mark.parametrize("thickness", [3, 4, 6])
def test_a_slab_never_takes_elements_from_the_web(thickness):
    bare = fea.parse_case(fea.load_case("lee-yoo-g2"), changes={"web.thickness": thickness})
    composite = fea.parse_case(bare, changes={"slab": {"width": 600, "thickness": 120, "fc": 30}})
    assert elements_over_depth(resolve(composite)[0]) >= elements_over_depth(resolve(bare)[0])

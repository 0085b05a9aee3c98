"""Whole composite girders, on coarse meshes, against closed forms."""

import numpy as np
import pytest
from specimens import assembled, girder

from fea.analysis.buckle import buckle
from fea.analysis.model.model import build_model
from fea.analysis.problem import make_problem
from fea.analysis.run import analyse, run
from fea.case.defaults import resolve
from fea.case.read import load_case
from fea.checks.fibre import fibre_flexure
from fea.solver.path import Control, follow_path

E, FY, FC, EC = 210000.0, 300.0, 35.0, 32000.0
SLAB = {"width": 700, "thickness": 120, "fc": FC, "Ec": EC, "mesh_size": 200}
STEEL_AREA = 300 * 10 + 2 * 150 * 12
STEEL_INERTIA = 10 * 300**3 / 12 + 2 * (150 * 12 * 156**2 + 150 * 12**3 / 12)


def beam(span=4800, slab=None, **tables):
    tables = {"load": {"at": [span * 3 / 8, span * 5 / 8]}, "mesh": {"size": 200}} | tables
    return girder(300, 10, (150, 12), span, FY, slab=SLAB | (slab or {}), **tables)


def plastic_moment(slab_force, fc=0.85 * FC):
    """With the steel's neutral axis in its top flange."""
    compressed = (STEEL_AREA * FY - slab_force) / 2
    block, flange_part = slab_force / (fc * 700), compressed / (150 * FY)
    assert 0 <= flange_part <= 12
    return (slab_force * (120 - block / 2) + STEEL_AREA * FY * 162 - compressed * flange_part) / 1e6


@pytest.fixture(scope="module")
def connected():
    return run(beam())


@pytest.fixture(scope="module")
def two_point():
    return analyse(load_case("gupta-two-point"))


def test_the_two_point_test_crushes_its_slab_between_its_plastic_and_its_measured_moment(two_point):
    assert (two_point.status, two_point.failure_mode) == ("peak", "slab crushing")
    assert 3000 < two_point.failure_at_mm < 6000
    assert two_point.M_p_kNm == pytest.approx(5026, abs=1)
    assert 5026 < two_point.M_u_kNm < 5420


@pytest.mark.xfail(strict=True, reason="It is just over 6% low; docs/evidence.md says why.")
def test_the_two_point_test_is_within_six_percent_of_the_measured_moment(two_point):
    assert two_point.M_u_kNm == pytest.approx(5420, rel=0.06)


def test_a_sharp_crushing_peak_does_not_depend_on_the_steps(monkeypatch):
    slab = {"width": 500, "thickness": 120, "fc": 25}
    case = girder(600, 10, (200, 20), 2400, 460, slab=slab, restraints={"continuous": True}, mesh={"size": 200})
    usual = analyse(case).load_u_kN
    monkeypatch.setattr("fea.solver.step_control.TARGET_CRUSHING", 0.03)
    monkeypatch.setattr("fea.solver.step_control.TARGET_ERROR", 0.003)
    assert usual == pytest.approx(analyse(case).load_u_kN, rel=0.01)


def test_a_compact_girder_gives_the_moment_of_a_fibre_analysis(connected):
    assert connected.failure_mode == "slab crushing"
    assert connected.M_u_kNm == pytest.approx(fibre_flexure(resolve(connected.case)[0]).value, rel=0.03)
    assert max(connected.trust.reaction_error, connected.trust.artificial_energy) < 0.01


def test_very_stiff_strong_studs_give_the_fully_connected_result(connected):
    result = run(beam(studs={"spacing": 100, "strength": 2000, "stiffness": 20000}))
    assert result.M_u_kNm == pytest.approx(connected.M_u_kNm, rel=0.01)
    stiffness = [r.curve["load_kN"][1] / r.curve["deflection_mm"][1] for r in (result, connected)]
    assert stiffness[0] == pytest.approx(stiffness[1], rel=0.01)


def test_half_connection_gives_the_rigid_plastic_moment():
    strength = STEEL_AREA * FY / 2 / 12  # twelve studs between each end and the nearer load
    studs = {"spacing": 165, "per_row": 1, "strength": strength / 1e3, "slip_capacity": 0}
    result = run(beam(girder={"span": 4800, "overhang": 75}, studs=studs))
    assert result.M_u_kNm == pytest.approx(plastic_moment(12 * strength), rel=0.05)
    ollgaard = strength / 1e3 * (1 - np.exp(-0.71 * max(result.connection.slip_mm))) ** 0.4
    assert max(result.connection.stud_force_kN) == pytest.approx(ollgaard, rel=0.02)


def test_too_few_studs_run_out_of_slip():
    result = run(beam(studs={"spacing": 600, "per_row": 1, "slip_capacity": 3}))
    assert (result.status, result.failure_mode) == ("strain_limit", "stud slip")
    assert result.curve["slip_mm"][-1] == pytest.approx(3, rel=0.02)


def test_an_elastic_beam_slips_and_sags_as_newmark_found():
    span, k = 9000, 2 * 20e3 / 200  # stiffness of the connection, per length
    studs = {"spacing": 200, "stiffness": 20, "strength": 1000}
    case = beam(
        girder={"span": span, "overhang": 0}, load={"kind": "uniform"}, studs=studs, analysis={"max_deflection": 4}
    )
    result = run(case)
    q, arm = 1e3 * result.load_u_kN / span, 60 + 162
    apart, axial = E * STEEL_INERTIA + EC * 700 * 120**3 / 12, 1 / (1 / (E * STEEL_AREA) + 1 / (EC * 700 * 120))
    together = apart + axial * arm**2
    alpha = np.sqrt(k * together / (axial * apart))
    half = alpha * span / 2
    partial = q / alpha**4 * (1 / apart - 1 / together) * (1 / np.cosh(half) - 1 + half**2 / 2)
    shear = q * span**2 / (8 * E / 2.6 * 10 * 312) / 2  # Newmark leaves it out; the steel has about half the stiffness
    assert result.deflection_u_mm == pytest.approx(5 * q * span**4 / (384 * together) + partial + shear, rel=0.02)
    from_middle = span / 2 - result.connection.x_mm[0]
    slip = q * arm / (apart * alpha**3) * (alpha * from_middle - np.sinh(alpha * from_middle) / np.cosh(half))
    assert abs(result.connection.slip_mm[0]) == pytest.approx(slip, rel=0.02)


def test_a_push_out_model_gives_back_the_studs_law():
    """The steel is held, and the slab pushed along it just above the flange."""
    studs = {"spacing": 250, "strength": 30}
    problem = make_problem(beam(girder={"span": 1000, "overhang": 0}, load={"at": [500]}, studs=studs))
    model, structure, slab = build_model(problem, slab_set=True), problem.structure, problem.structure.slab
    held, push = np.zeros_like(structure.held), np.zeros(structure.held.shape)
    held[: len(structure.steel.points)] = True
    push[slab.grid[0, :, 0], 0] = 8 / slab.grid.shape[1]  # a factor of 1 is 1 N on each of the eight studs
    rig = assembled(structure.points, model.assembly.groups, held, push, 30, model.slab.softening)
    for step in follow_path(*rig, Control(15e3, perturbation=1)):
        slip = (step.state.pose.positions - structure.points)[slab.grid[:, :, 0], 0].mean()
        assert step.state.factor == pytest.approx(30e3 * (1 - np.exp(-0.71 * slip)) ** 0.4, rel=0.04)
        if slip > 5:
            break


def test_an_unshored_girder_yields_sooner_and_reaches_the_same_moment():
    shored, unshored = (
        run(
            beam(
                8000,
                load={"at": [3500, 4500], "self_weight": True, "construction": how},
                analysis={"max_deflection": 900},
            )
        )
        for how in ("shored", "unshored")
    )
    first_yield = [next(e.load_kN for e in result.events if e.name == "first yield") for result in (shored, unshored)]
    assert first_yield[1] < 0.97 * first_yield[0]
    assert unshored.M_u_kNm == pytest.approx(shored.M_u_kNm, rel=0.02)
    weight = 77e-6 * STEEL_AREA + 25e-6 * 700 * 120
    assert unshored.curve["deflection_mm"][0] == pytest.approx(
        5 * weight * 8000**4 / (384 * E * STEEL_INERTIA), rel=0.04
    )


def test_in_hogging_the_slab_cracks_and_its_bars_carry_on():
    bars = [{"count": 6, "diameter": 16, "depth": 40, "fy": 500}]
    load = {"kind": "end_rotation", "direction": "up"}
    result = run(beam(800, {"bars": bars}, load=load, restraints={"continuous": True}))
    force = 6 * np.pi * 8**2 * 500
    shift = force / (2 * 10 * FY)  # of the neutral axis, up from the web's middle
    steel = FY * (150 * 12 * 312 + 10 * 300**2 / 4)
    assert result.M_u_kNm == pytest.approx((steel + force * 242 - 10 * FY * shift**2) / 1e6, rel=0.04)
    assert "cracking" in [event.name for event in result.events]


def test_a_concrete_strain_limit_ends_the_run_at_that_strain():
    result = run(beam(800, load={"kind": "end_rotation"}, analysis={"concrete_strain_limit": 0.0003}))
    ratio = EC / E
    area = STEEL_AREA + ratio * 700 * 120
    depth = (ratio * 700 * 120 * 60 + STEEL_AREA * 282) / area
    inertia = STEEL_INERTIA + STEEL_AREA * (282 - depth) ** 2 + ratio * 700 * 120 * (120**2 / 12 + (depth - 60) ** 2)
    assert (result.status, result.failure_mode) == ("strain_limit", "slab crushing")
    assert result.M_u_kNm == pytest.approx(0.0003 * E * inertia / depth / 1e6, rel=0.04)


def test_two_nearly_equal_panels_give_both_their_modes():
    case = girder(491, 2.32, (181, 9), 2286, 463, slab={"width": 776, "thickness": 140, "fc": 28}, mesh={"size": 100})
    loads = [mode.load_kN for mode in buckle(case, 2).modes]
    assert loads == pytest.approx([mode.load_kN for mode in buckle(case, 6).modes][:2], rel=3e-3)


def test_shear_failure_in_hogging_is_flagged_as_unsafe():
    bars = [{"count": 6, "diameter": 12, "depth": 40}]
    case = girder(
        slab=SLAB | {"bars": bars}, load={"direction": "up"}, mesh={"size": 200}, analysis={"max_deflection": 5}
    )
    result = run(case)
    assert result.failure_mode == "web shear buckling"
    assert any("slab is in tension" in warning for warning in result.warnings)


def test_a_load_at_the_tip_of_a_slab_keeps_its_lever_and_crushes_no_edge():
    tip = {
        "girder": {"span": 1500, "supports": "cantilever"},
        "load": {"at": [1500]},
        "restraints": {"continuous": True},
    }
    bars = [{"count": 6, "diameter": 12, "depth": 40}]
    coarse, fine = (analyse(beam(1500, {"mesh_size": size, "bars": bars}, **tip)) for size in (200, 50))
    assert fine.M_u_kNm == pytest.approx(1.5 * fine.load_u_kN, rel=0.005)
    assert fine.load_u_kN == pytest.approx(coarse.load_u_kN, rel=0.02)
    assert fine.failure_at_mm < 750

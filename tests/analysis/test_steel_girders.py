"""Whole steel girders, on coarse meshes, against beam theory, symmetry and a peer."""

import numpy as np
import pytest
from specimens import girder

from fea.analysis.run import analyse, run
from fea.case.read import load_case
from fea.solver.corrector import MOST_ITERATIONS, Corrector

E, G = 210000.0, 210000.0 / 2.6
COARSE = {"size": 150}
BRACED = {"continuous": True}
# A compact section: web 300 × 12, flanges 150 × 20.
COMPACT = {"depth": 300, "web": 12, "flange": (150, 20), "fy": 300, "mesh": {"size": 150}, "restraints": BRACED}
PLASTIC_MOMENT = 300 * (150 * 20 * 320 + 12 * 300**2 / 4) / 1e6
INERTIA = 12 * 300**3 / 12 + 2 * (150 * 20 * 160**2 + 150 * 20**3 / 12)


@pytest.fixture(scope="module")
def g2():
    return run(load_case("lee-yoo-g2"))


@pytest.fixture(scope="module")
def coarse():
    return run(girder(mesh=COARSE, load={"at": [500]}))


def test_g2_passes_its_peak_in_shear_within_three_percent_of_opensees(g2):
    assert (g2.status, g2.failure_mode) == ("peak", "web shear buckling")
    assert g2.V_u_kN == pytest.approx(342.5, rel=0.03)  # extrapolated from 24 and 32 divisions
    assert g2.curve["load_kN"][-1] < 0.99 * g2.load_u_kN
    assert g2.warnings == ()


@pytest.mark.parametrize("tables", [{}, {"restraints": {"at": []}, "flange": (70, 10)}], ids=["shear", "sideways"])
def test_holding_the_idle_spins_changes_no_answer(tables):
    held, pinned = (analyse(girder(mesh=COARSE, analysis={"max_twist": most}, **tables)) for most in (0.5, 0.6))
    assert held.dofs < 0.9 * pinned.dofs
    assert held.V_cr_kN == pytest.approx(pinned.V_cr_kN, rel=1e-4)
    assert held.load_u_kN == pytest.approx(pinned.load_u_kN, rel=0.003)


def test_a_load_on_the_tip_of_a_bare_web_crushes_little_more_than_its_bearing():
    cantilever = {"span": 1000, "supports": "cantilever", "end_post": "non-rigid"}
    load = {"at": [1000], "bearing_length": 200}
    result = analyse(girder(800, 20, (250, 10), fy=300, girder=cantilever, load=load, stiffeners={"at": []}))
    borne, spread = 200 / 10, 2.5 * 10  # AASHTO's yielding of a web at its end, D6.5.2
    assert borne < 1e3 * result.load_u_kN / (20 * 300) < borne + spread


def test_g2_buckles_between_a_hinged_and_a_clamped_plate(g2):
    euler = np.pi**2 * 204000 * 4**3 / (12 * (1 - 0.3**2) * 600) / 1e3
    assert 9.34 * euler < g2.V_cr_kN < 14.6 * euler


def test_reactions_and_section_forces_balance_the_load(coarse):
    assert coarse.V_u_kN == pytest.approx(coarse.load_u_kN * 700 / 1200, rel=3e-3)
    assert coarse.M_u_kNm == pytest.approx(coarse.load_u_kN * 0.5 * 700 / 1200, rel=3e-3)
    assert max(coarse.trust.reaction_error, coarse.trust.residual, coarse.trust.artificial_energy) < 3e-3
    assert any("mesh is coarse" in warning for warning in coarse.warnings)


def test_web_and_flanges_share_the_whole_shear(g2):
    shares = np.add(g2.curve["web_shear_kN"], g2.curve["flange_shear_kN"])
    assert shares == pytest.approx(g2.curve["shear_kN"], abs=0.01 * g2.V_u_kN)


def test_twice_the_size_carries_four_times_the_force(coarse):
    stiffeners = {"thickness": 2 * coarse.defaults["stiffeners.bearing_thickness"].value}
    doubled = run(girder(1200, 8, (400, 20), 2400, mesh={"size": 300}, load={"at": [1000]}, stiffeners=stiffeners))
    assert doubled.V_u_kN == pytest.approx(4 * coarse.V_u_kN, rel=1e-3)


def test_a_mirrored_girder_carries_the_same(coarse):
    assert run(girder(mesh=COARSE, load={"at": [700]})).V_u_kN == pytest.approx(coarse.V_u_kN, rel=1e-3)


def test_a_rerun_gives_the_same_on_any_number_of_threads(g2, monkeypatch):
    monkeypatch.setenv("NUMBA_NUM_THREADS", "3")
    monkeypatch.setattr("fea.kernels.ELEMENTS_PER_THREAD", 10)
    assert run(g2.case).curve["load_kN"] == pytest.approx(g2.curve["load_kN"], rel=1e-7)


def test_the_scipy_fallback_gives_the_same(coarse, monkeypatch):
    monkeypatch.setenv("FEA_SOLVER", "scipy")
    result = run(coarse.case)
    assert result.trust.solver == "scipy"
    assert (result.V_u_kN, result.V_cr_kN) == pytest.approx((coarse.V_u_kN, coarse.V_cr_kN), rel=1e-3)


def test_a_perfect_web_still_buckles():
    result = run(girder(web=3, mesh={"size": 100}, imperfection={"shape": "none"}))
    assert result.failure_mode == "web shear buckling"
    assert result.V_u_kN < 0.85 * 600 * 3 * 320 / np.sqrt(3) / 1e3
    forked = next(event for event in result.events if event.name == "bifurcation")
    assert forked.load_kN == pytest.approx(result.load_cr_kN)
    assert any("bifurcation" in warning for warning in result.warnings)


def test_pure_bending_has_the_stiffness_and_the_plastic_moment_of_beam_theory():
    result = run(girder(span=900, load={"kind": "end_rotation"}, **COMPACT))
    moment, rotation = (result.curve[name][1] for name in ("moment_kNm", "end_rotation_rad"))
    assert rotation == pytest.approx(moment * 1e6 * 900 / (2 * E * INERTIA), rel=0.01)
    assert result.M_u_kNm == pytest.approx(PLASTIC_MOMENT, rel=0.015)
    assert (result.failure_mode, result.V_u_kN) == ("flexural yielding", 0)


def test_a_uniform_load_gives_timoshenkos_deflection_and_one_hinge():
    result = run(girder(span=4500, load={"kind": "uniform"}, **COMPACT))
    load, deflection = 1e3 * result.curve["load_kN"][1], result.curve["deflection_mm"][1]
    assert deflection == pytest.approx(load * (5 * 4500**3 / (384 * E * INERTIA) + 4500 / (8 * G * 12 * 320)), rel=0.02)
    assert result.load_u_kN == pytest.approx(8 * PLASTIC_MOMENT / 4.5, rel=0.03)


def test_a_cantilever_forms_a_hinge_at_its_root():
    result = run(girder(girder={"span": 2400, "supports": "cantilever"}, **COMPACT))
    assert result.load_u_kN == pytest.approx(PLASTIC_MOMENT / 2.4, rel=0.06)
    assert result.failure_at_mm < 400
    assert any("above Mp" in warning for warning in result.warnings) == (result.Mu_over_Mp > 1.01)


def test_two_spans_redistribute_their_moments_to_a_mechanism():
    result = run(girder(girder={"spans": [6000, 6000]}, **COMPACT))
    elastic = result.curve["moment_kNm"][1] / (result.curve["load_kN"][1] / 2 * 6)
    assert elastic == pytest.approx(3 / 16, rel=0.02)
    assert result.load_u_kN / 2 == pytest.approx(6 * PLASTIC_MOMENT / 6, rel=0.05)


def test_self_weight_stands_on_the_girder_before_the_load():
    result = run(girder(span=6000, load={"self_weight": True}, analysis={"max_steps": 1}, **COMPACT))
    weight = 77e-6 * (300 * 12 + 2 * 150 * 20)
    assert result.curve["load_kN"][0] == 0
    assert result.curve["moment_kNm"][0] == pytest.approx(weight * 6000**2 / 8e6, rel=0.06)  # the rest is stiffeners


SLENDER_BEAM = {"depth": 300, "web": 8, "flange": (100, 10), "span": 6000, "mesh": {"size": 200}}


def test_restraints_cure_lateral_torsional_buckling():
    free = run(girder(load={"kind": "uniform"}, **SLENDER_BEAM))
    held = run(girder(load={"kind": "uniform"}, restraints={"spacing": 600}, **SLENDER_BEAM))
    assert (free.failure_mode, held.failure_mode) == ("lateral-torsional buckling", "flexural yielding")
    assert free.M_u_kNm < 0.5 * held.M_u_kNm


def test_a_thin_wide_flange_buckles():
    result = run(girder(300, 8, (300, 5), 1200, load={"kind": "end_rotation"}, restraints=BRACED))
    assert result.failure_mode == "flange buckling"
    assert result.Mu_over_Mp < 0.85


def test_an_unstiffened_web_cripples_under_its_load():
    result = run(girder(300, 2, (100, 5), 900, stiffeners={"at": [0, 900]}, mesh={"size": 50}))
    assert result.failure_mode == "web crippling"
    assert result.failure_at_mm == pytest.approx(450, abs=60)


def test_a_slender_web_under_a_patch_cripples_though_its_buckles_work_in_shear():
    result = run(girder(500, 2, (150, 20), 600, stiffeners={"at": [0, 600]}, load={"bearing_length": 50}, mesh=COARSE))
    assert result.V_u_kN < 0.6 * result.checks["en1993_1_5_shear"].value
    assert result.failure_mode == "web crippling"


def test_heavy_flanges_are_told_that_hardening_would_add_much():
    heavy = {"depth": 300, "web": 1.2, "flange": (80, 16), "span": 600, "mesh": {"size": 60}}
    plain, hardening = (run(girder(**heavy, steel={"hardening": law})) for law in ("none", "en1993_linear"))
    assert hardening.V_u_kN > 1.1 * plain.V_u_kN
    assert [any("hardening may add" in line for line in each.warnings) for each in (plain, hardening)] == [True, False]


def test_welding_stresses_bring_yield_forward_but_leave_the_plastic_moment():
    plain, welded = (
        run(girder(span=900, load={"kind": "end_rotation"}, imperfection={"residual_stress": flag}, **COMPACT))
        for flag in (False, True)
    )
    first_yield = [next(e.load_kN for e in result.events if e.name == "first yield") for result in (plain, welded)]
    assert first_yield[1] < 0.8 * first_yield[0]
    assert welded.M_u_kNm == pytest.approx(plain.M_u_kNm, rel=0.01)


@pytest.mark.parametrize(
    ("analysis", "status"), [({"max_deflection": 1.5}, "deflection_limit"), ({"strain_limit": 0.001}, "strain_limit")]
)
def test_a_limit_that_comes_first_ends_the_run_on_it(analysis, status):
    result = run(girder(web=12, flange=(200, 30), mesh=COARSE, analysis=analysis))
    assert result.status == status
    assert result.load_u_kN == result.curve["load_kN"][-1]
    if status == "deflection_limit":
        assert 1.47 <= result.deflection_u_mm <= 1.5


def test_a_solver_that_gives_up_reports_no_capacity(monkeypatch):
    correct = Corrector.correct
    monkeypatch.setattr(Corrector, "correct", lambda self, at, *a: None if at.factor > 400 else correct(self, at, *a))
    result = run(girder(mesh=COARSE))
    assert result.status == "stopped"
    assert (result.V_u_kN, result.M_u_kNm, result.load_u_kN, result.failure_mode) == (None,) * 4
    assert result.highest_load_kN == max(result.curve["load_kN"]) > 400


def test_a_step_that_only_needs_more_iterations_gets_them_before_the_solver_gives_up(coarse, monkeypatch):
    correct, patient = Corrector.correct, []

    def slow_past_400(self, at, *more):
        if self.most_iterations > MOST_ITERATIONS:
            patient.append(at.factor)
        return correct(self, at, *more) if patient or at.factor < 400 else None

    monkeypatch.setattr(Corrector, "correct", slow_past_400)
    assert run(coarse.case).load_u_kN == pytest.approx(coarse.load_u_kN, rel=0.005)
    assert patient


def test_a_girder_that_cannot_carry_itself_has_no_capacity():
    result = run(girder(100, 5, (50, 5), 60000, load={"self_weight": True}, restraints=BRACED, mesh={"size": 1000}))
    assert (result.status, result.V_u_kN) == ("stopped", None)
    assert "self-weight" in result.reason


def test_the_mesh_error_covers_a_finer_mesh_and_the_band_covers_the_variants():
    result = run(girder(mesh={"size": 200}), converge=True)
    study, finer = result.convergence, analyse(result.case, 3.0)
    assert abs(finer.load_u_kN / result.load_u_kN - 1) < study.mesh_error
    assert abs(study.extrapolated_load_kN - finer.load_u_kN) < abs(result.load_u_kN - finer.load_u_kN)
    assert study.imperfections["reversed"] == pytest.approx(result.load_u_kN, rel=3e-3)  # the girder is symmetric
    assert study.imperfection_band[0] * result.load_u_kN == pytest.approx(min(study.imperfections.values()))

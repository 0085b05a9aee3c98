"""Each piece of the path follower, alone."""

import numpy as np
import pytest
from specimens import Sheet

from fea.solver import step_control
from fea.solver.branch_switching import stable_branch
from fea.solver.constraint import ArcLength, DisplacementControl, LoadControl
from fea.solver.corrector import Corrector, Guess, Scales, converges_too_slowly
from fea.solver.line_search import search_line
from fea.solver.predictor import Increment, predict
from fea.solver.step_control import Outcome

E, LENGTH, WIDTH, THICKNESS = 200000.0, 1000, 50, 10
EULER = np.pi**2 * E * WIDTH * THICKNESS**3 / 12 / (2 * LENGTH) ** 2


def test_the_predictor_is_exact_on_a_parabola():
    def path(s):
        return np.array([s, 0.1 * s**2])

    before_last, last = Increment(path(1) - path(0), 5.0), Increment(path(3) - path(1), 8.0)
    step = predict(0.5, last, before_last, lambda displacement: displacement[0])
    assert step.displacement == pytest.approx(path(3.5) - path(3))
    assert step.factor == pytest.approx(2.0)


def test_the_predictor_keeps_to_the_secant_after_a_kink():
    before_last, last = Increment(np.array([1.0, -9.0]), 1.0), Increment(np.array([1.0, 0.0]), 1.0)
    assert predict(1.0, last, before_last, lambda displacement: displacement[0]).displacement == pytest.approx([1, 0])


@pytest.mark.parametrize("seed", range(3))
def test_a_constraint_puts_the_correction_in_its_plane(seed):
    normal, correction, response = np.random.default_rng(seed).standard_normal((3, 7))
    for constraint in (DisplacementControl(normal), ArcLength(normal, np.ones(7, dtype=bool))):
        corrected = correction + constraint.load_correction(correction, response) * response
        assert normal @ corrected == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize("minimum", [0.02, 0.3, 1.0, 8.0])
def test_the_line_search_lowers_a_quadratic_energy(minimum):
    share, energy = search_line(lambda share: ((share - minimum) ** 2, 1 - share / minimum), longest=20)
    assert energy == (share - minimum) ** 2 < 0.64 * minimum**2


def test_a_factorisation_is_renewed_only_when_iterating_would_cost_more():
    assert not converges_too_slowly([100 * 0.5**i for i in range(8)])
    assert converges_too_slowly([100 * 0.9**i for i in range(8)])


def test_a_step_is_refused_only_if_it_may_hide_a_higher_load():
    assert step_control.cutback_for_peak(Outcome(start=100, predicted=110, reached=109, highest=100)) == 1
    over_a_peak = Outcome(start=100, predicted=102, reached=99, highest=100)
    assert step_control.cutback_for_peak(over_a_peak) < 1
    assert step_control.cutback_for_peak(over_a_peak, upper_bound=100.1) == 1
    assert step_control.cutback_for_peak(Outcome(start=90, predicted=85, reached=70, highest=100)) == 1


def test_a_step_past_a_limit_is_cut_back_to_just_short_of_it():
    assert 0.98 <= 0.5 + step_control.cutback_for_limit(0.5, 1.5) * (1.5 - 0.5) <= 1


def column():
    sheet = Sheet(lambda u, v: (LENGTH * u, WIDTH * v, 0), (6, 1), THICKNESS, E, 0.0)
    sheet.held[sheet.grid[0]] = True
    sheet.load_edge(sheet.grid[-1], [-1])
    assembly, start, loading = sheet.assembled()
    return assembly, start, loading, Corrector(assembly, start, loading, 1e-4)


def test_the_corrector_finds_hookes_law_and_leaves_its_start_as_it_was():
    assembly, start, _, corrector = column()
    solution = corrector.correct(start, Guess(start.pose, 500, np.zeros(assembly.size), {}), LoadControl(), Scales())
    shortening = LENGTH - solution.evaluation.pose.positions[-1, 0]
    assert shortening == pytest.approx(500 * LENGTH / (E * WIDTH * THICKNESS), rel=1e-3)
    assert np.abs(start.evaluation.nodal_forces).max() < 1e-6 and start.pose.positions[-1, 0] == LENGTH


def test_a_straight_column_past_its_buckling_load_switches_to_eulers_branch():
    assembly, start, loading, corrector = column()
    squashed = 3 * EULER * corrector.tangent.load_response
    guess = Guess(assembly.moved(start.pose, squashed), 3 * EULER, squashed, {})
    straight = corrector.correct(start, guess, DisplacementControl(loading.growing), Scales())
    branch = stable_branch(corrector, start, straight, THICKNESS / 2, Scales())
    assert straight.indefinite and branch.switched and branch.stable
    assert branch.solution.factor == pytest.approx(EULER, rel=0.01)

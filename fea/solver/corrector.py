"""Brings a predicted point to equilibrium: quasi-Newton iterations under a constraint, with a line search.

Under displacement control each iteration lowers the energy, so they end in a stable state, as a test would.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from math import sqrt
from typing import NamedTuple

import numpy as np

from fea.arrays import Floats
from fea.elements.element import Pose
from fea.solver.assembly import Assembly
from fea.solver.constraint import Constraint
from fea.solver.factorisation import SingularMatrix
from fea.solver.line_search import search_line
from fea.solver.state import Evaluation, State, Strengths
from fea.solver.tangent import InverseTangent

MOST_ITERATIONS = 80
DIVERGED = 1e3  # residual over load
FACTORISATION_COST = 10  # with its tangent, in iterations
LEAST_UPDATES = 7  # iterations before a factorisation is judged
LARGEST_ROTATION = 0.3  # radians in one correction
# The share of a step's work that concrete's outdated strength may do. Each update weakens it further, so what is left
# overstates a sharp peak by a few times this.
LAG, MOST_STRENGTH_UPDATES = 0.003, 8
ROUGH = 10  # times the tolerance: the energy error at which the load is known well enough to refuse a step
SHARE_GROWTH = 1.5  # from the share of one correction that was taken, to that of the next which is tried first
ENERGY_SLACK = 2  # the energy error may be this many times the tolerance on forces
# With a slab the forces may be this many times out too. Cracks that open and close by turns would otherwise take a
# quarter of all iterations, and change the load by about 0.03% at most.
CRACKED_SLACK = 3
LEAST_NET_WORK = 1e-3  # of the work of either load, where the held and the growing one cancel


class Diverged(ArithmeticError):
    pass


class Loading(NamedTuple):
    growing: Floats  # times the load factor
    held: Floats
    lever: float  # a length that turns moments into comparable forces


class Scales(NamedTuple):
    """The largest values on the path so far. Errors are measured against them, even once the load has fallen."""

    factor: float = 0.0
    work: float = 0.0  # load times displacement


class Guess(NamedTuple):
    pose: Pose
    factor: float
    displacement: Floats  # since the start of the step
    strengths: Strengths


class Solution(NamedTuple):
    evaluation: Evaluation
    factor: float
    displacement: Floats  # since the start of the step
    residual: float  # out-of-balance force over the load
    factorisations: int
    indefinite: bool  # whether the tangent, when it was last factorised, had a direction of falling energy
    rough: bool = False  # its load is known, but it is not in equilibrium and cannot be accepted


Judge = Callable[[Solution], bool]


def never(solution: Solution) -> bool:
    return False


class Corrector:
    def __init__(self, assembly: Assembly, start: State, loading: Loading, tolerance: float) -> None:
        self.assembly, self.loading, self.tolerance = assembly, loading, tolerance
        self.most_iterations = MOST_ITERATIONS
        self.weights = np.where(assembly.translations, 1.0, 1 / loading.lever)
        self.growing_size, self.held_size = (float(np.abs(f) @ self.weights) for f in (loading.growing, loading.held))
        self.tangent = InverseTangent(assembly, assembly.matrix(start, start.pose), loading.growing)

    def correct(
        self, state: State, guess: Guess, constraint: Constraint, scales: Scales, refused: Judge = never
    ) -> Solution | None:
        """Equilibrium near `guess`, in one step from `state`; None if the iterations fail.

        It is found again with concrete's strengths brought up to date, until they nearly are. Below the highest load
        so far, the lag is left: it spreads a sudden collapse over a few steps. A solution that will be `refused` may
        come back rough.
        """
        predicted, outdated = guess.factor, True

        def lags(solution: Solution) -> bool:
            if not state.can_soften or solution.factor < scales.factor:
                return False
            if solution.factor < predicted and refused(solution):  # less strength would only take it further away
                return False
            work = abs(solution.factor * float(self.loading.growing @ solution.displacement))
            return state.lag_work(solution.evaluation) > LAG * work

        for _ in range(MOST_STRENGTH_UPDATES):
            solution = self.iterate(state, guess, constraint, scales, outdated, lambda it: lags(it) or refused(it))
            if not (solution and lags(solution)):
                return solution
            reached, factor, displacement, *_ = solution
            guess = Guess(reached.pose, factor, displacement, state.strengths_reached(reached))
            outdated = outdated and not solution.factorisations
        return self.iterate(state, guess, constraint, scales, outdated, refused)

    def iterate(
        self,
        state: State,
        guess: Guess,
        constraint: Constraint,
        scales: Scales,
        outdated: bool = True,
        discarded: Judge = never,
    ) -> Solution | None:
        """At the strengths of `guess`. `outdated` says that the factorisation is still that of an earlier step.

        The load is known long before the last forces balance. If the solution will be `discarded`, it ends there.
        """
        with np.errstate(all="ignore"), suppress(SingularMatrix, Diverged):
            for solution in self._iterate(state, guess, constraint, scales, outdated):
                if not solution.rough or discarded(solution):
                    return solution
        # The tangent is that of a wild pose now, and would spoil the shorter step too.
        self.factorise_at(state, state.evaluation, make_positive=False)
        return None

    def factorise_at(self, state: State, trial: Evaluation, make_positive: bool) -> None:
        self.tangent.factorise(self.assembly.matrix(state, trial.pose, strengths=trial.strengths), make_positive)

    def _iterate(
        self, state: State, guess: Guess, constraint: Constraint, scales: Scales, outdated: bool
    ) -> Iterator[Solution]:
        """Yields a rough solution, unless it converges as soon, and then the converged one.

        A predicted pose strains a thin plate's membrane far too much, so the tangent there is poor. An outdated
        factorisation removes those strains well. It is therefore renewed only after a few iterations."""
        assembly, tangent, factorised_before = self.assembly, self.tangent, self.assembly.factorisations
        factor, displacement = guess.factor, guess.displacement
        trial = assembly.evaluate(state, guess.pose, strengths=guess.strengths)
        if constraint.minimises_energy and not tangent.is_positive:  # its corrections would lead uphill
            self.factorise_at(state, state.evaluation, make_positive=True)
        elif outdated:
            tangent.forget_updates()
        correction = tangent.solve(self._residual(trial, factor))
        roughly_known, share, force_slack = False, 1.0, CRACKED_SLACK if state.can_soften else 1
        errors: list[float] = []  # over the tolerance, since the last factorisation
        for iteration in range(1, self.most_iterations + 1):
            load_correction = constraint.load_correction(correction, tangent.load_response)
            factor, correction = factor + load_correction, correction + load_correction * tangent.load_response
            residual = self._residual(trial, factor)
            force_error = self._force_error(residual, factor, scales)
            energy_error = self._energy_error(float(correction @ residual), factor, displacement, scales)
            errors.append(max(force_error / force_slack, energy_error / ENERGY_SLACK) / self.tolerance)
            rough = not errors[-1] < 1
            if not rough and outdated:  # the pivots tell of stability, so they must at least be from this step
                self.factorise_at(state, trial, constraint.minimises_energy)
            if not rough or (energy_error < ROUGH * self.tolerance and not roughly_known):
                spent, roughly_known = assembly.factorisations - factorised_before, True
                yield Solution(trial, factor, displacement, force_error, spent, tangent.was_indefinite, rough)
            if not force_error < DIVERGED:
                raise Diverged

            # Where yielded points unload, a tangent is too soft for many iterations, and each overshoots like the last.
            first_share = min(SHARE_GROWTH * share, 1.0) if tangent.updates else 1.0
            share, trial = self._move(state, trial, factor, correction, constraint.minimises_energy, first_share)
            displacement = displacement + share * correction
            if (outdated and iteration >= LEAST_UPDATES) or converges_too_slowly(errors):
                self.factorise_at(state, trial, constraint.minimises_energy)
                correction, outdated, errors = tangent.solve(self._residual(trial, factor)), False, []
            else:
                correction = tangent.update_and_solve(correction, share, residual, self._residual(trial, factor))

    def _move(
        self, state: State, start: Evaluation, factor: float, correction: Floats, search: bool, first_share: float
    ) -> tuple[float, Evaluation]:
        """The share of the correction that is taken, and the elements there."""
        first_slope = correction @ self._residual(start, factor)

        def trial(share: float) -> tuple[Evaluation, float]:
            pose = self.assembly.moved(start.pose, share * correction)
            there = self.assembly.evaluate(state, pose, strengths=start.strengths)
            return there, float(correction @ self._residual(there, factor) / first_slope)

        longest = LARGEST_ROTATION / np.abs(correction[~self.assembly.translations]).max(initial=1e-9)
        return search_line(trial, longest, first_share) if search else (min(1.0, longest), trial(min(1.0, longest))[0])

    def _residual(self, trial: Evaluation, factor: float) -> Floats:
        return self.loading.held + factor * self.loading.growing - self.assembly.gather(trial.nodal_forces)

    def _force_error(self, residual: Floats, factor: float, scales: Scales) -> float:
        load = max(abs(factor), scales.factor) * self.growing_size + self.held_size
        return float(np.linalg.norm(residual * self.weights)) / max(load, 1e-300)

    def _energy_error(self, work_left: float, factor: float, displacement: Floats, scales: Scales) -> float:
        """A small force on a soft buckle may still hide a large displacement; this sees it."""
        work_in_step = float((self.loading.held + factor * self.loading.growing) @ displacement)
        # A load that undoes the held one leaves no net work to measure against, though each of the two does some.
        of_each = min(abs(float(load @ displacement)) for load in (self.loading.held, factor * self.loading.growing))
        return sqrt(abs(work_left) / max(scales.work, abs(work_in_step), LEAST_NET_WORK * of_each, 1e-300))


def converges_too_slowly(errors: list[float]) -> bool:
    """Whether, at the rate of the last three iterations, a new factorisation would be cheaper than going on."""
    if len(errors) <= LEAST_UPDATES:
        return False
    rate = min(errors[-1] / errors[-4], 1) ** (1 / 3)
    return len(errors) > 2 * FACTORISATION_COST or errors[-1] * rate**FACTORISATION_COST > 1

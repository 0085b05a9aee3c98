"""Follows the load path, past its peak.

Each step is predicted (`predictor`), corrected (`corrector`) under a `constraint`, moved to the stable branch if it
needs to be (`branch_switching`), and then accepted or cut back (`step_control`). The constraint is displacement
control, and arc length where the path snaps back.
"""

from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fea.solver import step_control
from fea.solver.assembly import Assembly
from fea.solver.branch_switching import Branch, stable_branch
from fea.solver.constraint import ArcLength, DisplacementControl, LoadControl
from fea.solver.corrector import MOST_ITERATIONS, Corrector, Guess, Loading, Scales, Solution
from fea.solver.predictor import Increment, predict
from fea.solver.state import Evaluation, State
from fea.solver.step_control import CUTBACK, Outcome

# Sizes of a step, as shares of the distance travelled.
SHORT = 0.004  # a step this short is accepted whatever the curve does
PAST_A_JUMP = 1e-4  # one this short that still passes a limit has jumped past it, and is accepted too
VANISHING = 1e-5  # no step is tried that is this short

TOLERANCE = 1e-3  # on the out-of-balance force, over the load
LAST_RESORT = 6  # times the usual number of iterations
FEWEST_ARC_STEPS = 3  # so that a turn is really behind
MOST_ARC_CUTBACKS = 5  # in a row
GENTLE_SLOPE = 2  # times the secant from the origin to the peak: displacement control can follow that
SMALLEST_SHARE = 0.05  # of a held load, to be added in one step; past that, following the path is quicker


class PathLost(ArithmeticError):
    """No equilibrium was found, however short the step."""


@dataclass(frozen=True)
class Control:
    first_factor: float  # the load factor to aim for in the first step
    perturbation: float  # a small length, by which an unstable state is moved along its mode
    longest: float = 0.25  # of the distance travelled
    tolerance: float = TOLERANCE
    limit: Callable[[Evaluation, float], float] = lambda trial, factor: 0.0  # no step ends where this is above 1
    may_collapse: Callable[[Evaluation], bool] = lambda trial: True  # if not, a dip there is not worth resolving
    on_slope: Callable[[Evaluation, float], None] = lambda trial, factor: None  # gets a point on the first tangent


class Progress(NamedTuple):
    """What is known of a step, besides the state that it ends in."""

    residual: float = 0.0
    work: float = 0.0  # of the loads, from the start
    branched: bool = False  # the path forked or jumped in this step
    stable: bool = True  # under displacement control
    limit: float = 0.0


class Step(NamedTuple):
    state: State
    progress: Progress


def follow_path(assembly: Assembly, start: State, loading: Loading, control: Control) -> Iterator[Step]:
    """Yields each step once it is accepted, without end. Raises `PathLost` if it cannot go on."""
    return _Path(assembly, start, loading, control).steps()


def apply_load(assembly: Assembly, state: State, loading: Loading, tolerance: float = 5e-4) -> Step:
    """The stable state under the whole load, by load control. Raises `PathLost` if none is found."""
    corrector, share, residual = Corrector(assembly, state, loading, tolerance), 0.5, 0.0
    while state.factor < 1:
        guess = Guess(state.pose, min(1.0, state.factor + share), np.zeros(assembly.size), state.evaluation.strengths)
        if solution := corrector.correct(state, guess, LoadControl(), Scales()):
            corrector.factorise_at(state, solution.evaluation, make_positive=False)
        # Past a buckling load there is an unstable equilibrium near the straight shape, and Newton's method finds it.
        if solution and not corrector.tangent.factors.negative_pivots:
            state, residual = state.commit(solution.evaluation, solution.factor), solution.residual
        elif (share := share / 2) < SMALLEST_SHARE:
            raise PathLost
    return Step(state, Progress(residual))


class _Path:
    """A step's size is measured by its constraint. Under arc length it is in mm. Under displacement control it is the
    growing load times the displacements, in N mm; so are `displacement` and `travelled`."""

    def __init__(self, assembly: Assembly, start: State, loading: Loading, control: Control) -> None:
        self.assembly, self.loading, self.control = assembly, loading, control
        self.corrector = Corrector(assembly, start, loading, control.tolerance)
        self.by_displacement = DisplacementControl(loading.growing)
        self.state, self.progress, self.scales = start, Progress(), Scales()
        # The first step is predicted as if a linear one had come before it.
        self.last = Increment(control.first_factor * self.corrector.tangent.load_response, control.first_factor)
        self.before_last: Increment | None = None
        self.displacement = self.travelled = 0.0  # of the load: in all, and back and forth
        self.steps_to_limit, self.yielding = np.inf, False
        if not 0 < self.by_displacement.length(self.last.displacement) < np.inf:
            raise PathLost
        still_linear = predict(
            self.by_displacement.length(self.last.displacement) / 100, self.last, None, self.by_displacement.length
        )
        control.on_slope(
            assembly.evaluate(start, assembly.moved(start.pose, still_linear.displacement)), still_linear.factor
        )

    def steps(self) -> Iterator[Step]:
        """Under displacement control. A step is shortened if the corrector fails, or if step control refuses it."""
        length = self.by_displacement.length
        size = length(self.last.displacement)
        failed = False
        arc_may_help = can_snap_back = not self.state.can_soften  # lagging strengths leave no path to follow back
        while True:
            distance = max(self.travelled, length(self.last.displacement))
            # A sudden collapse is no nearer for a shorter step. As a last resort one step gets many more iterations,
            # and is accepted wherever it ends.
            last_resort = size <= VANISHING * distance
            size = SHORT * distance if last_resort else size
            short = size <= SHORT * distance
            # Nor is a slender web's snap to another pattern of buckles, so in steel every short step gets them.
            patient = last_resort or (short and can_snap_back)
            self.corrector.most_iterations = MOST_ITERATIONS * (LAST_RESORT if patient else 1)
            guess = self._predict(size, self.by_displacement, failed or size <= 2 * SHORT * self.travelled)
            branch = self._correct_by_displacement(guess, size / distance, last_resort)
            solution, failed = branch.solution, not branch.solution
            if last_resort and not solution:
                raise PathLost
            jumped = solution and self._outcome(guess, solution).jumped
            # A jump before the peak is cut back to find that peak. Once the load is falling, there is none to find.
            load_was_falling = self.last.factor < 0
            stuck = (short and not solution) or (jumped and (short or load_was_falling))
            if stuck and arc_may_help and self.travelled and not last_resort:
                before = self.state
                arc_may_help = yield from self._arc_length_steps()
                size = size if self.state is before else length(self.last.displacement)
            elif not solution:
                size *= CUTBACK
            elif not last_resort and (cutback := self._cutback(guess, solution, size / distance, branch.left_at)) < 1:
                size *= cutback
            else:
                wanted = size * self._accept(guess, solution, branch.switched, branch.stable)
                yield Step(self.state, self.progress)
                longest = max(self.control.longest * self.travelled, size)
                # Steps below `SHORT` gain nothing, so they grow back to it by doubling, unless a limit is nearer.
                shortest = min(SHORT * self.travelled, 2 * size, self.steps_to_limit * size)
                size, arc_may_help = max(min(wanted, longest), shortest), can_snap_back

    def _arc_length_steps(self) -> Generator[Step, None, bool]:
        """Steps along the path, until the load again changes gently with its displacement. Returns whether it did."""
        translations, forward, accepted, cutbacks = self.assembly.translations, self.last, 0, 0
        arc = ArcLength(self.last.displacement * translations, translations)
        size, self.corrector.most_iterations = arc.length(self.last.displacement) / 2, MOST_ITERATIONS
        while cutbacks < MOST_ARC_CUTBACKS:
            guess = self._predict(size, arc)
            solution = self.corrector.correct(self.state, guess, arc, self.scales)
            if not solution or arc.turns_sharply(solution.displacement) or self._only_unloads(solution):
                size, cutbacks = CUTBACK * size, cutbacks + 1
            elif (cutback := self._cutback(guess, solution)) < 1:
                size, cutbacks = cutback * size, cutbacks + 1
            else:
                travel = self.by_displacement.length(solution.displacement)
                wanted = size * self._accept(guess, solution, branched=False, stable=travel > 0)
                yield Step(self.state, self.progress)
                arc = ArcLength(solution.displacement * translations, translations)
                size, accepted, cutbacks = min(wanted, 1.5 * arc.length(solution.displacement)), accepted + 1, 0
                slope = abs(self.last.factor) / travel if travel > 0 else np.inf
                if accepted >= FEWEST_ARC_STEPS and slope < GENTLE_SLOPE * self.scales.factor / self.travelled:
                    break
        if self.by_displacement.length(self.last.displacement) <= 0:  # lost on the way back, so it must jump across
            self.last, self.before_last = forward, None
        return not cutbacks

    def _predict(self, size: float, constraint: DisplacementControl | ArcLength, along_tangent: bool = False) -> Guess:
        """Steps fail, or are very short, where buckles snap. Extrapolated, a snap would crumple the plate in the next
        step too, so in steel that one goes `along_tangent`."""
        state = self.state
        smooth = not state.can_soften  # cracks kink the path, so the step before the last says nothing of the next
        step = predict(size, self.last, self.before_last if smooth else None, constraint.length)
        if smooth and along_tangent:
            response = self.corrector.tangent.factorised_response
            step = step._replace(displacement=size / constraint.length(response) * response)
        strengths = state.extrapolated_strengths(size / constraint.length(self.last.displacement))
        pose = self.assembly.moved(state.pose, step.displacement)
        return Guess(pose, state.factor + step.factor, step.displacement, strengths)

    def _correct_by_displacement(self, guess: Guess, share: float, last_resort: bool) -> Branch:
        """A long step that lands far from its prediction is cut back if it could raise the peak, so its stability is
        left for the next step to look into."""

        def refused(solution: Solution) -> bool:
            return not last_resort and self._cutback(guess, solution, share) < 1

        solution = self.corrector.correct(self.state, guess, self.by_displacement, self.scales, refused)
        if not solution or solution.rough:
            return Branch(solution)
        if last_resort or share <= SHORT or self._outcome(guess, solution).error < step_control.LARGEST_ERROR:
            return stable_branch(self.corrector, self.state, solution, self.control.perturbation, self.scales)
        return Branch(solution)

    def _only_unloads(self, solution: Solution) -> bool:
        """Elastic unloading is an equilibrium too, and arc length may stray onto it."""
        return self.yielding and not self.state.yields_in(solution.evaluation)

    def _outcome(self, guess: Guess, solution: Solution) -> Outcome:
        return Outcome(self.state.factor, guess.factor, solution.factor, self.scales.factor)

    def _cutback(self, guess: Guess, solution: Solution, share: float = 1.0, upper_bound: float = np.inf) -> float:
        """`share` is the step's size over the distance travelled."""
        limit = self.control.limit(solution.evaluation, solution.factor)
        if limit > 1 and (share > PAST_A_JUMP or not self.travelled):
            return step_control.cutback_for_limit(self.progress.limit, limit)
        if share <= SHORT or not self.control.may_collapse(solution.evaluation):
            return 1.0
        return step_control.cutback_for_peak(self._outcome(guess, solution), upper_bound)

    def _accept(self, guess: Guess, solution: Solution, branched: bool, stable: bool) -> float:
        """Moves on to the solution. Returns the length wanted for the next step, over that of this one."""
        old, outcome, reached = self.state, self._outcome(guess, solution), solution.evaluation
        travel, limit = self.by_displacement.length(solution.displacement), self.control.limit(reached, solution.factor)
        work = (old.factor + solution.factor) / 2 * travel + float(self.loading.held @ solution.displacement)

        self.state, self.yielding = old.commit(reached, solution.factor), old.yields_in(reached)
        self.steps_to_limit = step_control.steps_to_limit(self.progress.limit, limit)
        self.progress = Progress(solution.residual, self.progress.work + work, branched, stable, limit)
        self.before_last = self.last if self.travelled and not branched else None
        self.last = Increment(solution.displacement, solution.factor - old.factor)
        self.displacement, self.travelled = self.displacement + travel, self.travelled + abs(travel)
        self.scales = Scales(
            max(self.scales.factor, abs(solution.factor)),
            max(self.scales.work, abs(solution.factor * self.displacement)),
        )
        may_collapse = self.control.may_collapse(reached)
        crushing, softens = self.state.crushing_rate(), self.state.can_soften
        growth = step_control.growth(outcome, solution.factorisations, crushing, may_collapse, softens)
        return min(growth, self.steps_to_limit)

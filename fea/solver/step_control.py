"""Whether a step that converged is accepted, and how long the next one is.

A cutback is the share of a step's length to try instead; 1 accepts it.
"""

from math import inf, sqrt
from typing import NamedTuple

TARGET_ERROR = 0.012  # of the predicted load. Steps are sized to this, so they shorten where the curve bends.
LARGEST_ERROR = 3 * TARGET_ERROR
PEAK_ERROR = 0.003  # the share of the peak load that a step across it may miss
JUMP = 0.1  # a step that lands this share of the peak below its prediction has jumped across a snap-back
CUTBACK = 0.4  # where nothing suggests a better one
TARGET_FACTORISATIONS = 8  # in one step
TARGET_CRUSHING = 0.15  # the share of its strength that concrete may lose in one step
# Once concrete has let the load fall by this share, all that matters is whether it recovers. Steps then grow so fast.
FALLEN, FALLEN_GROWTH = 0.03, 1.7
LIMIT_AIM, LIMIT_REACHED = 0.99, 0.98  # shares of a limit


class Outcome(NamedTuple):
    """The load factors of a step."""

    start: float
    predicted: float
    reached: float
    highest: float  # on the path before it

    @property
    def error(self) -> float:
        return abs(self.reached - self.predicted) / max(abs(self.reached), self.highest)

    @property
    def jumped(self) -> bool:
        return self.reached < self.predicted - JUMP * self.highest


def cutback_for_limit(before: float, after: float) -> float:
    """Of a step that takes the share of a limit from `before` to `after`, which is over 1."""
    return max(0.05, (LIMIT_AIM - before) / (after - before))


def cutback_for_peak(outcome: Outcome, upper_bound: float = inf) -> float:
    """Refuses a step that may hide a load higher than any so far. `upper_bound` is one that it cannot have passed."""
    new_peak = (1 + PEAK_ERROR) * outcome.highest
    if outcome.predicted <= new_peak:
        return 1.0
    if outcome.error > LARGEST_ERROR:
        return max(0.25, sqrt(TARGET_ERROR / outcome.error))  # the error grows as the square of the length
    # A smooth peak lies within an eighth of the error of the step's ends; a sharp one, below the prediction.
    # A quarter is allowed for, to serve both.
    fell = outcome.reached < outcome.start
    return CUTBACK if fell and outcome.error > 4 * PEAK_ERROR and upper_bound > new_peak else 1.0


def growth(
    outcome: Outcome, factorisations: int, crushing_rate: float, may_collapse: bool, softens: bool = False
) -> float:
    """The next step's length over that of the one just accepted."""
    for_accuracy = sqrt(TARGET_ERROR / max(outcome.error, 1e-9))
    for_effort = TARGET_FACTORISATIONS / max(factorisations, 1)
    for_crushing = max(TARGET_CRUSHING / max(crushing_rate, 1e-9), 0.3)
    least = 0.5 if may_collapse else 1.0
    if softens and outcome.reached < (1 - FALLEN) * outcome.highest:
        least = FALLEN_GROWTH
    return min(max(min(2.0, for_accuracy, for_effort), least), for_crushing)


def steps_to_limit(before: float, after: float) -> float:
    """How many more steps like the last, which took the share of a limit from `before` to `after`, would reach it."""
    return (LIMIT_AIM - after) / (after - before) if before < after < LIMIT_REACHED else inf

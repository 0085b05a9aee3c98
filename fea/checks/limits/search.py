"""Finds where a limit state is nearest, and the multiple of the live loads that first reaches it."""

from collections.abc import Callable, Sequence
from math import inf
from typing import NamedTuple

from fea.beam.actions import rounded
from fea.checks.demand.effects import Effect
from fea.rules.check import Check, Trial

TOLERANCE = 3e-5  # on a utilisation; a critical load is known no closer
NEVER = 1e9  # times the live loads
AT_ONCE = 1e-9  # of a factor that exceeds a limit; any smaller multiple of the live loads is none
TIE = 1 + 1e-4
SECANT_STEPS, MOST_STEPS = 12, 80  # the rest cover the whole range from AT_ONCE to NEVER, by tens or by halves


class Place(NamedTuple):
    """Where a limit state may be reached. Its functions take the factor on the live loads."""

    x: float
    effect: Effect  # the one that drives it
    trial: Callable[[float], Trial]
    ceiling: Callable[[float], float] | None = None  # a bound on the utilisation, where the trial is dear

    def at_most(self, factor: float) -> float:
        return self.ceiling(factor) if self.ceiling else self.trial(factor).utilisation


def against(x: float, effect: Effect, resistance: Check, scale: float = 1e3) -> Place:
    """Where the resistance does not depend on the load. `scale` turns its unit into N and mm."""
    value = scale * (resistance.value or 0.0)
    return Place(x, effect, lambda factor: Trial(effect.at(factor) / value, lambda: resistance))


def ranked(places: Sequence[Place], factor: float) -> list[tuple[float, Place]]:
    """With the most that each can be utilised, from the highest; of equals, from the left."""
    bounds = ((place.at_most(factor), place) for place in places)
    return sorted(bounds, key=lambda pair: (-rounded(pair[0]), pair[1].x))


def highest(ranking: Sequence[tuple[float, Place]], factor: float) -> tuple[Trial, Place]:
    """A trial that does not bind counts as 0."""

    def binding(place: Place) -> Trial:
        trial = place.trial(factor)
        return trial if trial.binds else trial._replace(utilisation=0.0)

    best = binding(ranking[0][1]), ranking[0][1]
    for bound, place in ranking[1:]:
        if bound <= best[0].utilisation * TIE:
            break
        if (trial := binding(place)).utilisation > best[0].utilisation * TIE:
            best = trial, place
    return best


def first_reached(places: Sequence[Place]) -> tuple[float, Place] | None:
    """The factor is 0 if the held loads alone reach it. It is quickest with the likeliest place first."""
    lowest, first = inf, None
    for place in places:
        relieved = place.effect.live < 0 < place.effect.held
        if first and not relieved and place.at_most(lowest) <= TIE:
            continue
        factor = _crossing(place, 1.0 if first is None else lowest)
        if factor * TIE < lowest and place.trial(factor).binds:
            lowest, first = factor, place
        if lowest == 0:
            break
    return (lowest, first) if first else None


def _crossing(place: Place, guess: float) -> float:
    """The least factor at which the utilisation reaches 1, or infinity if there is none.

    Secants, which are exact where the utilisation is linear, run on until they bracket it.
    """

    def excess(factor: float) -> float:
        return place.trial(factor).utilisation - 1

    low, below, high = 0.0, excess(0.0), guess
    if below >= 0:
        return 0.0
    for step in range(MOST_STEPS):
        if (above := excess(high)) >= -TOLERANCE:
            return high if above <= TOLERANCE else _root_between(excess, low, below, high, above)
        rises = above > below + TOLERANCE / 1e3
        if high >= NEVER or (not rises and excess(NEVER) < 0):  # the live loads add nothing here
            break
        further = high + (high - low) * above / (below - above) if rises and step < SECANT_STEPS else 10 * high
        low, below, high = high, above, min(further, NEVER)
    return inf


def _root_between(excess: Callable[[float], float], low: float, below: float, high: float, above: float) -> float:
    """The factor between `low` and `high` at which the excess, `below` and `above` there, passes zero.

    The Illinois rule finds a smooth crossing in a few steps. Bisection then takes over, which also finds a jump.
    """
    if low == 0 and excess(AT_ONCE * high) >= 0:  # it jumps as soon as there is any live load
        return 0.0
    moved_low = None
    for step in range(MOST_STEPS):
        if high - low <= TOLERANCE / 10 * high:
            break
        factor = low + (high - low) * (below / (below - above) if step < SECANT_STEPS else 0.5)
        if abs(now := excess(factor)) <= TOLERANCE:
            return factor
        if now < 0:
            low, below, above = factor, now, above / 2 if moved_low else above
        else:
            high, above, below = factor, now, below / 2 if moved_low is False else below
        moved_low = now < 0
    return high

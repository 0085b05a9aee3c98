"""How far to go along a correction (Crisfield 1991, section 9.2)."""

from collections.abc import Callable
from math import isfinite
from typing import TypeVar

T = TypeVar("T")
SLACK = 0.8  # of the energy's first slope: the search ends once less than this is left, of either sign
MOST_TRIALS = 6


def search_line(trial: Callable[[float], tuple[T, float]], longest: float, first: float = 1.0) -> tuple[float, T]:
    """The share of the correction that roughly minimises the energy, and what `trial` found there.

    `trial` takes a share, and also gives the slope of the energy there over that at the start. It is given the
    `first` share first.
    """
    share, short, short_slope = min(first, longest), 0.0, 1.0  # the minimum lies between `short` and `longest`
    found, slope = trial(share)
    for _ in range(MOST_TRIALS - 1):
        if abs(slope) < SLACK or (slope > 0 and share >= longest):
            break
        if slope > 0:  # still going down: extrapolate
            short, short_slope, share = share, slope, min(3 * share, (share + longest) / 2)
        else:  # overshot: interpolate, but keep away from both ends
            to_zero = short_slope / (short_slope - slope) if isfinite(slope) else 0.0
            longest, share = share, short + (share - short) * min(max(to_zero, 0.25), 0.9)
        found, slope = trial(share)
    return share, found

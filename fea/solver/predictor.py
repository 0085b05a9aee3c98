"""Predicts a step by extrapolating the last ones. The tangent is mostly a poorer guide in a buckled plate."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fea.arrays import Floats

LARGEST_CURVATURE = 0.7  # of the secant's step; a parabola that departs further from it is not to be trusted


class Increment(NamedTuple):
    """From one state to the next."""

    displacement: Floats
    factor: float


def predict(
    size: float, last: Increment, before_last: Increment | None, length: Callable[[Floats], float]
) -> Increment:
    """A step of this `size`, as `length` measures steps.

    The load follows the last step's secant. The displacements follow a parabola through the last two, if there are two.
    """
    last_size = length(last.displacement)
    displacement = size / last_size * last.displacement
    if before_last and (size_before := length(before_last.displacement)) > 0:
        change_of_slope = last.displacement / last_size - before_last.displacement / size_before
        curvature = size * (size + last_size) / (last_size + size_before) * change_of_slope
        if np.linalg.norm(curvature) < LARGEST_CURVATURE * np.linalg.norm(displacement):
            displacement = displacement + curvature
    return Increment(displacement, last.factor * size / last_size)

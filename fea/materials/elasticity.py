"""The elastic stress by which every plate's buckling is measured."""

from math import pi
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:  # the formulas run without NumPy
    from fea.arrays import Floats

Size = TypeVar("Size", float, "Floats")


def euler_stress(width: Size, thickness: Size, E: float, nu: float = 0.3) -> Size:
    """A plate's critical stress for a buckling coefficient of 1. The codes take Poisson's ratio as 0.3."""
    return pi**2 * E / (12 * (1 - nu**2)) * (thickness / width) ** 2

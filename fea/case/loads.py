"""Loads in N and mm, and the stages in which they come. A force is positive downward, and a moment in sagging.

A force's `height` is a share of the web's depth. One at the top or above it stands on the slab, once that has set.
On a deck a load is one girder's share of the whole, and `across` says where the whole stands.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import hypot
from typing import NamedTuple, TypeVar

TOP, BOTTOM = 1.0, 0.0


class PointLoad(NamedTuple):
    at: float
    force: float
    bearing_length: float = 0.0  # over which it is spread, unless it stands on a stiffener
    height: float = TOP
    across: float | None = None


class LineLoad(NamedTuple):
    start: float
    end: float
    force: float  # in all
    height: float = TOP
    across: float | None = None

    @property
    def intensity(self) -> float:
        return self.force / (self.end - self.start)


class PointMoment(NamedTuple):
    """Clockwise, seen with x to the right: the sagging moment is larger by this much past it."""

    at: float
    moment: float


class AxialLoad(NamedTuple):
    """Equal and opposite forces at the centroids of two sections."""

    start: float
    end: float
    compression: float


class EndMoments(NamedTuple):
    """The same at both ends."""

    moment: float


class SelfWeight(NamedTuple):
    """Of the steel and the slab, wet or set."""

    factor: float = 1.0
    force: float = 0.0  # in all; only a stage that may grow needs it


class GroupLoad(NamedTuple):
    """Spread evenly over a named set of the user's own geometry."""

    group: str
    force: tuple[float, float, float]  # along x, y and z


Load = PointLoad | LineLoad | PointMoment | AxialLoad | EndMoments | SelfWeight | GroupLoad
L = TypeVar("L", bound=Load)


@dataclass(frozen=True)
class Stage:
    """Loads that are added to those of the stages before. Only the last stage may grow, until the girder collapses."""

    name: str
    loads: tuple[Load, ...]
    slab_set: bool = True  # if not, the steel alone carries them
    grows: bool = False  # if not, they are applied in full and held

    def of(self, kind: type[L]) -> list[L]:
        return [load for load in self.loads if isinstance(load, kind)]

    @property
    def forces(self) -> list[PointLoad | LineLoad]:
        return [*self.of(PointLoad), *self.of(LineLoad)]

    @property
    def end_moment(self) -> float:
        return sum(load.moment for load in self.of(EndMoments))

    @property
    def vertical(self) -> float:
        """The sum of its vertical forces, downward."""
        return sum(load.force for load in self.forces) + sum(weight.force for weight in self.of(SelfWeight))

    @property
    def size(self) -> float:
        """The sizes of its forces added up; or, if it has none, of its axial loads; or else of its moments."""
        forces = [abs(load.force) for load in self.forces] + [weight.force for weight in self.of(SelfWeight)]
        forces += [hypot(*load.force) for load in self.of(GroupLoad)]
        axial = sum(abs(load.compression) for load in self.of(AxialLoad))
        return sum(forces) or axial or abs(self.end_moment) + sum(abs(load.moment) for load in self.of(PointMoment))

    @property
    def downward(self) -> bool:
        return (self.vertical or self.end_moment) >= 0

    def compression(self, x: float) -> float:
        """Just past x."""
        return self.compressions([x])[0]

    def compressions(self, places: Sequence[float]) -> list[float]:
        """The axial force just past each of the places."""
        axial = self.of(AxialLoad)
        return [sum(load.compression for load in axial if load.start <= x < load.end) for x in places]

"""Equal girders side by side, and how loads are shared among them. Units are N and mm.

`across` is measured from the deck's centre line, to the left as one looks along it. That is away from the centre of
a curve. Girders count from the right-hand, or inner, one.
"""

from dataclasses import dataclass
from itertools import pairwise
from math import hypot, sqrt

# An equal angle whose legs are ten times as wide as thick has an area of 0.19 b², and a least radius of 0.195 b.
ANGLE_RADIUS = 0.195 / sqrt(0.19)  # over the root of its area
MOST_SLENDER = 140  # length over radius of gyration, of a bracing member; AASHTO LRFD, 6.9.3


@dataclass(frozen=True)
class CrossFrames:
    at: tuple[float, ...]  # in order, the supports included
    area: float  # of each member
    radius_of_gyration: float
    fy: float


@dataclass(frozen=True)
class Deck:
    girders: int
    spacing: float
    frames: CrossFrames
    slab_width: float  # 0 if there is none
    roadway: tuple[float, float] | None  # None lets a lane lie over an outer girder
    # The girder whose share of the loads and of the slab beam theory takes, from 0. With None it takes the mean.
    member: int | None = None
    takes_least: bool = False  # whether that girder's share is the least that it can be, as its uplift needs

    @property
    def offsets(self) -> tuple[float, ...]:
        return tuple(self.spacing * (index - (self.girders - 1) / 2) for index in range(self.girders))

    def lever_shares(self, across: float | None) -> list[float]:
        """Of a load that reaches the two nearest girders as if hinged over each. Beyond the outer one it lifts the
        next. A load with no place is shared equally."""
        if across is None:
            return [1 / self.girders] * self.girders
        place, shares = (across - self.offsets[0]) / self.spacing, [0.0] * self.girders
        bay = min(max(int(place), 0), self.girders - 2)
        shares[bay : bay + 2] = bay + 1 - place, place - bay
        return shares

    def share(self, across: float | None) -> float:
        """That of the `member`: by the lever rule, or as in a rigid cross-section if that is more. Real frames give
        something between the two, and AASHTO LRFD, 4.6.2.2.2d takes the larger too. The lesser is negative under a
        load on the far side of the deck."""
        if across is None or self.member is None:
            return 1 / self.girders
        rigid = 1 / self.girders + across * self.offsets[self.member] / sum(y**2 for y in self.offsets)
        return (min if self.takes_least else max)(self.lever_shares(across)[self.member], rigid)

    def strip_width(self, index: int) -> float:
        """Of the slab that is nearest to a girder."""
        outer = index in (0, self.girders - 1)
        return self.slab_width / 2 - self.offsets[-1] + self.spacing / 2 if outer else self.spacing

    @property
    def slab_sides(self) -> tuple[float, float]:
        """How far the `member`'s strip reaches to each side of its web. The mean girder counts as an outer one."""
        outer = self.member in (None, 0, self.girders - 1)
        return self.slab_width / 2 - self.offsets[-1] if outer else self.spacing / 2, self.spacing / 2

    def slab_shares(self, radius: float | None) -> list[float]:
        """Of the slab's weight, by the lever rule. On a curve there is more of it on the outside."""
        shares, edges = [0.0] * self.girders, (-self.slab_width / 2, *self.offsets, self.slab_width / 2)
        for left, right in pairwise(edges):
            for y, weight in ((left, 1 / 6), ((left + right) / 2, 4 / 6), (right, 1 / 6)):  # Simpson's rule is exact
                part = weight * (right - left) / self.slab_width * stretch(y, radius)
                shares = [total + part * share for total, share in zip(shares, self.lever_shares(y), strict=True)]
        return shares

    def outer_lanes(self, width: float) -> tuple[float, float]:
        """The centre of a lane of that width, as far to the right and as far to the left as it can lie."""
        if self.roadway is None:
            return self.offsets[0], self.offsets[-1]
        right, left = self.roadway
        half = min(width, left - right) / 2
        return right + half, left - half

    def frame_volume(self, depth: float) -> float:
        """Of the members between two girders."""
        return 2 * self.frames.area * (self.spacing + hypot(self.spacing, depth))


def stretch(across: float, radius: float | None) -> float:
    """A length along the deck, over that of the centre line."""
    return 1 + across / radius if radius else 1.0

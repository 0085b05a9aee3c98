"""A web whose depth varies along the girder. Lengths are in mm."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil, log, sqrt
from typing import Literal, NamedTuple

STEP = 0.02  # of the depth. Beam theory takes a taper in steps of this size, and so errs by half of it at most.


class Taper(NamedTuple):
    """From one given point to the next."""

    start: float
    end: float
    first: float  # depths
    last: float
    level_at: Literal["start", "end"] | None = None  # a parabola's vertex; None for a straight line

    def depth_at(self, x: float) -> float:
        t = (x - self.start) / (self.end - self.start)
        return self.first + (self.last - self.first) * {None: t, "start": t * t, "end": t * (2 - t)}[self.level_at]

    def slope_at(self, x: float) -> float:
        t = (x - self.start) / (self.end - self.start)
        mean = (self.last - self.first) / (self.end - self.start)
        return mean * {None: 1.0, "start": 2 * t, "end": 2 * (1 - t)}[self.level_at]

    @property
    def curvature(self) -> float:
        """The gain in slope per length."""
        return (self.slope_at(self.end) - self.slope_at(self.start)) / (self.end - self.start)

    def place_of(self, depth: float) -> float:
        share = (depth - self.first) / (self.last - self.first)
        t = {None: share, "start": sqrt(share), "end": 1 - sqrt(1 - share)}[self.level_at]
        return self.start + t * (self.end - self.start)


@dataclass(frozen=True)
class Profile:
    """It is level beyond its first and its last point."""

    tapers: tuple[Taper, ...]

    @classmethod
    def through(cls, points: Sequence[tuple[float, float]], parabolic: bool, supports: Sequence[float]) -> "Profile":
        """A parabola is level at its shallow end if it deepens towards a support, as a haunch does. If it deepens
        towards a place within a span, as a fish belly does, it is level at its deep end."""
        tapers = []
        for index, ((start, first), (end, last)) in enumerate(pairwise(points)):
            taper = Taper(start, end, first, last)
            if parabolic and first != last:
                onward = points[index + 1 :] if last > first else points[index::-1]
                belly = not any(min(crest) - 1 <= x <= max(crest) + 1 for crest in [_crest(onward)] for x in supports)
                taper = taper._replace(level_at="end" if belly == (last > first) else "start")
            tapers.append(taper)
        return cls(tuple(tapers))

    @property
    def points(self) -> tuple[float, ...]:
        """The given positions, at which the bottom flange may kink."""
        return self.tapers[0].start, *(taper.end for taper in self.tapers)

    def depth_at(self, x: float) -> float:
        taper = self._taper_at(x)
        return taper.depth_at(min(max(x, taper.start), taper.end))

    def slope_at(self, x: float) -> float:
        """The gain in depth per length, just past x."""
        taper = self._taper_at(x)
        return taper.slope_at(x) if taper.start <= x < taper.end else 0.0

    def curvature_at(self, x: float) -> float:
        """The gain in slope per length, which is positive where the soffit arches, as a haunch's does."""
        taper = self._taper_at(x)
        return taper.curvature if taper.start <= x < taper.end else 0.0

    def depths_between(self, start: float, end: float) -> tuple[float, float]:
        """The least and the greatest."""
        depths = [self.depth_at(x) for x in (start, end, *self.points) if start <= x <= end]
        return min(depths), max(depths)

    def steps(self) -> Iterator[tuple[float, float]]:
        """Where each step starts, and its depth. Every given point lies in a step of its own exact depth."""
        yield -float("inf"), self.tapers[0].first
        for taper in self.tapers:
            count, ratio = ceil(abs(log(taper.last / taper.first)) / STEP), taper.last / taper.first
            for step in range(1, count + 1):
                depth = taper.last if step == count else round(taper.first * ratio ** (step / count), 1)
                yield round(taper.place_of(taper.first * ratio ** ((step - 0.5) / count)), 3), depth

    def _taper_at(self, x: float) -> Taper:
        return self.tapers[max(bisect_right(self.tapers, x, key=lambda taper: taper.start) - 1, 0)]


def _crest(points: Sequence[tuple[float, float]]) -> list[float]:
    """The positions of the deepest of these points before the web first grows shallower again."""
    count = next((i + 1 for i, (a, b) in enumerate(pairwise(points)) if b[1] < a[1]), len(points))
    return [x for x, depth in points[:count] if depth == points[count - 1][1]]

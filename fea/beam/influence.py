"""Influence lines of the finished girder, and where traffic does most harm on them. Lengths are in mm.

Everything works on many lines at once: arrays have a row for each.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fea.arrays import Flags, Floats
from fea.beam.elastic import Beam, support_moments
from fea.case.girder import SAME_PLACE, Girder
from fea.case.loading.vehicles import TRUCK_PAIR_GAP, Train

# To a span. Support moments are cubics, and straight lines between this many of their points err by under 0.2%.
SOLVED_POSITIONS = 32
TRIED_POSITIONS = 48  # likewise, for a smooth crest; a sharp one is tried exactly
NEGLIGIBLE = 1e-9  # of a line's largest ordinate


class Lines(NamedTuple):
    ordinates: Callable[[Floats], Floats]  # the effects of a unit load at (line, place)
    of_beam: Callable[[Beam], list[float]]  # the same effects, in a beam under any load
    kinks: Floats  # (line, kink): where each has a corner or a jump

    def times(self, sense: float) -> "Lines":
        return Lines(
            lambda at: sense * self.ordinates(at), lambda beam: [sense * v for v in self.of_beam(beam)], self.kinks
        )


class Placing(NamedTuple):
    """Of axles."""

    effect: Floats  # (line,)
    places: Floats  # (line, axle)
    axles: Floats  # (line, axle): 0 for one that is off the girder or left out


@dataclass(frozen=True)
class Influence:
    girder: Girder

    def moment(self, x: Floats) -> Lines:
        """Sagging positive."""
        return Lines(lambda at: self._moment(x[:, None], at), lambda beam: list(map(beam.moment, x)), x[:, None])

    def shear(self, x: Floats) -> Lines:
        """Just past each x."""
        kinks = np.column_stack([x, x + SAME_PLACE / 100])
        return Lines(lambda at: self._shear(x[:, None], at), lambda beam: list(map(beam.shear, x)), kinks)

    def mean_shear(self, start: Floats, end: Floats) -> Lines:
        """Over lengths that each lie within a span. A load inside one goes partly straight to its ends."""
        first, last, length = self.moment(start), self.moment(end), end - start
        return Lines(
            lambda at: (last.ordinates(at) - first.ordinates(at)) / length[:, None],
            lambda beam: list((np.array(last.of_beam(beam)) - first.of_beam(beam)) / length),
            np.column_stack([start, end]),
        )

    def reactions(self) -> Lines:
        """Upward, at each support."""
        supports, hair = np.array(self.girder.supports)[:, None], SAME_PLACE / 100

        def ordinates(at: Floats) -> Floats:
            past, before = self._shear(supports + hair, at), self._shear(supports - hair, at)
            return past - before + (np.abs(at - supports) < hair)

        return Lines(ordinates, lambda beam: list(map(beam.reaction, self.girder.supports)), supports)

    def adverse_parts(self, lines: Lines, start: float, end: float) -> tuple[Floats, Floats, Flags]:
        """The effect of a unit line load on the parts between `start` and `end` where it adds to it; and the edges of
        short cells that cover that length, with whether each is loaded."""
        fixed = np.broadcast_to([start, *self._grid, end], (len(lines.kinks), len(self._grid) + 2))
        edges = np.sort(np.hstack([fixed, lines.kinks]).clip(start, end), axis=1)
        ordinates = lines.ordinates((edges[:, 1:] + edges[:, :-1]) / 2)
        loaded = ordinates > NEGLIGIBLE * np.abs(ordinates).max(axis=1, keepdims=True)
        return np.sum(ordinates * np.diff(edges) * loaded, axis=1), edges, loaded

    def worst_placing(self, lines: Lines, train: Train, drops_relieving: bool, at: float | None = None) -> Placing:
        """With its first axle `at` that place, if that is given."""
        return _best(self._placings(lines, train, drops_relieving, at))

    def worst_pair(self, lines: Lines, train: Train) -> Placing:
        """Of two such trains, at least `TRUCK_PAIR_GAP` apart."""
        every = self._placings(lines, train, drops_relieving=True)
        first = every.places[..., 0]
        apart = first[:, None, :] >= first[:, :, None] + (train.offsets[-1] + TRUCK_PAIR_GAP)
        sums = every.effect[:, :, None] + every.effect[:, None, :]
        sums = np.multiply(sums, apart, out=sums).reshape(len(first), -1)
        rows, pair = np.arange(len(first))[:, None], np.column_stack(np.divmod(sums.argmax(axis=1), first.shape[1]))
        return Placing(sums.max(axis=1), *(part[rows, pair].reshape(len(first), -1) for part in every[1:]))

    def worst_stretched(self, lines: Lines, shortest: Train, longest: Train) -> Placing:
        """Of a train, driven either way, whose last gap is anything between those of two trains. Relieving axles are
        left out.

        Where neither end of that range is the worst, the last axle stands on a crest of its own.
        """
        rows, front = np.arange(len(lines.kinks))[:, None], Train(shortest.axles[:-1], shortest.offsets[:-1])
        least, most = (train.offsets[-1] - train.offsets[-2] for train in (shortest, longest))
        crests = self._crests(lines)
        on_crests = shortest.axles[-1] * np.maximum(lines.ordinates(crests), 0)
        found = []
        for train, sense, nearest in ((front, 1, -1), (front.turned(), -1, 0)):
            every = self._placings(lines, train, drops_relieving=True)
            gaps = sense * (crests[:, None, :] - every.places[..., nearest, None])
            last = on_crests[:, None, :] * ((least <= gaps) & (gaps <= most))
            effects = every.effect + last.max(axis=2)
            worst = effects.argmax(axis=1)[:, None]
            place = np.take_along_axis(crests, last[rows, worst].argmax(axis=2), axis=1)
            axle = shortest.axles[-1] * (last[rows, worst].max(axis=2) > 0)
            places, axles = (part[rows, worst][:, 0] for part in every[1:])
            found.append(Placing(effects.max(axis=1), np.hstack([places, place]), np.hstack([axles, axle])))
        return _best(Placing(*(np.stack(parts, axis=1) for parts in zip(*found, strict=True))))

    def _crests(self, lines: Lines) -> Floats:
        """The places on the roadway, with shape (line, place), that include each line's highest in every span."""
        grid = np.broadcast_to(self._grid[:-1], (len(lines.kinks), len(self._grid) - 1))
        by_span = lines.ordinates(grid).reshape(len(grid), -1, TRIED_POSITIONS)
        highest = self._grid[by_span.argmax(axis=2) + TRIED_POSITIONS * np.arange(by_span.shape[1])]
        return np.hstack([highest, lines.kinks, np.full((len(grid), 1), self._grid[-1])]).clip(*self.girder.roadway)

    def _placings(self, lines: Lines, train: Train, drops_relieving: bool, at: float | None = None) -> Placing:
        """All that are worth trying, along a second axis."""
        (start, end), offsets, count = self.girder.roadway, np.array(train.offsets), len(lines.kinks)
        if at is None:
            entering = np.linspace(start - offsets[-1], start, 8, endpoint=False)
            anywhere = np.concatenate([entering, self._grid, start - offsets, end - offsets])
            on_kinks = (lines.kinks[..., None] - offsets).reshape(count, -1)
            first = np.hstack([on_kinks, np.broadcast_to(anywhere, (count, len(anywhere)))])
        else:
            first = np.full((count, 1), at)
        places = first[..., None] + offsets
        ordinates = lines.ordinates(places.reshape(count, -1)).reshape(places.shape)
        counted = (start - 1e-6 <= places) & (places <= end + 1e-6)
        if drops_relieving:
            counted &= ordinates > 0
        axles = counted * np.array(train.axles)
        return Placing(np.einsum("lpa,lpa->lp", axles, ordinates), places, axles)

    @cached_property
    def _ends(self) -> Floats:
        """Of the spans."""
        return np.array(sorted({*self.girder.supports, *self.girder.spanned}))

    @cached_property
    def _grid(self) -> Floats:
        return _divided(np.union1d(self._ends, self.girder.roadway), TRIED_POSITIONS)

    @cached_property
    def _support_lines(self) -> tuple[Floats, Floats]:
        """Places, and (end of a span, place): the moment there. They are straight unless the girder is redundant."""
        redundant = self.girder.hogging_supports and not self.girder.cantilever
        in_spans = _divided(self._ends, SOLVED_POSITIONS if redundant else 1)
        places = np.union1d(in_spans, (self.girder.start, self.girder.end))
        return places, np.array(support_moments(self.girder, places.tolist())).T

    def _span_of(self, x: Floats, at: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """The start and the end of the span that holds each x, and the moments there under the loads."""
        span = np.clip(np.searchsorted(self._ends, x, side="right") - 1, 0, len(self._ends) - 2)
        places, moments = self._support_lines
        left, right = np.empty((2, *at.shape))
        for number in set(span.ravel().tolist()):
            rows = span[:, 0] == number
            left[rows], right[rows] = (np.interp(at[rows], places, each) for each in moments[number : number + 2])
        return self._ends[span], self._ends[span + 1], left, right

    def _moment(self, x: Floats, at: Floats) -> Floats:
        start, end, left, right = self._span_of(x, at)
        simple = np.maximum((np.minimum(x, at) - start) * (end - np.maximum(x, at)), 0)
        in_span = (simple + left * (end - x) + right * (x - start)) / (end - start)
        on_overhang = -np.maximum(np.where(x < start, x - at, at - x), 0)
        return np.where((start <= x) & (x <= end), in_span, on_overhang)

    def _shear(self, x: Floats, at: Floats) -> Floats:
        start, end, left, right = self._span_of(x, at)
        simple = np.where(at > x, end - at, start - at) * ((start <= at) & (at <= end))
        on_overhang = np.where(x < start, -1.0 * (at <= x), 1.0 * (at > x))
        return np.where((start <= x) & (x < end), (simple + right - left) / (end - start), on_overhang)


def _divided(cuts: Floats, count: int) -> Floats:
    return np.unique(np.linspace(cuts[:-1], cuts[1:], count + 1))


def _best(every: Placing) -> Placing:
    rows, worst = np.arange(len(every.effect)), every.effect.argmax(axis=1)
    return Placing(*(part[rows, worst] for part in every))

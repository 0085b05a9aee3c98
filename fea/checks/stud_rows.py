"""How many rows of studs act over a length, and how close they stand at a place. Units are mm."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from fea.case.girder import SAME_PLACE
from fea.case.section import Studs


class ShearSpan(NamedTuple):
    length: float
    rows: float


def rows_between(studs: Studs, section: float, unbent: float) -> float:
    """A row at the section itself does not slip, and is left out. Even rows count in proportion to the length."""
    if not studs.at:
        return abs(unbent - section) / studs.spacing
    towards = 1 if unbent > section else -1
    start, end = sorted((section + towards * SAME_PLACE, unbent + towards * SAME_PLACE))
    return bisect_right(studs.at, end) - bisect_left(studs.at, start)


def weaker_shear_span(studs: Studs, section: float, unbent: Sequence[float]) -> ShearSpan | None:
    """To the nearest zero moment on the side that has fewer studs; None if the moment is nowhere zero."""
    after = bisect_left(unbent, section)
    sides = (
        ShearSpan(abs(x - section), rows_between(studs, section, x)) for x in unbent[max(after - 1, 0) : after + 1]
    )
    return min(sides, key=lambda side: side.rows, default=None)


def spacing_at(studs: Studs, x: float, spanned: tuple[float, float]) -> float:
    """The length of girder that the nearest row serves. Between two such lengths, the longer."""
    if not studs.at:
        return studs.spacing
    edges, lengths = _served(studs.at, spanned)
    return max(lengths[bisect_left(edges, x - SAME_PLACE) : bisect_right(edges, x + SAME_PLACE) + 1])


def mean_spacing(studs: Studs, start: float, end: float, spanned: tuple[float, float]) -> float:
    """The even spacing that would put as many rows between two places."""
    if not studs.at or end - start <= SAME_PLACE:
        return spacing_at(studs, start, spanned)
    edges, _ = _served(studs.at, spanned)
    parts = pairwise([start, *edges[bisect_right(edges, start) : bisect_left(edges, end)], end])
    return (end - start) / sum((b - a) / spacing_at(studs, (a + b) / 2, spanned) for a, b in parts)


def spacing_changes(studs: Studs | None, spanned: tuple[float, float]) -> list[float]:
    if not (studs and studs.at):
        return []
    edges, lengths = _served(studs.at, spanned)
    return [x for x, (before, after) in zip(edges, pairwise(lengths), strict=True) if before != after]


@lru_cache(maxsize=8)
def _served(rows: tuple[float, ...], spanned: tuple[float, float]) -> tuple[list[float], list[float]]:
    """The places halfway between rows, and each row's length. An outer row's reaches at least to its support."""
    edges = [(before + after) / 2 for before, after in pairwise(rows)]
    first, last = (2 * rows[0] - edges[0], 2 * rows[-1] - edges[-1]) if edges else spanned
    bounds = [min(first, spanned[0]), *edges, max(last, spanned[1])]
    return edges, [max(round(end - start, 1), SAME_PLACE) for start, end in pairwise(bounds)]

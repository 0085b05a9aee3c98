"""Elastic sideways buckling of a length of girder, by cubic beam elements. Units are N and mm.

The section keeps its shape (Vlasov), and the unknowns are the sway of each flange and its slope. The matrices are small
and banded, so plain Python solves them sooner than NumPy could be imported.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from math import ceil, inf, log, sqrt
from typing import NamedTuple

from fea.sections.thin_walled import ThinWalled

GAUSS = ((0.5 - sqrt(0.15), 5 / 18), (0.5, 8 / 18), (0.5 + sqrt(0.15), 5 / 18))
PRECISION = 2e-5
NEVER = 1e6  # times the first guess
MOST_TRIPLINGS = ceil(log(NEVER, 3)) + 1

Along = Callable[[float], float]
Vector = Sequence[float]


class Flange(NamedTuple):
    """How it is held sideways, by the numbers of the nodes."""

    held: frozenset[int]
    clamped: frozenset[int] = frozenset()  # where it cannot turn either


class Force(NamedTuple):
    at: float
    force: float  # downward
    z: float


class Loads(NamedTuple):
    moment: Along  # sagging positive
    compression: Along = lambda x: 0.0
    forces: Sequence[Force] = ()  # which tip the section over if they stand above its shear centre


def beam_buckling(
    nodes: Sequence[float],
    flanges: tuple[Flange, Flange],
    section_at: Callable[[float], ThinWalled],
    loads: Loads,
    E: float,
    G: float,
    guess: float = 1.0,
) -> float:
    """The multiple of the loads at which it buckles; infinite if it never does. The top flange is given first."""
    pencil = _Pencil(nodes, flanges)
    for x, weight, unknowns, (shape, slope, curvature) in pencil.integration_points():
        s, M, N = section_at(x), weight * loads.moment(x), weight * loads.compression(x)
        top = s.top_inertia / (s.top_inertia + s.bottom_inertia)
        of_sway, of_twist = (top, 1 - top), (1 / s.lever, -1 / s.lever)  # the shear centre's, from each flange's
        twist, twist_rate = _blend(unknowns, of_twist, shape), _blend(unknowns, of_twist, slope)
        for own in ((sqrt(s.top_inertia), 0.0), (0.0, sqrt(s.bottom_inertia))):
            bending = _blend(unknowns, own, curvature)
            _add(pencil.stiffness, weight * E, bending, bending)
        _add(pencil.stiffness, weight * G * s.torsion, twist_rate, twist_rate)
        _add_both_ways(pencil.softening, -M, twist, _blend(unknowns, of_sway, curvature))
        _add(pencil.softening, M * s.wagner + N * s.polar, twist_rate, twist_rate)
        if N:
            sway_rate = _blend(unknowns, of_sway, slope)
            _add(pencil.softening, N, sway_rate, sway_rate)
            _add_both_ways(pencil.softening, N * (s.centroid - s.shear_centre), sway_rate, twist_rate)
    for at, force, z in loads.forces:
        s, (unknowns, (shape, _, _)) = section_at(at), pencil.shapes_at(at)
        twist = _blend(unknowns, (1 / s.lever, -1 / s.lever), shape)
        _add(pencil.softening, force * (z - s.shear_centre), twist, twist)
    return pencil.lowest(guess)


def strut_buckling(nodes: Sequence[float], flange: Flange, EI: Along, compression: Along, guess: float = 1.0) -> float:
    """Likewise, for one flange alone."""
    pencil = _Pencil(nodes, (flange,))
    for x, weight, unknowns, (_, slope, curvature) in pencil.integration_points():
        bending, rate = _blend(unknowns, (1.0,), curvature), _blend(unknowns, (1.0,), slope)
        _add(pencil.stiffness, weight * EI(x), bending, bending)
        _add(pencil.softening, weight * compression(x), rate, rate)
    return pencil.lowest(guess)


class _Unknown(NamedTuple):
    number: int
    flange: int
    shape: int  # which of an element's four


Terms = list[tuple[int, float]]  # a sum of unknowns, in rising order of their numbers
Band = list[list[float]]  # each row from its diagonal on


def _blend(unknowns: Iterable[_Unknown], of_flanges: Vector, of_shapes: Vector) -> Terms:
    return [(number, of_flanges[flange] * of_shapes[shape]) for number, flange, shape in unknowns if of_flanges[flange]]


def _add(band: Band, factor: float, left: Terms, right: Terms) -> None:
    for position, (i, a) in enumerate(left):
        row, scaled = band[i], factor * a
        for j, b in right[position:]:
            row[j - i] += scaled * b


def _add_both_ways(band: Band, factor: float, left: Terms, right: Terms) -> None:
    _add(band, factor, left, right)
    _add(band, factor, right, left)


class _Pencil:
    """`stiffness` − α `softening`."""

    def __init__(self, nodes: Sequence[float], flanges: Sequence[Flange]) -> None:
        free = [
            (node, index, turning)
            for node in range(len(nodes))
            for index, flange in enumerate(flanges)
            for turning, fixed in enumerate(flange)
            if node not in fixed
        ]
        self.nodes = nodes
        self.elements: list[list[_Unknown]] = [[] for _ in nodes[1:]]
        for number, (node, index, turning) in enumerate(free):
            for element in (node - 1, node):
                if 0 <= element < len(self.elements):
                    self.elements[element].append(_Unknown(number, index, 2 * (node - element) + turning))
        last = {each.number: element[-1].number for element in self.elements for each in element}
        self.stiffness = [[0.0] * (last[i] - i + 1) for i in range(len(free))]
        self.softening = [row.copy() for row in self.stiffness]

    def integration_points(self) -> Iterator[tuple[float, float, list[_Unknown], tuple[Vector, Vector, Vector]]]:
        for start, end, unknowns in zip(self.nodes, self.nodes[1:], self.elements, strict=False):
            for t, weight in GAUSS:
                yield start + t * (end - start), weight * (end - start), unknowns, _hermite(t, end - start)

    def shapes_at(self, x: float) -> tuple[list[_Unknown], tuple[Vector, Vector, Vector]]:
        element = min(max(bisect_right(self.nodes, x) - 1, 0), len(self.elements) - 1)
        start, end = self.nodes[element : element + 2]
        return self.elements[element], _hermite((x - start) / (end - start), end - start)

    def lowest(self, guess: float) -> float:
        """By bisection on stability, which no mode of the reversed loads can mislead. It errs low."""
        stable, unstable = 0.0, guess
        for _ in range(MOST_TRIPLINGS):
            if not self._is_stable(unstable):
                break
            stable, unstable = unstable, 3 * unstable
        else:
            return inf
        while unstable - stable > PRECISION * unstable and unstable > guess / NEVER:
            middle = (stable + unstable) / 2
            stable, unstable = (middle, unstable) if self._is_stable(middle) else (stable, middle)
        return stable or unstable

    def _is_stable(self, factor: float) -> bool:
        """Whether every pivot of Gauss's elimination is positive."""
        rows = [
            [k - factor * g for k, g in zip(stiffness, softening, strict=True)]
            for stiffness, softening in zip(self.stiffness, self.softening, strict=True)
        ]
        for i, row in enumerate(rows):
            pivot, width = row[0], len(row)
            if pivot <= 0:
                return False
            for step in range(1, width):
                below, share = rows[i + step], row[step] / pivot
                for column in range(step, width):
                    below[column - step] -= share * row[column]
        return True


def _hermite(t: float, length: float) -> tuple[Vector, Vector, Vector]:
    """The cubics for the sway and slope at each end, with their slopes and curvatures."""
    u = 1 - t
    return (
        (u * u * (1 + 2 * t), length * t * u * u, t * t * (1 + 2 * u), -length * t * t * u),
        (-6 * t * u / length, u * (1 - 3 * t), 6 * t * u / length, t * (1 - 3 * u)),
        (6 * (t - u) / length**2, (6 * t - 4) / length, 6 * (u - t) / length**2, (6 * t - 2) / length),
    )

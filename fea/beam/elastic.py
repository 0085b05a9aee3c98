"""Elastic beam theory for a whole girder, by the flexibility method. Units are N and mm.

The slab is fully connected, and cracked wherever the uncracked beam hogs. Real loads must add up, so for them it is
cracked alike under each: wherever an even load on every span hogs it. `Girder.slab_cracks` can turn that off.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import pairwise
from math import inf, nextafter

from fea.beam.diagram import BeamLoads, Diagram, released_diagram, with_line
from fea.case.girder import Girder
from fea.case.loads import EndMoments, LineLoad, PointLoad, PointMoment, SelfWeight, Stage
from fea.case.section import Section
from fea.sections.elastic import elastic_section

Stiffness = Callable[[float], float]  # EI at x


@dataclass(frozen=True)
class Beam:
    girder: Girder
    diagram: Diagram
    stiffness: Stiffness
    loads: BeamLoads = ()

    def moment(self, x: float) -> float:
        """Sagging positive."""
        return self.diagram.moment(x)

    def shear(self, x: float) -> float:
        return self.diagram.shear(x)

    def reaction(self, support: float) -> float:
        """Upward."""
        past = self.shear(support) if support < self.girder.end else 0.0
        before = self.shear(nextafter(support, -inf)) if support > self.girder.start else 0.0
        return (
            past - before + sum(load.force for load in self.loads if isinstance(load, PointLoad) and load.at == support)
        )

    def deflection(self, x: float, *, with_shear: bool = False) -> float:
        """Downward positive, from bending; `with_shear` adds the web's shear strain under the same forces."""
        girder = self.girder
        probe = _released(girder, [PointLoad(x, 1.0)], [piece.start for piece in self.diagram.pieces])
        G = girder.steel.E / (2 * (1 + girder.steel.nu))
        total = 0.0
        for virtual in probe.pieces:
            middle = (virtual.start + virtual.end) / 2
            real = self.diagram.piece_at(middle)
            total += _integral(real.moment_at, virtual.moment_at, virtual.start, virtual.end) / self.stiffness(middle)
            if with_shear:
                shear_stiffness = G * girder.section_at(middle).web.area
                total += _integral(real.shear_at, virtual.shear_at, virtual.start, virtual.end) / shear_stiffness
        return total


def under_unit_load(girder: Girder) -> Beam:
    """Under the growing loads at 1 N in all; for end moments, under 1 N mm."""
    beam = under_stage(girder, girder.live)
    return replace(beam, diagram=beam.diagram.times(1 / girder.live.size), loads=())


def under_held_loads(girder: Girder) -> list[Beam]:
    return [under_stage(girder, stage) for stage in girder.held_stages]


def under_self_weight(girder: Girder) -> Beam:
    """Whether the case applies it or not."""
    return under_stage(girder, Stage("self-weight", (SelfWeight(),), slab_set=not girder.unshored))


def weight_of(girder: Girder, factor: float = 1.0) -> list[PointLoad | LineLoad]:
    """In a test rig, the formulas take that of the cross-sections alone."""
    weights = (girder if girder.loads else replace(girder, stiffeners=(), longitudinal_stiffeners=())).weights
    return [
        PointLoad(w.start, factor * w.force) if w.start == w.end else w._replace(force=factor * w.force)
        for w in weights
    ]


def under_stage(girder: Girder, stage: Stage) -> Beam:
    """Under that stage's own loads."""
    loads: BeamLoads = [
        *stage.forces,
        *stage.of(PointMoment),
        *stage.of(EndMoments),
        *(load for weight in stage.of(SelfWeight) for load in weight_of(girder, weight.factor)),
    ]
    if not stage.slab_set:
        girder = girder.with_sections(Section.under_loose_slab)
    elif not (girder.slab_cracks or stage.grows):
        girder = girder.with_sections(Section.crept)
    stiffness, cuts = _stiffness(girder, _even_load(girder) if girder.loads else loads)
    return Beam(girder, _continuous(girder, _released(girder, loads, cuts), stiffness), stiffness, loads)


def hogged_by_even_load(girder: Girder, places: Iterable[float]) -> list[bool]:
    """Whether each place lies between the points of contraflexure of a live load on every span."""
    even = under_stage(girder, Stage("even", (LineLoad(*girder.roadway, 1.0),), grows=True))
    return [even.moment(x) < 0 for x in places]


def support_moments(girder: Girder, places: Iterable[float]) -> list[list[float]]:
    """At the ends of the spans of the finished girder, under a real unit load at each of the places in turn."""
    stiffness, cuts = _stiffness(girder, _even_load(girder))
    diagrams = (_continuous(girder, _released(girder, [PointLoad(x, 1.0)], cuts), stiffness) for x in places)
    ends = sorted({*girder.supports, *girder.spanned})
    return [[diagram.moment(x) for x in ends] for diagram in diagrams]


def _even_load(girder: Girder) -> BeamLoads:
    return [LineLoad(*girder.roadway, 1.0)]


def _stiffness(girder: Girder, cracking: BeamLoads) -> tuple[Stiffness, list[float]]:
    """With the slab cracked where these loads hog the uncracked beam; and the places where that begins and ends."""
    inertias = {
        (segment.start, sagging): elastic_section(segment.section, girder.steel.E, sagging).inertia
        for segment in girder.segments
        for sagging in (True, False)
    }
    starts = [segment.start for segment in girder.segments]

    def stiffness(x: float, sagging: bool = True) -> float:
        return girder.steel.E * inertias[starts[max(bisect_right(starts, x) - 1, 0)], sagging]

    if girder.slab is None or not girder.slab_cracks:
        return stiffness, []
    uncracked = _continuous(girder, _released(girder, cracking, []), stiffness)
    return lambda x: stiffness(x, uncracked.moment(x) >= 0), uncracked.zeros()


def _released(girder: Girder, loads: BeamLoads, cuts: list[float]) -> Diagram:
    changes = [segment.start for segment in girder.segments]
    return released_diagram(loads, (girder.start, girder.end), girder.supports, changes + cuts)


def _continuous(girder: Girder, released: Diagram, stiffness: Stiffness) -> Diagram:
    """Closes the hinges over inner and built-in supports with the three-moment equations, in one sweep each way."""
    if girder.cantilever or not girder.hogging_supports:
        return released
    spans = [_SpanRotations.of(released, start, end, stiffness) for start, end in pairwise(girder.supports)]
    rigid = _SpanRotations()  # the neighbour of a built-in end
    # Each support's moment is `offset − carry × the next support's`.
    relations, offset, carry = [], 0.0, 0.0
    for x, (left, right) in zip(girder.supports, pairwise([rigid, *spans, rigid]), strict=True):
        if x in girder.hogging_supports:
            pivot = left.end_end + right.start_start - left.start_end * carry
            offset = -(left.end_load + right.start_load + left.start_end * offset) / pivot
            carry = right.start_end / pivot
        else:
            offset = carry = 0.0
        relations.append((x, offset, carry))
    line, moment = {girder.start: 0.0, girder.end: 0.0}, 0.0
    for x, offset, carry in reversed(relations):
        line[x] = moment = offset - carry * moment
    return with_line(released, line)


@dataclass
class _SpanRotations:
    """Of a simple span's start and end, under a unit moment at either and under the load."""

    start_start: float = 0.0
    start_end: float = 0.0
    end_end: float = 0.0
    start_load: float = 0.0
    end_load: float = 0.0

    @classmethod
    def of(cls, released: Diagram, start: float, end: float, stiffness: Stiffness) -> "_SpanRotations":
        def rising(x: float) -> float:
            return (x - start) / (end - start)

        def falling(x: float) -> float:
            return 1 - rising(x)

        span = cls()
        for piece in released.between(start, end):
            EI = stiffness((piece.start + piece.end) / 2)
            span.start_start += _integral(falling, falling, piece.start, piece.end) / EI
            span.start_end += _integral(falling, rising, piece.start, piece.end) / EI
            span.end_end += _integral(rising, rising, piece.start, piece.end) / EI
            span.start_load += _integral(falling, piece.moment_at, piece.start, piece.end) / EI
            span.end_load += _integral(rising, piece.moment_at, piece.start, piece.end) / EI
        return span


def _integral(f: Callable[[float], float], g: Callable[[float], float], start: float, end: float) -> float:
    """Of f g, by Simpson's rule: exact for a parabola times a line."""
    middle = (start + end) / 2
    return (end - start) / 6 * (f(start) * g(start) + 4 * f(middle) * g(middle) + f(end) * g(end))

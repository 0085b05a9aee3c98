"""The forces that reach a web through a flange: between stiffeners, and on them. Units are N and mm."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import pairwise
from math import log
from typing import NamedTuple

from fea.case.girder import SAME_PLACE, Girder, Stiffener
from fea.case.loads import BOTTOM, TOP, LineLoad, PointLoad
from fea.case.section import Plate, Section
from fea.checks.demand.effects import STEEL, Applied, Axles, Effect, Loading, undominated

# Among hundreds of point loads, the runs of neighbours that are this much alike are checked as one, which is as bad as
# the worst of them in every way.
NEAR = 0.25  # of the depth, between their middles
ALIKE = 0.05  # of their lengths
MANY_RUNS = 500


class Entry(NamedTuple):
    """How a force reaches the web. One that acts within its depth is taken to push on a flange."""

    on_top: bool
    pushes: bool

    @classmethod
    def of(cls, load: PointLoad | LineLoad) -> "Entry":
        if load.force > 0:
            return cls(load.height > BOTTOM, load.height > BOTTOM)
        return cls(load.height >= TOP, load.height < TOP)

    def flange(self, section: Section) -> Plate:
        return section.top_flange if self.on_top else section.bottom_flange


class Patch(NamedTuple):
    start: float  # it stands anywhere from here
    end: float  # to here
    entry: Entry
    length: float  # of its bearing; a slab spreads it at 45°
    concentrated: Effect
    per_length: Effect
    opposed: float = 0.0  # the share of the concentrated force that a push on the other flange meets

    def force(self, panel_length: float) -> Effect:
        return self.concentrated.plus(self.per_length, min(self.length, panel_length))


class Bearing(NamedTuple):
    """A stiffener under a load, or over a support."""

    stiffener: Stiffener
    force: Effect
    entry: Entry
    length: float  # a case does not give that of a support, so it is 0
    is_fixed: bool = True  # or else only moving axles pass over it


class _Point(NamedTuple):
    load: PointLoad
    force: Effect


class _Run(NamedTuple):
    """Neighbouring point loads that act as one."""

    first: float  # its middle lies from here
    last: float  # to here
    length: float
    force: Effect


def patches(loading: Loading) -> list[Patch]:
    """Every way that the loads can bear on a web between its stiffeners."""
    found = list(_patches(loading))
    pushing = [each for each in found if each.entry.pushes and each.concentrated.acts]
    by_flange = {on_top: [each for each in pushing if each.entry.on_top == on_top] for on_top in (True, False)}
    return [_with_opposed(each, by_flange[not each.entry.on_top], loading.girder.depth) for each in found]


def _with_opposed(patch: Patch, opposite: Sequence[Patch], depth: float) -> Patch:
    """Forces on the two flanges meet if their bearings lie within half a depth of each other."""
    if not (opposite and patch.entry.pushes and patch.concentrated.acts):
        return patch
    gaps = ((max(each.start - patch.end, patch.start - each.end), each) for each in opposite)
    near = (each.concentrated.at(1.0) for gap, each in gaps if gap <= (patch.length + each.length + depth) / 2)
    return patch._replace(opposed=min(max(near, default=0.0) / patch.concentrated.at(1.0), 1.0))


def _patches(loading: Loading) -> Iterator[Patch]:
    """Point loads and axles that are less than a depth apart also count together (EN 1993-1-5, 6.3(2)).

    A line load counts as a patch one depth long, unless a slab carries it.
    """
    girder = loading.girder
    bare = [point for point in _point_loads(loading) if not girder.stiffened_at(point.load.at)]
    entries = {Entry.of(load) for load, _ in loading.forces} | {Entry.of(v.trains[0][0]) for v in loading.vehicles}
    for entry in sorted(entries):
        on_slab = girder.slab if entry.on_top else None
        spread = 2 * on_slab.thickness if on_slab else 0.0
        vehicles = [vehicle for vehicle in loading.vehicles if Entry.of(vehicle.trains[0][0]) == entry]
        heaviest = [_heaviest_axle(vehicle).force for vehicle in vehicles]
        lines = [each for each in loading.forces if isinstance(each.load, LineLoad) and Entry.of(each.load) == entry]
        for run in _runs([point for point in bare if Entry.of(point.load) == entry], girder.depth):
            force, per_length = _sum([run.force, *heaviest]), _intensity(lines, run.first, run.last)
            yield Patch(run.first, run.last, entry, run.length + spread, force, per_length)
        edges = {x for load, _ in loading.forces if isinstance(load, LineLoad) for x in load[:2]}
        for start, end in pairwise(sorted({*edges, *girder.roadway})):
            per_length = _intensity(lines, (start + end) / 2, (start + end) / 2)
            if per_length.acts and not on_slab:
                yield Patch(start, end, entry, min(girder.depth, end - start), Effect(), per_length)
            for number, vehicle in enumerate(vehicles):
                trains = ([_Point(axle, _staged(axle.force, vehicle.stage)) for axle in t] for t in vehicle.trains)
                runs = (run for train in trains for run in _runs(train, girder.depth))
                for run in undominated(runs, lambda run: (-run.length, *run.force[:3])):
                    with_others = _sum([run.force, *heaviest[:number], *heaviest[number + 1 :]])
                    yield Patch(start, end, entry, run.length + spread, with_others, per_length)


def bearings(loading: Loading) -> Iterator[Bearing]:
    """The stiffeners at supports, under point loads, and wherever an axle can stand.

    A built-in end is held over its whole section, and needs none.
    """
    points, (start, end) = _point_loads(loading), loading.girder.roadway
    axles = list(map(_heaviest_axle, loading.vehicles))
    for stiffener in loading.stiffeners:
        if stiffener.at in loading.reactions:
            for force in loading.reactions[stiffener.at] if stiffener.at not in loading.girder.built_in else ():
                yield Bearing(stiffener, force, Entry(on_top=False, pushes=True), 0.0)
            continue
        fixed = _standing_at(points, stiffener.at)
        for downward in (True, False):
            here = [point for point in fixed if (point.load.force > 0) == downward]
            if alike := here + axles * (downward and start <= stiffener.at <= end):
                entry = max((Entry.of(load) for load, _ in alike), key=lambda entry: entry.pushes)
                length = min(load.bearing_length for load, _ in alike)
                yield Bearing(stiffener, _sum(force for _, force in alike), entry, length, is_fixed=bool(here))


def plates_on_slab(loading: Loading) -> Iterator[tuple[float, float, Effect]]:
    """The place, length and force of each plate or wheel that presses on a slab that has set.

    The heaviest axles of the moving vehicles stand together: on each plate, and at both ends of each length of one
    section, as far as their wheels stay on the slab.
    """
    girder, (first, last) = loading.girder, loading.girder.roadway
    if not girder.slab:
        return
    plates = [point for point in _point_loads(loading) if _presses_on_slab(point)]
    axles = [axle for axle in map(_heaviest_axle, loading.vehicles) if _presses_on_slab(axle)]
    places = {point.load.at for point in plates}
    if axles:
        half = max(axle.load.bearing_length for axle in axles) / 2
        ends = (x for each in girder.plate_lengths for x in (each.start + SAME_PLACE, each.end - SAME_PLACE))
        places |= {min(max(x, first, girder.start + half), last, girder.end - half) for x in ends}
    for x in sorted(places):
        if here := _standing_at(plates, x) + axles * (first <= x <= last):
            yield x, min(load.bearing_length for load, _ in here), _sum(force for _, force in here)


def _presses_on_slab(point: _Point) -> bool:
    return not point.force[STEEL] and point.load.force > 0 and point.load.height >= TOP


def _heaviest_axle(vehicle: Axles) -> _Point:
    axle = max((axle for train in vehicle.trains for axle in train), key=lambda axle: axle.force)
    return _Point(axle, _staged(axle.force, vehicle.stage))


def _point_loads(loading: Loading) -> list[_Point]:
    """Those that stand still, in order along the girder."""
    points = (
        _Point(load._replace(bearing_length=_borne_length(loading.girder, load)), _staged(load.force, stage))
        for load, stage in loading.forces
        if isinstance(load, PointLoad)
    )
    return sorted(points, key=_place)


def _place(point: _Point) -> float:
    return point.load.at


def _standing_at(points: list[_Point], x: float) -> list[_Point]:
    return points[bisect_left(points, x - SAME_PLACE, key=_place) : bisect_right(points, x + SAME_PLACE, key=_place)]


def _borne_length(girder: Girder, load: PointLoad) -> float:
    """As in the analysis, a plate stays centred on its load near the girder's end, down to a tenth of its length."""
    room = 2 * min(load.at - girder.start, girder.end - load.at)
    return max(min(load.bearing_length, room), load.bearing_length / 10)


def _runs(points: Sequence[_Point], depth: float) -> list[_Run]:
    """Every run of neighbours that is no longer than the girder is deep. The points are in order."""
    runs = []
    for index, first in enumerate(points):
        force, bearing = Effect(), first.load.bearing_length
        for last in points[index : bisect_right(points, first.load.at + depth, key=_place)]:
            force, bearing = force.plus(last.force), min(bearing, last.load.bearing_length)
            middle = (first.load.at + last.load.at) / 2
            runs.append(_Run(middle, middle, last.load.at - first.load.at + bearing, force))
    if len(runs) <= MANY_RUNS:
        return runs
    alike: dict[tuple[float, float], list[_Run]] = {}
    for run in runs:
        alike.setdefault((run.first // (NEAR * depth), log(run.length) // ALIKE), []).append(run)
    return list(map(_as_bad_as, alike.values()))


def _as_bad_as(runs: Sequence[_Run]) -> _Run:
    firsts, lasts, lengths, forces = zip(*runs, strict=True)
    steel, permanent, live, _ = zip(*forces, strict=True)
    return _Run(min(firsts), max(lasts), min(lengths), Effect(max(steel), max(permanent), max(live)))


def _intensity(lines: Sequence[Applied], start: float, end: float) -> Effect:
    """The sum of the line loads that reach that length."""
    loads = ((load, stage) for load, stage in lines if isinstance(load, LineLoad))
    return _sum(_staged(load.intensity, stage) for load, stage in loads if load.start <= end and start <= load.end)


def _staged(force: float, stage: int) -> Effect:
    steel, permanent, live = (abs(force) * (stage == each) for each in range(3))
    return Effect(steel, permanent, live)


def _sum(effects: Iterable[Effect]) -> Effect:
    return reduce(Effect.plus, effects, Effect())

"""The forces that reach a web through a flange: between stiffeners, and on them. Units are N and mm."""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

from fea.case.girder import SAME_PLACE, Girder, Stiffener
from fea.case.loads import BOTTOM, TOP, LineLoad, PointLoad
from fea.case.section import Plate, Section
from fea.checks.demand.effects import STEEL, Effect, Loading, undominated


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

    def force(self, panel_length: float) -> Effect:
        return self.concentrated.plus(self.per_length, min(self.length, panel_length))


class Bearing(NamedTuple):
    """A stiffener under a load, or over a support."""

    stiffener: Stiffener
    force: Effect
    entry: Entry
    length: float  # a case does not give that of a support, so it is 0


class _Point(NamedTuple):
    load: PointLoad
    force: Effect


def patches(loading: Loading) -> Iterator[Patch]:
    """Point loads and axles that are less than a depth apart also count together (EN 1993-1-5, 6.3(2)).

    A line load counts as a patch one depth long, unless a slab carries it.
    """
    girder = loading.girder
    points = [_Point(load, _staged(load.force, stage)) for load, stage in _point_loads(loading)]
    bare = sorted((point for point in points if not girder.stiffened_at(point.load.at)), key=lambda p: p.load.at)
    entries = {Entry.of(load) for load, _ in loading.forces} | {Entry.of(v.trains[0][0]) for v in loading.vehicles}
    for entry in sorted(entries):
        on_slab = girder.slab if entry.on_top else None
        spread = 2 * on_slab.thickness if on_slab else 0.0
        vehicles = [vehicle for vehicle in loading.vehicles if Entry.of(vehicle.trains[0][0]) == entry]
        heaviest = [_staged(max(axle.force for train in v.trains for axle in train), v.stage) for v in vehicles]
        for x, length, force in _groups([point for point in bare if Entry.of(point.load) == entry], girder.depth):
            yield Patch(x, x, entry, length + spread, _sum([force, *heaviest]), _intensity(loading, entry, x))
        edges = {x for load, _ in loading.forces if isinstance(load, LineLoad) for x in load[:2]}
        for start, end in pairwise(sorted({*edges, *girder.roadway})):
            per_length = _intensity(loading, entry, (start + end) / 2)
            if per_length.acts and not on_slab:
                yield Patch(start, end, entry, min(girder.depth, end - start), Effect(), per_length)
            for number, vehicle in enumerate(vehicles):
                trains = ([_Point(axle, _staged(axle.force, vehicle.stage)) for axle in t] for t in vehicle.trains)
                groups = (group for train in trains for group in _groups(train, girder.depth))
                for _, length, force in undominated(groups, lambda group: (-group[1], *group[2][:3])):
                    with_others = _sum([force, *heaviest[:number], *heaviest[number + 1 :]])
                    yield Patch(start, end, entry, length + spread, with_others, per_length)


def bearings(loading: Loading) -> Iterator[Bearing]:
    """A built-in end is held over its whole section, and needs none."""
    points = _point_loads(loading)
    for stiffener in loading.stiffeners:
        if stiffener.at in loading.reactions:
            for force in loading.reactions[stiffener.at] if stiffener.at not in loading.girder.built_in else ():
                yield Bearing(stiffener, force, Entry(on_top=False, pushes=True), 0.0)
            continue
        here = [(load, stage) for load, stage in points if abs(load.at - stiffener.at) <= SAME_PLACE]
        for downward in (True, False):
            if alike := [(load, stage) for load, stage in here if (load.force > 0) == downward]:
                force = _sum([_staged(load.force, stage) for load, stage in alike])
                entry = max((Entry.of(load) for load, _ in alike), key=lambda entry: entry.pushes)
                yield Bearing(stiffener, force, entry, min(load.bearing_length for load, _ in alike))


def plates_on_slab(loading: Loading) -> Iterator[tuple[float, float, Effect]]:
    """The place, length and force of each plate that presses on a slab that has set."""
    pressing = [
        (load, stage)
        for load, stage in _point_loads(loading)
        if loading.girder.slab and stage != STEEL and load.force > 0 and load.height >= TOP
    ]
    for x in sorted({load.at for load, _ in pressing}):
        here = [(load, stage) for load, stage in pressing if abs(load.at - x) <= SAME_PLACE]
        yield (
            x,
            min(load.bearing_length for load, _ in here),
            _sum([_staged(load.force, stage) for load, stage in here]),
        )


def _point_loads(loading: Loading) -> list[tuple[PointLoad, int]]:
    points = ((load, stage) for load, stage in loading.forces if isinstance(load, PointLoad))
    return [(load._replace(bearing_length=_borne_length(loading.girder, load)), stage) for load, stage in points]


def _borne_length(girder: Girder, load: PointLoad) -> float:
    """As in the analysis, a plate stays centred on its load near the girder's end, down to a tenth of its length."""
    room = 2 * min(load.at - girder.start, girder.end - load.at)
    return max(min(load.bearing_length, room), load.bearing_length / 10)


def _groups(points: Sequence[_Point], reach: float) -> Iterator[tuple[float, float, Effect]]:
    """The middle, length and force of each run of neighbours."""
    for index, first in enumerate(points):
        force, bearing = Effect(), first.load.bearing_length
        for last in points[index:]:
            if last.load.at - first.load.at > reach:
                break
            force, bearing = force.plus(last.force), min(bearing, last.load.bearing_length)
            yield (first.load.at + last.load.at) / 2, last.load.at - first.load.at + bearing, force


def _intensity(loading: Loading, entry: Entry, x: float) -> Effect:
    lines = ((load, stage) for load, stage in loading.forces if isinstance(load, LineLoad))
    here = (each for each in lines if Entry.of(each[0]) == entry and each[0].start <= x <= each[0].end)
    return _sum([_staged(load.intensity, stage) for load, stage in here])


def _staged(force: float, stage: int) -> Effect:
    steel, permanent, live = (abs(force) * (stage == each) for each in range(3))
    return Effect(steel, permanent, live)


def _sum(effects: Sequence[Effect]) -> Effect:
    return reduce(Effect.plus, effects, Effect())

"""The lengths over which a girder can buckle sideways, and their elastic critical loads.

Each length between places where both flanges are held is taken alone, with forks at its ends. That leaves out the help
of its neighbours, so it errs low. A length with a free end leans on its neighbour, and is taken together with it.
"""

from bisect import bisect_right, insort
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import inf, pi
from operator import attrgetter

from fea.beam.critical_moment import Flange, Force, Loads, beam_buckling, strut_buckling
from fea.case.girder import SAME_PLACE
from fea.case.loads import BOTTOM, TOP
from fea.case.section import Section
from fea.checks.demand.effects import Cut, Loading
from fea.sections.staged import StagedSection
from fea.sections.thin_walled import sideways_inertia, thin_walled

ELEMENTS, ELEMENTS_IF_UNEVEN, LEAST_BETWEEN_RESTRAINTS = 4, 16, 3
SHORTEST = 0.1  # mm; cuts nearer than this are the two sides of one place
SLIGHT = 0.02  # of the moments in the other sense, as an overhang's own weight gives
SLIVER = 0.01  # of a bay; a change of section that is this near to a node gets none of its own
MARGIN = 0.9  # on the lower bound, for the shear's part in tipping the section


def restraints_of(loading: Loading, on_top: bool) -> set[float] | None:
    """Where that flange is held sideways; None if it is held all along, as a slab that has set holds it."""
    girder, (first, last) = loading.girder, loading.extent
    braced = girder.restraints.top if on_top else girder.restraints.bottom
    if (on_top and girder.slab) or (braced and girder.restraints.continuous):
        return None
    places = (*girder.frames_at, *(girder.restraints.at if braced else ()))
    return {*girder.supports, *(x for x in places if first <= x <= last)}


def along(cuts: Sequence[Cut], values: Sequence[float]) -> Callable[[float], float]:
    """Straight between the cuts."""
    places = [cut.x for cut in cuts]

    def value(x: float) -> float:
        i = min(max(bisect_right(places, x), 1), len(places) - 1)
        return values[i - 1] + (values[i] - values[i - 1]) * (x - places[i - 1]) / ((places[i] - places[i - 1]) or 1.0)

    return value


@dataclass(frozen=True)
class Bay:
    loading: Loading
    start: float
    end: float
    held: tuple[set[float] | None, set[float] | None]  # the top flange and the bottom one
    E: float
    staged: Callable[[Cut], StagedSection]  # with the code's slab
    in_bending_alone: bool = False  # where the code adds the axial force by an interaction of its own

    @cached_property
    def cuts(self) -> Sequence[Cut]:
        within = self.loading.between(self.start, self.end)
        return within if within[1:] else [self.loading.around(self.start)[0], self.loading.around(self.end)[-1]]

    @cached_property
    def senses(self) -> list[bool]:
        """Those in which it may buckle.

        Without a slab, a section whose compressed flange is held can still be tipped over by its loads. Under an axial
        force the least moment in one sense may be the worst, since a moment steadies the flange that it stretches.
        """
        possible = (False,) if self.loading.girder.slab else (True, False)
        if not self.in_bending_alone and any(cut.compression.acts for cut in self.cuts):
            return list(possible)
        bent = [sagging for sagging in possible if any(cut.moment(sagging).acts for cut in self.cuts)]
        return [sagging for sagging in bent if len(bent) == 1 or not self._is_slight(sagging)]

    def _is_slight(self, sagging: bool) -> bool:
        """Whether the other sense stands for this one, as a far larger moment on a free flange does."""
        if self.held[sagging] is None:
            return False
        own, other = ([cut.moment(sense) for cut in self.cuts] for sense in (sagging, not sagging))
        return all(
            max(map(part, own)) <= SLIGHT * max(0.0, *map(part, other)) for part in map(attrgetter, ("held", "live"))
        )

    def _compression(self, factor: float) -> list[float]:
        return [0.0 if self.in_bending_alone else cut.compression.at(factor) for cut in self.cuts]

    @cached_property
    def has_free_end(self) -> bool:
        return any(held is not None and not {self.start, self.end} <= held for held in self.held)

    @cached_property
    def is_prismatic(self) -> bool:
        return len({id(cut.section) for cut in self.cuts}) == 1

    def can_sway(self, x: float, on_top: bool) -> bool:
        """Whether x lies in it, at a place where that flange is not held."""
        held = self.held[not on_top]
        return held is not None and self.start <= x <= self.end and all(abs(x - each) > SAME_PLACE for each in held)

    def is_tipped(self, sagging: bool) -> bool:
        """Whether a load between its ends pushes on a flange, and so helps it to twist."""
        section_at = self.loading.girder.section_at
        return any(z >= section_at(x).web.width if force > 0 else z <= 0 for x, force, z, _ in self._kinks[sagging])

    def critical(self, sagging: bool, factor: float) -> float:
        """The multiple of all loads at which it buckles, with the live ones at that factor."""
        compression = self._compression(factor)
        if self.loading.girder.slab:
            return self._as_strut(self._flange_forces(sagging, factor))
        moments = [cut.moments(sagging, factor).total for cut in self.cuts]
        if not any(moments) and not any(compression):
            return inf
        loads = Loads(along(self.cuts, moments), along(self.cuts, compression), self._forces(sagging, factor))
        guess = self._lone_flanges(sagging, factor)
        return self._as_beam(loads, _uneven(moments) or (_uneven([1.0, *compression]) and any(compression)), guess)

    def critical_force(self) -> float:
        """In compression alone."""
        if self.loading.girder.slab:
            return self._as_strut([_flange_and_web(cut.section) / cut.section.steel_area for cut in self.cuts])
        return self._as_beam(Loads(lambda x: 0.0, lambda x: 1.0), False, min(self._euler_loads))

    def least_critical(self, sagging: bool, factor: float) -> float:
        """A quick lower bound on `critical`."""
        if self.has_free_end:
            return 0.0
        if self.loading.girder.slab:
            force = max(self._flange_forces(sagging, factor))
            return self._euler_loads[1] / force if force > 0 else inf
        return MARGIN * self._lone_flanges(sagging, factor)

    def _lone_flanges(self, sagging: bool, factor: float) -> float:
        """Each as a pinned strut under its largest force, with the moment of the loads within the bay added to it."""
        depth = min(cut.section.web.width for cut in self.cuts)
        moments = [cut.moments(sagging, factor).total for cut in self.cuts]
        tipping = sum(
            abs(force) * max(abs(2 * z / depth - 1), 1.0) * (self.end - self.start) / 4
            for _, force, z in self._forces(sagging, factor)
        )
        axial = max(self._compression(factor))
        forces = ((max(moment, 0.0) + tipping) / depth + axial for moment in (max(moments), -min(moments)))
        return min(euler / force if force else inf for euler, force in zip(self._euler_loads, forces, strict=True))

    @cached_property
    def _euler_loads(self) -> tuple[float, float]:
        def euler(on_top: bool) -> float:
            if (held := self.held[not on_top]) is None:
                return inf
            flanges = (cut.section.top_flange if on_top else cut.section.bottom_flange for cut in self.cuts)
            length = max(end - start for start, end in pairwise(self._within(held)))
            return pi**2 * self.E * min(map(sideways_inertia, flanges)) / length**2

        return euler(True), euler(False)

    def _within(self, places: set[float]) -> list[float]:
        return sorted({self.start, self.end, *(x for x in places if self.start < x < self.end)})

    def _as_beam(self, loads: Loads, uneven: bool, guess: float) -> float:
        nodes, section_at = self._nodes(uneven), self.loading.girder.section_at
        constants = {id(s.section): thin_walled(s.section) for s in self.loading.girder.segments}
        flanges = self._flange(nodes, self.held[0]), self._flange(nodes, self.held[1])
        start = guess if guess < inf else 1.0
        return beam_buckling(nodes, flanges, lambda x: constants[id(section_at(x))], loads, self.E, self.E / 2.6, start)

    def _as_strut(self, forces: list[float]) -> float:
        """The bottom flange under a slab (EN 1993-2, 6.3.4.2). The web and the slab are not counted on as a U-frame."""
        if max(forces) <= 0:
            return inf
        nodes, section_at = self._nodes(_uneven(forces)), self.loading.girder.section_at
        return strut_buckling(
            nodes,
            self._flange(nodes, self.held[1]),
            lambda x: self.E * sideways_inertia(section_at(x).bottom_flange),
            along(self.cuts, forces),
            guess=self._euler_loads[1] / max(forces),
        )

    def _flange_forces(self, sagging: bool, factor: float) -> list[float]:
        """Compression in the bottom flange and a third of the web's compressed part."""
        forces = []
        for cut, compression in zip(self.cuts, self._compression(factor), strict=True):
            section, stresses = cut.section, self.staged(cut).stresses(cut.moments(sagging, factor))
            bending = -stresses.at(-section.bottom_flange.thickness / 2)
            compressed = -stresses.at_zero / stresses.slope if stresses.slope and bending > 0 else 0.0
            area = section.bottom_flange.area + min(max(compressed, 0.0), section.web.width) * section.web.thickness / 3
            forces.append(bending * area + compression * _flange_and_web(section) / section.steel_area)
        return forces

    def _nodes(self, uneven: bool) -> list[float]:
        """With one at each change of plate, and more of them where the buckle may be short beside the bay."""
        edges = self._within({x for held in self.held for x in held or ()})
        shortest = SLIVER * (self.end - self.start)
        for change in (each.start for each in self.loading.girder.plate_lengths if self.start < each.start < self.end):
            if all(abs(change - edge) > shortest for edge in edges):
                insort(edges, change)
        irregular = self.has_free_end or self._clamped or not self.is_prismatic
        size = (self.end - self.start) / (ELEMENTS_IF_UNEVEN if uneven or irregular else ELEMENTS)
        nodes = [self.start]
        for start, end in pairwise(edges):
            count = max(round((end - start) / size), LEAST_BETWEEN_RESTRAINTS)
            nodes += [*(start + (end - start) * i / count for i in range(1, count)), end]
        return nodes

    @cached_property
    def _clamped(self) -> set[float]:
        girder = self.loading.girder
        clamped = {*girder.built_in, *((girder.supports[0], girder.supports[-1]) if girder.clamped else ())}
        return {x for x in clamped if self.start <= x <= self.end}

    def _flange(self, nodes: list[float], held: set[float] | None) -> Flange:
        if held is None:
            return Flange(frozenset(range(len(nodes))), frozenset(range(len(nodes))))
        return Flange(*(frozenset(i for i, x in enumerate(nodes) if x in places) for places in (held, self._clamped)))

    def _forces(self, sagging: bool, factor: float) -> list[Force]:
        return [Force(x, force * (factor if live else 1.0), z) for x, force, z, live in self._kinks[sagging]]

    @cached_property
    def _kinks(self) -> dict[bool, list[tuple[float, float, float, bool]]]:
        return {sagging: list(self._kinks_of(sagging)) for sagging in (True, False)}

    def _kinks_of(self, sagging: bool) -> Iterator[tuple[float, float, float, bool]]:
        """The forces that give each stage's moments, at the worst height that the stage has a load at."""
        steps = [(a, b) for a, b in pairwise(self.cuts) if b.x - a.x > SHORTEST]
        places = [self.start, *(b.x for _, b in steps[:-1]), self.end]
        both_held = set.intersection(*(held for held in self.held if held is not None))
        for stage, heights in enumerate(self._heights if steps else ()):
            shears = [(b.moments(sagging, 1.0)[stage] - a.moments(sagging, 1.0)[stage]) / (b.x - a.x) for a, b in steps]
            for x, (before, after) in zip(places, pairwise([0.0, *shears, 0.0]), strict=True):
                force, at_restraint = before - after, any(abs(x - held) < SHORTEST for held in both_held)
                if not at_restraint and (z := heights.get(force > 0)) is not None and abs(force) > 1e-9 * abs(before):
                    yield x, force, self._at_local_depth(x, z), stage == len(self._heights) - 1

    def _at_local_depth(self, x: float, z: float) -> float:
        """From a height in the bay's first section."""
        first, local = self.cuts[0].section.web.width, self.loading.girder.section_at(x).web.width
        return z + (local - first) * min(max(z / first, 0.0), 1.0)

    @cached_property
    def _heights(self) -> list[dict[bool, float]]:
        """For each stage: of the highest downward load, and of the lowest upward one."""
        loading, sections = self.loading, {id(cut.section): cut.section for cut in self.cuts}.values()
        depth, found = self.cuts[0].section.web.width, list[dict[bool, float]]([{}, {}, {}])
        weight = max(TOP if each.surcharge else each.steel_centroid / each.web.width for each in sections)
        face = {
            TOP: depth + max(each.top_flange.thickness for each in sections),
            BOTTOM: -min(each.bottom_flange.thickness for each in sections),
        }
        loads = [(load.force > 0, load.height, stage) for load, stage in loading.forces]
        loads += [(True, vehicle.trains[0][0].height, vehicle.stage) for vehicle in loading.vehicles]
        for downward, share, stage in loads + [(True, weight, stage) for stage in loading.weight_stages]:
            z = face.get(share, share * depth)
            found[stage][downward] = (max if downward else min)(z, found[stage].get(downward, z))
        return found


def bays(
    loading: Loading, E: float, staged: Callable[[Cut], StagedSection], in_bending_alone: bool = False
) -> list[Bay]:
    held = restraints_of(loading, on_top=True), restraints_of(loading, on_top=False)
    if not (discrete := [places for places in held if places is not None]):
        return []
    (first, last), edges = loading.extent, sorted(set.intersection(*discrete))
    ends = [first, *edges[1:-1], last]
    return [Bay(loading, start, end, held, E, staged, in_bending_alone) for start, end in pairwise(ends)]


def _uneven(values: Sequence[float]) -> bool:
    """Whether they change sign, or fall by more than half."""
    return min(values) * max(values) < 0.5 * max(map(abs, values)) ** 2


def _flange_and_web(section: Section) -> float:
    return section.bottom_flange.area + section.web.area / 3

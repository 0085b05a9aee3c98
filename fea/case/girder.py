"""A girder with every default chosen: what the mesher and the formulas work from. Units are N and mm.

x runs along the girder from the first support, y sideways, and z up from the web's lower edge where that is lowest.
On a deck it is one of the girders, with its share of the slab and of the loads.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple

from fea.case.deck import Deck, stretch
from fea.case.depths import Profile
from fea.case.load_tables import DesignTable, RealLoadTable
from fea.case.loads import TOP, AxialLoad, LineLoad, PointLoad, PointMoment, Stage
from fea.case.schema import (
    AnalysisTable,
    ImperfectionTable,
    SteelTable,
)
from fea.case.section import CONCRETE_WEIGHT, STEEL_WEIGHT, Plate, Section, Slab, Studs

SAME_PLACE = 0.5  # mm; positions nearer than this, such as 1333.3 and 4000/3, are one position


@dataclass(frozen=True)
class Segment:
    start: float
    end: float
    section: Section


@dataclass(frozen=True)
class Stiffener:
    at: float
    plate: Plate  # one outstand
    paired: bool
    clip: float = 0.0  # the part of the outstand's width that does not touch the flange


@dataclass(frozen=True)
class LongitudinalStiffener:
    start: float
    end: float
    z: float
    plate: Plate
    paired: bool


@dataclass(frozen=True)
class Opening:
    x: float
    z: float
    width: float
    height: float
    round: bool
    entry: int = 1  # its number among the case's `openings`, which a whole row shares


@dataclass(frozen=True)
class Panel:
    """The web between two transverse stiffeners, or between one and a free end."""

    start: float
    end: float

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2


@dataclass(frozen=True)
class Restraints:
    at: tuple[float, ...]  # besides the supports
    continuous: bool
    top: bool
    bottom: bool


class WeakPlace(NamedTuple):
    start: float
    end: float
    in_shear: bool  # or else in bending


@dataclass(frozen=True)
class Girder:
    segments: tuple[Segment, ...]  # in order, from end to end, overhangs included; a taper comes in short steps
    supports: tuple[float, ...]  # a cantilever has one
    built_in: tuple[float, ...]  # those of the supports that stop every rotation
    clamped: bool  # whether the other end supports stop sideways rotation and warping
    end_planes: bool  # whether its end sections stay plane, as they must to take end moments
    rigid_end_post: bool
    stiffeners: tuple[Stiffener, ...]  # in order, end posts included
    longitudinal_stiffeners: tuple[LongitudinalStiffener, ...]
    openings: tuple[Opening, ...]
    studs: Studs | None
    stages: tuple[Stage, ...]  # with real loads, those of one situation
    loads: tuple[RealLoadTable, ...]  # the case's `[[loads]]`, each with its stage; none in a test rig
    design: DesignTable | None
    restraints: Restraints
    steel: SteelTable
    imperfection: ImperfectionTable
    analysis: AnalysisTable
    mesh_size: float | None
    max_deflection: float
    profile: Profile | None = None  # of a depth that varies
    deck: Deck | None = None
    radius: float | None = None
    # Whether beam theory takes the slab as cracked in hogging, as the Eurocodes do. AASHTO takes it as whole, and as
    # having crept under the permanent loads (6.10.1.5).
    slab_cracks: bool = True
    weak_places: tuple[WeakPlace, ...] = ()  # that a run has shown, and that the mesh must be fine at

    @property
    def start(self) -> float:
        return self.segments[0].start

    @property
    def end(self) -> float:
        return self.segments[-1].end

    @cached_property
    def depth(self) -> float:
        """The greatest, which is the height of the web's top edge."""
        return max(segment.section.web.width for segment in self.segments)

    @cached_property
    def plate_lengths(self) -> tuple[Segment, ...]:
        """The segments without the steps of a taper. Each has the greatest depth."""
        if not self.profile:
            return self.segments
        runs = groupby(self.segments, key=lambda segment: segment.section.of_depth(self.depth))
        return tuple(Segment((steps := list(run))[0].start, steps[-1].end, section) for section, run in runs)

    @property
    def slab(self) -> Slab | None:
        return self.segments[0].section.slab

    @property
    def whole_slab(self) -> Slab | None:
        """Over all of a deck's girders."""
        return self.slab.of_width(self.deck.slab_width) if self.slab and self.deck else self.slab

    @property
    def offsets(self) -> tuple[float, ...]:
        """Of each girder's web from the centre line."""
        return self.deck.offsets if self.deck else (0.0,)

    @property
    def count(self) -> int:
        """Of girders. The deck's loads are this many times the stages'."""
        return self.deck.girders if self.deck else 1

    @property
    def frames_at(self) -> tuple[float, ...]:
        return self.deck.frames.at if self.deck else ()

    @property
    def shapes(self) -> list[str]:
        """In words, what sets it apart from one straight girder of one depth."""
        present = {
            "a varying depth": self.profile,
            "a concrete haunch": self.slab and self.slab.haunch,
            "several girders": self.deck,
            "a curve in plan": self.radius,
        }
        return [name for name, has in present.items() if has]

    @property
    def cantilever(self) -> bool:
        return len(self.supports) == 1

    @property
    def hogging_supports(self) -> tuple[float, ...]:
        """Those that take a moment from the spans beside them: the inner ones, and built-in ends."""
        return tuple(sorted({*self.supports[1:-1], *self.built_in}))

    @property
    def spanned(self) -> tuple[float, float]:
        """From the first support to the last, or to a cantilever's tip."""
        return self.supports[0], self.end if self.cantilever else self.supports[-1]

    @property
    def spans(self) -> list[tuple[float, float]]:
        return [self.spanned] if self.cantilever else list(pairwise(self.supports))

    @property
    def roadway(self) -> tuple[float, float]:
        """Where vehicles go: over the spans, and over an overhang that is longer than the girder is deep."""
        first, last = self.spanned
        start = self.start if first - self.start > self.depth_at(first) else first
        return start, self.end if self.end - last > self.depth_at(last) else last

    @property
    def weights(self) -> list[LineLoad]:
        return self.weights_of(None)

    @property
    def live(self) -> Stage:
        """The last stage. It grows, unless every load is held."""
        return self.stages[-1]

    @property
    def held_stages(self) -> tuple[Stage, ...]:
        return self.stages[:-1]

    @property
    def has_traffic(self) -> bool:
        return any(load.kind == "vehicle" for load in self.loads)

    @property
    def unshored(self) -> bool:
        return not all(stage.slab_set for stage in self.stages)

    @property
    def load_points(self) -> tuple[float, ...]:
        return tuple(sorted({load.at for stage in self.stages for load in stage.of(PointLoad)}))

    @property
    def loaded_sections(self) -> tuple[float, ...]:
        """Where a moment or an axial force is applied."""
        moments = (load.at for stage in self.stages for load in stage.of(PointMoment))
        axial = (x for stage in self.stages for load in stage.of(AxialLoad) for x in (load.start, load.end))
        return tuple(sorted({*moments, *axial}))

    @property
    def bare_web_loads(self) -> list[PointLoad]:
        """The point loads that have no stiffener under them."""
        return [load for stage in self.stages for load in stage.of(PointLoad) if not self.stiffened_at(load.at)]

    @property
    def loads_on_steel(self) -> list[PointLoad | LineLoad]:
        """The point loads and line loads that no slab spreads or steadies."""
        return [load for stage in self.stages for load in stage.forces if not self.on_slab(load, stage)]

    @property
    def loaded(self) -> tuple[float, float]:
        """The spans, and an overhang as far as loads other than its weight stand on it."""
        lines = (x for stage in self.stages for load in stage.of(LineLoad) for x in load[:2])
        places = [*self.spanned, *self.load_points, *self.loaded_sections, *lines]
        return min(places), max(places)

    def panel_nearest(self, x: float) -> Panel:
        return min(self.panels, key=lambda panel: max(panel.start - x, x - panel.end))

    @property
    def panels(self) -> tuple[Panel, ...]:
        """Those of the loaded length."""
        first, last = self.loaded
        edges = sorted({self.start, self.end, *(stiffener.at for stiffener in self.stiffeners)})
        return tuple(Panel(start, end) for start, end in pairwise(edges) if end > first and start < last)

    def panel_near(self, x: float) -> Panel:
        return min(self.panels, key=lambda panel: max(panel.start - x, x - panel.end))

    @property
    def stud_rows(self) -> tuple[float, ...]:
        """Equally spaced ones are centred on the girder's length, each in the middle of its own spacing."""
        if not (studs := self.studs) or studs.at:
            return studs.at if studs else ()
        count, middle = max(1, int((self.end - self.start) / studs.spacing + 0.5)), (self.start + self.end) / 2
        return tuple(middle + studs.spacing * (row - (count - 1) / 2) for row in range(count))

    def with_sections(self, changed: Callable[[Section], Section]) -> "Girder":
        """The same girder, with that change to the cross-section of each segment."""
        return replace(self, segments=tuple(replace(each, section=changed(each.section)) for each in self.segments))

    def on_slab(self, load: PointLoad | LineLoad, stage: Stage) -> bool:
        return bool(self.slab) and stage.slab_set and load.height >= TOP

    def stiffened_at(self, x: float) -> bool:
        index = bisect_left(self.stiffeners, x - SAME_PLACE, key=lambda stiffener: stiffener.at)
        return index < len(self.stiffeners) and self.stiffeners[index].at <= x + SAME_PLACE

    def section_at(self, x: float) -> Section:
        index = bisect_right(self.segments, x, key=lambda segment: segment.end)
        return self.segments[min(index, len(self.segments) - 1)].section

    def depth_at(self, x: float) -> float:
        return self.profile.depth_at(x) if self.profile else self.depth

    def soffit_at(self, x: float) -> float:
        """The height of the web's lower edge."""
        return self.depth - self.depth_at(x)

    def top_at(self, x: float) -> float:
        """The height of the slab's upper face, or of the top flange's."""
        section = self.section_at(x)
        return section.top + (self.depth - section.web.width)

    def least_depth(self, start: float, end: float) -> float:
        return self.profile.depths_between(start, end)[0] if self.profile else self.depth

    def share_of(self, across: float | None) -> float:
        """Of a load on the whole deck, the part that this girder takes."""
        return self.deck.share(across) if self.deck else 1.0

    def weights_of(self, index: int | None) -> list[LineLoad]:
        """Of one girder of a deck, or the mean. Each is at the height of its centroid, and the slab's on top. A
        stiffener's or a cross-frame's starts where it ends."""
        longer, of_slab, of_frames = 1.0, 1.0, 1 - 1 / self.count
        if self.deck and index is not None:
            longer, of_frames = stretch(self.offsets[index], self.radius), 0.5 if index in (0, self.count - 1) else 1.0
            of_slab = self.count * self.deck.slab_shares(self.radius)[index] if self.deck.slab_width else 1.0
        weights = []
        for start, end, section in ((s.start, s.end, s.section) for s in self.segments):
            steel, height = STEEL_WEIGHT * section.steel_area, section.steel_centroid / section.web.width
            weights.append(LineLoad(start, end, longer * steel * (end - start), height))
            if section.slab or section.surcharge:
                haunch = CONCRETE_WEIGHT * section.slab.haunch * section.slab.haunch_width if section.slab else 0.0
                concrete = of_slab * (section.weight - steel - haunch) + longer * haunch
                weights.append(LineLoad(start, end, concrete * (end - start)))
        for s in self.stiffeners:
            weights.append(
                LineLoad(s.at, s.at, STEEL_WEIGHT * s.plate.area * (1 + s.paired) * self.depth_at(s.at), 0.5)
            )
        for flat in self.longitudinal_stiffeners:
            force = longer * STEEL_WEIGHT * flat.plate.area * (1 + flat.paired) * (flat.end - flat.start)
            soffit = self.soffit_at((flat.start + flat.end) / 2)
            weights.append(LineLoad(flat.start, flat.end, force, (flat.z - soffit) / (self.depth - soffit)))
        if deck := self.deck:
            volumes = {x: of_frames * deck.frame_volume(self.depth_at(x)) for x in deck.frames.at}
            weights += [LineLoad(x, x, STEEL_WEIGHT * volume, 0.5) for x, volume in volumes.items()]
        return weights

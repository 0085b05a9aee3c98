"""A girder's cross-section with every default chosen: its plates, its slab and its studs. Units are N and mm."""

from dataclasses import dataclass, replace
from itertools import pairwise
from math import isclose, pi
from typing import Literal

from fea.case.schema import BarsTable, LinksTable, TransverseBarsTable

STEEL_WEIGHT = 77e-6  # N/mm³, EN 1991-1-1 table A.4
CONCRETE_WEIGHT = 25e-6  # N/mm³, reinforced, EN 1991-1-1 table A.1
# The modular ratio under permanent loads, over the short-term one. It is AASHTO's (6.10.1.1.1b), and that of
# EN 1994-2, 5.4.2.2 for a creep coefficient of 1.8.
CREEP = 3.0


def round_area(diameter: float) -> float:
    return pi * diameter**2 / 4


@dataclass(frozen=True)
class Plate:
    width: float  # for a web, its clear depth
    thickness: float
    fy: float
    fu: float | None = None

    @property
    def area(self) -> float:
        return self.width * self.thickness


@dataclass(frozen=True)
class Slab:
    width: float
    thickness: float
    fc: float
    Ec: float
    ft: float
    fracture_energy: float
    friction_angle: float = 20.0
    crushing_length: float = 200.0
    softening: Literal["crushing_length", "element_length"] = "crushing_length"
    mesh_size: float | None = None
    layers: int = 3
    bars: tuple[BarsTable, ...] = ()
    transverse_bars: tuple[TransverseBarsTable, ...] = ()
    links: LinksTable | None = None
    haunch: float = 0.0
    haunch_width: float = 0.0

    @property
    def area(self) -> float:
        """With the haunch."""
        return self.width * self.thickness + self.haunch * self.haunch_width

    def height_of(self, depth: float) -> float:
        """The height above the flange of a place that is that far below the slab's top."""
        return self.haunch + self.thickness - depth

    def of_width(self, width: float) -> "Slab":
        """With as many bars to its width, which may leave a part of one."""
        counts = (layer.count * width / self.width for layer in self.bars)
        bars = (
            layer.model_copy(update={"count": round(count) if isclose(count, round(count)) else count})
            for layer, count in zip(self.bars, counts, strict=True)
        )
        return replace(self, width=width, bars=tuple(bars))


@dataclass(frozen=True)
class Studs:
    diameter: float
    height: float
    head_diameter: float
    spacing: float  # the mean, if the rows are uneven
    per_row: int
    gauge: float
    fu: float
    strength: float  # N, mean, of one stud
    stiffness: float | None  # N/mm; None keeps Ollgaard's curve as it is
    slip_capacity: float
    degree: float | None
    at: tuple[float, ...] = ()  # the rows, in order, if they are uneven

    @property
    def spread(self) -> float:
        """The distance between the outer studs of a row."""
        return (self.per_row - 1) * self.gauge

    @property
    def pitches(self) -> tuple[float, float]:
        """The least and the greatest distance between neighbouring rows."""
        gaps = [after - before for before, after in pairwise(self.at)] or [self.spacing]
        return min(gaps), max(gaps)

    def clear_of_edge(self, flange: Plate) -> float:
        """The distance from an outer stud's shank to the edge of that flange."""
        return (flange.width - self.spread - self.diameter) / 2


@dataclass(frozen=True)
class Section:
    """Its heights are measured from its own web's lower edge."""

    web: Plate
    top_flange: Plate
    bottom_flange: Plate
    slab: Slab | None = None
    surcharge: float = 0.0  # N/mm, of a slab that only rests on the steel

    @property
    def steel_area(self) -> float:
        return self.web.area + self.top_flange.area + self.bottom_flange.area

    @property
    def weight(self) -> float:
        """Per length, with the slab and without stiffeners."""
        concrete = self.slab.area if self.slab else 0.0
        return STEEL_WEIGHT * self.steel_area + CONCRETE_WEIGHT * concrete + self.surcharge

    @property
    def slab_underside(self) -> float:
        """Its height, over any haunch."""
        return self.web.width + self.top_flange.thickness + (self.slab.haunch if self.slab else 0.0)

    @property
    def top(self) -> float:
        """The height of the slab's upper face, or of the top flange's."""
        return self.slab_underside + (self.slab.thickness if self.slab else 0.0)

    @property
    def steel_centroid(self) -> float:
        """Its height."""
        top, bottom, depth = self.top_flange, self.bottom_flange, self.web.width
        moment = self.web.area * depth / 2 + top.area * (depth + top.thickness / 2) - bottom.area * bottom.thickness / 2
        return moment / self.steel_area

    def of_depth(self, depth: float) -> "Section":
        return replace(self, web=replace(self.web, width=depth))

    def with_concrete_modulus(self, Ec: float) -> "Section":
        """The same section, with a slab that is no stiffer than that."""
        return replace(self, slab=self.slab and replace(self.slab, Ec=min(self.slab.Ec, Ec)))

    def crept(self) -> "Section":
        """The same section, with the stiffness that its slab has under permanent loads."""
        return self.with_concrete_modulus(self.slab.Ec / CREEP) if self.slab else self

    def under_loose_slab(self) -> "Section":
        return replace(self, slab=None, surcharge=self.weight - STEEL_WEIGHT * self.steel_area)

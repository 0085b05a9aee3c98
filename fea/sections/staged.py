"""Elastic stresses in a section that takes its loads in stages. Units are N and mm, and tension is positive."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from fea.case.section import Section
from fea.sections.elastic import Properties, elastic_section


class Moments(NamedTuple):
    """Sagging positive."""

    steel: float = 0.0  # before the slab has set
    permanent: float = 0.0
    live: float = 0.0

    @property
    def composite(self) -> float:
        return self.permanent + self.live

    @property
    def total(self) -> float:
        return self.steel + self.permanent + self.live


class Gap(NamedTuple):
    """A part of a plate that has buckled, and carries nothing."""

    bottom: float
    top: float
    width: float


class Stresses(NamedTuple):
    """In the steel; they are linear in the height."""

    at_zero: float
    slope: float

    def at(self, z: float) -> float:
        return self.at_zero + self.slope * z


@dataclass(frozen=True)
class StagedSection:
    steel: Properties
    long_term: Properties
    short_term: Properties
    cracked: Properties  # the steel and the bars

    @classmethod
    def of(cls, section: Section, E: float) -> "StagedSection":
        states = ((replace(section, slab=None), True), (section.crept(), True), (section, True), (section, False))
        found = (elastic_section(each, E, sagging) for each, sagging in states)
        return cls(*(Properties(each.area, each.axis, each.inertia) for each in found))

    def stresses(self, moments: Moments, gaps: Sequence[Gap] = ()) -> Stresses:
        """The slab counts if the moments that came after it had set add up to sagging."""
        composite = (self.long_term, self.short_term) if moments.composite >= 0 else (self.cracked, self.cracked)
        at_zero = slope = 0.0
        for moment, whole in zip(moments, (self.steel, *composite), strict=True):
            if moment:
                _, axis, inertia = without(whole, gaps) if gaps else whole
                at_zero, slope = at_zero + moment * axis / inertia, slope - moment / inertia
        return Stresses(at_zero, slope)

    def yield_moment(self, held: Moments, z: float, stress: float, sagging: bool) -> float:
        """The held moments, and the live one that then brings the height z to a stress of that size (AASHTO D6.2.2).

        It is positive in hogging too.
        """
        sense, (_, axis, inertia) = (1, self.short_term) if sagging else (-1, self.cracked)
        per_moment = sense * (axis - z) / inertia
        if not per_moment:
            return float("inf")
        so_far = self.stresses(Moments(held.steel, held.permanent)).at(z)
        return sense * (held.steel + held.permanent) + (stress - so_far * (1 if per_moment > 0 else -1)) / abs(
            per_moment
        )

    @property
    def flow_per_shear(self) -> float:
        """A y/I of the uncracked slab. The steel's first moment equals the slab's."""
        return self.steel.area * (self.short_term.axis - self.steel.axis) / self.short_term.inertia


def without(whole: Properties, gaps: Sequence[Gap]) -> Properties:
    area, first, second = whole.area, 0.0, whole.inertia
    for bottom, top, width in gaps:
        lost, arm = width * (top - bottom), (bottom + top) / 2 - whole.axis
        area, first, second = area - lost, first - lost * arm, second - lost * (arm**2 + (top - bottom) ** 2 / 12)
    return Properties(area, whole.axis + first / area, second - first**2 / area)

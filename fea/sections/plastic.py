"""Rigid-plastic analysis of a cross-section. Units are N and mm."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from fea.case.section import Section
from fea.sections.strips import Strip, bar_strips, slab_strip, steel_strips, web_in_compression

STRESS_BLOCK = 0.85  # of fc; AASHTO D6.1 and EN 1994-1-1, 6.2.1.2


@dataclass(frozen=True)
class PlasticSection:
    moment: float  # positive in hogging too
    axis: float  # height of the plastic neutral axis
    Dp: float  # from the compressed face to that axis
    Dt: float  # overall depth
    Dcp: float  # depth of web in compression
    web_slenderness: float  # 2 Dcp/tw

    @property
    def ductility_ratio(self) -> float:
        return self.Dp / self.Dt


@lru_cache(maxsize=256)
def plastic_section(section: Section, sagging: bool = True, degree: float = 1.0) -> PlasticSection:
    """Mp as the papers take it: 0.85 fc and no bars in sagging; the bars and no concrete in hogging."""
    strips = plastic_strips(section, sagging, degree)
    axis = plastic_axis(strips, sagging)
    underside = -section.bottom_flange.thickness
    surface = section.top
    Dcp = web_in_compression(section, axis, sagging)
    return PlasticSection(
        moment=moment_about(strips, axis, sagging),
        axis=axis,
        Dp=surface - axis if sagging else axis - underside,
        Dt=surface - underside,
        Dcp=Dcp,
        web_slenderness=2 * Dcp / section.web.thickness,
    )


def plastic_strips(section: Section, sagging: bool, degree: float = 1.0) -> list[Strip]:
    """The parts that count in Mp. Partial connection leaves the slab the share `degree` of its full force."""
    steel = steel_strips(section)
    if section.slab is None:
        return steel
    if not sagging:
        return steel + [bars._replace(width=degree * bars.width) for bars in bar_strips(section)]
    slab = slab_strip(section, section.slab, STRESS_BLOCK * section.slab.fc)
    if degree < 1:
        block = degree * full_slab_force(section, sagging) / (slab.compression * slab.width)
        slab = slab._replace(bottom=slab.top - block)
    return [*steel, slab]


def full_slab_force(section: Section, sagging: bool = True) -> float:
    """The force that a full shear connection hands to the slab at Mp."""
    if section.slab is None:
        return 0.0
    steel = sum(strip.area * strip.tension for strip in steel_strips(section))
    concrete = STRESS_BLOCK * section.slab.fc * section.slab.width * section.slab.thickness
    return min(steel, concrete if sagging else sum(bars.area * bars.tension for bars in bar_strips(section)))


def plastic_moment(strips: Sequence[Strip], sagging: bool = True) -> float:
    return moment_about(strips, plastic_axis(strips, sagging), sagging)


def plastic_axis(strips: Sequence[Strip], sagging: bool) -> float:
    """The height at which tension and compression balance. Their difference is linear between the strips' edges."""

    def excess_above(axis: float) -> float:
        return sum(above - below for (above, _), (below, _) in (_split(strip, axis, sagging) for strip in strips))

    low, *edges = sorted({z for strip in strips for z in (strip.bottom, strip.top)})
    at_low = excess_above(low)
    for high in edges:
        at_high = excess_above(high)
        if at_high <= 0 < at_low:
            return low + (high - low) * at_low / (at_low - at_high)
        low, at_low = high, at_high
    raise ValueError("the section has no strength")


def moment_about(strips: Sequence[Strip], axis: float, sagging: bool) -> float:
    """The work that a unit rotation about `axis` does on the yielding strips."""
    return sum(force * arm for force, arm in plastic_forces(strips, axis, sagging))


def plastic_forces(strips: Sequence[Strip], axis: float, sagging: bool) -> list[tuple[float, float]]:
    """Each block's force and its distance from the axis, both positive."""
    return [(force, arm) for strip in strips for force, arm in _split(strip, axis, sagging) if force > 0]


def _split(strip: Strip, axis: float, sagging: bool) -> tuple[tuple[float, float], tuple[float, float]]:
    """The force and lever arm of the strip's part above the axis, and of its part below."""
    cut = min(max(axis, strip.bottom), strip.top)
    above, below = (strip.compression, strip.tension) if sagging else (strip.tension, strip.compression)
    return (
        (above * strip.width * (strip.top - cut), (strip.top + cut) / 2 - axis),
        (below * strip.width * (cut - strip.bottom), axis - (strip.bottom + cut) / 2),
    )

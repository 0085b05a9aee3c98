"""How small the elements must be: by how hard each part of the girder works, and how short its buckles are."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from math import sqrt
from typing import NamedTuple

import numpy as np

from fea.arrays import Flags, Floats
from fea.beam.demand import (
    axial_share,
    bending_resistance,
    estimated_collapse,
    moment_near_collapse,
    panel_demands,
    shear_near_collapse,
)
from fea.beam.elastic import under_held_loads
from fea.case.girder import Girder
from fea.case.loads import BOTTOM, TOP, LineLoad
from fea.case.section import Plate, Slab
from fea.materials.elasticity import euler_stress
from fea.sections.plastic import plastic_section

Along = Callable[[Floats], Floats]  # of places along the girder

COARSEST = 2.5  # times the fine size, where the girder is lightly loaded
LIGHT, HEAVY = 0.55, 0.85  # shares of the highest utilisation: the mesh is coarsest below one, and fine above the other
CRUSHING = (0.88, 0.98)  # likewise for a slab, as shares of the highest in sagging
FEWEST_OVER_DEPTH, FEWEST_IN_SHEAR, MOST_OVER_DEPTH = 5, 6, 14
# Outstand over thickness, at fy = 235: the ends of classes 1 and 3 in EN 1993-1-1, table 5.2.
BUCKLES_ONCE_YIELDED, BUCKLES_FIRST = 9, 14
FLANGE_ELEMENT = 0.65  # of the width of a flange that buckles; its half waves are about as long as it is wide
YIELDING = 0.65  # the most that a section counts for if it can only yield, which needs few elements
BUCKLES_IN_SHEAR = 2.4  # d/t over √(E/fy), above which an unstiffened web does: 72 ε in EN 1993-1-5, 5.1(2)
THICK_SLAB = (0.2, 0.3)  # of the web's depth
COMPACT_WEB = 1.0  # 2 Dcp/tw over √(E/fy); about a quarter of AASHTO's compact limit


class Demands(NamedTuple):
    """Utilisations near collapse, over the highest anywhere."""

    x: Floats
    shear: Floats
    sagging: Floats  # an axial force counts in both senses
    hogging: Floats
    buckling: Floats  # the part of the sagging that may buckle a web or a top flange

    def of(self, shares: Floats) -> Along:
        """From 0 where the mesh may be coarsest, as on an unloaded overhang, to 1 where it must be fine."""
        return lambda at: np.interp(np.interp(at, self.x, shares, left=0, right=0), (LIGHT, HEAVY), (0, 1))


@lru_cache(maxsize=4)
def demands_along(girder: Girder) -> Demands:
    moment, axial, rows = moment_near_collapse(girder), axial_share(girder, either_sense=True), []
    shear_at = shear_near_collapse(girder)
    highest = max(max(demand.shear, demand.bending) for demand in panel_demands(girder))
    for demand in panel_demands(girder):
        x = np.linspace(demand.panel.start + 1e-3, demand.panel.end - 1e-3, 17)
        moments = np.array([moment(at) for at in x])
        shares = axial + (1 - axial) * np.maximum(np.outer((1, -1), moments), 0) / max(np.abs(moments).max(), 1e-300)
        # A buckle in bending is about as long as the web is deep, and one in shear twice that.
        shares = np.array([shares[:, np.abs(x - at) <= girder.depth_at(at) / 2].max(axis=1) for at in x]).T
        shears = np.abs([shear_at(at) for at in x])
        shears = np.array([shears[np.abs(x - at) <= girder.depth_at(at)].max() for at in x]) / max(shears.max(), 1e-300)
        rows.append([x, demand.shear / highest * shears, *demand.bending / highest * shares])
    x, shear, sagging, hogging = np.concatenate(rows, axis=1)
    buckling = np.maximum(np.where(_only_yields(girder, x), np.minimum(sagging, YIELDING), sagging), _poured(girder, x))
    for start, end, in_shear in girder.weak_places:
        within = (start <= x) & (x <= end)
        if in_shear:
            shear[within] = 1
        else:
            buckling[within & (sagging >= hogging)], hogging[within & (sagging <= hogging)] = 1, 1
    return Demands(x, shear, sagging, hogging, buckling)


def elements_over_depth(girder: Girder) -> int:
    """A slender web folds in narrow buckles, most of all in shear, and needs more of them.

    So does a stocky one under a slab, which goes on taking load while the web folds.
    """
    demands = demands_along(girder)
    slenderness = _web_slenderness(girder, demands.x)
    in_shear = np.maximum(2.4 + slenderness, FEWEST_IN_SHEAR + 2 * bool(girder.slab)) * np.interp(
        demands.shear, (0.4, 0.75), (0, 1)
    )
    bending = np.maximum(demands.buckling, demands.hogging)
    in_bending = 0.75 * slenderness * np.interp(bending, (0.4, 0.75), (0, 1))
    return int(np.clip(round(max(in_shear.max(), in_bending.max())), FEWEST_OVER_DEPTH, MOST_OVER_DEPTH))


def fine_size(girder: Girder, refinement: float = 1.0) -> float:
    return (girder.mesh_size or girder.depth / elements_over_depth(girder)) / refinement


def coarsening(girder: Girder) -> Along:
    """The length of the steel's elements, over the fine one."""
    demands = demands_along(girder)
    need = demands.of(np.max([demands.shear, demands.buckling, demands.hogging], axis=0))
    in_shear, under_a_slab = demands.of(demands.shear), _slab_in_shear(girder)  # its flanges then hinge as well
    return lambda x: COARSEST - (COARSEST - 1) * need(x) - under_a_slab * in_shear(x) / 4


def longest_for_flanges(girder: Girder) -> Along:
    """The length of element that can follow the waves of a compressed flange."""
    demands = demands_along(girder)
    sections, lengths = [girder.section_at(x) for x in demands.x], np.full(len(demands.x), girder.end - girder.start)
    for on_top, shares in _free_flanges(girder, demands).items():
        flanges = [section.top_flange if on_top else section.bottom_flange for section in sections]
        buckles = (shares > HEAVY) & [_slenderness(flange) > BUCKLES_ONCE_YIELDED for flange in flanges]
        lengths = np.minimum(lengths, np.where(buckles, [FLANGE_ELEMENT * each.width for each in flanges], np.inf))
    return lambda x: 1 / np.interp(x, demands.x, 1 / lengths, left=1 / lengths.max(), right=1 / lengths.max())


def slender_flanges(girder: Girder) -> list[Plate]:
    """Those that may buckle before they yield."""
    demands = demands_along(girder)
    compressed = (
        girder.section_at(x).top_flange if on_top else girder.section_at(x).bottom_flange
        for on_top, shares in _free_flanges(girder, demands).items()
        for x in demands.x[shares > LIGHT / 2]
    )
    return [flange for flange in dict.fromkeys(compressed) if _slenderness(flange) > BUCKLES_FIRST]


def folds_in_shear(girder: Girder) -> bool:
    """Whether the web may buckle in shear, and so fold into a plastic hinge along both flanges."""
    demands = demands_along(girder)
    return bool(np.any((demands.shear > HEAVY) & (_web_slenderness(girder, demands.x) > BUCKLES_IN_SHEAR)))


def crippled_edges(girder: Girder) -> tuple[bool, bool]:
    """Whether loads may cripple the web beside its bottom flange, and beside its top one."""
    heights = {load.height for load in girder.bare_web_loads if load in girder.loads_on_steel}
    steel, grown = girder.steel, estimated_collapse(girder) / girder.live.size
    for load in (load for load in girder.loads_on_steel if isinstance(load, LineLoad)):
        pressure = abs(load.intensity) * (grown if load in girder.live.loads else 1)
        for panel in (panel for panel in girder.panels if panel.start < load.end and load.start < panel.end):
            web = girder.section_at(panel.middle).web
            euler = euler_stress(web.width, web.thickness, steel.E, steel.nu)
            # Basler's (1961) coefficient, for a loaded flange that does not turn. Unchecked; it only sizes the mesh.
            if pressure / web.thickness > (5.5 + 4 * (web.width / panel.length) ** 2) * euler:
                heights.add(load.height)
    return any(height < TOP for height in heights), any(height > BOTTOM for height in heights)


def slab_lengths(girder: Girder, slab: Slab) -> Along:
    """Of its bricks. Over a web that fails in shear, a slab hinges within a part of the web's depth.

    It crushes only near the highest moment. A brick there that is longer than the crushing band would crush early.
    """
    if size := slab.mesh_size:
        return lambda x: np.full_like(x, size)
    demands, hinging = demands_along(girder), girder.depth / (5 + 3 * _slab_in_shear(girder))
    coarse, in_shear = max(slab.crushing_length, COARSEST * fine_size(girder)), demands.of(demands.shear)
    near_the_peak = np.interp(demands.sagging / max(demands.sagging.max(), 1e-300), CRUSHING, (0, 1))
    crushing = demands.of(np.minimum(demands.sagging, LIGHT + (HEAVY - LIGHT) * near_the_peak))
    return lambda x: (
        coarse - np.maximum((coarse - hinging) * in_shear(x), (coarse - slab.crushing_length) * crushing(x))
    )


def _only_yields(girder: Girder, places: Floats) -> Flags:
    """In sagging under a slab, with a web that is nearly all in tension."""
    if not girder.slab or axial_share(girder):
        return np.zeros(len(places), dtype=bool)
    sections = [girder.section_at(x) for x in places]
    compact = {
        each: plastic_section(each, True).web_slenderness < COMPACT_WEB * sqrt(girder.steel.E / each.web.fy)
        for each in set(sections)
    }
    return np.array([compact[section] for section in sections])


def _poured(girder: Girder, places: Floats) -> Floats:
    """The bare steel's utilisation in sagging, before the slab sets."""
    held = zip(girder.held_stages, under_held_loads(girder), strict=True)
    beams = [beam for stage, beam in held if not stage.slab_set]
    if not (beams and girder.slab):
        return np.zeros(len(places))
    bare = (replace(girder.section_at(x), slab=None) for x in places)
    resistances = [bending_resistance(section, girder.steel.E, True) for section in bare]
    return np.array([sum(beam.moment(x) for beam in beams) for x in places.tolist()]) / resistances


def _free_flanges(girder: Girder, demands: Demands) -> dict[bool, Floats]:
    """How hard each is compressed, by whether it is the top one. A slab that has set keeps that flat."""
    bare = not girder.slab or not all(stage.slab_set for stage in girder.stages)
    return {False: demands.hogging} | ({True: demands.buckling} if bare else {})


def _web_slenderness(girder: Girder, places: Floats) -> Floats:
    webs = (girder.section_at(x).web for x in places)
    return np.array([web.width / web.thickness * sqrt(web.fy / girder.steel.E) for web in webs])


def _slab_in_shear(girder: Girder) -> float:
    """From 0 for a slab that is thin beside the web, to 1 for one that carries much of the shear once that folds."""
    return float(np.interp(girder.slab.thickness / girder.depth, THICK_SLAB, (0, 1))) if girder.slab else 0.0


def _slenderness(flange: Plate) -> float:
    return flange.width / 2 / flange.thickness * sqrt(flange.fy / 235)

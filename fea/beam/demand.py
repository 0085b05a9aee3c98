"""Rough estimates of how hard each panel works, from which a mesh can be graded. Units are N and mm."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from math import nextafter, sqrt
from typing import NamedTuple

from fea.beam.actions import Actions, Stretch
from fea.beam.sideways import axial_forces
from fea.case.girder import Girder, Panel
from fea.case.loads import PointLoad
from fea.case.section import Section
from fea.rules.girders.steel_shear import rotated_field_shear
from fea.sections.elastic import elastic_section
from fea.sections.plastic import plastic_section

LEAST_LIVE_SHARE = 0.05  # of a resistance; it keeps the estimate above zero where the held loads leave nothing


@dataclass(frozen=True)
class PanelDemand:
    """Utilisations under the held loads and the estimated collapse load. An axial force counts as bending."""

    panel: Panel
    shear: float
    bending: float


class _Utilisation(NamedTuple):
    held: float
    live: float  # under a unit load

    def under(self, load: float) -> float:
        return self.held + load * self.live


def panel_demands(girder: Girder) -> tuple[PanelDemand, ...]:
    """One for each of `girder.panels`."""
    collapse, demands = estimated_collapse(girder), []
    for panel, parts in groupby(_utilisations(girder), key=lambda part: part[0]):
        _, shears, bendings = zip(*parts, strict=True)
        worst = (max(each.under(collapse) for part in kind for each in part) for kind in (shears, bendings))
        demands.append(PanelDemand(panel, *worst))
    return tuple(demands)


def estimated_collapse(girder: Girder) -> float:
    """The `size` of the last stage at which a section or a panel first reaches its resistance in its own plane."""
    everywhere = (each for _, shears, bendings in _utilisations(girder) for each in (*shears, *bendings))
    return min(max(1 - each.held, LEAST_LIVE_SHARE) / each.live for each in everywhere if each.live > 0)


def hinges(girder: Girder) -> dict[float, float]:
    """Where a plastic hinge may form at a sharp peak of the moment, and the moment over the shear there."""
    actions, collapse, moment = Actions(girder), estimated_collapse(girder), moment_near_collapse(girder)
    under_loads = (load.at for load in girder.loads_on_steel if isinstance(load, PointLoad))  # a slab rounds a peak off
    peaks = {*under_loads, *girder.supports}.intersection(stiffener.at for stiffener in girder.stiffeners)
    least = 0.7 if girder.hogging_supports and not girder.cantilever else 0.9  # moments may yet redistribute
    found = {}
    for stretch in (stretch for stretch in actions.stretches if stretch.shear):
        shear = collapse * abs(stretch.shear) + max(actions.weight_shear(stretch), 0)
        for station in (station for station in stretch.stations if station.x in peaks):
            peak, section = moment(station.x), station.section
            plastic = plastic_section(section, peak >= 0).moment
            if abs(peak) > least * plastic and bending_resistance(section, girder.steel.E, peak >= 0) > 0.95 * plastic:
                found[station.x] = abs(peak) / shear
    return found


def moment_near_collapse(girder: Girder) -> Callable[[float], float]:
    """The elastic moment at x under the held loads and the estimated collapse load, sagging positive."""
    actions, collapse = Actions(girder), estimated_collapse(girder)
    return lambda x: collapse * actions.beam.moment(x) + sum(beam.moment(x) for beam in actions.held)


def shear_near_collapse(girder: Girder) -> Callable[[float], float]:
    actions, collapse = Actions(girder), estimated_collapse(girder)
    return lambda x: collapse * actions.beam.shear(x) + sum(beam.shear(x) for beam in actions.held)


def axial_share(girder: Girder, either_sense: bool = False) -> float:
    """Of the largest force in a flange near collapse, the share that is due to axial compression, or to tension too."""
    forces = axial_forces(girder, estimated_collapse(girder))
    if not (axial := max(map(abs, forces) if either_sense else forces) / 2):
        return 0.0
    moment = moment_near_collapse(girder)
    return axial / (axial + max(abs(moment(station.x)) for station in Actions(girder).stations) / girder.depth)


def squash_load(section: Section) -> float:
    """Of the steel alone."""
    return sum(plate.area * plate.fy for plate in (section.web, section.top_flange, section.bottom_flange))


@lru_cache(maxsize=4)
def _utilisations(girder: Girder) -> tuple[tuple[Panel, list[_Utilisation], list[_Utilisation]], ...]:
    """In shear and in bending, either way, wherever in each stretch some stage has an extreme."""
    actions = Actions(girder)
    return tuple(
        (stretch.panel, _in_shear(actions, stretch), _in_bending(actions, stretch)) for stretch in actions.stretches
    )


def _in_shear(actions: Actions, stretch: Stretch) -> list[_Utilisation]:
    resistance = rotated_field_shear(stretch.web_panel)
    return [
        _Utilisation(sense * sum(beam.shear(x) for beam in actions.held) / resistance, sense * live / resistance)
        for x in _extremes(actions, stretch)
        for live in [actions.beam.shear(x) if stretch.shear else 0.0]
        for sense in (1, -1)
    ]


def _in_bending(actions: Actions, stretch: Stretch) -> list[_Utilisation]:
    girder, section, found = actions.girder, stretch.web_panel.section, []
    for x in _extremes(actions, stretch):
        held_axial = abs(sum(stage.compression(x) for stage in girder.held_stages)) / squash_load(section)
        live_axial = abs(girder.live.compression(x)) / girder.live.size / squash_load(section)
        for sense in (1, -1):
            resistance = sense * bending_resistance(section, girder.steel.E, sense > 0)
            held = sum(beam.moment(x) for beam in actions.held) / resistance
            found.append(_Utilisation(held + held_axial, actions.beam.moment(x) / resistance + live_axial))
    return found


def _extremes(actions: Actions, stretch: Stretch) -> set[float]:
    """On both sides of each, since a force or a moment may act there."""
    start, end = stretch.stations[0].x, stretch.stations[-1].x
    places = {x for beam in (actions.beam, *actions.held) for x, _ in beam.diagram.moments(start, end)}
    return {near for x in places for near in (x, nextafter(x, start)) if start <= near < end}


@lru_cache(maxsize=256)
def bending_resistance(section: Section, E: float, sagging: bool) -> float:
    """Mp for a compact web, falling to first yield and then by the load-shedding factor of AASHTO 6.10.1.10.2."""
    web = section.web
    plastic, elastic = plastic_section(section, sagging), elastic_section(section, E, sagging)
    compact, noncompact = 3.76 * sqrt(E / web.fy), 5.7 * sqrt(E / web.fy)
    first_yield = min(elastic.yield_moment, plastic.moment)
    if plastic.web_slenderness <= noncompact:
        toward_yield = max(plastic.web_slenderness - compact, 0) / (noncompact - compact)
        return plastic.moment - toward_yield * (plastic.moment - first_yield)
    if section.slab and sagging:
        return first_yield
    ratio = 2 * elastic.Dc * web.thickness / (section.top_flange if sagging else section.bottom_flange).area
    shed = ratio / (1200 + 300 * ratio) * max(2 * elastic.Dc / web.thickness - noncompact, 0)
    return first_yield * max(1 - shed, 0.5)

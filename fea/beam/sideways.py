"""A cautious estimate of how near a girder is to buckling sideways. Units are N and mm."""

from itertools import pairwise
from math import pi, sqrt

from fea.beam.elastic import under_held_loads, under_unit_load
from fea.case.girder import Girder
from fea.case.section import Section


def unbraced_lengths(girder: Girder, on_top: bool) -> list[tuple[float, float, float]]:
    """Start, end and buckling length of each piece of a flange between its own restraints, or past the last.

    A cross-frame counts as one, though only while the deck as a whole stays in line.
    """
    restraints = girder.restraints
    braced = restraints.top if on_top else restraints.bottom
    if braced and restraints.continuous:
        return []
    held = {*girder.supports, *girder.frames_at, *(restraints.at if braced else ())}
    ends = sorted(held | {girder.panels[0].start, girder.panels[-1].end})
    return [(start, end, (end - start) * (1 if held >= {start, end} else 2)) for start, end in pairwise(ends)]


def sway_slenderness(girder: Girder, load: float, *, slab_set: bool = True, in_tension_too: bool = False) -> float:
    """The root of force over Euler load, for the worst flange as a lone strut under its largest force.

    `load` is the `size` that the last stage has grown to. A flange in tension can sway as well, where a load that
    stands above it tips the web over.
    """
    diagrams = [under_unit_load(girder).diagram.times(load), *(beam.diagram for beam in under_held_loads(girder))]
    axial = max(axial_forces(girder, load))
    worst = 0.0
    for on_top in (False, True):
        senses = (1, -1) if in_tension_too else (1 if on_top else -1,)
        for start, end, length in unbraced_lengths(girder, on_top):
            moment = sum(
                max(sense * value for _, value in diagram.moments(start, end) for sense in senses)
                for diagram in diagrams
            )
            force = max(moment, 0) / girder.least_depth(start, end) + axial / 2
            worst = max(worst, force / euler_load(girder, (start, end, length), on_top, slab_set))
    return sqrt(worst)


def axial_forces(girder: Girder, load: float) -> list[float]:
    """The compression along each length, and a 0, once the last stage has grown to that `size`."""
    scales = [1.0] * len(girder.held_stages) + [load / girder.live.size]
    forces = (
        sum(scale * stage.compression(x) for scale, stage in zip(scales, girder.stages, strict=True))
        for x in girder.loaded_sections
    )
    return [0.0, *forces]


def euler_load(girder: Girder, bay: tuple[float, float, float], on_top: bool, slab_set: bool) -> float:
    """Of a flange over one of its `unbraced_lengths`."""
    start, end, length = bay
    sections = (s.section for s in girder.segments if s.start < end and start < s.end)
    return pi**2 * min(_sideways_stiffness(each, girder.steel.E, on_top, slab_set) for each in sections) / length**2


def _sideways_stiffness(section: Section, E: float, on_top: bool, slab_set: bool) -> float:
    flange, slab = section.top_flange if on_top else section.bottom_flange, section.slab
    of_slab = slab.Ec * slab.thickness * slab.width**3 / 12 if slab and on_top and slab_set else 0.0
    return E * flange.thickness * flange.width**3 / 12 + of_slab

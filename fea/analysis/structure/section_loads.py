"""Spreads an axial force or a moment over a cross-section, as the stresses of beam theory."""

import numpy as np

from fea.analysis.structure.structure import Structure
from fea.arrays import RY, Floats, Ints, X, Z
from fea.case.girder import Girder
from fea.mesh.shells import ShellMesh, line_shares
from fea.mesh.slab import SlabMesh

SIDES = np.array([[0, 4, 1], [1, 5, 2], [2, 6, 3], [3, 7, 0]])  # of a nine-node shell


def section_load(structure: Structure, girder: Girder, x: float, along: float, moment: float, on_slab: bool) -> Floats:
    """(node, 6): a force `along` x at the centroid of one of the girder's `loaded_sections`, and a moment about y.

    A slab takes its share of a moment only at an end that this sags, since concrete cannot be pulled.
    """
    section = structure.sets[f"section-{1 + girder.loaded_sections.index(x)}"]
    nodes, areas, offsets = _steel_areas(structure.steel, section)
    first, last = girder.spanned
    sags_an_end = (x <= first and moment > 0) or (x >= last and moment < 0)
    if structure.slab and girder.slab and on_slab and (sags_an_end or not moment):
        in_slab, concrete = _slab_areas(structure.slab, x)
        nodes, offsets = np.append(nodes, in_slab), np.append(offsets, 0 * concrete)
        areas = np.append(areas, concrete * girder.slab.Ec / girder.steel.E)
    return _as_beam_stresses(structure, nodes, areas, offsets, along, moment)


def end_couple(structure: Structure, end: str, moment: float) -> Floats:
    """(node, 6): on the steel alone, at the girder's "start" or "end"."""
    return _as_beam_stresses(structure, *_steel_areas(structure.steel, structure.sets[end]), 0.0, moment)


def _as_beam_stresses(
    structure: Structure, nodes: Ints, areas: Floats, offsets: Floats, along: float, moment: float
) -> Floats:
    heights = structure.points[nodes, Z] + offsets
    arms = heights - np.average(heights, weights=areas)
    forces = areas * (along / areas.sum() + moment * arms / (areas @ arms**2))
    nodal = np.zeros(structure.held.shape)
    np.add.at(nodal[:, X], nodes, forces)
    np.add.at(nodal[:, RY], nodes, forces * offsets)  # a flange's force acts off its nodes
    return nodal


def _steel_areas(mesh: ShellMesh, section: Ints) -> tuple[Ints, Floats, Floats]:
    """The nodes of each shell's side that lies in the section, the areas that they stand for, and their offsets."""
    within = np.isin(mesh.quads[:, SIDES], section).sum(axis=2) == 3
    within[within.all(axis=1)] = False  # a transverse stiffener
    elements, sides = np.nonzero(within)
    nodes = mesh.quads[elements[:, None], SIDES[sides]]
    _, side_of, sharing = np.unique(nodes[:, 1], return_inverse=True, return_counts=True)
    lengths = np.linalg.norm(mesh.points[nodes[:, 2]] - mesh.points[nodes[:, 0]], axis=1)
    areas = np.outer(lengths * mesh.thickness[elements] / sharing[side_of], np.array([1, 4, 1]) / 6)
    return nodes.ravel(), areas.ravel(), np.repeat(mesh.offsets[elements], 3)


def _slab_areas(slab: SlabMesh, x: float) -> tuple[Ints, Floats]:
    lines = slab.stations
    z = lines.z[1:] if slab.grid.min() < 0 else lines.z  # a haunch takes no share
    widths, depths = (np.ptp(along) * line_shares(along, -np.inf, np.inf, 1) for along in (lines.y, z))
    return slab.grid[np.abs(lines.x - x).argmin(), :, -len(z) :].ravel(), np.outer(widths, depths).ravel()

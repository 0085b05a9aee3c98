"""Meshes a girder, and puts its supports and braces on the mesh."""

from dataclasses import replace
from math import prod

import numpy as np

from fea.analysis.structure.spins import MOST_TWIST
from fea.analysis.structure.structure import End, Structure
from fea.arrays import RY, Ints, X, Y, Z
from fea.case.girder import Girder
from fea.elements.brick import MODE_NODES
from fea.errors import InputError
from fea.mesh.grading import fine_size
from fea.mesh.sets import stiffener_set
from fea.mesh.slab import SlabMesh, mesh_slab
from fea.mesh.stations import slab_stations, steel_stations
from fea.mesh.steel import mesh_steel

BYTES_AN_UNKNOWN = 1.2e4  # at the peak of a run to collapse; a little more than the bundled bridges take


def girder_structure(girder: Girder, refinement: float = 1.0) -> Structure:
    _refuse_if_too_large(girder, refinement)
    steel = mesh_steel(girder, steel_stations(girder, refinement))
    points, slab = [steel.points], None
    if whole := girder.whole_slab:
        half = whole.haunch_width / 2
        haunches = [(y - half, y + half) for y in girder.offsets if whole.haunch]
        slab = mesh_slab(slab_stations(girder, whole, refinement), len(steel.points), haunches)
        points += [slab.points, np.zeros((MODE_NODES * len(slab.bricks), 3))]
    ends = []
    for index, y in enumerate(girder.offsets):
        for x, section, plane in _tied_ends(girder):
            first, in_slab = sum(map(len, points)), _slab_at_end(girder, slab, x, index, plane)
            ends.append(End(first, (first + 1, first + 2), plane, steel.in_each(section)[index], in_slab))
            points.append(np.array([[x, y, girder.depth - girder.depth_at(x) / 2], np.zeros(3), np.zeros(3)]))
    grounded = bool(girder.deck or girder.radius)
    points += [np.zeros((1, 3))] * grounded
    held = np.zeros((sum(map(len, points)), 6), dtype=bool)
    held[-1] = grounded
    upright = girder.analysis.max_twist <= MOST_TWIST
    structure = Structure(steel, slab, np.concatenate(points), held, girder.depth, tuple(ends), stays_upright=upright)
    structure = _on_bearings(girder, structure) if girder.deck else _on_forks(girder, structure)
    _brace(girder, structure)
    return _with_ends_held(girder, structure)


def _slab_at_end(girder: Girder, slab: SlabMesh | None, x: float, index: int, plane: bool) -> Ints:
    """A plane takes the slab that is nearest to its girder. A clamp keeps the whole slab square, so the first does."""
    if not slab:
        return np.zeros(0, dtype=np.int64)
    nodes = slab.section(x)  # its mesh may have no line exactly over a support
    nearest = np.abs(slab.points[nodes - slab.nodes[0], Y, None] - girder.offsets).argmin(axis=1)
    return nodes[nearest * plane == index]


def _tied_ends(girder: Girder) -> list[tuple[float, str, bool]]:
    """The end sections that bearings alone do not describe: their place, their set, and whether each stays plane."""
    first, last = girder.spanned
    if girder.end_planes:
        return [(first, "start", True), (last, "end", True)]
    if girder.built_in:  # the far end slides, or a sagging girder would hang between its ends like a cable
        return [] if girder.cantilever else [(last, "end", True)]
    return [(first, "support-1", False), (last, f"support-{len(girder.supports)}", False)] if girder.clamped else []


def _on_forks(girder: Girder, structure: Structure) -> Structure:
    held, sets = structure.held, structure.sets
    for number, x in enumerate(girder.supports, 1):
        held[sets[stiffener_set(girder, x, "foot")], Z] = True
        held[np.intersect1d(sets[f"support-{number}"], structure.steel.edges), Y] = True
    return structure


def _on_bearings(girder: Girder, structure: Structure) -> Structure:
    """A deck's bearings rock, so only its frames keep the girders upright. Only the first girder's are guided."""
    rockers = [structure.rockers]
    for x in (x for x in girder.supports if x not in girder.built_in):
        feet = structure.steel.in_each(stiffener_set(girder, x, "foot"))
        half = feet.shape[1] // 2
        structure.held[feet[:, half], Z] = structure.held[feet[0, half], Y] = True
        rockers += [np.column_stack([feet[:, i], feet[:, -1 - i], feet[:, half]]) for i in range(half)]
    return replace(structure, rockers=np.concatenate(rockers))


def _brace(girder: Girder, structure: Structure) -> None:
    restraints, steel = girder.restraints, structure.steel
    braced = [restraints.bottom, restraints.top]
    for number, _ in enumerate(restraints.at, 1):
        structure.held[steel.in_each(f"brace-{number}")[:, braced], Y] = True
    if restraints.continuous:
        structure.held[steel.edges[braced], Y] = True


def _with_ends_held(girder: Girder, structure: Structure) -> Structure:
    held, sets, ends = structure.held, structure.sets, structure.ends
    for end in ends:
        held[[end.node, *end.warping]] = True
    if girder.built_in:
        held[sets["start"]] = True
        if structure.slab:
            held[structure.slab.section(girder.start), X] = True
        for end in ends:
            held[end.steel, Y:], held[end.node, X] = True, False
        return structure
    if girder.end_planes:
        anchors = [end.node for end in ends[::2]]
        for end in ends:
            held[end.node, X], held[end.node, RY], held[end.warping, X] = end.node in anchors, False, girder.clamped
    else:
        anchors = np.intersect1d(sets["support-1"], sets["bottom-edge"]).tolist()
        held[anchors, X] = True
    return replace(structure, steadied=anchors[1:])


def _refuse_if_too_large(girder: Girder, refinement: float) -> None:
    """From a cheap bound first, since even the lines of an absurd mesh would fill the memory."""
    import psutil

    limit, length, slab = girder.analysis.max_unknowns, girder.end - girder.start, girder.whole_slab
    steel_unknowns = 24 * length * girder.depth / fine_size(girder, refinement) ** 2 / (1 if girder.mesh_size else 4)
    slab_unknowns = 24 * slab.layers * length / slab.mesh_size if slab and slab.mesh_size else 0.0
    if steel_unknowns + slab_unknowns <= limit:
        lines = steel_stations(girder, refinement)
        x, y, z = len(lines.x), len(lines.y), len(lines.z)
        steel_unknowns = 24 * (
            x * (z + 2 * y - 5) + (len(girder.stiffeners) * z + len(girder.longitudinal_stiffeners) * x / 2) * (y - 1)
        )
        if slab:
            lines = slab_stations(girder, slab, refinement)
            slab_unknowns = 3 * prod(map(len, (lines.x, lines.y, lines.z))) + 9 * prod(
                len(a) - 1 for a in (lines.x, lines.y, lines.z)
            )
    steel_unknowns *= girder.count
    unknowns, memory = steel_unknowns + slab_unknowns, psutil.virtual_memory().total
    field = "mesh.size" if steel_unknowns > slab_unknowns else "slab.mesh_size"
    needed = unknowns * BYTES_AN_UNKNOWN
    size = f"{field}: this mesh would have about {unknowns:.2g} unknowns and need {needed / 1e9:.3g} GB"
    cure = f"Use a larger {field}{', or fewer deck.girders' if girder.count > 2 else ''}"
    if unknowns > limit:
        raise InputError(f"{size}, over the limit of {limit:,} unknowns. {cure}, or raise analysis.max_unknowns.")
    if girder.deck and needed > memory:  # one girder takes less for each unknown, and has only the limit above
        raise InputError(f"{size} of memory, and this computer has {memory / 1e9:.3g} GB. {cure}.")

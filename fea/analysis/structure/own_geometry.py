"""Puts a case's plates and supports on the physical groups of the user's own geometry."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import get_args

import numpy as np
from scipy.spatial import KDTree

from fea.analysis.structure.axes import UNNAMED, Axes, axes_warnings, contradicting_axes, find_axes, forces_in_file
from fea.analysis.structure.structure import Structure
from fea.arrays import Flags, Floats, Ints, Z
from fea.case.schema import Freedom, MeshCase, PlateGroup
from fea.case.section import Plate
from fea.errors import InputError
from fea.mesh.own_geometry import read_geometry
from fea.mesh.parts import Part
from fea.mesh.reading.geometry import COINCIDENT, Geometry, Group, place
from fea.mesh.reading.groups import KINDS_OF_PLATE, find_group, shown_name
from fea.mesh.reading.units import Proportions, is_doubtful, is_impossible, proportions, unit_advice
from fea.mesh.shells import ShellMesh
from fea.mesh.soundness import free_motions, join_nodes, mesh_faults

MOST_PROBLEMS = 10  # a deck may have a set for each element
# The first of these words in a plate group's name tells its part.
PART_WORDS = {
    "stiff": Part.STIFFENER,
    "diaphragm": Part.STIFFENER,
    "web": Part.WEB,
    "top_fl": Part.TOP_FLANGE,
    "bottom_fl": Part.BOTTOM_FLANGE,
}


def own_structure(case: MeshCase, refinement: float = 1.0) -> Structure:
    """Gives the structure in the girder's axes. `refinement` is 1 or 2.

    It is turned last, so that every refusal names places and freedoms as the file has them.
    """
    if refinement not in (1, 2):
        raise ValueError("a mesh of the user's own can only be halved")
    _refuse(_unusable_imperfections(case))
    table = case.geometry
    geometry = read_geometry(Path(table.file), table.unit, table.size, case.analysis.max_unknowns, refinement == 2)
    groups = _named_groups(case, geometry)
    steel, axes, contradicting = _steel(case, geometry, groups["plates"])
    held = _held(case, geometry, groups["supports"], steel)
    sets, points = dict(_loaded_sets(case, geometry, groups["loads"], steel, held)), axes.turned(steel.points)
    steel = replace(steel, points=points, places=points, sets=sets)
    warnings = (*unit_warnings(case, steel), *axes_warnings(case, axes, contradicting, steel))
    return Structure(steel, None, points, axes.turned_freedoms(held), _depth(steel), axes=axes, warnings=warnings)


def unit_warnings(case: MeshCase, steel: ShellMesh) -> list[str]:
    """Sizes that a structure could have, but that a mesh in another unit more often has."""
    cells = steel.points[steel.quads]
    sizes = proportions((cells[steel.thickness == each], each) for each in np.unique(steel.thickness))
    return [f"{unit_advice(sizes, case.geometry.unit)}."] if is_doubtful(sizes) else []


def _refuse(problems: Iterator[str]) -> None:
    if found := list(problems):
        raise InputError(*found)


def _unusable_imperfections(case: MeshCase) -> Iterator[str]:
    table, reason = case.imperfection, "needs the panels and flanges of a girder described by its dimensions"
    if table.shape in ("measured", "en1993_1_5"):
        yield f'imperfection.shape: "{table.shape}" {reason}. Use "buckling_mode", or draw the shape and use "none"'
    for key in ("bow", "residual_stress"):
        if getattr(table, key):
            yield f"imperfection.{key}: {reason}. Remove it"


def _named_groups(case: MeshCase, geometry: Geometry) -> dict[str, list[Group]]:
    """The group of each of the case's plates, supports and loads."""
    file = Path(case.geometry.file).name
    if all(group.is_empty for group in geometry.groups):
        raise InputError(
            f"geometry.file: {file} has no physical groups or sets. Define them where you made it. "
            "A .msh of version 2 loses them if saved with Mesh.SaveAll: use version 4"
        )
    groups, problems = {key: list[Group]() for key in ("plates", "supports", "loads")}, []
    for key, found in groups.items():
        for number, table in enumerate(getattr(case, key), start=1):
            try:
                found.append(find_group(table.group, geometry.groups, file, of_a_plate=key == "plates"))
            except InputError as error:
                problems.append(f"{key}.{number}.group: {error}")
    _refuse(iter(problems))
    return groups


def _owners(case: MeshCase, geometry: Geometry, groups: list[Group]) -> list[PlateGroup]:
    """The plate of each element."""

    def where(element: int) -> str:
        return f"plates: element {geometry.numbers[element]}, at {place(geometry.cells[element, 8])},"

    owners, problems = np.full(len(geometry.cells), -1), []
    for number, group in enumerate(groups):
        if len(taken := group.shells[owners[group.shells] >= 0]):
            first, second = case.plates[owners[taken[0]]].group, case.plates[number].group
            problems.append(f"{where(taken[0])} is in both `{first}` and `{second}`. Take it out of one")
        owners[group.shells] = number
    left = np.flatnonzero(owners < 0)
    while len(left) and len(problems) < MOST_PROBLEMS:
        homes = [group for group in geometry.groups if group.kind in KINDS_OF_PLATE and left[0] in group.shells]
        cure = f"Add [[plates]] for `{'` or `'.join(map(shown_name, homes))}`"
        problems.append(
            f"{where(left[0])} is in no plate's group. {cure if homes else 'Put it in a physical surface or a set'}, "
            "or delete it"
        )
        left = np.setdiff1d(left, min((group.shells for group in homes), key=len, default=left))
    _refuse(iter(problems))
    return [case.plates[owner] for owner in owners]


def _checked_sizes(case: MeshCase, geometry: Geometry, groups: list[Group]) -> Proportions:
    plates = zip(groups, case.plates, strict=True)
    sizes = proportions((geometry.cells[group.shells], table.thickness) for group, table in plates)
    if is_impossible(sizes, unit_is_stated="unit" in case.geometry.model_fields_set):
        raise InputError(unit_advice(sizes, case.geometry.unit))
    return sizes


def _steel(case: MeshCase, geometry: Geometry, groups: list[Group]) -> tuple[ShellMesh, Axes, Axes | None]:
    """Gives the plates in the file's axes, how the girder lies in those, and any reading that contradicts that."""
    tables, sizes = _owners(case, geometry, groups), _checked_sizes(case, geometry, groups)
    cells, numbers = geometry.cells, geometry.numbers
    points, quads = join_nodes(cells)
    # A flange's width, which helps to name the failure, is its group's area over its length.
    areas = np.linalg.norm(np.cross(cells[:, 2] - cells[:, 0], cells[:, 3] - cells[:, 1]), axis=1) / 2
    plates, parts = {}, np.full(len(cells), UNNAMED, dtype=np.int64)
    for table in case.plates:
        own = np.array([other is table for other in tables])
        width = areas[own].sum() / max(np.ptp(cells[own], axis=(0, 1)).max(), COINCIDENT)
        plates[table] = Plate(float(width), table.thickness, table.fy, table.fu)
        if (part := _named_part(table)) is not None:
            parts[own] = part
    axes = find_axes(case, cells, parts)
    contradicting = contradicting_axes(case, axes, cells, parts)
    parts = np.where(parts == UNNAMED, _parts_by_shape(axes.turned(cells)), parts)
    offsets = geometry.offsets * [table.thickness for table in tables]
    steel = ShellMesh(points, quads, parts, tuple(plates[table] for table in tables), offsets, points, {})
    faults = list(
        mesh_faults(steel, lambda e: f"element {numbers[e]} of `{tables[e].group}`, at {place(cells[e, 8])},")
    )
    if faults and is_doubtful(sizes):  # plates that are too thick for their mesh seem to run into each other
        faults.insert(0, unit_advice(sizes, case.geometry.unit))
    _refuse(iter(faults))
    return steel, axes, contradicting


def _named_part(table: PlateGroup) -> Part | None:
    if table.part:
        return Part[table.part.upper()]
    name = table.group.lower().replace(" ", "_").replace("-", "_")
    return next((part for word, part in PART_WORDS.items() if word in name), None)


def _parts_by_shape(cells: Floats) -> Ints:
    """Stiffeners face along the girder, webs sideways and flanges up."""
    facing = np.abs(np.cross(cells[:, 2] - cells[:, 0], cells[:, 3] - cells[:, 1])).argmax(axis=1)
    height = cells[..., Z]
    flange = np.where(height[:, 8] >= (height.min() + height.max()) / 2, Part.TOP_FLANGE, Part.BOTTOM_FLANGE)
    return np.choose(facing, [Part.STIFFENER, Part.WEB, flange]).astype(np.int64)


def _depth(steel: ShellMesh) -> float:
    """The height of the webs; or, for a plate that lies flat, its width."""
    webs = steel.quads[steel.parts == Part.WEB]
    extents = np.ptp(steel.points[webs.ravel()] if len(webs) else steel.points, axis=0)
    return float(extents[Z] if extents[Z] > 5 * steel.thickness.min() else np.median(extents))


def _nodes(steel: ShellMesh, cells: Floats, field: str, group: str) -> Ints:
    distances, nodes = KDTree(steel.points).query(cells)
    if (distances > COINCIDENT).any():
        raise InputError(
            f"{field}: `{group}` has a node at {place(cells[distances > COINCIDENT][0])} that belongs to no plate. "
            "Use the plates' own points and curves, or embed it (`Point{…} In Surface{…};`)"
        )
    return nodes


def _cells(geometry: Geometry, group: Group) -> list[Floats]:
    """(cell, node, 3) for those of its surfaces, curves and points that it has."""
    return [cells for cells in (geometry.cells[group.shells], group.lines, group.points) if len(cells)]


def _held(case: MeshCase, geometry: Geometry, groups: list[Group], steel: ShellMesh) -> Flags:
    held = np.zeros((len(steel.points), 6), dtype=bool)
    for number, (support, group) in enumerate(zip(case.supports, groups, strict=True), start=1):
        points = np.concatenate([cells.reshape(-1, 3) for cells in _cells(geometry, group)])
        nodes = _nodes(steel, points, f"supports.{number}.group", support.group)
        held[nodes] |= np.isin(get_args(Freedom), support.fix)
    if motions := list(free_motions(steel, held)):
        raise InputError(f"supports: nothing stops the structure {' or '.join(motions)}. Hold it against that too")
    return held


def _loaded_sets(
    case: MeshCase, geometry: Geometry, groups: list[Group], steel: ShellMesh, held: Flags
) -> Iterator[tuple[str, Ints]]:
    """(cell, node) for each loaded group."""
    for number, (load, group, force) in enumerate(zip(case.loads, groups, forces_in_file(case), strict=True), start=1):
        cells, *others = _cells(geometry, group)
        if others:
            raise InputError(
                f"loads.{number}.group: `{load.group}` mixes faces, edges or lone nodes, as at "
                f"{place(others[-1][0, 0])}, so no force can be spread evenly over it. Give each kind a set"
            )
        nodes = _nodes(steel, cells, f"loads.{number}.group", load.group)
        if held[nodes][..., np.flatnonzero(force)].all():
            raise InputError(
                f"loads.{number}: `{load.group}` is held in the force's direction. Free it, or move the load"
            )
        yield load.group, nodes

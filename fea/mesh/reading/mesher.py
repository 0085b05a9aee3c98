"""The program in which Gmsh reads and meshes one file. `gmsh_process.py` starts it, and names a folder to work in."""

import os
import pickle
import sys
import threading
from pathlib import Path
from typing import Any

import numpy as np

from fea.arrays import Floats, Ints
from fea.case.notation.text import write_bytes
from fea.errors import InputError
from fea.installation import explaining_missing_libraries
from fea.mesh.reading.geometry import (
    TO_LINE,
    TO_SHELL,
    TRIANGLES,
    Geometry,
    Group,
    is_distorted,
    place,
    refuse_if_too_large,
)
from fea.mesh.reading.gmsh_process import ANSWER, NO_ROOM, REQUEST, Request
from fea.mesh.reading.outline import crossings, elements_expected
from fea.mesh.reading.scripts.sandbox import confine_to
from fea.mesh.session import QUAD9, coordinates_by_tag, gmsh_model, merge_nodes

FINEST = 2e-5  # of the model's size; a floor on the elements, without which dividing the curves could fill the memory
FRONTAL_FOR_QUADS, INTO_QUADS = 8, 1  # Gmsh's Mesh.Algorithm and Mesh.SubdivisionAlgorithm
OPTIONS = {"Mesh.RecombineAll": 1, "Mesh.Algorithm": FRONTAL_FOR_QUADS}
KINDS = ("point", "curve", "surface", "volume")
LINE2 = 1
SAMPLES_OF_A_CURVE = 400
# Gmsh's types: the point; lines of 2 and 3 nodes; triangles of 3 and 6; quadrilaterals of 4, 8 and 9.
TAKEN = (15, LINE2, 8, 2, 9, 3, 16, QUAD9)


def main(folder: Path) -> None:
    threading.Thread(target=_end_with_parent, daemon=True).start()
    request: Request = pickle.loads((folder / REQUEST).read_bytes())
    answer: Geometry | InputError | None
    try:
        with explaining_missing_libraries(), gmsh_model(OPTIONS) as gmsh:
            if not request.trusted:
                os.chdir(folder)  # where Gmsh leaves its own files when it fails to mesh
                confine_to(folder)
            answer = _read(gmsh, folder / request.file, request)
    except InputError as error:
        answer = error
    try:
        write_bytes(folder / ANSWER, pickle.dumps(answer))
    except InputError:
        sys.exit(NO_ROOM)


def _end_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


def _read(gmsh: Any, file: Path, request: Request) -> Geometry | None:
    try:
        gmsh.merge(str(file))
        if file.suffix.lower() == ".geo":
            _mesh(gmsh, request)
        if request.outlines_only:
            return None
    except Exception as error:
        if type(error) not in (Exception, UnicodeDecodeError):  # Gmsh has no class of its own
            raise
        if request.outlines_only:  # the script may need its mesh; the whole reading will tell
            return None
        cause = error.object.decode(errors="replace") if isinstance(error, UnicodeDecodeError) else error
        raise InputError(f"geometry.file: Gmsh cannot read or mesh {request.name}: {cause}") from None
    refuse_if_too_large(_surface_elements(gmsh), request.most_elements)
    return _collect(gmsh, request.scale)


def _mesh(gmsh: Any, request: Request) -> None:
    if not gmsh.model.getEntities(2):
        if request.outlines_only:
            return
        raise InputError(f"geometry.file: {request.name} has no surface. Draw each plate's mid-surface")
    option, mesh = gmsh.option, gmsh.model.mesh
    extent = np.ptp(np.reshape(gmsh.model.getBoundingBox(-1, -1), (2, 3)), axis=0).max()
    option.setNumber("Mesh.MeshSizeMin", max(option.getNumber("Mesh.MeshSizeMin"), FINEST * extent))
    if request.size:
        option.setNumber("Mesh.MeshSizeMax", max(request.size / request.scale, FINEST * extent))
    option.setNumber("Mesh.ElementOrder", 1)
    option.setNumber("Mesh.SecondOrderIncomplete", 0)

    if request.size or not _surface_elements(gmsh):  # a script may have meshed itself, and refined that mesh
        mesh.generate(1)
        refuse_if_too_large(_elements_expected(gmsh), request.most_elements)
        _refuse_crossed_outlines(gmsh, request)
        if request.outlines_only:
            return
        mesh.generate(2)
    mesh.setOrder(2)
    nodes = mesh.getElementsByType(QUAD9)[1].reshape(-1, 9)
    if len(nodes) < _surface_elements(gmsh) or is_distorted(request.scale * coordinates_by_tag(gmsh)[nodes]).any():
        if any(gmsh.model.getType(*surface) == "Discrete surface" for surface in gmsh.model.getEntities(2)):
            return  # a merged mesh has no drawing to mesh again
        # Recombination can leave a triangle or a flat corner. Splitting a mesh twice as coarse leaves neither.
        mesh.clear()
        option.setNumber("Mesh.ElementOrder", 1)
        option.setNumber("Mesh.MeshSizeFactor", 2 * option.getNumber("Mesh.MeshSizeFactor"))
        option.setNumber("Mesh.SubdivisionAlgorithm", INTO_QUADS)
        mesh.generate(2)
        mesh.setOrder(2)


def _elements_expected(gmsh: Any) -> float:
    coordinates = coordinates_by_tag(gmsh)
    return sum(elements_expected(coordinates[_outline(gmsh, tag)[0]]) for _, tag in gmsh.model.getEntities(2))


def _refuse_crossed_outlines(gmsh: Any, request: Request) -> None:
    """Gmsh may never finish meshing one."""
    coordinates = coordinates_by_tag(gmsh)
    for _, tag in gmsh.model.getEntities(2):
        nodes, curves = _outline(gmsh, tag)
        if not len(nodes) or gmsh.model.getType(2, tag) != "Plane":
            continue
        found = crossings(coordinates[nodes], nodes)
        # Coarse chords may cross where their curves do not. Gmsh mends that by itself.
        for first, second in dict.fromkeys(tuple(sorted(curves[[one, other]])) for one, other, _ in found):
            for *_, point in crossings(*_finely_divided(gmsh, {first, second})):
                raise InputError(
                    f"geometry.file: in {request.name} the outline of surface {tag} crosses itself: curves {first} "
                    f"and {second} meet at {place(point)}. Are two corners swapped, or does a hole reach past the edge?"
                )


def _finely_divided(gmsh: Any, curves: set[int]) -> tuple[Floats, Ints]:
    """Segments, and their nodes. Curves that end in the same place share a node there."""
    segments = []
    for curve in curves:
        (start,), (end,) = gmsh.model.getParametrizationBounds(1, curve)
        points = gmsh.model.getValue(1, curve, np.linspace(start, end, SAMPLES_OF_A_CURVE)).reshape(-1, 3)
        segments.append(np.stack([points[:-1], points[1:]], axis=1))
    joined = np.concatenate(segments)
    return joined, merge_nodes(joined, 1e-7 * float(np.ptp(joined, axis=(0, 1)).max()))[1]


def _outline(gmsh: Any, surface: int) -> tuple[Ints, Ints]:
    """Each segment's two nodes, in the outline's direction, and its curve."""
    nodes, curves = [np.zeros((0, 2), dtype=np.int64)], list[int]()
    for _, curve in gmsh.model.getBoundary([(2, surface)], oriented=True):
        ends = gmsh.model.mesh.getElementsByType(LINE2, abs(curve))[1].reshape(-1, 2).astype(np.int64)
        nodes.append(ends if curve > 0 else ends[:, ::-1])
        curves += [abs(curve)] * len(ends)
    return np.concatenate(nodes), np.array(curves)


def _surface_elements(gmsh: Any) -> int:
    return sum(map(len, gmsh.model.mesh.getElements(2)[1]))


def _collect(gmsh: Any, scale: float) -> Geometry:
    if not _surface_elements(gmsh) and not gmsh.model.mesh.getElementTypes(3).size:
        raise InputError("geometry.file: the mesh has no surface elements. Mesh it in 2D, with physical surfaces")
    coordinates, model = scale * coordinates_by_tag(gmsh), gmsh.model
    # From the highest dimension down, so that a fault is reported for a plate and not for its edge.
    blocks = {entity: _blocks(gmsh, *entity) for entity in sorted(model.getEntities(), key=lambda e: (-e[0], e[1]))}
    shells = [(tag, *block) for (dimension, tag), own in blocks.items() if dimension == 2 for block in own]
    surfaces = np.concatenate([np.full(len(nodes), tag) for tag, _, nodes in shells])

    groups = []
    for dimension, number in model.getPhysicalGroups():
        tags = np.abs(model.getEntitiesForPhysicalGroup(dimension, number))
        members = [coordinates[nodes] for tag in tags for _, nodes in blocks.get((dimension, tag), ())]
        content: dict[str, Floats | Ints] = {}
        if dimension == 2:
            content["shells"] = np.flatnonzero(np.isin(surfaces, tags))
        elif dimension == 1 and members:
            content["lines"] = np.concatenate([TO_LINE[cells.shape[1]] @ cells for cells in members])
        elif members:
            content["points"] = np.concatenate(members)
        groups.append(Group(KINDS[dimension], _name(gmsh, dimension, number), number, **content))  # type: ignore[arg-type]
    return Geometry(
        cells=np.concatenate([TO_SHELL[nodes.shape[1]] @ coordinates[nodes] for _, _, nodes in shells]),
        is_triangle=np.concatenate([np.full(len(nodes), nodes.shape[1] in TRIANGLES) for _, _, nodes in shells]),
        numbers=np.concatenate([numbers for _, numbers, _ in shells]),
        offsets=np.zeros(len(surfaces)),
        groups=tuple(groups),
    )


def _blocks(gmsh: Any, dimension: int, tag: int) -> list[tuple[Ints, Ints]]:
    """For each type of element in an entity: their numbers, and their nodes."""
    blocks = []
    for kind, numbers, nodes in zip(*gmsh.model.mesh.getElements(dimension, tag), strict=True):
        if kind not in TAKEN:
            raise InputError(
                f"geometry.file: element {numbers[0]}, in {KINDS[dimension]} {tag}, is a "
                f"{gmsh.model.mesh.getElementProperties(kind)[0]}. Only triangles and quadrilaterals of the first "
                "and second order are taken. Mesh the plates' mid-surfaces with those"
            )
        nodes = nodes.reshape(len(numbers), -1)
        # Files of version 2 repeat an element for each group that it is in.
        distinct = np.sort(np.unique(nodes, axis=0, return_index=True)[1])
        blocks.append((numbers[distinct].astype(np.int64), nodes[distinct]))
    return blocks


def _name(gmsh: Any, dimension: int, number: int) -> bytes:
    try:
        return (gmsh.model.getPhysicalName(dimension, number) or str(number)).encode()
    except UnicodeDecodeError as error:  # a Windows code page
        return error.object


if __name__ == "__main__":
    main(Path(sys.argv[1]))

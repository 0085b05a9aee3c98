"""The mesh of the perfect structure, for Gmsh and for VTK."""

import errno
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from fea.analysis.formats.sets import load_shares, node_sets, shell_sets
from fea.analysis.problem import Problem
from fea.arrays import Floats, Ints, X
from fea.elements.quad9 import EDGES
from fea.mesh.parts import Part
from fea.mesh.session import HEXAHEDRON, QUAD9, gmsh_model

POINT, LINE2, LINE3 = 15, 1, 8  # Gmsh's element types
ELEMENT_OF_NODES = {1: POINT, 2: LINE2, 3: LINE3, 8: HEXAHEDRON, 9: QUAD9}


def write_msh(problem: Problem, file: Path) -> None:
    """Writes version 4.1, with a physical group for each set."""
    points, groups = _points(problem), list(_physical_groups(problem))
    options = {"Mesh.MshFileVersion": 4.1, "Mesh.Binary": 0, "Mesh.SaveAll": 0}
    with gmsh_model(options) as gmsh:
        model = gmsh.model
        for number, (name, dimension, cells) in enumerate(groups):
            entities = []
            for piece in cells[:, None] if dimension == 0 else [cells]:  # a point is an entity of its own
                entities.append(model.addDiscreteEntity(dimension))
                if number == 0:
                    model.mesh.addNodes(dimension, entities[-1], np.arange(len(points)) + 1, points.ravel())
                model.mesh.addElementsByType(entities[-1], ELEMENT_OF_NODES[cells.shape[1]], [], piece.ravel() + 1)
            model.addPhysicalGroup(dimension, entities, name=name)
        model.mesh.reclassifyNodes()
        gmsh.write(str(file))
    if not _is_whole(file.read_bytes()):  # Gmsh takes no notice when a write fails
        raise OSError(errno.ENOSPC, "Gmsh wrote only a part of it")


def _is_whole(msh: bytes) -> bool:
    """Tells whether the nodes and the elements fill as many lines as their headers announce."""
    for name, lines_each in ((b"Nodes", 2), (b"Elements", 1)):  # a node has a line for its tag and one for its place
        section = re.search(rb"\$%b\s+(\d+) (\d+) (.*\n)\$End%b\r?\n" % (name, name), msh, re.DOTALL)
        if not section or section[3].count(b"\n") != 1 + int(section[1]) + lines_each * int(section[2]):
            return False
    return b"$EndEntities" in msh


def _points(problem: Problem) -> Floats:
    return problem.structure.steel.plan.to_space(problem.structure.points[: problem.structure.visible_nodes])


def _physical_groups(problem: Problem) -> Iterator[tuple[str, int, Ints]]:
    """Name, dimension and cells. A set of nodes becomes curves where it fills elements' edges, and points elsewhere."""
    quads = problem.structure.steel.quads
    for shells in shell_sets(problem.structure.steel):
        yield shells.name, 2, quads[shells.elements]
    if problem.structure.slab:
        yield "slab", 3, problem.structure.slab.bricks
    if len(problem.frame_members):
        yield "cross_frames", 1, problem.frame_members
    edges = quads[:, EDGES[:, [0, 2, 1]]].reshape(-1, 3)
    edges = edges[np.unique(edges[:, 2], return_index=True)[1]]
    for name, nodes in node_sets(problem, problem.structure.held).items():
        lines = edges[np.isin(edges, nodes).all(axis=1)]
        for dimension, cells in ((1, lines), (0, np.setdiff1d(nodes, lines)[:, None])):
            if len(cells):
                yield name, dimension, cells


def write_vtu(problem: Problem, imperfection: Floats, file: Path) -> None:
    import meshio

    steel, visible = problem.structure.steel, problem.structure.visible_nodes
    cells = [("quad9", steel.quads)]
    cell_data: dict[str, list[NDArray]] = {
        "part": [steel.parts],
        "thickness_mm": [steel.thickness],
        "offset_mm": [steel.offsets],
        "fy_MPa": [np.array([plate.fy for plate in steel.plates], dtype=float)],
    }
    if problem.structure.slab:
        cells.append(("hexahedron", bricks := problem.structure.slab.bricks))
        for name, blocks in cell_data.items():
            blocks.append(np.full(len(bricks), Part.SLAB if name == "part" else 0, dtype=blocks[0].dtype))
    if len(members := problem.frame_members):
        cells.append(("line", members))
        for name, blocks in cell_data.items():
            blocks.append(np.full(len(members), Part.CROSS_FRAME if name == "part" else 0, dtype=blocks[0].dtype))
    shift = np.pad(imperfection, ((0, visible - len(imperfection)), (0, 0)))
    point_data = {
        "imperfection_mm": steel.plan.to_global(shift, problem.structure.points[:visible, X]),
        "held": problem.structure.held[:visible, :3].astype(np.uint8),
        "held_rotation": problem.structure.held[:visible, 3:].astype(np.uint8),
        "load_share": load_shares(problem)[:visible, :3],
    }
    meshio.vtu.write(file, meshio.Mesh(_points(problem), cells, point_data, cell_data))

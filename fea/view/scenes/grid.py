"""A run's fields as a pyvista mesh."""

import numpy as np
import pyvista as pv
from numpy.typing import NDArray

from fea.post.fields import Fields, Frame
from fea.post.result import RunResult
from fea.view.scenes.options import fields_of, step_of


def result_grid(result: RunResult, step: int | None) -> pv.UnstructuredGrid:
    fields = fields_of(result)
    mesh = grid(fields, fields.frames[step_of(fields, step)])
    for number, mode in enumerate(fields.modes, 1):
        mesh.point_data[f"mode_{number}"] = mode.shape.astype(float)
    mesh.set_active_vectors("displacement_mm")
    return mesh


def grid(fields: Fields, frame: Frame) -> pv.UnstructuredGrid:
    """The unloaded mesh, with a copy of the frame's arrays and each cell's `part`."""
    blocks = {pv.CellType.BIQUADRATIC_QUAD: fields.shells, pv.CellType.HEXAHEDRON: fields.bricks}
    cells = {kind: nodes.astype(np.int64) for kind, nodes in blocks.items() if len(nodes)}
    mesh = pv.UnstructuredGrid(cells, fields.points.astype(float))
    for arrays, data in ((frame.point_data, mesh.point_data), (frame.cell_data, mesh.cell_data)):
        for name, values in arrays.items():
            data[name] = values.astype(float)
    mesh.cell_data["part"] = fields.parts.astype(int)
    return mesh


def shells_apart(nodes: NDArray[np.floating], arrays: dict[str, NDArray[np.floating]]) -> pv.UnstructuredGrid:
    """Shells that share no node, so that values may jump at a fold. Each array has shape (shells, 9)."""
    points = nodes.reshape(-1, 3).astype(float)
    mesh = pv.UnstructuredGrid({pv.CellType.BIQUADRATIC_QUAD: np.arange(len(points)).reshape(-1, 9)}, points)
    for name, values in arrays.items():
        mesh.point_data[name] = values.ravel().astype(float)
    return mesh

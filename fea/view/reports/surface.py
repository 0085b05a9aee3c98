"""Packs the girder's visible surface and its fields, quantised, for the report's own 3D viewer (pages/viewer.js)."""

from base64 import b64encode
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fea.post.fields import Fields
from fea.post.result import RunResult
from fea.view import quantities as q
from fea.view.colours import CONCRETE, STEEL
from fea.view.fittings import fittings
from fea.view.units import reworded
from fea.view.wording import mode_caption, step_caption

BRICK_FACES = np.array([[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]])
BASE64_GROWTH = 4 / 3


class Surface:
    """The shells and the slab's outer faces, on their own numbering of nodes."""

    def __init__(self, fields: Fields) -> None:
        faces, bricks = outer_faces(fields.bricks)
        self.nodes = np.union1d(fields.shells, faces).astype(int)
        self.shells, self.faces = np.searchsorted(self.nodes, fields.shells), np.searchsorted(self.nodes, faces)
        self.cells = {"steel": np.arange(len(fields.shells)), "concrete": len(fields.shells) + bricks}


def outer_faces(bricks: NDArray[np.integer]) -> tuple[NDArray[np.integer], NDArray[np.integer]]:
    """The faces that no two bricks share, and the brick of each."""
    faces = bricks.reshape(-1, 8)[:, BRICK_FACES].reshape(-1, 4)
    _, first, count = np.unique(np.sort(faces, axis=1), axis=0, return_index=True, return_counts=True)
    outer = np.sort(first[count == 1])
    return faces[outer], outer // len(BRICK_FACES)


def viewer_data(result: RunResult, fields: Fields, budget: float) -> dict[str, Any]:
    """Steps and modes are left out until about `budget` bytes hold the rest."""
    fields = q.as_shown(result, fields)
    surface, shown = Surface(fields), q.available(fields)
    mesh = {
        "points": _packed(fields.points[surface.nodes], "<f4"),
        "shells": _packed(surface.shells, "<u4"),
        "faces": _packed(surface.faces, "<u4"),
    }
    frame_size = len(str(_frame(fields, fields.capacity_frame, surface, shown)))
    mode_size = BASE64_GROWTH * (6 * len(surface.nodes) + fields.shells.size)
    modes = fields.modes[: int(0.15 * budget / mode_size)]
    room = budget - len(str(mesh)) - len(modes) * mode_size
    steps = q.thinned(len(fields.frames), int(room / frame_size), fields.capacity_frame)
    return mesh | {
        "quantities": [_quantity(quantity, fields) for quantity in shown],
        "modeShape": _quantity(q.MODE_SHAPE, fields),
        "frames": [
            _frame(fields, step, surface, shown) | {"caption": reworded(step_caption(result, step))} for step in steps
        ],
        "modes": [
            {
                "caption": reworded(mode_caption(fields, index)),
                "displacement": _quantised(mode.shape[surface.nodes], "<i2"),
                "outOfPlane": _quantised(q.MODE_SHAPE.values(fields.mode_frames[index]).ravel(), "i1"),
                "focus": q.focus(result, fields, index),
            }
            for index, mode in enumerate(modes)
        ],
        "fittings": [
            {
                "colour": colour,
                "nodes": _packed(np.searchsorted(surface.nodes, nodes), "<u4"),
                "offsets": _packed(offsets, "<f4"),
            }
            for colour, nodes, offsets in fittings(result, fields)
        ],
        "opening": steps.index(fields.capacity_frame),
        "scale": q.fitting_scale(fields, fields.capacity_frame),
        "modeAmplitude": q.mode_amplitude(fields),
        "focus": q.focus(result, fields),
        "camera": dict(zip(("azimuth", "elevation"), q.camera_angles(result, fields), strict=True)),
        "plain": {"steel": STEEL, "concrete": CONCRETE},
    }


def _quantity(quantity: q.Quantity, fields: Fields) -> dict[str, Any]:
    names = ("name", "label", "title", "colours", "signed", "component", "factor")
    paints = {material: shown.name for material, shown in q.by_material(quantity, fields).items()}
    return {name: getattr(quantity, name) for name in names} | {"paints": paints}


def _frame(fields: Fields, step: int, surface: Surface, shown: list[q.Quantity]) -> dict[str, Any]:
    frame = fields.frames[step]
    packed: dict[str, Any] = {
        "step": step,
        "displacement": _quantised(frame.point_data[q.DISPLACEMENT][surface.nodes], "<i2"),
        "limits": {quantity.name: quantity.limit(fields, step) for quantity in shown},
        "largest": {quantity.name: quantity.largest_in_words(frame) for quantity in shown},
        "points": {},
        "cells": {},
    }
    for quantity in shown:
        if quantity is q.OUT_OF_PLANE:
            packed["outOfPlane"] = _quantised(quantity.values(frame).ravel(), "i1")
        elif not quantity.is_on_points(frame):
            packed["cells"][quantity.name] = _quantised(quantity.values(frame)[surface.cells[quantity.material]], "i1")
        elif quantity.array != q.DISPLACEMENT:
            packed["points"][quantity.name] = _quantised(quantity.values(frame)[surface.nodes], "i1")
    if q.TENSION_FIELD in shown:
        packed["directions"] = _quantised(frame.cell_data["major_direction"][surface.cells["steel"]], "i1")
    return packed


def _quantised(values: NDArray[np.floating], kind: str) -> dict[str, Any]:
    """Whole numbers, and for each column the size of one."""
    units = np.abs(values).max(axis=0, initial=1e-30) / np.iinfo(kind).max
    return _packed(np.rint(values / units), kind) | {"units": np.atleast_1d(units).tolist()}


def _packed(values: NDArray, kind: str) -> dict[str, Any]:
    return {"kind": np.dtype(kind).name, "bytes": b64encode(values.astype(kind).tobytes()).decode()}

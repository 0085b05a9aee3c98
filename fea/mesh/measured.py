"""A surveyed web's shape, from a table of points."""

from itertools import pairwise
from warnings import warn

import numpy as np

from fea.arrays import Floats
from fea.case.girder import Girder
from fea.case.notation.tables import read_table
from fea.errors import InputError
from fea.mesh.stations import depths_at

EDGE_POINTS = 12  # to a web's depth, which carry a measured shape along flanges and stiffeners


def measured_shape(file: str, amplitude: float | None, points: Floats, girder: Girder) -> Floats:
    """Smoothly through the table's points, with flanges and stiffeners straight unless they were measured.

    Where the depth varies, it is smooth in the share of the depth.
    """
    from scipy.interpolate import CloughTocher2DInterpolator

    sheet = read_table(file, required=("x", "z", "w"))
    for warning in sheet.warnings:
        warn(warning, stacklevel=1)
    rows = sheet.rows
    table = np.array([[row.number(column, "mm") for column in ("x", "z", "w")] for row in rows]).reshape(-1, 3)
    slack = girder.depth / 100
    for row, (x, z, w) in zip(rows, table, strict=True):
        if not (girder.start - slack <= x <= girder.end + slack and -slack <= z <= girder.depth_at(x) + slack):
            raise InputError(
                f"imperfection.file: {row.place}: the point lies outside the web. "
                "Give x from the first support and z up from the web's lower edge, in mm."
            )
        if abs(w) > girder.depth / 10:
            raise InputError(
                f"imperfection.file: {row.place}: w = {w:g} is over a tenth of the web's depth. Give it in mm."
            )
    if not np.any(table[:, 2]):
        raise InputError(
            'imperfection.file: the table has no displacement. Add rows of x, z and w, or use shape = "none".'
        )

    if girder.profile:
        table[:, 1] *= girder.depth / depths_at(girder, table[:, 0])
        points = points.copy()
        points[:, 2] = girder.depth * (1 - (girder.depth - points[:, 2]) / depths_at(girder, points[:, 0]))
    places, first, readings = np.unique(table[:, :2], axis=0, return_index=True, return_inverse=True)
    if len(repeated := np.flatnonzero(table[first, 2][readings.ravel()] != table[:, 2])):
        raise InputError(f"imperfection.file: {rows[repeated[0]].place}: this point has another w already. Keep one.")
    if np.abs(places).max() < 3 * slack:
        raise InputError("imperfection.file: every point lies in one corner of the web. Give x and z in mm.")

    known = _with_edges(table[first], girder, slack)
    scale = 1.0 if amplitude is None else amplitude / np.abs(table[:, 2]).max()
    return scale * CloughTocher2DInterpolator(known[:, :2], known[:, 2], fill_value=0.0)(points[:, [0, 2]])


def _with_edges(table: Floats, girder: Girder, slack: float) -> Floats:
    """Rows of x, z and w, with those near a flange or stiffener replaced by points all along it."""
    from scipy.interpolate import PchipInterpolator

    def along(readings: Floats, at: Floats) -> Floats:
        """Through (position, w), and level beyond the last."""
        positions, first = np.unique(readings[:, 0], return_index=True)
        if len(positions) < 2:
            return np.full(len(at), readings[0, 1] if len(positions) else 0.0)
        return PchipInterpolator(positions, readings[first, 1])(np.clip(at, positions[0], positions[-1]))

    depth, walls = girder.depth, np.unique([girder.start, girder.end, *(s.at for s in girder.stiffeners)])
    x = np.unique([at for a, b in pairwise(walls) for at in np.linspace(a, b, 2 + int(EDGE_POINTS * (b - a) / depth))])
    z = np.linspace(0, depth, EDGE_POINTS + 1)[1:-1]
    on_flange = [np.abs(table[:, 1] - level) <= slack for level in (0, depth)]
    bottom, top = (along(table[on][:, [0, 2]], x) for on in on_flange)
    edges = [np.column_stack([x, np.full_like(x, level), w]) for level, w in ((0, bottom), (depth, top))]
    inside = table[~np.any(on_flange, axis=0)]
    for wall in walls:
        on_wall, ends = np.abs(inside[:, 0] - wall) <= slack, [[0, *bottom[x == wall]], [depth, *top[x == wall]]]
        edges.append(np.column_stack([np.full_like(z, wall), z, along(np.vstack([inside[on_wall, 1:], ends]), z)]))
        inside = inside[~on_wall]
    return np.vstack([inside, *edges])

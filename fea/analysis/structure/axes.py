"""Finds how the user's own geometry lies in its file. The analysis has x along the girder and z up."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fea.arrays import Flags, Floats, Ints, X, Y, Z
from fea.case.schema import MeshCase
from fea.mesh.parts import FLANGES, Part
from fea.mesh.shells import ShellMesh

NAMES = "xyz"
UNNAMED = -1  # in place of the part of a plate whose name tells none
PLAINLY_LONGER = 1.25  # than the side that x or z would give; a model that is nearly square keeps its axes
STRUT = 3.0  # times as tall as wide or long; a lower model under a load along z is a stub of a girder
MOSTLY = 2 / 3  # of the plates' area, or of the loads' sizes
# In degrees, how far the webs may face from sideways, and the flanges from up. A haunch makes a flange slope.
MOST_SKEW, MOST_SLOPE = 10.0, 30.0


class Axes(NamedTuple):
    """The file's axes that run along the girder and up, such as "z" and "-y"."""

    along: str = "x"
    up: str = "z"

    @property
    def rotation(self) -> Floats:
        """The girder's x, y and z as rows, in the file's axes. They are right-handed, so nothing is mirrored."""
        along, up = _direction(self.along), _direction(self.up)
        return np.array([along, np.cross(up, along), up])

    def turned(self, vectors: Floats) -> Floats:
        """Gives places or forces, with shape (..., 3), in the girder's axes."""
        return vectors @ self.rotation.T + 0.0  # never −0

    def turned_freedoms(self, held: Flags) -> Flags:
        """Gives the held displacements and rotations, with shape (nodes, 6), in the girder's axes."""
        order = np.abs(self.rotation).argmax(axis=1)
        return held[:, np.append(order, 3 + order)]


def forces_in_file(case: MeshCase) -> Floats:
    """Gives each load's force in the file's axes. One that is left out is downward if the case says what is up."""
    down = -_direction(case.geometry.up or "z")
    return np.array([load.force if "force" in load.model_fields_set else down for load in case.loads], dtype=float)


def find_axes(case: MeshCase, cells: Floats, named_parts: Ints) -> Axes:
    """Gives the axes that the case states, and the plain reading of the mesh for any that it leaves out."""
    return _read_axes(cells, named_parts, forces_in_file(case), case.geometry.along, case.geometry.up)


def contradicting_axes(case: MeshCase, axes: Axes, cells: Floats, named_parts: Ints) -> Axes | None:
    """Gives the plain reading of the mesh, if it has another axis for one that the case states.

    The mesh is read after it has been turned onto `axes`, so that one which could lie either way agrees with them.
    """
    turned = _read_axes(axes.turned(cells), named_parts, axes.turned(forces_in_file(case)))
    along, _, up = turned.rotation @ axes.rotation
    plain = Axes(_name(np.abs(along)), _name(up))
    stated = (case.geometry.along, case.geometry.up)
    return plain if any(name and name[-1] != read[-1] for name, read in zip(stated, plain, strict=True)) else None


def _read_axes(
    cells: Floats, named_parts: Ints, forces: Floats, stated_along: str | None = None, stated_up: str | None = None
) -> Axes:
    """Gives the plain reading of a mesh, for any axis that is not stated.

    The names of webs and flanges count first, then the longest side, the loads' direction and the deeper side.
    A lone flat plate is no girder, and stays as it is drawn.
    """
    areas = _areas(cells)
    along, up = (NAMES.index(name[-1]) if name else None for name in (stated_along, stated_up))
    sides = np.ptp(cells, axis=(0, 1))
    if along is None and up is None and np.count_nonzero(sides > 1e-3 * sides.max()) < 3:
        return Axes()
    across, flanges_face = _facing(areas[named_parts == Part.WEB]), _facing(areas[np.isin(named_parts, FLANGES)])
    if up is None and flanges_face not in (along, across):
        up = flanges_face
    resultant = forces.sum(axis=0) / np.linalg.norm(forces, axis=1).sum()
    stands_on_z = abs(resultant[Z]) > MOSTLY and sides[Z] < STRUT * sides[:Z].max()
    if up is None and stands_on_z and Z not in (along, across):
        up = Z
    if along is None:
        along = _longest(sides, [axis for axis in (X, Y, Z) if axis not in (up, across)])
    if up is None:
        choices = [axis for axis in (Z, Y, X) if axis not in (along, across)]
        up = next((axis for axis in choices if abs(resultant[axis]) > MOSTLY), _longest(sides, choices))
    heights = cells[:, 8, up] - cells[:, 8, up].mean()
    rise = heights[named_parts == Part.TOP_FLANGE].sum() - heights[named_parts == Part.BOTTOM_FLANGE].sum()
    points_down = rise < 0 if rise else up != Z and resultant[up] > MOSTLY
    return Axes(stated_along or NAMES[along], stated_up or "-" * bool(points_down) + NAMES[up])


def axes_warnings(case: MeshCase, axes: Axes, contradicting: Axes | None, steel: ShellMesh) -> Iterator[str]:
    """Says where the axes were guessed, and where the plates do not lie on them. `steel` is in the girder's axes."""
    table, keys = case.geometry, _keys(axes)
    if contradicting:
        yield (
            f"geometry: the case is analysed with {keys}, but its mesh and loads suggest {_keys(contradicting)}. "
            "Check which is right: on the wrong axes, the shear, the moment, the imperfection and the failure's name "
            "are wrong too."
        )
    if axes != Axes(table.along or "x", table.up or "z"):
        yield (
            f"geometry: the mesh does not lie with x along the girder and z up, so it is read with {keys}. "
            "State those to confirm it, or others if it lies otherwise."
        )
    if not table.up and axes.up != "z":
        for number, load in enumerate(case.loads, start=1):
            if "force" not in load.model_fields_set:
                yield (
                    f"loads.{number}.force: is left out, so it acts along the file's -z, which is not downward. "
                    "Give it, or state geometry.up to make it downward."
                )
    areas = _areas(steel.points[steel.quads])
    webs, flanges = areas[steel.parts == Part.WEB], areas[np.isin(steel.parts, FLANGES)]
    if not (len(webs) and len(flanges)):
        return
    for name, own, axis, most in (("webs", webs, Y, MOST_SKEW), ("flanges", flanges, Z, MOST_SLOPE)):
        if (angle := _angle_from(own, axis)) > most:
            yield (
                f"geometry: with {keys}, the {name} lie {angle:.0f}° from where a girder has them. The shear, the "
                "moment, the imperfection and the failure's name may all be wrong. State the axes that the girder "
                "lies on, or draw it on the file's axes."
            )
            return


def _keys(axes: Axes) -> str:
    return f'geometry.along = "{axes.along}" and geometry.up = "{axes.up}"'


def _name(direction: Floats) -> str:
    axis = int(np.abs(direction).argmax())
    return "-" * bool(direction[axis] < 0) + NAMES[axis]


def _direction(name: str) -> Floats:
    return np.eye(3)[NAMES.index(name[-1])] * (-1.0 if name.startswith("-") else 1.0)


def _areas(cells: Floats) -> Floats:
    """Gives each cell's normal times its area."""
    return np.cross(cells[:, 2] - cells[:, 0], cells[:, 3] - cells[:, 1]) / 2


def _facing(areas: Floats) -> int | None:
    """Gives the axis that most of this area faces, if there is one."""
    shares = np.bincount(np.abs(areas).argmax(axis=1), np.linalg.norm(areas, axis=1), minlength=3)
    return int(shares.argmax()) if shares.max() > MOSTLY * shares.sum() else None


def _longest(sides: Floats, choices: list[int]) -> int:
    """Gives the first of these axes, unless the model is plainly longer along another."""
    longest = max(choices, key=lambda axis: sides[axis])
    return longest if sides[longest] > PLAINLY_LONGER * sides[choices[0]] else choices[0]


def _angle_from(areas: Floats, axis: int) -> float:
    """Gives the angle in degrees between an axis and the plates' mean normal, whichever way each is numbered."""
    mean_normal = np.linalg.eigh(areas.T @ (areas / np.linalg.norm(areas, axis=1, keepdims=True)))[1][:, -1]
    return float(np.degrees(np.arccos(min(abs(mean_normal[axis]), 1.0))))

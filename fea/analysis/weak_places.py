"""Watches the coarse parts of the mesh, which was graded on estimates before anything was known.

A coarse panel is too strong, and may so hide the very failure that would have shown it. But near that failure it
has bulged and yielded, and that is looked for as well.
"""

from dataclasses import replace

import numpy as np

from fea.analysis.history import History
from fea.arrays import X, Y
from fea.case.girder import Girder, WeakPlace
from fea.mesh.grading import demands_along
from fea.mesh.parts import Part
from fea.mesh.stations import steel_stations
from fea.post.failure import SHEAR_MODES, sway_and_bulge

BUCKLES = (*SHEAR_MODES, "web crippling", "web bend buckling", "flange buckling")
BULGED = 0.5  # of the web's thickness
YIELDED = 0.85  # of fy, for an element's mean membrane stress; bending takes up the rest
WORTH_A_RUN = 1.5  # times the elements in a place; fewer would take off less than a third of the error


def with_weak_places(history: History, mode: str | None, at: float | None) -> Girder | None:
    """The girder, marked where it failed or nearly did; None if its mesh is fine enough at all those places."""
    girder = history.model.problem.girder
    if not girder or girder.mesh_size:
        return None
    demands, places = demands_along(girder), set()
    more_in_shear = demands.shear - np.maximum(demands.sagging, demands.hogging)
    for x in _buckled_and_yielded(history):
        places.add(_around(girder, x, in_shear=bool(np.interp(x, demands.x, more_in_shear) > 0)))
    if at is not None and mode in BUCKLES:
        places.add(_around(girder, at, in_shear=mode in SHEAR_MODES))
    if not places:
        return None
    weak = replace(girder, weak_places=tuple(sorted(places)))
    gains = np.array(_elements_in(weak, weak.weak_places)) / _elements_in(girder, weak.weak_places)
    return weak if np.any(gains >= WORTH_A_RUN) else None


def _buckled_and_yielded(history: History) -> list[float]:
    """Where along the girder its web has done both, at the highest load."""
    mesh, frame = history.model.problem.structure.steel, history.top.frame
    _, bulge = sway_and_bulge(mesh, mesh.local(frame.point_data["displacement_mm"].astype(float))[:, Y])
    bulged = np.abs(bulge[mesh.quads]).max(axis=1) > BULGED * mesh.thickness
    major, minor = (frame.cell_data[f"{name}_stress_MPa"][: len(mesh.quads)] for name in ("major", "minor"))
    yielded = np.sqrt(major**2 - major * minor + minor**2) > YIELDED * np.array([plate.fy for plate in mesh.plates])
    return np.unique(mesh.centres[bulged & yielded & (mesh.parts == Part.WEB), X].round()).tolist()


def _around(girder: Girder, x: float, in_shear: bool) -> WeakPlace:
    """A buckle in bending is about a depth long, and one in shear up to twice that."""
    panel = girder.panel_nearest(x)
    reach = girder.depth_at(x) * (1 if in_shear else 0.5)
    return WeakPlace(max(panel.start, x - reach), min(panel.end, x + reach), in_shear)


def _elements_in(girder: Girder, places: tuple[WeakPlace, ...]) -> list[float]:
    lines = steel_stations(girder)
    counted = (np.interp((start, end), lines.x, np.arange(len(lines.x))) for start, end, _ in places)
    return [max(last - first, 1e-9) * (len(lines.z) - 1) for first, last in counted]

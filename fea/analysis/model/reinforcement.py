"""Bars embedded in a slab's bricks, with perfect bond. Each layer is shared among the mesh lines that it crosses."""

from collections.abc import Iterator
from math import sqrt
from typing import NamedTuple

import numpy as np

from fea.arrays import Flags, Floats
from fea.beam.demand import shear_near_collapse
from fea.case.girder import SAME_PLACE, Girder
from fea.case.section import Slab, Studs, round_area
from fea.case.slab_defaults import BAR_FY
from fea.elements.brick import trilinear
from fea.elements.element import Pose
from fea.elements.link import Links, LinkShape
from fea.materials.springs import BAR
from fea.mesh.plan import Plan
from fea.mesh.slab import SlabMesh
from fea.solver.state import Evaluation

BAR_E = 200000.0  # EN 1992-1-1, 3.2.7


class Pieces(NamedTuple):
    """Straight pieces of bar, each within one brick."""

    starts: Floats
    ends: Floats
    areas: Floats
    fy: Floats


class Bars(NamedTuple):
    links: Links
    chords: Floats  # (piece, 3), in the deck's own axes
    across: Floats  # (piece,): where each lies

    def stretch_along(self, evaluation: Evaluation) -> float:
        """The largest strain in the bars along the girder."""
        return float(np.max(evaluation.of(self.links).gaps[:, 0] * self.chords[:, 0] / np.sum(self.chords**2, axis=1)))

    def stress_across(self, evaluation: Evaluation) -> float:
        """The largest tension in the bars across the slab, over their yield strength."""
        shares = evaluation.of(self.links).gap_forces[:, 0] / self.links.data.limit
        return float(np.max(shares, where=self.chords[:, 1] > 0, initial=0))


def embedded_bars(girder: Girder, slab: Slab, mesh: SlabMesh, plan: Plan, pose: Pose) -> Bars | None:
    sets = list(_bar_sets(girder, slab, mesh))
    if not sets:
        return None
    starts, ends, areas, fy = (np.concatenate(column) for column in zip(*sets, strict=True))
    middles = (starts + ends) / 2
    cells, chords = mesh.cells_of(middles), plan.to_local(plan.to_space(ends) - plan.to_space(starts), middles[:, 0])
    lengths = np.linalg.norm(chords, axis=1)
    chord = (trilinear(mesh.natural(cells, ends)) - trilinear(mesh.natural(cells, starts)))[:, None]
    none = np.zeros((len(cells), 0), dtype=np.int64)
    shape = LinkShape(
        mesh.corners(cells), none, np.zeros((len(cells), 0, 3)), chord / (2 * lengths[:, None, None]), chord
    )
    links = Links(pose, shape, BAR, (BAR_E * areas / lengths)[:, None], areas * fy)
    return Bars(links, chords * (ends != starts), middles[:, 1])


def _rows_per_length(studs: Studs, x: Floats) -> Floats:
    """Uneven rows are shared between the lines on either side. A trace is left where there are none."""
    if not studs.at:
        return np.full(len(x), 1 / studs.spacing)
    shares = np.array([np.interp(studs.at, x, line) for line in np.eye(len(x))])
    return np.maximum(shares.sum(axis=1), 1e-6) / tributary(x)


def _bar_sets(girder: Girder, slab: Slab, mesh: SlabMesh) -> Iterator[Pieces]:
    x, y, z = mesh.stations.x, mesh.stations.y, mesh.stations.z
    for bars in slab.bars:
        areas = bars.count * round_area(bars.diameter) * tributary(y) / slab.width
        yield _pieces((x, y, z[-1:] - bars.depth), 0, areas[None, :, None], bars.fy)
    for layer in slab.transverse_bars:
        areas = round_area(layer.diameter) * tributary(x) / layer.spacing
        yield _pieces((x, y, z[-1:] - layer.depth), 1, areas[:, None, None], layer.fy)

    for web in girder.offsets:
        yield from _upright_bars(girder, slab, mesh, web)


def _upright_bars(girder: Girder, slab: Slab, mesh: SlabMesh, web: float) -> Iterator[Pieces]:
    """Over the flange of the girder whose web stands there."""
    x, y, z = mesh.stations.x, mesh.stations.y, mesh.stations.z
    flange = min(segment.section.top_flange.width for segment in girder.segments) / 2
    over_flange = y[over_the_flange(y - web, np.array(flange), slab)]
    shares = tributary(x)[:, None, None] * (tributary(over_flange) / np.ptp(over_flange))[None, :, None]
    if slab.links:
        per_length = slab.links.legs * round_area(slab.links.diameter) / slab.links.spacing
        yield _pieces((x, over_flange, z), 2, per_length * shares, slab.links.fy)
    if studs := girder.studs:
        shanks = z[: max(3 if slab.haunch else 2, 1 + int(np.argmin(np.abs(z - z[0] - studs.height))))]
        areas = studs.per_row * round_area(studs.diameter) * _rows_per_length(studs, x)[:, None, None]
        yield _pieces((x, over_flange, shanks), 2, areas * shares, studs.fu)
    else:
        # Whatever makes a connection full also crosses the slab's lower part. Without these ties the concrete just
        # above the flange would shear off. They balance 45° struts for the web's yield flow, where there is shear.
        beside = shear_near_collapse(girder)
        shear = np.array([abs(sum(beside(side) for side in (at - 0.5, at + 0.5) if x[0] < side < x[-1])) for at in x])
        flow = np.array([(plate := girder.section_at(at).web).thickness * plate.fy / sqrt(3) for at in x])
        if shear.any() and not girder.end_planes:
            haunch = int(slab.haunch > 0)
            lower = z[: haunch + max(2, round(2 / 3 * (len(z) - haunch - 1)) + 1)]
            yield _pieces(
                (x, over_flange, lower), 2, (flow * shear / shear.max() / BAR_FY)[:, None, None] * shares, BAR_FY
            )


def _pieces(lines: tuple[Floats, Floats, Floats], axis: int, areas: Floats, fy: float) -> Pieces:
    """Bars along one axis of a grid, cut at each of its lines. `areas` broadcasts over the grid."""
    grid = np.stack(np.meshgrid(*lines, indexing="ij"), axis=-1)
    starts, ends = np.delete(grid, -1, axis), np.delete(grid, 0, axis)
    areas = np.broadcast_to(areas, starts.shape[:3])
    present = areas > 1e-6 * areas.max()
    return Pieces(starts[present], ends[present], areas[present], np.full(present.sum(), fy))


def over_the_flange(y: Floats, half_width: Floats, slab: Slab) -> Flags:
    """Which of the slab's lines, measured from a web, stand for a flange. A haunch has none beyond its own sides."""
    if slab.haunch:
        return np.abs(y) <= slab.haunch_width / 2 + SAME_PLACE + 0 * half_width
    return np.abs(y) <= np.maximum(1.25 * half_width, y[y > SAME_PLACE].min() * (1 + 1e-9))


def tributary(lines: Floats) -> Floats:
    return np.diff(np.concatenate([lines[:1], (lines[1:] + lines[:-1]) / 2, lines[-1:]]))

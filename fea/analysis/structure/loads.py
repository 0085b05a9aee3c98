"""Puts a stage's loads on a structure's named sets, as consistent nodal forces."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fea.analysis.structure.section_loads import end_couple, section_load
from fea.analysis.structure.structure import Structure
from fea.arrays import RX, RY, Floats, Ints, X, Y, Z
from fea.case.girder import Girder
from fea.case.loads import AxialLoad, GroupLoad, LineLoad, PointLoad, PointMoment, SelfWeight, Stage
from fea.elements.quad9 import NODES, lagrange, sample
from fea.mesh.sets import stiffener_set
from fea.mesh.shells import line_shares
from fea.post.statics import NO_FORCES, FreeBody

SIMPSON = np.where(NODES == 0, 4 / 3, 1 / 3).prod(axis=1)  # weights at a quadrilateral's nodes


@dataclass(frozen=True)
class NodalLoads:
    nodal: Floats  # (node, 6)
    body: FreeBody = NO_FORCES  # the same loads, as statics needs them

    def plus(self, other: "NodalLoads", factor: float = 1.0) -> "NodalLoads":
        return NodalLoads(self.nodal + factor * other.nodal, self.body.plus(other.body, factor))


def nodal_loads(stage: Stage, structure: Structure, girder: Girder | None) -> NodalLoads:
    """In the global axes, and for all the girders of a deck."""
    count = girder.count if girder else 1
    nodal, forces, couples = np.zeros(structure.held.shape), [], stage.of(PointMoment) * count
    if girder:
        for load, nodes, shares in _vertical_forces(stage, structure, girder):
            nodal[nodes, Z] -= load.force * shares
            forces.append(load)
        for point in (load for load in stage.of(PointLoad) if structure.slab and girder.on_slab(load, stage)):
            if lever := point.at - _within_the_slab(girder, point).at:
                couple = PointMoment(girder.end if lever > 0 else girder.start, count * point.force * lever)
                nodal += end_couple(structure, "end" if lever > 0 else "start", couple.moment)
                couples.append(couple)
        for at, moment in stage.of(PointMoment):
            nodal += section_load(structure, girder, at, 0.0, count * moment, stage.slab_set)
        for start, end, compression in stage.of(AxialLoad):
            for at, sense in ((start, count), (end, -count)):
                nodal += section_load(
                    structure, girder, at, sense * compression, 0.0, stage.slab_set and compression > 0
                )
        nodal = structure.steel.plan.to_global(nodal, structure.points[:, X])
    for plane, sense in zip(structure.ends, (1, -1) * count, strict=True) if stage.end_moment else ():
        nodal[plane.node, RY] = sense * stage.end_moment
        couples.append(PointMoment(structure.points[plane.node, X], sense * stage.end_moment))
    for group, force in stage.of(GroupLoad):
        cells = structure.sets[group]
        shares = _even_shares(structure.points[cells])
        np.add.at(nodal[:, :3], cells, shares[..., None] * force)
        for x, share in zip(structure.points[cells, X].round(3), shares.sum(axis=1), strict=True):
            forces.append(LineLoad(float(x.min()), float(x.max()), -share * force[Z]))
    return NodalLoads(nodal, FreeBody(tuple(forces), tuple(couples) if girder else couples_of(nodal, structure)))


def couples_of(nodal: Floats, structure: Structure) -> tuple[PointMoment, ...]:
    """Of nodal moments, and of forces along x about the middle of the structure's height."""
    x, z = structure.points[:, X], structure.points[:, Z]
    couples = nodal[:, RY] + nodal[:, X] * (z - (z.min() + z.max()) / 2)
    return tuple(map(PointMoment, x[couples != 0].tolist(), couples[couples != 0].tolist()))


def torques_of(nodal: Floats, structure: Structure) -> tuple[PointMoment, ...]:
    """Likewise about x, of nodal moments and of forces across the girder."""
    x, z = structure.points[:, X], structure.points[:, Z]
    torques = nodal[:, RX] - nodal[:, Y] * (z - (z.min() + z.max()) / 2)
    return tuple(map(PointMoment, x[torques != 0].tolist(), torques[torques != 0].tolist()))


def _vertical_forces(stage: Stage, structure: Structure, girder: Girder) -> Iterator[tuple[LineLoad, Ints, Floats]]:
    """Each over the length that it covers, with the nodes that it stands on and their shares of it.

    On a deck a load goes to the girders by the lever rule, so the slab never has to span between them under it.
    """
    for load in stage.forces:
        slab = structure.slab if girder.on_slab(load, stage) else None
        if isinstance(load, PointLoad):
            on_stiffener = not slab and girder.stiffened_at(load.at)
            load = _within_the_slab(girder, load) if slab else load
            load = _under_bearing(girder, load._replace(bearing_length=0) if on_stiffener else load)
        for index, share in enumerate(girder.deck.lever_shares(load.across) if girder.deck else [1.0]):
            y = girder.offsets[index]
            own = load._replace(force=girder.count * share * load.force, across=y)
            if slab:
                lines, half = slab.stations, girder.section_at(load.start).top_flange.width / 2
                along, across = (
                    line_shares(lines.x, load.start, load.end, 1),
                    line_shares(lines.y, y - half, y + half, 1),
                )
                yield own, slab.grid[:, :, -1], np.outer(along, across)
            else:
                yield own, *_on_steel(own, structure, girder, index)
    for factor, _ in stage.of(SelfWeight):
        for index, y in enumerate(girder.offsets):
            for weight in girder.weights_of(index):
                yield (
                    weight._replace(force=factor * weight.force, across=y),
                    *_on_steel(weight, structure, girder, index),
                )


def _on_steel(load: LineLoad, structure: Structure, girder: Girder, index: int) -> tuple[Ints, Floats]:
    """A point is spread across its stiffener, and a length along the web's edge.

    The top and the bottom share it by the lever rule, so that it does the work of its height as the section twists.
    """
    places, nodes, shares = structure.steel.places, [], []
    for end, edge, share in (("head", "top-edge", load.height), ("foot", "bottom-edge", 1 - load.height)):
        if load.start == load.end:
            nodes.append(structure.steel.in_each(stiffener_set(girder, load.start, end))[index])
            shares.append(share * line_shares(places[nodes[-1], Y], -np.inf, np.inf))
        else:
            nodes.append(structure.steel.in_each(edge)[index])
            shares.append(share * line_shares(places[nodes[-1], X], load.start, load.end))
    return np.concatenate(nodes), np.concatenate(shares)


def _within_the_slab(girder: Girder, load: PointLoad) -> PointLoad:
    """Near an end the whole bearing moves in, and a couple on the steel keeps its moment.

    A shorter bearing would crush the slab's edge, and the sooner the finer the mesh.
    """
    half = min(load.bearing_length, girder.end - girder.start) / 2
    return load._replace(at=min(max(load.at, girder.start + half), girder.end - half))


def _under_bearing(girder: Girder, load: PointLoad) -> LineLoad:
    """Centred on the load, and so shorter near the girder's end, though never under a tenth of its length."""
    half = max(min(load.bearing_length / 2, load.at - girder.start, girder.end - load.at), load.bearing_length / 20)
    centre = float(np.clip(load.at, girder.start + half, girder.end - half))
    return LineLoad(centre - half, centre + half, load.force, load.height, load.across)


def _even_shares(cells: Floats) -> Floats:
    """(cell, node): consistent shares of a load spread evenly over points, curves or surfaces, by Simpson's rule."""
    if cells.shape[1] == 9:
        shares = SIMPSON * sample(cells, NODES).areas
    elif cells.shape[1] == 3:
        slopes = lagrange(NODES[[0, 1, 4]])[:, 1, [0, 1, 4]]
        shares = np.array([1, 1, 4]) * np.linalg.norm(slopes @ cells, axis=2)
    else:
        shares = np.ones(cells.shape[:2])
    return shares / shares.sum()

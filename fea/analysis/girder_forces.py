"""What each girder of a deck or of a curve carries, from the forces of its own elements.

A girder is its steel and the strip of slab that is nearest to it. Summed at the nodes, their forces are all that acts
on it: loads, bearings, cross-frames and the neighbouring strips. Those balance on the deformed shape.
"""

from collections.abc import Iterator

import numpy as np

from fea.analysis.model.model import Model
from fea.analysis.structure.frames import MEMBERS
from fea.analysis.structure.loads import NodalLoads
from fea.arrays import RX, Floats, Ints, X, Y, Z
from fea.case.girder import SAME_PLACE, Girder
from fea.elements.element import Elements
from fea.mesh.parts import Part
from fea.post.result import CrossFrameForces, Diagrams, GirderForces, SidewaysBending
from fea.post.statics import forces_beyond
from fea.sections.elastic import elastic_section
from fea.solver.state import Evaluation

NUDGE = SAME_PLACE / 10  # to each side of a line of the mesh


class GirderCuts:
    """Across each girder, on both sides of each line of the steel's mesh."""

    def __init__(self, model: Model, girder: Girder) -> None:
        self.model, self.girder, self.mesh = model, girder, model.problem.structure.steel
        self.stations = model.problem.structure.points[: model.problem.structure.visible_nodes, X]
        self.order = np.argsort(self.stations)
        self.edges = np.array([self.mesh.in_each(f"{name}-edge")[:, ::2] for name in ("bottom", "top")])
        self.lines = self.stations[self.edges[0, 0]]
        self.line_of = np.repeat(np.arange(len(self.lines)), 2)[1:-1]
        self.x = self.lines[self.line_of] + NUDGE * (-1) ** np.arange(len(self.line_of))
        sections = (girder.section_at(x) for x in self.x.tolist())
        self.centroids = np.array(
            [
                (elastic_section(s, girder.steel.E).axis if model.slab else s.steel_centroid) / s.web.width
                for s in sections
            ]
        )
        self.owners = {group: self._shares(across) for group, across in self._places_across()}

    def read(self, evaluation: Evaluation, applied: NodalLoads, reactions: Floats) -> tuple[GirderForces, ...]:
        return tuple(self._girder(index, evaluation, applied, reactions) for index in range(self.girder.count))

    def _girder(self, index: int, evaluation: Evaluation, applied: NodalLoads, reactions: Floats) -> GirderForces:
        girder, positions, count = self.girder, evaluation.pose.positions, len(self.stations)
        acting, across = self._acting_on(index, evaluation)[:count], girder.offsets[index]
        forces, moments = acting[:, :RX], np.cross(positions[:count], acting[:, :RX]) + acting[:, RX:]
        bottom, top = positions[self.edges[:, index, self.line_of]]
        centroids = bottom + self.centroids[:, None] * (top - bottom)
        about_centroids = self._beyond(moments) - np.cross(centroids, self._beyond(forces))
        bending = -np.sum(about_centroids * self.mesh.plan.direction(Y, self.x), axis=1) / 1e6

        # A spread load stands at the nodes in lumps, so the shear takes it as it was given.
        own = self._shares(self.model.problem.structure.points[:count, Y])[index]
        loads = [load for load in applied.body.forces if (load.across or 0.0) == across]
        others = forces[:, Z] - own * applied.nodal[:count, Z]
        shears = (forces_beyond(loads, self.x).sum(axis=1) - self._beyond(others)) / 1e3
        gauge = self.model.problem.gauge
        gauge = gauge._replace(nodes=gauge.nodes.reshape(2, girder.count, -1)[:, index].ravel())
        supports = (self.mesh.in_each(f"support-{number + 1}")[index] for number in range(len(girder.supports)))
        return GirderForces(
            number=index + 1,
            across_mm=across,
            V_kN=float(np.abs(shears).max()),
            M_kNm=float(np.abs(bending).max()),
            deflection_mm=gauge.read(positions - self.model.unloaded),
            reactions_kN=tuple(float(reactions[nodes, Z].sum()) / 1e3 for nodes in supports),
            top_flange=self._sideways(index, Part.TOP_FLANGE, evaluation),
            bottom_flange=self._sideways(index, Part.BOTTOM_FLANGE, evaluation),
            diagrams=Diagrams(
                *(tuple(c.tolist()) for c in (self.lines[self.line_of].round(1), shears.round(3), bending.round(3)))
            ),
        )

    def _places_across(self) -> Iterator[tuple[Elements, Floats]]:
        """Of the elements that belong to girders. A connection's first node is one of its flange's."""
        model, across = self.model, self.model.problem.structure.points[:, Y]
        yield model.shells, self.mesh.centres[:, Y]
        if slab := model.slab:
            yield slab.bricks, across[slab.bricks.nodes].mean(axis=1)
            yield from ((links, across[links.blocks[:, 0] // 2]) for links in slab.connection)
            if slab.bars:
                yield slab.bars.links, slab.bars.across

    def _shares(self, across: Floats) -> Floats:
        """(girder, place): 1 for the nearest girder. Two share what lies midway between them."""
        distances = np.abs(across - np.array(self.girder.offsets)[:, None])
        nearest = distances < distances.min(axis=0) + NUDGE
        return nearest / nearest.sum(axis=0)

    def _acting_on(self, index: int, evaluation: Evaluation) -> Floats:
        """(node, 6)."""
        assembly, total = self.model.assembly, np.zeros(self.model.assembly.all_freedoms)
        for group, freedoms in zip(assembly.groups, assembly.freedoms, strict=True):
            if group in self.owners:
                forces = evaluation.of(group).forces * self.owners[group][index, :, None]
                total += np.bincount(freedoms.ravel(), forces.ravel(), len(total))
        return total.reshape(-1, 6)

    def _beyond(self, values: Floats) -> Floats:
        """Summed over the nodes past each cut."""
        sums = np.cumsum(values[self.order[::-1]], axis=0)[::-1]
        return sums[np.searchsorted(self.stations[self.order], self.x)]

    def _sideways(self, index: int, part: Part, evaluation: Evaluation) -> SidewaysBending:
        """A flange's moment about the web's own upright, where its stress at the tips is highest."""
        mesh, positions = self.mesh, evaluation.pose.positions
        elements = np.flatnonzero((mesh.parts == part) & (mesh.girder_of == index))
        nodes, (forces, couples) = mesh.quads[elements], _by_node(evaluation.of(self.model.shells).forces[elements])
        rows: Ints = np.searchsorted(self.lines, mesh.centres[elements, X]) - 1
        moduli = np.ones(len(self.lines) - 1)
        moduli[rows] = [(plate := mesh.plates[e]).thickness * plate.width**2 / 6 for e in elements]
        moments = []
        for line in (rows, rows + 1):
            bottom, top = positions[self.edges[:, index, line]]
            upright = (top - bottom) / np.linalg.norm(top - bottom, axis=1, keepdims=True)
            about_web = np.cross(positions[nodes] - bottom[:, None], forces) + couples
            on_line = np.abs(self.stations[nodes] - self.lines[line, None]) < NUDGE
            moments.append(np.abs(np.bincount(rows, np.einsum("enk,en,ek->e", about_web, on_line, upright))))
        side, row = np.unravel_index(np.argmax(moments / moduli), (2, len(moduli)))
        moment = float(moments[side][row])
        return SidewaysBending(moment / 1e6, moment / float(moduli[row]), float(self.lines[row + side]))


def frame_forces(model: Model, girder: Girder, evaluation: Evaluation) -> tuple[CrossFrameForces, ...]:
    if not model.frames:
        return ()
    forces, used = model.frames.forces(evaluation) / 1e3, model.frames.utilisations(evaluation)
    return tuple(
        CrossFrameForces(
            at_mm=girder.frames_at[frame],
            girders=(bay + 1, bay + 2),
            forces_kN=dict(zip(MEMBERS, forces[frame, bay].tolist(), strict=True)),
            utilisation=float(used[frame, bay].max()),
        )
        for frame, bay in np.ndindex(forces.shape[:2])
    )


def _by_node(forces: Floats) -> Floats:
    """From a shell's (element, freedom) to its (element, node, 3) forces, and likewise its moments."""
    return forces.reshape(len(forces), 2, -1, 3).swapaxes(0, 1)

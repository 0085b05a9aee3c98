"""The local imperfection: each web panel, strip and outstand in its own buckling mode, between straight edges."""

from collections.abc import Iterator
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from fea.analysis.imperfection.covering import Member, cover
from fea.analysis.imperfection.prestress import Prestress
from fea.arrays import RX, RY, Flags, Floats, Ints, X, Y, Z
from fea.case.girder import SAME_PLACE, Girder, Panel
from fea.elements.element import TANGENT
from fea.materials.elasticity import euler_stress
from fea.mesh.imperfections import OUTSTAND_TWIST, default_amplitude
from fea.mesh.parts import FLANGES, Part
from fea.mesh.shells import ShellMesh
from fea.mesh.stations import depths_at
from fea.solver.buckling import lowest_mode
from fea.solver.factorisation import Factorisation
from fea.solver.pattern import Pattern

HINGED_PLATE, HINGED_OUTSTAND = 4.0, 0.43  # buckling coefficients in even compression, which no other stress undercuts
STOCKY_PLATE = 0.3  # of slenderness, under the stress near collapse; well inside class 1, which ends near 0.5
SLIGHT = 1e-6  # of a usual stiffness


class Plate(NamedTuple):
    elements: Flags  # among the panel's
    normal: int
    size: Floats  # (element,): of its imperfection
    width: Floats  # (element,): between its edges, or out to its free edge
    coefficient: float


def add_plate_modes(shape: Floats, stages: list[Prestress]) -> None:
    """Adds to `shape`, (steel node, 6). Its rotations only pass the sense of one plate's waves on to the next."""
    model = stages[-1].model
    girder, mesh, shells = model.problem.girder, model.problem.structure.steel, model.shells
    assert girder
    stiffness = shells.evaluate(model.start.pose, shells.virgin, TANGENT).matrices
    on_fold = np.zeros(len(mesh.points), dtype=bool)
    on_fold[mesh.quads[~shells.unfolded]] = True
    for index, panel in product(range(mesh.girders), girder.panels):
        within = np.abs(mesh.centres[:, X] - panel.middle) < (panel.length + SAME_PLACE) / 2
        elements = np.flatnonzero(within & (mesh.girder_of == index))
        problem = _PanelProblem(mesh, elements, stiffness[elements], on_fold, model.problem.structure.idle)
        for plate in _plates(girder, panel, mesh, elements):
            # Once a slab has set, it keeps the top flange flat.
            stage = stages[0] if mesh.parts[elements[plate.elements][0]] == Part.TOP_FLANGE else stages[-1]
            under_slab = stage.model.slab and mesh.parts[elements[plate.elements][0]] == Part.TOP_FLANGE
            if not under_slab and _may_buckle(plate, stage.membrane[elements], mesh.thickness[elements], girder):
                gain, _ = cover(problem.member(plate, stage.shells[elements]), shape[problem.nodes])
                shape[problem.nodes] += gain


def _plates(girder: Girder, panel: Panel, mesh: ShellMesh, elements: Ints) -> Iterator[Plate]:
    """The panel's strips of web, from the widest, and then its outstands."""
    parts, (x, _, z) = mesh.parts[elements], mesh.centres[elements].T
    widths = np.array([mesh.plates[e].width for e in elements])
    levels = sorted({s.z for s in girder.longitudinal_stiffeners if s.start < panel.middle < s.end})
    for bottom, top in sorted(pairwise([0.0, *levels, girder.depth]), key=lambda strip: strip[0] - strip[1]):
        strip = (parts == Part.WEB) & (bottom < z) & (z < top)
        heights = np.maximum(top - np.maximum(bottom, girder.depth - depths_at(girder, x)), SAME_PLACE)
        sizes = np.array([default_amplitude(panel.length, height) for height in heights])
        yield Plate(strip, Y, sizes, np.minimum(panel.length, heights), HINGED_PLATE)

    upright = np.ptp(mesh.points[mesh.quads[elements], X], axis=1) < SAME_PLACE / 10
    flats = (parts == Part.STIFFENER) & ~upright
    outstands = [(parts == flange, Z, widths / 2) for flange in FLANGES]
    outstands += [(flats & (z.round(3) == level), Z, widths) for level in np.unique(z[flats].round(3))]
    outstands += [(upright & (np.abs(x - at) <= SAME_PLACE), X, widths) for at in (panel.start, panel.end)]
    for members, normal, reach in outstands:
        if members.any():
            yield Plate(members, normal, OUTSTAND_TWIST * reach, reach, HINGED_OUTSTAND)


def _may_buckle(plate: Plate, membrane: Floats, thickness: Floats, girder: Girder) -> bool:
    s11, s22, s12 = membrane.mean(axis=1).T
    compression = np.hypot((s11 - s22) / 2, s12) - (s11 + s22) / 2
    euler = euler_stress(plate.width, thickness, girder.steel.E, girder.steel.nu)
    return bool(np.any((compression / (plate.coefficient * euler))[plate.elements] > STOCKY_PLATE**2))


class _PanelProblem:
    """The plates of one panel, cut out of the girder. The folds between them stay in place but may turn."""

    def __init__(self, mesh: ShellMesh, elements: Ints, stiffness: Floats, on_fold: Flags, idle: Flags) -> None:
        self.nodes, quads = np.unique(mesh.quads[elements], return_inverse=True)
        self.quads, self.x, self.centres = quads.reshape(-1, 9), mesh.points[self.nodes, X], mesh.centres[elements, X]
        self.free = ~idle[self.nodes]
        in_web = np.unique(self.quads[mesh.parts[elements] == Part.WEB])
        self.free[in_web[:, None], [X, Z, RY]] = False  # the web's own plane takes no part in its buckling
        self.free[on_fold[self.nodes], :3] = False
        equations = np.where(self.free, np.cumsum(self.free).reshape(-1, 6) - 1, -1)[self.quads]
        by_element = np.hstack([equations[..., :3].reshape(-1, 27), equations[..., 3:].reshape(-1, 27)])
        self.pattern = Pattern([by_element], int(self.free.sum()))
        values = self.pattern.assemble([stiffness])
        # Where it is cut off, a plate's nodes may lose the neighbours that kept them from spinning in its plane.
        turning = self.pattern.starts[:-1][np.nonzero(self.free)[1] >= RX]
        values[turning] += SLIGHT * np.median(values[turning])
        self.factors = Factorisation(self.pattern.upper(values), np.nonzero(self.free)[0])
        self.factors.factorise(values)

    def member(self, plate: Plate, geometric: Floats) -> Member:
        def lowest(stressed: Flags) -> tuple[float, Floats]:
            chosen = plate.elements.copy()
            chosen[plate.elements] = stressed
            values = self.pattern.assemble([geometric * chosen[:, None]])
            factor, vector = lowest_mode(
                self.factors.solve, lambda vector: self.pattern.multiply(values, vector), self.pattern.size
            )
            mode = np.zeros(self.free.shape)
            mode[self.free] = vector
            return factor, mode

        gauge = np.zeros(self.free.shape)
        gauge[self.quads[plate.elements], plate.normal] = 1 / plate.size[plate.elements, None]
        own = gauge > 0
        own[:, RX:] = own.any(axis=1, keepdims=True)
        lever = float(plate.width[plate.elements].max()) / np.pi
        return Member(self.x, self.centres[plate.elements], lowest, lambda mode: gauge, own, lever, STOCKY_PLATE)

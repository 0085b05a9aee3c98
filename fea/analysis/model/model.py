"""Turns a structure into elements: the steel's at first, and the slab's once it has set."""

from dataclasses import dataclass, replace

import numpy as np

from fea.analysis.model.bearings import guides, rockers, tie_links
from fea.analysis.model.cross_frames import FrameElements, frame_elements
from fea.analysis.model.ends import flange_links, section_links
from fea.analysis.model.slab import SlabElements, cast_on_steel, slab_elements
from fea.analysis.problem import Problem
from fea.analysis.structure.loads import NodalLoads, couples_of, torques_of
from fea.arrays import Floats, X, Y, Z
from fea.case.loads import LineLoad
from fea.elements.element import Elements
from fea.elements.link import Links
from fea.elements.shell import Shells
from fea.materials.curves import steel_curve
from fea.mesh.residual_stress import welding_stresses
from fea.post.statics import FreeBody, SectionForces, section_forces
from fea.solver.assembly import Assembly, at_rest
from fea.solver.corrector import Loading
from fea.solver.state import Evaluation, State


@dataclass(frozen=True)
class Model:
    problem: Problem
    unloaded: Floats  # (node, 3), with the imperfection, and on the curve if there is one
    shells: Shells
    slab: SlabElements | None  # None until it has set
    assembly: Assembly
    start: State  # when these elements began to act together
    # (node, 6). Residual stresses balance along the girder, but not at its ends, nor on a bowed web. These forces take
    # up the rest, so that the imperfection is the shape after welding.
    locked_in: Floats | float = 0.0
    frames: FrameElements | None = None
    guides: Links | None = None  # of the structure's `guided` nodes

    def loading(self, growing: NodalLoads, held: NodalLoads) -> Loading:
        gather = self.assembly.gather
        return Loading(gather(growing.nodal), gather(held.nodal + self.locked_in), self.problem.structure.depth / 10)

    def plastic_strain(self, evaluation: Evaluation) -> float:
        """The largest on a mid-surface, averaged over each element or over each of the mesh's `gauges`."""
        strains, gauges = evaluation.of(self.shells).membrane_plastic_strain(), self.problem.structure.steel.gauges
        if gauges is not None:
            areas = self.shells.data.areas.sum(axis=1)
            strains = np.bincount(gauges, areas * strains)[gauges] / np.bincount(gauges, areas)[gauges]
        return float(strains.max())

    def reactions(self, evaluation: Evaluation, applied: NodalLoads) -> Floats:
        """(node, 6)."""
        structure, unbalanced = self.problem.structure, evaluation.nodal_forces - applied.nodal - self.locked_in
        reactions = np.where(structure.fixed(bool(self.slab)), unbalanced, 0.0)
        if self.guides or len(structure.rockers):
            reactions[structure.ground] = 0  # it only lends the ties their directions
        if self.guides:
            reactions[structure.guided, :3] -= evaluation.of(self.guides).forces[:, :3]
        return reactions

    def free_body(self, evaluation: Evaluation, applied: NodalLoads) -> FreeBody:
        """The loads and their reactions."""
        structure, reactions = self.problem.structure, self.reactions(evaluation, applied)
        x, y = structure.points[:, X], structure.points[:, Y]
        reactions = structure.steel.plan.to_local(reactions, x)
        forces = [LineLoad(x.min(), x.min(), 0.0), LineLoad(x.max(), x.max(), 0.0)]
        if applied.body.forces or not self.problem.live.end_moment:  # in pure bending they are round-off
            bearing = np.flatnonzero(structure.held[:, Z])
            forces += [LineLoad(x[node], x[node], -reactions[node, Z], across=y[node]) for node in bearing]
        torques = torques_of(reactions, structure) if structure.steel.plan.radius else ()
        return applied.body.plus(FreeBody(tuple(forces), couples_of(reactions, structure), torques))

    def section_forces(self, body: FreeBody) -> SectionForces:
        """Of a deck, those of all its girders together."""
        return section_forces(body, self.problem.structure.steel.plan.radius)


def build_model(
    problem: Problem, slab_set: bool, imperfection: Floats | None = None, like: Model | None = None
) -> Model:
    """Before any load. With no `imperfection` it is perfect, and free of welding stresses too.

    A model `like` it, in the same stage, lends the ordering of its equations.
    """
    mesh, steel, unloaded = problem.structure.steel, problem.case.steel, problem.structure.points.copy()
    stresses = None
    if imperfection is not None:
        unloaded[: len(imperfection)] += imperfection
        stresses = welding_stresses(mesh) if problem.case.imperfection.residual_stress else None
    unloaded, along = (
        mesh.plan.to_space(unloaded),
        mesh.plan.direction(X, mesh.centres[:, X]) if mesh.plan.radius else None,
    )
    curves = {plate: steel_curve(steel.hardening, plate.fy, steel.E, plate.fu) for plate in set(mesh.plates)}
    by_element = [curves[plate] for plate in mesh.plates]
    structure, pose = problem.structure, at_rest(unloaded)
    plates = mesh.quads, mesh.thickness, steel.E, steel.nu, by_element, mesh.offsets
    shells = Shells(unloaded, *plates, stresses, along, spinless=structure.idle.sum(axis=1) > 0)

    groups: list[Elements] = [shells, *flange_links(structure, steel.E, shells, pose)]
    groups += section_links(structure, steel.E, [end.steel for end in structure.ends], pose)
    deck = problem.girder.deck if problem.girder else None
    frames = frame_elements(structure, deck.frames, steel.E, pose) if deck else None
    rocking, guiding = (tie_links(structure, ties(structure), steel.E, pose) for ties in (rockers, guides))
    groups += [*(frames.groups if frames else ()), *filter(None, (rocking, guiding))]
    slab = slab_elements(problem, shells, pose) if slab_set and structure.slab else None
    lender = like.assembly if like else None
    assembly = Assembly(groups + (slab.groups if slab else []), structure.fixed(slab_set) | structure.idle, lender)
    start = assembly.start(pose, slab.softening if slab else ())
    locked_in = 0.0 if stresses is None else start.evaluation.nodal_forces
    return Model(problem, unloaded, shells, slab, assembly, start, locked_in, frames, guiding)


def with_slab_set(model: Model, state: State, like: Model | None = None) -> Model:
    """The slab sets, free of stress, on steel that stands in this state."""
    structure = model.problem.structure
    pose = cast_on_steel(structure, model.unloaded, state.pose)
    slab = slab_elements(model.problem, model.shells, pose)
    groups = [*model.assembly.groups, *slab.groups]
    assembly = Assembly(groups, structure.fixed(slab_set=True) | structure.idle, like.assembly if like else None)
    return replace(model, slab=slab, assembly=assembly, start=assembly.start(pose, slab.softening, after=state))

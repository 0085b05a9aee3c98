"""The linear analysis of the perfect girder in each of its stages, and its buckling modes."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from fea.analysis.model.model import Model, build_model
from fea.analysis.problem import Problem, Reach
from fea.analysis.structure.loads import NodalLoads
from fea.arrays import Floats, X, Y
from fea.case.loads import Stage
from fea.elements.element import GEOMETRIC_ONLY, Elements, Pose
from fea.errors import InputError
from fea.mesh.parts import FLANGES, Part
from fea.post.failure import moves_as_a_strut, sways_as_a_whole
from fea.post.statics import NO_FORCES, FreeBody
from fea.solver.assembly import Assembly
from fea.solver.buckling import SHAPE_TOLERANCE, TOLERANCE, Linear, buckling_modes, linear_analysis
from fea.solver.factorisation import SingularMatrix


@dataclass(frozen=True)
class BucklingMode:
    load_kN: float
    V_cr_kN: float
    M_cr_kNm: float
    kind: str  # "web", "flange", "stiffener", "lateral-torsional" or "flexural"; "plate" in what is no girder
    at_mm: float  # where it is largest
    load_factor: float | None = None  # on real live loads
    stage: str | None = None  # if it buckles under held loads: their stage, and the share of them that it takes
    stage_share: float | None = None
    girder: int | None = None  # of a deck: the one that moves most
    whole_deck: bool = False  # whether its girders sway together, cross-frames and all


class CriticalLoad(NamedTuple):
    reach: Reach
    shape: Floats  # (visible node, 3)
    mode: BucklingMode


class Stresses(NamedTuple):
    """Of one stage's own loads, at their full size."""

    model: Model  # with its slab only if that has set
    pose: Pose  # under a share of them so small that all is linear
    share: float
    membrane: Floats  # (shell, point, 3)
    body: FreeBody

    def geometric(self, group: Elements) -> Floats:
        """(element, entry): the geometric stiffness. It is quickly found again, and too large to keep."""
        return self.model.start.matrices(group, self.pose, GEOMETRIC_ONLY) / self.share

    def geometric_matrix(self, assembly: Assembly) -> Floats:
        """In the equations of this stage or a later one, whose first groups are the same."""
        return assembly.pattern.assemble(map(self.geometric, self.model.assembly.groups))


@dataclass(frozen=True)
class Elastic:
    model: Model  # in the last stage
    stresses: tuple[Stresses, ...]  # of each stage
    critical: tuple[CriticalLoad, ...]
    of_rig_weight: tuple[CriticalLoad, ...] = ()  # if a test rig's self-weight buckles it before the load starts

    @property
    def problem(self) -> Problem:
        return self.model.problem

    @property
    def yield_factor(self) -> float:
        """On the last stage's loads alone, at which an element's mean membrane stress first reaches yield."""
        s11, s22, s12 = self.stresses[-1].membrane.mean(axis=1).T
        fy = [plate.fy for plate in self.problem.structure.steel.plates]
        return 1 / float(np.max(np.sqrt(s11**2 - s11 * s22 + s22**2 + 3 * s12**2) / fy))

    def critical_factors(self, stage: int, kind: str | None = None) -> list[float]:
        """Those that were found in a stage, from the lowest."""
        found, number = (*self.critical, *self.of_rig_weight), self.problem.stage_numbers[stage]
        return [c.reach.factor for c in found if c.reach.stage == number and kind in (None, c.mode.kind)]


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """The products here are small, and BLAS threads that wait for a busy core make them several times slower."""
    with threadpool_limits(1, "blas"):
        yield


def analyse_elastic(problem: Problem, modes: int) -> Elastic:
    """With at least `modes` modes, and all that the imperfection needs, if the load has so many.

    Under real loads they are those of the first stage that buckles the girder, on top of the stages before it. In a
    test rig they are those of the growing load alone.
    """
    imperfection = problem.case.imperfection
    from_modes = imperfection.shape == "buckling_mode" or not problem.girder
    count = max(modes, *imperfection.modes) if from_modes else modes
    models = {slab_set: build_model(problem, slab_set) for slab_set in {stage.slab_set for stage in problem.stages}}
    stresses, critical, of_weight = list[Stresses](), list[CriticalLoad](), list[CriticalLoad]()
    for stage in problem.stages:
        model = models[stage.slab_set]
        linear = _linear_under(model, stage)
        stresses.append(_stresses(model, linear, stage))
        if count and not critical and (problem.has_real_loads or stage.grows):
            critical = _critical_loads(stresses, linear, count, SHAPE_TOLERANCE if from_modes else TOLERANCE)
        elif count and not problem.has_real_loads:
            of_weight = _critical_loads(stresses, linear, 1, TOLERANCE)
    return Elastic(stresses[-1].model, tuple(stresses), tuple(critical), tuple(of_weight))


def _stresses(model: Model, linear: Linear, stage: Stage) -> Stresses:
    stressed, share = linear.evaluation, linear.factor
    applied = NodalLoads(np.zeros(model.problem.structure.held.shape)).plus(model.problem.loads[stage], share)
    body = NO_FORCES.plus(model.free_body(stressed, applied), 1 / share)
    return Stresses(model, stressed.pose, share, stressed.of(model.shells).stresses[..., :3] / share, body)


def _critical_loads(stresses: list[Stresses], linear: Linear, count: int, aim: float) -> list[CriticalLoad]:
    """Of the last of these stages. None, if it is held, others follow it, and it leaves the girder stable."""
    *before, own = stresses
    problem, assembly, index = own.model.problem, own.model.assembly, len(before)
    stage, stiffness, held = problem.stages[index], linear.elastic, NO_FORCES
    for earlier in before if problem.has_real_loads else ():
        stiffness, held = stiffness + earlier.geometric_matrix(assembly), held.plus(earlier.body)
    geometric, followed = own.geometric_matrix(assembly), stage is not problem.live
    if followed and not assembly.factorise(stiffness + geometric).negative_pivots:
        return []
    if followed or (problem.has_real_loads and before):
        linear = linear._replace(elastic=stiffness, factors=assembly.factorise(stiffness))

    critical = []
    for factor, vector in buckling_modes(assembly, linear, geometric, count, aim):
        shape, reach = assembly.spread(vector)[: problem.structure.visible_nodes, :3], problem.reach(index, factor)
        forces = own.model.section_forces(held.plus(own.body, factor))
        kind, at, girder = _what_buckles(problem, shape)
        mode = BucklingMode(
            problem.load_kN(reach),
            forces.shear / 1e3,
            forces.moment / 1e6,
            kind,
            at,
            problem.load_factor(reach),
            stage=None if stage.grows else stage.name,
            stage_share=None if stage.grows else factor,
            girder=girder + 1 if problem.girders > 1 else None,
            whole_deck=kind == "lateral-torsional" and sways_as_a_whole(problem.structure.steel, shape),
        )
        critical.append(CriticalLoad(reach, shape, mode))
    return critical


def _linear_under(model: Model, stage: Stage) -> Linear:
    load = model.assembly.gather(model.problem.loads[stage].nodal)
    if not load.any():
        raise InputError(
            f"loads: nothing strains the structure under the {stage.name}. They cancel each other, or act only on "
            "what the supports hold. Change them, or leave them out."
        )
    try:
        return linear_analysis(model.assembly, model.start, load)
    except SingularMatrix:
        raise InputError(
            "supports: the structure can move without straining. Hold it against every rigid motion."
        ) from None


def _what_buckles(problem: Problem, shape: Floats) -> tuple[str, float, int]:
    """The kind of a mode, and where and in which girder it is largest."""
    mesh = problem.structure.steel
    shape = mesh.local(shape)
    size, flange = np.linalg.norm(shape[mesh.quads], axis=2).max(axis=1), np.isin(mesh.parts, FLANGES)
    largest = int(np.argmax(size * np.where(mesh.parts == Part.WEB, 1.0, 0.95)))
    kind = "flange" if flange[largest] else "web" if mesh.parts[largest] == Part.WEB else "stiffener"
    if np.abs(shape[mesh.quads[flange], Y]).max(initial=0) > 0.5 * size.max():
        kind = "lateral-torsional"
    if problem.is_strut and moves_as_a_strut(mesh, shape):
        kind = "flexural"
    return kind if problem.is_girder else "plate", float(mesh.centres[largest, X]), int(mesh.girder_of[largest])

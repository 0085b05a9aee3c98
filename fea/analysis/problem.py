"""Translates a case, of either kind, into what the analysis works on: a structure and its stages."""

import sys
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fea.analysis.structure.axes import forces_in_file
from fea.analysis.structure.frames import member_nodes
from fea.analysis.structure.girder import girder_structure
from fea.analysis.structure.loads import NodalLoads, nodal_loads
from fea.analysis.structure.structure import Structure
from fea.arrays import Floats, Ints, X
from fea.beam.situations import situations
from fea.case.defaults import resolve
from fea.case.girder import SAME_PLACE, Girder
from fea.case.loading.real import STAGE_NAMES
from fea.case.loading.rig import own_geometry_stages
from fea.case.loads import AxialLoad, Stage
from fea.case.schema import AnyCase, Case, MeshCase
from fea.errors import InputError
from fea.mesh.parts import FLANGES, Part
from fea.mesh.plan import STRAIGHT


class Gauge(NamedTuple):
    """The deflection is the largest displacement of these nodes along this direction, with its sign."""

    nodes: Ints
    direction: Floats
    limit: float

    def read(self, displacements: Floats) -> float:
        """The deflection, from every node's displacement with shape (nodes, 3)."""
        along = displacements[self.nodes] @ self.direction
        return float(along[np.abs(along).argmax()]) + 0.0  # never −0


class Reach(NamedTuple):
    """How far along its stages a structure has come. One that has come further compares as larger."""

    stage: int  # one of `Problem.stage_numbers`
    factor: float  # on that stage's loads

    def times(self, share: float) -> "Reach":
        return Reach(self.stage, share * self.factor)


NEVER = Reach(sys.maxsize, 0.0)


@dataclass(frozen=True)
class Problem:
    case: AnyCase
    girder: Girder | None  # None for the user's own geometry
    structure: Structure
    stages: tuple[Stage, ...]
    gauge: Gauge

    @property
    def live(self) -> Stage:
        return self.stages[-1]

    @cached_property
    def stage_numbers(self) -> tuple[int, ...]:
        """Each stage's place in the order of loading, which is the same in a situation that lacks other stages."""
        order = list(STAGE_NAMES.values()) if self.has_real_loads else [stage.name for stage in self.stages]
        return tuple(order.index(stage.name) for stage in self.stages)

    def reach(self, index: int, factor: float) -> Reach:
        """The reach of this factor on the loads of `stages[index]`."""
        return Reach(self.stage_numbers[index], factor)

    def stage_of(self, reach: Reach) -> Stage:
        return self.stages[self.stage_numbers.index(reach.stage)]

    @cached_property
    def loads(self) -> dict[Stage, NodalLoads]:
        return {stage: nodal_loads(stage, self.structure, self.girder) for stage in self.stages}

    @property
    def has_real_loads(self) -> bool:
        return bool(self.girder and self.girder.loads)

    @property
    def is_girder(self) -> bool:
        """An own geometry is one if it has a web and a flange."""
        parts = self.structure.steel.parts
        return bool(np.any(parts == Part.WEB) and np.isin(parts, FLANGES).any())

    @property
    def is_strut(self) -> bool:
        return any(load.compression > 0 for stage in self.stages for load in stage.of(AxialLoad))

    @property
    def girders(self) -> int:
        """The stages hold one girder's share of a deck's loads."""
        return self.structure.steel.girders

    @property
    def frame_members(self) -> Ints:
        """(member, 2): the nodes at their ends."""
        if not (self.girder and self.girder.deck):
            return np.zeros((0, 2), dtype=np.int64)
        return member_nodes(self.structure, self.girder.deck.frames)

    def straightened(self) -> "Problem":
        """On the same mesh."""
        structure = replace(self.structure, steel=replace(self.structure.steel, plan=STRAIGHT))
        return replace(self, girder=self.girder and replace(self.girder, radius=None), structure=structure)

    def load_kN(self, reach: Reach) -> float:
        """What results call the load: all the growing forces together, or else the end moment over the depth.

        Of real loads, only the vertical ones count.
        """
        return self.stage_of(reach).grows * self.stage_load_kN(reach)

    def stage_load_kN(self, reach: Reach) -> float:
        """Likewise, of any stage's own loads. A rig's self-weight counts for nothing, as its jacks do not feel it."""
        stage = self.stage_of(reach)
        size = self.girders * (abs(stage.vertical) if self.has_real_loads else stage.size)
        return reach.factor * size / (self.structure.depth if stage.end_moment else 1) / 1e3

    def load_factor(self, reach: Reach) -> float | None:
        """The multiple of the live loads. Only real loads have a size to be multiplied."""
        if not (self.has_real_loads and self.live.grows):
            return None
        return reach.factor if self.stage_of(reach).grows else 0.0


def situation_cases(case: AnyCase) -> dict[str | None, AnyCase]:
    """By name, from the likeliest to govern: a case for each arrangement of real loads that is worth an analysis."""
    if not (isinstance(case, Case) and case.loads):
        return {None: case}
    return {situation.name: situation.of_case(case) for situation in situations(resolve(case)[0])}


def make_problem(case: AnyCase, refinement: float = 1.0) -> Problem:
    """Of one of `situation_cases`, on a mesh `refinement` times as fine as the case's."""
    if isinstance(case, Case):
        return girder_problem(case, resolve(case)[0], refinement)
    return _own_problem(case, refinement)


def girder_problem(case: AnyCase, girder: Girder, refinement: float = 1.0) -> Problem:
    structure, (first, last) = girder_structure(girder, refinement), girder.loaded
    edges = structure.steel.edges.ravel()
    along = structure.steel.places[edges, X]
    nodes = edges[(first - SAME_PLACE <= along) & (along <= last + SAME_PLACE)]
    gauge = Gauge(nodes, np.array([0, 0, 1.0 if _is_pushed_up(girder) else -1.0]), girder.max_deflection)
    return Problem(case, girder, structure, girder.stages, gauge)


def _is_pushed_up(girder: Girder) -> bool:
    """Whether its deflection counts upward: under a rig's upward jacks, or under real loads that only ever lift it."""
    if not girder.loads:
        return not girder.live.downward
    verticals = [stage.vertical for stage in girder.stages]
    return min(verticals) < 0 and max(verticals) <= 0


def _own_problem(case: MeshCase, refinement: float) -> Problem:
    from fea.analysis.structure.own_geometry import own_structure  # its libraries are slow to import

    structure = own_structure(case, refinement)
    forces = structure.axes.turned(forces_in_file(case))
    stages = own_geometry_stages(case, forces.tolist())
    nodal = nodal_loads(stages[-1], structure, None).nodal
    if np.abs(nodal[~structure.held]).max() < 1e-12 * stages[-1].size:
        raise InputError("loads: they cancel one another. Change a force or a group")
    direction = forces.sum(axis=0)
    if np.linalg.norm(direction) < np.linalg.norm(forces, axis=1).max() / 2:  # the loads largely balance one another
        direction = forces[np.linalg.norm(forces, axis=1).argmax()]
    limit = case.analysis.max_deflection or float(np.ptp(structure.points, axis=0).max()) / 20
    gauge = Gauge(np.unique(np.nonzero(nodal)[0]), direction / np.linalg.norm(direction), limit)
    return Problem(case, None, structure, stages, gauge)

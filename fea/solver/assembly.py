"""Elements and supports as one system of equations."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fea.arrays import Flags, Floats
from fea.elements.element import FORCES, TANGENT, Elements, Pose
from fea.elements.softening import Softening
from fea.kernels import on_threads
from fea.materials.vectors import turn
from fea.solver.factorisation import Factorisation
from fea.solver.pattern import Pattern, scatter
from fea.solver.state import Damage, Evaluation, State, Strengths


class Factors(NamedTuple):
    """Of a matrix. They are too large to keep two of, so the assembly's next factorisation takes their memory."""

    solve: Callable[[Floats], Floats]
    negative_pivots: int


def at_rest(positions: Floats) -> Pose:
    return Pose(np.array(positions, dtype=float), np.tile([1.0, 0.0, 0.0, 0.0], (len(positions), 1)))


class Assembly:
    """Nodes have six freedoms. Those that are `held`, or that no element uses, get no equation."""

    def __init__(self, groups: Sequence[Elements], held: Flags, like: "Assembly | None" = None) -> None:
        """An assembly `like` this one, with the same elements and supports, lends its pattern and ordering."""
        self.groups, self.all_freedoms = tuple(groups), held.size
        self.freedoms = [
            (3 * group.blocks[..., None] + np.arange(3)).astype(np.int32).reshape(len(group.blocks), -1)
            for group in groups
        ]
        used = np.zeros(held.size, dtype=bool)
        for freedoms in self.freedoms:
            used[freedoms] = True
        self.free = np.flatnonzero(used & ~held.ravel())
        self.size = len(self.free)
        self.translations = self.free % 6 < 3
        self.factorisations = 0
        if like:
            self.pattern: Pattern = like.pattern
            self.solver: Factorisation = like.solver
        else:
            equations = np.full(held.size, -1)
            equations[self.free] = np.arange(self.size)
            self.pattern = Pattern([equations[freedoms] for freedoms in self.freedoms], self.size)
            empty = self.pattern.upper(np.zeros(len(self.pattern.columns)))
            self.solver = Factorisation(empty, self.free // 6)

    def start(self, pose: Pose, softening: Sequence[Softening] = (), after: State | None = None) -> State:
        """The state before a load grows. Groups that were there in the state it comes `after` keep their history."""
        earlier = after.evaluation.responses if after else {}
        histories = {group: earlier[group].history if group in earlier else group.virgin for group in self.groups}
        evaluation = self._evaluate(pose, histories, {law.elements: law.intact for law in softening})
        return State(evaluation, 0.0, {law: Damage(0 * law.intact, 0 * law.intact) for law in softening})

    def evaluate(self, state: State, pose: Pose, strengths: Strengths | None = None) -> Evaluation:
        """In one step from `state` to `pose`; by default with the strengths that `state` was found with."""
        histories = {group: response.history for group, response in state.evaluation.responses.items()}
        return self._evaluate(pose, histories, strengths or state.evaluation.strengths)

    def matrix(self, state: State, pose: Pose, task: int = TANGENT, strengths: Strengths | None = None) -> Floats:
        """The values of the upper triangle, after the same step. Only one group's matrices are held at a time."""
        return self.pattern.assemble(state.matrices(group, pose, task, strengths) for group in self.groups)

    def factorise(self, matrix: Floats) -> Factors:
        self.factorisations += 1
        return Factors(self.solver.solve, self.solver.factorise(matrix))

    def gather(self, nodal: Floats) -> Floats:
        """From (node, 6) to the equations."""
        return nodal.take(self.free)

    def spread(self, vector: Floats) -> Floats:
        """From the equations to (node, 6)."""
        nodal = np.zeros(self.all_freedoms)
        nodal[self.free] = vector
        return nodal.reshape(-1, 6)

    def moved(self, pose: Pose, displacement: Floats) -> Pose:
        nodal, rotations = self.spread(displacement), np.empty_like(pose.rotations)
        turn(pose.rotations, np.ascontiguousarray(nodal[:, 3:]), rotations)
        return Pose(pose.positions + nodal[:, :3], rotations)

    def _evaluate(self, pose: Pose, histories: Mapping[Elements, Floats], strengths: Strengths) -> Evaluation:
        begun = {group: group.begin(pose, histories[group], FORCES, strengths.get(group)) for group in self.groups}
        on_threads(*(job for _, job in begun.values()))
        responses, total = {group: response for group, (response, _) in begun.items()}, np.zeros(self.all_freedoms)
        for response, freedoms in zip(responses.values(), self.freedoms, strict=True):
            scatter(response.forces.ravel(), freedoms.ravel(), total)
        return Evaluation(pose, strengths, responses, total.reshape(-1, 6))

"""Links: bars, struts, studs, contact and rigid ties between points that need not be nodes.

A link measures up to three gaps. Each is the dot product of an axis and an arm, both blended from the link's vectors.
A bar's axis and arm are the same chord; a stud's axes lie in the flange and its arms reach into the slab.
"""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from fea.arrays import Floats, Ints
from fea.elements.element import (
    FORCES,
    Elements,
    Integrate,
    Output,
    Pose,
    Response,
    Scratch,
    add_point,
    finish,
    gather,
    pack,
    set_gradient,
)
from fea.kernels import entry_kernel
from fea.materials.curves import Curve
from fea.materials.springs import STATE_SIZE, Spring, update_spring
from fea.materials.tables import tabulate
from fea.materials.vectors import dot, mix, weighted_sum

NO_CURVE = Curve((0.0,), (0.0,))


class LinkShape(NamedTuple):
    nodes: Ints  # (link, position)
    turning_nodes: Ints  # (link, director)
    directors: Floats  # (link, director, 3)
    axes: Floats  # (link, gap, vector): blending weights, for the positions and then the directors
    arms: Floats  # likewise


class LinkData(NamedTuple):
    blocks: Ints
    directors: Floats
    axes: Floats
    arms: Floats
    unloaded: Floats  # (link, 3)
    law: int
    stiffness: Floats  # (link, 3)
    limit: Floats  # (link,)
    intact: Floats  # (link,)
    hardening: Floats


@dataclass(frozen=True)
class LinkResponse(Response):
    gaps: Floats  # (link, 3)
    gap_forces: Floats


class Links(Elements[LinkResponse]):
    def __init__(
        self,
        pose: Pose,
        shape: LinkShape,
        law: int,
        stiffness: Floats,
        limit: Floats | float = 0.0,
        curve: Curve = NO_CURVE,
    ) -> None:
        """The links are free of force in `pose`. `stiffness` is (link, gap)."""
        count = len(shape.axes)
        self.strains = self.rows = shape.axes.shape[1]
        super().__init__(np.hstack([2 * shape.nodes, 2 * shape.turning_nodes + 1]), np.zeros((count, STATE_SIZE)))
        padded = np.zeros((count, 3))
        padded[:, : self.strains] = stiffness
        directors, axes, arms = (np.array(a, dtype=float, order="C") for a in (shape.directors, shape.axes, shape.arms))
        limits = limit + np.zeros(count)
        self.data = LinkData(
            self.blocks,
            directors,
            axes,
            arms,
            np.zeros((count, 3)),
            law,
            padded,
            limits,
            np.ones(count),
            tabulate([curve])[0],
        )
        self.data.unloaded[:] = self.evaluate(pose, self.virgin).gaps

    def prepare(
        self, pose: Pose, old: Floats, task: int, strengths: Floats | None, out: Output
    ) -> tuple[LinkResponse, Integrate]:
        data = self.data if strengths is None else self.data._replace(intact=strengths)
        results = np.zeros((len(old), 3)), np.zeros((len(old), 3))
        return LinkResponse(*out, *results), partial(_integrate, data, pose, old, task, out, *results)


@entry_kernel
def _integrate(
    data: LinkData,
    pose: Pose,
    old: Floats,
    task: int,
    out: Output,
    gaps: Floats,
    forces: Floats,
    scratch: Scratch,
    first: int,
    last: int,
) -> None:
    count, vectors = data.axes.shape[1], data.axes.shape[2]
    first_director = vectors - data.directors.shape[1]
    for e in range(first, last):
        gather(data.blocks[e], data.directors[e], pose, task, scratch)
        axes, arms = data.axes[e], data.arms[e]
        for i in range(count):
            axis, arm = weighted_sum(axes[i], scratch.vectors), weighted_sum(arms[i], scratch.vectors)
            gaps[e, i] = dot(axis, arm) - data.unloaded[e, i]
            for k in range(vectors):
                set_gradient(scratch.B, i, k, mix(axes[i, k], arm, arms[i, k], axis))

        spring = Spring(data.law, data.stiffness[e], data.limit[e], data.intact[e], data.hardening)
        force, tangent = update_spring(spring, (gaps[e, 0], gaps[e, 1], gaps[e, 2]), old[e], out.history[e])
        for i in range(count):
            scratch.stress[i] = forces[e, i] = force[i]
            scratch.moduli[i, i] = tangent[i]
            for a in range(vectors if task != FORCES else 0):
                for b in range(a, vectors):
                    scratch.geometric[a, b] += force[i] * (axes[i, a] * arms[i, b] + arms[i, a] * axes[i, b])
        if count > 1:
            scratch.moduli[0, 1] = scratch.moduli[1, 0] = tangent[3]
        add_point(scratch, 0, count, 1.0, first_director, task)
        finish(scratch, first_director, task, out.forces[e])
        if task != FORCES:
            pack(scratch, out.matrices[e])

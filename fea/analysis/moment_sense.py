"""Gives the curve's largest moment its sign, which changes when a later stage bends the girder back."""

from typing import NamedTuple

import numpy as np

from fea.analysis.elastic import Elastic
from fea.case.loads import AxialLoad
from fea.post.statics import SectionForces


class MomentSense(NamedTuple):
    """The sense in which the curve counts a moment as positive: that of the largest under the leading loads."""

    x: float  # of that moment
    sign: float  # 1 if it sags

    def largest(self, forces: SectionForces) -> float:
        """The largest moment along the girder. It is negative once it bends the girder the other way, there and at `x`.

        Both are asked for, since in a continuous girder the largest moves between pier and span under gravity alone.
        """
        places = [np.abs(forces.moments).argmax(), np.abs(forces.x - self.x).argmin()]
        return -forces.moment if np.all(self.sign * forces.moments[places] < 0) else forces.moment


def moment_sense(elastic: Elastic) -> MomentSense:
    """The leading loads are a rig's jacks; or the first real ones that act downward, or else that bend the girder."""
    problem = elastic.problem
    stages = problem.stages if problem.has_real_loads else ()
    downward = [stage for stage in stages if stage.vertical > 0]
    bending = [stage for stage in stages if len(stage.of(AxialLoad)) < len(stage.loads)]
    leading = elastic.stresses[problem.stages.index([*downward, *bending, problem.live][0])]
    forces = leading.model.section_forces(leading.body)
    largest = np.abs(forces.moments).argmax()
    return MomentSense(float(forces.x[largest]), float(np.sign(forces.moments[largest])))

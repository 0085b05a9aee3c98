"""The imperfection for held loads that the last stage reverses.

The usual shape is that of the collapse. If the held loads compress the other flange, or shear the web the other way,
it flatters the girder under them: a beam would carry a quarter more before it buckles sideways.
"""

from dataclasses import replace

import numpy as np

from fea.analysis.elastic import Elastic, analyse_elastic
from fea.analysis.imperfection.choice import Shape, imperfection_of

HARMLESS = 3  # held loads that must grow this much to yield or buckle the perfect girder break no imperfect one


def shape_for_held_loads(elastic: Elastic) -> Shape | None:
    """The shape that the girder would get without its last stage, if that stage reverses loads that may matter."""
    problem, (*held, last) = elastic.problem, elastic.stresses
    if not (held and problem.girder and problem.has_real_loads) or problem.case.imperfection.shape == "none":
        return None
    if problem.stages[-2].slab_set != problem.live.slab_set:  # the usual shape holds the modes of the pour
        return None
    volumes = elastic.model.shells.data.areas * problem.structure.steel.thickness[:, None]
    if np.einsum("epc,epc,ep", sum(each.membrane for each in held), last.membrane, volumes) >= 0:
        return None
    stages = problem.stages[:-1]
    alone = analyse_elastic(replace(problem, girder=replace(problem.girder, stages=stages), stages=stages), 1)
    if min([alone.yield_factor, *(critical.reach.factor for critical in alone.critical)]) > HARMLESS:
        return None
    return imperfection_of(alone)

"""The effects of many fixed loads, each of which may relieve the girder or not. Units are N and mm.

Every load has an effect at every cut, and every load adds cuts, so this is the one sum that needs arrays to be quick.
"""

from collections.abc import Sequence

import numpy as np

from fea.arrays import Flags, Floats
from fea.beam.elastic import under_stage
from fea.case.girder import Girder
from fea.case.loads import AxialLoad, Stage
from fea.checks.demand.actions import ROUNDING, Action
from fea.checks.demand.slope import flange_shears


def harmful_and_relieving(
    girder: Girder, places: Sequence[float], loads: Sequence[Stage], weights: Sequence[float], number: int
) -> tuple[Action, Action]:
    """Two actions: for each line, the sum of those loads that add to it, and the sum of those that take from it."""
    x = np.array(places)
    by_flange = np.array([[flange_shears(girder, at, sagging) for at in places] for sagging in (True, False)])
    adding, taking, adds = np.zeros(1), np.zeros(1), []
    for load in loads:
        lines = _lines(girder, x, load, by_flange)
        adding, taking = adding + np.maximum(lines, 0), taking + np.minimum(lines, 0)
        adds.append(lines >= 0)

    def action(lines: Floats, members: Flags) -> Action:
        return Action(number, lines.tolist(), lambda line: float(np.dot(weights, members[:, line])))

    forces = [force for load in loads for force in load.forces]
    return action(adding, np.array(adds))._replace(forces=forces), action(taking, ~np.array(adds))


def _lines(girder: Girder, x: Floats, load: Stage, by_flange: Floats) -> Floats:
    """The lines of one load. `by_flange` has the shape (sagging or hogging, place, bound)."""
    beam = under_stage(girder, load)
    pieces = np.array(beam.diagram.pieces)
    start, _, first_shear, first_moment, intensity = pieces[np.searchsorted(pieces[1:, 0], x, side="right")].T
    shears = first_shear - intensity * (x - start)
    moments = first_moment + (first_shear + shears) / 2 * (x - start)
    axial = (each.compression * ((each.start <= x) & (x < each.end)) for each in load.of(AxialLoad))
    forces = np.concatenate([shears, sum(axial, 0 * x), [beam.reaction(support) for support in girder.supports]])
    least = ROUNDING * max(np.abs(moments).max() / girder.depth, np.abs(forces).max())
    moments, forces = moments * (np.abs(moments) > least * girder.depth), forces * (np.abs(forces) > least)
    ahead, reverse = np.concatenate([moments, forces]), -np.concatenate([moments, forces])
    if girder.profile:
        taken = moments[:, None] * np.where(moments[:, None] > 0, *by_flange)
        ahead[len(x) : 2 * len(x)] -= taken.min(axis=1)
        reverse[len(x) : 2 * len(x)] += taken.max(axis=1)
    return np.concatenate([ahead, reverse])

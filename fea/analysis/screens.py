"""Cheap trials that clear an assumed part, and so spare the whole run without it. In doubt they clear nothing."""

import numpy as np

from fea.analysis.assumptions import Assumption
from fea.analysis.elastic import analyse_elastic
from fea.analysis.ending import STRONG_ENOUGH
from fea.analysis.history import NEAR_TOP, History
from fea.analysis.problem import Problem, girder_problem
from fea.analysis.signs import collapse_with_worst_signs
from fea.analysis.stages import Watch
from fea.arrays import Y
from fea.beam.actions import Actions
from fea.errors import InputError
from fea.solver.constraint import DisplacementControl
from fea.solver.corrector import Corrector, Guess, Scales
from fea.solver.factorisation import SingularMatrix
from fea.solver.path import TOLERANCE

# Of the capacity: half the loss that would matter, and the other half is left for the trial's error.
CLEARED = NEAR_TOP
MOST_LOSS = 0.01  # of the load, as the bars are cut
COARSE = 0.55  # times as fine as the default mesh, which is plenty for a whole girder's sway
MOST_ROUNDS, SETTLED = 8, 5e-4  # of updating the concrete's strength, and the fall in load at which that ends


def clears(assumption: Assumption, without: Problem, history: History, deadline: float) -> bool:
    """`history` is that of the girder with the part, up to its collapse."""
    if assumption.default == "slab.transverse_bars":
        return _stands_with_its_bars_cut(history)
    return assumption.default == "restraints.at" and _stands_on_a_coarse_mesh(without, history, deadline)


def _stands_on_a_coarse_mesh(without: Problem, history: History, deadline: float) -> bool:
    """Only under a slab in sagging, where no local buckle joins in the sway."""
    girder = without.girder
    if not (girder and girder.slab) or girder.mesh_size or Actions(girder).hogging:
        return False
    try:
        elastic = analyse_elastic(girder_problem(without.case, girder, COARSE), 1)
    except InputError:
        return False
    trials = collapse_with_worst_signs(elastic, Watch(deadline=deadline, enough=history.reach.times(CLEARED)))
    if trials.interrupted:
        raise KeyboardInterrupt
    return all(run.ending == STRONG_ENOUGH for run in trials.runs.values())


def _stands_with_its_bars_cut(history: History) -> bool:
    """Near its capacity the load's displacement is held, the bars across the slab are cut, and the cracks run."""
    slab, assembly, top = history.model.slab, history.model.assembly, history.top.factor
    assert slab and slab.bars
    state = next(state for state in history.near_top if state.factor >= CLEARED * top)
    cut, scales = {slab.bars.links: 1.0 * (slab.bars.chords[:, Y] == 0)}, Scales(top, history.top.progress.work)
    guess = Guess(state.pose, state.factor, np.zeros(assembly.size), state.evaluation.strengths | cut)
    try:
        corrector = Corrector(assembly, state, history.loading, TOLERANCE)
        for round_ in range(MOST_ROUNDS):
            solution = corrector.iterate(state, guess, DisplacementControl(history.loading.growing), scales, not round_)
            if not solution or solution.factor < (1 - MOST_LOSS) * state.factor:
                return False
            if round_ and solution.factor > guess.factor - SETTLED * top:
                return True
            reached = solution.evaluation
            guess = Guess(reached.pose, solution.factor, solution.displacement, state.strengths_reached(reached) | cut)
    except SingularMatrix:
        pass
    return False

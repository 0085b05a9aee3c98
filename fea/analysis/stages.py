"""Takes a model through its stages: each held one is applied in full, and the live one grows until collapse."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from time import monotonic
from typing import NamedTuple

import numpy as np

from fea.analysis.elastic import Elastic
from fea.analysis.ending import (
    CARRIED,
    INTERRUPTED,
    OUT_OF_TIME,
    STRONG_ENOUGH,
    Ending,
    Limits,
    ending_of,
    may_collapse,
)
from fea.analysis.history import History, Record
from fea.analysis.model.model import build_model, with_slab_set
from fea.analysis.moment_sense import moment_sense
from fea.analysis.problem import NEVER, Reach
from fea.arrays import Floats
from fea.mesh.parts import Part
from fea.solver.factorisation import SingularMatrix
from fea.solver.path import Control, PathLost, Step, apply_load, follow_path
from fea.solver.step_control import LIMIT_REACHED

FIRST_SHARE = 0.2  # of a held load, in the first step of its path
OnStep = Callable[[dict[str, float]], None]


@dataclass(frozen=True)
class Watch:
    """Who follows a run, and what ends it early."""

    on_step: OnStep = lambda row: None
    on_rerun: Callable[[str], None] = lambda how: None  # told why the girder is being analysed again
    deadline: float = np.inf  # on the monotonic clock
    enough: Reach = NEVER  # for a run that only has to show whether the girder fails before this


class Collapse(NamedTuple):
    history: History  # of the last stage that was begun
    ending: Ending
    carried: tuple[list[Record], ...] = ()  # the records of each stage before that

    @property
    def highest_kN(self) -> float:
        return self.history.top.load

    @property
    def gave_up(self) -> bool:
        return self.ending.status == "stopped" and self.ending != STRONG_ENOUGH

    @property
    def failed(self) -> bool:
        return self.ending.status not in ("stopped", "carried")


def load_in_stages(elastic: Elastic, imperfection: Floats, first_factor: float, watch: Watch) -> Collapse:
    """`first_factor` is the one to aim for in the first step of the growing load."""
    problem, carried, sense = elastic.problem, list[list[Record]](), moment_sense(elastic)
    model = build_model(problem, problem.stages[0].slab_set, imperfection, like=elastic.stresses[0].model)
    state = model.start
    for index, stage in enumerate(problem.stages):
        if stage.slab_set and problem.structure.slab and not model.slab:
            model = with_slab_set(model, state, like=elastic.stresses[index].model)
            state = model.start
        history = History(model, state, index, sense)
        limits = Limits(model, min(elastic.critical_factors(index, "lateral-torsional"), default=np.inf))
        try:
            ending = _push(history, limits, first_factor, watch) if stage.grows else _hold(history, limits, watch)
        except KeyboardInterrupt:
            ending = INTERRUPTED
        except (PathLost, SingularMatrix):
            ending = Ending("stopped", "The solver found no equilibrium beyond the last step, however short the next.")
        if ending != CARRIED or stage is problem.live:
            break
        if problem.reach(index, 1.0) >= watch.enough:
            return Collapse(history, STRONG_ENOUGH, tuple(carried))
        carried.append(history.records)
        state = replace(history.state, factor=0.0)
    return Collapse(history, ending, tuple(carried))


def _hold(history: History, limits: Limits, watch: Watch) -> Ending:
    """In a few long steps. If those fail, the path is followed, which tells a collapse from a solver's failure."""
    if limits.sway_factor > 1:
        with suppress(PathLost, SingularMatrix):
            step = apply_load(history.model.assembly, history.state, history.loading)
            if limits.nearest(step.state.evaluation, 1.0).share < LIMIT_REACHED:
                _record_onsets(history, limits, step)
                history.record(step)
                return CARRIED
    return _push(history, limits, FIRST_SHARE * min(limits.sway_factor, 1), watch)


def _record_onsets(history: History, limits: Limits, end: Step) -> None:
    """Long steps hide where yield or cracking began, so the path is followed until all that the `end` shows has."""
    if not history.onsets.any_reached(end.state.evaluation):
        return
    with suppress(PathLost, SingularMatrix):
        for step in islice(_path(history, limits, FIRST_SHARE), history.model.problem.case.analysis.max_steps):
            if step.state.factor >= 1:
                return
            history.record(step)
            if not history.onsets.any_reached(end.state.evaluation):
                return


def _path(history: History, limits: Limits, first_factor: float) -> Iterator[Step]:
    model, steel = history.model, history.model.problem.structure.steel
    web = steel.thickness[steel.parts == Part.WEB]
    control = Control(
        first_factor,
        perturbation=(web if len(web) else steel.thickness).min() / 2,
        limit=lambda trial, factor: limits.nearest(trial, factor).share,
        may_collapse=lambda trial: may_collapse(model, trial),
        on_slope=history.onsets.read_slope,
    )
    return follow_path(model.assembly, history.state, history.loading, control)


def _push(history: History, limits: Limits, first_factor: float, watch: Watch) -> Ending:
    model, steps = history.model, _path(history, limits, first_factor)
    max_steps = model.problem.case.analysis.max_steps
    for _ in range(max_steps):
        step = next(steps)
        if not history.stage.grows and step.state.factor >= 1:
            history.record(apply_load(model.assembly, history.state, history.loading))
            return CARRIED
        watch.on_step(history.record(step).row)
        if ending := ending_of(history, limits):
            return ending
        if history.reach >= watch.enough:
            return STRONG_ENOUGH
        if monotonic() > watch.deadline:
            return OUT_OF_TIME
    return Ending("stopped", f"No capacity was found in analysis.max_steps = {max_steps} steps.")

"""What happened along a load path: its events, an early peak, and supports that would lift."""

from collections.abc import Iterator
from itertools import pairwise
from math import ceil
from typing import NamedTuple

import numpy as np

from fea.analysis.elastic import Elastic
from fea.analysis.history import History, Record
from fea.analysis.stages import Collapse
from fea.arrays import Flags, Floats
from fea.case.loads import Stage
from fea.post.result import Event, LiftOff
from fea.solver.path import TOLERANCE

DIP = 0.01  # of a peak; ten times the solver's tolerance
HELD_DOWN = 0.005  # of the load; a smaller pull on a support is within the error of its reaction
ROUND_OFF = 1e-9  # of the largest load


class Found(NamedTuple):
    """An event within its stage."""

    name: str
    step: float  # the index of a record, or a place between two


def events_of(collapse: Collapse, elastic: Elastic) -> tuple[Event, ...]:
    """The first of each kind in any stage, in the order in which they happen."""
    history, problem = collapse.history, elastic.problem
    has_a_size, events = problem.has_real_loads or not history.stage.grows, dict[str, Event]()
    for index, records in enumerate((*collapse.carried, history.records)):
        stage, is_last = problem.stages[index], records is history.records
        found = [*_buckling(records, min(elastic.critical_factors(index), default=np.inf)), *_onsets(records)]
        found += _peaks(collapse, found) if is_last else []
        for name, step in sorted(found, key=lambda each: each.step):
            deflection, factor = (
                float(np.interp(step, range(len(records)), values))
                for values in ([each.deflection for each in records], [each.factor for each in records])
            )
            event = Event(
                name,
                deflection,
                load_kN=problem.stage_load_kN(problem.reach(index, factor)),
                factor=factor * is_last if has_a_size else None,
                stage=None if stage.grows else stage.name,
                stage_share=None if stage.grows else factor,
            )
            events.setdefault(name, event)
    return tuple(events.values())


def _buckling(records: list[Record], critical_factor: float) -> Iterator[Found]:
    for step, (before, after) in enumerate(pairwise(records)):
        if before.factor < critical_factor <= after.factor:
            yield Found("buckling", step + (critical_factor - before.factor) / (after.factor - before.factor))


def _onsets(records: list[Record]) -> Iterator[Found]:
    for step, record in enumerate(records):
        yield from (Found(name, max(step - 1 + share, 0)) for name, share in record.onsets.items())


def _peaks(collapse: Collapse, others: list[Found]) -> Iterator[Found]:
    """The forks and peaks of the last stage. A fork in the step that passes the critical load lies at that load."""
    history, peak = collapse.history, first_peak(collapse.history)
    critical = {ceil(step): step for name, step in others if name == "buckling"}
    for step, record in enumerate(history.records[1:], start=1):
        if collapse.failed and record.progress.branched and step < history.highest:
            yield Found("bifurcation", critical.get(step, step))
        if record is peak:
            yield Found("first peak", step)
        if collapse.failed and step == history.highest:
            yield Found("capacity", step)


def first_peak(history: History) -> Record | None:
    """The step after which the load first fell, if it then rose higher."""
    peak = history.records[0]
    for record in history.records[: history.highest]:
        if record.factor < (1 - DIP) * peak.factor:
            return peak
        peak = max(peak, record, key=lambda each: each.factor)
    return None


def lift_off(collapse: Collapse) -> Iterator[LiftOff]:
    """Gives the supports that pull on the girder in any stage, up to its capacity. Built-in and turned ends are made
    to pull. Under a rig's upward load, the girder is taken to be upside down, as in a hogging test."""
    history, girder = collapse.history, collapse.history.model.problem.girder
    if not girder or girder.end_planes:
        return
    stages, records, sizes = zip(*_path_to_capacity(collapse), strict=True)
    last_stage = slice(-history.highest - 1, None)
    bearings: list[tuple[float, int | None]] = [(x, None) for x in girder.supports]
    forces = np.array([record.bearing_forces for record in records]) / 1e3
    if girder.deck:
        bearings = [(x, index + 1) for index in range(girder.count) for x in girder.supports]
        forces = np.array([[force for each in record.girders for force in each.reactions_kN] for record in records])
    upright = bool(girder.loads) or girder.live.downward
    pulls = forces * (-1 if upright else 1)
    # A bearing that starts with no more than the error of its reaction carries nothing, and lifts from the start.
    error = TOLERANCE * np.abs(forces[last_stage][0]).sum() / girder.count + ROUND_OFF * max(sizes)
    at_start = pulls[last_stage][0]
    at_start[np.abs(at_start) < error] = 0.0
    # Loads that have been taken off again leave their error behind, so the largest so far sets the scale.
    scales = np.maximum.accumulate(sizes)
    lifted = (pulls > HELD_DOWN * scales[:, None] / girder.count) & (scales > 0)[:, None]
    if not upright:  # the girder's weight is not turned over with it, and would seem to lift it until the jacks bear
        lifted[:-1] = False
    loads = np.array([record.load for record in records[last_stage]])
    for (x, number), pull, lifts in zip(bearings, pulls.T, lifted.T, strict=True):
        if x in girder.built_in or not lifts.any():
            continue
        first = stages[int(lifts.argmax())]
        from_load = _load_at_lift_off(loads, pull[last_stage], lifts[last_stage])
        yield LiftOff(x, float(pull[lifts].max()), from_load, number, None if first.grows else first.name)


def _path_to_capacity(collapse: Collapse) -> Iterator[tuple[Stage, Record, float]]:
    """Gives each record of every stage, with that stage and the summed sizes in kN of all the forces that then act."""
    history, problem = collapse.history, collapse.history.model.problem
    held = np.zeros_like(history.growing.nodal[:, :3])
    for stage, records in zip(
        problem.stages, (*collapse.carried, history.records[: history.highest + 1]), strict=False
    ):
        own = problem.loads[stage].nodal[:, :3]
        yield from ((stage, record, float(np.abs(held + record.factor * own).sum()) / 1e3) for record in records)
        held = held + own


def _load_at_lift_off(loads: Floats, pull: Floats, lifts: Flags) -> float:
    """Gives the growing load at which a bearing lets go, or 0 if that load is not what first lifts it."""
    pressed = np.flatnonzero(pull[: int(lifts.argmax())] <= 0)
    if not len(pressed):
        return 0.0
    step = slice(pressed[-1], pressed[-1] + 2)
    return float(np.interp(0, pull[step], loads[step]))

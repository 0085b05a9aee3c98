"""What happened along a load path: its events, an early peak, and supports that would lift."""

from collections.abc import Iterator
from itertools import pairwise
from math import ceil
from typing import NamedTuple

import numpy as np

from fea.analysis.elastic import Elastic
from fea.analysis.history import History, Record
from fea.analysis.stages import Collapse
from fea.post.result import Event, LiftOff
from fea.solver.path import TOLERANCE

DIP = 0.01  # of a peak; ten times the solver's tolerance
HELD_DOWN = 0.005  # of the load; a smaller pull on a support is within the error of its reaction
ROUND_OFF = 1e-9  # of the load at the capacity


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


def lift_off(history: History) -> Iterator[LiftOff]:
    """Supports that pull on the girder before its capacity. Under a rig's upward load, the girder is taken to be
    upside down, as in a hogging test. Built-in and turned ends are made to pull."""
    girder, records = history.model.problem.girder, history.records[: history.highest + 1]
    if not girder or girder.end_planes:
        return
    loads = np.array([record.load for record in records])
    upright = bool(girder.loads) or girder.live.downward
    bearings: list[tuple[float, int | None]] = [(x, None) for x in girder.supports]
    forces = np.array([record.bearing_forces for record in records]) / 1e3
    if girder.deck:
        bearings = [(x, index + 1) for index in range(girder.count) for x in girder.supports]
        forces = np.array([[force for each in record.girders for force in each.reactions_kN] for record in records])
    pulls = forces * (-1 if upright else 1)
    scale = np.abs(history.held.plus(history.growing, history.top.factor).nodal[:, :3]).sum() / 1e3
    # A bearing that starts with no more than the error of its reaction carries nothing, and lifts from the start.
    error = TOLERANCE * np.abs(forces[0]).sum() / girder.count + ROUND_OFF * scale
    pulls[0, np.abs(pulls[0]) < error] = 0.0
    for (x, number), pull in zip(bearings, pulls.T, strict=True):
        if x in girder.built_in or pull[-1] <= HELD_DOWN * scale / girder.count:
            continue
        last_pressed = int(np.flatnonzero(pull <= 0).max(initial=0))
        step = slice(last_pressed, last_pressed + 2)
        yield LiftOff(x, float(pull[-1]), float(np.interp(0, pull[step], loads[step])), number)

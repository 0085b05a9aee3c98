"""The forces that a result reports: at the end of each stage, along the girder, and in the collapse."""

from dataclasses import replace

import numpy as np

from fea.analysis.history import History, Record
from fea.analysis.stages import Collapse
from fea.case.loads import Stage
from fea.post.result import Diagrams, StageEnd
from fea.post.statics import SectionForces


def stage_end(stage: Stage, record: Record) -> StageEnd:
    reactions = tuple(force / 1e3 for force in record.bearing_forces)
    forces, girders = (record.row["shear_kN"], record.row["moment_kNm"]), record.girders
    briefly = tuple(replace(girder, diagrams=None) for girder in girders)
    return StageEnd(stage.name, record.factor, record.deflection, *forces, reactions, briefly, record.cross_frames)


def held_curve(collapse: Collapse) -> dict[str, list[float]]:
    """The path through the held stages that were carried before the curve begins, by column."""
    problem = collapse.history.model.problem
    rows = [
        {"stage": index + 1, "stage_share": record.factor}
        | {name: record.row[name] for name in ("deflection_mm", "shear_kN", "moment_kNm")}
        | {"load_kN": problem.stage_load_kN(problem.reach(index, record.factor))}
        for index, records in enumerate(collapse.carried)
        for record in records
    ]
    return {name: [float(row[name]) for row in rows] for name in rows[0]} if rows else {}


def diagrams_of(forces: SectionForces) -> Diagrams:
    order = np.argsort(forces.x)
    columns = forces.x.round(1), (forces.shears / 1e3).round(3), (forces.moments / 1e6).round(3)
    return Diagrams(*(tuple(column[order].tolist()) for column in columns))


def held_over_live(history: History) -> float | None:
    """The work of the held loads over that of the live ones, at a factor of 1, as the girder collapses.

    Across the peak the load hardly changes, so the girder moves by its mechanism alone. By virtual work, this is then
    how much live load a unit of held load is worth. Held loads that resist the mechanism count for nothing.
    """
    if not history.stage.grows:
        return None
    around = history.records[max(history.highest - 1, 0) : history.highest + 2]
    before, after = (record.frame.point_data["displacement_mm"].astype(float) for record in (around[0], around[-1]))
    held, live = (np.sum(loads.nodal[: len(after), :3] * (after - before)) for loads in (history.held, history.growing))
    return max(float(held / live), 0.0) if live else 0.0

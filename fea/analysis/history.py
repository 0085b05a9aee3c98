"""What is kept of each load step: a row of the curve, the fields, and the few numbers that are read later."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from fea.analysis.girder_forces import GirderCuts, frame_forces
from fea.analysis.model.connection import stud_places
from fea.analysis.model.model import Model
from fea.analysis.moment_sense import MomentSense
from fea.analysis.onsets import Onsets
from fea.analysis.problem import Reach
from fea.analysis.structure.loads import NodalLoads
from fea.arrays import Floats, X, Y, Z
from fea.mesh.parts import Part
from fea.post.fields import Frame
from fea.post.frames import make_frame
from fea.post.result import Connection, CrossFrameForces, GirderForces
from fea.post.shear_shares import Cut
from fea.post.statics import SectionForces
from fea.solver.path import Progress, Step
from fea.solver.state import Evaluation, State

NEAR_TOP = 0.975  # of the highest load; a trial without an assumed part starts there


@dataclass(frozen=True)
class Record:
    progress: Progress
    factor: float  # on the stage's loads
    row: dict[str, float]
    frame: Frame
    shares: tuple[tuple[float, float, float], ...]  # across the middle of each panel
    connection: Connection | None
    forces: SectionForces
    bearing_forces: tuple[float, ...]  # N, upward, at each of the girder's supports
    onsets: dict[str, float]  # what began in this step, and at what share of it
    plastic_strain: float  # the largest on a mid-surface
    crushing: float  # the largest share of its strength that a point of the slab has lost
    transverse_bar_stress: float  # the largest, over yield
    artificial_work: float
    reaction_error: float
    girders: tuple[GirderForces, ...]  # of a deck or a curve
    cross_frames: tuple[CrossFrameForces, ...]
    frames_stretched: Floats | None  # (frame, bay, member): for good

    @property
    def load(self) -> float:
        return self.row["load_kN"]

    @property
    def deflection(self) -> float:
        return self.row["deflection_mm"]


class History:
    """Of one stage. Its first record is the `start`, before any of the stage's own load."""

    def __init__(self, model: Model, start: State, index: int, sense: MomentSense) -> None:
        problem, structure = model.problem, model.problem.structure
        self.sense = sense
        self.model, self.index, self.stage = model, index, problem.stages[index]
        *before, self.growing = (problem.loads[stage] for stage in problem.stages[: index + 1])
        self.held = reduce(NodalLoads.plus, before, NodalLoads(np.zeros(structure.held.shape)))
        self.near_top: list[State] = []  # on the way up to it; the others would fill the memory
        self.loading = model.loading(self.growing, self.held)
        panels = problem.girder.panels if problem.girder and self.growing.body.forces else ()
        self.cuts = [Cut(structure.steel, structure.points[: structure.visible_nodes], p.middle) for p in panels]
        girder = problem.girder
        self.girder_cuts = GirderCuts(model, girder) if girder and (girder.deck or girder.radius) else None
        self.records, self.onsets = list[Record](), Onsets(model)
        self.record(Step(start, Progress()))

    @property
    def highest(self) -> int:
        """The index of the record with the highest load."""
        return max(range(len(self.records)), key=lambda i: self.records[i].factor)

    @property
    def top(self) -> Record:
        return self.records[self.highest]

    @property
    def reach(self) -> Reach:
        return self.model.problem.reach(self.index, self.top.factor)

    def record(self, step: Step) -> Record:
        """Of the states, which are large, only the latest is kept, and those just before the highest load."""
        model, problem, state, evaluation = self.model, self.model.problem, step.state, step.state.evaluation
        slab, shells, applied = model.slab, evaluation.of(model.shells), self.held.plus(self.growing, state.factor)
        forces, reactions = (
            model.section_forces(model.free_body(evaluation, applied)),
            model.reactions(evaluation, applied),
        )
        reach = problem.reach(self.index, state.factor)
        deflection, moment = problem.gauge.read(state.pose.positions - model.unloaded), self.sense.largest(forces)
        if len(problem.stages) == 1:  # nothing turns the girder back, so a sign would only say which way it buckles
            deflection, moment = abs(deflection), abs(moment)
        row = {
            "deflection_mm": deflection,
            "load_kN": problem.load_kN(reach),
            "shear_kN": forces.shear / 1e3,
            "moment_kNm": moment / 1e6,
        }
        if (load_factor := problem.load_factor(reach)) is not None:
            row["load_factor"] = load_factor
        if not self.stage.grows:
            row["stage_share"] = state.factor
        if problem.live.end_moment:
            quaternions = state.pose.rotations[[end.node for end in problem.structure.ends]]
            row["end_rotation_rad"] = float(np.mean(2 * np.arcsin(np.abs(quaternions[:, 2]))))
        connections = self._connections(evaluation)
        if connection := max(connections, key=lambda each: max(map(abs, each.slip_mm)), default=None):
            row["slip_mm"] = max(map(abs, connection.slip_mm))
        concrete = (
            (evaluation.of(slab.bricks), slab.concrete.lost(state.damage[slab.concrete].reached)) if slab else None
        )
        moved = (state.pose.positions - model.unloaded)[: problem.structure.visible_nodes]
        unbalanced = np.abs((applied.nodal + reactions)[:, :3].sum(axis=0)).max()
        # A stage may take the held loads off again, and leave nothing to measure its error against.
        load_size = max(np.abs(loads.nodal[:, :3]).sum() for loads in (applied, self.held))
        record = Record(
            progress=step.progress,
            factor=state.factor,
            row=row,
            frame=make_frame(moved, model.shells, shells, concrete, self._slip_field(connections)),
            shares=tuple(cut.shares(shells.forces, evaluation.nodal_forces) for cut in self.cuts),
            connection=connection,
            forces=forces,
            bearing_forces=self._bearing_forces(reactions),
            onsets=self.onsets.read(evaluation, state.factor),
            plastic_strain=model.plastic_strain(evaluation),
            crushing=float(concrete[1][..., 0].max()) if concrete else 0.0,
            transverse_bar_stress=slab.bars.stress_across(evaluation) if slab and slab.bars else 0.0,
            artificial_work=float(shells.hourglass_energy.sum()) + state.artificial_work,
            reaction_error=float(unbalanced / max(load_size, 1e3 * abs(row["load_kN"]), 1.0)),
            girders=self.girder_cuts.read(evaluation, applied, reactions) if self.girder_cuts else (),
            cross_frames=frame_forces(model, problem.girder, evaluation) if problem.girder else (),
            frames_stretched=model.frames.stretched(evaluation) if model.frames else None,
        )
        self.state = state
        self.records.append(record)
        if self.top is record:
            self.near_top = [*(kept for kept in self.near_top if kept.factor >= NEAR_TOP * state.factor), state]
        return record

    def _bearing_forces(self, reactions: Floats) -> tuple[float, ...]:
        girder, sets = self.model.problem.girder, self.model.problem.structure.sets
        numbers = range(1, len(girder.supports) + 1) if girder else ()
        return tuple(float(reactions[sets[f"support-{number}"], Z].sum()) for number in numbers)

    def _connections(self, evaluation: Evaluation) -> list[Connection]:
        """Of each girder."""
        slab, girder = self.model.slab, self.model.problem.girder
        if not (slab and slab.studs and girder and girder.studs):
            return []
        studs, x = evaluation.of(slab.studs), np.tile(stud_places(girder, girder.studs)[:, X], girder.count)
        columns = np.array([x, studs.gaps[:, X], studs.gaps[:, Z], studs.gap_forces[:, X] / 1e3])
        rows = columns.reshape(len(columns), girder.count, -1, girder.studs.per_row).mean(axis=3)
        return [
            Connection(tuple(at), tuple(slip), tuple(uplift), tuple(force), number if girder.deck else None)
            for number, (at, slip, uplift, force) in enumerate(rows.swapaxes(0, 1).tolist(), start=1)
        ]

    def _slip_field(self, connections: list[Connection]) -> Floats | None:
        structure, girder = self.model.problem.structure, self.model.problem.girder
        if not (connections and structure.slab and girder):
            return None
        flange = structure.steel.quads[structure.steel.parts == Part.TOP_FLANGE]
        nodes = np.concatenate([flange.ravel(), structure.slab.underside.ravel()])
        nearest = np.abs(structure.points[nodes, Y, None] - girder.offsets).argmin(axis=1)
        slip = np.zeros(structure.visible_nodes)
        for index, connection in enumerate(connections):
            own = nodes[nearest == index]
            slip[own] = np.interp(structure.points[own, X], connection.x_mm, connection.slip_mm)
        return slip

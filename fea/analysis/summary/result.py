"""Turns a finished history into a result."""

from dataclasses import fields

import numpy as np

from fea.analysis.elastic import Elastic
from fea.analysis.ending import Ending
from fea.analysis.history import History, Record
from fea.analysis.imperfection.choice import Shape
from fea.analysis.imperfection.description import parts_of
from fea.analysis.onsets import REACHED
from fea.analysis.problem import Problem
from fea.analysis.signs import Trials
from fea.analysis.stages import Collapse
from fea.analysis.summary.events import events_of, first_peak, lift_off
from fea.analysis.summary.evidence import evidence_for
from fea.analysis.summary.forces import diagrams_of, held_curve, held_over_live, stage_end
from fea.analysis.summary.warnings import warnings_of
from fea.case.choices import Defaults
from fea.case.schema import MeshCase
from fea.case.write import case_to_dict
from fea.checks.result import CheckResult
from fea.installation import versions
from fea.mesh.parts import Part
from fea.post.failure import LOCAL_MODES, SHEAR_MODES, Failure, moves_as_a_strut, read_failure, read_plate_failure
from fea.post.fields import Fields, Mode
from fea.post.result import Imperfection, RunResult, SituationOutcome, Trust
from fea.solver.factorisation import solver_name

FRAMES_WORK = 0.25  # of all that is done in a collapse; frames that do more have caused it


def summarise(formulas: CheckResult, elastic: Elastic, trials: Trials) -> RunResult:
    history, ending, carried = trials.collapse
    model, problem, records = history.model, history.model.problem, history.records
    index, found = history.highest, trials.collapse.failed
    failed_stage = history.stage.name if found and not history.stage.grows else None
    top = records[index]
    failure = _failure(history, ending) if found else None
    critical = elastic.critical[0].mode if elastic.critical else None
    trust = _trust(elastic, history)
    moment = abs(top.row["moment_kNm"]) if found else None
    in_a_girder = max((each.M_kNm for each in top.girders), default=moment)
    # Over a haunched pier the largest moment is not at the section that the formulas' Mp belongs to.
    comparable = found and not (problem.girder and problem.girder.profile and problem.girder.hogging_supports)
    over_plastic = in_a_girder / formulas.M_p_kNm if comparable and in_a_girder and formulas.M_p_kNm else None
    shared = {field.name: getattr(formulas, field.name) for field in fields(formulas)}
    shared["warnings"] = (
        *formulas.warnings,
        *problem.structure.warnings,
        *warnings_of(trials, failure, trust, elastic),
    )
    peak = first_peak(history)
    if not model.problem.girder:
        shared["defaults"] = formulas.defaults | _own_geometry_defaults(model.problem, trials.shape)
    return RunResult(
        **shared,
        status=ending.status,
        reason=_reason(trials.collapse),
        failure_mode=failure.mode if failure else None,
        failure_at_mm=float(failure.x) if failure else None,
        V_u_kN=top.row["shear_kN"] if found else None,
        M_u_kNm=moment,
        load_u_kN=top.load if found else None,
        deflection_u_mm=top.deflection if found else None,
        Mu_over_Mp=over_plastic,
        highest_load_kN=top.load,
        V_cr_kN=critical.V_cr_kN if critical else None,
        M_cr_kNm=critical.M_cr_kNm if critical else None,
        load_cr_kN=critical.load_kN if critical else None,
        dofs=elastic.model.assembly.size,
        trust=trust,
        load_factor=problem.load_factor(history.reach) if found else None,
        load_factor_cr=critical.load_factor if critical else None,
        failed_stage=failed_stage,
        stage_share=top.factor if failed_stage else None,
        held_over_live=held_over_live(history) if found and problem.has_real_loads else None,
        placed_loads=tuple(case_to_dict(problem.case)["loads"]) if problem.has_real_loads else (),
        stages=tuple(map(stage_end, problem.stages, (*(steps[-1] for steps in carried), top))),
        held_curve=held_curve(trials.collapse) if problem.has_real_loads else {},
        diagrams=diagrams_of(top.forces) if problem.has_real_loads else None,
        failed_girder=failure.girder + 1 if failure and problem.girders > 1 else None,
        girders=top.girders,
        cross_frames=top.cross_frames,
        evidence=evidence_for(problem.girder, failure) if failure else None,
        is_girder=problem.is_girder,
        first_peak_kN=peak.load if peak and history.stage.grows else None,
        lift_off=tuple(lift_off(trials.collapse)),
        imperfection=_imperfection(trials),
        events=events_of(trials.collapse, elastic),
        connection=top.connection,
        versions=versions(),
        curve={name: [record.row[name] for record in records] for name in records[0].row} | _shares(history, failure),
        fields=Fields(
            points=model.unloaded[: model.problem.structure.visible_nodes],
            shells=model.problem.structure.steel.quads,
            bricks=(bricks := model.slab.bricks.nodes if model.slab else np.zeros((0, 8), dtype=np.int64)),
            parts=np.append(model.problem.structure.steel.parts, np.full(len(bricks), Part.SLAB)),
            frames=tuple(record.frame for record in records),
            capacity_frame=index if found else len(records) - 1,
            modes=tuple(Mode(each.mode.load_kN, each.shape) for each in elastic.critical),
        ),
    )


def outcome_of(result: RunResult, passed: bool) -> SituationOutcome:
    """`passed` says that the run was left once it had passed another situation's capacity."""
    if passed:
        return SituationOutcome(result.situation or "", "stronger", max(result.curve.get("load_factor", [0.0])), None)
    return SituationOutcome(result.situation or "", result.status, result.load_factor, result.failure_mode)


def _reason(collapse: Collapse) -> str:
    history, ending, _ = collapse
    if history.stage.grows or ending.status == "carried":
        return ending.reason
    where = f"at {history.top.factor:.0%} of the {history.stage.name}"
    if not collapse.failed:
        return f"{ending.reason} That was {where}."
    return f"The girder fails {where}{', before any live load' * history.model.problem.live.grows}. {ending.reason}"


def _imperfection(trials: Trials) -> Imperfection:
    problem = trials.collapse.history.model.problem
    loads = {signs: None if run.gave_up else run.highest_kN for signs, run in trials.runs.items()}
    shape = problem.case.imperfection.shape
    if not problem.girder and shape != "none":
        shape = "buckling_mode"
    return Imperfection(shape, parts_of(trials.shape, problem), trials.worst, loads)


def _own_geometry_defaults(problem: Problem, shape: Shape) -> Defaults:
    table, defaults = problem.case.imperfection, Defaults()
    reason = "depth/200 (EN 1993-1-5, table C.2), or length/300 if the mode is a flange's sway"
    defaults.pick("imperfection.amplitude", table.amplitude, float(np.linalg.norm(shape.local, axis=1).max()), reason)
    given = problem.case.analysis.max_deflection
    defaults.pick("analysis.max_deflection", given, problem.gauge.limit, "the longest extent/20")
    assert isinstance(problem.case, MeshCase)
    geometry, axes = problem.case.geometry, problem.structure.axes
    defaults.pick("geometry.along", geometry.along, axes.along, "as the mesh lies")
    defaults.pick("geometry.up", geometry.up, axes.up, "as the mesh lies")
    return defaults


def _failure(history: History, ending: Ending) -> Failure:
    model, records = history.model, history.records
    if ending.limit == "slip" and (connection := records[-1].connection):
        return Failure(
            "stud slip", connection.x_mm[int(np.argmax(np.abs(connection.slip_mm)))], (connection.girder or 1) - 1
        )
    bricks = model.slab.bricks.point_positions.mean(axis=1) if model.slab else np.zeros((0, 3))
    before = records[max(history.highest - (1 if ending.status == "peak" else 2), 0)]
    failure = (read_failure if model.problem.is_girder else read_plate_failure)(
        model.problem.structure.steel,
        model.shells,
        history.state.evaluation.of(model.shells),
        before.frame,
        records[-1].frame,
        bricks,
    )
    if (at := _frame_that_failed(history, before, failure, ending)) is not None:
        return failure._replace(mode="cross-frame failure", x=at)
    openings = model.problem.girder.openings if model.problem.girder else ()
    if failure.mode in LOCAL_MODES and any(abs(failure.x - opening.x) < opening.width for opening in openings):
        return failure._replace(mode="failure at a web opening")
    swayed = records[-1].frame.point_data["displacement_mm"] - before.frame.point_data["displacement_mm"]
    if (
        model.problem.is_strut
        and not model.problem.live.forces
        and moves_as_a_strut(model.problem.structure.steel, swayed)
    ):
        return failure._replace(mode="flexural buckling")
    if ending.limit == "twist":
        return failure._replace(mode="lateral-torsional buckling")
    if ending.limit == "bars":
        return failure._replace(mode="bar rupture")
    if ending.limit == "concrete":
        return failure._replace(mode="slab crushing")
    if ending.limit == "deflection" and records[-1].plastic_strain == 0 and records[-1].crushing < 1e-6:
        return failure._replace(mode="excessive deflection")
    return failure


def _frame_that_failed(history: History, before: Record, failure: Failure, ending: Ending) -> float | None:
    """The place of one that gave way by the capacity, if it then let a girder sway or did much of the work."""
    girder, frames, last = history.model.problem.girder, history.model.frames, history.records[-1]
    if not (girder and frames) or last.frames_stretched is None or before.frames_stretched is None:
        return None
    around = history.records[min(history.highest + 1, len(history.records) - 1)]
    gave_way = np.array([frame.utilisation > REACHED for frame in around.cross_frames]).reshape(
        len(girder.frames_at), -1
    )
    flow = np.abs(last.frames_stretched - before.frames_stretched) * gave_way[..., None]
    work = np.sum(flow * np.abs(frames.forces(history.state.evaluation)), axis=(1, 2))
    sways = failure.mode == "lateral-torsional buckling" or ending.limit in ("twist", "frames")
    if work.sum() > (0 if sways else FRAMES_WORK * (last.progress.work - before.progress.work)):
        return girder.frames_at[int(work.argmax())]
    return None


def _shares(history: History, failure: Failure | None) -> dict[str, list[float]]:
    """In the panel that failed in shear, or else in the one with the most shear."""
    if not history.cuts:
        return {}
    shares = np.array([record.shares for record in history.records]) / 1e3
    panel = np.argmax(shares[history.highest].sum(axis=1))
    if failure and failure.mode in SHEAR_MODES:
        panel = np.argmin([abs(cut.x - failure.x) for cut in history.cuts])
    names = ("web_shear_kN", "flange_shear_kN", "slab_shear_kN")[: 3 if history.model.problem.structure.slab else 2]
    return {name: column.tolist() for name, column in zip(names, shares[:, panel].T, strict=False)}


def _trust(elastic: Elastic, history: History) -> Trust:
    records, problem = history.records, history.model.problem
    top = history.top
    artificial = top.artificial_work - records[0].artificial_work
    return Trust(
        residual=max(record.progress.residual for record in records),
        reaction_error=top.reaction_error,
        artificial_energy=artificial / top.progress.work if top.progress.work else 0.0,
        bifurcations=sum(
            r.progress.branched or not r.progress.stable
            for r in records[: history.highest]
            if r.factor < 0.98 * top.factor
        ),
        elements_over_depth=len(problem.structure.steel.one.sets["stiffener-1"]) // 2 if problem.girder else None,
        steps=len(records) - 1,
        factorisations=elastic.model.assembly.factorisations + history.model.assembly.factorisations,
        solver=solver_name(),
    )

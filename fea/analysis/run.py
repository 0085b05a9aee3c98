"""A case, from its dimensions to its result."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from time import monotonic

import numpy as np

from fea import kernels
from fea.analysis.assumptions import MATTERS, Answer, Assumption
from fea.analysis.converge import study_convergence
from fea.analysis.elastic import analyse_elastic, one_blas_thread
from fea.analysis.ending import STRONG_ENOUGH
from fea.analysis.problem import NEVER, Problem, Reach, girder_problem, make_problem, situation_cases
from fea.analysis.reliance import NoAnswer, Without, relies_on
from fea.analysis.screens import clears
from fea.analysis.signs import Trials, collapse_with_worst_signs
from fea.analysis.stages import OnStep, Watch
from fea.analysis.summary.result import outcome_of, summarise
from fea.analysis.weak_places import with_weak_places
from fea.case.schema import AnyCase, Case
from fea.checks import check
from fea.checks.result import CheckResult
from fea.errors import InputError
from fea.post.failure import SHEAR_MODES
from fea.post.result import RunResult

MODES_SHOWN = 2
UNWATCHED = Watch()


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, with the result as far as it had come."""

    def __init__(self, result: RunResult) -> None:
        super().__init__()
        self.result = result


def run(
    case: AnyCase,
    *,
    converge: bool = False,
    on_step: OnStep | None = None,
    on_rerun: Callable[[str], None] | None = None,
    time_limit: float | None = None,
) -> RunResult:
    """Writes nothing. `on_step` gets each new row of the curve; `time_limit` is in seconds."""
    if not kernels.is_compiled():
        compile_all()
    watch = Watch(on_step or UNWATCHED.on_step, on_rerun or UNWATCHED.on_rerun, monotonic() + (time_limit or np.inf))
    with one_blas_thread():
        result, trials = _analyse(case, 1.0, 1.0, watch)
        history = trials.collapse.history
        if result.status == "stopped":
            return result
        if case.analysis.relies_on and not result.failed_stage:
            lost = "The runs without the assumed parts were interrupted, so what the capacity relies on is not known."
            result = _extended(result, lambda: _with_reliances(result, trials, watch), lost)
        if converge:
            lost = "The convergence study was interrupted, so there is no error estimate."
            governing = history.model.problem.case
            result = _extended(
                result, lambda: study_convergence(result, governing, partial(analyse, watch=watch)), lost
            )
        return result


def analyse(
    case: AnyCase, refinement: float = 1.0, imperfection_scale: float = 1.0, watch: Watch = UNWATCHED
) -> RunResult:
    """The capacity alone, on a mesh `refinement` times as fine as the case's."""
    return _analyse(case, refinement, imperfection_scale, watch)[0]


def _analyse(case: AnyCase, refinement: float, imperfection_scale: float, watch: Watch) -> tuple[RunResult, Trials]:
    """Of the worst situation. Each further one is followed only until it has passed the worst so far."""
    placed, formulas = situation_cases(case), check(case)
    worst: tuple[RunResult, Trials] | None = None
    outcomes, warnings = [], dict[str | None, tuple[str, ...]]()
    for name, situation in placed.items():
        if worst:
            watch.on_rerun(f"for {name}")
            watch = replace(watch, enough=NEVER if worst[0].status == "carried" else worst[1].collapse.history.reach)
        result, trials, interrupted = _on_a_fit_mesh(situation, formulas, refinement, imperfection_scale, watch)
        result = replace(result, situation=name)
        outcomes.append(outcome_of(result, passed=trials.collapse.ending == STRONG_ENOUGH))
        if interrupted:
            raise Interrupted(result if not worst else _without_the_rest(_with_warnings_of(worst[0], warnings)))
        warnings[name] = result.warnings
        if not worst or (result.status != "carried" and trials.collapse.history.reach < watch.enough):
            worst = result, trials
    assert worst
    governing = _with_warnings_of(worst[0], warnings)
    return replace(governing, situations=tuple(outcomes) if governing.situation else ()), worst[1]


def _with_warnings_of(governing: RunResult, warnings: dict[str | None, tuple[str, ...]]) -> RunResult:
    """Adds each warning that only other situations raised, with their names: a bearing may lift in any of them."""
    situations: dict[str, list[str]] = {}
    for name, own in warnings.items():
        for warning in own:
            if warning not in governing.warnings:
                situations.setdefault(warning, []).append(str(name))
    others = (f"With the loads arranged for {' or '.join(names)}: {warning}" for warning, names in situations.items())
    return replace(governing, warnings=(*governing.warnings, *others))


def _on_a_fit_mesh(
    case: AnyCase, formulas: CheckResult, refinement: float, imperfection_scale: float, watch: Watch
) -> tuple[RunResult, Trials, bool]:
    """Again on a finer one, if it fails where the first is coarse. The last value says whether it was interrupted."""

    def solve(problem: Problem) -> tuple[RunResult, Trials]:
        elastic = analyse_elastic(problem, MODES_SHOWN)
        trials = collapse_with_worst_signs(elastic, watch, imperfection_scale)
        return summarise(formulas, elastic, trials), trials

    first, trials = solve(make_problem(case, refinement))
    history, interrupted = trials.collapse.history, trials.interrupted
    weak = with_weak_places(history, first.failure_mode, first.failure_at_mm)
    if interrupted or trials.collapse.gave_up or not weak:
        return first, trials, interrupted
    watch.on_rerun("with a finer mesh where it fails")
    try:
        second, finer = solve(girder_problem(history.model.problem.case, weak, refinement))
        interrupted = finer.interrupted
    except KeyboardInterrupt:
        interrupted = True
    except InputError:  # too large a mesh
        pass
    else:
        if not finer.collapse.gave_up:
            both = trials.collapse.failed and finer.collapse.failed and first.failed_stage == second.failed_stage
            change = finer.collapse.history.top.factor / history.top.factor - 1 if both else None
            return replace(second, change_on_refining=change), finer, interrupted
    coarse = "The girder buckles where its mesh is coarse, and a finer one gave no answer. The result may be too high."
    return replace(first, warnings=(coarse, *first.warnings)), trials, interrupted


def _without_the_rest(result: RunResult) -> RunResult:
    unknown = "Not every arrangement of the loads was analysed, so the capacity may be lower."
    return replace(result, warnings=(unknown, *result.warnings))


def _extended(result: RunResult, extend: Callable[[], RunResult], if_interrupted: str) -> RunResult:
    try:
        return extend()
    except KeyboardInterrupt:
        raise Interrupted(replace(result, warnings=(*result.warnings, if_interrupted))) from None


def _with_reliances(result: RunResult, trials: Trials, watch: Watch) -> RunResult:
    def capacity_without(problem: Problem, enough: Reach, assumption: Assumption) -> Without | None:
        watch.on_rerun(f"without {assumption.part}")
        if trials.collapse.failed and clears(assumption, problem, history, watch.deadline):
            return None
        without = collapse_with_worst_signs(analyse_elastic(problem, 1), Watch(deadline=watch.deadline, enough=enough))
        if without.interrupted:
            raise KeyboardInterrupt
        if without.collapse.failed:
            weaker = without.collapse.history
            return Without(weaker.reach, weaker.top.row["shear_kN"], abs(weaker.top.row["moment_kNm"]))
        if stopped := next((run for run in without.runs.values() if run.gave_up), None):
            raise NoAnswer(f"{stopped.ending.reason} The highest load was {stopped.highest_kN:.4g} kN.")
        return None

    history = trials.collapse.history
    problem = history.model.problem
    answer = Answer(
        history.top.factor * problem.live.size,
        result.failure_at_mm if result.failure_mode in SHEAR_MODES else None,
        max(record.transverse_bar_stress for record in history.records[: history.highest + 1]),
    )
    enough = history.reach.times(1 / MATTERS) if trials.collapse.failed else history.reach
    return replace(result, relies_on=tuple(relies_on(problem, answer, enough, capacity_without)))


def compile_all() -> None:
    """Compiles every kernel, by taking a small composite girder through one step."""
    plate = {"width": 100, "thickness": 10, "fy": 300}
    girder = {
        "girder": {"span": 600},
        "web": {"depth": 300, "thickness": 4, "fy": 300},
        "top_flange": plate,
        "bottom_flange": plate,
        "slab": {"width": 200, "thickness": 80, "fc": 30},
        "mesh": {"size": 150},
        "analysis": {"max_steps": 1},
    }
    analyse(Case.model_validate(girder))
    kernels.mark_compiled()

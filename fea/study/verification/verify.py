"""Runs a girder's design situations on the sweep's engine, and gives the verdict."""

import json
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from pathlib import Path

from fea.analysis.onsets import FRAME_GIVES_WAY
from fea.case.choices import Default, Defaults
from fea.case.defaults import resolve
from fea.case.girder import Girder
from fea.case.load_tables import DesignTable
from fea.case.reading.plausibility import case_warnings
from fea.case.schema import AnyCase, Case
from fea.checks import check
from fea.errors import InputError, keeping
from fea.installation import scratch_folder
from fea.post.files import restore_result
from fea.post.folder import REPORT
from fea.post.result import RunResult
from fea.post.snapshot import unpack_snapshot
from fea.post.verdict import SituationResult, Verdict
from fea.study.sweeps.engine import Settings, compute
from fea.study.sweeps.folder import VERDICT, open_folder
from fea.study.sweeps.plan import Entry, Plan
from fea.study.sweeps.results import SweepRow
from fea.study.verification import scope
from fea.study.verification.cases import DesignCase, design_cases
from fea.study.verification.utilisation import (
    held_factor,
    load_and_material_factors,
    resistance_factors,
    utilisation_of,
)
from fea.view.verdict_outputs import write_report


def verify(case: AnyCase, out: Path | None, settings: Settings, pictures: bool = True) -> Verdict:
    """Situations that the folder holds already are not run again."""
    if not (isinstance(case, Case) and case.loads):
        raise InputError("loads: a verdict needs a girder's real loads. Give [[loads]] and [design], or use `fea run`")
    if not (design := case.design):
        raise InputError('design: is missing. Add [design] with `code = "en"` or "aashto", so that loads are factored')
    girder, defaults = resolve(case)
    by_formulas = check(case)
    cases = design_cases(case, girder, design, held_factor(design))
    if "studs.strength" in defaults and (studs := cases[0].case.studs):
        defaults["studs.strength"] = Default(studs.strength, "the code's design resistance")
    plan = Plan(case.title, case.notes, tuple(Entry({}, {"name": each.name}, each.case) for each in cases))
    with (
        scratch_folder() if out is None else nullcontext(out) as place,
        open_folder(place, "verify") as folder,
    ):
        result = compute(plan, folder, replace(settings, snapshots=True))
        verdict = _verdict(case, girder, design, defaults, list(zip(cases, result.rows, strict=True)))
        verdict = replace(
            verdict, not_checked=tuple(scope.not_checked(design.code, by_formulas.governing[design.code]))
        )
        if out is None:
            return verdict
        data = {VERDICT: json.dumps(verdict.to_dict(), indent=2) + "\n"}
        with keeping(verdict):
            saved = folder.publish(result, data, {REPORT: partial(write_report, verdict, pictures)})
    return replace(verdict, warnings=(*verdict.warnings, *saved.notes), folder=out, files=saved.files)


def _verdict(
    case: Case,
    girder: Girder,
    design: DesignTable,
    defaults: Defaults,
    rows: list[tuple[DesignCase, SweepRow]],
) -> Verdict:
    runs = {each.name: _run_of(row, each) for each, row in rows if row.result}
    return Verdict(
        title=case.title,
        code=design.code,
        situations=tuple(_judged(each, row, runs.get(each.name), design) for each, row in rows),
        factors=load_and_material_factors(girder, design),
        basis=scope.BASIS[design.code],
        conditions=tuple(scope.conditions(girder, defaults)),
        not_covered=tuple(scope.not_covered(girder)),
        warnings=case_warnings(case),
        defaults=defaults,
        case=case,
        runs=runs,
    )


def _run_of(row: SweepRow, situation: DesignCase) -> RunResult:
    fields = unpack_snapshot(row.snapshot, len(row.curve["load_kN"])) if row.snapshot else None
    return restore_result(row.result | {"title": situation.name}, situation.case, row.curve, fields)


def _of_the_analysis(run: RunResult) -> tuple[str, ...]:
    """Its warnings, less those about the formulas and about a case that the user did not write."""
    others = check(run.case).warnings
    return tuple(warning for warning in run.warnings if warning not in others)


def _until_a_frame_gives_way(run: RunResult) -> RunResult:
    """A deck may carry more on its spent frames, but how much turns on the least change of its imperfection."""
    factor = next((event.factor for event in run.events if event.name == FRAME_GIVES_WAY), None)
    if factor is None or factor >= (run.load_factor or 0.0):
        return run
    at = max(run.cross_frames, key=lambda frame: frame.utilisation).at_mm
    return replace(run, load_factor=max(factor, 1e-6), failure_mode="cross-frame failure", failure_at_mm=at)


def _judged(situation: DesignCase, row: SweepRow, run: RunResult | None, design: DesignTable) -> SituationResult:
    unanswered = SituationResult(
        name=situation.name,
        status=row.status,
        reason=row.reason,
        loads=tuple(load.model_dump(mode="json", exclude_unset=True, exclude_none=True) for load in situation.loads),
        warnings=_of_the_analysis(run) if run else (),
        case_file=row.case_file,
        cpu_s=row.cpu_s,
        memory_MB=row.memory_MB,
    )
    if not (run and run.failure_mode):
        return unanswered
    run = _until_a_frame_gives_way(run)
    factors = resistance_factors(run, design)
    utilisation, alpha, working = utilisation_of(run, factors, held_factor(design))
    if utilisation <= 1 and run.imperfection and None in run.imperfection.loads_kN.values():
        return replace(unanswered, status="stopped", reason="A run with other signs of the imperfection stopped early.")
    return replace(
        unanswered,
        utilisation=utilisation,
        load_factor=alpha,
        failure_mode=run.failure_mode,
        failure_at_mm=run.failure_at_mm,
        failed_girder=run.failed_girder,
        factors=factors,
        working=working,
    )

"""Computes the rows of a plan that its folder does not hold yet, saving each as it arrives."""

import time
from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from functools import cache
from math import isfinite
from pathlib import Path

from fea.errors import InputError
from fea.mesh.own_geometry import with_includes
from fea.mesh.reading.scripts.permission import commands_allowed
from fea.study.sweeps.folder import SweepFolder
from fea.study.sweeps.plan import Entry, Plan
from fea.study.sweeps.results import OWN_COLUMNS, Progress, SweepResult, SweepRow
from fea.study.workers.job import Job, Outcome, job_for

PENDING = Outcome("pending", "Not computed yet. Run the same command again.")
TABLE_INTERVAL_S = 10.0  # rows are saved at once; the table of all of them is rewritten this often


@dataclass(frozen=True)
class Settings:
    workers: int | None = None
    scheduler: str | None = None
    time_limit: float | None = None  # seconds for each case; None keeps the plan's
    on_progress: Callable[[Progress], None] | None = None
    snapshots: bool = False  # whether rows keep the shape of their last step
    allow_commands: bool = False

    def __post_init__(self) -> None:
        if self.workers is not None and self.workers < 1:
            raise InputError(f"workers: must be at least 1, not {self.workers}")
        if self.workers and self.scheduler:
            raise InputError("workers: a scheduler brings its own. Give --workers or --scheduler, not both")
        if self.time_limit is not None and not (self.time_limit > 0 and isfinite(self.time_limit)):
            raise InputError(f"time_limit: must be a number of seconds above 0, not {self.time_limit:g}")


def compute(plan: Plan, folder: SweepFolder, settings: Settings) -> SweepResult:
    """Keeps the folder's table up to date while cases run. The caller publishes the finished result."""
    if taken := [label for label in plan.entries[0].labels if label in OWN_COLUMNS]:
        raise InputError(*(f"table: the results have a column `{label}` of their own. Rename it" for label in taken))
    time_limit = settings.time_limit or plan.time_limit
    rows, missing, places = _saved_rows(plan, folder, time_limit, settings)
    report = settings.on_progress or (lambda progress: None)
    unsaved = list[tuple[Job, Outcome]]()
    computed = 0

    def result() -> SweepResult:
        return SweepResult(plan.title, plan.notes, folder.path, tuple(rows), computed, plan.warnings)

    def save_rows() -> str:
        """Returns why some could not be saved. They wait in memory for the next try, since room may be made."""
        try:
            while unsaved:
                folder.save(*unsaved[0])
                job, _ = unsaved.pop(0)
                for place in places[job.key]:
                    rows[place] = replace(rows[place], case_file=folder.case_file(job.key))
        except InputError as error:
            return f"{error}. Cases that are not saved by the end are computed again by the next run."
        return ""

    def tabulate() -> None:
        with suppress(InputError):  # the cases go on; if it still cannot be written at the end, that is an error
            folder.publish(result())

    done = len(rows) - sum(len(places[job.key]) for job in missing)
    report(Progress(done, len(rows), None, None))
    if not missing:
        return result()

    from fea.study.workers.cluster import run_jobs  # dask takes half a second to load

    folder.publish(result())
    started = tabulated = time.monotonic()
    try:
        with closing(run_jobs(missing, time_limit, settings.workers, settings.scheduler)) as outcomes:
            for job, outcome in outcomes:
                for place in places[job.key]:
                    rows[place] = _row(plan.entries[place], outcome)
                unsaved.append((job, outcome))
                problem = save_rows()
                computed += 1
                remaining = (time.monotonic() - started) / computed * (len(missing) - computed)
                for place in places[job.key]:
                    done += 1
                    report(Progress(done, len(rows), remaining, rows[place], problem))
                if time.monotonic() - tabulated > TABLE_INTERVAL_S:
                    tabulate()
                    tabulated = time.monotonic()
    finally:
        problem = save_rows()
        tabulate()
    return replace(result(), warnings=(*plan.warnings, problem) if problem else plan.warnings)


def _saved_rows(
    plan: Plan, folder: SweepFolder, time_limit: float, settings: Settings
) -> tuple[list[SweepRow], list[Job], dict[str, list[int]]]:
    """The rows as they stand, the jobs still to do, and the rows that each job answers: equal cases share one."""
    rows, missing, places = list[SweepRow](), dict[str, Job](), defaultdict[str, list[int]](list)
    read_once, gather_once = cache(Path.read_bytes), cache(with_includes)
    for entry in plan.entries:
        if entry.case is None:
            rows.append(_invalid_row(entry, entry.problems))
            continue
        try:
            with commands_allowed(settings.allow_commands):
                job = job_for(entry.case, read_once, gather_once)
        except InputError as error:
            rows.append(_invalid_row(entry, error.problems))
            continue
        job = replace(job, snapshot=settings.snapshots, allow_commands=settings.allow_commands)
        places[job.key].append(len(rows))
        saved = folder.load(job.key) if job.is_reusable else None
        if saved and saved.is_final(time_limit) and (saved.snapshot or not job.snapshot):
            rows.append(_row(entry, saved, folder.case_file(job.key)))
        else:
            rows.append(_row(entry, PENDING))
            missing[job.key] = job
    return rows, list(missing.values()), places


def _invalid_row(entry: Entry, problems: Iterable[str]) -> SweepRow:
    return _row(entry, Outcome("invalid", " ".join(f"{problem.rstrip('.?')}." for problem in problems)))


def _row(entry: Entry, outcome: Outcome, case_file: str | None = None) -> SweepRow:
    return SweepRow(
        values=entry.values,
        labels=entry.labels,
        status=outcome.status,
        reason=outcome.reason,
        case=entry.case,
        result=outcome.result,
        curve=outcome.curve,
        case_file=case_file,
        cpu_s=outcome.cpu_s,
        memory_MB=outcome.memory_MB,
        snapshot=outcome.snapshot,
    )

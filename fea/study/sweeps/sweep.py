"""Runs a family of cases, and writes their table, plots and report."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from warnings import warn

from fea.errors import keeping
from fea.post.folder import REPORT, Change, Writer
from fea.study.sweeps.charts import sweep_charts
from fea.study.sweeps.engine import Settings, compute
from fea.study.sweeps.folder import PLOTS, open_folder
from fea.study.sweeps.plan import SweepSource, read_plan
from fea.study.sweeps.results import Progress, SweepResult
from fea.view.charts.chart import Chart
from fea.view.charts.output import chart_png

__all__ = ["SweepResult", "sweep"]


def sweep(
    source: SweepSource,
    out: str | Path,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    time_limit: float | None = None,
    pictures: bool = True,
    relies_on: bool = True,
    on_progress: Callable[[Progress], None] | None = None,
    allow_commands: bool = False,
) -> SweepResult:
    """Runs every case of a sweep that the folder `out` does not hold yet.

    `source` is a sweep file, a table of whole cases, a bundled sweep's name, or a dict laid out like a sweep file,
    whose `base` may be a case. A table is a file, a DataFrame or a list of dicts.
    The cases run on local `workers`, by default one for each core, or on the dask cluster at `scheduler`. Each has
    `time_limit` seconds. A case that fails costs its own row, which says why.
    `relies_on=False` saves the further runs without each assumed part. `allow_commands` is as for `run`.

    >>> family = {"base": "lee-yoo-g2", "grid": {"web.thickness": [4, 5]}}
    >>> [row["status"] for row in fea.sweep(family, "family", workers=1, pictures=False).table()]
    ['peak', 'peak']
    """
    settings = Settings(workers, scheduler, time_limit, on_progress, allow_commands=allow_commands)
    result = run_sweep(source, Path(out), settings, pictures, relies_on)
    for warning in result.warnings:
        warn(warning, stacklevel=2)
    return result


def run_sweep(source: SweepSource, out: Path, settings: Settings, pictures: bool, relies_on: bool) -> SweepResult:
    """Does the work of `sweep`, and leaves it to the caller to show the warnings."""
    plan = read_plan(source) if relies_on else read_plan(source).without_reliances()
    with open_folder(out, "sweep") as folder:
        result = compute(plan, folder, settings)
        with keeping(result):
            saved = folder.publish(result, drawings=drawings_of(result, sweep_charts(result), pictures))
    return replace(result, warnings=saved.notes, files=saved.files)


def drawings_of(result: SweepResult, charts: Mapping[str, Chart], pictures: bool) -> dict[str, Writer]:
    """Gives the writers of the report and, with `pictures`, of the plots."""
    drawings: dict[str, Writer] = {REPORT: partial(_report, result, charts)}
    if pictures:
        drawings[PLOTS] = partial(_plots, charts)
    return drawings


def plot_file(name: str) -> str:
    return f"{PLOTS}/{name}.png"


def _report(result: SweepResult, charts: Mapping[str, Chart], change: Change) -> None:
    from fea.view.reports.sweep import sweep_report

    versions: dict[str, str] = next((row.result["versions"] for row in result.rows if row.result), {})
    facts = {
        "Cases": ", ".join(f"{count} {status}" for status, count in Counter(row.status for row in result.rows).items()),
        "Versions": ", ".join(f"{name} {version}" for name, version in versions.items()),
    }
    if result.warnings:
        facts["Warnings"] = " ".join(result.warnings)
    report = sweep_report(
        result.title, result.table(), varied=result.varied, charts=[*charts.values()], facts=facts, notes=result.notes
    )
    change.write_text(REPORT, report)


def _plots(charts: Mapping[str, Chart], change: Change) -> None:
    for name, chart in charts.items():
        change.path(plot_file(name)).write_bytes(chart_png(chart))

"""What `fea sweep`, `fea fit` and `fea validate` print."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from rich import progress

from fea.cli.printing.output import console, format_value, notices, plain_table, print_warnings
from fea.kernels import is_compiled
from fea.post.folder import REPORT
from fea.study.sweeps.folder import PAGE, TABLE
from fea.study.sweeps.results import Progress, SweepResult, SweepRow
from fea.study.validation.comparison import MODEL_LABELS
from fea.study.validation.page import percent, ratio
from fea.study.validation.run import Validation
from fea.view.units import reworded

MOST_ROWS_PRINTED = 40
WORDED_COLUMNS = ("name", "status", "failure", "test", "test/model", "")


@contextmanager
def progress_display(local: bool = True) -> Iterator[Callable[[Progress], None]]:
    """A bar on a terminal, and a line for each case in a log."""
    stream = notices()
    columns = (progress.SpinnerColumn(), progress.BarColumn(), progress.TextColumn("{task.description}"))
    bar = progress.Progress(*columns, console=stream, transient=True)
    task = bar.add_task("")
    told = {""}

    def show(state: Progress) -> None:
        if state.problem not in told:  # at once, so that room can be made while the rows are still in memory
            told.add(state.problem)
            print_warnings([state.problem])
        if local and state.row is None and state.done < state.total and not is_compiled():
            stream.print("Compiling the solver for this machine. This happens once for each install.")
        text = f"{state.done} of {state.total} done"
        if state.remaining_s:
            text += f", about {timedelta(seconds=round(state.remaining_s))} remaining"
        if stream.is_terminal:
            bar.update(task, description=text, completed=state.done, total=state.total)
            bar.start()
        else:
            text += f". {reworded(state.row.name)}: {state.row.status}" if state.row else ""
            stream.print(text, soft_wrap=True)

    try:
        try:
            yield show
        finally:
            if stream.is_terminal:
                bar.stop()
    except KeyboardInterrupt:
        stream.print("Finished cases are saved. The same command computes the rest.")
        raise


def print_sweep(result: SweepResult) -> None:
    out, rows = console(), result.rows[:MOST_ROWS_PRINTED]
    numbers = {"V_u_kN": "Vu kN", "M_u_kNm": "Mu kNm", "Mu_over_Mp": "Mu/Mp"}
    if any(row.result.get("is_girder") is False for row in rows):
        numbers = {"load_u_kN": "load kN"}
    if any(row.result.get("load_factor") is not None for row in rows):
        numbers = {"load_factor": "load factor"} | numbers
    named = all(row.labels.get("name") for row in rows)
    cells = [
        (
            *([row.name] if named else (row.values[name] for name in result.varied)),
            row.status,
            *(row.result.get(name) for name in numbers),
            row.result.get("failure_mode"),
        )
        for row in rows
    ]
    out.print(result.title, style="bold")
    _print_table((*(["name"] if named else result.varied), "status", *numbers.values(), "failure"), cells)
    if len(result.rows) > len(rows):
        out.print(f"... and {len(result.rows) - len(rows)} more")
    _print_troubles(result.rows)
    counts = ", ".join(f"{count} {status}" for status, count in Counter(row.status for row in result.rows).items())
    out.print(f"Cases: {counts}. Computed now: {result.computed}.")
    if result.rows[0].labels:
        out.print(f"Columns carried along, not analysed: {', '.join(result.rows[0].labels)}")
    if written := [str(result.files[name]) for name in (TABLE, REPORT) if name in result.files]:
        out.print(f"Results: {', '.join(written)}", soft_wrap=True)
    print_warnings(result.warnings)


def print_fit(fit: dict[str, Any]) -> None:
    lines = {
        "Fit": fit["equation"],
        "Lower bound": f"{fit['lower_bound']}   (5% fractile; {fit['below_lower_bound']} of the cases lie below it)",
        "Scatter": f"value/fit has a CoV of {percent(fit['cov'])}; R² = {format_value(fit['r_squared'])}",
        "Holds for": ", ".join(f"{name} from {low:.4g} to {high:.4g}" for name, (low, high) in fit["ranges"].items()),
        "Cases": f"{fit['count']}" + (f"; {fit['left_out']} more have no value" if fit["left_out"] else ""),
    }
    print_facts(lines)


def print_facts(lines: Mapping[str, object]) -> None:
    for label, text in lines.items():
        console().print(f"{label:<13}{text}", soft_wrap=True)


def print_validation(validation: Validation) -> None:
    out = console()
    for group in validation.groups:
        tests = [
            (
                t.row.name,
                t.measured,
                t.predicted(),
                t.unit,
                ratio(t.ratio()) + (f", in stiffness {ratio(t.stiffness_ratio)}" if t.curve else ""),
                t.row.result.get("failure_mode"),
            )
            for t in group.tests
        ]
        models = [
            (MODEL_LABELS[model], a.count, ratio(a.mean), percent(a.cov), ratio(a.gamma_FE))
            for model, a in group.agreements().items()
        ]
        out.print(group.name.capitalize(), style="bold")
        _print_table(("test", "measured", "analysis", "", "test/analysis", "failure"), tests)
        _print_table(("test/model", "n", "mean", "CoV", "model factor"), models)
    _print_troubles(validation.sweep.rows)
    for name, words in ((PAGE, "Every assumption is listed in"), (REPORT, "The report is")):
        if path := validation.sweep.files.get(name):
            out.print(f"{words} {path}", soft_wrap=True)


def _print_troubles(rows: Sequence[SweepRow]) -> None:
    for row in [row for row in rows if not row.has_capacity][:MOST_ROWS_PRINTED]:
        console().print(f"{row.name}: {row.status}. {row.reason}", style="yellow", soft_wrap=True)
    if warned := sum(1 for row in rows if row.result.get("warnings")):
        console().print(f"Cases with warnings: {warned}. Read the column `warnings` of the results.", style="yellow")


def _print_table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    table = plain_table(*headers, numbers=tuple(header for header in headers if header not in WORDED_COLUMNS))
    for column in table.columns:
        column.no_wrap = False  # a sweep may have more columns than the window has room for
    for row in rows:
        table.add_row(*map(format_value, row))
    console().print(table)
    console().print()

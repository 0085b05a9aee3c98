"""The commands `fea sweep`, `fea fit` and `fea validate`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from fea.cli import NO_CAPACITY
from fea.cli.options import AllowCommands, Scheduler, TimeLimit, Units, UnitSystem, Workers
from fea.cli.printing.output import compute_and_print, print_json, print_warnings
from fea.errors import InputError

VALIDATION_FOLDER = Path("results", "validation")

NoPictures = Annotated[bool, typer.Option("--no-pictures", help="Draw no PNG plots.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON and nothing else.")]


class Form(StrEnum):
    linear = "linear"
    quadratic = "quadratic"
    power = "power"


def sweep(
    source: Annotated[str, typer.Argument(metavar="SWEEP", help="A sweep file, a table of cases or a bundled sweep.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="For the results. Cases already there are not rerun.")],
    workers: Workers = None,
    scheduler: Scheduler = None,
    time_limit: TimeLimit = None,
    no_pictures: NoPictures = False,
    no_relies_on: Annotated[
        bool, typer.Option("--no-relies-on", help="Do not analyse each case again without its assumed parts.")
    ] = False,
    allow_commands: AllowCommands = False,
    units: Units = UnitSystem.si,
) -> None:
    """Run a family of cases. If it is interrupted, the same command computes what is missing."""
    from fea.cli.printing.study_output import print_sweep, progress_display
    from fea.study.sweeps.engine import Settings
    from fea.study.sweeps.sweep import SweepResult, run_sweep

    def compute() -> SweepResult:
        with progress_display(local=not scheduler) as on_progress:
            settings = Settings(workers, scheduler, time_limit, on_progress, allow_commands=allow_commands)
            return run_sweep(source, out, settings, pictures=not no_pictures, relies_on=not no_relies_on)

    result = compute_and_print(compute, print_sweep)
    if not any(row.has_answer for row in result.rows):
        raise typer.Exit(NO_CAPACITY)


def fit(
    source: Annotated[Path, typer.Argument(metavar="RESULTS", help="A sweep's folder, or any table.")],
    x: Annotated[list[str], typer.Option("--x", metavar="COLUMN", help="A variable; repeat it for several.")],
    y: Annotated[str, typer.Option("--y", metavar="COLUMN", help="What to predict. A/B divides two columns.")],
    form: Annotated[Form, typer.Option(help="Of the equation.")] = Form.linear,
    where: Annotated[
        list[str] | None, typer.Option(metavar="CONDITION", help='Keep rows such as "Dp_over_Dt>0.15"; repeatable.')
    ] = None,
    plot: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Replaced if it exists. Default: fit-Y-against-X.png, beside the table."),
    ] = None,
    no_pictures: NoPictures = False,
    as_json: AsJson = False,
) -> None:
    """Fit a design equation to a sweep's columns, with its scatter and a lower bound."""
    from fea.cli.printing.study_output import print_facts, print_fit
    from fea.study import fit as fitting

    points = fitting.read_points(source, x, y, where or ())
    print_warnings(points.warnings)
    found = fitting.fit(points, form.value)
    if as_json:
        print_json(found.to_dict())
    else:
        print_fit(found.to_dict())
    if no_pictures:
        print_warnings([f"plot: {plot} is not drawn, because of --no-pictures."] if plot else [])
        return
    if plot:
        found.save_plot(plot)
    else:
        saved = found.save_plot_in(source if source.is_dir() else source.parent)
        (plot,) = saved.files.values()
        print_warnings(saved.notes)
    if not as_json:
        print_facts({"Plot": plot})


def validate(
    names: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="NAME",
            help="A bundled test or series (lee-yoo-g2, lee-yoo, steel, composite, all), a case file with `measured` "
            "values, or your own table with columns such as name, web.depth and measured.V_kN. Default: all.",
        ),
    ] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Tests already there are not rerun.")] = VALIDATION_FOLDER,
    workers: Workers = None,
    scheduler: Scheduler = None,
    time_limit: TimeLimit = None,
    page: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write the page here, with its plots in images/ beside it.")
    ] = None,
    evidence: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write the statistics of each failure mode, as JSON.")
    ] = None,
    no_pictures: NoPictures = False,
    as_json: AsJson = False,
) -> None:
    """Run published tests, or your own, and set the results beside them."""
    from fea.cli.printing.study_output import print_validation, progress_display
    from fea.study.sweeps.engine import Settings
    from fea.study.validation.evidence import write_evidence
    from fea.study.validation.page import copy_page
    from fea.study.validation.run import Validation
    from fea.study.validation.run import validate as run_tests

    for name, path in (("page", page), ("evidence", evidence)):
        if path and not path.parent.is_dir():
            raise InputError(f"{name}: there is no folder {path.parent}. Make it first")

    def compute() -> Validation:
        with progress_display(local=not scheduler) as on_progress:
            return run_tests(names or (), out, Settings(workers, scheduler, time_limit, on_progress), not no_pictures)

    def show(validation: Validation) -> None:
        if as_json:
            print_json(validation.to_dict())
        else:
            print_validation(validation)
        print_warnings(validation.sweep.warnings)

    validation = compute_and_print(compute, show)
    if page:
        copy_page(validation.groups, page)
    if evidence:
        write_evidence((test for group in validation.groups for test in group.tests), evidence)
    if not all(row.has_capacity for row in validation.sweep.rows):
        raise typer.Exit(NO_CAPACITY)

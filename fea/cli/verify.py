"""The command `fea verify`."""

from pathlib import Path
from typing import Annotated

import typer

import fea
from fea.cli import FAILS, NO_CAPACITY
from fea.cli.options import CaseArgument, JsonOption, Scheduler, TimeLimit, Units, UnitSystem, Workers
from fea.cli.printing.output import compute_and_print, print_json, print_warnings


def verify(
    case: CaseArgument,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Situations already there are not rerun. Default: results/CASE-verdict."),
    ] = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    time_limit: TimeLimit = None,
    no_pictures: Annotated[bool, typer.Option("--no-pictures", help="Leave the 3D pictures out.")] = False,
    units: Units = UnitSystem.si,
    json: JsonOption = False,
) -> None:
    """Does the girder carry its design loads? Takes the pour and each worst position of the loads to collapse."""
    from fea.cli.printing.study_output import progress_display
    from fea.cli.printing.verdict import print_verdict

    loaded, folder = fea.load_case(case), out or Path("results", f"{Path(case).stem}-verdict")

    def compute() -> "fea.Verdict":
        with progress_display(local=not scheduler) as on_progress:
            return fea.verify(
                loaded,
                folder,
                pictures=not no_pictures,
                workers=workers,
                scheduler=scheduler,
                time_limit=time_limit,
                on_progress=on_progress,
            )

    def show(verdict: "fea.Verdict") -> None:
        if json:
            print_json(verdict.to_dict())
        else:
            print_verdict(verdict)
        print_warnings(verdict.warnings)
        print_warnings(f"{each.name}: {warning}" for each in verdict.situations for warning in each.warnings)

    verdict = compute_and_print(compute, show)
    if not verdict.passes:
        raise typer.Exit(FAILS if verdict.fails else NO_CAPACITY)

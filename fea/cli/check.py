"""The command `fea check`."""

import gc
from typing import Annotated

import typer

import fea
from fea.cli import FAILS
from fea.cli.options import CaseArgument, JsonOption, Units, UnitSystem
from fea.cli.printing.output import print_json, print_warnings


def check(
    case: CaseArgument,
    steps: Annotated[bool, typer.Option("--steps", help="Show each formula's working, and the defaults.")] = False,
    every: Annotated[
        bool, typer.Option("--all", help="List every check, not only those nearest to governing.")
    ] = False,
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit with 4 unless the girder passes the code of its \\[design].")
    ] = False,
    json: JsonOption = False,
    units: Units = UnitSystem.si,
) -> None:
    """Find what governs in the Eurocodes and in AASHTO, by the formulas alone, at once."""
    from fea import checks
    from fea.cli.printing.check_tables import print_checks, print_working
    from fea.view.outcome import own_code

    gc.freeze()  # what the imports made lives to the end, so a search of it for cycles is time lost
    result = checks.check(fea.load_case(case))
    if json:
        print_json(result.to_dict())
    else:
        print_checks(result, every=every or steps)
        if steps:
            print_working(result)
    print_warnings(result.warnings)
    code = own_code(result)
    if strict and code is None:
        print_warnings(["The case has no [design], so it has no outcome and cannot pass --strict."])
    if strict and not (code and result.governing[code].outcome == "passes"):
        raise typer.Exit(FAILS)

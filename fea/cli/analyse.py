"""The commands that work on one case: run, buckle and export."""

from pathlib import Path
from typing import Annotated

import typer

import fea
from fea.cli import INTERRUPTED, NO_CAPACITY
from fea.cli.options import AllowCommands, CaseArgument, JsonOption, Units, UnitSystem
from fea.cli.printing.output import notices, print_json, print_line, print_warnings, stdout_reserved
from fea.installation import explaining_missing_libraries
from fea.mesh.reading.scripts.permission import commands_allowed


def run(
    case: CaseArgument,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where the results go. Default: results/CASE.")
    ] = None,
    no_pictures: Annotated[bool, typer.Option("--no-pictures", help="Skip the PNG pictures.")] = False,
    converge: Annotated[
        bool, typer.Option("--converge", help="Also estimate the mesh error and the imperfection's effect.")
    ] = False,
    allow_commands: AllowCommands = False,
    units: Units = UnitSystem.si,
    json: JsonOption = False,
) -> None:
    """Load a girder to collapse, set its capacity beside the formulas, and write the results."""
    from fea.cli.printing.summary import print_files, print_result
    from fea.cli.progress import prepare_solver, showing_progress
    from fea.post.folder import check_writable

    loaded = fea.load_case(case)
    folder = out or Path("results", Path(case).stem)
    check_writable(folder)
    interrupted = False
    with stdout_reserved(), explaining_missing_libraries(), commands_allowed(allow_commands):
        prepare_solver()
        from fea.analysis import run as analysis
        from fea.view.outputs import write_outputs

        try:
            with showing_progress() as (on_step, on_rerun):
                result = analysis.run(loaded, converge=converge, on_step=on_step, on_rerun=on_rerun)
        except analysis.Interrupted as interruption:
            result, interrupted = interruption.result, True

    try:
        with stdout_reserved():
            saved = write_outputs(result, folder, pictures=not (no_pictures or interrupted))
    finally:  # a full disk must not cost the answer, nor a closed pipe the files
        if json:
            print_json(result.to_dict())
        else:
            print_result(result)
        print_warnings(result.warnings)
    print_warnings(saved.notes)
    if not json:
        print_files(saved)
    if interrupted:
        notices().print(f"Interrupted. The curve so far is in {saved.files['curve.csv']}", soft_wrap=True)
        raise typer.Exit(INTERRUPTED)
    if result.status == "stopped":
        raise typer.Exit(NO_CAPACITY)


def buckle(
    case: CaseArgument,
    modes: Annotated[int, typer.Option(min=1, max=50, help="How many modes to find.")] = 4,
    allow_commands: AllowCommands = False,
    units: Units = UnitSystem.si,
    json: JsonOption = False,
) -> None:
    """Find the elastic critical loads and modes."""
    from fea.cli.printing.summary import print_buckling
    from fea.cli.progress import prepare_solver

    loaded = fea.load_case(case)
    with stdout_reserved():
        prepare_solver()
        buckling = fea.buckle(loaded, modes, allow_commands=allow_commands)
    if json:
        print_json(buckling.to_dict())
    else:
        print_buckling(loaded.title, buckling)
    print_warnings(buckling.warnings)


def export(
    case: CaseArgument,
    to: Annotated[Path, typer.Option(metavar="FILE", help="Ends in .inp (Abaqus, CalculiX), .msh (Gmsh) or .vtu.")],
    allow_commands: AllowCommands = False,
) -> None:
    """Write the finite-element model for another program."""
    from fea.case.reading.plausibility import case_warnings
    from fea.cli.progress import prepare_solver

    loaded = fea.load_case(case)
    if to.suffix.lower() in (".inp", ".vtu"):  # these hold the imperfection, which takes an elastic analysis
        prepare_solver()
    left_out = fea.export(loaded, to, allow_commands=allow_commands)
    print_warnings((*case_warnings(loaded), *left_out))
    print_line(f"Wrote {to}")

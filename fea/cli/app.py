"""The commands of `fea`, in the order in which its help lists them."""

from typing import Annotated

import typer

import fea
from fea.cli.analyse import buckle, export, run
from fea.cli.check import check
from fea.cli.doctor import doctor
from fea.cli.examples import examples, new, schema
from fea.cli.rule import rule
from fea.cli.study import fit, sweep, validate
from fea.cli.verify import verify
from fea.cli.view import view

GROUPS = {
    "One girder": (run, verify, check, buckle, view, export),
    "Many girders": (sweep, fit, validate),
    "Getting started": (examples, new, schema, doctor),
    "Design rules": (rule,),
}

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode="markdown",
    context_settings={"help_option_names": ["-h", "--help"]},
)
for group, commands in GROUPS.items():
    for command in commands:
        app.command(rich_help_panel=group)(command)


@app.callback(invoke_without_command=True)
def overview(
    context: typer.Context, version: Annotated[bool, typer.Option("--version", help="Show the version.")] = False
) -> None:
    """Nonlinear finite-element analysis of steel and composite plate girders. Try `fea run lee-yoo-g2`.

    Units are mm, MPa, kN and kNm. Exit status: 0 for an answer, 2 for bad input, 3 where the solver found no capacity,
    and 4 where `fea verify` finds that the girder fails.
    """
    if version:
        typer.echo(f"girder-fea {fea.__version__}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        typer.echo(context.get_help())

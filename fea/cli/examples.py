"""The commands that help to write a first case: examples, new and schema."""

import os
from pathlib import Path
from typing import Annotated

import typer

from fea.cli.printing.output import console, plain_table, print_json, print_line
from fea.errors import InputError


def examples() -> None:
    """List the bundled cases and sweeps."""
    from fea.case.bundled import FOLDER, bundled_cases, bundled_sweeps
    from fea.case.notation.toml import read_toml

    cases = bundled_cases()
    groups = {
        "Cases, for `fea run`": {name: path for name, path in cases.items() if path.parent == FOLDER},
        "More published tests": {name: path for name, path in cases.items() if path.parent != FOLDER},
        "Sweeps, for `fea sweep`": bundled_sweeps(),
    }
    table = plain_table("", "")
    for heading, paths in groups.items():
        table.add_row(heading, style="bold")
        for name, path in paths.items():
            table.add_row(f"  {name}", read_toml(path).get("title", ""))
        table.add_row()
    console().print(table)
    print_line("`fea new NAME` copies one to edit.")


def new(
    name: Annotated[str, typer.Argument(metavar="NAME", help="A name from `fea examples`.")],
    file: Annotated[Path | None, typer.Argument(metavar="FILE", help="Where to write it. Default: NAME.toml.")] = None,
) -> None:
    """Copy a bundled case or sweep, to edit."""
    from fea.case.bundled import bundled_cases, bundled_sweeps, files_named_in
    from fea.case.notation.names import match_name, nearest_name
    from fea.case.notation.text import write_text

    bundled = bundled_cases() | bundled_sweeps()
    match = match_name(name.removesuffix(".toml"), bundled)
    if match is None:
        near = nearest_name(name, bundled)
        hint = (
            f"Did you mean `{near}`?" if near else f"To start your own, run: fea new lee-yoo-g2 {Path(name).stem}.toml"
        )
        raise InputError(f"{name}: is not a name from `fea examples`. {hint}")
    source, target = bundled[match], file or Path()
    if os.path.isdir(target):
        target /= source.name
    target = target if target.suffix else target.with_suffix(".toml")
    if os.path.lexists(target):
        raise InputError(f"{target}: exists already. Name another file: fea new {match} my-girder.toml")
    copies = {target: source} | {target.parent / named: source.parent / named for named in files_named_in(source)}
    for copy, original in copies.items():
        if os.path.lexists(copy) and not (copy.is_file() and copy.read_bytes() == original.read_bytes()):
            raise InputError(f"{copy}: exists already, and {match} needs that name. Use another folder")
    for copy, original in copies.items():
        write_text(copy, original.read_bytes().decode())
        print_line(f"Wrote {copy}")
    command = f"sweep {target} --out results/{target.stem}" if match in bundled_sweeps() else f"run {target}"
    print_line(f"Edit it, then: fea {command}")


def schema() -> None:
    """Print the JSON Schema of a case file, with which editors complete and check its keys."""
    from fea.case.json_schema import json_schema

    print_json(json_schema())

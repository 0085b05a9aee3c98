"""Saves a result in a folder, and reads it back. docs/results.md describes the files."""

import csv
import json
from dataclasses import fields, replace
from itertools import chain
from pathlib import Path, PurePosixPath
from typing import Any

from fea.case.read import restore_case
from fea.case.schema import AnyCase
from fea.case.write import case_to_dict, resolved_toml
from fea.checks.result import FORMAT
from fea.errors import InputError
from fea.post.fields import Fields
from fea.post.folder import (
    RESULT,
    Change,
    Saved,
    Writer,
    finish_interrupted_save,
    locate,
    locked,
    numbered,
    uninterrupted,
    unwritable,
)
from fea.post.result import RunResult
from fea.post.vtk import read_fields, write_fields

CURVE, RESOLVED_CASE, GIVEN_CASE = "curve.csv", "resolved-case.toml", "given-case.json"
STOPPED = PurePosixPath("stopped")


def save_result(result: RunResult, folder: str | Path) -> Saved:
    """Writes all of the result's data or none of it.

    A finished result replaces the one in the folder. A stopped one replaces nothing: if the folder holds a result, it
    goes into `stopped`, `stopped-2`, ... inside it.
    """
    folder = Path(folder)
    places = chain([folder], (folder / name for name in numbered(STOPPED) if not (folder / name).is_file()))
    try:
        saved = next(filter(None, (_save_in(place, result) for place in places)))
    except OSError as error:
        raise unwritable(folder, error) from error
    if saved.folder == folder:
        return saved
    note = f"This run stopped, so the earlier result in {folder} was kept. The stopped run is in {saved.folder}."
    return replace(saved, notes=(note, *saved.notes))


def add_files(result: RunResult, saved: Saved, write: Writer) -> Saved:
    """Adds files to a saved result, all or none. They go when a later result replaces this one."""
    with locked(saved.folder):
        if locate(saved.folder, RESULT).read_text(encoding="utf-8") != _json(result.to_dict()):
            raise InputError(f"another run has since saved its result in {saved.folder}")
        change = Change(saved.folder)
        write(change)
        return change.commit(replace_all=False)


def read_result(folder: str | Path) -> RunResult:
    """The result that `fea run` or `save_result` left in a folder, with its curve and its fields."""
    folder = Path(folder)
    if folder.name == RESULT and folder.is_file():
        folder = folder.parent
    try:
        finish_interrupted_save(folder)
        if not locate(folder, RESULT).is_file():
            raise InputError(f"{folder}: holds no {RESULT}. Name a folder that `fea run` has written.")
        return _load(folder)
    except InputError:
        raise
    except FileNotFoundError as error:
        raise InputError(f"{error.filename}: is missing. Run the case again.") from error
    except (OSError, ValueError, LookupError, TypeError, SyntaxError) as error:
        cause = str(error).partition("\n")[0]
        raise InputError(f"{folder}: the result is damaged or has been edited ({cause}). Run it again.") from error


def restore_result(
    data: dict[str, Any], case: AnyCase, curve: dict[str, list[float]], shown: Fields | None
) -> RunResult:
    """From what `to_dict` gave."""
    from pydantic import TypeAdapter

    types: dict[str, Any] = {field.name: field.type for field in fields(RunResult)}
    known = {name: TypeAdapter(types[name]).validate_python(value) for name, value in data.items() if name in types}
    return RunResult(**known, case=case, curve=curve, fields=shown)


def _save_in(folder: Path, result: RunResult) -> Saved | None:
    with locked(folder):
        if result.status == "stopped" and locate(folder, RESULT).exists():
            return None
        with uninterrupted():
            change = Change(folder)
            change.write_text(RESULT, _json(result.to_dict()))
            change.write_text(CURVE, _csv(result.curve))
            change.write_text(GIVEN_CASE, _json(case_to_dict(result.case)))
            change.write_text(RESOLVED_CASE, resolved_toml(result.case))
            if result.fields and result.fields.frames:
                write_fields(result.fields, change)
            return change.commit(replace_all=True)


def _json(data: dict[str, Any]) -> str:
    """Strict JSON, which has no Infinity: that becomes a string."""
    strict = json.loads(json.dumps(data, default=lambda number: number.item()), parse_constant=str)
    return json.dumps(strict, indent=2) + "\n"


def _csv(curve: dict[str, list[float]]) -> str:
    rows = ([repr(float(value)) for value in row] for row in zip(*curve.values(), strict=True))
    return "".join(",".join(row) + "\n" for row in (list(curve), *rows))


def _load(folder: Path) -> RunResult:
    data = json.loads(locate(folder, RESULT).read_bytes())
    if data["format"] > FORMAT:
        raise InputError(
            f"{folder}: has format {data['format']}; this version reads up to {FORMAT}. Upgrade girder-fea."
        )
    given = json.loads(locate(folder, GIVEN_CASE).read_bytes())
    header, *rows = csv.reader(locate(folder, CURVE).read_text(encoding="utf-8-sig").splitlines())
    curve = {name: [float(row[column]) for row in rows] for column, name in enumerate(header)}
    result = restore_result(data, restore_case(given), curve, read_fields(folder))
    if not {"deflection_mm", "load_kN"} <= set(header) or (result.fields and len(result.fields.frames) != len(rows)):
        raise ValueError(f"{CURVE} does not match the load steps")
    return result

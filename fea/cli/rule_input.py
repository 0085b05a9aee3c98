"""Turns what a user gives `fea rule`, as key=value or as the rows of a table, into a rule's keys."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any
from warnings import warn

from fea.case.forms import Form
from fea.case.notation.names import match_name, nearest_name, suggestion
from fea.case.notation.quantities import is_unit, parse_quantity
from fea.case.notation.tables import Row, read_table
from fea.errors import InputError
from fea.rules.check import Check
from fea.rules.keys import Key, Rule, keys_of
from fea.rules.registry import RULES

FILE = "file"  # the key that fills a rule's lists from the columns of a table
NAME_AND_UNIT = re.compile(r"(.+?)(?:_([^_]+)|\s*[(\[](.+)[)\]])")  # D_mm, or density (kg/m3)
MISSPELT = 0.8  # a column that is this much like an unused key was probably meant as that key


@dataclass(frozen=True)
class RowResult:
    cells: dict[str, str]  # as typed
    check: Check | None
    problems: tuple[str, ...] = ()


@dataclass(frozen=True)
class TableResult:
    columns: tuple[str, ...]
    carried: tuple[str, ...]  # the columns that are not keys
    rows: list[RowResult]


def find_rule(typed: str) -> Rule:
    if name := match_name(typed, RULES):
        return RULES[name]
    near = [name for name in RULES if typed.casefold() in name] or list(filter(None, [nearest_name(typed, RULES)]))
    hint = f"did you mean {' or '.join(f'`{name}`' for name in near)}? " if typed and near else ""
    raise InputError(f"there is no rule `{typed[:50]}`; {hint}`fea rule` lists them all")


def _keys(function: Rule) -> dict[str, Key]:
    keys = keys_of(function)
    return keys | {FILE: Key(FILE, Form(str))} if any(key.form.item for key in keys.values()) else keys


def read_pairs(function: Rule, pairs: Iterable[str]) -> dict[str, Any]:
    keys, typed, problems = _keys(function), {}, []
    for pair in pairs:
        word, equals, text = pair.partition("=")
        name = match_name(word, keys)
        if not equals or not word:
            problems.append(f"`{pair[:50]}`: write each key as key=value, with no spaces")
        elif name is None:
            problems.append(f"{word[:50]}: {function.__name__} has no such key; {suggestion(word, keys)}")
        elif name in typed:
            problems.append(f"{name}: is given twice")
        else:
            typed[name] = text.split(",") if keys[name].form.item else text
    try:
        values = _values(keys, typed, Path())
    except InputError as error:
        raise InputError(*problems, *error.problems) from None
    if problems:
        raise InputError(*problems)
    return values


def _values(keys: Mapping[str, Key], typed: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    values, problems = {}, []
    for name, text in typed.items():
        try:
            values[name] = _value(keys[name], text)
        except InputError as error:
            problems.append(f"{name}: {error}")
    if problems:
        raise InputError(*problems)
    if FILE in values:
        values |= _lists(keys, folder / values.pop(FILE), given=values)
    return values


def _value(key: Key, text: Any) -> Any:
    if text == "":
        raise InputError("has no value")
    if key.name == FILE:
        return Path(str(text))
    if key.form.item:
        return [parse_quantity(item, key.unit) for item in (text if isinstance(text, list) else [text])]
    if key.choices:
        return match_name(str(text), key.choices) or text
    return text if key.form.scalar is bool else parse_quantity(text, key.unit)


def _lists(keys: Mapping[str, Key], path: Path, given: Mapping[str, Any]) -> dict[str, list[float]]:
    wanted = {name: key for name, key in keys.items() if key.form.item}
    _, columns, rows = _read(path, wanted, given)
    keyed = [columns(row) for row in rows]
    return {name: [row.number(name, wanted[name].unit) for row in keyed] for name in keyed[0].cells}


def _key_and_unit(column: str, keys: Mapping[str, Key]) -> tuple[str, str] | None:
    if name := match_name(column, keys):
        return name, ""
    if (parts := NAME_AND_UNIT.fullmatch(column)) and (name := match_name(parts[1], keys)):
        unit = parts[2] or parts[3]
        if unit == keys[name].unit:
            return name, ""
        if is_unit(unit):
            return name, unit
    return None


def _read(
    path: Path, keys: Mapping[str, Key], given: Mapping[str, Any]
) -> tuple[tuple[str, ...], Callable[[Row], Row], tuple[Row, ...]]:
    """The columns that are not keys, a function that keeps a row's keys under their own names, and the rows."""
    sheet = read_table(path, known=[*keys, *(f"{key.name}_{key.unit}" for key in keys.values() if key.unit)])
    for warning in sheet.warnings:
        warn(warning, stacklevel=1)
    matched = {column: found for column in sheet.columns if (found := _key_and_unit(column, keys))}
    names = [name for name, _ in matched.values()]
    carried = tuple(column for column in sheet.columns if column not in matched)
    unused = [name for name in keys if name not in names and name not in given]

    problems = [f"{name} stands in two columns; remove one" for name in dict.fromkeys(names) if names.count(name) > 1]
    problems += [f"{name} is a column and is also given as a key; remove one" for name in names if name in given]
    for name in unused:
        near = [column for column in carried if _resembles(column, name)]
        if near:
            problems.append(f"is the column `{near[0]}` meant as `{name}`? Spell it so, or give it another name")
        elif keys[name].required and not (keys[name].form.item and FILE in names):
            problems.append(f"needs a column `{name}`, or {name}=... as a key: {keys[name].description}")
    if problems:
        raise InputError(*(f"{path}: {problem}" for problem in problems))

    def keyed(row: Row) -> Row:
        cells = {name: row.cells.get(column, "") for column, (name, _) in matched.items()}
        units = {name: row.units.get(column) or unit for column, (name, unit) in matched.items()}
        return replace(row, cells=cells, units=units)

    return carried, keyed, sheet.rows


def _resembles(column: str, name: str) -> bool:
    parts = NAME_AND_UNIT.fullmatch(column)
    stem = parts[1] if parts and (parts[3] or is_unit(parts[2])) else column
    return bool(get_close_matches(stem.casefold(), [name.casefold()], cutoff=MISSPELT))


def evaluate_table(function: Rule, path: Path, given: Mapping[str, Any]) -> TableResult:
    """Every row's result. An empty cell takes the key's default, and a bad row costs that row only."""
    keys = _keys(function)
    carried, keyed, rows = _read(path, keys, given)
    results = []
    for row in rows:
        cells = {column: row.text(column) for column in row.cells}
        try:
            results.append(RowResult(cells, function(**{**given, **_values(keys, keyed(row).values(), path.parent)})))
        except InputError as error:
            placed = (text if text.startswith(row.place) else f"{row.place}, {text}" for text in error.problems)
            results.append(RowResult(cells, None, tuple(placed)))
    return TableResult(tuple(rows[0].cells), carried, results)

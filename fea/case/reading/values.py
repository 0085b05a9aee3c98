"""Reads the values of a case into the schema's types and units.

A number that cannot be read becomes NaN in the draft. No comparison holds for NaN, so the checks between fields can
still run on the draft, and report their own problems without echoing this one.
"""

import operator
import re
from collections.abc import Mapping
from math import nan
from os import PathLike, fspath
from typing import Any, TypeVar

from fea.case.forms import BOUNDS, Form, forms
from fea.case.kinds import Table
from fea.case.notation.grades import strength
from fea.case.notation.names import match_name, suggestion
from fea.case.notation.quantities import parse_quantity, shown
from fea.case.reading.plausibility import wrong_unit
from fea.case.reading.problems import Problems
from fea.errors import InputError

T = TypeVar("T", bound=Table)
FLAGS = {"true": True, "yes": True, "1": True, "1.0": True, "false": False, "no": False, "0": False, "0.0": False}
LONGEST_LIST = 1000


def draft(data: Mapping[str, Any], table: type[T], problems: Problems, prefix: str = "") -> T:
    """The table of arranged data, not yet validated."""
    values: dict[str, Any] = {}
    for key, form in forms(table).items():
        name, required = prefix + key, table.model_fields[key].is_required()
        try:
            if key in data:
                thickest = max(values.get("thickness", 0), values.get("bearing_thickness", 0))
                value = _from_grade(data[key], key, thickest)
                values[key] = _read(value, form, problems, name)
            elif required:
                raise InputError(f"is missing. Add {_wanted(key, form)}")
        except InputError as error:
            problems.add(name, str(error))
            if required or form.scalar in (float, int) or form.item:
                values[key] = _unknown(form)
    return table.model_construct(**values)


def _wanted(key: str, form: Form) -> str:
    if not form.inner_table:
        return f"`{key} = ...`" + (f", in {form.unit}" if form.unit else "")
    needed = [name for name, info in form.inner_table.model_fields.items() if info.is_required()] or ["span"]
    return f"the table {f'[[{key}]]' if form.item else f'[{key}]'} with {', '.join(needed)}"


def _unknown(form: Form) -> Any:
    if form.table:
        return draft({}, form.table, Problems())
    if form.item and not form.scalar:
        return (_unknown(form.item),) * (form.length or 1)
    return nan if form.scalar in (float, int) else ""


def _from_grade(value: Any, key: str, thickness: float) -> Any:
    return (strength(value, key, thickness) or value) if isinstance(value, str) else value


def _read(value: Any, form: Form, problems: Problems, name: str) -> Any:
    if form.table:
        if not isinstance(value, Mapping):
            raise InputError(f"must be a table, not {shown(value)}")
        return draft(value, form.table, problems, f"{name}.")
    if form.item:
        items = list_in_text(value) if isinstance(value, str) else value
        if isinstance(items, list | tuple):
            return _list(items, form.item, form.length, problems, name)
        if not form.scalar and not form.choices:
            return _list([value], form.item, form.length, problems, name)
    if form.choices and not (form.scalar and re.search(r"\d", str(value))):
        return _choice(value, form.choices)
    if form.scalar is bool:
        return _flag(value)
    return _text(value) if form.scalar is str else _number(value, form, name)


def list_in_text(text: str) -> list[Any] | None:
    """A list as it stands in a table's cell: "[0, 600]", "0, 600" or "0; 600"."""
    text = text.strip()
    if text.startswith("[") and text.endswith("]"):
        text = text[1:-1]
        if "[" in text:
            return re.findall(r"\[[^\[\]]*\]", text)
        separator = ";" if ";" in text else r",\s" if re.search(r",\s", text) else ","
    elif re.search(r";|,\s", text):
        separator = ";" if ";" in text else r",\s"
    else:
        return None
    return [_unquoted(item.strip()) for item in re.split(separator, text) if item.strip()]


def _unquoted(item: str) -> str:
    """A mark at the end alone stands for feet or inches."""
    return item[1:].removesuffix(item[0]) if item[0] in "'\"" else item


def _list(items: Any, form: Form, length: int | None, problems: Problems, name: str) -> tuple[Any, ...]:
    if length and len(items) != length:
        raise InputError(f"must be a list of {length} numbers, not of {len(items)}")
    if len(items) > LONGEST_LIST:
        raise InputError(f"has {len(items)} items; a list may hold {LONGEST_LIST}")
    values = []
    for number, item in enumerate(items, start=1):
        try:
            values.append(_read(item, form, problems, f"{name}.{number}"))
        except InputError as error:
            problems.add(f"{name}.{number}" if form.table else name, str(error))
            values.append(_unknown(form))
    return tuple(values)


def _choice(value: Any, choices: tuple[str | int, ...]) -> str | int:
    by_name = {str(choice): choice for choice in choices}
    typed = str(value).removesuffix(".0")
    if any(name.startswith("-") for name in by_name):  # names match whatever their hyphens, but an axis has a sign
        signed = typed.strip().replace("\N{MINUS SIGN}", "-").removeprefix("+").lower()
        match = signed if signed in by_name else None
    else:
        match = match_name(typed, by_name)
    if match:
        return by_name[match]
    raise InputError(f"cannot be {shown(value)}; {suggestion(typed, by_name)}")


def _flag(value: Any) -> bool:
    if (flag := FLAGS.get(str(value).strip().lower())) is None:
        raise InputError(f"must be true or false, not {shown(value)}")
    return flag


def _text(value: Any) -> str:
    if isinstance(value, PathLike):
        return fspath(value)
    if isinstance(value, Mapping | list | tuple):
        raise InputError(f"must be text in quotes, not {shown(value)}")
    text = str(value).removesuffix(".0") if isinstance(value, float) else str(value)
    return text.encode(errors="replace").decode()


def _number(value: Any, form: Form, name: str) -> float:
    number = parse_quantity(value, form.unit)
    for bound, limit in form.bounds.items():
        if not getattr(operator, bound)(number, limit):
            raise InputError(f"must be {BOUNDS[bound]} {limit:g}, not {number:g}")
    if form.scalar is int:
        if not number.is_integer():
            raise InputError(f"must be a whole number, not {number:g}")
        if number > 1e15:
            raise InputError(f"{number:g} is far too large")
        return int(number)
    if reason := wrong_unit(name, number, form.unit):
        raise InputError(reason)
    return number

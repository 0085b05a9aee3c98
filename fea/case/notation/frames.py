"""The cells of a table that a program holds: a DataFrame, a list of rows as dicts, or a dict of columns."""

import json
from collections.abc import Collection, Iterable, Mapping, Sequence
from numbers import Real
from typing import Any, Protocol, runtime_checkable

from fea.case.notation.cells import Cell, Line, trimmed
from fea.errors import InputError

NAME = "table"  # stands in messages where a file's name would
MISSING = ("nan", "<NA>", "NaT", "None")  # how NumPy and pandas print an empty cell


@runtime_checkable
class DataFrame(Protocol):
    """A table of pandas or Polars. Neither is imported, since a user need not have them."""

    @property
    def columns(self) -> Any: ...

    def to_dict(self) -> Any: ...


HeldTable = DataFrame | Sequence[Mapping[str, Any]] | Mapping[str, Collection[Any]]


def held_lines(table: HeldTable) -> list[Line]:
    """Gives the header and then the rows that hold anything, which count from 1."""
    columns = _columns(table)
    if len({len(cells) for _, cells in columns}) > 1:
        raise InputError(f"{NAME}: its columns must all have the same length")
    header = Line(0, [_header(name) for name, _ in columns])
    rows = zip(*(cells for _, cells in columns), strict=True)
    lines = (trimmed(number, map(_cell, row)) for number, row in enumerate(rows, start=1))
    return [header, *(line for line in lines if line.cells)]


def _columns(table: Any) -> list[tuple[Any, Collection[Any]]]:
    if isinstance(table, DataFrame):
        if not hasattr(table, "index"):  # Polars
            return [(name, column.to_list()) for name, column in table.to_dict().items()]
        return _pandas_columns(table)
    if isinstance(table, Mapping) and all(map(_is_list, table.values())):
        return list(table.items())
    if isinstance(table, Sequence) and all(isinstance(row, Mapping) for row in table):
        names = dict.fromkeys(name for row in table for name in row)
        return [(name, [row.get(name) for row in table]) for name in names]
    raise InputError(
        f"{NAME}: must be a file's name, a DataFrame, a list of dicts or a dict of lists, not {type(table).__name__}"
    )


def _pandas_columns(frame: Any) -> list[tuple[Any, Collection[Any]]]:
    """Counts the index among the columns if it has a name. An index of words without one names the rows."""
    index = frame.index
    levels = [(name, index.get_level_values(i)) for i, name in enumerate(index.names) if name is not None]
    if not levels and all(isinstance(label, str) for label in index):
        levels = [("name", index)]
    taken = {_header(name).casefold() for name in frame.columns}
    levels = [(name, labels) for name, labels in levels if _header(name).casefold() not in taken]
    return [(name, list(column.array)) for name, column in (*levels, *frame.items())]


def _header(name: object) -> str:
    """Joins the levels of a header such as ("web", "depth") into a dotted name."""
    return ".".join(filter(None, map(str, name))) if isinstance(name, tuple) else str(name)


def _is_list(value: object) -> bool:
    return isinstance(value, Collection) and not isinstance(value, str | bytes | Mapping)


def _cell(value: Any) -> Cell:
    """Gives a value as a file's cell would hold it."""
    if isinstance(value, str):
        return value
    if _is_list(value):
        return json.dumps(_plain(value), default=str, ensure_ascii=False)
    text = str(value)
    if text in MISSING:
        return ""
    if text in ("True", "False"):
        return text.lower()
    return float(text) if isinstance(value, Real) and "/" not in text else text  # as printed, a float32 stays round


def _plain(values: Iterable[Any]) -> list[Any]:
    return [_plain(item) if _is_list(item) else item.item() if hasattr(item, "item") else item for item in values]

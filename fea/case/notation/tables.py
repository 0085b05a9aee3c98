"""Tables of named columns: read as spreadsheets save them, and written so that spreadsheets open them safely."""

import csv
import io
import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import zip_longest
from math import isfinite
from os import PathLike
from pathlib import Path

from fea.case.notation import frames
from fea.case.notation.cells import SPOILT_BY_EXCEL, Cell, Line, Merge, Percentage, read_cells, trimmed
from fea.case.notation.drawings import is_bare_fraction
from fea.case.notation.names import match_name, nearest_name
from fea.case.notation.quantities import decimal_mark, is_unit, is_us_unit, parse_quantity, plain_digits, split_quantity
from fea.case.notation.summaries import summary_rows
from fea.case.notation.text import write_bytes
from fea.errors import InputError

HEADER_WITHIN = 30  # lines that are not empty
MOST_LINES_NAMED = 10
UNIT_IN_HEADER = re.compile(r"(.*\S)\s*[(\[（]([^()\[\]（）]*)[)\]）]")
FORMULA_START = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r\n]")


@dataclass(frozen=True)
class Row:
    """One row. A cell that cannot be read raises an error only when it is asked for, so it costs that row alone."""

    place: str  # file and line, for messages
    cells: Mapping[str, Cell]
    units: Mapping[str, str]  # those that headers name
    decimal_mark: str  # that of the table; "" if it does not show one
    surplus: int = 0  # filled cells that stand under no header

    def text(self, column: str) -> str:
        """The cell as it was typed; "" if it is empty or the table has no such column."""
        cell = self.cells.get(column, "")
        return cell if isinstance(cell, str) else f"{cell:.15g}"

    def number(self, column: str, unit: str = "") -> float:
        value = self._value(column)
        if value == "":
            raise InputError(f"{self.place}, {column}: is empty; it needs a number")
        try:
            return parse_quantity(value, unit)
        except InputError as error:
            raise InputError(f"{self.place}, {column}: {error}") from None

    def values(self) -> dict[str, float | str]:
        """The filled cells: numbers, and text such as "S355" or "0.6 m" with its digits in plain form."""
        return {column: self._value(column) for column, cell in self.cells.items() if cell != ""}

    def _value(self, column: str) -> float | str:
        if self.surplus:
            raise InputError(
                f"{self.place}: has {self.surplus} more cells than the header has names. "
                "Name every column, and put quotes around a cell that holds a comma"
            )
        cell, header_unit = self.cells.get(column, ""), self.units.get(column, "")
        if isinstance(cell, Percentage):  # it names its own unit, as the text "0.5%" does
            return f"{100 * cell:.15g} %"
        if not isinstance(cell, str):
            return f"{cell!r} {header_unit}" if header_unit else cell
        if not (parts := _as_quantity(cell)):
            return f"{cell} {header_unit}" if header_unit and is_bare_fraction(cell) else cell
        digits, exponent, unit = parts
        mark = self.decimal_mark or ("." if is_us_unit(unit or header_unit) else "")
        try:
            number = float(plain_digits(digits, mark) + exponent)
        except InputError as error:
            raise InputError(f"{self.place}, {column}: {error}") from None
        return f"{number!r} {unit or header_unit}" if unit or header_unit else number


@dataclass(frozen=True)
class Sheet:
    name: str  # that of its file, for messages
    columns: tuple[str, ...]
    rows: tuple[Row, ...]
    units: Mapping[str, str]  # those that headers name
    warnings: tuple[str, ...] = ()  # about the rows that were left out; whoever reads a table must pass them on


def read_table(
    table: str | Path | frames.HeldTable,
    known: Collection[str] = (),
    required: Collection[str] = (),
    own: Collection[str] = (),
) -> Sheet:
    """Reads a CSV, TSV or .xlsx file, or a table that a program holds, such as a DataFrame.

    Headers that match a `known` or `required` name take its spelling.
    The user's `own` names only help to find the header, since a table may have both `D` and `d`.
    Rows that sum up others, such as a total, are left out with a warning. A second header that differs from the
    first is refused.
    """
    names = [*required, *known]
    if isinstance(table, str | PathLike):
        path, line_word = str(Path(table)), "line"
        lines, usual_mark, merges = read_cells(Path(table))
        if not lines:
            raise InputError(f"{path}: is empty. A table needs a line of column names, and rows below it")
        start = _header_index(lines, [*names, *own])
    else:
        path, line_word = frames.NAME, "row"
        lines, usual_mark, merges, start = frames.held_lines(table), ".", (), 0
    typed = [split_header(str(cell)) for cell in lines[start].cells]
    header = [(match_name(name, names) or name, unit) for name, unit in typed]
    columns = [name for name, _ in header]
    units = {name: unit for name, unit in header if unit}
    _check_columns(path, columns, required)

    below = _with_merges_filled(lines[start + 1 :], merges, columns)
    body = [line for line in below if not _repeats(line, header)]
    if body and _is_row_of_units(body[0]):
        units |= _units_in(body.pop(0), columns)
    if other := _other_header(lines[:start], body, columns, units, [*names, *own]):
        first, second = sorted((lines[start].number, other.number))
        raise InputError(
            f"{path}, {line_word} {second}: is a second header, whose columns or units differ from those above it "
            f"({line_word} {first}). Put all the rows under one header, or each table in a file of its own"
        )
    body = [line for line in body if not (_is_row_of_units(line) and _units_in(line, columns))]
    if not body:
        raise InputError(f"{path}: has no rows below its column names")
    mark = _table_mark(body, usual_mark)
    body, warnings = _without_summaries(path, line_word, body, mark)
    rows = []
    for line in body:
        pairs = list(zip_longest(columns, line.cells, fillvalue=""))
        surplus = sum(1 for name, cell in pairs if not name and cell != "")
        rows.append(
            Row(f"{path}, {line_word} {line.number}", {n: cell for n, cell in pairs if n}, units, mark, surplus)
        )
    return Sheet(path, tuple(filter(None, columns)), tuple(rows), units, warnings)


def _with_merges_filled(body: Sequence[Line], merges: Sequence[Merge], columns: Sequence[str]) -> list[Line]:
    """Gives a merged cell's value to each of the rows and named columns that it covers.

    Words that stand alone in their row and start in its first column are a heading or a note, and are not spread.
    """
    numbers, rows = [line.number for line in body], [list(line.cells) for line in body]
    named = [column for column, name in enumerate(columns) if name]
    for merge in merges:
        first, end = bisect_left(numbers, merge.lines.start), bisect_left(numbers, merge.lines.stop)
        if first == end or numbers[first] != merge.lines.start:  # it is empty, or belongs to the header
            continue
        cells, left = body[first].cells, merge.columns.start
        value = cells[left] if left < len(cells) else ""
        is_heading = left <= min(named, default=0) and _filled(body[first]) == [value] and _is_words(value)
        for row in rows[first:end]:
            row += [""] * (len(columns) - len(row))
            for column in named:
                if column in merge.columns and (column == left or not is_heading):
                    row[column] = value
    return list(map(trimmed, numbers, rows)) if merges else list(body)


def _filled(line: Line) -> list[Cell]:
    return [cell for cell in line.cells if cell != ""]


def _is_words(cell: Cell) -> bool:
    return isinstance(cell, str) and not split_quantity(cell)


def _repeats(line: Line, header: Sequence[tuple[str, str]]) -> bool:
    """Tells whether a line has the header's names and units, in the same order."""
    if len(line.cells) != len(header):
        return False
    columns = [name for name, _ in header]
    typed = (split_header(str(cell)) for cell in line.cells)
    return all((match_name(name, columns), unit) == wanted for (name, unit), wanted in zip(typed, header, strict=True))


def _is_row_of_units(line: Line) -> bool:
    return all(is_unit(str(cell).strip("()[]")) for cell in line.cells)


def _units_in(line: Line, columns: Sequence[str]) -> dict[str, str]:
    pairs = zip(columns, (str(cell).strip("()[]-") for cell in line.cells), strict=False)
    return {name: unit for name, unit in pairs if unit}


def _other_header(
    above: Sequence[Line],
    body: Sequence[Line],
    columns: Sequence[str],
    units: Mapping[str, str],
    names: Collection[str],
) -> Line | None:
    """Finds a line that heads other columns or units than the header, so that its rows would be misread or lost."""
    known = {*filter(None, columns), *names}

    @cache
    def meant(cell: Cell) -> str | None:
        name = split_header(str(cell))[0]
        return match_name(name, columns) or match_name(name, known)

    def names_in(line: Line) -> list[str | None]:
        could_be_header = len(_filled(line)) > 1 and all(map(_is_words, line.cells))
        return [meant(cell) if cell else None for cell in line.cells] if could_be_header else []

    for index, line in enumerate(above):  # with no numbers below it, such a line is only a title
        found = set(filter(None, names_in(line)))
        has_rows = any(not _is_words(cell) for row in above[index + 1 :] for cell in row.cells)
        if len(found) > 1 and found & set(columns) and has_rows:
            return line
    for line in body:
        in_order = names_in(line)
        keeps_a_name = any(name == column for name, column in zip(in_order, columns, strict=False))
        changes_units = _is_row_of_units(line) and not _units_in(line, columns).items() <= units.items()
        if keeps_a_name or changes_units or len(set(filter(None, in_order))) > 1:
            return line
    return None


def _without_summaries(path: str, line_word: str, body: list[Line], mark: str) -> tuple[list[Line], tuple[str, ...]]:
    """Gives the lines that do not sum up others, and a warning if there are any that do."""

    @cache
    def numbers(index: int) -> dict[int, float]:
        found = {column: _bare_number(cell, mark) for column, cell in enumerate(body[index].cells)}
        return {column: number for column, number in found.items() if number is not None and isfinite(number)}

    texts = [[cell if isinstance(cell, str) and not _as_quantity(cell) else "" for cell in line.cells] for line in body]
    if not (found := summary_rows(texts, numbers)):
        return body, ()
    names = (next((f' ("{text[:40]}")' for text in texts[index] if text), "") for index in found)
    lines = [
        f"{line_word} {body[index].number}{name}" for index, name in zip(found[:MOST_LINES_NAMED], names, strict=False)
    ]
    more = f" and {len(found) - len(lines)} more" if len(found) > len(lines) else ""
    warning = (
        f"{path}, {', '.join(lines)}{more}: left out, as a total or other summary of the rows. "
        "To keep such a row, move it to the top and give it another name."
    )
    left_out = set(found)
    return [line for index, line in enumerate(body) if index not in left_out], (warning,)


def _bare_number(cell: Cell, mark: str) -> float | None:
    """Gives a cell's number without its unit, or None if it holds none that can be read."""
    if not isinstance(cell, str):
        return cell
    if parts := _as_quantity(cell):
        with suppress(InputError):
            return float(plain_digits(parts[0], mark) + parts[1])
    return None


def _as_quantity(cell: Cell) -> tuple[str, str, str] | None:
    """The parts of a cell that is text for one number, with or without a unit."""
    parts = split_quantity(cell) if isinstance(cell, str) else None
    if not parts or not is_unit(parts[2]):
        return None
    try:
        plain_digits(parts[0], ".")
    except InputError:
        return None  # a date, a clause or a list
    return parts


def _header_index(lines: Sequence[Line], names: Collection[str]) -> int:
    """Skips titles: the header holds the most known names or, failing that, is the fullest line above the numbers."""
    scores: list[tuple[int, bool, int]] = []
    for line in lines[:HEADER_WITHIN]:
        filled = _filled(line)
        numbers = sum(1 for cell in filled if not isinstance(cell, str) or _as_quantity(cell))
        recognised = sum(1 for cell in filled if match_name(split_header(str(cell))[0], names))
        above_numbers = not numbers and all(score[1] for score in scores if score[2] >= len(filled))
        scores.append((recognised, above_numbers, len(filled)))
    return scores.index(max(scores))


def split_header(header: str) -> tuple[str, str]:
    """A header's name and unit."""
    name, unit = " ".join(header.split()).removeprefix("# "), ""  # NumPy writes its header as a comment
    if (match := UNIT_IN_HEADER.fullmatch(name[:200])) and is_unit(match[2]):
        name, unit = match[1], match[2].strip(" -")
    return name, unit


def _check_columns(path: str, columns: Sequence[str], required: Collection[str]) -> None:
    counts = Counter(filter(None, columns))
    problems = [f"{path}: has two columns named `{name}`. Remove one" for name, count in counts.items() if count > 1]
    for name in required:
        if name not in counts:
            near = nearest_name(name, [column for column in counts if column not in required])
            hint = f"Is `{near}` meant for it?" if near else f"Its columns are {', '.join(counts)[:200]}"
            problems.append(f"{path}: needs a column `{name}`. {hint}")
    if problems:
        raise InputError(*problems)


def _table_mark(body: Sequence[Line], usual_mark: str) -> str:
    """The decimal mark that the table's own numbers prove. It decides what 1,200 and 1.200 mean."""
    proved = {decimal_mark(parts[0]) for line in body for cell in line.cells if (parts := _as_quantity(cell))} - {""}
    if len(proved) == 1:
        return proved.pop()
    commas = any("," in parts[0] for line in body for cell in line.cells if (parts := _as_quantity(cell)))
    return "" if commas else usual_mark


def write_table(path: str | Path, rows: Iterable[Mapping[str, object]], columns: Sequence[str] | None = None) -> None:
    write_bytes(path, table_bytes(rows, columns))


def table_bytes(rows: Iterable[Mapping[str, object]], columns: Sequence[str] | None = None) -> bytes:
    """Gives the rows as CSV. Without `columns`, every key of every row is one, in order of appearance."""
    rows = list(rows)
    columns = columns or list(dict.fromkeys(key for row in rows for key in row))
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_written, columns))
    writer.writerows([_written(row.get(column)) for column in columns] for row in rows)
    # Without a byte order mark Excel reads a CSV in the machine's code page. Plain ASCII needs none.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig", errors="replace")


def _written(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, tuple):
        value = list(value)
    if not isinstance(value, str):
        return value
    # An apostrophe makes a spreadsheet take the cell as text. Where semicolons part the cells, each begins a new one.
    text = re.sub(r"(?<=[;\t\r\n])(?=[ \"]*[=+\-@])", "'", value)
    is_formula = FORMULA_START.match(text) and not re.fullmatch(r"[-+]\d+(\.\d*)?", text)
    return f"'{text}" if is_formula or SPOILT_BY_EXCEL.fullmatch(text) else text

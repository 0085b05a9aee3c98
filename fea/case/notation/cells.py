"""The cells of a CSV, TSV or .xlsx file, before any of them is taken for a name or a number."""

import csv
import io
import re
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from fea.case.notation.text import decode, read_bytes, size_limit, too_large
from fea.errors import InputError

LIMIT_MB = 20
BYTES_A_CELL = 4  # what a cell counts towards the limit, since a sparse workbook can span billions in a small file
UNPACKED_SHARE = 10  # a workbook's XML is about this much larger than the same table as CSV
DELIMITERS = "\t;,| "  # a tie goes to the first: commas also mark decimals, and spaces also part words
ZIP_MARK, OLD_EXCEL_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# Marks such as 1-2, 3/4, MAR1, 007 and 12E3, which Excel opens as dates or other numbers. We write them after an
# apostrophe, and read them back without it.
SPOILT_BY_EXCEL = re.compile(
    r"\d{1,4}[-/:]\d{1,4}|\d+ \d+/\d+|0\d+|\d+E\d+|\d{16,}"
    r"|(?i:(\d{1,2}[- ])?(jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec)(?(1)|[- ]?\d{1,4}))"
)
MERGED_CELLS = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref\s*=\s*["']([A-Z]+\d+:[A-Z]+\d+)""")
LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')  # a percent sign in these does not scale the number

Cell = str | float


class Line(NamedTuple):
    number: int
    cells: list[Cell]  # trimmed, and without the empty ones at its end


class Percentage(float):
    """A number that a workbook shows as a percentage: 0.005 for 0.5%."""


class Merge(NamedTuple):
    """Cells of a workbook that are merged into one. Only the first holds the value."""

    lines: range  # by their numbers
    columns: range  # from 0


class Cells(NamedTuple):
    lines: list[Line]  # those that hold anything
    decimal_mark: str  # that which goes with this kind of file; "" if either may
    merges: Sequence[Merge] = ()


def read_cells(path: Path) -> Cells:
    """Reads the cells of a text file or a workbook, whatever its suffix."""
    content = read_bytes(path, LIMIT_MB)
    if content.startswith(OLD_EXCEL_MARK):
        raise InputError(f"{path}: is an old or encrypted Excel file. Save it as .xlsx or CSV, without a password")
    if content.startswith(ZIP_MARK):
        return _workbook_cells(content, path)
    text = decode(content, path)
    declared = re.match(r'"?sep=(.)"?[ ,;\t]*(?=\n)', text, re.IGNORECASE)  # Excel's way to name the delimiter
    text = text[declared.end() :] if declared else text
    try:
        delimiter = declared[1] if declared else _delimiter(text)
        return Cells(list(_text_lines(text, delimiter)), "" if delimiter in ";\t" else ".")
    except (csv.Error, ValueError) as error:
        raise InputError(f"{path}: cannot be read as a table: {error}. Is a quote left open?") from None


def trimmed(number: int, cells: Iterable[Cell]) -> Line:
    """Gives a line whose cells have no stray marks or spaces, and which ends at its last filled cell."""
    tidy = [
        cell.replace("\u200b", "").replace("\ufeff", "").strip() if isinstance(cell, str) else cell for cell in cells
    ]
    tidy = [c[1:] if isinstance(c, str) and c[:1] == "'" and SPOILT_BY_EXCEL.fullmatch(c[1:]) else c for c in tidy]
    while tidy and tidy[-1] == "":
        tidy.pop()
    return Line(number, tidy)


def _text_lines(text: str, delimiter: str) -> Iterator[Line]:
    text = re.sub(r"(?m)^ +", "", text)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    first = 1
    for cells in reader:
        line = trimmed(first, cells)
        if cells and cells[-1].endswith("\n") and text.count('"') % 2:
            raise ValueError(f"a cell runs from line {first} to the end of the file")
        first = reader.line_num + 1
        comment = len(line.cells) == 1 and re.match(r"#(\s|#|$)", str(line.cells[0]))
        if line.cells and not comment:
            yield line


def _delimiter(text: str) -> str:
    """The one that parts a line of names, and most other lines, into the same number of cells."""
    sample = "\n".join(islice(filter(str.strip, text[:100_000].split("\n")), 200))

    def agreement(delimiter: str) -> int:
        rows = list(csv.reader(io.StringIO(sample), delimiter=delimiter, skipinitialspace=True))
        counts = Counter(len(row) for row in rows)
        names = [row for row in rows if len(row) > 1 and not any(re.match(r"[-+.]?\d", cell) for cell in row)]
        return max((counts[len(row)] for row in names), default=0)

    scores = {delimiter: agreement(delimiter) for delimiter in DELIMITERS}
    if any(scores[delimiter] > 1 for delimiter in DELIMITERS[:-1]) or scores[" "] < sample.count("\n") / 2 + 1:
        del scores[" "]
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] else "|"  # a single column, in which a comma belongs to the number


def _workbook_cells(content: bytes, path: Path) -> Cells:
    """Reads the first visible sheet that holds anything. A formula gives the value that was saved with it."""
    from zipfile import ZipFile

    limit = size_limit(LIMIT_MB)
    try:
        unpacked = sum(entry.file_size for entry in ZipFile(io.BytesIO(content)).infolist()) / UNPACKED_SHARE
        if unpacked > limit:
            raise too_large(path, unpacked, limit)
        with warnings.catch_warnings(action="ignore"):  # openpyxl warns of styles and extensions that it skips
            return _first_sheet(content, path, limit)
    except InputError:
        raise
    except Exception as error:  # a damaged workbook raises whatever the zip and XML readers happen to meet
        raise InputError(f"{path}: cannot be read as a workbook ({error}). Save it as .xlsx or CSV") from None


def _first_sheet(content: bytes, path: Path, limit: float) -> Cells:
    from openpyxl import load_workbook

    values, formulas = (load_workbook(io.BytesIO(content), read_only=True, data_only=only) for only in (True, False))
    size = 0
    for sheet, typed in zip(values.worksheets, formulas.worksheets, strict=True):
        if sheet.sheet_state != "visible":
            continue
        sheet.reset_dimensions()
        typed.reset_dimensions()
        lines = []
        for number, (row, typed_row) in enumerate(zip(sheet.rows, typed.values, strict=True), start=1):
            size += BYTES_A_CELL * (len(row) + 1)
            if size > limit:
                raise too_large(path, size, limit)
            cells = []
            for cell, formula in zip(row, typed_row, strict=True):
                if cell.value is None and formula is not None and cell.data_type == "n":
                    raise InputError(
                        f"{path}, cell {cell.coordinate}: the formula has no saved value. "
                        "Open the workbook in a spreadsheet program and save it"
                    )
                cells.append(_workbook_cell(cell.value, cell.number_format))
            if (line := trimmed(number, cells)).cells:
                lines.append(line)
        if lines:
            return Cells(lines, ".", _merges(sheet))
    return Cells([], ".")


def _merges(sheet: Any) -> list[Merge]:
    """Finds the merged cells in the sheet's XML. openpyxl gives them only if it loads every cell that they cover."""
    from openpyxl.utils import range_boundaries

    with sheet._get_source() as source:
        bounds = (range_boundaries(cells.decode()) for cells in MERGED_CELLS.findall(source.read()))
    return [Merge(range(top, bottom + 1), range(left - 1, right)) for left, top, right, bottom in bounds]


def _workbook_cell(value: object, number_format: str | None) -> Cell:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return Percentage(value) if "%" in LITERAL_IN_FORMAT.sub("", number_format or "") else float(value)
    return "" if value is None else str(value)

"""The rows of a table as variations. Its headers are dotted names, or the sweep file maps them to fields."""

import json
import re
import tomllib
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import inf
from pathlib import Path
from typing import Any, NamedTuple

from fea.case.notation.frames import HeldTable
from fea.case.notation.names import match_name, suggestion
from fea.case.notation.quantities import conversion, kind_of
from fea.case.notation.tables import MOST_LINES_NAMED, Row, Sheet, read_table, split_header
from fea.case.reading.values import list_in_text
from fea.errors import InputError
from fea.study.sweeps import depth_headers
from fea.study.sweeps.depth_headers import CLEAR_DEPTH, DEPTHS
from fea.study.sweeps.derived import OVERALL_DEPTH
from fea.study.sweeps.headers import likely_fields, without_last_unit
from fea.study.sweeps.variations import FIELDS, Variation, by_dotted_name, dotted_name, flattened, tidied, unit_of

KNOWN_LABELS = ("name", "group", "title", "notes")
DESCRIBE_A_GIRDER = ("a length", "a stress")


class Source(NamedTuple):
    column: str
    unit: str  # of its plain numbers; "" for the field's own


def table_rows(
    table: Path | HeldTable, columns: Mapping[str, Any] | None = None, carry: Collection[str] = ()
) -> tuple[list[Variation], tuple[str, ...]]:
    """Gives a variation for each row, and the warnings about the table.

    `columns` gives each field's header. Columns that set no field are labels; those in `carry` are meant to be.
    """
    headers = _mapped_headers(columns or {})
    named = [split_header(header)[0] for header in (*headers.values(), *carry)]
    sheet = read_table(table, known=[*FIELDS, *KNOWN_LABELS], own=named)
    sources = _mapped_sources(sheet, headers)
    carried = {match_name(split_header(header)[0], sheet.columns) for header in carry}
    others = [c for c in sheet.columns if c not in carried and all(c != source.column for source in sources.values())]

    # With a map, a point may just end a short word, as in `No. of studs`.
    dotted = [column for column in others if "." in column.rstrip(".") and (columns is None or _is_field(column))]
    others = [column for column in others if column not in dotted and column not in KNOWN_LABELS]
    if not dotted and sources.keys() <= set(KNOWN_LABELS):
        raise InputError(
            f"{sheet.name}: has no column that names a field, such as web.thickness. It has {', '.join(sheet.columns)}",
            *_map_advice(sheet, others, sources),
        )
    for field, column in by_dotted_name(sheet.name, {column: column for column in dotted}).items():
        if sources.setdefault(field, Source(column, sheet.units.get(column, ""))).column != column:
            raise InputError(f"columns, {field}: the table has a column of that name too. List it in `carry`")
    unread = _labels_meant_as_fields(others, sources) if columns is None else _unmapped(sheet, others, sources)
    if problems := [f"{sheet.name}: {problem}" for problem in unread]:
        raise InputError(*problems)

    used = {source.column for source in sources.values()}
    labels = {label: sources.pop(label).column for label in KNOWN_LABELS if label in sources}
    labels |= {column: column for column in sheet.columns if column not in used and column not in labels}
    warnings = (*sheet.warnings, *_rows_without_fields(sheet, sources), *_mistaken_depths(sources))
    return [_variation(row, sources, labels) for row in sheet.rows], warnings


def _rows_without_fields(sheet: Sheet, sources: Mapping[str, Source]) -> Iterator[str]:
    """Warns of rows that change nothing. One may stand for the base itself, but a heading or a note looks the same."""
    rows = [
        row for row in sheet.rows if not row.surplus and not any(row.text(column) for column, _ in sources.values())
    ]
    if not rows:
        return
    places = [
        row.place.removeprefix(f"{sheet.name}, ") + f' ("{next(filter(None, map(row.text, sheet.columns)), "")[:40]}")'
        for row in rows[:MOST_LINES_NAMED]
    ]
    more = f" and {len(rows) - len(places)} more" if len(rows) > len(places) else ""
    yield (
        f"{sheet.name}, {', '.join(places)}{more}: no field is set, so such a row keeps all of the base's values. "
        "If it is a heading or a note, remove it."
    )


def _is_field(name: str) -> bool:
    try:
        return bool(dotted_name(name))
    except InputError:
        return False


def _mapped_headers(columns: Mapping[str, Any]) -> dict[str, str]:
    typed = dict(flattened(columns))
    for key, header in typed.items():
        if not isinstance(header, str):
            raise InputError(f'columns, {key}: must be a header in quotes, as in web.depth = "D (in)"')
        if "." in header and _is_field(header) and not _is_field(key):
            raise InputError(f"columns, {key}: the field comes first. Write {header} = {_quoted(key)}")
    labels = {label: typed.pop(key) for key in list(typed) if (label := match_name(key, KNOWN_LABELS))}
    return labels | by_dotted_name("columns", typed)


def _mapped_sources(sheet: Sheet, headers: Mapping[str, str]) -> dict[str, Source]:
    sources, problems = {}, []
    for field, header in headers.items():
        name, stated = split_header(header)
        try:
            if not (column := match_name(name, sheet.columns)):
                raise InputError(f"{Path(sheet.name).name} has no column `{name}`; {suggestion(name, sheet.columns)}")
            wanted = "" if field in KNOWN_LABELS else unit_of(field)
            sources[field] = Source(column, _unit(column, sheet.units.get(column, ""), stated, wanted))
        except InputError as error:
            problems.append(f"columns, {field}: {error}")
    if problems:
        raise InputError(*problems)
    return sources


def _unit(column: str, in_table: str, in_map: str, wanted: str) -> str:
    if in_table and in_map and conversion(in_map, in_table) != 1:
        raise InputError(f"the table gives `{column}` in {in_table}, and the map in {in_map}. Remove the map's unit")
    if in_table or in_map or not wanted:
        return in_table or in_map
    if re.search(r"[(\[（].*[)\]）]$", column):
        raise InputError(f"`{column}` may name a unit that is not known. State one: {_quoted(f'{column} ({wanted})')}")
    last_word = without_last_unit(column)[1]
    return last_word if last_word and kind_of(last_word) == kind_of(wanted) else ""


def _unmapped(sheet: Sheet, columns: Collection[str], sources: Mapping[str, Source]) -> Iterator[str]:
    """A dimension that is carried along unread would give every row the base's answer."""
    for column in columns:
        lines = _map_lines(column, likely_fields(column, sources), sources, commented=False)
        unit = sheet.units.get(column) or without_last_unit(column)[1]
        if lines or kind_of(unit) in DESCRIBE_A_GIRDER:
            cure = " and ".join(f"`{line}`" for line in lines) or f"`FIELD = {_quoted(column)}`"
            if lines and (depth := likely_fields(column, sources)[0]) in DEPTHS:
                cure += f" (for {depth_headers.MEANINGS[depth]}; otherwise `{depth_headers.other_depth(depth)}`)"
            yield (
                f"column `{column}` sets no field. Add {cure} under [columns], or put carry = [{_quoted(column)}] "
                "at the top of the sweep file to carry it along"
            )


def _labels_meant_as_fields(columns: Collection[str], sources: Mapping[str, Source]) -> Iterator[str]:
    """A column `web_thickness` or `fy`, carried along unread, would give every row the base's answer."""
    meanings: dict[str, str] = {}
    for name in FIELDS:
        if name == OVERALL_DEPTH and CLEAR_DEPTH in sources:
            continue  # beside the clear depth, it is only there to be read by people
        for undotted in (name.replace(".", ""), name.rpartition(".")[2]):
            meanings.setdefault(undotted, name)
    for column in columns:
        if meant := match_name(column, meanings):
            yield (
                f"column `{column}` sets no field. Write its dotted name, such as `{meanings[meant]}`, map it under "
                f"[columns] in a sweep file, or call it `note_{column}` to carry it along"
            )


def _mistaken_depths(sources: Mapping[str, Source]) -> Iterator[str]:
    """Warns of a map that takes the overall depth for the clear one, or the reverse."""
    for depth in sources.keys() & DEPTHS:
        column, other = sources[depth].column, depth_headers.other_depth(depth)
        if depth_headers.is_mistaken(without_last_unit(column)[0], depth):
            yield (
                f"columns, {depth}: is {depth_headers.MEANINGS[depth]}, but `{column}` usually is "
                f"{depth_headers.MEANINGS[other]}. If it is here, write {other} = {_quoted(column)}."
            )


def _map_advice(sheet: Sheet, columns: Collection[str], sources: Mapping[str, Source]) -> list[str]:
    fields = [field for column in columns for field in likely_fields(column)]
    guesses = {column: likely_fields(column, fields) for column in columns}
    depths = [column for column in columns if not set(DEPTHS).isdisjoint(guesses[column])]
    spare = []
    if len(depths) > 1:
        clear, *spare = sorted(depths, key=partial(_clear_depth_first, sheet.rows[0]))
        guesses |= {clear: (CLEAR_DEPTH,)} | dict.fromkeys(spare, ())
    lines = [line for column in columns for line in _map_lines(column, guesses[column], sources)]
    start = 'Map its headers in a sweep file that has table = "FILE"'
    if not lines:
        return [f"{start}, under [columns]"]
    carry = [f"carry = [{', '.join(map(_quoted, spare))}]"] if spare else []
    return ["\n".join([f"{start}. Check this guess:", *carry, "[columns]", *lines])]


def _clear_depth_first(row: Row, column: str) -> tuple[int, float]:
    """Sorts the columns that hold a depth: the clear one is that which says so, or else the smallest."""
    name, unit = without_last_unit(column)
    rank = {CLEAR_DEPTH: 0, None: 1, OVERALL_DEPTH: 2}[depth_headers.stated_depth(name)]
    try:
        return rank, replace(row, units={column: row.units.get(column) or unit}).number(column, "mm")
    except InputError:
        return rank, inf


def _map_lines(column: str, fields: Iterable[str], sources: Mapping[str, Source], commented: bool = True) -> list[str]:
    """Gives the lines that map a column to those of the fields that no other column sets."""
    taken = {*sources, *(DEPTHS if sources.keys() & DEPTHS else ())}
    name = without_last_unit(column)[0]
    return [
        f"{field} = {_quoted(column)}{depth_headers.doubt(name, field) if commented and field in DEPTHS else ''}"
        for field in fields
        if field not in taken
    ]


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _variation(row: Row, sources: Mapping[str, Source], labels: Mapping[str, str]) -> Variation:
    named = {label: row.text(column) for label, column in labels.items()}
    try:
        return Variation({field: tidied(field, _cell(row, source)) for field, source in sources.items()}, named)
    except InputError as error:
        return Variation({field: row.text(source.column) for field, source in sources.items()}, named, str(error))


def _cell(row: Row, source: Source) -> Any:
    """None if it is empty. The column's unit holds for each number of a list too."""
    column, unit = source
    cell: Any = replace(row, cells={column: row.cells[column]}, units={column: unit}).values().get(column)
    if isinstance(cell, str) and cell.startswith("["):
        with suppress(ValueError, RecursionError):
            cell = tomllib.loads(f"cell = {cell}")["cell"]
    if unit and isinstance(cell, str):
        cell = list_in_text(cell) or cell
    return _in_unit(cell, unit) if unit and isinstance(cell, list) else cell


def _in_unit(item: Any, unit: str) -> Any:
    if isinstance(item, list):
        return [_in_unit(each, unit) for each in item]
    return f"{item} {unit}" if re.fullmatch(r"[-+\d.,/ eE]+", str(item)) else item

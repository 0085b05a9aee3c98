"""Reads a sweep file into the list of cases that it describes."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import prod
from os import PathLike
from pathlib import Path
from typing import Any

from fea.case.bundled import bundled_cases, bundled_sweeps
from fea.case.notation.frames import DataFrame
from fea.case.notation.names import match_name, suggestion
from fea.case.notation.quantities import parse_quantity
from fea.case.notation.toml import read_toml
from fea.case.read import parse_case, read_case_data
from fea.case.schema import AnyCase, Case, MeshCase
from fea.case.write import case_to_dict
from fea.errors import InputError
from fea.study.sweeps import derived, variations
from fea.study.sweeps.table import table_rows
from fea.study.sweeps.variations import Variation

FORMAT = 1
KEYS = ("format", "title", "notes", "base", "table", "columns", "carry", "grid", "sample", "time_limit", "max_cases")
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")
TIME_LIMIT_S = 3600.0
MAX_CASES = 10_000
# Varying one of these replaces whichever of the others the base gives.
ALTERNATIVES = (
    ("girder.span", "girder.spans"),
    ("stiffeners.at", "stiffeners.spacing", "stiffeners.panels"),
    ("restraints.at", "restraints.spacing", "restraints.continuous"),
)

SweepSource = str | Path | Mapping[str, Any] | DataFrame | Sequence[Mapping[str, Any]]


@dataclass(frozen=True)
class Entry:
    """One case of a sweep. If it is not valid, `case` is None and `problems` say why."""

    values: dict[str, Any]
    labels: dict[str, str]
    case: AnyCase | None
    problems: tuple[str, ...] = ()


@dataclass(frozen=True)
class Plan:
    title: str
    notes: str
    entries: tuple[Entry, ...]
    time_limit: float = TIME_LIMIT_S
    warnings: tuple[str, ...] = ()  # about its table

    def without_reliances(self) -> "Plan":
        """Each case is analysed only as it stands, not again without its assumed parts."""
        changes = {"analysis.relies_on": False}
        entries = (replace(e, case=parse_case(e.case, changes=changes)) if e.case else e for e in self.entries)
        return replace(self, entries=tuple(entries))


def read_plan(source: SweepSource) -> Plan:
    """From a sweep file, a table of whole cases, a bundled sweep's name, or a dict laid out like a sweep file."""
    data, folder, name = _read(source)
    data = _with_keys(data, KEYS)
    if data.get("format", FORMAT) != FORMAT:
        raise InputError(f"format: this version reads sweeps of format {FORMAT}, not {data['format']!r}")
    time_limit = _number("time_limit", data.get("time_limit", TIME_LIMIT_S))
    rows, warnings = _rows(data, folder)
    factors = _factors(data, rows)
    base, base_folder = _base(data.get("base", {}), folder)
    entries = tuple(_entry(parts, base, base_folder, folder) for parts in product(*factors))
    if not any(entry.case for entry in entries):
        raise InputError(f"{name}: none of its cases is valid. The first has these faults:", *entries[0].problems)
    return Plan(str(data.get("title", name)), str(data.get("notes", "")), entries, time_limit, warnings)


def _read(source: SweepSource) -> tuple[Mapping[str, Any], Path, str]:
    if isinstance(source, Mapping):
        return source, Path.cwd(), "sweep"
    if not isinstance(source, str | PathLike):
        return {"table": source}, Path.cwd(), "sweep"
    path, bundled = Path(source), bundled_sweeps()
    if not path.is_file():
        if not (name := match_name(str(source), bundled)):
            raise InputError(f"{source}: is neither a file nor a bundled sweep; {suggestion(str(source), bundled)}")
        path = bundled[name]
    return {"table": path.name} if path.suffix.lower() in TABLE_SUFFIXES else read_toml(path), path.parent, path.stem


def _with_keys(data: Mapping[str, Any], keys: Iterable[str]) -> dict[str, Any]:
    keys = tuple(keys)
    if match_name("web", data) and not match_name("base", data):
        raise InputError('This is a case, not a sweep. Run it with `fea run`, or name it in a sweep: base = "FILE"')
    if unknown := [typed for typed in data if not match_name(typed, keys)]:
        raise InputError(*(f"{typed}: is not a key of a sweep; {suggestion(typed, keys)}" for typed in unknown))
    return {match_name(typed, keys) or typed: value for typed, value in data.items()}


def _number(name: str, value: Any, unit: str = "") -> float:
    try:
        number = parse_quantity(value, unit)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if number <= 0:
        raise InputError(f"{name}: must be greater than 0, not {number:g}")
    return number


def _whole_number(name: str, value: Any, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, int | float) or value % 1 or value < least:
        raise InputError(f"{name}: must be a whole number from {least} up, not {value!r}")
    return int(value)


def _table(data: Mapping[str, Any], name: str) -> dict[str, Any]:
    if not isinstance(table := data.get(name, {}), Mapping):
        raise InputError(f"{name}: must be a table. Put its keys on the lines below [{name}]")
    return dict(table)


def _headers(carry: Any) -> list[str]:
    headers = [carry] if isinstance(carry, str) else carry
    if not isinstance(headers, list | tuple) or not all(isinstance(header, str) for header in headers):
        raise InputError('carry: must list headers of the table, as in carry = ["Camber"]')
    return list(headers)


def _rows(data: Mapping[str, Any], folder: Path) -> tuple[list[Variation], tuple[str, ...]]:
    """Gives the rows of the sweep's table, if it has one, and the warnings about it."""
    if "table" in data:
        columns = _table(data, "columns") if "columns" in data else None
        table = folder / data["table"] if isinstance(data["table"], str | PathLike) else data["table"]
        return table_rows(table, columns, _headers(data.get("carry", [])))
    if data.keys() & {"columns", "carry"}:
        raise InputError('columns: there is no table to map. Put table = "FILE" at the top of the file')
    return [], ()


def _factors(data: Mapping[str, Any], rows: list[Variation]) -> list[list[Variation]]:
    """The sweep holds every combination of one variation from each of these lists."""
    factors = [rows] if rows else []
    axes, sample = variations.grid_axes(_table(data, "grid")), _table(data, "sample")
    count, seed, ranges = 1, 0, {}
    if "sample" in data:
        count = _whole_number("sample.count", sample.pop(match_name("count", sample) or "", None), least=1)
        seed = _whole_number("sample.seed", sample.pop(match_name("seed", sample) or "", 0), least=0)
        ranges = variations.sample_ranges(sample)

    varied = [*(factors[0][0].values if factors else ()), *axes, *ranges]
    if not varied:
        raise InputError('A sweep needs a [grid], a [sample] or, above them, table = "FILE"')
    twice = [f"{name}: is varied in two places. Keep one" for name, times in Counter(varied).items() if times > 1]
    if problems := twice + derived.conflicts(varied):
        raise InputError(*problems)
    total = count * prod(map(len, (*factors, *axes.values())))
    if total > (limit := _whole_number("max_cases", data.get("max_cases", MAX_CASES), least=1)):
        raise InputError(
            f"The sweep has {total} cases, past the limit of {limit}. "
            f"Draw a [sample] instead of a grid, or put max_cases = {total} at the top of the file"
        )
    factors += [variations.along(name, values) for name, values in axes.items()]
    return [*factors, variations.latin_hypercube(ranges, count, seed)]


def _base(base: Any, folder: Path) -> tuple[Mapping[str, Any], Path]:
    if isinstance(base, Case | MeshCase):
        return case_to_dict(base), folder
    if isinstance(base, Mapping):
        return base, folder
    if not isinstance(base, str | Path):
        raise InputError(f"base: must name a case, or be a table of its fields, not {base!r}")
    is_bundled = not (folder / base).is_file() and match_name(str(base), bundled_cases())
    return read_case_data(base if is_bundled else folder / base)


def _entry(parts: Iterable[Variation], base: Mapping[str, Any], base_folder: Path, folder: Path) -> Entry:
    values, labels, problems = dict[str, Any](), dict[str, str](), list[str]()
    for part in parts:
        values |= part.values
        labels |= part.labels
        problems += filter(None, [part.problem])
    if problems:
        return Entry(values, labels, None, tuple(problems))

    given = {name: value for name, value in values.items() if value is not None}
    changes: dict[str, Any] = {name: None for names in ALTERNATIVES if given.keys() & names for name in names}
    changes |= {name: value for name, value in given.items() if name not in derived.DERIVED}
    changes |= {name: str((folder / str(given[name])).absolute()) for name in given if name.endswith(".file")}
    changes |= {key: labels[key] for key in ("title", "notes") if labels.get(key)}
    try:
        ratios = {
            name: _number(name, given[name], variations.unit_of(name)) for name in derived.DERIVED if name in given
        }
        changes |= derived.placeholders(ratios)
        for names in derived.IN_TURN:
            if group := {name: ratios[name] for name in names if name in ratios}:
                changes |= derived.dimensions_for(group, parse_case(base, base_folder, changes))
        return Entry(values, labels, parse_case(base, base_folder, changes))
    except InputError as error:
        return Entry(values, labels, None, error.problems)

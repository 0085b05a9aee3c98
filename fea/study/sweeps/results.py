"""What a sweep returns, and its rows as results.csv has them."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, cast

from fea.case.schema import AnyCase

Cell = float | int | str | bool | None
RESULT_COLUMNS = (
    "failure_mode",
    "V_u_kN",
    "M_u_kNm",
    "V_cr_kN",
    "M_p_kNm",
    "Mu_over_Mp",
    "Dp_over_Dt",
    "two_Dcp_over_tw",
    "degree_of_connection",
    "load_u_kN",
    "deflection_u_mm",
    "failure_at_mm",
    "M_cr_kNm",
    "highest_load_kN",
    "dofs",
    "first_peak_kN",
)
# Only where some row has one.
OPTIONAL_COLUMNS = ("load_factor", "situation", "failed_stage", "stage_share", "failed_girder")
GOVERNING_COLUMNS = {  # likewise; each with its code and its field
    f"governing_{code}" + f"_{key}" * (key != "check"): (code, key)
    for code in ("en", "aashto")
    for key in ("outcome", "check", "load_kN", "load_factor", "utilisation", "breaches", "not_checked")
}
OWN_COLUMNS = ("status", *RESULT_COLUMNS, *GOVERNING_COLUMNS, "reason", "relies_on", "warnings", "case_file")


@dataclass(frozen=True)
class SweepRow:
    """One case. `status` is that of its result, or "invalid", "failed" or "pending" if it has none."""

    values: dict[str, Any]  # the varied fields, by dotted name
    labels: Mapping[str, Cell]  # a table's other columns
    status: str
    reason: str
    case: AnyCase | None = field(default=None, repr=False)
    result: dict[str, Any] = field(default_factory=dict, repr=False)  # as in result.json
    curve: dict[str, list[float]] = field(default_factory=dict, repr=False)
    case_file: str | None = None  # within the sweep's folder; `fea run` takes it
    cpu_s: float | None = None
    memory_MB: float | None = None
    snapshot: str = field(default="", repr=False)

    @property
    def has_capacity(self) -> bool:
        return self.result.get("load_u_kN") is not None

    @property
    def has_answer(self) -> bool:
        return self.has_capacity or self.status == "carried"

    @property
    def name(self) -> str:
        values = (f"{name} = {_cell(value)}" for name, value in self.values.items() if value is not None)
        return str(self.labels.get("name") or self.labels.get("title") or ", ".join(values))

    def formula(self, name: str, unit: str | None = None) -> float | None:
        """A check's value, if the girder is within that formula's range; or a figure of what governs."""
        if name in GOVERNING_COLUMNS:
            return value if isinstance(value := self.governing(name), float) else None
        check = self.result.get("checks", {}).get(name)
        return check["value"] if check and check["applies"] and unit in (None, check["unit"]) else None

    def governing(self, column: str) -> Cell:
        code, key = GOVERNING_COLUMNS[column]
        value = self.result.get("governing", {}).get(code, {}).get(key)
        if not isinstance(value, list):
            return cast(Cell, value)
        return " ".join(each if isinstance(each, str) else each["name"] for each in value) or None


@dataclass(frozen=True)
class SweepResult:
    title: str
    notes: str
    folder: Path
    rows: tuple[SweepRow, ...] = field(repr=False)
    computed: int = 0  # in this run; the other rows were already saved, or are not valid
    warnings: tuple[str, ...] = ()  # about the table and the files; each row has its own
    files: Mapping[str, Path] = field(default_factory=dict)  # those that were written, by usual name

    @property
    def varied(self) -> list[str]:
        return list(dict.fromkeys(name for row in self.rows for name in row.values))

    def table(self) -> list[dict[str, Cell]]:
        """The rows of results.csv; `pandas.DataFrame` takes them as they are."""
        labels = list(dict.fromkeys(label for row in self.rows for label in row.labels))
        # A check may have two units: with an axial force, a buckling resistance is a force instead of a moment.
        checks = (check for row in self.rows for check in row.result.get("checks", {}).items())
        units = list(dict.fromkeys((name, check["unit"]) for name, check in checks))
        governing = [name for name in GOVERNING_COLUMNS if any(row.governing(name) is not None for row in self.rows)]
        varied = self.varied
        columns = [name for name in OPTIONAL_COLUMNS if any(row.result.get(name) is not None for row in self.rows)]
        return [
            {
                **{label: row.labels.get(label) for label in labels},
                **{name: _cell(row.values.get(name)) for name in varied},
                "status": row.status,
                **{column: row.result.get(column) for column in (*columns, *RESULT_COLUMNS)},
                **{column: row.governing(column) for column in governing},
                **{_column(name, unit): row.formula(name, unit) for name, unit in units},
                "reason": row.reason,
                "relies_on": "; ".join(map(_reliance, row.result.get("relies_on") or ())),
                "warnings": " ".join(row.result.get("warnings", ())),
                "case_file": row.case_file,
            }
            for row in self.rows
        ]


@dataclass(frozen=True)
class Progress:
    done: int
    total: int
    remaining_s: float | None  # None until a case has been computed
    row: SweepRow | None  # the one that has just finished; None at the start
    problem: str = ""  # why that row could not be saved


def _column(check: str, unit: str) -> str:
    return f"{check}_{unit.replace('/', '_per_')}".rstrip("_-")


def _reliance(entry: Mapping[str, Any]) -> str:
    load = entry["load_without_kN"]
    return f"{entry['default']}: {'no answer' if load is None else f'{load:.5g} kN'} without"


def _cell(value: Any) -> Cell:
    return value if isinstance(value, Cell) else json.dumps(value, default=str)

"""Words for a code's outcome, and for how much of its table was checked."""

from collections.abc import Iterable
from typing import NamedTuple

from fea.case.schema import Case
from fea.checks.coverage.survey import NO_EFFECTS
from fea.checks.coverage.table import TABLES, row_named
from fea.checks.modes import POUR
from fea.checks.result import CheckResult, NotChecked


class Covered(NamedTuple):
    """One row of a code's table, for one girder."""

    title: str
    status: str  # "met", "FAILS", "NOT CHECKED" or "does not apply"
    name: str
    clause: str


def own_code(result: CheckResult) -> str | None:
    """The code that the case is designed to."""
    return result.case.design.code if isinstance(result.case, Case) and result.case.design else None


def outcome_sentence(result: CheckResult, code: str) -> str:
    """The outcome, with what fails or what is open. It is empty without `[design]`."""
    governing = result.governing[code]
    failing = _listed(_title(code, name) for name in _failing(result, code))
    if governing.outcome and code != own_code(result):
        return f"For comparison only. Not met: {failing}." if failing else "For comparison only."
    if governing.outcome == "fails":
        return f"Fails: {failing}."
    if governing.outcome == "incomplete":
        return f"Incomplete: nothing fails, but {open_subjects(code, governing.not_checked)}."
    return "Passes: every limit state and requirement that applies is met." if governing.outcome else ""


def open_subjects(code: str, not_checked: Iterable[NotChecked]) -> str:
    """A clause that names what is open."""
    return f"it is not checked for {_listed(_open_title(code, each) for each in not_checked)}"


def open_sentences(not_checked: Iterable[NotChecked]) -> tuple[str, ...]:
    """The reasons why things are open, each of them once."""
    return tuple(dict.fromkeys(each.why for each in not_checked))


def coverage(result: CheckResult, code: str) -> list[Covered]:
    """Every row of the code's table. There are none without `[design]`."""
    governing = result.governing[code]
    statuses = dict.fromkeys(governing.checked, "met")
    statuses |= {name.removesuffix(POUR): "FAILS" for name in _failing(result, code)}
    statuses |= {each.name: "NOT CHECKED" for each in governing.not_checked}
    rows = TABLES[code] if governing.outcome else ()
    return [Covered(row.title, statuses.get(row.name, "does not apply"), row.name, row.clause) for row in rows]


def _failing(result: CheckResult, code: str) -> list[str]:
    """The names of the limit states that the design loads exceed, and of the requirements that are not met."""
    governing = result.governing[code]
    states = {name: result.checks[name].steps for name in filter(None, (governing.check, *governing.nearest))}
    exceeded = (
        name
        for name, steps in states.items()
        if float(steps.get("utilisation", 0.0)) > 1 or float(steps.get("load_factor", 1.0)) < 1
    )
    return [*exceeded, *governing.breaches] if governing.outcome == "fails" else []


def _title(code: str, name: str) -> str:
    return row_named(code, name.removesuffix(POUR)).title + " during the pour" * name.endswith(POUR)


def _open_title(code: str, open_row: NotChecked) -> str:
    """Where no formula is evaluated at all, they come as one."""
    return "any limit state or requirement" if open_row.why == NO_EFFECTS else _title(code, open_row.name)


def _listed(titles: Iterable[str]) -> str:
    return "; ".join(dict.fromkeys(titles))

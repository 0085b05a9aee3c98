"""Sets a girder against a code's table: each row is checked, does not apply, or is open."""

from collections.abc import Collection

from fea.checks.coverage.rows import Formula, Gap, Subject
from fea.checks.coverage.table import TABLES
from fea.checks.result import NotChecked

NO_EFFECTS = "No formula is evaluated for a girder that is curved in plan."


def voiding_reasons(code: str, subject: Subject) -> list[str]:
    """Why no limit state can be said to govern; empty if one can."""
    return [why for row in TABLES[code] if isinstance(row, Gap) and row.voids_answer and (why := row.why(subject))]


def survey(code: str, subject: Subject, evaluated: Collection[str]) -> tuple[tuple[str, ...], tuple[NotChecked, ...]]:
    """The names of the rows that are checked, and the rows that are open. The rest do not apply."""
    formulas = [row for row in TABLES[code] if isinstance(row, Formula)]
    assert set(evaluated) <= {row.name for row in formulas}, "every check needs its row in the table"
    checked = tuple(
        row.name
        for row in formulas
        if row.name in evaluated or (row.also_by in evaluated and row.applies.holds(subject))
    )
    reasons = ((row.name, _why_open(row, subject)) for row in TABLES[code] if row.name not in checked)
    return checked, tuple(NotChecked(name=name, why=why) for name, why in reasons if why)


def _why_open(row: Formula | Gap, subject: Subject) -> str:
    if isinstance(row, Gap):
        return row.why(subject)
    if not subject.loadings:
        return NO_EFFECTS
    return f"The check of {row.title} applies to this girder, but found nothing to act on." * row.applies.holds(subject)

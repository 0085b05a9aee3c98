"""Writes docs/coverage.md from the codes' tables. `make reference` runs it."""

from pathlib import Path

from fea.checks.coverage.rows import Formula, Gap
from fea.checks.coverage.table import NOT_COVERED, TABLES
from fea.view.governing import CODE_NAMES
from fea.view.wording import sentence

PAGE = Path(__file__).parents[1] / "coverage.md"
INTRODUCTION = f"""# What is checked, and what is open

Each code has one table of its limit states and requirements. For a girder with `[design]`, each row is checked, does
not apply, or is open. An open row is in `not_checked`, and makes the [outcome](checks.md#the-outcome) incomplete.
A check that applies and could not be evaluated is open too.
`fea check CASE --all` prints the table for that girder. This page is written from the same tables.

{NOT_COVERED}

"Open in a verdict" tells whether `fea verify` leaves the row open too. "No answer" marks those without which the load
that governs would mislead, so that `fea check` gives none, with or without `[design]`.
"""


def page() -> str:
    return INTRODUCTION + "".join(section(code) for code in TABLES)


def section(code: str) -> str:
    formulas = [row for row in TABLES[code] if isinstance(row, Formula)]
    gaps = [row for row in TABLES[code] if isinstance(row, Gap)]
    lines = [
        f"\n## {CODE_NAMES[code]}\n",
        "| Checked | Name | Clause | Applies if |\n|---|---|---|---|",
        *(f"| {sentence(row.title)} | `{row.name}` | {row.clause} | {row.applies.words} |" for row in formulas),
        "\n| Open | Name | Clause | If | Open in a verdict | No answer |\n|---|---|---|---|---|---|",
        *(
            f"| {sentence(row.title)} | `{row.name}` | {row.clause} | {row.when} "
            f"| {'' if row.in_analysis else 'Yes'} | {'Yes' if row.voids_answer else ''} |"
            for row in gaps
        ),
    ]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")

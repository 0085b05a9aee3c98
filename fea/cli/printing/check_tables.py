"""The formulas' answers as tables, and with their working."""

import json
import re

from rich.table import Table

from fea.checks.result import CheckResult
from fea.cli.printing.governing import answer_table, coverage_table, limit_state_tables
from fea.cli.printing.output import console, format_value, listed, plain_table, print_tables
from fea.rules.check import Check
from fea.view.governing import answers, has_slab, is_exceeded, limit_state_names
from fea.view.outcome import own_code
from fea.view.units import reworded, units_shown

RESISTANCE, SECTION, DETAILS, OUTSIDE = "Other resistances", "Section", "Details and service", "Outside their range"
IF_COMPOSITE = "Only if composite"  # RPX-95 is written for composite bridges
NEAREST = 3  # limit states shown below the one that governs


class Footnotes(dict[str, int]):
    """Numbers the sentences of the checks' notes, since many checks share them."""

    def marks(self, note: str) -> str:
        return ",".join(map(str, sorted(self.setdefault(text, len(self) + 1) for text in _sentences(note))))

    def table(self) -> Table:
        table = plain_table("", "")
        for sentence, number in self.items():
            table.add_row(f"{number:2}", sentence, style="dim")
        return table


def _sentences(note: str) -> list[str]:
    return re.split(r"(?<=\.) (?=[A-Z]|a/d)", note) if note else []


def _heading(name: str, check: Check, composite: bool) -> str:
    if not check.applies:
        return OUTSIDE
    if name.startswith(("stud_", "rpx_")):  # some of these are in kN too, but none is a collapse load
        return DETAILS if composite else IF_COMPOSITE
    return RESISTANCE if check.unit in ("kN", "kNm") else SECTION


def check_tables(result: CheckResult) -> list[Table]:
    """All but the codes' limit states, which have their own tables."""
    footnotes, tables, listed_above = Footnotes(), [], limit_state_names(result)
    for heading in (RESISTANCE, SECTION, DETAILS, IF_COMPOSITE, OUTSIDE):
        headers = ("notes", "source") if heading in (RESISTANCE, OUTSIDE) else ("meaning",)
        tables.append(table := plain_table(heading, "value", "unit", "basis", *headers, numbers=("value",)))
        for name, check in result.checks.items():
            if (
                name not in listed_above
                and _heading(name, check, has_slab(result)) == heading
                and (check.applies or check.value is not None)
            ):
                about = (footnotes.marks(check.note), check.source) if "notes" in headers else (_meaning(check),)
                style = "dim" if heading == IF_COMPOSITE else "red" if _alarms(result, name) else None
                table.add_row(name, format_value(check.value), check.unit, check.basis, *about, style=style)
    return [*tables, footnotes.table()]


def _alarms(result: CheckResult, name: str) -> bool:
    """Whether that check is exceeded, and is not one of the code that the case is only compared with."""
    own = own_code(result)
    compared = (each.breaches for code, each in result.governing.items() if own not in (None, code))
    return is_exceeded(result.checks[name]) and not any(name in breaches for breaches in compared)


def _meaning(check: Check) -> str:
    meaning = next(iter(_sentences(check.note)), check.source)
    return f"{check.steps['verdict']}. {meaning}" if "verdict" in check.steps else meaning


def print_working(result: CheckResult) -> None:
    out = console()
    _print_workings(result.checks, with_steps=True)
    defaults = plain_table("Defaults used", "value", "why")
    for name, default in result.defaults.items():
        value = "varies" if default.value is None else json.dumps(default.value)
        defaults.add_row(name, value if len(value) <= 24 else f"{value[:21]}...", default.reason)
    out.print(defaults)


def _print_workings(checks: dict[str, Check], with_steps: bool) -> None:
    out = console()
    if checks and units_shown() == "us":
        out.print("The working is in mm, MPa and kN, as it was evaluated.\n", style="dim")
    for name, check in checks.items():
        out.print(f"{name}: {check.source}", style="bold")
        steps = ", ".join(f"{key} = {format_value(value)}" for key, value in check.steps.items() if with_steps)
        for line in filter(None, (*check.equation.split("; "), steps, reworded(check.note))):
            out.print(f"  {line}", soft_wrap=True)
        out.print()


def section_facts(result: CheckResult, Mu_over_Mp: float | None = None) -> str:
    quantities = {
        "M_p": (result.M_p_kNm, "kNm"),
        "Mu/Mp": (Mu_over_Mp, ""),
        "Dp/Dt": (result.Dp_over_Dt if has_slab(result) else None, ""),
        "2Dcp/tw": (result.two_Dcp_over_tw, ""),
    }
    return listed(**quantities)


def print_checks(result: CheckResult, every: bool) -> None:
    """The answer first. Then every check; or else the working of those that govern."""
    answer = answer_table(answers(result), result.assumed)
    if not every:
        print_tables(result.title, answer, *limit_state_tables(result, most=NEAREST))
        names = filter(None, (each.check for each in result.governing.values()))
        _print_workings({name: result.checks[name] for name in names}, with_steps=False)
        if any(check.applies for check in result.checks.values()):
            console().print("`--all` lists every check, and `--steps` adds their working.", style="dim")
        return
    facts = plain_table("", "")
    if section := section_facts(result):
        facts.add_row("Section", section)
    if panel := result.governing_panel_mm:
        facts.add_row("Panel", f"x = {panel[0]:g} to {panel[1]:g} mm governs the research models in shear")
    print_tables(
        result.title, answer, coverage_table(result), *limit_state_tables(result), facts, *check_tables(result)
    )

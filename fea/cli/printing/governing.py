"""What governs in each code, and the limit states nearest to it."""

from rich.table import Table

from fea.checks.coverage.table import NOT_COVERED
from fea.checks.modes import resisted
from fea.checks.result import CheckResult, Governing
from fea.cli.printing.output import format_value, plain_table
from fea.rules.check import Check
from fea.view.governing import Answer, is_exceeded, shown_states, shown_utilisation
from fea.view.outcome import coverage, own_code

STATUS_STYLES = {"FAILS": "red", "NOT CHECKED": "yellow", "does not apply": "dim"}


def answer_table(answers: list[Answer], assumed: tuple[str, ...] = ()) -> Table:
    table = plain_table("", "")
    for answer in answers:
        style = "bold red" if answer.fails else "bold" if answer.answered and not answer.not_checked else "bold yellow"
        rows = [(answer.outcome, style), (answer.words, "none" if answer.outcome else style)]
        rows += [*((breach, "yellow") for breach in answer.breaches), (answer.nearest, "none")]
        rows += [(" ".join(answer.remarks), "dim")]
        for number, (words, look) in enumerate(row for row in rows if row[0]):
            table.add_row("" if number else answer.code, words, style="dim" if answer.is_comparison else look)
        for number, sentence in enumerate(answer.not_checked):
            table.add_row("" if number else "Not checked", sentence, style="yellow")
    if assumed:
        table.add_row("Assumed", " ".join(assumed), style="dim")
    if any(answer.outcome for answer in answers):
        table.add_row("Not covered", NOT_COVERED, style="dim")
    return table


def coverage_table(result: CheckResult) -> Table:
    """Every row of the table of the case's own code. It is empty without `[design]`."""
    code = own_code(result)
    table = plain_table("Every limit state and requirement", "here", "name", "clause")
    for row in coverage(result, code) if code else ():
        table.add_row(*row, style=STATUS_STYLES.get(row.status))
    return table


def limit_state_tables(result: CheckResult, most: int | None = None) -> list[Table]:
    """One for each code: all its limit states, or the `most` nearest to governing."""
    own = own_code(result)
    return [_limit_states(result, each, most, own in (None, code)) for code, each in result.governing.items()]


def _limit_states(result: CheckResult, governing: Governing, most: int | None, alarms: bool) -> Table:
    checks = {name: result.checks[name] for name in shown_states(result, governing, most)}
    steps = {"utilisation": "utilisation", "load factor": "load_factor", "load kN": "load_kN"}
    if any("load_factor" in check.steps for check in checks.values()):
        del steps["load kN"]  # each has its own arrangement of the loads, so their sums do not compare
    steps = {header: step for header, step in steps.items() if any(step in check.steps for check in checks.values())}
    heading = "Limit state" if governing.check else "Without what is not covered"
    numbers = (*steps, "resistance", "x mm")
    table = plain_table(heading, *steps, "", "resistance", "unit", "x mm", "clause", numbers=numbers)
    for name, check in checks.items():
        figures = (_figure(check, step) for step in steps.values())
        style = "red" if alarms and is_exceeded(check) else None
        place = f"{check.steps['at_mm']:z.0f}"
        resistance = resisted(name, check), format_value(check.value), check.unit
        table.add_row(name, *figures, *resistance, place, check.source, style=style)
    return table


def _figure(check: Check, step: str) -> str:
    value = check.steps.get(step)
    if step == "utilisation" and isinstance(value, float):
        return shown_utilisation(value)
    return "0" if value == 0 else format_value(value)

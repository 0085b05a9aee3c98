"""The short tables that `run` and `buckle` print."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from rich.table import Table

from fea.checks.modes import formulas_of, resisted
from fea.cli.printing.check_tables import Footnotes, section_facts
from fea.cli.printing.governing import answer_table
from fea.cli.printing.output import console, format_value, listed, plain_table, print_tables
from fea.post.result import Convergence, Reliance, RunResult
from fea.rules.check import Check
from fea.view import decks, wording
from fea.view.comparison import compared_answers, failure_formulas, over_analysis
from fea.view.governing import other_limits_exceeded

if TYPE_CHECKING:
    from fea.analysis.buckle import Buckling
    from fea.post.folder import Saved


def print_result(result: RunResult) -> None:
    facts = plain_table("", "")
    if result.status == "stopped":
        facts.add_row("No capacity", result.reason, style="bold red")
        facts.add_row("Highest load", f"{wording.highest(result)}, which is not a capacity")
    elif result.status == "carried":
        facts.add_row("Carried", result.reason, style="bold")
        facts.add_row("Margin", 'for that, give a load `stage = "live"`, or add [design] and use `fea verify`')
        _add_reliances(facts, result.relies_on)
    else:
        _add_capacity(facts, result)
    for heading, rows in (("Situations", wording.situation_rows(result)), ("Stages", wording.stage_rows(result))):
        for number, row in enumerate(rows):
            facts.add_row("" if number else heading, f"{row.name}: {row.value}" + f"; {row.remark}" * bool(row.remark))
    for row in decks.girder_rows(result):
        facts.add_row(row.name, f"{row.value}; {row.remark}")
    if frame := decks.worst_frame_row(result):
        facts.add_row("Worst frame", f"{frame.name}, {frame.value}: {frame.remark}; tension positive")
    forces = {"V_cr": (result.V_cr_kN, "kN"), "M_cr": (result.M_cr_kNm, "kNm")} if result.is_girder else {}
    if critical := listed(load_factor=(result.load_factor_cr, ""), **forces, load=(result.load_cr_kN, "kN")):
        facts.add_row("Buckling", critical)
    if (measured := result.case.measured) and (measured.load_kN or measured.curve):
        for row in wording.measured_rows(result):
            facts.add_row("Test", f"{row.name}: {row.value}; {row.remark}")
    if section := section_facts(result, result.Mu_over_Mp):
        facts.add_row("Section", section + ", of one girder" * bool(result.cross_frames))
    if exceeded := other_limits_exceeded(result):
        facts.add_row("Limits exceeded", f"{', '.join(exceeded)}; see `fea check`", style="yellow")
    if outside := [name for name in formulas_of(result.failure_mode) if _is_outside(result.checks.get(name))]:
        facts.add_row("Out of range", f"{', '.join(outside)}; `fea check` says why", style="dim")
    if (imperfection := result.imperfection) and imperfection.parts:
        sizes = ", ".join(f"{part.name} {part.size_mm:.1f} mm" for part in imperfection.parts)
        tried = f"; the worst of {len(imperfection.loads_kN)} choices of sign" * (len(imperfection.loads_kN) > 1)
        facts.add_row("Imperfection", sizes + tried)
    trust = result.trust
    facts.add_row(
        "Trust",
        f"residual {trust.residual:.0e}, artificial energy {trust.artificial_energy:.1%}, "
        f"{result.dofs:,} unknowns, {trust.steps} steps",
    )
    if result.convergence:
        _add_convergence(facts, result.convergence, result.is_girder)
    print_tables(result.title, facts, *_comparison_tables(result))


def _comparison_tables(result: RunResult) -> list[Table]:
    """The analysis beside the test and the formulas for the way that it failed; then what governs in each code."""
    numbers = ("value", "load/analysis")
    table = plain_table("", "", "value", "unit", "load/analysis", "notes", "source", numbers=numbers)
    footnotes, measured, names = Footnotes(), result.case.measured, failure_formulas(result)
    forces = {
        "V": (result.V_u_kN, "kN", measured and measured.V_kN),
        "M": (result.M_u_kNm, "kNm", measured and measured.M_kNm),
    }
    symbols = {name: resisted(name, result.checks[name]) for name in names}
    for symbol in dict.fromkeys([*symbols.values(), *forces]):
        capacity, unit, tested = forces.get(symbol, (None, "", None))
        if capacity and (tested or symbol in symbols.values()):
            source = "finite elements"
            if result.cross_frames and not tested:  # the formulas are for one girder
                capacity = max(each.V_kN if symbol == "V" else each.M_kNm for each in result.girders)
                source += ", in the girder that has most"
            table.add_row("analysis", symbol, format_value(capacity), unit, "", "", source, style="bold")
        if measured and tested:
            ratio = _ratio(capacity and tested / capacity)
            table.add_row("test", symbol, format_value(tested), unit, ratio, "", measured.tested_by)
        for name in (name for name in names if symbols[name] == symbol):
            check, ratio = result.checks[name], _ratio(over_analysis(result, name))
            marks = footnotes.marks(check.note)
            table.add_row(name, symbol, format_value(check.value), check.unit, ratio, marks, check.source)
    return [table, footnotes.table(), answer_table(compared_answers(result))]


def _ratio(ratio: float | None) -> str:
    return "" if ratio is None else f"{ratio:.2f}"


def _is_outside(check: Check | None) -> bool:
    return bool(check and check.value and not check.applies)


def _add_capacity(facts: Table, result: RunResult) -> None:
    forces = {"V_u": (result.V_u_kN, "kN"), "M_u": (result.M_u_kNm, "kNm")} if result.is_girder else {}
    capacity = listed(load_factor=(result.load_factor, ""), **forces, load=(result.load_u_kN, "kN"))
    capacity += f", of the {len(result.girders)} girders together" * bool(result.cross_frames)
    if result.failed_stage:
        facts.add_row(
            "Fails early", f"at {result.stage_share:.0%} of the {result.failed_stage}: {capacity}", style="bold red"
        )
    else:
        facts.add_row("Capacity", capacity, style="bold")
    _add_reliances(facts, result.relies_on)
    if result.first_peak_kN:
        facts.add_row("First peak", f"load = {format_value(result.first_peak_kN)} kN", style="yellow")
    place = "" if result.failure_at_mm is None else f", at x = {result.failure_at_mm:z.0f} mm"
    facts.add_row("Failure", f"{result.failure_mode}{place}{decks.in_girder(result.failed_girder)}", style="bold")
    facts.add_row("Status", f"{result.status}: {result.reason}")
    if evidence := result.evidence:
        facts.add_row("Evidence", evidence.note, style=None if evidence.in_range else "yellow")


def _add_reliances(facts: Table, reliances: Iterable[Reliance] | None) -> None:
    for each in reliances or ():
        facts.add_row("Relies on", wording.reliance_words(each), style="bold yellow")


def _add_convergence(facts: Table, study: Convergence, is_girder: bool) -> None:
    forces = {"V_u": (study.extrapolated_V_u_kN, "kN"), "M_u": (study.extrapolated_M_u_kNm, "kNm")}
    finest = listed(**forces) if is_girder else listed(load=(study.extrapolated_load_kN, "kN"))
    if study.mesh_error is None:
        facts.add_row("Mesh error", "unknown: a run on another mesh found no capacity")
    else:
        facts.add_row("Mesh error", f"within {study.mesh_error:.1%}" + (f"; extrapolated, {finest}" if finest else ""))
    if band := study.imperfection_band:
        facts.add_row("Other shapes", f"other imperfections give {band[0]:.3f} to {band[1]:.3f} of this capacity")
    else:
        facts.add_row("Other shapes", "unknown: no run with another imperfection found a capacity")


def print_buckling(title: str, buckling: "Buckling") -> None:
    modes, facts = buckling.modes, plain_table("", "")
    columns: dict[str, list[float | None]] = {
        "load factor": [mode.load_factor for mode in modes],
        "share": [mode.stage_share for mode in modes],
        "load kN": [mode.load_kN for mode in modes],
        "V_cr kN": [mode.V_cr_kN for mode in modes if buckling.is_girder],
        "M_cr kNm": [mode.M_cr_kNm for mode in modes if buckling.is_girder],
    }
    columns = {name: values for name, values in columns.items() if any(values)}
    table = plain_table("mode", *columns, "kind", numbers=("mode", *columns))
    for index, mode in enumerate(modes):
        kind = mode.kind + (", of the whole deck" if mode.whole_deck else decks.in_girder(mode.girder))
        table.add_row(str(index + 1), *(format_value(values[index]) for values in columns.values()), kind)
    if not modes:
        facts.add_row("No buckling", "no critical load was found: the load seems to compress nothing. Use `fea run`")
    elif stage := modes[0].stage:
        facts.add_row("Stage", f"these modes are shares of the {stage}, with no live load", style="bold")
    if buckling.situation:
        facts.add_row("Situation", buckling.situation)
    _add_reliances(facts, buckling.relies_on)
    print_tables(title, table, facts)


def print_files(saved: "Saved") -> None:
    report = saved.files.get("report.html") or saved.files["result.json"]
    console().print(f"Open {report}, or run: fea view {saved.folder}", soft_wrap=True)

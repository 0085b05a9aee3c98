"""How a result and its case are put into words and rows."""

from collections.abc import Iterable, Iterator
from math import ceil
from typing import TYPE_CHECKING, Any, NamedTuple

from fea.case.choices import Default
from fea.case.forms import field_unit
from fea.case.load_tables import VALUE_UNITS, RealLoadTable
from fea.case.schema import AnyCase, Case, CaseBase
from fea.case.write import case_to_dict
from fea.post.measured import stiffness_ratio
from fea.post.result import Reliance, RunResult
from fea.post.verdict import Verdict
from fea.view.numbers import NO_VALUE, brief, figure, percent
from fea.view.outcome import open_subjects
from fea.view.units import shown_unit

if TYPE_CHECKING:
    from fea.post.fields import Fields

# The checks that predict the collapse load, with a short name for the margin of a chart.
CAPACITY_FORMULAS = {
    "basler": "Basler",
    "tension_field": "Tension field",
    "simple_post_critical": "Simple post-critical",
    "rotated_stress_field": "Rotated stress field",
    "en1993_1_5_shear": "EN 1993-1-5",
    "aashto_shear": "AASHTO shear",
    "composite_strut_and_tie": "Strut and tie",
    "composite_pull_out": "Stud pull-out",
    "aashto_flexure": "AASHTO flexure",
    "eurocode_flexure": "Eurocode flexure",
    "gupta_flexure": "Gupta flexure",
}

HEIGHTS = {"top": "", "shear_centre": ", on the shear centre", "bottom": ", on the bottom flange"}


class Row(NamedTuple):
    name: str
    value: str
    remark: str = ""


class Ordinate(NamedTuple):
    """The column of a curve that grew."""

    column: str
    label: str
    words: str  # with a place for the value

    def of(self, value: float) -> str:
        return self.words.format(figure(value, 4 if self.column == "load_kN" else 3))


def ordinate(result: RunResult) -> Ordinate:
    if "stage_share" in result.curve:
        stage = result.stages[-1].name
        return Ordinate("stage_share", f"Share of the {stage}", f"{{}} of the {stage}")
    if "load_factor" in result.curve:
        return Ordinate("load_factor", "Load factor", "load factor {}")
    label = "End moment over the web's depth (kN)" if in_pure_bending(result) else "Total load (kN)"
    return Ordinate("load_kN", label, "load {} kN")


def highest(result: RunResult) -> str:
    grown = ordinate(result)
    return grown.of(max(result.curve[grown.column], default=0.0)).removeprefix("load " * (grown.column == "load_kN"))


def step_caption(result: RunResult, step: int) -> str:
    grown, deflection = ordinate(result), result.curve["deflection_mm"][step]
    capacity = result.fields.capacity_frame if result.fields and result.failure_mode else None
    when = (
        "" if capacity is None or step < capacity else ", the capacity" if step == capacity else ", past the capacity"
    )
    state = f"{grown.of(result.curve[grown.column][step])}, deflection {figure(deflection, 3)} mm"
    return f"Step {step} of {len(result.curve['load_kN']) - 1}{when}: {state}"


def mode_caption(fields: "Fields", index: int) -> str:
    load = fields.modes[index].load_kN  # 0 under held loads, or under loads that are not vertical
    return f"Buckling mode {index + 1}" + f", at a load of {figure(load)} kN" * bool(load)


def verdict(result: RunResult) -> str:
    if result.status == "stopped":
        return f"Stopped with no capacity; the highest load reached was {highest(result)}"
    if result.status == "carried":
        return "Carries all its loads, of which none is live"
    mode = sentence(result.failure_mode or "capacity")
    mode += f" in girder {result.failed_girder}" if result.failed_girder else ""
    if result.failed_stage:
        return f"{mode} at {result.stage_share:.0%} of the {result.failed_stage}"
    if result.load_factor is not None:
        return f"{mode} at a load factor of {figure(result.load_factor, 3)}"
    actions = (("Vu", capacity_in(result, "kN"), "kN"), ("Mu", capacity_in(result, "kNm"), "kNm"))
    capacities = ", ".join(f"{name} = {figure(value)} {unit}" for name, value, unit in actions if value)
    return f"{mode}: {capacities or figure(result.load_u_kN) + ' kN'}"


def verdict_headline(found: Verdict) -> str:
    if not (governing := found.governing):
        open_ = ", ".join(each.name for each in found.situations if each.utilisation is None)
        return f"No verdict: the analysis did not converge for {open_}"
    utilisation = f"utilisation {shown_utilisation(governing.utilisation)}"
    if found.outcome == "incomplete":
        return f"Passes: {utilisation}, in strength alone. Incomplete: {open_subjects(found.code, found.not_checked)}"
    return f"{'Passes' if found.passes else 'Fails'}: {utilisation}"


def shown_utilisation(utilisation: float | None) -> str:
    """Rounded up, so that a girder that fails never shows 1.00."""
    return NO_VALUE if utilisation is None else f"{ceil(100 * utilisation - 1e-9) / 100:.2f}"


def sentence(words: str) -> str:
    return words[:1].upper() + words[1:]


def in_pure_bending(result: RunResult) -> bool:
    """There, the shear is only round-off, and the load is only a scale for the moment."""
    return isinstance(result.case, Case) and result.case.load.kind == "end_rotation"


def capacity_in(result: RunResult, unit: str) -> float | None:
    """The shear or the moment, where it means something."""
    forces = {"kN": None if in_pure_bending(result) else result.V_u_kN, "kNm": result.M_u_kNm}
    return forces.get(unit) if result.is_girder else None


def headline_rows(result: RunResult) -> Iterator[Row]:
    """The capacity. Each remark is a unit."""
    if result.load_factor:
        yield Row("Factor on the live loads", figure(result.load_factor, 3))
    if result.failed_stage:
        yield Row(f"Share of the {result.failed_stage}", f"{result.stage_share:.0%}")
    for name, value, unit in (
        ("Shear at the capacity, Vu", capacity_in(result, "kN"), "kN"),
        ("Moment at the capacity, Mu", capacity_in(result, "kNm"), "kNm"),
        (
            "Live load" if result.placed_loads else "Total load",
            None if in_pure_bending(result) else result.load_u_kN,
            "kN",
        ),
    ):
        if value:
            factor, shown = shown_unit(unit)
            yield Row(name, figure(factor * value), shown)


def reliance_words(each: Reliance, pure_bending: bool = False) -> str:
    forces = [
        ("load factor", each.load_factor_without, ""),
        ("V", each.V_without_kN, " kN"),
        ("M", each.M_without_kNm, " kNm"),
        ("load", each.load_without_kN, " kN"),
    ]
    shown = forces[2:3] if pure_bending else forces
    without = ", ".join(f"{name} = {figure(value)}{unit}" for name, value, unit in shown if value) or "no answer"
    return f"{each.default}. Without {each.part}: {without}. {each.note}".strip()


def reliance_lines(result: RunResult) -> Iterator[str]:
    return (f"Relies on {reliance_words(each, in_pure_bending(result))}" for each in result.relies_on or ())


def situation_rows(result: RunResult) -> Iterator[Row]:
    """If there was more than one."""
    for each in result.situations if len(result.situations) > 1 else ():
        factor = "" if each.load_factor is None else f"load factor {figure(each.load_factor, 3)}"
        outcome = f"{factor} or more" if each.status == "stronger" else factor or each.status
        yield Row(sentence(each.name), outcome, "governs" if each.name == result.situation else "")


def stage_rows(result: RunResult) -> Iterator[Row]:
    for stage in result.stages if result.placed_loads else ():
        forces = f"V = {figure(stage.V_kN)} kN, M = {figure(stage.M_kNm)} kNm"
        reactions = ", ".join(figure(round(force, 1)) for force in stage.reactions_kN)
        name = sentence(stage.name) + f" × {figure(stage.factor, 3)}" * (stage.factor != 1)
        yield Row(name, f"{forces}, deflection {figure(stage.deflection_mm, 3)} mm", f"reactions {reactions} kN")


def load_rows(loads: Iterable[RealLoadTable]) -> Iterator[Row]:
    """Of loads that have their stage and their factor."""
    for load in loads:
        where = "" if load.at is None else f" at x = {brief(load.at)} mm"
        if load.kind == "line" and (load.start, load.end) != (None, None):
            where = f" from x = {brief(load.start or 0)} mm" + (f" to {brief(load.end)} mm" if load.end else "")
        size = f"{brief(load.value, 4)} {VALUE_UNITS[load.kind]}" if load.value is not None else "its weight"
        height = f", {brief(load.height)} mm up the web" if isinstance(load.height, float) else HEIGHTS[load.height]
        where += "" if load.across is None else f", {brief(load.across)} mm across"
        name = sentence(load.name or load.kind.replace("_", "-"))
        yield Row(name, f"{size}{where}{height}, times {brief(load.factor, 4)}", load.stage or "")


def imperfection_rows(result: RunResult) -> Iterator[Row]:
    if not (imperfection := result.imperfection):
        return
    for part in imperfection.parts:
        yield Row(sentence(part.name), f"{figure(part.size_mm, 3)} mm at x = {part.at_mm:z.0f} mm", part.rule)
    for signs, load in imperfection.loads_kN.items() if len(imperfection.loads_kN) > 1 and result.load_u_kN else ():
        taken = "taken" if signs == imperfection.signs else "or more"
        yield Row(f"Signs: {signs}", *(("stopped",) if load is None else (f"{figure(load)} kN", taken)))


def measured_rows(result: RunResult) -> Iterator[Row]:
    if measured := result.case.measured:
        for value, unit, ours in (
            (measured.V_kN, "kN", capacity_in(result, "kN")),
            (measured.M_kNm, "kNm", capacity_in(result, "kNm")),
            (measured.load_kN, "kN in all", result.load_u_kN),
        ):
            if value:
                ratio = f"test/analysis {value / ours:.3f}" if ours else ""
                remark = "; ".join(filter(None, (ratio, measured.tested_by, measured.failure)))
                yield Row("Measured in the test", f"{figure(value)} {unit}", remark)
        if stiffness := stiffness_ratio(result.curve, measured.curve):
            yield Row("Elastic stiffness", f"test/analysis {stiffness:.3f}", "up to half the highest load")


def figure_rows(result: RunResult) -> Iterator[Row]:
    """The figures that stand beside the capacity."""
    yield from measured_rows(result)
    for name, value, unit in (
        ("Load at the first peak", result.first_peak_kN, " kN"),
        ("Deflection at the capacity", result.deflection_u_mm, " mm"),
        ("Elastic critical load", None if in_pure_bending(result) else result.load_cr_kN, " kN"),
        ("Elastic critical load factor", result.load_factor_cr, ""),
        ("Critical shear, Vcr", result.V_cr_kN if capacity_in(result, "kN") else None, " kN"),
        ("Critical moment, Mcr", result.M_cr_kNm if result.is_girder else None, " kNm"),
        ("Plastic moment, Mp" + " of one girder" * bool(result.cross_frames), result.M_p_kNm, " kNm"),
        ("Mu/Mp", result.Mu_over_Mp, ""),
        ("Dp/Dt", result.Dp_over_Dt if result.degree_of_connection is not None else None, ""),
        ("2Dcp/tw", result.two_Dcp_over_tw, ""),
        ("Degree of shear connection", result.degree_of_connection, ""),
    ):
        if value is not None:
            yield Row(name, figure(value, 4 if unit or value >= 1 else 3) + unit)


def trust_rows(result: RunResult) -> Iterator[Row]:
    trust, convergence = result.trust, result.convergence
    if convergence and convergence.mesh_error is not None:
        yield Row("Mesh error", f"± {percent(convergence.mesh_error)}", f"from {len(convergence.meshes)} meshes")
    else:
        yield Row("Mesh error", "not estimated", "" if convergence else "see fea run --converge")
    if convergence and convergence.imperfection_band:
        low, high = convergence.imperfection_band
        yield Row("Other imperfections", f"{low:.3f} to {high:.3f}", "times this capacity")
    elif convergence:
        yield Row("Other imperfections", "not estimated", "no such run found a capacity")
    if result.relies_on is None and result.status != "stopped":
        yield Row("Assumed parts", "not tried", "see analysis.relies_on")
    if evidence := result.evidence:
        yield Row("Tests behind it", str(evidence.tests), evidence.note)
    yield Row("Out-of-balance force", percent(trust.residual), "of the internal forces, at most")
    yield Row("Reactions less loads", percent(trust.reaction_error), "of the loads")
    yield Row("Artificial energy", percent(trust.artificial_energy), "of the work done")
    yield Row("Bifurcations passed", str(trust.bifurcations))
    depth = f"{trust.elements_over_depth} shells over the depth" if trust.elements_over_depth else ""
    yield Row("Unknowns", str(result.dofs), depth)
    if (change := result.change_on_refining) is not None:
        yield Row("Meshed again where it fails", f"{change:+.1%}", "change in the capacity")
    yield Row("Load steps", str(trust.steps), f"{trust.factorisations} factorisations by {trust.solver}")


def input_rows(case: AnyCase) -> Iterator[Row]:
    """What the user gave, a row for each table."""
    tables = sorted(case_to_dict(case).items(), key=lambda table: table[0] in CaseBase.model_fields)
    for name, given in tables:
        if isinstance(given, dict | list):
            yield from _table_rows(name, given)


def default_rows(defaults: dict[str, Default]) -> Iterator[Row]:
    for name, default in sorted(defaults.items()):
        value = "varies" if default.value is None else _with_unit(name, default.value)
        yield Row(name, value, default.reason.replace("`", ""))


def _table_rows(name: str, table: dict[str, Any] | list[dict[str, Any]]) -> Iterator[Row]:
    if isinstance(table, list):
        for number, item in enumerate(table, 1):
            yield from _table_rows(f"{name}.{number}", item)
        return
    inner = {key: value for key, value in table.items() if _is_table(value)}
    if plain := {key: value for key, value in table.items() if key not in inner}:
        yield Row(name, _pairs(name, plain))
    for key, value in inner.items():
        yield from _table_rows(f"{name}.{key}", value)


def _is_table(value: Any) -> bool:
    return isinstance(value, dict) or (isinstance(value, list | tuple) and bool(value) and isinstance(value[0], dict))


def _pairs(name: str, table: dict[str, Any]) -> str:
    values = {key: _with_unit(f"{name}.{key}", value) for key, value in table.items()}
    if "value" in values:
        values["value"] += f" {VALUE_UNITS[table['kind']]}"
    return "; ".join(f"{key} = {value}" for key, value in values.items())


def _with_unit(name: str, value: Any) -> str:
    if _is_table(value):
        tables = [(name, value)] if isinstance(value, dict) else [(f"{name}.1", table) for table in value]
        return "\n".join(_pairs(*table) for table in tables)
    has_unit = value not in ((), []) and not isinstance(value, str)
    return f"{plain_value(value)} {field_unit(name) if has_unit else ''}".strip()


def plain_value(value: Any, digits: int = 7) -> str:
    match value:
        case None:
            return NO_VALUE
        case bool():
            return str(value).lower()
        case int() | float():
            return brief(value, digits)
        case list() | tuple():
            items = (f"({plain_value(v)})" if isinstance(v, list | tuple) else plain_value(v) for v in value)
            return ", ".join(items) or "none"
    return str(value)

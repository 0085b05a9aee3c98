"""The charts of a run."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from fea.case.schema import Case
from fea.checks.modes import formulas_of
from fea.post.result import Diagrams, Event, RunResult
from fea.rules.check import Check
from fea.view.charts.chart import Chart, Level, Mark, Series
from fea.view.charts.output import plot_on
from fea.view.comparison import over_analysis
from fea.view.governing import CODE_NAMES
from fea.view.numbers import figure
from fea.view.wording import CAPACITY_FORMULAS, ordinate, sentence

if TYPE_CHECKING:
    from matplotlib.axes import Axes

ACTIONS = {"kN": ("shear_kN", "V"), "kNm": ("moment_kNm", "M")}
SHEAR_SHARES = {"web_shear_kN": "Web", "flange_shear_kN": "Flanges", "slab_shear_kN": "Slab"}
HIGHEST_LEVEL = 1.35  # times the highest load; a formula above this would only flatten the curve
DEFLECTION, POSITION = "Deflection (mm)", "From the first support (mm)"


def load_curve(result: RunResult, title: str = "") -> Chart:
    """Load against deflection, with its events, and the loads at which the girder meets the formulas."""
    grown = ordinate(result)
    deflections, loads = result.curve["deflection_mm"], result.curve[grown.column]
    marks = [_mark(event, result) for event in result.events]
    if result.status == "stopped" and loads:
        marks.append(Mark("Stopped: no capacity", deflections[-1], loads[-1]))
    tested = list(_measured_curve(result, grown.column))
    levels = _levels(result) if grown.column == "load_kN" else _factor_levels(result)
    return Chart(
        DEFLECTION,
        grown.label,
        [Series("Analysis" * bool(tested), deflections, loads, "line+points" if len(loads) <= 60 else "line"), *tested],
        levels=[level for level in levels if 0 < level.y <= HIGHEST_LEVEL * max(loads, default=0.0)],
        marks=marks,
        title=title,
        from_zero=True,
    )


def _mark(event: Event, result: RunResult) -> Mark:
    """An event of an earlier stage stands on the axis, since the load that the curve shows had not begun."""
    name, height = sentence(event.name), event.load_kN if event.factor is None else event.factor
    if event.stage and event.stage != result.stages[-1].name:
        return Mark(f"{name}, at {event.stage_share:.0%} of the {event.stage}", event.deflection_mm, 0.0)
    value = f"{figure(height)} kN" if event.factor is None else figure(height, 3)
    return Mark(f"{name}, {value}", event.deflection_mm, height)


def held_chart(result: RunResult) -> Chart | None:
    """The path through the held stages before the curve, if anything happened on it."""
    held, names = result.held_curve, [stage.name for stage in result.stages[:-1]]
    marks = [
        Mark(f"{sentence(event.name)}, {figure(event.load_kN)} kN", event.deflection_mm, event.load_kN)
        for event in result.events
        if event.stage in names
    ]
    if not (held and marks):
        return None
    series = []
    for number, name in enumerate(names, start=1):
        rows = [row for row, stage in enumerate(held["stage"]) if stage == number]
        deflections, loads = ([held[column][row] for row in rows] for column in ("deflection_mm", "load_kN"))
        series.append(Series(sentence(name), deflections, loads, "line+points"))
    return Chart(DEFLECTION, "Load of each held stage (kN)", series, marks=marks, from_zero=True)


def force_charts(diagrams: Mapping[str, Diagrams]) -> list[Chart]:
    """The moment and the shear along the girder, with a line for each name."""
    moments = [Series(name, each.x_mm, each.moment_kNm) for name, each in diagrams.items()]
    shears = [Series(name, each.x_mm, each.shear_kN) for name, each in diagrams.items()]
    return [
        Chart(POSITION, "Sagging moment (kNm)", moments, from_zero=True),
        Chart(POSITION, "Shear (kN)", shears, from_zero=True),
    ]


def plot_load_curve(result: RunResult, axes: "Axes | None") -> "Axes":
    if axes is None:
        from matplotlib import pyplot

        axes = pyplot.figure(figsize=(8, 4.6), layout="constrained").add_subplot()
    plot_on(load_curve(result, result.title), axes)
    return axes


def load_at(result: RunResult, value: float, unit: str) -> float | None:
    """The load under which the largest shear (kN) or moment (kNm) along the girder has that value.

    It lies on the line from the first step, which may carry self-weight, to the highest. That is exact for a statically
    determinate girder, and for a continuous one takes the forces as they are shared at the highest load.
    """
    loads, actions = result.curve["load_kN"], result.curve.get(ACTIONS[unit][0])
    if not actions:
        return None
    top = max(range(len(loads)), key=loads.__getitem__)
    if result.load_u_kN is not None:
        top = min(range(len(loads)), key=lambda step: abs(loads[step] - (result.load_u_kN or 0)))
    rise = actions[top] - actions[0]
    return loads[0] + (value - actions[0]) * (loads[top] - loads[0]) / rise if rise > 0 else None


def shear_shares(result: RunResult) -> Chart | None:
    parts = {label: result.curve[column] for column, label in SHEAR_SHARES.items() if any(result.curve.get(column, ()))}
    if not parts:
        return None
    x = result.curve["deflection_mm"]
    together = Series("Together", x, [sum(row) for row in zip(*parts.values(), strict=True)], "dashed", colour=6)
    series = [Series(label, x, shear) for label, shear in parts.items()]
    return Chart(DEFLECTION, "Shear (kN)", [*series, together], from_zero=True)


def connection_charts(result: RunResult) -> list[Chart]:
    if not (rows := result.connection):
        return []
    moves = [Series("Slip", rows.x_mm, rows.slip_mm), Series("Uplift", rows.x_mm, rows.uplift_mm)]
    force = Series("Shear", rows.x_mm, rows.stud_force_kN, "line+points" if len(rows.x_mm) <= 80 else "line")
    return [
        Chart(POSITION, "Slip and uplift (mm)", moves, from_zero=True),
        Chart(POSITION, "Shear in one stud (kN)", [force], from_zero=True),
    ]


def _levels(result: RunResult) -> Iterator[Level]:
    def level(name: str, value: float | None, unit: str, load: float | None = None) -> Iterator[Level]:
        if value and (load := load or load_at(result, value, unit)):
            yield Level(f"{name}, {ACTIONS[unit][1]} = {figure(value)} {unit}", load, strong=name == "Test")

    for code, governing in result.governing.items():
        if governing.load_kN and governing.stage == "live":
            yield Level(f"{CODE_NAMES[code]}, {governing.check}", governing.load_kN)
    of_its_failure = formulas_of(result.failure_mode) if result.failure_mode else CAPACITY_FORMULAS
    for name, label in CAPACITY_FORMULAS.items():
        if (check := result.checks.get(name)) and check.applies and name in of_its_failure and not result.girders:
            yield from level(label, check.value, check.unit, formula_load(check))
    # In a continuous girder, the largest moment may move to a section with another Mp. A deck's is not one girder's.
    if isinstance(result.case, Case) and len(result.case.girder.spans or ()) <= 1 and not result.girders:
        yield from level("Plastic moment", result.M_p_kNm, "kNm")
    if measured := result.case.measured:
        yield from level("Test", measured.V_kN, "kN")
        yield from level("Test", measured.M_kNm, "kNm")
        if measured.load_kN:
            yield Level(f"Test, {figure(measured.load_kN)} kN", measured.load_kN, strong=True)


def _measured_curve(result: RunResult, column: str) -> Iterator[Series]:
    """It starts from the deflection under the held loads, as ours does, and runs the same way."""
    points = result.case.measured.curve if result.case.measured else ()
    highest = max(result.curve["load_kN"], default=0.0)
    if points and highest:
        start, per_kN = result.curve["deflection_mm"][0], max(result.curve[column]) / highest
        way = -1 if result.curve["deflection_mm"][-1] < start else 1
        yield Series("Test", [start + way * x for x, _ in points], [per_kN * load for _, load in points], "points")


def _factor_levels(result: RunResult) -> Iterator[Level]:
    yield Level("The loads as factored", 1.0, strong=True)
    reached = result.stage_share if result.failed_stage else result.load_factor
    for code, governing in result.governing.items():
        if reached and governing.check and (ratio := over_analysis(result, governing.check)):
            yield Level(f"{CODE_NAMES[code]}, {governing.check}", ratio * reached)


def formula_load(check: Check) -> float | None:
    """The total load under which a formula is reached where it governs, which need not be at the largest force."""
    load = check.steps.get("load_kN")
    return load if isinstance(load, float) else None

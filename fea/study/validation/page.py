"""The validation page, in Markdown: every test, the statistics, and every assumption."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from fea.case.notation.text import write_text
from fea.errors import InputError
from fea.study.formulas import SHEAR
from fea.study.validation.comparison import ANALYSIS, MODEL_LABELS, Comparison, Group, overview
from fea.study.validation.model_factor import FEWEST_TESTS
from fea.view.charts.chart import Chart
from fea.view.charts.output import save_png
from fea.view.numbers import NO_VALUE, figure

OVERVIEW = "validation-overview"


def charts_of(groups: Sequence[Group]) -> dict[str, Chart]:
    """By file name."""
    sheared = any(test.capacity is SHEAR and test.ratio() for group in groups for test in group.tests)
    charts = {OVERVIEW: overview(groups)} if sheared else {}
    charts |= {_chart_name(n): group.chart() for n, group in enumerate(groups, 1) if len(group.tests) > 1}
    with_curves = (test for group in groups for test in group.tests if test.curve and test.row.curve)
    return charts | {_curve_name(test): test.curve_chart() for test in with_curves}


def page_text(groups: Sequence[Group], pictures: Mapping[str, str]) -> str:
    """Gives the page, with a link to each of the `pictures`, which are paths by the chart's name."""
    templates = Environment(
        loader=PackageLoader("fea.study.validation", "."),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    templates.filters |= {
        "figure": figure,
        "ratio": ratio,
        "percent": percent,
        "text": _escaped,
        "curve_name": _curve_name,
    }
    tests = [test for group in groups for test in group.tests]
    return templates.get_template("page.md.j2").render(
        groups=groups,
        pictures=pictures,
        overview=OVERVIEW,
        chart_name=_chart_name,
        possible=lambda group: Group(group.name, tuple(test for test in group.tests if not test.excess_moment)),
        assumptions=_assumptions(tests),
        defaults=_defaults(tests),
        warnings=_shared(tests, [test.row.result.get("warnings", ()) for test in tests]),
        versions=next((test.row.result["versions"] for test in tests if test.row.result), {}),
        labels=MODEL_LABELS,
        analysis=ANALYSIS,
        fewest_tests=FEWEST_TESTS,
    )


def copy_page(groups: Sequence[Group], path: Path) -> None:
    """Writes the page into a manual, with its pictures in `images` beside it."""
    try:
        (path.parent / "images").mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(f"page: {error.filename} cannot be made: {error.strerror}. Choose another folder") from None
    for name, chart in charts_of(groups).items():
        save_png(chart, path.parent / "images" / f"{name}.png")
    write_text(path, page_text(groups, {name: f"images/{name}.png" for name in charts_of(groups)}))


def ratio(value: float | None) -> str:
    return NO_VALUE if value is None else f"{value:.2f}"


def percent(share: float | None) -> str:
    return NO_VALUE if share is None else f"{share:.1%}"


def _chart_name(number: int) -> str:
    return f"validation-group-{number}"


def _curve_name(test: Comparison) -> str:
    return f"validation-curve-{re.sub(r'[^A-Za-z0-9-]', '-', test.row.name)}"


def _escaped(text: object) -> str:
    return re.sub(r"([\\|<>*\[\]])", r"\\\1", " ".join(str(text).split()))


def _assumptions(tests: Sequence[Comparison]) -> dict[str, str]:
    return _shared(tests, [test.row.case.notes.splitlines() if test.row.case else () for test in tests])


def _shared(tests: Sequence[Comparison], remarks: Sequence[Sequence[str]]) -> dict[str, str]:
    """Each remark once, with the names of the tests that it concerns."""
    names = defaultdict(list)
    for test, lines in zip(tests, remarks, strict=True):
        for line in filter(None, map(str.strip, lines)):
            names[line].append(test.row.name)
    return {line: ", ".join(concerned) for line, concerned in names.items()}


def _defaults(tests: Sequence[Comparison]) -> list[tuple[str, str, str]]:
    """Name, value and reason of each default that any test used."""
    values = defaultdict(list)
    for test in tests:
        for name, default in test.row.result.get("defaults", {}).items():
            values[name, default["reason"]].append(default["value"])
    return [(name, _value_or_range(used), reason) for (name, reason), used in sorted(values.items())]


def _value_or_range(values: Sequence[object]) -> str:
    if numbers := [value for value in values if isinstance(value, int | float) and not isinstance(value, bool)]:
        return " to ".join(dict.fromkeys(f"{end:g}" for end in (min(numbers), max(numbers))))
    same = values[0] is not None and all(value == values[0] for value in values)
    return str(values[0]).lower() if same else "by girder"

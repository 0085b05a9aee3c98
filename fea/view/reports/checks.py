"""What the report of a run says of the formulas: the values for `pages/checks.html`."""

from typing import Any, NamedTuple

from fea.checks.coverage.table import NOT_COVERED
from fea.post.result import RunResult
from fea.rules.check import Check
from fea.view import comparison, governing, wording
from fea.view.numbers import brief, split_unit
from fea.view.outcome import coverage, own_code
from fea.view.units import shown_unit


class Working(NamedTuple):
    name: str
    check: Check
    ratio: float | None  # the load that reaches it over the collapse load
    value: str  # in the units that are shown
    unit: str
    steps: list[tuple[str, str]]


def checks_section(result: RunResult) -> dict[str, Any]:
    """The formulas for the way that the girder failed come first, and then each code's limit states in their order."""
    of_codes = (name for each in result.governing.values() for name in governing.shown_states(result, each, None))
    names = dict.fromkeys([*comparison.failure_formulas(result), *of_codes, *result.checks])
    return {
        "answers": comparison.compared_answers(result),
        "coverage": coverage(result, code) if (code := own_code(result)) and code in result.governing else [],
        "not_covered": NOT_COVERED,
        "exceeded": governing.other_limits_exceeded(result),
        "workings": [_working(result, name) for name in names if not _is_void(result.checks[name])],
        "void": _void_checks(result),
    }


def _is_void(check: Check) -> bool:
    return check.value is None and not check.applies


def _void_checks(result: RunResult) -> dict[str, list[str]]:
    """The checks that mean nothing for this girder, gathered by the reason."""
    void: dict[str, list[str]] = {}
    for name, check in result.checks.items():
        if _is_void(check):
            void.setdefault(check.note, []).append(name)
    return void


def _working(result: RunResult, name: str) -> Working:
    check, steps = result.checks[name], []
    for key, value in check.steps.items():
        symbol, unit = split_unit(key)
        steps.append((symbol, f"{value if isinstance(value, str) else brief(value, 4)} {unit}".strip()))
    is_capacity = name in wording.CAPACITY_FORMULAS or name in governing.limit_state_names(result)
    ratio = comparison.over_analysis(result, name) if is_capacity and check.applies else None
    if check.value is None:
        return Working(name, check, ratio, "", "", steps)
    factor, unit = shown_unit(check.unit)
    return Working(name, check, ratio, brief(factor * check.value, 4), unit, steps)

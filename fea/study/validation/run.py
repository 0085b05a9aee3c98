"""Runs tests on the sweep engine, and writes their table, plots, report and page."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from fea.errors import keeping
from fea.post.folder import Change
from fea.study.sweeps.engine import Settings, compute
from fea.study.sweeps.folder import PAGE, open_folder
from fea.study.sweeps.results import SweepResult, SweepRow
from fea.study.sweeps.sweep import drawings_of, plot_file
from fea.study.validation.comparison import Group, compare, grouped
from fea.study.validation.page import charts_of, page_text
from fea.study.validation.specimens import validation_plan


@dataclass(frozen=True)
class Validation:
    sweep: SweepResult
    groups: tuple[Group, ...]

    def to_dict(self) -> dict[str, Any]:
        tests = [test.to_dict() for group in self.groups for test in group.tests]
        return {"format": 1, "tests": tests, "groups": [group.to_dict() for group in self.groups]}


def validate(names: Sequence[str | Path], out: Path, settings: Settings, pictures: bool = True) -> Validation:
    """`names` are bundled tests or sets of them, case files with `[measured]`, or tables of such cases."""
    plan = validation_plan(names).without_reliances()
    with open_folder(out, "validate") as folder:
        result = compute(plan, folder, settings)
        groups = grouped(map(compare, result.rows))
        result = replace(result, rows=tuple(map(_with_ratio, result.rows)))
        drawings = drawings_of(result, charts_of(groups), pictures) | {PAGE: partial(_page, groups)}
        with keeping(Validation(result, groups)):
            saved = folder.publish(result, drawings=drawings)
    return Validation(replace(result, warnings=saved.notes, files=saved.files), groups)


def _page(groups: Sequence[Group], change: Change) -> None:
    pictures = {name: path for name in charts_of(groups) if (path := change.saved_as(plot_file(name)))}
    change.write_text(PAGE, page_text(groups, pictures))


def _with_ratio(row: SweepRow) -> SweepRow:
    test = compare(row)
    shown = {"tested_by": test.tested_by, "test": test.measured, "unit": test.unit, "test_over_analysis": test.ratio()}
    shown |= {"stiffness_test_over_analysis": test.stiffness_ratio} if test.curve else {}
    return replace(row, labels={**row.labels, **shown})

"""Elastic critical loads of the perfect girder."""

from dataclasses import asdict, dataclass
from typing import Any

from fea.analysis.assumptions import MATTERS, Answer, Assumption
from fea.analysis.elastic import BucklingMode, Elastic, analyse_elastic, one_blas_thread
from fea.analysis.problem import NEVER, Problem, Reach, make_problem, situation_cases
from fea.analysis.reliance import Without, relies_on
from fea.case.reading.plausibility import case_warnings
from fea.case.schema import AnyCase
from fea.checks.result import FORMAT
from fea.errors import InputError
from fea.post.result import Reliance

MOST_MODES = 30


@dataclass(frozen=True)
class Buckling:
    """The lowest mode comes first. Held `[[loads]]` count; the self-weight of `[load]` and residual stresses do not."""

    title: str
    modes: tuple[BucklingMode, ...]
    dofs: int
    relies_on: tuple[Reliance, ...] | None = None  # of the lowest mode; None if that was not looked into
    situation: str | None = None  # the arrangement of real loads that buckles it first
    is_girder: bool = True  # if not, the shears and moments mean little
    warnings: tuple[str, ...] = ()

    @property
    def V_cr_kN(self) -> float | None:
        return self.modes[0].V_cr_kN if self.modes else None

    @property
    def M_cr_kNm(self) -> float | None:
        return self.modes[0].M_cr_kNm if self.modes else None

    def to_dict(self) -> dict[str, Any]:
        lowest = {"V_cr_kN": self.V_cr_kN, "M_cr_kNm": self.M_cr_kNm}
        return {
            "format": FORMAT,
            "title": self.title,
            **lowest,
            "situation": self.situation,
            "dofs": self.dofs,
            "modes": list(map(asdict, self.modes)),
            "relies_on": None if self.relies_on is None else list(map(asdict, self.relies_on)),
            "warnings": list(self.warnings),
        }


def buckle(case: AnyCase, modes: int = 4) -> Buckling:
    if not 1 <= modes <= MOST_MODES:
        raise InputError(f"modes: {modes} is out of range. Ask for 1 to {MOST_MODES}.")
    with one_blas_thread():
        found = ((name, analyse_elastic(make_problem(placed), modes)) for name, placed in situation_cases(case).items())
        situation, elastic = min(found, key=lambda each: _first_buckling(each[1]))
        problem, reliances = elastic.problem, None
        if case.analysis.relies_on and elastic.critical:
            reach = elastic.critical[0].reach
            answer = Answer(reach.factor * problem.live.size * (problem.stage_of(reach) is problem.live))
            reliances = tuple(relies_on(problem, answer, reach.times(1 / MATTERS), _lowest_critical_load))
    lowest = tuple(critical.mode for critical in elastic.critical[:modes])
    warnings = case_warnings(case) + problem.structure.warnings
    return Buckling(case.title, lowest, elastic.model.assembly.size, reliances, situation, problem.is_girder, warnings)


def _first_buckling(elastic: Elastic) -> Reach:
    """How soon a situation buckles. Held loads never pass their full size, so a mode beyond that comes last."""
    if not elastic.critical:
        return NEVER
    reach = elastic.critical[0].reach
    if reach.factor > 1 and not elastic.problem.stage_of(reach).grows:
        return Reach(NEVER.stage - 1, reach.factor)
    return reach


def _lowest_critical_load(problem: Problem, enough: Reach, assumption: Assumption) -> Without | None:
    critical = analyse_elastic(problem, 1).critical
    return next((Without(each.reach, each.mode.V_cr_kN, each.mode.M_cr_kNm) for each in critical), None)

"""Which assumed parts an answer relies on: the girder is analysed again without each that may matter."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from fea.analysis.assumptions import Answer, Assumption, assumptions_to_try
from fea.analysis.problem import Problem, Reach, girder_problem
from fea.case.schema import Case
from fea.errors import InputError
from fea.post.result import Reliance


class Without(NamedTuple):
    """The answer without a part."""

    reach: Reach
    V_kN: float
    M_kNm: float


class NoAnswer(Exception):
    """The girder without the part could not be analysed; the message says why."""


# Gives the answer for a problem, or None once that is sure to lie beyond the reach that follows it.
Analyse = Callable[[Problem, Reach, Assumption], Without | None]


def relies_on(problem: Problem, answer: Answer, enough: Reach, analyse: Analyse) -> Iterator[Reliance]:
    """The parts without which it does not come far `enough`. One whose effect could not be found is listed too."""
    case = problem.case
    if not isinstance(case, Case):
        return  # one's own geometry has only the parts that were drawn
    weak_places = problem.girder.weak_places if problem.girder else ()
    for assumption in assumptions_to_try(case, answer):
        unknown = Reliance(
            default=assumption.default, load_without_kN=None, part=assumption.part, changes=assumption.changes
        )
        try:
            changed, girder = assumption.girder_without(case)
            without = analyse(girder_problem(changed, replace(girder, weak_places=weak_places)), enough, assumption)
        except (InputError, NoAnswer) as error:
            yield replace(unknown, note=str(error))
            continue
        if without and without.reach < enough:
            stage = problem.stage_of(without.reach)
            yield replace(
                unknown,
                load_without_kN=problem.load_kN(without.reach),
                load_factor_without=problem.load_factor(without.reach),
                V_without_kN=without.V_kN,
                M_without_kNm=without.M_kNm,
                note="" if stage.grows else f"That is at {without.reach.factor:.0%} of the {stage.name}.",
            )

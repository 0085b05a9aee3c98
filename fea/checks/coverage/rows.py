"""The rows of a code's table, and the girder that they are set against."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from fea.case.girder import Girder
from fea.checks.demand.effects import Cut, Loading
from fea.rules.check import Check


@dataclass(frozen=True)
class Subject:
    """A girder as one code sees it. A curved one has no loadings, since beam theory does not reach it."""

    girder: Girder  # with that code's `design`, if the case has one
    E: float  # the modulus that the code's formulas take
    loadings: Sequence[Loading] = ()  # of each girder of a deck, each stage and each combination
    requirements: Mapping[str, Check] = field(default_factory=dict)
    utilisations: Mapping[str, float] = field(default_factory=dict)  # of the limit states, by name

    @property
    def cuts(self) -> Iterator[Cut]:
        return (cut for loading in self.loadings for cut in loading.cuts)

    def utilisation(self, kind: str = "") -> float:
        """The highest of the limit states whose names hold that word; by default, of all."""
        return max((value for name, value in self.utilisations.items() if kind in name), default=0.0)

    def breaches(self, requirement: str) -> bool:
        return requirement in self.requirements and self.requirements[requirement].steps["verdict"] == "EXCEEDED"


class Condition(NamedTuple):
    words: str  # for the manual
    holds: Callable[[Subject], bool]


class Formula(NamedTuple):
    """A limit state or a requirement that is checked. If it applies and was not evaluated all the same, it is open."""

    name: str  # in `checks`
    title: str
    clause: str
    applies: Condition
    also_by: str = ""  # a check whose passing settles it, where it needs no working of its own


class Gap(NamedTuple):
    """Something that may govern the plates, and that no formula here checks."""

    name: str
    title: str
    clause: str
    when: str  # for the manual
    why: Callable[[Subject], str]  # it is open for that girder; empty where it does not apply
    in_analysis: bool = False  # whether an analysis to collapse covers it
    voids_answer: bool = False  # whether the load that governs would mislead without it

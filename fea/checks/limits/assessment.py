"""What one code has to say of a girder, before its limit states are searched."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from fea.case.girder import Girder
from fea.case.loading.factors import factor_of
from fea.checks.demand.effects import Loading
from fea.checks.limits.search import Place
from fea.rules.check import Check
from fea.rules.scope import Limit, requirement


class Assessment(NamedTuple):
    limit_states: list[tuple[Loading, dict[str, list[Place]]]]
    requirements: dict[str, Check]  # which no load enters
    remarks: list[str]

    @classmethod
    def of_all(cls, girders: Sequence["Assessment"]) -> "Assessment":
        """Of a deck. A requirement is that of the first girder that fails it, if any does."""
        required: dict[str, Check] = {}
        for name, check in (item for each in girders for item in each.requirements.items()):
            if name not in required or required[name].steps["verdict"] != check.steps["verdict"] == "EXCEEDED":
                required[name] = check
        return cls(
            [state for each in girders for state in each.limit_states],
            required,
            list(dict.fromkeys(remark for each in girders for remark in each.remarks)),
        )


def requirements(**named: tuple[str, Iterable[Limit]]) -> dict[str, Check]:
    """From their sources and limits. One with nothing to limit is left out."""
    listed = {name: (source, list(limits)) for name, (source, limits) in named.items()}
    return {name: requirement(source, limits) for name, (source, limits) in listed.items() if limits}


def partial_factor(girder: Girder, key: str) -> float:
    return factor_of(girder.design, key) if girder.design else 1.0

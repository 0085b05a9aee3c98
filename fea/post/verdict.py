"""What `fea verify` finds, as plain data. `to_dict` gives `verdict.json`."""

from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from fea.case.choices import Default
from fea.case.schema import Case
from fea.checks.result import NotChecked, Outcome
from fea.post.result import RunResult

FORMAT = 1


@dataclass(frozen=True)
class Factor:
    key: str  # in the case, which sets it
    value: float
    acts_on: str
    source: str


@dataclass(frozen=True, kw_only=True)
class SituationResult:
    """One stage or position of the loads, taken to collapse. One that did not converge has no utilisation."""

    name: str
    status: str  # as a sweep's row has it
    reason: str
    utilisation: float | None = None
    load_factor: float | None = None  # α: the multiple of all its design loads at collapse
    failure_mode: str | None = None
    failure_at_mm: float | None = None
    failed_girder: int | None = None  # of a deck
    factors: tuple[Factor, ...] = ()  # that divide its resistance
    working: str = ""
    loads: tuple[dict[str, Any], ...] = ()  # at their design values, as `[[loads]]`
    warnings: tuple[str, ...] = ()
    case_file: str | None = None  # within the folder; `fea run` takes it
    cpu_s: float | None = None
    memory_MB: float | None = None

    @property
    def passes(self) -> bool:
        return self.utilisation is not None and self.utilisation <= 1


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """Whether a girder carries its design loads, by analysis to collapse."""

    title: str
    code: str
    situations: tuple[SituationResult, ...]
    factors: tuple[Factor, ...]  # on the loads and the materials
    basis: str
    conditions: tuple[str, ...]  # what must be built as it was analysed
    not_covered: tuple[str, ...]
    not_checked: tuple[NotChecked, ...] = ()  # what may govern the plates, and no situation covers
    warnings: tuple[str, ...]
    defaults: dict[str, Default] = field(repr=False)
    case: Case = field(repr=False)
    folder: Path | None = None
    files: dict[str, Path] = field(default_factory=dict)  # those that were written, by usual name
    runs: dict[str, RunResult] = field(default_factory=dict, repr=False, compare=False)  # by situation

    @property
    def passes(self) -> bool:
        return all(situation.passes for situation in self.situations)

    @property
    def fails(self) -> bool:
        """If it neither passes nor fails, some situation did not converge."""
        return any((situation.utilisation or 0) > 1 for situation in self.situations)

    @property
    def outcome(self) -> Outcome:
        """It is "incomplete" if no situation fails, but one did not converge or something is not checked."""
        return "fails" if self.fails else "passes" if self.passes and not self.not_checked else "incomplete"

    @property
    def governing(self) -> SituationResult | None:
        """None where a situation that did not converge leaves it open whether the girder passes."""
        return max(self.situations, key=lambda each: each.utilisation or 0) if self.passes or self.fails else None

    @property
    def utilisation(self) -> float | None:
        return self.governing.utilisation if self.governing else None

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "title": self.title,
            "code": self.code,
            "outcome": self.outcome,
            "passes": self.passes,
            "not_checked": list(map(asdict, self.not_checked)),
            "utilisation": self.utilisation,
            "governing": self.governing.name if self.governing else None,
            "situations": [asdict(each) | {"passes": each.passes} for each in self.situations],
            "factors": list(map(asdict, self.factors)),
            "basis": self.basis,
            "conditions": list(self.conditions),
            "not_covered": list(self.not_covered),
            "warnings": list(self.warnings),
            "defaults": {name: asdict(default) for name, default in self.defaults.items()},
        }

"""What a check returns, which is also the first part of a run's result. Names carry their units."""

from dataclasses import asdict, dataclass, field, fields
from typing import Any, Literal

from fea.case.choices import Default
from fea.case.schema import AnyCase
from fea.rules.check import Check

FORMAT = 1
NOT_IN_JSON = {"json": False}

Outcome = Literal["passes", "fails", "incomplete"]


@dataclass(frozen=True, kw_only=True)
class NotChecked:
    """Something that may govern a girder's plates, and that was not checked."""

    name: str
    why: str


@dataclass(frozen=True, kw_only=True)
class Governing:
    """The first limit state of one code that the growing load reaches. With no answer, `note` says why."""

    code: str  # with its edition
    outcome: Outcome | None = None  # with `[design]`; "incomplete" if nothing fails, but `not_checked` is not empty
    check: str | None = None  # its name in `checks`
    load_kN: float | None = None  # the sum of the vertical live loads then; 0 if the held loads alone exceed it
    load_factor: float | None = None  # on the factored live loads of `[[loads]]`
    utilisation: float | None = None  # the highest of any limit state under `[[loads]]`: effect over resistance
    most_utilised: str | None = None  # the check that has it
    stage: str | None = None  # "steel", "permanent" or "live"
    at_mm: float | None = None
    girder: int | None = None  # of a deck
    note: str = ""
    breaches: tuple[str, ...] = ()  # the code's requirements that the girder fails, whatever its load
    remarks: tuple[str, ...] = ()
    nearest: tuple[str, ...] = ()  # the other limit states, in the order that the growing load reaches them
    # With `[design]`, the rows of the code's table that were checked and those that are open. The others do not apply.
    checked: tuple[str, ...] = ()
    not_checked: tuple[NotChecked, ...] = ()

    @property
    def fails(self) -> bool:
        """Under the loads that the case gives. A rig's growing load has no size, so only its held loads count."""
        return (self.utilisation or 0.0) > 1 or (self.stage != "live" and self.load_kN == 0)


@dataclass(frozen=True, kw_only=True)
class CheckResult:
    """The formulas' answers for a case. Section values are those at the largest moment, and None for own geometry."""

    format: int = FORMAT
    title: str
    governing: dict[str, Governing] = field(default_factory=dict)  # under "en" and "aashto"; the case's own first
    assumed: tuple[str, ...] = ()  # the parts that help the girder, and that the case left to a default
    M_p_kNm: float | None = None
    Dp_over_Dt: float | None = None
    two_Dcp_over_tw: float | None = None
    degree_of_connection: float | None = None
    governing_panel_mm: tuple[float, float] | None = None
    checks: dict[str, Check] = field(default_factory=dict)
    defaults: dict[str, Default] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    case: AnyCase = field(repr=False, metadata=NOT_IN_JSON)

    def to_dict(self) -> dict[str, Any]:
        return {f.name: _plain(getattr(self, f.name)) for f in fields(self) if f.metadata.get("json", True)}


def _plain(value: Any) -> Any:
    if hasattr(value, "__dataclass_fields__"):
        value = asdict(value)
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, tuple | list) else value

"""What a run finds, as plain data. `to_dict` gives `result.json`; names carry their units."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from fea.checks.result import NOT_IN_JSON, CheckResult

if TYPE_CHECKING:  # it needs NumPy, which `fea check` does without
    from fea.post.fields import Fields

Status = Literal["peak", "strain_limit", "deflection_limit", "carried", "stopped"]


@dataclass(frozen=True)
class Event:
    """A point on the load path: "buckling", "first yield", "cracking", "crushing", "cross-frame gives way",
    "bifurcation", "first peak" or "capacity"."""

    name: str
    deflection_mm: float
    load_kN: float  # of its own stage
    factor: float | None = None  # on the real live loads, or on those of a held stage in which the run ended
    stage: str | None = None  # if it happens under held loads: their stage, and the share of them that is on
    stage_share: float | None = None


@dataclass(frozen=True)
class Trust:
    """How well the path was computed."""

    residual: float  # largest out-of-balance force of any step, over the forces in the structure
    reaction_error: float  # vertical reactions less loads at the capacity, over the loads
    artificial_energy: float  # share of the work up to the capacity that numerical aids absorbed
    bifurcations: int  # met before the capacity
    elements_over_depth: int | None
    steps: int
    factorisations: int
    solver: str


@dataclass(frozen=True)
class Convergence:
    """What `fea run --converge` adds. Loads are in the unit of `load_kN`; errors and the band are shares of 1."""

    meshes: tuple[dict[str, float], ...]  # refinement, dofs and load_kN of each run
    extrapolated_load_kN: float | None
    extrapolated_V_u_kN: float | None
    extrapolated_M_u_kNm: float | None
    mesh_error: float | None  # bounds the distance from the reported capacity to that of a much finer mesh
    imperfections: dict[str, float | None]  # load_kN for each variant; None where it stopped
    imperfection_band: tuple[float, float] | None  # lowest and highest capacity over the case's own, if any ran


@dataclass(frozen=True)
class Connection:
    """The stud rows at the capacity."""

    x_mm: tuple[float, ...]
    slip_mm: tuple[float, ...]
    uplift_mm: tuple[float, ...]
    stud_force_kN: tuple[float, ...]  # shear in one stud
    girder: int | None = None  # of a deck: the one that slips most


@dataclass(frozen=True, kw_only=True)
class Reliance:
    """A part that the case leaves to a default, and that raises the answer by over 5%, or may do."""

    default: str  # the field that was left out
    load_without_kN: float | None  # None if no answer was found without the part; `note` says why
    load_factor_without: float | None = None
    V_without_kN: float | None = None
    M_without_kNm: float | None = None
    part: str  # in words
    changes: dict[str, Any]  # to the case, which take the part away
    note: str = ""


@dataclass(frozen=True)
class ImperfectionPart:
    name: str
    size_mm: float  # the largest
    at_mm: float
    rule: str  # for the size, with its source


@dataclass(frozen=True)
class Imperfection:
    """The shape that the girder was given before it was loaded."""

    shape: str
    parts: tuple[ImperfectionPart, ...]
    signs: str  # which of `loads_kN` the result is for
    loads_kN: dict[str, float | None]  # the highest load with each choice of signs tried; None where that run stopped


@dataclass(frozen=True)
class LiftOff:
    """A support that has to hold the girder down."""

    at_mm: float
    force_kN: float  # the largest, in any stage up to the capacity
    from_load_kN: float
    girder: int | None = None  # of a deck
    stage: str | None = None  # the first held one in which it lifts


@dataclass(frozen=True)
class Diagrams:
    """The section forces along the girder, at its highest load. A jump has two entries."""

    x_mm: tuple[float, ...]
    shear_kN: tuple[float, ...]
    moment_kNm: tuple[float, ...]  # sagging positive


@dataclass(frozen=True)
class SidewaysBending:
    """Of a flange in its own plane, where that strains it most."""

    moment_kNm: float
    stress_MPa: float  # at its tips: the moment over the elastic modulus
    at_mm: float


@dataclass(frozen=True, kw_only=True)
class GirderForces:
    """One girder of a deck or on a curve, with the strip of slab that is nearest to it."""

    number: int  # from 1, on the right or the inside
    across_mm: float
    V_kN: float  # the largest
    M_kNm: float
    deflection_mm: float
    reactions_kN: tuple[float, ...]  # upward, at each support
    top_flange: SidewaysBending
    bottom_flange: SidewaysBending
    diagrams: Diagrams | None = None  # at the highest load


@dataclass(frozen=True, kw_only=True)
class CrossFrameForces:
    """Between two neighbours. A rising diagonal runs from the bottom of the first to the top of the second."""

    at_mm: float
    girders: tuple[int, int]
    forces_kN: dict[str, float]  # in each member, tension positive
    utilisation: float  # of the member that is nearest to yielding or buckling; 1 once one has


@dataclass(frozen=True)
class StageEnd:
    """The girder when a stage has been applied, or at its highest load. The forces include the stages before."""

    name: str
    factor: float  # on its loads: 1 for a held stage that was carried
    deflection_mm: float
    V_kN: float  # the largest
    M_kNm: float
    reactions_kN: tuple[float, ...]  # upward, at each support
    girders: tuple[GirderForces, ...] = ()
    cross_frames: tuple[CrossFrameForces, ...] = ()


@dataclass(frozen=True)
class SituationOutcome:
    """One arrangement of real loads that was analysed."""

    name: str
    status: str  # "stronger" if it was left once it had passed the worst; its `load_factor` is then a lower bound
    load_factor: float | None
    failure_mode: str | None


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """The tests that stand behind a failure mode. `mean` and `cov` are those of test/analysis."""

    tests: int
    mean: float | None = None
    cov: float | None = None
    model_factor: float  # γFE, which divides the resistance
    in_range: bool = False  # whether this girder is like the tested ones
    note: str


@dataclass(frozen=True, kw_only=True)
class RunResult(CheckResult):
    """A girder loaded to collapse. If `status` is "stopped" or "carried", the capacities and the failure mode are None.

    If it failed under held loads, `failed_stage` names them, and the load at the capacity is 0. A deck's loads,
    shears and moments are those of all its girders together, and `girders` has each one's.
    """

    status: Status
    reason: str  # one sentence on why the analysis ended
    failure_mode: str | None
    failure_at_mm: float | None
    V_u_kN: float | None
    M_u_kNm: float | None
    load_u_kN: float | None  # all applied loads together; for end rotation, the moment over the web's depth
    deflection_u_mm: float | None
    Mu_over_Mp: float | None
    highest_load_kN: float
    V_cr_kN: float | None
    M_cr_kNm: float | None
    load_cr_kN: float | None
    dofs: int
    trust: Trust
    load_factor: float | None = None  # with real loads: the multiple of the factored live loads at the capacity
    load_factor_cr: float | None = None  # and at the first buckling mode
    failed_stage: str | None = None
    stage_share: float | None = None  # of that stage's loads
    held_over_live: float | None = None  # the work of the held loads in the collapse, over that of the live ones
    situation: str | None = None  # the arrangement of real loads that this is the result for
    situations: tuple[SituationOutcome, ...] = ()
    placed_loads: tuple[dict[str, Any], ...] = ()  # its `[[loads]]`, each with its stage and factor
    stages: tuple[StageEnd, ...] = ()
    # With real loads, the path through the held stages before the curve: stage, stage_share and the curve's columns.
    held_curve: dict[str, list[float]] = field(default_factory=dict, repr=False)
    diagrams: Diagrams | None = None  # with real loads
    failed_girder: int | None = None  # of a deck: the number of the one that failed, or that works hardest if all do
    girders: tuple[GirderForces, ...] = ()  # of a deck or a curve, at the highest load
    cross_frames: tuple[CrossFrameForces, ...] = ()
    evidence: Evidence | None = None
    is_girder: bool = True  # not so for an own geometry that lacks a web or a flange; its V and M then mean little
    first_peak_kN: float | None = None  # where the load fell before it rose to the capacity
    relies_on: tuple[Reliance, ...] | None = None  # None if that was not looked into
    lift_off: tuple[LiftOff, ...] = ()
    imperfection: Imperfection | None = None
    events: tuple[Event, ...] = ()
    convergence: Convergence | None = None
    connection: Connection | None = None
    change_on_refining: float | None = None  # of the capacity, if the girder was meshed again where it failed
    versions: dict[str, str] = field(default_factory=dict)
    # Columns of curve.csv: deflection_mm, load_kN, shear_kN, moment_kNm, then others that the girder has.
    curve: dict[str, list[float]] = field(repr=False, metadata=NOT_IN_JSON)
    fields: "Fields | None" = field(default=None, repr=False, compare=False, metadata=NOT_IN_JSON)

    def to_dict(self) -> dict[str, Any]:
        """An event names its factor and its stage only if it has them, and the connection its girder. So a stored
        result keeps both as they were."""

        def given(entry: dict[str, Any]) -> dict[str, Any]:
            return {key: value for key, value in entry.items() if value is not None}

        data = super().to_dict()
        data["events"] = list(map(given, data["events"]))
        data["connection"] = data["connection"] and given(data["connection"])
        return data

"""The tables of a case file that give real loads, and the code that factors them."""

from typing import Annotated, Literal

from fea.case.kinds import Force, Length, NonNegative, PartialFactor, Position, Positive, Share, Table, unit

RealLoadKind = Literal["self_weight", "line", "point", "moment", "axial", "vehicle"]
StageName = Literal["steel", "permanent", "live"]
VALUE_UNITS = {"line": "kN/m", "point": "kN", "moment": "kNm", "axial": "kN"}


class RealLoadTable(Table):
    """Real loads, in place of `[load]`. They add no stiffener, brace or self-weight. See [loads](loads.md)."""

    kind: RealLoadKind
    name: str = ""
    stage: StageName | None = None
    """`steel`: carried before the slab has set. `permanent`: by the finished girder. Both are held while the `live`
    loads grow. Default: `live`, but `steel` for the self-weight."""
    value: float | None = None
    """In kN/m or kN, downward; kNm, clockwise with x to the right; or kN of axial compression."""
    at: Position | None = None
    """Of a point load or a moment. An axial load acts between the first support and here, by default the far end. Of a
    vehicle's first axle, with the others beyond it; by default it stands wherever it does most harm."""
    start: Position | None = None
    """Of a line load. Default: the first support."""
    end: Position | None = None
    """Default: the last support, or a cantilever's tip."""
    height: Literal["top", "shear_centre", "bottom"] | Position = "top"
    """Where a point load, a line load or a vehicle acts; a number is measured up from the web's lower edge."""
    across: Position | None = None
    """On a deck: from its centre line, to the left or the outside of a curve. Default: the girders share the load
    equally, but a vehicle takes its worst lane."""
    bearing_length: Length | None = None
    """Of a point load or a wheel, off a stiffener. Default: the model's wheel, or the width of the loaded flange."""
    factor: Positive | None = None
    """Default: 1, or the code's if the case has `[design]`."""
    model: Literal["LM1", "HL-93"] | None = None
    """One lane of EN 1991-2's or AASHTO's traffic, with its lane load. Give this or `axles`."""
    axles: tuple[Force, ...] | None = None
    """The weight of each."""
    spacing: tuple[Length, ...] | None = None
    """Between the axles."""
    lane: Annotated[NonNegative, unit("kN/m")] | None = None
    """A line load that goes with the vehicle, wherever it does harm. Default: the model's, or none."""
    lane_width: Length | None = None
    """On a deck, a vehicle keeps half of this from the roadway's edge. Default: the model's, or 3000."""
    impact: PartialFactor | None = None
    """The dynamic factor on the axles. Default: 1.33 for HL-93, and otherwise 1."""
    share: Positive = 1.0
    """Of the vehicle and its lane load that this girder carries, or the whole of a deck."""


class DesignTable(Table):
    """Factors the `[[loads]]` and the resistances. Each default is the code's; [loads](loads.md#factors) lists them."""

    code: Literal["en", "aashto"]
    gamma_G: Positive | None = None
    """On the self-weight and other loads that the steel carries alone."""
    gamma_G_inf: NonNegative | None = None
    """On those, where they relieve the girder."""
    gamma_DW: Positive | None = None
    """On other permanent loads, such as surfacing."""
    gamma_DW_inf: NonNegative | None = None
    """On those, where they relieve the girder."""
    gamma_pour: Positive | None = None
    """On the steel's loads during the pour."""
    gamma_IV: Positive | None = None
    """AASHTO: on the permanent loads in Strength IV, which has no live load."""
    gamma_traffic: Positive | None = None
    """On vehicles."""
    gamma_Q: Positive | None = None
    """On other live loads."""
    gamma_M0: PartialFactor | None = None
    """EN: on a resistance that yielding limits."""
    gamma_M1: PartialFactor | None = None
    """EN: on one that buckling limits."""
    gamma_C: PartialFactor | None = None
    """On the concrete's strength."""
    gamma_S: PartialFactor | None = None
    """EN: on the bars' strength."""
    gamma_V: PartialFactor | None = None
    """EN: on the studs' strength."""
    phi_f: Share | None = None
    """AASHTO: for flexure."""
    phi_v: Share | None = None
    """AASHTO: for shear."""
    phi_c: Share | None = None
    """AASHTO: for axial compression, and for stiffeners."""
    phi_w: Share | None = None
    """AASHTO: for web crippling."""
    phi_sc: Share | None = None
    """AASHTO: for studs."""
    model_factor: PartialFactor | None = None
    """γFE, on the resistance that `fea verify` finds. Default: from the tests of the failure mode."""

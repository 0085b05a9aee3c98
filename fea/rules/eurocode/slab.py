"""The slab beside the studs and round them, in longitudinal shear, and under a concentrated load."""

from collections.abc import Iterable
from math import hypot, sqrt
from typing import NamedTuple

from fea.case.schema import TransverseBarsTable
from fea.case.section import Slab, Studs, round_area
from fea.rules.check import Check
from fea.rules.eurocode import COMPOSITE, Factors


class _Surface(NamedTuple):
    """A surface along the slab on which it may shear, with its resistance per length."""

    resistance: float
    equation: str
    cot_theta: float


def slab_shear(slab: Slab, beside: float, in_tension: bool, gamma: Factors) -> Check:
    """The shear flow from the steel that the two vertical planes along the flange allow (EN 1994-2, 6.6.6).

    The share `beside` of it crosses them.
    """
    plane = _surface(slab, slab.thickness, tie_force(slab.transverse_bars), in_tension, gamma)
    flow = 2 * plane.resistance / beside
    return Check(
        value=flow,
        unit="kN/m",
        source=f"{COMPOSITE}, 6.6.6",
        note="The transverse bars are taken to carry no bending of the slab.",
        equation=f"{plane.equation}; vL,Rd = 2 × {plane.resistance:.0f}/{beside:.3f} = {flow:.0f} kN/m",
        steps={"surface": "beside the flange", "cot_theta": plane.cot_theta},
    )


def shear_round_studs(slab: Slab, studs: Studs, in_tension: bool, gamma: Factors) -> Check:
    """The shear flow that the surface round a row of studs allows (EN 1994-2, 6.6.6.1 and figure 6.15).

    All the flow crosses it. Only the bars below the studs' heads do, and each of those does twice. In a haunch the
    surface may take a shorter way, out to the haunch's sides.
    """
    over_heads, above_haunch = studs.spread + studs.head_diameter, max(studs.height - slab.haunch, 0.0)
    side = studs.height
    if slab.haunch:
        side = min(side, hypot(above_haunch, max(slab.haunch_width - over_heads, 0.0) / 2))
    below = [bars for bars in slab.transverse_bars if slab.height_of(bars.depth) < studs.height]
    surface = _surface(slab, 2 * side + over_heads, 2 * tie_force(below), in_tension, gamma)
    return Check(
        value=surface.resistance,
        unit="kN/m",
        source=f"{COMPOSITE}, 6.6.6",
        note="Only the transverse bars below the studs' heads cross the surface round the studs. They are taken to "
        "carry no bending of the slab.",
        equation=f"hf = 2 × {side:.0f} + {over_heads:.0f} mm; Asf = 2 Ab; {surface.equation}",
        steps={"surface": "round the studs", "cot_theta": surface.cot_theta},
    )


def tie_force(layers: Iterable[TransverseBarsTable]) -> float:
    """The yield force of these bars, per length of girder."""
    return sum(round_area(bars.diameter) / bars.spacing * bars.fy for bars in layers)


def _surface(slab: Slab, length: float, ties: float, in_tension: bool, gamma: Factors) -> _Surface:
    """The truss of EN 1992-1-1, 6.2.4, at its best angle, on a surface of that `length` across the girder."""
    ties, struts = ties / gamma.S, 0.6 * max(1 - slab.fc / 250, 0.5) * slab.fc / gamma.C * length
    balanced = sqrt(max(struts / ties - 1, 0.0)) if ties else 1.0
    cot = min(max(balanced, 1.0), 1.25 if in_tension else 2.0)
    uncracked = 0.4 * 0.7 * slab.ft / gamma.C * length  # 6.2.4(6)
    resistance = max(min(ties * cot, struts * cot / (1 + cot**2)), uncracked)
    equation = (
        "v = max(min(Asf fsd cot θ/s, ν fcd hf sin θ cos θ), 0.4 fctd hf)"
        f" = max(min({ties * cot:.0f}, {struts * cot / (1 + cot**2):.0f}), {uncracked:.0f}) = {resistance:.0f} kN/m"
    )
    return _Surface(resistance, equation, cot)


def slab_bearing(slab: Slab, length: float, width: float, room: float, gamma_C: float = 1.0) -> Check:
    """Between a plate and the flange, so that the loaded area grows over half the slab's depth."""
    growth = min(1 + slab.thickness / 2 / max(length, width), room, 3.0)
    F_Rd = length * width * slab.fc / gamma_C * growth
    return Check(
        value=F_Rd / 1e3,
        unit="kN",
        source="EN 1992-1-1:2004, 6.7",
        equation=f"FRdu = Ac0 (fck/γC) √(Ac1/Ac0) = {length:.0f} × {width:.0f} × {slab.fc:g}/{gamma_C:g} × {growth:.3f}"
        f" = {F_Rd / 1e3:.1f} kN",
    )

"""The slab beside the studs, in longitudinal shear, and under a concentrated load."""

from math import sqrt

from fea.case.section import Slab, round_area
from fea.rules.check import Check
from fea.rules.eurocode import COMPOSITE, Factors


def slab_shear(slab: Slab, beside: float, in_tension: bool, gamma: Factors) -> Check:
    """The shear flow from the steel (EN 1994-2, 6.6.6, by EN 1992-1-1, 6.2.4).

    The share `beside` of it crosses the two vertical planes along the flange.
    """
    ties = sum(round_area(bars.diameter) / bars.spacing * bars.fy for bars in slab.transverse_bars) / gamma.S
    struts = 0.6 * max(1 - slab.fc / 250, 0.5) * slab.fc / gamma.C * slab.thickness
    balanced = sqrt(max(struts / ties - 1, 0.0)) if ties else 1.0
    cot = min(max(balanced, 1.0), 1.25 if in_tension else 2.0)
    uncracked = 0.4 * 0.7 * slab.ft / gamma.C * slab.thickness  # 6.2.4(6)
    plane = max(min(ties * cot, struts * cot / (1 + cot**2)), uncracked)
    return Check(
        value=2 * plane / beside,
        unit="kN/m",
        source=f"{COMPOSITE}, 6.6.6",
        note="The transverse bars are taken to carry no bending of the slab.",
        equation="v = max(min(Asf fsd cot θ/s, ν fcd hf sin θ cos θ), 0.4 fctd hf)"
        f" = max(min({ties * cot:.0f}, {struts * cot / (1 + cot**2):.0f}), {uncracked:.0f}) = {plane:.0f} kN/m"
        f"; vL,Rd = 2 × {plane:.0f}/{beside:.3f} = {2 * plane / beside:.0f} kN/m",
        steps={"cot_theta": cot},
    )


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

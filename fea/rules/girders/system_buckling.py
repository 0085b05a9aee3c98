"""Girders that their cross-frames join, buckling sideways and twisting as one. Units are N and mm."""

from math import pi, sqrt

from fea.case.section import Section
from fea.rules.check import Check
from fea.sections.elastic import properties
from fea.sections.strips import steel_strips
from fea.sections.thin_walled import sideways_inertia

YURA = "Yura, Helwig, Herman and Zhou 2008"


def system_buckling(section: Section, girders: int, spacing: float, length: float, E: float, sagging: bool) -> Check:
    """The elastic critical moment of all the bare girders together, in even bending between forks.

    The outer two resist twist, by bending in their own planes; all of them resist sway. The frames are rigid, and the
    girders' own stiffness in torsion is left out.
    """
    strips = steel_strips(section)
    _, centroid, Ix = properties(strips)
    flanges = [(section.top_flange, strips[-1].middle - centroid), (section.bottom_flange, centroid - strips[0].middle)]
    (compressed, c), (stretched, t) = flanges if sagging else flanges[::-1]
    I_eff, width = sideways_inertia(compressed) + t / c * sideways_inertia(stretched), (girders - 1) * spacing
    moment = pi**2 * width * E / length**2 * sqrt(girders / 2 * I_eff * Ix) / 1e6
    return Check(
        value=moment,
        unit="kNm",
        source=YURA,
        equation=f"Mgs = π² w E/L² √(n/2 Ieff Ix) = π² × {width:g} × {E:g}/{length:g}²"
        f" × √({girders / 2:g} × {I_eff:.4g} × {Ix:.4g}) = {moment:.1f} kNm",
        steps={"L_mm": length, "I_eff_mm4": I_eff, "I_x_mm4": Ix},
    )

"""Two models of a composite panel in shear and sagging, ML1 and ML2 of Nascimento, section 5. Results are in kN."""

from math import atan, degrees, pi, sin, sqrt

from fea.case.section import Section, Slab, Studs, round_area
from fea.rules.check import Check
from fea.rules.girders.steel_shear import (
    buckling_stress,
    hinge_moment,
    strongest_band,
    tension_band,
    web_dimensions,
    within_cardiff_range,
)
from fea.rules.girders.web_panel import WebPanel
from fea.rules.remarks import outside
from fea.sections.plastic import STRESS_BLOCK, plastic_moment
from fea.sections.strips import slab_strip, steel_strips

STRUT_AND_TIE = "Darehshouri, Shanmugam and Osman 2012 (Nascimento, ML1)"
PULL_OUT = "Yatim, Shanmugam and Wan Badaruzzaman 2015 (Nascimento, ML2)"

EFFECTIVE_DEPTH = 0.85  # of the slab's thickness; the paper gives none, and its table 12 implies this
STRUT_STRENGTH = 0.85 * 0.6  # of fc; ACI 318M-05, A.3.2, for a strut without confining bars
WIDEST_TESTED = 500 / 60  # the slab's width over its thickness


def composite_strut_and_tie(panel: WebPanel, slab: Slab, studs: Studs, degree: float = 1.0) -> Check:
    """A tension field anchored in flange and slab together, struts between the studs, and the slab beside the flange.

    Eqs. 22 to 25. The paper gives no strut, so it is assumed: from the head of each stud in one row to the foot of
    the next, with the head's area seen along it. The field lies at the paper's first guess, two thirds of the diagonal.
    """
    section, tau = panel.section, buckling_stress(panel)
    chord = _chord_moment(section, slab)
    band = tension_band(panel, atan(1 / panel.aspect_ratio) / 1.5, chord, hinge_moment(section.bottom_flange))
    steel = (tau * panel.web.area + band.shear) / 1e3
    omega = atan(studs.height / studs.spacing)
    strut = STRUT_STRENGTH * slab.fc * round_area(studs.head_diameter) * sin(omega) / 1e3
    over_flange = strut * sin(omega) * studs.per_row
    width, depth = max(slab.width - section.top_flange.width, 0.0), EFFECTIVE_DEPTH * slab.thickness
    beside_flange = 0.17 * sqrt(slab.fc) * width * depth / 1e3
    shear = steel + over_flange + beside_flange
    check = Check(
        value=shear,
        unit="kN",
        source=STRUT_AND_TIE,
        note="The strut is assumed, since the source gives none.",
        equation="V = d tw τcr + g tw σt sin φ + Fst sin ω Nst + 0.17 √fc (bs − bf) ds"
        f" = {web_dimensions(panel)} × {tau:.1f} + {band.numbers(panel)}"
        f" + {1e3 * strut:.0f} × sin {degrees(omega):.1f}° × {studs.per_row}"
        f" + 0.17 √{slab.fc:g} × {width:g} × {depth:g} = {shear:.1f} kN",
        steps=panel.steps()
        | {"M_pn_kNm": chord / 1e6}
        | band.steps()
        | {"V_s_kN": steel, "F_st_kN": strut, "omega_deg": degrees(omega)}
        | {"V_c_D_kN": over_flange, "V_c_B_kN": beside_flange},
    )
    partial = f"The model assumes full connection, and the degree is {degree:.2f}." if degree < 1 else ""
    wide = slab.width > WIDEST_TESTED * slab.thickness
    untested = "The whole slab counts in shear, and it is wider for its thickness than any tested." if wide else ""
    return outside(within_cardiff_range(check, panel), partial, untested)


def composite_pull_out(panel: WebPanel, slab: Slab, studs: Studs, degree: float = 1.0) -> Check:
    """The bare steel's tension field, and a slab that lies between its own shear and the studs' pull-out.

    Eqs. 22 and 26 to 28, with the slab's `ft` as fctm.
    """
    tau, band = buckling_stress(panel), strongest_band(panel)
    steel = (tau * panel.web.area + band.shear) / 1e3
    perimeter = pi * (studs.head_diameter + studs.height) + 2 * (studs.per_row - 1) * studs.gauge
    pull_out = perimeter * studs.height * slab.ft / 1e3
    alone = _slab_shear(slab) / 1e3
    concrete = alone + degree * (pull_out - alone)
    shear = steel + concrete
    check = Check(
        value=shear,
        unit="kN",
        source=PULL_OUT,
        equation=f"Vb = [π (Dn + hn) + 2 s] hn fctm = [π ({studs.head_diameter:g} + {studs.height:g})"
        f" + 2 × {(studs.per_row - 1) * studs.gauge:g}] × {studs.height:g} × {slab.ft:g} = {pull_out:.1f} kN;"
        " V = d tw τcr + g tw σt sin φ + Va + ξ (Vb − Va)"
        f" = {web_dimensions(panel)} × {tau:.1f} + {band.numbers(panel)}"
        f" + {1e3 * alone:.0f} + {degree:.2f} × ({1e3 * pull_out:.0f} − {1e3 * alone:.0f}) = {shear:.1f} kN",
        steps=panel.steps()
        | band.steps()
        | {"V_s_kN": steel, "V_a_kN": alone, "V_b_kN": pull_out, "degree": degree, "V_c_kN": concrete},
    )
    many = f"The cone is given for one or two studs in a row, not {studs.per_row}." if studs.per_row > 2 else ""
    return outside(within_cardiff_range(check, panel), many)


def _chord_moment(section: Section, slab: Slab) -> float:
    """Mpn: the top flange and the slab bending together, with the slab in compression."""
    flange = [strip for strip in steel_strips(section) if strip.part == "top_flange"]
    return plastic_moment([*flange, slab_strip(section, slab, STRESS_BLOCK * slab.fc)])


def _slab_shear(slab: Slab) -> float:
    """Va in N: EN 1992-1-1, eq. 6.2b, which needs no bars."""
    depth = EFFECTIVE_DEPTH * slab.thickness
    return 0.035 * min(1 + sqrt(200 / depth), 2.0) ** 1.5 * sqrt(slab.fc) * slab.width * depth

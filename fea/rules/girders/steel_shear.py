"""Four models of a steel web panel in pure shear, M1 to M4 of Nascimento, section 3. Results are in kN."""

from math import atan, cos, degrees, hypot, sin, sqrt
from typing import NamedTuple

from fea.case.section import Plate
from fea.rules.check import Check
from fea.rules.girders.web_panel import WebPanel
from fea.rules.remarks import outside, remarked

BASLER = "Basler 1961 (Nascimento, M1)"
TENSION_FIELD = "Cardiff model, ENV 1993-1-1 (Nascimento, M2)"
SIMPLE_POST_CRITICAL = "Dubas 1972, ENV 1993-1-1 (Nascimento, M3)"
ROTATED_STRESS_FIELD = "Höglund, EN 1993-1-5 (Nascimento, M4)"

UNANCHORED = "The model needs a rigid end post to anchor its tension field."
ANGLES_TRIED = 200  # between θ/2 and θ; the resistance is level at its maximum


def basler(panel: WebPanel) -> Check:
    """A tension field anchored in the stiffeners alone (eq. 5)."""
    tau_cr = min(panel.tau_cr, panel.tau_y)
    band = sqrt(3) * (panel.tau_y - tau_cr) / (2 * hypot(1, panel.aspect_ratio))
    shear = (tau_cr + band) * panel.web.area / 1e3
    check = Check(
        value=shear,
        unit="kN",
        source=BASLER,
        note="The web yields before it buckles, so τcr is taken as τy." if tau_cr < panel.tau_cr else "",
        equation="V = [τcr + √3 (τy − τcr) / (2 √(1 + (a/d)²))] d tw"
        f" = [{tau_cr:.1f} + √3 ({panel.tau_y:.1f} − {tau_cr:.1f}) / (2 √(1 + {panel.aspect_ratio:.3f}²))]"
        f" × {web_dimensions(panel)} = {shear:.1f} kN",
        steps=panel.steps() | {"tension_field_MPa": band},
    )
    return outside(check, _unanchored(panel))


class TensionBand(NamedTuple):
    """The yielded diagonal band of the Cardiff mechanism (eqs. 10 to 12)."""

    angle: float
    stress: float
    top_anchorage: float
    bottom_anchorage: float
    width: float
    shear: float  # the vertical part of its force

    def steps(self) -> dict[str, float | str]:
        return {
            "sigma_t_MPa": self.stress,
            "phi_deg": degrees(self.angle),
            "C_top_mm": self.top_anchorage,
            "C_bottom_mm": self.bottom_anchorage,
            "g_mm": self.width,
        }

    def numbers(self, panel: WebPanel) -> str:
        return f"{self.width:.1f} × {panel.web.thickness:g} × {self.stress:.1f} × sin {degrees(self.angle):.1f}°"


def tension_field(panel: WebPanel) -> Check:
    """A tension field anchored in the stiffeners and in the flanges, which form plastic hinges (eq. 6)."""
    tau_bb, band = buckling_stress(panel), strongest_band(panel)
    shear = (tau_bb * panel.web.area + 0.9 * band.shear) / 1e3
    check = Check(
        value=shear,
        unit="kN",
        source=TENSION_FIELD,
        equation="V = d tw τbb + 0.9 g tw σt sin φ"
        f" = {web_dimensions(panel)} × {tau_bb:.1f} + 0.9 × {band.numbers(panel)} = {shear:.1f} kN",
        steps=panel.steps() | {"tau_bb_MPa": tau_bb} | band.steps(),
    )
    return within_cardiff_range(check, panel)


def within_cardiff_range(check: Check, panel: WebPanel) -> Check:
    proportioned = 1 <= round(panel.aspect_ratio, 3) <= 3
    return outside(
        check, "" if proportioned else f"a/d = {panel.aspect_ratio:.3g} is outside 1 to 3.", _unanchored(panel)
    )


def buckling_stress(panel: WebPanel) -> float:
    """τbb of eqs. 7 to 9: the critical stress, with a transition to yield."""
    if panel.slenderness >= 1.25:
        return panel.tau_cr
    return panel.tau_y * min(1.0, 1 - 0.8 * (panel.slenderness - 0.8))


def hinge_moment(flange: Plate) -> float:
    return flange.width * flange.thickness**2 * flange.fy / 4


def strongest_band(panel: WebPanel) -> TensionBand:
    """At the angle, between half the diagonal's and the diagonal's, that carries most."""
    diagonal = atan(1 / panel.aspect_ratio)
    top, bottom = hinge_moment(panel.section.top_flange), hinge_moment(panel.section.bottom_flange)
    angles = (diagonal * (1 + i / ANGLES_TRIED) / 2 for i in range(ANGLES_TRIED + 1))
    return max((tension_band(panel, angle, top, bottom) for angle in angles), key=lambda band: band.shear)


def tension_band(panel: WebPanel, angle: float, top_moment: float, bottom_moment: float) -> TensionBand:
    """For given plastic moments of the top and bottom chords."""
    stress = sqrt(3) * (panel.tau_y - buckling_stress(panel))
    pull = stress * panel.web.thickness
    top, bottom = (
        min(2 / sin(angle) * sqrt(moment / pull), panel.length) if pull else panel.length
        for moment in (top_moment, bottom_moment)
    )
    width = panel.depth * cos(angle) - (panel.length - top - bottom) * sin(angle)
    return TensionBand(angle, stress, top, bottom, width, pull * width * sin(angle))


def simple_post_critical(panel: WebPanel) -> Check:
    """A mean post-buckling stress over the whole web (eqs. 13 to 16; eq. 16 prints λ² for λ)."""
    slenderness = panel.slenderness
    if slenderness <= 0.8:
        share, symbols, numbers = 1.0, "", ""
    elif slenderness < 1.2:
        share = 1 - 0.625 * (slenderness - 0.8)
        symbols, numbers = " [1 − 0.625 (λw − 0.8)]", f" × [1 − 0.625 ({slenderness:.3f} − 0.8)]"
    else:
        share, symbols, numbers = 0.9 / slenderness, " 0.9/λw", f" × 0.9/{slenderness:.3f}"
    shear = share * panel.plastic_shear / 1e3
    return Check(
        value=shear,
        unit="kN",
        source=SIMPLE_POST_CRITICAL,
        equation=f"V = d tw τy{symbols} = {web_dimensions(panel)} × {panel.tau_y:.1f}{numbers} = {shear:.1f} kN",
        steps=panel.steps() | {"tau_ba_MPa": share * panel.tau_y},
    )


def rotated_stress_field(panel: WebPanel) -> Check:
    """The web and the whole flange term, with η = 1 and no moment (eqs. 17 to 20)."""
    flange, chi = panel.weaker_flange, web_factor(panel)
    c = hinge_distance(panel, flange)
    shear = rotated_field_shear(panel) / 1e3
    check = Check(
        value=shear,
        unit="kN",
        source=ROTATED_STRESS_FIELD,
        equation="V = min(χw d tw τy + bf tf² fyf/c, d tw τy)"
        f" = min({chi:.3f} × {web_dimensions(panel)} × {panel.tau_y:.1f}"
        f" + {flange.width:g} × {flange.thickness:g}² × {flange.fy:g}/{c:.1f},"
        f" {web_dimensions(panel)} × {panel.tau_y:.1f}) = {shear:.1f} kN",
        steps=panel.steps()
        | {
            "chi_w": chi,
            "V_bw_kN": chi * panel.plastic_shear / 1e3,
            "c_mm": c,
            "V_bf_kN": flange_term(panel, flange) / 1e3,
            "V_pl_kN": panel.plastic_shear / 1e3,
        },
    )
    return remarked(check, "" if panel.anchored else "With a non-rigid end post.")


def rotated_field_shear(panel: WebPanel) -> float:
    """M4's value alone, in N."""
    return min(web_factor(panel) * panel.plastic_shear + flange_term(panel, panel.weaker_flange), panel.plastic_shear)


def web_factor(panel: WebPanel, eta: float = 1.0) -> float:
    """χw of EN 1993-1-5, table 5.1."""
    if panel.slenderness >= 1.08 and panel.anchored:
        return 1.37 / (0.7 + panel.slenderness)
    return min(0.83 / panel.slenderness, eta)


def flange_term(panel: WebPanel, flange: Plate) -> float:
    """The shear that four flange hinges carry when there is no moment, in N."""
    return 4 * hinge_moment(flange) / hinge_distance(panel, flange)


def hinge_distance(panel: WebPanel, flange: Plate) -> float:
    web = panel.web
    return panel.length * (0.25 + 1.6 * 4 * hinge_moment(flange) / (web.thickness * panel.depth**2 * web.fy))


def web_dimensions(panel: WebPanel) -> str:
    """`d tw` in an equation's numbers."""
    return f"{panel.depth:g} × {panel.web.thickness:g}"


def _unanchored(panel: WebPanel) -> str:
    return "" if panel.anchored else UNANCHORED

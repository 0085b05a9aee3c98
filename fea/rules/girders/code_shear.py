"""The shear clauses of EN 1993-1-5 and AASHTO LRFD for a web with transverse stiffeners. Results are in kN."""

from dataclasses import dataclass, replace
from math import hypot, sqrt

from fea.case.section import Plate, Section
from fea.rules import aashto
from fea.rules.check import Check
from fea.rules.eurocode import PLATES
from fea.rules.eurocode.plates import effective_flange_width
from fea.rules.eurocode.webs import anchoring_flange, shear_area_factor
from fea.rules.girders.steel_shear import flange_term, hinge_distance, web_dimensions, web_factor
from fea.rules.girders.web_panel import WebPanel
from fea.rules.remarks import outside
from fea.rules.threshold import largest
from fea.sections.plastic import plastic_moment, plastic_section, plastic_strips

EN1993_1_5 = f"{PLATES}, 5.2 to 5.4 and 7.1"
AASHTO = f"{aashto.EDITION}, 6.10.9"


def en1993_1_5_shear(
    panel: WebPanel,
    moment_per_shear: float = 0.0,
    fixed_moment: float = 0.0,
    *,
    sagging: bool = True,
    degree: float = 1.0,
    eta: float | None = None,
    gamma_M0: float = 1.0,
    gamma_M1: float = 1.0,
) -> Check:
    """The shear at which the panel fails while it also carries M = `fixed_moment` + `moment_per_shear` × V.

    `degree` is that of a slab's connection. η defaults to the value that 5.1(2) recommends.
    """
    eta = eta or shear_area_factor(panel.web.fy)
    chi, flange = web_factor(panel, eta), anchoring_flange(panel.weaker_flange, panel.web)
    M_f, M_pl = _moment_resistances(panel.section, sagging, degree)
    envelope = _Envelope(
        V_bw=chi * panel.plastic_shear / gamma_M1,
        V_bf=flange_term(panel, flange) / gamma_M1,
        V_max=eta * panel.plastic_shear / gamma_M1,
        M_f=M_f / gamma_M0,
        M_pl=M_pl / gamma_M0,
    )
    shear = envelope.reached_by(moment_per_shear, fixed_moment)
    moment = abs(fixed_moment + moment_per_shear * shear)
    governs, equation = envelope.working(shear, moment)
    web = (
        f"Vbw = χw hw t τy/γM1 = {chi:.3f} × {web_dimensions(panel)} × {panel.tau_y:.1f}/{gamma_M1:g}"
        f" = {envelope.V_bw / 1e3:.1f} kN"
    )
    check = Check(
        value=shear / 1e3,
        unit="kN",
        source=EN1993_1_5,
        basis="characteristic" if gamma_M0 == gamma_M1 == 1 else "design",
        note="The plastic moment is reached before shear matters." if governs == "bending" else "",
        equation=f"{web}; {equation}",
        steps=panel.steps()
        | {
            "end_post": "rigid" if panel.anchored else "non-rigid",
            "eta": eta,
            "chi_w": chi,
            "V_bw_kN": envelope.V_bw / 1e3,
            "c_mm": hinge_distance(panel, flange),
            "V_bf_kN": envelope.flange_shear(moment) / 1e3,
            "M_Ed_kNm": moment / 1e6,
            "M_f_kNm": envelope.M_f / 1e6,
            "M_pl_kNm": envelope.M_pl / 1e6,
            "governs": governs,
        },
    )
    return outside(check, "The code covers steels up to S700." if panel.web.fy > 700 else "")


@dataclass(frozen=True)
class _Envelope:
    """The pairs of shear and moment that a panel can carry."""

    V_bw: float
    V_bf: float  # with no moment
    V_max: float
    M_f: float
    M_pl: float

    def flange_shear(self, moment: float) -> float:
        return self.V_bf * max(1 - (moment / self.M_f) ** 2, 0.0)

    def shear_with(self, moment: float) -> float:
        if moment <= self.M_f:
            return min(self.V_bw + self.flange_shear(moment), self.V_max)
        if moment > self.M_pl:
            return 0.0
        return self.V_bw * (1 + sqrt((self.M_pl - moment) / (self.M_pl - self.M_f))) / 2  # eq. 7.1

    def reached_by(self, moment_per_shear: float, fixed_moment: float) -> float:
        return largest(lambda V: self.shear_with(abs(fixed_moment + moment_per_shear * V)) >= V, 0.0, self.V_max)

    def working(self, shear: float, moment: float) -> tuple[str, str]:
        """What governs at a point on the envelope, and its equation."""
        V, V_bw, M, M_f, M_pl = shear / 1e3, self.V_bw / 1e3, moment / 1e6, self.M_f / 1e6, self.M_pl / 1e6
        if moment <= self.M_f:
            return "shear", (
                f"V = min(Vbw + Vbf,0 [1 − (M/Mf)²], η hw t τy/γM1) = min({V_bw:.1f} + {self.V_bf / 1e3:.1f}"
                f" × [1 − ({M:.1f}/{M_f:.1f})²], {self.V_max / 1e3:.1f}) = {V:.1f} kN"
            )
        if shear <= self.V_bw / 2:
            return "bending", f"M = Mpl = {M_pl:.1f} kNm at V = {V:.1f} kN ≤ Vbw/2"
        return "interaction", (
            f"M/Mpl + (1 − Mf/Mpl)(2V/Vbw − 1)² = {M:.1f}/{M_pl:.1f} + (1 − {M_f:.1f}/{M_pl:.1f})"
            f"(2 × {V:.1f}/{V_bw:.1f} − 1)² = 1 at V = {V:.1f} kN"
        )


def _moment_resistances(section: Section, sagging: bool, degree: float) -> tuple[float, float]:
    """Mf and Mpl of 7.1: effective flanges, without the web and with all of it."""
    if not sagging:
        section = replace(section, bottom_flange=_effective_flange(section.bottom_flange, section.web))
    elif section.slab is None:
        section = replace(section, top_flange=_effective_flange(section.top_flange, section.web))
    M_pl = plastic_section(section, sagging, degree).moment
    if section.slab and (sagging or section.slab.bars):  # EN 1994-2, 6.2.2.5(2)
        return plastic_moment([s for s in plastic_strips(section, sagging, degree) if s.part != "web"], sagging), M_pl
    top, bottom = section.top_flange, section.bottom_flange
    lever_arm = section.web.width + (top.thickness + bottom.thickness) / 2
    return min(top.area * top.fy, bottom.area * bottom.fy) * lever_arm, M_pl


def _effective_flange(flange: Plate, web: Plate) -> Plate:
    return replace(flange, width=effective_flange_width(flange, web))


def aashto_shear(panel: WebPanel, *, phi_v: float = 1.0) -> Check:
    """With the code's own E. Only stiffened interior panels have a tension field; the moment plays no part."""
    web, ratio = panel.web, panel.aspect_ratio
    stiffened = round(ratio, 3) <= (1.5 if panel.at_end else 3.0)
    k = 5 + 5 / ratio**2 if stiffened else 5.0
    slenderness, reference = panel.depth / web.thickness, sqrt(aashto.E * k / web.fy)
    inelastic = slenderness <= 1.4 * reference
    C = min(1.12 * reference / slenderness, 1.0) if inelastic else 1.57 * (reference / slenderness) ** 2
    V_p = 0.58 * web.fy * web.area / 1e3
    web_to_flanges = 2 * web.area / (panel.section.top_flange.area + panel.section.bottom_flange.area)

    kind, note = "interior panel", ""
    if panel.at_end or not stiffened:
        kind = "end panel" if stiffened else "unstiffened"
        reason = "an end panel" if stiffened else f"at a/d = {ratio:.3g} the web counts as unstiffened"
        note = f"No tension field: {reason}."
        share, symbols, numbers = C, "C", f"{C:.3f}"
    elif web_to_flanges <= 2.5:
        share = C + 0.87 * (1 - C) / hypot(1, ratio)
        symbols = "[C + 0.87 (1 − C)/√(1 + (do/D)²)]"
        numbers = f"[{C:.3f} + 0.87 (1 − {C:.3f})/√(1 + {ratio:.3f}²)]"
    else:
        share = C + 0.87 * (1 - C) / (hypot(1, ratio) + ratio)
        symbols = "[C + 0.87 (1 − C)/(√(1 + (do/D)²) + do/D)]"
        numbers = f"[{C:.3f} + 0.87 (1 − {C:.3f})/(√(1 + {ratio:.3f}²) + {ratio:.3f})]"
    shear = phi_v * V_p * share
    check = Check(
        value=shear,
        unit="kN",
        source=AASHTO,
        basis="characteristic" if phi_v == 1 else "design",
        note=note,
        equation=f"V = φv 0.58 Fyw D tw {symbols} = {phi_v:g} × 0.58 × {web.fy:g} × {web_dimensions(panel)}"
        f" × {numbers} = {shear:.1f} kN",
        steps={"panel": kind, "aspect_ratio": ratio, "k": k, "C": C, "V_p_kN": V_p, "web_to_flanges": web_to_flanges},
    )
    return outside(check, f"D/tw = {slenderness:.4g} is above the 150 of 6.10.2.1.1." if slenderness > 150 else "")

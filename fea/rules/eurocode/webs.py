"""A web in shear and under a patch load, and its stiffeners: EN 1993-1-5, sections 5 to 9."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from math import inf, pi, sqrt

from fea.case.girder import LongitudinalStiffener, Stiffener
from fea.case.section import Plate, Section
from fea.materials.elasticity import euler_stress
from fea.rules.check import Check, Trial
from fea.rules.eurocode import PLATES, E, Factors, epsilon
from fea.rules.eurocode.members import CURVES, reduction
from fea.rules.eurocode.plates import outstand_reduction
from fea.rules.scope import Limit
from fea.sections.stiffeners import Strut, bearing_area, stiffener_strut


def shear_area_factor(fy: float) -> float:
    """η, as 5.1(2) recommends it."""
    return 1.2 if fy <= 460 else 1.0


def anchoring_flange(flange: Plate, web: Plate) -> Plate:
    """No more than 15 ε tf on each side of the web (5.4(1))."""
    return replace(flange, width=min(flange.width, 30 * epsilon(flange.fy) * flange.thickness + web.thickness))


def shear_buckling_factor(aspect_ratio: float, stiffness: float = 0.0, count: int = 0) -> float:
    """kτ (A.3). `stiffness` is Isl/(t³ hw) of all `count` longitudinal stiffeners."""
    alpha = aspect_ratio
    plain = 5.34 + 4 / alpha**2 if alpha >= 1 else 4 + 5.34 / alpha**2
    if count in (1, 2) and alpha < 3:
        return max(4.1 + (6.3 + 0.18 * stiffness) / alpha**2 + 2.2 * stiffness ** (1 / 3), plain)
    return plain + max(9 / alpha**2 * stiffness**0.75, 2.1 * stiffness ** (1 / 3))


def critical_shear_stress(k_tau: float, depth: float, thickness: float) -> float:
    return k_tau * euler_stress(depth, thickness, E)


def with_web(flat: Plate, paired: bool, web: Plate, overhang: float = inf) -> Strut:
    """With 15 ε t of web on each side, as far as there is any (figure 9.1)."""
    side = 15 * epsilon(web.fy) * web.thickness
    return stiffener_strut(flat, paired, web.thickness, side + flat.thickness + min(side, overhang))


@dataclass(frozen=True)
class ShearedWeb:
    section: Section
    length: float  # infinite where one end has no stiffener
    anchored: bool  # by a rigid end post, or by the next panel
    gamma: Factors = Factors()  # noqa: RUF009
    stiffeners: Sequence[LongitudinalStiffener] = ()

    @cached_property
    def tau_cr(self) -> float:
        """Of the whole panel or of its deepest part, whichever is less (5.3(5))."""
        web, edges = self.section.web, sorted([0.0, self.section.web.width, *(each.z for each in self.stiffeners)])
        inertia = sum(with_web(each.plate, each.paired, web).inertia for each in self.stiffeners)
        whole = shear_buckling_factor(self.length / web.width, inertia / (web.thickness**3 * web.width), len(edges) - 2)
        deepest = max(top - bottom for bottom, top in pairwise(edges))
        panels = ((whole, web.width), (shear_buckling_factor(self.length / deepest), deepest))
        return min(critical_shear_stress(k, depth, web.thickness) for k, depth in panels)

    @cached_property
    def slenderness(self) -> float:
        return 0.76 * sqrt(self.section.web.fy / self.tau_cr)

    @cached_property
    def chi(self) -> float:
        """Table 5.1."""
        if self.slenderness >= 1.08 and self.anchored:
            return 1.37 / (0.7 + self.slenderness)
        return min(0.83 / self.slenderness, shear_area_factor(self.section.web.fy))

    @cached_property
    def _factor(self) -> float:
        """A web that cannot buckle takes γM0."""
        return self.gamma.M0 if self.chi == shear_area_factor(self.section.web.fy) else self.gamma.M1

    @cached_property
    def _yield_shear(self) -> float:
        return self.section.web.area * self.section.web.fy / sqrt(3) / self._factor

    @cached_property
    def V_bw(self) -> float:
        return self.chi * self._yield_shear

    @cached_property
    def V_cr(self) -> float:
        """What a transverse stiffener need not carry (9.3.3(3))."""
        return self._yield_shear / self.slenderness**2

    @cached_property
    def _V_bf(self) -> float:
        """With no moment (5.4)."""
        web, flanges = self.section.web, (self.section.top_flange, self.section.bottom_flange)
        flange = anchoring_flange(min(flanges, key=lambda each: each.area * each.fy), web)
        hinges = flange.width * flange.thickness**2 * flange.fy
        c = self.length * (0.25 + 1.6 * hinges / (web.thickness * web.width**2 * web.fy))
        return hinges / c / self.gamma.M1

    def shear(self, V_Ed: float, M_over_Mf: float) -> Trial:
        web = self.section.web
        V_bf, V_max = self._V_bf * max(1 - M_over_Mf**2, 0.0), shear_area_factor(web.fy) * self._yield_shear
        V_Rd = min(self.V_bw + V_bf, V_max)

        def working() -> Check:
            return Check(
                value=V_Rd / 1e3,
                unit="kN",
                source=f"{PLATES}, 5.2 to 5.4",
                equation=f"{self._web_equation}; VRd = min(Vbw + Vbf,0 max(1 − (MEd/Mf)², 0), η hw t fyw/(√3 γM))"
                f" = min({self.V_bw / 1e3:.1f} + {self._V_bf / 1e3:.1f} × max(1 − {M_over_Mf:.3f}², 0),"
                f" {V_max / 1e3:.1f}) = {V_Rd / 1e3:.1f} kN",
                steps={
                    "end_post": "rigid" if self.anchored else "non-rigid",
                    "tau_cr_MPa": self.tau_cr,
                    "lambda_w": self.slenderness,
                    "chi_w": self.chi,
                },
            )

        return Trial(V_Ed / V_Rd, working)

    def shear_with_bending(self, V_Ed: float, M_Ed: float, M_f: float, M_pl: float) -> Trial:
        """7.1. Both effects are scaled until they meet it, so that the utilisation is in proportion to them."""
        eta1, eta3, web_share = M_Ed / M_pl, V_Ed / self.V_bw, 1 - M_f / M_pl
        utilisation, binds = max(eta1, eta3), eta1 / 2 < eta3 < M_Ed / M_f
        if binds:  # the root of η1/u + web_share (2 η3/u − 1)² = 1
            a, b, c = 1 - web_share, 4 * web_share * eta3 - eta1, 4 * web_share * eta3**2
            root = sqrt(b**2 + 4 * a * c)
            utilisation = 2 * c / (b + root) if b > 0 else (root - b) / (2 * a)

        def working() -> Check:
            V, M = V_Ed / utilisation / 1e3, M_Ed / utilisation / 1e6
            interaction = (
                f"M/Mpl + (1 − Mf/Mpl)(2V/Vbw − 1)² = {M:.1f}/{M_pl / 1e6:.1f} + (1 − {M_f / 1e6:.1f}/{M_pl / 1e6:.1f})"
                f"(2 × {V:.1f}/{self.V_bw / 1e3:.1f} − 1)² = 1 at V = {V:.1f} kN"
            )
            equation = f"{self._web_equation}; {interaction}"
            return Check(V, "kN", f"{PLATES}, 7.1", equation=equation, steps={"M_Ed_kNm": M_Ed / 1e6})

        return Trial(utilisation, working, binds)

    @property
    def _web_equation(self) -> str:
        web = self.section.web
        return (
            f"Vbw = χw hw t fyw/(√3 γM) = {self.chi:.3f} × {web.width:g} × {web.thickness:g} × {web.fy:g}"
            f"/(√3 × {self._factor:g}) = {self.V_bw / 1e3:.1f} kN"
        )


def _m1(flange: Plate, web: Plate) -> float:
    """How far the flange spreads a load along the web (6.8)."""
    return flange.fy * anchoring_flange(flange, web).width / (web.fy * web.thickness)


def patch_load(
    web: Plate,
    flange: Plate,
    bearing: float,
    panel_length: float,
    *,
    free_end: float | None = None,
    pushes: bool = True,
    opposed: float = 0.0,
    gamma_M1: float = 1.0,
) -> Check:
    """Section 6, type (a); or type (c), if the bearing's edge is `free_end` from an end that has no stiffener.

    The share `opposed` of the force passes through to the other flange, as all of it does in type (b).
    """
    hw, tw, tf, ss = web.width, web.thickness, flange.thickness, min(bearing, web.width)
    at_end = free_end is not None and 2 + 6 * (ss + free_end) / hw < 6
    kF = 2 + 6 * (ss + (free_end or 0.0)) / hw if at_end else 6 + 2 * (hw / panel_length) ** 2
    kF = min(kF, 6 - 2.5 * opposed + 2 * (hw / panel_length) ** 2)
    F_cr = 0.9 * kF * E * tw**3 / hw
    m1 = _m1(flange, web)
    for m2 in (0.0, 0.02 * (hw / tf) ** 2):
        ly = min(ss + 2 * tf * (1 + sqrt(m1 + m2)), panel_length)
        if free_end is not None:
            le = min(kF * E * tw**2 / (2 * web.fy * hw), ss + free_end)
            near_end = le + tf * min(sqrt(m1 / 2 + (le / tf) ** 2 + m2), sqrt(m1 + m2))
            ly = min(ly, near_end) if free_end < ly else ly
        slenderness = sqrt(ly * tw * web.fy / F_cr)
        if slenderness <= 0.5 or not pushes:
            break
    chi = min(0.5 / slenderness, 1.0) if pushes else 1.0
    F_Rd = web.fy * chi * ly * tw / gamma_M1
    return Check(
        value=F_Rd / 1e3,
        unit="kN",
        source=f"{PLATES}, 6.2 to 6.5",
        equation=f"FRd = fyw χF ly tw/γM1 = {web.fy:g} × {chi:.3f} × {ly:.0f} × {tw:g}/{gamma_M1:g}"
        f" = {F_Rd / 1e3:.1f} kN",
        steps={"s_s_mm": ss, "k_F": kF, "F_cr_kN": F_cr / 1e3, "l_y_mm": ly, "lambda_F": slenderness},
    )


def distributed_load(web: Plate, length: float, panel_length: float, gamma_M1: float = 1.0) -> Check:
    """Section 6 stops at a bearing one depth long. This carries its curve on to a load along a longer `length`.

    The critical force is that of Basler 1961 for a flange that may turn: k = 2 + 4 (hw/length)² on the load's stress.
    At one depth it equals the code's kF = 6.
    """
    hw, tw = web.width, web.thickness
    kF = max(2 * length / hw + 4 * hw / length, 6 + 2 * (hw / panel_length) ** 2)
    F_cr = 0.9 * kF * E * tw**3 / hw
    slenderness = sqrt(length * tw * web.fy / F_cr)
    chi = min(0.5 / slenderness, 1.0)
    F_Rd = web.fy * chi * length * tw / gamma_M1
    return Check(
        value=F_Rd / 1e3,
        unit="kN",
        source=f"{PLATES}, 6.2 to 6.4, extended",
        note=f"The whole of a line load {length:.0f} mm long. The code gives no rule beyond one depth.",
        equation=f"FRd = fyw χF ly tw/γM1 = {web.fy:g} × {chi:.3f} × {length:.0f} × {tw:g}/{gamma_M1:g}"
        f" = {F_Rd / 1e3:.1f} kN",
        steps={"k_F": kF, "F_cr_kN": F_cr / 1e3, "l_y_mm": length, "lambda_F": slenderness},
    )


def flange_induced_limit(web: Plate, flange: Plate, plastic: bool, curvature: float = 0.0) -> Limit:
    """Section 8, where the resistance is the plastic moment or the elastic one.

    `curvature` is 1/r of a flange that is curved in elevation. It is positive where its thrust bears on the web (8(2)).
    """
    k = 0.4 if plastic else 0.55
    limit, symbols = k * E / flange.fy * sqrt(web.area / flange.area), f"hw/tw ≤ {k} (E/fyf) √(Aw/Afc)"
    if curvature > 0:
        limit, symbols = (
            limit / sqrt(1 + web.width * E * curvature / (3 * flange.fy)),
            f"{symbols}/√(1 + hw E/(3 r fyf))",
        )
    return Limit(symbols, web.width / web.thickness, limit)


def under_tension_flange(web: Plate, length: float, sigma_x: float, F_Ed: float, V_Ed: float, gamma_M0: float) -> Trial:
    """The yield criterion at the web's edge, under a load on the tension flange (7.2(2); EN 1993-1-1, 6.2.1(5)).

    The force spreads over that `length` of the edge (3.2.3). It is positive if it pushes on the web.
    """
    sigma_z, tau, fyd = F_Ed / (length * web.thickness), V_Ed / web.area, web.fy / gamma_M0
    utilisation = sqrt(sigma_x**2 + sigma_z**2 + sigma_x * sigma_z + 3 * tau**2) / fyd

    def working() -> Check:
        return Check(
            value=abs(F_Ed) / utilisation / 1e3,
            unit="kN",
            source=f"{PLATES}, 7.2(2) and 3.2.3",
            note="The load acts on the tension flange. The value is the force that goes with these stresses.",
            equation=f"σz = FEd/(se tw) = {abs(F_Ed) / 1e3:.1f} kN/({length:.0f} × {web.thickness:g})"
            f"; √(σx² + σz² − σx σz + 3 τ²)/(fyw/γM0), with σx = {sigma_x:.0f}, σz = {-sigma_z:.0f} and τ = {tau:.0f}"
            f" MPa, is {utilisation * fyd:.0f}/{fyd:.0f} = {utilisation:.3f}",
        )

    return Trial(utilisation, working)


def torsional_limit(flat: Plate) -> Limit:
    """9.2.1(8), about the edge that is welded to the web."""
    torsion = flat.width * flat.thickness**3 / 3
    polar = flat.thickness * flat.width**3 / 3 + flat.width * flat.thickness**3 / 12
    return Limit("5.3 fy/E ≤ IT/Ip", 5.3 * flat.fy / E, torsion / polar)


def rigid_in_shear(stiffener: Stiffener, web: Plate, spacing: float) -> Limit:
    """9.3.3(3)."""
    needed = max(1.5 * (web.width / spacing) ** 2, 0.75) * web.width * web.thickness**3
    return Limit(
        "max(1.5 hw³ t³/a², 0.75 hw t³) ≤ Ist", needed, with_web(stiffener.plate, stiffener.paired, web).inertia
    )


def rigid_in_compression(
    stiffener: Stiffener, web: Plate, spacings: tuple[float, float], force: float, gamma_M1: float = 1.0
) -> Limit:
    """9.2.1(5), for the panels' compression `force`, which is taken to push on it as a column would."""
    strut, b = with_web(stiffener.plate, stiffener.paired, web), web.width
    sigma_m, w0 = force / b * sum(1 / a for a in spacings), min(b, *spacings) / 300
    u = max(pi**2 * E * strut.reach / (stiffener.plate.fy / gamma_M1 * 300 * b), 1.0)
    return Limit(
        "σm (b/π)⁴ (1 + 300 w0 u/b)/E ≤ Ist", sigma_m / E * (b / pi) ** 4 * (1 + w0 * 300 / b * u), strut.inertia
    )


def stiffener_column(stiffener: Stiffener, web: Plate, overhang: float = inf, gamma_M1: float = 1.0) -> Check:
    """9.4: curve c over 0.75 hw. The force acts in the web's plane, so that it also bends a single flat."""
    flat, fy = stiffener.plate, min(stiffener.plate.fy, web.fy)
    flat = replace(flat, width=flat.width * outstand_reduction(flat.width / flat.thickness, flat.fy))
    strut = with_web(flat, stiffener.paired, web, overhang)
    slenderness = 0.75 * web.width / strut.radius / (pi * sqrt(E / fy))
    chi = reduction(slenderness, CURVES["c"])
    bending = strut.offset * strut.reach / strut.radius**2
    N_Rd = strut.area * fy / (1 / chi + bending) / gamma_M1
    return Check(
        value=N_Rd / 1e3,
        unit="kN",
        source=f"{PLATES}, 9.4",
        equation=f"Nb,Rd = A fy/(1/χ + e A/W)/γM1 = {strut.area:.0f} × {fy:g}/(1/{chi:.3f} + {bending:.3f})"
        f"/{gamma_M1:g} = {N_Rd / 1e3:.1f} kN",
        steps={"I_st_mm4": strut.inertia, "lambda": slenderness},
    )


def stiffener_end(
    stiffener: Stiffener, web: Plate, flange: Plate, overhang: float = inf, gamma_M0: float = 1.0
) -> Check:
    """The loaded end (9.4(2)): the flats under the flange, and the web that 6.5 lets yield beside them."""
    flat = stiffener.plate
    flats = bearing_area(stiffener, flange, web)
    side = flange.thickness * (1 + sqrt(_m1(flange, web)))
    ly = flat.thickness + side + min(side, overhang)
    N_Rd = (flats * flat.fy + ly * web.thickness * web.fy) / gamma_M0
    return Check(
        value=N_Rd / 1e3,
        unit="kN",
        source=f"{PLATES}, 9.4(2) and 6.5",
        equation=f"NRd = (Ast fy + ly tw fyw)/γM0 = ({flats:.0f} × {flat.fy:g} + {ly:.0f} × {web.thickness:g}"
        f" × {web.fy:g})/{gamma_M0:g} = {N_Rd / 1e3:.1f} kN",
        steps={"l_y_mm": ly, "clip_mm": stiffener.clip},
    )

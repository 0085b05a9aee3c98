"""The factors and flange stresses of 6.10.1, 6.10.7 and 6.10.8. Stresses are in MPa."""

from math import pi, sqrt
from typing import NamedTuple

from fea.case.section import Plate
from fea.rules.aashto import E


class Worked(NamedTuple):
    value: float
    equation: str


def web_to_flange(Dc: float, web: Plate, flange: Plate) -> float:
    """awc."""
    return 2 * Dc * web.thickness / flange.area


def noncompact_web_limit(Dc: float, web: Plate, flange: Plate) -> float:
    """λrw, on 2Dc/tw (6.10.6.2.3)."""
    factor = 3.1 + 5 / web_to_flange(Dc, web, flange) if Dc > 0 else 5.7
    return min(max(factor, 4.6), 5.7) * sqrt(E / flange.fy)


def load_shedding_factor(Dc: float, web: Plate, flange: Plate) -> float:
    """Rb (6.10.1.10.2). Far outside the proportion limits it would pass zero; the flange alone is then left."""
    awc, excess = web_to_flange(Dc, web, flange), 2 * Dc / web.thickness - noncompact_web_limit(Dc, web, flange)
    return max(1 - awc / (1200 + 300 * awc) * max(excess, 0.0), 1 / (1 + awc / 6))


def hybrid_factor(Dn: float, web: Plate, flange: Plate) -> float:
    """Rh (6.10.1.10.1). Dn runs from the neutral axis to that flange."""
    rho, beta = min(web.fy / flange.fy, 1.0), 2 * Dn * web.thickness / flange.area
    return (12 + beta * (3 * rho - rho**3)) / (12 + 2 * beta)


def bend_buckling_coefficient(D: float, Dc: float, ds: float | None = None) -> float:
    """k (6.10.1.9). `ds` runs from the compression flange to a longitudinal stiffener."""
    plain = 9 / (Dc / D) ** 2
    if ds is None:
        return plain
    return max(5.17 / (ds / D) ** 2, plain) if ds / Dc >= 0.4 else 11.64 / ((Dc - ds) / D) ** 2


def bend_buckling_stress(web: Plate, k: float, Fyc: float, Rh: float) -> Worked:
    """Fcrw (6.10.1.9.1)."""
    slenderness = web.width / web.thickness
    Fcrw = min(0.9 * E * k / slenderness**2, Rh * Fyc, web.fy / 0.7)
    return Worked(
        Fcrw,
        f"Fcrw = min(0.9 E k/(D/tw)², Rh Fyc, Fyw/0.7) = min(0.9 × {E:.0f} × {k:.2f}/{slenderness:.1f}²,"
        f" {Rh:.3f} × {Fyc:g}, {web.fy:g}/0.7) = {Fcrw:.1f} MPa",
    )


def compact_moment(Mp: float, Dp_over_Dt: float, RhMy: float | None = None) -> Worked:
    """Mn of a compact composite section in sagging (6.10.7.1.2). A continuous span gives Rh My."""
    Mn = Mp * min(1.07 - 0.7 * Dp_over_Dt, 1.0)
    equation = f"Mn = Mp min(1.07 − 0.7 Dp/Dt, 1) = {Mp / 1e6:.1f} × min(1.07 − 0.7 × {Dp_over_Dt:.3f}, 1)"
    equation += f" = {Mn / 1e6:.1f} kNm"
    if RhMy is None:
        return Worked(Mn, equation)
    cap = f"Mn ≤ 1.3 Rh My = 1.3 × {RhMy / 1e6:.1f} = {1.3 * RhMy / 1e6:.1f} kNm"
    return Worked(min(Mn, 1.3 * RhMy), f"{equation}; {cap}")


def flange_buckling_stress(flange: Plate, web: Plate, Rb: float, Rh: float) -> Worked:
    """Fnc for local buckling (6.10.8.2.2)."""
    Fyc, slenderness = flange.fy, flange.width / (2 * flange.thickness)
    Fyr = max(min(0.7 * Fyc, web.fy), 0.5 * Fyc)
    compact, noncompact = 0.38 * sqrt(E / Fyc), 0.56 * sqrt(E / Fyr)
    plateau = f"{Rb:.3f} × {Rh:.3f} × {Fyc:g}"
    if slenderness <= compact:
        return Worked(Rb * Rh * Fyc, f"Fnc = Rb Rh Fyc = {plateau} = {Rb * Rh * Fyc:.1f} MPa")
    if slenderness > noncompact:
        return slender_flange_stress(flange, web, Rb, Fyr)
    Fnc = (1 - (1 - Fyr / (Rh * Fyc)) * (slenderness - compact) / (noncompact - compact)) * Rb * Rh * Fyc
    return Worked(
        Fnc,
        f"Fnc = [1 − (1 − Fyr/(Rh Fyc))(λf − λpf)/(λrf − λpf)] Rb Rh Fyc = [1 − (1 − {Fyr:.1f}/{Rh * Fyc:.1f})"
        f"({slenderness:.2f} − {compact:.2f})/({noncompact:.2f} − {compact:.2f})] × {plateau} = {Fnc:.1f} MPa",
    )


def flange_coefficient(web: Plate) -> float:
    """kc (A6.3.2)."""
    return min(max(4 / sqrt(web.width / web.thickness), 0.35), 0.76)


def slender_flange_stress(flange: Plate, web: Plate, Rb: float, Fyr: float) -> Worked:
    """The code's proportions rule such a flange out, so this is the elastic stress of AISC 360-22, F5.3."""
    kc, slenderness = flange_coefficient(web), flange.width / (2 * flange.thickness)
    Fnc = Rb * min(0.9 * E * kc / slenderness**2, Fyr)
    return Worked(
        Fnc,
        f"Fnc = Rb min(0.9 E kc/λf², Fyr) = {Rb:.3f} × min(0.9 × {E:.0f} × {kc:.3f}/{slenderness:.2f}², {Fyr:.1f})"
        f" = {Fnc:.1f} MPa, by AISC 360-22, F5.3",
    )


def effective_radius(flange: Plate, Dc: float, web: Plate) -> float:
    """rt (6.10.8.2.3)."""
    return flange.width / sqrt(12 * (1 + Dc * web.thickness / (3 * flange.area)))


def moment_gradient_factor(largest: float, A: float, B: float, C: float) -> float:
    """Cb, from the moments at the quarter points (6.10.8.2.3b)."""
    return 12.5 * largest / (2.5 * largest + 3 * abs(A) + 4 * abs(B) + 3 * abs(C))


def lateral_buckling_stress(Lb: float, rt: float, Fyc: float, Cb: float, Rb: float, Rh: float) -> Worked:
    """Fnc for lateral-torsional buckling of a welded girder (6.10.8.2.3)."""
    Fyr, plateau = 0.5 * Fyc, Rb * Rh * Fyc
    Lp, Lr = 1.1 * rt * sqrt(E / Fyc), pi * rt * sqrt(E / Fyr)
    if Lb <= Lp:
        return Worked(plateau, f"Lb = {Lb:.0f} ≤ Lp = {Lp:.0f}; Fnc = Rb Rh Fyc = {plateau:.1f} MPa")
    if Lb <= Lr:
        Fnc = Cb * (1 - (1 - Fyr / (Rh * Fyc)) * (Lb - Lp) / (Lr - Lp)) * plateau
        equation = (
            f"Cb [1 − (1 − Fyr/(Rh Fyc))(Lb − Lp)/(Lr − Lp)] Rb Rh Fyc = {Cb:.3f} × [1 − (1 − {Fyr:.1f}/{Rh * Fyc:.1f})"
            f"({Lb:.0f} − {Lp:.0f})/({Lr:.0f} − {Lp:.0f})] × {plateau:.1f}"
        )
    else:
        Fnc = Cb * Rb * pi**2 * E / (Lb / rt) ** 2
        equation = f"Cb Rb π² E/(Lb/rt)² = {Cb:.3f} × {Rb:.3f} × π² × {E:.0f}/({Lb:.0f}/{rt:.1f})²"
    return Worked(min(Fnc, plateau), f"Fnc = {equation} = {Fnc:.1f} MPa, and at most Rb Rh Fyc = {plateau:.1f}")

"""Stiffeners (6.10.11), a web under a concentrated load (D6.5), and the proportions of 6.10.2."""

from dataclasses import replace
from math import pi, sqrt

from fea.case.girder import LongitudinalStiffener, Stiffener
from fea.case.section import Plate, Section
from fea.rules.aashto import EDITION, INCH, E
from fea.rules.aashto.members import column_stress
from fea.rules.aashto.section import MOST_SLENDER_WEB
from fea.rules.check import Check
from fea.rules.scope import Limit
from fea.sections.stiffeners import Strut, bearing_area, stiffener_strut
from fea.sections.thin_walled import sideways_inertia


def proportion_limits(section: Section, longitudinally_stiffened: bool) -> list[Limit]:
    web, top, bottom = section.web, section.top_flange, section.bottom_flange
    most = 2 * MOST_SLENDER_WEB if longitudinally_stiffened else MOST_SLENDER_WEB
    inertias = sorted(map(sideways_inertia, (top, bottom)))
    limits = [Limit(f"D/tw ≤ {most:g}", web.width / web.thickness, most)]
    for flange in (top, bottom):
        limits += [
            Limit("bf/2tf ≤ 12", flange.width / (2 * flange.thickness), 12),
            Limit("D/6 ≤ bf", web.width / 6, flange.width),
            Limit("1.1 tw ≤ tf", 1.1 * web.thickness, flange.thickness),
        ]
    return [*limits, Limit("Iyc/Iyt and Iyt/Iyc ≤ 10", inertias[1] / inertias[0], 10)]


def transverse_inertia(stiffener: Stiffener, web: Plate) -> float:
    """It: of one flat about the web's face, or of a pair about the web's middle."""
    flat = stiffener.plate
    if stiffener.paired:
        return stiffener_strut(flat, True, web.thickness, 0.0).inertia
    return flat.thickness * flat.width**3 / 3


def required_inertias(flat: Plate, web: Plate, spacing: float) -> tuple[float, float]:
    """It1, to hold the web up to its buckling shear, and It2, up to its tension field (6.10.11.1.3)."""
    J = max(2.5 / (spacing / web.width) ** 2 - 2, 0.5)
    Fcrs = min(0.31 * E / (flat.width / flat.thickness) ** 2, flat.fy)
    rho = max(web.fy / Fcrs, 1.0)
    return min(spacing, web.width) * web.thickness**3 * J, web.width**4 * rho**1.3 / 40 * (web.fy / E) ** 1.5


def _with_web(stiffener: LongitudinalStiffener, web: Plate) -> Strut:
    """A longitudinal stiffener acts with 18 tw of web (6.10.11.3.3)."""
    return stiffener_strut(stiffener.plate, stiffener.paired, web.thickness, 18 * web.thickness)


def has_weak_web(section: Section) -> bool:
    """Whether a hybrid's web has less than 0.7 of its stronger flange's strength."""
    return section.web.fy < 0.7 * max(section.top_flange.fy, section.bottom_flange.fy)


def holds_longitudinal(stiffener: Stiffener, held: LongitudinalStiffener, web: Plate, spacing: float) -> Limit:
    """The inertia that a transverse stiffener needs to hold a longitudinal one (6.10.11.1.3)."""
    inertia = _with_web(held, web).inertia
    needed = stiffener.plate.width / held.plate.width * web.width / (3 * spacing) * inertia
    return Limit("(bt/bℓ)(D/3do) Iℓ ≤ It", needed, transverse_inertia(stiffener, web))


def transverse_limits(flat: Plate, section: Section) -> list[Limit]:
    """6.10.11.1.2."""
    return [
        Limit("2 in + D/30 ≤ bt", 2 * INCH + section.web.width / 30, flat.width),
        Limit("bf/4 ≤ bt", max(section.top_flange.width, section.bottom_flange.width) / 4, flat.width),
        Limit("bt ≤ 16 tp", flat.width, 16 * flat.thickness),
    ]


def outstand_limit(flat: Plate, kind: str) -> Limit:
    """Of a bearing stiffener (6.10.11.2.2) or a longitudinal one (6.10.11.3.2)."""
    return Limit(f"b ≤ 0.48 t √(E/Fys) of a {kind} stiffener", flat.width, 0.48 * flat.thickness * sqrt(E / flat.fy))


def longitudinal_limits(stiffener: LongitudinalStiffener, section: Section, spacing: float) -> list[Limit]:
    """6.10.11.3, with Rh = 1, and the stiffener's stress fs at first yield of a symmetric section."""
    web, flat = section.web, stiffener.plate
    Fyc = (section.top_flange if stiffener.z > web.width / 2 else section.bottom_flange).fy
    strut = _with_web(stiffener, web)
    stress = Fyc * abs(2 * stiffener.z / web.width - 1)
    needed = web.width * web.thickness**3 * (2.4 * (spacing / web.width) ** 2 - 0.13)
    reserve = sqrt(max(1 - 0.6 * Fyc / flat.fy, 1e-6))
    return [
        outstand_limit(flat, "longitudinal"),
        Limit("fs ≤ Fys", stress, flat.fy),
        Limit("do ≤ 1.5 D", spacing, 1.5 * web.width),
        Limit("D tw³ (2.4 (do/D)² − 0.13) ≤ Iℓ", needed, strut.inertia),
        Limit("0.16 do √(Fys/E)/√(1 − 0.6 Fyc/Fys) ≤ r", 0.16 * spacing * sqrt(flat.fy / E) / reserve, strut.radius),
    ]


def bearing_stiffener(
    stiffener: Stiffener, section: Section, overhang: float, phi_c: float = 1.0, *, at_pier: bool = False
) -> Check:
    """As a column with 9 tw of web on each side, and in bearing on the flange. `overhang` is the web beyond it.

    At a pier, a web with less than 0.7 of the stronger flange's strength may have yielded, and none of it counts
    (6.10.11.2.4b).
    """
    web, flanges, flat = section.web, (section.top_flange, section.bottom_flange), stiffener.plate
    flat = replace(flat, width=min(flat.width, outstand_limit(flat, "bearing").larger))
    web_yields = at_pier and has_weak_web(section)
    strip = 0.0 if web_yields else (9 * web.thickness + min(9 * web.thickness, overhang)) * min(web.fy / flat.fy, 1.0)
    strut = stiffener_strut(flat, stiffener.paired, web.thickness, strip)
    slenderness = 0.75 * web.width / strut.radius
    column = phi_c * column_stress(flat.fy, pi**2 * E / slenderness**2) * strut.area
    Apn = min(bearing_area(replace(stiffener, plate=flat), flange, web) for flange in flanges)
    bearing = 1.4 * Apn * flat.fy
    return Check(
        value=min(column, bearing) / 1e3,
        unit="kN",
        source=f"{EDITION}, 6.10.11.2",
        note="No strip of this hybrid's web counts at a pier." if web_yields else "",
        equation=f"Pr = φc Fcr Ag = {phi_c:g} × {column / phi_c / strut.area:.1f} × {strut.area:.0f}"
        f" = {column / 1e3:.1f} kN; Rsb = 1.4 Apn Fys = 1.4 × {Apn:.0f} × {flat.fy:g} = {bearing / 1e3:.1f} kN",
        steps={"A_g_mm2": strut.area, "KL_over_r": slenderness, "P_r_kN": column / 1e3, "clip_mm": stiffener.clip},
    )


def concentrated_load(
    section: Section, flange: Plate, N: float, from_end: float, *, pushes: bool = True, phi_w: float = 1.0
) -> Check:
    """Web local yielding and crippling under a bearing of length N. k is the flange's thickness, without a weld."""
    web = section.web
    d, tw, tf = (
        web.width + section.top_flange.thickness + section.bottom_flange.thickness,
        web.thickness,
        flange.thickness,
    )
    spread = 5.0 if from_end > d else 2.5
    yielding = (spread * tf + N) * web.fy * tw
    lead, length = (0.8, 3 * N / d) if from_end >= d / 2 else (0.4, max(3 * N / d, 4 * N / d - 0.2))
    crippling = phi_w * lead * tw**2 * (1 + length * (tw / tf) ** 1.5) * sqrt(E * web.fy * tf / tw)
    equations = [
        f"Rn = ({spread:g} k + N) Fyw tw = ({spread:g} × {tf:g} + {N:.0f}) × {web.fy:g} × {tw:g}"
        f" = {yielding / 1e3:.1f} kN",
        f"φw Rn = φw {lead} tw² [1 + {length:.3f} (tw/tf)^1.5] √(E Fyw tf/tw) = {phi_w:g} × {lead} × {tw:g}²"
        f" × [1 + {length:.3f} × ({tw:g}/{tf:g})^1.5] × √({E:.0f} × {web.fy:g} × {tf:g}/{tw:g})"
        f" = {crippling / 1e3:.1f} kN",
    ]
    cripples = pushes and crippling < yielding
    return Check(
        value=(crippling if cripples else yielding) / 1e3,
        unit="kN",
        source=f"{EDITION}, D6.5",
        note="The clause takes no account of the flange's stress from bending." if pushes else "",
        equation="; ".join(equations[: 1 + pushes]),
        steps={"N_mm": N, "governs": "crippling" if cripples else "yielding"},
    )

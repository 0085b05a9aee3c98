"""Chooses among 6.10.3, 6.10.7, 6.10.8 and appendix A6 for one cross-section, bent one way."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import pi, sqrt
from typing import NamedTuple

from fea.case.section import Plate, Section
from fea.rules.aashto import EDITION, KSI, E, flexure
from fea.rules.aashto.appendix_a6 import StockySection
from fea.rules.aashto.flexure import Worked
from fea.rules.check import Check, Trial
from fea.rules.scope import Steps
from fea.sections.plastic import PlasticSection, plastic_section
from fea.sections.staged import Moments, StagedSection
from fea.sections.strips import Strip, bar_strips, web_in_compression
from fea.sections.thin_walled import sideways_inertia, torsion_constant

STRONGEST_COMPACT = 485.0  # MPa: 70 ksi, as the metric grades round it
MOST_SLENDER_WEB = 150.0  # D/tw without longitudinal stiffeners (6.10.2.1.1)
DUCTILE = 0.42  # Dp/Dt (6.10.7.3)


def concrete_modulus(fc: float) -> float:
    """Of normal weight, 0.145 kcf (5.4.2.4)."""
    return 120_000 * 0.145**2 * (fc / KSI) ** 0.33 * KSI


def not_compact(section: Section) -> str:
    """What 6.10.6.2.2 asks of a composite section besides 2Dcp/tw, if this one lacks it."""
    if (Fy := max(section.top_flange.fy, section.bottom_flange.fy)) > STRONGEST_COMPACT:
        return f"Fy = {Fy:g} is above the {STRONGEST_COMPACT:g} MPa of a compact section."
    if (slenderness := round(section.web.width / section.web.thickness, 6)) > MOST_SLENDER_WEB:
        return f"D/tw = {slenderness:.4g} is above the {MOST_SLENDER_WEB:g} of a compact section."
    return ""


class _Stressed(NamedTuple):
    """The section under its moments. Each flange's stress is positive in the sense that names the flange."""

    moment: float
    fc: float
    ft: float
    Dc: float
    Rb: float
    Rh: float

    def steps(self) -> Steps:
        return {"f_c_MPa": self.fc, "f_t_MPa": self.ft, "D_c_mm": self.Dc, "R_b": self.Rb, "R_h": self.Rh}


@dataclass(frozen=True)
class Flexure:
    section: Section  # with the code's Ec
    sagging: bool
    phi_f: float = 1.0
    continuous: bool = False
    pouring: bool = False
    fully_connected: bool = True
    stiffener_heights: tuple[float, ...] = ()  # of the longitudinal ones that meet 6.10.11.3

    @cached_property
    def staged(self) -> StagedSection:
        return StagedSection.of(self.section, E)

    @cached_property
    def plastic(self) -> PlasticSection:
        return plastic_section(self.section, self.sagging)

    @cached_property
    def flanges(self) -> tuple[Plate, Plate]:
        """The compressed one and the stretched one."""
        top, bottom = self.section.top_flange, self.section.bottom_flange
        return (top, bottom) if self.sagging else (bottom, top)

    @property
    def under_slab(self) -> bool:
        return self.sagging and self.section.slab is not None

    def resistance(self, moments: Moments) -> Trial:
        """Of the cross-section, with its compression flange braced."""
        stressed = self._stressed(moments)
        if self._is_compact:
            return self._compact(moments, stressed)
        (compressed, stretched), Rb, Rh = self.flanges, stressed.Rb, stressed.Rh
        if stocky := self._stocky(moments, stressed):
            return self._in_moments(stressed, min(stocky.flange_buckling(), stocky.tension_yielding()), "A6.3.2, A6.4")
        if self.under_slab:
            Fnc = Rb * Rh * compressed.fy
            buckling = Worked(Fnc, f"Fnc = Rb Rh Fyc = {Rb:.3f} × {Rh:.3f} × {compressed.fy:g} = {Fnc:.1f} MPa")
        else:
            buckling = flexure.flange_buckling_stress(compressed, self.section.web, Rb, Rh)
        Fnt = Rh * stretched.fy
        yielding = Worked(Fnt, f"Fnt = Rh Fyt = {Rh:.3f} × {stretched.fy:g} = {Fnt:.1f} MPa")
        limits = [(stressed.fc, buckling), (stressed.ft, yielding), *self._slab_limit(moments)]
        clause = "6.10.7.2" if self.under_slab else "6.10.3.2" if self.pouring else "6.10.8"
        return self._in_stresses(stressed, *max(limits, key=lambda limit: limit[0] / limit[1].value), clause)

    def lateral_buckling(self, moments: Moments, Lb: float, rt: float, Cb: float) -> Trial:
        stressed = self._stressed(moments)
        if stocky := self._stocky(moments, stressed):
            trial = self._in_moments(stressed, stocky.lateral_buckling(Lb, rt, Cb, self._torsion), "A6.3.3")
        else:
            Fnc = flexure.lateral_buckling_stress(Lb, rt, self.flanges[0].fy, Cb, stressed.Rb, stressed.Rh)
            trial = self._in_stresses(stressed, stressed.fc, Fnc, "6.10.8.2.3")
        return trial.with_steps({"L_b_mm": Lb, "r_t_mm": rt, "C_b": Cb})

    def lateral_buckling_by_analysis(self, moments: Moments, Lb: float, gamma_e: float, reason: str) -> Trial:
        """With Cb = 1, and the rt at which the flange would buckle under γe times these moments (6.10.8.2.3c)."""
        stressed = self._stressed(moments)
        if stressed.fc <= 0:
            return self.resistance(moments)._replace(utilisation=0.0)
        rt = Lb / pi * sqrt(gamma_e * stressed.fc / E)
        if stocky := self._stocky(moments, stressed):  # γe holds the section's torsional stiffness already
            trial = self._in_moments(stressed, stocky.lateral_buckling(Lb, rt, 1.0, J=0.0), "A6.3.3, 6.10.8.2.3c")
        else:
            Fnc = flexure.lateral_buckling_stress(Lb, rt, self.flanges[0].fy, 1.0, stressed.Rb, stressed.Rh)
            trial = self._in_stresses(stressed, stressed.fc, Fnc, "6.10.8.2.3c")

        def working() -> Check:
            check = trial.working()
            radius = f"rt = (Lb/π) √(γe fbu/E) = ({Lb:.0f}/π) √({gamma_e:.4g} × {stressed.fc:.1f}/{E:.0f}) = {rt:.1f}"
            return replace(
                check,
                note=f"{reason} A buckling analysis therefore takes the place of Cb.",
                equation=f"{radius}; {check.equation}",
                steps=check.steps | {"L_b_mm": Lb, "r_t_mm": rt, "gamma_e": gamma_e},
            )

        return trial._replace(working=working)

    def bend_buckling(self, moments: Moments) -> Trial:
        """Of the web during the pour."""
        stressed = self._stressed(moments)
        k = self._bend_buckling_coefficient(stressed.Dc)
        Fcrw = flexure.bend_buckling_stress(self.section.web, k, self.flanges[0].fy, stressed.Rh)
        return self._in_stresses(stressed, stressed.fc, Fcrw, "6.10.3.2.1, 6.10.1.9")

    def hybrid_yield_moment(self, held: Moments) -> float:
        """Rh My."""
        return self._hybrid_factor * min(self._yield_moments(held))

    @cached_property
    def radius(self) -> float:
        """rt."""
        return flexure.effective_radius(self.flanges[0], self._cracked_Dc, self.section.web)

    @cached_property
    def _torsion(self) -> float:
        return torsion_constant(self.section)

    @cached_property
    def _faces(self) -> tuple[float, float]:
        """The heights of the outer faces of `flanges`."""
        top = self.section.web.width + self.section.top_flange.thickness
        bottom = -self.section.bottom_flange.thickness
        return (top, bottom) if self.sagging else (bottom, top)

    @cached_property
    def _cracked_Dc(self) -> float:
        """D6.3.1 takes the steel and the bars, whatever the stages."""
        return web_in_compression(self.section, self.staged.cracked.axis, self.sagging)

    @cached_property
    def _hybrid_factor(self) -> float:
        """The lower of those for each flange, since the stages decide which of them yields first."""
        web = self.section.web
        axis = min(max((self.staged.short_term if self.sagging else self.staged.cracked).axis, 0.0), web.width)
        sides = ((axis, self.section.bottom_flange), (web.width - axis, self.section.top_flange))
        return min(flexure.hybrid_factor(Dn, web, flange) for Dn, flange in sides)

    @cached_property
    def _is_compact(self) -> bool:
        return (
            self.under_slab
            and self.fully_connected
            and not (not_compact(self.section) or self.stiffener_heights)
            and self.plastic.web_slenderness <= 3.76 * sqrt(E / self.flanges[0].fy)
            and self.plastic.ductility_ratio <= DUCTILE
        )

    def _stressed(self, moments: Moments) -> _Stressed:
        web, flange, stresses = self.section.web, self.flanges[0], self.staged.stresses(moments)
        fc, ft = -stresses.at(self._faces[0]), stresses.at(self._faces[1])
        Dc = self._cracked_Dc
        if self.under_slab and fc + ft > 0:  # D6.3.1
            Dc = min(max(fc / (fc + ft) * abs(self._faces[0] - self._faces[1]) - flange.thickness, 0.0), web.width)
        sheds = not (self.pouring or (self.under_slab and web.width / web.thickness <= MOST_SLENDER_WEB))
        if sheds and self.stiffener_heights:
            sheds = web.width / web.thickness > 0.95 * sqrt(E * self._bend_buckling_coefficient(Dc) / flange.fy)
        Rb = flexure.load_shedding_factor(Dc, web, flange) if sheds else 1.0
        return _Stressed(moments.total if self.sagging else -moments.total, fc, ft, Dc, Rb, self._hybrid_factor)

    def _bend_buckling_coefficient(self, Dc: float) -> float:
        """Of several longitudinal stiffeners, only the best counts."""
        D = self.section.web.width
        distances = (D - z if self.sagging else z for z in self.stiffener_heights)
        return max(flexure.bend_buckling_coefficient(D, max(Dc, 1e-3 * D), ds) for ds in (None, *distances))

    def _yield_moments(self, moments: Moments) -> tuple[float, float]:
        """Myc and Myt (D6.2). Held loads that pass yield by themselves leave the steel's own yield moment."""
        found = []
        for z, flange in zip(self._faces, self.flanges, strict=True):
            _, axis, inertia = self.staged.steel
            of_steel = flange.fy * inertia / abs(z - axis)
            staged = self.staged.yield_moment(moments, z, flange.fy, self.sagging)
            found.append(staged if staged > 0 and abs(moments.steel) < of_steel else of_steel)
        if not self.sagging:
            bare, (_, axis, inertia) = max(-moments.steel, 0.0), self.staged.cracked
            found[1] = min([found[1], *(bare + b.tension * inertia / (b.middle - axis) for b in self._bars(axis))])
        return found[0], found[1]

    def _bars(self, axis: float) -> list[Strip]:
        return [bars for bars in bar_strips(self.section) if bars.middle > axis]

    def _stocky(self, moments: Moments, stressed: _Stressed) -> StockySection | None:
        """If 6.10.6.2.3 allows appendix A6."""
        web, (compressed, stretched) = self.section.web, self.flanges
        if (
            self.pouring
            or self.under_slab
            or max(web.fy, compressed.fy, stretched.fy) > STRONGEST_COMPACT
            or 2 * stressed.Dc / web.thickness >= flexure.noncompact_web_limit(stressed.Dc, web, compressed)
            or sideways_inertia(compressed) < 0.3 * sideways_inertia(stretched)
        ):
            return None
        plastic, (Myc, Myt) = self.plastic, self._yield_moments(moments)
        return StockySection(web, *self.flanges, stressed.Dc, plastic.Dcp, plastic.moment, Myc, Myt, stressed.Rh)

    def _compact(self, moments: Moments, stressed: _Stressed) -> Trial:
        plastic, RhMy = self.plastic, self.hybrid_yield_moment(moments)
        Mn = flexure.compact_moment(plastic.moment, plastic.ductility_ratio, RhMy if self.continuous else None)
        steps: Steps = {"section": "compact", "M_p_kNm": plastic.moment / 1e6, "R_h_M_y_kNm": RhMy / 1e6}
        return self._in_moments(stressed, Mn, "6.10.7.1", steps)

    def _slab_limit(self, moments: Moments) -> list[tuple[float, Worked]]:
        """On the concrete of a section that is not compact (6.10.7.2.1), or on the bars."""
        slab, composite = self.section.slab, moments.composite
        if slab is None:
            return []
        if composite >= 0:
            _, axis, inertia = self.staged.short_term
            top = self.section.top
            limit = Worked(0.6 * slab.fc, f"The slab's limit is 0.6 f'c = {0.6 * slab.fc:.1f} MPa")
            return [(composite * (top - axis) / inertia * slab.Ec / E, limit)]
        _, axis, inertia = self.staged.cracked
        return [
            (
                -composite * (bars.middle - axis) / inertia,
                Worked(bars.tension, f"The bars yield at {bars.tension:g} MPa"),
            )
            for bars in self._bars(axis)
        ]

    def _in_moments(self, stressed: _Stressed, Mn: Worked, clause: str, steps: Steps | None = None) -> Trial:
        resistance = self.phi_f * Mn.value

        def working() -> Check:
            equation = f"{Mn.equation}; Mr = φf Mn = {self.phi_f:g} × {Mn.value / 1e6:.1f} = {resistance / 1e6:.1f} kNm"
            return _check(resistance, clause, equation, (steps or {}) | stressed.steps())

        return Trial(stressed.moment / resistance, working)

    def _in_stresses(self, stressed: _Stressed, stress: float, limit: Worked, clause: str) -> Trial:
        utilisation = stress / (self.phi_f * limit.value)

        def working() -> Check:
            resistance = stressed.moment / utilisation
            equation = (
                f"{limit.equation}; Mr = Mu φf Fn/fbu = {stressed.moment / 1e6:.1f} × {self.phi_f:g}"
                f" × {limit.value:.1f}/{stress:.1f} = {resistance / 1e6:.1f} kNm"
            )
            return _check(resistance, clause, equation, stressed.steps())

        return Trial(utilisation, working)


def _check(moment: float, clause: str, equation: str, steps: Steps) -> Check:
    return Check(moment / 1e6, "kNm", f"{EDITION}, {clause}", equation=equation, steps=steps)

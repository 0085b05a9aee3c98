"""The resistance of one cross-section, bent one way and with an axial force, in classes 1 to 4."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import inf
from typing import NamedTuple

from fea.case.girder import LongitudinalStiffener
from fea.case.section import Plate, Section
from fea.rules.aashto.flexure import hybrid_factor
from fea.rules.check import Check, Trial
from fea.rules.eurocode import COMPOSITE, GENERAL, PLATES, E, Factors, epsilon
from fea.rules.eurocode.detailing import hogging_bar_limit
from fea.rules.eurocode.plates import (
    Flat,
    Loss,
    effective_flange_width,
    elastic_web_limit,
    plain_loss,
    plastic_web_limits,
    stiffened_losses,
)
from fea.rules.scope import Steps
from fea.sections.plastic import PlasticSection, full_slab_force, plastic_moment, plastic_section, plastic_strips
from fea.sections.staged import Gap, Moments, StagedSection, without
from fea.sections.strips import Strip, bar_strips, steel_strips

STRONGEST_COMPOSITE = 460.0  # MPa; EN 1994-2, 3.3(2)


class Fibre(NamedTuple):
    name: str
    stress: float
    limit: float
    of_steel_stage: float = 0.0  # its part of the stress

    @property
    def utilisation(self) -> float:
        return abs(self.stress) / self.limit


class _Elastic(NamedTuple):
    fibres: list[Fibre]
    psi: float
    gaps: list[Gap]


@dataclass(frozen=True)
class CrossSection:
    section: Section  # with the slab's effective width and Ecm
    sagging: bool
    gamma: Factors = Factors()  # noqa: RUF009
    flange_held: bool = False  # whether a slab keeps the compression flange from buckling
    stiffeners: tuple[LongitudinalStiffener, ...] = ()
    panel_length: float = inf
    plastic_share: float = 1.0  # of Mpl that EN 1994-2, 6.2.1.3(2) allows

    @cached_property
    def staged(self) -> StagedSection:
        return StagedSection.of(self.section, E)

    @cached_property
    def design(self) -> Section:
        """With the design strengths."""
        section, slab, gamma = self.section, self.section.slab, self.gamma
        plates = (replace(p, fy=p.fy / gamma.M0) for p in (section.web, section.top_flange, section.bottom_flange))
        if slab:
            bars = tuple(layer.model_copy(update={"fy": layer.fy / gamma.S}) for layer in slab.bars)
            slab = replace(slab, fc=slab.fc / gamma.C, bars=bars)
        web, top, bottom = plates
        return Section(web, top, bottom, slab)

    @cached_property
    def plastic(self) -> PlasticSection:
        return plastic_section(self.design, self.sagging)

    @cached_property
    def compressed(self) -> Plate:
        return self.section.top_flange if self.sagging else self.section.bottom_flange

    def resistance(self, moments: Moments, compression: float = 0.0, anchored: float = inf) -> Trial:
        """`anchored` is the force that the studs can hand to the slab. Tension is a negative compression."""
        moment = max(moments.total if self.sagging else -moments.total, 0.0)
        if self.is_plastic(compression):
            bending = self._plastic(moment, moments, anchored)
        else:
            bending = self._elastic(moment, moments)
        if not compression:
            return bending
        N_Rd, M_Rd = self.axial_resistance(compression), self.plastic.moment
        shift = self.shift(compression)
        utilisation = abs(compression) / N_Rd + shift + bending.utilisation

        def working() -> Check:
            alone = bending.working() if moment else Check(M_Rd / 1e6, "kNm", GENERAL)
            total = (
                f"NEd/NRd + NEd eN/Mel + MEd/MRd = {abs(compression) / 1e3:.1f}/{N_Rd / 1e3:.1f} + {shift:.3f}"
                f" + {bending.utilisation:.3f} = {utilisation:.3f}"
            )
            return Check(
                value=abs(compression) / utilisation / 1e3,
                unit="kN",
                source=f"{GENERAL}, 6.2.1(7); {PLATES}, 4.6",
                note="The axial force that goes with this moment. The steel alone carries it.",
                equation="; ".join(filter(None, (alone.equation, total))),
                steps=alone.steps | {"M_Ed_kNm": moment / 1e6, "N_Rd_kN": N_Rd / 1e3},
            )

        return Trial(utilisation, working)

    def is_plastic(self, compression: float = 0.0) -> bool:
        """Class 1 or 2, within what EN 1994-2, 6.2.1.2 allows of a stronger steel, and with bars enough in hogging."""
        web = self.section.web
        alpha = min(self.plastic.Dcp / web.width + max(compression, 0.0) / (2 * web.area * self.design.web.fy), 1.0)
        stocky = web.width / web.thickness <= plastic_web_limits(alpha, epsilon(web.fy))[1]
        return stocky and self._flange_allows_hinge and self._crushing_factor > 0 and not self._too_few_bars

    def axial_resistance(self, compression: float) -> float:
        """Of the steel: effective in compression, and gross in tension."""
        return (self._squashed[0] if compression > 0 else self._squash_load([])) / self.gamma.M0

    def shift(self, compression: float) -> float:
        """The utilisation in bending that comes from the effective centroid's moving: NEd eN/Mel."""
        return self._squashed[1] * compression / self._least_yield_moment if compression > 0 else 0.0

    @cached_property
    def interaction_moments(self) -> tuple[float, float]:
        """Mf,Rd and Mpl,Rd of EN 1993-1-5, 7.1: with an effective flange, without the web and with all of it."""
        section, name = self.design, "top_flange" if self.sagging else "bottom_flange"
        flange = replace(getattr(section, name), width=self._flange_width)
        section = replace(section, top_flange=flange) if self.sagging else replace(section, bottom_flange=flange)
        strips = plastic_strips(section, self.sagging)
        M_pl = plastic_moment(strips, self.sagging) * (self._crushing_factor or 0.85)
        return min(plastic_moment([strip for strip in strips if strip.part != "web"], self.sagging), M_pl), M_pl

    @cached_property
    def _outstand(self) -> float:
        """c/(t ε) of the compression flange."""
        flange = self.compressed
        return (flange.width - self.section.web.thickness) / (2 * flange.thickness) / epsilon(flange.fy)

    @cached_property
    def _flange_allows_hinge(self) -> bool:
        in_tension = self.sagging and self.plastic.axis >= self.section.web.width + self.compressed.thickness
        return self.flange_held or in_tension or self._outstand <= 10

    @cached_property
    def _too_few_bars(self) -> str:
        """Why the slab's bars rule out a plastic moment; empty if they do not."""
        if self.sagging or not self.section.slab or (limit := hogging_bar_limit(self.section)).holds:
            return ""
        return f"The slab has too few bars for a plastic moment, which needs {limit} (5.5.1(5))."

    @property
    def _too_strong(self) -> str:
        why = "It counts as class 3: 6.2.1.2 allows no plastic moment above S460, nor above S355 where xpl > 0.4 h."
        return why * (not self._crushing_factor)

    @cached_property
    def _flange_width(self) -> float:
        whole = self.flange_held or self._outstand <= 14
        return self.compressed.width if whole else effective_flange_width(self.compressed, self.section.web)

    @cached_property
    def _crushing_factor(self) -> float:
        """β of EN 1994-2, figure 6.3; 0 where the plastic moment may not be used."""
        fy = max(strip.tension for strip in steel_strips(self.section))
        if self.section.slab is None or fy <= 355:
            return 1.0
        if fy > STRONGEST_COMPOSITE or (self.sagging and self.plastic.ductility_ratio > 0.4):
            return 0.0
        return min(1.09 - 0.6 * self.plastic.ductility_ratio, 1.0) if self.sagging else 1.0

    def _plastic(self, moment: float, moments: Moments, anchored: float) -> Trial:
        beta, M_pl = min(self._crushing_factor, self.plastic_share), self.plastic.moment
        M_Rd, N_cf, partial = beta * M_pl, self.full_force, None
        if anchored < N_cf and moment:
            M_el, N_el = self.first_yield(moments)
            partial = min(M_el, M_Rd), N_el
            M_Rd = partial[0] + (M_Rd - partial[0]) * (max(anchored - N_el, 0.0) / (N_cf - N_el) if N_el < N_cf else 0)

        def working() -> Check:
            equation = f"MRd = β Mpl,Rd = {beta:.3f} × {M_pl / 1e6:.1f} = {beta * M_pl / 1e6:.1f} kNm"
            source = f"{COMPOSITE}, 6.2.1.2" if self.section.slab else f"{GENERAL}, 6.2.5"
            if partial:
                M_el, N_el = partial[0] / 1e6, partial[1] / 1e3
                source += " and 6.2.1.4"
                equation += (
                    f"; MRd = Mel + (Mpl − Mel) max(Nc − Nc,el, 0)/(Nc,f − Nc,el)"
                    f" = {M_el:.1f} + ({beta * M_pl / 1e6:.1f} − {M_el:.1f}) max({anchored / 1e3:.0f} − {N_el:.0f}, 0)"
                    f"/({N_cf / 1e3:.0f} − {N_el:.0f}) = {M_Rd / 1e6:.1f} kNm"
                )
            steps: Steps = {"class": "class 1 or 2", "x_pl_mm": self.plastic.Dp, **self._slab_steps}
            return Check(M_Rd / 1e6, "kNm", source, equation=equation, steps=steps)

        return Trial(moment / M_Rd, working)

    @cached_property
    def full_force(self) -> float:
        return full_slab_force(self.design, self.sagging)

    @property
    def _slab_steps(self) -> Steps:
        return {"b_eff_mm": self.section.slab.width} if self.section.slab else {}

    def first_yield(self, moments: Moments) -> tuple[float, float]:
        """Mel,Rd and the slab's force then. Only the composite moments grow (EN 1994-2, 6.2.1.4(6))."""
        sense = 1 if self.sagging else -1
        if sense * moments.composite <= 0:
            moments = Moments(moments.steel, 0.0, sense * 1.0)
        growths = (
            (f.limit - f.of_steel_stage * (1 if added > 0 else -1)) / abs(added)
            for f in self._stressed(moments).fibres
            if (added := f.stress - f.of_steel_stage)
        )
        composite = max(min(growths), 0.0) * abs(moments.composite)
        M_el = max(sense * moments.steel + composite, self._least_yield_moment)
        return M_el, composite * self.staged.flow_per_shear

    def _elastic(self, moment: float, moments: Moments) -> Trial:
        fibres, psi, gaps = self._stressed(moments)
        worst = max(fibres, key=lambda fibre: fibre.utilisation)

        def working() -> Check:
            M_Rd = moment / worst.utilisation
            steps: Steps = {"class": "class 4" if gaps else "class 3", "governs": worst.name, **self._slab_steps}
            steps |= {"psi": psi} if psi > -inf else {}
            steps |= {"area_lost_mm2": sum((gap.top - gap.bottom) * gap.width for gap in gaps)} if gaps else {}
            parts = " + ".join(f"{(each if self.sagging else -each) / 1e6 + 0.0:.1f}" for each in moments)
            parts = parts.replace("+ -", "− ")
            staging = f"MEd = Msteel + Mpermanent + Mlive = {parts} kNm; " if self.section.slab else ""
            return Check(
                value=M_Rd / 1e6,
                unit="kNm",
                source=f"{PLATES}, 4.3 to 4.6" if gaps else f"{COMPOSITE}, 6.2.1.5" if staging else f"{GENERAL}, 6.2.5",
                note="" if gaps else self._too_few_bars or self._too_strong,
                equation=f"{staging}σEd = Σ M/W = {abs(worst.stress):.1f} MPa in the {worst.name}; MRd = MEd fd/σEd"
                f" = {moment / 1e6:.1f} × {worst.limit:.1f}/{abs(worst.stress):.1f} = {M_Rd / 1e6:.1f} kNm",
                steps=steps,
            )

        return Trial(worst.utilisation if moment else 0.0, working)

    def _stressed(self, moments: Moments) -> _Elastic:
        """Class 4 takes its stresses at the middle of the flanges (4.3), but gets no more than the gross section."""
        staged, depth, gaps = self.staged, self.section.web.width, self._flange_gaps
        stresses = gross = staged.stresses(moments)
        if gaps:
            stresses = staged.stresses(moments, gaps)
        top_first = stresses.at(depth) < stresses.at(0.0)
        first, other = sorted((stresses.at(0.0), stresses.at(depth)))
        psi = other / first if first < 0 else -inf
        gaps = gaps + self._web_gaps(psi, top_first)
        effective = staged.stresses(moments, gaps) if gaps else None
        early, fibres = staged.stresses(Moments(moments.steel)), []
        for name, face, middle, limit in self._flange_limits:
            fibres.append(Fibre(name, gross.at(face), limit, early.at(face)))
            if effective:
                fibres.append(Fibre(name, effective.at(middle), limit, early.at(middle)))
        return _Elastic(fibres + self._slab_fibres(moments.composite, gaps), psi, gaps)

    @cached_property
    def _flange_limits(self) -> list[tuple[str, float, float, float]]:
        """Each one's name, outer face, middle and stress. A weaker web yields first, which 4.3(6) takes off."""
        (bottom, _, top), design = steel_strips(self.design), self.design
        axis = min(max((self.staged.short_term if self.sagging else self.staged.cracked).axis, 0.0), design.web.width)
        sides = ((axis, design.bottom_flange), (design.web.width - axis, design.top_flange))
        hybrid = min(hybrid_factor(distance, design.web, flange) for distance, flange in sides)
        return [
            ("top flange", top.top, top.middle, hybrid * top.tension),
            ("bottom flange", bottom.bottom, bottom.middle, hybrid * bottom.tension),
        ]

    @cached_property
    def _least_yield_moment(self) -> float:
        """Of the steel alone."""
        _, axis, inertia = self.staged.steel
        return min(limit * inertia / abs(face - axis) for _, face, _, limit in self._flange_limits)

    @cached_property
    def _bars(self) -> list[Strip]:
        return bar_strips(self.design)

    def _slab_fibres(self, moment: float, gaps: list[Gap]) -> list[Fibre]:
        slab = self.design.slab
        if slab is None:
            return []
        if moment < 0:
            _, axis, inertia = without(self.staged.cracked, gaps)
            return [Fibre("bars", moment * (axis - bars.middle) / inertia, bars.tension) for bars in self._bars]
        _, axis, inertia = without(self.staged.short_term, gaps)
        top = self.section.top
        return [Fibre("slab", moment * (axis - top) / inertia * slab.Ec / E, slab.fc)]

    @cached_property
    def _flange_gaps(self) -> list[Gap]:
        strip, lost = steel_strips(self.section)[2 if self.sagging else 0], self.compressed.width - self._flange_width
        return [Gap(strip.bottom, strip.top, lost)] if lost else []

    def _web_gaps(self, psi: float, top_first: bool) -> list[Gap]:
        """With the one longitudinal stiffener that saves the most, or with none. A hybrid takes its flange's fy."""
        web = self.section.web
        fy = max(web.fy, (self.section.top_flange if top_first else self.section.bottom_flange).fy)
        if psi == -inf or web.width / web.thickness <= elastic_web_limit(psi, epsilon(fy)):
            return []
        choices = [[plain_loss(web.width, web.thickness, fy, psi)]]
        for each in self.stiffeners:
            flat = Flat(web.width - each.z if top_first else each.z, each.plate, each.paired, self.panel_length)
            if (1 - psi) * flat.depth < 0.99 * web.width:
                choices.append(stiffened_losses(web, fy, psi, flat))
        losses: list[Loss] = min(choices, key=lambda losses: sum((end - start) * share for start, end, share in losses))
        edges = (
            ((web.width - end, web.width - start) if top_first else (start, end), share) for start, end, share in losses
        )
        return [Gap(bottom, top, share * web.thickness) for (bottom, top), share in edges if top > bottom and share > 0]

    @cached_property
    def _squashed(self) -> tuple[float, float]:
        """Aeff fy in uniform compression, and how far the centroid then moves."""
        web, (bottom, _, top) = self.section.web, steel_strips(self.section)
        flanges = ((bottom, self.section.bottom_flange), (top, self.section.top_flange))
        gaps = [Gap(strip.bottom, strip.top, f.width - effective_flange_width(f, web)) for strip, f in flanges]
        gaps += self._web_gaps(1.0, top_first=False)
        return self._squash_load(gaps), abs(without(self.staged.steel, gaps).axis - self.staged.steel.axis)

    def _squash_load(self, gaps: list[Gap]) -> float:
        """The weakest plate yields first."""
        return without(self.staged.steel, gaps).area * min(strip.tension for strip in steel_strips(self.section))

"""Flexure of each section, lateral-torsional buckling of each unbraced length, and axial force with both."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import pairwise
from math import inf
from typing import NamedTuple

from fea.checks.demand.effects import Cut, Effect, Loading
from fea.checks.limits.assessment import partial_factor
from fea.checks.limits.bays import Bay, along, bays, restraints_of
from fea.checks.limits.members import in_plane_critical_force, largest_force, most_bent_place
from fea.checks.limits.panels import Field, most_bent
from fea.checks.limits.search import Place, highest, ranked
from fea.rules.aashto import EDITION, E
from fea.rules.aashto.flexure import moment_gradient_factor
from fea.rules.aashto.members import compressive_resistance
from fea.rules.aashto.section import Flexure
from fea.rules.check import Check, Trial
from fea.sections.staged import Moments

PHI_Y = 0.95  # on yielding in tension (6.5.4.2)


class Flexures:
    def __init__(self, loading: Loading, panels: Sequence[Field], fully_connected: bool) -> None:
        self.loading, self.girder, self._panels = loading, loading.girder, panels
        self._phi_f, self._fully_connected = partial_factor(self.girder, "phi_f"), fully_connected
        self._continuous = bool(self.girder.hogging_supports)
        self._alike: dict[tuple[object, ...], Flexure] = {}
        self._bays = bays(loading, E, lambda cut: self.at(cut, False).staged, in_bending_alone=True)

    def at(self, cut: Cut, sagging: bool) -> Flexure:
        """The whole slab is effective (4.6.2.6.1)."""
        heights: tuple[float, ...] = ()
        if self.girder.longitudinal_stiffeners:
            field = self._panels[max(bisect_right(self._panels, cut.x, key=lambda field: field.start) - 1, 0)]
            heights = tuple(each.z for each in field.longitudinal)
        key = id(cut.section), sagging, heights
        if key not in self._alike:
            pouring, connected = self.loading.pouring, self._fully_connected
            self._alike[key] = Flexure(cut.section, sagging, self._phi_f, self._continuous, pouring, connected, heights)
        return self._alike[key]

    def bending(self, sagging: bool) -> list[Place]:
        return [_place(cut, sagging, model.resistance) for model, cut in self._most_bent(self.loading.cuts, sagging)]

    def bend_buckling(self) -> list[Place]:
        return [
            _place(cut, sagging, model.bend_buckling)
            for sagging in (True, False)
            for model, cut in self._most_bent(self.loading.cuts, sagging)
        ]

    def lateral_torsional(self) -> list[Place]:
        """By the code's formulas with Cb, and from each bay's elastic critical load wherever that gives less."""
        places = [place for sagging in (True, False) for place in self._unbraced(sagging)]
        for bay in (bay for bay in self._bays if not self.girder.slab or bay.has_free_end or not bay.is_prismatic):
            places += (self._from_critical_load(bay, sagging) for sagging in bay.senses if _bends(bay, sagging))
        return places

    def with_axial_force(self, bending: list[Place]) -> Iterator[Place]:
        """The largest force and the largest bending are added, as 6.9.2.2.1 does for sections that are not compact."""
        loading, sections = self.loading, {segment.section for segment in self.girder.segments}
        if pulled := largest_force(loading, lambda cut: cut.tension):
            plates = ((s.steel_area, min(s.web.fy, s.top_flange.fy, s.bottom_flange.fy)) for s in sections)
            Pr = (PHI_Y if self.girder.design else 1.0) * min(area * Fy for area, Fy in plates)
            for cut in pulled:
                yield Place(
                    most_bent_place(bending, cut.x),
                    cut.tension,
                    partial(_interaction, cut.tension.at, Pr, inf, bending, "6.8.2.3"),
                )
        if compressed := largest_force(loading, lambda cut: cut.compression):
            in_plane = in_plane_critical_force(loading, E)
            sideways = (bay.critical_force() for bay in self._bays if any(cut.compression.acts for cut in bay.cuts))
            Pe = min([in_plane, *sideways])
            Pr = partial_factor(self.girder, "phi_c") * min(compressive_resistance(each, Pe) for each in sections)
            for cut in compressed:
                trial = partial(_interaction, cut.compression.at, Pr, in_plane, bending, "6.9.2.2, 6.9.4")
                yield Place(most_bent_place(bending, cut.x), cut.compression, trial)

    def _most_bent(self, cuts: Sequence[Cut], sagging: bool) -> list[tuple[Flexure, Cut]]:
        groups: dict[int, list[Cut]] = {}
        for cut in (cut for cut in cuts if cut.moment(sagging).acts):
            groups.setdefault(id(self.at(cut, sagging)), []).append(cut)
        return [(self.at(cut, sagging), cut) for group in groups.values() for cut in most_bent(group, sagging)]

    def _unbraced(self, sagging: bool) -> Iterator[Place]:
        """A length whose section changes takes its least rt."""
        if (held := restraints_of(self.loading, on_top=sagging)) is None:
            return
        for start, end in pairwise(sorted({*held, *self.loading.extent})):
            cuts = self.loading.between(start, end)
            if not (bent := self._most_bent(cuts, sagging)):
                continue
            rt = min(model.radius for model, _ in bent)
            quarters = _quarter_moments(cuts, sagging, start, end) if {start, end} <= held and cuts[1:] else None
            length = _Length(start, end, rt, [cut.moment(sagging) for _, cut in bent], quarters)
            for model, cut in bent:
                yield Place(cut.x, cut.moment(sagging), partial(length.trial, model, cut))

    def _from_critical_load(self, bay: Bay, sagging: bool) -> Place:
        """No bay passes that load. Where Cb does not describe the bay, it also sets the slenderness."""
        bent, reason = self._most_bent(bay.cuts, sagging), self._beyond_Cb(bay, sagging)
        leading = max((cut for _, cut in bent), key=lambda cut: cut.moment(sagging).live or cut.moment(sagging).held)

        def with_critical(gamma_e: float, factor: float) -> Trial:
            moment = max(cut.moment(sagging).at(factor) for _, cut in bent)
            trials = [_elastic(gamma_e, moment, self._phi_f)]
            for model, cut in bent if reason and gamma_e < inf else ():
                if cut.moment(sagging).at(factor):
                    moments, length = cut.moments(sagging, factor), bay.end - bay.start
                    trials.append(model.lateral_buckling_by_analysis(moments, length, gamma_e, reason))
            return max(trials, key=lambda trial: trial.utilisation)

        def ceiling(factor: float) -> float:
            least = bay.least_critical(sagging, factor)
            return with_critical(least, factor).utilisation if least else inf

        @cache
        def trial(factor: float) -> Trial:
            acts = any(cut.moment(sagging).at(factor) for _, cut in bent)
            found = with_critical(bay.critical(sagging, factor) if acts else inf, factor)
            return found.with_steps({"from_mm": bay.start, "to_mm": bay.end})

        return Place(leading.x, leading.moment(sagging), trial, ceiling)

    def _beyond_Cb(self, bay: Bay, sagging: bool) -> str:
        """Cb is for one section between two braces. It leaves out the loads' height, which braced neighbours offset."""
        if bay.held[not sagging] is None:
            return ""
        if bay.has_free_end:
            return "One end is free."
        if not bay.is_prismatic:
            return "The section changes between the braces."
        alone = {bay.start, bay.end} <= set(self.girder.supports)
        return "The loads tip a span that has no brace on both flanges." if alone and bay.is_tipped(sagging) else ""


def _elastic(gamma_e: float, moment: float, phi_f: float) -> Trial:
    def working() -> Check:
        Mr = phi_f * gamma_e * moment / 1e6
        return Check(
            value=Mr,
            unit="kNm",
            source=f"{EDITION}, 6.10.8.2.3, capped by a buckling analysis",
            note="The girder buckles elastically below the code's formula.",
            equation=f"Mr = φf γe Mu = {phi_f:g} × {gamma_e:.4g} × {moment / 1e6:.1f} = {Mr:.1f} kNm",
        )

    return Trial(1 / (phi_f * gamma_e), working)


class _Length(NamedTuple):
    """Of a flange, between its restraints."""

    start: float
    end: float
    rt: float
    peaks: list[Effect]
    quarters: list[tuple[float, float]] | None  # the held and live moments there; None if one end is free

    def trial(self, model: Flexure, cut: Cut, factor: float) -> Trial:
        largest, Cb = max(peak.at(factor) for peak in self.peaks), 1.0
        if self.quarters and largest:
            Cb = max(moment_gradient_factor(largest, *(held + factor * live for held, live in self.quarters)), 1.0)
        trial = model.lateral_buckling(cut.moments(model.sagging, factor), self.end - self.start, self.rt, Cb)
        return _if_bent(trial, cut, model.sagging, factor).with_steps({"from_mm": self.start, "to_mm": self.end})


def _quarter_moments(cuts: Sequence[Cut], sagging: bool, start: float, end: float) -> list[tuple[float, float]]:
    held = along(cuts, [cut.moment(sagging).held for cut in cuts])
    live = along(cuts, [cut.moment(sagging).live for cut in cuts])
    return [(held(x), live(x)) for x in (start + (end - start) * quarter / 4 for quarter in (1, 2, 3))]


def _bends(bay: Bay, sagging: bool) -> bool:
    return any(cut.moment(sagging).acts for cut in bay.cuts)


def _place(cut: Cut, sagging: bool, rule: Callable[[Moments], Trial]) -> Place:
    return Place(
        cut.x, cut.moment(sagging), lambda factor: _if_bent(rule(cut.moments(sagging, factor)), cut, sagging, factor)
    )


def _if_bent(trial: Trial, cut: Cut, sagging: bool, factor: float) -> Trial:
    return trial if cut.moment(sagging).at(factor) and trial.utilisation > 0 else trial._replace(utilisation=0.0)


def _interaction(
    force: Callable[[float], float], Pr: float, Pe: float, bending: list[Place], clause: str, factor: float
) -> Trial:
    Pu, bent = force(factor), highest(ranked(bending, factor), factor)[0].utilisation if bending else 0.0
    amplifier = 1 / max(1 - Pu / Pe, 0.01)  # 4.5.3.2.2b, with Cm = 1; Pr is reached well before Pe
    utilisation = Pu / Pr + amplifier * bent

    def working() -> Check:
        return Check(
            value=Pu / utilisation / 1e3,
            unit="kN",
            source=f"{EDITION}, {clause}",
            note="The axial force that goes with these moments. The steel alone carries it.",
            equation=f"Pu/Pr + δ Mu/Mr = {Pu / 1e3:.1f}/{Pr / 1e3:.1f} + {amplifier:.3f} × {bent:.3f}"
            f" = {utilisation:.3f}",
            steps={"P_r_kN": Pr / 1e3},
        )

    return Trial(utilisation if Pu else 0.0, working)

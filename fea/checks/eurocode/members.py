"""Buckling of the girder as a member: sideways by the general method of EN 1993-1-1, 6.3.4, and in its own plane."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import starmap
from math import inf, sqrt
from typing import NamedTuple

from fea.checks.eurocode.sections import Sections
from fea.checks.limits.bays import Bay, bays
from fea.checks.limits.members import in_plane_critical_force, largest_force, most_bent_place
from fea.checks.limits.search import Place, highest, ranked
from fea.checks.limits.system import ALL_ALIKE, system_bays
from fea.rules.check import Check, Trial
from fea.rules.eurocode import GENERAL, E
from fea.rules.eurocode.members import CURVES, PLATEAU, in_plane_curve, lateral_curve, moment_amplifier, reduction
from fea.rules.remarks import remarked
from fea.rules.scope import Steps


class Swaying(NamedTuple):
    """One way that a bay can buckle sideways."""

    bay: Bay
    sagging: bool
    place: Place


def in_plane_buckling(sections: Sections, bending: list[Place]) -> list[Place]:
    """6.3.3, with the largest force and the largest bending together, and the steel alone as the strut."""
    loading, gamma = sections.loading, sections.gamma
    compressed = largest_force(loading, lambda cut: cut.compression)
    if not compressed:
        return []
    models = {id(model): model for cut in loading.cuts for model in [sections.at(cut, False)]}.values()
    N_Rk, N_cr = gamma.M0 * min(model.axial_resistance(1.0) for model in models), in_plane_critical_force(loading, E)
    slenderness = sqrt(N_Rk / N_cr)
    chi = reduction(slenderness, max(CURVES[in_plane_curve(model.section)] for model in models))
    N_b = chi * N_Rk / gamma.M1

    @cache
    def trial(factor: float) -> Trial:
        N_Ed = max(cut.compression.at(factor) for cut in compressed)
        bent = highest(ranked(bending, factor), factor)[0].utilisation if bending else 0.0
        bent = (bent + max(model.shift(N_Ed) for model in models)) * gamma.M1 / gamma.M0
        k = max(moment_amplifier(slenderness, N_Ed / N_b, model.is_plastic(N_Ed)) for model in models)
        utilisation = N_Ed / N_b + k * bent

        def working() -> Check:
            return Check(
                value=N_Ed / utilisation / 1e3,
                unit="kN",
                source=f"{GENERAL}, 6.3.3 and annex B",
                note="The axial force that goes with these moments. The steel alone carries it.",
                equation=f"Nb,Rd = χ NRk/γM1 = {chi:.3f} × {N_Rk / 1e3:.1f}/{gamma.M1:g} = {N_b / 1e3:.1f} kN"
                f"; NEd/Nb,Rd + kyy MEd/MRd = {N_Ed / 1e3:.1f}/{N_b / 1e3:.1f} + {k:.3f} × {bent:.3f}"
                f" = {utilisation:.3f}",
                steps={"N_cr_kN": N_cr / 1e3, "lambda": slenderness},
            )

        return Trial(utilisation if N_Ed else 0.0, working)

    return [Place(most_bent_place(bending, compressed[0].x), compressed[0].compression, trial)]


def lateral_torsional_buckling(sections: Sections, in_plane: list[Place]) -> Iterator[Swaying]:
    for bay in bays(sections.loading, E, lambda cut: sections.at(cut, False).staged):
        for sagging in bay.senses:
            axial = sections.with_axial_force(bay.cuts, sagging)
            # A strut's slenderness takes its largest bending, in either sense.
            bent = [
                place
                for sense in ((True, False) if axial else (sagging,))
                for place in sections.bending(bay.cuts, sense)
            ]
            if places := bent + axial + in_plane * bool(axial):
                yield Swaying(bay, sagging, _in_bay(sections, bay, sagging, places, compressed=bool(axial)))


def system_buckling(sections: Sections) -> Iterator[Place]:
    """By the same method, with each girder's share of the deck's critical moment."""

    def explained(trial: Trial, whole: Check) -> Trial:
        def working() -> Check:
            check = trial.working()
            equation = f"{whole.equation}; Mcr = Cb Mgs/n; {check.equation}"
            return remarked(replace(check, source=f"{check.source}; {whole.source}", equation=equation), ALL_ALIKE)

        return trial._replace(working=working)

    def place_in(bay: Bay, sagging: bool, whole: Check) -> Place:
        place = _in_bay(sections, bay, sagging, sections.bending(bay.cuts, sagging), compressed=False)
        return place._replace(trial=lambda factor: explained(place.trial(factor), whole))

    return starmap(place_in, system_bays(sections.loading, E, lambda cut: sections.at(cut, False).staged))


def _in_bay(sections: Sections, bay: Bay, sagging: bool, places: list[Place], compressed: bool) -> Place:
    """`places` are those at which the bay may reach its resistance in its own plane."""
    gamma, distinct = sections.gamma, {id(cut.section): cut.section for cut in bay.cuts}.values()
    curve = max(lateral_curve(section, sagging, compressed) for section in distinct)

    @cache
    def in_plane(factor: float) -> Trial:
        return max((place.trial(factor) for place in places), key=lambda trial: trial.utilisation)

    def reduced(factor: float, alpha_cr: float) -> tuple[float, float, float]:
        """The slenderness, χ and the utilisation."""
        eta = in_plane(factor).utilisation
        if not eta or alpha_cr == inf:
            return 0.0, 1.0, 0.0
        slenderness = sqrt(gamma.M0 / eta / alpha_cr)
        chi = reduction(slenderness, CURVES[curve])
        return slenderness, chi, eta / chi * (gamma.M1 / gamma.M0 if slenderness > PLATEAU else 1.0)

    @cache
    def ceiling(factor: float) -> float:
        least = bay.least_critical(sagging, factor)
        return reduced(factor, least)[2] if least else inf

    @cache
    def trial(factor: float) -> Trial:
        alpha_cr = bay.critical(sagging, factor) if in_plane(factor).utilisation else inf
        slenderness, chi, utilisation = reduced(factor, alpha_cr)

        def working() -> Check:
            section, eta = in_plane(factor).working(), in_plane(factor).utilisation
            R, unit, symbol = section.value or 0.0, section.unit, "M" if section.unit == "kNm" else "N"
            R_k, R_cr, R_b = R * gamma.M0, alpha_cr * eta * R, R * eta / utilisation
            steps: Steps = {"from_mm": bay.start, "to_mm": bay.end, f"{symbol}_cr_{unit}": R_cr}
            return replace(
                section,
                value=R_b,
                source=f"{GENERAL}, 6.3.2.2 and 6.3.4",
                note="The bottom flange is a strut between its restraints, with no help from a U-frame."
                if sections.girder.slab
                else section.note,
                equation=f"{section.equation}; λ = √({symbol}Rk/{symbol}cr) = √({R_k:.1f}/{R_cr:.1f})"
                f" = {slenderness:.3f}"
                f"; {symbol}b,Rd = χ {symbol}Rk/γM = {chi:.3f} × {R_k:.1f}/{chi * R_k / R_b:.3g} = {R_b:.1f} {unit}",
                steps=section.steps | steps | {"lambda_LT": slenderness, "curve": curve, "chi_LT": chi},
            )

        return Trial(utilisation, working)

    leading = max(places, key=lambda place: place.effect.at(1.0) if sections.girder.loads else place.effect.live)
    return Place(leading.x, leading.effect, trial, ceiling)

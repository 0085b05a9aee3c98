"""Whether a bare steel girder is so lightly stressed that its limits in service cannot govern. Units are N and mm.

Service loads are not analysed. Their effects are no more than the design ones, scaled by the largest ratio of a service
factor to a design factor. That gives a bound, which can rule the limits out but never show that they are passed.
"""

from collections.abc import Iterator
from math import sqrt

from fea.case.girder import Girder
from fea.case.loading.factors import adverse_factor
from fea.checks.coverage.rows import Subject
from fea.checks.demand.effects import Cut, Effect
from fea.rules.aashto.flexure import bend_buckling_coefficient, bend_buckling_stress, hybrid_factor
from fea.sections.elastic import properties
from fea.sections.strips import steel_strips

LIVE_IN_SERVICE = {"en": 1.0, "aashto": 1.3}  # the characteristic combination; Service II
BARE_FLANGE = 0.8  # of Rh Fyf (AASHTO LRFD, 6.10.4.2.2)


def service_may_govern(subject: Subject) -> bool:
    """A slab or traffic brings limits that no stress bounds, such as cracks and a web's breathing."""
    girder = subject.girder
    if girder.slab or girder.has_traffic or not (girder.design and subject.loadings):
        return True
    scales, code = _scales(girder), girder.design.code
    cuts = (cut for loading in subject.loadings if not loading.combination for cut in loading.cuts)
    return any(ratio > 1 for cut in cuts for ratio in _stress_ratios(cut, scales, code))


def _scales(girder: Girder) -> list[float]:
    """For each stage, the most that a load's service value can be of its design value."""
    assert girder.design
    in_service = {"steel": 1.0, "permanent": 1.0, "live": LIVE_IN_SERVICE[girder.design.code]}
    return [
        max((factor / adverse_factor(load, girder.design) for load in girder.loads if load.stage == stage), default=0.0)
        for stage, factor in in_service.items()
    ]


def _stress_ratios(cut: Cut, scales: list[float], code: str) -> Iterator[float]:
    """Bounds on the stresses over their limits: EN 1993-2, 7.3, or AASHTO LRFD, 6.10.4.2.2."""

    def bound(effect: Effect) -> float:
        return max(sum(scale * part for scale, part in zip(scales, effect[:3], strict=True)), 0.0)

    section, web = cut.section, cut.section.web
    area, axis, inertia = properties(steel_strips(section))
    axial, tau = max(bound(cut.compression), bound(cut.tension)) / area, max(map(bound, cut.shears)) / web.area
    sides = (section.top_flange, web.width - axis, cut.sagging), (section.bottom_flange, axis, cut.hogging)
    Rh = min(hybrid_factor(abs(distance), web, flange) for flange, distance, _ in sides)
    for flange, distance, compressing in sides:
        per_height, face = max(bound(cut.sagging), bound(cut.hogging)) / inertia, abs(distance) + flange.thickness
        if code == "en":
            yield (axial + per_height * face) / flange.fy
            yield sqrt((axial + per_height * abs(distance)) ** 2 + 3 * tau**2) / web.fy
        else:
            yield (axial + per_height * face) / (BARE_FLANGE * Rh * flange.fy)
            compressed_depth = web.width if cut.compression.acts else min(max(distance, 1.0), web.width)
            Fcrw = bend_buckling_stress(web, bend_buckling_coefficient(web.width, compressed_depth), flange.fy, Rh)
            yield (bound(cut.compression) / area + bound(compressing) / inertia * face) / Fcrw.value

"""Whether a bare steel girder is so lightly stressed that its limits in service cannot govern. Units are N and mm.

Service loads are not analysed. Their effects are no more than the design ones, scaled by the largest ratio of a service
factor to a design factor. That gives a bound, which can rule the limits out but never show that they are passed.
"""

from bisect import bisect_right
from collections.abc import Iterator
from math import hypot, inf, sqrt
from typing import NamedTuple

from fea.case.girder import Girder
from fea.case.loading.factors import adverse_factor
from fea.case.section import Plate
from fea.checks.coverage.rows import Subject
from fea.checks.coverage.shear_lag import effective_shares
from fea.checks.demand.effects import Cut, Effect
from fea.materials.elasticity import euler_stress
from fea.rules.aashto.flexure import bend_buckling_coefficient, bend_buckling_stress, hybrid_factor
from fea.rules.eurocode import E
from fea.rules.eurocode.plates import buckling_factor
from fea.rules.eurocode.webs import shear_buckling_factor
from fea.sections.elastic import properties
from fea.sections.strips import steel_strips

LIVE_IN_SERVICE = {"en": 1.0, "aashto": 1.3}  # the characteristic combination; Service II
BARE_FLANGE = 0.8  # of Rh Fyf (AASHTO LRFD, 6.10.4.2.2)


class _Bounds(NamedTuple):
    """The most that the stresses at one cut can be in service, where it is bent in one sense."""

    cut: Cut
    sagging: bool
    axis: float  # its height
    bending: float  # the stress per height
    axial: float  # in either sense
    compression: float
    tau: float

    @property
    def sides(self) -> list[tuple[Plate, float]]:
        """The compressed flange and the stretched one, each with its distance from the axis."""
        section = self.cut.section
        sides = [(section.top_flange, abs(section.web.width - self.axis)), (section.bottom_flange, abs(self.axis))]
        return sides if self.sagging else sides[::-1]


def service_may_govern(subject: Subject) -> bool:
    """A slab or traffic brings limits that no stress bounds, such as cracks and deflection."""
    girder = subject.girder
    if girder.slab or girder.has_traffic or not (girder.design and subject.loadings):
        return True
    scales, ratios = _scales(girder), _eurocode_ratios if girder.design.code == "en" else _aashto_ratios
    cuts = (cut for loading in subject.loadings if not loading.combination for cut in loading.cuts)
    bounds = (_bounds(cut, sagging, scales) for cut in cuts for sagging in (True, False))
    return any(ratio > 1 for each in bounds for ratio in ratios(girder, each))


def _scales(girder: Girder) -> list[float]:
    """For each stage, the most that a load's service value can be of its design value."""
    assert girder.design
    in_service = {"steel": 1.0, "permanent": 1.0, "live": LIVE_IN_SERVICE[girder.design.code]}
    return [
        max((factor / adverse_factor(load, girder.design) for load in girder.loads if load.stage == stage), default=0.0)
        for stage, factor in in_service.items()
    ]


def _bounds(cut: Cut, sagging: bool, scales: list[float]) -> _Bounds:
    def bound(effect: Effect) -> float:
        return max(sum(scale * part for scale, part in zip(scales, effect[:3], strict=True)), 0.0)

    area, axis, inertia = properties(steel_strips(cut.section))
    compression, tau = bound(cut.compression) / area, max(map(bound, cut.shears)) / cut.section.web.area
    axial = max(compression, bound(cut.tension) / area)
    return _Bounds(cut, sagging, axis, bound(cut.moment(sagging)) / inertia, axial, compression, tau)


def _eurocode_ratios(girder: Girder, stresses: _Bounds) -> Iterator[float]:
    """The stresses over their limits in EN 1993-2: yield, with shear lag (7.3), and the web's breathing (7.4)."""
    cut, sagging, _, bending, axial, compression, tau = stresses
    web, acting = cut.section.web, effective_shares(girder, cut, sagging)[0]
    for flange, distance in stresses.sides:
        yield (axial + bending * (distance + flange.thickness) / acting) / flange.fy
        yield sqrt((axial + bending * distance) ** 2 + 3 * tau**2) / web.fy
    span = max(min(end - start for start, end in girder.spans) / 1e3, 20)
    if web.width / web.thickness > min(30 + 4 * span, 300):
        (_, near), (_, far) = stresses.sides
        sigma = compression + bending * near
        k_sigma = buckling_factor(max((compression - bending * far) / sigma, -3.0) if sigma else -1.0)
        k_tau = shear_buckling_factor(_panel_length(girder, cut.x) / web.width)
        yield hypot(sigma / k_sigma, 1.1 * tau / k_tau) / euler_stress(web.width, web.thickness, E) / 1.1


def _aashto_ratios(girder: Girder, stresses: _Bounds) -> Iterator[float]:
    """The stresses over their limits in AASHTO LRFD, 6.10.4.2.2: the flanges' yield, and the web's bend buckling."""
    web, (compressed, near) = stresses.cut.section.web, stresses.sides[0]
    Rh = min(hybrid_factor(distance, web, flange) for flange, distance in stresses.sides)
    for flange, distance in stresses.sides:
        yield (stresses.axial + stresses.bending * (distance + flange.thickness)) / (BARE_FLANGE * Rh * flange.fy)
    Dc = web.width if stresses.compression else min(max(near, 1.0), web.width)
    Fcrw = bend_buckling_stress(web, bend_buckling_coefficient(web.width, Dc), compressed.fy, Rh).value
    yield (stresses.compression + stresses.bending * (near + compressed.thickness)) / Fcrw


def _panel_length(girder: Girder, x: float) -> float:
    """It is infinite beyond the outer stiffeners."""
    after = bisect_right(girder.stiffeners, x, key=lambda stiffener: stiffener.at)
    return girder.stiffeners[after].at - girder.stiffeners[after - 1].at if 0 < after < len(girder.stiffeners) else inf

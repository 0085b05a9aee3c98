"""The limit states and the detailing of a slab and its studs, by EN 1994-2."""

from collections.abc import Iterator
from functools import partial

from fea.case.girder import Girder
from fea.case.section import Slab
from fea.checks.connection import eurocode_stud
from fea.checks.demand.effects import Loading
from fea.checks.eurocode.inelastic_shear import inelastic_flows
from fea.checks.eurocode.sections import Sections
from fea.checks.limits.members import shear_flows, slab_bearings, stud_resistance
from fea.checks.limits.search import Place
from fea.rules.check import Check
from fea.rules.eurocode import COMPOSITE, Factors
from fea.rules.eurocode.detailing import stud_limits
from fea.rules.eurocode.slab import shear_round_studs, slab_bearing, slab_shear
from fea.rules.scope import Limit


def slab_and_studs(sections: Sections) -> dict[str, list[Place]]:
    """The limit states of a slab that has set, by name."""
    girder, slab = sections.girder, sections.girder.slab
    if slab is None:
        return {}
    elastic = partial(shear_flows, sections.loading, lambda cut: sections.at(cut, True).staged.flow_per_shear)
    in_slab = {hogs: _weakest_surface(girder, slab, hogs, sections.gamma) for hogs in (True, False)}
    found = {
        "en_slab_shear": [
            *elastic(lambda cut: in_slab[cut.hogging.live > 0 or cut.hogging.permanent > 0]),
            *inelastic_flows(sections, lambda start, end: in_slab[False]),
        ],
        "en_slab_bearing": list(slab_bearings(sections.loading, partial(slab_bearing, gamma_C=sections.gamma.C))),
    }
    if sections.studs:
        stud = eurocode_stud(sections.studs, slab, sections.gamma.V)
        of_studs = stud_resistance(girder, sections.studs, stud, f"{COMPOSITE}, 6.6.2.1 and 6.6.3.1")
        found["en_stud_shear"] = [*elastic(lambda cut: of_studs(cut.x, cut.x)), *inelastic_flows(sections, of_studs)]
    return found


def stud_detailing(finished: Loading) -> Iterator[Limit]:
    """The limits on the studs of each top flange. Traffic fatigues a flange that the finished girder hogs."""
    girder = finished.girder
    if girder.studs and girder.slab:
        start, end = girder.roadway
        flanges = {
            (cut.section.top_flange, girder.has_traffic and cut.hogging.live > 0 and start <= cut.x <= end)
            for cut in finished.cuts
        }
        for flange, fatigued in flanges:
            yield from stud_limits(girder.studs, girder.slab, flange, fatigued)


def _weakest_surface(girder: Girder, slab: Slab, in_tension: bool, gamma: Factors) -> Check:
    spread = girder.studs.spread if girder.studs else 0.0
    wider_twice = 2 * max(girder.deck.slab_sides) / slab.width if girder.deck else 1.0  # the wider side governs
    surfaces = [slab_shear(slab, max(wider_twice - spread / slab.width, 0.5), in_tension, gamma)]
    if girder.studs:
        surfaces.append(shear_round_studs(slab, girder.studs, in_tension, gamma))
    return min(surfaces, key=lambda check: check.value or 0.0)

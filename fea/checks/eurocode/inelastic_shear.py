"""The longitudinal shear where a sagging section passes first yield (EN 1994-2, 6.6.2.2). Units are N and mm.

Past Mel the slab's force grows much faster with the moment than V A y/I says. All of that growth must reach the slab
between the section B at which the moment is largest, and the section A at which it has fallen to Mel. Where loads
move, both are read from the envelope of the moments.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import groupby, pairwise
from typing import NamedTuple

from fea.case.loads import PointLoad
from fea.checks.demand.effects import Loading
from fea.checks.eurocode.sections import Sections
from fea.checks.limits.search import Place
from fea.rules.check import Check, Trial
from fea.rules.remarks import remarked

SHORTEST = 1.0  # mm; a slope is taken over no less

Resistance = Callable[[float, float], Check]  # to a shear flow that is even between two places


class InelasticLength(NamedTuple):
    """The length between A and B, with the moments and the slab's forces at B."""

    start: float
    end: float
    M_Ed: float
    M_el: float
    M_pl: float
    N_el: float
    N_cf: float

    @property
    def force(self) -> float:
        """Nc,d − Nc,el, on the straight line of figure 6.11. It runs on past Mpl, so that it rises with the load."""
        return (self.N_cf - self.N_el) * (self.M_Ed - self.M_el) / (self.M_pl - self.M_el)

    @property
    def flow(self) -> float:
        return self.force / (self.end - self.start)

    def __str__(self) -> str:
        return (
            f"VL,Ed = (Nc,f − Nc,el)(MEd − Mel)/(Mpl − Mel) = ({self.N_cf / 1e3:.0f} − {self.N_el / 1e3:.0f})"
            f"({self.M_Ed / 1e6:.0f} − {self.M_el / 1e6:.0f})/({self.M_pl / 1e6:.0f} − {self.M_el / 1e6:.0f})"
            f" = {self.force / 1e3:.0f} kN; vL,Ed = VL,Ed/LA-B"
            f" = {self.force / 1e3:.0f}/{(self.end - self.start) / 1e3:.3f} = {self.flow:.0f} kN/m"
        )


def inelastic_flows(sections: Sections, resistance: Resistance) -> Iterator[Place]:
    """One place for each critical section that may pass its first yield."""
    for index in _critical_sections(sections.loading):
        if (cut := sections.loading.cuts[index]).sagging.acts and sections.at(cut, True).is_plastic():
            yield Place(cut.x, cut.sagging, partial(_trial, sections, index, resistance))


def _critical_sections(loading: Loading) -> Iterator[int]:
    """The indices of the cuts that may be a section B.

    They are the most bent one of each length of one section in a span, and each under a point load that takes over half
    of the shear that reaches it.
    """
    cuts, girder = loading.cuts, loading.girder
    places = [cut.x for cut in cuts]
    moments = [cut.sagging.held + cut.sagging.live if girder.loads else cut.sagging.live for cut in cuts]
    for start, end in girder.spans:
        within = range(bisect_left(places, start), bisect_right(places, end))
        for _, alike in groupby(within, key=lambda index: id(cuts[index].section)):
            yield max(alike, key=moments.__getitem__)
    for x in sorted({load.at for load, _ in loading.forces if isinstance(load, PointLoad)}):
        index, sides = (
            bisect_left(places, x),
            (bisect_left(places, x - SHORTEST) - 1, bisect_right(places, x + SHORTEST)),
        )
        if sides[0] >= 0 and sides[1] < len(cuts):
            falls = [(moments[index] - moments[side]) / abs(x - places[side]) for side in sides]
            if sum(falls) > max(falls) / 2 > 0:
                yield index


def _trial(sections: Sections, index: int, resistance: Resistance, factor: float) -> Trial:
    def tried(length: InelasticLength) -> Trial:
        check = resistance(length.start, length.end)
        moving = "The length is that of the moments' envelope." if sections.loading.vehicles else ""

        def working() -> Check:
            return remarked(
                replace(
                    check,
                    source=f"{check.source}, with 6.6.2.2",
                    equation=f"{length}; {check.equation}",
                    steps=check.steps | {"from_mm": length.start, "to_mm": length.end},
                ),
                "The section passes its first yield, so the slab's force grows faster there.",
                moving,
            )

        return Trial(length.flow / (check.value or 0.0), working)

    x = sections.loading.cuts[index].x
    trials = map(tried, _inelastic_lengths(sections, index, factor))
    return max(trials, key=lambda trial: trial.utilisation, default=Trial(0.0, lambda: resistance(x, x)))


def _inelastic_lengths(sections: Sections, index: int, factor: float) -> Iterator[InelasticLength]:
    """Those on each side of that cut, if it is past its first yield.

    The slab spreads a force over its own thickness, so none is shorter than that.
    """
    cuts, B = sections.loading.cuts, sections.loading.cuts[index].x
    model, at_B = sections.at(cuts[index], True), cuts[index].moments(True, factor)
    (M_el, N_el), M_pl, N_cf = model.first_yield(at_B), model.plastic.moment, model.full_force
    if not (slab := model.section.slab) or at_B.total <= M_el or M_pl <= M_el or N_cf <= N_el:
        return
    for way, onward in ((-1, cuts[index::-1]), (1, cuts[index:])):
        excesses = pairwise((cut.x, cut.sagging.at(factor) - M_el) for cut in onward)
        crossings = (x + (beyond - x) * over / (over - under) for (x, over), (beyond, under) in excesses if under <= 0)
        if (A := next(crossings, None)) is not None:
            start, end = sorted((B, B + way * max(abs(A - B), slab.thickness)))
            yield InelasticLength(start, end, at_B.total, M_el, M_pl, N_el, N_cf)

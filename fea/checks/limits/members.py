"""The girder as a strut in its own plane, the studs' share of its shear, and loads on its slab: alike in both codes."""

from collections.abc import Callable, Iterator
from functools import cache
from math import pi

from fea.case.girder import Girder
from fea.case.section import Slab, Studs
from fea.checks.demand.effects import Cut, Effect, Loading, undominated
from fea.checks.demand.patches import plates_on_slab
from fea.checks.limits.search import Place, against, highest, ranked
from fea.checks.stud_rows import mean_spacing
from fea.rules.check import Check
from fea.sections.elastic import properties
from fea.sections.strips import steel_strips


def in_plane_critical_force(loading: Loading, E: float) -> float:
    """Of the lightest steel section over the longest span, pinned unless it is built in. A free end counts twice."""
    girder = loading.girder
    first, last = girder.supports[0], girder.supports[-1]
    beyond = max(max(first - cut.x, cut.x - last, 0.0) for cut in loading.cuts if cut.compression.acts)
    spans = ((end - start) * (1.0, 0.7, 0.5)[len({start, end} & set(girder.built_in))] for start, end in girder.spans)
    length = 2 * beyond + (0.0 if girder.cantilever else max(spans))
    return pi**2 * E * min(properties(steel_strips(each.section)).inertia for each in girder.segments) / length**2


def largest_force(loading: Loading, of: Callable[[Cut], Effect]) -> list[Cut]:
    """The cuts at which an axial force may be largest."""
    return undominated((cut for cut in loading.cuts if of(cut).acts), lambda cut: (of(cut).held, of(cut).live))


def most_bent_place(bending: list[Place], otherwise: float) -> float:
    """Where a check of the whole member is reported."""
    return highest(ranked(bending, 1.0), 1.0)[1].x if bending else otherwise


def shear_flows(
    loading: Loading, flow_per_shear: Callable[[Cut], float], resistance: Callable[[Cut], Check]
) -> Iterator[Place]:
    """V A y/I between steel and slab, from the loads that come once it has set."""
    alike: dict[float | None, tuple[Check, list[tuple[Cut, Effect]]]] = {}
    for cut in loading.cuts:
        share, check = flow_per_shear(cut), resistance(cut)
        flows = (Effect(0.0, share * shear.permanent, share * shear.live, shear.line) for shear in cut.shears)
        alike.setdefault(check.value, (check, []))[1].extend((cut, flow) for flow in flows if flow.acts)
    for check, pairs in alike.values():
        for cut, flow in undominated(pairs, lambda pair: (pair[1].held, pair[1].live)):
            yield against(cut.x, flow, check, scale=1.0)


def slab_bearings(loading: Loading, rule: Callable[[Slab, float, float, float], Check]) -> Iterator[Place]:
    """Each plate is as wide as the flange. `rule` takes its length and width, and the most that both can grow by."""
    girder = loading.girder
    for x, length, force in plates_on_slab(loading):
        section = girder.section_at(x)
        if slab := section.slab:
            width = min(section.top_flange.width, slab.width)
            room = min(2 * min(x - girder.start, girder.end - x) / length, slab.width / width)
            yield against(x, force, rule(slab, length, width, max(room, 1.0)))


def stud_resistance(girder: Girder, studs: Studs, stud: Check, source: str) -> Callable[[float, float], Check]:
    """The studs' mean resistance per length between two places. They have the strength that `stud` works out."""
    is_own = studs.strength < 0.999e3 * (stud.value or 0.0)
    own = "P comes from `studs.strength`, which is below the code's." if is_own else ""

    @cache
    def at_spacing(spacing: float) -> Check:
        flow = studs.per_row * studs.strength / spacing
        return Check(
            value=flow,
            unit="kN/m",
            source=source,
            note=" ".join(filter(None, ("The slab is taken as uncracked, without slip.", own, stud.note))),
            equation=f"{stud.equation}; vL ≤ n P/s = {studs.per_row} × {studs.strength / 1e3:.1f}"
            f"/{spacing / 1e3:g} = {flow:.1f} kN/m",
            steps={"P_kN": studs.strength / 1e3, "spacing_mm": spacing},
        )

    return lambda start, end: at_spacing(mean_spacing(studs, start, end, girder.spanned))

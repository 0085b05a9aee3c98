"""The web's panels as a code sees them: between those stiffeners that are rigid enough to count."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby, pairwise
from math import inf
from typing import NamedTuple

from fea.case.girder import SAME_PLACE, Girder, LongitudinalStiffener, Stiffener
from fea.case.section import Section
from fea.checks.demand.effects import Cut, Effect, Loading, loaded_extent, undominated
from fea.checks.demand.patches import Patch, patches
from fea.rules.scope import Limit

Rigidity = Callable[[Girder, Stiffener, Section, tuple[float, float]], list[Limit]]  # given the panels on each side


class Field(NamedTuple):
    start: float
    end: float
    free_end: float | None  # where it has no stiffener
    overhang: float | None  # of an end panel: how far the girder runs on past it
    longitudinal: tuple[LongitudinalStiffener, ...]  # those that run its whole length
    cuts: Sequence[Cut]

    @property
    def length(self) -> float:
        """Infinite if one end is free. It is rounded, so that equal panels share their working."""
        return round(self.end - self.start, 3) if self.free_end is None else inf

    def bears(self, patch: Patch) -> bool:
        """A point load may stand on its very end."""
        if patch.start == patch.end:
            return self.start - SAME_PLACE <= patch.start <= self.end + SAME_PLACE
        return self.start < patch.end and patch.start < self.end

    def by_section(self) -> Iterator[tuple[Section, list[Cut]]]:
        for _, group in groupby(self.cuts, key=lambda cut: id(cut.section)):
            cuts = list(group)
            yield cuts[0].section, cuts


def stiffener_rigidity(girder: Girder, rigidity: Rigidity) -> dict[Stiffener, list[Limit]]:
    """What a code asks of each stiffener of the loaded length, other than those at supports and a short overhang's
    end post."""
    first, last = loaded_extent(girder)
    edges = sorted({first, last, *(each.at for each in girder.stiffeners if first < each.at < last)})
    lengths = [inf, *(end - start for start, end in pairwise(edges)), inf]
    beside = dict(zip(edges, pairwise(lengths), strict=True))
    posts = {girder.start, girder.end} - set(girder.roadway)
    return {
        each: rigidity(girder, each, section_beside(girder, each.at), beside[each.at])
        for each in girder.stiffeners
        if each.at in beside and each.at not in (*girder.supports, *posts)
    }


def too_flexible(limits: dict[Stiffener, list[Limit]]) -> set[Stiffener]:
    return {stiffener for stiffener, own in limits.items() if not all(limit.holds for limit in own)}


def not_counted(flexible: set[Stiffener]) -> str:
    if not flexible:
        return ""
    places = sorted(each.at for each in flexible)
    if len(places) == 1:
        return f"The stiffener at x = {places[0]:g} mm is too flexible to count."
    return f"The {len(places)} stiffeners from x = {places[0]:g} to {places[-1]:g} mm are too flexible to count."


def section_beside(girder: Girder, x: float) -> Section:
    """Where the section changes at x, that with the thicker web."""
    return max((girder.section_at(x + side) for side in (-0.1, 0.1)), key=lambda section: section.web.thickness)


def fields(loading: Loading, flexible: set[Stiffener]) -> list[Field]:
    girder, (first, last) = loading.girder, loading.extent
    stiffened = {each.at for each in loading.stiffeners if each not in flexible}
    # An overhang shorter than the depth anchors nothing as a panel would; a built-in end does.
    left, right = girder.supports[0], girder.supports[-1]
    starts = {first, *([left] if left - girder.start < girder.depth else [])} - set(girder.built_in)
    ends = {last, *([right] if girder.end - right < girder.depth else [])} - set(girder.built_in)
    found = []
    for start, end in pairwise(sorted(stiffened | {first, last})):
        overhangs = [start - girder.start] * (start in starts) + [girder.end - end] * (end in ends)
        free_end = next((x for x in (start, end) if x not in stiffened), None)
        through = tuple(s for s in girder.longitudinal_stiffeners if s.start <= start and end <= s.end)
        found.append(Field(start, end, free_end, min(overhangs, default=None), through, loading.between(start, end)))
    return found


def patched(loading: Loading, panels: Sequence[Field]) -> Iterator[tuple[Patch, Field, list[Cut]]]:
    """Each patch with the panels that it can stand on, and the cuts there. Like panels come as one."""
    for patch in patches(loading):
        alike: dict[object, tuple[Field, list[Cut]]] = {}
        for field in (field for field in panels if field.bears(patch)):
            within = loading.between(max(field.start, patch.start), min(field.end, patch.end))
            for cut in within or loading.around(patch.start):
                alike.setdefault((field.length, field.free_end, id(cut.section)), (field, []))[1].append(cut)
        for field, cuts in alike.values():
            yield patch, field, cuts


def most_bent(cuts: Sequence[Cut], sagging: bool) -> list[Cut]:
    """Of cuts with one section, those at which bending in that sense may govern."""
    return undominated((cut for cut in cuts if cut.moment(sagging).acts), lambda cut: cut.moment(sagging)[:3])


def most_sheared(cuts: Sequence[Cut]) -> list[tuple[Cut, Effect]]:
    acting = ((cut, shear) for cut in cuts for shear in cut.shears if shear.acts)
    return undominated(acting, lambda pair: (pair[1].held, pair[1].live))

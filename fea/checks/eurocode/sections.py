"""The cross-section that the Eurocodes see at each cut: its effective slab, its stiffeners and its studs."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import pairwise
from math import inf

from fea.case.section import Studs
from fea.checks.connection import acting_width, eurocode_stud, with_strength
from fea.checks.demand.effects import Cut, Effect, Loading, undominated
from fea.checks.limits.assessment import partial_factor
from fea.checks.limits.panels import Field
from fea.checks.limits.search import Place
from fea.checks.stud_rows import spacing_at, weaker_shear_span
from fea.rules.check import Trial
from fea.rules.eurocode import Factors, epsilon
from fea.rules.eurocode.section import CrossSection
from fea.rules.studs.stud_strength import secant_modulus


class Sections:
    def __init__(self, loading: Loading, panels: Sequence[Field]) -> None:
        self.loading, self.girder, self.panels = loading, loading.girder, panels
        self.gamma = Factors(*(partial_factor(self.girder, f"gamma_{name}") for name in Factors._fields))
        self._alike: dict[tuple[object, ...], CrossSection] = {}
        self._found: dict[tuple[float, bool], CrossSection] = {}

    def at(self, cut: Cut, sagging: bool) -> CrossSection:
        if (cut.x, sagging) not in self._found:
            self._found[cut.x, sagging] = self._cross_section(cut, sagging)
        return self._found[cut.x, sagging]

    def bending(self, cuts: Iterable[Cut], sagging: bool) -> list[Place]:
        """Without any axial force. Cuts that cannot govern are left out."""
        bent = [(cut, self._anchored(cut, sagging)) for cut in cuts if cut.moment(sagging).acts]
        return [
            Place(cut.x, cut.moment(sagging), partial(self._bent, cut, sagging, anchored))
            for group in self._grouped(bent, sagging)
            for cut, anchored in undominated(group, lambda pair: (*pair[0].moment(sagging)[:3], -pair[1]))
        ]

    def with_axial_force(self, cuts: Iterable[Cut], sagging: bool, pulled: bool = False) -> list[Place]:
        def force(cut: Cut) -> Effect:
            return cut.tension if pulled else cut.compression

        def trial(cut: Cut, anchored: float, factor: float) -> Trial:
            compression = force(cut).at(factor) * (-1 if pulled else 1)
            return self.at(cut, sagging).resistance(cut.moments(sagging, factor), compression, anchored)

        def key(pair: tuple[Cut, float]) -> tuple[float, ...]:
            return *pair[0].moment(sagging)[:3], *force(pair[0])[:3], -pair[1]

        loaded = [(cut, self._anchored(cut, sagging)) for cut in cuts if force(cut).acts]
        return [
            Place(
                cut.x,
                cut.moment(sagging) if cut.moment(sagging).live > 0 else force(cut),
                partial(trial, cut, anchored),
            )
            for group in self._grouped(loaded, sagging)
            for cut, anchored in undominated(group, key)
        ]

    @cached_property
    def studs(self) -> Studs | None:
        """With their design strength."""
        studs, slab = self.girder.studs, self.girder.slab
        return with_strength(studs, eurocode_stud(studs, slab), 1 / self.gamma.V) if studs and slab else None

    def _bent(self, cut: Cut, sagging: bool, anchored: float, factor: float) -> Trial:
        return self.at(cut, sagging).resistance(cut.moments(sagging, factor), 0.0, anchored)

    def _grouped(self, pairs: list[tuple[Cut, float]], sagging: bool) -> Iterable[list[tuple[Cut, float]]]:
        groups: dict[int, list[tuple[Cut, float]]] = {}
        for pair in pairs:
            groups.setdefault(id(self.at(pair[0], sagging)), []).append(pair)
        return groups.values()

    def _cross_section(self, cut: Cut, sagging: bool) -> CrossSection:
        section, slab = cut.section, cut.section.slab
        field = self.panels[max(bisect_right(self.panels, cut.x, key=lambda field: field.start) - 1, 0)]
        stiffened = (field.longitudinal, field.length) if field.longitudinal and field.length < inf else ((), inf)
        width = acting_width(self.girder, slab, cut.x, sagging) if slab else 0.0
        share = 0.9 if sagging and any(start < cut.x < end for start, end in self._uneven_spans) else 1.0
        held = bool(slab) and sagging and self._studs_hold_flange(cut)
        key = (id(section), sagging, width, share, held, *stiffened)
        if key not in self._alike:
            if slab:
                section = replace(section, slab=replace(slab.of_width(width), Ec=min(slab.Ec, secant_modulus(slab.fc))))
            self._alike[key] = CrossSection(section, sagging, self.gamma, held, *stiffened, share)
        return self._alike[key]

    def _studs_hold_flange(self, cut: Cut) -> bool:
        """EN 1994-2, 6.6.5.5(2): they stand close enough to each other, and to its edges."""
        if not (studs := self.girder.studs):
            return True
        flange = cut.section.top_flange
        unit = flange.thickness * epsilon(flange.fy)
        return spacing_at(studs, cut.x, self.girder.spanned) <= 22 * unit and studs.clear_of_edge(flange) <= 9 * unit

    @cached_property
    def _uneven_spans(self) -> list[tuple[float, float]]:
        """Those beside a pier of class 3 or 4, if one is under 0.6 of the other (EN 1994-2, 6.2.1.3(2))."""
        found = []
        for before, after in pairwise(self.girder.spans) if self.girder.slab else ():
            shorter, longer = sorted(end - start for start, end in (before, after))
            if shorter < 0.6 * longer and not self.at(self.loading.around(after[0])[0], False).is_plastic():
                found += [before, after]
        return found

    def _anchored(self, cut: Cut, sagging: bool) -> float:
        """The studs' strength from there to the nearest zero moment; infinite if it is enough."""
        if not (studs := self.studs):
            return inf
        full, span = self.at(cut, sagging).full_force, weaker_shear_span(studs, cut.x, self._zeros[sagging])
        force = studs.degree * full if studs.degree else studs.strength * studs.per_row * span.rows if span else inf
        return force if force < full else inf

    @cached_property
    def _zeros(self) -> dict[bool, list[float]]:
        """Of the moment that the slab shares. A rigid end plane anchors the slab, and any other end does not."""
        girder, cuts = self.girder, self.loading.cuts
        ends = [] if girder.end_planes else [x for x in self.loading.extent if x not in girder.built_in]
        found = {}
        for sagging in (True, False):
            moments = [(cut.x, cut.moment(sagging).permanent + cut.moment(sagging).live) for cut in cuts]
            if not girder.loads:  # a rig's load has no size to set against the weight
                moments = [(cut.x, cut.moment(sagging).live) for cut in cuts]
            crossings = (
                x0 + (x1 - x0) * m0 / (m0 - m1) for (x0, m0), (x1, m1) in pairwise(moments) if (m0 > 0) != (m1 > 0)
            )
            found[sagging] = sorted([*ends, *crossings])
        return found

"""The slab's part at one cross-section of a girder: the degree of connection and the span that sets its width."""

from bisect import bisect_left
from dataclasses import replace
from itertools import pairwise

from fea.beam.actions import Actions, Station
from fea.case.girder import Girder
from fea.case.section import Slab, Studs
from fea.checks.stud_rows import weaker_shear_span
from fea.rules.check import Check
from fea.rules.girders import slab_action
from fea.rules.girders.classification import BentSection
from fea.rules.studs.stud_strength import secant_modulus, stud_aashto, stud_eurocode


def degree_at(actions: Actions, station: Station, by_code: Check | None = None) -> float:
    """1 without studs, and under end rotation, whose rigid ends hand the slab its force.

    The studs have their mean strength, unless a code's is given.
    """
    studs = actions.girder.studs
    if studs is None:
        return 1.0
    check = degree_check(actions, station, with_strength(studs, by_code) if by_code else studs)
    return (check.value or 0.0) if check else studs.degree or 1.0


def degree_check(actions: Actions, station: Station, studs: Studs) -> Check | None:
    """None in pure bending."""
    if (span := weaker_shear_span(studs, station.x, actions.unbent)) is None:
        return None
    return slab_action.degree_of_connection(station.section, studs, span.length, station.sagging, span.rows)


def bent_section(actions: Actions, station: Station) -> BentSection:
    return BentSection(station.section, actions.girder.steel.E, station.sagging, degree_at(actions, station))


def effective_width(girder: Girder, slab: Slab, x: float, sagging: bool) -> Check:
    spread = girder.studs.spread if girder.studs else 0.0
    span, width = equivalent_span(girder, x, sagging), slab.width
    if girder.deck:  # a short overhang lends nothing to the other side of the web
        width = min(width, sum(min(side, spread / 2 + span / 8) for side in girder.deck.slab_sides))
    return slab_action.effective_width(width, span, min(spread, width))


def acting_width(girder: Girder, slab: Slab, x: float, sagging: bool) -> float:
    """Pure bending has no shear, and so no shear lag."""
    return slab.width if girder.end_planes else effective_width(girder, slab, x, sagging).value or slab.width


def eurocode_stud(studs: Studs, slab: Slab, gamma_V: float = 1.0) -> Check:
    """The slab's Ec is by default an initial modulus. The code wants its secant one, unless the case's is lower."""
    Ecm = min(slab.Ec, secant_modulus(slab.fc))
    return stud_eurocode(diameter=studs.diameter, height=studs.height, fc=slab.fc, fu=studs.fu, Ec=Ecm, gamma_v=gamma_V)


def aashto_stud(studs: Studs, phi_sc: float = 1.0) -> Check:
    return stud_aashto(diameter=studs.diameter, fu=studs.fu, height=studs.height, phi_sc=phi_sc)


def with_strength(studs: Studs, by_code: Check, factor: float = 1.0) -> Studs:
    """A code's strength in place of the mean one, unless the case's is lower still. Either takes the `factor`."""
    return replace(studs, strength=factor * min(1e3 * (by_code.value or 0.0), studs.strength))


def equivalent_span(girder: Girder, x: float, sagging: bool) -> float:
    """Le of EN 1994-1-1, figure 5.1."""
    supports = girder.supports
    if girder.cantilever:
        return 2 * girder.end
    spans = [end - start for start, end in pairwise(supports)]
    downward = any(stage.downward for stage in girder.stages) if girder.loads else girder.live.downward
    if sagging != downward:  # bent against the load, so over a support
        nearest = min(range(len(supports)), key=lambda i: abs(supports[i] - x))
        if girder.built_in and nearest in (0, len(spans)):  # as if a like span lay beyond
            return spans[min(nearest, len(spans) - 1)] / 2
        if 0 < nearest < len(spans):
            return (spans[nearest - 1] + spans[nearest]) / 4
        overhang = supports[0] - girder.start if nearest == 0 else girder.end - supports[-1]
        if (girder.loads and overhang > girder.depth) or any(
            at < supports[0] if nearest == 0 else at > supports[-1] for at in girder.load_points
        ):
            return 2 * overhang
    span = min(max(bisect_left(supports, x) - 1, 0), len(spans) - 1)
    continuous_ends = sum(end in girder.hogging_supports for end in supports[span : span + 2])
    return spans[span] * (1.0, 0.85, 0.7)[continuous_ends]

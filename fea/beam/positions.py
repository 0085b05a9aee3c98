"""Chooses the effects that a girder's loads are arranged for: sagging, hogging, shear and a wheel on a bare web.

Each is tried all along the girder against a rough resistance. The analysis then decides among the few that come near.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise
from math import sqrt
from typing import NamedTuple

import numpy as np

from fea.arrays import Floats, Ints
from fea.beam.demand import bending_resistance
from fea.beam.elastic import under_stage
from fea.beam.envelope import Envelope
from fea.beam.influence import Influence
from fea.beam.members import members_in_lanes
from fea.beam.sideways import euler_load, unbraced_lengths
from fea.case.girder import SAME_PLACE, Girder
from fea.case.load_tables import RealLoadTable
from fea.case.loading.vehicles import traffic_of
from fea.case.loads import LineLoad, Stage
from fea.case.section import Section
from fea.rules.girders.steel_shear import rotated_field_shear
from fea.rules.girders.web_panel import WebPanel

SECTIONS_A_SPAN = 60
NEAR = 0.75  # of the highest utilisation: the rough resistances may be that far out, one against another
WORTH_A_RUN = 0.2  # likewise, for the worst of each kind
SHEARED_LENGTH = 1.5  # depths; in a longer panel, the web buckles over about this length

Loads = tuple[RealLoadTable, ...]


class Candidate(NamedTuple):
    kind: str
    x: float
    zone: int  # only the worst of each kind in each zone is taken
    held: float  # utilisations
    live: float
    loads: Callable[[], Loads]
    member: int | None = None  # of a deck's girders


def adverse_arrangements(girder: Girder) -> list[tuple[str, Loads]]:
    """Each with its name, from the likeliest to govern."""
    candidates = []
    for member in members_in_lanes(girder):
        influence, index = Influence(member), member.deck.member if member.deck else None
        found = (*_bending(influence), *_shear(influence), *_wheels(influence))
        candidates += [each._replace(member=index) for each in found]
    if not girder.design:  # with it, held loads may do most harm where no live load adds to them
        candidates = [each for each in candidates if each.live > 1e-9]
    if is_symmetric(girder):
        candidates = [each for each in candidates if each.x <= sum(girder.spanned) / 2 + SAME_PLACE]
    # The live loads are taken as they are, or as large as they can grow if that is more.
    growth = max(min(((1 - each.held) / each.live for each in candidates if each.live > 0), default=1), 1)

    def utilisation(candidate: Candidate) -> float:
        return round(candidate.held + growth * candidate.live, 9)

    candidates.sort(key=utilisation, reverse=True)
    chosen: dict[tuple[str, int, int | None], Candidate] = {}
    for each in candidates:
        first_of_kind = all(kind != each.kind for kind, *_ in chosen)
        if utilisation(each) > (WORTH_A_RUN if first_of_kind else NEAR) * utilisation(candidates[0]) > 0:
            chosen.setdefault((each.kind, each.zone, each.member), each)
    alike: dict[Loads, list[Candidate]] = {}
    for each in chosen.values():
        alike.setdefault(each.loads(), []).append(each)
    named = {
        loads: min(group, key=lambda each: each.kind not in ("sagging", "hogging")) for loads, group in alike.items()
    }
    return [(_name(each), loads) for loads, each in named.items()]


def _name(candidate: Candidate) -> str:
    where = "" if candidate.member is None else f" in girder {candidate.member + 1}"
    return f"{candidate.kind}{where} at x = {round(candidate.x)} mm"


def _candidates(kind: str, x: Floats, zones: Ints, envelope: Envelope, resistances: Floats) -> Iterator[Candidate]:
    rows = zip(x.tolist(), zones, envelope.held / resistances, envelope.live / resistances, strict=True)
    for line, (at, zone, held, live) in enumerate(rows):
        yield Candidate(kind, at, int(zone), held, live, partial(envelope.loads, line))


def _bending(influence: Influence) -> Iterator[Candidate]:
    girder = influence.girder
    (start, end), supports = _loaded(girder), np.array(girder.supports)
    cuts = np.union1d([start, end], supports)
    changes = [segment.start + side for segment in girder.plate_lengths for side in (-SAME_PLACE, SAME_PLACE)]
    x = np.unique([*np.linspace(cuts[:-1], cuts[1:], SECTIONS_A_SPAN + 1).ravel(), *changes]).clip(start, end)
    even = under_stage(girder, Stage("even", (LineLoad(start, end, 1.0),)))
    over_pier = np.array([even.moment(at) < 0 for at in x]) & (len(supports) > 2)
    lines, spans = influence.moment(x), np.searchsorted(supports, x)
    nearest_support = np.abs(x[:, None] - supports).argmin(axis=1)
    yield from _candidates("sagging", x, spans, Envelope(influence, lines), _moment_resistances(girder, x, True))
    hogging = Envelope(influence, lines.times(-1), over_pier)
    zones = np.where(over_pier, nearest_support, -spans)
    yield from _candidates("hogging", x, zones, hogging, _moment_resistances(girder, x, False))


def _moment_resistances(girder: Girder, x: Floats, sagging: bool) -> Floats:
    """With the compressed flange as a strut, by Merchant and Rankine's sum in squares."""
    resistances = np.array([bending_resistance(girder.section_at(at), girder.steel.E, sagging) for at in x])
    critical = np.full(len(x), np.inf)
    for bay in unbraced_lengths(girder, on_top=sagging):
        lever = girder.depth_at((bay[0] + bay[1]) / 2)
        critical[(bay[0] <= x) & (x <= bay[1])] = euler_load(girder, bay, sagging, slab_set=True) * lever
    return resistances / np.hypot(1, resistances / critical)


def _shear(influence: Influence) -> Iterator[Candidate]:
    """At both ends of each panel, where its web changes, and across each opening."""
    girder, lengths = influence.girder, dict[tuple[float, float], float]()
    first, last = _loaded(girder)
    edges = sorted({first, last, *(s.at for s in girder.stiffeners if first < s.at < last)})
    for start, end in pairwise(edges):
        cuts = [start, *(s.start for s in girder.plate_lengths if start < s.start < end), end]
        for left, right in pairwise(cuts):
            section = girder.section_at((left + right) / 2).of_depth(girder.least_depth(left, right))
            reach = min(right - left, SHEARED_LENGTH * section.web.width)
            panel = WebPanel(section, end - start, girder.steel.E, girder.steel.nu, False, girder.rigid_end_post)
            lengths[left, left + reach] = lengths[right - reach, right] = resistance = rotated_field_shear(panel)
            for hole in (hole for hole in girder.openings if left <= hole.x < right):
                across = max(hole.x - hole.width / 2, start), min(hole.x + hole.width / 2, end)
                lengths[across] = resistance * (1 - hole.height / girder.depth_at(hole.x))
    (start_at, end_at), resistances = np.array(list(lengths)).T, np.array(list(lengths.values()))
    middles, lines = (start_at + end_at) / 2, influence.mean_shear(start_at, end_at)
    for sense in (1, -1):
        zones = sense * (1 + np.searchsorted(girder.supports, middles))
        yield from _candidates("shear", middles, zones, Envelope(influence, lines.times(sense)), resistances)


def _wheels(influence: Influence) -> Iterator[Candidate]:
    """In the middle of a panel, together with the moment there, in the proportions of EN 1993-1-5, 7.2."""
    girder = influence.girder
    vehicles = [load for load in girder.loads if load.kind == "vehicle" and load.at is None]
    if girder.slab or not vehicles:
        return
    axles = ((load, axle) for load in vehicles for train in traffic_of(load).trains for axle in train.axles)
    heaviest = 1e3 * max(axle * girder.share_of(load.across) for load, axle in axles)
    first, last = _loaded(girder)
    x = np.array([panel.middle for panel in girder.panels if first < panel.middle < last])
    bending = Envelope(influence, influence.moment(x))
    for each in _candidates(
        "a wheel on the bare web", x, np.zeros(len(x), int), bending, _moment_resistances(girder, x, True)
    ):
        wheel = heaviest / _crippling_load(girder.section_at(each.x), girder.steel.E)
        yield each._replace(held=0.8 * each.held / 1.4, live=max(wheel, (wheel + 0.8 * each.live) / 1.4))


def _crippling_load(section: Section, E: float) -> float:
    """Under a load of no length (Roberts 1981)."""
    web = section.web
    return 0.5 * web.thickness**2 * sqrt(E * web.fy * section.top_flange.thickness / web.thickness)


def _loaded(girder: Girder) -> tuple[float, float]:
    return min(girder.roadway[0], girder.loaded[0]), max(girder.roadway[1], girder.loaded[1])


def is_symmetric(girder: Girder) -> bool:
    """Whether the girder and the loads that do not move are their own mirror image."""
    length, given = girder.spanned[1], [load for load in girder.loads if load.kind != "vehicle" or load.at is not None]
    if girder.cantilever or any(
        load.kind in ("moment", "vehicle") or (load.kind == "axial" and load.at) for load in given
    ):
        return False
    parts: list[tuple[float, float, object]] = [(s.start, s.end, s.section) for s in girder.segments]
    parts += [(s.at, s.at, (s.plate, s.paired)) for s in girder.stiffeners]
    parts += [(s.start, s.end, (s.z, s.plate, s.paired)) for s in girder.longitudinal_stiffeners]
    parts += [(o.x, o.x, replace(o, x=0, entry=1)) for o in girder.openings]
    parts += [(x, x, "support") for x in girder.supports] + [(x, x, "brace") for x in girder.restraints.at]
    parts += [(x, x, "frame") for x in girder.frames_at]
    for load in (load for load in given if load.kind in ("point", "line")):
        ends = (load.at, load.at) if load.kind == "point" else (load.start, length if load.end is None else load.end)
        what = load.kind, load.stage, load.value, load.factor, load.height, load.across
        parts.append((ends[0] or 0.0, ends[1] or 0.0, what))
    here = {(round(start), round(end), what) for start, end, what in parts}
    return here == {(round(length - end), round(length - start), what) for start, end, what in parts}

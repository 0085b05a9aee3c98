"""A load that no girder can pass without strain hardening, from its plastic mechanisms. Units are N and mm.

Hinges and sliding panels each bound the moments along the girder. The largest load for which some choice of moments
over the inner supports meets every bound is, by duality, the load of the weakest combination of those mechanisms.
"""

from dataclasses import replace
from itertools import pairwise
from math import sqrt

from fea.beam.diagram import BeamLoads, Diagram, released_diagram, with_line
from fea.beam.elastic import under_held_loads, under_stage
from fea.case.girder import Girder, Panel
from fea.case.loads import LineLoad, PointLoad
from fea.case.section import Section
from fea.sections.plastic import moment_about, plastic_moment
from fea.sections.strips import Strip, bar_strips, slab_strip, steel_strips

HINGES_PER_PIECE = 8
PIVOTS_TRIED = 16


def plastic_upper_bound(girder: Girder) -> float:
    """On the applied loads together, or for end rotation on the moment. Openings and slip could only lower it.

    On a deck it is one girder's share. It is that of a straight girder, and so no bound on a curve.
    """
    from scipy.optimize import linprog

    ends, cuts = (girder.start, girder.end), [segment.start for segment in girder.segments]
    live = girder.live
    loads: BeamLoads = [
        _spread(girder, load) if isinstance(load, PointLoad) else load for load in under_stage(girder, live).loads
    ]
    applied = released_diagram(loads, ends, girder.supports, cuts).times(1 / live.size)
    unloaded = released_diagram([], ends, girder.supports)
    level = dict.fromkeys((*ends, *girder.supports), 0.0)
    redundants = [with_line(unloaded, level | {x: 1.0}) for x in girder.hogging_supports if not girder.cantilever]
    held = under_held_loads(girder)

    # Each row is the work of one mechanism, over what it dissipates. Unknowns are scaled to be near 1.
    moment_scale = plastic_moment(_strips(girder, girder.segments[0].section, girder.start))
    load_scale = moment_scale / max(abs(moment) for _, moment in applied.moments(*ends))
    rows, limits = [], []
    for rotations, dissipation in [*_hinges(girder, applied), *_sliding_panels(girder)]:
        works = [load_scale * _work(applied, rotations), *(moment_scale * _work(r, rotations) for r in redundants)]
        rows.append([work / dissipation for work in works])
        limits.append(1 - sum(_work(beam.diagram, rotations) for beam in held) / dissipation)
    solution = linprog([-1.0] + [0.0] * len(redundants), A_ub=rows, b_ub=limits, bounds=(None, None))
    return max(float(solution.x[0]), 0.0) * load_scale if solution.success else 0.0  # its own weight breaks it


def rigid_plastic_moment(girder: Girder, x: float, sagging: bool) -> float:
    """With the whole of fc, bars and longitudinal stiffeners, and the concrete cracked in tension."""
    strips = _strips(girder, girder.section_at(x), x)
    return plastic_moment([strip._replace(tension=0.0) if strip.part == "slab" else strip for strip in strips], sagging)


Rotations = tuple[tuple[float, float], ...]  # position and angle of each kink, sagging positive
Mechanism = tuple[Rotations, float]  # with the work that it dissipates


def _work(diagram: Diagram, rotations: Rotations) -> float:
    return sum(diagram.moment(x) * angle for x, angle in rotations)


def _spread(girder: Girder, load: PointLoad) -> PointLoad | LineLoad:
    """A load that stands on a bearing plate bends the girder less than a point would."""
    half = min(load.bearing_length / 2, load.at - girder.start, girder.end - load.at)
    on_plate = half > 0 and (girder.slab or load in girder.bare_web_loads)
    return LineLoad(load.at - half, load.at + half, load.force) if on_plate else load


def _hinges(girder: Girder, applied: Diagram) -> list[Mechanism]:
    mechanisms: list[Mechanism] = []
    for piece in applied.pieces:
        section = girder.section_at((piece.start + piece.end) / 2)
        count = HINGES_PER_PIECE * (4 if piece.load else 1)
        for i in range(count + 1):
            x = piece.start + (piece.end - piece.start) * i / count
            strips = _strips(girder, section, x)
            mechanisms += [(((x, 1.0),), plastic_moment(strips)), (((x, -1.0),), plastic_moment(strips, sagging=False))]
    return mechanisms


def _sliding_panels(girder: Girder) -> list[Mechanism]:
    """A panel shears into a parallelogram, either way, and each chord kinks at both its ends."""
    mechanisms: list[Mechanism] = []
    for panel in girder.panels:
        if girder.profile and len(set(girder.profile.depths_between(panel.start, panel.end))) > 1:
            continue  # a sloping flange would have to change its length
        dissipation = _sliding_work(girder, panel)
        mechanisms += [(((panel.start, -sign), (panel.end, sign)), dissipation) for sign in (1.0, -1.0)]
    return mechanisms


def _sliding_work(girder: Girder, panel: Panel) -> float:
    """Both kinks of a chord turn about one height, so that it keeps its length; the web shears between the two."""
    cuts = sorted({panel.start, panel.end, *(s.start for s in girder.segments if panel.start < s.start < panel.end)})
    parts = [(end - start, girder.section_at((start + end) / 2)) for start, end in pairwise(cuts)]
    web_work = sum(length * section.web.thickness * section.web.fy for length, section in parts) / sqrt(3)  # per height
    ends = [_strips(girder, parts[0][1], panel.start), _strips(girder, parts[-1][1], panel.end)]

    def kinks(names: tuple[str, ...], pivot: float | None) -> float:
        """The dearer of the two ways to slide. With no pivot, each strip turns about its own middle."""
        first, last = ([strip for strip in strips if strip.part in names] for strips in ends)
        if pivot is None:
            return sum(plastic_moment([strip]) for strip in first + last)
        return max(moment_about(first, pivot, way) + moment_about(last, pivot, not way) for way in (True, False))

    low, high = min(s.bottom for s in ends[0]), max(s.top for s in ends[0])
    depth = parts[0][1].web.width
    shares = [i / PIVOTS_TRIED for i in range(PIVOTS_TRIED + 1)]
    top = min(
        kinks(("top_flange", "slab", "bars"), depth + out) + web_work * out
        for out in (share**2 * (high - depth) for share in shares)
    )
    bottom = min(kinks(("bottom_flange",), share * low) - web_work * share * low for share in shares)
    return web_work * depth + top + bottom + kinks(("stiffener",), None)


def _strips(girder: Girder, section: Section, x: float) -> list[Strip]:
    """Everything that can carry stress: the full fc, the concrete's tension, bars and longitudinal stiffeners."""
    strips = steel_strips(section) + bar_strips(section)
    if section.slab:
        strips.append(slab_strip(section, section.slab, section.slab.fc, section.slab.ft))
    if section.slab and section.slab.haunch:
        slab = strips[-1]
        strips.append(
            slab._replace(bottom=slab.bottom - section.slab.haunch, top=slab.bottom, width=section.slab.haunch_width)
        )
    for stiffener in girder.longitudinal_stiffeners:
        if stiffener.start <= x <= stiffener.end:
            plate = replace(stiffener.plate, width=stiffener.plate.width * (2 if stiffener.paired else 1))
            half, z = plate.thickness / 2, stiffener.z - girder.soffit_at(x)
            strips.append(Strip("stiffener", z - half, z + half, plate.width, plate.fy, plate.fy))
    return strips

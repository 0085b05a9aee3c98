"""Where the mesh lines of a girder lie: close where it will fail, and wide where it will not."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise, product
from math import ceil, radians

import numpy as np

from fea.arrays import Floats
from fea.beam.demand import hinges, panel_demands
from fea.case.girder import SAME_PLACE, Girder, Opening
from fea.case.section import Slab
from fea.mesh.grading import (
    coarsening,
    crippled_edges,
    fine_size,
    folds_in_shear,
    longest_for_flanges,
    slab_lengths,
    slender_flanges,
)

EDGE_GRADING = 0.3  # lines are this much denser at a panel's edges, where hinges form, and sparser at its middle
# A hinge yields at its elements' points, a fifth of their length from the peak of the moment. Elements this share of
# moment over shear long leave that moment 0.2% short of the peak.
HINGE_ELEMENT, HINGE_GROWTH = 0.01, 3
# A web folds at those points too, and so seems shallower than it is. This share of its outer rows is split off.
EDGE_ROW = 0.2
WIDEST_TURN = radians(4)  # of one element on a curve; a brick is straight, and 0.02% shorter than that arc
SAMPLES = 64  # of the density, between two fixed lines
Density = Callable[[Floats], Floats]  # elements per mm


@dataclass(frozen=True)
class Stations:
    x: Floats
    y: Floats  # of flanges and stiffeners alike, so that they meet node to node
    z: Floats
    split_rows: tuple[tuple[float, float], ...] = ()  # each from a flange inward; one more line of z lies within it


def depths_at(girder: Girder, x: Floats) -> Floats:
    if not girder.profile:
        return np.full(len(x), girder.depth)
    places, of_each = np.unique(x, return_inverse=True)
    return np.array([girder.depth_at(at) for at in places.tolist()])[of_each]


def steel_stations(girder: Girder, refinement: float = 1.0) -> Stations:
    size = fine_size(girder, refinement)
    x = _along(girder, size, refinement)
    x = x if girder.mesh_size else _closer_at_hinges(x, girder, refinement)
    crippled = crippled_edges(girder)
    z = _up(girder, size, *crippled)
    rows = () if girder.mesh_size else _folding_rows(girder, z, size, crippled)
    z = np.union1d(z, [edge + EDGE_ROW * (inner - edge) for edge, inner in rows])
    return Stations(x, _across(girder, size, refinement), z, rows)


def slab_stations(girder: Girder, slab: Slab, refinement: float = 1.0) -> Stations:
    """Of the whole slab. z starts on the thickest top flange, and a haunch is one layer. Lines follow each web and its
    flange's edges, and run midway between girders."""
    lengths, ends = slab_lengths(girder, slab), [girder.start, girder.end]
    clearance = (slab.mesh_size or slab.thickness) / refinement / 2
    fixed = _fixed_lines(ends, [*girder.supports, *girder.loaded_sections, *girder.load_points], clearance)
    x = _divide(fixed, _round_the_curve(girder, lambda x: refinement / lengths(x)))

    flange = min(segment.section.top_flange.width for segment in girder.segments) / 2
    webs = np.array(girder.offsets)
    edges = [*(webs - flange), *(webs + flange)]
    required = [0.0, slab.width / 2, *webs, *(webs[1:] + webs[:-1]) / 2, *(edges if slab.haunch else ())]
    half = _fixed_lines((y for y in required if y >= 0), edges, flange / 5)

    def density(y: Floats) -> Floats:
        past_flange = np.maximum(np.abs(y[:, None] - webs).min(axis=1) - flange, 0)
        return refinement / (1.2 * max(slab.thickness, flange) + 0.5 * past_flange)

    steel = girder.depth + max(segment.section.top_flange.thickness for segment in girder.segments)
    z = steel + slab.haunch + np.linspace(0, slab.thickness, ceil(slab.layers * refinement) + 1)
    return Stations(x, _mirrored(_divide(half, density)), np.append(steel, z) if slab.haunch else z)


def outstand_tip(girder: Girder, width: float) -> float:
    """From the web's mid-plane. A tip near a flange's edge moves onto it, which spares the flanges a sliver."""
    tip = width + min(segment.section.web.thickness for segment in girder.segments) / 2
    edge = min(_flange_edges(girder), key=lambda edge: abs(edge - tip))
    return edge if abs(edge - tip) < 0.04 * tip else tip


def flange_lines(girder: Girder, y: Floats, on_top: bool) -> Floats:
    """Past the stiffeners, a stocky flange needs no line at the other one's edge."""
    pairs = [(s.section.bottom_flange, s.section.top_flange) for s in girder.plate_lengths]
    own, other = ([pair[side] for pair in pairs] for side in (on_top, not on_top))
    tip = max(outstand_tip(girder, stiffener.plate.width) for stiffener in girder.stiffeners)
    needless = [flange.width / 2 for flange in other if flange.width / 2 > tip + SAME_PLACE]
    needless = [edge for edge in needless if all(abs(edge - flange.width / 2) > SAME_PLACE for flange in own)]
    if girder.mesh_size or set(own) & set(slender_flanges(girder)):
        return y
    return y[np.all(np.abs(np.abs(y[:, None]) - needless) > SAME_PLACE, axis=1)]


def opening_box(girder: Girder, opening: Opening) -> tuple[float, float, float, float]:
    """Left, right, bottom and top of what the grid leaves out: the hole, or a round hole and a ring around it."""
    half_width, half_height = opening.width / 2, opening.height / 2
    if not opening.round:
        return opening.x - half_width, opening.x + half_width, opening.z - half_height, opening.z + half_height
    x_walls = [girder.start, girder.end, *(stiffener.at for stiffener in girder.stiffeners)]
    z_walls = [0.0, girder.depth]
    if girder.profile:  # a strip below the ring takes up the slope
        soffit = girder.depth - girder.least_depth(opening.x - opening.width, opening.x + opening.width)
        z_walls[0] = soffit + 0.4 * (opening.z - half_height - soffit)
    # A neighbour bounds the ring in the direction that has more room. Two openings share that room.
    neighbours = [(o.x, o.z, o.width, o.height, 0.5) for o in girder.openings if o is not opening]
    neighbours += [((s.start + s.end) / 2, s.z, s.end - s.start, 0.0, 1.0) for s in girder.longitudinal_stiffeners]
    for x, z, width, height, share in neighbours:
        x_gap, z_gap = abs(x - opening.x) - half_width - width / 2, abs(z - opening.z) - half_height - height / 2
        if x_gap > z_gap and z_gap < half_height + height / 2:
            x_walls.append(opening.x + np.sign(x - opening.x) * (half_width + share * x_gap))
        elif x_gap <= z_gap and x_gap < half_width + width / 2:
            z_walls.append(opening.z + np.sign(z - opening.z) * (half_height + share * z_gap))

    # A ring ends on a line that the mesh needs anyway, if one is near: a sliver would reach the strain limit early.
    outlines = [(o, side * (0.75 if o.round else 0.5)) for o in girder.openings for side in (-1, 1)]
    outlines.sort(key=lambda outline: outline[0].round)
    x_lines = [s.start for s in girder.plate_lengths]
    x_lines += [x for s in girder.longitudinal_stiffeners for x in (s.start, s.end)]
    x_lines += [o.x + share * o.width for o, share in outlines]
    z_lines = [s.z for s in girder.longitudinal_stiffeners] + [o.z + share * o.height for o, share in outlines]

    def reach(centre: float, walls: list[float], lines: list[float], side: int) -> float:
        room = min(side * (wall - centre) for wall in walls if side * (wall - centre) > 0)
        if room < 1.9 * half_width:
            return centre + side * room
        return next(line for line in lines if 1.2 < side * (line - centre) / half_width < 1.8)

    return (
        reach(opening.x, x_walls, x_lines, -1),
        reach(opening.x, x_walls, x_lines, 1),
        reach(opening.z, z_walls, z_lines, -1),
        reach(opening.z, z_walls, z_lines, 1),
    )


def _along(girder: Girder, size: float, refinement: float) -> Floats:
    stiffeners = np.array([stiffener.at for stiffener in girder.stiffeners])
    finer = [(load.at, load.bearing_length / 2 + girder.depth_at(load.at) / 4) for load in girder.bare_web_loads]
    finer += [(opening.x, opening.width) for opening in girder.openings]
    required = [girder.start, girder.end, *stiffeners, *(segment.start for segment in girder.plate_lengths)]
    required += [x for stiffener in girder.longitudinal_stiffeners for x in (stiffener.start, stiffener.end)]
    required += [x for opening in girder.openings for x in opening_box(girder, opening)[:2]]
    coarser, for_flanges, demands = coarsening(girder), longest_for_flanges(girder), panel_demands(girder)
    longest = 2 if max(panel.shear for panel in demands) > max(panel.bending for panel in demands) else 1

    def density(x: Floats) -> Floats:
        if girder.mesh_size:
            return np.full_like(x, 1 / size)
        depth = depths_at(girder, x)
        fine = size * (depth / girder.depth)
        after = np.clip(np.searchsorted(stiffeners, x), 1, len(stiffeners) - 1)
        panel = np.clip(stiffeners[after] - stiffeners[after - 1], depth / 2, longest * depth)
        from_edge = np.abs(x[:, None] - stiffeners).min(axis=1)
        graded = 1 + EDGE_GRADING * (1 - 2 * np.minimum(2 * from_edge / np.minimum(panel, depth), 1))
        stretch = np.sqrt(panel / depth)  # shear buckles are drawn out along a long panel
        result = np.maximum(graded / (fine * stretch * coarser(x)), refinement / for_flanges(x))
        for centre, reach in finer:
            result = np.where(np.abs(x - centre) < reach, np.maximum(result, 1.5 / fine), result)
        return result

    # A jack's place is a brace's too. A real load gives way to a brace, since it needs no line of its own.
    places = [girder.restraints.at, girder.loaded_sections, girder.load_points]
    welcome = (x for group in (places if girder.loads else places[::-1]) for x in group)
    kinks = girder.profile.points if girder.profile else ()
    lines = _fixed_lines(_fixed_lines(required, kinks, size / 10), welcome, size / 4)
    return _divide(lines, _round_the_curve(girder, density))


def _round_the_curve(girder: Girder, density: Density) -> Density:
    least = 1 / (WIDEST_TURN * girder.radius) if girder.radius else 0.0
    return lambda x: np.maximum(density(x), least)


def _closer_at_hinges(lines: Floats, girder: Girder, refinement: float) -> Floats:
    """And at an unstiffened end that is loaded, where the bearing is short and the web's corner folds."""
    added, shortest = [], {x: HINGE_ELEMENT * shear_span for x, shear_span in hinges(girder).items()}
    for load, end in product(girder.bare_web_loads, (girder.start, girder.end)):
        if abs(load.at - end) < load.bearing_length / 2 and load in girder.loads_on_steel:
            shortest[end] = max(abs(load.at - end), load.bearing_length / 20)
    for x, length in shortest.items():
        i = int(np.abs(lines - x).argmin())
        for gap in lines[max(i - 1, 0) : i + 2] - lines[i]:
            distance = length / refinement
            while distance < abs(gap) / 2:
                added.append(lines[i] + np.copysign(distance, gap))
                distance *= HINGE_GROWTH
    return np.union1d(lines, added)


def _up(girder: Girder, size: float, on_bottom: bool, on_top: bool) -> Floats:
    """Closer beside a flange where the web may cripple: `on_bottom`, `on_top`."""
    depth = girder.depth
    stiffened = [0.0, depth, *(stiffener.z for stiffener in girder.longitudinal_stiffeners)]
    boxes = [z for opening in girder.openings for z in opening_box(girder, opening)[2:]]

    def density(z: Floats) -> Floats:
        if girder.mesh_size:
            return np.full_like(z, 1 / size)
        graded = 1 + EDGE_GRADING * (1 - 4 * np.minimum(z, depth - z) / depth)
        crippling = (on_bottom & (z < depth / 4)) | (on_top & (z > 3 * depth / 4))
        return (graded * (1.5 if boxes else 1) + crippling) / size

    def with_three_to_a_strip(z: Floats) -> Floats:
        levels = np.unique(stiffened)
        return np.maximum(density(z), 3 / np.diff(levels)[np.searchsorted(levels, z) - 1])

    return _divide(_fixed_lines(stiffened + boxes, [], 0), with_three_to_a_strip if len(stiffened) > 2 else density)


def _folding_rows(
    girder: Girder, z: Floats, size: float, crippled: tuple[bool, bool]
) -> tuple[tuple[float, float], ...]:
    in_shear, outer = folds_in_shear(girder), zip(((z[0], z[1]), (z[-1], z[-2])), crippled, strict=True)
    return tuple(row for row, cripples in outer if (cripples or in_shear) and abs(row[1] - row[0]) > size / 4)


def _across(girder: Girder, size: float, refinement: float) -> Floats:
    """An outstand that may buckle gets two elements, and a stocky one may do with one."""
    outstands = [s.plate for s in girder.stiffeners] + [s.plate for s in girder.longitudinal_stiffeners]
    tips = [outstand_tip(girder, plate.width) for plate in outstands]
    width = min([2 * size, *(flange.width / 4 / refinement for flange in slender_flanges(girder))])
    return _mirrored(
        _divide(_fixed_lines([0.0, *_flange_edges(girder), *tips], [], 0), lambda y: np.full_like(y, 1 / width))
    )


def _flange_edges(girder: Girder) -> list[float]:
    return [plate.width / 2 for s in girder.plate_lengths for plate in (s.section.top_flange, s.section.bottom_flange)]


def _fixed_lines(required: Iterable[float], welcome: Iterable[float], clearance: float) -> list[float]:
    """All of `required`, and those of `welcome` that lie between them with room to spare."""
    lines: list[float] = []
    for x in sorted(required):
        if not lines or x - lines[-1] > SAME_PLACE:
            lines.append(x)
    for x in welcome:
        if min(lines) < x < max(lines) and min(abs(x - line) for line in lines) > clearance:
            lines.append(x)
    return sorted(lines)


def _divide(fixed: list[float], density: Density) -> Floats:
    lines = [np.array(fixed[:1], dtype=float)]
    for start, end in pairwise(fixed):
        edges = np.linspace(start, end, SAMPLES + 1)
        counted = np.concatenate([[0], np.cumsum(density((edges[1:] + edges[:-1]) / 2) * np.diff(edges))])
        count = max(1, ceil(counted[-1] - 0.2))
        lines.append(np.interp(np.linspace(0, counted[-1], count + 1), counted, edges)[1:])
    return np.concatenate(lines)


def _mirrored(half: Floats) -> Floats:
    return np.concatenate([-half[:0:-1], half])

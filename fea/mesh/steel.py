"""Meshes a girder's web, flanges and stiffeners in Gmsh.

They are meshed in girder coordinates (along, across, and the share of the web's depth), and then mapped to its
depths, and copied for each girder of a deck.
The flanges' nodes lie on their inner faces, on the web's edges, and their mid-surfaces half a thickness outside. So
the lever arm is right, and no steel is counted twice.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil
from typing import Any, NamedTuple

import numpy as np

from fea.arrays import Flags, Floats, Ints, X, Y, Z
from fea.case.girder import Girder, Opening
from fea.case.section import Plate
from fea.elements.quad9 import NODES
from fea.mesh.parts import Part
from fea.mesh.plan import Plan
from fea.mesh.session import QUAD9, coordinates_by_tag, extrude_grid, gmsh_model, merge_nodes
from fea.mesh.sets import girder_sets, same_place
from fea.mesh.shells import ShellMesh
from fea.mesh.stations import Stations, depths_at, flange_lines, opening_box, outstand_tip
from fea.mesh.tapers import tapered

RING_GROWTH = 1.3  # from each row of elements around a round opening to the next


class Surface(NamedTuple):
    tag: int
    part: Part
    plate: Plate | None = None  # None: as the girder's section has it at each element


def mesh_steel(girder: Girder, stations: Stations) -> ShellMesh:
    with gmsh_model({"Geometry.AutoCoherence": 0}) as gmsh:
        surfaces = list(_plates(gmsh, girder, stations))
        gmsh.model.geo.synchronize()
        gmsh.model.mesh.generate(2)
        gmsh.model.mesh.setOrder(2)
        coordinates = coordinates_by_tag(gmsh)
        meshed = [coordinates[gmsh.model.mesh.getElementsByType(QUAD9, s.tag)[1].reshape(-1, 9)] for s in surfaces]

    cells: list[Floats] = []
    parts: list[Part] = []
    plates: list[Plate] = []
    for surface, elements in zip(surfaces, meshed, strict=True):
        if surface.part == Part.WEB:
            rings = [_ring(girder, opening, stations) for opening in girder.openings if opening.round]
            solid = elements[_outside_openings(elements * (1, 1, girder.depth), girder)]
            elements = np.concatenate([solid, *(ring / (1, 1, girder.depth) for ring in rings)])
        cells.append(_facing_forward(elements))
        parts += [surface.part] * len(elements)
        middles = elements[:, :4, X].mean(axis=1)
        plates += [surface.plate or girder.section_at(x).web for x in middles]
    places, quads = merge_nodes(np.concatenate(cells), same_place(girder) / 1000)
    outward = {Part.TOP_FLANGE: 0.5, Part.BOTTOM_FLANGE: -0.5}
    offsets = np.array([outward.get(part, 0.0) * plate.thickness for part, plate in zip(parts, plates, strict=True)])
    points, sets = places * (1, 1, girder.depth), girder_sets(girder, places, stations.x)
    gauges = _gauges(points[quads[:, 8]], stations)
    if girder.profile:
        points = tapered(girder, points, stations.z)
        places[:, Z] = (1 - (girder.depth - points[:, Z]) / depths_at(girder, points[:, X])).round(12)
    mesh = ShellMesh(points, quads, np.array(parts), tuple(plates), offsets, places, sets, Plan(girder.radius), gauges)
    return mesh.side_by_side(girder.offsets) if girder.deck else mesh


def _gauges(centres: Floats, stations: Stations) -> Ints:
    """A thin row is hardly wider than its plate is thick, so its strain is read with the rest of its split row."""
    for row in stations.split_rows:
        centres[np.abs(centres[:, Z] - np.mean(row)) < 0.499 * np.ptp(row), Z] = np.mean(row)
    _, first, gauges = np.unique(centres.round(2) + 0.0, axis=0, return_index=True, return_inverse=True)
    return first[gauges.ravel()]


def _plates(gmsh: Any, girder: Girder, stations: Stations) -> Iterator[Surface]:
    x, y, z = stations.x, stations.y, stations.z / girder.depth
    yield Surface(extrude_grid(gmsh, np.zeros(3), {X: x, Z: z}), Part.WEB)
    for segment in girder.plate_lengths:
        along, section = _between(x, segment.start, segment.end), segment.section
        flanges = (Part.TOP_FLANGE, section.top_flange, z[-1]), (Part.BOTTOM_FLANGE, section.bottom_flange, z[0])
        for part, plate, level in flanges if len(along) > 1 else ():
            across = _between(flange_lines(girder, y, part == Part.TOP_FLANGE), -plate.width / 2, plate.width / 2)
            yield Surface(extrude_grid(gmsh, np.array([0, 0, level]), {X: along, Y: across}), part, plate)
    for stiffener in girder.stiffeners:
        across, plate = _outstand(girder, y, stiffener.plate, stiffener.paired)
        tag = extrude_grid(gmsh, np.array([_nearest(x, stiffener.at), 0, 0]), {Y: across, Z: z})
        yield Surface(tag, Part.STIFFENER, plate)
    for flat in girder.longitudinal_stiffeners:
        across, plate = _outstand(girder, y, flat.plate, flat.paired)
        tag = extrude_grid(
            gmsh,
            np.array([0, 0, _nearest(z, flat.z / girder.depth)]),
            {X: _between(x, flat.start, flat.end), Y: across},
        )
        yield Surface(tag, Part.STIFFENER, plate)


def _outstand(girder: Girder, y: Floats, plate: Plate, paired: bool) -> tuple[Floats, Plate]:
    """Its lines, and a plate of the same area that reaches from the web's mid-plane to the last of them."""
    tip = outstand_tip(girder, plate.width)
    return _between(y, -tip if paired else 0, tip), replace(plate, width=tip, thickness=plate.area / tip)


def _ring(girder: Girder, opening: Opening, stations: Stations) -> Floats:
    """(element, node, 3): joins a round hole to the rectangle that the grid leaves around it, along rays.

    Every node is blended between the two outlines. Gmsh would curve only the innermost edges, which turns the
    elements of a thin ring inside out.
    """
    left, right, bottom, top = opening_box(girder, opening)
    xs, zs = _between(stations.x, left, right), _between(stations.z, bottom, top)
    outline = [(x, 0, zs[0]) for x in xs[:-1]] + [(xs[-1], 0, z) for z in zs[:-1]]
    outline += [(x, 0, zs[-1]) for x in xs[:0:-1]] + [(xs[0], 0, z) for z in zs[:0:-1]]
    centre = np.array([opening.x, 0, opening.z])
    outer = _with_middles(np.array([*outline, outline[0]])) - centre
    inner = outer * opening.width / 2 / np.linalg.norm(outer, axis=1, keepdims=True)
    rows = RING_GROWTH ** np.arange(1 + max(2, ceil(len(outline) / 12))) - 1
    grid = centre + inner + _with_middles(rows / rows[-1])[:, None, None] * (outer - inner)
    middles = 1 + 2 * np.indices((len(rows) - 1, len(outline))).reshape(2, -1, 1)
    return grid[tuple(middles + NODES.T[:, None].astype(int))]


def _with_middles(ends: Floats) -> Floats:
    return np.insert(ends, np.arange(1, len(ends)), (ends[:-1] + ends[1:]) / 2, axis=0)


def _outside_openings(elements: Floats, girder: Girder) -> Flags:
    (x, _, z), outside = elements[:, :4].mean(axis=1).T, np.ones(len(elements), dtype=bool)
    for left, right, bottom, top in (opening_box(girder, opening) for opening in girder.openings):
        outside &= ~((left < x) & (x < right) & (bottom < z) & (z < top))
    return outside


def _facing_forward(elements: Floats) -> Floats:
    """With each normal along +x, +y or +z."""
    normal = np.cross(elements[:, 2] - elements[:, 0], elements[:, 3] - elements[:, 1]).sum(axis=1)
    return np.where(normal[:, None, None] < 0, elements[:, [0, 3, 2, 1, 7, 6, 5, 4, 8]], elements)


def _nearest(lines: Floats, value: float) -> float:
    return float(lines[np.argmin(np.abs(lines - value))])


def _between(lines: Floats, start: float, end: float) -> Floats:
    return lines[(lines >= _nearest(lines, start)) & (lines <= _nearest(lines, end))]

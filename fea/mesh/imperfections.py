"""Departures from the perfect shape, as displacements of the steel's nodes."""

from collections.abc import Callable, Sequence
from itertools import pairwise, product
from math import copysign, pi, sqrt

import numpy as np

from fea.arrays import Floats
from fea.beam.sideways import unbraced_lengths
from fea.case.girder import Girder, LongitudinalStiffener
from fea.mesh.parts import Part
from fea.mesh.shells import ShellMesh
from fea.mesh.stations import depths_at

# Equivalent imperfections, which stand for the welding stresses too.
ACCOMPANYING = 0.7  # of an imperfection that does not lead; EN 1993-1-5, C.5 (5)
OUTSTAND_TWIST = 1 / 50  # EN 1993-1-5, table C.2
STIFFENER_BOW = 1 / 400  # of a longitudinal one, over its panel's shorter side; the same table
TRANSVERSE_BOW = 1 / 300  # over the shortest side of the panels beside it; EN 1993-1-5, 9.2.1
# Half the bow of a welded strut in a plastic analysis, on curves c and d (EN 1993-1-1, 5.3.4 and table 5.1).
BOW, THICK_FLANGE_BOW = 1 / 300, 1 / 200
GEOMETRIC_BOW = 1 / 1000  # the tolerance on straightness in EN 1090-2, without the welding stresses
# A strut's, in its own plane: α/150 on curves b and c (EN 1993-1-14). Sideways, that rule gives the two above.
STRUT_BOW, THICK_STRUT_BOW = 0.34 / 150, 0.49 / 150
STOCKY = 0.2  # the slenderness below which a strut does not buckle (EN 1993-1-1, 6.3.1.2)


def default_amplitude(length: float, depth: float) -> float:
    """EN 1993-1-5, table C.2."""
    return min(length, depth) / 200


def combine_modes(modes: Sequence[Floats], amplitude: float) -> Floats:
    """The first mode at the full amplitude, and each other at 70% of it."""
    scaled = [mode / np.linalg.norm(mode, axis=1).max() for mode in modes]
    return amplitude * (scaled[0] + ACCOMPANYING * sum(scaled[1:]))


def modes_and_waves(girder: Girder, mesh: ShellMesh, modes: Sequence[Floats]) -> Floats:
    """The panel that buckles first need not be the one that fails, so no panel is left flat."""
    x, given = mesh.points[:, 0], girder.imperfection.amplitude
    crest = x[np.argmax(np.abs(modes[0]).max(axis=1))]
    leading = girder.panel_nearest(crest)
    amplitude = default_amplitude(leading.length, girder.depth_at(leading.middle)) if given is None else given
    shift, waves = combine_modes(modes, amplitude), ACCOMPANYING * panel_waves(girder, mesh.points)
    girder_of = np.repeat(np.arange(mesh.girders), len(mesh.one.points))
    for panel, index in product(girder.panels, range(mesh.girders)):
        inside = (panel.start < x) & (x < panel.end) & (girder_of == index)
        if np.abs(shift[inside]).max(initial=0) < abs(amplitude) / 4:
            shift[inside, 1] += np.copysign(1, shift[inside, 1] @ waves[inside]) * waves[inside]
    return shift


def panel_waves(girder: Girder, points: Floats) -> Floats:
    """A half wave each way in every panel. Longitudinal stiffeners add square buckles in the strips between them."""
    x = points[:, 0]
    waves, given = np.zeros(len(points)), girder.imperfection.amplitude
    for number, panel in enumerate(girder.panels):
        inside = (panel.start < x) & (x < panel.end)
        along, depth = pi * (x[inside] - panel.start) / panel.length, girder.depth_at(panel.middle)
        flats = [s for s in girder.longitudinal_stiffeners if s.start < panel.middle < s.end]
        height, heights_of_flats = _heights(girder, points[inside], panel.middle, flats)
        levels = sorted(set(heights_of_flats))
        standard = default_amplitude(panel.length, depth) / (2 if levels else 1)  # a stiffener's bow is length/400
        wave = standard * np.sin(along) * np.sin(pi * height / depth)
        for strip, (bottom, top) in enumerate(pairwise([0.0, *levels, depth]) if levels else ()):
            across = np.sin(pi * np.clip((height - bottom) / (top - bottom), 0, 1))
            count = max(1, round(panel.length / max(top - bottom, depth / 3)))  # shorter waves fall between the nodes
            amplitude = ACCOMPANYING * default_amplitude(panel.length, top - bottom)
            wave += (-1) ** strip * amplitude * np.sin(count * along) * across
        waves[inside] = (-1) ** number * wave * (1 if given is None else given / standard)
    return waves


def _heights(
    girder: Girder, points: Floats, x: float, flats: Sequence[LongitudinalStiffener]
) -> tuple[Floats, list[float]]:
    """Of the points and of these stiffeners over the web's lower edge, if the web had all along its depth at x."""
    z, soffit = points[:, 2], girder.soffit_at(x)
    if girder.profile:
        lowest, soffits = (
            min((s.z for s in flats), default=girder.depth),
            girder.depth - depths_at(girder, points[:, 0]),
        )
        below = (lowest - soffit) * (z - soffits) / np.maximum(lowest - soffits, 1e-9)
        z = np.where(z < lowest, below, z - soffit)
    return z, [flat.z - soffit for flat in flats]


def flange_twist(girder: Girder, mesh: ShellMesh) -> Floats:
    """Half waves about as long as the flange's buckles. A flange under a slab is left flat."""
    rise = np.zeros(len(mesh.points))
    for part in (Part.BOTTOM_FLANGE,) if girder.slab else (Part.BOTTOM_FLANGE, Part.TOP_FLANGE):
        nodes = np.unique(mesh.quads[mesh.parts == part])
        x, y, _ = mesh.places[nodes].T
        for number, panel in enumerate(girder.panels):
            section = girder.section_at(panel.middle)
            width = (section.top_flange if part == Part.TOP_FLANGE else section.bottom_flange).width
            count = max(1, round(panel.length / max(1.5 * width, section.web.width / 2)))
            along = np.clip((x - panel.start) / panel.length, 0, 1)
            rise[nodes] += (-1) ** number * OUTSTAND_TWIST * y * np.sin(count * pi * along)
    return rise


def half_sine_bow(girder: Girder, mesh: ShellMesh, size: float, beside: Floats) -> Floats:
    """(node, 3): the whole section in a half wave between the restraints of its less braced flange.

    Under a slab that has set, only the bottom flange bows. If the shape `beside` it sways, the bow goes the same way.
    """
    x, edges, bow = mesh.places[:, 0], mesh.edges.ravel(), np.zeros_like(mesh.points)
    held_by_slab = girder.slab and not girder.unshored
    lengths = [unbraced_lengths(girder, on_top) for on_top in ((False,) if held_by_slab else (False, True))]
    fewest = min((pieces for pieces in lengths if pieces), key=len, default=[])
    for number, (start, end, length) in enumerate(fewest):
        along = np.clip((x - start) / (end - start), 0, 1)
        wave = np.sin(pi * along)
        if length > end - start:  # free at one end: a quarter wave
            wave = 1 - np.cos(pi / 2 * (along if end > girder.supports[-1] else 1 - along))
        sway = beside[edges, 1] @ wave[edges] / (wave[edges] @ wave[edges])
        sways = abs(sway) > np.abs(beside).max() / 10
        bow[:, 1] += wave * (copysign(size, sway) if sways else (-1) ** number * size)
    return bow * (1 - mesh.heights)[:, None] if held_by_slab else bow


def strut_bow(girder: Girder, x: Floats, sags: Callable[[float], bool]) -> Floats:
    """The rise at each x of a girder that an axial force may buckle in its own plane.

    The longest span bows the way that it `sags` under its other loads, and its neighbours take turns.
    """
    flanges = (plate for s in girder.segments for plate in (s.section.top_flange, s.section.bottom_flange))
    ratio = THICK_STRUT_BOW if max(plate.thickness for plate in flanges) > 40 else STRUT_BOW
    starts, ends = np.array(girder.spans).T
    lengths, span = ends - starts, np.clip(np.searchsorted(ends, x), 0, len(ends) - 1)
    longest, along = int(lengths.argmax()), (x - starts[span]) / lengths[span]
    down = sags((starts[longest] + ends[longest]) / 2) != girder.cantilever
    wave = np.sin(pi * along) ** (2 if girder.built_in else 1)
    if girder.cantilever:  # its buckling length is twice its own
        wave = 2 * (1 - np.cos(pi / 2 * along))
    return (-1 if down else 1) * (-1.0) ** (span - longest) * ratio * lengths[span] * wave


def bow_ratio(girder: Girder, x: float, on_top: bool, slab_set: bool) -> float:
    """A flange's bow over its length. A slab, like modelled welding stresses, leaves only the geometric part."""
    section = girder.section_at(x)
    if girder.imperfection.residual_stress or (on_top and slab_set):
        return GEOMETRIC_BOW
    thick = (section.top_flange if on_top else section.bottom_flange).thickness > 40
    return THICK_FLANGE_BOW if thick else BOW


def stiffener_bows(girder: Girder, points: Floats) -> Floats:
    """(node,): sideways, with the web running straight from each stiffener to the next.

    Neighbours bow opposite ways, since it is the kink in the web that pushes a stiffener further out.
    """
    x, bows = points[:, 0], np.zeros(len(points))
    for number, panel in enumerate(girder.panels):
        flats = [s for s in girder.longitudinal_stiffeners if s.start < panel.end and panel.start < s.end]
        for index, flat in enumerate(flats):
            start, end = max(flat.start, panel.start), min(flat.end, panel.end)
            depth, (z, heights) = girder.depth_at((start + end) / 2), _heights(girder, points, (start + end) / 2, flats)
            levels = sorted({0.0, depth, *(height for height in heights if height > 0)})
            middle = (start + end) / 2 if girder.profile else panel.middle
            count = max(1, round((end - start) / _buckling_length(girder, flat, middle)))
            along = np.sin(count * pi * np.clip((x - start) / (end - start), 0, 1))
            across = np.interp(z, levels, np.equal(levels, heights[index]))
            bows += (-1) ** number * STIFFENER_BOW * min(end - start, depth) * along * across

    places = [stiffener.at for stiffener in girder.stiffeners]
    sizes = np.zeros(len(places))
    for i, stiffener in enumerate(girder.stiffeners):
        gyration, depth = stiffener.plate.width * (1 + stiffener.paired) / sqrt(12), girder.depth_at(stiffener.at)
        if depth / gyration / (pi * sqrt(girder.steel.E / stiffener.plate.fy)) > STOCKY:
            sizes[i] = (-1) ** i * TRANSVERSE_BOW * min([depth, *np.diff(places[max(i - 1, 0) : i + 2])])
    return bows + np.interp(x, places, sizes) * np.sin(pi * _heights(girder, points, 0.0, [])[0] / girder.depth_at(0.0))


def _buckling_length(girder: Girder, flat: LongitudinalStiffener, x: float) -> float:
    """Of a stiffener that the web holds as an elastic foundation (EN 1993-1-5, A.2.2), bent about the web."""
    inertia = (1 + flat.paired) * flat.plate.thickness * flat.plate.width**3 / 3
    below, above, web = flat.z - girder.soffit_at(x), girder.depth - flat.z, girder.section_at(x).web
    return 4.33 * (inertia * below**2 * above**2 / (web.thickness**3 * girder.depth_at(x))) ** 0.25

"""The global imperfection: the flanges bowed sideways between their own restraints, as they would buckle; and a
deck's girders swayed together."""

from collections.abc import Callable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import sparse

from fea.analysis.imperfection.covering import Member, cover
from fea.analysis.imperfection.prestress import Prestress
from fea.analysis.model.model import Model
from fea.analysis.structure.frames import joints
from fea.arrays import Flags, Floats, Ints, X, Y, Z
from fea.beam.demand import estimated_collapse, moment_near_collapse
from fea.beam.sideways import sway_slenderness
from fea.case.girder import SAME_PLACE, Girder
from fea.case.loads import LineLoad
from fea.mesh.imperfections import ACCOMPANYING, STOCKY, bow_ratio
from fea.mesh.slab import interval_of
from fea.solver.assembly import Factors
from fea.solver.buckling import lowest_mode

HELD = 1e6  # times its own stiffness, for a freedom that is to stay in place


def sway_modes(shape: Floats, stages: list[Prestress]) -> tuple[Floats, float]:
    """What `shape`, (steel node, 6), lacks of a full bow; and the factor on the last stage's stresses that sways it.

    A deck's cross-frames stay in place here, and each girder gets its own bow between them.
    """
    gain, critical = np.zeros_like(shape), np.inf
    for stage in stages:
        girder, critical = stage.model.problem.girder, np.inf
        assert girder
        load = stage.live * girder.live.size
        if sway_slenderness(girder, load, slab_set=bool(stage.model.slab), in_tension_too=True) > STOCKY:
            framed = joints(stage.model.problem.structure, girder.deck.frames).ravel() if girder.deck else None
            elastic = _stiffness(stage.model, framed)
            for index in range(girder.count):
                added, factor = cover(_flanges(stage, girder, elastic, index, framed), shape + gain)
                gain, critical = gain + added, min(critical, factor)
    return gain, critical


def deck_sway(shape: Floats, stage: Prestress, given: float | None, leads: float) -> tuple[Floats, float]:
    """(steel node, 3): what `shape` lacks of the bare girders' sway together; and the factor on the stresses for it.

    The stresses work only on the cross-frames' sway, so no flange buckles between them. If one would do so first, at
    the factor `leads`, this sway only accompanies it.
    """
    model, girder = stage.model, stage.model.problem.girder
    assert girder and girder.deck
    structure, steel = model.problem.structure, model.problem.structure.steel
    if model.slab and given is None:  # it was propped, and the slab holds it in plan
        return np.zeros_like(steel.points), np.inf
    at, x = joints(structure, girder.deck.frames), steel.points[steel.one.edges[0], X]
    by_frames = np.array([np.interp(x, girder.frames_at, line) for line in np.eye(len(at))]).T
    edges, size = steel.edges.reshape(2, girder.count, -1), model.assembly.all_freedoms
    rows, columns = np.broadcast_arrays(edges[..., None], at.T[:, :, None, :])
    weights = np.broadcast_to(by_frames, rows.shape)
    between = sparse.csr_array((weights.ravel(), (6 * rows.ravel() + Y, 6 * columns.ravel() + Y)), shape=(size, size))
    straighten = sum(_straightening(model, index) for index in range(girder.count)) @ between

    def gauge(mode: Floats) -> Floats:
        """A sway that the case gives is that of the flange that moves most."""
        sway, weights = mode[at, Y].mean(axis=(1, 2)) * ~np.isin(girder.frames_at, girder.supports), np.zeros_like(mode)
        lengths = np.interp(x, girder.frames_at, half_wavelengths(np.array(girder.frames_at), sway))
        for on_top, edge in enumerate(edges):
            ratios = np.array([bow_ratio(girder, place, bool(on_top), slab_set=False) for place in x])
            weights[edge, Y] = 1 / (ratios * lengths if given is None else abs(given))
        return weights

    member = _member(stage, _stiffness(model, None), straighten, np.ones(len(steel.points), dtype=bool), gauge)
    gain, factor = cover(member._replace(stocky=STOCKY if given is None else 0.0), shape)
    sway = gain[edges[1], Y].mean(axis=0)
    if given:
        return gain[:, :3] * np.sign(given * sway[np.abs(sway).argmax()]), factor
    return gain[:, :3] * _with_the_loads(girder, x, sway) * (1 if factor <= leads else ACCOMPANYING), factor


def _with_the_loads(girder: Girder, x: Floats, sway: Floats) -> float:
    """The sign with which the top flanges' sway adds to the twist from a curve, or from loads to one side."""
    moment, work = moment_near_collapse(girder), 0.0
    if girder.radius:
        work += float(np.trapezoid(sway * [moment(at) for at in x.tolist()], x)) / girder.radius
    for stage in girder.stages:
        factor = estimated_collapse(girder) / stage.size if stage is girder.live else 1.0
        for load in stage.forces:
            places = np.linspace(load.start, load.end) if isinstance(load, LineLoad) else [load.at]
            work += factor * load.force * (load.across or 0.0) * float(np.interp(places, x, sway).mean())
    return -1.0 if work < 0 else 1.0


def _stiffness(model: Model, held_sideways: Ints | None) -> Factors:
    assembly = model.assembly
    matrix = assembly.matrix(model.start, model.start.pose)
    if held_sideways is not None:
        diagonal = assembly.pattern.starts[:-1][np.isin(assembly.free, 6 * held_sideways + Y)]
        matrix[diagonal] *= HELD
    return assembly.factorise(matrix)


def _flanges(stage: Prestress, girder: Girder, elastic: Factors, index: int, framed: Ints | None) -> Member:
    """The stresses work only on the sway of the web's two edges, so no plate buckles locally. The stiffness is the
    whole model's, so the web may still distort, as it does under a slab."""
    model, steel = stage.model, stage.model.problem.structure.steel
    edges = steel.edges.reshape(2, girder.count, -1)[:, index]
    start, end, x = girder.panels[0].start, girder.panels[-1].end, steel.points[edges[0], X]
    loaded = (start - SAME_PLACE < x) & (x < end + SAME_PLACE)

    def gauge(mode: Floats) -> Floats:
        weights = np.zeros_like(mode)
        for on_top, edge in enumerate(edges):
            edge = edge[loaded]
            x, sway = steel.points[edge, X], mode[edge, Y] if framed is None else mode[edge, Y] * ~np.isin(edge, framed)
            ratios = [bow_ratio(girder, at, bool(on_top), slab_set=bool(model.slab)) for at in x]
            weights[edge, Y] = 1 / (ratios * half_wavelengths(x, sway))
        return weights

    own = np.arange(len(steel.points)) // len(steel.one.points) == index
    return _member(stage, elastic, _straightening(model, index), own, gauge)


def _member(
    stage: Prestress, elastic: Factors, straighten: sparse.csr_array, nodes: Flags, gauge: Callable[[Floats], Floats]
) -> Member:
    """It shapes these `nodes`. The stresses work on what `straighten` makes of a displacement."""
    model, assembly, steel = stage.model, stage.model.assembly, stage.model.problem.structure.steel
    straighten = straighten[assembly.free][:, assembly.free]
    transposed = straighten.T.tocsr()
    geometric = dict.fromkeys(assembly.groups, np.zeros(0))  # only shells and bricks will have any
    brick_x = model.slab.bricks.point_positions[..., X].mean(axis=1) if model.slab else np.zeros(0)

    def lowest(stressed: Flags) -> tuple[float, Floats]:
        geometric[model.shells] = stage.shells * stressed[: len(steel.quads), None]
        if model.slab and steel.girders == 1:  # a deck's slab is too wide to sway with one girder
            geometric[model.slab.bricks] = stage.bricks * stressed[len(steel.quads) :, None]
        values = assembly.pattern.assemble(geometric.values())
        factor, vector = lowest_mode(
            elastic.solve,
            lambda vector: transposed @ assembly.pattern.multiply(values, straighten @ vector),
            assembly.size,
        )
        return factor, assembly.spread(vector)[: len(steel.points)] * nodes[:, None]

    own = np.outer(nodes, np.isin(range(6), (Y, Z)))
    return Member(steel.points[:, X], np.append(steel.centres[:, X], brick_x), lowest, gauge, own, 0.0, STOCKY)


def _straightening(model: Model, index: int) -> sparse.csr_array:
    """`_from_edges`, for one girder's nodes among all the freedoms. A lone girder's slab goes with its top edge."""
    structure, one = model.problem.structure, model.problem.structure.steel.one
    count = structure.visible_nodes if structure.steel.girders == 1 else len(one.points)
    heights = np.pad(one.heights, (0, count - len(one.points)), constant_values=1)
    own, first = _from_edges(structure.points[:count, X], heights, one.edges).tocoo(), 6 * index * count
    return sparse.csr_array((own.data, (own.row + first, own.col + first)), shape=(model.assembly.all_freedoms,) * 2)


def _from_edges(places: Floats, heights: Floats, edges: Ints) -> sparse.csr_array:
    """Gives each node the sway of a straight line between the web's edges. Rows and columns count six to a node.

    An edge is read at its elements' Gauss points, where their hourglass modes vanish. Read at its nodes, it would
    buckle as a saw tooth.
    """
    at_gauss_points = np.array([[xi * (xi - 1) / 2, 1 - xi**2, xi * (xi + 1) / 2] for xi in (-(3**-0.5), 3**-0.5)])
    sides = sliding_window_view(edges, 3, axis=1)[:, ::2]  # (edge, element, node)
    x = (places[sides[0]] @ at_gauss_points.T).ravel()
    left = interval_of(x, places)
    along = (places - x[left]) / np.diff(x)[left]
    weights, sources = [], []
    for side, by_height in zip(sides, (1 - heights, heights), strict=True):
        for point, by_length in ((left, 1 - along), (left + 1, along)):
            weights.append((by_height * by_length)[:, None] * at_gauss_points[point % 2])
            sources.append(side[point // 2])
    rows = np.repeat(6 * np.arange(len(places)) + Y, 12)
    columns = 6 * np.hstack(sources).ravel() + Y
    return sparse.csr_array((np.hstack(weights).ravel(), (rows, columns)), shape=(6 * len(places),) * 2)


def half_wavelengths(x: Floats, sway: Floats) -> Floats:
    """At each place, the distance between the zeros on either side. A free end has a quarter wave, and counts twice."""
    before = np.flatnonzero(sway[:-1] * sway[1:] < 0)
    crossings = x[before] - sway[before] * np.diff(x)[before] / np.diff(sway)[before]
    zeros = np.union1d(crossings, x[sway == 0])
    if not len(zeros):
        return np.full(len(x), np.ptp(x))
    bounds = np.unique([2 * x[0] - zeros[0], *zeros, 2 * x[-1] - zeros[-1]])
    return np.diff(bounds)[interval_of(bounds, x)]

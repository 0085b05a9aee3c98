"""Small structures and girders that the tests of the mechanics are built from."""

import numpy as np

from fea.case.read import parse_case
from fea.elements.brick import CORNERS, Bricks
from fea.elements.quad9 import NODES, lagrange
from fea.elements.shell import Shells
from fea.elements.softening import SlabSoftening
from fea.materials.concrete import make_concrete
from fea.materials.curves import Curve, concrete_curves
from fea.mesh import sets
from fea.mesh.shells import line_shares
from fea.solver.assembly import Assembly, at_rest
from fea.solver.buckling import solve_exactly
from fea.solver.corrector import Loading

ELASTIC = Curve((0.0,), (1e30,))


class Sheet:
    """Shells on `surface(u, v)`, with u and v from 0 to 1. `grid[i, j]` are its nodes."""

    def __init__(self, surface, counts, t, E, nu, curve=ELASTIC, offset=0.0, distortion=0.0):
        corners = np.stack(np.meshgrid(*(np.linspace(0, 1, n + 1) for n in counts), indexing="ij"), axis=-1)
        corners[1:-1, 1:-1] += distortion * np.random.default_rng(1).uniform(-1, 1, corners[1:-1, 1:-1].shape) / counts
        for axis in range(2):
            middles = (np.delete(corners, 0, axis) + np.delete(corners, -1, axis)) / 2
            corners = np.insert(corners, range(1, corners.shape[axis]), middles, axis)
        self.points = np.stack(np.broadcast_arrays(*surface(*corners.reshape(-1, 2).T)), axis=1).astype(float)
        self.grid = np.arange(len(self.points)).reshape(corners.shape[:2])
        centres = 1 + 2 * np.indices(counts).reshape(2, -1).T
        quads = self.grid[tuple((centres[:, None] + NODES.astype(int)).transpose(2, 0, 1))]
        each = np.ones(len(quads))
        self.shells = Shells(self.points, quads, t * each, E, nu, [curve] * len(quads), offset * each)
        self.held, self.load = np.zeros((len(self.points), 6), bool), np.zeros((len(self.points), 6))

    def load_edge(self, nodes, total):
        along = np.append(0, np.cumsum(np.linalg.norm(np.diff(self.points[nodes], axis=0), axis=1)))
        self.load[nodes, : len(total)] += np.outer(line_shares(along, 0, along[-1]), total)

    def load_area(self, pressure):
        shares = self.shells.data.areas @ lagrange(NODES[:4] / np.sqrt(3))[:, 0]
        self.load[:, :3] += np.outer(np.bincount(self.shells.nodes.ravel(), shares.ravel()), pressure)

    def hold_symmetry(self, nodes, normal):
        self.held[np.ix_(nodes, [normal, *(3 + axis for axis in range(3) if axis != normal)])] = True

    def assembled(self):
        return assembled(self.points, [self.shells], self.held, self.load, np.ptp(self.points, axis=0).max() / 10)

    def linear_displacements(self):
        return linear_displacements(*self.assembled())


class Prism:
    """Concrete bricks between these lines along x, y and z."""

    def __init__(self, lines, fc=44.3, E=35311.0, ft=3.3, band=200.0, fracture_energy=0.14, exact_tangent=False):
        corners = np.stack(np.meshgrid(*lines, indexing="ij"), axis=-1).astype(float)
        self.grid = np.arange(corners[..., 0].size).reshape(corners.shape[:3])
        cells = np.indices(np.array(self.grid.shape) - 1).reshape(3, -1).T
        nodes = self.grid[tuple((cells[:, None] + (CORNERS > 0)).transpose(2, 0, 1))]
        self.points = np.vstack([corners.reshape(-1, 3), np.zeros((3 * len(nodes), 3))])
        rising, falling = concrete_curves(fc, E, band or 1.0)
        concrete = make_concrete(E, ft, 20.0, rising)
        concrete = concrete._replace(blur=1e-12, steadying=0.0) if exact_tangent else concrete
        self.bricks = Bricks(self.points, nodes, np.arange(self.grid.size, len(self.points)).reshape(-1, 3), concrete)
        self.softening = SlabSoftening(self.bricks, falling, band, fracture_energy)
        self.held, self.load = np.zeros((len(self.points), 6), bool), np.zeros((len(self.points), 6))

    def assembled(self, *others):
        return assembled(self.points, [self.bricks, *others], self.held, self.load, 10.0, [self.softening])


def assembled(points, groups, held, nodal_load, lever, softening=()):
    """An assembly, its state at rest, and its loading."""
    assembly = Assembly(groups, held)
    loading = Loading(assembly.gather(nodal_load), np.zeros(assembly.size), lever)
    return assembly, assembly.start(at_rest(points), softening), loading


def tangent_at(assembly, start, pose):
    return assembly.matrix(start, pose)


def linear_displacements(assembly, start, loading):
    matrix = tangent_at(assembly, start, start.pose)
    return assembly.spread(solve_exactly(assembly, matrix, assembly.factorise(matrix), loading.growing))


def tangent_error(assembly, start, pose, step=1e-6, project=lambda direction: direction):
    """The tangent times a random direction, against a central difference of the forces."""
    direction = project(np.random.default_rng(2).standard_normal(assembly.size))
    predicted = assembly.pattern.multiply(tangent_at(assembly, start, pose), direction)
    ahead, here, behind = (
        assembly.evaluate(start, assembly.moved(pose, share * direction)).nodal_forces for share in (step, 0, -step)
    )
    difference = assembly.gather(ahead - behind) / (2 * step)
    # Spins about fixed axes do not commute, which adds half of spin × moment to the difference at a loaded node.
    skew = np.zeros_like(here)
    skew[:, 3:] = np.cross(assembly.spread(direction)[:, 3:], here[:, 3:]) / 2
    return np.linalg.norm(predicted + assembly.gather(skew) - difference) / np.linalg.norm(difference)


def nodes_at(mesh, x=None, y=None, z=None):
    return sets.nodes_at(mesh.points, (x, y, z), np.full(3, 0.05))


def girder(depth=600, web=4, flange=(200, 10), span=1200, fy=320, **tables):
    """It is not run again without its assumed parts, unless its `analysis` asks for that."""
    tables["analysis"] = {"relies_on": False} | tables.get("analysis", {})
    plate = {"width": flange[0], "thickness": flange[1], "fy": fy}
    plates = {"web": {"depth": depth, "thickness": web, "fy": fy}, "top_flange": plate, "bottom_flange": plate}
    return parse_case({"girder": {"span": span}, **plates, **tables})

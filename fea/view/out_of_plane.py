"""How far each plate moves along its own normal, apart from the deflection of the girder that carries it."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from fea.arrays import Floats, Ints, X, Y
from fea.elements.quad9 import NODES, sample
from fea.mesh.plan import Plan
from fea.post.fields import Fields

# A plate within 10° of an axis is taken to face it, so that the slopes of its imperfection do not count as its normal.
FACES_AN_AXIS = np.cos(np.radians(10))
OPPOSITE = np.cos(np.radians(150))  # two joints lie on either side of a node if they are at least 150° apart


class OutOfPlane:
    """A web counts from its unloaded plane, and a flange or a stiffener from where it joins a web.

    Values are positive along the axis that a plate most nearly faces. On a curve the axes turn with the girder.
    """

    def __init__(self, fields: Fields, radius: float | None) -> None:
        self.shells, self.plan, points = fields.shells.astype(np.int64), Plan(radius), fields.points.astype(float)
        if radius:
            outward = points[:, Y] + radius
            angles, radii = np.arctan2(points[:, X], outward), np.hypot(points[:, X], outward)
            points[:, X], points[:, Y] = radius * angles, radii - radius
        self.stations = points[:, X]
        normals = sample(points[self.shells], NODES).axes[:, :, 2]
        facing = np.abs(normals[:, -1]).argmax(axis=1)
        axes = np.eye(3)[facing][:, None]
        cosines = np.sum(normals * axes, axis=2, keepdims=True)
        self.normals = np.where(np.abs(cosines[:, -1:]) > FACES_AN_AXIS, axes, np.sign(cosines) * normals)
        self.joints, self.weights = _joints(points, self.shells, facing)

    def of(self, displacements: NDArray[np.floating]) -> NDArray[np.float32]:
        """The values at each shell's nodes, with shape (shells, 9), from displacements with shape (nodes, 3)."""
        moved = self.plan.to_local(displacements.astype(float), self.stations)
        carried = np.einsum("enj,enjk->enk", self.weights, moved[self.joints]) * (1, 0, 1)  # a sway is to be seen
        return np.sum((moved[self.shells] - carried) * self.normals, axis=2).astype(np.float32)


def _joints(points: Floats, shells: Ints, facing: Ints) -> tuple[Ints, Floats]:
    """For each node of each shell, two nodes where its plate joins a web, or its web another plate, and their weights.

    Both have shape (shells, 9, 2). A plate that has no such joint has no weights.
    """
    joints, weights = np.zeros((*shells.shape, 2), dtype=np.int64), np.zeros((*shells.shape, 2))
    on_a_fold, plates = np.intersect1d(shells[facing == Y], shells[facing != Y]), _plates(shells, facing)
    for plate in np.unique(plates):
        own = plates == plate
        if len(edge := np.intersect1d(shells[own], on_a_fold)):
            nearest, weights[own] = _between(points[shells[own]], points[edge])
            joints[own] = edge[nearest]
    return joints, weights


def _plates(shells: Ints, facing: Ints) -> Ints:
    """A label for each shell, which it shares with the joined ones that face the same way."""
    keys = len(shells) + 3 * shells + facing[:, None]
    links = (np.repeat(np.arange(len(shells)), shells.shape[1]), keys.ravel())
    graph = coo_array((np.ones(keys.size), links), shape=(keys.max() + 1,) * 2)
    return connected_components(graph, directed=False)[1][: len(shells)].astype(np.int64)


def _between(places: Floats, edge: Floats) -> tuple[Ints, Floats]:
    """The nearest point of the edge, and one on the far side, as a box's flange has; with straight-line weights."""
    tree = KDTree(edge)
    near, first = tree.query(places)
    away = (places - edge[first]) / np.maximum(near, 1e-9)[..., None]
    second = tree.query(places + away * np.ptp(edge[:, Y]))[1]
    back = places - edge[second]
    far = np.linalg.norm(back, axis=-1)
    share = np.where(np.sum(back * away, axis=-1) < OPPOSITE * far, near / np.maximum(near + far, 1e-9), 0.0)
    return np.stack([first, second], axis=-1), np.stack([1 - share, share], axis=-1)

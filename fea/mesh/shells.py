"""A mesh of nine-node shells, and consistent loads on it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fea.arrays import Floats, Ints, X
from fea.case.section import Plate
from fea.mesh.plan import STRAIGHT, Plan


@dataclass(frozen=True)
class ShellMesh:
    points: Floats  # (node, 3), without imperfection, and with any curve in plan straightened out
    quads: Ints  # (element, 9): corners, mid-sides, centre
    parts: Ints  # (element,): values of `Part`
    plates: tuple[Plate, ...]  # one for each element
    offsets: Floats  # (element,): from the nodes to the mid-surface, along the normal
    places: Floats  # (node, 3): in a girder, along it, across from its own web, and the share of its depth
    sets: dict[str, Ints]  # of nodes, by name; `fea.mesh.sets` lists a girder's
    plan: Plan = STRAIGHT
    gauges: Ints | None = None  # (element,): the first of those whose strain is averaged with its own
    original: "ShellMesh | None" = None  # of which a deck's girders are copies

    def side_by_side(self, offsets: Sequence[float]) -> "ShellMesh":
        """Nodes, elements and the members of each set come girder by girder."""
        count, firsts = len(offsets), len(self.points) * np.arange(len(offsets))
        return replace(
            self,
            points=np.concatenate([self.points + np.array([0, y, 0]) for y in offsets]),
            quads=np.concatenate([self.quads + first for first in firsts]),
            parts=np.tile(self.parts, count),
            plates=self.plates * count,
            offsets=np.tile(self.offsets, count),
            places=np.tile(self.places, (count, 1)),
            sets={name: (nodes + firsts[:, None]).ravel() for name, nodes in self.sets.items()},
            gauges=None if self.gauges is None else (self.gauges + len(self.quads) * np.arange(count)[:, None]).ravel(),
            original=self,
        )

    @property
    def one(self) -> "ShellMesh":
        """One girder, on the centre line. Its numbers are those of the first."""
        return self.original or self

    @property
    def girders(self) -> int:
        return len(self.points) // len(self.one.points)

    @cached_property
    def girder_of(self) -> Ints:
        """(element,), from 0."""
        return np.repeat(np.arange(self.girders), len(self.one.quads))

    def in_each(self, name: str) -> Ints:
        """(girder, node) of a set."""
        return self.sets[name].reshape(self.girders, -1)

    def local(self, vectors: Floats) -> Floats:
        """Those of its own nodes, from the first, in the axes that the deck has at each."""
        return self.plan.to_local(vectors[: len(self.points)], self.points[:, X])

    @cached_property
    def thickness(self) -> Floats:
        return np.array([plate.thickness for plate in self.plates])

    @cached_property
    def centres(self) -> Floats:
        return self.points[self.quads[:, :4]].mean(axis=1)

    @property
    def edges(self) -> Ints:
        """(2, node): a girder's bottom edge and its top edge, where the web meets the flanges."""
        return np.array([self.sets["bottom-edge"], self.sets["top-edge"]])

    @property
    def heights(self) -> Floats:
        """(node,): in a girder, as shares of the web's depth."""
        return self.places[:, 2]


def line_shares(positions: Floats, start: float, end: float, order: int = 2) -> Floats:
    """Each node's share of an even load from `start` to `end`, on a line of linear or quadratic edges."""
    left, right = positions[:-1:order], positions[order::order]
    a, b = ((np.clip(limit, left, right) - left) / (right - left) for limit in (start, end))
    powers = np.arange(1, order + 2)[:, None]
    shapes = np.linalg.inv(np.vander(np.linspace(0, 1, order + 1), increasing=True))
    integrals = shapes.T @ ((b**powers - a**powers) / powers) * (right - left)
    shares = np.zeros(len(positions))
    for node, integral in enumerate(integrals):
        shares[node : len(positions) - order + node : order] += integral
    return shares / shares.sum()

"""What is analysed, before any element exists: meshes with named sets, and supports. It knows no load."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fea.analysis.structure.axes import Axes
from fea.analysis.structure.spins import idle_spins
from fea.arrays import Flags, Floats, Ints, X, Y
from fea.elements.brick import MODE_NODES
from fea.mesh.shells import ShellMesh
from fea.mesh.slab import SlabMesh


class End(NamedTuple):
    """An end section that is tied to three spare nodes."""

    node: int  # at the section's middle; its x axis is the section's normal
    warping: tuple[int, int]  # they move along x as the bottom and the top flange turn in plan, times the depth
    plane: bool  # whether the whole section follows them; if not, its flanges are only kept from turning in plan
    steel: Ints  # the section's nodes
    slab: Ints


@dataclass(frozen=True)
class Structure:
    """Nodes are numbered: steel, slab, the bricks' own modes, those of the ends, and the `ground`.

    Like its meshes, it has any curve in plan straightened out.
    """

    steel: ShellMesh
    slab: SlabMesh | None
    points: Floats  # (node, 3), of all nodes
    held: Flags  # (node, 6), in the deck's own axes at each node
    depth: float  # a typical one, as a scale for lengths
    ends: tuple[End, ...] = ()  # girder by girder
    # (tie, 3): two nodes of a bearing that face each other across the web, and the one between them
    rockers: Ints = field(default_factory=lambda: np.zeros((0, 3), dtype=np.int64))
    # Nodes that are held along the girder only until a slab joins them to the first girder's fixed bearing.
    steadied: list[int] = field(default_factory=list)
    stays_upright: bool = False  # whether no plate will turn through a right angle
    axes: Axes = field(default_factory=Axes)  # how it lay in the user's own file
    warnings: tuple[str, ...] = ()  # about how that file was read

    @property
    def ground(self) -> int:
        """A node that never moves. Only a deck or a curve has one."""
        return len(self.points) - 1

    @property
    def guided(self) -> Ints:
        """The nodes of a curve that are held along its radius, and slide along the curve."""
        return np.flatnonzero(self.held[:, Y] & ~self.held[:, X] & bool(self.steel.plan.radius))

    def fixed(self, slab_set: bool) -> Flags:
        """(node, 6): what is `held` in the global axes."""
        fixed = self.held.copy()
        fixed[self.guided, Y] = False
        fixed[self.steadied if slab_set and self.slab else [], X] = False
        return fixed

    @cached_property
    def idle(self) -> Flags:
        """(node, 6): rotations that need no equation, though nothing holds them."""
        return idle_spins(self.steel, len(self.points)) & self.stays_upright

    @property
    def sets(self) -> dict[str, Ints]:
        return self.steel.sets

    @property
    def visible_nodes(self) -> int:
        return len(self.steel.points) + (len(self.slab.points) if self.slab else 0)

    @property
    def mode_nodes(self) -> Ints:
        return self.visible_nodes + np.arange(MODE_NODES * len(self.slab.bricks if self.slab else ())).reshape(-1, 3)

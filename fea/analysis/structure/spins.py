"""The rotations that a girder's plates can do without, which are a sixth of its steel's unknowns.

Away from folds, a node's spin about its director strains nothing. So one rotation can be held, about any fixed axis
that does not lie in the plate: the other two still turn the director every way, and the equilibrium is the same.
"""

import numpy as np

from fea.arrays import RX, Flags
from fea.mesh.shells import ShellMesh

ALIGNED = 0.98  # the cosine of under half `quad9.SMOOTH_ANGLE`, so that plates which share an axis form no fold
MOST_TWIST = 0.5  # radians. A girder that may twist further could bring those axes into its plates.


def idle_spins(mesh: ShellMesh, nodes: int) -> Flags:
    """(node, 6), for so many nodes: the rotation about the global axis to which all a node's plates are square."""
    corners = mesh.plan.to_space(mesh.points)[mesh.quads[:, :4]]
    normals = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    square = np.abs(normals) > ALIGNED * np.linalg.norm(normals, axis=1, keepdims=True)
    idle = np.zeros((nodes, 6), dtype=bool)
    idle[mesh.quads, RX:] = True
    for axis in range(3):
        idle[mesh.quads[~square[:, axis]], RX + axis] = False
    return idle

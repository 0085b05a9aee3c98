"""Names the sets of elements and nodes, alike in every format."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from fea.analysis.problem import Problem
from fea.arrays import Flags, Floats, Ints
from fea.case.section import Plate
from fea.mesh.parts import Part
from fea.mesh.shells import ShellMesh

FREEDOMS = ("x", "y", "z", "rx", "ry", "rz")


class ShellSet(NamedTuple):
    """Elements of one part, thickness and steel."""

    name: str
    elements: Ints
    plate: Plate
    offset: float


def shell_sets(mesh: ShellMesh) -> list[ShellSet]:
    """Named for their part, and numbered if it has several."""
    alike: dict[Part, dict[tuple[float | None, ...], list[int]]] = defaultdict(lambda: defaultdict(list))
    for element, (part, plate) in enumerate(zip(mesh.parts, mesh.plates, strict=True)):
        alike[Part(part)][plate.thickness, plate.fy, plate.fu].append(element)
    return [
        ShellSet(
            part.name.lower() + (f"_{number}" if len(kinds) > 1 else ""),
            np.array(elements),
            mesh.plates[elements[0]],
            float(mesh.offsets[elements[0]]),
        )
        for part, kinds in alike.items()
        for number, elements in enumerate(kinds.values(), 1)
    ]


def load_shares(problem: Problem) -> Floats:
    """(node, 6): of the growing load."""
    return problem.loads[problem.live].nodal / load_size(problem)


def load_size(problem: Problem) -> float:
    """A force, also for real loads that are moments or axial forces alone."""
    loads = problem.loads[problem.live]
    return (
        float(np.abs(loads.nodal[:, :3]).sum())
        if problem.has_real_loads and not loads.body.forces
        else problem.girders * problem.live.size
    )


def node_sets(problem: Problem, held: Flags) -> dict[str, Ints]:
    """`held_x` to `held_rz`, and `loaded`: those that are not empty."""
    visible = problem.structure.visible_nodes
    flags = {f"held_{freedom}": nodes for freedom, nodes in zip(FREEDOMS, held[:visible].T, strict=True)}
    flags["loaded"] = np.abs(load_shares(problem)[:visible]).max(axis=1) > 1e-12
    return {name: np.flatnonzero(flag) for name, flag in flags.items() if flag.any()}

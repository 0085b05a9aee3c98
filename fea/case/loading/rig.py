"""Translates loads that have no size of their own into stages: a test rig's, and those on a user's own geometry."""

from collections.abc import Sequence
from math import hypot

from fea.case.loads import BOTTOM, TOP, EndMoments, GroupLoad, LineLoad, Load, PointLoad, SelfWeight, Stage
from fea.case.schema import Case, MeshCase

NOMINAL = 1e3  # N. A test rig's load has no size of its own, so it is given this one, and grows from there.


def rig_stages(
    case: Case, span: float, depth: float, jacks: Sequence[float], bearing_length: float, weight: bool
) -> tuple[Stage, ...]:
    """For `[load]`, with its defaults chosen. `span` runs from the first support to the last, or to a free tip."""
    table, force = case.load, NOMINAL if case.load.direction == "down" else -NOMINAL
    height = TOP if force > 0 else BOTTOM  # a jack only pushes
    loads: list[Load] = [PointLoad(x, force / len(jacks), bearing_length, height) for x in sorted(jacks)]
    if table.kind == "uniform":
        loads = [LineLoad(0.0, span, force, height)]
    elif table.kind == "end_rotation":
        loads = [EndMoments(force * depth)]
    held = [Stage("self-weight", (SelfWeight(),), slab_set=table.construction == "shored")] if weight else []
    return (*held, Stage("applied load", tuple(loads), grows=True))


def own_geometry_stages(case: MeshCase, forces: Sequence[Sequence[float]]) -> tuple[Stage, ...]:
    """Gives the one stage of the case's loads, whose `forces` are in the girder's axes and keep their proportions."""
    scale = NOMINAL / sum(hypot(*force) for force in forces)
    loads = tuple(
        GroupLoad(load.group, (scale * x, scale * y, scale * z))
        for load, (x, y, z) in zip(case.loads, forces, strict=True)
    )
    return (Stage("applied load", loads, grows=True),)

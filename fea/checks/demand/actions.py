"""The effects of a girder's loads before any code's factors. Units are N and mm.

A load's effects are a list of lines: the moment at every cut, then the shear, the compression, and each reaction. The
opposite of each follows, in the same order.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from fea.beam.elastic import under_stage
from fea.case.girder import Girder
from fea.case.loads import LineLoad, PointLoad, SelfWeight, Stage
from fea.checks.demand.effects import LIVE, PERMANENT, STEEL
from fea.checks.demand.slope import with_web_shears

ROUNDING = 1e-9  # of the largest effect of its kind


class Action(NamedTuple):
    """Loads that take one factor for any one line."""

    stage: int
    lines: list[float]  # at their worst for each line
    weight: Callable[[int], float]  # the sum of their vertical forces, as they stand for a line
    forces: Sequence[PointLoad | LineLoad] = ()
    trains: Sequence[Sequence[PointLoad]] = ()
    is_self_weight: bool = False


def stage_number(stage: Stage) -> int:
    """The index in an `Effect` of a test rig's stage."""
    return LIVE if stage.grows else PERMANENT if stage.slab_set else STEEL


def fixed_action(
    girder: Girder, places: Sequence[float], stage: Stage, number: int, on_deck: float | None = None
) -> Action:
    """The effects of loads that stand still and act together.

    `on_deck` is the sum of their vertical forces over all the girders, if those may not share them equally.
    """
    beam = under_stage(girder, stage)
    pieces = [(beam.diagram.piece_at(x), x) for x in places]
    moments = [piece.moment_at(x) for piece, x in pieces]
    forces = [piece.shear_at(x) for piece, x in pieces]
    forces += stage.compressions(places)
    forces += map(beam.reaction, girder.supports)
    largest = max(max(map(abs, moments)) / girder.depth, *map(abs, forces))
    lines = [value * (abs(value) > ROUNDING * largest * girder.depth) for value in moments]
    lines += [value * (abs(value) > ROUNDING * largest) for value in forces]
    # As in a run, end moments count as their size over the depth.
    weight = on_deck or girder.count * (stage.vertical or stage.end_moment / girder.depth)
    return Action(
        stage=number,
        lines=with_web_shears(girder, places, lines + [-value for value in lines], together=True),
        weight=lambda line: weight,
        forces=stage.forces,
        is_self_weight=bool(stage.of(SelfWeight)),
    )

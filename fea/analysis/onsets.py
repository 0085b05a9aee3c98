"""Finds where within a load step the steel first yields, the concrete cracks and crushes, and a frame gives way."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fea.analysis.model.model import Model
from fea.arrays import Floats
from fea.elements.brick import BrickResponse
from fea.elements.shell import VON_MISES
from fea.materials.concrete import CRACK_WIDTH
from fea.solver.state import Evaluation

FRAME_GIVES_WAY = "cross-frame gives way"
REACHED = 0.9999


class Reading(NamedTuple):
    factor: float
    ratios: Floats  # of each point to its limit


class Onsets:
    """A stress stops at its limit, so its last two readings are carried on to where it got there."""

    def __init__(self, model: Model) -> None:
        fy = np.array([[plate.fy] for plate in model.problem.structure.steel.plates])
        self.gauges: dict[str, Callable[[Evaluation], Floats]] = {
            "first yield": lambda at: at.of(model.shells).stresses[..., VON_MISES] / fy
        }
        if frames := model.frames:
            self.gauges[FRAME_GIVES_WAY] = frames.utilisations
        if slab := model.slab:
            self.gauges["cracking"] = lambda at: _near_cracking(at.of(slab.bricks), slab.bricks.concrete.ft)
            self.gauges["crushing"] = lambda at: slab.concrete.toward_crushing(at.of(slab.bricks).history)
        self.readings: dict[str, list[Reading]] = {name: [] for name in self.gauges}

    def read(self, evaluation: Evaluation, factor: float) -> dict[str, float]:
        """Each limit that this step is the first to reach, and at what share of the step."""
        found = {}
        for name, gauge in list(self.gauges.items()):
            readings = self.readings[name] = [*self.readings[name][-2:], Reading(factor, gauge(evaluation).ravel())]
            if readings[-1].ratios.max() >= REACHED:
                found[name] = _share_of_step(readings) if len(readings) > 1 else 0.0
                del self.gauges[name]
        return found

    def any_reached(self, evaluation: Evaluation) -> bool:
        """Whether this state has reached a limit that no step has reached yet."""
        return any(gauge(evaluation).max() >= REACHED for gauge in self.gauges.values())

    def read_slope(self, evaluation: Evaluation, factor: float) -> None:
        """Of a point just past the start. It gives the first step a reading to carry on from, as if one lay before."""
        for name, gauge in self.gauges.items():
            (start,) = self.readings[name]
            mirrored = Reading(2 * start.factor - factor, 2 * start.ratios - gauge(evaluation).ravel())
            self.readings[name] = [mirrored, start]


def _near_cracking(bricks: BrickResponse, ft: float) -> Floats:
    """The stress across a crack has fallen again, so a cracked point counts as at its limit."""
    return np.maximum(bricks.tension_at_faces() / ft, bricks.history[..., CRACK_WIDTH] > 0)


def _share_of_step(readings: list[Reading]) -> float:
    *earlier, before, after = readings
    growth = after.ratios - before.ratios
    if earlier and earlier[0].factor < before.factor < after.factor:
        steps = (after.factor - before.factor) / (before.factor - earlier[0].factor)
        growth = np.maximum(growth, steps * (before.ratios - earlier[0].ratios))
    return float(min(np.min((1 - before.ratios) / np.maximum(growth, 1e-12)), 1.0))

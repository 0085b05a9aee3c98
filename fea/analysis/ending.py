"""When a growing load has given its answer: it has clearly peaked, or the girder has reached a limit."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fea.analysis.history import History
from fea.analysis.model.model import Model
from fea.arrays import Floats, X, Y, Z
from fea.post.result import Status
from fea.solver.state import Evaluation
from fea.solver.step_control import LIMIT_REACHED

CLEAR_FALL = 0.03  # of the highest load; less may be a web changing its buckles, or a crack
SLOW_FALL = 0.01  # enough far past the peak, or at a limit
ELASTIC_FALL = 0.25  # what it takes if neither steel nor concrete has begun to fail
YIELDED = 0.002  # membrane plastic strain
BEGUN_TO_CRUSH, CRUSHED = 0.1, 0.5  # shares of its strength that a point of the slab has lost
NEAR_PEAK, FAR_PAST_PEAK = 1.15, 2  # times the deflection at the peak
OUT_OF_LINE = 0.1  # radians of twist; a web that only distorts as it buckles stays well below this


class Ending(NamedTuple):
    status: Status
    reason: str
    limit: str | None = None  # the name of a `Limit`


INTERRUPTED = Ending("stopped", "The run was interrupted.")
OUT_OF_TIME = Ending("stopped", "The time limit ran out.")
STRONG_ENOUGH = Ending("stopped", "The load passed the one that was asked about.")
CARRIED = Ending("carried", "The girder carries all its loads. None of them is live, so none was raised to collapse.")


class Limit(NamedTuple):
    share: float  # of it that has been reached
    name: str
    reason: str  # for ending there


class Limits(NamedTuple):
    model: Model
    sway_factor: float  # at which the perfect girder buckles sideways

    def nearest(self, trial: Evaluation, factor: float) -> Limit:
        return max(self._all(trial, factor))

    def _all(self, trial: Evaluation, factor: float) -> Iterator[Limit]:
        model, problem, positions = self.model, self.model.problem, trial.pose.positions
        analysis, girder, slab, most = problem.case.analysis, problem.girder, model.slab, problem.gauge.limit
        deflection = abs(problem.gauge.read(positions - model.unloaded))
        yield Limit(deflection / most, "deflection", f"The deflection reached its limit of {most:g} mm.")
        if girder:
            twist, most = self._twist(positions), analysis.max_twist
            yield Limit(twist / most, "twist", f"The section's twist reached its limit of {most:g} rad.")
            buckled = min(factor / self.sway_factor, twist / OUT_OF_LINE)
            yield Limit(buckled, "twist", "The girder had twisted out of line at the load that buckles it sideways.")
        if most := analysis.strain_limit:
            strain = model.plastic_strain(trial)
            yield Limit(strain / most, "steel", f"The membrane plastic strain reached its limit of {most:g}.")
        if model.frames and (most := analysis.strain_limit):
            strain = float(np.max(model.frames.stretched(trial) / model.frames.lengths))
            yield Limit(strain / most, "frames", f"A member of a cross-frame stretched to its limit of {most:g}.")
        if slab and (most := analysis.concrete_strain_limit):
            strain = self._top_shortening(positions, slab.cast)
            yield Limit(strain / most, "concrete", f"The top of the slab reached its limiting strain of {most:g}.")
        if slab and slab.bars and (most := analysis.bar_strain_limit):
            strain = slab.bars.stretch_along(trial)
            yield Limit(strain / most, "bars", f"A bar in the slab reached its limiting strain of {most:g}.")
        if slab and slab.studs and girder and girder.studs and (most := girder.studs.slip_capacity):
            slip = float(np.hypot(*trial.of(slab.studs).gaps[:, :2].T).max())
            yield Limit(slip / most, "slip", "A stud reached its slip capacity.")

    def _twist(self, positions: Floats) -> float:
        """The largest turn, since it was unloaded, of the line between the web's two edges."""
        steel = self.model.problem.structure.steel
        bottom, top = steel.edges
        lines = (
            steel.plan.to_local(at[top] - at[bottom], steel.points[top, X]) for at in (positions, self.model.unloaded)
        )
        now, unloaded = (np.arctan2(line[:, Y], line[:, Z]) for line in lines)
        return float(np.abs(now - unloaded).max())

    def _top_shortening(self, positions: Floats, cast: Floats) -> float:
        """The largest strain along the top of the slab since it was cast, averaged across its width."""
        slab = self.model.problem.structure.slab
        assert slab
        now, then = (np.linalg.norm(np.diff(at[slab.grid[:, :, -1]], axis=0), axis=2) for at in (positions, cast))
        return float(np.max(np.trapezoid(1 - now / then, slab.stations.y) / np.ptp(slab.stations.y)))


def may_collapse(model: Model, trial: Evaluation) -> bool:
    """While the steel is elastic and the concrete uncrushed, a composite girder's dips come from cracks."""
    if model.frames and model.frames.stretched(trial).any():
        return True
    if not model.slab or model.plastic_strain(trial) > YIELDED / 10:
        return True
    return bool(model.slab.concrete.toward_crushing(trial.of(model.slab.bricks).history).max() > 1)


def ending_of(history: History, limits: Limits) -> Ending | None:
    """None while the load should go on growing."""
    top, last = history.top, history.records[-1]
    fall, at_limit = 1 - last.factor / top.factor, last.progress.limit >= LIMIT_REACHED
    failing = last.plastic_strain > YIELDED or last.crushing > BEGUN_TO_CRUSH
    now, at_top = abs(last.deflection), abs(top.deflection)
    if at_limit or (failing and now > FAR_PAST_PEAK * at_top):
        needed = SLOW_FALL
    elif history.model.slab and last.crushing < CRUSHED and now < NEAR_PEAK * at_top:
        needed = ELASTIC_FALL  # a crack or a lost stud, from which the load may soon recover
    else:
        needed = CLEAR_FALL if failing else ELASTIC_FALL
    if fall > needed:
        return Ending("peak", f"The load peaked, and then fell by {fall:.1%}.")
    if not at_limit:
        return None
    limit = limits.nearest(history.state.evaluation, history.state.factor)
    return Ending(
        "deflection_limit" if limit.name in ("deflection", "twist") else "strain_limit", limit.reason, limit.name
    )

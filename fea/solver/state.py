"""An evaluation is what the elements do in a trial pose. A state is an evaluation that has been accepted.

Neither ever changes, so a step that fails leaves nothing to undo.

Concrete's strengths lag behind its damage. A step starts with strengths extrapolated from the last step (IMPL-EX;
Oliver, Huespe and Cante 2008), and may be solved again with those that it reached, until the lag does little work.
"""

from dataclasses import dataclass
from typing import NamedTuple, cast

import numpy as np

from fea.arrays import Floats
from fea.elements.element import Elements, Pose, R, Response
from fea.elements.softening import Softening

Strengths = dict[Elements, Floats]  # the shares that are left, in each group that softens


@dataclass(frozen=True)
class Evaluation:
    pose: Pose
    strengths: Strengths
    responses: dict[Elements, Response]
    nodal_forces: Floats  # (node, 6): internal forces, at held freedoms too

    def of(self, group: Elements[R]) -> R:
        return cast(R, self.responses[group])


class Damage(NamedTuple):
    reached: Floats
    last_increment: Floats

    def extrapolated(self, step_ratio: float) -> Floats:
        """After a further step that is this many times as long as the last."""
        return self.reached + step_ratio * self.last_increment


@dataclass(frozen=True)
class State:
    evaluation: Evaluation
    factor: float  # on the growing load
    damage: dict[Softening, Damage]
    artificial_work: float = 0.0  # of lagging strengths and of viscosity, so far

    @property
    def pose(self) -> Pose:
        return self.evaluation.pose

    @property
    def can_soften(self) -> bool:
        return bool(self.damage)

    def commit(self, trial: Evaluation, factor: float) -> "State":
        """The state that follows this one, if `trial` is accepted."""
        reached = self._damage_in(trial)
        damage = {law: Damage(reached[law], reached[law] - before.reached) for law, before in self.damage.items()}
        viscous = sum(law.viscous_work(self._flow(law.elements, trial)) for law in self.damage)
        return State(trial, factor, damage, self.artificial_work + self.lag_work(trial) + viscous)

    def matrices(self, group: Elements, pose: Pose, task: int, strengths: Strengths | None = None) -> Floats:
        """(element, entry), after one step to `pose`."""
        left = (strengths or self.evaluation.strengths).get(group)
        return group.evaluate(pose, self.evaluation.of(group).history, task, left).matrices

    def yields_in(self, trial: Evaluation) -> bool:
        """Whether anything flows plastically on the way to `trial`."""
        return any(self._flow(group, trial).any() for group in trial.responses)

    def extrapolated_strengths(self, step_ratio: float) -> Strengths:
        return {law.elements: law.strengths_at(damage.extrapolated(step_ratio)) for law, damage in self.damage.items()}

    def strengths_reached(self, trial: Evaluation) -> Strengths:
        return {law.elements: law.strengths_at(damage) for law, damage in self._damage_in(trial).items()}

    def lag_work(self, trial: Evaluation) -> float:
        """The work, on the way to `trial`, of strength that was assumed but is not there, or the other way round."""
        reached, work = self.strengths_reached(trial), 0.0
        for law in self.damage:
            lag = np.abs(trial.strengths[law.elements] - reached[law.elements])
            work += float(np.sum(lag * law.dissipation(self._flow(law.elements, trial))))
        return work

    def crushing_rate(self) -> float:
        """The largest share of its compressive strength that another step like the last would take from a point."""
        rates = (law.crushing_between(damage.reached, damage.extrapolated(1)) for law, damage in self.damage.items())
        return max(rates, default=0.0)

    def _damage_in(self, trial: Evaluation) -> dict[Softening, Floats]:
        return {law: law.damage(trial.of(law.elements).history, old.reached) for law, old in self.damage.items()}

    def _flow(self, group: Elements, trial: Evaluation) -> Floats:
        return trial.of(group).history - self.evaluation.of(group).history

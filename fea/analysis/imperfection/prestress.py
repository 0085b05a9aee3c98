"""The elastic stresses that would buckle the perfect girder: during the pour, and near collapse."""

from dataclasses import dataclass

import numpy as np

from fea.analysis.elastic import Elastic
from fea.analysis.model.model import Model
from fea.arrays import Floats
from fea.beam.demand import estimated_collapse
from fea.case.girder import Girder


@dataclass(frozen=True)
class Prestress:
    model: Model  # perfect, and with its slab only if that has set
    live: float  # the factor on the last stage's loads that these stresses stand for, besides the held loads
    shells: Floats  # (element, entry): geometric stiffness
    bricks: Floats  # likewise; a single 0 if there are none
    membrane: Floats  # (element, point, 3)

    def times(self, factor: float) -> "Prestress":
        return Prestress(
            self.model, factor * self.live, factor * self.shells, factor * self.bricks, factor * self.membrane
        )

    def after(self, earlier: "Prestress") -> "Prestress":
        stresses = self.shells + earlier.shells, self.bricks + earlier.bricks, self.membrane + earlier.membrane
        return Prestress(self.model, self.live, *stresses)


def prestresses(elastic: Elastic, girder: Girder) -> list[Prestress]:
    """The last before the slab sets, if there is any; and that near collapse."""
    found: dict[bool, Prestress] = {}
    for stage, stresses in zip(girder.stages, elastic.stresses, strict=True):
        model = stresses.model
        bricks = stresses.geometric(model.slab.bricks) if model.slab else np.zeros(1)
        own = Prestress(model, float(stage is girder.live), stresses.geometric(model.shells), bricks, stresses.membrane)
        if stage is girder.live:
            own = own.times(estimated_collapse(girder) / stage.size)
        found[stage.slab_set] = own.after([*found.values()][-1]) if found else own
    return list(found.values())

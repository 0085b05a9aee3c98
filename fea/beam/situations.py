"""The few arrangements of a girder's real loads that are worth an analysis to collapse."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from fea.beam.elastic import under_stage
from fea.case.girder import Girder
from fea.case.load_tables import RealLoadTable
from fea.case.loading.real import as_given, real_stages
from fea.case.loads import AxialLoad
from fea.case.schema import Case
from fea.errors import InputError

AS_GIVEN = "the loads as given"


@dataclass(frozen=True)
class Situation:
    name: str
    loads: tuple[RealLoadTable, ...]  # each with its stage and its factor, and vehicles as point loads and line loads

    def of_girder(self, girder: Girder) -> Girder:
        return replace(girder, stages=real_stages(self.loads, girder))

    def of_case(self, case: Case) -> Case:
        """A case that has only this situation."""
        given = {name: getattr(case, name) for name in case.model_fields_set - {"design"}}
        return Case.model_validate(given | {"loads": self.loads})


def situations(girder: Girder) -> list[Situation]:
    """The likeliest to govern comes first. Without a vehicle or `[design]` there is only one."""
    found = [Situation(AS_GIVEN, as_given(girder))]
    if girder.design or girder.has_traffic:
        from fea.beam.positions import adverse_arrangements  # it needs NumPy, which `fea check` can do without

        found = [Situation(*arrangement) for arrangement in adverse_arrangements(girder)] or found
    if not any(_strains(girder, situation.loads) for situation in found):
        raise InputError(
            "loads: those of the last stage cancel one another, or go straight into the supports. Move or change one"
        )
    return [situation for situation in found if _strains(girder, situation.loads)]


def _strains(girder: Girder, loads: Sequence[RealLoadTable]) -> bool:
    """Whether the last stage does."""
    last = real_stages(loads, girder)[-1]
    moments = under_stage(girder, last).diagram.moments(girder.start, girder.end)
    axial = (last.compression(x) for load in last.of(AxialLoad) for x in (load.start, load.end))
    return max(abs(force) for force in (*(moment for _, moment in moments), *axial)) > 1e-6 * last.size

"""Elastic stresses along a girder as its load grows, and the load at which one of them reaches a limit."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf

from fea.beam.elastic import Beam, under_held_loads
from fea.case.girder import Girder, Panel
from fea.case.section import Section
from fea.checks.stud_rows import spacing_changes
from fea.rules.threshold import largest
from fea.sections.elastic import ElasticSection, elastic_section

NUDGE = 1e-6  # mm; keeps a cut on its own side of a load or a change of section
NEVER = 1e18  # N or N mm
SAMPLED = 8  # one cut in this many


@dataclass(frozen=True)
class Cut:
    """A cross-section, with its forces under the unit load and under the held loads."""

    x: float
    panel: Panel
    section: Section
    E: float
    moment: float
    shear: float
    steel_moment: float = 0.0  # from before the slab has set
    steel_shear: float = 0.0
    held_moment: float = 0.0  # from after
    held_shear: float = 0.0

    @cached_property
    def sagging(self) -> ElasticSection:
        return elastic_section(self.section, self.E, sagging=True)

    @cached_property
    def hogging(self) -> ElasticSection:
        return elastic_section(self.section, self.E, sagging=False)

    @cached_property
    def bare(self) -> ElasticSection:
        return elastic_section(replace(self.section, slab=None), self.E)

    def composite_stress(self, load: float, z: float) -> float:
        """Of steel at the height z, tension positive, from what the whole section carries."""
        moment = load * self.moment + self.held_moment
        return (self.sagging if moment >= 0 else self.hogging).stress(moment, z)

    def steel_stress(self, load: float, z: float) -> float:
        return self.composite_stress(load, z) + self.bare.stress(self.steel_moment, z)

    def web_shear_stress(self, load: float) -> float:
        return abs(load * self.shear + self.steel_shear + self.held_shear) / self.section.web.area

    def composite_shear(self, load: float) -> float:
        return abs(load * self.shear + self.held_shear)

    @property
    def flow_per_shear(self) -> float:
        """A y/I with the slab uncracked, in hogging too. The steel's first moment equals the slab's."""
        return self.bare.area * (self.sagging.axis - self.bare.axis) / self.sagging.inertia


def cuts_of(girder: Girder, beam: Beam) -> list[Cut]:
    """Both ends and the crest of every length between stiffeners, loads, and changes of section or of studs."""
    held = list(zip(girder.held_stages, under_held_loads(girder), strict=True))
    early, late = ([each for stage, each in held if stage.slab_set == is_set] for is_set in (False, True))
    cuts = []
    for panel in girder.panels:
        places = {x for each in (beam, *early, *late) for x, _ in each.diagram.moments(panel.start, panel.end)}
        places |= set(spacing_changes(girder.studs, girder.spanned))
        for x in sorted(x + side for x in places for side in (-NUDGE, NUDGE) if panel.start < x + side < panel.end):
            forces = (force for beams in ([beam], early, late) for force in _moment_and_shear(beams, x))
            cuts.append(Cut(x, panel, girder.section_at(x), girder.steel.E, *forces))
    return cuts


def _moment_and_shear(beams: list[Beam], x: float) -> tuple[float, float]:
    return sum(beam.moment(x) for beam in beams), sum(beam.shear(x) for beam in beams)


def bent(cuts: list[Cut], *, sagging: bool) -> list[Cut]:
    """Those that the load bends one way, by more than rounding."""
    least = 1e-6 * max(abs(cut.moment) for cut in cuts)
    return [cut for cut in cuts if (cut.moment if sagging else -cut.moment) > least]


def limit_load(cuts: Sequence[Cut], utilisation: Callable[[Cut, float], float]) -> tuple[float, Cut] | None:
    """The lowest load that brings a utilisation to 1, and where; 0 if the held loads alone do, None if no load does."""
    # A sample's limit spares the search at each of the many cuts that lead up to the weakest.
    sampled = limit_load(cuts[::SAMPLED], utilisation) if len(cuts) > SAMPLED else None
    lowest, governing = sampled[0] * (1 + 1e-6) if sampled and sampled[0] else inf, None
    for cut in cuts:
        if utilisation(cut, 0.0) >= 1:
            return 0.0, cut
        if utilisation(cut, min(lowest, NEVER)) > 1:
            lowest, governing = _crossing(cut, utilisation, min(lowest, NEVER)), cut
    return (lowest, governing) if governing else sampled


def _crossing(cut: Cut, utilisation: Callable[[Cut, float], float], above: float) -> float:
    while above > 1 and utilisation(cut, above / 100) > 1:
        above /= 100
    return largest(lambda load: utilisation(cut, load) <= 1, 0.0, above)

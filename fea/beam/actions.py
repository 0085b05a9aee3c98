"""Where a girder's load puts the most shear and moment. Units are N and mm, for a load of 1 N in all."""

from dataclasses import dataclass
from functools import cached_property
from math import copysign, nextafter

from fea.beam.elastic import under_held_loads, under_unit_load
from fea.case.girder import Girder, Panel
from fea.case.section import Section
from fea.rules.girders.web_panel import WebPanel
from fea.sections.plastic import plastic_section

NEGLIGIBLE = 1e-9  # of the girder's largest value: rounding error
TIE_DIGITS = 8  # mirrored places differ by rounding error alone; the first of them is taken


@dataclass(frozen=True)
class Station:
    """A cross-section and its moment, sagging positive."""

    x: float
    section: Section
    moment: float

    @property
    def sagging(self) -> bool:
        return self.moment >= 0

    @cached_property
    def utilisation(self) -> float:
        return abs(self.moment) / plastic_section(self.section, self.sagging).moment


@dataclass(frozen=True)
class Stretch:
    """A panel, or the part of it that has one section, with the largest actions on it."""

    panel: Panel
    web_panel: WebPanel
    shear: float  # with its sign; zero in pure bending
    shear_at: float
    least_shear: float  # in magnitude
    stations: tuple[Station, ...]  # among them are the extreme moments

    @cached_property
    def peak(self) -> Station:
        return max(self.stations, key=lambda station: station.utilisation)


class Actions:
    """The girder's statics, cut into stretches."""

    def __init__(self, girder: Girder) -> None:
        self.girder = girder
        self.beam = under_unit_load(girder)
        self.held = under_held_loads(girder)
        self.panels = panels = girder.panels
        # A built-in end anchors a tension field as a neighbouring panel does.
        outer = ((panels[0], girder.start), (panels[-1], girder.end))
        ends = tuple(panel for panel, end in outer if end not in girder.built_in)
        self.stretches = tuple(
            self._stretch(panel, segment.section, max(panel.start, segment.start), min(panel.end, segment.end), ends)
            for panel in panels
            for segment in girder.segments
            if segment.start < panel.end and panel.start < segment.end
        )
        self.stations = tuple(station for stretch in self.stretches for station in stretch.stations)

    def _stretch(self, panel: Panel, section: Section, start: float, end: float, ends: tuple[Panel, ...]) -> Stretch:
        girder, diagram = self.girder, self.beam.diagram
        shears = diagram.shears(start, end)
        x, shear = max(shears, key=lambda place: abs(place[1]))
        crosses_zero = any(first * last < 0 for (_, first), (_, last) in zip(shears[::2], shears[1::2], strict=True))
        return Stretch(
            panel=panel,
            web_panel=WebPanel(
                section, panel.length, girder.steel.E, girder.steel.nu, panel in ends, girder.rigid_end_post
            ),
            shear=shear if abs(shear) > NEGLIGIBLE else 0.0,
            shear_at=x,
            least_shear=0.0 if crosses_zero else min(abs(value) for _, value in shears),
            stations=tuple(Station(at, section, moment) for at, moment in dict(diagram.moments(start, end)).items()),
        )

    @cached_property
    def largest_shear(self) -> float:
        return max(abs(stretch.shear) for stretch in self.stretches)

    @cached_property
    def largest_moment(self) -> Station:
        """Of sections with the same moment, the weakest."""
        return max(self.stations, key=lambda station: (rounded(abs(station.moment)), rounded(station.utilisation)))

    @cached_property
    def sagging(self) -> Station | None:
        """The section nearest its sagging Mp; None if the girder nowhere sags."""
        return self._most_utilised(1.0)

    @cached_property
    def hogging(self) -> Station | None:
        return self._most_utilised(-1.0)

    @property
    def critical(self) -> tuple[Station, ...]:
        """`sagging` and `hogging`, as far as the girder has them."""
        return tuple(filter(None, (self.sagging, self.hogging)))

    def _most_utilised(self, sign: float) -> Station | None:
        bent = (station for station in self.stations if sign * station.moment > self.negligible_moment)
        return max(bent, key=lambda station: rounded(station.utilisation), default=None)

    @cached_property
    def negligible_moment(self) -> float:
        return NEGLIGIBLE * abs(self.largest_moment.moment)

    def load_at_shear(self, stretch: Stretch, shear: float) -> float:
        """The applied load that, with the held loads, brings the stretch to this shear."""
        return (shear - self.weight_shear(stretch)) / abs(stretch.shear)

    def load_at_moment(self, station: Station, moment: float) -> float:
        """The applied load that, with the held loads, brings the station to this moment."""
        return (moment - self.weight_moment(station)) / abs(station.moment)

    def vertical_kN(self, load: float) -> dict[str, float | str]:
        """The step that gives the sum of the vertical live loads at that `size`, if there are any."""
        live = self.girder.live
        return {"load_kN": load * abs(live.vertical) / live.size / 1e3} if live.grows and live.vertical else {}

    def weight_shear(self, stretch: Stretch) -> float:
        """Where the applied shear is largest, and positive where it adds to it."""
        x = nextafter(stretch.shear_at, stretch.panel.middle)
        return sum(copysign(1, stretch.shear) * beam.shear(x) for beam in self.held)

    def weight_moment(self, station: Station) -> float:
        """Positive where it adds to the applied moment."""
        return sum(copysign(1, station.moment) * beam.moment(station.x) for beam in self.held)

    @cached_property
    def unbent(self) -> list[float]:
        """The points of zero moment, in order; none in pure bending."""
        diagram, least = self.beam.diagram, self.negligible_moment
        corners = [x for x, moment in diagram.moments(self.girder.start, self.girder.end) if abs(moment) <= least]
        return sorted(corners + diagram.zeros())


def rounded(value: float) -> float:
    return float(f"{value:.{TIE_DIGITS}g}")

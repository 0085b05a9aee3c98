"""A chart, described once."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import ceil, floor, isfinite
from typing import Literal, NamedTuple

from fea.view.numbers import brief, round_step
from fea.view.units import reworded, shown_label

Style = Literal["line", "dashed", "points", "line+points"]
LETTER = 0.0125  # about the share of a plot's width that one letter takes


@dataclass(frozen=True)
class Series:
    label: str  # empty keeps it out of the legend
    x: Sequence[float | None]
    y: Sequence[float | None]  # None leaves a gap
    style: Style = "line"
    colour: int | None = None  # place in the palette; by default its place in the chart
    names: Sequence[str] = ()  # of each point, shown under the mouse

    def points(self) -> list[tuple[float, float] | None]:
        return [
            (x, y) if x is not None and y is not None and isfinite(x) and isfinite(y) else None
            for x, y in zip(self.x, self.y, strict=True)
        ]


@dataclass(frozen=True)
class Level:
    """A horizontal line, named in the right margin."""

    label: str
    y: float
    strong: bool = False


@dataclass(frozen=True)
class Mark:
    """A named point."""

    label: str
    x: float
    y: float


class Axis(NamedTuple):
    low: float
    high: float
    ticks: dict[float, str]

    def share(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low)


@dataclass(frozen=True)
class Chart:
    x_label: str
    y_label: str
    series: Sequence[Series] = ()
    levels: Sequence[Level] = ()
    marks: Sequence[Mark] = ()
    title: str = ""
    from_zero: bool = False  # both axes take in the origin
    x_names: Sequence[str] = ()  # stand for x = 0, 1, ...

    @property
    def heading(self) -> str:
        return self.title or f"{self.y_label} against {self.x_label}"

    def in_shown_units(self) -> "Chart":
        (along, x_label), (up, y_label) = shown_label(self.x_label), shown_label(self.y_label)
        return replace(
            self,
            x_label=x_label,
            y_label=y_label,
            series=[replace(s, label=reworded(s.label), x=_times(along, s.x), y=_times(up, s.y)) for s in self.series],
            levels=[replace(level, label=reworded(level.label), y=up * level.y) for level in self.levels],
            marks=[Mark(reworded(mark.label), along * mark.x, up * mark.y) for mark in self.marks],
        )

    def axes(self) -> tuple[Axis, Axis]:
        points = [point for series in self.series for point in series.points() if point]
        points += [(mark.x, 1.04 * mark.y) for mark in self.marks]  # with room for a label above
        y_axis = _axis([y for _, y in points] + [level.y for level in self.levels], self.from_zero)
        if self.x_names:
            return Axis(-0.5, len(self.x_names) - 0.5, dict(enumerate(self.x_names))), y_axis
        return _axis([x for x, _ in points], self.from_zero), y_axis

    def mark_label_places(self) -> list[tuple[float, float]]:
        """Where each mark's label starts: to its right, and below it unless it is the highest."""
        x, y = self.axes()
        width, height = x.high - x.low, y.high - y.low
        highest = max((mark.y for mark in self.marks), default=0)
        wanted = [y.share(mark.y) + (0.06 if mark.y == highest else -0.07) for mark in self.marks]
        heights, lowest = spread(wanted, gap=0.05), 0.03
        for index in sorted(range(len(heights)), key=heights.__getitem__):  # labels pile up from the axis
            heights[index] = max(heights[index], lowest)
            lowest = heights[index] + 0.05
        return [
            (min(mark.x + 0.025 * width, x.high - LETTER * len(mark.label) * width), y.low + share * height)
            for mark, share in zip(self.marks, heights, strict=True)
        ]


def spread(wanted: Sequence[float], gap: float, highest: float = 1.0) -> list[float]:
    """Places for labels, as near the wanted ones as they can be with `gap` between them, and in the same order."""
    order = sorted(range(len(wanted)), key=lambda i: wanted[i])
    groups: list[list[float]] = []  # of labels that touch; each holds where its members would have the first one
    for i in order:
        groups.append([wanted[i]])
        while len(groups) > 1 and _first(groups[-2], gap, highest) + gap * len(groups[-2]) > _first(
            groups[-1], gap, highest
        ):
            upper = groups.pop()
            groups[-1] += [place - gap * len(groups[-1]) for place in upper]
    places = [_first(group, gap, highest) + gap * k for group in groups for k in range(len(group))]
    return [place for _, place in sorted(zip(order, places, strict=True))]


def _first(group: list[float], gap: float, highest: float) -> float:
    return min(sum(group) / len(group), highest - gap * (len(group) - 1))


def _times(factor: float, values: Sequence[float | None]) -> list[float | None]:
    return [value and factor * value for value in values]


def _axis(values: list[float], from_zero: bool) -> Axis:
    values = [*values, 0.0] if from_zero or not values else values
    low, high = min(values), max(values)
    if high - low <= 1e-9 * max(abs(low), abs(high)):
        low, high = (low - 0.1 * abs(low), high + 0.1 * abs(high)) if high else (0.0, 1.0)
    margin = 0.05 * (high - low)
    low, high = low if from_zero and low > -1e-3 * margin else low - margin, high + margin
    step = round_step((high - low) / 4)
    ticks = [i * step for i in range(ceil(low / step - 1e-9), floor(high / step) + 1)]
    return Axis(low, high, {tick: brief(tick, 7) for tick in ticks})

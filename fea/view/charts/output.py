"""A drawn chart as SVG, as PNG, or on a user's own axes.

The reports' SVG is written here and not by matplotlib, whose import alone would add a quarter to a small run.
"""

from collections.abc import Callable, Iterable
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from markupsafe import Markup

from fea.case.notation.text import write_bytes
from fea.view import svg
from fea.view.charts.chart import Chart
from fea.view.charts.layout import Dot, Line, Shape, Words, draw
from fea.view.colours import INK

if TYPE_CHECKING:
    from matplotlib.axes import Axes

ALIGNMENTS = {"start": "left", "middle": "center", "end": "right"}
MARGIN, TITLE = 12, 26  # pixels, around a PNG and above it


def chart_svg(chart: Chart, width: float = 720, height: float = 360, *, cursor: bool = False) -> Markup:
    """With `cursor`, it carries the places of the first series' points, and a dot for the page to move among them."""
    chart = chart.in_shown_units()
    drawing = draw(chart, width, height)
    content = [_as_svg(shape) for shape in drawing.shapes]
    if cursor:
        places = " ".join("{:.1f},{:.1f}".format(*drawing.plot.at(*p or (0, 0))) for p in chart.series[0].points())
        content.append(svg.element("circle", r=0, class_="cursor", data_places=places))
    return svg.picture(drawing.width, drawing.height, content, chart.heading, class_="chart")


def save_png(chart: Chart, path: str | Path) -> None:
    write_bytes(path, chart_png(chart))


def chart_png(chart: Chart) -> bytes:
    """It never touches pyplot, so it needs no display and leaves the user's settings be."""
    from matplotlib.figure import Figure

    drawing = draw(chart.in_shown_units(), height=390)
    left, top, right, bottom = (
        -MARGIN,
        -MARGIN - TITLE * bool(chart.title),
        drawing.width + MARGIN,
        drawing.height + MARGIN,
    )
    figure = Figure(figsize=((right - left) / 96, (bottom - top) / 96), dpi=160)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(left, right), ylim=(bottom, top))
    axes.set_axis_off()
    _paint([Words(chart.title, (0, 6 - TITLE), "start"), *drawing.shapes], axes, lambda x, y: (x, y))
    figure.savefig(picture := BytesIO(), format="png")
    return picture.getvalue()


def plot_on(chart: Chart, axes: "Axes") -> None:
    """In the chart's own units, within matplotlib's frame, so that the user can add to it."""
    drawing = draw(chart)
    plot, (x_axis, y_axis) = drawing.plot, chart.axes()

    def in_units(x: float, y: float) -> svg.Point:
        along, up = (x - plot.left) / (plot.right - plot.left), (y - plot.bottom) / (plot.top - plot.bottom)
        return x_axis.low + along * (x_axis.high - x_axis.low), y_axis.low + up * (y_axis.high - y_axis.low)

    for series in chart.series:
        axes.plot(np.array(series.x, dtype=float), np.array(series.y, dtype=float), marker=".")
    _paint(drawing.notes, axes, in_units)
    axes.set(xlim=x_axis[:2], ylim=y_axis[:2], xlabel=chart.x_label, ylabel=chart.y_label)
    axes.set_title(chart.title, loc="left", parse_math=False)


def _as_svg(shape: Shape) -> Markup:
    match shape:
        case Line(points, colour, width, dashed):
            return svg.path(points, stroke=colour, stroke_width=width, class_="dashed" if dashed else "")
        case Dot((x, y), radius, colour, tip) if colour:
            return svg.element("circle", svg.element("title", tip) if tip else "", cx=x, cy=y, r=radius, fill=colour)
        case Dot((x, y), radius):
            return svg.element("circle", cx=x, cy=y, r=radius, class_="hollow")
    assert isinstance(shape, Words)
    return svg.text(shape.text, *shape.at, shape.anchor, shape.turn, style=f"fill: {shape.colour}")


def _paint(shapes: Iterable[Shape], axes: "Axes", place: Callable[[float, float], svg.Point]) -> None:
    from matplotlib.patheffects import withStroke

    for shape in shapes:  # a pixel is three quarters of a point
        match shape:
            case Line(points, colour, width, dashed):
                look: dict[str, Any] = {"linewidth": 0.75 * width, "linestyle": (0, (5, 4)) if dashed else "-"}
                axes.plot(*zip(*(place(*point) for point in points), strict=True), color=colour, clip_on=False, **look)
            case Dot(at, radius, colour):
                axes.plot(*place(*at), "o", markersize=1.5 * radius, color=colour or INK, markerfacecolor=colour or "w")
            case Words(text, at, anchor, colour, turn):
                look = {"ha": ALIGNMENTS[anchor], "va": "center", "rotation": -turn, "rotation_mode": "anchor"}
                halo = [withStroke(linewidth=2, foreground="w")]
                axes.text(*place(*at), text, color=colour, size=7.5, parse_math=False, path_effects=halo, **look)

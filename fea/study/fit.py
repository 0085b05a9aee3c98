"""Fits a design equation to the columns of a table, by least squares, with a line that 95% of cases lie above."""

import operator
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from scipy.special import stdtrit

from fea.case.notation.names import match_name, suggestion
from fea.case.notation.quantities import parse_quantity
from fea.case.notation.tables import Row, Sheet, read_table
from fea.errors import InputError
from fea.post.folder import Change, Saved, save
from fea.study.sweeps.folder import find_table
from fea.view.charts.chart import Chart, Series
from fea.view.charts.output import chart_png, save_png

Array = NDArray[np.float64]
Form = Literal["linear", "quadratic", "power"]
FRACTILE = 0.05
COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "<=": operator.le,
    ">=": operator.ge,
    "!=": operator.ne,
    "==": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
    "=": operator.eq,
}


@dataclass(frozen=True)
class Points:
    x_names: tuple[str, ...]
    y_name: str
    x: Array  # a row for each point, a column for each name
    y: Array
    left_out: int = 0  # rows that met the conditions but lack a value, such as cases that found no capacity
    warnings: tuple[str, ...] = ()  # about the table


@dataclass(frozen=True)
class Fit:
    points: Points
    form: Form
    coefficients: tuple[float, ...]  # a constant, then one for each term; for "power", those of the logarithms
    deviation: float  # standard deviation of the residuals; for "power", of their logarithms
    margin: float  # from the fit down to the lower bound, likewise

    def predict(self, x: Array, *, lower: bool = False) -> Array:
        value = _terms(x, self.form) @ self.coefficients - lower * self.margin
        return np.exp(value) if self.form == "power" else value

    def equation(self, *, lower: bool = False) -> str:
        constant, factors = self.coefficients[0] - lower * self.margin, self.coefficients[1:]
        names = [f"({name})" if "/" in name else name for name in self.points.x_names]
        if self.form == "power":
            powers = (f" × {name}^{power:.5g}" for name, power in zip(names, factors, strict=True))
            return f"{self.points.y_name} = {np.exp(constant):.5g}{''.join(powers)}"
        names += [f"{name}^2" for name in names if self.form == "quadratic"]
        terms = (f" {'-' if f < 0 else '+'} {abs(f):.5g} × {name}" for name, f in zip(names, factors, strict=True))
        return f"{self.points.y_name} = {constant:.5g}{''.join(terms)}"

    def to_dict(self) -> dict[str, Any]:
        x, y = self.points.x, self.points.y
        fitted = self.predict(x)
        ratios = y / fitted if np.all(fitted > 0) else None
        return {
            "format": 1,
            "form": self.form,
            "equation": self.equation(),
            "lower_bound": self.equation(lower=True),
            "coefficients": list(self.coefficients),
            "deviation": self.deviation,
            "margin": self.margin,
            "r_squared": float(1 - np.sum((y - fitted) ** 2) / np.sum((y - y.mean()) ** 2)) if np.ptp(y) else None,
            "cov": None if ratios is None else float(ratios.std(ddof=1) / ratios.mean()),
            "count": len(y),
            "below_lower_bound": int(np.sum(y < self.predict(x, lower=True) - 1e-9 * np.abs(y))),
            "left_out": self.points.left_out,
            "ranges": {n: [float(c.min()), float(c.max())] for n, c in zip(self.points.x_names, x.T, strict=True)},
        }

    def plot_name(self) -> str:
        words = "-".join(("fit", self.points.y_name, "against", *self.points.x_names)).replace("/", "_over_")
        return re.sub(r"[^\w.-]", "_", words)[:200] + ".png"

    def save_plot(self, path: Path) -> None:
        if path.suffix.lower() != ".png":
            raise InputError(f"plot: is a PNG, so its name must end in .png, not {path.name}")
        save_png(self.chart(), path)

    def save_plot_in(self, folder: Path) -> Saved:
        """Saves the plot under its usual name, unless a file of the user's has that."""
        name, picture = self.plot_name(), chart_png(self.chart())

        def write(change: Change) -> None:
            change.path(name).write_bytes(picture)

        return save(folder, "fit", write)

    def chart(self) -> Chart:
        """Against its one variable or, if it has several, against the fitted value."""
        x, y = self.points.x, self.points.y
        if x.shape[1] == 1:
            line = np.linspace(x.min(), x.max(), 60)[:, None]
            label, at, along = self.points.x_names[0], x[:, 0], line[:, 0]
        else:
            line = x[np.argsort(self.predict(x))]
            label, at, along = "fitted value", self.predict(x), self.predict(line)
        series = (
            Series("cases", at.tolist(), y.tolist(), "points"),
            Series("fit", along.tolist(), self.predict(line).tolist()),
            Series("lower bound (5%)", along.tolist(), self.predict(line, lower=True).tolist(), "dashed"),
        )
        return Chart(label, self.points.y_name, series, title=self.equation())


def fit(points: Points, form: Form = "linear") -> Fit:
    if form == "power" and (np.any(points.x <= 0) or np.any(points.y <= 0)):
        raise InputError("form: a power law needs values above zero. Choose linear, or leave rows out with --where")
    terms, target = _terms(points.x, form), np.log(points.y) if form == "power" else points.y
    count, unknowns = terms.shape
    if count <= unknowns:
        raise InputError(f"this fit needs at least {unknowns + 1} rows with values, and the table has {count}")
    scales = np.maximum(np.abs(terms).max(axis=0), 1e-300)  # a span squared and a strain differ by 1e12
    if np.linalg.matrix_rank(terms / scales, tol=1e-7) < unknowns:
        raise InputError(f"x: {', '.join(points.x_names)} must take more values, and vary apart from each other")
    basis, triangle = np.linalg.qr(terms / scales)
    coefficients = np.linalg.solve(triangle, basis.T @ target) / scales
    deviation = np.linalg.norm(target - terms @ coefficients) / np.sqrt(count - unknowns)
    # Student's prediction limit, taken where the data know least, so that one parallel line holds over their range.
    leverage = np.sum(basis**2, axis=1).max()
    margin = stdtrit(count - unknowns, 1 - FRACTILE) * deviation * np.sqrt(1 + leverage)
    return Fit(points, form, tuple(coefficients.tolist()), float(deviation), float(margin))


def _terms(x: Array, form: Form) -> Array:
    columns = [np.log(x)] if form == "power" else [x, x**2] if form == "quadratic" else [x]
    return np.column_stack([np.ones(len(x)), *columns])


def read_points(source: Path, x: Sequence[str], y: str, where: Sequence[str] = ()) -> Points:
    """From a sweep's folder or any table. A name is a column, or two with "/" between them."""
    sheet = read_table(find_table(source) if source.is_dir() else source)
    quotients = [_quotient(name, sheet) for name in (*x, y)]
    conditions = [_condition(text, sheet) for text in where]
    chosen = [row for row in sheet.rows if all(holds(row) for holds in conditions)]
    values = [[_value(row, quotient) for quotient in quotients] for row in chosen]
    complete = np.array([row for row in values if None not in row], float).reshape(-1, len(quotients))
    *x_names, y_name = ("/".join(quotient) for quotient in quotients)
    left_out = len(chosen) - len(complete)
    return Points(tuple(x_names), y_name, complete[:, :-1], complete[:, -1], left_out, sheet.warnings)


def _quotient(name: str, sheet: Sheet) -> list[str]:
    parts = [name] if match_name(name, sheet.columns) else name.split("/", 1)
    for part in parts:
        if not match_name(part, sheet.columns):
            raise InputError(f"{name}: the table has no such column; {suggestion(name, sheet.columns)}")
    return [match_name(part, sheet.columns) or part for part in parts]


def _value(row: Row, quotient: Sequence[str]) -> float | None:
    if not all(row.text(column) for column in quotient):
        return None
    numerator, denominator, *_ = *(row.number(column) for column in quotient), 1.0
    return numerator / denominator if denominator else None


def _condition(text: str, sheet: Sheet) -> Callable[[Row], bool]:
    if not (parts := re.fullmatch(rf"(.+?)({'|'.join(COMPARISONS)})(.+)", text)):
        raise InputError(f'where: "{text}" is not a condition such as "Dp_over_Dt>0.15" or "status=peak"')
    quotient, compare, wanted = _quotient(parts[1].strip(), sheet), COMPARISONS[parts[2]], parts[3].strip()
    try:
        limit = parse_quantity(wanted)
    except InputError as error:
        if compare not in (operator.eq, operator.ne):
            raise InputError(f"where: {error}") from None
        return lambda row: compare(row.text(quotient[0]).casefold(), wanted.casefold())
    return lambda row: (value := _value(row, quotient)) is not None and compare(value, limit)

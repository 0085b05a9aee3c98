"""Doubts about a case's values. One that no girder could have is refused; one that few have is warned of."""

from collections.abc import Iterator
from fnmatch import fnmatchcase
from math import inf
from typing import NamedTuple

from fea.case.forms import forms
from fea.case.kinds import Table
from fea.case.notation.quantities import conversion
from fea.case.reading.own_curve import curve_warnings, first_stress
from fea.case.schema import AnyCase, Case

LARGEST = 1e12  # in any unit; it keeps every product of dimensions far from overflow
NO_PLATES = ("slab.", "cross_frames.")  # their steel does not follow `steel.hardening`


class Range(NamedTuple):
    least: float
    usual_least: float
    usual_most: float
    most: float


# The first pattern that fits a dotted name holds. The usual range takes in laboratory models and long-span bridges.
RANGES = {
    "*.fy": Range(80, 160, 1100, 20_000),
    "*.fu": Range(100, 250, 1400, 1e6),
    "steel.E": Range(50_000, 170_000, 230_000, 1e6),
    "slab.fc": Range(8, 15, 120, 300),
    "slab.Ec": Range(1000, 10_000, 60_000, 1e6),
    "slab.ft": Range(0.01, 0.8, 8, 100),
    "slab.fracture_energy": Range(0.002, 0.03, 1, 1e4),
    "slab.thickness": Range(15, 40, 600, 3000),
    "slab.width": Range(30, 150, 25_000, 100_000),
    "slab.crushing_length": Range(5, 25, 1000, 20_000),
    "slab.*.diameter": Range(1.5, 3, 50, 200),
    "slab.*.spacing": Range(15, 40, 1000, 10_000),
    "slab.haunch": Range(2, 10, 400, 3000),
    "deck.spacing": Range(50, 300, 16_000, 100_000),
    "cross_frames.area": Range(1, 200, 50_000, 1e7),
    "cross_frames.radius_of_gyration": Range(0.3, 5, 300, 5000),
    "studs.diameter": Range(2, 6, 32, 100),
    "studs.height": Range(10, 25, 500, 3000),
    "studs.spacing": Range(15, 40, 1500, 50_000),
    "studs.strength": Range(0.01, 5, 600, LARGEST),
    "studs.stiffness": Range(0.001, 5, 5000, LARGEST),
    "studs.slip_capacity": Range(0.1, 1, 50, 1e4),
    "web.depth": Range(50, 150, 8000, 30_000),
    "girder.span*": Range(100, 300, 300_000, 2e6),
    "girder.overhang*": Range(5, 20, 50_000, 2e6),
    "load*.bearing_length": Range(2, 20, 3000, 50_000),
    "*flange.width": Range(10, 40, 2500, 20_000),
    "*stiffeners.*width": Range(3, 15, 1000, 5000),
    **{f"openings.*.{size}": Range(5, 25, 8000, 50_000) for size in ("diameter", "width", "height")},
    "*thickness": Range(0.3, 1.6, 160, 1000),
}
# The units that a value is most likely to be in, if it is not in ours.
MISTAKEN_UNITS = {
    "mm": ("m", "in", "cm", "ft"),
    "MPa": ("GPa", "Pa", "ksi", "psi", "kPa", "kN/cm2", "t/cm2", "kgf/cm2"),
    "mm2": ("cm2", "in2", "m2"),
    "kN": ("N", "MN"),
    "N/mm": ("N/m",),
    "kN/mm": ("N/mm",),
}


def _range(name: str) -> Range:
    return next((r for pattern, r in RANGES.items() if fnmatchcase(name, pattern)), Range(-inf, -inf, inf, LARGEST))


def _unit_advice(value: float, unit: str, usual: Range) -> str:
    for other in MISTAKEN_UNITS.get(unit, ()):
        if usual.usual_least <= value * conversion(other, unit) <= usual.usual_most:
            return f'If it is in another unit, name that: "{value:.10g} {other}"'
    return f"Values are in {unit} unless they name a unit" if unit else "Check it"


def wrong_unit(name: str, value: float, unit: str) -> str | None:
    """Why no girder can have this value, if so. Zero turns a setting off, and is the schema's to allow."""
    limits = _range(name)
    if value and not limits.least <= value <= limits.most:
        side = f"less than {limits.least:g}" if value < limits.least else f"more than {limits.most:g}"
        return f"{value:g} {unit} is {side} {unit}, which no girder has. {_unit_advice(value, unit, limits)}"
    if value and not 1 / LARGEST <= abs(value) <= LARGEST:
        return f"{value:g} is too {'large' if abs(value) > 1 else 'small'} to compute with"
    return None


def case_warnings(case: AnyCase) -> tuple[str, ...]:
    """Doubts about a valid case, each with the field that it concerns."""
    numbers = list(_numbers(case, ""))
    strengths = {name: value for name, value, _ in numbers if name.endswith(".fy") and not name.startswith(NO_PLATES)}
    warnings = list(curve_warnings(case.steel, strengths))
    for name, value, unit in numbers:
        usual, starts_the_curve = _range(name), name in strengths and value == first_stress(case.steel)
        if value and not starts_the_curve and not usual.usual_least <= value <= usual.usual_most:
            warnings.append(
                f"{name}: {value:g} {unit} lies outside the usual {usual.usual_least:g} to {usual.usual_most:g}. "
                f"{_unit_advice(value, unit, usual)}."
            )
    if isinstance(case, Case):
        warnings += [*_odd_proportions(case), *_unused_keys(case), *_odd_loads(case)]
    return tuple(warnings)


def _numbers(table: Table, prefix: str) -> Iterator[tuple[str, float, str]]:
    for key, form in forms(type(table)).items():
        value = getattr(table, key)
        for number, item in enumerate(value if isinstance(value, tuple) else [value], start=1):
            if isinstance(item, Table):
                yield from _numbers(item, f"{prefix}{key}.{number}." if form.item else f"{prefix}{key}.")
            elif isinstance(item, float):
                yield prefix + key, item, (form.item or form).unit


def _odd_proportions(case: Case) -> Iterator[str]:
    depth, spans = case.web.depth, case.girder.spans or (case.girder.span or 0.0,)
    slenderness = depth / case.web.thickness
    if not 10 <= slenderness <= 500:
        yield f"web.thickness: gives depth/thickness = {slenderness:.3g}, outside the usual 10 to 500. Check both."
    if min(spans) < depth / 2 or max(spans) > 100 * depth:
        yield f"girder.span: is out of all proportion to the web's depth of {depth:g} mm. Check the units of both."
    amplitude = abs(case.imperfection.amplitude or 0.0)
    if amplitude and not depth / 10_000 <= amplitude <= depth / 20:
        yield f"imperfection.amplitude: {amplitude:g} mm is depth/{depth / amplitude:.0f}; about depth/200 is usual."
    if 0 < (bow := abs(case.imperfection.bow or 0.0)) < 0.1:
        yield f"imperfection.bow: {bow:g} mm is next to none. It is a length in mm, not a share of the span."
    if (limit := case.analysis.max_deflection or inf) < max(spans) / 1000:
        yield f"analysis.max_deflection: {limit:g} mm is under span/1000, and may end the run before any failure."
    if case.analysis.strain_limit > 0.25:
        yield f"analysis.strain_limit: {case.analysis.strain_limit:g} is a strain, not a percentage; 0.05 is 5%."


def _odd_loads(case: Case) -> Iterator[str]:
    weights = [load for load in case.loads if load.kind == "self_weight"]
    if case.design and not weights and not any(load.stage in ("steel", "permanent") for load in case.loads):
        yield 'loads: the girder weighs nothing here. To include its weight, add a load of `kind = "self_weight"`.'
    if case.slab and any(load.stage in ("permanent", "live") for load in weights):
        yield 'loads: the self-weight is on the finished girder, as if that were propped. If not, use stage = "steel".'


def _unused_keys(case: Case) -> Iterator[str]:
    """These are no errors, since a sweep may vary the kind of load or imperfection over one base case."""
    load, imperfection = case.load, case.imperfection
    if load.at and load.kind != "points":
        yield f'load.at: is not used by `kind = "{load.kind}"`.'
    if case.girder.overhang and (load.kind == "end_rotation" or case.girder.supports != "simple"):
        yield "girder.overhang: is not used at built-in ends, by a cantilever or under end rotation."
    if case.web.profile != "straight" and not case.web.depths:
        yield "web.profile: is not used without `web.depths`."
    if imperfection.file and imperfection.shape != "measured":
        yield f'imperfection.file: is not used by `shape = "{imperfection.shape}"`.'
    if imperfection.modes != (1,) and imperfection.shape != "buckling_mode":
        yield f'imperfection.modes: is not used by `shape = "{imperfection.shape}"`.'

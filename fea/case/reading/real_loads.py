"""Checks `[[loads]]` and `[design]`. As in `consistency.py`, a field that could not be read is NaN."""

from math import nan

from fea.case.load_tables import VALUE_UNITS, DesignTable, RealLoadTable
from fea.case.loading.factors import CODE_FACTORS
from fea.case.loading.real import with_stage
from fea.case.loading.vehicles import traffic_of
from fea.case.reading.positions import (
    IN_MM,
    SHORTEST,
    check_on_girder,
    check_stretch,
    on_a_support,
    roadway_ends,
    span_ends,
)
from fea.case.reading.problems import Problems
from fea.case.schema import Case

SHARED_KEYS = {"kind", "name", "stage", "factor"}
OWN_KEYS = {
    "self_weight": (),
    "line": ("value", "start", "end", "height", "across"),
    "point": ("value", "at", "height", "across", "bearing_length"),
    "moment": ("value", "at"),
    "axial": ("value", "at"),
    "vehicle": (
        *("model", "axles", "spacing", "share", "lane", "lane_width", "impact"),
        *("at", "height", "across", "bearing_length"),
    ),
}
MOST_AXLES = 60
LARGEST_FACTOR = 20  # more is a percentage


def check_real_loads(case: Case, problems: Problems) -> None:
    if "loads" in case.model_fields_set and not case.loads:
        problems.add("loads", "is empty. Add a table [[loads]], or remove the key to load the girder in a test rig")
    if case.loads and "load" in case.model_fields_set:
        problems.add("loads", "cannot stand beside `load`. [load] is a test rig and [[loads]] are real; keep one")
    if case.design:
        _design(case.design, case, problems)
    weighed = False
    for number, load in enumerate(case.loads, start=1):
        if load.kind in OWN_KEYS:
            _load(f"loads.{number}", load, case, problems)
        if load.kind == "self_weight" and weighed:
            problems.add(f"loads.{number}.kind", "the self-weight is listed twice. Give more weight as a line load")
        weighed |= load.kind == "self_weight"
    if case.loads and not problems and not any(_loads_the_girder(load, case) for load in case.loads):
        problems.add("loads", f"none loads the girder: each is zero, or stands on a support. {IN_MM}")


def _loads_the_girder(load: RealLoadTable, case: Case) -> bool:
    if load.kind == "point" and on_a_support(load.at or 0.0, case):
        return False
    return load.kind not in VALUE_UNITS or bool(load.value)


def _load(name: str, load: RealLoadTable, case: Case, problems: Problems) -> None:
    own = OWN_KEYS[load.kind]
    for key in sorted(load.model_fields_set - SHARED_KEYS - set(own)):
        if getattr(load, key) is not None:
            takes = f"It takes {', '.join((*own, 'stage', 'factor'))}"
            problems.add(f"{name}.{key}", f'is not used by `kind = "{load.kind}"`. {takes}')
    if load.kind in VALUE_UNITS and load.value is None:
        problems.add(f"{name}.value", f"is missing. Add `value = ...`, in {VALUE_UNITS[load.kind]}")
    if load.kind in ("point", "moment") and load.at is None:
        problems.add(f"{name}.at", f"is missing. Add `at = ...`. {IN_MM}")
    if load.at is not None and load.kind != "vehicle":
        check_on_girder(f"{name}.at", load.at, case, problems)
        if 0.5 < abs(load.at) < SHORTEST * case.web.depth:
            problems.add(f"{name}.at", f'{load.at:g} mm is all but on the support. For metres, write "{load.at:g} m"')
    if load.kind == "axial" and load.at is not None and abs(load.at) <= 0.5:
        problems.add(f"{name}.at", "is the first support, which takes the reaction. Leave it out to load every span")
    if load.kind == "line":
        check_stretch(name, load.start or 0.0, span_ends(case)[-1] if load.end is None else load.end, case, problems)
    if load.kind == "vehicle":
        _vehicle(name, load, case, problems)
    if isinstance(load.height, float) and abs(load.height / case.web.depth - 0.5) > 2.5:
        problems.add(f"{name}.height", f"{load.height:g} is far off the section. It is in mm from the web's lower edge")
    if (load.bearing_length or nan) > span_ends(case)[-1]:
        problems.add(f"{name}.bearing_length", 'is longer than the girder. For a spread load, use `kind = "line"`')
    for key in ("factor", "share", "impact"):
        if (value := getattr(load, key) or nan) > LARGEST_FACTOR:
            problems.add(f"{name}.{key}", f"{value:g} is a factor, not a percentage. Write {value / 100:g} or the like")


def _vehicle(name: str, load: RealLoadTable, case: Case, problems: Problems) -> None:
    if with_stage(load).stage != "live":
        problems.add(f"{name}.stage", 'a vehicle is a live load. Remove this key, or park its axles as "point" loads')
    if load.model:
        for key in ("axles", "spacing"):
            if getattr(load, key) is not None:
                problems.add(f"{name}.{key}", f"cannot stand beside `model`, which has its own {key}. Give only one")
    elif f"{name}.model" in problems or f"{name}.axles" in problems:
        return
    elif not load.axles:
        fault = "is missing" if load.axles is None else "is empty"
        problems.add(f"{name}.axles", f'{fault}. Give their weights in kN, such as [300, 300], or `model = "LM1"`')
    elif len(load.axles) > MOST_AXLES:
        problems.add(f"{name}.axles", f"are more than {MOST_AXLES}. Give the rest as a `lane` load")
    elif len(load.spacing or ()) != len(load.axles) - 1:
        gaps = len(load.axles) - 1
        problems.add(f"{name}.spacing", f"needs {gaps} distance{'s' * (gaps != 1)}, in mm, between the axles")
    elif (closest := min(load.spacing or (nan,))) < 100:
        problems.add(f"{name}.spacing", f'{closest:g} mm is too close. For metres, write "{closest:g} m"')
    if load.at is not None and not any(key.startswith(f"{name}.") for key in problems):
        axles = [load.at + offset for offset in traffic_of(load).trains[0].offsets]
        start, end = roadway_ends(case)
        if all(x < start or x > end or on_a_support(x, case) for x in axles):
            where = "on a span, or on an overhang that is longer than the web is deep"
            problems.add(f"{name}.at", f"{load.at:g} leaves no axle {where}. {IN_MM}")


def _design(design: DesignTable, case: Case, problems: Problems) -> None:
    if not case.loads:
        problems.add("design", "factors real loads, and this case has none. Add [[loads]], in place of [load]")
    if design.code not in CODE_FACTORS:
        return
    keys = [*CODE_FACTORS[design.code], "model_factor"]
    for key in sorted(design.model_fields_set - {"code"}):
        if (value := getattr(design, key)) is not None and key not in keys:
            problems.add(f"design.{key}", f'is no factor of `code = "{design.code}"`, which has {", ".join(keys)}')
        elif (value or nan) > LARGEST_FACTOR:
            problems.add(f"design.{key}", f"{value:g} is a factor, not a percentage")

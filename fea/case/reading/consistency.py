"""Checks that a case's fields agree with each other.

A field that could not be read is NaN here. Each check is therefore written to fire on a comparison that holds.
"""

from collections import Counter
from itertools import pairwise
from math import ceil, isfinite, isnan, nan

from fea.case.girder import SAME_PLACE
from fea.case.kinds import Table
from fea.case.reading.positions import (
    IN_MM,
    SHORTEST,
    check_on_girder,
    check_stretch,
    girder_ends,
    greatest_depth,
    on_a_support,
    span_ends,
)
from fea.case.reading.problems import Problems
from fea.case.reading.real_loads import check_real_loads
from fea.case.reading.shapes import check_shapes
from fea.case.schema import AnyCase, Case, MeshCase, OpeningTable, SlabTable, StudsTable

PLATES = ("web", "top_flange", "bottom_flange")
MOST_MODES = 50
MOST_IN_A_ROW = 500


def check_consistency(case: AnyCase, problems: Problems) -> None:
    _hardening(case, problems)
    _imperfection(case, problems)
    _measured_curve(case, problems)
    if isinstance(case, MeshCase):
        _axes(case, problems)
        _groups(case, problems)
        return
    _spans(case, problems)
    _plates(case, problems)
    check_shapes(case, problems)
    _load(case, problems)
    check_real_loads(case, problems)
    _positions(case, problems)
    _segments(case, problems)
    _longitudinal_stiffeners(case, problems)
    _openings(case, problems)
    if case.slab:
        _slab(case.slab, case.top_flange.width, problems)
    if case.studs:
        _studs(case.studs, case.slab, problems)
        _stud_rows(case.studs, case, problems)


def _one_of(name: str, table: Table, keys: tuple[str, ...], problems: Problems) -> None:
    given = [key for key in keys if getattr(table, key) not in (None, False)]
    if len(given) > 1:
        problems.add(f"{name}.{given[1]}", f"cannot stand beside `{name}.{given[0]}`. Give only one")


def _spans(case: Case, problems: Problems) -> None:
    girder = case.girder
    _one_of("girder", girder, ("span", "spans"), problems)
    if girder.span is None and not girder.spans and "girder" not in problems:
        problems.add("girder.span", "is missing. Add `span = ...`, in mm, or `spans = [...]` for a continuous girder")
    if len(girder.spans or ()) > 1:
        if girder.supports == "cantilever":
            problems.add("girder.spans", "a cantilever has one `span`. For a cantilever arm, use `overhang`")
        if case.load.kind == "end_rotation":
            problems.add("load.kind", '"end_rotation" bends a single span. Use "points" or "uniform"')


def _plates(case: Case, problems: Problems) -> None:
    for prefix, segment in [("", None), *((f"segments.{i}.", s) for i, s in enumerate(case.segments, start=1))]:
        changes = {name: getattr(segment, name, None) for name in PLATES}
        plates = {
            name: dict(getattr(case, name)) | {key: value for key, value in change or () if value is not None}
            for name, change in changes.items()
        }
        for name, plate in plates.items():
            if segment and not changes[name] and not changes["web"]:
                continue
            if (plate["fu"] or nan) < plate["fy"]:
                problems.add(f"{prefix}{name}.fu", f"{plate['fu']:g} is less than fy = {plate['fy']:g}. Raise it")
            width = plate.get("width") or plate["depth"]
            if plate["thickness"] >= width:
                problems.add(f"{prefix}{name}.thickness", f"is no less than the plate's {width:g}. Are they swapped?")
            elif name != "web" and width <= 2 * plates["web"]["thickness"] < case.web.depth:
                problems.add(f"{prefix}{name}.width", f"{width:g} leaves no outstand beside the web. Widen it")


def _hardening(case: AnyCase, problems: Problems) -> None:
    law = case.steel.hardening
    if isinstance(law, str) or "steel.hardening" in problems:
        return
    points = [point for point in law if point != (0, 0)]
    example = "such as [[355, 0.0017], [355, 0.015], [490, 0.15]]"
    if not points:
        fault = f"needs a named law, or points of [stress, strain] from yield on, {example}"
    elif all(stress < strain for stress, strain in points):
        fault = f"these points look like [strain, stress]. Write [stress, strain], {example}"
    elif not all(80 <= stress <= 20_000 for stress, _ in points):
        fault = f"stresses are in MPa and start at yield, {example}"
    elif not all(0 <= strain <= 1 for _, strain in points) or points[0][1] > 0.02:
        fault = f"strains are shares of 1, not percentages, and the first is that at yield, {example}"
    elif any(later[1] <= earlier[1] for earlier, later in pairwise(points)):
        fault = "the strains must rise from each point to the next"
    elif any(later[0] < earlier[0] for earlier, later in pairwise(points)):
        fault = "the stress must not fall. End the points at the tensile strength"
    elif any(
        later[0] - earlier[0] >= 0.9 * case.steel.E * (later[1] - earlier[1]) for earlier, later in pairwise(points)
    ):
        fault = "some points lie on the elastic line, or rise more steeply. Start at yield, and give total strains"
    else:
        return
    problems.add("steel.hardening", fault)


def _imperfection(case: AnyCase, problems: Problems) -> None:
    table = case.imperfection
    if "imperfection.shape" in problems:
        return
    if table.shape == "measured" and table.file is None:
        problems.add("imperfection.file", 'is missing. `shape = "measured"` needs a table with columns x, z and w')
    if "shape" not in table.model_fields_set:
        if table.file is not None:
            problems.add("imperfection.file", 'would not be used. Add `shape = "measured"`, or remove it')
        if table.modes != (1,):
            problems.add("imperfection.modes", 'would not be used. Add `shape = "buckling_mode"`, or remove it')
    if not table.modes or len(set(table.modes)) < len(table.modes) or max(table.modes) > MOST_MODES:
        problems.add("imperfection.modes", f"must list different modes from 1 to {MOST_MODES}, such as [1, 3]")
    if isinstance(case, MeshCase) and table.sway is not None:
        problems.add("imperfection.sway", "needs a [deck] described by its dimensions. Remove it")
    if isinstance(case, Case) and abs(table.amplitude or 0) > case.web.depth / 4:
        problems.add("imperfection.amplitude", "is over a quarter of the web's depth. It is in mm; depth/200 is usual")


def _measured_curve(case: AnyCase, problems: Problems) -> None:
    points = case.measured.curve if case.measured else ()
    if points and not any(deflection and load for deflection, load in points):
        problems.add("measured.curve", "needs a point off the axes. Each is [deflection, load], in mm and kN")


def _load(case: Case, problems: Problems) -> None:
    load = case.load
    if load.kind == "points" and load.at == ():
        problems.add("load.at", "is empty. Give a position, or remove the key for mid-span")
    if load.kind == "end_rotation" and case.girder.supports != "simple":
        problems.add("load.kind", '"end_rotation" needs a simply supported span. Remove `girder.supports`')
    if load.construction == "unshored":
        if not case.slab:
            problems.add("load.construction", '"unshored" needs a [slab]')
        if load.self_weight is False:
            problems.add("load.self_weight", "an unshored girder carries its weight. Remove this key")
    for x in load.at or ():
        if on_a_support(x, case):
            problems.add("load.at", f"{x:g} stands on a support, where it would not load the girder. {IN_MM}")
    if repeated := [x for x, count in Counter(load.at or ()).items() if count > 1]:
        problems.add("load.at", f"{repeated[0]:g} is listed twice. The loads are equal, and each needs its own place")
    if (load.bearing_length or nan) > span_ends(case)[-1]:
        problems.add("load.bearing_length", 'is longer than the girder. For a spread load, use `kind = "uniform"`')


def _positions(case: Case, problems: Problems) -> None:
    _one_of("stiffeners", case.stiffeners, ("at", "spacing", "panels"), problems)
    _one_of("restraints", case.restraints, ("at", "spacing", "continuous"), problems)
    shortest, supports = SHORTEST * case.web.depth, span_ends(case)
    frames = ("cross_frames",) if case.cross_frames else ()
    for name in ("load", "stiffeners", "restraints", *frames):
        positions = getattr(case, name).at or ()
        for x in positions:
            check_on_girder(f"{name}.at", x, case, problems)
        for x, y in pairwise(sorted(x for x in {*positions, *supports} if not isnan(x))):
            if positions and SAME_PLACE < y - x < shortest:
                problems.add(f"{name}.at", f"{x:g} and {y:g} lie only {y - x:g} mm apart. {IN_MM}")
        if positions and all(abs(x) <= SAME_PLACE for x in positions) and any(positions):
            problems.add(f"{name}.at", f"all lie at the first support. {IN_MM}")
    for name in ("stiffeners", "restraints", *frames):
        if (spacing := getattr(case, name).spacing or nan) < shortest:
            problems.add(f"{name}.spacing", f'{spacing:g} mm is too close. For metres, write "{spacing:g} m"')
    if case.stiffeners.panels and supports[1] / case.stiffeners.panels < shortest:
        problems.add("stiffeners.panels", f"{case.stiffeners.panels} would leave no web between them. Use fewer")


def _segments(case: Case, problems: Problems) -> None:
    numbered = sorted(enumerate(case.segments, start=1), key=lambda pair: pair[1].start)
    for number, segment in numbered:
        check_stretch(f"segments.{number}", segment.start, segment.end, case, problems)
    for (first, earlier), (second, later) in pairwise(numbered):
        if later.start < earlier.end:
            problems.add(
                f"segments.{second}.start",
                f"{later.start:g} overlaps segment {first}, which ends at {earlier.end:g}. "
                "Cut them into lengths that each list all their changes",
            )


def _longitudinal_stiffeners(case: Case, problems: Problems) -> None:
    for number, table in enumerate(case.longitudinal_stiffeners, start=1):
        name = f"longitudinal_stiffeners.{number}"
        start, end = table.start or 0.0, span_ends(case)[-1] if table.end is None else table.end
        check_stretch(name, start, end, case, problems)
        if table.depth <= table.thickness or table.depth >= greatest_depth(case) - table.thickness:
            problems.add(
                f"{name}.depth", f"{table.depth:g} is not clear of the flanges. It is in mm from the web's top"
            )


def _openings(case: Case, problems: Problems) -> None:
    for number, table in enumerate(case.openings, start=1):
        name = f"openings.{number}"
        if [size is None for size in (table.diameter, table.width, table.height)] not in ([0, 1, 1], [1, 0, 0]):
            problems.add(name, "give `diameter` for a round opening, or `width` and `height` for a rectangular one")
            continue
        width, height = table.diameter or table.width or nan, table.diameter or table.height or nan
        if table.at - width / 2 <= girder_ends(case)[0] or table.at + width / 2 >= girder_ends(case)[1]:
            problems.add(f"{name}.at", f"the opening reaches past the end of the girder. {IN_MM}")
        elif table.count > 1:
            _row_of_openings(name, table, width, girder_ends(case)[1], problems)
        depth = greatest_depth(case)  # where it varies, `clashes.py` looks closer
        centre = table.depth or depth / 2
        if centre - height / 2 <= 0 or centre + height / 2 >= depth:
            problems.add(name, f"reaches a flange: the web is {depth:g} deep. Make it smaller, or move it")


def _row_of_openings(name: str, table: OpeningTable, width: float, end: float, problems: Problems) -> None:
    if table.spacing is None:
        problems.add(f"{name}.spacing", f"is missing. Give the distance between the {table.count} openings' centres")
    elif table.spacing <= width:
        problems.add(f"{name}.spacing", f"{table.spacing:g} leaves no web between openings {width:g} wide. Widen it")
    elif table.count > MOST_IN_A_ROW or table.at + (table.count - 1) * table.spacing + width / 2 >= end:
        room = (end - width / 2 - table.at) / table.spacing
        fit = min(ceil(room), MOST_IN_A_ROW) if isfinite(room) else MOST_IN_A_ROW
        problems.add(f"{name}.count", f"{table.count} openings do not fit on the girder. Use at most {fit}")


def _slab(slab: SlabTable, flange_width: float, problems: Problems) -> None:
    if slab.width < flange_width:
        problems.add("slab.width", f"{slab.width:g} is narrower than the top flange, {flange_width:g}. Widen it")
    if (slab.ft or nan) > slab.fc / 3:
        problems.add("slab.ft", f"{slab.ft:g} is over a third of fc. It is the tensile strength, in MPa")
    for key in ("bars", "transverse_bars"):
        for number, layer in enumerate(getattr(slab, key) or (), start=1):
            name = f"slab.{key}.{number}"
            if layer.depth < layer.diameter / 2 or layer.depth > slab.thickness - layer.diameter / 2:
                problems.add(
                    f"{name}.depth",
                    f"{layer.depth:g} puts the bars outside the slab, which is {slab.thickness:g} thick. "
                    "It is in mm from the slab's top",
                )
            if key == "bars" and layer.count * layer.diameter > slab.width:
                problems.add(f"{name}.count", f"{layer.count} bars do not fit in the slab's width. Use fewer")
            if key == "transverse_bars" and layer.diameter > layer.spacing:
                problems.add(f"{name}.spacing", "is less than the bars' diameter. Are they swapped?")


def _studs(studs: StudsTable, slab: SlabTable | None, problems: Problems) -> None:
    if slab is None:
        problems.add("studs", "need a [slab]. Add one, or remove [studs]")
    elif (studs.height or nan) > (concrete := slab.thickness + slab.haunch):
        problems.add("studs.height", f"{studs.height:g} is taller than the slab, {concrete:g}. Shorten them")
    if (studs.head_diameter or nan) <= studs.diameter:
        problems.add("studs.head_diameter", f"must be larger than the shank's diameter, {studs.diameter:g}")


def _stud_rows(studs: StudsTable, case: Case, problems: Problems) -> None:
    _one_of("studs", studs, ("spacing", "at"), problems)
    if studs.spacing is None and not studs.at:
        problems.add("studs.spacing", "is missing. Add `spacing = ...`, in mm, or the rows' positions as `at = [...]`")
    if (studs.spacing or nan) < studs.diameter:
        problems.add("studs.spacing", f"{studs.spacing:g} is less than the studs' diameter. It is in mm")
    for x in studs.at or ():
        check_on_girder("studs.at", x, case, problems)
    for x, y in pairwise(sorted(studs.at or ())):
        if y - x < studs.diameter:
            problems.add("studs.at", f"the rows at {x:g} and {y:g} overlap. {IN_MM}")


def _axes(case: MeshCase, problems: Problems) -> None:
    along, up = case.geometry.along, case.geometry.up
    if along and up and along[-1] == up[-1]:
        problems.add("geometry.up", f'"{up}" is the axis of geometry.along = "{along}". Name one of the other two')


def _groups(case: MeshCase, problems: Problems) -> None:
    for key in ("plates", "supports", "loads"):
        if not getattr(case, key):
            problems.add(key, f"is empty. Add a table [[{key}]] that names a physical group")
    groups = set()
    for number, plate in enumerate(case.plates, start=1):
        if plate.group in groups:
            problems.add(f"plates.{number}.group", f"`{plate.group}` has a plate already. Remove one")
        groups.add(plate.group)
        if (plate.fu or nan) < plate.fy:
            problems.add(f"plates.{number}.fu", f"{plate.fu:g} is less than fy = {plate.fy:g}. Raise it")
    for number, support in enumerate(case.supports, start=1):
        if not support.fix:
            problems.add(f"supports.{number}.fix", 'is empty. List the freedoms to hold, such as ["y", "z"]')
    for number, load in enumerate(case.loads, start=1):
        if not any(load.force):
            problems.add(f"loads.{number}.force", "is zero. Give its x, y and z in kN, such as [0, 0, -1]")

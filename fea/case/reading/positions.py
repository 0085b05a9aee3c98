"""Where a girder's supports and ends are, read from a case that may not be valid yet."""

from itertools import accumulate
from math import isnan, nan

from fea.case.girder import SAME_PLACE
from fea.case.reading.problems import Problems
from fea.case.schema import Case

SHORTEST = 1 / 50  # of the web's depth; a shorter distance along the girder is a slip of the unit or of a comma
IN_MM = "Positions are in mm from the first support"


def span_ends(case: Case) -> tuple[float, ...]:
    return tuple(accumulate(case.girder.spans or (case.girder.span or nan,), initial=0.0))


def on_a_support(x: float, case: Case) -> bool:
    supports = span_ends(case)[: 1 if case.girder.supports == "cantilever" else None]
    return any(abs(x - support) <= SAME_PLACE for support in supports)


def girder_ends(case: Case) -> tuple[float, float]:
    overhang = case.girder.overhang
    if overhang is None:
        left, right = (_depth_near(x, case) / 4 for x in (0.0, span_ends(case)[-1]))
        overhang = left, right
    if case.load.kind == "end_rotation" or case.girder.supports != "simple":
        overhang = 0.0
    left, right = overhang if isinstance(overhang, tuple) else (overhang, overhang)
    return 0.0 - left, span_ends(case)[-1] + right


def roadway_ends(case: Case) -> tuple[float, float]:
    """How far vehicles go, as `Girder.roadway` has it."""
    (start, end), last = girder_ends(case), span_ends(case)[-1]
    return start if -start > _depth_near(0.0, case) else 0.0, end if end - last > _depth_near(last, case) else last


def greatest_depth(case: Case) -> float:
    return max([case.web.depth, *(depth for _, depth in case.web.depths)])


def _depth_near(x: float, case: Case) -> float:
    """At an end support; exactly so if one of `web.depths` stands there, or none lies beyond it."""
    return min(case.web.depths, key=lambda point: abs(point[0] - x), default=(x, case.web.depth))[1]


def check_on_girder(name: str, x: float, case: Case, problems: Problems) -> None:
    start, end = girder_ends(case)
    if x < start - SAME_PLACE or x > end + SAME_PLACE:
        extent = "" if isnan(start + end) else f", which runs from {start:g} to {end:g}"
        problems.add(name, f"{x:g} lies beyond the girder{extent}. {IN_MM}")


def check_stretch(name: str, start: float, end: float, case: Case, problems: Problems) -> None:
    check_on_girder(f"{name}.start", start, case, problems)
    check_on_girder(f"{name}.end", end, case, problems)
    if end - start < SHORTEST * case.web.depth:
        problems.add(f"{name}.end", f"{end:g} must lie well past the start, {start:g}. {IN_MM}")

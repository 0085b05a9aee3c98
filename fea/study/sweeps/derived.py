"""Ratios and the overall depth, which a sweep varies like fields. Each sets the dimensions that give it."""

from collections.abc import Collection, Mapping
from typing import Any

from fea.case.defaults import resolve
from fea.case.schema import AnyCase, Case
from fea.errors import InputError

THICKNESS_SET_BY = {
    "web.slenderness": "web.thickness",  # depth/thickness
    "top_flange.slenderness": "top_flange.thickness",  # whole width/thickness
    "bottom_flange.slenderness": "bottom_flange.thickness",
}
ASPECT_RATIO = "web.aspect_ratio"  # longest panel/depth
SPAN_OVER_DEPTH = "girder.span_over_depth"  # longest span/web depth
OVERALL_DEPTH = "girder.overall_depth"  # of the web and both flanges
# Each group is set once those before it are: flanges take from the overall depth, and the rest go by what is left.
IN_TURN = (
    ("top_flange.slenderness", "bottom_flange.slenderness"),
    (OVERALL_DEPTH,),
    ("web.slenderness", ASPECT_RATIO, SPAN_OVER_DEPTH),
)
DERIVED = (*THICKNESS_SET_BY, ASPECT_RATIO, SPAN_OVER_DEPTH, OVERALL_DEPTH)
ANY_THICKNESS = 10.0  # mm; lets a case be read before its thickness is known

POSITIONS = {
    "girder": ("span", "spans"),
    "stiffeners": ("at", "spacing"),
    "load": ("at",),
    "restraints": ("at", "spacing"),
    "segments": ("start", "end"),
    "longitudinal_stiffeners": ("start", "end"),
    "openings": ("at",),
    "cross_frames": ("at", "spacing"),
}


def conflicts(varied: Collection[str]) -> list[str]:
    """Pairs of varied names of which one would silently undo the other."""
    lengths = (ASPECT_RATIO, SPAN_OVER_DEPTH, "girder.span", "girder.spans", "stiffeners.spacing")
    pairs = [*THICKNESS_SET_BY.items(), *((r, other) for i, r in enumerate(lengths[:2]) for other in lengths[i + 1 :])]
    pairs.append((OVERALL_DEPTH, "web.depth"))
    return [f"{a}: sets {b}, which is varied too. Vary one of them" for a, b in pairs if a in varied and b in varied]


def placeholders(ratios: Mapping[str, float]) -> dict[str, float]:
    """Gives values for the fields that these will set, with which the case can be read meanwhile."""
    depth = {"web.depth": ratios[OVERALL_DEPTH]} if OVERALL_DEPTH in ratios else {}
    return depth | {field: ANY_THICKNESS for ratio, field in THICKNESS_SET_BY.items() if ratio in ratios}


def dimensions_for(ratios: Mapping[str, float], case: AnyCase) -> dict[str, Any]:
    """The changes, by dotted name, that give this case these ratios."""
    if not isinstance(case, Case):
        raise InputError(f"{', '.join(ratios)}: a case with its own geometry has no such dimension")
    widths = {"web": case.web.depth, "top_flange": case.top_flange.width, "bottom_flange": case.bottom_flange.width}
    changes: dict[str, Any] = {}
    for name, ratio in ratios.items():
        if name == ASPECT_RATIO:
            longest_panel = max(panel.length for panel in resolve(case)[0].panels)
            changes |= _stretched(case, ratio * case.web.depth / longest_panel)
        elif name == OVERALL_DEPTH:
            changes["web.depth"] = _clear_depth(case, ratio)
        elif name == SPAN_OVER_DEPTH:
            changes |= _stretched(case, ratio * case.web.depth / max(_spans(case)))
        else:
            changes[THICKNESS_SET_BY[name]] = widths[name.partition(".")[0]] / ratio
    return changes


def _clear_depth(case: Case, overall: float) -> float:
    flanges = case.top_flange.thickness + case.bottom_flange.thickness
    if overall <= flanges:
        raise InputError(f"{OVERALL_DEPTH}: {overall:g} mm leaves no web between flanges of {flanges:g} mm in all")
    return round(overall - flanges, 6)


def _spans(case: Case) -> tuple[float, ...]:
    return case.girder.spans or (case.girder.span or 0.0,)


def _stretched(case: Case, factor: float) -> dict[str, Any]:
    """Every position along the girder, scaled, so that it keeps its panels and its loads keep their places."""
    positions: dict[str, Any] = {}
    for name, keys in POSITIONS.items():
        tables = getattr(case, name) or ()
        named = {f"{name}.{n}": t for n, t in enumerate(tables, 1)} if isinstance(tables, tuple) else {name: tables}
        positions |= {f"{prefix}.{key}": getattr(table, key) for prefix, table in named.items() for key in keys}
    if any(not 0 <= x <= sum(_spans(case)) for x in case.load.at or ()):
        positions["girder.overhang"] = case.girder.overhang or case.web.depth / 4
    depths = {"web.depths": [[round(x * factor, 6), depth] for x, depth in case.web.depths]} if case.web.depths else {}
    return depths | {
        name: [round(x * factor, 6) for x in value] if isinstance(value, tuple) else round(value * factor, 6)
        for name, value in positions.items()
        if value is not None
    }

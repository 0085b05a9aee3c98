"""The tests that stand behind a failure mode, and whether a girder is like them.

`fea validate --evidence` writes the table that is read here.
"""

import json
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from fea.beam.demand import axial_share, moment_near_collapse
from fea.beam.upper_bound import rigid_plastic_moment
from fea.case.girder import Girder
from fea.case.reading.own_curve import is_scaled_far
from fea.materials.curves import Curve, steel_curve
from fea.post.failure import SHEAR_MODES, Failure
from fea.post.result import Evidence

TABLE = Path(__file__).with_name("evidence.json")
FORMAT = 1
# What EN 1993-1-14's rule gives for a model with no bias and a scatter of 12%, as in tests run with poor inputs.
CAUTIOUS_MODEL_FACTOR = 1.25
SLACK = 1.05  # a measure this far past the tested range is still within it
# Every test was of carbon steel at room temperature, which the codes give these moduli (AASHTO 6.4.1; EN 1993-1-1).
TESTED_MODULI = (200_000, 210_000)
TESTED_POISSON_RATIOS = (0.27, 0.3)
# Carbon steel stays under the slope of E/100 that EN 1993-1-5, C.6 allows it. Only this law is steeper, and is that of
# one of the tests.
STEEP_TESTED_LAW = "gupta_sm400"
MOST_HARDENING = 1.8  # times fy; about the highest tensile strength of a structural grade
ALIKE = dict.fromkeys(SHEAR_MODES, "shear") | dict.fromkeys(("flexural yielding", "slab crushing"), "bending")


def evidence_for(girder: Girder | None, failure: Failure) -> Evidence:
    group = group_of(girder, failure) if girder else f"{failure.mode} in a geometry of one's own"
    tests = _table().get(group)
    if not (girder and tests):
        note = f"No test stands behind {group}. The model factor, {CAUTIOUS_MODEL_FACTOR}, is a cautious assumption."
        return Evidence(tests=0, model_factor=CAUTIOUS_MODEL_FACTOR, note=note)
    shapes = (f"it has {shape}" for shape in girder.shapes)  # every tested girder was straight, alone and of one depth
    measures = _unlike(measures_of(girder, failure), tests["ranges"])
    count, outside = tests["count"], ", ".join([*shapes, *_unlike_carbon_steel(girder), *measures])
    # Too few tests give no statistics, but the worst of them still counts.
    factor = tests["model_factor"] or max(CAUTIOUS_MODEL_FACTOR, 1 / tests["lowest"])
    factor = round(max(factor, CAUTIOUS_MODEL_FACTOR) if outside else factor, 3)
    scatter = f", scatter {tests['cov']:.1%}" if tests["cov"] else ""
    note = f"{count} test{'s' * (count > 1)} of {group} ({tests['blind']} blind): "
    note += f"test/analysis {tests['mean']:.2f}{scatter}; "
    note += f"model factor {factor:.2f}{'' if tests['model_factor'] else ', assumed, since they are few'}."
    note += f" This girder is unlike them: {outside}." if outside else " This girder is within their range."
    return Evidence(
        tests=count, mean=tests["mean"], cov=tests["cov"], model_factor=factor, in_range=not outside, note=note
    )


def group_of(girder: Girder, failure: Failure) -> str:
    """Tests count for the way in which their own analysis fails."""
    mode = ALIKE.get(failure.mode, failure.mode)
    if not girder.slab or not girder.live.slab_set:
        return f"{mode} in steel girders"
    return f"{mode} in composite girders, {'hogging' if hogs_near(girder, failure.x) else 'sagging'}"


def hogs_near(girder: Girder, x: float) -> bool:
    moment, (first, last) = moment_near_collapse(girder), girder.loaded
    least = min(moment(min(max(at, first), last)) for at in (x - girder.depth / 2, x + girder.depth / 2))
    return least < -0.01 * rigid_plastic_moment(girder, x, sagging=False)  # more than an overhang's weight gives


def measures_of(girder: Girder, failure: Failure) -> dict[str, float]:
    """Where it fails. Those that are 0 or 1 say whether it has a feature."""
    section = girder.section_at(failure.x)
    panel = girder.panel_near(failure.x)
    web, flange = section.web, min(section.top_flange, section.bottom_flange, key=lambda plate: plate.area)
    measures = {
        "web depth/thickness": web.width / web.thickness,
        "flange area/web area": flange.area / web.area,
        "fy": max(web.fy, section.top_flange.fy, section.bottom_flange.fy),
        "openings": any(panel.start < hole.x < panel.end for hole in girder.openings),
        "longitudinal stiffeners": any(s.start < panel.middle < s.end for s in girder.longitudinal_stiffeners),
        "axial force": axial_share(girder) > 0.05,
    }
    if failure.mode in SHEAR_MODES:
        measures["panel length/depth"] = panel.length / web.width
    if girder.slab and girder.live.slab_set:
        measures |= {"slab thickness/web depth": girder.slab.thickness / web.width, "fc": girder.slab.fc}
    return {name: float(value) for name, value in measures.items()}


def _unlike_carbon_steel(girder: Girder) -> Iterator[str]:
    """Says how the girder's steel differs from the tested ones."""
    steel = girder.steel
    for name, value, (low, high) in (("E", steel.E, TESTED_MODULI), ("nu", steel.nu, TESTED_POISSON_RATIOS)):
        if not low / SLACK <= value <= high * SLACK:
            yield f"{name} is {value:g}, not {low:g} to {high:g}"
    sections = [segment.section for segment in girder.segments]
    plates = {plate for each in sections for plate in (each.web, each.top_flange, each.bottom_flange)}
    plates |= {each.plate for each in girder.stiffeners} | {each.plate for each in girder.longitudinal_stiffeners}
    if any(is_scaled_far(steel, plate.fy) for plate in plates):
        yield "its stress-strain curve is scaled far from the one typed"
    curves = {steel_curve(steel.hardening, plate.fy, steel.E, plate.fu) for plate in plates}
    if steel.hardening != STEEP_TESTED_LAW and any(_rises_steeply(curve, steel.E) for curve in curves):
        yield "its stress-strain curve rises sooner than that of carbon steel"
    last_strain = girder.analysis.strain_limit or np.inf
    if any(np.interp(last_strain, *curve) > MOST_HARDENING * curve.stresses[0] for curve in curves):
        yield f"its steel may harden to over {MOST_HARDENING:g} times fy before the analysis ends"


def _rises_steeply(curve: Curve, E: float) -> bool:
    """Whether any point lies above a slope of E/100. Points beyond the strain limit count too: that limit is on a
    plate's mid-surface, and its faces strain further."""
    fy = curve.stresses[0]
    return any(stress > SLACK * (fy + E / 100 * strain) for strain, stress in zip(*curve, strict=True))


def _unlike(measures: dict[str, float], ranges: dict[str, list[float]]) -> Iterator[str]:
    for name, value in measures.items():
        low, high = ranges[name]
        if not low / SLACK <= value <= high * SLACK:
            yield f"it has {name}" if high == 0 else f"{name} is {value:.3g}, not {low:.3g} to {high:.3g}"


@cache
def _table() -> dict[str, Any]:
    return dict(json.loads(TABLE.read_bytes())["groups"])

"""The loads at which a girder reaches its limits in service: for studs, breathing, stress and deflection.

A case gives the pattern of its load and not the size, so each rule answers with the total load that reaches its limit;
for end rotation, with the end moment.
"""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise
from math import sqrt

from fea.beam.elastic import Beam
from fea.case.girder import Girder, Panel
from fea.case.section import Slab, Studs
from fea.checks.connection import aashto_stud, eurocode_stud
from fea.checks.service_stresses import Cut, bent, limit_load
from fea.checks.stud_rows import spacing_at
from fea.rules.check import Check
from fea.rules.girders.rpx_service import SOURCE, STRESS_SHARE, rpx_breathing, rpx_deflection
from fea.rules.remarks import outside, remarked
from fea.rules.scope import Steps
from fea.rules.studs.bridge_connection import stud_service
from fea.rules.studs.stud_fatigue import REFERENCE_CYCLES, stud_fatigue
from fea.rules.studs.stud_strength import stud_aisc, stud_aisc_360

SAMPLES = 10  # over a span, and again around the best of them, in search of the largest deflection


def _as_load(girder: Girder, check: Check, load: float, x: float, meaning: str) -> Check:
    """A rule's working, with the load that reaches its limit for a value."""
    what, unit, scale = ("end moment", "kNm", 1e6) if girder.live.end_moment else ("total load", "kN", 1e3)
    live = girder.live
    scale *= live.size / abs(live.vertical) if live.vertical else 1.0  # some of the loads may act upward
    steps = {"at_mm": round(x, 1) + 0.0} | {name: step for name, step in check.steps.items() if name != "verdict"}
    note = (
        f"The {what} {meaning}."
        if load
        else f"{_held(girder).capitalize()} alone passes the limit on the {what} {meaning}."
    )
    return remarked(replace(check, value=load / scale, unit=unit, note=note, steps=steps), check.note)


def _held(girder: Girder) -> str:
    return "the permanent load" if girder.loads else "the girder's weight"


def _weight_remark(girder: Girder) -> str:
    return f"It comes on top of {_held(girder)}." if girder.held_stages else "The girder's weight is left out."


def stud_checks(girder: Girder, studs: Studs, slab: Slab, cuts: list[Cut]) -> dict[str, Check | None]:
    # The slab's Ec is by default an initial modulus. Each code wants its own secant one, unless the case's is lower.
    aisc = stud_aisc(
        diameter=studs.diameter,
        height=studs.height,
        fc=slab.fc,
        fu=studs.fu,
        Ec=min(slab.Ec, 4700 * sqrt(slab.fc)),
        flange_thickness=min(segment.section.top_flange.thickness for segment in girder.segments),
    )
    todays = stud_aisc_360(
        diameter=studs.diameter, height=studs.height, fc=slab.fc, fu=studs.fu, Ec=float(aisc.steps["Ec_MPa"])
    )
    eurocode = eurocode_stud(studs, slab)
    checks: dict[str, Check | None] = {
        "stud_aisc": remarked(aisc, "For one stud."),
        "stud_aisc_360": remarked(todays, "For one stud."),
        "stud_aashto": remarked(aashto_stud(studs), "For one stud."),
        "stud_eurocode": remarked(eurocode, "For one stud, with the slab's fc taken as fck."),
    }
    if not eurocode.value or not any(cut.shear for cut in cuts):
        return checks

    service = stud_service(P_Rk=eurocode.value, diameter=studs.diameter)
    service = outside(service, "" if eurocode.applies else "PRk is outside the range of stud_eurocode.")
    service = _stud_load(girder, studs, cuts, service, service.value, "at which a stud reaches 0.6 PRk")
    checks["stud_service_load"] = remarked(service, _weight_remark(girder))
    return checks | {"stud_fatigue_load": _stud_fatigue_load(girder, studs, cuts)}


def _stud_fatigue_load(girder: Girder, studs: Studs, cuts: list[Cut]) -> Check:
    check = stud_fatigue(cycles=REFERENCE_CYCLES, diameter=studs.diameter)
    check = remarked(check, "The load comes and goes in place; a moving one gives a larger range.")
    if in_tension := [cut.section.top_flange.thickness for cut in bent(cuts, sagging=False)]:
        check = remarked(check, "In hogging the flange's fatigue counts too: see stud_fatigue_tension_flange.")
        if studs.diameter > 1.5 * min(in_tension):
            check = outside(check, "A stud on a tension flange may be 1.5 of its thicknesses at most.")
    weightless = [replace(cut, held_shear=0.0) for cut in cuts]
    force = float(check.steps["force_range_kN"])
    return _stud_load(girder, studs, weightless, check, force, "that the studs bear two million times")


def _stud_load(
    girder: Girder, studs: Studs, cuts: list[Cut], check: Check, force_kN: float | None, meaning: str
) -> Check:
    def flow(cut: Cut) -> float:
        return 1e3 * (force_kN or 0.0) * studs.per_row / spacing_at(studs, cut.x, girder.spanned)

    found = limit_load(cuts, lambda cut, load: cut.composite_shear(load) * cut.flow_per_shear / flow(cut))
    if found is None:
        return outside(replace(check, value=None), "The load puts no shear on the studs.")
    load, cut = found
    steps: Steps = {
        "flow_kN/m": flow(cut),
        "V_kN": cut.composite_shear(load) / 1e3,
        "I/Ay_mm": 1 / cut.flow_per_shear,
    }
    check = replace(check, equation=f"{check.equation}; V A y/I = n P/s", steps=check.steps | steps)
    return remarked(_as_load(girder, check, load, cut.x, meaning), "The slab is taken as uncracked, without slip.")


def _breathing(cut: Cut, load: float) -> Check:
    web = cut.section.web
    compressed, other = sorted(cut.steel_stress(load, z) for z in (0.0, web.width))
    sigma, tau = max(-compressed, 0.0), cut.web_shear_stress(load)
    psi = max(other / compressed, -3.0) if sigma else -1.0
    check = rpx_breathing(
        depth=web.width,
        thickness=web.thickness,
        length=cut.panel.length,
        sigma=sigma,
        tau=tau,
        psi=psi,
        E=cut.E,
    )
    return replace(check, steps={"sigma_MPa": sigma, "psi": psi, "tau_MPa": tau} | check.steps)


def breathing_load(girder: Girder, cuts: list[Cut]) -> Check | None:
    found = limit_load(cuts, lambda cut, load: _breathing(cut, load).value or 0.0)
    if found is None:
        return None
    load, cut = found
    check = _breathing(cut, load)
    past_yield = _steel_share(cut, load)[0] > 1
    check = _as_load(girder, check, load, cut.x, "of the frequent combination at which a web starts to breathe")
    return outside(
        remarked(check, _weight_remark(girder)),
        "The girder yields first, so breathing does not govern." if past_yield else "",
        "Longitudinal stiffeners are left out, so this is too low." if is_stiffened(girder, cut.panel) else "",
        "Openings are left out, so this may be too high." if girder.openings else "",
    )


def _steel_share(cut: Cut, load: float) -> tuple[float, str]:
    """The highest stress over yield strength, and its plate."""
    web, top, bottom = cut.section.web, cut.section.top_flange, cut.section.bottom_flange
    web_bending = max(abs(cut.steel_stress(load, z)) for z in (0.0, web.width))
    return max(
        (abs(cut.steel_stress(load, web.width + top.thickness)) / top.fy, "top flange"),
        (abs(cut.steel_stress(load, -bottom.thickness)) / bottom.fy, "bottom flange"),
        (sqrt(web_bending**2 + 3 * cut.web_shear_stress(load) ** 2) / web.fy, "web"),
    )


def _concrete_share(cut: Cut, load: float) -> float:
    """The compression at the top of the slab over fc."""
    if (slab := cut.section.slab) is None:
        return 0.0
    top = cut.section.top
    return max(-cut.composite_stress(load, top), 0.0) * slab.Ec / cut.E / slab.fc


def _stress_utilisation(cut: Cut, load: float) -> tuple[float, str]:
    steel, plate = _steel_share(cut, load)
    return max(
        (steel / STRESS_SHARE["steel"]["frequent"], plate),
        (_concrete_share(cut, load) / STRESS_SHARE["concrete"]["frequent"], "slab"),
    )


def stress_load(girder: Girder, cuts: list[Cut]) -> Check | None:
    found = limit_load(cuts, lambda cut, load: _stress_utilisation(cut, load)[0])
    if found is None:
        return None
    load, cut = found
    steel, concrete = _steel_share(cut, load)[0], _concrete_share(cut, load)
    equation = f"√(σ² + 3τ²)/fy = {steel:.3f} ≤ 0.75"
    steps: Steps = {"governs": _stress_utilisation(cut, load)[1], "stress_over_fy": steel}
    if girder.slab:
        equation += f"; σc/fck = {concrete:.3f} ≤ 0.5"
        steps["stress_over_fc"] = concrete
    check = Check(None, "", f"{SOURCE}, 3.2.4", basis="design", equation=equation, steps=steps)
    check = _as_load(girder, check, load, cut.x, "of the frequent combination at which a stress reaches its limit")
    check = remarked(check, _weight_remark(girder), "Creep, shrinkage, slip and shear lag are left out.")
    return outside(check, "Openings are left out, so this may be too high." if girder.openings else "")


def _largest_deflection(beam: Beam, start: float, end: float) -> tuple[float, float]:
    """Its size and place. Under point loads shear puts a kink in the line, so those places are tried too: of
    many, a sample."""

    def largest_of(places: Iterable[float]) -> tuple[float, float]:
        return max((abs(beam.deflection(x, with_shear=True)), x) for x in places if start <= x <= end)

    step = (end - start) / SAMPLES
    _, near = largest_of([*(start + i * step for i in range(1, SAMPLES)), end])
    loads = [x for x in beam.girder.load_points if abs(x - near) <= step]
    return largest_of(
        [*loads[:: 1 + len(loads) // SAMPLES], *(near + step * (2 * i / SAMPLES - 1) for i in range(SAMPLES + 1))]
    )


def deflection_load(girder: Girder, beam: Beam) -> Check | None:
    found = []
    for start, end in [girder.spanned] if girder.cantilever else pairwise(girder.supports):
        deflection, x = _largest_deflection(beam, start, end)
        limit = rpx_deflection(span=end - start)
        if deflection and limit.value:
            found.append((limit.value / deflection, x, replace(limit, steps=limit.steps | {"limit_mm": limit.value})))
    if not found:
        return None
    load, x, limit = min(found, key=lambda span: span[0])
    check = _as_load(girder, limit, load, x, "of frequent traffic at which the deflection reaches span/1000")
    check = remarked(check, "Bending and shear strain count, and slip does not.")
    return outside(check, "The limit is for a span between supports, not a cantilever." if girder.cantilever else "")


def is_stiffened(girder: Girder, panel: Panel) -> bool:
    return any(s.start <= panel.start and panel.end <= s.end for s in girder.longitudinal_stiffeners)

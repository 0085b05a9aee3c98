"""Lists the limit states and requirements of AASHTO LRFD for a girder."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from fea.case.girder import Girder, LongitudinalStiffener
from fea.case.section import Slab, Studs
from fea.checks.aashto import webs
from fea.checks.aashto.flexure import Flexures
from fea.checks.aashto.system import system_buckling
from fea.checks.connection import aashto_stud, with_strength
from fea.checks.demand.effects import Loading
from fea.checks.demand.patches import bearings
from fea.checks.limits.assessment import Assessment, partial_factor, requirements
from fea.checks.limits.members import shear_flows, slab_bearings, stud_resistance
from fea.checks.limits.panels import Field, fields, not_counted, stiffener_rigidity, too_flexible
from fea.checks.limits.search import Place
from fea.checks.stud_rows import rows_between
from fea.rules.aashto import EDITION, KSI
from fea.rules.aashto.section import DUCTILE, concrete_modulus
from fea.rules.aashto.slab import PHI_BEARING, slab_bearing, stud_limits
from fea.rules.aashto.webs import (
    has_weak_web,
    longitudinal_limits,
    outstand_limit,
    proportion_limits,
    transverse_limits,
)
from fea.rules.scope import Limit
from fea.sections.plastic import full_slab_force, plastic_section
from fea.sections.strips import steel_strips

STRONGEST = 690.0  # MPa: 100 ksi


def as_analysed(girder: Girder) -> Girder:
    """The girder with the stiffness that the code's analysis gives it: its own Ec, and no cracks (6.10.1.5)."""
    if not (slab := girder.slab):
        return girder
    whole = girder.with_sections(lambda section: section.with_concrete_modulus(concrete_modulus(slab.fc)))
    return replace(whole, slab_cracks=False)


def assess(loadings: Sequence[Loading]) -> Assessment:
    finished, girder = loadings[-1], loadings[-1].girder
    stiffness = stiffener_rigidity(girder, webs.rigidity)
    flexible = too_flexible(stiffness)
    stages = [(loading, [_with_sound_flats(field) for field in fields(loading, flexible)]) for loading in loadings]
    flats = [limit for f in fields(finished, flexible) for each in f.longitudinal for limit in _flat_limits(f, each)]
    studs = girder.studs and with_strength(girder.studs, aashto_stud(girder.studs), partial_factor(girder, "phi_sc"))
    connection = list(_connection_limits(finished, girder.slab, studs)) if girder.slab and studs else []
    connected = all(limit.holds for limit in connection)
    sagging = {cut.section for cut in finished.cuts if cut.sagging.acts} if girder.slab else set()
    return Assessment(
        limit_states=[
            (loading, _limit_states(loading, panels, None if connected else studs)) for loading, panels in stages
        ],
        requirements=requirements(
            aashto_proportions=(f"{EDITION}, 6.10.2", _proportions(girder, stages[-1][1])),
            aashto_ductility=(
                f"{EDITION}, 6.10.7.3",
                (Limit("Dp/Dt ≤ 0.42", plastic_section(section).ductility_ratio, DUCTILE) for section in sagging),
            ),
            aashto_stud_count=(f"{EDITION}, 6.10.10.4", connection),
            aashto_stud_detailing=(f"{EDITION}, 6.10.10.1", _stud_detailing(girder)),
            aashto_stiffener_stiffness=(
                f"{EDITION}, 6.10.11.1.3",
                (each for own in stiffness.values() for each in own),
            ),
            aashto_stiffener_proportions=(f"{EDITION}, 6.10.11.1.2 and 6.10.11.2.2", _stiffener_proportions(finished)),
            aashto_longitudinal_stiffener=(f"{EDITION}, 6.10.11.3", flats),
        ),
        remarks=[
            not_counted(flexible),
            "6.10.1.3 advises a web with at least 0.7 of the flanges' strength."
            * any(has_weak_web(each.section) for each in girder.segments),
            ""
            if all(limit.holds for limit in flats)
            else "A longitudinal stiffener that fails 6.10.11.3 is not counted.",
            "" if connected else "The code has no partial connection, so the section and the studs are kept elastic.",
        ],
    )


def _limit_states(loading: Loading, panels: list[Field], too_few: Studs | None) -> dict[str, list[Place]]:
    flexures = Flexures(loading, panels, fully_connected=too_few is None)
    sagging, hogging, sideways = flexures.bending(True), flexures.bending(False), flexures.lateral_torsional()
    shear, of_stiffeners = webs.shear(loading, panels)
    on_slab = partial(slab_bearing, phi=PHI_BEARING if loading.girder.design else 1.0)
    found = {
        "aashto_bending": sagging,
        "aashto_bending_hogging": hogging,
        "aashto_lateral_torsional": sideways,
        "aashto_system_buckling": list(system_buckling(flexures)),
        "aashto_axial_with_bending": list(flexures.with_axial_force(sagging + hogging + sideways)),
        "aashto_web_bend_buckling": flexures.bend_buckling() if loading.pouring else [],
        "aashto_web_shear": shear,
        "aashto_concentrated_load": list(webs.concentrated_loads(loading, panels)),
        "aashto_bearing_stiffener": list(webs.bearing_stiffeners(loading)),
        "aashto_transverse_stiffener": of_stiffeners,
        "aashto_slab_bearing": list(slab_bearings(loading, on_slab)),
    }
    if too_few and not loading.pouring:
        stud = aashto_stud(too_few, partial_factor(loading.girder, "phi_sc"))
        per_length = stud_resistance(loading.girder, too_few, stud, f"{EDITION}, 6.10.10.4.3, with elastic shear")
        flows = shear_flows(
            loading, lambda cut: flexures.at(cut, True).staged.flow_per_shear, lambda cut: per_length(cut.x, cut.x)
        )
        found["aashto_stud_shear"] = list(flows)
    return found


def _flat_limits(field: Field, flat: LongitudinalStiffener) -> list[Limit]:
    length = field.end - field.start
    return [limit for section, _ in field.by_section() for limit in longitudinal_limits(flat, section, length)]


def _with_sound_flats(field: Field) -> Field:
    sound = (each for each in field.longitudinal if all(limit.holds for limit in _flat_limits(field, each)))
    return field._replace(longitudinal=tuple(sound))


def _proportions(girder: Girder, panels: list[Field]) -> Iterator[Limit]:
    distinct = {(id(section), bool(f.longitudinal)): section for f in panels for section, _ in f.by_section()}
    for (_, stiffened), section in distinct.items():
        yield from proportion_limits(section, stiffened)
        yield Limit(f"Fy ≤ {STRONGEST:g}", max(strip.tension for strip in steel_strips(section)), STRONGEST)
    if girder.slab:
        yield Limit("2.4 ksi ≤ f'c", 2.4 * KSI, girder.slab.fc)


def _stiffener_proportions(loading: Loading) -> Iterator[Limit]:
    girder, loaded = loading.girder, {bearing.stiffener for bearing in bearings(loading) if bearing.is_fixed}
    for flat in {each.plate for each in loaded}:
        yield outstand_limit(flat, "bearing")
    between = (each for each in loading.stiffeners if each not in loaded and each.at not in girder.supports)
    for flat, section in {(each.plate, girder.section_at(each.at)) for each in between}:
        yield from transverse_limits(flat, section)


def _stud_detailing(girder: Girder) -> Iterator[Limit]:
    if girder.studs and girder.slab:
        for segment in girder.segments:
            yield from stud_limits(girder.studs, girder.slab, segment.section)


def _connection_limits(loading: Loading, slab: Slab, studs: Studs) -> Iterator[Limit]:
    """6.10.10.4.2: from each span's largest sagging moment to each of its ends. The forces are in kN."""
    girder, per_row = loading.girder, studs.per_row * studs.strength / 1e3
    if studs.degree:
        yield Limit("1 ≤ the given degree", 1.0, studs.degree)
        return
    for start, end in () if girder.end_planes else girder.spans:
        cuts = loading.between(start, end)
        sagging = any(cut.sagging.live > 0 or (girder.loads and cut.sagging.permanent > 0) for cut in cuts)
        peak = max(cuts, key=lambda cut: cut.moment(sagging).live + bool(girder.loads) * cut.moment(sagging).permanent)
        steel = sum(strip.area * strip.tension for strip in steel_strips(peak.section))
        Pp, Pn = full_slab_force(peak.section) / 1e3, min(steel, 0.45 * slab.fc * slab.width * slab.thickness) / 1e3
        for x in (start, end):
            if abs(x - peak.x) > girder.depth / 100:  # a peak at the support has no length on that side
                force = (Pp if sagging else Pn) + (Pn if sagging else Pp) * (x in girder.hogging_supports)
                yield Limit("P ≤ n Qr, in kN", force, per_row * rows_between(studs, peak.x, x))

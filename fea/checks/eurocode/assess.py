"""Lists the Eurocodes' limit states and requirements for a girder."""

from collections.abc import Iterator, Sequence

from fea.case.girder import Girder
from fea.checks.demand.effects import Loading
from fea.checks.eurocode.members import in_plane_buckling, lateral_torsional_buckling, system_buckling
from fea.checks.eurocode.sections import Sections
from fea.checks.eurocode.slabs import slab_and_studs, stud_detailing
from fea.checks.eurocode.webs import Webs, rigidity
from fea.checks.limits.assessment import Assessment, requirements
from fea.checks.limits.panels import fields, not_counted, stiffener_rigidity, too_flexible
from fea.checks.limits.search import Place
from fea.rules.eurocode import COMPOSITE, GENERAL, PLATES
from fea.rules.eurocode.detailing import transverse_bar_limit
from fea.rules.eurocode.section import STRONGEST_COMPOSITE
from fea.rules.eurocode.webs import flange_induced_limit, torsional_limit
from fea.rules.scope import Limit

STRONGEST = 700.0  # MPa; EN 1993-1-12


def assess(loadings: Sequence[Loading]) -> Assessment:
    girder = loadings[-1].girder
    stiffness = stiffener_rigidity(girder, rigidity)
    flexible = too_flexible(stiffness)
    twisting = {each for each in girder.longitudinal_stiffeners if not torsional_limit(each.plate).holds}
    stages = []
    for loading in loadings:
        panels = [
            field._replace(longitudinal=tuple(each for each in field.longitudinal if each not in twisting))
            for field in fields(loading, flexible)
        ]
        stages.append(Sections(loading, panels))
    flats = {each.plate for each in girder.stiffeners} | {each.plate for each in girder.longitudinal_stiffeners}
    required = requirements(
        en_flange_induced_buckling=(f"{PLATES}, 8", (limit for each in stages for limit in _flange_induced(each))),
        en_stiffener_stiffness=(f"{PLATES}, 9.2.1 and 9.3.3", (limit for own in stiffness.values() for limit in own)),
        en_stiffener_torsion=(f"{PLATES}, 9.2.1(8)", map(torsional_limit, flats)),
        en_materials=(f"{COMPOSITE}, 3" if girder.slab else f"{GENERAL}, 3; EN 1993-1-12", _materials(girder)),
        en_stud_detailing=(f"{COMPOSITE}, 6.6.3.1 and 6.6.5", stud_detailing(loadings[-1])),
        en_transverse_bars=(f"{COMPOSITE}, 6.6.6.3", [transverse_bar_limit(girder.slab)] if girder.slab else []),
    )
    return Assessment(
        limit_states=[(sections.loading, _limit_states(sections)) for sections in stages],
        requirements=required,
        remarks=[
            not_counted(flexible),
            "A longitudinal stiffener that may twist is not counted." if twisting else "",
        ],
    )


def _limit_states(sections: Sections) -> dict[str, list[Place]]:
    cuts, webs = sections.loading.cuts, Webs(sections)
    sagging, hogging = sections.bending(cuts, True), sections.bending(cuts, False)
    in_plane = in_plane_buckling(sections, sagging + hogging)
    sideways = list(lateral_torsional_buckling(sections, in_plane))
    patch, patch_with_bending = webs.patch_loads(sideways)
    axial = [(sense, pulled) for sense in (True, False) for pulled in (False, True)] * sections.loading.has_axial_force
    return {
        "en_bending": sagging,
        "en_bending_hogging": hogging,
        "en_axial_with_bending": [place for each in axial for place in sections.with_axial_force(cuts, *each)],
        "en_in_plane_buckling": in_plane,
        "en_lateral_torsional": [each.place for each in sideways],
        "en_system_buckling": list(system_buckling(sections)),
        "en_shear": list(webs.shear()),
        "en_shear_with_bending": list(webs.shear_with_bending()),
        "en_patch_load": patch,
        "en_patch_with_bending": patch_with_bending,
        "en_bearing_stiffener": list(webs.bearing_stiffeners()),
        "en_transverse_stiffener": list(webs.transverse_stiffeners()),
        **slab_and_studs(sections),
    }


def _flange_induced(sections: Sections) -> Iterator[Limit]:
    """The limit for each compressed flange that no slab holds. Only the bottom one can be curved."""
    profile, senses = sections.girder.profile, (False,) if sections.girder.slab else (True, False)
    models = (
        (sections.at(cut, sagging), profile.curvature_at(cut.x) if profile and not sagging else 0.0)
        for cut in sections.loading.cuts
        for sagging in senses
        if cut.moment(sagging).acts or cut.compression.acts
    )
    for model, curvature in {(id(pair[0]), pair[1]): pair for pair in models}.values():
        yield flange_induced_limit(model.section.web, model.compressed, model.is_plastic(), curvature)


def _materials(girder: Girder) -> Iterator[Limit]:
    strongest = STRONGEST_COMPOSITE if girder.slab else STRONGEST
    for section in (segment.section for segment in girder.segments):
        flanges = max(section.top_flange.fy, section.bottom_flange.fy)
        yield Limit(f"fy ≤ {strongest:g}", max(flanges, section.web.fy), strongest)
        yield Limit("fyf ≤ 2 fyw", flanges, 2 * section.web.fy)
    if girder.slab:
        yield from (Limit("20 ≤ fck", 20, girder.slab.fc), Limit("fck ≤ 60", girder.slab.fc, 60))

"""Each code's limit states and requirements. The outcome, the terminal, the reports and the manual all read this."""

from fea.checks.coverage import conditions as when
from fea.checks.coverage import gaps
from fea.checks.coverage.rows import Formula, Gap

NOT_COVERED = (
    "An outcome is for the plates, the studs and the slab's part in the girder, under the loads that the case lists. "
    "It leaves out welds, splices, holes, bearings, braces and cross-frames; the slab's bending across the bridge; "
    "deflection and vibration; wind, settlement and torsion; corrosion and brittle fracture."
)


def _gaps(service: str, fatigue: str, lanes: str) -> tuple[Gap, ...]:
    """Those that both codes have, with the clauses of one."""
    return (
        Gap(
            "service",
            "service limits",
            service,
            "It has a slab or traffic, or a bound on its stresses does not rule them out",
            gaps.service,
        ),
        Gap("fatigue", "fatigue", fatigue, "It has traffic", gaps.fatigue),
        Gap("other_lanes", "the deck's other lanes", lanes, "A deck has traffic", gaps.other_lanes),
        Gap("brackets", "formwork brackets", "", "The steel carries a wet slab", gaps.brackets),
        Gap("connectors", "the connectors", "", "A slab has no `[studs]`", gaps.connectors),
        Gap("given_degree", "the number of studs", "", "`studs.degree` is given", gaps.given_degree, in_analysis=True),
        Gap("uplift", "holding down", "", "The loads lift a bearing", gaps.uplift),
        Gap("overturning", "overturning", "", "A deck would tip over", gaps.overturning),
        Gap(
            "distortion",
            "the web's distortion",
            "",
            "It may take more off a bare girder's sideways buckling than its margin",
            gaps.distortion,
            in_analysis=True,
        ),
        Gap("flange_thrust", "a sloping flange's thrust", "", "Its depth varies", gaps.flange_thrust, in_analysis=True),
        Gap(
            "free_end",
            "a loaded free end",
            "",
            "A load reaches an end with no stiffener",
            gaps.free_end,
            in_analysis=True,
        ),
        Gap(
            "imperfection",
            "a large imperfection",
            "",
            "It is measured, or over depth/100 or length/300",
            gaps.imperfection,
            in_analysis=True,
        ),
        *(
            gap._replace(in_analysis=True, voids_answer=True)
            for gap in (
                Gap("openings", "web openings", "", "It has any", gaps.openings),
                Gap("soft_steel", "a soft steel", "", "E is under 0.9 of the code's", gaps.soft_steel),
                Gap("curve", "a curve in plan", "", "It has `girder.radius`", gaps.curve),
                Gap("bare_kink", "a kink on a bare web", "", "A flange kinks away from a stiffener", gaps.bare_kink),
                Gap(
                    "weak_frames",
                    "weak cross-frames",
                    "",
                    "They buckle under 1% of a flange's yield force",
                    gaps.weak_frames,
                ),
                Gap(
                    "deck_buckling",
                    "a deck's other buckles",
                    "",
                    "A bare deck has a cantilever or an axial force",
                    gaps.deck_buckling,
                ),
            )
        ),
    )


EUROCODES: tuple[Formula | Gap, ...] = (
    Formula("en_bending", "bending in sagging", "EN 1993-1-1, 6.2.5; EN 1994-2, 6.2.1", when.SAGS),
    Formula("en_bending_hogging", "bending in hogging", "EN 1993-1-1, 6.2.5; EN 1994-2, 6.2.1", when.HOGS),
    Formula("en_axial_with_bending", "axial force with bending", "EN 1993-1-1, 6.2.1", when.AXIAL),
    Formula("en_in_plane_buckling", "buckling in its own plane", "EN 1993-1-1, 6.3.3", when.COMPRESSED),
    Formula("en_lateral_torsional", "lateral-torsional buckling", "EN 1993-1-1, 6.3.4", when.CAN_SWAY),
    Formula("en_system_buckling", "a deck's buckling as a whole", "EN 1993-1-1, 6.3.4", when.BARE_DECK),
    Formula("en_shear", "shear", "EN 1993-1-5, 5", when.SHEARED),
    Formula("en_shear_with_bending", "shear with bending", "EN 1993-1-5, 7.1", when.SHEARED_AND_BENT),
    Formula("en_patch_load", "a load on a bare web", "EN 1993-1-5, 6", when.LOAD_ON_WEB),
    Formula("en_patch_with_bending", "a load on a bare web, with bending", "EN 1993-1-5, 7.2", when.LOAD_ON_FLANGE),
    Formula("en_bearing_stiffener", "bearing stiffeners", "EN 1993-1-5, 9.4", when.BORNE),
    Formula("en_transverse_stiffener", "transverse stiffeners", "EN 1993-1-5, 9.3.3", when.RIGID_BETWEEN),
    Formula("en_slab_bearing", "bearing on the slab", "EN 1992-1-1, 6.7", when.LOAD_ON_SLAB),
    Formula("en_slab_shear", "the slab's longitudinal shear", "EN 1994-2, 6.6.6", when.SLAB_SHEARED),
    Formula("en_stud_shear", "the studs' shear", "EN 1994-2, 6.6.2", when.STUDS_SHEARED),
    Formula("en_flange_induced_buckling", "flange-induced buckling", "EN 1993-1-5, 8", when.FREE_FLANGE),
    Formula("en_stiffener_stiffness", "the stiffeners' stiffness", "EN 1993-1-5, 9.3.3", when.STIFFENED_BETWEEN),
    Formula("en_stiffener_torsion", "the stiffeners' twisting", "EN 1993-1-5, 9.2.1", when.STIFFENED),
    Formula("en_materials", "the materials' strengths", "EN 1993-1-1, 3; EN 1994-2, 3", when.ALWAYS),
    Formula("en_stud_detailing", "the studs' sizes and places", "EN 1994-2, 6.6.5", when.STUDS),
    Formula("en_transverse_bars", "the least transverse bars", "EN 1994-2, 6.6.6.3", when.SLAB),
    *_gaps(service="EN 1993-2, 7; EN 1994-2, 7", fatigue="EN 1993-2, 9; EN 1994-2, 6.8", lanes="EN 1991-2, 4.2"),
    Gap("shrinkage", "shrinkage and temperature", "EN 1994-2, 5.4.2", "It has a slab", gaps.shrinkage),
    Gap(
        "shear_lag",
        "shear lag in a steel flange",
        "EN 1993-1-5, 3",
        "It may take more than the girder's margin",
        gaps.shear_lag,
        in_analysis=True,
    ),
    Gap("haunch", "the haunch", "EN 1994-2, 6.6.5.4", "A slab has one", gaps.haunch),
    Gap(
        "flange_into_web",
        "a flange that buckles into the web",
        "EN 1993-1-5, 8",
        "The web is too slender for that clause",
        gaps.flange_into_web,
        in_analysis=True,
        voids_answer=True,
    ),
)
AASHTO: tuple[Formula | Gap, ...] = (
    Formula("aashto_bending", "bending in sagging", "6.10.7, 6.10.8, A6", when.SAGS),
    Formula("aashto_bending_hogging", "bending in hogging", "6.10.8, A6", when.HOGS),
    Formula("aashto_axial_with_bending", "axial force with bending", "6.8.2.3, 6.9.2.2", when.AXIAL),
    Formula("aashto_lateral_torsional", "lateral-torsional buckling", "6.10.8.2.3, A6.3.3", when.CAN_SWAY),
    Formula("aashto_system_buckling", "a deck's buckling as a whole", "6.10.3.4.2", when.BARE_DECK),
    Formula("aashto_web_bend_buckling", "the web's bend buckling", "6.10.3.2.1", when.POURED),
    Formula("aashto_web_shear", "shear", "6.10.9, 6.10.3.3", when.SHEARED),
    Formula("aashto_concentrated_load", "a load on a bare web", "D6.5", when.LOAD_ON_WEB),
    Formula("aashto_bearing_stiffener", "bearing stiffeners", "6.10.11.2", when.BORNE),
    Formula(
        "aashto_transverse_stiffener",
        "transverse stiffeners",
        "6.10.11.1.3",
        when.STIFFENED_BETWEEN,
        also_by="aashto_stiffener_stiffness",
    ),
    Formula("aashto_slab_bearing", "bearing on the slab", "5.6.5", when.LOAD_ON_SLAB),
    Formula("aashto_stud_count", "the number of studs", "6.10.10.4", when.STUDS_COUNTED),
    Formula("aashto_stud_shear", "the studs' elastic shear", "6.10.10.4.3", when.TOO_FEW_STUDS),
    Formula("aashto_proportions", "proportions and materials", "6.10.2", when.ALWAYS),
    Formula("aashto_ductility", "ductility", "6.10.7.3", when.SLAB_SAGS),
    Formula("aashto_stud_detailing", "the studs' sizes and places", "6.10.10.1", when.STUDS),
    Formula("aashto_stiffener_stiffness", "the stiffeners' stiffness", "6.10.11.1.3", when.STIFFENED_BETWEEN),
    Formula("aashto_stiffener_proportions", "the stiffeners' proportions", "6.10.11.1.2, 6.10.11.2.2", when.STIFFENED),
    Formula("aashto_longitudinal_stiffener", "longitudinal stiffeners", "6.10.11.3", when.STIFFENED_ALONG),
    *_gaps(service="6.10.4, 6.10.1.7", fatigue="6.10.5, 6.10.10.2", lanes="3.6.1.1, 4.6.2.2"),
    Gap(
        "pinched_web",
        "a pinched web",
        "",
        "Loads push on both flanges of a bare web",
        gaps.pinched_web,
        in_analysis=True,
    ),
)
TABLES = {"en": EUROCODES, "aashto": AASHTO}


def row_named(code: str, name: str) -> Formula | Gap:
    return next(row for row in TABLES[code] if row.name == name)

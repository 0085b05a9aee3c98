"""Sets the codes' clauses against two public implementations, on 2000 seeded sections.

    pip install --no-deps --target build/peers civilpy==0.6.1 metku==0.1.35
    PYTHONPATH=build/peers python benchmarks/limit_state_peers.py

It prints the least and the highest ratio of our value to theirs. CivilPy works in inches, kips and ksi.
"""

import random
import sys
from collections import defaultdict
from collections.abc import Iterator
from importlib import import_module
from importlib.util import find_spec, module_from_spec
from math import inf, sqrt

from fea.case.girder import LongitudinalStiffener, Stiffener
from fea.case.section import Plate, Section
from fea.rules.aashto import INCH, KSI, flexure
from fea.rules.aashto import webs as aashto_webs
from fea.rules.aashto.appendix_a6 import StockySection
from fea.rules.eurocode import epsilon, members, plates, webs
from fea.rules.studs.stud_strength import stud_aashto
from fea.sections.elastic import properties
from fea.sections.plastic import plastic_section
from fea.sections.strips import steel_strips
from fea.sections.thin_walled import torsion_constant

KIP = KSI * INCH**2
Pairs = Iterator[tuple[str, float, float]]  # the clause, our value and theirs


def peer(name: str):
    """Imports a module without running its packages' own files, which want plotting libraries and databases."""
    parts = name.split(".")
    for package in (".".join(parts[:count]) for count in range(1, len(parts))):
        if package not in sys.modules:
            sys.modules[package] = module_from_spec(find_spec(package))
    return import_module(name)


steel, a6 = (peer(f"civilpy.structural.aashto.lrfd.{name}") for name in ("steel", "appendix_a6"))
general, plated = (peer(f"metku.eurocodes.en1993.en1993_1_{part}") for part in (1, 5))


def drawn(dice: random.Random) -> Section:
    """Within AASHTO's proportions, and sometimes hybrid."""
    depth, fy = dice.uniform(500, 2500), dice.choice([250, 345, 355, 460, 485])

    def flange() -> Plate:
        width = depth * dice.uniform(0.25, 0.35)
        return Plate(width, width / dice.uniform(10, 24), fy)

    return Section(Plate(depth, depth / dice.uniform(40, 150), fy * dice.choice([1, 1, 0.72])), flange(), flange())


def in_us_units(plate: Plate) -> tuple[float, float, float]:
    return plate.width / INCH, plate.thickness / INCH, plate.fy / KSI


def aashto_flexure(section: Section, dice: random.Random) -> Pairs:
    web, top, bottom = section.web, section.top_flange, section.bottom_flange
    (D, tw, Fyw), (bf, tf, Fy) = in_us_units(web), in_us_units(top)
    _, axis, inertia = properties(steel_strips(section))
    Dc, Lb, Cb = web.width - axis, top.width * dice.uniform(3, 50), dice.uniform(1, 2)
    Rb, Rh = flexure.load_shedding_factor(Dc, web, top), flexure.hybrid_factor(Dc, web, top)
    rt, k = flexure.effective_radius(top, Dc, web), flexure.bend_buckling_coefficient(web.width, Dc)
    dc, lb, moments = Dc / INCH, Lb / INCH, [1.0, *(dice.uniform(-1, 1) for _ in range(3))]
    yield "6.10.1.10.1 Rh", Rh, steel.hybrid_factor(dc, tw, bf * tf, Fyw, Fy).capacity
    yield "6.10.1.10.2 Rb", Rb, steel.web_load_shedding_factor(dc, tw, bf, tf, Fy).capacity
    yield "6.10.8.2.3b Cb", flexure.moment_gradient_factor(*moments), steel.moment_gradient_factor(*moments)
    theirs = steel.web_bend_buckling(d_web=D, t_w=tw, d_c=dc, f_yc=Fy, f_yw=Fyw, r_h=Rh).capacity
    yield "6.10.1.9 Fcrw", flexure.bend_buckling_stress(web, k, top.fy, Rh).value / KSI, theirs
    theirs = steel.flange_local_buckling_resistance(bf, tf, Fy, Fyw, r_b=Rb, r_h=Rh).capacity
    yield "6.10.8.2.2 flange buckling", flexure.flange_buckling_stress(top, web, Rb, Rh).value / KSI, theirs
    theirs = steel.lateral_torsional_buckling_resistance(lb, bf, tf, dc, tw, Fy, Fyw, Cb, r_b=Rb, r_h=Rh).capacity
    yield "6.10.8.2.3 sideways", flexure.lateral_buckling_stress(Lb, rt, top.fy, Cb, Rb, Rh).value / KSI, theirs
    ductility, My = dice.uniform(0.02, 0.42), dice.uniform(0.6, 0.9)
    theirs = steel.compact_composite_positive_flexure(1.0, ductility, 1.0, m_y=My, continuous_span=True).capacity
    yield "6.10.7.1.2 compact", flexure.compact_moment(1.0, ductility, My).value, theirs
    if Rb < 1:
        return

    plastic, J = plastic_section(section), torsion_constant(section)
    Myc, Myt = top.fy * inertia / (Dc + top.thickness), top.fy * inertia / (axis + bottom.thickness)
    ours = StockySection(web, top, bottom, Dc, plastic.Dcp, plastic.moment, Myc, Myt, Rh)
    mp, myc, myt = (moment / KIP / INCH for moment in (plastic.moment, Myc, Myt))
    Rpc, h = ours.plastified(Myc) / Myc, D + (tf + bottom.thickness / INCH) / 2
    strengths = Fy, Fyw, Fy, myc / Fy, myt / Fy, Rpc, myc
    yield "A6.3.3 J", J / INCH**4, a6.st_venant_j(D, tw, bf, tf, *in_us_units(bottom)[:2])
    theirs = a6.web_plastification_factors(dc, plastic.Dcp / INCH, tw, mp, myc, myt, Fy, Rh, bf, tf).capacity
    yield f"A6.2 Rpc, {'compression' if Myc <= Myt else 'tension'} flange yields first", Rpc, theirs
    theirs = a6.a6_flange_local_buckling(bf, tf, D, tw, *strengths, r_h=Rh).capacity
    yield "A6.3.2 flange buckling", ours.flange_buckling().value / KIP / INCH, theirs
    theirs = a6.a6_lateral_torsional_buckling(lb, rt / INCH, J / INCH**4, h, *strengths, Cb, r_h=Rh).capacity
    yield "A6.3.3 sideways", ours.lateral_buckling(Lb, rt, Cb, J).value / KIP / INCH, theirs


def aashto_details(section: Section, dice: random.Random) -> Pairs:
    web, width = section.web, section.web.width * dice.uniform(0.05, 0.12)
    flat, spacing = Plate(width, width / dice.uniform(6, 9.5), web.fy), web.width * dice.uniform(0.5, 3)
    (D, tw, Fy), (bt, tp, _), do = in_us_units(web), in_us_units(flat), spacing / INCH
    theirs = steel.transverse_stiffener_inertia(1.0, bt, tp, D, tw, do, Fy, Fy).details
    for name, ours in zip(("I_t1", "I_t2"), aashto_webs.required_inertias(flat, web, spacing), strict=True):
        yield f"6.10.11.1.3 {name}", ours / INCH**4, theirs[name]
    ours = aashto_webs.bearing_stiffener(Stiffener(0.0, flat, True), section, inf).steps["P_r_kN"]
    theirs = steel.bearing_stiffener_effective_column(bt, tp, tw, D, Fy, web_under_stiffener=False).capacity
    yield "6.10.11.2.4 bearing stiffener", 1e3 * ours / KIP, theirs
    along = LongitudinalStiffener(0.0, spacing, 0.8 * web.width, flat, False)
    *_, inertia, radius = aashto_webs.longitudinal_limits(along, section, spacing)
    theirs = steel.longitudinal_stiffener_proportions(bt, tp, 1, 1, D, tw, do, Fy, section.top_flange.fy / KSI).details
    yield "6.10.11.3 least inertia", inertia.smaller / INCH**4, theirs["I_l_req"]
    yield "6.10.11.3 least radius", radius.smaller / INCH, theirs["r_req"]
    d = dice.uniform(16, 25)
    theirs = steel.shear_connector_strength(d / INCH).capacity
    yield "6.10.10.4.3 stud", 1e3 * stud_aashto(diameter=d, fu=60 * KSI, height=8 * d).value / KIP, theirs


def eurocode(section: Section, dice: random.Random) -> Pairs:
    web, flange = section.web, section.top_flange
    hw, tw, fyw, bf, tf, fy = web.width, web.thickness, web.fy, flange.width, flange.thickness, flange.fy
    psi, slenderness, axial = dice.uniform(-2.9, 1), dice.uniform(0.2, 3), dice.random()
    yield "6.3.1.2 χ", members.reduction(slenderness, 0.76), general.buckling_reduction_factor(slenderness, 0.76)
    yield "table B.1 kyy, plastic", members.moment_amplifier(slenderness, axial, True), general.kyy(axial, slenderness)

    lambda_p = plated.lambda_p(hw, tw, epsilon(fyw), plated.buckling_factor_internal(psi))
    effective, (first, _) = plated.effective_width_internal(hw, psi, plated.reduction_factor_internal(lambda_p, psi))
    loss = plates.plain_loss(hw, tw, fyw, psi)
    yield "4.4 web, effective depth", hw / (1 - min(psi, 0)) - (loss.end - loss.start), effective
    yield "4.4 web, part at the flange", loss.start, first
    theirs = plated.reduction_factor_outstand(plated.lambda_p(bf, tf, epsilon(fy), 0.43))
    yield "4.4 outstand", plates.outstand_reduction(bf / tf, fy), theirs

    a, rigid, bent = hw * dice.uniform(0.5, 4), dice.random() < 0.5, dice.random()
    eta, lambda_w = plated.shear_eta(fyw), plated.shear_buckling_slenderness(fyw, plated.tau_crit(hw, a, tw, hw, False))
    chi = plated.shear_buckling_reduction_factor(lambda_w, eta, "rigid" if rigid else "non-rigid")
    anchoring = min(bf, 30 * epsilon(fy) * tf + tw)  # Metku leaves this limit of 5.4(1) to its caller
    theirs = plated.shear_buckling_web(chi, fyw, hw, tw)
    theirs += plated.shear_buckling_flanges(anchoring, tf, fy, a, hw, tw, fyw, bent)
    ours = 1 / webs.ShearedWeb(Section(web, flange, flange), a, rigid).shear(1.0, bent).utilisation
    yield "5.2 to 5.4 shear", ours, min(theirs, eta * hw * tw * fyw / sqrt(3))

    ss, clear, sizes = hw * dice.uniform(0.05, 0.4), hw * dice.uniform(0, 0.2), (fyw, hw, tw, fy, anchoring, tf)
    yield (
        "6 type (a)",
        1e3 * webs.patch_load(web, flange, ss, a).value,
        plated.transverse_force_resistance(*sizes, ss, a),
    )
    theirs = plated.transverse_force_resistance(*sizes, ss, ltype="c", c=clear)
    yield "6 type (c)", 1e3 * webs.patch_load(web, flange, ss, inf, free_end=clear).value, theirs


def main() -> None:
    ratios = defaultdict(list)
    for title, pairs in (("AASHTO", aashto_flexure), ("AASHTO", aashto_details), ("EN", eurocode)):
        for dice in map(random.Random, range(2000)):
            for clause, ours, theirs in pairs(drawn(dice), dice):
                ratios[f"{title} {clause}"].append(ours / theirs)
    for clause, found in ratios.items():
        print(f"{clause:52} {len(found):5} {min(found):7.4f} {max(found):7.4f}")


if __name__ == "__main__":
    main()

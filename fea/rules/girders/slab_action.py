"""How much of a slab acts with the steel: its width, its connection, and the plastic moments that follow."""

from fea.case.section import Section, Studs
from fea.rules.check import Check
from fea.rules.remarks import outside
from fea.sections.plastic import full_slab_force, plastic_forces, plastic_section, plastic_strips


def effective_width(slab_width: float, equivalent_span: float, stud_spread: float = 0.0) -> Check:
    """Of a slab centred on the web. `stud_spread` is b0, between the outer studs of a row."""
    outstand = (slab_width - stud_spread) / 2
    width = stud_spread + 2 * min(equivalent_span / 8, outstand)
    return Check(
        value=width,
        unit="mm",
        source="EN 1994-1-1, 5.4.1.2",
        basis="characteristic",
        note=f"Less than the {slab_width:g} that the other formulas use." if equivalent_span / 8 < outstand else "",
        equation=f"beff = b0 + 2 min(Le/8, bi) = {stud_spread:g} + 2 min({equivalent_span:g}/8, {outstand:g})"
        f" = {width:.0f} mm",
        steps={"L_e_mm": equivalent_span, "b_0_mm": stud_spread, "b_i_mm": outstand},
    )


def degree_of_connection(
    section: Section, studs: Studs, shear_span: float, sagging: bool = True, rows: float | None = None
) -> Check:
    """From the studs between the section and a point of zero moment, unless `studs.degree` is given.

    Without their number of `rows`, they are evenly spaced. It is 1 where there is no force to hand over.
    """
    count = studs.per_row * (shear_span / studs.spacing if rows is None else rows)
    strength, needed = studs.strength / 1e3, full_slab_force(section, sagging) / 1e3
    ratio = count * strength / needed if needed else 1.0
    computed = min(ratio, 1.0)
    equation = f"η = min(n P/Nf, 1) = min({count:.1f} × {strength:.1f}/{needed:.1f}, 1) = {computed:.3f}"
    return Check(
        value=studs.degree or computed,
        unit="",
        source="EN 1994-1-1, 6.2.1.3",
        note=f"As the case gives it; the studs' strength gives {computed:.2f}." if studs.degree else "",
        equation=equation if needed else "η = 1, since a slab in tension without bars takes no force",
        steps={"shear_span_mm": shear_span, "studs": count, "P_kN": strength, "N_f_kN": needed, "ratio": ratio},
    )


def plastic_moment_partial(section: Section, degree: float, equivalent_span: float) -> Check:
    """In sagging, with the slab's force cut to the share `degree`."""
    least = least_degree(section, equivalent_span)
    check = _plastic_moment(section, True, degree, "EN 1994-1-1, 6.2.1.3", {"degree": degree, "least_degree": least})
    brittle = f"Studs count as ductile from a degree of {least:.2f} (6.6.1.2), and it is {degree:.2f}."
    return outside(check, brittle if degree < least else "")


def plastic_moment_hogging(section: Section, degree: float = 1.0) -> Check:
    """Of the steel and the bars."""
    check = _plastic_moment(section, False, 1.0, "EN 1994-1-1, 6.2.1.2", {})
    return outside(check, f"The studs anchor only {degree:.0%} of the bars' force." if degree < 1 else "")


def least_degree(section: Section, equivalent_span: float) -> float:
    """EN 1994-1-1, 6.6.1.2: between its rules for equal flanges and for a bottom flange of three times the area."""
    grade, metres = 355 / section.bottom_flange.fy, equivalent_span / 1e3
    equal = min(max(1 - grade * (0.75 - 0.03 * metres), 0.4), 1.0)
    threefold = min(max(1 - grade * (0.30 - 0.015 * metres), 0.4), 1.0)
    share = max(section.bottom_flange.area / section.top_flange.area - 1, 0.0) / 2
    return equal + share * (threefold - equal) if share <= 1 else 1.0


def _plastic_moment(
    section: Section, sagging: bool, degree: float, source: str, steps: dict[str, float | str]
) -> Check:
    plastic = plastic_section(section, sagging, degree)
    forces = plastic_forces(plastic_strips(section, sagging, degree), plastic.axis, sagging)
    terms = " + ".join(f"{force / 1e3:.1f} × {arm / 1e3:.4f}" for force, arm in forces)
    return Check(
        value=plastic.moment / 1e6,
        unit="kNm",
        source=source,
        equation=f"Mp = Σ F z, about the plastic axis in kN and m = {terms} = {plastic.moment / 1e6:.1f} kNm",
        steps=steps
        | {
            "slab_force_kN": degree * full_slab_force(section, sagging) / 1e3,
            "Dp_mm": plastic.Dp,
            "Dcp_mm": plastic.Dcp,
        },
    )

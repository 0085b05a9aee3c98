"""The sizes and places that EN 1994-2 allows a slab's studs and bars. Units are N and mm."""

from math import sqrt

from fea.case.section import Plate, Section, Slab, Studs, round_area
from fea.rules.eurocode import E
from fea.rules.eurocode.slab import tie_force
from fea.rules.scope import Limit
from fea.sections.elastic import elastic_section

HEAD_DEPTH = 0.4  # of the shank's diameter: the least that 6.6.5.7(2) allows


def stud_limits(studs: Studs, slab: Slab, flange: Plate, fatigued_in_tension: bool) -> list[Limit]:
    """The limits of 6.6.3.1 and 6.6.5 on studs that stand on that top flange."""
    d, (closest, widest) = studs.diameter, studs.pitches
    limits = [
        Limit("s ≤ 4 hc", widest, 4 * slab.thickness),
        Limit("s ≤ 800 mm", widest, 800),
        Limit("5 d ≤ s", 5 * d, closest),
        Limit("25 mm ≤ the clear distance to the flange's edge", 25, studs.clear_of_edge(flange)),
        Limit("3 d ≤ h", 3 * d, studs.height),
        Limit("1.5 d ≤ the head's diameter", 1.5 * d, studs.head_diameter),
        Limit("16 mm ≤ d", 16, d),
        Limit("d ≤ 25 mm", d, 25),
    ]
    if studs.per_row > 1:
        limits.append(Limit("2.5 d ≤ the gauge", 2.5 * d, studs.gauge))
    if studs.per_row > 1 or fatigued_in_tension:  # a lone stud stands over the web
        most = 1.5 if fatigued_in_tension else 2.5
        limits.append(Limit(f"d ≤ {most} tf", d, most * flange.thickness))
    if slab.transverse_bars:
        lowest = min(slab.height_of(bars.depth) + bars.diameter / 2 for bars in slab.transverse_bars)
        limits.append(
            Limit("the bottom bars' top + 30 mm ≤ the head's underside", lowest + 30, studs.height - HEAD_DEPTH * d)
        )
    return limits


def transverse_bar_limit(slab: Slab) -> Limit:
    """The least transverse bars of 6.6.6.3, which are those of EN 1992-1-1, 9.2.2(5)."""
    return Limit("0.08 √fck ≤ ρ fsk", 0.08 * sqrt(slab.fc), tie_force(slab.transverse_bars) / slab.thickness)


def hogging_bar_limit(section: Section) -> Limit:
    """The bars that a plastic moment in hogging needs, so that they do not break at one crack (5.5.1(5))."""
    slab = section.slab
    assert slab
    fy = max(plate.fy for plate in (section.web, section.top_flange, section.bottom_flange))
    z0 = section.top - slab.thickness / 2 - elastic_section(section, E, True).axis
    kc = min(1 / (1 + slab.thickness / (2 * z0)) + 0.3, 1.0) if z0 > 0 else 0.3  # 7.4.2
    fctm = 0.3 * slab.fc ** (2 / 3)  # EN 1992-1-1, table 3.1
    force = sum(bars.count * round_area(bars.diameter) * bars.fy for bars in slab.bars)
    return Limit("(fy/235) fctm √kc ≤ ρs fsk", fy / 235 * fctm * sqrt(kc), force / (slab.width * slab.thickness))

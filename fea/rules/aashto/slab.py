"""The slab under a concentrated load (5.6.5), and the sizes and places of its studs (6.10.10.1)."""

from fea.case.section import Section, Slab, Studs
from fea.rules.aashto import EDITION, INCH
from fea.rules.check import Check
from fea.rules.scope import Limit

PHI_BEARING = 0.7  # 5.5.4.2


def slab_bearing(slab: Slab, length: float, width: float, room: float, phi: float = 1.0) -> Check:
    """Between a plate and the flange, so that the loaded area grows over half the slab's depth, at 2 to 1."""
    m = min(1 + 2 * slab.thickness / max(length, width), room, 2.0)
    Pr = phi * 0.85 * slab.fc * length * width * m
    return Check(
        value=Pr / 1e3,
        unit="kN",
        source=f"{EDITION}, 5.6.5",
        equation=f"Pr = φ 0.85 f'c A1 m = {phi:g} × 0.85 × {slab.fc:g} × {length:.0f} × {width:.0f} × {m:.3f}"
        f" = {Pr / 1e3:.1f} kN",
    )


def stud_limits(studs: Studs, slab: Slab, section: Section) -> list[Limit]:
    """The limits of 6.10.10.1.1 to 6.10.10.1.4 on studs that stand on that section."""
    d, (closest, widest) = studs.diameter, studs.pitches
    most = 48 if section.web.width >= 24 * INCH else 24
    limits = [
        Limit(f"p ≤ {most} in", widest, most * INCH),
        Limit("4 d ≤ p", 4 * d, closest),
        Limit("1 in ≤ the clear distance to the flange's edge", INCH, studs.clear_of_edge(section.top_flange)),
        Limit("5 d ≤ h", 5 * d, studs.height),
        Limit("the haunch + 2 in ≤ h", slab.haunch + 2 * INCH, studs.height),
        Limit("h + 2 in of cover ≤ the slab's top", studs.height + 2 * INCH, slab.height_of(0.0)),
    ]
    return limits + [Limit("4 d ≤ the gauge", 4 * d, studs.gauge)] * (studs.per_row > 1)

"""The slab under a concentrated load (5.6.5)."""

from fea.case.section import Slab
from fea.rules.aashto import EDITION
from fea.rules.check import Check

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

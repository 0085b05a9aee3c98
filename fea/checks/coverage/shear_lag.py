"""How much shear lag may take off a steel flange (EN 1993-1-5, section 3). The formulas take each flange whole."""

from fea.case.girder import Girder
from fea.checks.connection import equivalent_span
from fea.checks.demand.effects import Cut


def effective_shares(girder: Girder, cut: Cut, sagging: bool) -> tuple[float, float]:
    """The share of the wider flange that acts in service, β of table 3.1; and at the ultimate load, by 3.3(1)."""
    outstand = max(cut.section.top_flange.width, cut.section.bottom_flange.width) / 2
    kappa = outstand / equivalent_span(girder, cut.x, sagging)
    if kappa <= 0.02:
        return 1.0, 1.0
    if sagging and not girder.cantilever:
        beta = 1 / (1 + 6.4 * kappa**2) if kappa <= 0.7 else 1 / (5.9 * kappa)
    else:
        beta = 1 / (1 + 6 * (kappa - 1 / (2500 * kappa)) + 1.6 * kappa**2) if kappa <= 0.7 else 1 / (8.6 * kappa)
    return beta, max(beta**kappa, beta)

"""How much a web that bends may take off a bare girder's critical moment. The formulas keep each section's shape."""

from math import pi

from fea.case.girder import Girder
from fea.case.section import Section
from fea.checks.demand.effects import Loading
from fea.checks.limits.bays import bays
from fea.sections.staged import StagedSection
from fea.sections.thin_walled import thin_walled


def critical_share(loading: Loading) -> float:
    """A low estimate of the share of the critical moment that is left, in the bay where it is least.

    Stiffeners are not counted on, since flats bend with the web.
    """
    girder, E, shares = loading.girder, loading.girder.steel.E, [1.0]
    for bay in () if girder.slab else bays(loading, E, lambda cut: StagedSection.of(cut.section, E)):
        if bay.senses:
            half_wave = (bay.end - bay.start) / len(bay.senses)  # a moment that reverses halves it
            shares += (_share(girder, section, half_wave) for section in {cut.section for cut in bay.cuts})
    return min(shares)


def _share(girder: Girder, section: Section, half_wave: float) -> float:
    """The web's bending acts in series with the flanges' torsion (Pi and Trahair 2000).

    In even bending the critical moment goes with the root of this ratio. The root is left off, since a moment gradient
    and a load on the flange bend the web more.
    """
    E, nu, constants = girder.steel.E, girder.steel.nu, thin_walled(section)
    torsion = E / (2 * (1 + nu)) * constants.torsion
    web = E * section.web.thickness**3 / (1 - nu**2) * half_wave**2 / (pi**2 * constants.lever)
    inertia = constants.top_inertia * constants.bottom_inertia / (constants.top_inertia + constants.bottom_inertia)
    warping = pi**2 * E * inertia * constants.lever**2 / half_wave**2
    return (torsion * web / (torsion + web) + warping) / (torsion + warping)

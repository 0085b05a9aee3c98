"""Printed values of two examples by the European Commission's Joint Research Centre."""

from pytest import approx

from fea.case.section import Plate, Section
from fea.rules.eurocode.plates import buckling_factor, internal_reduction, plate_slenderness
from fea.rules.eurocode.webs import ShearedWeb, shear_buckling_factor


def test_the_effective_width_of_a_subpanel():
    """EUR 22898, chapter 17, subpanel 2."""
    k_sigma = buckling_factor(0.406)
    slenderness = plate_slenderness(492 / 8, 235, k_sigma)
    assert k_sigma == approx(5.632, rel=0.001)
    assert slenderness == approx(0.912, rel=0.001)
    assert internal_reduction(slenderness, 0.406) == approx(0.871, rel=0.005)


def test_the_shear_buckling_of_a_composite_bridges_web():
    flange = Plate(1000, 120, 295)
    assert shear_buckling_factor(8000 / 2720) == approx(5.802, rel=0.001)
    assert ShearedWeb(Section(Plate(2720, 18, 345), flange, flange), 8000, True).tau_cr == approx(48.22, rel=0.001)

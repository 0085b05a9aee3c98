from dataclasses import replace
from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx

from fea.case.schema import BarsTable, SteelTable
from fea.case.section import Plate, Section, Slab
from fea.materials import curves
from fea.sections import fibre
from fea.sections.elastic import elastic_section
from fea.sections.fibre import moment_curvature
from fea.sections.plastic import plastic_section

E = 200000
BARE = Section(Plate(600, 10, 300), Plate(200, 20, 300), Plate(200, 20, 300))
BARE_INERTIA = (200 * 640**3 - 190 * 600**3) / 12
BARE_MP = 300 * (200 * 20 * 620 + 10 * 600**2 / 4)


def slab(width, thickness, fc, **options):
    return Slab(width, thickness, fc, Ec=21500 * (fc / 10) ** (1 / 3), ft=3, fracture_energy=0.1, **options)


def two_point(crushing_length=200):
    """The test girder of Gupta et al. 2007, with its section reconstructed."""
    bars = tuple(BarsTable(count=4, diameter=16, depth=depth, fy=376) for depth in (40, 140))
    deck = slab(500, 180, 44.3, bars=bars, crushing_length=crushing_length)
    return Section(Plate(1200, 6, 336), Plate(300, 12, 313), Plate(450, 20, 300), deck)


def test_the_two_point_girder_has_its_printed_plastic_values():
    plastic = plastic_section(two_point())
    assert plastic.moment / 1e6 == approx(5026, abs=0.5)
    assert (plastic.ductility_ratio, plastic.web_slenderness) == (approx(0.242, abs=5e-4), approx(49.89, abs=5e-3))


@pytest.mark.parametrize(  # Gupta et al. 2007, table 4, girders 2, 6, 14, 21 and 28
    ("web", "top", "bottom", "width", "ductility", "slenderness"),
    [
        ((15, 460), (400, 19, 450), (750, 35, 450), 2000, 0.283, 83.99),
        ((15, 460), (700, 32, 450), (700, 32, 450), 1700, 0.171, 32.5),
        ((20, 450), (500, 16, 460), (750, 50, 450), 2500, 0.336, 81.64),
        ((20, 450), (500, 34, 450), (850, 35, 450), 2000, 0.303, 68.5),
        ((25, 450), (450, 20, 450), (700, 40, 450), 2000, 0.385, 77.87),
    ],
)
def test_study_girders_have_their_printed_ratios(web, top, bottom, width, ductility, slenderness):
    plastic = plastic_section(Section(Plate(3000, *web), Plate(*top), Plate(*bottom), slab(width, 300, 40)))
    assert plastic.ductility_ratio == approx(ductility, abs=5e-4)
    assert plastic.web_slenderness == approx(slenderness, abs=0.05)


@pytest.mark.parametrize(  # AbdElrahman et al. 2021, table 3; the last is misprinted as 3850.5
    ("fc", "thickness", "printed"),
    [(20, 20, 4325.5), (20, 10, 3423.5), (20, 5, 2969.5), (40, 20, 5381.2), (40, 10, 4300.7), (40, 5, 3521)],
)
def test_slenderness_study_has_its_printed_plastic_moments(fc, thickness, printed):
    section = Section(Plate(1000, thickness, 360), Plate(200, 5, 360), Plate(200, 30, 360), slab(600, 200, fc))
    assert plastic_section(section).moment / 1e6 == approx(printed, abs=1)


def test_an_axis_in_the_slab_gives_steel_force_times_lever_arm():
    force = 300 * BARE.steel_area
    block = force / (0.85 * 30 * 2000)
    plastic = plastic_section(replace(BARE, slab=slab(2000, 150, 30)))
    assert (plastic.moment, plastic.Dp, plastic.Dcp) == approx((force * (320 + 150 - block / 2), block, 0))


def test_partial_connection_adds_the_slab_couple_to_the_reduced_steel_moment():
    force = 0.3 * 300 * BARE.steel_area
    couple = force * (320 + 150 - force / (0.85 * 30 * 2000) / 2)
    moment = plastic_section(replace(BARE, slab=slab(2000, 150, 30)), degree=0.3).moment
    assert moment == approx(couple + BARE_MP - force**2 / (4 * 10 * 300))


def test_hogging_counts_the_bars_and_no_concrete():
    deck, force = slab(2000, 150, 30, bars=(BarsTable(count=10, diameter=16, depth=40),)), 10 * pi * 64 * 500
    plastic = plastic_section(replace(BARE, slab=deck), sagging=False)
    assert plastic.moment == approx(force * (320 + 110) + BARE_MP - force**2 / (4 * 10 * 300))
    assert plastic.Dcp == approx(300 + force / (2 * 10 * 300))


def test_a_symmetric_section_has_the_textbook_properties():
    elastic = elastic_section(BARE, E)
    assert (elastic.inertia, elastic.yield_moment, elastic.Dc) == approx((BARE_INERTIA, 300 * BARE_INERTIA / 320, 300))
    assert elastic.stress(elastic.yield_moment, -20) == approx(300)


def test_a_wide_slab_is_cracked_below_the_elastic_axis():
    deck = slab(6000, 250, 30)
    width, area, lever = 6000 * deck.Ec / E, BARE.steel_area, 570
    depth = area / width * (sqrt(1 + 2 * width * lever / area) - 1)
    inertia = BARE_INERTIA + area * (lever - depth) ** 2 + width * depth**3 / 3
    assert elastic_section(replace(BARE, slab=deck), E).inertia == approx(inertia)
    assert elastic_section(replace(BARE, slab=deck), E, sagging=False).inertia == approx(BARE_INERTIA)


def test_fibres_start_elastic_and_end_at_the_plastic_moment():
    curve = moment_curvature(BARE, SteelTable(E=E))
    assert curve.moments[1] / curve.curvatures[1] == approx(E * BARE_INERTIA, rel=1e-4)
    assert (curve.peak_moment, curve.limited_by) == (approx(BARE_MP, rel=2e-4), "steel strain")
    assert curve.peak_curvature == approx((0.05 + 300 / E) / 310, rel=1e-4)


def test_fibres_in_hogging_reach_the_plastic_moment_with_bars():
    moment = moment_curvature(two_point(), SteelTable(E=E), sagging=False).peak_moment
    assert moment == approx(plastic_section(two_point(), sagging=False).moment, rel=1e-3)


def test_a_concrete_strain_limit_ends_the_curve_early():
    steel = SteelTable(E=E, hardening="gupta_sm400")
    limited = moment_curvature(two_point(31), steel, concrete_strain_limit=0.0035)
    assert limited.limited_by == "concrete strain"
    assert limited.peak_moment < 0.9 * moment_curvature(two_point(31), steel).peak_moment


# From a separate fibre program, which stretches the total strain past the peak by 200/L.
LENGTHS = (250, 200, 125, 62.5, 31)
PEAKS = {"none": (5128, 5134, 5145, 5160, 5172), "gupta_sm400": (5128, 5134, 5260, 5644, 5960)}


def peaks(hardening):
    return [moment_curvature(two_point(L), SteelTable(E=E, hardening=hardening)).peak_moment / 1e6 for L in LENGTHS]


@pytest.mark.parametrize(("hardening", "tolerance"), [("none", 0.001), ("gupta_sm400", 0.02)])
def test_fibres_agree_with_a_separate_program(hardening, tolerance):
    assert peaks(hardening) == approx(PEAKS[hardening], rel=tolerance)


def test_fibres_agree_closely_when_given_that_programs_concrete(monkeypatch):
    def stretched_total_strain(deck):
        strains = np.linspace(0.05, 0, 2001)
        stresses = np.array([curves.model_code_stress(strain, deck.fc, deck.Ec) for strain in strains])
        return -strains - np.maximum(strains - 0.0022, 0) * (200 / deck.crushing_length - 1), -stresses

    monkeypatch.setattr(fibre, "_concrete_law", stretched_total_strain)
    assert peaks("gupta_sm400") == approx(PEAKS["gupta_sm400"], rel=0.002)

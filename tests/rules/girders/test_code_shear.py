"""Expected values are worked by hand from the clauses."""

from math import sqrt

import pytest
from pytest import approx

from fea.case.section import Plate, Section, Slab
from fea.rules.girders.code_shear import aashto_shear, en1993_1_5_shear
from fea.rules.girders.web_panel import WebPanel

FLANGE = Plate(400, 30, 355)
SECTION = Section(Plate(1500, 10, 355), FLANGE, FLANGE)
PANEL = WebPanel(SECTION, 2250)

LAMBDA_W = 1500 / (37.4 * 10 * sqrt(235 / 355) * sqrt(5.34 + 4 / 1.5**2))  # EN 1993-1-5, eq. 5.6
V_PL = 1500 * 10 * 355 / sqrt(3) / 1e3
V_BW = 1.37 / (0.7 + LAMBDA_W) * V_PL
V_BF = 400 * 30**2 * 355 / (2250 * (0.25 + 1.6 * 400 * 30**2 / (10 * 1500**2))) / 1e3
M_F = 400 * 30 * 355 * 1530
M_PL = M_F + 10 * 1500**2 / 4 * 355


@pytest.mark.parametrize(
    ("moment", "expected"),
    [
        (0, V_BW + V_BF),
        (M_F / 2, V_BW + 0.75 * V_BF),
        (M_F, V_BW),
        (M_F + 0.75 * (M_PL - M_F), 0.75 * V_BW),
        (1.01 * M_PL, 0),
    ],
)
def test_eurocode_follows_its_interaction_diagram(moment, expected):
    assert en1993_1_5_shear(PANEL, fixed_moment=moment).value == approx(expected, rel=2e-3)


def test_a_moment_that_grows_with_the_shear_ends_on_eq_7_1():
    shear = en1993_1_5_shear(PANEL, moment_per_shear=5000).value
    assert shear * 5e6 / M_PL + (1 - M_F / M_PL) * (2 * shear / V_BW - 1) ** 2 == approx(1, abs=2e-3)


def test_a_long_shear_span_is_limited_by_the_plastic_moment():
    check = en1993_1_5_shear(PANEL, moment_per_shear=20000)
    assert (check.value, check.steps["governs"]) == (approx(M_PL / 20000 / 1e3), "bending")


def test_a_non_rigid_end_post_takes_the_lower_curve():
    check = en1993_1_5_shear(WebPanel(SECTION, 2250, at_end=True, rigid_end_post=False))
    assert check.value == approx(0.83 / LAMBDA_W * V_PL + V_BF, rel=2e-3)


@pytest.mark.parametrize(("fy", "eta"), [(355, 1.2), (690, 1.0)])
def test_a_stocky_web_reaches_eta_times_its_yield_shear(fy, eta):
    panel = WebPanel(Section(Plate(500, 20, fy), FLANGE, FLANGE), 500)
    assert en1993_1_5_shear(panel).value == approx(eta * 500 * 20 * fy / sqrt(3) / 1e3)


def test_a_partial_factor_makes_a_design_value():
    check = en1993_1_5_shear(PANEL, gamma_M1=1.1)
    assert (check.value, check.basis) == (approx((V_BW + V_BF) / 1.1, rel=2e-3), "design")


def test_a_wide_thin_flange_counts_only_in_part():
    wide = Plate(610, 10, 235)
    steps = en1993_1_5_shear(WebPanel(Section(Plate(1500, 10, 235), wide, wide), 1500)).steps
    c = 1500 * (0.25 + 1.6 * 310 * 10**2 / (10 * 1500**2))
    rho = (1.611 - 0.188) / 1.611**2  # λp = 30/(28.4 √0.43)
    assert steps["V_bf_kN"] == approx(310 * 10**2 * 235 / c / 1e3)
    assert steps["M_f_kNm"] == approx((10 + 600 * rho) * 10 * 235 * 1510 / 1e6, rel=1e-3)


def test_a_slab_raises_the_flanges_moment():
    slab = Slab(3000, 250, 40, 35000, 3, 0.1)
    steps = en1993_1_5_shear(WebPanel(Section(SECTION.web, FLANGE, FLANGE, slab), 2250)).steps
    flange = 400 * 30 * 355
    below_top = flange / (0.85 * 40 * 3000)  # half the block that balances both flanges
    assert steps["M_f_kNm"] == approx(flange * (1795 + 265 - 2 * below_top) / 1e6)


def aashto(length, thickness=10, flange=FLANGE, **options):
    return aashto_shear(WebPanel(Section(Plate(1500, thickness, 345), flange, flange), length, 200000, **options))


V_P = 0.58 * 345 * 1500 * 10 / 1e3
C_PER_K = 1.57 / 150**2 * 199948 / 345  # the code's own 29000 ksi


def test_aashto_gives_an_interior_panel_its_tension_field():
    C = 10 * C_PER_K
    assert aashto(1500).value == approx(V_P * (C + 0.87 * (1 - C) / sqrt(2)))
    assert aashto(1500, flange=Plate(300, 16, 345)).value == approx(V_P * (C + 0.87 * (1 - C) / (sqrt(2) + 1)))


def test_aashto_gives_end_panels_and_long_panels_their_buckling_shear():
    assert aashto(1500, at_end=True).value == approx(V_P * 10 * C_PER_K)
    assert aashto(3000, at_end=True).value == aashto(4600).value == approx(V_P * 5 * C_PER_K)


def test_aashto_passes_through_inelastic_buckling_to_yield():
    assert aashto(1500, 15).steps["C"] == approx(1.12 / 100 * sqrt(199948 * 10 / 345))
    assert aashto(1500, 20).value == approx(2 * V_P)


def test_aashto_stops_at_a_web_of_150():
    assert aashto(1500, 10).applies and not aashto(1500, 9).applies

"""Conditions on webs and stiffeners that are easily left out. The values are printed ones, or hand calculations."""

from math import pi, sqrt

import pytest
from designs import INCH, KIP, WEIGHT, design, line, point
from pytest import approx

import fea

HELD = {"restraints": {"continuous": True}}


def on_bearings(**flats):
    plates = "140 ft", ("69 in", "0.5 in"), ("16 in", "1 in"), ("18 in", "0.875 in"), "50 ksi"
    case = design(*plates, [line("1 klf")], "aashto", girder={"end_post": "non-rigid"}, stiffeners=flats, **HELD)
    return fea.check(case).checks["aashto_bearing_stiffener"].value / KIP


def test_a_bearing_stiffener_loses_its_clips():
    """Example 1 of the NSBA's handbook prints 482 kips, with clips of 1.5 in."""
    assert on_bearings(width="7 in", thickness="0.625 in") == approx(482, rel=0.003)
    assert on_bearings(width="6 in", thickness="0.75 in", clip="2 in") == approx(1.4 * 2 * 4 * 0.75 * 50, rel=1e-3)


@pytest.mark.parametrize(("depth", "web", "width", "thickness"), [(1500, 20, 150, 16), (1200, 14, 140, 14)])
def test_no_web_counts_in_the_stiffener_at_a_hybrids_pier(depth, web, width, thickness):
    flats = {"spacing": 3000, "width": width, "thickness": thickness, "fy": 345, "clip": 0}
    case = design(
        [30000] * 2,
        (depth, web, 345),
        (400, 30, 690),
        None,
        345,
        [WEIGHT, line(25)],
        "aashto",
        stiffeners=flats,
        **HELD,
    )
    area, inertia = 2 * width * thickness, thickness * ((2 * width + web) ** 3 - web**3) / 12
    euler = pi**2 * 29000 * KIP * 1e3 / INCH**2 * inertia / (0.75 * depth) ** 2
    column = 0.95 * 0.658 ** (345 * area / euler) * 345 * area  # 1557 kN for the first
    assert fea.check(case).checks["aashto_bearing_stiffener"].value == approx(column / 1e3, rel=1e-3)


@pytest.mark.parametrize(("web", "haunch"), [(11, 8000), (14, 6000)])
def test_a_curved_flange_needs_a_thicker_web_than_a_straight_one(web, haunch):
    """A parabola that gains 800 mm over its length has a radius of length²/1600."""

    def ratio(profile):
        depths = {"depths": [[24000 - haunch, 1200], [24000, 2000], [24000 + haunch, 1200]], "profile": profile}
        case = design(
            [24000] * 2, (1200, web), (500, 40), loads=[line(20)], web_keys=depths, stiffeners={"spacing": 2000}
        )
        return fea.check(case).checks["en_flange_induced_buckling"].value

    straight = 2000 / web / (0.55 * 210000 / 355 * sqrt(2000 * web / 20000))
    assert ratio("straight") == approx(straight, rel=0.02)
    assert ratio("parabola") == approx(straight * sqrt(1 + 2000 * 210000 * 1600 / (3 * haunch**2 * 355)), rel=0.03)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_load_on_the_tension_flange_yields_the_webs_edge(sign):
    """It hangs from the flange that it stretches, or the girder is turned over and it pulls up on it."""
    hung = point(sign * 400, 3000, bearing_length=100, height="bottom" if sign > 0 else "top")
    checks = fea.check(design(6000, (600, 12), (300, 20), loads=[hung], **HELD)).checks
    sigma_x = 400e3 * 1500 * 300 / (12 * 600**3 / 12 + 2 * 6000 * (310**2 + 20**2 / 12))
    sigma_z, tau = 400e3 / (140 * 12), 200e3 / 7200
    stress = sqrt(sigma_x**2 + sigma_z**2 - sigma_x * sigma_z + 3 * tau**2)
    assert checks["en_patch_with_bending"].steps["utilisation"] == approx(stress / 355, rel=1e-3)


def with_a_flat(code, spacing, **flats):
    along = [{"depth": 400, "width": 150, "thickness": 40}]
    tables = {"stiffeners": {"spacing": spacing, "sides": "one"} | flats, "longitudinal_stiffeners": along}
    return fea.check(design(12000, (2000, 10), (500, 30), loads=[line(50)], code=code, **tables, **HELD)).checks


def test_aashto_asks_more_of_a_stiffener_that_holds_a_longitudinal_one():
    offset = 6000 * 80 / (6000 + 1800)
    along = 40 * 150**3 / 12 + 6000 * (80 - offset) ** 2 + 1800 * (offset**2 + 10**2 / 12)
    ratio = 120 / 150 * 2000 / 3000 * along / (10 * 120**3 / 3)
    assert with_a_flat("aashto", 1000, width=120, thickness=10)["aashto_stiffener_stiffness"].value == approx(
        ratio, rel=1e-3
    )


def test_the_eurocodes_factor_on_buckling_raises_the_stiffness_that_holds_a_longitudinal_stiffener():
    """In 9.2.1(5), u = π² E emax γM1/(300 fy b), and here 300 w0/b is 1."""
    plain, factored = (
        with_a_flat(code, 3000, width=200, thickness=20)["en_stiffener_stiffness"].value for code in (None, "en")
    )
    strip = 10 * (30 * sqrt(235 / 355) * 10 + 20)
    u = pi**2 * 210000 * (205 - 4000 * 105 / (4000 + strip)) / (300 * 355 * 2000)
    assert factored / plain == approx((1 + 1.1 * u) / (1 + u), rel=1e-3)


@pytest.mark.parametrize(("depth", "web", "up", "k"), [(1000, 8, 410, 3.5), (700, 6, 205, 4.75)])
def test_a_web_that_is_pinched_between_two_loads_is_of_type_b(depth, web, up, k):
    loads = [point(410, 3000), point(-up, 3000, height="bottom")]
    result = fea.check(design(6000, (depth, web), (300, 25), loads=loads, code="en", **HELD))
    assert result.checks["en_patch_load"].steps["k_F"] == approx(k + 2 * (depth / 6000) ** 2)
    assert "pinched_web" in [each.name for each in result.governing["aashto"].not_checked]


@pytest.mark.parametrize(("supports", "waves"), [("simple", 1), ("fixed", 4)])
def test_a_strut_that_is_built_in_buckles_at_four_times_eulers_load(supports, waves):
    loads = [{"kind": "axial", "value": 500}]
    checks = fea.check(design(30000, (600, 12), (300, 20), loads=loads, girder={"supports": supports}, **HELD)).checks
    inertia = 12 * 600**3 / 12 + 2 * 6000 * (310**2 + 20**2 / 12)
    assert checks["en_in_plane_buckling"].steps["N_cr_kN"] == approx(waves * pi**2 * 210 * inertia / 30000**2)

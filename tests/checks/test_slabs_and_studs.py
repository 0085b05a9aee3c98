"""The slab's and the studs' limit states and requirements. The values are hand calculations."""

from math import hypot, pi

import pytest
from designs import WEIGHT, design, line, point, slab, vehicle
from pytest import approx

import fea

HELD = {"restraints": {"continuous": True}}


def across(diameter, spacing, *depths):
    return [{"diameter": diameter, "spacing": spacing, "depth": depth} for depth in depths]


def with_studs(deck, **studs):
    studs = {"diameter": 22, "height": 125, "per_row": 2, "gauge": 100, "spacing": 120} | studs
    loads = [WEIGHT, line(180)]
    return design(12000, (900, 16), (350, 25), (500, 40), loads=loads, code="en", slab=deck, studs=studs, **HELD)


@pytest.mark.parametrize(("diameter", "spacing"), [(12, 150), (10, 200)])
def test_only_the_bottom_bars_cross_the_surface_round_the_studs(diameter, spacing):
    result = fea.check(with_studs(slab(3000, 250, 35, transverse_bars=across(diameter, spacing, 50, 205))))
    shear = result.checks["en_slab_shear"]
    assert shear.value == approx(2 * pi * diameter**2 / 4 / spacing * 500 / 1.15 * 2)  # 1311 for the first
    assert shear.steps["utilisation"] > 1.18 and result.governing["en"].outcome == "fails"


def test_the_surface_round_the_studs_takes_the_short_way_out_of_a_haunch():
    """With so many bars the struts crush at 45°, on a surface from each side of the haunch to the heads."""
    deck = slab(3000, 250, 35, haunch=150, transverse_bars=across(25, 100, 50, 215))
    length = 2 * hypot(250 - 150, (350 - 140) / 2) + 140
    value = fea.check(with_studs(deck, height=250, head_diameter=40)).checks["en_slab_shear"].value
    assert value == approx(0.6 * (1 - 35 / 250) * 35 / 1.5 * length / 2)


def past_first_yield(*loads, spacing=160):
    return design(
        *(20000, (1000, 20), (350, 20), (400, 25)),
        loads=loads,
        code="en",
        slab=slab(3000, 250, 40),
        studs={"diameter": 22, "height": 150, "per_row": 2, "spacing": spacing},
        stiffeners={"spacing": 2500},
        restraints={"spacing": 2500},
    )


def test_the_studs_past_first_yield_carry_the_growth_of_the_slabs_force():
    """By hand, the 2.17 m over which M > Mel must carry 4259 kN, and their studs give 2970."""
    case = past_first_yield(WEIGHT | {"stage": "permanent"}, point(950, 10000, bearing_length=600))
    steps = fea.check(case).checks["en_stud_shear"].steps
    assert steps["utilisation"] == approx(4259 / 2970, rel=0.01)
    assert steps["to_mm"] - steps["from_mm"] == approx(2170, rel=0.02)


def test_two_point_loads_need_those_studs_outside_them():
    """Between Mel and Mpl the slab gains Nc,f − Nc,el. Under a constant shear V that takes (Mpl − Mel)/V of length."""
    checks = fea.check(past_first_yield(point(750, 7500), point(750, 12500))).checks
    steel = 1000 * 20 + 350 * 20 + 400 * 25
    centroid = (20000 * 525 + 7000 * 1035 + 10000 * 12.5) / steel
    concrete = 3000 * 250 * 22 * 4.0**0.3 / 210  # the case's fc is taken as the mean strength, for Ecm
    axis = (steel * centroid + concrete * 1170) / (steel + concrete)
    own = (
        20 * 1000**3 / 12 + 20000 * (525 - centroid) ** 2 + 7000 * (1035 - centroid) ** 2 + 1e4 * (12.5 - centroid) ** 2
    )
    inertia = own + steel * (axis - centroid) ** 2 + concrete * (250**2 / 12 + (1170 - axis) ** 2)
    M_el, N_cf = 355 * inertia / axis, 355 * steel
    N_el = M_el * steel * (axis - centroid) / inertia
    M_pl = N_cf * (1295 - centroid - N_cf / (0.85 * 40 / 1.5 * 3000) / 2)
    flow = (N_cf - N_el) / (M_pl - M_el) * 1.5 * 750e3
    assert checks["en_stud_shear"].steps["effect_kN/m"] == approx(flow, rel=0.03)


def test_studs_that_stay_elastic_take_only_the_elastic_shear():
    assert "6.6.2.2" not in fea.check(past_first_yield(point(500, 10000))).checks["en_stud_shear"].source


def over_a_pier(count, diameter, width):
    deck = slab(width, 250, 40, bars=[{"count": count, "diameter": diameter, "depth": 50}])
    loads = [WEIGHT, line(45)]
    return fea.check(design([15000, 15000], (700, 16), (300, 20), (300, 25), loads=loads, code="en", slab=deck, **HELD))


@pytest.mark.parametrize(("count", "diameter", "width"), [(10, 12, 2500), (6, 12, 1800)])
def test_few_bars_in_hogging_leave_the_elastic_moment(count, diameter, width):
    """The top flange yields first. Only the bars within the effective width of 2 × 7500/8 count."""
    checks = over_a_pier(count, diameter, width).checks
    bending, bars = checks["en_bending_hogging"], count * pi * diameter**2 / 4 * min(1875 / width, 1)

    def top_stress_per_moment(*more):
        parts = [(7500, 12.5, 25), (11200, 375, 700), (6000, 735, 20), *more]
        axis = sum(area * z for area, z, _ in parts) / sum(area for area, *_ in parts)
        return (745 - axis) / sum(area * ((z - axis) ** 2 + height**2 / 12) for area, z, height in parts)

    on_steel = 1.35 * (77e-6 * 24700 + 25e-6 * width * 250) * 15000**2 / 8
    stress = on_steel * top_stress_per_moment()
    stress += (1e6 * bending.steps["effect_kNm"] - on_steel) * top_stress_per_moment((bars, 945, 0))
    assert bending.steps["class"] == "class 3" and "too few bars" in bending.note
    assert bending.steps["utilisation"] == approx(stress / 355, rel=0.005)
    assert not checks["plastic_moment_hogging"].applies


def test_enough_bars_allow_a_plastic_moment_in_hogging():
    assert over_a_pier(15, 20, 1800).checks["en_bending_hogging"].steps["class"] == "class 1 or 2"


SOUND_STUDS = {"diameter": 19, "height": 140, "per_row": 2, "gauge": 100, "spacing": 150}


@pytest.mark.parametrize(
    ("changes", "by_eurocode", "by_aashto"),
    [
        ({}, None, None),
        ({"spacing": 1400}, 1400 / 800, 1400 / (48 * 25.4)),
        ({"spacing": None, "at": [*range(100, 9000, 150), *range(10300, 20000, 150)]}, 1350 / 800, 1350 / (48 * 25.4)),
        ({"spacing": 70}, 5 * 19 / 70, 4 * 19 / 70),
        ({"gauge": 45}, 2.5 * 19 / 45, 4 * 19 / 45),
        ({"gauge": 341}, 25 / 20, 25.4 / 20),
        ({"height": 190}, None, (190 + 50.8) / 220),
        ({"height": 90}, None, 5 * 19 / 90),
        ({"diameter": 13}, 16 / 13, None),
    ],
)
def test_the_studs_sizes_and_places_are_limited(changes, by_eurocode, by_aashto):
    studs = {key: value for key, value in (SOUND_STUDS | changes).items() if value}
    deck = slab(2500, 220, 35, transverse_bars=across(12, 150, 40, 185))
    result = fea.check(design(20000, (900, 12), (400, 25), loads=[line(12)], code="en", slab=deck, studs=studs))
    for code, ratio in (("en", by_eurocode), ("aashto", by_aashto)):
        assert (f"{code}_stud_detailing" in result.governing[code].breaches) == bool(ratio)
        assert not ratio or result.checks[f"{code}_stud_detailing"].value == approx(ratio)
        assert not ratio or result.governing[code].outcome == "fails"


def test_a_thin_slab_and_a_shallow_web_keep_the_rows_closer():
    tables = {"slab": slab(1500, 160, 30), "studs": {"spacing": 700, "height": 100}}
    checks = fea.check(design(8000, (500, 10), (250, 20), loads=[line(5)], **tables)).checks
    assert checks["en_stud_detailing"].value == approx(700 / (4 * 160))
    assert checks["aashto_stud_detailing"].value == approx(700 / (24 * 25.4))


def test_a_stud_on_a_flange_that_traffic_stretches_is_no_thicker_than_1_5_of_it():
    tables = {"slab": slab(2500, 220, 35), "studs": SOUND_STUDS | {"diameter": 25}}
    one, two = (design(spans, (900, 12), (300, 15), loads=[vehicle("LM1")], **tables) for spans in (15000, [15000] * 2))
    assert "en_stud_detailing" not in fea.check(one).governing["en"].breaches
    assert fea.check(two).checks["en_stud_detailing"].value == approx(25 / (1.5 * 15))


def test_a_slab_needs_its_least_transverse_bars():
    checks = fea.check(with_studs(slab(3000, 250, 36, transverse_bars=across(6, 300, 205)))).checks
    assert checks["en_transverse_bars"].value == approx(0.08 * 6 / 500 / (pi * 9 / 300 / 250))

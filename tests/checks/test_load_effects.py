"""The effects that the codes' limit states are set against. The values are printed ones, or closed forms."""

import random

import numpy as np
import pytest
from designs import FOOT, KIP, WEIGHT, design, line, point, slab, vehicle
from pytest import approx

import fea
from fea.checks.demand import patches

HELD = {"restraints": {"continuous": True}}


def effect(case, name):
    return next(value for key, value in fea.check(case).checks[name].steps.items() if key.startswith("effect_"))


@pytest.mark.parametrize(
    ("case", "axial"),
    [
        (design(12000, (800, 10), (250, 16), loads=[line(15, "permanent")]), 100),
        (design(20000, (1100, 12), (300, 14), loads=[line(9, "steel")]), 1e-6),
    ],
)
def test_a_limit_that_the_held_loads_pass_is_reached_at_once_by_an_axial_force(case, axial):
    """An interaction jumps as soon as the force is not zero, so there is no crossing to find."""
    case = case | {"loads": [*case["loads"], {"kind": "axial", "value": axial}]}
    for governing in fea.check(case).governing.values():
        assert governing.load_factor == 0 and governing.utilisation > 1


def test_aashto_gives_the_pier_moment_of_the_handbooks_example():
    """Example 2A of the FHWA Steel Bridge Design Handbook prints 5365 kip-ft, and a utilisation of 1.12."""
    bars = [
        {"count": 14, "diameter": "0.5 in", "depth": "2.5 in", "fy": "60 ksi"},
        {"count": 18, "diameter": "0.625 in", "depth": "6.25 in", "fy": "60 ksi"},
    ]
    case = design(
        *(["90 ft", "90 ft"], ("42 in", "7/16 in"), ("14 in", "0.75 in"), ("16 in", "1.25 in"), "50 ksi"),
        loads=[
            WEIGHT,
            line("0.21 klf", "steel"),
            line("0.26 klf", "permanent", factor=1.25),
            line("0.213 klf", "permanent"),
            vehicle("HL-93", share=0.86),
        ],
        code="aashto",
        girder={"end_post": "non-rigid", "overhang": "9 in"},
        steel={"E": "29000 ksi"},
        segments=[
            {"start": "63 ft", "end": "117 ft", "web": {"thickness": "0.5 in"}, "top_flange": {"thickness": "1.125 in"}}
        ],
        restraints={"at": [f"{20 * brace} ft" for brace in range(1, 9)]},
        slab=slab("102 in", "8 in", "4 ksi", haunch="1.25 in", bars=bars),
        studs={"diameter": "7/8 in", "height": "6 in", "per_row": 3, "spacing": "10 in", "fu": "60 ksi"},
    )
    result = fea.check(case)
    steps = result.checks["aashto_bending_hogging"].steps
    assert steps["effect_kNm"] / (KIP * FOOT / 1e3) == approx(5365, rel=0.025)
    assert steps["utilisation"] == approx(1.12, rel=0.025) and result.governing["aashto"].outcome == "fails"


def test_only_the_eurocodes_crack_the_slab_over_a_pier():
    """A prismatic beam of two equal spans has w L²/8 there."""
    deck = slab(2500, 220, 30, bars=[{"count": 20, "diameter": 16, "depth": 60}])
    case = design([24000, 24000], (1200, 14), (400, 30), loads=[line(30)], slab=deck, **HELD)
    assert effect(case, "aashto_bending_hogging") == approx(30 * 24**2 / 8, rel=1e-3)
    assert effect(case, "en_bending_hogging") < 0.9 * 30 * 24**2 / 8


def stepped(flange, thicker, start, braces):
    step = {
        "start": start,
        "end": 60000 - start,
        "bottom_flange": {"thickness": thicker},
        "top_flange": {"thickness": 40},
    }
    return design(
        *([30000, 30000], (1500, 14), flange),
        fy=345,
        loads=[WEIGHT, vehicle("HL-93", share=1.5)],
        code="aashto",
        segments=[step],
        slab=slab(3000, 220, 30, bars=[{"count": 30, "diameter": 16, "depth": 60}]),
        stiffeners={"spacing": 2000},
        restraints={"spacing": braces},
    )


def test_a_stepped_flange_at_a_pier_buckles_by_its_critical_load():
    """6.10.8.2.3c gives about 9436 kNm, where Cb = 1.6 on the thicker flange would give 12216."""
    check = fea.check(stepped((400, 25), 45, 26000, 7500)).checks["aashto_lateral_torsional"]
    assert check.value == approx(9436, rel=0.015) and check.steps["utilisation"] > 1.1


def test_a_stepped_flange_is_weaker_than_a_thick_one_and_stronger_than_a_thin_one():
    cases = (stepped((350, 24), 42, start, 10000) for start in (29900, 25000, 19000))
    thin, step, thick = (fea.check(case).checks["aashto_lateral_torsional"].steps["utilisation"] for case in cases)
    assert thin > step > thick


@pytest.mark.parametrize(("span", "dead", "live"), [(30000, 58, 3), (18000, 120, 10)])
def test_strength_iv_governs_a_girder_that_carries_mostly_dead_load(span, dead, live):
    case = design(span, (1400, 16), (500, 35), fy=345, loads=[line(dead, "steel"), line(live)], code="aashto", **HELD)
    bending = fea.check(case).checks["aashto_bending"]
    assert 1.5 * dead > 1.25 * dead + 1.75 * live and bending.steps["combination"] == "Strength IV"
    assert bending.steps["effect_kNm"] == approx(1.5 * dead * (span / 1e3) ** 2 / 8, rel=1e-3)


@pytest.mark.parametrize("span", [6.5, 9.0, 12.0])
def test_the_rear_axle_of_the_design_truck_takes_its_worst_spacing(span):
    """A unit load at a from an end of two equal spans hogs the pier by a (L² − a²)/(4 L²)."""

    def ordinate(x):
        a = np.clip(np.minimum(x, 2 * span - x), 0, None)
        return a * (span**2 - a**2) / (4 * span**2)

    middle, gap = np.meshgrid(np.linspace(0, 2 * span, 1200), np.linspace(14, 30, 161) * FOOT / 1e3)
    truck = 8 * ordinate(middle - 14 * FOOT / 1e3) + 32 * ordinate(middle) + 32 * ordinate(middle + gap)
    expected = 1.33 * KIP * truck.max() + 0.64 * KIP / FOOT * 1e3 * span**2 / 8
    case = design([1e3 * span] * 2, (600, 14), (300, 25), loads=[vehicle("HL-93")])
    assert effect(case, "aashto_bending_hogging") == approx(expected, rel=0.002)


@pytest.mark.parametrize(("overhang", "at", "arms"), [(5000, -5000, (5.0, 3.8)), (4000, 10500, (2.5, 3.7))])
def test_a_vehicle_may_be_parked_on_an_overhang(overhang, at, arms):
    case = design(8000, (900, 16), (350, 25), loads=[vehicle("LM1", at=at)], girder={"overhang": overhang}, **HELD)
    assert effect(case, "en_bending_hogging") == approx(300 * sum(arms) + 27 * (overhang / 1e3) ** 2 / 2, rel=1e-3)


@pytest.mark.parametrize(("flange", "axle", "wheel", "fc"), [(200, 200, 50, 25), (300, 450, 80, 30)])
def test_a_moving_wheel_bears_on_the_slab(flange, axle, wheel, fc):
    loads = [WEIGHT, vehicle(axles=[axle], bearing_length=wheel)]
    case = design(6000, (500, 14), (flange, 20), loads=loads, code="en", slab=slab(1500, 200, fc), **HELD)
    checks, area = fea.check(case).checks, wheel * flange / 1e3
    by_eurocode, by_aashto = area * fc / 1.5 * (1 + 100 / flange), 0.7 * 0.85 * fc * area * 2
    assert checks["en_slab_bearing"].steps["utilisation"] == approx(1.35 * axle / by_eurocode)
    assert checks["aashto_slab_bearing"].steps["utilisation"] == approx(1.75 * axle / by_aashto)


@pytest.mark.parametrize("seed", range(6))
def test_a_moving_axle_is_no_milder_than_a_parked_one(seed):
    dice = random.Random(seed)
    tables = {"stiffeners": {"spacing": 1500, "width": 70, "thickness": 8}, "restraints": {"spacing": 3000}}
    tables |= {"slab": slab(1800, 200, 30), "studs": {"spacing": 150}} if seed % 2 else {}
    at = dice.choice([1500 * dice.randint(1, 5), dice.randrange(500, 8500, 100)])

    def utilisations(**keys):
        loads = [WEIGHT, vehicle(axles=[300], bearing_length=150, **keys)]
        checks = fea.check(design([9000, 12000], (800, 8), (280, 20), loads=loads, code="en", **tables)).checks
        return {
            name: check.steps["utilisation"]
            for name, check in checks.items()
            if "effect_kN" in check.steps or "effect_kNm" in check.steps
        }

    moving, parked = utilisations(), utilisations(at=at)
    assert parked.keys() <= moving.keys()
    assert all(moving[name] >= 0.995 * parked[name] for name in parked)


def test_hundreds_of_point_loads_act_as_the_line_load_that_they_stand_for():
    loads = [point(2, 50 + 100 * number, bearing_length=100) for number in range(200)]
    case = design(20000, (1200, 12), (400, 25), loads=loads, code="en", **HELD)
    checks = fea.check(case).checks
    assert checks["en_bending"].steps["effect_kNm"] == approx(1.5 * 20 * 20**2 / 8, rel=1e-3)
    assert checks["en_shear"].steps["effect_kN"] == approx(1.5 * 20 * 20 / 2, rel=1e-3)


def test_runs_of_loads_that_are_checked_as_one_are_no_milder_than_each_alone(monkeypatch):
    dice = random.Random(3)
    loads = [point(dice.uniform(1, 20), dice.randrange(200, 5800)) for _ in range(70)]
    case = design(6000, (1000, 8), (300, 20), loads=loads, **HELD)
    together = fea.check(case).checks["en_patch_load"].steps["utilisation"]
    monkeypatch.setattr(patches, "MANY_RUNS", 10**6)
    alone = fea.check(case).checks["en_patch_load"].steps["utilisation"]
    assert alone <= together <= 1.05 * alone


def braced_on_top(*loads, span=8000, **restraints):
    return design(span, (600, 8), (200, 14), loads=loads, code="en", restraints={"flanges": "top"} | restraints)


@pytest.mark.parametrize(
    "load", [point(190, 4000, height=1600), line(40, height=1600), vehicle(axles=[120], height=1600)]
)
def test_a_high_load_tips_a_girder_about_its_braced_flange(load):
    """Close braces are as good as a continuous one. The overhangs' own weight hogs the ends a little."""
    close, continuous = (
        fea.check(braced_on_top(WEIGHT, load, **keys)) for keys in ({"spacing": 500}, {"continuous": True})
    )
    for code in ("en", "aashto"):
        assert continuous.governing[code].utilisation == approx(close.governing[code].utilisation, rel=0.01)
        assert continuous.governing[code].outcome == "fails"


@pytest.mark.parametrize(("span", "force"), [(16000, 260), (9000, 500)])
def test_a_live_load_that_steadies_a_strut_may_be_absent(span, force):
    pushed = {"kind": "axial", "value": force}
    alone, steadied = (
        fea.check(braced_on_top(*loads, span=span, spacing=1000)) for loads in ([pushed], [pushed, line(4)])
    )
    assert steadied.governing["en"].utilisation >= alone.governing["en"].utilisation > 1


def test_a_stepped_flange_buckles_alike_in_its_mirror_image():
    def utilisation(start, end):
        step = {"start": start, "end": end, "top_flange": {"thickness": 80}}
        case = design(34000, (2000, 23), (720, 42), (600, 45), loads=[WEIGHT], segments=[step])
        return fea.check(case).checks["en_lateral_torsional"].steps["utilisation"]

    assert utilisation(0, 16150) == approx(utilisation(17850, 34000), rel=0.003)

"""The formulas on varying depths, haunches, decks and curves, against hand calculations."""

from math import pi, sqrt

import pytest
from specimens import girder

import fea
from fea.case.defaults import resolve
from fea.checks.demand.statics import Statics

E, FY = 210_000, 320
BRACED = {"restraints": {"continuous": True}}
SLAB = {"width": 2000, "thickness": 200, "fc": 30}


def checked(span=10_000, changes=None, **tables):
    """A web 800 × 12 between flanges 300 × 20."""
    return fea.check(fea.parse_case(girder(800, 12, (300, 20), span, FY, **tables), changes=changes or {}))


def point(value, **where):
    return {"kind": "point", "value": value, "at": 5000, **where}


def web_shear(result):
    return result.checks["aashto_web_shear"].steps


def tapered(ends, middle):
    depths = {"web.depths": [[0, ends], [5000, middle], [10_000, ends]]}
    return checked(changes=depths, loads=[point(200)], stiffeners={"at": [5000]}, **BRACED)


def test_a_flange_that_rises_towards_the_largest_moment_adds_to_the_webs_shear():
    """At mid-span, M/h = 500/0.6 kN in the flange, at a slope of 0.08."""
    steps = web_shear(tapered(1000, 600))
    assert steps["at_mm"] == 5000
    assert steps["effect_kN"] == pytest.approx(100 + 500 / 0.6 * 0.08, rel=1e-3)


def test_a_fish_bellys_flange_relieves_its_web_by_no_more_than_its_elastic_force():
    (loading,) = Statics(resolve(tapered(600, 1000).case)[0]).loadings(None)
    shear = loading.around(5000)[0].shears[0].live / 1e3
    plastic = 500e3 * 6000 / (6000 * 1020 + 12 * 1000**2 / 4)
    elastic = 500e3 * 6000 * 510 / (2 * 6000 * 510**2 + 12 * 1000**3 / 12)
    assert 100 - 0.08 * elastic < shear == pytest.approx(100 - 0.08 * plastic, rel=1e-3)


def test_bending_takes_the_local_depth_and_a_sloping_flange_at_its_cosine():
    found = tapered(1000, 600).checks["en_bending"]
    level = FY * (6000 * 620 + 12 * 600**2 / 4) / 1e6
    assert found.steps["at_mm"] == 5000
    assert found.value == pytest.approx(level - (1 - 1 / sqrt(1 + 0.08**2)) * FY * 6000 * 310 / 1e6, rel=3e-4)


def test_a_kink_with_no_stiffener_leaves_the_codes_without_an_answer():
    depths = {"web.depths": [[0, 600], [3000, 800], [7000, 800], [10_000, 600]]}
    result = checked(changes=depths, loads=[point(200)], **BRACED)
    assert all(each.check is None and "kinks at x = 3000, 7000" in each.note for each in result.governing.values())
    assert result.checks["basler"].value is None and "not covered" in result.checks["basler"].note


def test_a_haunch_lengthens_the_lever_of_the_steels_whole_force():
    plain, haunched = (checked(slab=SLAB | {"haunch": haunch}) for haunch in (0, 80))
    gain = FY * (2 * 6000 + 9600) * 80 / 1e6
    assert haunched.M_p_kNm - plain.M_p_kNm == pytest.approx(gain)
    for name in ("en_bending", "aashto_bending"):
        assert haunched.checks[name].value > plain.checks[name].value + 0.7 * gain


def test_two_equally_loaded_girders_reach_each_limit_at_twice_the_load():
    one, two = checked(**BRACED), checked(deck={"spacing": 3000}, **BRACED)
    for name in ("en_bending", "aashto_web_shear", "basler"):
        assert two.checks[name].value == pytest.approx(one.checks[name].value)
        assert two.checks[name].steps["load_kN"] == pytest.approx(2 * one.checks[name].steps["load_kN"])


@pytest.mark.parametrize(
    ("girders", "across", "number", "share"),
    [(2, -750, 1, 0.875), (3, 1000, 3, 1 / 3 + 1 / 4), (3, 0, 2, 1)],
    ids=["lever rule", "rigid cross-section", "over a girder"],
)
@pytest.mark.parametrize("load", [point(100), {"kind": "vehicle", "axles": [100]}], ids=["fixed", "moving"])
def test_the_girder_with_the_largest_share_governs_at_the_whole_decks_load(girders, across, number, share, load):
    one = checked(loads=[load], **BRACED).checks["en_bending"].steps
    result = checked(deck={"girders": girders, "spacing": 2000}, loads=[load | {"across": across}], **BRACED)
    assert result.governing["en"].girder == number
    assert result.checks["en_bending"].steps["load_kN"] == pytest.approx(one["load_kN"] / share, rel=1e-3)
    assert result.checks["basler"].value is None


def test_an_outer_girders_effective_slab_is_its_overhang_and_an_eighth_of_the_span():
    result = checked(deck={"spacing": 6000}, slab=SLAB | {"width": 6600})
    assert result.checks["effective_width"].value == pytest.approx(300 + 10_000 / 8)


def test_a_narrow_deck_is_governed_by_its_buckling_as_a_whole():
    deck = {"deck": {"spacing": 900}, "cross_frames": {"spacing": 2500}, "load": {"kind": "uniform"}}
    result = checked(30_000, steel={"E": E}, **deck)
    Ix, Iy = 12 * 800**3 / 12 + 2 * 6000 * 410**2, 2 * 20 * 300**3 / 12
    yura = pi**2 * 900 * E / 30_000**2 * sqrt(Iy * Ix) / 1e6
    assert result.checks["system_buckling"].value == pytest.approx(yura, rel=1e-3)
    assert [each.check for each in result.governing.values()] == ["en_system_buckling", "aashto_system_buckling"]
    assert result.governing["aashto"].load_kN == pytest.approx(0.7 * 1.1 * yura * 200 / 210 * 8 / 30, rel=2e-3)
    assert result.checks["en_system_buckling"].steps["M_cr_kNm"] == pytest.approx(yura / 2, rel=1e-3)


def test_no_formula_answers_for_a_curve():
    result = checked(changes={"girder.radius": 100_000}, deck={"spacing": 3000})
    assert all(each.check is None and "not covered" in each.note for each in result.governing.values())
    assert all(check.value is None for check in result.checks.values())


def test_a_deck_that_its_loads_tip_over_is_told_so():
    loads = [point(20, stage="permanent"), point(80, across=1500)]
    (warning,) = checked(deck={"spacing": 2000}, loads=loads).warnings
    assert "tip over to the left at 0.5 times" in warning


def test_frames_too_weak_to_brace_a_flange_leave_the_codes_without_an_answer():
    """A diagonal's Euler load is 4 kN, and a flange yields at 2130 kN."""
    frames = {"spacing": 5000, "area": 100, "radius_of_gyration": 7}
    weak = girder(1000, 10, (300, 20), 10_000, 355, deck={"girders": 2, "spacing": 1200}, cross_frames=frames)
    stout = fea.parse_case(weak, changes={"cross_frames.area": 2000, "cross_frames.radius_of_gyration": 20})
    for code in ("en", "aashto"):
        assert fea.check(weak).governing[code].check is None
        assert "cross_frames.area" in fea.check(weak).governing[code].note
        assert fea.check(stout).governing[code].check


def test_a_thin_stiffener_yields_at_its_head_before_it_buckles():
    flats = {"at": [600], "width": 38, "thickness": 5, "clip": 0}
    case = girder(360, 4, (80, 4), 1200, 260, stiffeners=flats, loads=[{"kind": "point", "at": 600, "value": 100}])
    case = fea.parse_case(case, changes={"stiffeners.bearing_thickness": 24})
    web = 5 + 2 * 4 * (1 + (80 / 4) ** 0.5)  # EN 1993-1-5, 6.5
    assert fea.check(case).checks["en_bearing_stiffener"].value == pytest.approx((2 * 38 * 5 + web * 4) * 0.26)

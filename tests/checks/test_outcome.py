"""A code's outcome, and the list of what it leaves open."""

import pytest
from designs import WEIGHT, design, line, point, slab, vehicle
from pytest import approx

import fea
from fea.beam.uplift import greatest_uplift
from fea.case.defaults import resolve
from fea.checks.coverage.rows import Formula
from fea.checks.coverage.table import TABLES
from fea.checks.eurocode import slabs
from fea.view.outcome import coverage

HELD = {"restraints": {"continuous": True}}
STUDS = {"diameter": 22, "height": 150, "per_row": 3, "spacing": 150}


def bare(*loads, code="en", **tables):
    return design(12000, (800, 14), (300, 25), loads=loads or [WEIGHT, line(30)], code=code, **HELD | tables)


def own(case):
    return fea.check(case).governing[case["design"]["code"]]


def still_open(case):
    return {each.name for each in own(case).not_checked}


@pytest.mark.parametrize("code", ["en", "aashto"])
def test_a_girder_passes_until_its_load_is_too_much(code):
    assert (own(bare(code=code)).outcome, still_open(bare(code=code))) == ("passes", set())
    assert own(bare(WEIGHT, line(150), code=code)).outcome == "fails"


def test_the_cases_own_code_comes_first_and_only_design_loads_have_an_outcome():
    assert list(fea.check(bare(code="aashto")).governing) == ["aashto", "en"]
    assert [each.outcome for each in fea.check(bare(code=None)).governing.values()] == [None, None]


def test_a_requirement_fails_a_girder_that_is_hardly_loaded():
    governing = own(design(12000, (1600, 10), (400, 25), loads=[line(1)], code="aashto", **HELD))
    assert governing.utilisation < 0.1 and (governing.outcome, governing.breaches) == ("fails", ("aashto_proportions",))


def test_a_composite_bridge_is_incomplete_until_service_is_checked():
    """By hand, Service II puts 55.1 ksi in this bottom flange, against 47.5."""
    case = design(
        *("100 ft", ("42 in", "0.5 in"), ("15 in", "1 in"), ("16 in", "0.875 in"), "50 ksi"),
        loads=[
            WEIGHT,
            line("0.03 klf", "steel"),
            line("0.3 klf", "permanent", factor=1.25),
            line("0.16 klf", "permanent"),
            vehicle("HL-93", share=0.62),
        ],
        code="aashto",
        restraints={"spacing": "25 ft"},
        slab=slab("96 in", "8 in", "4 ksi", haunch="3 in"),
        studs={"diameter": "7/8 in", "height": "6 in", "per_row": 3, "spacing": "10 in", "fu": "60 ksi"},
    )
    result = fea.check(case)
    assert result.governing["aashto"].outcome == "incomplete" and {"service", "fatigue"} <= still_open(case)
    assert result.governing["en"].check.endswith("_pour") and result.governing["en"].fails
    assert not result.warnings  # the other code's failed pour raises none


@pytest.mark.parametrize(("girders", "spacing", "code"), [(2, 7000, "en"), (4, 3000, "aashto")])
def test_a_deck_with_one_lane_of_traffic_is_incomplete(girders, spacing, code):
    case = design(
        *(40000, (2000, 18), (750, 42), (800, 36), "S355"),
        loads=[WEIGHT, line(45, "permanent"), vehicle("LM1" if code == "en" else "HL-93")],
        code=code,
        deck={"girders": girders, "spacing": spacing, "roadway": [-5500, 5500]},
        cross_frames={"spacing": 5000, "area": 5000},
        slab=slab(12000, 300, "C35/45"),
        studs={"diameter": 22, "height": 200, "per_row": 4, "spacing": 200},
    )
    assert own(case).outcome == "incomplete" and "other_lanes" in still_open(case)


@pytest.mark.parametrize(("share", "may_govern"), [(0.98, False), (1.02, True)])
def test_service_is_open_on_bare_steel_once_its_stress_may_pass_the_limit(share, may_govern):
    """Service II limits a bare flange to 0.8 Fy. The load is typed at its service value."""
    modulus = (14 * 800**3 / 12 + 2 * 7500 * (412.5**2 + 25**2 / 12)) / 425
    case = bare(line(share * 0.8 * 355 * modulus * 8 / 12000**2, "permanent", factor=1), code="aashto")
    assert (own(case).outcome, still_open(case)) == (("incomplete", {"service"}) if may_govern else ("passes", set()))


@pytest.mark.parametrize(
    ("name", "case"),
    [
        ("fatigue", bare(vehicle(axles=[100]))),
        ("connectors", bare(slab=slab(2000, 200, 30))),
        ("given_degree", bare(slab=slab(2000, 220, 30), studs=STUDS | {"degree": 1})),
        ("haunch", bare(slab=slab(2000, 220, 30, haunch=30), studs=STUDS)),
        ("openings", bare(openings=[{"at": 3000, "diameter": 300}])),
        ("soft_steel", bare(steel={"E": 130000})),
        ("imperfection", bare(imperfection={"amplitude": 30})),
        ("uplift", bare(point(50, 14000), girder={"overhang": 3000})),
        ("free_end", bare(WEIGHT, point(5, 13500), girder={"overhang": 1500, "end_post": "non-rigid"})),
        ("flange_thrust", bare(web_keys={"depths": [[0, 700], [12000, 900]]})),
    ],
)
def test_what_no_formula_covers_is_listed_with_its_reason(name, case):
    governing = own(case)
    assert governing.outcome == "incomplete"
    assert next(each.why for each in governing.not_checked if each.name == name).endswith(".")


def test_a_failure_stands_though_an_opening_leaves_no_answer():
    governing = own(bare(line(150), openings=[{"at": 3000, "diameter": 300}]))
    assert (governing.check, governing.outcome) == (None, "fails")


def test_every_formula_is_open_on_a_curve():
    case = bare(girder={"radius": 90000}, deck={"spacing": 2500}, cross_frames={"spacing": 3000}, restraints={})
    assert own(case).outcome == "incomplete"
    assert {"curve", *(row.name for row in TABLES["en"] if isinstance(row, Formula))} <= still_open(case)


def test_a_check_that_applies_and_is_skipped_shows_as_open(monkeypatch):
    case = bare(vehicle(axles=[100]), slab=slab(2000, 220, 30), studs=STUDS)
    assert "en_slab_bearing" in own(case).checked
    monkeypatch.setattr(slabs, "slab_bearings", lambda *_: [])
    assert "en_slab_bearing" in still_open(case)


def test_every_row_of_the_table_has_one_status():
    result = fea.check(bare(WEIGHT, vehicle(axles=[900])))
    statuses = {row.name: row.status for row in coverage(result, "en")}
    assert list(statuses) == [row.name for row in TABLES["en"]]
    expected = {
        "en_bending": "FAILS",
        "en_materials": "met",
        "fatigue": "NOT CHECKED",
        "en_stud_shear": "does not apply",
    }
    assert expected.items() <= statuses.items()


@pytest.mark.parametrize("girders", [3, 5])
def test_a_load_on_the_far_side_of_a_deck_lifts_a_bearing(girders):
    """A rigid deck gives its far girder 1/n − e y/Σy² of the load, half of which reaches each end."""
    offsets = [2000 * (index - (girders - 1) / 2) for index in range(girders)]
    deck = {"deck": {"girders": girders, "spacing": 2000}, "cross_frames": {"spacing": 3000}, "restraints": {}}
    case = bare(point(100, 6000, across=offsets[-1]), **deck)
    share = 1 / girders - offsets[-1] ** 2 / sum(y**2 for y in offsets)
    assert greatest_uplift(resolve(fea.parse_case(case))[0])[0] == approx(-share * 1.5 * 100e3 / 2)
    assert "uplift" in still_open(case)


@pytest.mark.parametrize(("share", "breathes"), [(0.97, False), (1.03, True)])
def test_service_is_open_where_a_web_may_breathe(share, breathes):
    """EN 1993-2, 7.4 allows 1.1 times the critical stress, which in pure bending has k = 23.9."""
    stress = share * 1.1 * 23.9 * 189800 * (10 / 2400) ** 2
    moment = stress * (10 * 2400**3 / 12 + 2 * 21000 * 1217.5**2) / 1200 / 1e6
    loads = [{"kind": "moment", "value": sign * moment, "at": at} for sign, at in ((1, 0), (-1, 30000))]
    loads = [load | {"stage": "permanent"} for load in loads]
    case = design(30000, (2400, 10), (600, 35), loads=loads, code="en", **HELD)
    assert ("service" in still_open(case)) == breathes


@pytest.mark.parametrize(("utilisation", "names"), [(0.5, set()), (0.9, {"service"}), (0.97, {"service", "shear_lag"})])
def test_shear_lag_in_a_wide_flange_is_open_once_it_may_govern(utilisation, names):
    """At the pier κ = 350/3000, so 0.59 of the flange acts in service and 0.94 at the ultimate load."""

    def case(load):
        flats = {"spacing": 750, "width": 250, "thickness": 40}
        return design(
            [6000] * 2, (500, 45), (700, 35), loads=[line(load, "permanent")], code="en", stiffeners=flats, **HELD
        )

    assert still_open(case(100 * utilisation / own(case(100)).utilisation)) == names


def test_a_load_on_a_short_overhang_does_not_make_its_end_post_an_intermediate_stiffener():
    case = design(15000, (1500, 12), (400, 25), loads=[line(10, start=-375, end=15375)], code="en", **HELD)
    assert own(case).outcome == "passes"


def test_a_load_that_just_misses_a_stiffener_is_warned_of():
    warnings = fea.check(bare(WEIGHT, point(100, 4005), stiffeners={"at": [4000]})).warnings
    assert warnings == ("The load at 4005 mm misses the stiffener at 4000 mm, and is taken to stand on the bare web.",)


@pytest.mark.parametrize(
    ("span", "web", "flange", "supports", "load"),
    [(20000, 8, (250, 75), "simple", lambda size: point(size, 10000)), (20000, 10, (250, 35), "fixed", line)],
)
def test_a_girder_whose_web_bends_as_it_sways_does_not_pass(span, web, flange, supports, load):
    """The shell model buckles under the design load, which the formulas allow."""

    def case(size):
        tables = {"girder": {"supports": supports}, "mesh": {"size": 500}, "analysis": {"relies_on": False}}
        return design(span, (1000, web), flange, loads=[load(size)], code="aashto", **tables)

    near_its_limit = case(10 * 0.97 * own(case(10)).load_factor)
    assert fea.buckle(near_its_limit, modes=1).modes[0].load_factor < 1
    assert own(near_its_limit).outcome == "incomplete" and "distortion" in still_open(near_its_limit)
    assert "distortion" not in still_open(case(10 * 0.3 * own(case(10)).load_factor))

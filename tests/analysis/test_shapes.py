"""Varying depth, the haunch, decks and curves, against closed forms and against the plain girder."""

from math import cos, pi, radians, sin, sqrt

import meshio
import numpy as np
import pytest
from specimens import girder

import fea
from fea.analysis.elastic import analyse_elastic
from fea.analysis.imperfection.choice import imperfection_of
from fea.analysis.problem import make_problem
from fea.materials.springs import strut_curve

E, FY = 200_000, 320
COARSE = {"steel": {"E": E}, "mesh": {"size": 200}}
PERFECT = {"imperfection": {"shape": "none"}}
SINE = {"shape": "sine", "bow": 0}
SLAB = {"width": 600, "thickness": 100, "fc": 30, "Ec": 30_000, "mesh_size": 400, "layers": 2}


def beam(span=3000, changes=None, **tables):
    """A compact section: a web 400 × 8 between flanges 150 × 12."""
    return fea.parse_case(girder(400, 8, (150, 12), span, FY, **(COARSE | tables)), changes=changes or {})


def held(kind, value, **where):
    return {"kind": kind, "value": value, "stage": "permanent", **where}


def plastic_moment(depth):
    return FY * (150 * 12 * (depth + 12) + 8 * depth**2 / 4)


def test_constant_depths_give_the_plain_girder():
    plain, listed = beam(), beam(changes={"web.depth": 300, "web.depths": [[0, 400], [3000, 400]]})
    assert fea.buckle(listed, 1).M_cr_kNm == fea.buckle(plain, 1).M_cr_kNm


@pytest.mark.parametrize(("profile", "at_a_quarter"), [("straight", 450), ("parabola", 525)])
def test_the_bottom_flange_follows_the_depths_under_a_level_top_flange(profile, at_a_quarter):
    changes = {"web.depths": [[0, 300], [1500, 600], [3000, 300]], "web.profile": profile, "stiffeners.at": [750]}
    steel = make_problem(beam(changes=changes)).structure.steel
    assert np.ptp(steel.points[steel.sets["top-edge"], 2]) == 0
    assert np.ptp(steel.points[steel.sets["stiffener-3"], 2]) == pytest.approx(at_a_quarter)


def test_the_panels_beside_a_kink_get_their_buckles():
    """The bottom flange is wider than the stiffener at its kink. Each web starts with its shorter side over 200."""
    depths = [[1043, 336], [2086, 582], [3361, 336]]
    changes = {"girder": {"spans": [2086, 2550]}, "web.depths": depths, "web.profile": "parabola"}
    changes |= {"bottom_flange": {"width": 180, "thickness": 8.7, "fy": 235}, "stiffeners.spacing": 522}
    case = fea.parse_case(girder(336, 7.43, (134, 12.6), fy=235, load={"kind": "uniform"}), changes=changes)
    problem = make_problem(case)
    shift, x = imperfection_of(analyse_elastic(problem, 1)).local, problem.structure.steel.points[:, 0]
    for start, end in ((1566, 2086), (2086, 2608)):
        assert np.abs(shift[(start < x) & (x < end), 1]).max() == pytest.approx(500 / 200, rel=0.1)


def test_a_compact_fish_belly_reaches_its_plastic_load_away_from_mid_span():
    """The hinge forms where the moment first meets the plastic moment of the local depth."""
    changes = {"web.depths": [[0, 200], [3000, 500], [6000, 200]]}
    case = beam(6000, changes, load={"kind": "uniform"}, restraints={"continuous": True}, mesh={"size": 170})
    x = np.linspace(100, 3000, 300)
    loads = plastic_moment(200 + x / 10) / (x * (6000 - x) / 12_000) / 1e3
    result = fea.run(case)
    assert result.load_u_kN == pytest.approx(loads.min(), rel=0.03)
    assert min(result.failure_at_mm, 6000 - result.failure_at_mm) == pytest.approx(x[loads.argmin()], abs=500)


def test_a_haunch_stiffens_the_girder_as_its_transformed_section_says():
    def by_hand(haunch):
        n = SLAB["Ec"] / E
        parts = [(150, 12, -6), (8, 400, 200), (150, 12, 406)]
        parts += [(n * 150, haunch, 412 + haunch / 2), (n * 600, 100, 462 + haunch)]
        axis = sum(b * t * z for b, t, z in parts) / sum(b * t for b, t, _ in parts)
        return 20e6 * 6000**2 / 8 / E / sum(b * t * (t**2 / 12 + (z - axis) ** 2) for b, t, z in parts)

    ends = [held("moment", 20, at=0), held("moment", -20, at=6000)]
    result = fea.run(beam(6000, slab=SLAB | {"haunch": 100}, loads=ends, mesh={"size": 400}, **PERFECT))
    assert result.stages[0].deflection_mm == pytest.approx(by_hand(100), rel=0.03)
    assert by_hand(100) < 0.8 * by_hand(0)


def test_two_girders_far_apart_carry_twice_what_one_does():
    braced = {"restraints": {"spacing": 750}}
    one, two = fea.run(beam(**braced)), fea.run(beam(deck={"spacing": 8000}, **braced))
    assert two.load_u_kN == pytest.approx(2 * one.load_u_kN, rel=0.01)
    assert [each.M_kNm for each in two.girders] == pytest.approx([one.M_u_kNm] * 2, rel=0.01)


def narrow_twin(frames):
    deck = {"deck": {"spacing": 1500}, "cross_frames": {"spacing": 45_000 / (frames + 1), "area": 3000}}
    tables = {"steel": {"E": E}, "mesh": {"size": 750}, "load": {"kind": "end_rotation"}}
    return girder(1500, 14, (400, 25), 45_000, **deck, **tables)


def test_a_narrow_twin_deck_buckles_as_a_whole_at_yuras_moment_however_many_frames_it_has():
    Ix, Iy = 14 * 1500**3 / 12 + 2 * 400 * 25 * 762.5**2, 2 * 25 * 400**3 / 12
    yura = pi**2 * 1500 * E / 45_000**2 * sqrt(Iy * Ix) / 1e6
    few, many = (fea.buckle(narrow_twin(frames), 1).modes[0] for frames in (5, 11))
    assert few.whole_deck
    assert few.M_cr_kNm == pytest.approx(yura, rel=0.08)
    assert many.M_cr_kNm == pytest.approx(few.M_cr_kNm, rel=0.02)


@pytest.mark.parametrize(
    ("changes", "side"),
    [
        ({"loads.1.across": 200}, 1),
        ({"loads.1.across": -200}, -1),
        ({"girder.radius": 1e6}, 1),
        ({"imperfection.sway": -40}, -1),
    ],
)
def test_a_narrow_deck_starts_with_a_sway_of_span_over_300_the_way_that_its_loads_twist_it(changes, side):
    tables = {"deck": {"spacing": 400}, "cross_frames": {"spacing": 2000, "area": 800}, "mesh": {"size": 500}}
    problem = make_problem(beam(12_000, changes, loads=[{"kind": "line", "value": 5, "factor": 1}], **tables))
    sway = imperfection_of(analyse_elastic(problem, 1)).deck_sway[problem.structure.sets["top-edge"], 1]
    assert sway[np.abs(sway).argmax()] == pytest.approx(side * 40, rel=0.02)


def test_a_very_large_radius_gives_the_straight_deck():
    deck = {"deck": {"spacing": 1500}, "cross_frames": {"spacing": 1000}}
    straight, curved = (fea.buckle(beam(changes=changes, **deck), 1) for changes in ({}, {"girder.radius": 1e7}))
    assert curved.M_cr_kNm == pytest.approx(straight.M_cr_kNm, rel=1e-3)


@pytest.fixture(scope="module")
def curved_pair():
    """6 m long, through 30°, under 2 kN/m on its centre line."""
    deck = {"deck": {"spacing": 1000}, "cross_frames": {"spacing": 1000, "area": 2000}}
    return fea.run(beam(6000, {"girder.radius": 6000 / radians(30)}, loads=[held("line", 2)], **deck, **PERFECT))


def test_a_curved_decks_reactions_equal_statics(curved_pair):
    """Moments about the line through the inner bearings. The load acts at the centroid of its arc."""
    radius, half = 6000 / radians(30), radians(15)
    outer = 12 * (radius * sin(half) / half - (radius - 500) * cos(half)) / (1000 * cos(half)) / 2
    inside, outside = (each.reactions_kN for each in curved_pair.girders)
    assert outside == pytest.approx([outer] * 2, rel=0.005)
    assert inside == pytest.approx([6 - outer] * 2, abs=0.03)


def test_a_curved_decks_girders_share_the_moment_of_a_curved_beam(curved_pair):
    radius = 6000 / radians(30)
    moment = 2 * radius**2 * (1 / cos(radians(15)) - 1) / 1e6
    assert curved_pair.stages[0].M_kNm == pytest.approx(moment, rel=0.002)
    assert sum(each.M_kNm for each in curved_pair.girders) == pytest.approx(moment, rel=0.01)


def test_a_curved_flange_bends_sideways_between_its_braces_as_a_continuous_beam():
    """Its force N = M/h pushes outward with N/R, which gives N l²/(12 R) at each brace."""
    ends = [held("moment", 10, at=0), held("moment", -10, at=6000)]
    tables = {"restraints": {"spacing": 1000}, "mesh": {"size": 125}}
    result = fea.run(beam(6000, {"girder.radius": 60_000, "web.thickness": 2}, loads=ends, **tables, **PERFECT))
    force = 10e6 / 412
    # Over the first inner brace of six equal bays the moment is 11/104 of q l².
    assert result.girders[0].bottom_flange.moment_kNm == pytest.approx(force / 60_000 * 1e6 * 11 / 104 / 1e6, rel=0.06)


def test_a_load_beyond_the_outer_girder_lifts_the_other_by_the_lever_rule():
    case = beam(deck={"spacing": 1000}, loads=[held("point", 10, at=1500, across=900)], **PERFECT)
    result = fea.run(case)
    assert [each.reactions_kN[0] for each in result.girders] == pytest.approx([-2, 7], abs=0.05)
    assert any("girder 1" in warning and "lift off" in warning for warning in result.warnings)
    assert any("assumed" in warning and "cross_frames.area" in warning for warning in result.warnings)
    assert any("would tip over to the left" in warning for warning in result.warnings)


def test_the_girder_under_the_load_is_the_one_that_fails():
    loads = [{"kind": "self_weight"}, {"kind": "point", "value": 100, "at": 1500, "across": -750}]
    tables = {"restraints": {"continuous": True}, "stiffeners": {"at": [1500]}, "imperfection": SINE}
    result = fea.run(beam(deck={"spacing": 1500}, loads=loads, **tables))
    alone = fea.run(beam(loads=[loads[0], loads[1] | {"across": None}], **tables))
    assert result.failed_girder == 1
    assert result.girders[0].M_kNm == pytest.approx(alone.M_u_kNm, rel=0.01)


def test_weak_cross_frames_buckle_on_a_curve_and_are_named_as_the_failure():
    def run(area):
        frames = {"cross_frames": {"spacing": 1500, "area": area, "radius_of_gyration": 25}, "deck": {"spacing": 1000}}
        return fea.run(beam(changes={"girder.radius": 8000}, imperfection=SINE, **frames))

    weak, strong = run(200), run(2000)
    assert weak.failure_mode == "cross-frame failure"
    assert max(frame.utilisation for frame in strong.cross_frames) < 0.5
    assert weak.load_u_kN < 0.8 * strong.load_u_kN


@pytest.mark.parametrize(("slenderness", "chi"), [(0.2, 1.0), (1.0, 0.5399), (2.0, 0.1962)])
def test_a_frames_member_buckles_on_curve_c_and_then_sheds_its_force(slenderness, chi):
    curve = strut_curve(slenderness * pi * sqrt(E / FY) * 20, 1000, 20, FY, E)
    assert curve.stresses[0] == pytest.approx(chi * 1000 * FY, rel=1e-3)
    assert np.all(np.diff(curve.stresses) < 0) and np.all(np.diff(curve.plastic_strains) > 0)


def test_a_deck_that_falls_over_as_its_last_frame_buckles_is_followed_across_the_drop():
    deck = {"deck": {"girders": 2, "spacing": 3481}, "cross_frames": {"spacing": 9843, "area": 900}}
    result = fea.run(girder(2016, 24.27, (560, 34), 9843, 293, load={"at": [3000]}, mesh={"size": 1000}, **deck))
    assert (result.status, result.failure_mode) == ("peak", "cross-frame failure")
    assert result.curve["load_kN"][-1] < 0.75 * result.load_u_kN


def test_a_deck_too_large_for_memory_is_refused_before_it_is_meshed():
    case = beam(60_000, deck={"girders": 6, "spacing": 1000}, mesh={"size": 5}, analysis={"max_unknowns": 10**10})
    with pytest.raises(fea.InputError, match=r"mesh\.size.*memory.*deck\.girders"):
        fea.run(case)


def test_a_curved_deck_is_exported_on_its_curve_with_its_frames(tmp_path):
    case = beam(changes={"girder.radius": 6000}, deck={"spacing": 1000}, mesh={"size": 500}, **PERFECT)
    for suffix in ("vtu", "msh", "inp"):
        fea.export(case, tmp_path / f"deck.{suffix}")
    mesh = meshio.read(tmp_path / "deck.vtu")
    ends = mesh.points[mesh.cells_dict["line"]]
    assert ends.shape == (2 * 4, 2, 3)
    assert np.hypot(ends[..., 0], ends[..., 1] + 6000) == pytest.approx(np.tile([5500, 6500], (8, 1)))
    assert "cross_frames" in (tmp_path / "deck.msh").read_text()
    assert "TYPE=SPRINGA" in (tmp_path / "deck.inp").read_text()

"""The flexure lines, the classes and the slab's action. Expected values are printed ones, or worked by hand."""

from dataclasses import replace
from math import exp, sqrt

import pytest
from pytest import approx

from fea.case.section import Plate, Section, Slab, Studs
from fea.rules.girders import classification as classes
from fea.rules.girders import slab_action
from fea.rules.girders.classification import BentSection
from fea.rules.girders.composite_flexure import AASHTO, EUROCODE, GUPTA, aashto_flexure, eurocode_flexure, gupta_flexure
from fea.sections.plastic import plastic_section


def slab(width, thickness, fc):
    return Slab(width, thickness, fc, Ec=33000, ft=3, fracture_energy=0.1)


def symmetric(web_ratio, fy=235, flange_width=200):
    return BentSection(Section(Plate(10 * web_ratio, 10, fy), Plate(flange_width, 20, fy), Plate(flange_width, 20, fy)))


def abdelrahman(thickness, fc):
    return BentSection(
        Section(Plate(1000, thickness, 360), Plate(200, 5, 360), Plate(200, 30, 360), slab(600, 200, fc))
    )


TWO_POINT = Section(Plate(1200, 6, 336), Plate(300, 12, 313), Plate(450, 20, 300), slab(500, 180, 44.3))


def test_the_lines_give_table_2_of_gupta_et_al():
    plastic = plastic_section(TWO_POINT)
    ratios = [rule(plastic).value / 5026 for rule in (aashto_flexure, eurocode_flexure, gupta_flexure)]
    assert ratios == approx([0.902, 0.945, 0.970], abs=1.5e-3)  # the second is misprinted as 0.916


def test_the_lines_start_at_one_and_end_at_their_limits():
    assert [line.ratio(0.05) for line in (AASHTO, EUROCODE, GUPTA)] == [1, 1, 1]
    assert EUROCODE.ratio(0.4) == approx(0.85)  # EN 1994-1-1, figure 6.3
    deep = replace(plastic_section(TWO_POINT), Dp=410, Dt=1000)
    assert [rule(deep).applies for rule in (aashto_flexure, eurocode_flexure, gupta_flexure)] == [True, False, False]


@pytest.mark.parametrize(("ratio", "expected"), [(71, 1), (73, 2), (82, 2), (84, 3), (123, 3), (125, 4)])
def test_eurocode_classes_a_web_in_pure_bending_at_72_83_and_124(ratio, expected):
    assert classes.class_eurocode(symmetric(ratio)).steps["class"] == f"class {expected}"


@pytest.mark.parametrize(("outstand", "expected"), [(8.9, 1), (9.9, 2), (13.9, 3), (14.1, 4)])
def test_eurocode_classes_a_flange_at_9_10_and_14(outstand, expected):
    assert classes.class_eurocode(symmetric(50, flange_width=10 + 40 * outstand)).steps["class"] == f"class {expected}"


def test_a_web_all_in_compression_at_mp_has_the_limits_of_a_strut():
    section = Section(Plate(400, 10, 235), Plate(200, 20, 235), Plate(400, 40, 235))
    steps = classes.class_eurocode(BentSection(section)).steps
    assert (steps["class_1_limit"], steps["class_2_limit"]) == approx((33, 38))


@pytest.mark.parametrize(("ratio", "expected"), [(50, "compact"), (100, "non-compact"), (200, "slender")])
def test_the_egyptian_classes_are_those_of_table_2_of_abdelrahman_et_al(ratio, expected):
    assert classes.class_egyptian(symmetric(ratio, fy=360)).steps["class"] == expected


@pytest.mark.parametrize(
    ("rule", "step"), [(classes.class_egyptian, "non_compact_limit"), (classes.class_eurocode, "class_3_limit")]
)
def test_the_branches_of_each_limit_meet_at_a_symmetric_section(rule, step):
    section = symmetric(80).section
    less, more = (rule(BentSection(replace(section, top_flange=Plate(b, 20, 235)))) for b in (199.9, 200.1))
    assert less.value == approx(more.value, rel=0.01)
    assert less.steps[step] == approx(more.steps[step], rel=0.01)


def test_aashto_limits_under_a_slab():
    check = classes.class_aashto(BentSection(TWO_POINT, 200000))
    assert (check.value, check.steps["slenderness"]) == approx((3.76 * sqrt(199948 / 313), 49.89), abs=0.005)
    assert check.steps["class"] == "non-compact" and "D/tw = 200" in check.note


def test_aashto_limit_of_a_steel_section_depends_on_its_shape_factor():
    inertia = (200 * 840**3 - 190 * 800**3) / 12
    shape = (200 * 20 * 820 + 10 * 800**2 / 4) / (inertia / 420)
    assert classes.class_aashto(symmetric(80)).value == approx(sqrt(199948 / 235) / (0.54 * shape - 0.09) ** 2)
    assert classes.class_aashto(symmetric(168)).steps["class"] == "slender"  # 5.7 √(E/Fy) = 166.3


def test_the_most_slender_girder_of_gupta_et_al_is_compact_by_their_limit_alone():
    section = Section(Plate(3000, 15, 460), Plate(550, 33, 450), Plate(750, 34, 450), slab(1500, 300, 40))
    assert classes.class_gupta(BentSection(section, 200000)).steps["class"] == "compact"
    assert classes.class_aashto(BentSection(section, 200000)).steps["class"] != "compact"


def test_abdelrahman_limit_by_hand():
    alpha = (2160 + 3600 - 360 - 4080) / 2 / 3600
    check = classes.class_abdelrahman(abdelrahman(10, 40), 40)
    assert check.value == approx(350 * exp(-7.15 * alpha) * 5.4 / sqrt(3.6) * 0.5**0.125)
    assert check.applies and not classes.class_abdelrahman(abdelrahman(10, 60), 60).applies


def test_a_web_in_tension_has_no_limit_and_no_infinite_step():
    check = classes.class_eurocode(abdelrahman(5, 40))
    assert (check.value, check.steps["class"]) == (None, "class 1")
    assert all(abs(value) < 1e9 for value in check.steps.values() if not isinstance(value, str))


def test_effective_width_is_a_quarter_of_the_span_or_the_whole_slab():
    assert slab_action.effective_width(4000, 12000, 100).value == 3100
    assert slab_action.effective_width(2000, 12000, 100).value == 2000


def test_degree_of_connection_counts_the_studs_of_the_shear_span():
    studs = Studs(19, 100, 32, 300, 2, 80, 450, strength=1e5, stiffness=None, slip_capacity=6, degree=None)
    assert slab_action.degree_of_connection(TWO_POINT, studs, 3000).value == approx(20e5 / (0.85 * 44.3 * 500 * 180))
    assert slab_action.degree_of_connection(TWO_POINT, studs, 9000).value == 1
    assert slab_action.degree_of_connection(TWO_POINT, replace(studs, degree=0.3), 3000).value == 0.3


@pytest.mark.parametrize(
    ("bottom_width", "span", "least"), [(200, 4000, 0.4), (200, 10000, 0.55), (200, 26000, 1), (600, 10000, 0.85)]
)
def test_least_degree_for_ductile_studs(bottom_width, span, least):
    section = Section(Plate(600, 10, 355), Plate(200, 20, 355), Plate(bottom_width, 20, 355), slab(2000, 150, 30))
    assert slab_action.least_degree(section, span) == approx(least)
    assert not slab_action.plastic_moment_partial(section, least - 0.01, span).applies

"""A table may give the clear depth of the web or the overall depth of the section."""

import tomllib

import pytest

import fea
from fea.errors import InputError
from fea.study.sweeps.plan import read_plan


@pytest.fixture
def suggested(tmp_path):
    """Gives the sweep that a table's refusal suggests, and the refusal's words."""

    def suggest(text):
        (tmp_path / "girders.csv").write_text(text, encoding="utf-8")
        with pytest.raises(InputError) as caught:
            read_plan(tmp_path / "girders.csv")
        advice = str(caught.value).partition("Check this guess:")[2]
        return {"table": tmp_path / "girders.csv", **tomllib.loads(advice)}, advice

    return suggest


@pytest.mark.parametrize(
    ("text", "M_p_kNm"),
    [
        ("H,bf,tw,tf,L,fy\n400,250,10,20,6000,355\n", 355 * (250 * 20 * 380 + 10 * 360**2 / 4) / 1e6),  # 789.5
        ("Overall depth (cm),b,tw,tf,L,fy\n90,300,12,25,9000,275\n", 275 * (300 * 25 * 875 + 12 * 850**2 / 4) / 1e6),
    ],
)
def test_the_suggested_map_gives_the_plastic_moment_of_a_section_of_that_overall_depth(suggested, text, M_p_kNm):
    plan = read_plan(suggested(text)[0])
    assert fea.check(plan.entries[0].case).M_p_kNm == pytest.approx(M_p_kNm, rel=1e-4)
    assert plan.warnings == ()


@pytest.mark.parametrize(
    ("headers", "cells", "clear_depth"),
    [
        *((header, "400", 360) for header in ("h", "d", "Depth", "Total height", "Girder depth", "h_tot", "O/A depth")),
        *((header, "400", 400) for header in ("D", "hw", "h_w", "Web depth", "Clear depth", "WebHeight_mm")),
        ("d,a", "400,600", 400),
        ("h (mm),hw (mm)", "400,360", 360),
        ("D,d", "400,360", 360),
        ("D,d", "360,400", 360),
    ],
)
def test_the_suggested_map_tells_the_two_depths_apart(suggested, headers, cells, clear_depth):
    sweep, _ = suggested(f"{headers},bf,tw,tf,L,fy\n{cells},250,10,20,6000,355\n")
    assert read_plan(sweep).entries[0].case.web.depth == clear_depth


def test_a_guess_at_a_doubtful_depth_names_the_other_reading(suggested):
    assert "if it is not, write web.depth" in suggested("h,tw\n400,10\n")[1]
    assert "if it is not, write girder.overall_depth" in suggested("D,tw\n400,10\n")[1]


@pytest.mark.parametrize(("field", "header"), [("web.depth", "H"), ("girder.overall_depth", "Web depth")])
def test_a_map_that_mixes_up_the_depths_is_followed_with_a_warning(tmp_path, tiny, field, header):
    (tmp_path / "t.csv").write_text(f"{header},name\n400,A\n")
    plan = read_plan({"base": tiny, "table": tmp_path / "t.csv", "columns": {field: header}})
    assert plan.entries[0].values == {field: 400}
    assert f"`{header}` usually is" in plan.warnings[0]


def test_the_flanges_come_off_the_overall_depth_before_the_ratios_of_the_web_are_set(tiny):
    grid = {"girder.overall_depth": "0.43 m", "top_flange.slenderness": 5, "web.slenderness": 100}
    case = read_plan({"base": tiny, "grid": grid | {"girder.span_over_depth": 3}}).entries[0].case
    assert (case.top_flange.thickness, case.web.depth, case.web.thickness, case.girder.span) == (20, 400, 4, 1200)


def test_both_depths_cannot_be_varied_but_one_may_be_carried_along(tmp_path, tiny):
    with pytest.raises(InputError, match=r"sets web\.depth, which is varied too"):
        read_plan({"base": tiny, "grid": {"girder.overall_depth": 420, "web.depth": 400}})
    (tmp_path / "t.csv").write_text("web.depth,overall_depth\n400,420\n")
    assert read_plan({"base": tiny, "table": tmp_path / "t.csv"}).entries[0].labels == {"overall_depth": "420"}


def test_an_overall_depth_in_a_case_is_not_corrected_to_the_clear_one(tiny):
    with pytest.raises(InputError, match="less the thickness of both flanges"):
        fea.parse_case(tiny | {"web": tiny["web"] | {"overall_depth": 320}})

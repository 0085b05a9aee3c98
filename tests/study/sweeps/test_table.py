"""Tables with headers and units of their own."""

import csv
import json
import tomllib

import pytest

from fea.errors import InputError
from fea.study.sweeps.plan import read_plan
from fea.study.validation.specimens import validation_plan

TABLE = """Bridge 12, girder schedule
Girder No.,Span (ft),D,d,tw [in.],"bf, in",tf_in,Steel,E (ksi),Stiffeners (ft),No. of bolts,Remarks
G-1,40,30,32,5/16,15,1 1/4,A709 Gr 50,"29,000","[10, 30]",8,Peña
G-2,42'-6",36,38,3/8",380 mm,1,A36,,10; 20,8,
"""
COLUMNS = {
    "name": "Girder No.",
    "girder.span": "Span",
    "web": {"depth": "D (in)", "thickness": "tw", "fy": "Steel"},
    **{f"{flange}_flange": {"width": "bf, in", "thickness": "tf_in", "fy": "steel"} for flange in ("top", "bottom")},
    "steel.E": "E (ksi)",
    "stiffeners.at": "Stiffeners",
}


@pytest.fixture
def plan(tmp_path):
    def read(text=TABLE, **keys):
        (tmp_path / "girders.csv").write_text(text, encoding="utf-8")
        return read_plan({"table": tmp_path / "girders.csv", **keys})

    return read


def test_a_schedule_runs_as_it_is_through_a_map(plan):
    first, second = plan(columns=COLUMNS).entries
    assert first.labels == {"name": "G-1", "d": "32", "No. of bolts": "8", "Remarks": "Peña"}
    assert (first.case.girder.span, first.case.web.depth, first.case.web.thickness) == (12192, 762, 7.9375)
    assert (first.case.bottom_flange.width, first.case.top_flange.thickness, first.case.web.fy) == (381, 31.75, 345)
    assert first.values["steel.E"] == pytest.approx(199948, abs=1)
    assert (first.case.stiffeners.at, second.case.stiffeners.at) == ((3048, 9144), (3048, 6096))
    assert (second.case.girder.span, second.case.web.thickness, second.case.top_flange.width) == (12954, 9.525, 380)


def test_a_dash_in_a_row_of_units_leaves_the_header_s_unit(plan):
    keys = {"base": "lee-yoo-g2", "columns": {"web.depth": "D", "web.thickness": "t"}}
    web = plan("D (in),t\n-,cm\n30,0.5\n", **keys).entries[0].case.web
    assert (web.depth, web.thickness) == (762, 5)


def test_with_no_map_one_is_suggested_that_works(plan):
    text = "L（m）,hw (mm),tw (mm),Flange width (mm),tf (mm),Grade\n6,600,6,200,12,S355\n"
    with pytest.raises(InputError) as caught:
        plan(text)
    suggested = tomllib.loads("[columns]" + str(caught.value).partition("[columns]")[2])
    case = plan(text, **suggested).entries[0].case
    assert (case.girder.span, case.web.thickness, case.bottom_flange.width, case.top_flange.fy) == (6000, 6, 200, 355)


@pytest.mark.parametrize(("header", "cure"), [("Web thicknes", "web.thickness"), ("Stegdicke (mm)", "FIELD")])
def test_an_unmapped_dimension_is_not_carried_along_unless_that_is_asked_for(plan, header, cure):
    text, keys = f"h,{header}\n700,5\n", {"base": "lee-yoo-g2", "columns": {"web.depth": "h"}}
    with pytest.raises(InputError, match=f'Add `{cure} = "{header[:9]}'):
        plan(text, **keys)
    assert plan(text, carry=[header], **keys).entries[0].case.web.thickness == 4


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"girder.span": "Spam"}, "no column `Spam`; did you mean `Span`"),
        ({"girder.span": "Span (m)"}, "the table gives `Span` in ft, and the map in m"),
        ({"Span": "girder.span"}, 'Write girder.span = "Span"'),
        ({"girder.spam": "Span"}, "did you mean `girder.span`"),
        ({"girder.span": 3}, "must be a header in quotes"),
        ({"web.depth": "D (Zoll)"}, "may name a unit that is not known"),
    ],
)
def test_a_fault_of_the_map_is_named(plan, columns, expected):
    with pytest.raises(InputError, match=expected):
        plan("Span (ft),D (Zoll)\n40,30\n", base="lee-yoo-g2", columns=columns)


def test_a_row_that_sets_no_field_is_named_in_a_warning(plan):
    (warning,) = plan("name,web.thickness\nSeries 1,\nA,5\n\nNote: by micrometer\n", base="lee-yoo-g2").warnings
    assert 'girders.csv, line 2 ("Series 1"), line 5 ("Note: by micrometer"): no field is set' in warning
    assert not plan("name,web.thickness,web.fy\nA,5,\nB,,355\n", base="lee-yoo-g2").warnings


def test_a_row_of_totals_is_not_analysed_as_a_girder(cli, tmp_path):
    flanges = ",".join(f"{side}_flange.{key}" for side in ("top", "bottom") for key in ("width", "thickness", "fy"))
    (tmp_path / "girders.csv").write_text(
        f"name,girder.span,web.depth,web.thickness,web.fy,{flanges},mesh.size\n"
        "North girder,1200,600,4.5,355,200,12,355,200,12,355,200\n"
        "South girder,1200,600,5.5,355,200,12,355,200,12,355,200\n"
        "Total,2400,1200,10.0,710,400,24,710,400,24,710,400\n"
    )
    options = ("--workers", 1, "--no-pictures", "--no-relies-on")
    outcome = cli("sweep", tmp_path / "girders.csv", "--out", tmp_path / "out", *options)
    assert (outcome.exit_code, outcome.stderr.count('line 4 ("Total"): left out')) == (0, 1)
    with (tmp_path / "out" / "results.csv").open() as file:
        assert [row["name"] for row in csv.DictReader(file)] == ["North girder", "South girder"]
    assert "left out" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")


def test_a_row_of_means_is_neither_a_test_nor_a_point_of_a_fit(cli, tmp_path):
    table = tmp_path / "tests.csv"
    table.write_text("name,web.thickness,measured.V_kN\nA,3,200\nB,4,310\nC,5,390\nMean,4,300\n")
    (tmp_path / "tests.toml").write_text('base = "lee-yoo-g2"\ntable = "tests.csv"\n')
    tests = validation_plan([tmp_path / "tests.toml"])
    assert [entry.labels["name"] for entry in tests.entries] == ["A", "B", "C"]
    assert '"Mean"' in tests.warnings[0]
    outcome = cli("fit", table, "--x", "web.thickness", "--y", "measured.V_kN", "--json", "--no-pictures")
    assert json.loads(outcome.stdout)["count"] == 3 and '"Mean"' in outcome.stderr

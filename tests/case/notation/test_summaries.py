"""Rows of totals and averages, which spreadsheets put among the rows of a table."""

import json
import time

import pytest
from openpyxl import Workbook

from fea.case.notation.tables import read_table

GIRDERS = "name,span,depth,tw,fy\nA,1200,600,4.5,355\nB,1800,700,5.5,355\n"


def read(tmp_path, text):
    (tmp_path / "table.csv").write_text(text, encoding="utf-8")
    return read_table(tmp_path / "table.csv")


@pytest.mark.parametrize(
    "row",
    [
        "Total,3000,1300,10.0,710",
        "TOTALS:,3000,,,",
        "Grand total,2900,1300,10,710",  # out of date
        "Total (2 girders),,,,",
        "Summe,3000,1300,10,710",
        "合計,3000,1300,10,710",
        "Σ,3000,1300,10,710",
        "Bridge 12 total,3000,1300,10,355",
        "All,3000,1300,10,710",
        ",3000,,,",
        "Both girders,3000,1300,10,710",
        "Average,1500,650,5,355",
        "Max.,1800,700,5.5,355",
        "Std. dev.,424,71,0.7,0",
    ],
)
def test_a_row_that_sums_up_the_others_is_left_out_with_a_warning(tmp_path, row):
    sheet = read(tmp_path, f"{GIRDERS}{row}\n")
    assert [row.text("name") for row in sheet.rows] == ["A", "B"]
    (warning,) = sheet.warnings
    assert "line 4" in warning and "left out" in warning


@pytest.mark.parametrize(
    "text",
    [
        f"{GIRDERS}Total Oil viaduct,2400,1300,8,355\n",
        f"{GIRDERS}Summer Street,3000,1300,10,355\n",
        f"{GIRDERS}Max,2400,800,6,355\n",
        f"{GIRDERS}C,1500,650,5,355\n",
        "name,tw\nMin,3.8\nMean,4\nMax,4.2\n",
        "web,flange,tw,tf\nmin,min,3,10\nmin,max,3,12\nmax,min,4,10\nmax,max,4,12\n",
        "tw,collapse\n4,partial\n5,total\n",
        "tw,depth\n2,400\n3,500\n5,900\n",
        "span,depth,tw,tf\n600,300,2,5\n1200,600,4,10\n1800,900,6,15\n",
        "name,tw\nTotal,4\n",
    ],
)
def test_a_girder_that_only_resembles_a_summary_is_kept(tmp_path, text):
    sheet = read(tmp_path, text)
    assert (len(sheet.rows), sheet.warnings) == (text.count("\n") - 1, ())


def test_subtotals_and_several_summaries_are_all_left_out(tmp_path):
    text = (
        "name;span (m);tw\nA;1,2;4,5\nB;1,8;5,5\nWest total;3;10\nC;2,5;6\nD;2,5;7\nEast total;5;13\n"
        "Total;8;23\nMean;2;5,8\nMin;1,2;4,5\n"
    )
    assert [row.text("name") for row in read(tmp_path, text).rows] == ["A", "B", "C", "D"]


def test_a_workbook_without_names_loses_its_row_of_sums(tmp_path):
    book = Workbook()
    for row in (["span", "depth", "fy"], [1200, 600, 355], [1800, 700, 355], [], [3000, 1300, 710]):
        book.active.append(row)
    book.save(tmp_path / "table.xlsx")
    assert [row.number("span") for row in read_table(tmp_path / "table.xlsx").rows] == [1200, 1800]


def test_a_rule_is_not_evaluated_for_a_row_of_totals(cli, tmp_path):
    (tmp_path / "studs.csv").write_text("name,cycles\nA,2e6\nB,5e6\nTotal,7e6\n")
    outcome = cli("rule", "stud_fatigue", "--table", tmp_path / "studs.csv", "--json")
    assert [row["input"]["name"] for row in json.loads(outcome.stdout)] == ["A", "B"]
    assert '("Total"): left out' in outcome.stderr


def test_many_rows_named_like_summaries_are_read_in_good_time(tmp_path):
    start = time.process_time()
    assert len(read(tmp_path, "name,x\n" + "".join(f"max,{x}\n" for x in range(1, 5001))).rows) == 5000
    assert time.process_time() - start < 10

"""Tables that a program holds, in place of a file."""

import numpy as np
import pytest

import fea
from fea.errors import InputError
from fea.study.sweeps.plan import read_plan


@pytest.fixture
def pandas():
    return pytest.importorskip("pandas")


def test_a_data_frame_gives_the_cases_of_the_file_that_it_saves(pandas, tmp_path, tiny):
    frame = pandas.DataFrame(
        {
            "name": ["A", "B", "C"],
            "web.thickness": np.array([2.7, np.nan, 3], "float32"),
            "web.fy": ["S355", None, "50 ksi"],
            "girder.span (m)": pandas.array([1, 2, None], "Int64"),
            "load.at": [[200, 400], None, None],
            "restraints.continuous": [True, False, True],
        }
    )
    frame.to_csv(tmp_path / "t.csv", index=False)
    held, saved = (read_plan({"base": tiny, "table": table}).entries for table in (frame, tmp_path / "t.csv"))
    assert [(entry.case, entry.labels) for entry in held] == [(entry.case, entry.labels) for entry in saved]
    assert [(e.case.web.thickness, e.case.girder.span) for e in held] == [(2.7, 1000), (2, 2000), (3, 600)]


@pytest.mark.parametrize("index_name", ["name", None])
def test_an_index_names_the_rows_and_a_map_reads_the_headers(pandas, tiny, index_name):
    frame = pandas.DataFrame({"tw (cm)": [0.3, 0.4, 0.7]}, pandas.Index(["G1", "G2", "Total"], name=index_name))
    plan = read_plan({"base": tiny, "table": frame, "columns": {"web.thickness": "tw"}})
    assert [(entry.labels["name"], entry.case.web.thickness) for entry in plan.entries] == [("G1", 3), ("G2", 4)]
    assert plan.warnings[0].startswith('table, row 3 ("Total")')


def test_a_data_frame_of_whole_cases_is_a_sweep(pandas, tmp_path, tiny):
    result = fea.sweep(pandas.json_normalize(tiny), tmp_path, workers=1, pictures=False, relies_on=False)
    assert [(row.case.web.depth, row.has_capacity) for row in result.rows] == [(300, True)]


@pytest.mark.parametrize(
    "table", [[{"web.thickness": 3}, {"web.thickness": 4, "name": "B"}], {"web.thickness": np.array([3, 4])}]
)
def test_plain_rows_or_columns_are_a_table(tiny, table):
    assert [entry.case.web.thickness for entry in read_plan({"base": tiny, "table": table}).entries] == [3, 4]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (3, "must be a file's name, a DataFrame"),
        (["a.csv", "b.csv"], "must be a file's name"),
        ([], "has no rows"),
        ({"web.fy": [300], "web.thickness": [3, 4]}, "the same length"),
    ],
)
def test_what_is_no_table_is_refused_with_its_cause(tiny, table, cause):
    with pytest.raises(InputError, match=cause):
        read_plan({"base": tiny, "table": table})

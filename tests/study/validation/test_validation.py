import json
from collections import Counter
from statistics import mean, stdev

import pytest
import tomli_w

from fea.study.validation.specimens import validation_plan

OWN_TESTS = """\
name,web.thickness,measured.V_kN,measured.tested_by,notes
A|1,2,100,Our laboratory,Assumed: a rigid end post.
B,2.5,120,Our laboratory,Assumed: a rigid end post.
C,3,900,Our laboratory,
D,3,,Our laboratory,
"""


def test_the_bundled_tests_fall_into_the_groups_of_their_sources():
    assert Counter(entry.labels["group"] for entry in validation_plan([]).entries) == {
        "steel girders in shear": 15,
        "steel girders loaded on an unstiffened web": 1,
        "composite girders in shear and sagging": 11,
        "composite girders in shear and sagging, with links": 2,
        "composite girders in shear and hogging": 3,
        "composite girders in bending": 1,
        "composite girders in bending, blind": 16,
        "steel girders in bending, blind": 1,
    }


@pytest.mark.parametrize(("names", "count"), [(["steel"], 17), (["lee-yoo", "Lee-Yoo-G2"], 10), (["gomes-v1"], 1)])
def test_tests_are_chosen_by_name_series_or_material(names, count):
    assert len(validation_plan(names).entries) == count


def test_a_misspelt_test_is_named(cli, tmp_path):
    outcome = cli("validate", "lee-yo", "--out", tmp_path)
    assert outcome.exit_code == 2 and "lee-yoo" in outcome.stderr


def test_a_users_table_gets_ratios_statistics_and_a_page_with_its_assumptions(cli, tiny, tmp_path):
    (tmp_path / "ours.csv").write_text(OWN_TESTS)
    (tmp_path / "ours.toml").write_text(tomli_w.dumps({"table": "ours.csv", "base": tiny}))
    command = ("validate", tmp_path / "ours.toml", "--out", tmp_path / "out", "--workers", 1, "--no-pictures")

    outcome = cli(*command, "--json")
    found = json.loads(outcome.stdout)
    assert outcome.exit_code == 3  # D has no measured value
    ratios = [measured / test["analysis"] for measured, test in zip((100, 120, 900), found["tests"], strict=False)]
    models = found["groups"][0]["models"]
    assert models["analysis"]["mean"] == pytest.approx(mean(ratios))
    assert models["analysis"]["cov"] == pytest.approx(stdev(ratios) / mean(ratios))
    assert models["basler"]["count"] == 3
    assert "measured.V_kN" in found["tests"][3]["reason"]

    again = cli(*command, "--page", tmp_path / "manual.md")
    assert again.stderr.startswith("4 of 4 done")
    assert f"{ratios[0]:.2f}" in again.stdout
    page = (tmp_path / "manual.md").read_text(encoding="utf-8")
    assert r"| Assumed: a rigid end post. | A\|1, B |" in page
    assert "| `steel.E` | 210000 |" in page
    assert "C would need" in page and "B would need" not in page
    assert "(images/validation-overview.png)" in page and (tmp_path / "images" / "validation-overview.png").exists()

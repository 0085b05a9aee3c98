import re

import pytest
from pytest import approx

GIRDER = """
girder = { span = "60 ft" }
web = { depth = "69 in", thickness = "0.5 in", fy = "A709-50" }
top_flange = { width = "16 in", thickness = "1 in", fy = "A709-50" }
bottom_flange = { width = "18 in", thickness = "0.875 in", fy = "A709-50" }
"""


def printed(cli, tmp_path, *options, more=""):
    (tmp_path / "case.toml").write_text(GIRDER + more)
    outcome = cli("check", tmp_path / "case.toml", *options)
    assert outcome.exit_code == 0
    return outcome.stdout


def test_the_answer_comes_first_and_the_papers_only_on_request(cli, tmp_path):
    brief = printed(cli, tmp_path)
    assert re.match(r"\s*Eurocodes +en_lateral_torsional governs", brief)
    assert "basler" not in brief and "basler" in printed(cli, tmp_path, "--all")


def test_resistances_are_shown_in_kips(cli, tmp_path):
    """The NSBA's handbook prints 239 kips for this web."""
    row = re.search(r"aashto_web_shear +([\d.]+) +V +([\d.]+) +kips", printed(cli, tmp_path, "--units", "us"))
    assert [float(each) for each in row.groups()] == approx([2 * 239, 239], rel=0.003)


def test_no_limit_state_is_offered_beside_an_opening(cli, tmp_path):
    shown = printed(cli, tmp_path, more="openings = [{ at = 3000, diameter = 500 }]")
    assert shown.count("No answer") == 2 and "en_" not in shown and "aashto_" not in shown


DESIGNED = """
restraints = {{ continuous = true }}
design = {{ code = "aashto" }}
loads = [{{ kind = "self_weight" }}, {load}]
"""


@pytest.mark.parametrize(
    ("load", "words", "status"),
    [
        ('{ kind = "line", value = "1 klf" }', "Passes:", 0),
        ('{ kind = "line", value = "9 klf" }', "Fails: shear; bending in sagging", 4),
        ('{ kind = "vehicle", axles = [100] }', "Incomplete: nothing fails, but it is not checked for service", 4),
    ],
)
def test_the_outcome_of_the_cases_own_code_leads_and_strict_makes_it_the_status(cli, tmp_path, load, words, status):
    text = printed(cli, tmp_path, more=DESIGNED.format(load=load))
    assert re.match(rf"\s*AASHTO +{words}", text) and re.search(r"Eurocodes +For comparison only", text)
    strict = cli("check", tmp_path / "case.toml", "--strict", "--all")
    assert (strict.exit_code, strict.stderr) == (status, "")
    assert re.search(r"fatigue +(NOT CHECKED|does not apply)", strict.stdout)


def test_a_case_without_a_design_cannot_pass_strictly(cli):
    outcome = cli("check", "lee-yoo-g2", "--strict")
    assert outcome.exit_code == 4 and "[design]" in outcome.stderr

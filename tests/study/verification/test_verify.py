"""`fea verify`, on girders whose resistance is known from plastic theory."""

import json

import pytest
import tomli_w
from pytest import approx
from specimens import girder

import fea
from fea.case.defaults import resolve
from fea.case.write import case_to_dict
from fea.study.verification.cases import design_cases
from fea.study.verification.scope import conditions

PLASTIC_MOMENT = 300 * (150 * 20 * 320 + 12 * 300**2 / 4) / 1e6
SLAB = {"width": 1000, "thickness": 120, "fc": 30, "bars": [{"count": 5, "diameter": 12, "depth": 40}]}
WEIGHT = {"kind": "self_weight"}


def compact(*loads, design=None, **tables):
    tables = {"restraints": {"continuous": True}, "mesh": {"size": 150}} | tables
    return girder(300, 12, (150, 20), 4000, 300, loads=list(loads), design=design or {"code": "en"}, **tables)


def line(value, stage="live"):
    return {"kind": "line", "value": value, "stage": stage}


def saved(case, folder):
    (folder / "case.toml").write_text(tomli_w.dumps(case_to_dict(case)))
    return folder / "case.toml"


def test_a_strong_girder_passes_and_a_second_run_computes_nothing(cli, tmp_path):
    path = saved(compact(line(10, "permanent"), line(20), design={"code": "en", "model_factor": 1.2}), tmp_path)
    outcome = cli("verify", path, "--out", tmp_path / "out", "--json", "--workers", 1)
    found = json.loads(outcome.stdout)
    assert (outcome.exit_code, found["passes"]) == (0, True)
    assert found["utilisation"] == approx(1.1 * 1.2 * (1.35 * 10 + 1.5 * 20) * 4**2 / 8 / PLASTIC_MOMENT, rel=0.03)
    assert json.loads((tmp_path / "out" / "verdict.json").read_text()) == found
    report = (tmp_path / "out" / "report.html").read_text()
    assert report.index("Passes: utilisation") < report.index("Elevation")
    assert report.count("data:image/png") == len(found["situations"])

    again = cli("verify", path, "--out", tmp_path / "out", "--no-pictures", "--units", "us")
    assert again.stderr.startswith(f"{len(found['situations'])} of {len(found['situations'])} done")
    assert again.stdout.split()[:2] == ["Verdict", "Passes:"]
    assert all(words in again.stdout for words in ("design.gamma_M1", "EN 1993-2", "Fatigue", " in"))


def test_the_resistance_factors_act_on_the_permanent_load_too(cli, tmp_path):
    """The live load could grow sixfold, yet the permanent one leaves no room for the factors."""
    permanent = 0.88 * 8 * PLASTIC_MOMENT / 4**2 / 1.5
    live = 0.02 * 8 * PLASTIC_MOMENT / 4**2 / 1.75
    path = saved(compact(line(permanent, "permanent"), line(live), design={"code": "aashto"}), tmp_path)
    outcome = cli("verify", path, "--out", tmp_path / "out", "--json", "--no-pictures", "--workers", 1)
    found = json.loads(outcome.stdout)
    assert (outcome.exit_code, found["passes"]) == (4, False)
    assert found["utilisation"] == approx(0.9 * 1.25, rel=0.03)
    assert "no rules for design by analysis" in found["basis"]


def test_a_situation_that_did_not_converge_is_no_pass(cli, tmp_path):
    path = saved(compact(line(1), analysis={"max_steps": 2}), tmp_path)
    outcome = cli("verify", path, "--out", tmp_path / "out", "--json", "--no-pictures", "--workers", 1)
    found = json.loads(outcome.stdout)
    assert (outcome.exit_code, found["passes"], found["utilisation"]) == (3, False, None)
    assert "No verdict" in (tmp_path / "out" / "report.html").read_text()


def test_an_unshored_girder_is_judged_on_the_whole_of_its_load():
    point = {"kind": "point", "at": 2000, "value": 60}
    case = compact(line(40, "steel"), point, slab=SLAB | {"bars": []}, stiffeners={"at": [2000]})
    verdict = fea.verify(case, workers=1)
    by_name = {situation.name.split(" at ")[0]: situation for situation in verdict.situations}
    # At 20 MPa the slab takes 2400 kN of the steel's 2880, and the top 5.3 mm of the flange balances the rest.
    composite = (2880 * 170 + 2400 * 60 - 480 * 5.33 / 2) / 1e3
    assert by_name["sagging"].load_factor == approx(composite / (1.35 * 40 * 2 + 1.5 * 60), rel=0.06)
    assert by_name["the pour"].load_factor == approx(PLASTIC_MOMENT / (1.35 * 40 * 2), rel=0.03)


def test_each_situation_of_a_continuous_girder_is_a_case_with_design_strengths():
    studs = {"diameter": 19, "height": 90, "spacing": 200}
    case = compact(WEIGHT, line(10), girder={"spans": [4000, 5000]}, slab=SLAB, studs=studs)
    found = {each.name: each.case for each in design_cases(case, resolve(case)[0], case.design, 1.375)}
    assert {"the pour", "the pour of span 1 alone", "the pour of span 2 alone"} < set(found)
    assert found["the pour"].slab is None
    assert resolve(found["the pour"])[0].live.vertical == approx(1.35 * sum(w.force for w in resolve(case)[0].weights))
    hogging = next(case for name, case in found.items() if name.startswith("hogging"))
    # EN 1994-1-1, 6.6.3.1: the concrete's 0.29 × 19² √(30 × 31008)/1.25, with the slab's Ec, which is below Ecm
    assert (hogging.slab.fc, hogging.slab.bars[0].fy, hogging.studs.strength) == approx((20, 434.8, 80.8), rel=1e-3)
    assert [(load.stage, load.factor) for load in hogging.loads] == [("steel", approx(1.35 * 1.375)), ("live", 1.5)]


def test_a_bearing_that_the_design_loads_lift_is_a_condition_of_the_verdict():
    case = compact({"kind": "point", "at": 2000, "value": 64}, girder={"spans": [4000, 4000]})
    assert f"The support at x = 8000 mm is held down: the design loads lift it with {1.5 * 6:g} kN." in conditions(
        *resolve(case)
    )


@pytest.mark.parametrize(
    ("changes", "message"), [({"design": None}, "design: is missing"), ({"design": None, "loads": None}, "loads:")]
)
def test_a_verdict_needs_real_loads_and_a_code(changes, message):
    with pytest.raises(fea.InputError, match=message):
        fea.verify(fea.parse_case(compact(line(1)), changes=changes))


def test_a_verdict_says_first_what_it_leaves_open(cli, tmp_path):
    path = saved(compact({"kind": "vehicle", "axles": [40], "at": 2000}, stiffeners={"at": [2000]}), tmp_path)
    outcome = cli("verify", path, "--out", tmp_path / "out", "--no-pictures", "--workers", 1)
    found = json.loads((tmp_path / "out" / "verdict.json").read_text())
    assert (outcome.exit_code, found["passes"], found["outcome"]) == (0, True, "incomplete")
    assert [each["name"] for each in found["not_checked"]] == ["service", "fatigue"]
    for text, later in ((outcome.stdout, "Governs"), ((tmp_path / "out" / "report.html").read_text(), "Situations")):
        assert text.index("Incomplete") < text.index("Fatigue under traffic") < text.index(later)


@pytest.mark.parametrize(("live", "tried"), [(1, True), (20, False)])
def test_a_verdict_tries_strength_iv_where_the_dead_load_rules(live, tried):
    case = compact(line(30, "steel"), line(live), design={"code": "aashto"})
    found = {each.name: each.loads for each in design_cases(case, resolve(case)[0], case.design, 1.25)}
    assert [(load.value, load.factor) for load in found.get("Strength IV", ())] == [(30, 1.5)] * tried

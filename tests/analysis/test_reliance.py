"""`relies_on`: each load without a part is that of the girder whose case leaves the part out."""

import json

import pytest
import specimens
import tomli_w

import fea
from fea.analysis import run as running
from fea.analysis.run import Interrupted, run
from fea.case.write import case_to_dict


def girder(*plates, analysis=(), **tables):
    return specimens.girder(*plates, analysis={"relies_on": True, **dict(analysis)}, **tables)


ALONE = {"analysis.relies_on": False}
US_BEAM = {
    "girder": {"span": "20 ft"},
    "web": {"depth": "17 in", "thickness": "0.3 in", "fy": "50 ksi"},
    "top_flange": {"width": "6.5 in", "thickness": "0.5 in", "fy": "50 ksi"},
    "bottom_flange": {"width": "6.5 in", "thickness": "0.5 in", "fy": "50 ksi"},
    "steel": {"E": "29000 ksi"},
    "restraints": {"at": []},
}
# Stiffeners that the case names, so that the brace is all that is assumed.
NAMED = {"stiffeners": {"panels": 2, "thickness": 10}, "mesh": {"size": 200}}
ENDS = {"end_post": "non-rigid", "overhang": 0}
SMALL = girder(300, 8, (100, 10), girder={"span": 4000} | ENDS, **NAMED)


def by_default(answer):
    return {each.default: each for each in answer.relies_on}


@pytest.fixture(scope="module")
def small():
    return fea.run(SMALL)


def test_an_assumed_brace_is_shown_with_the_load_without_it(small):
    unbraced = fea.run(fea.parse_case(SMALL, changes={"restraints.at": []}))
    assert list(by_default(small)) == ["restraints.at"]
    assert small.relies_on[0].load_without_kN == pytest.approx(unbraced.load_u_kN, rel=5e-3)
    assert unbraced.relies_on == ()


def test_a_twelve_metre_beam_owes_two_thirds_of_its_capacity_to_the_assumed_brace():
    result = fea.run(girder(600, 12, (220, 20), 12000, 355, mesh={"size": 300}))
    # With a bow of only length/1000, it carries 1204 kNm, and 358 unbraced.
    assert 0.8 * 1204 < result.M_u_kNm < 1204
    assert 0.8 * 358 < by_default(result)["restraints.at"].M_without_kNm < 358


def test_a_critical_load_relies_on_the_assumed_end_posts():
    buckling = fea.buckle(US_BEAM, 1)
    assert buckling.modes[0].load_kN > 120
    assert by_default(buckling)["girder.end_post"].load_without_kN == pytest.approx(92.7, rel=0.03)  # beam theory


def test_a_second_beam_relies_on_its_end_posts_and_its_brace():
    case = girder(500, 8, (200, 14), 7000, 355, mesh={"size": 200})
    found = by_default(fea.buckle(case, 1))
    assert {"restraints.at", "girder.end_post"} <= set(found)
    for each in found.values():
        without = fea.buckle(fea.parse_case(case, changes=each.changes | ALONE), 1)
        assert each.load_without_kN == pytest.approx(without.modes[0].load_kN, rel=1e-3)


def test_a_thin_web_relies_on_the_stiffener_under_its_load():
    case = girder(300, 2, (100, 5), 900, mesh={"size": 75})
    bare = fea.run(fea.parse_case(case, changes={"stiffeners.at": []} | ALONE))
    assert bare.failure_mode == "web crippling"
    assert by_default(fea.run(case))["stiffeners.at"].load_without_kN == pytest.approx(bare.load_u_kN, rel=5e-3)


def test_a_plain_shear_girder_pays_for_no_further_run():
    reruns = []
    assert run(fea.load_case("lee-yoo-g2"), on_rerun=reruns.append).relies_on == ()
    assert reruns == []


def test_a_girder_that_could_not_carry_itself_without_a_part_is_listed_with_no_load():
    tables = {"girder": {"span": 17000} | ENDS, "load": {"self_weight": True}, "mesh": {"size": 600}}
    case = girder(400, 8, (120, 10), stiffeners=NAMED["stiffeners"], analysis={"max_twist": 0.1}, **tables)
    result = fea.run(case)
    assert result.status != "stopped"
    assert by_default(result)["restraints.at"].load_without_kN == 0
    assert "self-weight" in by_default(result)["restraints.at"].note


def test_ctrl_c_in_a_further_run_keeps_the_capacity(small):
    def interrupt(how):
        if how.startswith("without"):
            raise KeyboardInterrupt

    with pytest.raises(Interrupted) as caught:
        run(SMALL, on_rerun=interrupt)
    assert (caught.value.result.load_u_kN, caught.value.result.relies_on) == (small.load_u_kN, None)
    assert "interrupted" in caught.value.result.warnings[-1]


def test_it_is_in_the_terminal_the_json_and_the_report(cli, tmp_path):
    case = tmp_path / "small.toml"
    case.write_text(tomli_w.dumps(case_to_dict(SMALL)))
    for command in (("buckle", case), ("run", case, "--out", tmp_path / "out", "--no-pictures")):
        assert "Without the braces assumed at the loads" in " ".join(cli(*command).stdout.split())
    saved = json.loads((tmp_path / "out" / "result.json").read_text())
    for printed in (saved, json.loads(cli("buckle", case, "--json").stdout)):
        assert printed["relies_on"][0]["default"] == "restraints.at"
        assert printed["relies_on"][0]["load_without_kN"] > 0
    assert "Relies on restraints.at" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert fea.load_result(tmp_path / "out").relies_on[0].default == "restraints.at"


def test_a_sweep_lists_it_unless_told_not_to(tmp_path):
    source = {"base": SMALL, "grid": {"web.thickness": [8]}}
    rows = [
        fea.sweep(source, tmp_path / str(flag), workers=1, pictures=False, relies_on=flag).table()[0]
        for flag in (True, False)
    ]
    assert rows[0]["relies_on"].startswith("restraints.at: ")
    assert (rows[1]["relies_on"], rows[1]["load_u_kN"]) == ("", rows[0]["load_u_kN"])


def composite(**slab):
    named = {"stiffeners": {"at": [1500], "thickness": 10}, "girder": {"span": 3000} | ENDS}
    studs = {"diameter": 16, "spacing": 100, "per_row": 2}
    return girder(300, 10, (150, 12), slab={"thickness": 120, "fc": 35} | slab, studs=studs, **named)


@pytest.mark.parametrize(("width", "splits"), [(250, False), (900, True)])
def test_the_cheap_trials_clear_no_part_that_a_whole_run_lists(width, splits, monkeypatch):
    clears, cleared = running.clears, []

    def only_noted(assumption, *rest):
        cleared.extend([assumption.default] * clears(assumption, *rest))
        return False

    monkeypatch.setattr(running, "clears", only_noted)
    monkeypatch.setattr("fea.analysis.assumptions.UNSPLIT", 0.0)
    monkeypatch.setattr("fea.analysis.assumptions.NEEDS_NO_BRACE", 0.0)
    listed = by_default(run(composite(width=width)))
    assert ("slab.transverse_bars" in listed) == splits
    assert "restraints.at" in cleared
    assert not set(cleared) & set(listed)

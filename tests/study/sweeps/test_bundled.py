"""The bundled studies and tests against the figures that their sources print."""

import pytest

from fea.checks import check
from fea.study.sweeps.plan import read_plan
from fea.study.validation.specimens import validation_plan


@pytest.mark.parametrize(("name", "count"), [("gupta-35", 35), ("abdelrahman-18", 18), ("shear-panels", 25)])
def test_every_case_of_a_bundled_sweep_is_valid(name, count):
    assert [entry.problems for entry in read_plan(name).entries] == [()] * count


def test_guptas_sections_give_the_printed_ductility_and_slenderness():
    for entry in read_plan("gupta-35").entries:
        if entry.labels["name"] != "31":  # no one change to its dimensions gives the printed ratios
            result = check(entry.case)
            assert result.Dp_over_Dt == pytest.approx(float(entry.labels["printed_Dp_over_Dt"]), abs=0.0015)
            assert result.two_Dcp_over_tw == pytest.approx(float(entry.labels["printed_2Dcp_over_tw"]), abs=0.85)


def test_abdelrahmans_sections_give_the_printed_plastic_moments_but_for_one_misprint():
    for entry in read_plan("abdelrahman-18").entries:
        printed = float(entry.labels["printed_Mp_kNm"])
        assert check(entry.case).M_p_kNm == pytest.approx(3521 if printed == 3850.5 else printed, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "printed_M4"),
    [("gomes-v1", 52.2), ("gomes-vt2", 57.8), ("gomes-vt3", 69.7), ("lee-yoo-g6", 324.9), ("lee-yoo-g10", 212.0)],
)
def test_the_steel_tests_give_nascimentos_rotated_stress_field(name, printed_M4):
    (entry,) = validation_plan([name]).entries
    assert check(entry.case).checks["rotated_stress_field"].value == pytest.approx(printed_M4, abs=0.1)


def test_one_set_of_defaults_serves_all_tests():
    for entry in validation_plan([]).entries:
        assert not entry.case.model_fields_set & {"imperfection", "mesh", "analysis"}
        assert "restraints" not in entry.case.model_fields_set or "sideways" in entry.case.notes
        assert entry.case.measured.tested_by


def test_one_rule_gives_the_bars_of_every_reinforced_slab_in_shear():
    slabs = [entry.case.slab for entry in validation_plan(["composite"]).entries if entry.case.measured.V_kN]
    assert [len(slab.bars) for slab in slabs].count(2) == 15  # VT1M's slab was plain
    for slab in filter(lambda slab: slab.bars, slabs):
        rule = [(slab.width / 100, 10, share * slab.thickness, 500) for share in (0.25, 0.75)]
        assert [(bars.count, bars.diameter, bars.depth, bars.fy) for bars in slab.bars] == rule
        assert slab.transverse_bars is None

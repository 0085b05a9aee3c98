"""A run over several arrangements of the loads: which governs, and what is said of the others."""

import pytest
from pytest import approx
from specimens import girder
from thin_walled import critical_factor

import fea

COLLAPSE_KN = 4 * 300 * (150 * 20 * 320 + 12 * 300**2 / 4) / 6000 / 1e3  # 4 Mp/L


def beam(*loads, **tables):
    """Its loads stand at mid-span, so those that act upward make it hog, and the others make it sag."""
    tables = {"restraints": {"continuous": True}, "design": {"code": "en"}, "mesh": {"size": 150}} | tables
    points = [
        {"kind": "point", "at": 3000, "value": value, "stage": stage, "height": "shear_centre"}
        for value, stage in loads
    ]
    layout, stiffeners = {"span": 6000, "overhang": 0}, {"at": [3000], "width": 60, "thickness": 8}
    return girder(300, 12, (150, 20), fy=300, girder=layout, loads=points, stiffeners=stiffeners, **tables)


@pytest.mark.parametrize(("stage", "key"), [("permanent", "gamma_DW_inf"), ("steel", "gamma_G_inf")])
def test_a_situation_that_lacks_the_held_loads_does_not_govern_for_that(stage, key):
    result = fea.run(beam((-80, stage), (-50, "live"), (50, "live"), design={"code": "en", key: 0}))
    assert [each.name.split()[0] for each in result.situations] == ["hogging", "sagging"]
    assert 1.35 * 80 + 1.5 * 50 * result.load_factor == approx(COLLAPSE_KN, rel=0.06)


def test_held_loads_that_leave_the_girder_stable_do_not_hide_the_buckling_under_live_ones():
    buckling = fea.buckle(beam((-30, "permanent"), (50, "live"), restraints={}), 1)
    plates = (300, 12, (150, 20), (150, 20))
    critical = critical_factor(plates, 6000, lambda x: min(x, 6000 - x) / 2, point=3000, below_top=150) / 1e3
    assert buckling.modes[0].load_factor == approx((critical + 30) / (1.5 * 50), rel=0.05)


def test_a_bearing_that_lifts_in_a_situation_that_does_not_govern_is_warned_of():
    result = fea.run(beam((100, "live"), (-50, "live")))
    assert result.situation.startswith("sagging") and not result.lift_off
    lifts = "With the loads arranged for hogging at x = 3000 mm: The support at x = 0 mm would lift off"
    assert any(warning.startswith(lifts) for warning in result.warnings)
    assert sum("The mesh is coarse" in warning for warning in result.warnings) == 1

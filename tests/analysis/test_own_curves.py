"""A stress-strain curve of the user's own: how it is scaled, and what is said of that."""

from typing import get_args

import pytest
from plates import WEB, grid_deck, plate_case
from pytest import approx
from specimens import girder

import fea
from fea.analysis.summary.evidence import evidence_for
from fea.case.defaults import resolve
from fea.case.schema import HardeningLaw
from fea.post.failure import Failure

# Ramberg and Osgood's law for a proof stress of 300 MPa.
STAINLESS = {
    "E": 200000,
    "hardening": [
        *([150.0, 0.00075], [171.43, 0.000897], [192.86, 0.001055], [214.29, 0.001261], [235.71, 0.001548]),
        *([257.14, 0.001966], [278.57, 0.002583], [300.0, 0.0035], [330.0, 0.007041], [360.0, 0.017106]),
        *([390.0, 0.035951], [420.0, 0.065152], [450.0, 0.105982], [480.0, 0.159535], [510.0, 0.226775]),
    ],
}
# S355 at 500 °C, by EN 1993-1-2.
HOT = {
    "E": 126000,
    "hardening": [
        *([127.8, 0.001014], [147.19, 0.001311], [173.65, 0.002201], [199.36, 0.003684], [223.13, 0.005761]),
        *([243.99, 0.008431], [260.88, 0.011694], [272.47, 0.01555], [276.9, 0.02]),
    ],
}
CARBON = {"hardening": [[355, 0.0017], [355, 0.015], [490, 0.15]]}
FROM_THE_PROOF_STRESS = STAINLESS | {"hardening": STAINLESS["hardening"][7:]}


def about_the_curve(result):
    return " ".join(warning for warning in result.warnings if warning.startswith("steel.hardening"))


@pytest.mark.parametrize(
    ("steel", "fy", "scaling", "first", "shear"), [(STAINLESS, 300, 2, 150, 387), (HOT, 276.9, 2.17, 127.8, 277)]
)
def test_the_cure_that_the_warning_names_gives_the_capacity_on_the_curve_as_typed(steel, fy, scaling, first, shear):
    warning = about_the_curve(fea.check(girder(flange=(200, 15), fy=fy, steel=steel)))
    assert f"scaled by {scaling} for web.fy, top_flange.fy, bottom_flange.fy" in warning
    assert f"set fy = {first} in each plate" in warning
    cured = fea.run(girder(flange=(200, 15), fy=first, steel=steel))
    assert cured.V_u_kN == approx(shear, rel=0.01)
    assert not any(".fy" in warning or "hardening" in warning for warning in cured.warnings)
    assert (cured.evidence.in_range, cured.evidence.model_factor) == (False, 1.25)


def test_a_tie_of_ones_own_geometry_follows_the_curve_as_typed_or_warns(tmp_path):
    def tie(fy):
        tables = {"plates": [WEB | {"fy": fy}], "loads": [{"group": "right", "force": [1, 0, 0]}], "steel": HOT}
        return fea.run(plate_case(tmp_path / "tie.inp", grid_deck(2), imperfection={"shape": "none"}, **tables))

    assert "by 2.17 for plates.1.fy" in about_the_curve(tie(276.9))
    assert tie(127.8).load_u_kN == approx(276.9 * 600 * 6 / 1e3, rel=0.06)  # the tie narrows as it stretches


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"web.fy": 235}, "by 0.662 for web.fy"),
        ({"stiffeners.fy": 690}, "by 1.94 for stiffeners.fy"),
        ({"segments": [{"start": 0, "end": 600, "top_flange": {"fy": 460}}]}, "for segments.1.top_flange.fy"),
        ({"longitudinal_stiffeners": [{"depth": 150, "width": 50, "thickness": 6, "fy": 235}]}, "stiffeners.1.fy"),
        ({"steel.hardening": [[0, 0], [330, 0.0016], [355, 0.0037], [420, 0.03]]}, "by 1.08 for web.fy"),
        ({"steel.hardening": [[355, 0.0028], [400, 0.005], [420, 0.02]]}, "set steel.E = 126786"),
    ],
)
def test_any_plate_that_departs_from_the_curve_is_named(changes, words):
    assert words in about_the_curve(fea.check(fea.parse_case(girder(fy=355, steel=CARBON), changes=changes)))


def test_plates_near_the_curves_yield_stress_and_a_slabs_bars_raise_no_warning():
    slab = {"width": 600, "thickness": 100, "fc": 30, "bars": [{"count": 4, "diameter": 12, "depth": 40, "fy": 500}]}
    case = fea.parse_case(girder(fy=385, steel=CARBON, slab=slab), changes={"web.fy": 325})
    assert not about_the_curve(fea.check(case))


def test_buckling_warns_as_the_formulas_do(tmp_path):
    case = plate_case(tmp_path / "plate.inp", grid_deck(2), steel=STAINLESS)
    assert "by 2.37 for plates.1.fy" in fea.buckle(case, modes=1).to_dict()["warnings"][0]


@pytest.mark.parametrize(
    ("fy", "steel", "words"),
    [
        (300, STAINLESS, "scaled far"),
        (300, FROM_THE_PROOF_STRESS, "rises sooner"),
        (276.9, HOT, "E is 126000"),
        (300, {"E": 180000}, "E is 180000"),
        (300, CARBON, "scaled far"),
        (355, {"hardening": [[355, 0.00169], [356, 0.025], [1500, 0.04]]}, "rises sooner"),
        (355, {"hardening": [[355, 0.00169], [400, 0.0217], [600, 0.05]]}, "rises sooner"),
        (355, {"hardening": [[355, 0.00169], [356, 0.06], [1500, 0.08]]}, "rises sooner"),
        (355, {"nu": 0.49}, "nu is 0.49"),
        (355, {"nu": 0.03}, "nu is 0.03"),
        (355, {"nu": 0.28}, None),
        *((fy, {"hardening": law}, None) for fy in (235, 355) for law in get_args(HardeningLaw)),
        (355, CARBON, None),
        (355, {"hardening": "yun_gardner", "E": 200000}, None),
    ],
)
def test_only_carbon_steel_is_within_the_range_of_the_tests(fy, steel, words):
    evidence = evidence_for(resolve(girder(fy=fy, steel=steel))[0], Failure("web shear buckling", 300))
    assert evidence.in_range == (words is None)
    assert (words or "within their range") in evidence.note
    assert (evidence.model_factor >= 1.25) == (words is not None)


@pytest.mark.parametrize(
    ("changes", "in_range"),
    [
        ({"steel.hardening": "yun_gardner", "web.fu": 630}, True),
        ({"steel.hardening": "yun_gardner", "web.fu": 900}, False),
        ({"steel.hardening": "yun_gardner", "analysis.strain_limit": 0}, True),
        ({"steel.hardening": "en1993_linear", "analysis.strain_limit": 0.1}, True),  # 355 + 210 MPa
        ({"steel.hardening": "en1993_linear", "analysis.strain_limit": 0.2}, False),  # 355 + 420 MPa
        ({"steel.hardening": "en1993_linear", "analysis.strain_limit": 0}, False),
    ],
    ids=str,
)
def test_a_named_law_is_out_of_range_where_it_outgrows_any_s355(changes, in_range):
    changed = resolve(fea.parse_case(girder(fy=355), changes=changes))[0]
    assert evidence_for(changed, Failure("web shear buckling", 300)).in_range == in_range

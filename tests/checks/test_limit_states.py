"""Girders on which the lowest formula is easily taken for the strength. The values are hand calculations."""

from math import pi, sqrt

import pytest
from pytest import approx

import fea

UNIFORM, UNSHORED = {"kind": "uniform"}, {"kind": "uniform", "construction": "unshored"}


def girder(spans, web, top, bottom, fy, **tables):
    def flange(size):
        return {"width": size[0], "thickness": size[1], "fy": fy}

    plates = {"web": {"depth": web[0], "thickness": web[1], "fy": fy}}
    plates |= {"top_flange": flange(top), "bottom_flange": flange(bottom)}
    return {"girder": {"spans" if isinstance(spans, list) else "span": spans}, **plates, **tables}


def stiffened(*plates, spacing=2000, load=UNIFORM, **tables):
    return fea.check(girder(*plates, stiffeners={"spacing": spacing}, load=load, **tables))


def slab(fc, width=3000, thickness=250, **keys):
    return {"width": width, "thickness": thickness, "fc": fc, **keys}


def test_a_girder_that_buckles_under_its_wet_slab_says_so():
    result = stiffened(
        *(30000, (1400, 14), (350, 20), (500, 35), "S355"),
        load=UNSHORED,
        restraints={"spacing": 10000},
        slab=slab("C35/45"),
        studs={"diameter": 22, "spacing": 200, "per_row": 3, "height": 150},
    )
    for code, governing in result.governing.items():
        assert (governing.check, governing.load_kN) == (f"{code}_lateral_torsional_pour", 0)
        assert governing.stage == "steel" and governing.fails
        assert result.checks[governing.check].steps["effect_kNm"] == approx(2499, rel=0.005)
    assert any("wet slab" in warning for warning in result.warnings)

    aashto = result.checks["aashto_lateral_torsional_pour"]
    assert aashto.value / aashto.steps["C_b"] == approx(2060, rel=0.005)
    # 1720 kNm is for a load at the shear centre. The slab stands on the top flange, and tips it.
    assert 0.9 * 1720 < result.checks["en_lateral_torsional_pour"].value < 1720


def test_class_4_bends_on_its_effective_section():
    bending = stiffened(20000, (1500, 10), (400, 20), (400, 20), "S355").checks["en_bending"]
    assert (bending.value, bending.steps["class"]) == (approx(5180, rel=0.002), "class 4")


def test_flexible_stiffeners_do_not_count():
    flats = {"spacing": 1000, "width": 40, "thickness": 6, "sides": "one"}
    plates = 6000, (1500, 10), (400, 30), (400, 30), "S355"
    result = fea.check(girder(*plates, stiffeners=flats, restraints={"continuous": True}))
    assert result.checks["aashto_web_shear"].value == approx(607, abs=0.5)
    assert result.checks["aashto_shear"].value == approx(607, abs=0.5)
    for code, governing in result.governing.items():
        assert f"{code}_stiffener_stiffness" in governing.breaches


def test_a_thin_web_is_not_compact():
    result = stiffened(40000, (2000, 11), (400, 20), (500, 30), "A709-50", slab=slab(30))
    assert not result.checks["aashto_flexure"].applies
    assert result.checks["aashto_bending"].value == approx(16270, rel=0.005)
    assert "aashto_proportions" in result.governing["aashto"].breaches


def test_the_strongest_steel_stops_at_first_yield():
    checks = stiffened(30000, (1200, 12), (300, 20), (400, 25), "S690", slab=slab(40)).checks
    assert not checks["aashto_flexure"].applies and not checks["eurocode_flexure"].applies
    assert checks["en_bending"].value == approx(14170, rel=0.002)
    assert checks["aashto_bending"].value < 14170
    assert "0.6 f'c" in checks["aashto_bending"].equation


def test_a_continuous_span_is_capped_at_1_3_times_first_yield():
    checks = stiffened(
        *([40000, 40000], (1800, 14), (400, 20), (450, 25), "A709-50"),
        load=UNSHORED,
        restraints={"spacing": 5000},
        slab=slab(30, bars=[{"count": 24, "diameter": 20, "depth": 80}]),
    ).checks
    assert 0.99 * 15600 < checks["aashto_bending"].value <= 15600
    assert not checks["aashto_flexure"].applies


def test_a_wide_slab_acts_over_its_effective_width():
    deck = slab("C30/37", width=6000, thickness=220)
    checks = stiffened(12000, (900, 14), (400, 25), (600, 40), "S460", spacing=1500, slab=deck).checks
    assert checks["en_bending"].steps["b_eff_mm"] == 3000
    assert checks["en_bending"].value == approx(14648, abs=1)
    assert not checks["eurocode_flexure"].applies


def test_a_codes_connection_takes_the_codes_studs():
    studs = {"diameter": 19, "spacing": 250, "per_row": 2, "height": 125}
    deck = slab("C40/50", thickness=220)
    checks = stiffened(20000, (900, 12), (350, 20), (400, 25), "S355", slab=deck, studs=studs).checks
    degree = checks["en_degree_of_connection"]
    assert degree.value == approx(0.83, abs=0.005) and "least of 0.88" in degree.note
    assert not checks["eurocode_flexure"].applies
    strengths = [checks[name].value for name in ("stud_eurocode", "stud_aisc_360", "stud_aisc")]
    assert strengths == approx([102.1, 95.7, 127.6], abs=0.05)


def test_aashto_takes_its_own_modulus():
    checks = fea.check(girder("60 ft", ("69 in", "0.5 in"), ("16 in", "1 in"), ("18 in", "0.875 in"), "A709-50")).checks
    assert [checks[name].value for name in ("aashto_shear", "aashto_web_shear")] == approx([1064, 1064], abs=0.5)


def test_the_limit_of_a_slender_web_depends_on_its_flange():
    steps = fea.check(girder(20000, (1500, 12), (350, 20), (350, 20), "A709-50")).checks["class_aashto"].steps
    assert (steps["class"], steps["non_compact_limit"]) == ("slender", approx(121.5, abs=0.1))


@pytest.mark.parametrize("span", [6000, 20000])
def test_the_critical_moment_in_even_bending_is_timoshenkos(span):
    loads = [{"kind": "moment", "at": 0, "value": 100}, {"kind": "moment", "at": span, "value": -100}]
    result = fea.check(girder(span, (800, 10), (300, 20), (300, 20), 355, loads=loads))
    EIz, GJ = 210e3 * 2 * 20 * 300**3 / 12, 81e3 * (2 * (300 - 0.63 * 20) * 20**3 + 800 * 10**3) / 3
    M_cr = pi / span * sqrt(EIz * GJ + (pi * EIz * 820 / 2 / span) ** 2)
    assert result.checks["en_lateral_torsional"].steps["M_cr_kNm"] == approx(M_cr / 1e6, rel=0.01)


def under_a_wheel(span):
    loads = [{"kind": "point", "at": span / 2, "value": 100, "bearing_length": 200}]
    return fea.check(girder(span, (1000, 8), (250, 20), (250, 20), 355, loads=loads, restraints={"continuous": True}))


@pytest.mark.parametrize(
    ("system", "at"),
    [({"supports": "cantilever"}, 2000), ({"overhang": [600, 600]}, 2600), ({"overhang": [600, 600]}, -600)],
)
def test_a_load_on_the_very_end_of_a_bare_web_is_checked(system, at):
    loads = [{"kind": "point", "at": at, "value": 100, "bearing_length": 200}]
    case = girder(2000, (800, 20), (250, 10), (250, 10), 300, loads=loads, stiffeners={"at": []})
    result = fea.check(case | {"girder": {"span": 2000, "end_post": "non-rigid", **system}})
    checks = result.checks
    assert sum("no stiffener" in warning for warning in result.warnings) == 1
    borne, m1 = 200 / 10, 250 / 20
    assert checks["en_patch_load"].value == approx((borne + 10 * sqrt(m1 / 2 + (borne / 10) ** 2)) * 20 * 300 / 1e3)
    assert checks["aashto_concentrated_load"].value == approx((2.5 * 10 + borne) * 20 * 300 / 1e3)


def test_a_wheel_on_a_bare_web():
    checks = under_a_wheel(4000).checks
    ly = 200 + 2 * 20 * (1 + sqrt(250 / 8 + 0.02 * 50**2))
    F_cr = 0.9 * (6 + 2 / 4**2) * 210e3 * 8**3 / 1000
    assert checks["en_patch_load"].value == approx(0.5 * sqrt(F_cr * ly * 8 * 355) / 1e3, rel=1e-3)
    crippling = 0.8 * 8**2 * (1 + 3 * 200 / 1040 * 0.4**1.5) * sqrt(199948 * 355 * 20 / 8)
    assert checks["aashto_concentrated_load"].value == approx(crippling / 1e3, rel=1e-3)


def test_a_wheel_and_its_moment_govern_together():
    result = under_a_wheel(12000)
    governing, checks = result.governing["en"], result.checks
    assert governing.check == "en_patch_with_bending"
    force, moment = governing.load_kN, governing.load_kN * 12 / 4
    assert force / checks["en_patch_load"].value + 0.8 * moment / checks["en_bending"].value == approx(1.4, rel=1e-3)


@pytest.mark.parametrize(("thickness", "answered"), [(5.2, True), (4.9, False)])
def test_a_flange_that_may_buckle_into_the_web_leaves_the_eurocodes_no_answer(thickness, answered):
    """hw/tw = 0.55 (E/fy) √(Aw/Afc) at tw = 5.03 mm."""
    result = stiffened(20000, (1500, thickness), (300, 30), (300, 30), 355, restraints={"continuous": True})
    assert (result.governing["en"].check is not None) == answered
    assert result.governing["aashto"].check


def test_stresses_are_summed_over_the_stages():
    """By transformed sections, with n = 7 for the live load and 21 for the permanent one."""

    def modulus(n):
        parts = [(8000, 10, 20), (12000, 520, 1000), (8000, 1030, 20), (2000 * 200 / n, 1140, 200)]  # area, z, depth
        axis = sum(area * z for area, z, _ in parts) / sum(area for area, _, _ in parts)
        return sum(area * ((z - axis) ** 2 + depth**2 / 12) for area, z, depth in parts) / axis

    loads = [{"kind": "line", "value": 20, "stage": stage} for stage in ("steel", "permanent", "live")]
    deck = slab(50, width=2000, thickness=200, Ec=30000)
    case = girder(20000, (1000, 12), (400, 20), (400, 20), 500, slab=deck, loads=loads, restraints={"continuous": True})
    moment = 20 * 20000**2 / 8
    left = 500 - moment / modulus(1e12) - moment / modulus(21)
    steps = fea.check(case).checks["en_bending"].steps
    assert (steps["governs"], steps["load_factor"]) == ("bottom flange", approx(left * modulus(7) / moment, rel=1e-3))


def test_a_load_on_the_very_edge_of_a_slab_crushes_it():
    """Its plate is then 40 mm long, and nothing confines the concrete."""
    case = girder(1500, (1200, 16), (400, 25), (400, 25), 355, slab=slab(30, width=1500, thickness=200))
    case["girder"] |= {"supports": "cantilever"}
    governing = fea.check(case | {"loads": [{"kind": "point", "at": 1500, "value": 100}]}).governing
    assert (governing["en"].check, governing["en"].load_kN) == ("en_slab_bearing", approx(480, rel=1e-3))
    assert governing["aashto"].load_kN == approx(0.85 * 480, rel=1e-3)

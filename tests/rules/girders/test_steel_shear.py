import pytest
from pytest import approx

from fea.case.section import Plate, Section
from fea.rules.girders.steel_shear import basler, rotated_stress_field, simple_post_critical, tension_field
from fea.rules.girders.web_panel import WebPanel

MODELS = (basler, tension_field, simple_post_critical, rotated_stress_field)

# Nascimento, tables 2 to 7, for the girders of Gomes 1999, Lee and Yoo 1999, and Shanmugam and Baskar 2003:
# d, a, tw, tf, bf, fy of web, top and bottom flange, E, then M1 to M4 in kN.
PRINTED = {
    "V1": (300, 1800, 2, 5, 100, 275, 275, 275, 207000, 36.9, None, 45.8, 52.2),
    "VT1": (300, 900, 2, 5, 100, 275, 275, 275, 207000, 47.0, 42.6, 47.2, 54.7),
    "VT2": (300, 600, 2, 5, 100, 275, 275, 275, 207000, 56.3, 50.8, 49.4, 57.8),
    "VT3": (300, 300, 2, 5, 100, 275, 275, 275, 207000, 76.4, 73.1, 60.0, 69.7),
    "G1": (400, 400, 4, 15, 130, 318.5, 303.8, 303.8, 204000, 287.0, 299.3, 251.3, 294.2),  # M1 is misprinted as 266.1
    "G2": (600, 600, 4, 10, 200, 318.5, 303.8, 303.8, 204000, 341.5, 318.5, 256.3, 306.1),
    "G3": (600, 600, 4, 15, 200, 318.5, 303.8, 303.8, 204000, 341.5, 348.0, 256.3, 345.3),
    "G4": (400, 600, 4, 15, 130, 318.5, 303.8, 303.8, 204000, 250.4, 265.5, 223.7, 260.3),
    "G5": (600, 900, 4, 10, 200, 318.5, 303.8, 303.8, 204000, 284.7, 253.5, 223.7, 269.1),
    "G6": (600, 900, 4, 20, 200, 318.5, 303.8, 303.8, 204000, 284.7, 304.7, 223.7, 324.9),
    "G7": (600, 1200, 4, 10, 200, 285.2, 303.8, 303.8, 204000, 229.5, 206.7, 199.8, 236.8),
    "G8": (600, 1200, 4, 15, 200, 285.2, 303.8, 303.8, 204000, 229.5, 225.7, 199.8, 255.9),
    "G9": (400, 1200, 4, 10, 130, 293.0, 303.8, 303.8, 204000, 198.0, 197.9, 193.4, 200.8),
    "G10": (400, 1200, 4, 15, 130, 293.0, 303.8, 303.8, 204000, 198.0, 207.2, 193.4, 212.0),
    "SPG1": (750, 1141, 3, 20, 200, 289, 272, 273, 202000, 202.9, 202.3, 118.9, 204.5),  # fyw is misprinted as 286
    "SPG2": (750, 1141, 5, 20, 260, 275, 300, 292, 202000, 396.0, 406.5, 322.1, 430.2),  # M4 is printed as 432.0
}


def panel(d, a, tw, tf, bf, fyw, fy_top, fy_bottom, E, **options):
    return WebPanel(Section(Plate(d, tw, fyw), Plate(bf, tf, fy_top), Plate(bf, tf, fy_bottom)), a, E, **options)


@pytest.mark.parametrize("name", PRINTED)
def test_models_give_the_printed_tables(name):
    for model, printed in zip(MODELS, PRINTED[name][9:], strict=True):
        check = model(panel(*PRINTED[name][:9]))
        assert check.applies == (printed is not None)
        if printed:
            assert check.value == approx(printed, abs=0.1), model.__name__


def test_fixed_edges_give_table_7():
    fixed = panel(*PRINTED["SPG1"][:9], fixed_edges=True)
    assert [model(fixed).value for model in MODELS] == approx([217.9, 221.2, 150.9, 234.4], abs=0.1)


@pytest.mark.parametrize("model", MODELS)
def test_a_stocky_web_carries_its_yield_shear(model):
    assert model(panel(400, 600, 20, 20, 200, 300, 300, 300, 210000)).value == approx(400 * 20 * 300 / 3**0.5 / 1e3)


def test_a_short_panel_buckles_like_the_same_plate_turned_on_its_side():
    upright, lying = (panel(d, a, 4, 10, 200, 300, 300, 300, 210000) for d, a in ((900, 600), (600, 900)))
    assert upright.tau_cr == approx(lying.tau_cr)


def test_a_non_rigid_end_post_anchors_no_tension_field():
    end_panel = panel(*PRINTED["G2"][:9], at_end=True, rigid_end_post=False)
    assert not basler(end_panel).applies and not tension_field(end_panel).applies
    assert rotated_stress_field(end_panel).steps["chi_w"] == approx(0.83 / 1.550, abs=1e-3)
    assert basler(panel(*PRINTED["G2"][:9], rigid_end_post=False)).applies

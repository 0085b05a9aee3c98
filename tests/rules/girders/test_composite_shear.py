import pytest
from pytest import approx

from fea.case.section import Plate, Section, Slab, Studs
from fea.rules.girders.composite_shear import composite_pull_out, composite_strut_and_tie
from fea.rules.girders.web_panel import WebPanel

# Nascimento, section 5.3, for the girders of Gomes 1999, Shanmugam and Baskar 2003, Yatim et al. 2015, and Blanc and
# Navarro 1999. The fy of Yatim's girders is not printed: it is figured back from the printed M4.
STEEL = {  # a, E, web, top flange, bottom flange
    "VT1M": (900, 207000, (300, 2, 275), (100, 5, 275), (100, 5, 275)),
    "CPG1": (1141, 202000, (750, 3, 289), (200, 20, 272), (200, 20, 273)),
    "CPG2": (1141, 202000, (750, 5, 275), (260, 20, 300), (260, 20, 292)),
    "CPG3": (1141, 202000, (750, 3, 289), (200, 20, 272), (200, 20, 273)),
    "CPG4": (1141, 202000, (750, 5, 275), (260, 20, 300), (260, 20, 292)),
    "G1C20": (884.75, 202000, (750, 3, 325), (200, 20, 325), (200, 20, 325)),
    "G1C30": (884.75, 202000, (750, 3, 303), (200, 20, 303), (200, 20, 303)),
    "G2C30": (884.75, 202000, (750, 3, 277), (200, 20, 277), (200, 20, 277)),
    "G3C30": (884.75, 202000, (750, 3, 304), (200, 20, 304), (200, 20, 304)),
    "G4C20": (884.75, 202000, (750, 3, 278), (200, 20, 278), (200, 20, 278)),
    "G4C30": (884.75, 202000, (750, 3, 290), (200, 20, 290), (200, 20, 290)),
    "G5C30": (884.75, 202000, (750, 3, 295), (200, 20, 295), (200, 20, 295)),
    "G6C30": (884.75, 202000, (750, 3, 300), (200, 20, 300), (200, 20, 300)),
    "F1P3": (1200, 202000, (800, 6, 393), (160, 10, 378), (200, 15, 353)),
    "F1P5": (1800, 202000, (800, 6, 393), (160, 10, 378), (200, 15, 353)),
}
CONCRETE = {  # slab (b, h, fc, fctm), studs (height, head, spacing, per row, gauge), degree, printed ML1 and ML2
    "VT1M": ((500, 60, 45, 3.8), (40, 18, 100, 1, 0), 1.0, 71.0, 71.8),
    "CPG1": ((1000, 150, 40.2, 3.0), (100, 32, 155, 2, 155), 1.0, 437.4, 437.2),
    "CPG2": ((1000, 150, 41.9, 3.0), (100, 32, 155, 2, 155), 1.0, 658.1, 644.3),
    "CPG3": ((1000, 150, 45.9, 3.7), (100, 32, 155, 2, 155), 1.0, 446.6, 487.9),
    "CPG4": ((1000, 150, 45.0, 3.7), (100, 32, 155, 2, 155), 1.0, 662.8, 695.0),
    "G1C20": ((1000, 150, 19.7, 2.0), (103, 32, 135, 2, 80), 1.0, 494.2, 405.4),
    "G1C30": ((1000, 150, 31.7, 2.4), (103, 32, 135, 2, 80), 1.0, 511.0, 416.5),
    "G2C30": ((1000, 150, 33.3, 2.9), (103, 32, 279, 2, 80), 0.5, 486.8, 381.9),
    "G3C30": ((1000, 150, 27.2, 1.9), (103, 32, 465, 2, 80), 0.3, 489.9, 356.9),
    "G4C20": ((1000, 150, 30.1, 2.5), (103, 32, 465, 2, 80), 0.1, 466.0, 331.6),
    "G4C30": ((1000, 150, 35.5, 2.3), (103, 32, 465, 1, 0), 0.1, 484.7, 342.5),
    "G5C30": ((1000, 150, 28.9, 2.1), (85, 29, 116, 1, 0), 0.8, 496.8, 355.7),
    "G6C30": ((1000, 150, 35.9, 2.0), (116, 40, 465, 2, 80), 0.5, 502.7, 385.4),
    "F1P3": ((800, 140, 40, 2.5), (125, 32, 150, 2, 80), 1.0, 990.4, 832.3),
    "F1P5": ((800, 140, 40, 2.5), (125, 32, 150, 2, 80), 1.0, 814.8, 713.1),
}


def inputs(name):
    length, E, *plates = STEEL[name]
    (width, thickness, fc, fctm), stud, degree, *_ = CONCRETE[name]
    slab = Slab(width, thickness, fc, Ec=30000, ft=fctm, fracture_energy=0.1)
    studs = Studs(19, *stud, fu=450, strength=1e5, stiffness=None, slip_capacity=6, degree=None)
    return WebPanel(Section(*(Plate(*plate) for plate in plates), slab), length, E), slab, studs, degree


@pytest.mark.parametrize(
    ("name", "steel", "concrete"), [("VT1M", 44.1, 27.7), ("CPG1", 219.8, 217.4), ("CPG3", 219.8, 268.1)]
)
def test_pull_out_splits_the_printed_value_into_steel_and_slab(name, steel, concrete):
    steps = composite_pull_out(*inputs(name)).steps
    assert (steps["V_s_kN"], steps["V_c_kN"]) == approx((steel, concrete), abs=0.2)


@pytest.mark.parametrize("name", [name for name in STEEL if name != "G5C30"])  # whose printed ML2 is 7% higher
def test_pull_out_gives_the_printed_column(name):
    estimated_fy = name.startswith("G")
    assert composite_pull_out(*inputs(name)).value == approx(CONCRETE[name][-1], rel=0.02 if estimated_fy else 0.005)


@pytest.mark.parametrize("name", STEEL)
def test_the_assumed_strut_stays_as_near_the_printed_column_as_the_manual_says(name):
    assert 0.875 < composite_strut_and_tie(*inputs(name)).value / CONCRETE[name][-2] < 1.135


def test_strut_and_tie_terms_by_hand():
    steps = composite_strut_and_tie(*inputs("CPG1")).steps
    flange = 200 * 20 * 272
    assert steps["M_pn_kNm"] == approx(flange * (160 - flange / (0.85 * 40.2 * 1000) / 2) / 1e6)
    assert steps["V_c_B_kN"] == approx(0.17 * 40.2**0.5 * 800 * 127.5 / 1e3)
    assert steps["V_c_D_kN"] == approx(2 * 0.51 * 40.2 * 804.2 * 100**2 / (100**2 + 155**2) / 1e3, rel=1e-3)


def test_strut_and_tie_needs_full_connection():
    assert composite_strut_and_tie(*inputs("G1C30")).applies
    assert not composite_strut_and_tie(*inputs("G2C30")).applies

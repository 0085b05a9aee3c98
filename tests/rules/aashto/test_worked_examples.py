"""Printed values of the NSBA Steel Bridge Design Handbook's example 1 and of an FHWA example, in inches and ksi."""

import pytest
from pytest import approx

from fea.case.schema import BarsTable
from fea.case.section import Plate, Section, Slab
from fea.rules.aashto.flexure import compact_moment
from fea.rules.aashto.section import Flexure
from fea.rules.girders.code_shear import aashto_shear
from fea.rules.girders.web_panel import WebPanel
from fea.sections.elastic import properties
from fea.sections.plastic import plastic_axis, plastic_moment
from fea.sections.staged import Moments, StagedSection
from fea.sections.strips import Strip, steel_strips

INCH, KSI, KIP = 25.4, 6.894757, 4448.222
KIP_FT = 12 * INCH * KIP


def printed(value):
    return approx(value, rel=0.01)


def plate(width, thickness, Fy=50):
    return Plate(width * INCH, thickness * INCH, Fy * KSI)


SPAN = Section(plate(69, 0.5), plate(16, 1), plate(18, 1.75))  # section 1-1
PIER = Section(plate(69, 0.5625), plate(18, 2, 70), plate(20, 2, 70))  # section 2-2
SURFACE = (69 + 1 + 2.5 + 9) * INCH  # the deck stands 2.5 in clear of the top flange


def with_deck(n=1):
    return [*steel_strips(SPAN), Strip("slab", SURFACE - 9 * INCH, SURFACE, 114 * INCH / n, 0.85 * 4 * KSI, 0.0)]


def test_the_elastic_sections():
    assert properties(steel_strips(SPAN)).inertia / INCH**4 == printed(68971)
    assert properties(with_deck(24)).inertia / INCH**4 == printed(137441)
    assert properties(with_deck(8)).inertia / INCH**4 == printed(191183)
    assert properties(steel_strips(PIER)).inertia / INCH**4 == printed(111027)


def test_a_compact_section_in_a_continuous_span():
    Mp, Dp = plastic_moment(with_deck()), SURFACE - plastic_axis(with_deck(), True)
    assert Mp / (KIP * INCH) == printed(197572)
    assert Dp / INCH == printed(11.88)

    steel = properties(steel_strips(SPAN))
    staged = StagedSection(steel, properties(with_deck(24)), properties(with_deck(8)), steel)
    My = staged.yield_moment(Moments(2752.5 * KIP_FT, 901.75 * KIP_FT), -1.75 * INCH, 50 * KSI, sagging=True)
    assert My / KIP_FT == printed(12278)

    Dp_over_Dt = Dp / (SURFACE + 1.75 * INCH)
    free, capped = compact_moment(Mp, Dp_over_Dt).value, compact_moment(Mp, Dp_over_Dt, My).value
    assert free / KIP_FT == printed(15972)
    assert capped / KIP_FT == printed(15961)
    assert capped < free


def flange_limit(trial):
    """In ksi: the compression flange's stress at which the utilisation would be 1."""
    return trial.working().steps["f_c_MPa"] / trial.utilisation / KSI


def test_the_steel_under_its_wet_deck():
    bare, moments = Flexure(SPAN, sagging=True, pouring=True), Moments(2000 * KIP_FT)
    assert flange_limit(bare.bend_buckling(moments)) == printed(34.54)
    assert flange_limit(bare.lateral_buckling(moments, 288 * INCH, bare.radius, Cb=1.016)) == printed(35.62)


def test_a_hybrid_section_at_the_pier():
    """The example's 10.56 in² of bars are placed so as to give its Dc."""
    bars = BarsTable(count=24, diameter=0.7485 * INCH, depth=2.9 * INCH)
    deck = Slab(114 * INCH, 9 * INCH, 4 * KSI, 3625 * KSI, ft=3.0, fracture_energy=0.1, bars=(bars,))
    pier = Flexure(Section(PIER.web, PIER.top_flange, PIER.bottom_flange, deck), sagging=False)
    trial = pier.lateral_buckling(Moments(live=-10000 * KIP_FT), 204 * INCH, pier.radius, Cb=1.229)
    steps = trial.working().steps
    assert steps["D_c_mm"] / INCH == approx(36.96, rel=0.003)
    assert steps["R_b"] == approx(0.989, abs=0.001)  # 1% would not tell these two from 1
    assert steps["R_h"] == approx(0.984, abs=0.001)
    assert flange_limit(trial) == printed(68.12)


@pytest.mark.parametrize(
    ("web", "bottom", "length", "at_end", "kips"),
    [
        (plate(69, 0.5), 1.75, 1000, False, 239),  # unstiffened
        (plate(69, 0.5), 1.75, 87, True, 390),
        (plate(69, 0.5), 0.875, 201, False, 475),
        (plate(69, 0.5), 1.75, 207, False, 468),
        (plate(42, 0.4375), 1.75, 1000, False, 263.2),  # the FHWA's
    ],
)
def test_shear(web, bottom, length, at_end, kips):
    panel = WebPanel(Section(web, plate(16, 1), plate(18, bottom)), length * INCH, at_end=at_end)
    assert 1e3 * aashto_shear(panel).value / KIP == printed(kips)


def test_shear_buckling_without_a_tension_field():
    steps = aashto_shear(WebPanel(SPAN, 207 * INCH)).steps
    assert 1e3 * steps["C"] * steps["V_p_kN"] / KIP == printed(266)

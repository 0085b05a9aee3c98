import random

import pytest

from fea.case.notation.grades import strength
from fea.case.notation.quantities import parse_quantity
from fea.errors import InputError


# The customary factors are those of NIST Special Publication 811, appendix B.
@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("0.6 m", "mm", 600),
        ("60cm", "mm", 600),
        ("24 in", "mm", 609.6),
        ("100 ft", "mm", 30480),
        ("50 ksi", "MPa", 344.73785),
        ("4000 psi", "MPa", 27.579028),
        ("210 GPa", "MPa", 210000),
        ("355 N/mm²", "MPa", 355),
        ("355e6 Pa", "MPa", 355),
        ("3.6 t/cm^2", "MPa", 353.0394),
        ("10 kip", "kN", 44.48222),
        ("100 kip-ft", "kNm", 135.5818),
        ("2 kN·m", "kNm", 2),
        ("5 %", "", 0.05),
        ("3,5", "", 3.5),
        ("0,125 m", "mm", 125),
        ("1.200", "", 1.2),
        ("1,200.5", "", 1200.5),
        ("1.200,5", "", 1200.5),
        ("1,200,000", "", 1.2e6),
        ("210\u00a0000", "", 210000),
        ("1'200", "", 1200),
        ("−3", "", -3),
        ("40'", "mm", 12192),
        ('5/16"', "mm", 7.9375),
        ("15 in.", "mm", 381),
        ("1'-3\"", "mm", 381),
        ("1 ft 3 in", "mm", 381),
        ("1’ - 3”", "mm", 381),
        ("-1'3''", "mm", -381),
        ("40'-0", "mm", 12192),
        ("2'-6 1/2\"", "mm", 774.7),
        ("2′-0½″", "mm", 622.3),
        ("1 1/4 in", "mm", 31.75),
        ('1-1/4"', "mm", 31.75),
        ("1¼ in", "mm", 31.75),
        ("1⁵⁄₁₆″", "mm", 33.3375),
        ("29,000 ksi", "MPa", 199947.95),
        ("1,200 kip-ft", "kNm", 1626.982),
        ("1,500 lb", "kN", 6.672333),
        ("0.64 klf", "kN/m", 9.340098),
        ("150 pcf", "kg/m3", 2402.769),
        ("2,1E+05", "", 210000),
    ],
)
def test_quantities_are_read_as_people_write_them(text, unit, expected):
    assert parse_quantity(text, unit) == pytest.approx(expected, rel=1e-6)


def test_metres_give_whole_millimetres_exactly():
    for millimetres in random.Random(1).sample(range(1, 100_000), 500):
        assert parse_quantity(f"{millimetres / 1000} m", "mm") == millimetres


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("1,200", "ambiguous.*Write 1200 or 1.2"),
        ("1,234 m", "ambiguous.*Write 1234 or 1.2340"),
        ("50 ksi", "not a unit of a length"),
        ("5/16", 'needs its unit, as in "5/16 in"'),
        ("11/4 in", "not a proper fraction"),
        ("1/0 in", "not a proper fraction"),
        ("1'-14\"", "fewer than 12"),
        ("1'200\"", "fewer than 12"),
        ("10' 20'", "not a unit"),
        ("1.2.3", "one number"),
        ("12,34.5", "one number"),
        ("nan", "must be a number"),
        (float("nan"), "finite"),
        ("1e999", "finite"),
        (10**400, "too large"),
        (True, "must be a number"),
    ],
)
def test_a_doubtful_number_is_refused_with_its_cause(value, cause):
    with pytest.raises(InputError, match=cause):
        parse_quantity(value, "mm")


@pytest.mark.parametrize(
    ("grade", "key", "thickness", "expected"),
    [
        ("S355", "fy", 40, 355),
        ("s 355 j2+n", "fy", 41, 335),
        ("S690QL", "fy", 60, 650),
        ("S500Q", "fy", 60, 480),
        ("S500M", "fy", 60, 450),
        ("SM570", "fy", 16, 460),
        ("SM570", "fy", 17, 450),
        ("EN 10025-2 S355J2W+N", "fy", 20, 355),
        ("A992", "fy", 25, 345),
        ("A992 Gr 50", "fy", 25, 345),
        ("A572 Gr 50", "fy", 25, 345),
        ("ASTM A572 Gr. 65", "fy", 25, 450),
        ("A709-50W", "fy", 101.6, 345),
        ("ASTM A709/A709M Grade 345W", "fy", 25, 345),
        ("AASHTO M270 Grade 50T2", "fy", 25, 345),
        ("Grade 50", "fy", 25, 345),
        ("A709 Gr HPS 70W", "fy", 50, 485),
        ("HPS 100W", "fy", 76.2, 620),
        ("A588 Grade B", "fy", 25, 345),
        ("ASTM A36", "fy", 25, 250),
        ("JIS G 3106 SM490YB", "fy", 41, 335),
        ("SM400A", "fy", 17, 235),
        ("ＳＳ４００", "fy", 16, 245),
        ("SMA490AW", "fy", 16, 365),
        ("Q235B", "fy", 17, 225),
        ("GB/T 1591 Q355ND", "fy", 41, 335),
        ("Q345qD", "fy", 50, 345),
        ("E250", "fy", 19, 250),
        ("IS 2062 E 250 BR", "fy", 20, 240),
        ("IS 2062:2011 E350 (Fe 490)", "fy", 41, 320),
        ("Fe 410W", "fy", 10, 250),
        ("AS/NZS 3678-350", "fy", 12, 360),
        ("AS 3678 Grade 250L15", "fy", 13, 250),
        ("WR350", "fy", 20, 340),
        ("A615 Gr 60", "fy", None, 420),
        ("B500B", "fy", None, 500),
        ("C40/50", "fc", None, 40),
        ("355 MPa", "fy", 10, None),
    ],
)
def test_a_grade_gives_its_standard_strength(grade, key, thickness, expected):
    assert strength(grade, key, thickness) == expected


@pytest.mark.parametrize(
    ("grade", "key", "thickness"),
    [
        ("S356", "fy", 10),
        ("S690JR", "fy", 10),
        ("S550M", "fy", 10),
        ("A572", "fy", 10),
        ("Grade 350", "fy", 10),
        ("A572-65", "fy", 40),
        ("S355", "fy", 90),
        ("C40", "fc", None),
        ("C40/50", "fy", 10),
    ],
)
def test_an_unknown_or_ambiguous_grade_is_refused(grade, key, thickness):
    with pytest.raises(InputError, match="MPa"):
        strength(grade, key, thickness)

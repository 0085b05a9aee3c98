"""The nominal strengths that grades of steel and concrete stand for."""

import re
import unicodedata
from collections.abc import Mapping
from math import inf
from typing import Any

from fea.case.notation.names import nearest_name
from fea.errors import InputError

# Yield strength up to each thickness: EN 1993-1-1 table 3.1, and EN 1993-1-12 table 1 from S500 on.
# Where qualities of one grade differ, as S355 W and S355 M do, the lowest stands here.
EUROPEAN_STEELS = {
    "S235": {40: 235, 80: 215},
    "S275": {40: 275, 80: 255},
    "S355": {40: 355, 80: 335},
    "S420": {40: 420, 80: 390},
    "S450": {40: 440, 80: 410},
    "S460": {40: 460, 80: 430},
    "S500": {40: 500, 100: 450, 150: 440},  # S500 M and J0 are weaker than S500 Q past 40 mm
    "S500Q": {50: 500, 100: 480, 150: 440},
    "S550": {50: 550, 100: 530, 150: 490},
    "S620": {50: 620, 100: 580, 150: 560},
    "S690": {50: 690, 100: 650, 150: 630},
}
JAPANESE_STEELS = {  # JIS G 3101 (SS), G 3106 (SM), G 3114 (SMA), G 3136 (SN) and G 3140 (SBHS)
    **{name: {16: 245, 40: 235, 100: 215} for name in ("SS400", "SM400", "SMA400")},
    "SM490": {16: 325, 40: 315, 100: 295},
    **{name: {16: 365, 40: 355, 75: 335, 100: 325} for name in ("SM490Y", "SM520", "SMA490")},
    **{name: {16: 460, 40: 450, 75: 430, 100: 420} for name in ("SM570", "SMA570")},
    "SN400": {40: 235, 100: 215},
    "SN490": {40: 325, 100: 295},
    "SBHS400": {100: 400},
    "SBHS500": {100: 500},
    "SBHS700": {75: 700},
}
# Each limit is the larger of the standard's two, in inches and in mm: 4 in is 101.6 mm.
ASTM_STEELS: dict[str, dict[float, int]] = {
    "A36": {203.2: 250},
    "A572-42": {152.4: 290},
    "A572-50": {101.6: 345},
    "A572-55": {50.8: 380},
    "A572-60": {32: 415},
    "A572-65": {32: 450},
    "A588": {101.6: 345, 127: 315, 203.2: 290},
    "A514": {65: 690, 152.4: 620},
    "A709-36": {101.6: 250},
    **{name: {101.6: 345} for name in ("A709-50", "A709-50W", "A709-HPS50W")},
    "A709-50CR": {50.8: 345},
    "A709-HPS70W": {101.6: 485},
    "A709-HPS100W": {65: 690, 101.6: 620},
    **{name: {inf: 345} for name in ("A992", "A709-50S", "A913-50")},
    "A913-65": {inf: 450},
}
# GB 50017-2017 table 4.4.1, but GB/T 1591-2018 for Q355, and GB/T 714-2015 for the bridge steels, which end in q.
CHINESE_STEELS = {
    "Q235": {16: 235, 40: 225, 100: 215},
    "Q345": {16: 345, 40: 335, 63: 325, 80: 315, 100: 305},
    "Q355": {16: 355, 40: 345, 63: 335, 80: 325, 100: 315, 150: 295},
    "Q390": {16: 390, 40: 370, 63: 350, 100: 330},
    "Q420": {16: 420, 40: 400, 63: 380, 100: 360},
    "Q460": {16: 460, 40: 440, 63: 420, 100: 400},
    "Q345Q": {50: 345, 100: 335},
    "Q370Q": {50: 370, 100: 360},
    "Q420Q": {50: 420, 100: 410},
}
UNDER_20 = 19.999  # a plate of just 20 mm is in the second step of IS 2062
INDIAN_STEELS = {  # IS 2062:2011, table 2
    f"E{steps[0]}": dict(zip((UNDER_20, 40, inf), steps, strict=True))
    for steps in (
        (250, 240, 230),
        (275, 265, 255),
        (300, 290, 280),
        (350, 330, 320),
        (410, 390, 380),
        (450, 430, 420),
    )
}
AUSTRALIAN_STEELS = {  # plates to AS/NZS 3678, as in AS 4100 table 2.1
    "AS3678-250": {8: 280, 12: 260, 50: 250, 80: 240, 150: 230},
    "AS3678-300": {8: 320, 12: 310, 20: 300, 50: 280, 80: 270, 150: 260},
    "AS3678-350": {12: 360, 20: 350, 80: 340, 150: 330},
    "AS3678-400": {12: 400, 20: 380, 80: 360},
    "AS3678-450": {20: 450, 32: 420, 50: 400},
    "AS3678-WR350": {50: 340},
}
STEELS: dict[str, Mapping[Any, int]] = {
    **EUROPEAN_STEELS,
    **JAPANESE_STEELS,
    **ASTM_STEELS,
    **CHINESE_STEELS,
    **INDIAN_STEELS,
    **AUSTRALIAN_STEELS,
}
SAME_STEEL = {"FE410": "E250", "FE440": "E300", "FE490": "E350", "FE540": "E410", "FE570": "E450"}
IN_KSI = {"250": "36", "290": "42", "345": "50", "380": "55", "415": "60", "450": "65", "485": "70", "690": "100"}

# The patterns see a name in capitals, without blanks, hyphens, points or the word "grade".
STANDARD = r"ASTM|AASHTO|(?:BS|DIN)?EN10025[1-6]?|JIS(?:G31\d\d)?|GB(?:/?T)?(?:700|714|1591)?|IS:?2062"
DELIVERY = r"(?:\+(?:N|M|AR))?(?:\+?Z[123]5)?"
SPELLINGS = (
    r"(S[234]\d\d)(?:JR|J0|JO|J2|K2|N/NL|NL|N|M/ML|ML|M|QL1|QL|Q)?(?:G[1-4])?W?" + DELIVERY,
    r"(S500)(?:J0|JO|M/ML|ML|M)?" + DELIVERY,
    r"(S500Q)(?:L1?)?" + DELIVERY,
    r"(S[5-9]\d\d)(?:QL1|QL|Q)?" + DELIVERY,  # stronger plate is only made quenched and tempered
    r"(SM490Y)[AB]?|(S[SMN]\d{3})[ABC]?|(SMA\d{3})[ABC]?[WP]?|(SBHS\d{3})W?",
    r"(Q\d{3}Q)[C-F]?|(Q\d{3})[NM]?[A-F]?(?:Z[123]5)?",
    r"(E\d{3})(?:\(FE\d{3}W?\))?(?:A|BR|B0|BO|B|C)?|(FE\d{3})W?[ABC]?",
    r"(A36)M?(?:/A36M)?(?:36)?|(A992|A588)M?(?:/A\d+M)?(?:50)?|(A588|A514)M?[A-T]|(A514)M?",
)
ASTM_GRADE = r"(A572|A709|A913|M270|)M?(?:/A\d+M)?(HPS|)(\d{2,3})(W|S|CR|)(?:[TF][123]?)?"
AUSTRALIAN_GRADE = r"AS(?:/?NZS)?(?:3678)?((?:WR)?\d{3})(?:L\d+)?|(WR350)(?:L\d+)?|(\d{3})L\d+"
BARS = r"B(400|450|500|550|600)[ABC]?|HRB(400|500)E?|SD(345|390|490)|FE(415|500|550)D?|D(500)[NLE]"
US_BARS = {"A61560": 420, "A70660": 420}

# Cylinder and cube strengths of EN 206.
CONCRETES = {12: 15, 16: 20, 20: 25, 25: 30, 28: 35, 30: 37, 32: 40, 35: 45, 40: 50, 45: 55, 50: 60, 55: 67, 60: 75}
CONCRETES |= {70: 85, 80: 95, 90: 105, 100: 115}


def strength(text: str, key: str, thickness: float | None = None) -> float | None:
    """The `fy` or `fc` of a grade, in MPa; None if the text is no grade. Without a thickness, a plate is thin."""
    text = unicodedata.normalize("NFKC", text[:100]).strip().upper()
    if key == "fy" and (re.match(r"[A-Z].*\d", text) or text == "50W"):
        return _yield_strength(text, thickness or 0.0)
    if key == "fy" and (plate := re.fullmatch(r"(\d{3}) ?L\d+", text)):
        raise InputError(f"{text} needs its standard. Write AS3678-{plate[1]}, or give the strength in MPa")
    grade = re.sub(r"\s", "", text)
    return _cylinder_strength(grade) if key == "fc" and re.match(r"[A-Z]+\d", grade) else None


def _yield_strength(typed: str, thickness: float) -> float:
    bare = re.sub(r"GRADE|GR(?=[\s.-]*[\dA-Z])|:(?:19|20)\d\d|[\s.,_‐-―-]", "", typed)
    bare = re.sub(rf"^(?:{STANDARD})|(?:{STANDARD})$", "", bare)
    if bar := re.fullmatch(BARS, bare):
        return float(next(filter(None, bar.groups())))
    if bare in US_BARS:
        return float(US_BARS[bare])
    if (steps := STEELS.get(grade := _listed_name(bare))) is None:
        near = _likely_grade(bare)
        raise InputError(
            f"unknown grade {typed[:30]}{f' (did you mean {near}?)' if near else ''}. Give the strength in MPa, or a "
            "grade such as S355, A709-50W, A572-50, SM490, Q355, E350, AS3678-350 or B500"
        )
    if thickness > max(steps):
        raise InputError(f"{grade} has no tabulated strength past {max(steps)} mm thick. Give the strength in MPa")
    return float(next(fy for limit, fy in steps.items() if not thickness > limit))


def _likely_grade(bare: str) -> str | None:
    """Only a grade that the name begins with, or that begins with the name: others are other steels."""
    name = f"AS3678{bare}" if bare[:3].isdecimal() else bare
    squeezed = {grade: grade.replace("-", "") for grade in STEELS}
    return nearest_name(
        name, [grade for grade, own in squeezed.items() if own.startswith(name) or name.startswith(own)]
    )


def _listed_name(bare: str) -> str:
    """As in `STEELS`. "Grade 350" names no standard, and several have one."""
    if match := re.fullmatch("|".join(SPELLINGS), bare):
        name = next(filter(None, match.groups()))
        return SAME_STEEL.get(name, name)
    if match := re.fullmatch(AUSTRALIAN_GRADE, bare):
        return f"AS3678-{next(filter(None, match.groups()))}"
    if match := re.fullmatch(ASTM_GRADE, bare):
        standard, hps, number, kind = match.groups()
        number = IN_KSI.get(number, number) if standard or hps else number
        hps = "HPS" if number in ("70", "100") and kind == "W" else hps
        return f"{standard if standard in ('A572', 'A913') else 'A709'}-{hps}{number}{kind}"
    return bare


def _cylinder_strength(grade: str) -> float:
    for cylinder, cube in CONCRETES.items():
        if grade == f"C{cylinder}/{cube}":
            return float(cylinder)
    raise InputError(
        f"unknown grade {grade[:20]}. Give the cylinder strength in MPa, or a class of EN 206 with its cylinder and "
        'cube strengths, such as "C30/37" or "C40/50"'
    )

"""Guesses the field that a table's own header stands for. A guess is only ever shown, never acted on."""

import re
from collections.abc import Collection

from fea.case.notation.names import match_name, nearest_name
from fea.case.notation.quantities import is_unit
from fea.study.sweeps.depth_headers import is_depth, likely_depth
from fea.study.sweeps.variations import FIELDS

FLANGES = ("top_flange", "bottom_flange")
# The symbols of EN 1993 and AASHTO, and the usual words. Those for a depth are in `depth_headers.py`.
USUAL_HEADERS = {
    ("girder.span",): ("L", "span", "length", "span length"),
    ("web.thickness",): ("t", "tw", "web thk", "web t"),
    ("web.fy",): ("fyw", "web grade", "web yield"),
    tuple(f"{part}.fy" for part in ("web", *FLANGES)): ("fy", "grade", "steel", "steel grade", "yield strength"),
    tuple(f"{flange}.fy" for flange in FLANGES): ("fyf", "flange fy", "flange grade"),
    tuple(f"{flange}.width" for flange in FLANGES): ("b", "bf", "flange width"),
    tuple(f"{flange}.thickness" for flange in FLANGES): ("tf", "flange thickness", "flange thk"),
    ("top_flange.width",): ("btf", "bft", "bf top", "bfc"),
    ("top_flange.thickness",): ("ttf", "tft", "tf top", "tfc"),
    ("bottom_flange.width",): ("bbf", "bfb", "bf bot"),
    ("bottom_flange.thickness",): ("tbf", "tfb", "tf bot"),
    ("stiffeners.spacing",): ("a", "do", "d0", "panel length"),
    ("web.aspect_ratio",): ("a/d", "a/h", "a/hw", "do/D"),
    ("web.slenderness",): ("d/t", "D/tw", "hw/tw"),
    ("slab.thickness",): ("ts", "hc", "deck thickness"),
    ("slab.width",): ("bs", "beff", "deck width"),
    ("slab.fc",): ("fc", "f'c", "fck", "concrete"),
    ("steel.E",): ("E", "Es"),
}
MEANINGS = {header: fields for fields, headers in USUAL_HEADERS.items() for header in headers}
SHORTEST_MISSPELT = 8  # letters; a shorter header that is one letter off is another symbol


def likely_fields(header: str, other_fields: Collection[str] = ()) -> tuple[str, ...]:
    """Gives the fields that a header may stand for, in a table that also has the `other_fields`."""
    name = without_last_unit(header)[0].replace(".", " ")
    if is_depth(name):
        return (likely_depth(name, other_fields),)
    spelt_out = {field.replace(".", " "): (field,) for field in FIELDS} | MEANINGS
    spelt_out |= {words: (likely_depth(words),) for words in ("web height", "overall depth", "total depth")}
    for words in (name, " ".join(reversed(name.split()))):
        if meant := match_name(words, spelt_out):
            return spelt_out[meant]
    near = nearest_name(name, spelt_out) if len(name) >= SHORTEST_MISSPELT else None
    return spelt_out[near] if near else ()


def without_last_unit(header: str) -> tuple[str, str]:
    """The name and unit in `depth_in`, `Span, ft` or `fy / ksi`."""
    match = re.fullmatch(r"(.+?)[\s_,/]+([^\s_,]+)", header[:200])
    return (match[1], match[2]) if match and is_unit(match[2]) and match[2].strip(".-") else (header, "")

"""Tells a table's header for the clear depth of the web from one for the overall depth of the steel section."""

import re
from collections.abc import Collection

from fea.study.sweeps.derived import OVERALL_DEPTH

CLEAR_DEPTH = "web.depth"
DEPTHS = (CLEAR_DEPTH, OVERALL_DEPTH)
MEANINGS = {CLEAR_DEPTH: "the clear depth between the flanges", OVERALL_DEPTH: "the depth with both flanges"}
DEPTH_WORDS = {"d", "h", "depth", "height", "ht"}
CLEAR_WORDS = {"w", "web", "clear"}
OVERALL_WORDS = {"overall", "total", "tot", "oa", "full", "outer", "outside", "external"}
MEMBER_WORDS = {"girder", "beam", "section", "steel"}


def stated_depth(name: str) -> str | None:
    """Gives the depth that a header names beyond doubt, as `hw` and `Overall depth` do."""
    words = _qualifiers(name) or set()
    if words & CLEAR_WORDS:
        return CLEAR_DEPTH
    return OVERALL_DEPTH if words & OVERALL_WORDS else None


def is_depth(name: str) -> bool:
    """Tells whether a header names either depth."""
    return _qualifiers(name) is not None


def likely_depth(name: str, other_fields: Collection[str] = ()) -> str:
    """Gives the depth that a header most likely means, in a table that also has these fields.

    `D` is the clear depth in AASHTO, and `H` the overall one in tables of sections. `h` and `d` are overall in EN 1993
    and AISC, which is also the safer reading. Only tables that describe a web's panels use them for the clear depth.
    """
    if stated := stated_depth(name):
        return stated
    if name == "H" or _qualifiers(name):
        return OVERALL_DEPTH
    has_panels = not {"stiffeners.spacing", "web.aspect_ratio", "web.slenderness"}.isdisjoint(other_fields)
    return CLEAR_DEPTH if name == "D" or has_panels else OVERALL_DEPTH


def other_depth(depth: str) -> str:
    """Gives the overall depth's name for the clear one's, and the reverse."""
    return OVERALL_DEPTH if depth == CLEAR_DEPTH else CLEAR_DEPTH


def doubt(name: str, depth: str) -> str:
    """Gives the comment that a guess needs, or "" if the header leaves no doubt."""
    return "" if stated_depth(name) else f"  # {MEANINGS[depth]}; if it is not, write {other_depth(depth)}"


def is_mistaken(name: str, depth: str) -> bool:
    """Tells whether a header that a map gives for this depth almost surely holds the other."""
    return (OVERALL_DEPTH if name == "H" else stated_depth(name)) == other_depth(depth)


def _qualifiers(name: str) -> set[str] | None:
    """Gives the words that say which depth a header means, or None if it means no depth."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).casefold().replace("o/a", "oa")
    spaced = re.sub(r"^([dh])(w|web|tot|total)$", r"\1 \2", spaced)
    words = set(re.findall(r"[^\s_.,-]+", spaced)) - {"of", "the", "plate"}
    known = words <= DEPTH_WORDS | CLEAR_WORDS | OVERALL_WORDS | MEMBER_WORDS
    return words - DEPTH_WORDS if known and words & DEPTH_WORDS else None

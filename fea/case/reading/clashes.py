"""Checks that the parts of a resolved girder fit together, now that the defaults have placed them all."""

from itertools import combinations, pairwise

from fea.case.girder import Girder, Opening
from fea.case.reading.positions import SHORTEST
from fea.case.reading.problems import Problems


def check_clashes(girder: Girder, problems: Problems) -> None:
    for left, right in pairwise(girder.stiffeners):
        # A default bearing stiffener stands in for several plates and may be very thick, which is no fault of the case.
        if right.at - left.at < min((left.plate.thickness + right.plate.thickness) / 2, SHORTEST * girder.depth):
            end_post = left.at == girder.start < 0 or right.at == girder.end > girder.spanned[1]
            problems.add(
                "girder.overhang" if end_post else "stiffeners",
                f"the stiffeners at {left.at:g} and {right.at:g} overlap. Set them further apart"
                + (', or use `end_post = "non-rigid"`' if end_post else ""),
            )
    for (first, one), (second, other) in combinations(enumerate(girder.longitudinal_stiffeners, start=1), 2):
        along = one.start < other.end and other.start < one.end
        if along and abs(one.z - other.z) < (one.plate.thickness + other.plate.thickness) / 2:
            problems.add(f"longitudinal_stiffeners.{second}", f"overlaps stiffener {first}. Move one")
    for index, opening in enumerate(girder.openings):
        if obstacle := _obstacle(opening, girder, girder.openings[:index]):
            problems.add(f"openings.{opening.entry}", f"meets {obstacle}. Move one of them")
    if (stiffener := girder.stiffeners[0]).clip >= stiffener.plate.width:
        advice = f"{stiffener.clip:g} leaves nothing of a stiffener {stiffener.plate.width:g} wide. Reduce it"
        problems.add("stiffeners.clip", advice)
    _studs(girder, problems)
    _above_the_bottom_flange(girder, problems)


def _above_the_bottom_flange(girder: Girder, problems: Problems) -> None:
    """Where the depth varies. A round opening needs room beside it too, for the ring of elements around it."""
    for number, flat in enumerate(girder.longitudinal_stiffeners, start=1):
        if girder.depth - flat.z >= (depth := girder.least_depth(flat.start, flat.end)) - flat.plate.thickness:
            advice = f"meets the bottom flange, where the web is {depth:.0f} deep. Raise it, or set `start` and `end`"
            problems.add(f"longitudinal_stiffeners.{number}.depth", advice)
    for hole in girder.openings:
        reach = hole.width if hole.round else hole.width / 2
        depth = girder.least_depth(hole.x - reach, hole.x + reach)
        if girder.depth - hole.z + hole.height / 2 >= depth or hole.z + hole.height / 2 >= girder.depth:
            advice = f"reaches a flange: the web is {depth:.0f} deep beside it. Make it smaller, or move it"
            problems.add(f"openings.{hole.entry}", advice)


def _obstacle(opening: Opening, girder: Girder, earlier: tuple[Opening, ...]) -> str | None:
    def meets(x: float, z: float, width: float, height: float) -> bool:
        return abs(opening.x - x) <= (opening.width + width) / 2 and abs(opening.z - z) <= (opening.height + height) / 2

    for stiffener in girder.stiffeners:
        if meets(stiffener.at, opening.z, stiffener.plate.thickness, 0):
            return f"the stiffener at {stiffener.at:g}"
    for number, flat in enumerate(girder.longitudinal_stiffeners, start=1):
        if meets((flat.start + flat.end) / 2, flat.z, flat.end - flat.start, flat.plate.thickness):
            return f"longitudinal stiffener {number}"
    for other in earlier:
        if meets(other.x, other.z, other.width, other.height):
            return f"opening {other.entry}"
    return None


def _studs(girder: Girder, problems: Problems) -> None:
    if not (studs := girder.studs):
        return
    flange = min(segment.section.top_flange.width for segment in girder.segments)
    row = (studs.per_row - 1) * studs.gauge + studs.diameter
    if studs.per_row * studs.diameter > flange:
        problems.add("studs.per_row", f"{studs.per_row} studs do not fit on a flange {flange:g} wide. Use fewer")
    elif row > flange:
        problems.add("studs.gauge", f"makes a row {row:g} wide, on a flange {flange:g} wide. Reduce it")
    elif studs.per_row > 1 and studs.gauge < studs.diameter:
        problems.add("studs.gauge", f"{studs.gauge:g} is less than the studs' diameter. Widen it, or use fewer a row")

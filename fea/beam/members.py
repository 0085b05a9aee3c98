"""Each girder of a deck as a beam of its own, with its strip of the slab and its share of the loads."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from fea.case.girder import Girder
from fea.case.load_tables import RealLoadTable
from fea.case.loading.real import as_given, in_lane, real_stages
from fea.case.section import CONCRETE_WEIGHT


def members_in_lanes(girder: Girder) -> list[Girder]:
    """From the left-hand, or outer, one; each with the vehicles in its own worst lane. Mirror images come once."""
    if not (deck := girder.deck):
        return [girder]
    last = deck.girders - 1
    indices = range(last, last // 2 - (last % 2 == 0) if _is_symmetric_across(girder) else -1, -1)
    return [_member(girder, index) for index in indices]


def deck_load(member: Girder, loads: Sequence[RealLoadTable]) -> float:
    """The sum of these vertical loads over the whole deck, whatever share of them the member takes."""
    mean = replace(member, deck=member.deck and replace(member.deck, member=None))
    return member.count * sum(stage.vertical for stage in real_stages(loads, mean))


def _member(girder: Girder, index: int) -> Girder:
    assert girder.deck
    deck, inner = girder.deck, 0 < index < girder.count - 1
    member = in_lane(
        replace(girder, deck=replace(deck, member=index)), index > 0, deck.offsets[index] if inner else None
    )
    if girder.slab:
        # It carries its own strip, or more: by the lever rule, or an equal share if the frames are stiff.
        slab = girder.slab.of_width(deck.strip_width(index))
        carried = deck.slab_width * max(deck.slab_shares(girder.radius)[index], 1 / deck.girders)
        more = CONCRETE_WEIGHT * slab.thickness * max(round(carried - slab.width, 6), 0.0)
        segments = (replace(each, section=replace(each.section, slab=slab, surcharge=more)) for each in girder.segments)
        member = replace(member, segments=tuple(segments))
    return replace(member, stages=real_stages(as_given(member), member)) if girder.loads else member


def _is_symmetric_across(girder: Girder) -> bool:
    assert girder.deck
    if girder.radius or sum(girder.deck.roadway or ()):
        return False
    placed = [load.model_copy(update={"name": ""}) for load in girder.loads if load.across]
    return Counter(placed) == Counter(load.model_copy(update={"across": -(load.across or 0.0)}) for load in placed)

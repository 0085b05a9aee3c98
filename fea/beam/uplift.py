"""The most that a girder's real loads can lift each of its supports with. Units are N and mm."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fea.beam.envelope import Envelope
from fea.beam.influence import Influence
from fea.beam.members import members_in_lanes
from fea.case.girder import Girder
from fea.case.loading.real import in_lane


def greatest_uplift(girder: Girder) -> dict[float, float]:
    """By support, and on a deck that of the worst bearing there. It is negative where every bearing stays down."""
    uplifts = []
    for member in members_in_lanes(girder):
        influences = map(Influence, _placings(member, girder))
        by_load = [Envelope(influence, influence.reactions().times(-1)).by_load for influence in influences]
        uplifts.append(np.max(by_load, axis=0).sum(axis=0))  # each load takes its own worst lane and share
    return dict(zip(girder.supports, np.max(uplifts, axis=0).tolist(), strict=True))


def _placings(member: Girder, whole: Girder) -> Iterator[Girder]:
    """Traffic in its own lane lifts a girder's end from the next span, and in the far lane by twisting the deck."""
    yield member
    if deck := member.deck:
        least = replace(member, deck=replace(deck, takes_least=True), loads=whole.loads)
        yield from (in_lane(least, outer) for outer in (False, True))

"""Arranges and factors a girder's real loads so that they do most harm to an effect. Units are N and mm."""

from collections.abc import Callable
from itertools import groupby
from typing import NamedTuple

import numpy as np

from fea.arrays import Flags, Floats
from fea.beam.elastic import under_stage
from fea.beam.influence import Influence, Lines, Placing
from fea.case.load_tables import RealLoadTable
from fea.case.loading.factors import adverse_factor, relieving_factor
from fea.case.loading.real import real_stages
from fea.case.loading.vehicles import TRUCK_PAIR_SHARE, placed, traffic_of
from fea.case.reading.positions import SHORTEST


class _Part(NamedTuple):
    """One load of the case, at its worst for each line."""

    stage: str
    effect: Floats
    loads: Callable[[int], list[RealLoadTable]]


class Envelope:
    """The largest value of each line's effect, in its positive sense, from the factored loads of each stage.

    Vehicles always move, and their lane loads lie only where they do harm. With `[design]` so do other live loads, and
    a held load that relieves the effect takes its lower factor. `over_pier` marks the lines for which HL-93 also has a
    pair of trucks: hogging near a pier, and its reaction.
    """

    def __init__(self, influence: Influence, lines: Lines, over_pier: Flags | None = None) -> None:
        self._influence, self._lines, self._girder = influence, lines, influence.girder
        self._over_pier = np.zeros(len(lines.kinks), dtype=bool) if over_pier is None else over_pier
        self._parts = [self._part(load) for load in self._girder.loads]
        self.steel, self.permanent, self.live = (
            sum((part.effect for part in self._parts if part.stage == stage), np.zeros(len(lines.kinks)))
            for stage in ("steel", "permanent", "live")
        )

    @property
    def held(self) -> Floats:
        return self.steel + self.permanent

    @property
    def by_load(self) -> Floats:
        """Each load's part of the effects, with shape (load, line)."""
        return np.array([part.effect for part in self._parts])

    def loads(self, line: int) -> tuple[RealLoadTable, ...]:
        """Those that give one line's value: each with its factor, and vehicles as point loads and line loads."""
        return tuple(load for part in self._parts for load in part.loads(line))

    def _part(self, given: RealLoadTable) -> _Part:
        design = self._girder.design
        load = given.model_copy(update={"factor": adverse_factor(given, design)})
        if load.kind == "vehicle":
            return self._vehicle(load)
        if design and load.stage == "live" and load.kind == "line":
            return self._free_line(load)
        return self._fixed(load, relieving_factor(given, design))

    def _fixed(self, load: RealLoadTable, relieving: float) -> _Part:
        stages = real_stages([load.model_copy(update={"factor": 1.0})], self._girder)
        effects = (self._lines.of_beam(under_stage(self._girder, stage)) for stage in stages)
        effect = np.array(next(effects, [0.0] * len(self._lines.kinks)))
        factors = np.where(effect < -1e-9 * np.abs(effect).max(), relieving, load.factor or 1.0)

        def loads(line: int) -> list[RealLoadTable]:
            return [load.model_copy(update={"factor": float(factors[line])})] if factors[line] else []

        return _Part(load.stage or "live", factors * effect, loads)

    def _free_line(self, load: RealLoadTable) -> _Part:
        (first, last), value = self._girder.spanned, (load.value or 0.0) * self._girder.share_of(load.across)
        start, end = first if load.start is None else load.start, last if load.end is None else load.end
        effect, edges, loaded = self._influence.adverse_parts(self._lines.times(np.sign(value)), start, end)

        def loads(line: int) -> list[RealLoadTable]:
            stretches = self._stretches(edges[line], loaded[line])
            return [load.model_copy(update={"start": start, "end": end}) for start, end in stretches]

        return _Part("live", (load.factor or 1.0) * abs(value) * effect, loads)

    def _vehicle(self, load: RealLoadTable) -> _Part:
        influence, traffic = self._influence, traffic_of(load)
        lines = self._lines.times(self._girder.share_of(load.across))
        per_length, edges, loaded = influence.adverse_parts(lines, *self._girder.roadway)
        trains = dict.fromkeys((*traffic.trains, *(train.turned() for train in traffic.trains)))
        choices = [
            (1.0, influence.worst_placing(lines, train, traffic.drops_relieving_axles, load.at))
            for train in (trains if load.at is None else traffic.trains[:1])
        ]
        if traffic.last_gap_varies and load.at is None:
            choices.append((1.0, influence.worst_stretched(lines, *traffic.trains[:2])))
        if load.model == "HL-93" and load.at is None and self._over_pier.any():
            pairs = (influence.worst_pair(lines, train) for train in (traffic.trains[0], traffic.trains[0].turned()))
            choices += [(TRUCK_PAIR_SHARE, pair._replace(effect=pair.effect * self._over_pier)) for pair in pairs]
        if load.at is None:  # it may also be off the bridge
            choices.append((1.0, Placing(0 * per_length, *np.zeros((2, len(per_length), 0)))))
        effects = np.array([share * (1e3 * placing.effect + traffic.lane * per_length) for share, placing in choices])

        def loads(line: int) -> list[RealLoadTable]:
            share, placing = choices[int(effects[:, line].argmax())]
            places = placing.places[line].round(1)
            places[np.abs(places) < SHORTEST * self._girder.depth] = 0  # a case file takes that for metres
            axles = zip(places.tolist(), (share * placing.axles[line]).tolist(), strict=True)
            stretches = self._stretches(edges[line], loaded[line])
            return placed(load, [axle for axle in axles if axle[1]], share * traffic.lane, stretches)

        return _Part("live", (load.factor or 1.0) * effects.max(axis=0), loads)

    def _stretches(self, edges: Floats, loaded: Flags) -> list[tuple[float, float]]:
        """The runs of loaded cells, less slivers. A cell of no length parts none."""
        cells = [(a, b, on) for a, b, on in zip(edges[:-1].tolist(), edges[1:].tolist(), loaded, strict=True) if b > a]
        runs = (list(run) for on, run in groupby(cells, key=lambda cell: cell[2]) if on)
        stretches = ((round(run[0][0], 1), round(run[-1][1], 1)) for run in runs)
        return [(start, end) for start, end in stretches if end - start >= SHORTEST * self._girder.depth]

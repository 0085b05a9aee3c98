"""The effects of one load that moves, or that lies only where it does harm. Units are N and mm."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from fea.arrays import Flags, Floats
from fea.beam.elastic import hogged_by_even_load
from fea.beam.envelope import Envelope
from fea.beam.influence import Influence, Lines
from fea.case.girder import Girder
from fea.case.load_tables import RealLoadTable
from fea.checks.demand.actions import ROUNDING

BATCH = 32  # sections at a time; larger arrays cost more in fresh memory than they save


class Source(NamedTuple):
    """A worst value, and where to find the loads that give it."""

    value: float
    envelope: Envelope
    line: int


def worst_lines(
    girder: Girder, load: RealLoadTable, grid: Sequence[float], places: Sequence[float]
) -> tuple[list[float], Callable[[int], tuple[RealLoadTable, ...]]]:
    """The lines of an `Action`, and how the load stands for each. They are found on `grid`, and straight between."""
    influence, x = Influence(replace(girder, loads=(load,))), np.array(grid)
    piers = np.isin(girder.supports, girder.supports[1:-1])
    over_pier = np.array(hogged_by_even_load(girder, grid)) & piers.any()
    # A pair of trucks is dear to place, so no batch mixes the sections that take one with those that do not.
    runs = np.split(np.arange(len(x)), np.flatnonzero(np.diff(over_pier)) + 1)
    batches = [run[first : first + BATCH] for run in runs for first in range(0, len(run), BATCH)]
    effects = (
        [
            each
            for rows in batches
            for each in _both_senses(influence, influence.moment(x[rows]), None, over_pier[rows])
        ],
        [each for rows in batches for each in _both_senses(influence, influence.shear(x[rows]), None, None)],
        _both_senses(influence, influence.reactions(), piers, None),
    )
    lines: list[float] = []
    sources: list[Source] = []
    nearest = np.interp(places, grid, range(len(grid))).round().astype(int).tolist()
    largest = max(abs(source.value) for effect in effects[1:] for senses in effect for source in senses)
    for sense in (0, 1):
        moments, shears, at_supports = ([senses[sense] for senses in effect] for effect in effects)
        for on_grid, scale in ((moments, girder.depth), (shears, 1.0)):
            values = np.interp(places, grid, [source.value for source in on_grid])
            lines += (values * (np.abs(values) > ROUNDING * largest * scale)).tolist()
            sources += [on_grid[row] for row in nearest]
        lines += [0.0] * len(places) + [source.value for source in at_supports]
        sources += [moments[row] for row in nearest] + at_supports

    @cache
    def arranged(line: int) -> tuple[RealLoadTable, ...]:
        _, envelope, own_line = sources[line]
        return envelope.loads(own_line)

    return lines, arranged


def _both_senses(
    influence: Influence, lines: Lines, paired: Flags | None, paired_if_reversed: Flags | None
) -> list[tuple[Source, Source]]:
    """For each line. The flags mark those that a pair of trucks may load."""
    lines = _remembering(lines)
    ahead, reverse = (
        [Source(value, envelope, line) for line, value in enumerate((envelope.held + envelope.live).tolist())]
        for envelope in (Envelope(influence, lines, paired), Envelope(influence, lines.times(-1), paired_if_reversed))
    )
    return list(zip(ahead, reverse, strict=True))


def _remembering(lines: Lines) -> Lines:
    """Both senses of an effect try the same positions. The first line's tell one set of them from another."""
    found: dict[bytes, Floats] = {}

    def ordinates(at: Floats) -> Floats:
        if (key := at[0].tobytes()) not in found:
            found[key] = lines.ordinates(at)
        return found[key]

    return lines._replace(ordinates=ordinates)

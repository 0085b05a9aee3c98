"""The axles and lane loads of a vehicle. Lengths are in mm, axles in kN and lane loads in kN/m."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from fea.case.load_tables import RealLoadTable

KIP, FOOT = 4.4482216, 304.8


class Train(NamedTuple):
    axles: tuple[float, ...]
    offsets: tuple[float, ...]  # from the first axle

    @classmethod
    def spaced(cls, axles: Sequence[float], spacing: Sequence[float]) -> "Train":
        return cls(tuple(axles), tuple(accumulate(spacing, initial=0.0)))

    def turned(self) -> "Train":
        return Train(self.axles[::-1], tuple(self.offsets[-1] - offset for offset in self.offsets[::-1]))


class Traffic(NamedTuple):
    """One lane of it."""

    trains: tuple[Train, ...]  # of which the worst is taken
    lane: float = 0.0
    impact: float = 1.0
    wheel: float | None = None  # its length on the road
    source: str = ""
    drops_relieving_axles: bool = False
    lane_width: float = 3000.0  # EN 1991-2, 4.2.3
    last_gap_varies: bool = False  # whether the last axle may stand anywhere between its places in the first two trains


def _design_truck(rear_spacing_ft: float) -> Train:
    return Train.spaced((8 * KIP, 32 * KIP, 32 * KIP), (14 * FOOT, rear_spacing_ft * FOOT))


MODELS = {
    "LM1": Traffic(
        trains=(Train.spaced((300.0, 300.0), (1200.0,)),),
        lane=9.0 * 3,
        wheel=400.0,
        source="EN 1991-2, 4.3.2: lane 1, with α = 1 and the dynamic effect included",
    ),
    "HL-93": Traffic(
        trains=(*map(_design_truck, (14, 30)), Train.spaced((25 * KIP, 25 * KIP), (4 * FOOT,))),
        lane=0.64 * KIP / FOOT * 1e3,
        impact=1.33,
        wheel=254.0,
        source="AASHTO LRFD, 3.6.1.2 and 3.6.2.1: one lane, with no multiple presence factor",
        drops_relieving_axles=True,  # 3.6.1.3.1
        lane_width=10 * FOOT,  # its wheels are 6 ft apart, and keep 2 ft from the edge
        last_gap_varies=True,  # 3.6.1.2.2
    ),
}
# Over a pier, HL-93 is also 90% of two trucks at least 50 ft apart, with 90% of the lane load (3.6.1.3.1).
TRUCK_PAIR_SHARE, TRUCK_PAIR_GAP = 0.9, 50 * FOOT


def traffic_of(load: RealLoadTable) -> Traffic:
    """What this girder, or a whole deck, carries of a vehicle, with its impact and without its partial factor."""
    given = MODELS[load.model] if load.model else Traffic((Train.spaced(load.axles or (), load.spacing or ()),))
    on_axles = load.share * (load.impact or given.impact)
    return given._replace(
        trains=tuple(Train(tuple(on_axles * axle for axle in train.axles), train.offsets) for train in given.trains),
        lane=load.share * (given.lane if load.lane is None else load.lane),
        lane_width=load.lane_width or given.lane_width,
    )


def placed(
    load: RealLoadTable, axles: Sequence[tuple[float, float]], lane: float, stretches: Sequence[tuple[float, float]]
) -> list[RealLoadTable]:
    """A vehicle as point loads and line loads. `axles` are positions and weights."""
    name = load.name or load.model or "vehicle"
    shared: dict[str, object] = {"stage": load.stage, "height": load.height}
    shared |= {} if load.across is None else {"across": load.across}
    wheel = load.bearing_length or traffic_of(load).wheel
    points = [{"kind": "point", "name": name, "at": at, "value": axle, "bearing_length": wheel} for at, axle in axles]
    lines = [{"kind": "line", "name": f"{name}, lane", "start": a, "end": b, "value": lane} for a, b in stretches]
    return [
        RealLoadTable.model_validate(shared | part | {"factor": load.factor}) for part in points + lines * (lane > 0)
    ]

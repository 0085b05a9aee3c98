"""Analyses a girder's loads once, and adds up their effects with a code's factors. Units are N and mm."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, TypeVar, cast

from fea.beam.members import deck_load
from fea.case.girder import Girder
from fea.case.load_tables import DesignTable, RealLoadTable
from fea.case.loading.factors import adverse_factor, factor_key, relieving_factor, strength_iv_factor
from fea.case.loading.real import as_given, height_share, real_stages
from fea.case.loading.vehicles import traffic_of
from fea.case.loads import LineLoad, PointLoad, Stage
from fea.case.section import CONCRETE_WEIGHT, Section
from fea.checks.demand.actions import Action, fixed_action, stage_number
from fea.checks.demand.effects import (
    LIVE,
    PERMANENT,
    STEEL,
    Applied,
    Axles,
    Cut,
    Effect,
    Loading,
    loaded_extent,
)
from fea.checks.demand.slope import with_level_flange, with_web_shears
from fea.checks.stud_rows import spacing_changes

Force = TypeVar("Force", bound=PointLoad | LineLoad)
CUTS_A_SPAN = 32  # a crest between two of them is missed by 0.1% at most
MOST_CUTS_A_SPAN = 4 * CUTS_A_SPAN
NUDGE = 0.01  # mm, to each side of a jump
STAGES = {"steel": STEEL, "permanent": PERMANENT, "live": LIVE}
STRENGTH_IV = "Strength IV"


class Factored(NamedTuple):
    action: Action
    adverse: float = 1.0
    relieving: float = 1.0

    def factor(self, line: int) -> float:
        return self.adverse if self.action.lines[line] >= 0 else self.relieving


class Statics:
    def __init__(self, girder: Girder) -> None:
        self.girder = girder
        first, last = loaded_extent(girder)
        ends = sorted({first, last, *girder.supports})
        even = {start + (end - start) * i / CUTS_A_SPAN for start, end in pairwise(ends) for i in range(CUTS_A_SPAN)}
        jumps = {*ends, *girder.load_points, *girder.loaded_sections}
        lines = {x for stage in girder.stages for load in stage.of(LineLoad) for x in load[:2]}
        self.grid = _spread(even | lines, jumps, first, last)  # enough for what moves
        self._even, self._ends = even, set(ends)
        stiffeners = {stiffener.at for stiffener in girder.stiffeners}
        jumps |= {segment.start for segment in girder.segments} | set(girder.profile.points if girder.profile else ())
        jumps |= stiffeners if girder.longitudinal_stiffeners else set()
        fittings = {*stiffeners, *girder.restraints.at, *spacing_changes(girder.studs, girder.spanned)}
        self.places = _spread(even | lines | fittings, jumps, first, last)

    def loadings(self, design: DesignTable | None) -> list[Loading]:
        """The pour, if the steel carries anything before a slab has set; AASHTO's Strength IV, if there are permanent
        loads; and, always last, the finished girder under all its loads."""
        girder, permanent = with_level_flange(replace(self.girder, design=design)), []
        if girder.loads:
            pairs = self._real_actions
            final = [Factored(a, adverse_factor(load, design), relieving_factor(load, design)) for load, a in pairs]
            pour = [part for load, a in pairs if a.stage == STEEL for part in self._poured(load, a, design)]
            if design and design.code == "aashto":
                permanent = [
                    Factored(action, strength_iv_factor(load, design), relieving_factor(load, design))
                    for load, action in pairs
                    if action.stage != LIVE
                ]
        else:
            final = list(map(Factored, self._rig_actions))
            pour = [part for part in final if part.action.stage == STEEL]
        found = []
        if girder.slab and pour:
            bare = replace(girder.with_sections(Section.under_loose_slab), studs=None)
            found.append(self._loading(bare, pour, pouring=True))
        if permanent:
            found.append(replace(self._loading(girder, permanent), combination=STRENGTH_IV))
        return [*found, self._loading(girder, final)]

    @cached_property
    def _rig_actions(self) -> list[Action]:
        return [fixed_action(self.girder, self.places, stage, stage_number(stage)) for stage in self.girder.stages]

    @cached_property
    def _real_actions(self) -> list[tuple[RealLoadTable, Action]]:
        """Each action with one of its loads, which has the factors of them all."""
        found, alike = [], dict[object, list[RealLoadTable]]()
        for load in self.girder.loads:
            if load.kind == "vehicle" or (self.girder.design and load.stage == "live" and load.kind == "line"):
                found.append((load, self._moving(_unfactored(load))))
            else:
                factored_as = load.stage, factor_key(load), load.factor, load.kind == "self_weight"
                alike.setdefault(factored_as, []).append(load)
        return found + [(loads[0], action) for loads in alike.values() for action in self._fixed(loads)]

    def _fixed(self, loads: list[RealLoadTable]) -> Sequence[Action]:
        """The actions of loads that stand still, and have the same stage and factors."""
        girder, number, loads = self.girder, STAGES[loads[0].stage or "live"], list(map(_unfactored, loads))
        if not (girder.design and loads[1:]):  # then no load is relieved of its factor apart from the others
            return [fixed_action(girder, self.places, self._stage(loads), number, deck_load(girder, loads))]
        from fea.checks.demand.independent import harmful_and_relieving  # it needs NumPy, as traffic does

        acting = [load for load in loads if load.value] or loads
        stages, weights = [self._stage([load]) for load in acting], [deck_load(girder, [load]) for load in acting]
        return harmful_and_relieving(girder, self.places, stages, weights, number)

    def _moving(self, load: RealLoadTable) -> Action:
        """The action of a vehicle, or of a line load that lies only where it does harm."""
        from fea.checks.demand.traffic import worst_lines  # it needs NumPy, which other girders do without

        girder = self.girder
        given = self._stage(as_given(replace(girder, loads=(load,))))
        lines, arranged = worst_lines(girder, load, self._grid_for(given), self.places)
        action = Action(
            stage=LIVE,
            lines=with_web_shears(girder, self.places, lines, together=False),
            weight=lambda line: deck_load(girder, arranged(line)),
            forces=given.forces,
        )
        if load.kind != "vehicle" or load.at is not None:
            return action
        traffic, section = traffic_of(load), girder.segments[0].section
        wheel = load.bearing_length or traffic.wheel or min(s.section.top_flange.width for s in girder.segments)
        per_kN, height = 1e3 * girder.share_of(load.across), height_share(load, section)
        trains = [
            [PointLoad(at, per_kN * axle, wheel, height) for axle, at in zip(*train, strict=True)]
            for train in traffic.trains
        ]
        return action._replace(forces=given.of(LineLoad), trains=trains)

    def _grid_for(self, moving: Stage) -> list[float]:
        """Among hundreds of loads, one that moves is searched only at the even cuts and along its own length."""
        if len(self.grid) <= MOST_CUTS_A_SPAN * len(self.girder.spans):
            return self.grid
        own = {load.start + (load.end - load.start) * i / 4 for load in moving.of(LineLoad) for i in range(5)}
        parked = {load.at for load in moving.of(PointLoad)}
        return _spread(self._even | own, self._ends | parked, min(self._ends), max(self._ends))

    def _stage(self, loads: Sequence[RealLoadTable]) -> Stage:
        """The one stage that these loads belong to."""
        return next(iter(real_stages(loads, self.girder)), Stage("nothing", ()))

    def _poured(self, load: RealLoadTable, action: Action, design: DesignTable | None) -> Iterator[Factored]:
        """With `[design]`, each span of a continuous girder is wet or bare, whichever is worse."""
        adverse = adverse_factor(load, design, pour=True)
        if design and load.kind == "self_weight":
            for wet in self._wet_spans:
                action = action._replace(lines=[a - b for a, b in zip(action.lines, wet.lines, strict=True)])
                yield Factored(wet, adverse, 0.0)
        yield Factored(action, adverse, relieving_factor(load, design))

    @cached_property
    def _wet_spans(self) -> list[Action]:
        girder, slab = self.girder, self.girder.slab
        if slab is None or len(girder.spans) == 1:
            return []
        edges = (girder.start, *girder.supports[1:-1], girder.end)
        intensity = CONCRETE_WEIGHT * slab.area + girder.segments[0].section.surcharge
        wet = (LineLoad(start, end, intensity * (end - start)) for start, end in pairwise(edges))
        stages = (Stage("wet slab", (load,), slab_set=False) for load in wet)
        return [fixed_action(girder, self.places, stage, STEEL)._replace(forces=()) for stage in stages]

    def _loading(self, girder: Girder, parts: list[Factored], pouring: bool = False) -> Loading:
        count, half = len(self.places), 3 * len(self.places) + len(girder.supports)
        sums = [[0.0] * (2 * half) for _ in STAGES]
        for action, adverse, relieving in parts:
            sums[action.stage] = [
                total + value * (adverse if value >= 0 else relieving)
                for total, value in zip(sums[action.stage], action.lines, strict=True)
            ]
        effects = list(map(Effect, *sums, range(2 * half)))
        up, down = effects[:half], effects[half:]
        cuts = [
            Cut(
                x,
                girder.section_at(x),
                up[i],
                down[i],
                (up[count + i], down[count + i]),
                up[2 * count + i],
                down[2 * count + i],
            )
            for i, x in enumerate(self.places)
        ]
        live = [part for part in parts if part.action.stage == LIVE]

        def live_weight(effect: Effect) -> float:
            line = effect.line or 0
            return abs(sum(part.factor(line) * part.action.weight(line) for part in live))

        return Loading(
            girder=girder,
            pouring=pouring,
            cuts=cuts,
            reactions=dict(zip(girder.supports, zip(up[3 * count :], down[3 * count :], strict=True), strict=True)),
            forces=[Applied(_times(load, p.adverse), p.action.stage) for p in parts for load in p.action.forces],
            vehicles=[
                Axles([[_times(axle, adverse) for axle in train] for train in action.trains], action.stage)
                for action, adverse, _ in parts
                if action.trains
            ],
            weight_stages=[part.action.stage for part in parts if part.action.is_self_weight],
            live_weight=live_weight,
        )


def _unfactored(load: RealLoadTable) -> RealLoadTable:
    return load.model_copy(update={"factor": 1.0})


def _times(load: Force, factor: float) -> Force:
    return cast(Force, load._replace(force=factor * load.force))


def _spread(smooth: set[float], jumps: set[float], first: float, last: float) -> list[float]:
    """The places from `first` to `last`: one on each side of a jump, and the smooth ones that are clear of those."""
    in_order = sorted(jumps)
    sides = {x + side for x in jumps for side in (-NUDGE, NUDGE)}
    clear = {x for x in smooth if bisect_left(in_order, x - 2 * NUDGE) == bisect_right(in_order, x + 2 * NUDGE)}
    return sorted(x for x in sides | clear if first < x < last)

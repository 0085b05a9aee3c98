"""A girder's factored effects, at their worst for each section. Units are N and mm."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import ge
from typing import NamedTuple, TypeVar

from fea.case.girder import Girder, Stiffener
from fea.case.loads import LineLoad, PointLoad
from fea.case.section import Section
from fea.sections.staged import Moments

T = TypeVar("T")
STEEL, PERMANENT, LIVE = range(3)
RIVALS = 24


class Effect(NamedTuple):
    """By stage, and positive in the sense that is being checked."""

    steel: float = 0.0
    permanent: float = 0.0
    live: float = 0.0
    line: int | None = None  # tells `Loading.live_weight` how the live loads stand for it

    @property
    def held(self) -> float:
        return self.steel + self.permanent

    @property
    def acts(self) -> bool:
        return self.live > 0 or self.steel + self.permanent > 0

    def at(self, factor: float) -> float:
        """With that multiple of the live loads; 0 while it is in the other sense."""
        return max(self.steel + self.permanent + factor * self.live, 0.0)

    def plus(self, other: "Effect", times: float = 1.0) -> "Effect":
        steel, permanent, live, _ = other
        return Effect(
            self.steel + times * steel, self.permanent + times * permanent, self.live + times * live, self.line
        )


class Cut(NamedTuple):
    x: float
    section: Section
    sagging: Effect
    hogging: Effect
    shears: tuple[Effect, Effect]  # each way
    compression: Effect
    tension: Effect

    def moment(self, sagging: bool) -> Effect:
        return self.sagging if sagging else self.hogging

    def moments(self, sagging: bool, factor: float) -> Moments:
        """Those that bend it most in that sense, but positive in sagging."""
        steel, permanent, live, _ = self.moment(sagging)
        return Moments(steel, permanent, factor * live) if sagging else Moments(-steel, -permanent, -factor * live)


class Applied(NamedTuple):
    """A force at its adverse factor."""

    load: PointLoad | LineLoad
    stage: int


class Axles(NamedTuple):
    """Of a vehicle that may stand anywhere."""

    trains: Sequence[Sequence[PointLoad]]  # from the first axle
    stage: int


@dataclass(frozen=True)
class Loading:
    """The finished girder, or the bare steel during the pour."""

    girder: Girder
    pouring: bool
    cuts: Sequence[Cut]  # in order; one on each side of a place where anything jumps
    reactions: dict[float, tuple[Effect, Effect]]  # upward and downward
    forces: Sequence[Applied]
    vehicles: Sequence[Axles]
    weight_stages: Sequence[int]  # those that hold a self-weight
    live_weight: Callable[[Effect], float]  # the sum of the vertical live loads behind an effect
    combination: str = ""  # its name, if it is one of permanent loads alone

    @property
    def grows(self) -> bool:
        return not (self.pouring or self.combination) and self.girder.live.grows

    @cached_property
    def has_axial_force(self) -> bool:
        return any(cut.compression.acts or cut.tension.acts for cut in self.cuts)

    @cached_property
    def stiffeners(self) -> list[Stiffener]:
        """Those of the loaded length."""
        first, last = self.extent
        return [each for each in self.girder.stiffeners if first <= each.at <= last]

    @cached_property
    def extent(self) -> tuple[float, float]:
        return loaded_extent(self.girder)

    def between(self, start: float, end: float) -> Sequence[Cut]:
        places = self._places
        return self.cuts[bisect_left(places, start) : bisect_right(places, end)]

    def around(self, x: float) -> Sequence[Cut]:
        """The cut at x, or else those on each side."""
        index = bisect_left(self._places, x)
        return self.between(x, x) or self.cuts[max(index - 1, 0) : index + 1]

    @cached_property
    def _places(self) -> list[float]:
        return [cut.x for cut in self.cuts]


def loaded_extent(girder: Girder) -> tuple[float, float]:
    """The panels that loads stand on, or that vehicles can reach. An overhang with only its own weight is left out,
    unless it is longer than the girder is deep."""
    (first, last), (start, end) = girder.loaded, girder.roadway
    weighs = bool(girder.loads or girder.held_stages)
    first, last = (min(first, start), max(last, end)) if weighs else (first, last)
    edges = sorted({girder.start, girder.end, *(stiffener.at for stiffener in girder.stiffeners)})
    return max([edges[0], *(x for x in edges if x <= first)]), min([edges[-1], *(x for x in edges if x >= last)])


def undominated(items: Iterable[T], key: Callable[[T], tuple[float, ...]]) -> list[T]:
    """Leaves out items that another equals or exceeds in every part of its key, so that they cannot govern.

    Each is set against no more than `RIVALS` others, so that the time stays linear. A few such items may then stay.
    """
    front: list[tuple[tuple[float, ...], T]] = []
    for parts, item in sorted(((key(item), item) for item in items), key=lambda pair: pair[0], reverse=True):
        if not any(all(map(ge, other, parts)) for other, _ in front[: -RIVALS - 1 : -1]):
            front.append((parts, item))
    return [item for _, item in front]

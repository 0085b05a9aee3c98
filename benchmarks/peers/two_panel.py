"""The girder that both peers analyse, and their common command line. It shares no code with girder-fea.

Two equal web panels on simple supports, pushed down across the top flange at mid-span. Stiffeners as wide as the
flanges stand at the supports, under the load, and at the ends of overhangs of d/4. Both flanges are held sideways at
the supports and the load. Each panel starts with a half sine wave each way, d/200 deep, one to each side.

The flanges' mid-planes lie on the web's edges, which shortens the lever arm by one flange thickness.
Units are N and mm; x runs along the girder, y sideways and z up.
"""

import argparse
import json
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
from itertools import pairwise, product
from math import ceil, pi, sin
from typing import NamedTuple

POISSON = 0.3
HARDENING = 1e-4  # of E; EN 1993-1-5, figure C.2 b
FALL = 0.01  # of the highest load, at which a run ends
STEPS_TO_YIELD = 10
FURTHEST = 10  # yield deflections

Point = tuple[float, float, float]


class Plate(NamedTuple):
    name: str
    thickness: float
    fy: float


@dataclass(frozen=True)
class TwoPanelGirder:
    """The defaults are Lee and Yoo's G2."""

    a: float = 600.0
    d: float = 600.0
    tw: float = 4.0
    bf: float = 200.0
    tf: float = 10.0
    fyw: float = 318.5
    fyf: float = 303.8
    E: float = 204000.0
    stiffener: float = 16.0  # thickness
    divisions: int = 24  # elements over the web's depth

    @property
    def plates(self) -> tuple[Plate, Plate, Plate]:
        return (
            Plate("WEB", self.tw, self.fyw),
            Plate("FLANGES", self.tf, self.fyf),
            Plate("STIFFENERS", self.stiffener, self.fyf),
        )

    @property
    def yield_deflection(self) -> float:
        """Roughly: a panel's shear strain at yield, with an allowance for bending."""
        return 1.5 * self.fyw / self.E * self.a * (1 + self.a / self.d / 2)

    def cells(self, least_per_outstand: int) -> Iterator[tuple[Plate, tuple[Point, ...]]]:
        """The plate and four corners of each element, without imperfection."""
        web, flange, stiffener = self.plates
        size, overhang = self.d / self.divisions, self.d / 4
        posts = (-overhang, 0.0, self.a, 2 * self.a, 2 * self.a + overhang)
        along, up = divided(posts, size), divided((0.0, self.d), size)
        across = divided((-self.bf / 2, 0.0, self.bf / 2), 1.5 * size, least_per_outstand)
        for lengthwise in along:
            for upward in up:
                yield web, tuple((x, 0.0, z) for x, z in around(lengthwise, upward))
            for sideways, z in product(across, (0.0, self.d)):
                yield flange, tuple((x, y, z) for x, y in around(lengthwise, sideways))
        for x, sideways, upward in product(posts, across, up):
            yield stiffener, tuple((x, y, z) for y, z in around(sideways, upward))

    def imperfect(self, point: Point) -> Point:
        x, y, z = point
        in_span = 0 < x < 2 * self.a
        return x, y + in_span * self.d / 200 * sin(pi * x / self.a) * sin(pi * z / self.d), z

    def held(self, point: Point) -> tuple[bool, bool, bool]:
        """Along x, y and z."""
        x, y, z = point
        braced = x in (0, self.a, 2 * self.a) and y == 0 and z in (0, self.d)
        return point == (0, 0, 0), braced, x in (0, 2 * self.a) and z == 0

    def is_loaded(self, point: Point) -> bool:
        return point[0] == self.a and point[2] == self.d


def divided(stations: Iterable[float], size: float, least: int = 1) -> list[tuple[float, float]]:
    intervals: list[tuple[float, float]] = []
    for start, end in pairwise(stations):
        count = max(ceil(round((end - start) / size, 9)), least)
        intervals += pairwise([start, *(start + (end - start) * i / count for i in range(1, count)), end])
    return intervals


def around(first: tuple[float, float], second: tuple[float, float]) -> list[tuple[float, float]]:
    return [(first[i], second[j]) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))]


def girder_from_arguments(description: str | None, divisions: int) -> TwoPanelGirder:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    for field in fields(TwoPanelGirder):
        parser.add_argument(f"--{field.name}", type=type(field.default), default=field.default)
    parser.set_defaults(divisions=divisions)
    return TwoPanelGirder(**vars(parser.parse_args()))


def up_to_peak(path: Iterable[tuple[float, float]]) -> tuple[list[tuple[float, float]], bool]:
    """Follows (deflection, force) until the force has clearly fallen, and says whether it did."""
    curve, highest = [], 0.0
    for deflection, force in path:
        curve.append((deflection, force))
        highest = max(highest, force)
        if force < (1 - FALL) * highest:
            return curve, True
    return curve, False


def print_answer(curve: list[tuple[float, float]], passed_peak: bool, nodes: int) -> None:
    """`curve` holds the deflection and the sum of the reactions, which is twice the shear force."""
    shears = [(round(deflection, 3), round(load / 2e3, 2)) for deflection, load in curve]
    answer = {
        "V_kN": round(max((load for _, load in curve), default=0.0) / 2e3, 1),
        "passed_peak": passed_peak,
        "dofs": 6 * nodes,
        "cpu_s": round(sum(os.times()[:4]), 1),
        "curve": shears,
    }
    print(json.dumps(answer))

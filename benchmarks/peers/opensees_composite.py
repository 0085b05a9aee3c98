"""Gupta et al.'s two-point girder loaded to collapse in OpenSees, on one thread.

Prints JSON: its highest load, and the deflection under the loads and the CPU time there.

    python benchmarks/peers/opensees_composite.py --divisions 10

The web, the stiffeners and the bottom flange are shells. The slab, its bars and the top flange are one fibre beam on
the web's top edge, which favours the peer: it has few unknowns, and cannot split, spread or slip. The steel does not
harden; in girder-fea it has barely begun to at the peak. Units are N and mm, with the axes of two_panel.py.
"""

import argparse
import json
import time
from collections.abc import Iterator
from itertools import product
from math import pi, sin

from opensees import VERTICAL, define_sections, load_path, ops
from two_panel import FALL, HARDENING, Plate, Point, around, divided

E, DEPTH, YIELD_DEFLECTION = 200_000.0, 1200.0, 18.0
SUPPORTS, LOADS = (0.0, 9000.0), (3000.0, 6000.0)
STIFFENERS = (-500.0, *SUPPORTS, 1000.0, 2000.0, *LOADS, 7000.0, 8000.0, 9500.0)
THIN_WEB, THICK_WEB, BOTTOM_FLANGE = Plate("WEB", 6, 336), Plate("ENDS", 12, 336), Plate("BOTTOM", 20, 300)
BEARING, INTERMEDIATE = Plate("BEARING", 65, 300), Plate("INTERMEDIATE", 17, 300)  # as girder-fea sizes them
OUTSTAND, BOTTOM_OUTSTAND = 150.0, 225.0


def cells(size: float) -> Iterator[tuple[Plate, tuple[Point, ...]]]:
    up, across = divided((0.0, DEPTH), size), divided((-OUTSTAND, 0.0, OUTSTAND), 1.5 * size)
    for along in divided(sorted(STIFFENERS), size):
        web = THIN_WEB if LOADS[0] <= along[0] < LOADS[1] else THICK_WEB
        for upward in up:
            yield web, tuple((x, 0.0, z) for x, z in around(along, upward))
        for sideways in ((-BOTTOM_OUTSTAND, -OUTSTAND), *across, (OUTSTAND, BOTTOM_OUTSTAND)):
            yield BOTTOM_FLANGE, tuple((x, y, 0.0) for x, y in around(along, sideways))
    for x, sideways, upward in product(STIFFENERS, across, up):
        plate = INTERMEDIATE if x in (1000, 2000, 7000, 8000) else BEARING
        yield plate, tuple((x, y, z) for y, z in around(sideways, upward))


def define_top_beam(tag: int) -> None:
    """Its fibres are placed up from the web's edge. The concrete falls about as Model Code 1990's does."""
    concrete, flange, bar = range(tag, tag + 3)
    ops.uniaxialMaterial("Concrete01", concrete, -44.3, -0.0022, -4.4, -0.007)
    ops.uniaxialMaterial("Steel01", flange, 313.0, E, HARDENING)
    ops.uniaxialMaterial("Steel01", bar, 376.0, E, HARDENING)
    ops.section("Fiber", tag, "-GJ", 14_700 * 0.26 * 500 * 180.0**3, "-noCentroid")
    ops.patch("rect", flange, 2, 4, 0.0, -150.0, 12.0, 150.0)
    ops.patch("rect", concrete, 9, 4, 12.0, -250.0, 192.0, 250.0)
    for height in (52.0, 152.0):
        ops.layer("straight", bar, 4, pi * 8**2, height, -200.0, height, 200.0)
    ops.geomTransf("Corotational", 1, 0.0, -1.0, 0.0)
    ops.beamIntegration("Legendre", 1, tag, 2)


def define_model(divisions: int) -> dict[Point, int]:
    """Returns the nodes' tags. A load factor of 1 is a deflection of 1 mm under both loads."""
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    sections = define_sections((THIN_WEB, THICK_WEB, BOTTOM_FLANGE, BEARING, INTERMEDIATE), E)
    define_top_beam(tag=100)
    shells = list(cells(DEPTH / divisions))
    nodes = {point: tag for tag, point in enumerate(dict.fromkeys(p for _, corners in shells for p in corners), 1)}
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for (x, y, z), tag in nodes.items():
        waves = (LOADS[0] < x < LOADS[1]) * DEPTH / 200 * sin(pi * x / 1000) * sin(pi * z / DEPTH)
        ops.node(tag, x, y + waves, z)
        braced = x in (*SUPPORTS, *LOADS) and y == 0 and z in (0, DEPTH)
        if any(held := ((x, y, z) == (0, 0, 0), braced, x in SUPPORTS and z == 0)):
            ops.fix(tag, *map(int, held), 0, 0, 0)
        if x in LOADS and z == DEPTH:
            ops.sp(tag, VERTICAL, -1.0)
    for tag, (plate, corners) in enumerate(shells, 1):
        ops.element("ASDShellQ4", tag, *map(nodes.get, corners), sections[plate], "-corotational")
    for tag, ends in enumerate(divided(sorted(STIFFENERS), DEPTH / divisions), len(shells) + 1):
        ops.element("dispBeamColumn", tag, *(nodes[x, 0.0, DEPTH] for x in ends), 1, 1)
    return nodes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--divisions", type=int, default=10)
    nodes = define_model(parser.parse_args().divisions)
    supported = [tag for (x, _, z), tag in nodes.items() if x in SUPPORTS and z == 0]
    deflection = highest = cpu = 0.0
    for there, load in load_path(DEPTH, YIELD_DEFLECTION, supported):
        if load < (1 - FALL) * highest:
            break
        if load > highest:
            deflection, highest, cpu = there, load, time.process_time()
    print(
        json.dumps(
            {"highest_load_kN": highest / 1e3, "deflection_mm": deflection, "cpu_s": cpu, "fell": load < highest}
        )
    )


if __name__ == "__main__":
    main()

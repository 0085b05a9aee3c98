"""A two-panel girder loaded to collapse in OpenSees, with corotational four-node shells on one thread. Prints JSON.

    python benchmarks/peers/opensees.py --divisions 24      # Lee and Yoo's G2

two_panel.py describes the girder.
"""

import os
import sys
from collections.abc import Iterator, Sequence

from two_panel import (
    FURTHEST,
    HARDENING,
    POISSON,
    STEPS_TO_YIELD,
    Plate,
    Point,
    TwoPanelGirder,
    girder_from_arguments,
    print_answer,
    up_to_peak,
)

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
try:
    from openseespy import opensees as ops
except (ImportError, RuntimeError):  # the latter if a system library is missing
    sys.exit("OpenSees is missing: apt-get install libopenblas0-serial && pip install openseespy==3.7.1.2")

VERTICAL = 3


def define_sections(plates: Sequence[Plate], E: float) -> dict[Plate, int]:
    bulk, shear = E / (3 - 6 * POISSON), E / (2 + 2 * POISSON)
    sections = {plate: tag for tag, plate in enumerate(plates, 1)}
    for plate, tag in sections.items():
        in_plane_stress = tag + len(sections)
        ops.nDMaterial("J2Plasticity", tag, bulk, shear, plate.fy, plate.fy, 0.0, HARDENING * E)
        ops.nDMaterial("PlateFiber", in_plane_stress, tag)
        ops.section("PlateFiber", tag, in_plane_stress, plate.thickness)
    return sections


def define_model(girder: TwoPanelGirder) -> dict[Point, int]:
    """Returns the nodes' tags. A load factor of 1 is a deflection of 1 mm."""
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    sections = define_sections(girder.plates, girder.E)
    cells = list(girder.cells(least_per_outstand=2))
    points = dict.fromkeys(corner for _, corners in cells for corner in corners)
    nodes = {point: tag for tag, point in enumerate(points, 1)}
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for point, tag in nodes.items():
        ops.node(tag, *girder.imperfect(point))
        if any(held := girder.held(point)):
            ops.fix(tag, *map(int, held), 0, 0, 0)
        if girder.is_loaded(point):
            ops.sp(tag, VERTICAL, -1.0)
    for tag, (plate, corners) in enumerate(cells, 1):
        ops.element("ASDShellQ4", tag, *map(nodes.get, corners), sections[plate], "-corotational")
    return nodes


def load_path(depth: float, yield_deflection: float, supported: list[int]) -> Iterator[tuple[float, float]]:
    """Deflection and total reaction. The settings favour speed: a tolerance 100 times finer is three times slower."""
    longest = yield_deflection / STEPS_TO_YIELD
    ops.constraints("Penalty", 1e14, 1e14)
    ops.numberer("RCM")
    ops.system("Mumps", "-matrixType", 2)
    ops.test("NormDispIncr", depth / 1000, 25)
    ops.algorithm("KrylovNewton", "-maxDim", 10)
    ops.integrator("LoadControl", longest)
    ops.analysis("Static")

    share = 1.0  # of the longest step
    while share > 0.01 and ops.getTime() < FURTHEST * yield_deflection:
        ops.integrator("LoadControl", share * longest)
        converged = ops.analyze(1) == 0
        share = min(1.5 * share, 1.0) if converged else share / 2
        if converged:
            ops.reactions()
            yield ops.getTime(), sum(ops.nodeReaction(tag, VERTICAL) for tag in supported)


def main() -> None:
    girder = girder_from_arguments(__doc__, divisions=24)
    nodes = define_model(girder)
    supported = [tag for point, tag in nodes.items() if girder.held(point)[2]]
    print_answer(*up_to_peak(load_path(girder.d, girder.yield_deflection, supported)), len(nodes))


if __name__ == "__main__":
    main()

"""Measures a sweep's throughput on one worker and on two, and a worker's memory over 200 small cases.

It rewrites the last section of docs/sweeps.md. It needs two idle cores.
"""

import os
import platform
import tempfile
import time
from pathlib import Path

import fea

PAGE = Path(__file__).parents[1] / "docs" / "sweeps.md"
HEADING = "## Measured\n"
COUNT, EARLY = 200, 20
SWEEP = {
    "base": "lee-yoo-g2",
    "grid": {"mesh.size": [200], "girder.overhang": [0]},
    "sample": {"count": COUNT, "seed": 1, "web.slenderness": [100, 250], "web.fy": [235, 460]},
}


def timed(workers: int) -> tuple[float, fea.SweepResult]:
    with tempfile.TemporaryDirectory() as folder:
        started = time.monotonic()
        result = fea.sweep(SWEEP, folder, workers=workers, pictures=False)
        return time.monotonic() - started, result


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:  # so that neither timing pays for compiling or for imports
        fea.sweep({"base": SWEEP["base"], "grid": SWEEP["grid"]}, folder, pictures=False)
    (alone_s, alone), (paired_s, paired) = timed(1), timed(2)
    found = sum(row.has_capacity for row in alone.rows)
    early, late = alone.rows[EARLY - 1].memory_MB or 0.0, alone.rows[-1].memory_MB or 0.0
    equal = sum(
        one.result == two.result and one.curve == two.curve for one, two in zip(alone.rows, paired.rows, strict=True)
    )
    section = f"""{HEADING}
`python benchmarks/sweep_scaling.py` runs {COUNT} coarse variants of G2,
here on {os.cpu_count()} {platform.machine()} cores. Times are of the whole sweep, with its start-up and its report.

| | |
|---|---|
| One worker, and two | {alone_s:.1f} s and {paired_s:.1f} s: {alone_s / paired_s:.2f} times the throughput |
| Solver's memory after {EARLY} and {COUNT} cases | {early:.0f} MB and {late:.0f} MB: {late / early - 1:+.1%} |
| Cases that reach a capacity, on this mesh of three elements over the depth | {found} of {COUNT} |
| Results and curves that are the same to the last bit on one worker and on two | {equal} of {COUNT} |
"""
    print(section)
    before, _, rest = PAGE.read_text(encoding="utf-8").partition(HEADING)
    _, next_heading, after = rest.partition("\n## ")
    PAGE.write_text(before + section + next_heading + after, encoding="utf-8")


if __name__ == "__main__":
    main()

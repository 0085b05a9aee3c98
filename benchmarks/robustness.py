"""Runs seeded random girders with every setting left alone, and counts those that reach a sound capacity.

    python benchmarks/robustness.py [--count 400] [--workers 2] [--out build/robustness] [--shapes]

`--shapes` runs tapers, decks and curves instead, 100 by default.
Each answer is saved as it arrives, so the command resumes; delete the folder after a change to the solver.
"""

import argparse
import json
import os
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from math import isfinite
from pathlib import Path

os.environ.update(OPENBLAS_NUM_THREADS="1", NUMBA_NUM_THREADS="1")

from random_girders import names, random_case
from random_shapes import KINDS, random_shape, shape_names

import fea
from fea.beam.upper_bound import plastic_upper_bound
from fea.case.defaults import resolve


def saved(path: Path, compute: Callable[[], dict]) -> dict:
    if not path.exists():
        path.write_text(json.dumps(compute()))
    return json.loads(path.read_text())


def default_run(name: str, folder: Path) -> dict:
    return saved(folder / f"{name}.json", lambda: _run(name))


def _run(name: str) -> dict:
    data = random_shape(name) if name.startswith(KINDS) else random_case(name)
    case, start = fea.parse_case(data, changes={"analysis.relies_on": False}), time.process_time()
    result, girder = fea.run(case), resolve(case)[0]
    bound = plastic_upper_bound(girder) / (girder.depth if case.load.kind == "end_rotation" else 1) / 1e3
    bound = 0.0 if girder.radius else girder.count * bound  # it is that of one straight girder
    return {
        "name": name,
        "status": result.status,
        "reason": result.reason,
        "mode": result.failure_mode,
        "at_mm": result.failure_at_mm,
        "load_kN": result.highest_load_kN,
        "signs": result.imperfection.loads_kN,
        "over_bound": result.highest_load_kN / bound if case.steel.hardening == "none" and bound else 0.0,
        "warned_of_bound": any("above Mp" in warning for warning in result.warnings),
        "by_codes_kN": {code: [each.check, each.load_kN] for code, each in result.governing.items() if each.load_kN},
        "first_peak_kN": result.first_peak_kN,
        "finite": "NaN" not in json.dumps(result.to_dict())
        and all(isfinite(value) for column in result.curve.values() for value in column),
        "artificial_energy": result.trust.artificial_energy,
        "change_on_refining": result.change_on_refining,
        "dofs": result.dofs,
        "steps": result.trust.steps,
        "factorisations": result.trust.factorisations,
        "cpu_s": time.process_time() - start,
    }


def report(rows: list[dict]) -> None:
    for kind in dict.fromkeys(("steel", "composite", *KINDS)):
        if group := [row for row in rows if row["name"].startswith(kind)]:
            stopped = {row["name"]: row["reason"] for row in group if row["status"] == "stopped"}
            above = {r["name"]: (round(r["over_bound"], 3), r["warned_of_bound"]) for r in group if r["over_bound"] > 1}
            print(f"{kind}: {len(group) - len(stopped)} of {len(group)} reach a capacity; stopped: {stopped}")
            print("  statuses:", dict(Counter(row["status"] for row in group)))
            print("  modes:", dict(Counter(row["mode"] for row in group)))
            print("  runs with other signs:", dict(Counter(len(row["signs"]) - 1 for row in group)))
            changes = sorted(
                round(r["change_on_refining"], 3) for r in group if r.get("change_on_refining") is not None
            )
            print("  meshed again where they fail, which changed them by:", changes)
            print("  not finite:", [row["name"] for row in group if not row["finite"]])
            print("  above the plastic bound, and whether warned:", above)
            for code in ("en", "aashto"):
                answered = (r for r in group if code in r.get("by_codes_kN", {}) and r["name"] not in stopped)
                ratios = sorted((round(r["by_codes_kN"][code][1] / r["load_kN"], 3), r["name"]) for r in answered)
                print(f"  {code} over the analysis, the highest of {len(ratios)}:", ratios[-3:])
            print(f"  most artificial energy: {max(row['artificial_energy'] for row in group):.1%}")


def over_girders(work: Callable[[str, Path], dict], count: int, description: str) -> list[dict]:
    """Reads the command line, and does the work on each girder."""
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--count", type=int)
    parser.add_argument("--shapes", action="store_true")
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--out", type=Path, default=Path("build/robustness"))
    options = parser.parse_args()
    options.out.mkdir(parents=True, exist_ok=True)
    with ProcessPoolExecutor(options.workers) as pool:
        chosen = shape_names(options.count or 100) if options.shapes else names(options.count or count)
        return list(pool.map(work, chosen, [options.out] * len(chosen)))


if __name__ == "__main__":
    report(over_girders(default_run, 400, __doc__))

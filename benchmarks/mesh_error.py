"""Holds the default mesh against the converged answer, on the seeded girders of `random_girders.py`.

    python benchmarks/mesh_error.py [--count 100] [--workers 2] [--out build/robustness]

Each girder is run on a finer mesh. That run's imperfection is then carried over to the default mesh, so that the two
solve one problem, and their capacities are extrapolated as the square of the size. A plain run chooses its
imperfection on its own mesh, and is held against the same converged answer. Answers are saved as in `robustness.py`.
"""

from pathlib import Path

import numpy as np
from robustness import default_run, over_girders, random_case, saved
from scipy.spatial import KDTree

import fea
from fea.analysis.converge import ORDER
from fea.analysis.elastic import analyse_elastic
from fea.analysis.problem import girder_problem
from fea.analysis.run import _analyse
from fea.analysis.signs import SIGNS, _first_factor
from fea.analysis.stages import Watch, load_in_stages
from fea.elements.quad9 import lagrange
from fea.mesh.shells import ShellMesh

FINER = {"steel": 1.6, "composite": 1.4}  # a slab's unknowns grow as the cube
WITHIN = 0.015


def carried(shift: np.ndarray, mesh: ShellMesh, points: np.ndarray) -> np.ndarray:
    """From the nearest of a grid of places in each element, and then by Newton's method to the point itself."""
    grid = np.array(np.meshgrid(*[np.linspace(-1, 1, 13)] * 2)).reshape(2, -1).T
    _, nearest = KDTree((lagrange(grid)[:, 0] @ mesh.points[mesh.quads]).reshape(-1, 3)).query(points)
    nodes, natural = mesh.quads[nearest // len(grid)], grid[nearest % len(grid)]
    for _ in range(2):
        there = lagrange(natural) @ mesh.points[nodes]
        natural = natural + (np.linalg.pinv(there[:, 1:].swapaxes(1, 2)) @ (points - there[:, 0])[..., None])[..., 0]
    return (lagrange(natural)[:, :1] @ shift[nodes])[:, 0]


def on_two_meshes(name: str) -> dict:
    case, finer = fea.parse_case(random_case(name)), FINER[name.partition("-")[0]]
    result, trials = _analyse(case, finer, 1.0, Watch())
    fine = trials.collapse.history.model.problem
    elastic = analyse_elastic(girder_problem(case, fine.girder), 1)
    shift = carried(
        trials.shape.with_signs(*SIGNS[trials.worst]), fine.structure.steel, elastic.problem.structure.steel.points
    )
    coarse = load_in_stages(elastic, shift, _first_factor(elastic, trials.shape), Watch())
    return {
        "same_shape_kN": coarse.highest_kN,
        "converged_kN": result.highest_load_kN + (result.highest_load_kN - coarse.highest_kN) / (finer**ORDER - 1),
        "stopped": result.status == "stopped" or coarse.gave_up,
    }


def errors(name: str, folder: Path) -> dict:
    plain, meshes = default_run(name, folder), saved(folder / f"{name}-meshes.json", lambda: on_two_meshes(name))
    loads = {"same imperfection": meshes["same_shape_kN"], "plain run": plain["load_kN"]}
    shares = {how: np.nan if meshes["stopped"] else load / meshes["converged_kN"] - 1 for how, load in loads.items()}
    return {"name": name, "mode": plain["mode"]} | shares


def report(rows: list[dict]) -> None:
    for kind in FINER:
        group = [row for row in rows if row["name"].startswith(kind)]
        for how in ("same imperfection", "plain run") if group else ():
            shares = np.array([row[how] for row in group])
            within, median = np.sum(np.abs(shares) <= WITHIN), np.nanmedian(shares)
            print(f"{kind}, {how}: {within} of {len(group)} within {WITHIN:.1%}; median {median:+.1%}")
            print(
                "   ", [f"{row['name']} {row[how]:+.1%} {row['mode']}" for row in group if not abs(row[how]) <= WITHIN]
            )


if __name__ == "__main__":
    report(over_girders(errors, 100, __doc__))

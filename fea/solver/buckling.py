"""Linear buckling: the lowest positive factors on a load, and their modes."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from fea.arrays import Flags, Floats
from fea.solver.assembly import Assembly, Factors
from fea.solver.factorisation import SingularMatrix
from fea.solver.state import Evaluation, State

TOLERANCE = 1e-3  # on a mode's residual; the factor's error is about its square, or as much for a close pair
MOST_VECTORS = 120
# A long panel's modes lie close together, and at a looser tolerance the random start would decide their mixture.
SHAPE_TOLERANCE, SHAPE_VECTORS = 1e-5, 80
MOST_REFINEMENTS, BALANCED = 6, 1e-8
EXHAUSTED = 1e-8  # a new vector this small is round-off: few elements are stressed, and all their modes are found
Operator = Callable[[Floats], Floats]


class Linear(NamedTuple):
    """Equilibrium under a load so small that everything stays linear."""

    evaluation: Evaluation
    factor: float
    elastic: Floats  # the stiffness matrix
    factors: Factors  # of that matrix


def linear_analysis(assembly: Assembly, start: State, load: Floats) -> Linear:
    elastic = assembly.matrix(start, start.pose)
    factors = assembly.factorise(elastic)
    response = solve_exactly(assembly, elastic, factors, load)
    factor = float(1e-7 * np.ptp(start.pose.positions, axis=0).max() / np.abs(response[assembly.translations]).max())
    return Linear(assembly.evaluate(start, assembly.moved(start.pose, factor * response)), factor, elastic, factors)


def solve_exactly(assembly: Assembly, matrix: Floats, factors: Factors, load: Floats) -> Floats:
    """The factors are rounded, so what their solution leaves unbalanced is solved for again."""
    response, residual, size = np.zeros(assembly.size), load, np.abs(load).sum()
    for _ in range(MOST_REFINEMENTS):
        response += factors.solve(residual)
        residual = load - assembly.pattern.multiply(matrix, response)
        if np.linalg.norm(residual) < BALANCED * size:
            break
    if not np.linalg.norm(residual) < 0.01 * size:
        raise SingularMatrix
    return response


def buckling_modes(
    assembly: Assembly, linear: Linear, geometric: Floats, count: int, aim: float = TOLERANCE
) -> list[tuple[float, Floats]]:
    """The lowest factors on the `geometric` stiffness, each with its mode scaled to a largest displacement of +1.

    Returns fewer if the load has fewer. The inertia of K + λ G, just below the last factor, confirms that no mode was
    skipped; if one was, the search goes on square to those found. If that cannot be confirmed, none is returned.
    A mode is good enough at `TOLERANCE`, but is refined toward `aim` while there is room.
    """
    elastic, shifted, multiply = linear.elastic, linear.factors, assembly.pattern.multiply
    factors, modes, shift = np.zeros(0), np.zeros((0, assembly.size)), 0.0
    for attempt in range(count + 8):
        forces = np.array([multiply(elastic + shift * geometric, mode) for mode in modes]).reshape(modes.shape)
        estimates, shapes, converged = _lanczos(
            shifted.solve, partial(multiply, geometric), (modes, forces), count, attempt, aim
        )
        found, estimate = estimates[converged], estimates[0]
        factors, modes = np.append(factors, found + shift), np.vstack([modes, shapes[converged]])
        lowest = np.argsort(factors)[:count]
        if len(found):
            just_below = (1 - 2 * TOLERANCE) * factors[lowest[-1]]
            known = np.sum(factors < (1 + TOLERANCE) * just_below)  # a factor that was found may be a little high
            skipped = assembly.factorise(elastic + just_below * geometric).negative_pivots > known
            if not skipped and len(factors) >= count:
                break
        elif not np.isfinite(estimate):
            break
        # Close modes, or far lower ones of the reversed load, slow the search. A shift to below the lowest cures both.
        shift = 0.9 * min(estimate + shift, factors.min(initial=np.inf))
        while (shifted := assembly.factorise(elastic + shift * geometric)).negative_pivots:
            shift *= 0.6
    else:
        return []
    return [(float(factors[i]), _normalised(modes[i], assembly.translations)) for i in lowest]


def lowest_mode(solve: Operator, geometric: Operator, size: int) -> tuple[float, Floats]:
    """The lowest positive factor, or infinity, and its mode. No count of the pivots confirms it."""
    none = np.zeros((0, size))
    if not geometric(np.random.default_rng(0).standard_normal((size,))).any():
        return np.inf, np.zeros(size)
    factors, modes, _ = _lanczos(solve, geometric, (none, none), 1, 0, SHAPE_TOLERANCE, SHAPE_VECTORS)
    if not np.isfinite(factors[0]):
        return np.inf, np.zeros(size)
    return float(factors[0]), _normalised(modes[0], np.ones(size, dtype=bool))


def _lanczos(
    solve: Operator,
    geometric: Operator,
    known: tuple[Floats, Floats],
    count: int,
    seed: int,
    aim: float,
    most_vectors: int = MOST_VECTORS,
) -> tuple[Floats, Floats, Flags]:
    """Upper estimates of the lowest positive factors (or infinity), their modes, and which have converged.

    Works on −K⁻¹ G in the inner product of K, square to the `known` modes, which come with K times each. ARPACK would
    do, but SciPy's wrapper takes as long to import as this takes to run.
    """
    locked, size = known[0].shape
    basis, weighted = np.empty((2, locked + most_vectors, size))
    lengths = np.sqrt(np.sum(known[0] * known[1], axis=1, keepdims=True))
    basis[:locked], weighted[:locked] = known[0] / lengths, known[1] / lengths
    diagonal: list[float] = []
    norms: list[float] = []
    force = geometric(np.random.default_rng(seed).standard_normal((size,)))
    for j in range(locked, locked + min(most_vectors, size - locked)):
        vector = solve(force)
        for _ in range(2):
            overlap = weighted[:j] @ vector
            vector, force = vector - overlap @ basis[:j], force - overlap @ weighted[:j]
        norms.append(float(np.sqrt(max(float(vector @ force), 1e-300))))
        if diagonal:
            values, ritz = np.linalg.eigh(np.diag(diagonal) + np.diag(norms[1:-1], -1))
            values, ritz = values[::-1][:count], ritz[:, ::-1][:, :count]
            positive = values > 1e-9 * max(norms[1:])
            residuals = np.abs(norms[-1] * ritz[-1])
            converged = positive & (residuals < TOLERANCE * values)
            if (
                np.sum(converged & (residuals < aim * values)) == count
                or norms[-1] < EXHAUSTED * np.abs(diagonal).max()
            ):
                break
        basis[j], weighted[j] = vector / norms[-1], force / norms[-1]
        force = -geometric(basis[j])
        diagonal.append(float(basis[j] @ force))
    factors = np.divide(1, values, out=np.full(len(values), np.inf), where=positive)
    return factors, ritz.T @ basis[locked : locked + len(ritz)], converged


def _normalised(mode: Floats, translations: Flags) -> Floats:
    """Of the displacements that are nearly the largest, the first is made positive, so that runs repeat."""
    displacements = mode[translations]
    largest = np.abs(displacements).max()
    return mode / largest * np.sign(displacements[np.argmax(np.abs(displacements) > 0.9 * largest)])

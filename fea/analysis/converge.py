"""How far a capacity depends on the mesh, and on the imperfection that was assumed."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from fea.case.schema import AnyCase, Case
from fea.errors import InputError
from fea.post.result import Convergence, RunResult
from fea.solver.step_control import PEAK_ERROR

Analyse = Callable[[AnyCase, float, float], RunResult]  # of a case, a mesh refinement and a scale on the imperfection
ORDER = 2  # the error falls as this power of the element's size; folds and hinges hold it below the element's own
SAFETY = 3  # on the finest mesh's error, as in Roache's grid convergence index for an assumed order


def study_convergence(result: RunResult, case: AnyCase, analyse: Analyse) -> RunResult:
    """`result` with its `convergence` filled in. The capacity stays that of the case's own mesh.

    With real loads, `case` has only the situation that governs.
    """
    level, load, warnings = _level(result), result.load_u_kN or 0.0, list(result.warnings)
    if not level:
        return replace(result, warnings=(*warnings, "No live load grew to a capacity, so there is no error estimate."))

    def attempt(name: str, case: AnyCase, refinement: float, scale: float) -> RunResult | None:
        try:
            other = analyse(case, refinement, scale)
        except InputError as error:
            warnings.append(f"The run with {name} was refused: {error}")
            return None
        if not _level(other):
            found = "failed under its held loads" if other.failed_stage else "found no capacity"
            warnings.append(f"The run with {name} {found}, and is left out of the error estimate.")
            return None
        return replace(other, fields=None)

    finer = {r: attempt(f"a mesh {r:g} times as fine", case, r, 1.0) for r in _refinements(case)}
    meshes = [(r, run.dofs, _level(run) / level) for r, run in {1.0: result, **finer}.items() if run]
    share = error = None
    if len(meshes) > 1:
        (coarse, _, coarse_share), (fine, _, fine_share) = meshes[-2:]
        remaining = (fine_share - coarse_share) / ((fine / coarse) ** ORDER - 1)
        share = fine_share + remaining
        error = max(abs(other - 1) for _, _, other in meshes) + SAFETY * abs(remaining) + 2 * PEAK_ERROR

    variants = {name: attempt(f"the imperfection {name}", other, 1.0, scale) for name, other, scale in _variants(case)}
    band = [1.0, *(_level(run) / level for run in variants.values() if run)]
    levels = result.curve.get("load_factor") or result.curve["load_kN"]

    def extrapolated(column: str) -> float | None:
        """Only the share that the growing load causes changes with it; that of the held loads does not."""
        at_rest, at_capacity = result.curve[column][0], result.curve[column][levels.index(level)]
        return None if share is None else abs(at_rest + share * (at_capacity - at_rest))

    convergence = Convergence(
        meshes=tuple({"refinement": r, "dofs": dofs, "load_kN": other * load} for r, dofs, other in meshes),
        extrapolated_load_kN=extrapolated("load_kN"),
        extrapolated_V_u_kN=extrapolated("shear_kN"),
        extrapolated_M_u_kNm=extrapolated("moment_kNm"),
        mesh_error=error,
        imperfections={name: run.load_u_kN if run else None for name, run in variants.items()},
        imperfection_band=(min(band), max(band)) if len(band) > 1 else None,
    )
    return replace(result, convergence=convergence, warnings=tuple(warnings))


def _level(result: RunResult) -> float:
    """Of the growing load at the capacity; 0 if there is none."""
    return result.load_factor or result.load_u_kN or 0.0


def _refinements(case: AnyCase) -> tuple[float, ...]:
    """A slab's unknowns grow as the cube of the refinement, and a user's mesh can only be halved."""
    if not isinstance(case, Case):
        return (2.0,)
    return (1.33,) if case.slab else (1.5, 2.0)


def _variants(case: AnyCase) -> Iterator[tuple[str, AnyCase, float]]:
    table = case.imperfection
    if table.shape != "none":
        yield from (("reversed", case, -1.0), ("halved", case, 0.5), ("doubled", case, 2.0))
    if isinstance(case, Case):
        shapes = [shape for shape in ("unfavourable", "sine", "buckling_mode") if shape != table.shape]
    else:
        shapes = ["buckling_mode"] if table.shape == "none" else []
    for shape in shapes:
        other = table.model_copy(update={"shape": shape, "modes": (1,), "file": None})
        yield f"as a {shape.replace('_', ' ')}", case.model_copy(update={"imperfection": other}), 1.0

"""`fea doctor`: tries each part of the installation, and names the cure for any that fails."""

import platform
from typing import NamedTuple

import typer

import fea
from fea.cli.printing.output import console, plain_table
from fea.errors import InputError
from fea.installation import SLOW_SOLVER, explaining_missing_libraries, refuse_old_gmsh

CANNOT_ANALYSE = 1  # exit status


class Finding(NamedTuple):
    state: str  # "ok"; "limited" where runs still give their answers; "broken" where they cannot
    detail: str


def doctor() -> None:
    """Check this installation: mesher, solver, compile cache and pictures."""
    from fea.kernels import thread_count

    versions = f"{fea.__version__} on Python {platform.python_version()}, {platform.system()} {platform.machine()}"
    findings = {
        "girder-fea": Finding("ok", f"{versions}, threads: {thread_count()}"),
        "mesher": _mesher(),
        "solver": _solver(),
        "compile cache": _compile_cache(),
        "pictures": _pictures(),
    }
    table = plain_table("", "", "")
    for part, finding in findings.items():
        table.add_row(part, *finding, style={"limited": "yellow", "broken": "red"}.get(finding.state))
    console().print(table)
    if any(finding.state == "broken" for finding in findings.values()):
        raise typer.Exit(CANNOT_ANALYSE)


def _mesher() -> Finding:
    try:
        with explaining_missing_libraries():
            import gmsh
        refuse_old_gmsh(gmsh.__version__)
    except InputError as error:
        return Finding("broken", str(error))
    return Finding("ok", f"Gmsh {gmsh.__version__}")


def _solver() -> Finding:
    import numpy as np
    from scipy import sparse

    from fea.solver.factorisation import Factorisation, solver_name

    upper = sparse.csr_array([[2.0, 1.0], [0.0, 3.0]])
    try:
        factors = Factorisation(upper, np.arange(2))
        factors.factorise(upper.data)
        np.testing.assert_allclose(factors.solve(np.array([3.0, 4.0])), 1, rtol=1e-6)
    except (ImportError, OSError, ArithmeticError, AssertionError, InputError, MemoryError) as error:
        return Finding("broken", f"{solver_name()} fails a trial ({error}). Set FEA_SOLVER=scipy, or install again")
    if solver_name() == "scipy":
        return Finding("limited", SLOW_SOLVER)
    return Finding("ok", solver_name())


def _compile_cache() -> Finding:
    from fea.kernels import cache_folder, is_compiled

    folder = cache_folder()
    if folder.parent.name != "girder-fea":
        return Finding("limited", "no cache folder can be written, so every run compiles. Set NUMBA_CACHE_DIR to one")
    return Finding("ok", f"{folder} ({'compiled' if is_compiled() else 'empty; the first run compiles into it'})")


def _pictures() -> Finding:
    from fea.view.scenes.pictures import rendering_problem

    problem = rendering_problem()
    return Finding("limited", problem) if problem else Finding("ok", "a trial picture was drawn without a display")

"""Writes a case's finite-element model for another program."""

import os
from pathlib import Path

from fea.analysis.elastic import analyse_elastic, one_blas_thread
from fea.analysis.formats.deck import inp_text, omissions
from fea.analysis.formats.meshes import write_msh, write_vtu
from fea.analysis.imperfection.choice import imperfection_of
from fea.analysis.problem import Problem, make_problem, situation_cases
from fea.analysis.structure.axes import Axes
from fea.case.notation.text import replacing, write_text
from fea.case.read import TABLES_THAT_NAME_A_FILE
from fea.case.schema import AnyCase, MeshCase
from fea.case.write import case_to_dict
from fea.errors import InputError
from fea.mesh.own_geometry import with_includes
from fea.mesh.reading.scripts.permission import may_run_commands


def export(case: AnyCase, path: str | Path) -> tuple[str, ...]:
    """Writes the format of the path's suffix. Returns any doubts about the mesh, and what was not carried over."""
    path = Path(path)
    suffix = path.suffix.lower()
    if suffix not in (".inp", ".msh", ".vtu"):
        raise InputError(f"{path}: the format goes by the file's suffix. End its name in .inp, .msh or .vtu")
    _refuse_if_read_by(case, path)
    (name, placed), *others = situation_cases(case).items()
    problem = make_problem(placed)
    _write(problem, path)
    left_out = list(omissions(problem)) if suffix == ".inp" else []
    if suffix != ".inp" and problem.girder and problem.girder.radius:
        left_out.append("On a curve, a node that is held in y is held along the radius.")
    if suffix != ".inp" and problem.girder and problem.girder.deck:
        left_out.append("Only the middle of each bearing is held. The ties that keep its line straight are left out.")
    if (axes := problem.structure.axes) != Axes():
        left_out.append(f"The model is turned: its x is the geometry's {axes.along}, and its z is {axes.up}.")
    if others:
        names = "; ".join(str(other) for other, _ in others)
        left_out.append(f"The loads are arranged for {name}. The other situations are left out: {names}.")
    return (*problem.structure.warnings, *left_out)


def _refuse_if_read_by(case: AnyCase, path: Path) -> None:
    """Refuses to replace a file that the case reads, by whichever name or link it is reached."""
    if not os.path.exists(path):
        return
    tables = case_to_dict(case)
    sources = {Path(file) for name in TABLES_THAT_NAME_A_FILE if (file := tables.get(name, {}).get("file"))}
    is_complete = True
    if isinstance(case, MeshCase):
        geometry = with_includes(Path(case.geometry.file))
        sources, is_complete = sources | geometry.sources, geometry.is_complete
    if any(map(path.samefile, sources)):
        raise InputError(f"{path}: is a file that the case reads, and would be overwritten. Choose another name")
    if not is_complete and may_run_commands():  # without that leave, the script itself is refused
        raise InputError(
            f"{path}: would be overwritten, and the case's script may read it, since it works out names as it runs. "
            "Choose another name, or remove the file"
        )


def _write(problem: Problem, path: Path) -> None:
    if path.suffix.lower() == ".msh":
        with replacing(path) as draft:
            write_msh(problem, draft)
        return
    with one_blas_thread():
        imperfection = imperfection_of(analyse_elastic(problem, modes=0)).total
    if path.suffix.lower() == ".inp":
        write_text(path, inp_text(problem, imperfection))
    else:
        with replacing(path) as draft:
            write_vtu(problem, imperfection, draft)

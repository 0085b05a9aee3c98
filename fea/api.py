"""The functions that scripts call. Each takes a case, the path of a case file, or the name of a bundled case."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any
from warnings import warn

from fea import checks
from fea.case.read import load_case, parse_case
from fea.case.schema import AnyCase, Case, MeshCase
from fea.checks.result import CheckResult
from fea.errors import keeping
from fea.installation import explaining_missing_libraries
from fea.mesh.reading.scripts.permission import commands_allowed
from fea.result import Result

if TYPE_CHECKING:
    from fea.analysis.buckle import Buckling
    from fea.post.verdict import Verdict
    from fea.study.sweeps.results import Progress

CaseSource = Case | MeshCase | Mapping[str, Any] | str | Path


def check(case: CaseSource) -> CheckResult:
    """The design formulas alone, at once.

    >>> int(fea.check("lee-yoo-g2").checks["basler"].value)
    341
    """
    return checks.check(_valid_case(case))


def run(
    case: CaseSource,
    out: str | Path | None = None,
    *,
    pictures: bool = True,
    converge: bool = False,
    on_step: Callable[[dict[str, float]], None] | None = None,
    allow_commands: bool = False,
) -> Result:
    """Loads the girder to collapse. Look at the result's `status`: one that is "stopped" has no capacity.

    With `out`, writes there what `fea run` does, and keeps the curve so far on Ctrl-C. `converge` adds an estimate
    of the mesh error, at the cost of further runs. `on_step` is called with each new row of the curve.
    `allow_commands` lets a Gmsh script run commands and write files; without it, such a script is refused.

    >>> result = fea.run("lee-yoo-g2")
    >>> result.status, result.failure_mode, round(result.V_u_kN, -1)
    ('peak', 'web shear buckling', 340.0)
    """
    from fea.post.folder import check_writable

    valid = _valid_case(case)
    if out is not None:
        check_writable(out)
    with explaining_missing_libraries(), commands_allowed(allow_commands):
        from fea.analysis import run as analysis

        try:
            result = Result.of(analysis.run(valid, converge=converge, on_step=on_step))
        except analysis.Interrupted as interruption:
            interruption.result = Result.of(interruption.result)
            _write(interruption.result, out, pictures=False)
            raise
    _write(result, out, pictures)
    return result


def verify(
    case: CaseSource,
    out: str | Path | None = None,
    *,
    pictures: bool = True,
    workers: int | None = None,
    scheduler: str | None = None,
    time_limit: float | None = None,
    on_progress: "Callable[[Progress], None] | None" = None,
) -> "Verdict":
    """Whether a girder with `[[loads]]` and `[design]` carries them: each situation is taken to collapse.

    With `out`, writes the calculation there, and runs only the situations that it does not hold yet. The other
    arguments are those of `sweep`.

    >>> loads = [{"kind": "point", "at": 600, "value": 200}]
    >>> changes = {"load": None, "loads": loads, "stiffeners.at": [600], "design.code": "en"}
    >>> verdict = fea.verify(fea.parse_case(fea.load_case("lee-yoo-g2"), changes=changes))
    >>> verdict.passes, verdict.governing.failure_mode
    (True, 'web shear buckling')
    """
    from fea.study.sweeps.engine import Settings
    from fea.study.verification import verify as verification

    valid, settings = _valid_case(case), Settings(workers, scheduler, time_limit, on_progress)
    return verification.verify(valid, None if out is None else Path(out), settings, pictures)


def load_result(folder: str | Path) -> Result:
    """The result that a run left in a folder, with its curve and its fields.

    >>> result = fea.run("lee-yoo-g2", "g2", pictures=False)
    >>> fea.load_result("g2").V_u_kN == result.V_u_kN
    True
    """
    from fea.post.files import read_result

    return Result.of(read_result(folder))


def buckle(case: CaseSource, modes: int = 4, *, allow_commands: bool = False) -> "Buckling":
    """The lowest elastic critical loads, and what buckles at each.

    >>> mode = fea.buckle("lee-yoo-g2", modes=1).modes[0]
    >>> mode.kind, round(mode.V_cr_kN, -2)
    ('web', 200.0)
    """
    valid = _valid_case(case)
    with explaining_missing_libraries(), commands_allowed(allow_commands):
        from fea.analysis import buckle as analysis

        return analysis.buckle(valid, modes=modes)


def export(case: CaseSource, to: str | Path, *, allow_commands: bool = False) -> tuple[str, ...]:
    """Writes the finite-element model as .inp, .msh or .vtu, and returns what that format could not carry over.

    >>> fea.export("lee-yoo-g2", "g2.inp")
    ()
    """
    valid = _valid_case(case)
    with explaining_missing_libraries(), commands_allowed(allow_commands):
        from fea.analysis import export as analysis

        return analysis.export(valid, Path(to))


def _valid_case(source: CaseSource) -> AnyCase:
    """A case object is read again, since one built or copied by hand has met none of the checks between fields."""
    return load_case(source) if isinstance(source, str | Path) else parse_case(source)


def _write(result: Result, out: str | Path | None, pictures: bool) -> None:
    if out is not None:
        from fea.view.outputs import write_outputs

        with keeping(result):
            saved = write_outputs(result, Path(out), pictures=pictures)
        for note in saved.notes:
            warn(note, stacklevel=3)

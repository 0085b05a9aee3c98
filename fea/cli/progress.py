"""Tells the user, on standard error, what a run is doing."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

from fea.cli.printing.output import format_value, notices
from fea.installation import SLOW_SOLVER, explaining_missing_libraries
from fea.kernels import is_compiled
from fea.view.units import reworded

LOG_EVERY = 2.0  # seconds between lines, where standard error is a file or a pipe


def prepare_solver() -> None:
    """Compiles the kernels if this install has not, and says why a run will be slower than usual."""
    with explaining_missing_libraries():
        from fea.analysis.run import compile_all
        from fea.solver.factorisation import solver_name

        if solver_name() == "scipy":
            notices().print(SLOW_SOLVER, soft_wrap=True)
        if not is_compiled():
            notices().print("Compiling the solver for this machine. This happens once for each install.")
            compile_all()


def _load(row: dict[str, float]) -> str:
    if "stage_share" in row:
        return f"{row['stage_share']:.0%} of a held load"
    return (
        f"load factor {format_value(row['load_factor'])}"
        if "load_factor" in row
        else f"load {format_value(row['load_kN'])} kN"
    )


@contextmanager
def showing_progress() -> Iterator[tuple[Callable[[dict[str, float]], None], Callable[[str], None]]]:
    """Yields functions that take each row of the curve, and the reason for each further run.

    A terminal gets one line that changes; a log gets a few.
    """
    console, steps, next_line = notices(), 0, monotonic()
    status = console.status("Meshing and buckling")

    def on_step(row: dict[str, float]) -> None:
        nonlocal steps, next_line
        steps += 1
        line = reworded(f"Step {steps}: {_load(row)} at {format_value(row['deflection_mm'])} mm")
        if console.is_terminal:
            status.update(line)
        elif monotonic() >= next_line:
            console.print(line)
            next_line = monotonic() + LOG_EVERY

    def on_rerun(how: str) -> None:
        nonlocal steps
        steps = 0
        (status.update if console.is_terminal else console.print)(f"Analysing again, {how}")

    if console.is_terminal:
        status.start()
    try:
        yield on_step, on_rerun
    finally:
        status.stop()

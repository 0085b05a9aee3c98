"""Times girder-fea, OpenSees and CalculiX as whole processes in one run, and prints the tables of docs/speed.md.

    python benchmarks/speed.py [--shear TABLE] [--out FOLDER] [--figure speed.png]

It needs two idle cores for about half an hour, and installs nothing: `peers/` say what they miss. The yardstick is
OpenSees on G2 at 24 divisions. A peer's mesh is refined until it is as accurate as our default, or until it has taken
`--patience` times as long as we did; in that case the ratio is a lower bound.
`evidence/shear_table.py` describes TABLE.
"""

import argparse
import compileall
import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from threading import Timer
from typing import NamedTuple

os.environ.update(NUMBA_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")

import sweep_scaling
import tomli_w
from shear_girders import GIRDERS, OPENSEES, extrapolate

import fea
from fea.analysis.run import analyse
from fea.case.write import case_to_dict

PEERS = Path(__file__).parent / "peers"
LADDERS = {"opensees": (12, 16, 24, 32), "calculix": (8, 12, 16, 24)}

ORDINARY = {
    "girder": {"span": 24_000},
    "web": {"depth": 1200, "thickness": 12, "fy": 355},
    "top_flange": {"width": 350, "thickness": 20, "fy": 345},
    "bottom_flange": {"width": 500, "thickness": 35, "fy": 345},
    "stiffeners": {"panels": 4},
    "restraints": {"spacing": 6000},
    "load": {"kind": "uniform", "construction": "unshored"},
    "slab": {"width": 2800, "thickness": 220, "fc": 35, "bars": [{"count": 28, "diameter": 14, "depth": 110}]},
    "studs": {"diameter": 22, "per_row": 2, "spacing": 200},
}
# The command `fea`, which also notes how long it spends in factorising: no other gain could go below that floor.
FEA_WITH_A_CLOCK = """
import os, pathlib, time
from fea import cli
cli._tune_process()
from fea.solver.factorisation import Factorisation
factorise, spent = Factorisation.factorise, []
def clocked(self, values):
    start = time.process_time()
    try:
        return factorise(self, values)
    finally:
        spent.append(time.process_time() - start)
Factorisation.factorise = clocked
try:
    cli.main()
finally:
    pathlib.Path(os.environ["FLOOR_FILE"]).write_text(str(sum(spent)))
"""


class Timing(NamedTuple):
    cpu: float
    wall: float
    megabytes: float
    answer: dict
    factorising: float | None = None  # CPU seconds


def timed(command: list[str], limit: float = 3600, **environment: str) -> Timing | None:
    """None if it ran past `limit` seconds."""
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen(
            command,
            stdout=output,
            stderr=subprocess.DEVNULL,
            env=os.environ | environment,
            start_new_session=True,
        )
        alarm = Timer(limit, os.killpg, (process.pid, signal.SIGKILL))
        alarm.start()
        _, status, usage = os.wait4(process.pid, 0)
        alarm.cancel()
        wall = time.perf_counter() - start
        if os.WIFSIGNALED(status) and wall >= limit:
            return None
        if status:
            sys.exit(f"This failed; run it to see why: {' '.join(command)}")
        output.seek(0)
        text = output.read()
    answer = json.JSONDecoder().raw_decode(text, text.index("{"))[0] if "{" in text else {}
    return Timing(usage.ru_utime + usage.ru_stime, wall, usage.ru_maxrss / 1024, answer)


def ours(case: str | dict, **environment: str) -> Timing:
    with tempfile.TemporaryDirectory() as folder:
        if isinstance(case, dict):
            Path(folder, "case.toml").write_text(tomli_w.dumps(case))
            case = f"{folder}/case.toml"
        arguments, floor = ["run", case, "--out", f"{folder}/out", "--no-pictures", "--json"], Path(folder, "floor")
        run = timed([sys.executable, "-c", FEA_WITH_A_CLOCK, *arguments], FLOOR_FILE=str(floor), **environment)
        return run._replace(factorising=float(floor.read_text()))


def peer(name: str, arguments: list[str], divisions: int, limit: float = 3600) -> Timing | None:
    return timed([sys.executable, str(PEERS / f"{name}.py"), *arguments, f"--divisions={divisions}"], limit)


def race(name: str, patience: float, known: dict) -> dict[str, list[tuple[float, float]]]:
    """CPU time and error of each solver's runs. Each is held to the converged answer for its own geometry."""
    girder = GIRDERS[name]
    default = ours(girder.case())
    loads = {1.0: default.answer["V_u_kN"], 1.6: analyse(fea.parse_case(girder.case()), 1.6).V_u_kN}
    error = abs(loads[1.0] / extrapolate(loads) - 1)
    runs, verdicts = {"girder-fea": [(default.cpu, error)]}, []
    for solver, ladder in LADDERS.items():
        runs[solver], verdict = [], f"over {patience:g}"
        for divisions in ladder:
            run = known.get((name, solver, divisions)) or peer(
                solver, girder.arguments(), divisions, patience * default.cpu
            )
            if not run:
                break
            runs[solver].append((run.cpu, abs(run.answer["V_kN"] / extrapolate(OPENSEES[name]) - 1)))
            if runs[solver][-1][1] <= error:
                verdict = f"{run.cpu / default.cpu:.0f}"
                break
            verdict = f"over {max(run.cpu / default.cpu, patience):.0f}"
            if 2 * run.cpu > patience * default.cpu:  # the next mesh takes at least twice as long
                verdict = f"over {2 * run.cpu / default.cpu:.0f}"
                break
        verdicts.append(verdict)
    print(f"| {name} | {default.cpu:.1f} s | {error:.1%} | {' | '.join(verdicts)} |", flush=True)
    return runs


def draw(races: dict[str, dict], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(2.6 * len(races), 3), layout="constrained")
    for axes, (name, runs) in zip(figure.subplots(1, len(races), sharex=True, sharey=True), races.items(), strict=True):
        for solver, points in runs.items():
            axes.loglog([cpu for cpu, _ in points], [max(100 * error, 0.05) for _, error in points], "o-", label=solver)
        axes.set(title=name, xlabel="CPU time (s)", xlim=(1, 100))
        axes.grid(alpha=0.3)
    figure.axes[0].set_ylabel("Error (%)")
    figure.axes[1].legend(loc="upper left")
    figure.savefig(path, dpi=90)


def long_girder(panels: int) -> dict:
    """G2's panels on one mesh size, over supports two panels apart, so that a long one fails as a short one does."""
    case = GIRDERS["G2"].case() | {"girder": {"spans": [1200] * (panels // 2), "overhang": 0}, "mesh": {"size": 100}}
    return case | {"imperfection": {}}


def cpu_of(run: Timing) -> float:
    return run.cpu


def print_table(yardstick: Timing, shear: Path | None, out: Path) -> dict[str, Timing]:
    print("| Run | CPU time | Yardsticks | Target | Peak memory | Above the floor |\n|---|--:|--:|--:|--:|--:|")

    def show(name: str, target: float | str, run: Timing) -> Timing:
        above = "" if run.factorising is None else f"{1 - run.factorising / run.cpu:.0%}"
        cells = name, f"{run.cpu:.3g} s", f"{run.cpu / yardstick.cpu:.2g}", target, f"{run.megabytes:.0f} MB", above
        print("|", " | ".join(map(str, cells)), "|", flush=True)
        return run

    runs = {"lee-yoo-g2": show("`lee-yoo-g2`", 0.033, sorted((ours("lee-yoo-g2") for _ in range(5)), key=cpu_of)[2])}
    for name, target in (("gupta-two-point", 0.14), ("shanmugam-baskar-cpg1", 0.17)):
        runs[name] = show(f"`{name}`", target, ours(name))
        alone = fea.parse_case(fea.load_case(name), changes={"analysis.relies_on": False})
        runs[f"{name} alone"] = show("The same, with `analysis.relies_on = false`", "", ours(case_to_dict(alone)))
    show("An ordinary composite girder of 24 m, unshored, with studs", 0.2, ours(ORDINARY))
    runs["three-span-bridge"] = show("`three-span-bridge`", "1.5, in 1 GB", ours("three-span-bridge"))
    curved = case_to_dict(fea.parse_case(fea.load_case("haunched-bridge"), changes={"web.profile": "parabola"}))
    runs["haunched-bridge"] = show('`haunched-bridge`, with `web.profile = "parabola"`', 3, ours(curved))
    verdict = fea.verify("two-span-bridge", out=out / "verdict", workers=1, pictures=False)
    cpu, megabytes = sum(each.cpu_s for each in verdict.situations), max(each.memory_MB for each in verdict.situations)
    show("The verdict on `two-span-bridge`", 5, Timing(cpu, cpu, megabytes, {}))
    if shear:
        script = Path(__file__).parent / "evidence" / "blind_tests.py"
        show("The blind shear tests", 6, timed([sys.executable, script, out, "--shear", shear, "--workers=1"]))
    with tempfile.TemporaryDirectory() as empty:
        compile_all = "from fea.analysis.run import compile_all; compile_all()"
        show("The first compile", 0.2, timed([sys.executable, "-c", compile_all], NUMBA_CACHE_DIR=empty))
    for name, run in runs.items():
        print(name, {key: run.answer[key] for key in ("dofs", "load_u_kN", "V_u_kN", "load_factor", "failure_mode")})
    return runs


def print_scaling(runs: dict[str, Timing]) -> None:
    for name in ("gupta-two-point", "three-span-bridge"):
        print(f"two threads, {name}: {runs[name].wall / ours(name, NUMBA_NUM_THREADS='2').wall:.2f} times as fast")
    short, long = (ours(long_girder(panels)) for panels in (4, 40))
    slower, larger = long.cpu / short.cpu, long.megabytes / short.megabytes
    print(f"ten times as long: {slower:.1f} times the time, {larger:.1f} times the memory", flush=True)
    sweep_scaling.main()


def print_composite_peer(two_point: Timing) -> None:
    """A peer that stalls is timed only up to its highest load, and we up to the end of our run."""
    print(f"two-point girder: ours passes its peak of {two_point.answer['load_u_kN']:.0f} kN in {two_point.cpu:.1f} s")
    for divisions in (6, 10):
        print(f"  OpenSees at {divisions} divisions:", peer("opensees_composite", [], divisions).answer, flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--shear", type=Path)
    parser.add_argument("--out", type=Path, help="an empty folder, to keep the verdict's and the shear tests' runs")
    parser.add_argument("--figure", type=Path, default=Path("speed.png"))
    parser.add_argument("--patience", type=float, default=12)
    options = parser.parse_args()
    compileall.compile_dir(Path(fea.__file__).parent, quiet=1)  # as an install does
    ours("lee-yoo-g2")  # warms the compile cache
    yardstick = peer("opensees", GIRDERS["G2"].arguments(), 24)
    print(f"yardstick: {yardstick.cpu:.1f} s, {yardstick.answer['V_kN']} kN")
    with tempfile.TemporaryDirectory() as folder:
        runs = print_table(yardstick, options.shear, options.out or Path(folder))
    print_scaling(runs)
    print_composite_peer(runs["gupta-two-point alone"])

    print("| Girder | Our time | Our error | Times faster than OpenSees | Than CalculiX |\n|---|--:|--:|--:|--:|")
    known = {("G2", "opensees", 24): yardstick}
    draw({name: race(name, options.patience, known) for name in list(GIRDERS)[:5]}, options.figure)


if __name__ == "__main__":
    main()

"""Sweeps on real workers and the real solver."""

import csv
import shutil
import signal
import threading
from pathlib import Path

import psutil
import pytest

import fea
from fea.study.sweeps.folder import open_folder
from fea.study.workers import job, supervisor

FOUR = {"web.thickness": [2, 2.5, 3, 3.5]}


def table(folder):
    with (folder / "results.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def saved(folder):
    return {path.name: path.stat().st_mtime_ns for path in folder.glob("rows/*.json")}


def solvers(parent):
    return [child for child in parent.children(recursive=True) if "fea.study.workers.solver_process" in child.cmdline()]


@pytest.fixture(scope="module")
def finished(tmp_path_factory, tiny):
    sweep = {"base": tiny, "grid": {"web.thickness": [2, -1, 3, 2], "analysis.max_steps": [400, 1]}}
    return sweep, fea.sweep(sweep, tmp_path_factory.mktemp("sweep"), workers=2)


@pytest.fixture
def copy(finished, tmp_path):
    return Path(shutil.copytree(finished[1].folder, tmp_path / "copy"))


def test_every_case_has_a_row_and_a_failure_costs_only_its_own(finished):
    rows = table(finished[1].folder)
    assert list(rows[0])[:3] == ["web.thickness", "analysis.max_steps", "status"]
    assert [bool(row["V_u_kN"]) for row in rows] == [True, False, False, False, True, False, True, False]
    assert [row["status"] for row in rows[1:3]] == ["stopped", "invalid"]
    assert "web.thickness" in rows[2]["reason"]
    assert finished[1].computed == 4  # the repeated thickness is computed once


def test_a_row_is_what_a_run_of_its_saved_case_gives(finished):
    row = table(finished[1].folder)[4]
    alone = fea.run(fea.load_case(finished[1].folder / row["case_file"]))
    assert alone.case.web.thickness == 3
    assert float(row["V_u_kN"]) == pytest.approx(alone.V_u_kN, rel=1e-9)
    assert float(row["basler_kN"]) == alone.checks["basler"].value


def test_a_sweep_leaves_plots_and_a_report_and_no_process(finished):
    assert (finished[1].folder / "plots" / "V_u_kN-against-web.thickness.png").exists()
    assert "M1 Basler" in (finished[1].folder / "report.html").read_text(encoding="utf-8")
    assert not solvers(psutil.Process())


def test_only_changed_and_damaged_rows_are_computed_again(finished, copy):
    sweep, before = finished
    assert fea.sweep(sweep, copy, pictures=False).computed == 0
    assert not list(copy.glob("plots/*"))
    (copy / before.rows[0].case_file).with_suffix(".json").write_text('{"status": "pe')
    after = fea.sweep(sweep | {"grid": sweep["grid"] | {"web.thickness": [2, 4]}}, copy, workers=1, pictures=False)
    assert after.computed == 3
    assert after.rows[0].result["V_u_kN"] == before.rows[0].result["V_u_kN"]  # on one worker as on two


def test_another_solver_neither_reuses_rows_nor_takes_a_mismatched_workers(finished, copy, monkeypatch):
    monkeypatch.setattr(job, "solver_fingerprint", lambda: "upgraded")
    after = fea.sweep(finished[0], copy, workers=1, pictures=False)
    assert after.computed == 4
    assert after.rows[0].status == "failed" and "another version" in after.rows[0].reason


def test_a_case_past_its_time_limit_has_no_capacity_until_it_gets_more_time(cli, sweep_file, tmp_path):
    command = ("sweep", sweep_file(grid={"web.fy": [300]}), "--out", tmp_path / "out", "--no-pictures")
    assert cli(*command, "--time-limit", 1e-6).exit_code == 3
    (row,) = table(tmp_path / "out")
    assert (row["status"], row["V_u_kN"]) == ("stopped", "") and "time" in row["reason"]
    assert cli(*command).exit_code == 0


def test_a_solver_that_dies_and_one_that_hangs_cost_a_row_each(tiny, tmp_path, monkeypatch):
    blows = iter([signal.SIGKILL, signal.SIGSTOP])
    ask = supervisor.SolverProcess.ask

    def ask_and_strike(solver, request, patience):
        if request.get("case", {}).get("web", {}).get("thickness") in (2, 3):
            (process,) = solvers(psutil.Process())
            process.suspend()
            threading.Timer(0.05, process.send_signal, [next(blows)]).start()
            patience = 1
        return ask(solver, request, patience)

    monkeypatch.setattr(supervisor.SolverProcess, "ask", ask_and_strike)
    rows = fea.sweep({"base": tiny, "grid": FOUR}, tmp_path, workers=1, pictures=False).rows
    assert [row.has_capacity for row in rows] == [False, True, False, True]
    assert "was killed" in rows[0].reason and "no answer" in rows[2].reason


@pytest.mark.parametrize("blow", [signal.SIGKILL, signal.SIGINT])
def test_an_interrupted_sweep_computes_only_what_is_missing(blow, start, wait_for, sweep_file, tmp_path):
    source, out = sweep_file(grid=FOUR), tmp_path / "out"
    first = start("sweep", source, "--out", out, "--workers", 1)
    wait_for(lambda: saved(out))
    (solver,) = solvers(first)
    solver.suspend()  # so that the sweep cannot finish while it is being looked at
    listening = [
        link.laddr.ip for link in first.net_connections() + solver.net_connections() if link.status == "LISTEN"
    ]
    assert listening == ["127.0.0.1"] * 2  # the scheduler and its worker; no dashboard
    with pytest.raises(fea.InputError, match="another sweep"):
        fea.sweep(source, out)

    first.send_signal(blow)
    assert "Traceback" not in first.communicate()[1]
    if solver.is_running():
        solver.resume()
    wait_for(lambda: not solver.is_running() or solver.status() == psutil.STATUS_ZOMBIE, seconds=20)
    before = saved(out)
    assert "pending" in [row["status"] for row in table(out)]

    resumed = fea.sweep(source, out, workers=1, pictures=False)
    assert resumed.computed == 4 - len(before) > 0
    assert before.items() <= saved(out).items()
    assert all(row.has_capacity for row in resumed.rows)


def test_a_folder_that_cannot_be_made_is_reported_before_any_case_runs(cli, sweep_file):
    source = sweep_file(grid=FOUR)
    outcome = cli("sweep", source, "--out", source / "out")
    assert outcome.exit_code == 2 and "is not a folder" in outcome.stderr


def test_a_folder_of_format_1_stays_readable_and_a_later_format_is_refused(tmp_path):
    stored = Path(shutil.copytree(Path(__file__).parents[2] / "formats" / "sweep-1", tmp_path / "stored"))
    (row,) = stored.glob("rows/*.json")
    with open_folder(stored) as folder:
        outcome = folder.load(row.stem)
    assert outcome.is_final(time_limit=60)
    assert outcome.result["V_u_kN"] == pytest.approx(float(table(stored)[0]["V_u_kN"]))
    assert fea.load_case(row.with_suffix(".toml")).web.depth == 300

    (stored / "sweep.json").write_text('{"format": 2}')
    with pytest.raises(fea.InputError, match="Upgrade"), open_folder(stored):
        pass

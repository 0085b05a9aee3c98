"""Sweeps, verdicts, validations and fits treat their folder as `fea run` does."""

import csv
import errno
import json
import os
from functools import cache
from pathlib import Path

import pytest
import tomli_w

import fea
from fea.study.workers import cluster, solver_process

REAL_LOADS = {"loads": [{"kind": "line", "value": 20}], "design": {"code": "en"}}
NAMES = {
    "sweep": ("results.csv", "report.html"),
    "verify": ("results.csv", "report.html", "verdict.json"),
    "validate": ("results.csv", "report.html", "validation.md"),
}
# What tells them apart, as the releases without a ledger wrote them.
OLD_TABLE = "web.fy,status,reason,warnings,case_file\r\n1,peak,,,rows/0.toml\r\n"
OLD_FILES = {
    "sweep": {"report.html": '<title>webs</title>\n  <table id="results" class="list">'},
    "verify": {"report.html": '<section id="situations">', "verdict.json": '{\n  "format": 1,\n  "not_covered": []\n}'},
    "validate": {
        "report.html": '<title>Validation against tests</title>\n  <table id="results" class="list">',
        "validation.md": "# Validation\n\n`fea validate` writes this page.",
    },
}


@cache
def solve(case, snapshot):
    return solver_process._solve(json.loads(case), {}, 60, snapshot)


@pytest.fixture(autouse=True)
def without_workers(monkeypatch):
    """Each case is solved once, in this process: starting workers would take most of the time."""
    monkeypatch.setattr(
        cluster, "run_jobs", lambda jobs, *_: ((job, solve(json.dumps(job.case), job.snapshot)) for job in jobs)
    )


@pytest.fixture
def out(tmp_path):
    (tmp_path / "out").mkdir()
    return tmp_path / "out"


@pytest.fixture
def command(cli, tiny, tmp_path, out):
    sources = {
        "sweep": {"base": tiny, "grid": {"web.thickness": [2, 3]}},
        "verify": tiny | REAL_LOADS,
        "validate": tiny | {"measured": {"V_kN": 100}},
        "run": tiny,
    }

    def run(name, *options):
        (path := tmp_path / f"{name}.toml").write_text(tomli_w.dumps(sources[name]))
        return cli(name, path, "--out", out, "--no-pictures", *options)

    return run


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.glob("[!.]*") if path.is_file()}


def column(path, name):
    return [row[name] for row in csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines())]


def write_old_folder(out, writer):
    for name, text in (OLD_FILES[writer] | {"results.csv": OLD_TABLE}).items():
        (out / name).write_text(text, newline="")
    (out / "sweep.json").write_text('{"format": 1, "plots": ["old.png"]}')
    (out / "plots").mkdir()
    for name in ("old.png", "mine.png"):
        (out / "plots" / name).write_text(name)


def no_space(*arguments, **options):
    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


@pytest.mark.parametrize("name", NAMES)
def test_a_users_files_stay_and_ours_are_named_with_their_number(command, out, name):
    mine = dict.fromkeys((*NAMES["verify"], "validation.md", "sweep.json", "rows", "plots"), b"mine")
    for file, content in mine.items():
        (out / file).write_bytes(content)
    for _ in range(2):
        outcome = command(name)
        assert outcome.exit_code == 0
        assert str(out / "report-2.html") in outcome.stdout and "is yours" in outcome.stderr
        assert contents(out).keys() - mine.keys() == {file.replace(".", "-2.") for file in NAMES[name]}
        assert mine.items() <= contents(out).items()
    assert all((out / file).is_file() for file in column(out / "results-2.csv", "case_file"))


@pytest.mark.parametrize("order", [("sweep", "verify", "run"), ("run", "verify", "validate", "sweep")])
def test_no_command_touches_the_files_of_another(command, out, order):
    for name in order:
        before = contents(out)
        outcome = command(name)
        assert outcome.exit_code == 0 and before.items() <= contents(out).items()
    assert f"report.html was written by `fea {order[0]}`" in outcome.stderr
    before = contents(out)
    command("verify")
    assert contents(out) == before


def test_an_edited_table_stays_and_a_fit_reads_the_new_one(cli, tiny, out):
    sweep = {"base": tiny, "grid": {"web.thickness": [2, 3]}}
    fea.sweep(sweep, out, pictures=False)
    with (out / "results.csv").open("a") as file:
        file.write("checked by me\n")
    with pytest.warns(UserWarning, match="results-2.csv"):
        result = fea.sweep(sweep | {"grid": {"web.thickness": [2, 3, 2]}}, out, pictures=False)
    assert result.files["results.csv"] == out / "results-2.csv"
    assert (out / "results.csv").read_text().endswith("checked by me\n")

    (plot := out / "fit-V_u_kN-against-web.thickness.png").write_text("mine")
    fitted = cli("fit", out, "--x", "web.thickness", "--y", "V_u_kN").stdout
    assert fitted.split("Cases")[1].split()[0] == "3" and "thickness-2.png" in fitted
    assert plot.read_text() == "mine"


def test_the_last_report_is_gone_before_the_first_new_row_arrives(tiny, out):
    fea.sweep({"base": tiny, "grid": {"web.thickness": [2, 3]}}, out)
    assert list(out.glob("plots/*.png"))
    seen = []

    def look(progress):
        if progress.row:
            seen.append((column(out / "results.csv", "web.fy"), [*out.glob("*.html"), *out.glob("plots/*")]))

    fea.sweep({"base": tiny, "grid": {"web.fy": [355]}}, out, on_progress=look, pictures=False)
    assert seen == [(["355"], [])]


@pytest.mark.parametrize("writer", NAMES)
def test_a_folder_of_an_earlier_release_is_resumed_under_its_own_names(command, out, writer):
    write_old_folder(out, writer)
    before = contents(out)
    assert "warning: " + str(out) not in command(writer).stderr
    assert contents(out).keys() == before.keys() and not contents(out).items() & before.items()
    assert [path.name for path in out.glob("plots/*")] == ["mine.png"]


@pytest.mark.parametrize(("writer", "name"), [("sweep", "verify"), ("verify", "sweep")])
def test_such_a_folder_is_not_overwritten_by_another_command(command, out, writer, name):
    write_old_folder(out, writer)
    (out / "verdict.json").write_text('{"format": 1, "mine": true}')
    before = contents(out)
    del before["sweep.json"]
    assert command(name).exit_code == 0
    assert before.items() <= contents(out).items() and (out / "plots" / "old.png").exists()


@pytest.mark.parametrize("name", NAMES)
def test_a_report_that_cannot_be_written_is_not_named_and_that_of_the_same_rows_stays(command, out, name, monkeypatch):
    command(name)
    before, write = contents(out), Path.write_text
    monkeypatch.setattr(Path, "write_text", lambda p, *a, **k: (no_space if p.suffix == ".html" else write)(p, *a, **k))
    outcome = command(name)
    assert outcome.exit_code == 0 and "report.html" not in outcome.stdout
    assert "report.html is not: " in outcome.stderr and "No space left" in outcome.stderr
    assert contents(out) == before


@pytest.mark.parametrize(("name", "answer"), [("sweep", "web shear buckling"), ("verify", "Passes")])
def test_a_disk_that_fills_does_not_cost_the_answer(command, name, answer, monkeypatch):
    run_jobs = cluster.run_jobs

    def fill_and_run(*arguments):
        monkeypatch.setattr(os, "fsync", no_space)
        monkeypatch.setattr(Path, "write_bytes", no_space)
        return run_jobs(*arguments)

    monkeypatch.setattr(cluster, "run_jobs", fill_and_run)
    outcome = command(name)
    assert outcome.exit_code == 2 and "error: output folder" in outcome.stderr
    assert answer in outcome.stdout and "report.html" not in outcome.stdout


def test_a_row_that_could_not_be_saved_is_saved_once_there_is_room(tiny, out):
    problems = []

    sweep = {"base": tiny, "grid": {"web.thickness": [2, 3]}}
    with pytest.MonkeyPatch.context() as disk:

        def fill_and_make_room(progress):
            problems.append(progress.problem)
            disk.undo() if progress.row else disk.setattr(os, "fsync", no_space)

        assert fea.sweep(sweep, out, pictures=False, on_progress=fill_and_make_room).warnings == ()
    assert ["No space left" in problem for problem in problems] == [False, True, False]
    assert fea.sweep(sweep, out, pictures=False).computed == 0

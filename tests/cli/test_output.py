"""What any command writes is whole or is an error, and what it prints cannot steer the terminal."""

import os
import re
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest
import tomli_w
from plates import GRID, PLATE, SQUARE

import fea
from fea.case.read import read_case_data

resource = pytest.importorskip("resource")

G2 = read_case_data("lee-yoo-g2")[0] | {"mesh": {"size": 150}, "imperfection": {"shape": "sine"}}
STORED = Path(__file__).parents[1] / "formats" / "result-1"
ESCAPES = "\x1b]0;owned\x07\x1b[2J\x9b31m\r\x08\u202e"


@contextmanager
def files_up_to(size):
    """Does what `ulimit -f` does. Nothing may be printed meanwhile, since pytest catches that in a file."""
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


@pytest.fixture
def plate(tmp_path):
    (tmp_path / "plate.geo").write_text(SQUARE + GRID)
    return PLATE | {"geometry": {"file": str(tmp_path / "plate.geo")}, "imperfection": {"shape": "none"}}


@pytest.mark.parametrize("suffix", [".msh", ".vtu", ".inp"])
@pytest.mark.parametrize("is_girder", [True, False])
def test_an_export_that_is_cut_off_is_an_error_and_the_older_file_stays(tmp_path, plate, suffix, is_girder):
    (folder := tmp_path / "out").mkdir()
    case, path = G2 if is_girder else plate, folder / f"model{suffix}"
    fea.export(case, path)
    whole = path.read_bytes()
    for size in (1000, len(whole) - 5):
        with pytest.raises(fea.InputError, match=f"model{suffix}: cannot be written.*ulimit"), files_up_to(size):
            fea.export(case, path)
        assert list(folder.iterdir()) == [path] and path.read_bytes() == whole


@pytest.mark.parametrize("size", [100, 4000], ids=["for the script", "for the mesh"])
def test_a_full_temporary_folder_is_named(tmp_path, plate, size):
    (tmp_path / "plate.geo").write_text(f"{SQUARE}{GRID}unread = {size};")
    with pytest.raises(fea.InputError, match="TMPDIR"), files_up_to(size):
        fea.export(plate, tmp_path / "plate.msh")


def test_a_girder_is_exported_without_a_temporary_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    fea.export(G2, tmp_path / "girder.msh")
    assert (tmp_path / "girder.msh").read_text().endswith("$EndElements\n")


def test_a_fit_names_no_plot_that_it_could_not_write(cli, tmp_path):
    (tmp_path / "points.csv").write_text("x,y\n1,2\n2,3.3\n3,4\n4,7\n")
    command = ("fit", tmp_path / "points.csv", "--x", "x", "--y", "y", "--plot", tmp_path / "fit.png")
    assert "fit.png" in cli(*command).stdout
    whole = (tmp_path / "fit.png").read_bytes()
    with files_up_to(len(whole) // 2):
        outcome = cli(*command)
    assert outcome.exit_code == 2 and "y = 0.15 + 1.57 × x" in outcome.stdout and "fit.png" not in outcome.stdout
    assert (tmp_path / "fit.png").read_bytes() == whole


def test_a_fit_says_that_it_draws_no_plot_when_asked_for_one_and_for_none(cli, tmp_path):
    (tmp_path / "points.csv").write_text("x,y\n1,2\n2,3.3\n3,4\n4,7\n")
    outcome = cli("fit", tmp_path / "points.csv", "--x", "x", "--y", "y", "--plot", tmp_path / "a.png", "--no-pictures")
    assert outcome.exit_code == 0 and "a.png is not drawn" in outcome.stderr and not (tmp_path / "a.png").exists()


def test_no_control_character_of_a_title_reaches_an_exported_deck(tmp_path):
    fea.export(G2 | {"title": f"before{ESCAPES}\x1a\x00after"}, tmp_path / "girder.inp")
    lines = (tmp_path / "girder.inp").read_text().split("\n")
    assert all(map(str.isprintable, lines)) and lines[2].startswith("** before") and lines[2].endswith("after")


def test_a_run_that_cannot_be_saved_comes_with_its_error(tmp_path, monkeypatch):
    from fea.analysis import run as analysis

    stored = fea.load_result(STORED)
    monkeypatch.setattr(analysis, "run", lambda *arguments, **options: stored)
    with pytest.raises(fea.InputError, match="too large") as caught, files_up_to(100):
        fea.run(G2, tmp_path)
    assert caught.value.result.V_u_kN == 350


def test_a_device_is_written_to_and_not_replaced(cli, tmp_path):
    (tmp_path / "cycles.csv").write_text("cycles\n2e6\n")
    os.mkfifo(pipe := tmp_path / "pipe")
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    assert cli("rule", "stud_fatigue", "--table", tmp_path / "cycles.csv", "--out", pipe).exit_code == 0
    assert b"cycles," in os.read(reader, 100) and pipe.is_fifo()
    os.close(reader)


@pytest.mark.parametrize("source", ["title", "key", "file name", "cell", "header"])
def test_no_control_character_reaches_the_terminal(cli, tmp_path, source):
    text = f"before{ESCAPES}after"
    case, table = tmp_path / "case.toml", tmp_path / "table.csv"
    case.write_text(tomli_w.dumps(G2 | {"title": {"title": text}, "key": {text: 1}}.get(source, {})))
    table.write_text(f'cycles,"{text}"\n2e6,a\n' if source == "header" else f'cycles,note\n2e6,"{text}"\n')
    commands = {"title": ("check", case), "key": ("check", case), "file name": ("new", "lee-yoo-g2", tmp_path / text)}
    outcome = cli(*commands.get(source, ("rule", "stud_fatigue", "--table", table)))
    printed = outcome.stdout + outcome.stderr
    assert r"before\x1b]0;owned\x07" in printed
    assert not re.search(f"[{re.escape(''.join(c for c in ESCAPES if not c.isprintable()))}]", printed)

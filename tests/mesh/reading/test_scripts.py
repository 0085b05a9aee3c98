"""A colleague's script draws, and does nothing else."""

import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import psutil
import pytest
from plates import GRID, SQUARE, plate_case, refusal

from fea.analysis.problem import make_problem
from fea.errors import InputError
from fea.mesh.own_geometry import read_geometry, with_includes
from fea.mesh.reading.bundle import Bundle
from fea.mesh.reading.gmsh_process import Request, read_with_gmsh
from fea.mesh.reading.scripts.copier import ScriptCopier
from fea.mesh.reading.scripts.permission import commands_allowed
from fea.mesh.reading.scripts.sandbox import confine_to

CROSSED = SQUARE.replace(
    "Point(3) = {600, 0, 600}; Point(4) = {0, 0, 600}", "Point(4) = {600, 0, 600}; Point(3) = {0, 0, 700}"
)
ENDLESS = "For i In {1:1e15}\n  x = i;\nEndFor\n"


def elements(file, size=None):
    return len(read_geometry(file, "mm", size, 10**6).cells)


def elements_unconfined(folder, script):
    """Reads the screened copy as a system without a sandbox would."""
    (folder / "a.geo").write_text(script)
    bundle = Bundle()
    name = ScriptCopier(bundle).copy(folder / "a.geo")
    geometry = read_with_gmsh(Request(name, "a.geo", 1, None, 10**6, trusted=True), bundle)
    return len(geometry.cells)


def test_a_macro_works_every_time_even_after_a_bad_file(tmp_path):
    (file := tmp_path / "macro.geo").write_text(f"Macro Plate\n{SQUARE}{GRID}Return\nCall Plate;\n")
    assert elements(file) == 64
    assert "bad.geo', line 1" in refusal(plate_case(tmp_path / "bad.geo", "Point(1) = {0, ;\nPoint(77) = {1, 2, 3};\n"))
    assert elements(file, size=500) == 64


@pytest.mark.parametrize("ending", ["", "Mesh 2;\n"])
def test_a_crossed_outline_is_refused_with_the_place(tmp_path, ending):
    message = refusal(plate_case(tmp_path / "a.geo", CROSSED + ending, {"size": 150}))
    assert "crosses itself: curves 2 and 4 meet at (323.1, 0, 323.1)" in message  # x = z = 700 - 7x/6


def test_a_narrow_ring_whose_coarse_chords_cross_is_meshed(tmp_path):
    (file := tmp_path / "ring.geo").write_text(
        'SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 300}; Disk(2) = {0, 0, 0, 285};\n'
        "Rotate {{0, 0, 1}, {0, 0, 0}, 0.4} { Surface{2}; }\n"
        "BooleanDifference(3) = { Surface{1}; Delete; }{ Surface{2}; Delete; };\n"
    )
    assert elements(file, size=280) > 0


def test_a_script_cannot_end_the_program(tmp_path):
    assert "`Exit;`" in refusal(plate_case(tmp_path / "a.geo", SQUARE + "Exit 0;\n"))


@pytest.mark.parametrize(
    ("variable", "limit", "script"),
    [("FEA_MAX_GMSH_SECONDS", "1", ENDLESS), ("FEA_MAX_GMSH_MB", "250", "a[] = {1:4e7};\n" + ENDLESS)],
    ids=["time", "memory"],
)
def test_a_script_is_ended_at_its_limits(tmp_path, monkeypatch, variable, limit, script):
    monkeypatch.setenv(variable, limit)
    assert variable in refusal(plate_case(tmp_path / "a.geo", script))
    assert not any("fea.mesh.reading.mesher" in child.cmdline() for child in psutil.Process().children())


@pytest.mark.skipif(sys.platform == "win32", reason="sends a signal")
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_gmsh_ends_with_the_program(tmp_path, ending):
    (tmp_path / "a.geo").write_text(ENDLESS)
    read = "from pathlib import Path; from fea.mesh.own_geometry import *; read_geometry(Path('a.geo'), 'mm', 0, 99)"
    program = psutil.Popen([sys.executable, "-c", read], cwd=tmp_path, stderr=subprocess.DEVNULL)
    while not (children := program.children()):
        assert program.poll() is None
        time.sleep(0.05)
    time.sleep(0.5)
    program.send_signal(ending)
    program.wait(20)
    deadline = time.monotonic() + 20
    while any(child.is_running() and child.status() != psutil.STATUS_ZOMBIE for child in children):
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.mark.parametrize(
    "files",
    [
        {"a.geo": "RUN"},
        {"a.geo": 'System /* ; */\n "touch TRACE";'},
        {"a.geo": 'NonBlockingSystemCall StrCat("touch ", "TRACE");'},
        {"a.geo": 'url = "http://x"; RUN'},
        {"a.geo": "// a comment\rRUN"},
        {"a.geo": 'S2N[StrCat("Sys", "tem")] "touch TRACE";'},
        {"a.geo": 'OnelabRun("x", "touch TRACE");'},
        {"a.geo": 'Field[1] = ExternalProcess; Field[1].CommandLine = "touch TRACE";'},
        {"a.geo": 'Printf("x") >> "TRACE";'},
        {"a.geo": 'Include "parts/b.geo";', "parts/b.geo": 'Merge "c.txt";', "parts/c.txt": "RUN"},
        {"a.geo": 'Merge "b.msh";', "b.msh": "RUN"},
        {"a.geo": 'Include "b.step";', "b.step": "RUN"},
        {"a.geo": 'name = "b.geo"; Include name;', "b.geo": "RUN"},
        {"a.geo": "", "a.geo.opt": "RUN"},
    ],
    ids=lambda files: " ".join(files.values()),
)
def test_a_script_that_would_run_a_command_is_refused(tmp_path, files):
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        text = text.replace("RUN", 'SystemCall "touch TRACE";').replace("TRACE", (tmp_path / "trace").as_posix())
        (tmp_path / name).write_text(SQUARE * (name == "a.geo") + text + "\n", newline="")
    message = refusal(plate_case(tmp_path / "a.geo"))
    assert "--allow-commands" in message and "allow_commands=True" in message
    assert not (tmp_path / "trace").exists()


def test_the_user_can_allow_commands_for_one_call(tmp_path):
    (tmp_path / "b.txt").write_text(SQUARE + GRID)
    copy = f"{'copy' if sys.platform == 'win32' else 'cp'} {tmp_path / 'b.txt'} {tmp_path / 'b.geo'}"
    case = plate_case(tmp_path / "a.geo", f'SystemCall "{copy}";\nInclude "b.geo";\n')
    with commands_allowed():
        assert len(make_problem(case).structure.steel.quads) == 64
    assert "a.geo, line 1" in refusal(case)


def test_a_harmless_script_is_read_and_writes_nothing(tmp_path):
    script = (
        '// SystemCall "x";\r\nSystem = 1; Printf("System %g", System);\r\nGeneral.LogFileName = "log";\r\n'
        'Include StrCat(CurrentDirectory, "parts\\square.geo");\r\n'
        'If (FileExists("none.geo"))\r\n  Include "none.geo";\r\nEndIf\r\nMesh 2; Save "a.msh"; CreateDir "out";'
    )
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts" / "square.geo").write_text(SQUARE + GRID, encoding="utf-16")
    (tmp_path / "a.geo").write_text(script, encoding="utf-8-sig", newline="")
    assert elements(tmp_path / "a.geo") == 64
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.geo", "parts"]


def test_a_script_travels_with_what_it_includes(tmp_path):
    (home := tmp_path / "home").mkdir()
    (home / "a.geo").write_text('Include "b.geo";\n')
    (home / "b.geo").write_text(SQUARE + GRID)
    content, others, *_ = with_includes(home / "a.geo")
    for name, own in (others | {"a.geo": content}).items():
        (tmp_path / name).write_bytes(own)
    (home / "b.geo").write_text(SQUARE)
    assert with_includes(home / "a.geo")[0] != content
    assert elements(tmp_path / "a.geo") == 64


@pytest.mark.parametrize(
    ("script", "expected"), [('Include "a.geo";', "includes itself"), ('a = "open;', "line 1: a quote")]
)
def test_a_script_that_cannot_be_screened_is_refused(tmp_path, script, expected):
    assert expected in refusal(plate_case(tmp_path / "a.geo", script))


@pytest.mark.parametrize(
    "statement",
    [
        'General[0].LogFileName = "NOTES";',
        'General[Sqrt(0)] /* */ . LogFileName\n= StrCat("NOTES", "");',
        'General.Color.Text = Red; General.Verbosity += 1; Solver[0].Name0 = "a"; Save View[0] "NOTES";',
        'DefineConstant[ a = {"NOTES", Name "a", GmshOption "General.LogFileName"} ];',
        'Include "log.txt";',
        'Merge "plate.msh";',
    ],
)
def test_a_setting_that_names_a_file_is_left_out(tmp_path, statement):
    (notes := tmp_path / "notes.txt").write_text("notes")
    (tmp_path / "plate.msh").write_text("$MeshFormat\n4.1 0 8\n$EndMeshFormat\n")
    for name in ("log.txt", "plate.msh.opt"):
        (tmp_path / name).write_text(f'General[0].LogFileName = "{notes.as_posix()}";\n')
    script = statement.replace("NOTES", notes.as_posix()) + SQUARE + GRID + 'Printf("hello");\n'
    assert elements_unconfined(tmp_path, script) == 64
    assert notes.read_text() == "notes"


@pytest.mark.parametrize(
    "statement",
    [
        'S2N["General"].LogFileName = "notes.txt";',
        'name = "General"; StringToName(name)[0].LogFileName = "notes.txt";',
        'Plugin(Bubbles).OutputFile = "notes.txt"; Plugin(Bubbles).Run;',
        'Plugin(HomologyComputation).Filename = "notes.txt";',
        "Plugin(OfNextYear).Run;",
        "Field[1] = OfNextYear;",
        'OfNextYear.File = "notes.txt";',
        'If (1) OfNextYear Sprintf("notes%g.txt", 1); EndIf',
        'OfNextYear View[0] "notes.txt";',
    ],
)
def test_a_statement_that_is_not_known_to_be_harmless_is_refused(tmp_path, statement):
    message = refusal(plate_case(tmp_path / "a.geo", f"\n{statement}{SQUARE}"))
    assert "a.geo, line 2" in message and "--allow-commands" in message


@pytest.mark.parametrize(
    "statement",
    [
        'Printf("a") Save "b"; > "NOTES";',
        'General Save "b"; .LogFileName = "NOTES";',
        """If (0) x[E" EndIf Printf('a') > 'NOTES'; //"];\nEndIf""",
    ],
)
def test_words_cannot_be_joined_or_hidden_in_a_text_to_pass_the_screen(tmp_path, statement):
    (notes := tmp_path / "notes.txt").write_text("notes")
    with suppress(InputError):  # Gmsh may find the script faulty
        elements_unconfined(tmp_path, statement.replace("NOTES", notes.as_posix()) + SQUARE + 'Printf("hello");\n')
    assert notes.read_text() == "notes"


def test_the_usual_statements_pass_the_screen(tmp_path):
    script = (
        'DefineConstant[ n = {9, Name "Mesh/nodes", Help Str("a", "b")} ]; Struct S [ Type 1, Label "a" ];\n'
        'S2N["count"] = n; Mesh.Algorithm = 6; Geometry.OCCTargetUnit = "MM"; Mesh.Color.Lines = Red;\n'
        f'{SQUARE} If (S.Type == 1 && General.Verbosity >= 0) Transfinite Curve "*" = count; EndIf\n'
        'Macro "Grid"\n Transfinite Surface "*";\nReturn\nCall "Grid"; Show "*";\n'
        'Field[1] = MathEval; Field[1].F = "50"; Background Field = 1;\n'
        'View "sizes" { SP(0, 0, 0){1}; }; View[0].Visible = 0; Plugin(MathEval).Expression0 = "2";\n'
        'Mesh 2; OptimizeMesh "Laplace2D";\n'
    )
    assert elements_unconfined(tmp_path, script) == 64


def test_where_the_system_can_it_stops_what_the_screen_lets_through(tmp_path, monkeypatch):
    with ThreadPoolExecutor(1) as thread:  # the confinement ends with it
        if not thread.submit(confine_to, tmp_path).result():
            pytest.skip("needs Landlock")
    monkeypatch.setattr(ScriptCopier, "_replacement", lambda self, tokens, at, path: (None, at + 1))
    (notes := tmp_path / "notes.txt").write_text("notes")
    script = f'General.LogFileName = "{notes}"; SystemCall "touch {tmp_path}/trace"; {SQUARE}{GRID}'
    (tmp_path / "a.geo").write_text(script)
    with suppress(InputError):
        elements(tmp_path / "a.geo")
    assert notes.read_text() == "notes" and not (tmp_path / "trace").exists()
    with commands_allowed():
        elements(tmp_path / "a.geo")
    assert notes.read_text() != "notes" and (tmp_path / "trace").exists()

"""Sweeps of a geometry that includes other files."""

import hashlib
import shutil

import pytest
from plates import SQUARE, grid_deck, plate_case

import fea
from fea.case.write import case_to_dict
from fea.mesh.own_geometry import read_geometry
from fea.study.sweeps.engine import Settings, compute
from fea.study.sweeps.folder import open_folder
from fea.study.sweeps.plan import read_plan
from fea.study.workers.job import Outcome, job_for

GRID = "Transfinite Curve{{:}} = {}; Transfinite Surface{{1}}; Recombine Surface{{1}};\n"
INCLUDES = {".inp": "*INCLUDE, INPUT={}\n", ".geo": 'Include "{}";\n'}


def plate(suffix, count):
    """Gives the text of a square plate with `count` elements along each side."""
    return grid_deck(count) if suffix == ".inp" else SQUARE + GRID.format(count + 1)


@pytest.fixture
def swept(tmp_path, monkeypatch):
    """Sweeps one case without a solver. A row holds the number of elements that a worker finds in its own folder."""

    def count_elements(jobs, *_):
        for job in jobs:
            (folder := tmp_path / "worker").mkdir()
            for name, content in job.files.items():
                (folder / name).write_bytes(content)
            cells = (
                []
                if job.allow_commands
                else read_geometry(folder / job.case["geometry"]["file"], "mm", None, 10**6).cells
            )
            shutil.rmtree(folder)
            yield job, Outcome("peak", "", {"dofs": len(cells)})

    def sweep(case, **settings):
        plan = read_plan({"base": case_to_dict(fea.parse_case(case)), "grid": {"plates.1.thickness": [6]}})
        with open_folder(tmp_path / "out") as folder:
            return compute(plan, folder, Settings(**settings))

    monkeypatch.setattr("fea.study.workers.cluster.run_jobs", count_elements)
    monkeypatch.setattr("fea.study.sweeps.folder.SweepFolder.publish", lambda *_: None)
    return sweep


@pytest.mark.parametrize("suffix", INCLUDES)
@pytest.mark.parametrize("absolute", [False, True])
def test_a_row_follows_a_file_that_is_included_by_way_of_another(swept, tmp_path, suffix, absolute):
    (parts := tmp_path / "parts").mkdir()
    mesh = parts / f"mesh{suffix}"
    (parts / f"between{suffix}").write_text(INCLUDES[suffix].format(mesh if absolute else mesh.name))
    case = plate_case(tmp_path / f"main{suffix}", INCLUDES[suffix].format(f"parts/between{suffix}"))
    for count, computed in ((2, 1), (2, 0), (3, 1)):
        mesh.write_text(plate(suffix, count))
        result = swept(case)
        assert (result.rows[0].result["dofs"], result.computed) == (count**2, computed)
    shutil.rmtree(parts)
    saved = fea.load_case(tmp_path / "out" / result.rows[0].case_file)
    assert len(read_geometry(tmp_path / saved.geometry.file, "mm", None, 10**6).cells) == 9


def test_a_missing_include_is_named_where_the_user_would_look_for_it(swept, tmp_path):
    (row,) = swept(plate_case(tmp_path / "main.inp", "*INCLUDE, INPUT=mesh.inp\n")).rows
    assert row.status == "invalid"
    assert f"main.inp, line 1: there is no file {tmp_path / 'mesh.inp'}" in row.reason


def test_a_script_that_works_out_a_name_is_computed_each_time(swept, tmp_path):
    case = plate_case(tmp_path / "main.geo", 'Include Sprintf("part%g.geo", 1);\n')
    assert [swept(case, allow_commands=True).computed for _ in range(2)] == [1, 1]


@pytest.mark.parametrize("suffix", [".inp", ".geo", ".msh"])
def test_a_file_that_includes_nothing_travels_as_it_is_under_its_own_digest(tmp_path, suffix):
    case = fea.parse_case(plate_case(tmp_path / f"a{suffix}", ""))
    (tmp_path / f"a{suffix}").write_bytes(content := plate(suffix, 2).replace("\n", " \r\n").encode("utf-8-sig"))
    assert job_for(case).files == {hashlib.sha256(content).hexdigest()[:16] + suffix: content}

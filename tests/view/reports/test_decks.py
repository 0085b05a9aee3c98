"""A curved, haunched deck in the terminal, the report and the 3D views."""

import numpy as np
import pytest
from specimens import girder

import fea
from fea.cli.printing.summary import print_result
from fea.mesh.parts import Part
from fea.view.colours import BRACE
from fea.view.fittings import fittings
from fea.view.out_of_plane import OutOfPlane
from fea.view.reports.run import run_report

RADIUS = 6000


@pytest.fixture(scope="module")
def result():
    tables = {
        "deck": {"spacing": 1000},
        "cross_frames": {"at": [1500], "area": 900},
        "slab": {"width": 1600, "thickness": 100, "haunch": 40, "fc": 30, "mesh_size": 600, "layers": 2},
        "loads": [{"kind": "point", "value": 14, "at": 1500, "across": -200, "stage": "permanent"}],
        "mesh": {"size": 500},
        "imperfection": {"shape": "none"},
    }
    changes = {"girder.radius": RADIUS, "web.depths": [[0, 300], [1500, 500], [3000, 300]]}
    return fea.run(fea.parse_case(girder(300, 8, (150, 12), 3000, **tables), changes=changes))


def test_the_report_has_a_plan_and_a_section_with_the_decks_own_sizes(result):
    page = run_report(result)
    for words in ('aria-label="Plan"', "Cross-section of the deck", "300 to 500 × 8", "1600 × 100", "Haunch 40"):
        assert words in page
    assert ">14 kN<" in page and "Girder 2" in page and "rising diagonal" in page


def test_the_summary_gives_each_girder_and_the_worst_frame(result, capsys):
    print_result(result)
    said = " ".join(capsys.readouterr().out.split())
    assert all(words in said for words in ("Girder 1", "Girder 2", "Worst frame", "curve in plan is not covered"))


def test_the_frames_are_drawn_between_the_webs_edges(result):
    (members,) = (each for each in fittings(result, result.fields) if each.colour == BRACE)
    lengths = np.linalg.norm(np.diff(result.fields.points[members.nodes], axis=1), axis=2).ravel()
    expected = [1000] * 6 + [np.hypot(1000, 300)] * 4 + [np.hypot(1000, 500)] * 2
    assert np.sort(lengths) == pytest.approx(expected)


def test_out_of_plane_is_along_the_radius_on_a_curve(result):
    swollen = 1e-3 * (result.fields.points + np.array([0, RADIUS, 0])) * (1, 1, 0)
    values, shells = OutOfPlane(result.fields, RADIUS).of(swollen), result.fields.shells
    web = result.fields.parts[: len(shells)] == Part.WEB
    assert values[web] == pytest.approx(np.linalg.norm(swollen, axis=1)[shells[web]], rel=1e-5)
    assert values[~web] == pytest.approx(0, abs=1e-3)

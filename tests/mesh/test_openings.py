from math import pi, sqrt

import numpy as np
import pytest
from specimens import girder, nodes_at

import fea
from fea.analysis.problem import make_problem
from fea.case.read import parse_case, read_case_data
from fea.elements.quad9 import sample
from fea.errors import InputError
from fea.mesh.parts import Part
from fea.mesh.soundness import is_distorted

G2 = read_case_data("lee-yoo-g2")[0]  # a web of 1500 × 600 × 4, with stiffeners at 0, 600 and 1200
FLAT = {"width": 50, "thickness": 6}


def assert_web_is_sound(tables):
    """No element is inverted, the area is the web's less the holes', and only the holes have free edges."""
    mesh = make_problem(parse_case(G2 | tables)).structure.steel
    web, holes = mesh.quads[mesh.parts == Part.WEB], tables["openings"]
    assert not is_distorted(mesh.points[web]).any()
    removed = sum(
        pi * hole["diameter"] ** 2 / 4 if "diameter" in hole else hole["width"] * hole["height"] for hole in holes
    )
    assert 1500 * 600 - sample(mesh.points[web]).areas.sum() == pytest.approx(removed, rel=0.02)

    middles = web[:, 4:8].ravel()
    x, _, z = mesh.points[middles[np.bincount(mesh.quads[:, 4:8].ravel())[middles] == 1]].T
    from_outlines = []
    for hole in holes:
        dx, dz = np.abs(x - hole["at"]), np.abs(600 - z - hole["depth"])
        if "diameter" in hole:
            from_outlines.append(np.hypot(dx, dz) - hole["diameter"] / 2)
        else:
            from_outlines.append(np.maximum(dx - hole["width"] / 2, dz - hole["height"] / 2))
    assert np.abs(from_outlines).min(axis=0).max() < 0.51


def circle(at, depth, diameter):
    return {"at": at, "depth": depth, "diameter": diameter}


LAYOUTS = {
    "nearly as large as the panel": {"openings": [circle(300, 300, 570)]},
    "smaller than an element": {"openings": [circle(200, 200, 30)]},
    "in a corner": {"openings": [circle(115, 105, 200)]},
    "in a close row": {"openings": [circle(at, 300, 170) for at in (120, 300, 480)]},
    "diagonal neighbours": {"openings": [circle(200, 200, 150), circle(360, 300, 150), circle(900, 250, 100)]},
    "just above a longitudinal stiffener": {
        "openings": [circle(1085, 135, 43)],
        "longitudinal_stiffeners": [FLAT | {"depth": 162}],
        "mesh": {"size": 150},
    },
    "in line with a stiffener that stops short": {
        "openings": [circle(313, 344, 156)],
        "longitudinal_stiffeners": [FLAT | {"depth": 378, "start": 438}],
    },
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_awkward_openings_mesh_soundly(name):
    assert_web_is_sound(LAYOUTS[name])


def test_random_openings_mesh_soundly():
    random, meshed = np.random.default_rng(1), 0
    while meshed < 20:
        holes = []
        for at, depth, width, height in random.integers((0, 20, 25, 25), (1200, 580, 300, 300), (3, 4)).tolist():
            square = {"at": at, "depth": depth, "width": width, "height": height}
            holes.append(circle(at, depth, width) if random.random() < 0.7 else square)
        tables = {"openings": holes, "mesh": {"size": int(random.integers(80, 200))}}
        try:
            parse_case(G2 | tables)
        except fea.InputError:
            continue
        assert_web_is_sound(tables)
        meshed += 1


@pytest.mark.parametrize("flats", [[], [FLAT | {"depth": 115}]], ids=["alone", "under a stiffener"])
def test_openings_almost_in_line_leave_no_sliver(flats):
    tables = {"openings": [circle(300, 300, 200), circle(900, 302, 200)], "longitudinal_stiffeners": flats}
    mesh = make_problem(parse_case(G2 | tables)).structure.steel
    between_the_edge_rows = nodes_at(mesh, x=600, y=0)[2:-2]  # those are thin on purpose
    assert np.diff(mesh.points[between_the_edge_rows, 2]).min() > 10


def test_mirrored_openings_buckle_alike():
    left, right = (fea.buckle(G2 | {"openings": [circle(at, 220, 200)]}, modes=1).modes[0] for at in (250, 950))
    assert left.load_kN == pytest.approx(right.load_kN, rel=1e-3)
    assert left.at_mm < 600 < right.at_mm


def test_a_round_opening_buckles_as_in_calculix():
    """The figure is from benchmarks/calculix_check.py."""
    buckling = fea.buckle(G2 | {"openings": [circle(300, 300, 240)]}, modes=1)
    assert buckling.modes[0].load_kN == pytest.approx(276.4, rel=0.03)


def test_a_tall_opening_fails_below_the_yield_shear_of_what_is_left():
    result = fea.run(G2 | {"openings": [{"at": 300, "width": 200, "height": 400}], "mesh": {"size": 150}})
    web, flange_hinges = 200 * 4 * 318.5 / sqrt(3), 4 * (200 * 10**2 / 4 * 303.8) / 200
    assert 0.5 * web < 1e3 * result.V_u_kN < web + flange_hinges
    assert 150 < result.failure_at_mm < 450
    assert not result.checks["basler"].applies


def test_a_row_of_openings_is_the_same_girder_as_its_openings_listed_one_by_one():
    row = girder(span=4000, openings=[{"at": 400, "diameter": 300, "count": 3, "spacing": 500}])
    listed = girder(span=4000, openings=[{"at": at, "diameter": 300} for at in (400, 900, 1400)])
    in_row, one_by_one = (make_problem(case).structure.steel.points for case in (row, listed))
    assert np.array_equal(in_row, one_by_one)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ({"count": 3}, "openings.1.spacing: is missing"),
        ({"count": 3, "spacing": 250}, "openings.1.spacing: 250 leaves no web"),
        ({"count": 20, "spacing": 500}, "openings.1.count: .* at most 8"),
        ({"count": 5, "spacing": 500}, "openings.1: meets the stiffener at 2000"),
    ],
)
def test_a_row_of_openings_that_cannot_be_cut_is_refused(row, message):
    with pytest.raises(InputError, match=message):
        girder(span=4000, openings=[{"at": 400, "diameter": 300} | row])

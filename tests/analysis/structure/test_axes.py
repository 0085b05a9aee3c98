"""A girder of the user's own gives the same answer on whichever of its file's axes it lies."""

from itertools import product

import numpy as np
import pytest
from girder_decks import deck_case
from plates import grid_deck, plate_case, refusal, saved_by_gmsh
from pytest import approx

import fea
from fea.analysis.problem import make_problem
from fea.case.write import case_to_dict

SIGNED = ("x", "y", "z", "-x", "-y", "-z")
EVERY_WAY = [(along, up) for along, up in product(SIGNED, SIGNED) if along[-1] != up[-1]]
NAMELESS = ("a", "b", "c", "d")
COARSE = {"counts": (4, 2, 2)}
BOX = {"span": 3000, "width": 900, "box": True, "thicknesses": (8, 10, 12, 20)}
# A beam of 200 × 10 plates along z, with y up, that is built in at one end. Its tip is loaded on the web.
CANTILEVER = """
For i In {0:2}
  Point(1 + i) = {100 * (i - 1), 0, 0}; Point(4 + i) = {100 * (i - 1), 200, 0};
EndFor
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {4, 5}; Line(4) = {5, 6}; Line(5) = {2, 5};
Transfinite Curve{1:5} = 3;
made[] = Extrude {0, 0, 2000} {Curve{1:5}; Layers{8}; Recombine;};
Physical Surface("plates") = Surface{:}; Physical Curve("root") = {1:5}; Physical Curve("tip") = {made[16]};
"""


def stated(along, up):
    return {"geometry.along": along, "geometry.up": up}


def about_the_axes(result):
    return " ".join(warning for warning in result.warnings if warning.startswith(("geometry", "loads")))


def assert_alike(problem, upright):
    ours, theirs = problem.structure, upright.structure
    assert ours.points == approx(theirs.points)
    assert np.array_equal(ours.held, theirs.held) and np.array_equal(ours.steel.parts, theirs.steel.parts)
    assert problem.loads[problem.live].nodal == approx(upright.loads[upright.live].nodal)
    assert (ours.depth, *problem.gauge.direction) == approx((600, 0, 0, -1))


@pytest.mark.parametrize("keys", [stated("z", "y"), {}], ids=["stated", "left out"])
def test_a_girder_that_spans_along_z_carries_what_it_does_along_x(tmp_path, keys):
    result = fea.run(deck_case(tmp_path, "z", "y", changes=keys))
    assert (result.V_u_kN, result.failure_mode) == (approx(338.6, rel=0.005), "web shear buckling")
    assert result.M_u_kNm == approx(result.load_u_kN * 1.2 / 4, rel=0.005)
    assert ('read with geometry.along = "z" and geometry.up = "y"' in about_the_axes(result)) == (not keys)
    assert ("geometry.up" in result.defaults) == (not keys)
    stored = fea.load_result(result.save(tmp_path / "out", pictures=False))
    assert stored.case.geometry.along == keys.get("geometry.along")


@pytest.mark.parametrize(("along", "up"), EVERY_WAY)
def test_stated_axes_give_the_upright_model(tmp_path, along, up):
    problem = make_problem(deck_case(tmp_path, along, up, names=NAMELESS, changes=stated(along, up), **COARSE))
    assert_alike(problem, make_problem(deck_case(tmp_path, **COARSE)))
    assert problem.structure.warnings == ()


@pytest.mark.parametrize("shape", [{}, {"names": NAMELESS}, BOX, BOX | {"names": NAMELESS}], ids=str)
@pytest.mark.parametrize(("along", "up"), [("x", "y"), ("y", "z"), ("y", "-x"), ("z", "x"), ("z", "-y")])
def test_axes_that_are_left_out_are_read_from_the_mesh_and_named(tmp_path, along, up, shape):
    problem = make_problem(deck_case(tmp_path, along, up, **COARSE, **shape))
    assert_alike(problem, make_problem(deck_case(tmp_path, **COARSE, **shape)))
    assert f'geometry.along = "{along}" and geometry.up = "{up}"' in about_the_axes(problem.structure)


@pytest.mark.parametrize(
    "shape",
    [
        {"span": 300},
        {"span": 300, "names": NAMELESS},
        {"span": 300, "names": ("web", "top", "bottom", "ends")},
        BOX | {"names": NAMELESS},
        {"changes": {"loads.1.force": [0, 1, 0]}},
        {"changes": {"loads.1.force": [0, 0, 1]}, "names": NAMELESS},
        {"changes": {"loads.1.force": [-1, 0, 0]}, "names": NAMELESS},
    ],
    ids=str,
)
def test_an_upright_girder_stays_so_however_short_wide_or_oddly_loaded(tmp_path, shape):
    structure = make_problem(deck_case(tmp_path, **COARSE, **shape)).structure
    assert (structure.axes, structure.warnings) == (("x", "z"), ())


def test_a_plate_that_lies_flat_stays_as_it_is_drawn(tmp_path):
    deck = "\n".join(
        ", ".join(np.array(line.split(", "))[[0, 1, 3, 2]]) if ", 0., " in line else line
        for line in grid_deck(2).splitlines()
    )
    supports = [{"group": group, "fix": [axis]} for group, axis in (("edges", "z"), ("left", "x"), ("corner", "y"))]
    structure = make_problem(plate_case(tmp_path / "flat.inp", deck, supports=supports)).structure
    assert (np.ptp(structure.points[:, 2]), structure.warnings) == (0, ())


@pytest.mark.parametrize("suffix", [".geo", ".msh"])
def test_a_cantilever_from_gmsh_bends_about_its_strong_axis(tmp_path, suffix):
    data = {
        "geometry": {"file": str(saved_by_gmsh(CANTILEVER, tmp_path / "a.msh").with_suffix(suffix))},
        "plates": [{"group": "plates", "thickness": 10, "fy": 355}],
        "supports": [{"group": "root", "fix": ["x", "y", "z"]}],
        "loads": [{"group": "tip"}],
        "imperfection": {"shape": "none"},
        "analysis": {"max_steps": 1},
    }
    curve = fea.run(fea.parse_case(data, changes=stated("z", "y"))).curve
    load, inertia = curve["load_kN"][1], 10 * 200**3 / 12 + 2 * 2000 * 100**2
    assert (curve["shear_kN"][1], abs(curve["moment_kNm"][1])) == approx((load, 2 * load), rel=0.01)
    per_kN = 1e3 * (2000**3 / (3 * 210000 * inertia) + 2000 * 2.6 / (210000 * 2000))
    assert curve["deflection_mm"][1] == approx(per_kN * load, rel=0.03)


def test_a_held_rotation_is_about_the_files_axis(tmp_path):
    changes = stated("z", "y") | {"supports.2.fix": ["x", "y", "rx"]}
    held = make_problem(deck_case(tmp_path, "z", "y", changes=changes, **COARSE)).structure.held
    assert held[:, 3:].any(axis=0).tolist() == [False, True, False]


def test_a_force_that_is_left_out_is_not_taken_as_downward_on_a_guess(tmp_path):
    data = case_to_dict(deck_case(tmp_path, "z", "y", **COARSE)) | {"loads": [{"group": "jack"}]}
    assert "acts along the file's -z, which is not downward" in about_the_axes(fea.buckle(data, modes=1))


@pytest.mark.parametrize(
    ("shape", "words"),
    [
        ({"along": "z", "up": "y", "changes": stated("x", "z")}, "the webs lie 90°"),
        ({"changes": stated("z", "x")}, "the flanges lie 90°"),
        ({"turn": np.array([[0.8, 0.6, 0], [-0.6, 0.8, 0], [0, 0, 1]])}, "the webs lie 37°"),
    ],
)
def test_plates_that_lie_off_the_axes_are_warned_of(tmp_path, shape, words):
    assert words in about_the_axes(make_problem(deck_case(tmp_path, **COARSE, **shape)).structure)


@pytest.mark.parametrize("names", [{}, {"names": NAMELESS}], ids=["named", "nameless"])
@pytest.mark.parametrize(("along", "up"), [("x", "y"), ("x", "z"), ("y", "x"), ("y", "z"), ("z", "x")])
def test_stated_axes_that_the_mesh_contradicts_are_warned_of(tmp_path, along, up, names):
    structure = make_problem(deck_case(tmp_path, "z", "y", changes=stated(along, up), **COARSE, **names)).structure
    assert structure.axes == (along, up)
    assert 'suggest geometry.along = "z" and geometry.up = "y"' in about_the_axes(structure)


def test_a_refusal_names_the_files_axes(tmp_path):
    changes = stated("z", "y") | {"supports.1.fix": ["x", "y"]}
    assert "sliding along z" in refusal(deck_case(tmp_path, "z", "y", changes=changes, **COARSE))


@pytest.mark.parametrize(("typed", "read"), [("Z", "z"), ("+z", "z"), ("-Z", "-z"), ("\N{MINUS SIGN}z", "-z")])
def test_an_axis_keeps_its_sign_however_it_is_typed(tmp_path, typed, read):
    assert deck_case(tmp_path, changes={"geometry.up": typed}, **COARSE).geometry.up == read


@pytest.mark.parametrize(("up", "words"), [("-z", "Name one of the other two"), ("y-", "cannot be")])
def test_an_up_that_is_no_other_axis_is_refused(tmp_path, up, words):
    with pytest.raises(fea.InputError, match=words):
        deck_case(tmp_path, changes=stated("z", up), **COARSE)


def test_an_export_is_upright_and_says_so(tmp_path):
    case = deck_case(tmp_path, "z", "y", changes=stated("z", "y"), **COARSE)
    assert "its x is the geometry's z" in fea.export(case, tmp_path / "turned.msh")[0]
    fea.export(deck_case(tmp_path, **COARSE), tmp_path / "upright.msh")
    assert (tmp_path / "turned.msh").read_bytes() == (tmp_path / "upright.msh").read_bytes()


def test_a_sweep_may_vary_the_axes(tmp_path):
    """Along -z, the same girder runs from x = 0 to x = -1200."""
    family = {"base": deck_case(tmp_path, "z", "y", **COARSE), "grid": {"geometry.along": ["z", "-z"]}}
    first, second = fea.sweep(family, tmp_path / "out", workers=1, pictures=False).table()
    assert [first["V_u_kN"], second["V_u_kN"]] == approx([first["load_u_kN"] / 2] * 2, rel=0.01)
    assert second["failure_at_mm"] < 0 < first["failure_at_mm"]

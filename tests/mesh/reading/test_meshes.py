"""Groups, units and kinds of element."""

import re
from math import pi, sqrt

import pytest
from plates import K_4_KN, QUADS, SOFT_EDGES, SQUARE, WEB, critical_load, grid_deck, plate_case, refusal, saved_by_gmsh

import fea
from fea.analysis.problem import make_problem

UNITS = {"mm": 1, "m": 1000, "in": 25.4}


@pytest.mark.parametrize("unit", UNITS)
@pytest.mark.parametrize("suffix", [".geo", ".msh", ".inp"])
def test_one_plate_buckles_at_k_4_from_every_file_in_every_unit(tmp_path, suffix, unit):
    side, file = 600 / UNITS[unit], tmp_path / f"plate{suffix}"
    script = SQUARE.replace("600", repr(side))
    if suffix == ".geo":
        case = plate_case(file, script, {"unit": unit, "size": 75})
    elif suffix == ".msh":  # of triangles
        case = plate_case(saved_by_gmsh(script, file, MeshSizeMax=side / 7), geometry={"unit": unit})
    else:
        case = plate_case(file, grid_deck(side=side), {"unit": unit})
    assert critical_load(case) == pytest.approx(K_4_KN, rel=SOFT_EDGES)


@pytest.mark.parametrize("order", [1, 2])
def test_triangles_among_quadrilaterals_buckle_at_k_4(tmp_path, order):
    options = {"MeshSizeMax": 90, "RecombineAll": 1, "RecombinationAlgorithm": 0, "ElementOrder": order}
    kinds = []
    file = saved_by_gmsh(SQUARE, tmp_path / "a.msh", lambda mesh: kinds.extend(mesh.getElementTypes(2)), **options)
    assert len(kinds) == 2
    assert critical_load(plate_case(file)) == pytest.approx(K_4_KN, rel=SOFT_EDGES)


@pytest.mark.parametrize(("name", "curve"), [("1", "curve 1"), ('"plate"', "Physical Line plate")])
def test_a_name_that_two_dimensions_share_must_be_told_apart(tmp_path, name, curve):
    script = SQUARE.replace('"web"', name).replace('"right"', name) + QUADS
    shared = name.strip('"')

    def case(loaded):
        loads = [{"group": loaded, "force": [-1, 0, 0]}]
        return plate_case(tmp_path / "a.geo", script, plates=[WEB | {"group": shared}], loads=loads)

    assert f'Write group = "curve {shared}" or group = "surface {shared}"' in refusal(case(shared))
    assert critical_load(case(curve)) == pytest.approx(K_4_KN, rel=SOFT_EDGES)


def test_groups_stay_apart_where_a_converter_wrote_one_entity_for_all(tmp_path):
    file = saved_by_gmsh(SQUARE + QUADS, tmp_path / "a.msh", MshFileVersion=2.2)
    flattened, count = re.subn(r"(?m)^(\d+ \d+ 2 \d+) \d+ ", r"\1 1 ", file.read_text())
    assert count > 64
    assert critical_load(plate_case(file, flattened)) == pytest.approx(K_4_KN, rel=SOFT_EDGES)


@pytest.mark.parametrize(
    ("suffix", "name", "code_page"),
    [(".geo", "âme", "cp1252"), (".msh", "środnik", "cp1250"), (".inp", "Стенка", "cp1251"), (".inp", "腹板", "gbk")],
)
def test_a_group_may_be_named_in_a_windows_code_page(tmp_path, suffix, name, code_page):
    file = tmp_path / f"a{suffix}"
    text = {".geo": SQUARE + QUADS, ".inp": grid_deck()}.get(suffix) or saved_by_gmsh(SQUARE + QUADS, file).read_text()
    case = plate_case(file, re.sub("(?i)web", name, text).encode(code_page), plates=[WEB | {"group": name}])
    assert len(make_problem(case).structure.steel.quads) == 64


@pytest.mark.parametrize(("side", "drawn"), [(0.6, "m"), (600 / 25.4, "in"), (60, "cm")])
def test_the_unit_is_suggested_where_the_sizes_call_for_it(tmp_path, side, drawn):
    assert f'geometry.unit = "{drawn}" (600 mm long)' in refusal(plate_case(tmp_path / "a.inp", grid_deck(side=side)))


def test_a_mesh_in_mm_that_is_said_to_be_in_metres_is_refused(tmp_path):
    assert '"mm" (600 mm long)' in refusal(plate_case(tmp_path / "a.inp", grid_deck(), {"unit": "m"}))


def test_a_stocky_model_runs_if_its_unit_is_stated_but_is_warned_of(tmp_path):
    case = plate_case(tmp_path / "a.inp", grid_deck(side=60), {"unit": "mm"})
    assert "geometry.unit" in fea.buckle(case, modes=1).warnings[0]
    case = plate_case(tmp_path / "a.inp", grid_deck())
    assert fea.buckle(case, modes=1).warnings == ()


def test_a_beam_drawn_in_inches_is_told_so_and_then_buckles_as_a_beam(tmp_path):
    """Under a uniform load on the shear centre, M = 1.13 π/L √(E Iy (G J + π² E Cw/L²))."""
    script = """
    For i In {0:2}
      Point(1 + i) = {0, 3.25 * (i - 1), -8.75}; Point(4 + i) = {0, 3.25 * (i - 1), 8.75};
    EndFor
    Point(7) = {0, 0, 0};
    Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {4, 5}; Line(4) = {5, 6}; Line(5) = {2, 7}; Line(6) = {7, 5};
    Transfinite Curve{1:6} = 2;
    a[] = Extrude {240, 0, 0} { Curve{1:6}; Layers{20}; Recombine; };
    Physical Surface("flanges") = {a[1], a[5], a[9], a[13]}; Physical Surface("web") = {a[17], a[21]};
    Physical Curve("ends") = {1:6, a[{0:20:4}]}; Physical Point("anchor") = {7};
    Physical Curve("axis") = Curve In BoundingBox {-1, -0.1, -0.1, 241, 0.1, 0.1};
    """
    tables = {
        "plates": [WEB | {"thickness": "0.3 in"}, WEB | {"group": "flanges", "thickness": "0.5 in"}],
        "supports": [{"group": "ends", "fix": ["y", "z"]}, {"group": "anchor", "fix": ["x"]}],
        "loads": [{"group": "axis"}],
    }
    assert 'geometry.unit = "in" (6096 mm long)' in refusal(plate_case(tmp_path / "a.geo", script, **tables))
    b, t, h, w, L, E = 165.1, 12.7, 444.5, 7.62, 6096, 210000
    Iy, J = t * b**3 / 6, (2 * b * t**3 + h * w**3) / 3
    moment = 1.13 * pi / L * sqrt(E * Iy * (E / 2.6 * J + pi**2 * E * Iy * h**2 / 4 / L**2))
    case = fea.parse_case(plate_case(tmp_path / "a.geo", **tables), changes={"geometry.unit": "in"})
    assert critical_load(case) == pytest.approx(8 * moment / L / 1e3, rel=0.03)

"""The default imperfection has every part at its full size, and the worse sign."""

import numpy as np
import pytest
from specimens import girder, nodes_at

import fea
from fea.analysis.elastic import analyse_elastic
from fea.analysis.imperfection.choice import imperfection_of
from fea.analysis.problem import make_problem
from fea.analysis.run import analyse

BRACED = {"continuous": True}
SLAB = {"width": 1200, "thickness": 150, "fc": 30}


def shape_of(case):
    problem = make_problem(case)
    return problem.structure.steel, imperfection_of(analyse_elastic(problem, 0))


def bow(mesh, shape, level, start=-np.inf, end=np.inf):
    edge = nodes_at(mesh, y=0, z=level)
    return shape.sway[edge[(start <= mesh.points[edge, 0]) & (mesh.points[edge, 0] <= end)], 1]


@pytest.mark.parametrize("seed", range(4))
def test_every_slender_panel_bulges_by_about_its_shorter_side_over_200(seed):
    random = np.random.default_rng(seed)
    depth, count = random.uniform(500, 2000), int(random.choice([2, 4]))
    length = depth * random.uniform(0.7, 2)
    tables = {"stiffeners": {"panels": count}, "restraints": BRACED, "mesh": {"size": depth / 5}}
    mesh, shape = shape_of(girder(depth, depth / 180, (depth / 3, depth / 30), count * length, **tables))
    for panel in range(count):
        inside = np.abs(mesh.points[:, 0] / length - panel - 0.5) < 0.5
        assert 0.9 < np.abs(shape.local[inside, 1]).max() / (min(length, depth) / 200) < 1.6


@pytest.mark.parametrize("span", [3300, 4600])
def test_the_shape_of_a_long_panel_does_not_depend_on_how_its_equations_are_numbered(span):
    tables = {"load": {"kind": "uniform"}, "stiffeners": {"panels": 2}, "restraints": BRACED, "mesh": {"size": 150}}
    one, other = (shape_of(girder(span=span, analysis={"max_twist": most}, **tables))[1] for most in (0.5, 0.6))
    assert np.abs(one.local - other.local).max() < 0.01 * np.abs(one.local).max()


def test_a_longitudinal_stiffener_and_the_strips_beside_it_are_not_straight():
    flat = {"depth": 300, "width": 100, "thickness": 10}
    tables = {"longitudinal_stiffeners": [flat], "load": {"kind": "end_rotation"}, "restraints": BRACED}
    mesh, shape = shape_of(girder(1500, 6, (300, 20), 1500, **tables))
    assert np.abs(shape.local[nodes_at(mesh, y=0, z=1200), 1]).max() == pytest.approx(1500 / 400, rel=0.2)
    web = nodes_at(mesh, y=0)
    x, _, z = mesh.points[web].T
    waves = shape.local[web, 1] - 1500 / 400 * np.sin(np.pi * x / 1500) * np.interp(z, [0, 1200, 1500], [0, 1, 0])
    assert np.abs(waves[z > 1200]).max() > 0.5 * 300 / 200
    assert np.abs(waves[z < 1200]).max() > 0.5 * 1200 / 200


def test_a_compressed_outstand_twists_by_one_in_fifty():
    mesh, shape = shape_of(girder(300, 8, (300, 6), 1200, load={"kind": "end_rotation"}, restraints=BRACED))
    assert 0.99 < np.abs(shape.local[nodes_at(mesh, z=300), 2]).max() / (150 / 50) < 1.1  # more where modes overlap


@pytest.mark.parametrize(("depth", "span"), [(600, 9000), (1900, 4000)])
def test_a_compressed_flange_has_one_smooth_bow(depth, span):
    mesh, shape = shape_of(girder(depth, depth / 50, (depth / 3, 25), span, 355, load={"kind": "end_rotation"}))
    x = mesh.points[nodes_at(mesh, y=0, z=depth), 0]
    assert np.abs(bow(mesh, shape, depth)) == pytest.approx(span / 300 * np.sin(np.pi * x / span), abs=span / 6000)


def test_each_bay_of_a_braced_flange_bows_and_neighbours_differ_in_sign():
    tables = {"load": {"kind": "end_rotation"}, "restraints": {"spacing": 3000}, "mesh": {"size": 300}}
    mesh, shape = shape_of(girder(600, 12, (160, 16), 9000, **tables))
    crests = [bow(mesh, shape, 600, start + 1200, start + 1800).mean() for start in (0, 3000, 6000)]
    assert np.abs(crests) == pytest.approx(3000 / 300, rel=0.1)
    assert crests[0] * crests[1] < 0 > crests[1] * crests[2]


def test_the_top_flange_bows_under_a_wet_slab_but_hardly_under_a_set_one():
    def top_bow(construction):
        load = {"kind": "uniform", "construction": construction}
        case = girder(600, 10, (160, 16), 9000, slab=SLAB | {"mesh_size": 450}, load=load, mesh={"size": 300})
        return np.abs(bow(*shape_of(case), 600)).max()

    assert top_bow("unshored") == pytest.approx(9000 / 300, rel=0.1)
    assert top_bow("shored") < 1.01 * 9000 / 1000


def test_a_one_sided_stiffener_gets_the_worse_sign(monkeypatch):
    flat = {"depth": 300, "width": 40, "thickness": 5, "sides": "one"}
    tables = {"girder": {"span": 700, "supports": "cantilever"}, "restraints": BRACED, "mesh": {"size": 100}}
    case = girder(600, 3, (200, 14), longitudinal_stiffeners=[flat], **tables)
    rows = []
    result = fea.run(case, on_step=rows.append)
    assert analyse(case, 1.0, -1.0).load_u_kN == pytest.approx(result.load_u_kN, rel=0.003)
    monkeypatch.setattr("fea.analysis.signs._signs_that_may_matter", lambda *run: [])
    either = [analyse(case, 1.0, sign).load_u_kN for sign in (1, -1)]
    assert abs(either[0] / either[1] - 1) > 0.005
    assert result.load_u_kN == pytest.approx(min(either), rel=0.003)
    assert set(result.imperfection.loads_kN) == {"as first chosen", "plates reversed"}
    assert rows[-1]["load_kN"] == result.curve["load_kN"][-1]


def test_the_result_names_each_part_and_its_rule():
    result = fea.run(girder(mesh={"size": 150}))
    web = result.imperfection.parts[0]
    assert (result.imperfection.shape, web.name) == ("unfavourable", "web")
    assert web.size_mm == pytest.approx(600 / 200, rel=0.01)
    assert "EN 1993-1-5" in web.rule
    assert list(result.imperfection.loads_kN) == [result.imperfection.signs]


@pytest.mark.parametrize("refinement", [1, 2.5])
def test_the_slivers_at_a_hinge_put_no_saw_tooth_in_the_bow(refinement):
    problem = make_problem(girder(860, 15, (250, 13), 2400, 500, restraints={"at": []}), refinement)
    mesh = problem.structure.steel
    assert np.diff(np.unique(mesh.points[:, 0].round(3))).min() < 10
    near_the_load = np.abs(bow(mesh, imperfection_of(analyse_elastic(problem, 0)), 860, 1100, 1300))
    assert near_the_load.min() > 0.95 * near_the_load.max() > 0


def test_a_web_is_tried_both_ways_beside_a_bow_that_hardly_grows():
    case = fea.load_case("lee-yoo-g10")
    default, finer = analyse(case), analyse(case, 1.5)
    assert "plates reversed" in default.imperfection.loads_kN
    assert default.V_u_kN == pytest.approx(finer.V_u_kN, rel=0.025)

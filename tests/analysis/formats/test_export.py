import os
import re
import shutil
import subprocess
from math import log
from pathlib import Path

import meshio
import numpy as np
import pytest
from plates import plate_case

import fea
from fea.analysis.formats.deck import true_curve
from fea.analysis.formats.deck_steps import on_eight_nodes
from fea.analysis.formats.sets import load_shares
from fea.analysis.problem import make_problem
from fea.case.read import parse_case, read_case_data
from fea.materials.curves import steel_curve

MESHES = Path(__file__).parents[3] / "meshes"
G2 = read_case_data("lee-yoo-g2")[0] | {"mesh": {"size": 150}, "imperfection": {"shape": "sine"}}
SLAB = {"slab": {"width": 600, "thickness": 100, "fc": 40}}
NO_OVERHANG = {"girder": {"span": 1200}}
needs_calculix = pytest.mark.skipif(not shutil.which("ccx"), reason="needs CalculiX: apt-get install calculix-ccx")


def calculix(case, folder, also=""):
    """Runs the case's deck, and returns a function that gives a set's last printed values, as (node, 3)."""
    fea.export(case, deck := folder / "model.inp")
    before, end, _ = deck.read_text().rpartition("*END STEP")
    deck.write_text(f"{before}{also}{end}\n")
    log = subprocess.run(
        ["ccx", "-i", "model"], cwd=folder, env=os.environ | {"OMP_NUM_THREADS": "1"}, capture_output=True, text=True
    ).stdout
    assert "Job finished" in log and "*ERROR" not in log, log[-2000:]
    tables = dict(re.findall(r"for set (\w+) .*\n\n((?: +\d.*\n)+)", deck.with_suffix(".dat").read_text()))
    return lambda name: np.loadtxt(tables[name].splitlines(), ndmin=2)[:, 1:]


def briefly(data, deflection=0.2):
    return data | {"analysis": {"max_deflection": deflection}}


@needs_calculix
@pytest.mark.parametrize(
    "data",
    [
        G2,
        G2 | {"girder": {"span": 1200, "supports": "cantilever"}, "load": {}},
        G2 | {"girder": {"span": 1200, "ends": "clamped"}},
        G2 | SLAB,
        read_case_data(MESHES / "perforated-plate.toml")[0]
        | {"geometry": {"file": str(MESHES / "perforated-plate.msh")}},
    ],
    ids=["simple span", "cantilever", "clamped", "composite", "own mesh"],
)
def test_calculix_finds_the_same_elastic_stiffness(data, tmp_path):
    """Total load over the mean deflection under it."""
    case = parse_case(briefly(data, 0.05))
    printed, result = calculix(case, tmp_path), fea.run(case)
    moved = result.fields.frames[-1].point_data["displacement_mm"]
    deflection = np.sum(load_shares(make_problem(case))[: len(moved), :3] * moved)
    theirs = printed("JACK")[0, 0] / 1e3 / printed("GAUGE")[0, 0]
    assert result.curve["load_kN"][-1] / deflection == pytest.approx(theirs, rel=0.03)


@needs_calculix
@pytest.mark.parametrize("direction", ["down", "up"])
def test_end_rotation_in_calculix_gives_the_beam_s_flexural_stiffness(direction, tmp_path):
    case = briefly(G2 | NO_OVERHANG | {"load": {"kind": "end_rotation", "direction": direction}}, 0.05)
    printed = calculix(case, tmp_path, "*NODE PRINT, NSET=END_PLANES\nU\n")
    moment, curvature = 600 * printed("JACK")[0, 0], printed("GAUGE")[0, 0] / 600 / 1200
    assert moment / curvature == pytest.approx(204000 * (200 * 620**3 - 196 * 600**3) / 12, rel=0.02)
    assert (printed("END_PLANES")[0, 2] > 0) == (direction == "down")


@needs_calculix
@pytest.mark.parametrize(
    ("load", "left_share"),
    [({"at": [300, 600]}, 5 / 8), ({"kind": "uniform"}, 1 / 2), ({"at": [300]}, 3 / 4)],
    ids=["equal jacks", "uniform", "on an unstiffened web"],
)
def test_reactions_in_calculix_follow_from_statics(load, left_share, tmp_path):
    printed = calculix(briefly(G2 | {"load": load}, 0.05), tmp_path, "*NODE PRINT, NSET=HELD_Z\nRF\n")
    left, right = printed("HELD_Z")[:, 2].reshape(2, -1).sum(axis=1)
    assert (left, right) == pytest.approx(printed("JACK")[0, 0] * np.array([left_share, 1 - left_share]), rel=0.005)


@needs_calculix
def test_built_in_ends_in_calculix_share_a_central_load_equally(tmp_path):
    case = briefly(G2 | {"girder": {"span": 1200, "supports": "fixed"}}, 0.02)
    left, right = calculix(case, tmp_path, "*NODE PRINT, NSET=HELD_Z\nRF\n")("HELD_Z")[:, 2].reshape(2, -1).sum(axis=1)
    assert left == pytest.approx(right, rel=0.02)


@needs_calculix
def test_self_weight_stays_on_while_the_jack_pushes(tmp_path):
    case = briefly(G2 | {"load": {"self_weight": True}, "stiffeners": {"thickness": 15}}, 0.01)
    printed = calculix(case, tmp_path, "*NODE PRINT, NSET=HELD_Z\nRF\n")
    # CalculiX leaves out what stands on a held node: half of the four stiffeners over the supports.
    weight = 77e-6 * (1500 * (600 * 4 + 2 * 200 * 10) + (10 - 2) * 98 * 15 * 600)
    assert printed("HELD_Z")[:, 2].sum() - printed("JACK")[0, 0] == pytest.approx(weight, rel=0.03)


@needs_calculix
@pytest.mark.parametrize("tables", [{}, SLAB], ids=["steel", "composite"])
@pytest.mark.parametrize("stage", ["live", "permanent"])
def test_real_loads_in_calculix_add_up_over_their_stages(tables, stage, tmp_path):
    loads = [
        {"kind": "line", "value": 10, "stage": "permanent" if tables else "steel"},
        {"kind": "line", "value": 5, "stage": "permanent"},
        {"kind": "point", "at": 300, "value": 8, "stage": stage},
    ]
    case = briefly({key: table for key, table in G2.items() if key != "load"} | tables | {"loads": loads}, 0.2)
    printed = calculix(case, tmp_path, "*NODE PRINT, NSET=HELD_Z\nRF\n")
    point = printed("JACK")[0, 0] if stage == "live" and not tables else 8e3
    left, right = printed("HELD_Z")[:, 2].reshape(2, -1).sum(axis=1)
    assert (left, right) == pytest.approx((9e3 + 0.75 * point, 9e3 + 0.25 * point), rel=0.03)


def test_pressure_on_eight_nodes_pulls_the_corners_back_by_a_twelfth():
    nodal = np.zeros((9, 6))
    nodal[:, 2] = np.repeat([1, 4, 16], [4, 4, 1]) / 36
    assert on_eight_nodes(nodal, np.arange(9)[None])[:, 2] == pytest.approx(np.repeat([-1 / 12, 1 / 3, 0], [4, 4, 1]))


def test_hardening_is_written_as_true_stress_and_strain():
    curve = true_curve(steel_curve(((355, 355 / 210000), (500, 0.15)), 355, 210000), 210000)
    assert curve[0] == pytest.approx([355, 0], rel=0.002)
    assert curve[-1] == pytest.approx([500 * 1.15, log(1.15) - 500 / 210000], rel=0.001)


def test_a_deck_has_the_imperfection_and_flanges_offset_outward(tmp_path):
    fea.export(G2, tmp_path / "g2.inp")
    text = (tmp_path / "g2.inp").read_text()
    nodes = np.loadtxt(re.search(r"ALL_NODES\n([^*]+)", text)[1].splitlines(), delimiter=",")
    at_centre = np.isclose(nodes[:, 1], 300) & np.isclose(nodes[:, 3], 300)
    assert nodes[at_centre, 2] == pytest.approx([3])
    assert dict(re.findall(r"SECTION, ELSET=(\w+)_FLANGE.*OFFSET=(.*)", text)) == {"TOP": "-0.5", "BOTTOM": "0.5"}


def test_what_a_composite_deck_lacks_is_said_in_the_deck_and_by_the_command(cli, tmp_path):
    outcome = cli("export", "shanmugam-baskar-cpg2", "--to", tmp_path / "cpg2.inp")
    comments = " ".join(re.findall(r"^\*\* (.*)", (tmp_path / "cpg2.inp").read_text(), re.MULTILINE))
    for words in ("no capacity", "reinforcement", "studs"):
        assert words in outcome.stderr and words in comments


def test_a_vtu_holds_the_steel_and_the_slab(tmp_path):
    fea.export(G2 | SLAB, tmp_path / "girder.VTU")
    mesh = meshio.read(tmp_path / "girder.VTU", "vtu")
    slab = mesh.points[mesh.cells_dict["hexahedron"]]
    assert np.ptp(slab, axis=1).prod(axis=1).sum() == pytest.approx(1500 * 600 * 100)
    assert {4, 10} < set(mesh.cell_data_dict["thickness_mm"]["quad9"])
    assert mesh.point_data["imperfection_mm"].max() == pytest.approx(3)
    assert mesh.point_data["load_share"].sum(axis=0) == pytest.approx([0, 0, -1])


def test_a_msh_names_its_groups(tmp_path):
    fea.export(G2 | SLAB, tmp_path / "girder.msh")
    assert {"web", "top_flange", "slab", "held_z", "loaded"} < set(
        meshio.read(tmp_path / "girder.msh", "gmsh").field_data
    )


def test_an_exported_msh_serves_as_a_case_s_own_geometry(tmp_path):
    fea.export(G2, tmp_path / "g2.msh")
    thicknesses = {"web": 4, "top_flange": 10, "bottom_flange": 10, "stiffener": 15}
    own = {
        "geometry": {"file": str(tmp_path / "g2.msh")},
        "plates": [{"group": group, "thickness": thickness, "fy": 300} for group, thickness in thicknesses.items()],
        "supports": [{"group": f"held_{axis}", "fix": [axis]} for axis in "xyz"],
        "loads": [{"group": "loaded"}],
        "steel": G2["steel"],
    }
    assert fea.buckle(own, modes=1).V_cr_kN == pytest.approx(fea.buckle(G2, modes=1).V_cr_kN, rel=0.015)
    with pytest.raises(fea.InputError, match="would be overwritten"):
        fea.export(parse_case(own), tmp_path / "g2.msh")


@pytest.mark.parametrize(("name", "message"), [("g2.step", ".inp, .msh or .vtu"), ("no/g2.msh", "cannot be written")])
def test_a_bad_path_is_refused(name, message, tmp_path):
    with pytest.raises(fea.InputError, match=message):
        fea.export(G2, tmp_path / name)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("name", "text", "target"),
    [
        ("main.inp", "*INCLUDE, INPUT=between.inp", "between.inp"),
        ("main.inp", "*INCLUDE, INPUT=between.inp", "nodes.inp"),
        ("main.geo", 'Merge "part.msh";', "part.msh"),
        ("main.geo", 'Merge Sprintf("part.msh");', "part.msh"),
    ],
)
def test_a_file_that_the_geometry_includes_is_not_replaced(tmp_path, name, text, target):
    included = {"between.inp": "*NODE, INPUT=nodes.inp", "nodes.inp": "1, 0, 0, 0", "part.msh": "$MeshFormat"}
    for file, content in included.items():
        (tmp_path / file).write_text(content)
    with pytest.raises(fea.InputError, match="would be overwritten"):
        fea.export(plate_case(tmp_path / name, text), tmp_path / target, allow_commands="Sprintf" in text)
    assert (tmp_path / target).read_text() == included[target]


def test_a_survey_is_not_replaced_and_any_other_file_is(tmp_path):
    for name in ("survey.msh", "other.msh"):
        (tmp_path / name).write_text("x,z,w\n0,0,0\n600,0,0\n0,300,0\n600,300,1\n")
    with pytest.raises(fea.InputError, match="would be overwritten"):
        fea.export(
            G2 | {"imperfection": {"shape": "measured", "file": str(tmp_path / "survey.msh")}}, tmp_path / "survey.msh"
        )
    fea.export(G2, tmp_path / "other.msh")
    assert (tmp_path / "other.msh").read_text().startswith("$MeshFormat")

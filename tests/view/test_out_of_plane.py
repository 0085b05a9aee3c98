"""Out of plane is along each plate's own normal."""

from dataclasses import replace

import numpy as np
import pytest
from girder_decks import deck_case
from pytest import approx
from specimens import girder

import fea
from fea.analysis.problem import make_problem
from fea.mesh.parts import Part
from fea.post.fields import Fields, Frame
from fea.view import quantities
from fea.view.out_of_plane import OutOfPlane
from fea.view.reports.run import run_report
from fea.view.reports.surface import viewer_data

BOX = {"span": 3000, "width": 400, "box": True, "thicknesses": (8, 5, 12, 20)}


def mesh_of(case, shear=0.0):
    """With no load steps. `shear` splays the plates outward with the height."""
    steel = make_problem(case).structure.steel
    points = steel.points * (1 + shear * np.outer(steel.points[:, 2], (0, 1, 0)))
    return Fields(points, steel.quads, np.zeros((0, 8), dtype=int), steel.parts, (), 0, ())


@pytest.fixture(scope="module")
def box(tmp_path_factory):
    supports = [{"group": "left", "fix": ["y", "z"]}, {"group": "right", "fix": ["y", "z"]}]
    supports += [{"group": "anchor", "fix": ["x"]}]
    return fea.run(deck_case(tmp_path_factory.mktemp("box"), counts=(30, 6, 4), changes={"supports": supports}, **BOX))


def test_a_boxs_buckled_flange_is_measured_from_its_webs(box):
    fields = box.fields
    top = np.unique(fields.shells[fields.parts == Part.TOP_FLANGE])
    places, sunk = fields.points[top].round(-1), fields.frames[-1].point_data["displacement_mm"][top, 2]
    middle, *edges = (sunk[places[:, 1] == y][np.argsort(places[places[:, 1] == y, 0])] for y in (0, -200, 200))
    buckle = np.abs(middle - np.mean(edges, axis=0)).max()
    assert box.failure_mode == "flange buckling"
    assert buckle == approx(10.6, rel=0.05)
    assert buckle > 1.3 * np.abs(fields.frames[-1].point_data["displacement_mm"][:, 1]).max()
    assert quantities.OUT_OF_PLANE.largest(quantities.as_shown(box, fields).frames[-1]) == approx(buckle, rel=0.01)
    assert f"{buckle:.3g} mm" in viewer_data(box, fields, 1e7)["frames"][-1]["largest"]["out-of-plane"]


def test_the_report_colours_a_boxs_flange(browser, box):
    """With its webs kept flat, only the flange can give the picture a colour."""
    frames = tuple(
        Frame(frame.point_data | {"displacement_mm": frame.point_data["displacement_mm"] * (1, 0, 1)}, frame.cell_data)
        for frame in box.fields.frames
    )
    browser.open(run_report(replace(box, fields=replace(box.fields, frames=frames))))
    red, _, blue = np.moveaxis(browser.canvas(), -1, 0)
    assert min(np.sum(red > blue + 40), np.sum(blue > red + 40)) > 200
    assert browser.complaints() == []


def test_an_i_girders_slender_flange_is_measured_from_its_web():
    result = fea.run(girder(300, 10, (300, 6), 3000, restraints={"continuous": True}, mesh={"size": 100}))
    fields = result.fields
    top = np.unique(fields.shells[fields.parts == Part.TOP_FLANGE])
    places, sunk = fields.points[top], fields.frames[-1].point_data["displacement_mm"][top, 2]
    on_web = np.flatnonzero(np.abs(places[:, 1]) < 5)
    on_web = on_web[np.argsort(places[on_web, 0])]
    buckle = np.abs(sunk - np.interp(places[:, 0], places[on_web, 0], sunk[on_web])).max()
    assert result.failure_mode == "flange buckling"
    assert quantities.OUT_OF_PLANE.largest(quantities.as_shown(result, fields).frames[-1]) == approx(buckle, rel=0.01)


@pytest.mark.parametrize(("part", "normal"), [(Part.WEB, 1), (Part.TOP_FLANGE, 2), (Part.STIFFENER, 0)])
def test_each_plate_of_a_deflected_girder_shows_only_its_own_buckle(part, normal):
    fields = mesh_of(girder(mesh={"size": 200}))
    x, own = fields.points[:, 0], fields.parts == part
    moved = np.column_stack([1e-3 * fields.points[:, 2] * (x - 600) / 600, 0 * x, -30 * np.sin(np.pi * x / 1200)])
    moved[np.setdiff1d(fields.shells[own], fields.shells[~own]), normal] += 2.0
    values = OutOfPlane(fields, None).of(moved)
    assert np.unique(values[own].round(3)).tolist() == [0, 2]
    assert values[~own] == approx(0, abs=1e-3)


def test_a_box_that_only_twists_has_flat_flanges(tmp_path):
    fields = mesh_of(deck_case(tmp_path, counts=(4, 2, 4), **BOX))
    values = OutOfPlane(fields, None).of(np.cross((0.02, 0, 0), fields.points))
    assert values[fields.parts != Part.WEB] == approx(0, abs=1e-3)


def test_an_inclined_web_is_measured_along_its_normal_and_not_by_the_deflection(tmp_path):
    fields = mesh_of(deck_case(tmp_path, counts=(4, 2, 4), **BOX), shear=1 / 600)
    web, normal = (
        (fields.parts == Part.WEB) & (fields.points[fields.shells[:, 8], 1] > 0),
        np.array([0, 3, -1]) / 10**0.5,
    )
    moved = np.tile([0, 0, -30.0], (len(fields.points), 1))
    moved[fields.shells[web, 8]] += 2 * normal
    assert OutOfPlane(fields, None).of(moved)[web] == approx(np.tile([0] * 8 + [2], (web.sum(), 1)), abs=1e-3)

import numpy as np
import pytest
from specimens import tangent_error

from fea.elements.link import Links, LinkShape
from fea.materials.springs import BAR, CONTACT, ELASTIC, STUD, pull_out_strength, stud_curve
from fea.solver.assembly import Assembly, at_rest


def two_node_link(law, stiffness, limit=0.0, **options):
    """From node 0 to node 1, along axes that turn with nodes 2, 3 and 4."""
    pose, gaps = at_rest(np.outer(range(5), [0, 0, 10])), len(stiffness)
    axes, arms = np.eye(5)[None, 2 : 2 + gaps], np.tile([-1, 1, 0, 0, 0], (1, gaps, 1))
    shape = LinkShape(np.array([[0, 1]]), np.array([[2, 3, 4]]), np.eye(3)[None], axes, arms)
    return pose, Links(pose, shape, law, np.array([stiffness]), limit, **options)


def opened(pose, link, gap, history=None):
    moved = pose._replace(positions=pose.positions + np.outer([0, 1, 0, 0, 0], gap))
    return link.evaluate(moved, link.virgin if history is None else history)


def forces(pose, link, gap):
    return opened(pose, link, gap).gap_forces[0]


@pytest.mark.parametrize("law", [ELASTIC, STUD])
def test_tangent_matches_finite_differences(law):
    stiffness, curve = stud_curve(1e5)
    pose, link = two_node_link(law, [stiffness, stiffness, 5e5], 1e9, curve=curve)
    assembly = Assembly([link], np.zeros((5, 6), bool))
    moved = assembly.moved(pose, np.random.default_rng(0).normal(0, 0.3, assembly.size))
    assert tangent_error(assembly, assembly.start(pose), moved) < 1e-6


@pytest.mark.parametrize("slip", [0.3, 1.0, 2.5, 5.0])
def test_a_stud_follows_ollgaards_curve_in_any_direction(slip):
    stiffness, curve = stud_curve(1e5)
    link = two_node_link(STUD, [stiffness, stiffness, 5e5], 4e4, curve=curve)
    shear = 1e5 * (1 - np.exp(-0.71 * slip)) ** 0.4
    assert forces(*link, [0.6 * slip, -0.8 * slip, 1]) == pytest.approx([0.6 * shear, -0.8 * shear, 4e4], rel=0.01)


def test_a_bar_yields_and_unloads_elastically():
    pose, bar = two_node_link(BAR, [100.0], 50.0)
    yielded = opened(pose, bar, [2, 0, 0])
    assert yielded.gap_forces[0, 0] == pytest.approx(50)
    assert opened(pose, bar, [1.2, 0, 0], yielded.history).gap_forces[0, 0] == pytest.approx(-30)
    assert forces(pose, bar, [0.2, 0, 0])[0] == pytest.approx(20)  # a trial that is not accepted leaves no trace


def test_contact_pushes_but_does_not_pull():
    contact = two_node_link(CONTACT, [100.0])
    assert [forces(*contact, [gap, 0, 0])[0] for gap in (-1, 1)] == pytest.approx([-100, 0], abs=0.01)


def test_studs_far_apart_pull_out_whole_cones_and_close_ones_share_them():
    lone = 0.7 * 15.5 * np.sqrt(40) * 100**1.5  # cracked, for a cube strength of 40
    assert pull_out_strength(34, 100, 500, 2, 400) == pytest.approx(lone)
    assert pull_out_strength(34, 100, 150, 2, 0) == pytest.approx(lone / 4)

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from specimens import Prism, assembled, linear_displacements, tangent_error

from fea.elements.brick import CORNERS, Bricks
from fea.elements.element import Pose
from fea.elements.link import Links, LinkShape
from fea.materials.concrete import CRUSH_STRAIN
from fea.materials.springs import ELASTIC
from fea.solver.assembly import at_rest
from fea.solver.constraint import DisplacementControl
from fea.solver.corrector import Corrector, Guess, Scales
from fea.solver.path import Control, follow_path

FC, E, FT, FRACTURE_ENERGY = 44.3, 35311.0, 3.3, 0.14


def model_code(strain):
    """Model Code 1990 for fc = 44.3, with its constants worked out separately."""
    eta, k, limit, xi = strain / 0.0022, 1.7536, 1.5553, 8.002
    rising = (k * eta - eta**2) / (1 + (k - 2) * eta)
    return FC * np.where(eta <= limit, rising, 1 / ((xi / limit - 2 / limit**2) * eta**2 + (4 / limit - xi) * eta))


def column(x, sign, side=50, **options):
    """On symmetry planes, with a unit stress on its end."""
    prism = Prism((x, (0, side), (0, side)), **options)
    for axis in range(3):
        prism.held[np.take(prism.grid, 0, axis), axis] = True
    prism.load[prism.grid[-1], 0] = sign * side**2 / 4
    return prism


def platens(prism):
    """Keeps each cross-section square to x, so that a softening column cannot bend."""
    sections = prism.grid[1:].reshape(-1, 4)
    return along_x(prism, np.column_stack([np.repeat(sections[:, 0], 3), sections[:, 1:].ravel()]))


def along_x(prism, pairs):
    prism.held[0, 3:] = True
    tiled = (np.tile(one, (len(pairs), 1, 1)) for one in ([1.0, 0, 0], [0, 0, 1], [1, -1, 0]))
    shape = LinkShape(pairs, np.zeros((len(pairs), 1), int), *tiled)
    return Links(at_rest(prism.points), shape, ELASTIC, np.full((len(pairs), 1), 1e10))


def squeeze(prism, travels, *links):
    """The stress at each of these end displacements, with strengths brought fully up to date."""
    assembly, state, loading = prism.assembled(platens(prism), *links)
    corrector, control = Corrector(assembly, state, loading, 2e-4), DisplacementControl(loading.growing)
    corrector.most_iterations *= 10  # no step is ever cut back here
    along = assembly.gather(np.pad(prism.points[:, :1] / prism.points[:, 0].max(), ((0, 0), (0, 5))))
    step, stresses = along * np.sign(along @ loading.growing) * travels[0], [0.0]
    for before, increment in zip(np.diff(travels, prepend=0), np.diff(travels, prepend=-travels[0]), strict=True):
        step = step * before * np.abs(loading.growing).sum() / (loading.growing @ step)
        strengths = state.extrapolated_strengths(float(increment == before))
        guess = Guess(assembly.moved(state.pose, step), state.factor, step, strengths)
        for _ in range(4):
            reached, factor, step, *_ = corrector.iterate(state, guess, control, Scales(max(stresses)))
            guess = Guess(reached.pose, factor, step, state.strengths_reached(reached))
        state = state.commit(reached, factor)
        stresses.append(factor)
    return np.array(stresses[1:])


def test_one_brick_gives_back_the_compression_curve():
    strains = np.linspace(0, 0.005, 101)[1:]
    assert squeeze(column((0, 200), -1), 200 * strains) == pytest.approx(model_code(strains), abs=0.025 * FC)


def notched(count, length, sign, **options):
    """One brick, near the middle, is 2% thinner."""
    prism = column(np.linspace(0, length, count + 1), sign, **options)
    prism.bricks.data.volumes[count // 2] *= 0.98
    return prism


@pytest.mark.parametrize("count", [1, 3, 9])
def test_a_crack_dissipates_the_fracture_energy_on_any_mesh(count):
    travels = np.linspace(0, 0.23, 231)[1:]
    stresses = squeeze(notched(count, 90, 1), travels)
    assert stresses.max() == pytest.approx(0.98 * FT, rel=0.02)
    assert np.trapezoid(np.append(0, stresses), dx=0.001) == pytest.approx(0.98 * FRACTURE_ENERGY, rel=0.03)


def sliding_joints(prism):
    """Lets each brick swell on its own. Joined, its neighbours would hold it in, and do work that is not the band's."""
    shared = prism.bricks.nodes
    own = len(prism.points) + np.arange(shared.size).reshape(shared.shape)
    own[:, CORNERS[:, 0] > 0] = shared[:, CORNERS[:, 0] > 0]
    own[0] = shared[0]
    for name in ("points", "held", "load"):
        values = getattr(prism, name)
        setattr(prism, name, np.vstack([values, values[shared.ravel()] * (name != "load")]).astype(values.dtype))
    prism.bricks.blocks[:, :8] = 2 * own
    return along_x(prism, np.column_stack([own[own != shared], shared[own != shared]]))


@pytest.mark.parametrize("count", [1, 3, 9])
def test_a_crushed_band_dissipates_the_same_energy_on_any_mesh(count):
    """That of a 200 mm specimen past its peak, for bricks longer and shorter than the band."""
    strains = np.linspace(0.0022, 0.0062, 200)
    expected = 200 * (np.trapezoid(model_code(strains), strains) + (FC**2 - model_code(strains[-1]) ** 2) / (2 * E))
    prism, travels = notched(count, 150, -1, band=60.0), np.linspace(0, 1.4, 141)[1:]
    stresses = squeeze(prism, travels, *([sliding_joints(prism)] if count > 1 else []))
    top = stresses.argmax()
    end = top + np.argmax(stresses[top:] < 0.98 * model_code(strains[-1]))
    inelastic = travels - stresses * 150 / E
    assert np.trapezoid(stresses[top:end], inelastic[top:end]) == pytest.approx(0.98 * expected, rel=0.05)


def test_confinement_raises_the_strength_as_mohr_and_coulomb_say():
    prism = column((0, 100), -1)
    pressure = np.zeros_like(prism.load)
    pressure[prism.grid[:, -1], 1] = pressure[prism.grid[:, :, -1], 2] = -5 * 100 * 50 / 4
    assembly, state, loading = prism.assembled()
    steps = follow_path(assembly, state, loading._replace(held=assembly.gather(pressure)), Control(20, 0.01))
    stresses = []
    while state.evaluation.of(prism.bricks).history[..., CRUSH_STRAIN].max() < 0.0015:
        state = next(steps).state
        stresses.append(state.factor)
    assert max(stresses) == pytest.approx(FC + 5 * np.tan(np.radians(55)) ** 2, rel=0.01)


def test_one_layer_of_long_bricks_bends_without_locking():
    prism = Prism((np.linspace(0, 2000, 3), (0, 100), (0, 50)), fc=1e6, ft=1e5)
    prism.held[prism.grid[0], 0] = prism.held[prism.grid[0, :, 0], 2] = prism.held[0, 1] = True
    prism.load[prism.grid[-1, :, 0], 0], prism.load[prism.grid[-1, :, 1], 0] = 10, -10
    tip = linear_displacements(*prism.assembled())[prism.grid[-1, 0, 0], 2]
    assert tip == pytest.approx(20 * 50 * 2000**2 / (2 * E * 100 * 50**3 / 12), rel=1e-3)


def distorted():
    prism = Prism(((0, 60, 100), (0, 40, 80), (0, 30, 50)), exact_tangent=True)
    prism.points[prism.grid[1, 1, 1]] += (7, -5, 4)
    mode_nodes = prism.bricks.blocks[:, 8:] // 2
    prism.bricks = Bricks(prism.points, prism.bricks.nodes, mode_nodes, prism.bricks.concrete)
    return prism, *assembled(prism.points, [prism.bricks], prism.held, prism.load, 10.0)[:2]


def test_patch_of_distorted_bricks_under_a_large_rotation():
    prism, assembly, start = distorted()
    stretched = prism.points * (1 + 1e-5 * np.array([1, -0.2, -0.2]))
    turned = assembly.evaluate(
        start, Pose(Rotation.from_rotvec([0.9, 1.7, -0.4]).apply(stretched), start.pose.rotations)
    )
    assert turned.of(prism.bricks).stresses == pytest.approx(
        np.broadcast_to([1e-5 * E, 0, 0, 0, 0, 0], (8, 8, 6)), abs=1e-4
    )
    inner = [prism.grid[1, 1, 1], *range(prism.grid.size, len(prism.points))]
    assert np.abs(turned.nodal_forces[inner]).max() < 1e-2


@pytest.mark.parametrize(("noise", "squeezed"), [(1e-4, 0), (0.005, 0), (0.05, 0), (0.02, 0.002), (0.02, -0.002)])
def test_tangent_matches_finite_differences_on_faces_edges_and_corners(noise, squeezed):
    prism, assembly, start = distorted()
    pose = assembly.moved(start.pose, np.random.default_rng(0).normal(0, noise, assembly.size))
    pose.positions[:, 0] -= squeezed * prism.points[:, 0]
    assert tangent_error(assembly, start, pose, 1e-8) < 1e-4

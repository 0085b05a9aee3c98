import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from specimens import Sheet, tangent_at, tangent_error

from fea.elements.element import GEOMETRIC_ONLY, Pose
from fea.materials.curves import Curve
from fea.solver.buckling import buckling_modes, linear_analysis
from fea.solver.path import Control, follow_path

E, NU = 200000.0, 0.3
PLASTIC = Curve((0.0,), (300.0,))


def warped(**options):
    return Sheet(lambda u, v: (200 * u, 100 * v, 15 * u * v + 10 * u * u), (3, 2), 5, E, NU, distortion=0.2, **options)


def test_a_large_rigid_motion_makes_no_force():
    sheet = warped(offset=2.5)
    assembly, start, _ = sheet.assembled()
    turn = Rotation.from_rotvec([1.1, -2.0, 0.7])
    pose = Pose(turn.apply(sheet.points) + 50, np.tile(turn.as_quat(scalar_first=True), (len(sheet.points), 1)))
    assert np.abs(assembly.evaluate(start, pose).nodal_forces).max() < 1e-5


def test_a_free_sheet_has_six_rigid_modes_and_no_others():
    assembly, start, _ = Sheet(lambda u, v: (200 * u, 200 * v, 0), (2, 2), 20, E, NU).assembled()
    upper = assembly.pattern.upper(tangent_at(assembly, start, start.pose)).toarray()
    values = np.linalg.eigvalsh(upper, UPLO="U")
    assert np.sum(values < 1e-12 * values.max()) == 6


@pytest.mark.parametrize(
    "curve", [Curve((0.0,), (1e30,)), Curve((0.0, 0.1), (300.0, 500.0))], ids=["elastic", "plastic"]
)
def test_tangent_matches_finite_differences(curve):
    sheet = warped(offset=2.5, curve=curve)
    assembly, start, _ = sheet.assembled()
    noise = np.random.default_rng(0).standard_normal(assembly.size)
    pose = assembly.moved(start.pose, noise * np.where(assembly.translations, 0.1, 0.03))
    normals = np.zeros((len(sheet.points), 3))
    normals[sheet.shells.nodes] = sheet.shells.data.directors
    normals = Rotation.from_quat(pose.rotations, scalar_first=True).apply(normals)

    def without_spin(direction):  # which is pinned in the matrix alone
        nodal = assembly.spread(direction)
        nodal[:, 3:] -= normals * np.sum(nodal[:, 3:] * normals, axis=1, keepdims=True)
        return assembly.gather(nodal)

    assert tangent_error(assembly, start, pose, 1e-7, without_spin) < 1e-3


def test_membrane_patch_on_a_distorted_mesh():
    sheet = Sheet(lambda u, v: (200 * u, 100 * v, 0), (3, 3), 2, E, NU, distortion=0.3)
    sheet.held[:, 2:] = sheet.held[sheet.grid[0], 0] = sheet.held[0, 1] = True
    sheet.load_edge(sheet.grid[-1], [50 * 2 * 100])
    assert sheet.linear_displacements()[:, :2] == pytest.approx(sheet.points[:, :2] * [50 / E, -NU * 50 / E], abs=1e-10)


def test_bending_patch_on_a_distorted_mesh():
    sheet = Sheet(lambda u, v: (200 * u, 100 * v, 0), (3, 3), 2, E, 0.0, distortion=0.3)
    sheet.held[sheet.grid[0]] = True
    sheet.load_edge(sheet.grid[-1], [0, 0, 0, 0, 1000])
    exact = -1000 / (E * 100 * 2**3 / 12) * sheet.points[:, 0] ** 2 / 2
    assert sheet.linear_displacements()[:, 2] == pytest.approx(exact, abs=1e-3 * np.abs(exact).max())


def test_an_offset_plate_bends_under_a_force_at_its_nodes():
    sheet = Sheet(lambda u, v: (200 * u, 20 * v, 0), (2, 1), 10, E, 0.0, offset=5.0)
    sheet.held[sheet.grid[0]] = True
    sheet.load_edge(sheet.grid[-1], [1000])
    assert sheet.linear_displacements()[-1, 0] == pytest.approx(4 * 1000 * 200 / (E * 200))  # N/A + N e²/I = 4 N/A


def test_a_strip_reaches_its_plastic_moment():
    sheet = Sheet(lambda u, v: (100 * u, 5 * v, 0), (2, 1), 10, E, NU, PLASTIC)
    sheet.held[sheet.grid[0][:, None], [0, 2, 4]] = sheet.held[sheet.grid[0, 1], [1, 3]] = True
    sheet.load_edge(sheet.grid[-1], [0, 0, 0, 0, 1])
    plastic_moment = 300 * 5 * 10**2 / 4
    for step in follow_path(*sheet.assembled(), Control(plastic_moment / 2, perturbation=0.1)):
        if step.state.evaluation.of(sheet.shells).plastic_strain().min() > 0.01:
            assert step.state.factor == pytest.approx(plastic_moment, rel=0.01)
            break


def test_a_bar_follows_its_engineering_curve_to_five_percent():
    sheet = Sheet(lambda u, v: (100 * u, 10 * v, 0), (1, 1), 1, E, NU, Curve((0.0, 1.0), (300.0, 1300.0)))
    sheet.held[:, 2:] = sheet.held[sheet.grid[0], 0] = sheet.held[0, 1] = True
    sheet.load_edge(sheet.grid[-1], [10])
    for step in follow_path(*sheet.assembled(), Control(200, perturbation=0.1)):
        if (strain := step.state.pose.positions[-1, 0] / 100 - 1) > 0.05:
            break
    assert step.state.factor == pytest.approx(300 + 1000 * (strain - step.state.factor / E), rel=0.015)


def simply_supported(a, t, counts):
    sheet = Sheet(lambda u, v: (a * u, 1000 * v, 0), counts, t, E, NU)
    grid = sheet.grid
    sheet.held[grid[[0, -1]].ravel()[:, None], [2, 3]] = sheet.held[grid[:, [0, -1]].ravel()[:, None], [2, 4]] = True
    sheet.held[0, :2] = sheet.held[grid[-1, 0], 1] = True
    return sheet, np.pi**2 * E * t**3 / (12 * (1 - NU**2) * 1000**2)


def buckling_factors(sheet, count):
    assembly, start, loading = sheet.assembled()
    linear = linear_analysis(assembly, start, loading.growing)
    geometric = assembly.matrix(start, linear.evaluation.pose, GEOMETRIC_ONLY) / linear.factor
    modes = buckling_modes(assembly, linear, geometric, count)
    return np.array([factor for factor, _ in modes])


@pytest.mark.parametrize("t", [1, 4])
def test_simply_supported_plate_buckles_in_shear_at_k_9_34(t):
    sheet, euler = simply_supported(1000, t, (6, 6))
    for nodes, force in (
        (sheet.grid[0], [0, -1]),
        (sheet.grid[-1], [0, 1]),
        (sheet.grid[:, 0], [-1]),
        (sheet.grid[:, -1], [1]),
    ):
        sheet.load_edge(nodes, 1000 * np.array(force))
    assert buckling_factors(sheet, 1) / euler == pytest.approx([9.34], rel=0.01)


def test_no_mode_of_a_compressed_plate_is_skipped_even_where_two_coincide():
    aspect = np.sqrt(6)  # two and three half waves buckle together
    sheet, euler = simply_supported(1000 * aspect, 4, (14, 4))
    sheet.load_edge(sheet.grid[0], [1000])
    sheet.load_edge(sheet.grid[-1], [-1000])
    exact = sorted((m / aspect + aspect / m) ** 2 for m in range(1, 9))[:4]
    assert buckling_factors(sheet, 4) / euler == pytest.approx(exact, rel=0.005)


def test_a_plate_in_tension_has_no_critical_load():
    sheet, _ = simply_supported(1000, 4, (3, 3))
    sheet.load_edge(sheet.grid[0], [-1000])
    sheet.load_edge(sheet.grid[-1], [1000])
    assert len(buckling_factors(sheet, 2)) == 0

import shutil
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image, ImageSequence

from fea import load_result
from fea.errors import InputError
from fea.post.files import save_result
from fea.view.outputs import write_outputs
from fea.view.scenes.pictures import RenderError, rendering_problem, save_picture


def red_and_blue(image):
    """The columns of the clearly red and the clearly blue pixels, between the captions and the colour scale."""
    pixels = np.asarray(image.convert("RGB")).astype(int)[110:640]
    redness = pixels[..., 0] - pixels[..., 2]
    return np.nonzero(redness > 60)[1], np.nonzero(redness < -60)[1]


@pytest.fixture
def no_display(monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)


@pytest.fixture
def no_gl(tmp_path, monkeypatch, no_display):
    """Empty files hide the system's OpenGL libraries from the loader."""
    if sys.platform != "linux":
        pytest.skip("needs Linux's loader")
    (hiding := tmp_path / "lib").mkdir()
    for name in ("libEGL.so", "libEGL.so.1", "libOSMesa.so", "libOSMesa.so.6", "libOSMesa.so.8"):
        (hiding / name).touch()
    monkeypatch.setenv("LD_LIBRARY_PATH", str(hiding))


def test_a_run_draws_its_buckles_with_no_display(steel, tmp_path, no_display):
    saved = write_outputs(steel, tmp_path)
    assert saved.notes == ()
    assert {"report.html", "curve.png", "buckled.png"} <= {path.name for path in tmp_path.iterdir()}
    red, blue = red_and_blue(Image.open(tmp_path / "buckled.png"))
    assert min(len(red), len(blue)) > 10_000
    assert red.max() < blue.min()  # the first panel buckles towards +y

    write_outputs(replace(steel, V_u_kN=1.0), tmp_path, pictures=False)
    assert list(tmp_path.glob("*.png")) == []  # they showed the earlier result


def test_missing_gl_is_named_and_costs_only_the_picture(steel, tmp_path, no_gl):
    saved = write_outputs(steel, tmp_path / "out")
    (note,) = saved.notes
    assert "buckled.png" in note
    assert "apt install libegl1" in note
    assert {"report.html", "curve.png"} <= set(saved.files)
    assert load_result(saved.folder).V_u_kN == 350
    assert "libosmesa6" in rendering_problem()


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (
            "raise ValueError('a blank GL_LINES in vtk.so\\nof two lines')",
            "ValueError: a blank GL_LINES in vtk.so of two",
        ),
        ("import os; os.abort()", "VTK crashed on this picture"),
    ],
    ids=["exception", "crash"],
)
def test_a_fault_in_drawing_is_not_put_down_to_opengl(tmp_path, fault, cause, no_display):
    class Faulty:
        def __reduce__(self):
            return exec, (fault,)

    with pytest.raises(RenderError, match=cause) as caught:
        save_picture(Faulty(), None, tmp_path / "a.png")
    assert "OpenGL" not in str(caught.value)


def test_outputs_without_pictures_load_neither_matplotlib_nor_vtk(steel, tmp_path):
    save_result(steel, tmp_path)
    script = (
        "import sys; from fea import load_result;"
        "load_result(sys.argv[1]).save(sys.argv[1], pictures=False);"
        "print({'matplotlib', 'pyvista', 'vtkmodules', 'PIL'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script, tmp_path], text=True) == "set()\n"
    assert (tmp_path / "report.html").exists()


def test_animation_shows_the_buckles_growing(make_result, tmp_path, cli, no_display):
    save_result(make_result("lee-yoo-g2", steps=3), tmp_path)
    assert cli("view", tmp_path, "--save", tmp_path / "path.gif").exit_code == 0
    areas = [len(red_and_blue(frame)[0]) for frame in ImageSequence.Iterator(Image.open(tmp_path / "path.gif"))]
    assert len(areas) == 3
    assert 0 == areas[0] < areas[1] < areas[2]


@pytest.mark.skipif(not shutil.which("xvfb-run"), reason="needs Xvfb")
def test_window_offers_every_field_and_follows_its_controls(composite, tmp_path):
    script = """
import sys
from fea import load_result
from fea.view.scenes.options import choose_view, field_names
from fea.view.scenes.window import Window

result = load_result(sys.argv[1])
window = Window(result, choose_view(result))
window.plotter.show(interactive_update=True, auto_close=False)
assert type(window.plotter.render_window).__name__ == "vtkXOpenGLRenderWindow"
seen = set()
changes = [{"slab": False}, {"slab": True, "scale": 0}, *({"field": name} for name in field_names(result.fields)[1:])]
for change in changes:
    window.change(**change)
    seen.add(window.plotter.screenshot()[130:590, 230:].tobytes())
assert len(seen) == len(changes) == 11
window.step_slider.GetRepresentation().SetValue(2.2)
window.step_slider.InvokeEvent("InteractionEvent")
window.plotter.iren.interactor.SetKeySym("Right")
window.plotter.iren.interactor.KeyPressEvent()
assert window.view.step == 3
"""
    save_result(composite, tmp_path)
    # Unless told not to, Xvfb restarts when VTK's trial connection closes, and may then refuse the next.
    command = ["xvfb-run", "-a", "-s", "-screen 0 1280x800x24 -noreset", sys.executable, "-c", script, tmp_path]
    child = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert child.returncode == 0, child.stdout + child.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_window_without_a_display_points_to_save(steel, no_display):
    with pytest.raises(InputError, match=r"no display.*--save"):
        steel.show()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--field", "von-misses"], "did you mean `von-mises`"),
        (["--field", "crushing"], "this result has no crushing"),
        (["--field", "mode-3"], "mode-1, mode-2."),
        (["--step", "9"], "Give 0 to 8"),
        (["--scale", "nan"], "scale:"),
        (["--save", "film.avi"], "end the name in .png"),
        (["--field", "mode-1", "--save", "mode.gif"], "no load steps"),
    ],
)
def test_bad_options_are_named(steel, tmp_path, cli, options, message):
    save_result(steel, tmp_path)
    outcome = cli("view", tmp_path, *options)
    assert outcome.exit_code == 2
    assert message in " ".join(outcome.stderr.split())


def test_result_gives_its_pyvista_mesh(composite):
    mesh, slab = composite.mesh(), composite.case.slab
    assert mesh.volume == pytest.approx(np.ptp(mesh.points[:, 0]) * slab.width * slab.thickness)
    assert mesh["displacement_mm"][:, 2].min() == pytest.approx(-3.75)
    assert composite.mesh(-1).warp_by_vector().bounds.z_min == pytest.approx(-5)
    assert {"part", "crushing", "slip_mm", "mode_2"} <= set(mesh.array_names)

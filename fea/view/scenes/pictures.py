"""Has pyvista draw in a child process: without OpenGL libraries VTK crashes instead of raising."""

import os
import pickle
import re
import signal
import subprocess
import sys
from itertools import dropwhile
from pathlib import Path
from typing import TYPE_CHECKING

from fea.case.notation.text import replacing
from fea.errors import InputError

if TYPE_CHECKING:
    from fea.post.result import RunResult
    from fea.view.scenes.options import View

BAD_INPUT = 2  # the child's exit status; its last line says why
UNCAUGHT_EXCEPTION, KILLED = 1, -9
TRACEBACK = "Traceback (most recent call last):"
BLANK = "RuntimeError: the picture came out blank"  # of the trial, where OpenGL starts but draws nothing
JOBS = {".png": "picture", ".gif": "animation"}
SECONDS = {"picture": 300, "animation": 3600, "trial": 120, "window": None}
GL_ADVICE = (
    "On Debian or Ubuntu: sudo apt install libegl1 libgl1-mesa-dri libosmesa6 libxrender1. "
    "On Fedora: sudo dnf install mesa-libEGL mesa-dri-drivers."
)


class RenderError(InputError):
    """VTK could not draw."""


def save_picture(result: "RunResult", view: "View", path: Path) -> None:
    """A `.png` of one step, or a `.gif` of all. A file that is there stays until the new one is complete."""
    if not (job := JOBS.get(path.suffix.lower())):
        raise InputError(f"{path}: end the name in .png for a picture, or in .gif for an animation.")
    if job == "animation" and view.mode is not None:
        raise InputError(f"{path}: a buckling mode has no load steps to animate. Save it as .png.")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}. Choose another file") from error
    with replacing(path) as draft:
        _in_child(job, result, view, draft)


def open_window(result: "RunResult", view: "View") -> None:
    """Returns when the window is closed."""
    _in_child("window", result, view)


def rendering_problem() -> str | None:
    """Why pictures of the girder cannot be drawn on this machine, and the cure. None if they can."""
    try:
        _in_child("trial")
    except RenderError as error:
        return str(error)
    return None


def _in_child(job: str, *arguments: object) -> None:
    if (child := _run_child(job, *arguments)).returncode:
        raise RenderError(_cause(job, child))


def _run_child(job: str, *arguments: object) -> subprocess.CompletedProcess[bytes]:
    try:
        return subprocess.run(
            [sys.executable, "-P", "-m", "fea.view.scenes.render"],
            input=pickle.dumps((job, *arguments)),
            capture_output=True,
            timeout=SECONDS[job],
            env=os.environ | {"PYTHONPATH": os.pathsep.join(path or os.getcwd() for path in sys.path)},
        )
    except subprocess.TimeoutExpired as error:
        raise RenderError(f"VTK had not finished drawing after {error.timeout:.0f} s.") from error


def _cause(job: str, child: subprocess.CompletedProcess[bytes]) -> str:
    """An exception speaks for itself. A crash is put down to OpenGL only if a plain cube cannot be drawn either."""
    said = child.stderr.decode(errors="replace").strip()
    if child.returncode == BAD_INPUT:
        return said.rpartition("\n")[2]
    if child.returncode == UNCAUGHT_EXCEPTION and TRACEBACK in said:
        error = " ".join(dropwhile(lambda line: line[:1] in ("", " "), said.rpartition(TRACEBACK)[2].splitlines()))
        if library := re.match(r"ImportError: (lib\S+\.so\S*): cannot open shared object", error):
            return f"VTK needs the system library {library[1]}. Install the package that holds it. {GL_ADVICE}"
        if error != BLANK:
            return f"The picture could not be drawn: {error[:500]}"
    elif child.returncode == KILLED:
        return "The process that draws was killed, perhaps for lack of memory."
    elif job != "trial" and not _run_child("trial").returncode:
        how = signal.strsignal(-child.returncode) if child.returncode < 0 else f"status {child.returncode}"
        last_words = said.rpartition("\n")[2][:300]
        return f"VTK crashed on this {job} ({how}), though it draws a trial picture here. {last_words}".strip()
    advice = GL_ADVICE if sys.platform == "linux" else "Update the graphics driver."
    return f"VTK could not start OpenGL, most likely for want of its system libraries. {advice}"

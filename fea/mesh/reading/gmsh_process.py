"""Has Gmsh read a file in a process of its own, with limits on time and memory.

Its parser keeps macros and a failed file's text until the process ends, a script may end that process, and neither a
script's loop nor the mesher listens for Ctrl-C.
"""

import errno
import os
import pickle
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from fea.errors import InputError
from fea.installation import scratch_folder
from fea.mesh.reading.bundle import Bundle
from fea.mesh.reading.geometry import Geometry

SECONDS, MEGABYTES = ("FEA_MAX_GMSH_SECONDS", 60), ("FEA_MAX_GMSH_MB", 4000)  # each variable, and its default
POLL_S = 0.02
REQUEST, ANSWER, LOG = "request.pickle", "answer.pickle", "gmsh.log"
NO_ROOM = 74  # the child's exit status if it cannot write its answer


class Request(NamedTuple):
    file: str  # a name in the bundle, or a whole path
    name: str  # for messages
    scale: float  # mm to the file's unit
    size: float | None  # mm
    most_elements: float
    outlines_only: bool = False  # they are checked, and no mesh is made
    trusted: bool = False  # whether the script may write files and run commands


def read_with_gmsh(request: Request, bundle: Bundle) -> Geometry | None:
    with scratch_folder() as folder:
        for name, content in (bundle.files | {REQUEST: pickle.dumps(request)}).items():
            (folder / name).write_bytes(content)
        status = _run(folder, request.name)
        if status == NO_ROOM:
            raise OSError(errno.ENOSPC, "there is no room for the mesh")
        if not (folder / ANSWER).exists():
            raise InputError(f"geometry.file: {_why_it_ended(status, folder, request.name)}")
        answer = pickle.loads((folder / ANSWER).read_bytes())
    if isinstance(answer, InputError):
        raise InputError(*(bundle.in_users_names(text.replace(f"{folder}{os.sep}", "")) for text in answer.problems))
    return answer


def _run(folder: Path, name: str) -> int:
    seconds, megabytes = _limit(*SECONDS), _limit(*MEGABYTES)
    search_path = os.pathsep.join(os.path.abspath(path) for path in sys.path)
    with (
        (folder / LOG).open("wb") as log,
        subprocess.Popen(
            [sys.executable, "-P", "-m", "fea.mesh.reading.mesher", folder],
            stdin=subprocess.PIPE,  # never written to: the child ends when it closes
            stdout=log,
            stderr=log,
            env=os.environ | {"PYTHONPATH": search_path, "OPENBLAS_NUM_THREADS": "1"},
        ) as child,
    ):
        deadline = time.monotonic() + seconds
        try:
            while child.poll() is None:
                if time.monotonic() > deadline:
                    raise InputError(
                        f"geometry.file: Gmsh had not read and meshed {name} after {seconds} s. Look for an endless "
                        f"loop or an outline that crosses itself. To allow more time, set the variable {SECONDS[0]}"
                    )
                if _megabytes(child.pid) > megabytes:
                    raise InputError(
                        f"geometry.file: Gmsh needed over {megabytes} MB of memory for {name}. Look for an endless "
                        f"loop or far too fine a mesh. To allow more, set the variable {MEGABYTES[0]}"
                    )
                time.sleep(POLL_S)
        finally:
            if child.poll() is None:
                for member in _family(child.pid):
                    with suppress(psutil.Error):
                        member.kill()
    return child.returncode


def _limit(variable: str, default: int) -> int:
    setting = os.environ.get(variable, "").strip() or str(default)
    if not setting.isdecimal():
        raise InputError(f"{variable}: must be a whole number, not {setting!r}")
    return int(setting)


def _family(pid: int) -> list[psutil.Process]:
    """A script may have started commands, and on Windows an environment's Python is a launcher of the real one."""
    try:
        return [psutil.Process(pid), *psutil.Process(pid).children(recursive=True)]
    except psutil.Error:
        return []


def _megabytes(pid: int) -> float:
    try:
        return sum(member.memory_info().rss for member in _family(pid)) / 1e6
    except psutil.Error:
        return 0.0


def _why_it_ended(status: int, folder: Path, name: str) -> str:
    said = (folder / LOG).read_bytes()[-2000:].decode(errors="replace").strip()
    if "bad_alloc" in said or "MemoryError" in said:
        return f"Gmsh ran out of memory on {name}. Look for an endless loop or far too fine a mesh"
    if "Traceback" in said:
        return f"Gmsh could not be run on {name}: {said.splitlines()[-1]}"
    if 0 <= status < 256 and name.lower().endswith(".geo"):
        return f"{name}, or a file that it includes, ends Gmsh with `Exit;` before the mesh is handed over. Remove that"
    return f"Gmsh crashed on {name} (status {status}). Is it damaged? Open it in Gmsh, and save it again"

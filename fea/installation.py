"""What this installation can do, and the cure for what it cannot."""

import errno
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import metadata
from pathlib import Path

from fea.errors import InputError, OutOfMemory

GMSH_PACKAGES = "libglu1-mesa libgl1 libxcursor1 libxft2 libxinerama1 libgomp1"
OLDEST_GMSH = (4, 13)  # as in pyproject.toml
GET_GMSH = (
    "Run `pip install gmsh --upgrade`. On ARM Linux, which has no wheel of it, install girder-fea into an environment "
    "made by `conda create -n fea -c conda-forge python-gmsh pip`"
)
LESS_MEMORY = "Use a coarser mesh (mesh.size or geometry.size), fewer workers, or a machine with more memory"
SLOW_SOLVER = "FEA_SOLVER asks for SciPy to factorise the matrices: the same answers, several times slower."


def versions() -> dict[str, str]:
    """Of what an answer depends on. Gmsh is not loaded where it meshed in another process, or was not needed."""
    found = {"girder-fea": metadata.version("girder-fea"), "python": sys.version.split()[0]}
    for name in ("numpy", "scipy", "numba", "gmsh"):
        with suppress(metadata.PackageNotFoundError):
            found[name] = sys.modules[name].__version__ if name in sys.modules else metadata.version(name)
    return found


def refuse_old_gmsh(version: str) -> None:
    if tuple(map(int, re.findall(r"\d+", version)[:2])) < OLDEST_GMSH:
        needed = ".".join(map(str, OLDEST_GMSH))
        raise InputError(f"Gmsh {version} is too old: girder-fea needs {needed} or later. {GET_GMSH}")


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """Yields a temporary folder, and explains any failure to write in it."""
    from tempfile import TemporaryDirectory

    try:
        with TemporaryDirectory(prefix="fea-", ignore_cleanup_errors=True) as folder:
            yield Path(folder).absolute()
    except OSError as error:
        if not lacks_room(error):
            raise
        raise no_room(error, "The temporary folder") from None


def no_room(error: OSError, what: str = "A working file") -> InputError:
    return InputError(
        f"{error.filename or what} cannot be written: {error.strerror}. "
        "Make room on the disk, raise `ulimit -f`, or name another temporary folder in TMPDIR"
    )


def lacks_room(error: OSError) -> bool:
    """Tells whether a disk is full or a file too large. `tempfile` reports full disks as a missing folder."""
    return error.errno in (errno.ENOSPC, errno.EFBIG, errno.EDQUOT) or "No usable temporary directory" in str(error)


@contextmanager
def explaining_missing_libraries() -> Iterator[None]:
    """Explains a lack of memory or room too. Gmsh's wheel needs graphics libraries, even where it draws nothing."""
    try:
        yield
    except OutOfMemory:
        raise
    except MemoryError as error:
        if str(error).endswith(LESS_MEMORY):
            raise OutOfMemory(str(error)) from None
        raise OutOfMemory(f"There is not enough memory for this model. {LESS_MEMORY}") from None
    except ModuleNotFoundError as error:
        if error.name != "gmsh":
            raise
        raise InputError(f"Gmsh is not installed. {GET_GMSH}") from None
    except (OSError, ImportError) as error:
        if re.search("failed to map segment|[Cc]annot allocate memory", str(error)):
            raise OutOfMemory(f"There is not enough memory to load a library ({error}). {LESS_MEMORY}") from None
        if isinstance(error, ImportError):
            raise
        if lacks_room(error):  # for the compile cache, say
            raise no_room(error) from None
        if not (library := re.search(r"lib[\w+-]+\.so[.\d]*(?=: )", str(error))):
            raise
        raise InputError(
            f"Gmsh needs the system library {library[0]}. "
            f"On Debian or Ubuntu, run: sudo apt-get install {GMSH_PACKAGES}"
        ) from None

"""How the numerical kernels are compiled, cached and spread over threads."""

import hashlib
import os
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])

# Kernels allocate nothing, so they go without reference counting (`_nrt`), which makes array slices free.
# The fast-math flags allow vectorised sums but keep NaN and infinity, on which the solver's checks rely.
OPTIONS: dict[str, Any] = {
    "nogil": True,
    "no_cfunc_wrapper": True,
    "_nrt": False,
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "arcp", "nsz"},
}
# numba imports all its compiler before it reads its cache, which is a tenth of a short run. The way round that is
# private, so it is taken only on the version that it was tried with.
LOADS_WITHOUT_ITS_COMPILER = (0, 68)
ELEMENTS_PER_THREAD = 80  # fewer are done before another thread has woken


def kernel(function: F) -> F:
    """Compiles a function that other kernels call: once, where `njit` would do so for each constant passed to it."""
    from numba.extending import register_jitable

    return cast(F, register_jitable(**OPTIONS)(function))


def entry_kernel(function: F) -> F:
    """Compiles a function that Python calls, and keeps it on disk with all that it calls."""
    import numba

    config: Any = numba.config
    others, config.CACHE_DIR = config.CACHE_DIR, str(cache_folder())
    try:
        compiled: Any = numba.njit(cache=True, **OPTIONS)(function)
    finally:
        config.CACHE_DIR = others
    if numba.version_info.short == LOADS_WITHOUT_ITS_COMPILER and not config.DISABLE_JIT:
        compiled._cache.load_overload = compiled._cache._load_overload
    return cast(F, compiled)


@cache
def cache_folder() -> Path:
    """A writable folder named for the kernels' sources: numba alone misses a change in a function that is called."""
    package = Path(__file__).parent
    digest = hashlib.sha256(f"{package} {sys.version}".encode())
    for source in (Path(__file__), package / "dense.py", *sorted(package.glob("[ems]*/**/*.py"))):
        if b"kernel\n" in (text := source.read_bytes()) or source.name == "kernels.py":
            digest.update(text + str(source.stat().st_mtime_ns).encode())  # numba, too, distrusts a touched file
    if (numba := find_spec("numba")) and numba.origin:
        digest.update(str(Path(numba.origin).stat().st_mtime_ns).encode())
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or os.path.expanduser("~/.cache")
    for root in filter(None, (os.environ.get("NUMBA_CACHE_DIR"), user_cache)):
        folder = Path(root) / "girder-fea" / digest.hexdigest()[:16]
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError:
            continue
        if os.access(folder, os.W_OK):
            return folder
    return Path(tempfile.mkdtemp(prefix="girder-fea-"))


def is_compiled() -> bool:
    return (cache_folder() / "complete").exists()


def mark_compiled() -> None:
    (cache_folder() / "complete").touch()


def thread_count() -> int:
    """`NUMBA_NUM_THREADS`, or else the cores that this process may use, up to eight."""
    asked = os.environ.get("NUMBA_NUM_THREADS", "")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(1, int(asked)) if asked.isdigit() else min(cores, 8)


class Job(NamedTuple):
    work: Callable[[int, int], None]  # on the items from a first up to a last
    items: int


def on_threads(*jobs: Job) -> None:
    """Each thread is woken once, for its share of every job. Shares write apart, so threads never change a result."""
    threads = max(1, min(thread_count(), sum(job.items for job in jobs) // ELEMENTS_PER_THREAD))

    def share(thread: int) -> None:
        for work, items in jobs:
            work(items * thread // threads, items * (thread + 1) // threads)

    side_by_side(*(partial(share, thread) for thread in range(threads)))


def side_by_side(first: Callable[[], None], *rest: Callable[[], None]) -> None:
    others = [_pool(os.getpid()).submit(job) for job in rest]
    try:
        first()
    finally:
        for other in others:
            other.result()


@cache
def _pool(process_id: int) -> ThreadPoolExecutor:
    """One pool for each process: a forked child inherits a pool without its threads."""
    return ThreadPoolExecutor(thread_name_prefix=f"fea-{process_id}")

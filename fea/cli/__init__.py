"""The command line: arguments in, tables out."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence

from fea.errors import InputError

BAD_INPUT, NO_CAPACITY, FAILS, INTERRUPTED = 2, 3, 4, 130  # exit statuses


def main(arguments: Sequence[str] | None = None) -> None:
    _tune_process()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy console has no Greek letters
    try:
        from fea.cli.app import app

        app(args=arguments, prog_name="fea")
    except InputError as error:
        for problem in error.problems:
            print(f"error: {problem}", file=sys.stderr)
        sys.exit(BAD_INPUT)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)


def _tune_process() -> None:
    """Settings that a command may make for its own process, and a library may not."""
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # read as NumPy loads; more threads only slow our small dense products
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # it would search every installed package for them
    # Most objects here come from imports and live to the end, so looking for cycles among them is time lost.
    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)

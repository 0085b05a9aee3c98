"""The command line: arguments in, tables out."""

import atexit
import gc
import io
import os
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

from fea.errors import InputError
from fea.installation import lacks_room, no_room

BAD_INPUT, NO_CAPACITY, FAILS, INTERRUPTED = 2, 3, 4, 130  # exit statuses


def main(arguments: Sequence[str] | None = None) -> None:
    _tune_process()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy console has no Greek letters
    try:
        from fea.cli.app import app

        with warnings.catch_warnings():
            warnings.showwarning = _show_warning  # a library's warning may quote the user's text
            app(args=arguments, prog_name="fea")
    except InputError as error:
        _fail(error)
    except OSError as error:
        if not lacks_room(error):
            raise
        _fail(no_room(error, "The output, or a working file,"))
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)


def _fail(error: InputError) -> NoReturn:
    from fea.cli.printing.output import notices

    for problem in error.problems:
        notices().print(f"error: {problem}", soft_wrap=True)
    sys.exit(BAD_INPUT)


def _show_warning(message: Warning | str, *details: object, **more: object) -> None:
    from fea.cli.printing.output import print_warnings

    print_warnings([str(message)])


def _tune_process() -> None:
    """Settings that a command may make for its own process, and a library may not."""
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # read as NumPy loads; more threads only slow our small dense products
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # it would search every installed package for them
    # Most objects here come from imports and live to the end, so looking for cycles among them is time lost.
    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)

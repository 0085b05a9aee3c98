"""Whether a Gmsh script may run commands. Only the user can say so: no key of a case does."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

HOW_TO_ALLOW = "If you trust its author, add --allow-commands to the command, or allow_commands=True to the call"
_allowed = ContextVar("commands_allowed", default=False)


@contextmanager
def commands_allowed(allowed: bool = True) -> Iterator[None]:
    """Scripts that this thread reads meanwhile are run as they are, with all that they call and write."""
    earlier = _allowed.set(allowed)
    try:
        yield
    finally:
        _allowed.reset(earlier)


def may_run_commands() -> bool:
    return _allowed.get()

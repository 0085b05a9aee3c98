"""The errors that users are meant to see."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


class InputError(ValueError):
    """Bad input. Each problem names the field and the cure; commands print them and exit with status 2."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class NotSaved(InputError):
    """The answer was found, but its files could not be written. `result` holds what the call would have returned."""

    def __init__(self, *problems: str, result: Any = None) -> None:
        super().__init__(*problems)
        self.result = result


class OutOfMemory(InputError, MemoryError):
    """The model is too large for the memory that the program may use."""


@contextmanager
def keeping(result: object) -> Iterator[None]:
    """Hands the result to the caller with the error, if it cannot be saved."""
    try:
        yield
    except InputError as error:
        raise NotSaved(*error.problems, result=result) from error

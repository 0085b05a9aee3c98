"""Where commands print: answers go to standard output, and progress, warnings and errors to standard error."""

import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TypeVar

from fea.errors import NotSaved
from fea.view.units import reworded

if TYPE_CHECKING:
    from rich.console import Console
    from rich.table import Table

STDOUT, STDERR = 1, 2

Answer = TypeVar("Answer")


def console() -> "Console":
    return _console(stderr=False)


def notices() -> "Console":
    return _console(stderr=True)


def _console(stderr: bool) -> "Console":
    from fea.cli.printing.terminal import PlainConsole

    return PlainConsole(stderr)


def print_line(text: str) -> None:
    """Prints a line that is never wrapped, so that a path in it can be copied."""
    console().print(text, soft_wrap=True)


def print_json(data: object) -> None:
    print(json.dumps(data, indent=2, allow_nan=False), flush=True)  # noqa: T201 (JSON escapes control characters itself)


def format_value(value: object) -> str:
    """A number to four figures, or to the unit if it is larger."""
    if value is None:
        return "-"
    if isinstance(value, float):
        return f"{value:.0f}" if 1000 <= abs(value) < 1e9 else f"{value:#.4g}".rstrip(".")
    return str(value)


def plain_table(*headers: str, numbers: tuple[str, ...] = ()) -> "Table":
    """A table without rules. The columns named in `numbers` align right. Only the last column wraps."""
    from fea.cli.printing.table import PlainTable

    return PlainTable(headers, numbers)


@contextmanager
def stdout_reserved() -> Iterator[None]:
    """Sends whatever compiled libraries print to standard error, so that standard output holds only the answer."""
    sys.stdout.flush()
    answer = os.dup(STDOUT)
    os.dup2(STDERR, STDOUT)
    try:
        yield
    finally:
        sys.stdout.flush()
        os.dup2(answer, STDOUT)
        os.close(answer)


def listed(**quantities: tuple[float | None, str]) -> str:
    return ", ".join(f"{name} = {format_value(x)} {unit}".strip() for name, (x, unit) in quantities.items() if x)


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        notices().print(f"warning: {reworded(warning)}", style="yellow", soft_wrap=True)


def compute_and_print(compute: Callable[[], Answer], show: Callable[[Answer], None]) -> Answer:
    """Prints the answer even if its files could not be written, and only then lets that error through."""
    try:
        answer = compute()
    except NotSaved as error:
        show(error.result)
        raise
    show(answer)
    return answer


def print_tables(title: str, *tables: "Table") -> None:
    out = console()
    if title:
        out.print(title, style="bold")
    for table in tables:
        if table.rows:
            out.print()
            out.print(table)
    out.print()

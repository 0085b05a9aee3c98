"""The syntax of an Abaqus-style deck, as far as Abaqus and CalculiX share it. Decks count from 1, and we from 0."""

import re
from collections.abc import Iterable, Iterator, Sequence
from textwrap import wrap
from typing import NamedTuple

Lines = Iterator[str]


class Term(NamedTuple):
    node: int
    freedom: int
    weight: float


def row(*values: float) -> str:
    return ", ".join(f"{value:.10g}" for value in values)  # CalculiX reads 20 characters of a number


def comment(text: str) -> Lines:
    """Gives comment lines of printable ASCII, since a control character may end the file or steer a terminal."""
    for line in wrap(re.sub(r"[^ -~\t\r\n]", "?", text), 100):
        yield f"** {line}"


def node_set(name: str, nodes: Iterable[int]) -> Lines:
    numbers = [node + 1 for node in nodes]
    yield f"*NSET, NSET={name.upper()}"
    for start in range(0, len(numbers), 10):
        yield row(*numbers[start : start + 10])


def equation(terms: Sequence[Term]) -> Lines:
    """The weighted displacements sum to zero. The first is eliminated, so nothing else may constrain it."""
    yield from ("*EQUATION", row(len(terms)))
    for start in range(0, len(terms), 3):
        yield ", ".join(row(node + 1, freedom + 1, weight) for node, freedom, weight in terms[start : start + 3])

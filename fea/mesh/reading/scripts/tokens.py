"""Reads a Gmsh script word by word, as its own scanner (Gmsh.l) does, and writes the words out again."""

import re
from pathlib import Path
from typing import NamedTuple

from fea.errors import InputError

TOKEN = re.compile(
    r"""(?P<blank>(?:\s+|//[^\n]*|/\*.*?\*/)++)|(?P<text>"[^"]*"|'[^']*')|(?P<word>[A-Za-z_]\w*)"""
    r"""|(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)|(?P<unclosed>["']|/\*|\0)|(?P<sign>.)""",
    re.ASCII | re.DOTALL,
)
LONGEST_TEXT = 1000  # past 1023 letters Gmsh reads the rest of a string as commands
LONGEST_LINE = 4000  # Gmsh reads a line in pieces of 8 kB, and a loop jumps to the start of a piece
# Where Gmsh skips a branch or a macro, it reads six letters ahead and loses some. A lost quote would turn text to code.
BEFORE_TEXT = " " * 8


class Token(NamedTuple):
    kind: str
    text: str
    line: int
    before: str  # blanks, in place of any comment


def read_tokens(text: str, path: Path) -> list[Token]:
    tokens, line, before = list[Token](), 1, ""
    for match in TOKEN.finditer(text.replace("\r\n", "\n").replace("\r", "\n")):
        kind, found, ends = match.lastgroup or "", match[0], "\n" * match[0].count("\n")
        if kind == "unclosed" or "\0" in found:
            raise InputError(
                f"geometry.file: {path.name}, line {line}: a quote or a comment is left open, or this is no text file"
            )
        if kind == "text" and len(found) > LONGEST_TEXT:
            raise InputError(f"geometry.file: {path.name}, line {line}: Gmsh cannot read so long a string. Shorten it")
        if kind == "blank":
            before += ends or " "
        else:  # a string is kept to one line, so that no loop or macro can jump into it
            tokens.append(Token(kind, found.replace("\n", " "), line, before))
            before = ends
        line += len(ends)
    return tokens


def joined(tokens: list[Token]) -> str:
    """Lines keep their numbers, since Gmsh counts none at a carriage return."""
    pieces, width = [], 0
    for token in tokens:
        width = 0 if "\n" in token.before else width
        if width > LONGEST_LINE and token.kind != "sign":
            pieces.append("\r")
            width = 0
        pieces.append(token.before + BEFORE_TEXT * (token.kind == "text") + token.text)
        width += len(pieces[-1])
    return "".join(pieces) + "\n\n"


def text_at(tokens: list[Token], at: int) -> str:
    return tokens[at].text if at < len(tokens) else ";"


def starts_text(tokens: list[Token], at: int) -> bool:
    return at < len(tokens) and tokens[at].kind in ("text", "word")


def past_brackets(tokens: list[Token], at: int) -> int:
    depth = 0
    for end in range(at, len(tokens)):
        depth += (tokens[end].text in ("(", "[")) - (tokens[end].text in (")", "]"))
        if depth <= 0 or tokens[end].text == ";":
            return end + 1
    return len(tokens)


def statement_end(tokens: list[Token], at: int) -> int:
    return next((end for end in range(at, len(tokens)) if tokens[end].text == ";"), len(tokens))

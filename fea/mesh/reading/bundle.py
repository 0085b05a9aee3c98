"""A file and those that it names, side by side under names of our making, so that they can be read in any folder."""

import codecs
import hashlib
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from fea.case.notation.text import decode, read_bytes
from fea.errors import InputError

LARGEST_FILE_MB = 200
DEEPEST_INCLUDE = 20


@dataclass
class Bundle:
    files: dict[str, bytes] = field(default_factory=dict)
    origins: dict[str, str] = field(default_factory=dict)  # the name that the user knows each by
    sources: set[Path] = field(default_factory=set)  # the user's own files
    _open: list[str] = field(default_factory=list)

    def add(self, origin: Path, content: bytes, suffix: str) -> str:
        """The name tells the content, so an edit to an included file also changes the file that includes it."""
        name = hashlib.sha256(content).hexdigest()[:16] + re.sub(r"[^.a-z0-9]", "", suffix.lower())
        self.files[name], self.origins[name] = content, origin.name
        self.sources.add(origin)
        return name

    @contextmanager
    def reading(self, path: Path) -> Iterator[bytes]:
        """The content of a file that may name others."""
        if (real := os.path.realpath(path)) in self._open or len(self._open) > DEEPEST_INCLUDE:
            raise InputError(f"geometry.file: {path.name} includes itself, by way of other files or not. Remove that")
        self._open.append(real)
        try:
            yield plain_bytes(path)
        finally:
            self._open.pop()

    def in_users_names(self, message: str) -> str:
        return re.sub(r"[0-9a-f]{16}\.\w+", lambda name: self.origins.get(name[0], name[0]), message)


def plain_bytes(path: Path) -> bytes:
    """Without a byte order mark, and with a byte to each Latin letter. A code page is left as it is."""
    content = read_bytes(path, LARGEST_FILE_MB)
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return decode(content, path).encode()
    return content.removeprefix(codecs.BOM_UTF8)


def named_file(name: str, beside: Path) -> Path:
    """`name` has a letter for each byte of the file that it stands in."""
    return beside.parent / decode(name.encode("latin-1"), beside).replace("\\", "/")

"""Reads text files in whatever encoding they were saved, and writes any file in one piece."""

import codecs
import locale
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fea.errors import InputError
from fea.installation import lacks_room

LIMIT_VARIABLE = "FEA_MAX_FILE_MB"
# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
KANA = rb"[\x82\x83][\x40-\xf1][\x81-\x9f]"  # in Shift JIS, and the start of the next letter
WORD_IN_ANOTHER_SCRIPT = rb"[\x80-\xff]{4}|" + KANA
OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1256", "cp932", "gbk", "cp949", "cp950"]


def size_limit(usual_mb: float) -> float:
    """In bytes: the usual limit for this kind of file, unless the user has set another."""
    setting = os.environ.get(LIMIT_VARIABLE, "").strip()
    if setting and not setting.isdecimal():
        raise InputError(f"{LIMIT_VARIABLE}: must be a whole number of megabytes, not {setting!r}")
    return 1e6 * (float(setting) if setting else usual_mb)


def too_large(path: Path, size: float, limit: float) -> InputError:
    return InputError(
        f"{path}: holds {size / 1e6:.1f} MB, past the limit of {limit / 1e6:g} MB. "
        f"To raise it, set the environment variable {LIMIT_VARIABLE}"
    )


def read_bytes(path: Path, limit_mb: float) -> bytes:
    limit = size_limit(limit_mb)
    try:
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            content = file.read(int(limit) + 1) if size <= limit else b""  # a pipe has no size, and may have no end
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    except ValueError:
        raise InputError(f"{str(path)!r} is not the name of a file") from None
    if max(size, len(content)) > limit:
        raise too_large(path, max(size, len(content)), limit)
    return content


def decode(content: bytes, path: Path) -> str:
    """The text, with "\\n" for every kind of line end."""
    text = content.decode(_encoding(content), errors="replace").lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        raise InputError(f"{path}: is not a text file. Save it as plain text")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _encoding(content: bytes) -> str:
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    if content.count(0) > len(content) / 4:  # Latin letters in UTF-16 that has lost its mark
        return "utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"
    text = content.decode("utf-8", errors="replace")
    damaged = text.count("\ufffd")
    accented = len(text) - len(text.encode("ascii", errors="ignore")) - damaged
    return "utf-8" if damaged <= accented / 4 else _code_page(content)


def _code_page(content: bytes) -> str:
    """Code pages agree on digits and Latin letters, so a wrong guess can garble a title but never a number."""
    usual = locale.getencoding() if sys.platform == "win32" else "cp1252"
    if usual != "cp1252" or not re.search(WORD_IN_ANOTHER_SCRIPT, content):
        return usual
    if re.search(KANA, content):
        return "cp932"
    from charset_normalizer import from_bytes

    words = b" ".join(re.findall(rb"[\x80-\xff][\x40-\xff]*", content[:100_000]))
    guess = from_bytes(words, cp_isolation=OTHER_SCRIPTS).best()
    return usual if guess is None or usual in guess.could_be_from_charset else guess.encoding


def write_text(path: str | Path, text: str) -> None:
    write_bytes(path, text.encode(errors="replace"))


def write_bytes(path: str | Path, content: bytes) -> None:
    path = Path(path)
    if os.path.exists(path) and (path.is_char_device() or path.is_fifo()):  # /dev/null must not become a file
        with _explaining_failure(path):
            path.write_bytes(content)
    else:
        with replacing(path) as draft:
            draft.write_bytes(content)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields a draft with the same suffix, which then replaces the file in one step.

    So neither a reader nor a crash ever finds half of it, and the older file stays if the draft cannot be finished.
    """
    draft = path.parent / f".fea-{os.urandom(8).hex()}{path.suffix.lower()}"
    with _explaining_failure(path):
        draft.touch(exist_ok=False)
        try:
            yield draft
            with draft.open("ab") as file:
                os.fsync(file.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def _explaining_failure(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cure = "Make room on the disk, or raise `ulimit -f`" if lacks_room(error) else "Choose another file"
        raise InputError(f"{path}: cannot be written: {error.strerror}. {cure}") from None

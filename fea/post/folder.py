"""An output folder: which files in it are ours, and how to change them all or not at all.

Each command keeps a ledger in `.fea/` with the checksum of every file that it wrote. Any other file, and one that has
changed since, is never touched: it is the user's, or another command's. New files are written to `staging`, beside the
ledger. Renaming that to `ready` commits them; if the process dies while they move into place, the next one to open the
folder finishes the move.
"""

import hashlib
import json
import os
import shutil
import signal
import tempfile
import threading
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path, PurePosixPath
from typing import Literal, TypedDict, get_args

import locket

from fea.errors import InputError

LEDGER_FORMAT = 1
PRIVATE, LEDGER, STAGING, READY = ".fea", "files.json", "staging", "ready"
RESULT = "result.json"  # leaves first and arrives last, so it never lies beside another run's files
REPORT = "report.html"

Command = Literal["run", "sweep", "verify", "validate", "fit"]


class Entry(TypedDict):
    path: str
    sha256: str


Ledger = dict[str, Entry]  # by each file's usual name


@dataclass(frozen=True)
class Saved:
    """Where a result went."""

    folder: Path
    files: dict[str, Path]  # those that were written, by usual name, such as "result.json"
    notes: tuple[str, ...] = ()  # what the user should be told


def check_writable(folder: str | Path) -> None:
    """Raises InputError unless a result could be saved in `folder`. Leaves nothing behind."""
    private = Path(folder).absolute() / PRIVATE
    try:
        nearest = next(path for path in (private, *private.parents) if os.path.lexists(path))
        if not nearest.is_dir():
            raise InputError(f"output folder {folder}: {nearest} is not a folder. Choose another with --out.")
        for place in (private.parent, private) if nearest == private else (nearest,):
            with tempfile.TemporaryDirectory(dir=place) as trial:
                inner = Path(trial, private.relative_to(place))  # also tries the names that are yet to be made
                inner.mkdir(parents=True, exist_ok=True)
                (inner / LEDGER).write_text("trial")
    except OSError as error:
        raise unwritable(folder, error) from error


def unwritable(folder: str | Path, error: OSError, option: str = "--out") -> InputError:
    return InputError(f"output folder {folder}: cannot be written ({error.strerror}). Choose another with {option}.")


def locate(folder: Path, name: str, commands: tuple[Command, ...] = ("run",)) -> Path:
    """Finds the file that is usually called `name`, of the first of these commands that wrote one."""
    entries = (_read_ledger(_private(folder, command)).get(name) for command in commands)
    return folder / next((entry["path"] for entry in entries if entry), name)


def finish_interrupted_save(folder: Path) -> None:
    if any((_private(folder, command) / READY).exists() for command in get_args(Command)):
        with locked(folder):
            pass


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Creates the folder and keeps other commands out of it."""
    (folder / PRIVATE).mkdir(parents=True, exist_ok=True)
    privates = [_private(folder, command) for command in get_args(Command)]
    with locket.lock_file(str(folder / PRIVATE / "lock")):
        for private in privates:
            _move_into_place(folder, private)
        try:
            yield
        finally:
            for private in privates:
                shutil.rmtree(private / STAGING, ignore_errors=True)


class Change:
    """A command's new files for a locked folder."""

    def __init__(self, folder: Path, command: Command = "run") -> None:
        self.folder, self._private = folder, _private(folder, command)
        self._earlier = {
            name: entry for name, entry in _read_ledger(self._private).items() if _unchanged(folder, entry)
        }
        self._ours = {entry["path"] for entry in self._earlier.values()}
        self._names: dict[str, str] = {}
        self.notes: list[str] = []  # what the user should be told, once these files are saved

    def path(self, name: str) -> Path:
        """Where to write the file that is usually called `name`."""
        path = self._private / STAGING / self.final_name(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        return path

    def saved_as(self, name: str) -> str | None:
        """Gives the path within the folder of a file that an earlier change saved, or None if there is none."""
        return self._earlier[name]["path"] if name in self._earlier else None

    def write_text(self, name: str, text: str) -> None:
        self.path(name).write_text(text, encoding="utf-8", errors="replace", newline="\n")

    def final_name(self, name: str) -> str:
        """The usual name, or with a number added if a file that is not this command's has it."""
        if name not in self._names:
            usual = PurePosixPath(name)
            parent = next(path for path in numbered(usual.parent) if self._is_free(path) or self._is_folder(path))
            self._names[name] = str(next(path for path in numbered(parent / usual.name) if self._is_free(path)))
        return self._names[name]

    def commit(self, *, replace_all: bool, redrawn: Collection[str] = ()) -> Saved:
        """Puts the new files in place. With `replace_all`, every other file of this command goes.

        The files and folders in `redrawn` are about to be drawn again. They stay meanwhile if no data have changed.
        """
        staging = self._private / STAGING
        written = {
            name: Entry(path=path, sha256=_checksum(staging / path))
            for name, path in self._names.items()
            if (staging / path).is_file()
        }
        if not replace_all:
            kept = _read_ledger(self._private)
        elif all(self._earlier.get(name) == entry for name, entry in written.items()):
            kept = {name: entry for name, entry in self._earlier.items() if PurePosixPath(name).parts[0] in redrawn}
        else:
            kept = {}
        staging.mkdir(parents=True, exist_ok=True)
        _write_ledger(staging, kept | written)
        staging.rename(self._private / READY)
        _move_into_place(self.folder, self._private)
        self.notes += [
            f"{self.folder / name} {self._whose(name)}, so it was left alone. The new one is {entry['path']}."
            for name, entry in written.items()
            if PurePosixPath(entry["path"]).name != PurePosixPath(name).name
        ]
        files = {name: self.folder / entry["path"] for name, entry in written.items()}
        return Saved(self.folder, files, tuple(self.notes))

    def _whose(self, name: str) -> str:
        owner = _owner(self.folder, name)
        return f"was written by `fea {owner}`" if owner else "is yours or has been edited"

    def _is_free(self, path: PurePosixPath) -> bool:
        return str(path) in self._ours or not os.path.lexists(self.folder / path)

    def _is_folder(self, path: PurePosixPath) -> bool:
        """A link may lead to another disk, where a rename cannot follow."""
        return not path.name or ((self.folder / path).is_dir() and not (self.folder / path).is_symlink())


Writer = Callable[[Change], None]


def save(
    folder: Path, command: Command, write: Writer, *, replace_all: bool = False, redrawn: Collection[str] = ()
) -> Saved:
    """Saves all the files that `write` makes, or none. The options are those of `Change.commit`."""
    try:
        with locked(folder):
            change = Change(folder, command)
            write(change)
            with uninterrupted():
                return change.commit(replace_all=replace_all, redrawn=redrawn)
    except OSError as error:
        raise unwritable(folder, error, "--plot" if command == "fit" else "--out") from error


def add_drawings(saved: Saved, drawings: Mapping[str, Writer], add: Callable[[Writer], Saved]) -> Saved:
    """Adds reports and pictures to data that are saved already. One that fails costs only itself, and leaves a note."""
    for name, write in drawings.items():
        try:
            added = add(write)
        except Exception as error:  # whatever it was, the user must still be given the answer
            saved = replace(saved, notes=(*saved.notes, f"The result is saved, but {name} is not: {error}"))
        else:
            saved = Saved(saved.folder, saved.files | added.files, tuple(dict.fromkeys(saved.notes + added.notes)))
    return saved


def adopt(folder: Path, command: Command, names: Collection[str]) -> None:
    """Enters files in the ledger of a locked folder, where a version that kept no ledger wrote them."""
    private = _private(folder, command)
    found = (name for name in names if (folder / name).is_file() and not _owner(folder, name))
    if entries := {name: Entry(path=name, sha256=_checksum(folder / name)) for name in found}:
        (private / STAGING).mkdir(parents=True)
        _write_ledger(private / STAGING, entries | _read_ledger(private))
        (private / STAGING / LEDGER).replace(private / LEDGER)


def numbered(path: PurePosixPath) -> Iterator[PurePosixPath]:
    """curve.csv, curve-2.csv, curve-3.csv, ..."""
    yield path
    yield from (path.with_stem(f"{path.stem}-{number}") for number in count(2))


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Holds Ctrl-C back until the block has ended."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    pressed: list[int] = []
    handler = signal.signal(signal.SIGINT, lambda number, frame: pressed.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
    if pressed:
        signal.raise_signal(signal.SIGINT)


def _private(folder: Path, command: Command) -> Path:
    return folder / PRIVATE if command == "run" else folder / PRIVATE / command


def _owner(folder: Path, path: str) -> Command | None:
    for command in get_args(Command):
        entries = _read_ledger(_private(folder, command)).values()
        if any(entry["path"] == path and _unchanged(folder, entry) for entry in entries):
            return command
    return None


def _move_into_place(folder: Path, private: Path) -> None:
    """Carries out a committed change and drops an uncommitted one. Safe to repeat from any point."""
    ready = private / READY
    if (ready / LEDGER).exists():
        old, new = _read_ledger(private), _read_ledger(ready)
        for name in sorted(old, key=lambda name: name != RESULT):
            if old[name] != new.get(name) and _unchanged(folder, old[name]):
                (folder / old[name]["path"]).unlink()
        for name in sorted(new, key=lambda name: name == RESULT):
            path = new[name]["path"]
            if (ready / path).exists():
                (folder / path).parent.mkdir(exist_ok=True)
                (ready / path).replace(folder / path)
        (ready / LEDGER).replace(private / LEDGER)
    for leftover in (ready, private / STAGING):
        shutil.rmtree(leftover, ignore_errors=True)


def _read_ledger(private: Path) -> Ledger:
    """Without a readable ledger no file is ours. Nor is one outside the folder, whatever the ledger says."""
    with suppress(OSError, ValueError, KeyError, TypeError, AttributeError):
        files = json.loads((private / LEDGER).read_bytes())["files"]
        return {
            name: Entry(path=entry["path"], sha256=entry["sha256"])
            for name, entry in files.items()
            if not Path(entry["path"]).anchor and ".." not in Path(entry["path"]).parts
        }
    return {}


def _write_ledger(private: Path, ledger: Ledger) -> None:
    (private / LEDGER).write_text(json.dumps({"format": LEDGER_FORMAT, "files": ledger}, indent=1))


def _unchanged(folder: Path, entry: Entry) -> bool:
    path = folder / entry["path"]
    return path.is_file() and not path.is_symlink() and _checksum(path) == entry["sha256"]


def _checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()

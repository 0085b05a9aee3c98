"""The folder of a sweep, a verdict or a validation. One of them at a time holds it, and they share its saved rows.

Rows are named by a digest of their case, and so take no file's place. All else follows the rule of `fea.post.folder`.
"""

import json
import os
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any

import locket
import tomli_w

from fea.case.notation.tables import table_bytes
from fea.case.notation.text import write_bytes, write_text
from fea.errors import InputError
from fea.post.folder import (
    REPORT,
    Change,
    Command,
    Saved,
    Writer,
    add_drawings,
    adopt,
    check_writable,
    finish_interrupted_save,
    locate,
    locked,
    numbered,
    save,
    unwritable,
)
from fea.study.sweeps.results import SweepResult
from fea.study.workers.job import Job, Outcome

FORMAT = 1
MARKER, LOCK, ROWS, PLOTS = "sweep.json", ".sweep.lock", "rows", "plots"
TABLE, PAGE, VERDICT = "results.csv", "validation.md", "verdict.json"
# Words by which the files of versions that kept no ledger are told from a user's files of the same names.
SIGNATURES: tuple[tuple[str, Command, bytes], ...] = (
    (REPORT, "validate", b"<title>Validation against tests</title>"),
    (REPORT, "sweep", b'<table id="results" class="list">'),
    (REPORT, "verify", b'<section id="situations">'),
    (PAGE, "validate", b"`fea validate` writes this page."),
    (VERDICT, "verify", b'\n  "not_covered": ['),
)
END_OF_TABLE_HEADER = b",warnings,case_file"


@dataclass(frozen=True)
class SweepFolder:
    path: Path
    command: Command
    rows: str  # the name of the folder of rows

    def load(self, key: str) -> Outcome | None:
        """A saved row; None if it is missing or damaged, so that it is computed again."""
        try:
            return Outcome(**json.loads((self.path / self.rows / f"{key}.json").read_bytes()))
        except (OSError, ValueError, TypeError):
            return None

    def save(self, job: Job, outcome: Outcome) -> None:
        """Saves the case with the files that it names, so that it can be run alone, and last the outcome."""
        for name, content in (job.files | {f"{job.key}.toml": tomli_w.dumps(job.case).encode()}).items():
            if not os.path.lexists(path := self.path / self.rows / name):  # if it differs, the user has edited it
                write_bytes(path, content)
        write_text(self.path / self.rows / f"{job.key}.json", json.dumps(asdict(outcome)))

    def case_file(self, key: str) -> str:
        return f"{self.rows}/{key}.toml"

    def publish(
        self, result: SweepResult, data: Mapping[str, str] | None = None, drawings: Mapping[str, Writer] | None = None
    ) -> Saved:
        """Replaces this command's files by the result's table and the `data` files, and then adds the `drawings`.

        The earlier report and plots leave as the table arrives, so they never lie beside rows that they do not show.
        """

        def write_data(change: Change) -> None:
            for name, text in (data or {}).items():
                change.write_text(name, text)
            change.path(TABLE).write_bytes(table_bytes(result.table()))

        saved = save(self.path, self.command, write_data, replace_all=True, redrawn=drawings or ())
        saved = replace(saved, notes=result.warnings + saved.notes)
        return add_drawings(saved, drawings or {}, partial(save, self.path, self.command))


@contextmanager
def open_folder(path: Path, command: Command = "sweep") -> Iterator[SweepFolder]:
    """Holds the folder's lock. The system releases it when the process ends, however that comes about."""
    check_writable(path)
    lock = locket.lock_file(str(path.absolute() / LOCK), timeout=0)
    try:
        path.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except locket.LockError:
        raise InputError(
            f"{path}: another sweep is running in this folder. Wait for it, or give another --out"
        ) from None
    except OSError as error:
        raise unwritable(path, error) from error
    try:
        yield _prepared(path, command)
    finally:
        lock.release()


def find_table(folder: Path) -> Path:
    """Gives the table that a sweep, or failing that a validation or a verdict, last wrote in this folder."""
    finish_interrupted_save(folder)
    return locate(folder, TABLE, ("sweep", "validate", "verify"))


def _prepared(path: Path, command: Command) -> SweepFolder:
    marker = _read_marker(path)
    if marker.get("format", FORMAT) > FORMAT:
        raise InputError(
            f"{path / MARKER}: has format {marker['format']}; this version reads up to {FORMAT}. "
            "Upgrade girder-fea, or give another --out"
        )
    rows = next(n for n in numbered(PurePosixPath(ROWS)) if (path / n).is_dir() or not os.path.lexists(path / n))
    try:
        (path / rows).mkdir(exist_ok=True)
        if "plots" in marker:  # only the versions that kept no ledger listed them there
            _adopt_files(path, command, marker["plots"])
    except OSError as error:
        raise unwritable(path, error) from error
    if "plots" in marker or not os.path.lexists(path / MARKER):
        write_text(path / MARKER, json.dumps({"format": FORMAT}) + "\n")
    return SweepFolder(path, command, str(rows))


def _read_marker(path: Path) -> dict[str, Any]:
    """Gives nothing for a missing file, or for a user's file of that name."""
    try:
        marker = dict(json.loads((path / MARKER).read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}
    if not isinstance(marker.get("format"), int):
        return {}
    is_ours = marker["format"] > FORMAT or (
        marker.keys() <= {"format", "plots"} and isinstance(marker.get("plots", []), list)
    )
    return marker if is_ours else {}


def _adopt_files(path: Path, opener: Command, plots: Collection[object]) -> None:
    """Gives each file of an older folder to the command that wrote it. The table and the plots go with the report."""
    contents = {name: (path / name).read_bytes() for name in (TABLE, REPORT, PAGE, VERDICT) if (path / name).is_file()}
    owners: dict[str, Command] = {}
    for name, command, signature in SIGNATURES:
        if signature in contents.get(name, b""):
            owners.setdefault(name, command)
    with_report = [f"{PLOTS}/{plot.name}" for plot in (path / PLOTS).glob("*.png") if plot.name in plots]
    if contents.get(TABLE, b"").partition(b"\n")[0].rstrip().endswith(END_OF_TABLE_HEADER):
        with_report.append(TABLE)
    owners |= dict.fromkeys(with_report, owners.get(REPORT, opener))
    with locked(path):
        for command in set(owners.values()):
            adopt(path, command, [name for name in owners if owners[name] == command])

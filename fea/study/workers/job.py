"""What travels between a sweep and its workers. They share no disk, so a job carries the files that its case names."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from fea.case.read import TABLES_THAT_NAME_A_FILE
from fea.case.schema import AnyCase
from fea.case.write import case_to_dict
from fea.mesh.own_geometry import GeometryFiles, with_includes

PACKAGE = Path(__file__).parents[2]
# Nothing in these can change a result, so editing them recomputes nothing.
NOT_SOLVER = ("cli", "study", "view", "bundled")
NOT_ANALYSED = ("title", "notes", "measured")


@dataclass(frozen=True)
class Job:
    key: str  # changes whenever the answer could
    case: dict[str, Any]
    files: dict[str, bytes]  # by the name that `case` uses, or the geometry that includes them
    solver: str
    snapshot: bool = False  # whether the outcome is to bring the last step's shape
    allow_commands: bool = False  # in a Gmsh script
    is_reusable: bool = True  # False if the case may read files that the key does not cover


@dataclass(frozen=True)
class Outcome:
    """How a row ended. Besides a result's own statuses there are "invalid", "failed" and "pending"."""

    status: str
    reason: str
    result: dict[str, Any] = field(default_factory=dict)  # as in result.json
    curve: dict[str, list[float]] = field(default_factory=dict)
    time_limit_s: float | None = None  # the limit that ended the case, if one did
    cpu_s: float | None = None
    memory_MB: float | None = None  # of the solver's process, after the case
    snapshot: str = ""  # see `fea.post.snapshot`

    def is_final(self, time_limit: float) -> bool:
        """False if running again could do better: after a crash, or with more time than the case had."""
        return bool(self.result) and (self.time_limit_s is None or time_limit <= self.time_limit_s)


def job_for(
    case: AnyCase,
    read: Callable[[Path], bytes] = Path.read_bytes,
    gather: Callable[[Path], GeometryFiles] = with_includes,
) -> Job:
    """Packs a case with its files. `read` gives the content of a table, and `gather` that of a geometry."""
    data = {name: table for name, table in case_to_dict(case).items() if name not in NOT_ANALYSED}
    files, is_reusable = dict[str, bytes](), True
    for table in TABLES_THAT_NAME_A_FILE:
        if named := data.get(table, {}).get("file"):
            if table == "geometry":
                # The content names each included file by a digest, so it changes whenever one of them does.
                content, included, _, is_reusable = gather(Path(named))
                files |= included
            else:
                content = read(Path(named))
            # Named by content, so that an edited file is recomputed and a moved one is not.
            name = _digest(content) + Path(named).suffix
            data[table] = data[table] | {"file": name}
            files[name] = content
    solver = solver_fingerprint()
    key = _digest(json.dumps([data, solver], sort_keys=True).encode())
    return Job(key, data, files, solver, is_reusable=is_reusable)


@cache
def solver_fingerprint(package: Path = PACKAGE) -> str:
    """A hash of every source file that a result depends on; the same on every machine and in every install."""
    names = sorted(
        path.relative_to(package).as_posix() for path in package.rglob("*") if path.suffix in (".py", ".json")
    )
    sources = (name.encode() + (package / name).read_bytes() for name in names if name.split("/")[0] not in NOT_SOLVER)
    return _digest(b"\0".join(sources).replace(b"\r\n", b"\n"))


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]

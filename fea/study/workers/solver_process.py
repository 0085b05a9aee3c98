"""The program that solves a sweep's cases: a line of JSON in, a line of JSON out. `supervisor.py` starts it."""

import json
import os
import sys
import tempfile
import threading
import time
from base64 import b64decode
from dataclasses import asdict, replace
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any

import psutil

from fea.case.read import parse_case
from fea.errors import InputError
from fea.kernels import is_compiled
from fea.mesh.reading.scripts.permission import commands_allowed
from fea.study.workers.job import Outcome, solver_fingerprint

IDLE_LIMIT_S = 600.0  # a sweep that was killed cannot end the solvers that it left on a cluster


def main() -> None:
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "w")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # what a library prints must not pass for an answer
    requests: SimpleQueue[dict[str, Any]] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests,), daemon=True).start()
    while True:
        try:
            request = requests.get(timeout=IDLE_LIMIT_S)
        except Empty:
            os._exit(0)
        print(json.dumps(asdict(_solve(**request)) if request else _get_ready()), file=answers, flush=True)


def _listen(requests: SimpleQueue[dict[str, Any]]) -> None:
    try:
        for line in sys.stdin:
            requests.put(json.loads(line))
    finally:
        os._exit(0)  # the worker is gone, perhaps by kill -9, so nobody waits for the case in hand


def _get_ready() -> dict[str, str]:
    fingerprint = solver_fingerprint()  # before the imports, so that it describes the code that they load
    from fea.analysis.run import compile_all

    if not is_compiled():
        compile_all()
    return {"solver": fingerprint}


def _solve(
    case: dict[str, Any], files: dict[str, str], time_limit: float, snapshot: bool = False, allow_commands: bool = False
) -> Outcome:
    cpu_before = time.process_time()
    try:
        with tempfile.TemporaryDirectory() as folder, commands_allowed(allow_commands):
            for name, content in files.items():
                Path(folder, name).write_bytes(b64decode(content))
            outcome = _run(case, Path(folder), time_limit, snapshot)
    except InputError as error:
        outcome = Outcome("invalid", " ".join(error.problems))
    except Exception as error:
        outcome = Outcome("failed", f"The analysis failed with {type(error).__name__}: {error}")
    return replace(outcome, cpu_s=time.process_time() - cpu_before, memory_MB=psutil.Process().memory_info().rss / 1e6)


def _run(case: dict[str, Any], folder: Path, time_limit: float, snapshot: bool) -> Outcome:
    from fea.analysis.run import run
    from fea.post.snapshot import pack_snapshot

    started = time.monotonic()
    result = run(parse_case(case, folder), time_limit=time_limit)
    overdue = time.monotonic() - started >= time_limit  # also if only a further run was cut short
    outcome = Outcome(result.status, result.reason, result.to_dict(), result.curve, time_limit if overdue else None)
    return replace(outcome, snapshot=pack_snapshot(result.fields)) if snapshot and result.fields else outcome


if __name__ == "__main__":
    main()

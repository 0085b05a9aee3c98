"""Has the system keep a process from writing outside one folder, and from starting programs.

Linux does so from version 5.13, with Landlock (include/uapi/linux/landlock.h), and needs no privilege for it.
"""

import ctypes
import os
import struct
import sys
from pathlib import Path

CREATE_RULESET, ADD_RULE, RESTRICT_SELF = 444, 445, 446  # the system calls' numbers, on x86-64 and ARM alike
ASK_VERSION, PATH_BENEATH, SET_NO_NEW_PRIVILEGES = 1, 1, 38
EXECUTE = 1 << 0
WRITE = 1 << 1 | sum(1 << bit for bit in range(4, 13))  # to a file; and to remove or make any kind of file
TRUNCATE, KNOWS_TRUNCATE = 1 << 14, 3  # the right, and the first version of Landlock that has it


def confine_to(folder: Path) -> bool:
    """Confines this thread, and all that it starts, for good. Returns False where the system cannot."""
    if sys.platform != "linux":
        return False
    libc = ctypes.CDLL(None)

    def call(number: int, *arguments: int | bytes | None) -> int:
        return libc.syscall(*(ctypes.c_long(each) if isinstance(each, int) else each for each in (number, *arguments)))

    version = call(CREATE_RULESET, None, 0, ASK_VERSION)
    changes = WRITE | (TRUNCATE if version >= KNOWS_TRUNCATE else 0)
    forbidden = struct.pack("=Q", changes | EXECUTE)
    if (ruleset := call(CREATE_RULESET, forbidden, len(forbidden), 0)) < 0:
        return False
    allowed = os.open(folder, os.O_PATH)
    try:
        return not (
            call(ADD_RULE, ruleset, PATH_BENEATH, struct.pack("=Qi", changes, allowed), 0)
            or libc.prctl(SET_NO_NEW_PRIVILEGES, *map(ctypes.c_ulong, (1, 0, 0, 0)))
            or call(RESTRICT_SELF, ruleset, 0)
        )
    finally:
        os.close(allowed)
        os.close(ruleset)

"""Puts 5000 seeded cases, which use every key, through `fea check`: no hang, no traceback, no NaN and no silent gap.

`python benchmarks/check_robustness.py 200` runs the first 200. `--show 17` prints one as a case file.
"""

import argparse
import sys
import tempfile
import time
import traceback
from pathlib import Path

import tomli_w

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from random_cases import faults, valid_case


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=5000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--show", type=int, help="the seed of a case to print")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if given.show is not None:
            print(tomli_w.dumps(valid_case(given.show, Path(folder))))
            return
        times, wrong = {}, 0
        for seed in range(given.first, given.first + given.count):
            started = time.process_time()
            try:
                found = faults(seed, Path(folder))
            except Exception:
                found = [traceback.format_exc(limit=-2)]
            times[seed] = time.process_time() - started
            if found:
                wrong += 1
                print(seed, *found, flush=True)
    slowest = max(times, key=times.get)
    print(f"{wrong} of {given.count} went wrong. Seed {slowest} took longest: {times[slowest]:.1f} s for two commands.")
    sys.exit(bool(wrong))


if __name__ == "__main__":
    main()

"""Usage: python3 cli/bench.py LCIS. Times the command's reading against numpy.loadtxt, on the same files.

The command's time is that of its whole process. Its second file is empty, so there is nothing to solve.
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

BLOCK_ROWS = 1_000_000
REPEATS = 3

# A name, a row with {} for a random number, its delimiter, and the column to read.
LAYOUTS = [
    ("integers", "{:.0f}\n", None, 1),
    ("doubles", "{!r}\n", None, 1),
    ("spaces", "2024 {:.2f}\n", None, 2),
    ("csv", "2024-03-01,9.25,{:.2f},1200\n", ",", 3),
    ("quoted", '"2024-03-01","{:.2f}"\n', ",", 2),
]


def least_seconds(action: Callable[[], object]) -> float:
    times = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return min(times)


def compare(lcis: str, folder: Path, name: str, row: str, delimiter: str | None, column: int) -> None:
    values = np.random.default_rng(1).uniform(0, 1e6, BLOCK_ROWS).tolist()
    block = "".join(map(row.format, values))
    path, empty = folder / name, folder / "empty"
    empty.touch()
    command = [lcis, "--length", f"--column={column}", str(path), str(empty)]
    for blocks in (1, 10):
        path.write_text(block * blocks)
        ours = least_seconds(partial(subprocess.run, command, check=True, capture_output=True))
        theirs = least_seconds(partial(np.loadtxt, path, delimiter=delimiter, usecols=column - 1, quotechar='"'))
        print(f"{name:10}{blocks * BLOCK_ROWS:12,}{ours:9.2f}{theirs:9.2f}{ours / theirs:7.2f}", flush=True)
    path.unlink()


def main() -> None:
    print(f"{'file':10}{'rows':>12}{'lcis s':>9}{'numpy s':>9}{'ratio':>7}")
    with tempfile.TemporaryDirectory() as folder:
        for layout in LAYOUTS:
            compare(sys.argv[1], Path(folder), *layout)


if __name__ == "__main__":
    main()

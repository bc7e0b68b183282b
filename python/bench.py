"""Measures the installed package: beside C, beside other ways to find an LIS, and how soon it notices Ctrl-C.

Usage: python bench.py LIBLCIS_SO [SIZE]
It needs the package longest-increasing-subsequence. Each time is the best of a few runs, which take turns.
"""

import ctypes
import signal
import sys
import time
import timeit
from bisect import bisect_left
from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np
from longest_increasing_subsequence import longest_increasing_subsequence_indices
from numpy.typing import NDArray

import lcis

Integers = NDArray[np.int64]
RANDOM = np.random.default_rng(1)


def race(runners: dict[str, Callable[[], int]], rounds: int) -> dict[str, float]:
    """The best time of each runner, in seconds. They must all find the same length."""
    best = dict.fromkeys(runners, float("inf"))
    lengths = set()
    for _ in range(rounds):
        for name, runner in runners.items():
            start = time.perf_counter()
            lengths.add(runner())
            best[name] = min(best[name], time.perf_counter() - start)
    if len(lengths) != 1:
        sys.exit(f"the lengths differ: {lengths}")
    return best


def c_length(library: ctypes.CDLL, a: Integers, b: Integers) -> int:
    length = ctypes.c_size_t()
    a_arguments = ctypes.c_void_p(a.ctypes.data), ctypes.c_size_t(len(a))
    b_arguments = ctypes.c_void_p(b.ctypes.data), ctypes.c_size_t(len(b))
    if library.lcis_length(*a_arguments, *b_arguments, ctypes.byref(length)) != 0:
        sys.exit("lcis_length failed")
    return length.value


def beside_c(library: ctypes.CDLL, size: int) -> None:
    print(f"\nThe length of a pair, {size:,} values a side")
    pairs = {
        "permutations": [RANDOM.permutation(size) for _ in range(2)],
        "nearly sorted": [np.arange(size) + RANDOM.integers(0, 10, size) for _ in range(2)],
        "1,000 symbols": [RANDOM.integers(0, 1000, size) for _ in range(2)],
    }
    for name, (a, b) in pairs.items():
        best = race({"C": partial(c_length, library, a, b), "Python": partial(lcis.length, a, b)}, rounds=7)
        in_c, in_python = best["C"] * 1e3, best["Python"] * 1e3
        print(f"  {name:<36}C {in_c:7.1f} ms   Python {in_python:7.1f} ms   ratio {in_python / in_c:.2f}")


def small_calls(size: int) -> None:
    print("\nA whole call on two sequences of 10 values")
    a, b = RANDOM.permutation(10), RANDOM.permutation(10)
    calls: dict[str, Callable[[], object]] = {
        "length": lambda: lcis.length(a, b),
        "length, with an option": lambda: lcis.length(a, b, order="decreasing"),
        "solve": lambda: lcis.solve(a, b),
        "length, on lists": partial(lcis.length, a.tolist(), b.tolist()),
    }
    count = size // 100
    for name, call in calls.items():
        print(f"  {name:<36}{min(timeit.repeat(call, number=count)) / count * 1e6:7.2f} µs")


def bisect_length(values: list[int]) -> int:
    ends: list[int] = []
    for value in values:
        level = bisect_left(ends, value)
        if level == len(ends):
            ends.append(value)
        else:
            ends[level] = value
    return len(ends)


def one_sequence(size: int) -> None:
    print(f"\nThe LIS of a permutation of {size:,} values")
    array = RANDOM.permutation(size)
    values = array.tolist()
    runners: dict[str, Callable[[], int]] = {
        "lcis.length, on an array": lambda: lcis.length(array),
        "lcis.length, on a list": lambda: lcis.length(values),
        "a bisect loop, for the length": lambda: bisect_length(values),
        "lcis.solve, on an array": lambda: len(lcis.solve(array)[0]),
        "lcis.solve, on a list": lambda: len(lcis.solve(values)[0]),
        "longest-increasing-subsequence": lambda: len(longest_increasing_subsequence_indices(values, strict=True)),
    }
    for name, seconds in race(runners, rounds=3).items():
        print(f"  {name:<36}{seconds * 1e3:7.1f} ms")


def longest_wait(call: Callable[[], object]) -> float:
    """The longest time during a call in which Python runs no signal handler, though signals keep coming."""
    handled = [time.perf_counter()]
    signal.signal(signal.SIGALRM, lambda *_: handled.append(time.perf_counter()))
    signal.setitimer(signal.ITIMER_REAL, 0.002, 0.002)
    call()
    signal.setitimer(signal.ITIMER_REAL, 0)
    return max(after - before for before, after in pairwise([*handled, time.perf_counter()]))


def waits(size: int) -> None:
    print(f"\nThe longest that Ctrl-C would wait during solve, {size:,} values a side")
    a, b = RANDOM.permutation(size), RANDOM.permutation(size)
    pairs = {
        "arrays": (a, b),
        "a masked array and floats": (np.ma.masked_less(a, 100), b / 2),
        "lists of strings": (a.astype(str).tolist(), b.astype(str).tolist()),
    }
    for name, pair in pairs.items():
        print(f"  {name:<36}{longest_wait(partial(lcis.solve, *pair)) * 1e3:7.0f} ms")


def main() -> None:
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    size = int(sys.argv[2]) if len(sys.argv) == 3 else 1_000_000
    beside_c(ctypes.CDLL(sys.argv[1]), size)
    small_calls(size)
    one_sequence(size)
    waits(size)


if __name__ == "__main__":
    main()

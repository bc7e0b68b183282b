"""Measures the installed package: beside C, beside other ways to find an LIS, and how soon it notices Ctrl-C.

Usage: python bench.py LIBLCIS_SO [SIZE]
It needs pandas, PyArrow, Polars and longest-increasing-subsequence. Each time is the best of a few runs, in turns.
"""

import ctypes
import signal
import sys
import time
import timeit
from bisect import bisect_left
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from fractions import Fraction
from functools import partial
from itertools import pairwise
from operator import itemgetter
from typing import Any

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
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


def bisect_length(values: Iterable[Any]) -> int:
    ends: list[Any] = []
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


def bisect_indices(values: list[Any]) -> list[int]:
    ends: list[Any] = []
    lasts: list[int] = []
    links = []
    for index, value in enumerate(values):
        level = bisect_left(ends, value)
        links.append(lasts[level - 1] if level else -1)
        if level == len(ends):
            ends.append(value)
            lasts.append(index)
        else:
            ends[level], lasts[level] = value, index
    indices = lasts[-1:]
    while indices and links[indices[-1]] >= 0:
        indices.append(links[indices[-1]])
    return indices[::-1]


@dataclass(order=True)
class Version:
    number: int


def containers(array: Integers) -> dict[str, tuple[Any, Callable[[Any], list[Any]]]]:
    """Sequences in the order of the array, each with the quickest way to a list of it."""
    numbers = array.tolist()
    words = [f"{number:09}" for number in numbers]
    lists: dict[str, list[Any]] = {
        "integers": numbers,
        "tuples": [divmod(number, 4) for number in numbers],
        "tuples of strings": [(word[:-1], word[-1]) for word in words],
        "strings": words,
        "datetimes": [datetime(2020, 1, 1) + timedelta(seconds=number) for number in numbers],
        "Fractions": [Fraction(number, 7) for number in numbers],
        "a dataclass": [Version(number) for number in numbers],
    }
    return {f"a list of {name}": (values, lambda values: values) for name, values in lists.items()} | {
        "an array": (array, np.ndarray.tolist),
        "an array of dates": (array.astype("M8[D]"), np.ndarray.tolist),
        "a Series": (pd.Series(array), pd.Series.tolist),
        "a Series of strings": (pd.Series(words), pd.Series.tolist),
        "a Series of times": (pd.Series(array.astype("M8[s]")), pd.Series.tolist),
        "Polars": (pl.Series(array), pl.Series.to_list),
        "Polars, of dates": (pl.Series(array.astype("M8[D]")), pl.Series.to_list),
        "Polars, of strings": (pl.Series(words), pl.Series.to_list),
        "PyArrow": (pa.array(array), pa.Array.to_pylist),
    }


def beside_loops(length: int, repeats: int) -> None:
    print(f"\nThe LIS of a permutation of {length:,} values, as a multiple of the time of a bisect loop")

    def compare(name: str, sequence: Any, to_list: Callable[[Any], list[Any]], **options: Any) -> None:
        calls: dict[str, Callable[[], int]] = {
            "length": lambda: lcis.length(sequence, **options),
            "loop": lambda: bisect_length(to_list(sequence)),
            "solve": lambda: len(lcis.solve(sequence, **options)[0]),
            "loop with links": lambda: len(bisect_indices(to_list(sequence))),
        }
        best = race({label: partial(repeat, call, repeats) for label, call in calls.items()}, rounds=5)
        print(
            f"  {name:<36}length {best['length'] / repeats * 1e6:8.1f} µs, {best['length'] / best['loop']:.2f}   "
            f"solve {best['solve'] / repeats * 1e6:8.1f} µs, {best['solve'] / best['loop with links']:.2f}"
        )

    array = RANDOM.permutation(length)
    for name, (sequence, to_list) in containers(array).items():
        compare(name, sequence, to_list)
    second = itemgetter(1)
    compare("a list, with a key", list(enumerate(array.tolist())), lambda pairs: list(map(second, pairs)), key=second)


def repeat(call: Callable[[], int], times: int) -> int:
    for _ in range(times - 1):
        call()
    return call()


def grouped(size: int) -> None:
    rows, stops = 28 * (size // 10), 28
    print(f"\nRising times in a table of {rows:,} rows and {rows // stops:,} trips with string labels")
    names = np.array([f"trip-{number}" for number in RANDOM.permutation(rows // stops)])
    times = np.tile(np.arange(stops) * 60, len(names)) + RANDOM.integers(0, 70, rows)
    table = pd.DataFrame({"trip": names.repeat(stops), "time": times})

    def by_groups() -> int:
        return len(np.concatenate([times.index[lcis.solve(times)[0]] for _, times in table.groupby("trip").time]))

    def chain_length(labels: Any) -> int:
        return len(lcis.chain(table.time, groups=labels))

    runners: dict[str, Callable[[], int]] = {"groupby with lcis.solve": by_groups}
    for dtype in ("str", "object", "category"):
        runners[f"lcis.chain, on labels of {dtype}"] = partial(chain_length, table.trip.astype(dtype))
    runners["lcis.chain, on labels of Polars"] = partial(chain_length, pl.Series(table.trip))
    best = race(runners, rounds=3)
    for name, seconds in best.items():
        print(f"  {name:<36}{seconds * 1e3:7.0f} ms   {best['groupby with lcis.solve'] / seconds:5.1f} times as fast")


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
    beside_loops(20, repeats=max(size // 5000, 1))
    beside_loops(size // 50, repeats=1)
    grouped(size)
    waits(size)


if __name__ == "__main__":
    main()

"""Options that are wrong, progress and the memory limit."""

import sys

import numpy as np
import pytest

import lcis

CALLS = [
    lcis.length,
    lcis.solve,
    lambda a, b, **options: lcis.matrix([a], [b], **options),
    lcis.significant_pairs,
    lcis.count_significant_pairs,
    lcis.prefix_table,
]
A, B = np.random.default_rng(1).integers(0, 5000, (2, 5000))


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"order": "rising"}, ValueError, "order must be one of 'increasing', .* not 'rising'"),
        ({"order": 1}, ValueError, "order must be one of"),
        ({"algorithm": "fast"}, ValueError, "algorithm must be one of"),
        ({"missing": None}, ValueError, "missing must be one of"),
        ({"threads": -1}, ValueError, "threads must not be negative"),
        ({"min_length": 1.5}, TypeError, "min_length must be an integer"),
        ({"memory_limit": "1G"}, TypeError, "memory_limit must be an integer"),
        ({"key": 1}, TypeError, "key must be a function"),
        ({"progress": "yes"}, TypeError, "progress must be a function"),
        ({"strict": True}, TypeError, "unexpected keyword argument 'strict'"),
        ({"algorithm": "duraj", "order": "non-decreasing"}, ValueError, "strict order"),
        ({"memory_limit": 100}, MemoryError, "memory limit"),
    ],
)
def test_bad_options(options, error, words):
    for call in CALLS:
        with pytest.raises(error, match=words):
            call(A, B, **options)


def test_options_that_change_nothing():
    expected = lcis.length(A, B)
    for options in [
        {"key": None, "progress": None, "memory_limit": None, "missing": "raise"},
        {"progress": False, "memory_limit": 0, "threads": 0},
        {"memory_limit": 10**30, "threads": np.int8(2)},
    ]:
        assert lcis.length(A, B, **options) == expected


def test_the_number_of_sequences():
    assert lcis.length(*[[1, 2]] * 1024) == 2
    with pytest.raises(TypeError, match="at least one"):
        lcis.solve()
    with pytest.raises(ValueError, match="1024"):
        lcis.length(*[[1, 2]] * 1025)
    with pytest.raises(ValueError, match="algorithm"):
        lcis.length([1], algorithm="quadratic")


def test_the_memory_limit_bounds_the_significant_pairs():
    a, b = A[:2000] // 20, B[:2000] // 20
    size = lcis.significant_pairs(a, b).nbytes
    assert lcis.significant_pairs(a, b, memory_limit=2 * size).nbytes == size
    with pytest.raises(MemoryError):
        lcis.significant_pairs(a, b, memory_limit=size - 1)


@pytest.mark.parametrize("call", CALLS)
def test_progress_runs_from_0_to_1(call):
    fractions = []
    # What the function returns is ignored.
    call(A, B, progress=lambda fraction: fractions.append(fraction) or True)
    assert fractions[0] == 0 and fractions[-1] == 1 and fractions == sorted(fractions)


def test_progress_may_call_the_package():
    inner = []
    assert lcis.length(A, B, progress=lambda _: inner.append(lcis.length(A, B))) == inner[0]


def test_progress_bar(capsys, monkeypatch):
    # Its monitor thread would outlive the test.
    monkeypatch.setattr("tqdm.tqdm.monitor_interval", 0)
    assert lcis.length([1, 2], [1, 2], progress=True) == 2
    assert "100%" in capsys.readouterr().err


def test_progress_bar_without_tqdm(monkeypatch):
    monkeypatch.setitem(sys.modules, "tqdm.auto", None)
    with pytest.raises(ImportError, match="pip install tqdm"):
        lcis.length([1], progress=True)

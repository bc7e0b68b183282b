"""The interpreter's exit, arrays that change, and pickles."""

import contextlib
import copy
import pickle
import sys

import numpy as np
import pytest
from test_host import run_python

import lcis


@pytest.mark.parametrize(
    "call",
    [
        "lcis.length([Slow(), Slow()])",
        "lcis.length([Slow()], [Slow()])",
        "lcis.length([(0, Slow()), (0, Slow())])",
        "lcis.length([1], progress=spin)",
        "lcis.length(np.arange(1000), progress=spin)",
        "lcis.length([1], threads=Slow())",
        "lcis.length([1], order=Slow())",
        "lcis.length(Slow())",
    ],
)
def test_exit_while_a_daemon_thread_is_in_python_code_that_rust_called(call):
    script = f"""
import threading, time, numpy as np, lcis
inside = threading.Event()
def spin(*_):
    inside.set()
    while True:
        pass
class Slow:
    __lt__ = __eq__ = __index__ = __repr__ = __arrow_c_stream__ = spin
class Lingering:
    # The daemon thread asks for the GIL while the interpreter shuts down, and has time to be ended for it.
    def __del__(self, sleep=time.sleep):
        sleep(0.1)
threading.Thread(target=lambda: {call}, daemon=True).start()
inside.wait()
time.lingering = Lingering()
print("leaving")
"""
    assert run_python(script) == "leaving"


CALLS = [
    lambda a, b, **options: lcis.solve(a, b, **options),
    lambda a, b, **options: lcis.solve(a, b.astype(int) << 50, missing="skip", **options),
    lambda a, b, **options: lcis.chain(a, x=b, weights=a, groups=a, **options),
    lambda a, b, **options: lcis.scores(b, x=a, weights=a, **options),
]


@pytest.mark.parametrize("call", CALLS)
def test_a_nan_may_be_written_at_any_step_of_the_python_code(call):
    """Any warning fails the test."""
    step, steps_taken = 0, 1
    while step < steps_taken:
        a, b = np.arange(3.0), np.array([1.0, 2.0, 1025.0])
        step, steps_taken = step + 1, 0

        def count(*_, a=a, step=step):
            nonlocal steps_taken
            steps_taken += 1
            if steps_taken == step:
                a[1] = np.nan

        sys.setprofile(count)
        try:
            with contextlib.suppress(ValueError, RuntimeError):
                call(a, b)
        finally:
            sys.setprofile(None)
    assert step > 5


@pytest.mark.parametrize("call", CALLS)
def test_the_progress_function_may_write_to_an_array(call):
    random = np.random.default_rng(1)
    a, b = random.integers(0, 3000, (2, 100_000)).astype(float)
    reports = []

    def write(fraction):
        reports.append(fraction)
        a[:] = random.integers(0, 10 ** random.integers(1, 12), len(a))

    with contextlib.suppress(RuntimeError):
        call(a, b, progress=write)
    assert reports and lcis.length(a[:1]) == 1


def answers(table):
    return [[table.length(i, j) for j in range(6)] for i in range(6)]


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
@pytest.mark.parametrize("order", ["increasing", "decreasing"])
@pytest.mark.parametrize(("a", "b"), [([1, None, 3, 2, 4], [4, 1, 2, 3, 1]), ("cabd", ["a", "c", "b"]), ([], [1.5])])
def test_a_prefix_table_can_be_pickled(a, b, order, protocol):
    table = lcis.prefix_table(a, b, order=order, missing="skip", key=lambda value: value, progress=lambda _: None)
    assert answers(pickle.loads(pickle.dumps(table, protocol))) == answers(copy.deepcopy(table)) == answers(table)


def test_a_pickle_is_of_the_sequences_as_they_were():
    a = np.arange(3)
    table = lcis.prefix_table(a, a)
    a[:] = 0
    assert pickle.loads(pickle.dumps(table)).length(3, 3) == 3


def test_a_stored_pickle_loads():
    """Of `[3, None, 2, 1]` and `[3, 1, 2]`, decreasing, from a big-endian machine."""
    stored = bytes.fromhex(
        "8004957f000000000000008c0b6c6369732e5f70617065728c0b5072656669785461626c659329817d288c056f726465728c0a646563"
        "72656173696e678c0676616c7565735d288c033e69324306000300020001868c033e6932430600030001000286658c09706f73697469"
        "6f6e735d288c033e6934430c000000000000000200000003864e6575622e"
    )
    table = pickle.loads(stored)
    assert [table.length(i, 3) for i in range(5)] == [0, 1, 1, 2, 2]

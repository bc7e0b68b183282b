"""Signals, threads, processes and a lack of memory."""

import contextlib
import multiprocessing
import signal
import subprocess
import sys
import threading
from collections import Counter

import numpy as np
import pytest

import lcis

RANDOM = np.random.default_rng(1)
A, B = RANDOM.integers(0, 100_000, (2, 100_000))
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs timers and fork")


def run_python(script):
    """Runs a script that could crash or hang, and returns what it prints."""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=300, check=False)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.strip()


@contextlib.contextmanager
def interrupted_within(function):
    """Raises KeyboardInterrupt from the third signal that is handled at one place in this function.

    A native call that ignored signals would let at most one be handled there, after it returned.
    """
    handled = Counter()

    def handle(_, frame):
        if frame.f_code.co_name == function:
            handled[frame.f_lineno] += 1
            if handled[frame.f_lineno] == 3:
                raise KeyboardInterrupt

    previous = signal.signal(signal.SIGALRM, handle)
    signal.setitimer(signal.ITIMER_REAL, 0.005, 0.005)
    try:
        with pytest.raises(KeyboardInterrupt):
            yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


@posix_only
@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_while_solving(threads):
    a, b = np.tile(A, 5), np.tile(B, 5)
    with interrupted_within("solve"):
        lcis.solve(a, b, algorithm="quadratic", threads=threads)
    with interrupted_within("run"):
        lcis.matrix([a, b] * 50, threads=threads)


@posix_only
def test_ctrl_c_while_ranking():
    words = [str(value) for value in A] * 20
    with interrupted_within("length"):
        lcis.length(words)


@posix_only
def test_ctrl_c_while_converting():
    with interrupted_within("_read_container"):
        lcis.length(range(50_000_000))
    with interrupted_within("transform"):
        lcis.length(np.broadcast_to(np.float16(1), 100_000_000))


def test_other_threads_run_during_a_call():
    """The call would take hours, and Python is told not to switch threads of its own accord."""
    script = """
import sys, threading, time, numpy as np, lcis
a, b = np.random.default_rng(1).integers(0, 10**6, (2, 10**7))
sys.setswitchinterval(1000)
thread = threading.Thread(target=lambda: lcis.length(a, b, algorithm="quadratic"), daemon=True)
thread.start()
time.sleep(0.1)
print(thread.is_alive())
"""
    assert run_python(script) == "True"


def test_calls_from_many_threads():
    found = []
    threads = [threading.Thread(target=lambda: found.append(lcis.length(A, B, threads=2))) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert found == [lcis.length(A, B)] * 4


def test_an_array_that_changes_does_no_harm():
    script = """
import threading, numpy as np, lcis
random = np.random.default_rng(1)
a, b = random.integers(0, 3000, (2, 30_000)).astype(float)
versions = [a.copy(), np.sort(a), a % 7, a * 1e9, np.zeros_like(a), np.where(a == 5, np.nan, a)]
def change():
    while True:
        for version in versions:
            a[:] = version
threading.Thread(target=change, daemon=True).start()
calls = [
    lambda: lcis.length(a, b),
    lambda: lcis.solve(a, b, threads=2),
    lambda: lcis.solve(a, order="non-decreasing"),
    lambda: lcis.solve(a[:300], a[:300], b[:300]),
    lambda: lcis.solve(a, b.astype(int), missing="skip"),
    lambda: lcis.matrix([a, b]),
]
for call in calls * 15:
    try:
        call()
    except (RuntimeError, ValueError):
        pass
print("alive")
"""
    assert run_python(script) == "alive"


def test_an_array_cannot_be_resized_during_a_call():
    owner = A.copy()
    with pytest.raises(ValueError, match="resize"):
        lcis.length(owner[::2], B, progress=lambda _: owner.resize(1, refcheck=False))
    owner.resize(1, refcheck=False)


@posix_only
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_other_processes(method):
    expected = lcis.length(A, B, threads=2)
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert pool.apply_async(lcis.length, (A, B), {"threads": 2}).get(300) == expected


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on the address space")
def test_a_lack_of_memory_is_memory_error():
    script = """
import resource, numpy as np, lcis
a = np.arange(20_000_000)
words = np.array(["a", "b"] * 5_000_000, object)
in_use = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + 50_000_000, resource.RLIM_INFINITY))
calls = [
    lambda: lcis.solve(a, a[1:]),
    lambda: lcis.length(range(10**9)),
    lambda: lcis.length(words),
    lambda: lcis.matrix([a[:1]] * 10_000),
]
for call in calls:
    try:
        call()
    except MemoryError:
        print("refused", end=" ")
print(lcis.length([1, 2]))
"""
    assert run_python(script) == "refused refused refused refused 2"


def test_no_reference_leaks():
    word = "".join(["a", "b"])
    key = lambda value: value  # noqa: E731
    before = [sys.getrefcount(thing) for thing in (word, key, A)]
    for _ in range(10):
        lcis.solve([word, "c"], [word], key=key, progress=key)
        lcis.matrix([A[:10], A[10:20]])
        lcis.solve(A, B[:10])
    assert [sys.getrefcount(thing) for thing in (word, key, A)] == before


def test_it_imports_only_numpy():
    script = "import sys, lcis; lcis.length([1, None], missing='skip'); print({'pandas', 'tqdm'} & set(sys.modules))"
    assert run_python(script) == "set()"

import os
import subprocess
import sys

import matrix
import numpy as np
import psutil
import pytest
from distributed import Client

import lcis


@pytest.fixture(scope="module")
def client():
    with matrix.local_cluster() as cluster, Client(cluster) as client:
        yield client


def test_the_cluster_listens_on_loopback_alone(client):
    processes = [psutil.Process(), *psutil.Process().children(recursive=True)]
    sockets = [socket for process in processes for socket in process.net_connections()]
    assert {socket.laddr.ip for socket in sockets if socket.status == psutil.CONN_LISTEN} == {"127.0.0.1"}


@pytest.mark.parametrize(("count", "block"), [(0, 4), (3, 1), (3, 4), (11, 4)])
def test_blocks_make_up_the_matrix(client, count, block):
    random = np.random.default_rng(1)
    sequences = [random.integers(0, 50, random.integers(300)) for _ in range(count)]
    found = matrix.matrix(client, sequences, block, order="non-decreasing")
    assert found.tolist() == [[lcis.length(a, b, order="non-decreasing") for b in sequences] for a in sequences]


def test_a_key_reaches_lcis(client):
    assert matrix.matrix(client, ["abc", "ABC"], 1, key=str.lower).tolist() == [[3, 3], [3, 3]]


def test_the_command(client, tmp_path):
    (tmp_path / "a").write_text("1\n3\n2\n4\n")
    (tmp_path / "b").write_text("2\n4\n")
    command = [sys.executable, matrix.__file__, "--scheduler", client.scheduler.address, "--block", "1", "a", "b"]
    assert subprocess.check_output(command, cwd=tmp_path, text=True) == "3,2\n2,2\n"


def test_iterators_are_read_once(client):
    once = iter([1, 2, 3])
    sequences = [once, (value for value in [2, 3]), once]
    assert matrix.matrix(client, sequences, 1).tolist() == [[3, 2, 3], [2, 2, 2], [3, 2, 3]]


def test_a_lost_worker_is_replaced(tmp_path):
    def end_the_first_worker(value):
        try:
            (tmp_path / "ended").touch(exist_ok=False)
        except FileExistsError:
            return value
        os._exit(1)

    sequences = [list(range(length)) for length in range(1, 7)]
    with matrix.local_cluster() as cluster, Client(cluster) as client:
        found = matrix.matrix(client, sequences, 1, key=end_the_first_worker)
    assert (tmp_path / "ended").exists() and found.tolist() == lcis.matrix(sequences).tolist()

"""The matrix of lengths for a set of files, computed in blocks on Dask. Every worker needs the package lcis.

Usage: python matrix.py [--scheduler ADDRESS] [--block SIZE] FILE...
Each file holds one integer a line. With no scheduler, it starts a cluster on this machine.
"""

import argparse
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from functools import partial
from itertools import combinations_with_replacement
from typing import Any

import numpy as np
from distributed import Client, LocalCluster, as_completed
from numpy.typing import NDArray

import lcis


def matrix(client: Client, sequences: Iterable[Any], block: int = 64, **options: Any) -> NDArray[np.int32]:
    """What `lcis.matrix(sequences, **options)` returns, from a task for each square of `block` by `block` pairs."""
    if block < 1:
        raise ValueError("a block needs at least one sequence")
    # An iterator can be read only once, and many tasks read each sequence.
    sequences = list(sequences)
    iterators = {id(sequence): sequence for sequence in sequences if isinstance(sequence, Iterator)}
    lists = {identity: list(iterator) for identity, iterator in iterators.items()}
    sequences = [lists.get(id(sequence), sequence) for sequence in sequences]

    spans = [slice(start, start + block) for start in range(0, len(sequences), block)]
    # Each group is sent to the cluster once, and not with every task that reads it. It goes as a task, which the
    # scheduler keeps and can run again: what is scattered is lost with its worker. `partial` hides it from Dask's
    # search of arguments for keys.
    groups: list[Any] = [client.submit(partial(list, sequences[span]), pure=False) for span in spans]

    # Dask would take an option called `key` as its own, if it were passed to `submit`.
    solve_block = partial(lcis.matrix, **options)

    # The matrix is symmetric, so only the blocks on and above its diagonal are solved.
    places = {}
    for row, column in combinations_with_replacement(range(len(spans)), 2):
        columns = None if row == column else groups[column]
        task = client.submit(solve_block, groups[row], columns)
        places[task] = spans[row], spans[column]

    lengths = np.zeros((len(sequences), len(sequences)), np.int32)
    for task in as_completed(places):
        row_span, column_span = places[task]
        found = task.result()
        lengths[row_span, column_span] = found
        lengths[column_span, row_span] = found.T
    return lengths


def local_cluster() -> LocalCluster:
    """Workers on this machine, which listen on loopback alone and serve no dashboard."""
    # The scheduler serves its health pages even with no dashboard. They get any free port.
    pages = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    return LocalCluster(host="127.0.0.1", dashboard_address=None, scheduler_kwargs=pages)


def main() -> None:
    parser = argparse.ArgumentParser(description="Prints the LCIS length of every two files, as CSV.")
    parser.add_argument("files", nargs="+", metavar="FILE")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="that of a running cluster")
    parser.add_argument("--block", type=int, default=64, metavar="SIZE", help="the sequences along a block's side")
    arguments = parser.parse_args()

    sequences = [np.loadtxt(name, np.int64, ndmin=1) for name in arguments.files]
    with ExitStack() as stack:
        cluster = arguments.scheduler or stack.enter_context(local_cluster())
        client = stack.enter_context(Client(cluster))
        np.savetxt(sys.stdout, matrix(client, sequences, arguments.block), "%d", ",")


if __name__ == "__main__":
    main()

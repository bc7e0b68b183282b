"""The length, the subsequence and the matrix."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from lcis import _native, _short
from lcis._column import Column
from lcis._options import Options, run
from lcis._pieces import Array
from lcis._read import SequenceLike, list_sequences
from lcis._unify import arrays_of, prepare

if TYPE_CHECKING:
    from typing_extensions import Unpack


def length(*sequences: SequenceLike, **options: Unpack[Options]) -> int:
    """The length of the longest increasing sequence that is a subsequence of each of these.

    One sequence gives the length of its longest increasing subsequence. Three or more that are long and unlike each
    other can take very long. The options are `order`, `key`, `missing`, `min_length`, `threads`, `memory_limit`,
    `progress` and `algorithm`: see `Options`.

    >>> lcis.length([1, 2, 3], [1, 2.5, 3])
    2
    >>> lcis.length("alphabetical")
    5
    >>> lcis.length([2**63, 2**63 + 1], np.array([2.0**63]), range(2**63, 2**63 + 2))
    1

    Raises:
        TypeError: An argument is not a sequence, or two values cannot be compared.
        ValueError: A value is missing, or an option is invalid.
        MemoryError: The system, or `memory_limit`, allows too little memory.
    """
    settings = _native.Settings(options)
    if (quick := _native.length_if_plain(settings, sequences, _short.place)) is not None:
        return quick
    arrays, _ = _ready(sequences, settings)
    return run(_native.length, settings, arrays)


def solve(*sequences: SequenceLike, **options: Unpack[Options]) -> tuple[NDArray[np.intp], ...]:
    """As `length`, but finds one such subsequence. It returns an array of indices for each sequence.

    The indices are positions: use `series.iloc[indices]` on a pandas Series.

    >>> a, b = np.array([1.5, 3, 5, 2, 4]), np.array([1.5, 2, 5, 4])
    >>> in_a, in_b = lcis.solve(a, b)
    >>> a[in_a], in_b
    (array([1.5, 2. , 4. ]), array([0, 1, 3]))
    >>> (indices,) = lcis.solve([9, 4, 7, 5, 1], order="decreasing")
    >>> indices
    array([0, 2, 3, 4])
    """
    settings = _native.Settings(options)
    if (quick := _native.solve_if_plain(settings, sequences, _short.place)) is not None:
        return quick
    arrays, columns = _ready(sequences, settings)
    found = run(_native.solve, settings, arrays)
    for index, column in enumerate(columns):
        column.restore_positions(found[index])
    return found


def matrix(
    rows: Iterable[SequenceLike], columns: Iterable[SequenceLike] | None = None, **options: Unpack[Options]
) -> NDArray[np.int32]:
    """The length for each of the sequences in `rows` with each of those in `columns`.

    With no columns it compares the rows with themselves, and solves each pair once. The sequences may differ in length
    and type, and a two-dimensional array gives its rows. A table of pandas, Polars or PyArrow gives its columns.
    Threads share out the pairs.

    >>> lcis.matrix([[1, 2, 3], [1, 3], [3, 2.5]])
    array([[3, 2, 1],
           [2, 2, 1],
           [1, 1, 1]], dtype=int32)
    >>> lcis.matrix(["almost"], ["ghost", "biopsy", "chimps"], min_length=2)
    array([[3, 2, 2]], dtype=int32)
    """
    settings = _native.Settings(options)
    row_sequences = list_sequences(rows, "rows")
    is_symmetric = columns is None or columns is rows
    column_sequences = () if columns is None or is_symmetric else list_sequences(columns, "columns")
    row_count = len(row_sequences)
    # Signed, so that arithmetic on the lengths does not wrap. Every length fits.
    lengths = np.zeros((row_count, row_count if is_symmetric else len(column_sequences)), np.int32)

    arrays = _short.arrays(row_sequences + column_sequences, settings)
    if arrays is None:
        named = _named("rows", row_sequences) | _named("columns", column_sequences)
        arrays = arrays_of(prepare(named, settings, common_to_all=False))
    column_arrays = None if is_symmetric else arrays[row_count:]
    run(_native.matrix, settings, arrays[:row_count], column_arrays, lengths.view(np.uint32))
    return lengths


def _ready(sequences: tuple[Any, ...], settings: _native.Settings) -> tuple[tuple[Array, ...], Sequence[Column]]:
    """The arrays to solve. Unless they came the short way, also their columns, which know what was left out."""
    if len(sequences) == 1:
        sequence, settings, is_ready = _short.rank(sequences[0], settings)
        sequences = (sequence,)
        if is_ready:
            return sequences, ()
    elif arrays := _short.arrays(sequences, settings):
        return arrays, ()
    elif not sequences:
        raise TypeError("at least one sequence is needed")
    columns = prepare(_named("sequences", sequences), settings, common_to_all=True)
    return arrays_of(columns), columns


def _named(argument: str, sequences: tuple[SequenceLike, ...]) -> dict[str, SequenceLike]:
    return {f"{argument}[{index}]": sequence for index, sequence in enumerate(sequences)}

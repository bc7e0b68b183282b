"""The significant pairs and the prefix table of Duraj's paper. They need a strict order."""

from __future__ import annotations

import operator
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from lcis import _native
from lcis._column import Column
from lcis._options import Options, run
from lcis._pieces import Array, convert
from lcis._read import SequenceLike
from lcis._unify import arrays_of, prepare

if TYPE_CHECKING:
    from typing_extensions import Unpack


def significant_pairs(a: SequenceLike, b: SequenceLike, **options: Unpack[Options]) -> NDArray[np.intp]:
    """The significant pairs, as rows of an index in `a`, an index in `b`, and the length that ends there.

    Two equal elements are a significant pair if no other two of that value, with neither index later, end as long a
    common subsequence. The rows come value by value. There can be almost quadratically many: `memory_limit` bounds
    them, and the scratch memory separately. The order must be strict, and `algorithm` and `min_length` play no part.

    >>> lcis.significant_pairs([1, 2, 1], [1, 1, 2])
    array([[0, 0, 1],
           [1, 2, 2]])
    """
    settings = _native.Settings(options)
    columns = _prepare(a, b, settings)
    pairs = run(_native.significant_pairs, settings, arrays_of(columns))
    for side, column in enumerate(columns):
        column.restore_positions(pairs[:, side])
    return pairs


def count_significant_pairs(a: SequenceLike, b: SequenceLike, **options: Unpack[Options]) -> int:
    """As `significant_pairs`, but only counts them, which is quicker.

    >>> lcis.count_significant_pairs([1, 2, 1], [1, 1, 2])
    2
    """
    settings = _native.Settings(options)
    return run(_native.count_significant_pairs, settings, arrays_of(_prepare(a, b, settings)))


def prefix_table(a: SequenceLike, b: SequenceLike, **options: Unpack[Options]) -> PrefixTable:
    """The answer for every two prefixes of `a` and `b`.

    The table can be almost quadratic in size: `memory_limit` bounds it. The order must be strict, and `algorithm` and
    `min_length` play no part.

    >>> table = lcis.prefix_table([1, 3, 2, 4], [1, 2, 3, 4])
    >>> table.length(2, 2), table.length(2, 3), table.length(4, 4)
    (1, 2, 3)
    """
    settings = _native.Settings(options)
    columns = _prepare(a, b, settings)
    # The table keeps these for `pickle`, and they may be the caller's own.
    arrays = tuple([convert(values, values.dtype) for values in arrays_of(columns)])
    table = run(_native.prefix_table, settings, arrays)
    return PrefixTable(table, settings.order, arrays, tuple([column.positions for column in columns]))


class PrefixTable:
    """What `prefix_table` returns. It does not refer to the sequences, and may be read from many threads.

    Its pickle holds the two sequences as numbers, as the table itself can be far larger. Loading one solves them again.
    """

    def __init__(
        self, table: _native.PrefixTable, order: str, arrays: tuple[Array, ...], positions: tuple[Array | None, ...]
    ) -> None:
        self._table = table
        self._order = order
        self._arrays = arrays
        self._positions = positions

    def __getstate__(self) -> dict[str, Any]:
        # Stored pickles depend on this form, and on the name of this class and its module.
        return {
            "order": self._order,
            "values": [_to_plain(values) for values in self._arrays],
            "positions": [None if positions is None else _to_plain(positions) for positions in self._positions],
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._order = state["order"]
        self._arrays = tuple([_from_plain(*plain) for plain in state["values"]])
        self._positions = tuple([None if plain is None else _from_plain(*plain) for plain in state["positions"]])
        self._table = _native.prefix_table(_native.Settings({"order": self._order}), self._arrays)

    def length(self, a_len: int, b_len: int) -> int:
        """The length for `a[:a_len]` and `b[:b_len]`, in O(log² n) time. Neither may be negative.

        >>> lcis.prefix_table([1, None, 2], [1, 2], missing="skip").length(2, 100)
        1
        """
        return self._table.length(_kept_among(a_len, self._positions[0]), _kept_among(b_len, self._positions[1]))


def _to_plain(array: Array) -> tuple[str, bytes]:
    """The type, with its byte order, and the bytes. NumPy's own pickles do not load in all of its versions."""
    return array.dtype.str, array.tobytes()


def _from_plain(dtype: str, data: bytes) -> Array:
    return convert(np.frombuffer(data, dtype), np.dtype(dtype).newbyteorder("="))


def _kept_among(count: int, positions: NDArray[np.intp] | None) -> int:
    """How many of a sequence's first `count` elements were kept. A negative count is left for the table to refuse."""
    if positions is None or operator.index(count) < 0:
        return count
    return int(positions.searchsorted(min(operator.index(count), _native.MAX_LENGTH)))


def _prepare(a: SequenceLike, b: SequenceLike, settings: _native.Settings) -> list[Column]:
    return prepare({"a": a, "b": b}, settings, common_to_all=True)

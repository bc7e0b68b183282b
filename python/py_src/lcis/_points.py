"""The best chains of rows that may have an x, a weight and a group besides their value."""

from __future__ import annotations

import numbers
from collections.abc import Iterator
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lcis import _native, _objects, _short
from lcis._column import Column, Kind
from lcis._options import Options, run
from lcis._pieces import Array, take, transform
from lcis._read import SequenceLike, collect, read
from lcis._unify import prepare

if TYPE_CHECKING:
    from typing_extensions import Unpack

_NAMES = ("values", "x", "weights", "groups")


class Scores(NamedTuple):
    """What `scores` returns: three arrays, with an element for each row.

    Attributes:
        scores: The weight of the heaviest chain that ends in the row. Without weights, that is its length.
        in_some: Whether the row is in at least one of its group's best chains.
        in_all: Whether it is in every one. Such a row is also in some.
    """

    scores: NDArray[np.float64]
    in_some: NDArray[np.bool_]
    in_all: NDArray[np.bool_]


def chain(
    values: SequenceLike,
    *,
    x: SequenceLike | None = None,
    weights: SequenceLike | None = None,
    groups: SequenceLike | None = None,
    ties: Literal["latest", "earliest"] = "latest",
    **options: Unpack[Options],
) -> NDArray[np.intp]:
    """The positions of a best chain of each group: the groups in rising order, and each chain from its start.

    A chain is rows of one group, along which x rises and the values are in `order`. In a strict order x rises strictly
    too, and otherwise it may repeat. A best chain has the greatest total weight. The rows may come in any order.

    >>> lcis.chain([1, 3, 2, 4]), lcis.chain([1, 3, 2, 4], ties="earliest")
    (array([0, 2, 3]), array([0, 1, 3]))
    >>> lcis.chain([7, 9, 8, 5], x=[2, 3, 3, 1], weights=[1, 2.5, 1, 1])
    array([3, 0, 1])
    >>> lcis.chain([1, 5, 2, 6], groups=["red", "blue", "red", "blue"])
    array([1, 3, 0, 2])

    Args:
        values: Any sequence. `key` and `order` apply to this column alone.
        x: Any sequence. By default a row's x is its position.
        weights: Finite numbers, or by default 1 for each row. A row that weighs 0 or less is never taken. Whole weights
            whose total is below 2**53 are exact, and others may be rounded.
        groups: Labels that `<` orders. By default all the rows are one group.
        ties: Line a group's rows up by x. Put those of equal x in `order` if that is not strict, against it if it is,
            and then by position. Of the best chains, "earliest" has the earliest first row in that line, then the
            earliest second, and so on. "latest" has the latest last row, then the latest before that, and so on.
        options: See `Options`. `missing="skip"` leaves out a row that lacks any of its cells. `algorithm` must be
            "auto", and `min_length` and `threads` play no part.
    """
    settings = _native.Settings(options)
    arrays, rows = _ready((values, x, weights, groups), settings)
    found = run(_native.chain, settings, arrays, ties)
    if rows is not None:
        rows.restore_positions(found)
    return found


def scores(
    values: SequenceLike,
    *,
    x: SequenceLike | None = None,
    weights: SequenceLike | None = None,
    groups: SequenceLike | None = None,
    **options: Unpack[Options],
) -> Scores:
    """For each row, the weight of the heaviest chain that ends in it, and whether it is in some or all best chains.

    The arguments are those of `chain`. A row that is left out, or weighs 0 or less, has the score 0 and is in no chain.

    >>> scored = lcis.scores([1, 3, 2, 4, 0])
    >>> scored.scores
    array([1., 2., 2., 3., 1.])
    >>> scored.in_some, scored.in_all
    (array([ True,  True,  True,  True, False]), array([ True, False, False,  True, False]))
    """
    settings = _native.Settings(options)
    arrays, rows = _ready((values, x, weights, groups), settings)
    found = run(_native.scores, settings, arrays)
    return Scores(*found) if rows is None else Scores(*[rows.spread(array, 0) for array in found])


def _ready(sequences: tuple[Any, ...], settings: _native.Settings) -> tuple[list[Array | None], Column | None]:
    """An array for each column that is given. Unless they came the short way, also a column that knows their rows."""
    given = {name: sequence for name, sequence in zip(_NAMES, sequences, strict=True) if sequence is not None}
    if "values" not in given:
        raise TypeError("values must be a sequence, not NoneType")
    short = {
        name: _short.arrays((sequence,), settings, takes_times=name != "weights") for name, sequence in given.items()
    }
    arrays = {name: found[0] for name, found in short.items() if found is not None}
    if len(arrays) == len(given):
        return [arrays.get(name) for name in _NAMES], None

    # An iterator that is given twice would be empty the second time.
    iterators = {id(sequence): sequence for sequence in given.values() if isinstance(sequence, Iterator)}
    lists = {identity: collect(iterator) for identity, iterator in iterators.items()}
    columns = [_prepare(lists.get(id(sequence), sequence), name, settings) for name, sequence in given.items()]
    columns = _keep_whole_rows(columns)
    for column in columns:
        arrays[column.name] = column.values
        if column.name == "weights":
            _refuse_infinity(column)
    return [arrays.get(name) for name in _NAMES], columns[0]


def _prepare(sequence: Any, name: str, settings: _native.Settings) -> Column:
    """Each column has a type of its own, so it is prepared on its own."""
    if name != "values":
        settings = settings.without_key()
    if name == "weights":
        return _as_weights(read(sequence, name, settings))
    return prepare({name: sequence}, settings, common_to_all=True)[0]


def _as_weights(column: Column) -> Column:
    """Weights are added up, so ranks cannot stand in for them. Numbers that no array holds are rounded to floats."""
    if column.kind is Kind.NUMBERS:
        return column
    column = _objects.as_objects(column)
    weights = np.empty(len(column.values))
    for index, value in enumerate(column.values):
        # NumPy counts its durations among the integers.
        if not isinstance(value, numbers.Real | Decimal) or isinstance(value, np.timedelta64):
            raise TypeError(f"{column.place(index)} has the type {type(value).__name__}, but a weight is a number")
        try:
            weights[index] = float(value)
        except OverflowError:
            raise ValueError(f"{column.place(index)} is too large for a float") from None
    return column.holding(Kind.NUMBERS, weights)


def _refuse_infinity(weights: Column) -> None:
    """The solver would do so too, but its index would not count the rows that are left out."""
    if weights.left_out and (is_infinite := transform(weights.values, np.isinf, bool)).any():
        raise ValueError(f"{weights.place(int(is_infinite.argmax()))} is infinite")


def _keep_whole_rows(columns: list[Column]) -> list[Column]:
    """Leaves out of every column the rows that any has left out."""
    size = columns[0].size
    for column in columns:
        if column.size != size:
            raise ValueError(f"{column.name} and values have different lengths")
    if not any(column.left_out for column in columns):
        return columns
    lacks_a_cell = np.zeros(size, bool)
    for column in columns:
        lacks_a_cell |= column.spread(np.zeros(len(column.values), bool), True)
    return [
        column.without(lacks_a_cell if column.positions is None else take(lacks_a_cell, column.positions))
        for column in columns
    ]

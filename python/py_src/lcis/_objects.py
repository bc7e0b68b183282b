"""Columns of Python objects: their keys, what they turn out to hold, and their ranks."""

import math
from bisect import bisect_right
from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate, chain, pairwise
from types import SimpleNamespace
from typing import Any

import numpy as np

from lcis import _missing, _native
from lcis._column import Column, Kind
from lcis._native import types_in
from lcis._pieces import convert, map_objects, take, to_objects

_NUMPY_NUMBERS = {np.dtype(code).type for code in ("i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f4", "f8")}
_NUMPY_TIMES = (np.datetime64, np.timedelta64)
# NumPy orders these, or broadcasts over them, where Python would refuse.
_UNORDERED = (complex, np.complexfloating, np.void, np.ndarray)
# These are never missing, and compare exactly.
_ORDINARY = {int, bool, str, bytes, tuple, Fraction, date, timedelta}
# A tuple that holds one of these needs `_exact`.
_INEXACT_PARTS = (np.number, tuple)

# For `_native.stand_ins`, which takes the objects that `classify` and `_times` would leave as they are.
KNOWN_TYPES = SimpleNamespace(
    total=(str, int, bytes, Fraction, date, timedelta),
    unusual=(type(None), float, Decimal, datetime, np.generic, *_UNORDERED),
    inexact_parts=_INEXACT_PARTS,
    datetime=datetime,
    decimal=Decimal,
)


def as_objects(column: Column) -> Column:
    """The elements as objects. Numbers become Python's own, whose arithmetic in a key does not wrap."""
    values = column.values
    if column.labels is not None:
        values = take(to_objects(column.labels), values)
    elif column.kind is Kind.CHARACTERS:
        values = to_objects(values, lambda piece: map(chr, piece.tolist()))
    elif values.dtype.kind in "mMV":
        # `tolist` would drop the unit of a time, and the names of a record's fields.
        values = to_objects(values)
    elif values.dtype != object:
        values = to_objects(values, np.ndarray.tolist)
    return column.holding(Kind.OBJECTS, values)


def apply_key(column: Column, key: Callable[[Any], Any], skip: bool) -> Column:
    """The keys of the elements. Unless missing values are skipped, the key sees those too."""
    column = _missing.drop_masked_constants(column)
    if skip:
        column = _missing.drop_from_objects(column, skip)
    return column.holding(Kind.OBJECTS, map_objects(column.values, key))


def classify(column: Column, skip: bool) -> Column:
    """Drops what is missing, refuses what has no order, and finds out whether the rest are numbers, words or times."""
    if words := _native.read_words(column.values):
        return replace(column, kind=Kind.WORDS, values=words[0], labels=words[1])
    types = types_in(column.values)
    if len(types) == 1 and types <= _NUMPY_NUMBERS:
        # As from `list(array)`. Going back to an array is several times as quick as going through Python's numbers.
        return _missing.drop_from_array(column.holding(Kind.NUMBERS, convert(column.values, next(iter(types)))), skip)
    if _any_subclass(types, (np.generic, np.ndarray)):
        column = _missing.drop_masked_constants(column)
        column = column.holding(Kind.OBJECTS, map_objects(column.values, _exact))
    elif tuple in types and _any_subclass(_native.types_in_tuples(column.values), _INEXACT_PARTS):
        column = column.holding(Kind.OBJECTS, map_objects(column.values, _exact))
    if not types <= _ORDINARY:
        column = _missing.drop_from_objects(column, skip)
        types = types_in(column.values)

    if _any_subclass(types, _UNORDERED):
        index = next(index for index, value in enumerate(column.values) if isinstance(value, _UNORDERED))
        raise TypeError(f"{column.place(index)} has the type {type(column.values[index]).__name__}, which has no order")
    if _any_subclass(types, _NUMPY_TIMES):
        return column.holding(Kind.TIMES, column.values)
    numbers = _native.read_numbers(column.values, refuses_nan=False)
    return column if numbers is None else column.holding(Kind.NUMBERS, numbers)


def rank(columns: list[Column]) -> list[Column]:
    """Replaces each value with its rank among those of all the columns. This is slow, and suits any values."""
    # Of a column of words, only the labels are sorted.
    listed = [as_objects(column).values if column.labels is None else column.labels for column in columns]
    starts = [0, *accumulate(map(len, listed))]

    def describe(place: int) -> str:
        owner = bisect_right(starts, place) - 1
        # What cannot be compared with one word cannot be compared with any.
        return columns[owner].place(place - starts[owner] if columns[owner].labels is None else 0)

    all_ranks = _native.rank(chain.from_iterable(listed), starts[-1], describe)
    ranks = [all_ranks[start:end] for start, end in pairwise(starts)]
    return [
        column.holding(Kind.NUMBERS, own if column.labels is None else take(own, column.values))
        for column, own in zip(columns, ranks, strict=True)
    ]


def _exact(value: Any) -> Any:
    """A NumPy scalar as the Python value that it stands for. NumPy's own comparisons round to a common type."""
    if type(value) is tuple:
        # Zipping arrays makes tuples of such scalars.
        return tuple([_exact(part) for part in value])
    if type(value) is np.ndarray and value.ndim == 0:
        value = value[()]
    if not isinstance(value, np.generic) or isinstance(value, _NUMPY_TIMES + _UNORDERED):
        return value
    if isinstance(value, np.longdouble):
        if not np.isfinite(value):
            return float(value)
        fraction = Fraction(*value.as_integer_ratio())
        rounded = float(value)
        return rounded if math.isfinite(rounded) and rounded == fraction else fraction
    return value.item()


def _any_subclass(types: frozenset[type], bases: tuple[type, ...]) -> bool:
    return any(issubclass(found, bases) for found in types)

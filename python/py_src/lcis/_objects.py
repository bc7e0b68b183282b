"""Columns of Python objects: their keys, what they turn out to hold, and their ranks."""

import math
from bisect import bisect_right
from collections.abc import Callable
from fractions import Fraction
from itertools import accumulate, chain
from typing import Any

import numpy as np

from lcis import _missing, _native
from lcis._column import Column, Kind
from lcis._pieces import Array, convert, map_objects, pieces, to_objects, types_in

_NUMPY_NUMBERS = {np.dtype(code).type for code in ("i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f4", "f8")}
_NUMPY_TIMES = (np.datetime64, np.timedelta64)
# NumPy orders these, or broadcasts over them, where Python would refuse.
_UNORDERED = (complex, np.complexfloating, np.void, np.ndarray)
# These are never missing, and compare exactly.
_ORDINARY = {int, bool, str, bytes, tuple, Fraction}


def as_objects(column: Column) -> Column:
    """The elements as objects. Numbers become Python's own, whose arithmetic in a key does not wrap."""
    values = column.values
    if column.kind is Kind.CHARACTERS:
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
    """Drops what is missing, refuses what has no order, and finds out whether the rest are numbers or times."""
    types = types_in(column.values)
    if len(types) == 1 and types <= _NUMPY_NUMBERS:
        # As from `list(array)`. Going back to an array is several times as quick as going through Python's numbers.
        return _missing.drop_from_array(column.holding(Kind.NUMBERS, convert(column.values, types.pop())), skip)
    if _any_subclass(types, (np.generic, np.ndarray)):
        column = _missing.drop_masked_constants(column)
        column = column.holding(Kind.OBJECTS, map_objects(column.values, _exact))
    elif tuple in types and _any_subclass(_types_in_tuples(column.values), (np.number, tuple)):
        column = column.holding(Kind.OBJECTS, map_objects(column.values, _exact))
    if not types <= _ORDINARY:
        column = _missing.drop_from_objects(column, skip)
        types = types_in(column.values)

    if _any_subclass(types, _UNORDERED):
        index = next(index for index, value in enumerate(column.values) if isinstance(value, _UNORDERED))
        raise TypeError(f"{column.place(index)} has the type {type(column.values[index]).__name__}, which has no order")
    if _any_subclass(types, _NUMPY_TIMES):
        return column.holding(Kind.TIMES, column.values)
    numbers = _native.read_numbers(column.values)
    return column if numbers is None else column.holding(Kind.NUMBERS, numbers)


def rank(columns: list[Column]) -> list[Column]:
    """Replaces each value with its rank among those of all the columns. This is slow, and suits any values."""
    starts = [0, *accumulate(len(column.values) for column in columns)]

    def describe(place: int) -> str:
        owner = bisect_right(starts, place) - 1
        return columns[owner].place(place - starts[owner])

    ranks = _native.rank(chain.from_iterable([as_objects(column).values for column in columns]), starts[-1], describe)
    return [
        column.holding(Kind.NUMBERS, ranks[start : start + len(column.values)])
        for column, start in zip(columns, starts, strict=False)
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


def _types_in_tuples(values: Array) -> set[type]:
    types: set[type] = set()
    for piece in pieces(len(values)):
        types.update([type(part) for value in values[piece] if type(value) is tuple for part in value])
    return types


def _any_subclass(types: set[type], bases: tuple[type, ...]) -> bool:
    return any(issubclass(found, bases) for found in types)

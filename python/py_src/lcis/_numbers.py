"""Arrays of different number types, brought to one type without changing a value."""

from typing import Any

import numpy as np

from lcis import _objects
from lcis._column import Column, Kind
from lcis._pieces import Array, Mask, convert, pieces, transform

# For each kind of number, the type that holds all of that kind.
_WIDEST: dict[str, np.dtype[Any]] = {"i": np.dtype(np.int64), "f": np.dtype(np.float64), "u": np.dtype(np.uint64)}


def unify(columns: list[Column], common_to_all: bool) -> list[Column]:
    dtype = _exact_type(columns)
    if dtype is None:
        if not common_to_all:
            return _objects.rank(columns)
        # A value that the first column's type cannot hold is not in that column, so it is not common to all.
        dtype = _WIDEST[columns[0].values.dtype.kind]
        columns = [_without_misfits(column, dtype) for column in columns]
    return [
        column if column.values.dtype == dtype else column.holding(Kind.NUMBERS, convert(column.values, dtype))
        for column in columns
    ]


def _exact_type(columns: list[Column]) -> np.dtype[Any] | None:
    """A type that holds every value exactly, if there is one."""
    dtypes = {column.values.dtype for column in columns}
    promoted = np.result_type(*dtypes)
    # NumPy's choice is exact, unless it takes 64-bit integers to floats.
    if promoted.kind != "f" or not any(dtype.kind != "f" and dtype.itemsize == 8 for dtype in dtypes):
        return promoted
    for dtype in _WIDEST.values():
        if all(_all_fit(column.values, dtype) for column in columns):
            return dtype
    return None


def _all_fit(values: Array, dtype: np.dtype[Any]) -> bool:
    return all(_fits(values[piece], dtype).all() for piece in pieces(len(values)))


def _without_misfits(column: Column, dtype: np.dtype[Any]) -> Column:
    return column.without(transform(column.values, lambda piece: ~_fits(piece, dtype), bool))


def _fits(values: Array, dtype: np.dtype[Any]) -> Mask:
    """Marks the values that `dtype`, one of the widest types, holds exactly."""
    values = values.astype(_WIDEST[values.dtype.kind], copy=False)
    fits: Mask
    if values.dtype == dtype:
        fits = np.ones(len(values), bool)
    elif dtype.kind == "f":
        # The largest integers round up to a float that is out of their type's range, and cannot be cast back.
        rounded = values.astype(dtype)
        can_return = _fits(rounded, values.dtype)
        fits = can_return & (np.where(can_return, rounded, 0).astype(values.dtype) == values)
    elif values.dtype.kind == "f":
        # Both bounds are exact as floats, which the largest integer itself is not.
        limits = np.iinfo(dtype)
        fits = (values >= float(limits.min)) & (values < float(limits.max + 1)) & (values == np.floor(values))
    else:
        # int64 and uint64 agree just where the top bit is clear.
        fits = values.view(np.int64) >= 0
    return fits

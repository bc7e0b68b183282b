"""Work on long arrays a piece at a time, since Python notices Ctrl-C only between two calls of NumPy."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

Array = NDArray[Any]
Mask = NDArray[np.bool_]

# Even at a few microseconds an element, a piece takes well under 0.2 s.
PIECE = 1 << 14


def pieces(length: int) -> Iterator[slice]:
    return (slice(start, start + PIECE) for start in range(0, length, PIECE))


def transform(array: Any, function: Callable[[Any], Any], dtype: DTypeLike) -> Array:
    """`function(array)`, for a function that works elementwise on anything that can be sliced."""
    result = np.empty(len(array), dtype)
    for piece in pieces(len(array)):
        result[piece] = function(array[piece])
    return result


def convert(array: Array, dtype: DTypeLike) -> Array:
    """A copy of the array in this type."""
    # Callers have checked that the type holds every value. If another thread has since written a NaN, NumPy would warn.
    with np.errstate(invalid="ignore"):
        return transform(array, lambda piece: piece, dtype)


def take(table: Array, indices: Array) -> Array:
    """`table[indices]`."""
    return transform(indices, table.take, table.dtype)


def to_objects(array: Any, elements: Callable[[Any], Iterable[Any]] = iter) -> Array:
    """An array of the objects that `elements` finds in each piece. Unlike `np.array`, it never looks inside them."""
    return transform(array, lambda piece: np.fromiter(elements(piece), object, len(piece)), object)


def map_objects(array: Array, function: Callable[[Any], Any]) -> Array:
    """An array of `function(value)` for each value."""
    # A list, because a generator or `map` would swallow a StopIteration from the function.
    return to_objects(array, lambda piece: [function(value) for value in piece])

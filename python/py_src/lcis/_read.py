"""Each kind of container, read as a column without what is masked or missing."""

from __future__ import annotations

import array as standard_array
import sys
from collections.abc import Iterable, Mapping, Set, Sized
from itertools import islice
from typing import Any, Protocol, TypeAlias

import numpy as np

from lcis import _missing, _native, _objects, _pandas
from lcis._column import Column, Kind
from lcis._pieces import PIECE, Array, convert, to_objects, transform


class SupportsArray(Protocol):
    def __array__(self) -> Array: ...


SequenceLike: TypeAlias = Iterable[Any] | SupportsArray


def read(sequence: Any, name: str, settings: _native.Settings) -> Column:
    """The values to compare: the sequence's own, or their keys."""
    _check_length(sequence, name)
    if settings.key is None and _has_foreign_categories(sequence):
        raise TypeError(f"{name} has ordered categories that would be lost: pass a pandas Categorical, or their codes")
    column = _read_container(sequence, name, settings)
    if settings.key is not None:
        column = _objects.apply_key(_objects.as_objects(column), settings.key, settings.skips_missing)
    if column.kind is Kind.OBJECTS:
        return _objects.classify(column, settings.skips_missing)
    column = _missing.drop_from_array(column, settings.skips_missing)
    return _in_native_form(column)


def list_sequences(sequences: Any, name: str) -> tuple[Any, ...]:
    """The rows, or the columns, of a matrix."""
    if _pandas.is_frame(sequences):
        raise TypeError(f"{name} is a DataFrame: pass [frame[label] for label in frame] to compare its columns")
    if isinstance(sequences, str | bytes) or not _has_positions(sequences):
        raise TypeError(f"{name} must be a sequence of sequences, not {type(sequences).__name__}")
    return tuple(_collect(sequences))


def _read_container(sequence: Any, name: str, settings: _native.Settings) -> Column:
    if type(sequence) in (list, tuple, range):
        # A key must see the elements themselves: True, and not 1.
        numbers = _native.read_numbers(sequence) if settings.key is None else None
        if numbers is not None:
            return Column(name, Kind.NUMBERS, numbers)
    elif isinstance(sequence, str):
        return Column(name, Kind.CHARACTERS, transform(sequence, _code_points, np.uint32))
    elif isinstance(sequence, bytes | bytearray | memoryview | standard_array.array):
        return _read_array(np.asarray(memoryview(sequence)), name)
    elif isinstance(sequence, np.ndarray):
        return _read_array(sequence, name)
    elif _pandas.is_column(sequence):
        if _pandas.has_plain_values(sequence):
            return _read_array(sequence.to_numpy(), name)
        return _pandas.read(sequence, name, settings)
    elif hasattr(sequence, "__array__"):
        return _read_array(_foreign_array(sequence, name), name)
    elif not _has_positions(sequence):
        raise TypeError(f"{name} must be a sequence, not {type(sequence).__name__}")
    return Column(name, Kind.OBJECTS, to_objects(_collect(sequence)))


def _read_array(array: Array, name: str) -> Column:
    if array.ndim != 1:
        error = TypeError if array.ndim == 0 else ValueError
        raise error(f"{name} must have one dimension, not {array.ndim}")
    _check_length(array, name)
    # `np.ma` is slow to import, and there is no masked array until somebody has imported it.
    is_masked = "numpy.ma" in sys.modules and isinstance(array, np.ma.MaskedArray)
    data = np.ma.getdata(array) if is_masked else array
    if type(data).__array_ufunc__ is not np.ndarray.__array_ufunc__:
        # Such as a quantity with a unit, whose bare numbers would compare wrongly.
        raise TypeError(f"{name} is a {type(data).__name__}, which compares in its own way: pass a plain array")

    values = np.asarray(data)
    if values.dtype.kind in "biu" or values.dtype.type in (np.float16, np.float32, np.float64):
        column = Column(name, Kind.NUMBERS, values)
    else:
        column = Column(name, Kind.TIMES if values.dtype.kind in "mM" else Kind.OBJECTS, values)
    if is_masked and np.ma.getmask(array) is not np.ma.nomask:
        if array.dtype.names:
            raise TypeError(f"{name} is a masked array of records: pass one of its fields")
        column = column.without(np.ma.getmaskarray(array))
    return _objects.as_objects(column) if column.kind is Kind.OBJECTS else column


def _foreign_array(sequence: Any, name: str) -> Array:
    """Another library's array. One that has no NumPy type of its own can lose something on the way to one."""
    array: Array = np.asanyarray(sequence)
    if array.ndim != 1 or isinstance(getattr(sequence, "dtype", None), np.dtype):
        return array
    refusal = f"{name} is a {type(sequence).__name__}, and NumPy may have"
    if array.dtype.kind == "M":
        raise TypeError(f"{refusal} dropped its time zone: pass a NumPy array or a pandas Series")
    if array.dtype == np.float64:
        # Integers with gaps come as floats with NaN, and those from 2**53 up are rounded.
        has_gaps = transform(array, np.isnan, bool).any()
        if has_gaps and transform(array, lambda piece: np.isfinite(piece) & (abs(piece) >= 2**53), bool).any():
            raise TypeError(f"{refusal} rounded its values: pass a list, a masked array or a pandas Series")
    return array


def _has_foreign_categories(sequence: Any) -> bool:
    """Whether this is an Enum of Polars or an ordered dictionary of Arrow. NumPy would get only their labels."""
    dtype = getattr(sequence, "dtype", None)
    arrow_type = getattr(sequence, "type", None) if dtype is None else getattr(dtype, "pyarrow_dtype", None)
    return type(dtype).__name__ == "Enum" or getattr(arrow_type, "ordered", False) is True


def _in_native_form(column: Column) -> Column:
    """Copies numbers only if the solver cannot read them where they are."""
    values = column.values
    if values.dtype.kind in "mM" or _native.are_readable((values,)):
        return column
    wider = {np.bool_: np.uint8, np.float16: np.float32}
    dtype = wider.get(values.dtype.type, values.dtype.newbyteorder("="))
    return column.holding(column.kind, convert(values, dtype))


def _has_positions(sequence: Any) -> bool:
    if isinstance(sequence, Set | Mapping):
        return False
    return isinstance(sequence, Iterable) or (isinstance(sequence, Sized) and hasattr(sequence, "__getitem__"))


def _check_length(sequence: Any, name: str) -> None:
    """Refuses a range or a broadcast array that is too long, before anything tries to copy it."""
    if isinstance(sequence, range):
        # `len` would overflow.
        is_too_long = bool(sequence[_native.MAX_LENGTH :])
    else:
        is_too_long = isinstance(sequence, np.ndarray) and sequence.ndim == 1 and len(sequence) > _native.MAX_LENGTH
    if is_too_long:
        raise ValueError(f"{name} is longer than {_native.MAX_LENGTH} elements")


def _collect(values: Iterable[Any]) -> list[Any]:
    collected: list[Any] = []
    iterator = iter(values)
    while piece := list(islice(iterator, PIECE)):
        collected += piece
    return collected


def _code_points(text: str) -> Array:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")

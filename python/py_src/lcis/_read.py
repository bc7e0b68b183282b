"""Each kind of container, read as a column without what is masked or missing."""

from __future__ import annotations

import array as standard_array
import sys
from collections.abc import Iterable, Mapping, Set, Sized
from dataclasses import replace
from itertools import islice
from typing import Any, Protocol, TypeAlias

import numpy as np

from lcis import _arrow, _foreign, _missing, _native, _objects, _pandas
from lcis._column import Column, Kind
from lcis._pieces import PIECE, Array, convert, to_objects, transform


class SupportsArray(Protocol):
    def __array__(self) -> Array: ...


SequenceLike: TypeAlias = Iterable[Any] | SupportsArray


def read(sequence: Any, name: str, settings: _native.Settings) -> Column:
    """The values to compare: the sequence's own, or their keys."""
    _check_length(sequence, name)
    column = _read_container(sequence, name, settings)
    if settings.key is not None:
        column = _objects.apply_key(_objects.as_objects(column), settings.key, settings.skips_missing)
    if column.kind is Kind.OBJECTS:
        return _objects.classify(column, settings.skips_missing)
    column = _missing.drop_from_array(column, settings.skips_missing)
    return _in_native_form(column)


def list_sequences(sequences: Any, name: str) -> tuple[Any, ...]:
    """The rows, or the columns, of a matrix."""
    if type(sequences) not in (list, tuple):
        _foreign.refuse_groups(sequences, name)
        sequences = _foreign.columns_of(_foreign.unwrap(sequences))
    if isinstance(sequences, str | bytes) or not _has_positions(sequences):
        raise TypeError(f"{name} must be a sequence of sequences, not {type(sequences).__name__}")
    return tuple(collect(sequences))


def _read_container(sequence: Any, name: str, settings: _native.Settings) -> Column:
    if type(sequence) in (list, tuple, range):
        # A key must see the elements themselves: True, and not 1.
        numbers = _native.read_numbers(sequence, refuses_nan=False) if settings.key is None else None
        if numbers is not None:
            return Column(name, Kind.NUMBERS, numbers)
    elif isinstance(sequence, str):
        return Column(name, Kind.CHARACTERS, transform(sequence, _code_points, np.uint32))
    elif isinstance(sequence, bytes | bytearray | memoryview | standard_array.array):
        return _read_array(np.asarray(memoryview(sequence)), name)
    elif isinstance(sequence, np.ndarray):
        return _read_array(sequence, name)
    elif _pandas.is_column_type(type(sequence)):
        if _pandas.has_plain_values(sequence):
            return _read_array(sequence.to_numpy(), name)
        return _pandas.read(sequence, name, settings)
    else:
        return _read_foreign(sequence, name, settings)
    return Column(name, Kind.OBJECTS, to_objects(collect(sequence)))


def _read_foreign(sequence: Any, name: str, settings: _native.Settings) -> Column:
    """Reads anything else, in the most exact way that it offers."""
    if (content := _foreign.unwrap(sequence)) is not sequence:
        return _read_container(content, name, settings)
    exported = _foreign.export(sequence) if _foreign.offers_arrow(type(sequence)) else None
    if isinstance(exported, _native.ArrowColumn):
        return _arrow.read(exported, name, settings)
    if settings.key is None:
        _foreign.refuse_groups(sequence, name)
        _foreign.refuse_categories(sequence, name)
    if exported != "opaque" and hasattr(sequence, "__array__"):
        return _read_array(_foreign.as_array(sequence, name), name)
    if exported is not None:
        sequence = _foreign.own_objects(sequence, name)
    if not _has_positions(sequence):
        raise TypeError(f"{name} must be a sequence, not {type(sequence).__name__}")
    return Column(name, Kind.OBJECTS, to_objects(collect(sequence)))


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


def _in_native_form(column: Column) -> Column:
    """Copies numbers only if the solver cannot read them where they are."""
    values = column.values
    if values.dtype.kind in "mM" or _native.are_readable((values,)):
        return column
    wider = {np.bool_: np.uint8, np.float16: np.float32}
    dtype = wider.get(values.dtype.type, values.dtype.newbyteorder("="))
    return replace(column, values=convert(values, dtype))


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


def collect(values: Iterable[Any]) -> list[Any]:
    collected: list[Any] = []
    iterator = iter(values)
    while piece := list(islice(iterator, PIECE)):
        collected += piece
    return collected


def _code_points(text: str) -> Array:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")

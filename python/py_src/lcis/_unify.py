"""The sequences of a call, as arrays of one number type whose values compare just as the sequences' do.

Each sequence is read as a column on its own. Then the columns are brought to one type, by the cheapest exact way.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from lcis import _native, _numbers, _objects, _times
from lcis._column import Column, Kind
from lcis._pieces import Array
from lcis._read import SequenceLike, read

# `prepare` takes as long to set up as it takes to read this many numbers, so reading them in vain costs little.
_SHORT = 1000


def plain_arrays(sequences: tuple[Any, ...], settings: _native.Settings) -> tuple[Array, ...] | None:
    """The short way, for plain arrays and short lists of one number type. The solver finds any NaN itself.

    None if the sequences need `prepare`.
    """
    if settings.key is not None or settings.skips_missing:
        return None
    if _native.are_readable(sequences):
        return sequences
    arrays = tuple([_short_list_as_array(sequence) for sequence in sequences])
    return arrays if _native.are_readable(arrays) else None


def _short_list_as_array(sequence: Any) -> Any:
    is_short_list = type(sequence) in (list, tuple) and len(sequence) <= _SHORT
    return _native.read_numbers(sequence) if is_short_list else sequence


def prepare(sequences: Mapping[str, SequenceLike], settings: _native.Settings, common_to_all: bool) -> list[Column]:
    """A column for each named sequence.

    If only values that are `common_to_all` the sequences matter, as they do except in a matrix, others may be left out.
    """
    # A sequence that is given twice is read once. An iterator would be empty the second time.
    distinct: dict[int, Column] = {}
    for name, sequence in sequences.items():
        if id(sequence) not in distinct:
            distinct[id(sequence)] = read(sequence, name, settings)

    # An empty sequence goes with values of any kind.
    filled = {identity: column for identity, column in distinct.items() if len(column.values)}
    unified = _unify(list(filled.values()), common_to_all) if filled else []
    empty = np.empty(0, unified[0].values.dtype if unified else np.int64)
    ready = dict(zip(filled, unified, strict=True))
    return [ready.get(id(sequence)) or Column(name, Kind.NUMBERS, empty) for name, sequence in sequences.items()]


def arrays_of(columns: list[Column]) -> tuple[Array, ...]:
    return tuple([column.values for column in columns])


def _unify(columns: list[Column], common_to_all: bool) -> list[Column]:
    kinds = {column.kind for column in columns}
    if Kind.CATEGORIES in kinds:
        _check_same_categories(columns)
        return _numbers.unify(columns, common_to_all)
    if kinds in ({Kind.NUMBERS}, {Kind.CHARACTERS}):
        return _numbers.unify(columns, common_to_all)
    if kinds & {Kind.TIMES, Kind.ZONED_TIMES} or _times.mix_zones(columns):
        return _times.unify(columns)
    return _objects.rank(columns)


def _check_same_categories(columns: list[Column]) -> None:
    first = next(column for column in columns if column.kind is Kind.CATEGORIES)
    for column in columns:
        if column.categories != first.categories:
            raise TypeError(
                f"{first.name} has ordered categories that {column.name} does not share: "
                "give both the same dtype, or use .astype(object) to compare the values themselves"
            )

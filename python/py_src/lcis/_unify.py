"""The sequences of a call, as arrays of one number type whose values compare just as the sequences' do.

Each sequence is read as a column on its own. Then the columns are brought to one type, by the cheapest exact way.
"""

from collections.abc import Mapping

import numpy as np

from lcis import _native, _numbers, _objects, _times
from lcis._column import Column, Kind
from lcis._pieces import Array
from lcis._read import SequenceLike, read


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
    identities = map(id, sequences.values())
    return [ready.get(identity) or distinct[identity].holding(Kind.NUMBERS, empty) for identity in identities]


def arrays_of(columns: list[Column]) -> tuple[Array, ...]:
    return tuple([column.values for column in columns])


def _unify(columns: list[Column], common_to_all: bool) -> list[Column]:
    kinds = {column.kind for column in columns}
    if Kind.CATEGORIES in kinds:
        _check_same_categories(columns)
        return _numbers.unify(columns, common_to_all)
    if kinds in ({Kind.NUMBERS}, {Kind.CHARACTERS}):
        return _numbers.unify(columns, common_to_all)
    if kinds & _times.KINDS or _times.mix_zones(columns):
        return _times.unify(columns)
    return _objects.rank(columns)


def _check_same_categories(columns: list[Column]) -> None:
    first = next(column for column in columns if column.kind is Kind.CATEGORIES)
    for column in columns:
        if column.kind is not Kind.CATEGORIES or column.labels != first.labels:
            raise TypeError(
                f"{first.name} has ordered categories that {column.name} does not share: "
                "give both the same dtype, or use .astype(object) to compare the values themselves"
            )

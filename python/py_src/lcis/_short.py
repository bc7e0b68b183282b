"""The short way to the solver, for input on which setting up `prepare` would take longer than the work.

Plain arrays go as they are. Other short sequences become lists, and those become arrays in one native call. So does a
lone sequence of objects, however long, which need not be sorted. Where anything is missing or unusual, this gives up
and leaves it to `prepare`.
"""

import sys
from collections import deque
from collections.abc import Callable
from functools import lru_cache
from itertools import islice
from typing import Any

import numpy as np

from lcis import _foreign, _native, _pandas
from lcis._pieces import Array

# `prepare` takes as long to set up as it takes to read this many numbers, so reading them in vain costs little.
_SHORT = 500
_NAT = np.iinfo(np.int64).min

# The elements, or None if they are not to be listed, and their unit. Times are listed as counts, which can be compared
# only if their units are equal. Anything else has the unit None.
_Listed = tuple[Any, object]
_UNLISTED = (None, None)


def arrays(
    sequences: tuple[Any, ...], settings: _native.Settings, takes_times: bool = True
) -> tuple[Array, ...] | None:
    """Arrays of one number type, or None. Unless it is to be skipped, the solver finds any NaN itself."""
    if settings.key is not None:
        return None
    skip = settings.skips_missing
    if not skip and _native.are_readable(sequences):
        return sequences
    ready: Any = []
    units = set()
    for sequence in sequences:
        kind: Any = type(sequence)
        values, unit = _lister(kind)(sequence)
        if values is None or len(values) > _SHORT or not (takes_times or unit is None):
            return None
        ready.append(_native.read_numbers(values, skip))
        units.add(unit)
    ready = tuple(ready)
    return ready if len(units) == 1 and _native.are_readable(ready) else None


def rank(sequence: Any, settings: _native.Settings) -> tuple[Any, _native.Settings, bool]:
    """An array that has the same longest chain as this lone sequence, the settings, and True.

    Failing that, what to `prepare`, with which settings, and False. A key is not to be called twice on an element.
    """
    kind: Any = type(sequence)
    key = settings.key
    values, unit = _lister(kind)(sequence)
    if values is None:
        return sequence, settings, False
    if key is not None:
        if unit is not None or settings.skips_missing:
            return sequence, settings, False
        masked = np.ma.masked if "numpy.ma" in sys.modules else object()
        sequence = values = [value if value is masked else key(value) for value in values]
        settings = settings.without_key()
    array = _native.stand_ins(settings, values, place)
    return (sequence, settings, False) if array is None else (array, settings, True)


def place(index: int) -> str:
    """Names an element of a lone sequence, for an error."""
    return f"sequences[0][{index}]"


@lru_cache(maxsize=64)
def _lister(kind: type) -> Callable[[Any], _Listed]:
    """The function that lists a container of this type."""
    if kind in (list, tuple):
        return lambda sequence: (sequence, None)
    if kind in (str, bytes, deque, range):
        return _list_builtin
    if kind is np.ndarray:
        return _list_array
    if _pandas.is_column_type(kind):
        return _list_pandas
    if kind is getattr(sys.modules.get("polars"), "Series", None):
        return _list_polars
    # One that has no length may be a stream, which can be read only once.
    if _foreign.offers_arrow(kind) and hasattr(kind, "__len__"):
        return _list_arrow
    return lambda _: _UNLISTED


def _list_builtin(sequence: Any) -> _Listed:
    # The length of a range can overflow.
    values = list(islice(sequence, _SHORT + 1))
    return (values, None) if len(values) <= _SHORT else _UNLISTED


def _list_array(array: Array) -> _Listed:
    dtype = array.dtype
    if array.ndim != 1 or len(array) > (_native.MAX_LENGTH if dtype.kind == "O" else _SHORT):
        return _UNLISTED
    if dtype.kind in "mM" and dtype.isnative:
        counts = array.view(np.int64).tolist()
        return _UNLISTED if _NAT in counts else (counts, dtype)
    if dtype.kind == "O":
        return array, None
    return (array.tolist(), None) if dtype.kind in "biufSU" else _UNLISTED


def _list_pandas(sequence: Any) -> _Listed:
    dtype = sequence.dtype
    if dtype.kind in "biuf":
        return (sequence.tolist(), None) if len(sequence) <= _SHORT else _UNLISTED
    if isinstance(dtype, np.dtype):
        return _list_array(sequence.to_numpy())
    chunks = _pandas.arrow_chunks(sequence)
    return _list_arrow(chunks) if _foreign.offers_arrow(type(chunks)) else _UNLISTED


def _list_polars(series: Any) -> _Listed:
    """Its own list is several times as quick to get as its Arrow column, and is exact for these types."""
    if len(series) <= _SHORT and type(series.dtype).__name__.startswith(("Int", "UInt", "Float", "String")):
        return series.to_list(), None
    return _list_arrow(series)


def _list_arrow(sequence: Any) -> _Listed:
    exported = _foreign.export(sequence) if len(sequence) <= _SHORT else None
    if not isinstance(exported, _native.ArrowColumn) or exported.nulls is not None:
        return _UNLISTED
    layout, values = exported.layout, exported.values.tolist()
    if layout == "numbers":
        return values, None
    if layout == "words":
        words = exported.detail
        return [words[code] for code in values], None
    is_time = layout in ("dates", "instants", "durations", "times of day")
    return (values, (layout, exported.detail)) if is_time and _NAT not in values else _UNLISTED

"""Times and durations in any units, as integers that compare as they do.

NumPy compares two units by casting to the finer one, which can overflow. Here the cast is checked first, and where it
would overflow the times become Python's integers.
"""

import datetime
import math
import sys
from typing import Any, NamedTuple

import numpy as np

from lcis import _objects
from lcis._column import Column, Kind
from lcis._pieces import Array, convert, map_objects, pieces, transform

KINDS = {Kind.TIMES, Kind.ZONED_TIMES, Kind.TIMES_OF_DAY}

# Each unit in attoseconds, which is NumPy's finest.
_SECOND = 10**18
_DAY = 86400 * _SECOND
_FIXED_UNITS = {"W": 7 * _DAY, "D": _DAY, "h": 3600 * _SECOND, "m": 60 * _SECOND, "s": _SECOND}
_FIXED_UNITS |= {"ms": 10**15, "us": 10**12, "ns": 10**9, "ps": 10**6, "fs": 10**3, "as": 1}
# Each unit in months.
_CALENDAR_UNITS = {"Y": 12, "M": 1}

# The Gregorian calendar repeats every 400 years.
_MONTHS_PER_CYCLE = 400 * 12
_DAYS_PER_CYCLE = 146097
_EPOCH = datetime.datetime(1970, 1, 1)

# Two times can be compared only if they measure the same one of these.
_NAIVE = "a time without a zone"
_ZONED = "a time with a zone"
_TIME_OF_DAY = "a time of day (in nanoseconds since midnight)"
_DURATION = "a duration"
_MONTHS = "a duration in months or years"
_UNITLESS = "a duration without a unit"


class _Unit(NamedTuple):
    measure: str
    # Whether `size` counts months, rather than attoseconds.
    is_calendar: bool
    size: int


class _Time(NamedTuple):
    measure: str
    # Since 1970, for a time. In attoseconds, unless the measure says otherwise.
    amount: int


def mix_zones(columns: list[Column]) -> bool:
    """Whether these are all `datetime` objects with a zone, and not all with the same one.

    Python's order of those can run in a circle, in the hour that the clocks repeat: it goes by the clock within a zone,
    and by the instant between two. A pandas Timestamp has rules of its own, so each type counts as another zone.
    """
    zones = set()
    for column in columns:
        for value in column.values:
            if not isinstance(value, datetime.datetime) or value.utcoffset() is None:
                return False
            zones.add((type(value), id(value.tzinfo)))
    return len(zones) > 1


def unify(columns: list[Column]) -> list[Column]:
    """The columns must all hold times: those of NumPy, `datetime` or pandas."""
    if all(column.values.dtype.kind in "mM" for column in columns):
        units = [_unit(column.values.dtype, column.kind) for column in columns]
        if len({(unit.measure, unit.is_calendar) for unit in units}) == 1:
            common = math.gcd(*[unit.size for unit in units])
            factors = [unit.size // common for unit in units]
            counts = [_counts(column.values) for column in columns]
            if all(map(_can_scale, counts, factors)):
                scaled = map(_scale, counts, factors)
                return [column.holding(Kind.NUMBERS, values) for column, values in zip(columns, scaled, strict=True)]

    first = next((column for column in columns if column.kind in KINDS), columns[0])
    return _objects.rank([_as_integers(column, first) for column in columns])


def _unit(dtype: np.dtype[Any], kind: Kind) -> _Unit:
    name, multiple = np.datetime_data(dtype)
    is_calendar = name in _CALENDAR_UNITS
    size = multiple * (_CALENDAR_UNITS if is_calendar else _FIXED_UNITS).get(name, 1)
    if name == "generic":
        measure = _UNITLESS
    elif kind is Kind.TIMES_OF_DAY:
        measure = _TIME_OF_DAY
    elif dtype.kind == "m":
        measure = _MONTHS if is_calendar else _DURATION
    else:
        measure = _ZONED if kind is Kind.ZONED_TIMES else _NAIVE
    return _Unit(measure, is_calendar, size)


def _counts(times: Array) -> Array:
    """The numbers of units, in place if the solver can read them there."""
    counts = times.view(np.dtype(np.int64).newbyteorder(times.dtype.byteorder))
    return counts if counts.dtype.isnative and abs(counts.strides[0]) >= counts.itemsize else convert(counts, np.int64)


def _can_scale(counts: Array, factor: int) -> bool:
    if factor == 1:
        return True
    most = np.iinfo(np.int64).max // factor
    # The least int64, whose `abs` would overflow, is NaT and has been left out.
    return most > 0 and all(abs(counts[piece]).max() <= most for piece in pieces(len(counts)))


def _scale(counts: Array, factor: int) -> Array:
    return counts if factor == 1 else transform(counts, lambda piece: piece * factor, np.int64)


def _as_integers(column: Column, first: Column) -> Column:
    """The exact count of each value, which must measure what the first value of `first` does."""
    expected = _time(first.values[0], first.kind)
    if expected is None:
        raise TypeError(f"{first.place(0)} is not a time, and cannot be compared with the times in {first.name}")

    def count(value: Any) -> int | None:
        time = _time(value, column.kind)
        return time.amount if time is not None and time.measure == expected.measure else None

    counts = map_objects(column.values, count)
    for index, found in enumerate(counts):
        if found is None:
            time = _time(column.values[index], column.kind)
            measure = "not a time" if time is None else time.measure
            raise TypeError(
                f"{first.place(0)} and {column.place(index)} cannot be compared: "
                f"the first is {expected.measure}, and the second is {measure}"
            )
    return column.holding(Kind.OBJECTS, counts)


def _time(value: Any, kind: Kind) -> _Time | None:
    pandas = sys.modules.get("pandas")
    if pandas is not None and isinstance(value, pandas.Timestamp | pandas.Timedelta):
        # These have nanoseconds, which their base classes would drop. `to_numpy` gives UTC.
        kind = Kind.TIMES if getattr(value, "tzinfo", None) is None else Kind.ZONED_TIMES
        value = value.to_numpy()

    if isinstance(value, np.datetime64 | np.timedelta64):
        unit = _unit(value.dtype, kind)
        count = int(value.view(np.int64)) * unit.size
        if unit.is_calendar and unit.measure != _MONTHS:
            count = _days_before_month(count) * _DAY
        return _Time(unit.measure, count)
    if isinstance(value, datetime.timedelta):
        return _Time(_DURATION, _attoseconds(value))
    if isinstance(value, datetime.datetime):
        on_the_clock = _attoseconds(value.replace(tzinfo=None) - _EPOCH)
        offset = value.utcoffset()
        return _Time(_NAIVE, on_the_clock) if offset is None else _Time(_ZONED, on_the_clock - _attoseconds(offset))
    if isinstance(value, datetime.date):
        return _Time(_NAIVE, _attoseconds(value - _EPOCH.date()))
    if isinstance(value, datetime.time) and value.utcoffset() is None:
        return _Time(_TIME_OF_DAY, _attoseconds(datetime.datetime.combine(_EPOCH, value, None) - _EPOCH))
    return None


def _attoseconds(duration: datetime.timedelta) -> int:
    return duration // datetime.timedelta(microseconds=1) * _FIXED_UNITS["us"]


def _days_before_month(months: int) -> int:
    """The days from 1970 to the start of a month, which is counted from January 1970 and may lie in any year."""
    cycles, months = divmod(months, _MONTHS_PER_CYCLE)
    years, month = divmod(months, 12)
    start = datetime.datetime(_EPOCH.year + years, month + 1, 1)
    return cycles * _DAYS_PER_CYCLE + (start - _EPOCH).days

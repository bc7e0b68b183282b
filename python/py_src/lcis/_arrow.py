"""Columns that offer the Arrow C interface, such as those of PyArrow and Polars, in their own types and with nulls."""

import datetime
import sys
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise
from typing import Any

import numpy as np

from lcis import _missing, _objects
from lcis._column import Column, Kind
from lcis._native import ArrowColumn, Settings
from lcis._pieces import Array, Mask, convert, map_objects, take, to_objects, transform

_ENCODED = ("dictionary", "ordered")


def read(exported: ArrowColumn, name: str, settings: Settings, null: str = "null") -> Column:
    """The column without its nulls, which errors call `null`. A key that is to see them gets None."""
    column, nulls = _decode(exported, name, keeps_order=settings.key is None)
    if settings.key is None:
        return column if nulls is None else _missing.drop(column, nulls, settings.skips_missing, null)

    present = _for_key(column if nulls is None else column.without(nulls), exported)
    return Column(name, Kind.OBJECTS, present.spread(present.values, None))


def _decode(exported: ArrowColumn, name: str, keeps_order: bool) -> tuple[Column, Mask | None]:
    """Every element, and which of them are null."""
    layout, values, detail = exported.layout, exported.values, exported.detail
    if layout in _ENCODED:
        return _look_up(exported, name, keeps_order)
    if layout == "numbers":
        column = Column(name, Kind.NUMBERS, values)
    elif layout == "words":
        column = Column(name, Kind.WORDS, values, labels=detail)
    elif layout == "decimals":
        column = Column(name, Kind.OBJECTS, to_objects(values, lambda piece: _decimals(piece, detail)))
    elif layout == "instants":
        unit, zone = detail
        column = Column(name, Kind.ZONED_TIMES if zone else Kind.TIMES, values.view(f"M8[{unit}]"))
    else:
        counts = values if values.itemsize == 8 else convert(values, np.int64)
        times = counts.view(f"M8[{detail}]" if layout == "dates" else f"m8[{detail}]")
        column = Column(name, Kind.TIMES_OF_DAY if layout == "times of day" else Kind.TIMES, times)
    return column, exported.nulls


def _decimals(digits: Array, scale: int) -> list[Decimal]:
    # Arithmetic would round to the context's precision, and reading text does not.
    return [Decimal(f"{int.from_bytes(raw, sys.byteorder, signed=True)}e{-scale}") for raw in digits.tolist()]


def _look_up(exported: ArrowColumn, name: str, keeps_order: bool) -> tuple[Column, Mask | None]:
    """As `_decode`, for codes into dictionaries. An element is null if its code is, or its entry."""
    codes, nulls = exported.values, exported.nulls
    dictionaries, ends = exported.detail
    entries, null_entries = _decode(dictionaries, name, keeps_order)
    if not len(entries.values):
        return Column(name, Kind.NUMBERS, codes), nulls
    if null_entries is not None:
        nulls = take(null_entries, codes) if nulls is None else take(null_entries, codes) | nulls
    if exported.layout == "ordered" and keeps_order:
        entries = _as_categories(entries, null_entries, ends)
    return replace(entries, values=take(entries.values, codes)), nulls


def _as_categories(entries: Column, nulls: Mask | None, ends: list[int]) -> Column:
    """The entries of ordered dictionaries, as codes in the order of the longest. The others must agree with it."""
    labels = _objects.as_objects(entries).values.tolist()
    dictionaries = [
        list(dict.fromkeys(labels[index] for index in range(start, end) if nulls is None or not nulls[index]))
        for start, end in pairwise([0, *ends])
    ]
    categories = max(dictionaries, key=len)
    code_of = {label: code for code, label in enumerate(categories)}
    for dictionary in dictionaries:
        if not all(label in code_of for label in dictionary) or not _rises([code_of[label] for label in dictionary]):
            raise TypeError(f"{entries.name} has chunks whose ordered categories differ: give them one dictionary")
    if _rises(categories):
        # As for pandas, categories in the order of their values can be compared with plain values.
        return entries
    codes = np.array([code_of.get(label, 0) for label in labels])
    return Column(entries.name, Kind.CATEGORIES, codes, labels=categories)


def _rises(values: list[Any]) -> bool:
    return all(before < after for before, after in pairwise(values))


def _for_key(column: Column, exported: ArrowColumn) -> Column:
    """The elements as objects. Dates and times become those of `datetime`, which can hold a zone."""
    while exported.layout in _ENCODED:
        exported = exported.detail[0]
    if exported.layout not in ("dates", "instants", "times of day") or not len(column.values):
        return _objects.as_objects(column)

    counts = column.values.view(np.int64)
    unit, _ = np.datetime_data(column.values.dtype)
    if unit == "ns" and (is_finer := transform(counts, lambda piece: piece % 1000, bool)).any():
        place = column.place(int(is_finer.argmax()))
        raise TypeError(f"{place} has nanoseconds, which Python would drop: cast it to integers for a key")
    zone = _zone(exported.detail[1]) if column.kind is Kind.ZONED_TIMES else None

    def as_object(count: np.int64) -> object:
        moment = datetime.datetime(1970, 1, 1) + _duration(int(count), unit)
        if zone is not None:
            return moment.replace(tzinfo=datetime.timezone.utc).astimezone(zone)
        if exported.layout == "instants":
            return moment
        return moment.date() if exported.layout == "dates" else moment.time()

    return column.holding(Kind.OBJECTS, map_objects(counts, as_object))


def _duration(count: int, unit: str) -> datetime.timedelta:
    nanoseconds = {"D": 86400 * 10**9, "s": 10**9, "ms": 10**6, "us": 10**3, "ns": 1}[unit]
    return datetime.timedelta(microseconds=count * nanoseconds // 1000)


def _zone(name: str) -> datetime.tzinfo | None:
    """Arrow gives a zone as an offset, or by its name."""
    if name[0] in "+-":
        return datetime.datetime.strptime(name, "%z").tzinfo
    # It is slow to import, and some systems lack its data.
    from zoneinfo import ZoneInfo

    return datetime.timezone.utc if name == "UTC" else ZoneInfo(name)

"""Columns that offer the Arrow C interface."""

import io
import tracemalloc
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from zoneinfo import ZoneInfo

import numpy as np
import oracle
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as parquet
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lcis

SIZES = ["small", "medium", "large"]
INSTANTS = [datetime(2021, 10, 31, hour, tzinfo=timezone.utc) for hour in range(3)]
# Three rising values of each type, which are as close as the type allows where a conversion might merge them.
RISING = [
    *[(kind, [-128, 0, 127]) for kind in (pa.int8(), pa.int16(), pa.int32())],
    *[(kind, [0, 128, 255]) for kind in (pa.uint8(), pa.uint16(), pa.uint32())],
    (pa.int64(), [-(2**63), 2**62, 2**62 + 1]),
    (pa.uint64(), [1, 2**64 - 2, 2**64 - 1]),
    (pa.float16(), [*np.array([-1, 0.5, 2], np.float16)]),
    (pa.float32(), [-1.5, 0.0, 2.0**100]),
    (pa.float64(), [-0.1, 2.0**60, 1e300]),
    *[(kind, ["", "a" * 20, "a" * 20 + "\0"]) for kind in (pa.string(), pa.large_string(), pa.string_view())],
    *[(kind, [b"", b"\0", b"\xff" * 20]) for kind in (pa.binary(), pa.large_binary(), pa.binary_view())],
    (pa.binary(2), [b"\0\0", b"a\0", b"aa"]),
    *[(kind, [date(1, 1, 1), date(1970, 1, 1), date(9999, 1, 1)]) for kind in (pa.date32(), pa.date64())],
    *[(kind, [time(0), time(0, 0, 1), time(23)]) for kind in (pa.time32("s"), pa.time32("ms"), pa.time64("ns"))],
    (pa.duration("us"), [timedelta(-1), timedelta(0), timedelta(microseconds=1)]),
    (pa.timestamp("ms"), [instant.replace(tzinfo=None) for instant in INSTANTS]),
    (pa.timestamp("ns", "Europe/London"), INSTANTS),
    (pa.decimal128(38, 2), [Decimal("-0.01"), Decimal("9" * 35 + ".01"), Decimal("9" * 35 + ".02")]),
    (pa.decimal256(50, -3), [Decimal("-1e3"), Decimal("0e3"), Decimal("1e45")]),
]


class OnlyArray:
    """A column of some other library, which has nothing but the interface."""

    def __init__(self, array):
        self.array = array

    def __arrow_c_array__(self, requested_schema=None):
        return self.array.__arrow_c_array__()


def encoded(array):
    """A dictionary whose entries, and not its codes, are null."""
    return pa.DictionaryArray.from_arrays(np.arange(len(array), dtype=np.int8)[::-1], reverse(array))


def reverse(array):
    return pa.concat_arrays([array[:0], *[array.slice(index, 1) for index in reversed(range(len(array)))]])


def runs(array):
    return pa.RunEndEncodedArray.from_arrays(pa.array(range(1, len(array) + 1), pa.int32()), array)


LAYOUTS = [
    lambda array: array,
    lambda array: pa.concat_arrays([array, array])[len(array) :],
    lambda array: pa.chunked_array([array[:2], array[:0], array[2:]]),
    lambda array: pd.Series(pd.arrays.ArrowExtensionArray(array)),
    encoded,
    lambda array: pa.chunked_array([encoded(array[:3]), encoded(array[3:])]),
    lambda array: runs(pa.concat_arrays([array, array]))[len(array) :],
]


@pytest.mark.parametrize(("kind", "rising"), RISING, ids=str)
@pytest.mark.parametrize("ranks", [[1, None, 0, 1, 2, None, 2], [2, 0, 1, 2], [None], []], ids=str)
def test_each_type_in_each_layout(kind, rising, ranks):
    array = pa.array([None if rank is None else rising[rank] for rank in ranks], kind)
    for layout in LAYOUTS:
        oracle.check([layout(array)], [ranks], missing="skip")
        oracle.check([layout(array), rising], [ranks, [0, 1, 2]], "non-decreasing", missing="skip")


@given(st.lists(st.none() | st.booleans(), max_size=20), st.integers(0, 9))
def test_bits_at_any_offset(values, start):
    found = lcis.solve(pa.array(values, pa.bool_())[start:], order="non-decreasing", missing="skip")
    assert np.array_equal(found, lcis.solve(values[start:], order="non-decreasing", missing="skip"))


@pytest.mark.parametrize(
    ("dtype", "rising"),
    [
        (pl.Int64, [0, 2**62, 2**62 + 1]),
        (pl.Int128, [0, 2**100, 2**100 + 1]),
        (pl.Float64, [0.5, 2.0**60, 1e300]),
        (pl.String, ["a", "a\0", "b" * 20]),
        (pl.Categorical, ["x", "y", "z"]),
        (pl.Date, [date(2020, 1, day) for day in (1, 2, 3)]),
        (pl.Datetime("us", "Europe/London"), INSTANTS),
        (pl.Decimal(10, 2), [Decimal("0.01"), Decimal("0.02"), Decimal(1)]),
        (pl.Object, [(1, 2), (1, 3), (2, 0)]),
    ],
    ids=str,
)
@pytest.mark.parametrize("ranks", [[2, None, 0, 1, 2], [2, 0, 1, 2]], ids=str)
def test_polars(dtype, rising, ranks):
    series = pl.Series([None if rank is None else rising[rank] for rank in ranks], dtype=dtype)
    oracle.check([series], [ranks], missing="skip")
    oracle.check([series, rising], [ranks, [0, 1, 2]], missing="skip")


def test_a_time_of_day_keeps_its_nanoseconds():
    times = pl.Series([1000, 1001, 1002]).cast(pl.Time)
    for column in [times, times.to_arrow(), pd.arrays.ArrowExtensionArray(times.to_arrow())]:
        assert lcis.matrix([column, [time(microsecond=1)]]).tolist() == [[3, 1], [1, 1]]
        with pytest.raises(TypeError, match=r"sequences\[0\]\[1\] has nanoseconds"):
            lcis.length(column, key=str)


@pytest.mark.parametrize(
    "other", [pa.timestamp("us", "UTC"), pa.time64("us"), pa.duration("us"), pa.int64(), pa.string()], ids=str
)
def test_different_measures_are_refused(other):
    counts = pa.array([1])
    with pytest.raises(TypeError, match="cannot be compared"):
        lcis.length(counts.cast(pa.timestamp("us")), counts.cast(other))


def test_nulls_in_a_dictionary():
    column = pa.chunked_array([pa.array([1, None, 2]).dictionary_encode()])
    assert lcis.solve(column, order="non-decreasing", missing="skip")[0].tolist() == [0, 2]
    with pytest.raises(ValueError, match=r'sequences\[0\]\[1\] is null; missing="skip"'):
        lcis.length(column)


def test_a_column_of_nothing_but_nulls():
    for column in [pa.nulls(2), pl.Series([None, None]), pa.array([None, None], pa.string()).dictionary_encode()]:
        assert lcis.length(column, missing="skip") == 0


def test_ordered_categories_from_every_library():
    labels = ["large", "small", None, "medium", "large"]
    categorical = pd.Categorical(labels, SIZES, ordered=True)
    file = io.BytesIO()
    parquet.write_table(pa.table({"size": categorical}), file)
    arrow = parquet.read_table(file)["size"]
    columns = [arrow, OnlyArray(arrow.chunk(0)), pd.arrays.ArrowExtensionArray(arrow)]
    for column in [*columns, pl.Series(labels, dtype=pl.Enum(SIZES))]:
        assert lcis.solve(column, missing="skip")[0].tolist() == [1, 3, 4]


def ordered(codes, labels):
    return pa.DictionaryArray.from_arrays(pa.array(codes, pa.int8()), labels, ordered=True)


def test_categories_compare_only_with_the_same_categories():
    enum = pl.Series(SIZES, dtype=pl.Enum(SIZES))
    assert lcis.length(enum, ordered([0, 1, 2], SIZES), pd.Categorical(SIZES, SIZES, ordered=True)) == 3
    for other in [SIZES, pa.array(SIZES), ordered([0], SIZES[::-1][1:] + SIZES[2:])]:
        with pytest.raises(TypeError, match="ordered categories that"):
            lcis.length(enum, other)
    assert lcis.length(ordered([0, 1], ["a", "b"]), "ab") == 2


def test_chunks_must_agree_on_the_order_of_their_categories():
    first = ordered([0], ["small", "large"])
    assert lcis.length(pa.chunked_array([first, ordered([1, 2], SIZES)])) == 3
    for labels in [["large", "small"], ["medium"]]:
        with pytest.raises(TypeError, match=r"sequences\[0\] has chunks whose ordered categories differ"):
            lcis.length(pa.chunked_array([first, ordered([0], labels)]))


@pytest.mark.parametrize(
    ("kind", "value"),
    [
        (pa.int64(), 2**62 + 1),
        (pa.string(), "a"),
        (pa.date32(), date(2020, 1, 1)),
        (pa.time64("ns"), time(1, 2, 3, 4)),
        (pa.timestamp("s"), datetime(1900, 1, 1)),
        (pa.timestamp("ns", "Asia/Tokyo"), datetime(2020, 1, 1, tzinfo=ZoneInfo("Asia/Tokyo"))),
        (pa.timestamp("us", "-03:30"), datetime(2020, 1, 1, tzinfo=timezone(timedelta(hours=-3.5)))),
    ],
    ids=str,
)
def test_what_a_key_is_given(kind, value):
    array = pa.array([value, None], kind)
    for column in [array, array.dictionary_encode()]:
        for missing, expected in [("raise", [value, None]), ("skip", [value])]:
            seen = []
            lcis.length(column, key=lambda element, seen=seen: seen.append(element) or 0, missing=missing)
            assert repr(seen) == repr(expected)


def test_lists_need_a_key():
    for column in [pa.array([[3], [1, 2]]), pl.Series([[3], [1, 2]])]:
        assert lcis.length(column, key=len) == 2
        with pytest.raises(TypeError, match="no order"):
            lcis.length(column)


def test_what_cannot_be_read_is_refused():
    for array in [pa.array([b"ab"], pa.binary(2)), pa.array([[1]])]:
        with pytest.raises(TypeError, match=r"sequences\[0\] is a OnlyArray of an Arrow type that cannot be read"):
            lcis.length(OnlyArray(array))
    with pytest.raises(ValueError, match="not in its dictionary"):
        lcis.length(pa.DictionaryArray.from_arrays([0, 1], ["a"], safe=False))


def test_more_words_than_are_remembered():
    values = np.tile(np.arange(1_000_000, 1_600_000), 2)
    words = pa.array(values).cast(pa.string())
    assert lcis.length(words, order="non-decreasing") == 600_001


def test_one_chunk_is_read_in_place_and_released():
    before = pa.total_allocated_bytes()
    column = pa.array(range(1_000_000))
    tracemalloc.start()
    try:
        assert lcis.length(column) == 1_000_000
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < column.nbytes / 4
    del column
    assert pa.total_allocated_bytes() <= before

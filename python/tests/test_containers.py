"""Each kind of container, and what is missing or masked in it."""

import array
import math
import re
import tracemalloc
from collections import deque
from decimal import Decimal

import numpy as np
import oracle
import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lcis

TEN_TYPES = ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f4", "f8"]


class Foreign:
    """Another library's array."""

    def __init__(self, values):
        self.values = values

    def __array__(self, dtype=None, copy=None):
        return np.array(self.values)


def field_of_packed_records(values):
    return np.array([(0, value) for value in values], [("tag", "u1"), ("value", "f8")])["value"]


CONTAINERS = [
    list,
    tuple,
    deque,
    bytes,
    bytearray,
    Foreign,
    field_of_packed_records,
    lambda values: memoryview(bytes(values)),
    lambda values: array.array("d", values),
    lambda values: np.array(values, object),
    lambda values: np.array(values[::-1], np.int16)[::-1],
    lambda values: np.repeat(values, 3)[::3],
    lambda values: np.array(values).view(np.recarray),
    lambda values: np.ma.array(values),
    lambda values: pd.Series(values, index=range(len(values), 0, -1)),
    lambda values: pd.Series(values, dtype="category"),
    lambda values: pd.Series(values, dtype="Sparse[int]"),
    lambda values: pd.Categorical(values, ordered=True),
    lambda values: pd.array(values, "UInt8"),
    pd.Index,
]
# None marks a gap.
CONTAINERS_WITH_GAPS = [
    lambda values: np.array(values, float),
    lambda values: list(np.array(values, np.float32)),
    lambda values: np.array(values, ">f2"),
    lambda values: np.array(values, np.longdouble),
    lambda values: np.ma.masked_equal([9 if value is None else value for value in values], 9),
    lambda values: np.ma.masked_invalid(np.array(values, float)),
    lambda values: list(np.ma.masked_invalid(np.array(values, float))),
    lambda values: [Decimal("sNaN" if value is None else value) for value in values],
    lambda values: pd.Series(values, dtype="Int64"),
    lambda values: pd.Series(values, dtype="Float32"),
    lambda values: pd.Series(values, dtype="uint8[pyarrow]"),
    pa.array,
    lambda values: pd.Series(values, dtype="category"),
]


@given(
    st.lists(st.tuples(st.sampled_from(CONTAINERS), st.lists(st.integers(0, 5), max_size=7)), min_size=1, max_size=3)
)
def test_containers(cases):
    oracle.check([container(values) for container, values in cases], [values for _, values in cases])


@pytest.mark.parametrize("container", CONTAINERS_WITH_GAPS)
def test_gaps(container):
    a, b = [None, 1, 4, None, 2, 0, 3], [0, None, 1, 2, None, 3]
    oracle.check([container(a), container(b), [1, 2, 3]], [a, b, [1, 2, 3]], missing="skip")


@given(st.lists(st.text("ab\0é\ud800😀", max_size=7), min_size=1, max_size=3), st.booleans())
def test_text(texts, first_as_list):
    oracle.check([list(texts[0]) if first_as_list else texts[0], *texts[1:]], texts)


def test_arrays_of_words():
    words = ["ant", "cat", "bee", "dog"]
    assert lcis.length(words, np.array(words), pd.Series(words, dtype="string")) == 3
    assert lcis.length([word.encode() for word in words], np.array(words, "S")) == 3


def test_ranges_and_iterators():
    assert lcis.length(range(10), range(-4, 100, 2), (value for value in range(7))) == 4
    assert lcis.length(range(2**64 - 2, 2**64 + 2), order="non-decreasing") == 4
    once = iter([1, 2, 3])
    assert lcis.length(once, once) == 3
    rows = iter([[1, 2], [2]])
    assert lcis.matrix(rows, rows).tolist() == [[2, 1], [1, 1]]


def test_overlapping_elements():
    assert lcis.length(np.broadcast_to(7, 5), np.full(4, 7), order="non-decreasing") == 4


def test_an_empty_sequence_goes_with_any_other():
    for other in ["abc", np.array([1], "M8[s]"), [(1, 2)], np.array([1.5])]:
        assert lcis.matrix([[], "", np.array([], "m8[D]")], [other]).tolist() == [[0], [0], [0]]


def test_the_rows_of_a_table():
    table = np.array([[1, 2, 3], [3, 1, 2]])
    assert lcis.matrix(table).tolist() == [[3, 2], [2, 2]]
    assert lcis.matrix(np.ma.masked_equal(table, 1), np.asfortranarray(table)).tolist() == [[2, 1], [1, 1]]


@pytest.mark.parametrize("dtype", [*TEN_TYPES, "M8[s]"])
def test_arrays_are_read_in_place(dtype):
    values = np.zeros(2_000_000, dtype)[::-2]
    values.flags.writeable = False
    tracemalloc.start()
    try:
        assert lcis.length(values, values[1:]) == 1
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < values.nbytes / 4


def test_masked_elements_are_always_left_out():
    hidden = [False, True, False]
    for values in [[1, 2, 3], [1, math.nan, 3], ["a", "b", "c"], [1, None, 3], np.array([1, 2, 3], "M8[D]")]:
        assert lcis.solve(np.ma.array(values, mask=hidden))[0].tolist() == [0, 2]


@pytest.mark.parametrize("dtype", ["Int64", "UInt64", "int64[pyarrow]", "category", object])
def test_large_integers_beside_gaps_do_not_round(dtype):
    series = pd.Series([2**62, None, 2**62 + 1], dtype=object).astype(dtype)
    assert lcis.solve(series, missing="skip")[0].tolist() == [0, 2]
    assert lcis.solve(series, missing="skip", key=lambda value: value)[0].tolist() == [0, 2]


def test_ordered_categories_compare_in_their_own_order():
    sizes = pd.CategoricalDtype(["small", "medium", "large"], ordered=True)
    a = pd.Series(["small", None, "medium", "large"], dtype=sizes)
    assert lcis.solve(a, a[1:], missing="skip")[0].tolist() == [2, 3]
    assert lcis.length(a, missing="skip") == 3
    assert lcis.length(a.cat.as_unordered(), missing="skip") == 1
    for other in [["small"], a.cat.reorder_categories(["medium", "small", "large"])]:
        with pytest.raises(TypeError, match=r"sequences\[0\] has ordered categories that sequences\[1\] does not"):
            lcis.length(a, other, missing="skip")


def test_other_libraries_categories_are_not_read_as_their_labels():
    labels = ["small", "medium", "large"]
    arrow = pa.DictionaryArray.from_arrays([0, 1, 2], labels, ordered=True)
    # As in a Polars that is too old to have the Arrow interface.
    enum = Foreign(labels)
    enum.dtype = type("Enum", (), {})()
    with pytest.raises(TypeError, match=r"sequences\[0\] has ordered categories that would be lost"):
        lcis.length(enum)
    for sequence in [arrow, pd.Series(pd.arrays.ArrowExtensionArray(arrow)), enum]:
        assert lcis.length(sequence, key=labels.index) == 3


@pytest.mark.parametrize(
    ("sequence", "spelling"),
    [
        (np.array([1, math.nan]), "NaN"),
        (np.array([1, math.nan], np.float16), "NaN"),
        (np.ma.array([math.nan, math.nan], mask=[True, False]), "NaN"),
        ([1, math.nan], "NaN"),
        (["a", np.float32("nan")], "NaN"),
        ([1, Decimal("NaN")], "NaN"),
        ([1, None], "None"),
        ([1, pd.NA], "NA"),
        ([1, pd.NaT], "NaT"),
        ([1, np.datetime64("NaT", "s")], "NaT"),
        (np.array([1, "NaT"], "m8[s]"), "NaT"),
        (pd.Series([True, None], dtype="boolean"), "NA"),
        (pd.Series(["a", None], dtype="string"), "NA"),
        (pd.Series(pd.to_datetime(["2020", None], utc=True)), "NaT"),
        (pd.Categorical(["b", None], ["b", "a"], ordered=True), "NaN"),
    ],
)
def test_a_missing_value_is_named(sequence, spelling):
    empty = np.array([])
    calls = {
        "sequences[0]": lambda: lcis.length(sequence),
        "sequences[1]": lambda: lcis.length(empty, sequence),
        "sequences[2]": lambda: lcis.solve(empty, empty, sequence),
        "rows[1]": lambda: lcis.matrix([empty, sequence]),
        "columns[0]": lambda: lcis.matrix([empty], [sequence]),
        "b": lambda: lcis.prefix_table(empty, sequence),
    }
    for name, call in calls.items():
        with pytest.raises(ValueError, match="^" + re.escape(f'{name}[1] is {spelling}; missing="skip"')):
            call()


class WithUnit(np.ndarray):
    def __array_ufunc__(self, *arguments, **keywords):
        return NotImplemented


@pytest.mark.parametrize(
    ("sequence", "error", "words"),
    [
        (5, TypeError, "must be a sequence, not int"),
        (None, TypeError, "must be a sequence, not NoneType"),
        ({1, 2}, TypeError, "must be a sequence, not set"),
        ({1: 2}, TypeError, "must be a sequence, not dict"),
        (np.int64(5), TypeError, "must have one dimension, not 0"),
        (np.zeros((2, 1)), ValueError, "must have one dimension, not 2"),
        (pd.DataFrame({"x": [1]}), ValueError, "must have one dimension, not 2"),
        (np.array([1j]), TypeError, "no order"),
        (np.zeros(1, "i1,i1"), TypeError, "no order"),
        (np.zeros(1).view(WithUnit), TypeError, "compares in its own way"),
        (Foreign([2**53 + 1, math.nan]), TypeError, "rounded"),
        (Foreign([np.datetime64("2020")]), TypeError, "time zone"),
        (pd.arrays.ArrowExtensionArray(pa.array([1, 2], pa.time64("ns"))), TypeError, "nanoseconds"),
        (range(10**30), ValueError, "longer than 2147483647"),
        (np.broadcast_to(np.int8(1), 2**31), ValueError, "longer than 2147483647"),
    ],
)
def test_anything_else_is_refused(sequence, error, words):
    with pytest.raises(error, match=r"^sequences\[1\].*" + words):
        lcis.length([1], sequence)


@pytest.mark.parametrize("rows", [5, "abc", {(1, 2)}, {"a": [1]}, [1, 2], np.arange(2)])
def test_rows_must_be_sequences(rows):
    with pytest.raises(TypeError, match="^rows"):
        lcis.matrix(rows)

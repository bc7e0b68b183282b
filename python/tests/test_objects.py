"""Objects that only compare, and keys."""

import functools
import math
from dataclasses import dataclass
from datetime import date, datetime

import numpy as np
import oracle
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lcis

orders = st.sampled_from(list(oracle.ORDERS))
integer_lists = st.lists(st.lists(st.integers(-4, 4), max_size=7), min_size=1, max_size=3)


class OnlyLess:
    def __init__(self, value):
        self.value = value

    def __lt__(self, other):
        return self.value < other.value


@dataclass(order=True)
class Unhashable:
    value: int


WRAPPERS = [
    OnlyLess,
    Unhashable,
    functools.cmp_to_key(lambda left, right: left - right),
    lambda value: (value // 3, str(value % 3)),
    lambda value: [value],
    lambda value: "a" * (value + 4),
    lambda value: bytes(value + 4),
    lambda value: date(2000, 1, value + 5),
    lambda value: frozenset(range(value + 4)),
]


@given(integer_lists, st.sampled_from(WRAPPERS), orders)
def test_objects(plain, wrap, order):
    oracle.check([[wrap(value) for value in values] for values in plain], plain, order)


@given(integer_lists, st.sampled_from([list, np.array, pd.Series]), orders)
def test_key(lists, container, order):
    plain = [[abs(value) for value in values] for values in lists]
    oracle.check([container(values) for values in lists], plain, order, key=abs)


def test_more_words_than_are_remembered():
    a, b = np.arange(600_000), np.random.default_rng(1).integers(500_000, 600_000, 1000)
    words = [[f"{value:06}" for value in values.tolist()] for values in (a, b)]
    assert lcis.length(*words) == lcis.length(a, b)


def test_what_a_key_is_given():
    def given_to_key(sequence, **options):
        seen = []
        lcis.length(sequence, key=lambda value: seen.append(value) or 0, **options)
        return [type(value) for value in seen]

    assert given_to_key([True, 1, 1.5, None]) == [bool, int, float, type(None)]
    assert given_to_key([1, None, math.nan], missing="skip") == [int]
    assert given_to_key(np.ma.array([1, 2], np.uint8, mask=[True, False])) == [int]
    assert given_to_key("a") == [str]
    assert given_to_key(np.array([1], "M8[ns]")) == [np.datetime64]
    assert given_to_key(pd.Series(np.array([1], "M8[ns]"))) == [pd.Timestamp]
    assert given_to_key(pd.Series([1, None], dtype="UInt8"), missing="skip") == [int]


def test_a_key_orders_what_has_no_order():
    assert lcis.length(np.array([1j, -2, 3]), key=abs) == 3
    records = np.array([(3, 1.0), (2, 2.0)], [("id", int), ("price", float)])
    assert lcis.length(records, key=lambda record: record["price"]) == 2


def test_a_key_can_be_missing():
    prices = {"a": 1, "c": 2}
    assert lcis.solve("abc", key=prices.get, missing="skip")[0].tolist() == [0, 2]
    with pytest.raises(ValueError, match=r"sequences\[0\]\[1\] is None"):
        lcis.length("abc", key=prices.get)


@pytest.mark.parametrize(
    ("a", "b"), [("ab", b"ab"), (["a"], [b"a"]), (["1"], [1]), ([date(2020, 1, 1)], [datetime(2020, 1, 1)])]
)
def test_what_python_will_not_compare_is_refused(a, b):
    with pytest.raises(TypeError, match=r"sequences\[0\]\[.\] and sequences\[1\]\[.\] cannot be compared"):
        lcis.length(a, b)


@pytest.mark.parametrize("value", [1j, np.complex64(1), np.array([1]), np.zeros(1, "i1,i1")[0]])
def test_values_with_no_order_are_refused(value):
    with pytest.raises(TypeError, match=r"sequences\[0\]\[1\] has the type \w+, which has no order"):
        lcis.length([1, value])


@pytest.mark.parametrize("values", [[{1}, {2}], [(1, math.nan), (1, 2.0)]])
def test_a_partial_order_is_refused(values):
    with pytest.raises(ValueError, match=r"sequences\[0\]\[0\] and sequences\[0\]\[1\] are neither equal"):
        lcis.length(values)


def test_a_comparison_may_empty_the_list():
    class Destructive(OnlyLess):
        def __lt__(self, other):
            values.clear()
            return self.value < other.value

    values = [Destructive(value) for value in range(100)]
    assert lcis.length(values) == 100


@pytest.mark.parametrize("kind", [TypeError, ValueError, StopIteration, KeyboardInterrupt])
def test_exceptions_come_out_as_they_are(kind):
    error = kind("mine")

    def fail(*_):
        raise error

    class BadLess:
        __lt__ = fail

    class BadEqual(OnlyLess):
        __eq__ = fail

    calls = [
        lambda: lcis.length([1, 2], key=fail),
        lambda: lcis.solve([1, 2], [1, 2], progress=fail),
        lambda: lcis.matrix([[1, 2]], progress=fail),
        lambda: lcis.length([BadLess(), BadLess()]),
        lambda: lcis.length([BadEqual(1), BadEqual(1)]),
    ]
    for call in calls:
        with pytest.raises(kind) as caught:
            call()
        assert caught.value is error

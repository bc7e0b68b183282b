"""Objects that are compared by how they begin, and lone sequences of them, which are not sorted."""

import math
from datetime import datetime, timedelta
from decimal import Decimal
from fractions import Fraction

import numpy as np
import oracle
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lcis

orders = st.sampled_from(list(oracle.ORDERS))
numbers = st.sampled_from([-math.inf, -(2**53) - 1, -(2.0**53), -1, -0.0, 0, 5e-324, True, 1.0, 2**53 + 1, 2**64])
words = st.builds(str.__add__, st.sampled_from(["", "a" * 13, "a" * 15]), st.text("\0a\x7fé\ud800\uffff😀", max_size=2))
# The second numbers differ in their last bits alone, or the tuples only in their lengths.
points = st.lists(numbers | st.sampled_from([1 + 2**-52, 1 + 2**-44]), max_size=3).map(tuple)
alike = [words, st.tuples(words, numbers), st.tuples(numbers, words) | st.just(()), points]


@given(st.data(), st.sampled_from(alike), orders)
def test_values_that_begin_alike(data, values, order):
    sequences = data.draw(st.lists(st.lists(values, max_size=7), min_size=1, max_size=2))
    oracle.check(sequences, sequences, order)


@pytest.mark.parametrize("order", oracle.ORDERS)
def test_points_that_tie_in_their_first_number(order):
    seconds = [1 + 2**-44, 1, -0.0, 1 + 2**-52, 0, 2**53 + 1, 1.0, 2.0**53, -1]
    tied = [(first, second) for first in [1, 1.0] for second in seconds] + [(1,), (1, 1, 0)]
    oracle.check([tied], [tied], order)
    oracle.check([tied[::2], tied[1::2]], [tied[::2], tied[1::2]], order)


@pytest.mark.parametrize("order", oracle.ORDERS)
@pytest.mark.parametrize("container", [list, pd.Series])
@pytest.mark.parametrize(
    "wrap", ["{:05}".format, Fraction, Decimal, lambda n: datetime(2020, 1, 1) + timedelta(n), lambda n: [n]]
)
def test_objects_give_the_chain_that_numbers_do(wrap, container, order):
    values = np.arange(700) // 2 + np.random.default_rng(1).integers(0, 3, 700) ** 3
    for plain in [values, values[::-1]]:
        objects = container([wrap(value) for value in plain.tolist()])
        assert np.array_equal(lcis.solve(objects, order=order), lcis.solve(plain, order=order))


@given(st.lists(st.frozensets(st.integers(0, 2)), max_size=6), orders)
def test_a_partial_order_is_refused_or_solved_exactly(sets, order):
    try:
        (found,) = lcis.solve(sets, order=order)
    except ValueError:
        assert any(not (one <= other or other <= one) for one in sets for other in sets)
    else:
        assert len(found) == oracle.length(sets, order=order)
        assert oracle.is_in_order([sets[index] for index in found], order)


@pytest.mark.parametrize("value", [None, pd.NA, pd.NaT, Decimal("NaN"), np.datetime64("NaT", "s"), math.nan])
def test_a_lone_missing_value_is_found_with_no_comparison(value):
    assert lcis.length([value], missing="skip") == 0
    with pytest.raises(ValueError, match=r"sequences\[0\]\[0\] is "):
        lcis.length([value])


def test_a_key_is_called_once_on_each_element_that_is_not_masked():
    seen = []
    found = lcis.solve([1, np.ma.masked, 2], key=lambda value: seen.append(value) or np.float32(value))
    assert found[0].tolist() == [0, 2] and seen == [1, 2]

"""Every call against the oracle."""

import numpy as np
import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lcis

orders = st.sampled_from(list(oracle.ORDERS))
strict_orders = st.sampled_from(["increasing", "decreasing"])
lists = st.lists(st.integers(0, 5), max_size=8)
lists_with_gaps = st.lists(st.none() | st.integers(0, 4), max_size=7)


@given(st.lists(lists, min_size=1, max_size=4), orders, st.booleans())
def test_any_number_of_sequences(plain, order, as_arrays):
    oracle.check([np.array(values, int) for values in plain] if as_arrays else plain, plain, order)


@given(lists, lists, strict_orders, st.sampled_from(["auto", "duraj", "quadratic"]))
def test_algorithms(a, b, order, algorithm):
    oracle.check([a, b], [a, b], order, algorithm=algorithm)


@given(st.lists(lists_with_gaps, min_size=1, max_size=3), orders)
def test_indices_count_what_is_skipped(plain, order):
    oracle.check(plain, plain, order, missing="skip")


@given(lists, lists, st.integers(0, 4))
def test_min_length(a, b, least):
    longest = oracle.length(a, b)
    expected = longest if longest >= least else 0
    assert lcis.length(a, b, min_length=least) == expected
    assert len(lcis.solve(a, b, min_length=least)[1]) == expected
    assert lcis.matrix([a], [b], min_length=least).tolist() == [[expected]]


@given(st.lists(lists, max_size=3), st.lists(lists, max_size=3))
def test_matrix_of_rows_and_columns(rows, columns):
    found = lcis.matrix(rows, columns)
    assert found.shape == (len(rows), len(columns)) and found.dtype == np.int32
    assert found.tolist() == [[oracle.length(row, column) for column in columns] for row in rows]


@given(lists_with_gaps, lists_with_gaps, strict_orders)
def test_significant_pairs(a, b, order):
    expected = oracle.significant_pairs(a, b, order)
    found = lcis.significant_pairs(a, b, order=order, missing="skip")
    assert found.shape == (len(expected), 3) and sorted(found.tolist()) == expected
    assert lcis.count_significant_pairs(a, b, order=order, missing="skip") == len(expected)


@given(lists_with_gaps, lists_with_gaps, strict_orders)
def test_prefix_table(a, b, order):
    table = lcis.prefix_table(a, b, order=order, missing="skip")
    for i in [*range(len(a) + 1), 10**30]:
        for j in range(len(b) + 2):
            assert table.length(i, j) == oracle.length(a[:i], b[:j], order=order)


@pytest.mark.parametrize("a", [[1, 2], [1, None]])
def test_prefix_table_refuses_bad_lengths(a):
    table = lcis.prefix_table(a, [1, 2], missing="skip")
    with pytest.raises(ValueError, match="a_len must not be negative"):
        table.length(-1, 1)
    with pytest.raises(TypeError):
        table.length(1.5, 1)


def test_long_inputs_give_one_answer_by_every_route():
    """They span several of the pieces that conversions work in."""
    random = np.random.default_rng(1)
    a, b = random.integers(0, 30_000, (2, 40_000))
    hidden = random.random(len(a)) < 0.1
    expected = lcis.length(a[~hidden], b)
    routes = [
        (np.ma.array(a, mask=hidden), b),
        (np.where(hidden, np.nan, a), b.astype(">u2")),
        (np.where(hidden, None, a).tolist(), b.tolist()),
        (np.where(hidden, None, a.astype(object) << 70), b.astype(object) << 70),
        (np.ma.array(a.astype("M8[s]"), mask=hidden), (b * 1000).astype("M8[ms]")),
        (np.ma.array([chr(value) for value in a + 1], mask=hidden), "".join(map(chr, b + 1))),
    ]
    for x, y in routes:
        in_a, in_b = lcis.solve(x, y, missing="skip", threads=2)
        assert len(in_a) == expected and not hidden[in_a].any()
        assert (a[in_a] == b[in_b]).all() and (np.diff([in_a, in_b, a[in_a]]) > 0).all()

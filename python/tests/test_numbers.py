"""Numbers of different types compare exactly."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lcis

DTYPES = ["?", "i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f2", "f4", "f8", "g", ">i2", ">u8", ">f2", ">f8"]
# Where some type rounds or wraps.
POWERS = [0, 7, 8, 11, 24, 31, 32, 53, 63, 64]
INTEGERS = sorted({sign * 2**power + step for power in POWERS for sign in (1, -1) for step in (-1, 0, 1)})
EDGES = [-math.inf, *INTEGERS, -0.0, 0.1, float(np.float32(0.1)), 0.5, 1e300, math.inf]
orders = st.sampled_from(list(oracle.ORDERS))


def exact(value):
    if isinstance(value, np.floating):
        return Fraction(*value.as_integer_ratio()) if np.isfinite(value) else float(value)
    return value.item() if isinstance(value, np.generic) else value


def nearest(values, dtype):
    """An array of the values, rounded or wrapped as a careless conversion would."""
    with np.errstate(all="ignore"):
        if np.dtype(dtype).kind == "f":
            return np.array(values, np.longdouble).astype(dtype)
        return np.array([int(value) % 2**64 for value in values if abs(value) != math.inf], np.uint64).astype(dtype)


@pytest.mark.parametrize("first", DTYPES)
def test_every_two_types_share_just_their_equal_values(first):
    a = np.unique(nearest(EDGES, first)).astype(first)
    for second in DTYPES:
        b = np.unique(nearest(EDGES, second)).astype(second)
        common = sorted({exact(value) for value in a} & {exact(value) for value in b})
        in_a, in_b = lcis.solve(a, b)
        assert [exact(value) for value in a[in_a]] == [exact(value) for value in b[in_b]] == common, second
        assert lcis.length(list(a), b) == len(common), second
        assert lcis.matrix([a, b]).tolist() == [[len(a), len(common)], [len(common), len(b)]], second


@given(st.data(), orders)
def test_arrays_of_mixed_types(data, order):
    pool = data.draw(st.lists(st.sampled_from(EDGES), min_size=1, max_size=5))
    arrays = st.builds(nearest, st.lists(st.sampled_from(pool), max_size=7), st.sampled_from(DTYPES))
    sequences = data.draw(st.lists(arrays, min_size=1, max_size=3))
    oracle.check(sequences, [[exact(value) for value in array] for array in sequences], order)


@given(st.data(), orders)
def test_lists_of_mixed_types(data, order):
    centre = data.draw(st.sampled_from([*INTEGERS, 10**30]))
    kinds = [int, float, Fraction, Decimal, np.float32, np.float64, lambda value: Fraction(2 * value + 1, 2)]
    kinds += [kind for kind in (np.int64, np.uint64) if np.iinfo(kind).min + 2 <= centre <= np.iinfo(kind).max - 2]
    chosen = data.draw(st.lists(st.sampled_from(kinds), min_size=1, max_size=3))
    numbers = st.builds(lambda kind, step: kind(centre + step), st.sampled_from(chosen), st.integers(-2, 2))
    sequences = data.draw(st.lists(st.lists(numbers, max_size=7), min_size=1, max_size=3))
    oracle.check(sequences, [[exact(value) for value in values] for values in sequences], order)


@pytest.mark.parametrize(
    ("a", "b", "expected"),
    [
        ([2**63], [2**63 + 1], 0),
        ([-1, 2**63], [-1, 2**63 + 1], 1),
        ([1, 2, 3], [1, 2.5, 3], 2),
        ([0.5, 2**63 - 1], [0.5, 2.0**63], 1),
        (np.array([-1]), np.array([2**64 - 1], np.uint64), 0),
        (np.array([0.1], np.float32), [0.1], 0),
        ([Decimal("0.1"), Decimal("0.5")], [0.1, 0.5], 1),
        ([Decimal("0.1"), Decimal("Infinity")], [Fraction(1, 10), math.inf], 2),
        ([10**400, 10**400 + 1], [1e308, 10**400 + 1, math.inf], 1),
        ([False, True], [-0.0, 1.0], 2),
        (np.array([0, 2], np.uint8).view(bool), [0, 1], 2),
        ([np.array(1), np.array(2.5)], [1, 2.5], 2),
        ([(np.int64(2**53 + 1), "a")], [(2.0**53, "a")], 0),
        ([(1, (np.float32(0.1),)), (1, (np.float32(0.5),))], [(1, (0.1,)), (1, (0.5,))], 1),
    ],
)
def test_known_traps(a, b, expected):
    assert lcis.length(a, b) == lcis.length(b, a) == expected


def test_a_subclass_keeps_its_own_order():
    class Backwards(int):
        __lt__ = int.__gt__

    assert lcis.length([Backwards(3), Backwards(2), Backwards(1)]) == 3

"""The answers by their definitions, on plain Python values. None stands for an element that is left out."""

import operator
from itertools import combinations, pairwise

import numpy as np

import lcis

ORDERS = {
    "increasing": operator.lt,
    "non-decreasing": operator.le,
    "decreasing": operator.gt,
    "non-increasing": operator.ge,
}


def is_in_order(values, order):
    return all(ORDERS[order](before, after) for before, after in pairwise(values))


def is_subsequence(values, sequence):
    rest = iter(sequence)
    return all(any(value == other for other in rest) for value in values)


def length(*sequences, order="increasing"):
    """Tries every subsequence of the first."""
    first = [value for value in sequences[0] if value is not None]
    for size in range(len(first), 0, -1):
        for values in combinations(first, size):
            if is_in_order(values, order) and all(is_subsequence(values, other) for other in sequences[1:]):
                return size
    return 0


def significant_pairs(a, b, order):
    def length_ending_at(i, j):
        before = [value for value in a[:i] if value is not None and ORDERS[order](value, a[i])]
        return 1 + length(before, b[:j], order=order)

    matches = [(i, j) for i, x in enumerate(a) for j, y in enumerate(b) if x is not None and x == y]
    ends = {match: length_ending_at(*match) for match in matches}

    def is_beaten(i, j):
        rivals = [(k, m) for k, m in matches if (k, m) != (i, j) and k <= i and m <= j and a[k] == a[i]]
        return any(ends[rival] >= ends[i, j] for rival in rivals)

    return [[i, j, ends[i, j]] for i, j in matches if not is_beaten(i, j)]


def check(sequences, plain, order="increasing", **options):
    """Checks the length, the subsequence and the matrix of `sequences`, whose values are those of `plain`."""
    expected = length(*plain, order=order)
    assert lcis.length(*sequences, order=order, **options) == expected

    found = lcis.solve(*sequences, order=order, **options)
    assert isinstance(found, tuple)
    picked = []
    for indices, values in zip(found, plain, strict=True):
        assert indices.dtype == np.intp and indices.shape == (expected,)
        assert is_in_order([-1, *indices], "increasing")
        picked.append([values[index] for index in indices])
    assert all(values == picked[0] for values in picked)
    assert None not in picked[0] and is_in_order(picked[0], order)

    lengths = [[length(row, column, order=order) for column in plain] for row in plain]
    assert lcis.matrix(sequences, order=order, **options).tolist() == lengths

"""`chain` and `scores`, against a search of all subsets."""

import math
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import combinations, pairwise

import numpy as np
import oracle
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lcis


def search(values, x, weights, groups, order):
    """The chains for each rule, the scores, and who is in some and in all. A row with a None is left out."""
    size = len(values)
    x, weights, groups = x or range(size), weights or [1] * size, groups or [0] * size
    is_strict = order in ("increasing", "decreasing")
    sign = 1 if order in ("non-decreasing", "decreasing") else -1
    rows = [row for row in range(size) if None not in (values[row], x[row], weights[row], groups[row])]
    chains = {"earliest": [], "latest": []}
    scores, in_some, in_all = [0] * size, [False] * size, [False] * size

    def follows(before, after):
        return oracle.ORDERS[order](values[before], values[after]) and (x[before] < x[after] or not is_strict)

    for group in sorted({groups[row] for row in rows}):
        members = [row for row in rows if groups[row] == group and weights[row] > 0]
        line = sorted(members, key=lambda row: (x[row], sign * values[row], row))
        subsets = [subset for count in range(len(line) + 1) for subset in combinations(line, count)]
        totals = {
            subset: sum(weights[row] for row in subset)
            for subset in subsets
            if all(follows(*pair) for pair in pairwise(subset))
        }
        best = [chain for chain, total in totals.items() if total == max(totals.values())]
        chains["earliest"] += min(best, key=lambda chain: [line.index(row) for row in chain])
        chains["latest"] += max(best, key=lambda chain: [line.index(row) for row in reversed(chain)])
        for row in line:
            scores[row] = max(total for chain, total in totals.items() if chain[-1:] == (row,))
            in_some[row] = any(row in chain for chain in best)
            in_all[row] = all(row in chain for chain in best)
    return chains, [scores, in_some, in_all]


def each(convert, container=list):
    return lambda cells: container([None if cell is None else convert(cell) for cell in cells])


def masked(cells):
    return np.ma.array([cell or 0 for cell in cells], int, mask=[cell is None for cell in cells])


NUMBERS = [
    list,
    masked,
    lambda cells: np.array(cells, np.float32),
    lambda cells: pd.Series(cells, dtype="Int8"),
    lambda cells: pd.Series(pd.Categorical(cells, [3, -1, 0, 2, 1])),
    each(Fraction),
    each(Decimal, pd.Series),
]
ORDERED = [
    *NUMBERS,
    each(lambda cell: "abcde"[cell + 1]),
    each(lambda cell: "abcde"[cell + 1], pd.Series),
    each(lambda cell: "abcde"[cell + 1], pd.Categorical),
    each(lambda cell: "edcba"[cell + 1], lambda cells: pd.Categorical(cells, list("edcba"), ordered=True)),
    each(lambda cell: (cell // 2, str(cell % 2))),
    each(lambda cell: cell + 2**70),
    each(lambda cell: date(2020, 1, 2 + cell), lambda cells: np.array(cells, "M8[D]")),
]


@settings(max_examples=500)
@given(st.data(), st.integers(0, 7), st.sampled_from(list(oracle.ORDERS)), st.booleans())
def test_every_choice_of_columns(data, size, order, has_gaps):
    cells = st.sampled_from([-1, 0, 1, 2, 3, 1, 2, *[None] * has_gaps])
    column = st.lists(cells, min_size=size, max_size=size)
    labels = st.lists(st.sampled_from([1, 0, 1, 0, 1, *[None] * has_gaps]), min_size=size, max_size=size)
    plain = {"values": column, "x": st.none() | column, "weights": st.none() | column, "groups": st.none() | labels}
    plain = {name: data.draw(strategy) for name, strategy in plain.items()}
    columns = {
        name: data.draw(st.sampled_from(NUMBERS if name == "weights" else ORDERED))(cells)
        for name, cells in plain.items()
        if cells is not None
    }
    options = {"order": order, "missing": "skip" if has_gaps else "raise"}

    chains, scored = search(**plain, order=order)
    for ties, expected in chains.items():
        found = lcis.chain(**columns, ties=ties, **options)
        assert found.dtype == np.intp and found.tolist() == expected
    found = lcis.scores(**columns, **options)
    assert [array.tolist() for array in found] == scored
    assert [array.dtype for array in found] == [float, bool, bool]


@given(st.lists(st.integers(0, 9), max_size=30), st.sampled_from(list(oracle.ORDERS)), st.sampled_from([int, str]))
def test_solve_gives_the_latest_chain(values, order, kind):
    assert lcis.solve([*map(kind, values)], order=order)[0].tolist() == lcis.chain(values, order=order).tolist()


def test_scores_are_a_named_tuple():
    scored = lcis.scores([1])
    assert isinstance(scored, lcis.Scores) and scored._fields == ("scores", "in_some", "in_all")


def test_a_key_is_for_the_values_alone():
    found = lcis.chain([1, 2, 3], x=[1, 2, 3], weights=[1, 1, 5], groups=[0, 0, -1], key=lambda value: -value)
    assert found.tolist() == [2, 1]


def test_a_masked_cell_always_leaves_its_row_out():
    assert lcis.chain([1, 2, 3], x=masked([1, None, 3])).tolist() == [0, 2]


def test_one_iterator_for_two_columns():
    once = iter([3, 1, 2])
    assert lcis.chain(once, x=once, weights=once).tolist() == [1, 2, 0]


def test_a_long_table_agrees_with_its_groups_one_by_one():
    random = np.random.default_rng(1)
    table = pd.DataFrame({"trip": random.integers(0, 50, 40_000).astype(str), "time": random.normal(size=40_000)})
    table.loc[::7, "time"] = math.nan
    groups = table.groupby("trip").time
    expected = np.concatenate([times.index[lcis.solve(times, missing="skip")[0]] for _, times in groups])
    for dtype in ["string", object, "category"]:
        assert np.array_equal(lcis.chain(table.time, groups=table.trip.astype(dtype), missing="skip"), expected)


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"values": None}, TypeError, "values must be a sequence"),
        ({"x": 1}, TypeError, "x must be a sequence"),
        ({"x": [1]}, ValueError, "x and values have different lengths"),
        ({"groups": []}, ValueError, "groups and values have different lengths"),
        ({"x": [1, None, 2], "missing": "skip"}, ValueError, "x and values have different lengths"),
        ({"values": [1, math.nan]}, ValueError, r"values\[1\] is NaN"),
        ({"x": np.array([1, math.nan])}, ValueError, r"x\[1\] is NaN"),
        ({"groups": ["a", None]}, ValueError, r"groups\[1\] is None"),
        ({"groups": ["a", 1]}, TypeError, r"groups\[0\] and groups\[1\] cannot be compared"),
        ({"weights": [1, math.nan], "x": masked([None, 1])}, ValueError, r"weights\[1\] is NaN"),
        ({"weights": [1, math.inf]}, ValueError, r"weights\[1\] is infinite"),
        ({"weights": [1, math.inf], "x": masked([None, 1])}, ValueError, r"weights\[1\] is infinite"),
        ({"weights": [1, 10**400]}, ValueError, r"weights\[1\] is too large"),
        ({"weights": [1e308, 1e308]}, ValueError, "overflows"),
        ({"weights": "12"}, TypeError, r"weights\[0\] has the type str"),
        ({"weights": [1, timedelta(1)]}, TypeError, r"weights\[1\] has the type timedelta"),
        ({"weights": np.array([1, 2], "m8[s]")}, TypeError, r"weights\[0\] has the type timedelta64"),
        ({"algorithm": "quadratic"}, ValueError, "automatic"),
        ({"values": np.arange(10_000), "memory_limit": 100}, MemoryError, "memory limit"),
    ],
)
@pytest.mark.parametrize("call", [lcis.chain, lcis.scores])
def test_refusals(call, arguments, error, words):
    with pytest.raises(error, match=words):
        call(**{"values": [1, 2], **arguments})


def test_an_unknown_rule_for_ties():
    with pytest.raises(ValueError, match="ties must be one of 'latest', 'earliest', not 'first'"):
        lcis.chain([1], ties="first")


@pytest.mark.parametrize("call", [lcis.chain, lcis.scores])
def test_progress_is_reported_and_can_cancel(call):
    fractions = []
    call(["a", "b"], groups=[1, 1], progress=fractions.append)
    assert fractions[0] == 0 and fractions[-1] == 1
    with pytest.raises(ZeroDivisionError):
        call([1, 2], progress=lambda _: 1 / 0)


def test_min_length_plays_no_part():
    assert lcis.chain([1, 2], min_length=5).tolist() == [0, 1]

"""Tables, their groups, and the collections of Dask and xarray."""

import dask.array
import dask.dataframe
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray

import lcis

SIZES = ["small", "medium", "large"]
TABLE = {"b": [1, 2, 3], "a": [3, 1, 2]}


def in_dask(content):
    return dask.dataframe.from_pandas(content, npartitions=2)


def in_xarray(series):
    return xarray.Dataset.from_dataframe(series.to_frame("column"))["column"]


def as_coordinate(series):
    return xarray.Dataset(coords={"label": pd.Index(series)})["label"]


@pytest.mark.parametrize("wrap", [in_dask, in_xarray, as_coordinate])
def test_the_types_of_pandas_survive(wrap):
    assert lcis.length(wrap(pd.Series(pd.Categorical(SIZES, SIZES, ordered=True)))) == 3
    assert lcis.length(wrap(pd.Series([2**62, None, 2**62 + 1], dtype="Int64")), missing="skip") == 2
    zoned = pd.Series(pd.date_range("2020", periods=3, tz="Asia/Tokyo"))
    assert lcis.length(wrap(zoned), zoned) == 3


def test_a_dask_array_keeps_its_mask():
    lazy = dask.array.from_array(np.ma.masked_equal([[1, 2, 3], [2, 2, 2]], 2), chunks=2)
    assert lcis.solve(lazy[0])[0].tolist() == [0, 2]
    assert lcis.matrix(lazy).tolist() == [[2, 0], [0, 0]]


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table, lambda table: in_dask(pd.DataFrame(table))])
def test_a_table_gives_matrix_its_columns(make):
    assert lcis.matrix(make(TABLE)).tolist() == [[3, 2], [2, 2]]
    assert lcis.matrix([[3]], make(TABLE)).tolist() == [[1, 1]]
    with pytest.raises(ValueError, match="must have one dimension"):
        lcis.length(make(TABLE))


def test_columns_may_share_a_label():
    assert lcis.matrix(pd.DataFrame([[1, 2], [2, 1]], columns=["a", "a"])).tolist() == [[2, 1], [1, 1]]


@pytest.mark.parametrize(
    "make",
    [
        lambda: pd.DataFrame(TABLE).groupby("a"),
        lambda: pd.DataFrame(TABLE).groupby("a")["b"],
        lambda: pd.Series(1, pd.date_range("2020", periods=3)).resample("D"),
        lambda: pl.DataFrame(TABLE).group_by("a"),
        lambda: in_xarray(pd.Series([1, 2])).groupby("index"),
    ],
)
def test_groups_are_not_a_sequence(make):
    for call in [lcis.length, lcis.chain, lcis.matrix]:
        with pytest.raises(TypeError, match="not a sequence: pass the whole column to lcis.chain"):
            call(make())


def test_a_key_can_make_a_value_of_each_group():
    assert lcis.length(pd.DataFrame(TABLE).groupby("a")["b"], key=lambda pair: pair[1].sum()) == 2


def test_ordered_categories_of_an_unknown_library_are_refused():
    class Unknown:
        dtype = pd.CategoricalDtype(SIZES, ordered=True)

        def __array__(self, dtype=None, copy=None):
            return np.array(SIZES)

    with pytest.raises(TypeError, match="ordered categories that would be lost"):
        lcis.length(Unknown())


class Older:
    """A column from a version of its library that does not offer the Arrow interface."""

    def __init__(self, column):
        self.column = column

    def __getattr__(self, name):
        return getattr(self.column, name)


def test_columns_with_no_arrow_interface_are_read_exactly_or_refused():
    assert lcis.length(Older(pl.Series(["a", "a\0"]))) == 2
    with pytest.raises(TypeError, match="nanoseconds"):
        lcis.length(Older(pl.Series([1000, 1001]).cast(pl.Time)))
    with pytest.raises(TypeError, match="nulls"):
        lcis.length(Older(pa.chunked_array([pa.array([1, None, 2]).dictionary_encode()])))

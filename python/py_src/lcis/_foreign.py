"""Tables, and the arrays of other libraries: opened, read exactly, or refused. This imports none of the libraries."""

import sys
from typing import Any

import numpy as np

from lcis import _native
from lcis._pieces import Array, to_objects, transform


def unwrap(sequence: Any) -> Any:
    """What an array of xarray holds, or a collection of Dask computes. NumPy would lose its mask or its categories."""
    if _is_from(type(sequence), "xarray", "DataArray") or _is_from(type(sequence), "xarray", "Variable"):
        sequence = sequence.data
    if hasattr(type(sequence), "__dask_graph__") and hasattr(sequence, "compute"):
        sequence = sequence.compute()
    return sequence


def offers_arrow(kind: type) -> bool:
    """Those of pandas and xarray do not count. They offer it by converting themselves to a table, which can fail."""
    has_method = hasattr(kind, "__arrow_c_stream__") or hasattr(kind, "__arrow_c_array__")
    return has_method and not _is_from(kind, "pandas", "DataFrame") and not _is_from(kind, "xarray", "DataArray")


def _is_from(kind: type, module: str, name: str) -> bool:
    return issubclass(kind, getattr(sys.modules.get(module), name, ()))


def columns_of(table: Any) -> Any:
    """The columns of a pandas table, which the tables of Polars and PyArrow yield of themselves."""
    return [column for _, column in table.items()] if _is_from(type(table), "pandas", "DataFrame") else table


def export(sequence: Any) -> "_native.ArrowColumn | str | None":
    """As `_native.read_arrow`. Some libraries offer the interface only if PyArrow is installed."""
    try:
        return _native.read_arrow(sequence)
    except ImportError:
        return None


def own_objects(sequence: Any, name: str) -> Any:
    """The elements of an Arrow column whose type only its own library knows."""
    for method in ("to_pylist", "to_list"):
        if hasattr(sequence, method):
            return getattr(sequence, method)()
    raise TypeError(f"{name} is a {type(sequence).__name__} of an Arrow type that cannot be read: pass a list")


def as_array(sequence: Any, name: str) -> Array:
    """The array that it gives NumPy. One that has no NumPy type of its own can lose something on the way to one."""
    array: Array = np.asanyarray(sequence)
    if array.ndim != 1 or isinstance(getattr(sequence, "dtype", None), np.dtype):
        return array
    refusal = f"{name} is a {type(sequence).__name__}, and NumPy may have"
    if hasattr(getattr(sequence, "type", None), "index_type") and sequence.null_count:
        # A dictionary from a PyArrow that is too old to have the interface.
        raise TypeError(f"{refusal} filled in its nulls: pass a list")
    if str(getattr(sequence, "dtype", None)) == "Time":
        # From a Polars that is too old, likewise.
        raise TypeError(f"{refusal} dropped its nanoseconds: cast it to integers")
    if array.dtype.kind in "SU" and hasattr(sequence, "to_list"):
        # NumPy's own strings cannot end in a NUL.
        return to_objects(sequence.to_list())
    if array.dtype.kind == "M":
        raise TypeError(f"{refusal} dropped its time zone: pass a NumPy array or a pandas Series")
    if array.dtype == np.float64:
        # Integers with gaps come as floats with NaN, and those from 2**53 up are rounded.
        has_gaps = transform(array, np.isnan, bool).any()
        if has_gaps and transform(array, lambda piece: np.isfinite(piece) & (abs(piece) >= 2**53), bool).any():
            raise TypeError(f"{refusal} rounded its values: pass a list, a masked array or a pandas Series")
    return array


def refuse_categories(sequence: Any, name: str) -> None:
    """Refuses ordered categories, of which NumPy or a list would get only the labels."""
    dtype = getattr(sequence, "dtype", None)
    described = getattr(sequence, "type", None) if dtype is None else getattr(dtype, "pyarrow_dtype", dtype)
    if type(dtype).__name__ == "Enum" or getattr(described, "ordered", False) is True:
        raise TypeError(f"{name} has ordered categories that would be lost: pass a pandas Categorical, or their codes")


def refuse_groups(sequence: Any, name: str) -> None:
    """Refuses what `groupby` gives in any library. It yields pairs of a label and a group, and the labels compare."""
    kind = type(sequence).__name__
    if kind.endswith(("GroupBy", "groupby", "Resampler", "Resample")):
        raise TypeError(f"{name} is a {kind}, not a sequence: pass the whole column to lcis.chain, with groups=")

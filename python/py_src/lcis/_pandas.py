"""pandas Series, indexes and arrays. This never imports pandas: if the caller has not, there are none."""

import sys
from typing import Any

import numpy as np

from lcis import _arrow, _foreign, _missing
from lcis._column import Column, Kind
from lcis._native import ArrowColumn, Settings, types_in
from lcis._pieces import to_objects, transform


def is_column_type(kind: type) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and issubclass(kind, (pandas.Series, pandas.Index, pandas.api.extensions.ExtensionArray))


def arrow_chunks(sequence: Any) -> Any:
    """The column of PyArrow in which pandas keeps this one, or None."""
    if "pyarrow" not in str(getattr(sequence.dtype, "storage", "")):
        return None
    return getattr(sequence, "array", sequence).__arrow_array__()


def has_plain_values(sequence: Any) -> bool:
    """Whether `to_numpy` gives just what the sequence holds. Times are apart, as a key must see them as Timestamps."""
    return isinstance(sequence.dtype, np.dtype) and sequence.dtype.kind not in "mM"


def read(sequence: Any, name: str, settings: Settings) -> Column:
    """Reads one of pandas' own types, for which a bare `to_numpy` can round integers or drop a time zone."""
    pandas = sys.modules["pandas"]
    array = getattr(sequence, "array", sequence)
    dtype = array.dtype
    # A key sees pandas' own objects, unless those would lose something.
    is_too_fine = dtype.name == "time64[ns][pyarrow]"
    exported = _foreign.export(arrow_chunks(array)) if settings.key is None or is_too_fine else None
    if isinstance(exported, ArrowColumn):
        return _arrow.read(exported, name, settings, "NA" if dtype.na_value is pandas.NA else "NaN")
    if is_too_fine:
        # Its PyArrow is too old to have the interface.
        raise TypeError(f"{name} holds times of day whose nanoseconds Python would drop: cast them to integers")
    if settings.key is None:
        if isinstance(dtype, np.dtype) and dtype.kind in "mM":
            return Column(name, Kind.TIMES, array.to_numpy())
        if isinstance(dtype, pandas.DatetimeTZDtype):
            return Column(name, Kind.ZONED_TIMES, array.to_numpy(f"datetime64[{dtype.unit}]"))
        if isinstance(dtype, pandas.CategoricalDtype):
            if dtype.ordered and not _is_sorted(dtype.categories):
                return _read_codes(array, name, Kind.CATEGORIES, settings.skips_missing)
            if types_in(dtype.categories.tolist()) == {str}:
                return _read_codes(array, name, Kind.WORDS, settings.skips_missing)
        else:
            _foreign.refuse_categories(array, name)
        if dtype.kind in "biuf" and hasattr(dtype, "numpy_dtype"):
            return _read_nullable(array, name, settings.skips_missing)
    return Column(name, Kind.OBJECTS, to_objects(array, lambda piece: piece.tolist()))


def _read_nullable(array: Any, name: str, skip: bool) -> Column:
    dtype = array.dtype.numpy_dtype
    values = transform(array, lambda piece: piece.to_numpy(dtype, na_value=dtype.type(0)), dtype)
    missing = transform(array, lambda piece: piece.isna(), bool)
    return _missing.drop(Column(name, Kind.NUMBERS, values), missing, skip, "NA")


def _read_codes(array: Any, name: str, kind: Kind, skip: bool) -> Column:
    column = Column(name, kind, array.codes, labels=array.categories.tolist())
    return _missing.drop(column, transform(array.codes, lambda piece: piece < 0, bool), skip, "NaN")


def _is_sorted(categories: Any) -> bool:
    """Whether the order of the categories is that of their values, so that it makes no difference which is used."""
    return bool(categories.is_monotonic_increasing)

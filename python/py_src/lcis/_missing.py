"""NaN, NaT, None and pd.NA: refused, or left out."""

import sys
from decimal import Decimal
from typing import Any

import numpy as np

from lcis._column import Column
from lcis._pieces import Mask, pieces, transform


def drop(column: Column, missing: Mask, skip: bool, spelling: str) -> Column:
    """The column without the values that `missing` marks. Unless they are to be skipped, there must be none."""
    if not skip and missing.any():
        place = column.place(int(missing.argmax()))
        raise ValueError(f'{place} is {spelling}; missing="skip" leaves such values out')
    return column.without(missing)


def drop_from_array(column: Column, skip: bool) -> Column:
    values = column.values
    if values.dtype.kind not in "fmM":
        return column
    is_missing, spelling = (np.isnan, "NaN") if values.dtype.kind == "f" else (np.isnat, "NaT")
    # Most arrays have none, and need no mask.
    if not any(is_missing(values[piece]).any() for piece in pieces(len(values))):
        return column
    return drop(column, transform(values, is_missing, bool), skip, spelling)


def drop_from_objects(column: Column, skip: bool) -> Column:
    missing = transform(column.values, lambda piece: [_spelling(value) is not None for value in piece], bool)
    if not missing.any():
        return column
    return drop(column, missing, skip, str(_spelling(column.values[missing.argmax()])))


def drop_masked_constants(column: Column) -> Column:
    """Leaves out `np.ma.masked`, which is what iterating over a masked array gives for a masked element."""
    if "numpy.ma" not in sys.modules:
        return column
    masked = np.ma.masked
    return column.without(transform(column.values, lambda piece: [value is masked for value in piece], bool))


def _spelling(value: Any) -> str | None:
    """What to call this value, if it is a missing one."""
    if value is None:
        return "None"
    if type(value) in (int, str):
        return None
    if isinstance(value, float | np.floating):
        return "NaN" if value != value else None
    if isinstance(value, Decimal):
        # Comparing a signalling NaN with itself would raise.
        return "NaN" if value.is_nan() else None
    if isinstance(value, np.datetime64 | np.timedelta64):
        return "NaT" if np.isnat(value) else None
    pandas = sys.modules.get("pandas")
    if pandas is not None and (value is pandas.NA or value is pandas.NaT):
        return "NA" if value is pandas.NA else "NaT"
    return None

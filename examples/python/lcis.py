"""liblcis through plain FFI, with ctypes and NumPy. Set LCIS_LIBRARY if the system cannot find liblcis.so.1.

For everyday use there is the package in python/, which takes mixed types, masks and gaps, and stops at Ctrl-C.
"""

import ctypes
import os
from collections.abc import Sequence
from ctypes import POINTER, byref, c_char_p, c_int32, c_size_t, c_ssize_t, c_uint32, c_void_p
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

INCREASING, NON_DECREASING, DECREASING, NON_INCREASING = range(4)
# In the order of LCIS_TYPE_*, which counts from 1.
_TYPES = ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f4", "f8"]


class _Sequence(ctypes.Structure):
    _fields_ = (("data", c_void_p), ("length", c_size_t), ("type", c_uint32), ("stride", c_ssize_t))


_lib = ctypes.CDLL(os.environ.get("LCIS_LIBRARY", "liblcis.so.1"))


def _declare(name: str, result: Any, *arguments: Any) -> None:
    function = getattr(_lib, name)
    function.restype, function.argtypes = result, arguments


_declare("lcis_solver_new", c_void_p)
_declare("lcis_solver_free", None, c_void_p)
_declare("lcis_solver_error", c_char_p, c_void_p)
_declare("lcis_solver_set_order", c_int32, c_void_p, c_uint32)
_declare("lcis_solver_solve", c_int32, c_void_p, POINTER(_Sequence), POINTER(_Sequence), POINTER(c_void_p))
_declare("lcis_result_length", c_size_t, c_void_p)
_declare("lcis_result_a_indices", POINTER(c_size_t), c_void_p)
_declare("lcis_result_b_indices", POINTER(c_size_t), c_void_p)
_declare("lcis_result_free", None, c_void_p)


def _refuse_misread(values: ArrayLike, array: NDArray[Any]) -> None:
    """Raises ValueError where `np.asarray(values)` has dropped a mask, or rounded an integer to make a float."""
    if np.ma.is_masked(values):
        raise ValueError("masked elements would be matched like any others: pass values.compressed()")
    if isinstance(values, Sequence) and array.dtype.kind == "f":
        for index in np.flatnonzero(np.abs(array) >= 2**53).tolist():
            # Python compares an integer with a float exactly, and NumPy does not.
            if np.asarray(values[index]).item() != array[index].item():
                raise ValueError(f"element {index} would be rounded: pass an array of a type that holds every element")


def readable(values: ArrayLike) -> NDArray[Any]:
    """The array itself if liblcis can read it in place, strided or not. A broadcast or byte-swapped one is copied."""
    array = np.asarray(values)
    if array.ndim != 1 or array.dtype.str[1:] not in _TYPES:
        raise TypeError(f"expected one dimension of numbers, not {array.ndim} of {array.dtype}")
    _refuse_misread(values, array)
    if array.dtype.isnative and (len(array) < 2 or abs(array.strides[0]) >= array.itemsize):
        return array
    return np.ascontiguousarray(array, array.dtype.newbyteorder("="))


def solve(a: ArrayLike, b: ArrayLike, order: int = INCREASING) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The indices in a and in b of a longest common subsequence in this order. Both must have one dtype."""
    if c_uint32(order).value != order:
        raise ValueError(f"the order {order} is unknown")
    arrays = [readable(a), readable(b)]
    x, y = (_Sequence(v.ctypes.data, len(v), _TYPES.index(v.dtype.str[1:]) + 1, v.strides[0]) for v in arrays)
    solver, result = _lib.lcis_solver_new(), c_void_p()
    if not solver:
        raise MemoryError
    try:
        status = _lib.lcis_solver_set_order(solver, order) or _lib.lcis_solver_solve(solver, x, y, byref(result))
        if status != 0:
            raise (MemoryError if status == 4 else ValueError)(_lib.lcis_solver_error(solver).decode())
        length = _lib.lcis_result_length(result)
        in_a, in_b = _lib.lcis_result_a_indices(result), _lib.lcis_result_b_indices(result)
        return np.array(in_a[:length], np.intp), np.array(in_b[:length], np.intp)
    finally:
        _lib.lcis_result_free(result)
        _lib.lcis_solver_free(solver)


if __name__ == "__main__":
    first = np.array([1.5, 3, 5, 2, 4])
    print(first[solve(first, np.array([1.5, 2, 5, 4]))[0]])

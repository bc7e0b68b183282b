//! The calls that can run Python code, made so that the interpreter may exit meanwhile.
//!
//! Before 3.14, CPython ends a daemon thread at exit by `pthread_exit`, wherever that thread next asks for the GIL.
//! glibc unwinds its stack, and aborts the process when PyO3 catches the unwinding as if it were a panic. So a thread
//! that unwinds out of one of these calls sleeps until the process ends, as CPython 3.14 makes it do.

use pyo3::ffi::{self, PyObject};
use pyo3::prelude::*;
use pyo3::pyclass::CompareOp;
use pyo3::types::PyTuple;
use std::ffi::c_int;

/// Sleeps for ever when it is dropped.
struct Sleeper;

impl Drop for Sleeper {
    fn drop(&mut self) {
        loop {
            std::thread::park();
        }
    }
}

/// Calls a function of the C API, and never comes back if it unwinds.
macro_rules! call_or_sleep {
    ($function:path, fn($($argument:expr => $type:ty),*) -> $result:ty) => {{
        // PyO3 declares that the function never unwinds. The compiler would then drop the sleeper's code, so it must
        // not see which function this is.
        let function = std::hint::black_box($function as unsafe extern "C" fn($($type),*) -> $result);
        let function = std::mem::transmute::<
            unsafe extern "C" fn($($type),*) -> $result,
            unsafe extern "C-unwind" fn($($type),*) -> $result,
        >(function);
        let sleeper = Sleeper;
        let result = function($($argument),*);
        std::mem::forget(sleeper);
        result
    }};
}

type Object = *mut PyObject;

/// `function(argument)`.
pub fn call<'py>(function: &Bound<'py, PyAny>, argument: impl IntoPyObject<'py>) -> PyResult<Bound<'py, PyAny>> {
    let arguments = PyTuple::new(function.py(), [argument])?;
    // SAFETY: the thread is attached, both objects are alive, and the result is a new reference or null.
    unsafe {
        let result = call_or_sleep!(
            ffi::PyObject_CallObject,
            fn(function.as_ptr() => Object, arguments.as_ptr() => Object) -> Object
        );
        Bound::from_owned_ptr_or_err(function.py(), result)
    }
}

/// `bool(left < right)`, or the like. As in Python's containers, an object is equal to itself.
#[inline]
pub fn compare(left: &Bound<PyAny>, operator: CompareOp, right: &Bound<PyAny>) -> PyResult<bool> {
    // SAFETY: the thread is attached, and both objects are alive.
    let outcome = unsafe {
        call_or_sleep!(
            ffi::PyObject_RichCompareBool,
            fn(left.as_ptr() => Object, right.as_ptr() => Object, operator as c_int => c_int) -> c_int
        )
    };
    if outcome < 0 { Err(PyErr::fetch(left.py())) } else { Ok(outcome > 0) }
}

/// `operator.index(value)`.
pub fn index<'py>(value: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    // SAFETY: the thread is attached, the object is alive, and the result is a new reference or null.
    unsafe {
        let result = call_or_sleep!(ffi::PyNumber_Index, fn(value.as_ptr() => Object) -> Object);
        Bound::from_owned_ptr_or_err(value.py(), result)
    }
}

/// `repr(value)`.
pub fn repr<'py>(value: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    // SAFETY: as in `index`.
    unsafe {
        let result = call_or_sleep!(ffi::PyObject_Repr, fn(value.as_ptr() => Object) -> Object);
        Bound::from_owned_ptr_or_err(value.py(), result)
    }
}

/// Runs the handlers of any signals that have come, and from CPython 3.12 the garbage collector.
pub fn check_signals(py: Python) -> PyResult<()> {
    // SAFETY: the thread is attached.
    let outcome = unsafe { call_or_sleep!(ffi::PyErr_CheckSignals, fn() -> c_int) };
    if outcome < 0 { Err(PyErr::fetch(py)) } else { Ok(()) }
}

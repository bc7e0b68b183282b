//! Python's own numbers as an array, where one type holds them all exactly.

use crate::memory;
use crate::pauses::Pauses;
use numpy::{Element, PyArray1};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyFloat, PyInt, PyList};

/// The values as an array of int64, float64 or uint64, or `None` if none of those holds them all.
///
/// `values` has a length, and may be read up to three times. With `refuses_nan`, a NaN gives `None` too.
#[pyfunction]
pub fn read_numbers<'py>(values: &Bound<'py, PyAny>, refuses_nan: bool) -> PyResult<Option<Bound<'py, PyAny>>> {
    // Most lists of anything else show it at once, which saves three tries.
    if let Ok(list) = values.cast_exact::<PyList>()
        && list.iter().next().is_some_and(|first| !is_integer(&first) && !first.is_exact_instance_of::<PyFloat>())
    {
        return Ok(None);
    }
    if let Some(array) = read_as(values, integer::<i64>)? {
        return Ok(Some(array));
    }
    if let Some(array) = read_as(values, |value| float(value).filter(|number| !(refuses_nan && number.is_nan())))? {
        return Ok(Some(array));
    }
    read_as(values, integer::<u64>)
}

fn read_as<'py, T: Element>(
    values: &Bound<'py, PyAny>,
    exactly: impl Fn(&Bound<'py, PyAny>) -> Option<T>,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    let mut numbers = memory::with_capacity(values.len()?)?;
    let mut pauses = Pauses::new(values.py());
    for value in values.try_iter()? {
        let Some(number) = exactly(&value?) else { return Ok(None) };
        // Another thread can lengthen a list during a pause.
        memory::reserve(&mut numbers, 1)?;
        numbers.push(number);
        pauses.step()?;
    }
    Ok(Some(PyArray1::from_vec(values.py(), numbers).into_any()))
}

/// Subclasses are left alone, here and in `float`: they may compare in their own way.
fn is_integer(value: &Bound<PyAny>) -> bool {
    value.is_exact_instance_of::<PyInt>() || value.is_exact_instance_of::<PyBool>()
}

fn integer<'py, T: FromPyObjectOwned<'py>>(value: &Bound<'py, PyAny>) -> Option<T> {
    if is_integer(value) { value.extract().ok() } else { None }
}

/// An `int` or a `float` that is exactly an `f64`.
pub fn float(value: &Bound<PyAny>) -> Option<f64> {
    if let Ok(float) = value.cast_exact::<PyFloat>() {
        return Some(float.value());
    }
    let whole: i64 = integer(value)?;
    let rounded = whole as f64;
    if whole.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS {
        return Some(rounded);
    }
    // The cast back is wider, since one to i64 would saturate and hide that 2^63 - 1 rounds up.
    (rounded as i128 == i128::from(whole)).then_some(rounded)
}

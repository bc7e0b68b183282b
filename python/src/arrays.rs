//! NumPy arrays as views, read in place, and results as NumPy arrays.

use crate::{interpreter, memory};
use lcis::{Dynamic, Type, View};
use numpy::{Element, PyArray1, PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::{PyTuple, PyWeakrefReference};

/// Whether these are one or more arrays that can be read in place, all of one type.
#[pyfunction]
pub fn are_readable(sequences: &Bound<PyTuple>) -> bool {
    let mut types = sequences.iter_borrowed().map(|sequence| readable_type(&sequence));
    let first = types.next().flatten();
    first.is_some() && types.all(|other| other == first)
}

/// The type of the elements, if this is an array that can be read in place.
fn readable_type(sequence: &Bound<PyAny>) -> Option<Type> {
    // A subclass can give its data another meaning, as a masked array does.
    if !sequence.is_exact_instance_of::<PyUntypedArray>() {
        return None;
    }
    let array = sequence.cast::<PyUntypedArray>().ok()?;
    let dtype = array.dtype();
    let element_type = match (dtype.kind(), dtype.itemsize()) {
        (b'i', 1) => Type::I8,
        (b'u', 1) => Type::U8,
        (b'i', 2) => Type::I16,
        (b'u', 2) => Type::U16,
        (b'i', 4) => Type::I32,
        (b'u', 4) => Type::U32,
        (b'i', 8) => Type::I64,
        (b'u', 8) => Type::U64,
        (b'f', 4) => Type::F32,
        (b'f', 8) => Type::F64,
        _ => return None,
    };
    let (&[len], &[stride]) = (array.shape(), array.strides()) else { return None };
    let overlaps = len > 1 && stride.unsigned_abs() < element_type.size();
    let is_swapped = dtype.is_native_byteorder() == Some(false);
    // Other packages' types, such as small floats, can claim one of these kinds.
    let is_built_in = dtype.num() < numpy::npyffi::NPY_TYPES::NPY_OBJECT as i32;
    (is_built_in && !overlaps && !is_swapped).then_some(element_type)
}

/// Views of some arrays, whose memory stays in place for as long as this lives.
pub struct Arrays<'a, 'py> {
    views: Vec<View<'a, Dynamic>>,
    _pins: Vec<Bound<'py, PyWeakrefReference>>,
}

impl<'a, 'py> Arrays<'a, 'py> {
    /// The arrays must have passed `are_readable`. The tuple keeps them alive.
    pub fn new(arrays: &'a Bound<'py, PyTuple>) -> PyResult<Self> {
        let mut views = memory::with_capacity(arrays.len())?;
        let mut pins = memory::with_capacity(arrays.len())?;
        for array in arrays.iter_borrowed() {
            let array = array.cast::<PyUntypedArray>()?;
            // NumPy will not resize an array that has a weak reference, even with `refcheck=False`.
            pins.push(PyWeakrefReference::new(&owner(&array))?);
            let Some(element_type) = readable_type(&array) else {
                return Err(PyRuntimeError::new_err("an array changed its shape or type during the call"));
            };
            // SAFETY: the array is alive, and no Python code has run since it was found to have one dimension of this
            // type. No other thread has run either, as the module needs the GIL. Its memory is pinned. Python may still
            // write to it, as during NumPy's own loops. The contract allows that, and `run` catches any panic.
            views.push(unsafe {
                let data = (*array.as_array_ptr()).fields.data;
                View::from_raw_parts(data.cast(), array.len(), array.strides()[0], element_type)
            });
        }
        Ok(Self { views, _pins: pins })
    }

    pub fn views(&self) -> &[View<'_, Dynamic>] {
        &self.views
    }
}

/// The array that this one is a view of, or else itself.
fn owner<'py>(array: &Bound<'py, PyUntypedArray>) -> Bound<'py, PyUntypedArray> {
    // SAFETY: an array's `base` is null, or an object that it keeps alive.
    let base = unsafe { Bound::from_borrowed_ptr_or_opt(array.py(), (*array.as_array_ptr()).fields.base) };
    match base.and_then(|base| base.cast_into().ok()) {
        Some(base) => owner(&base),
        None => array.clone(),
    }
}

/// A new array of `convert(item)` for each item.
pub fn array_of<'py, T: Copy, U: Element>(
    py: Python<'py>,
    items: &[T],
    convert: impl Fn(T) -> U,
) -> PyResult<Bound<'py, PyArray1<U>>> {
    let mut elements = memory::with_capacity(items.len())?;
    for stretch in items.chunks(1 << 20) {
        interpreter::check_signals(py)?;
        elements.extend(stretch.iter().map(|&item| convert(item)));
    }
    Ok(PyArray1::from_vec(py, elements))
}

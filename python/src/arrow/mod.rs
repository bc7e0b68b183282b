//! A column that offers the Arrow C interface, as NumPy arrays. `_arrow.py` says what they stand for.

mod column;
#[allow(unsafe_code)]
mod import;
mod words;

pub use column::ArrowColumn;

use arrow_schema::{DataType, Field};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

/// The column that `sequence` exports, or `None` if it offers no Arrow interface.
///
/// A type that is not read gives a word instead: "nested" for lists and records, and "opaque" for any other.
#[pyfunction]
pub fn read_arrow<'py>(sequence: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyAny>>> {
    let py = sequence.py();
    let Some(export) = import::Export::of(sequence)? else { return Ok(None) };
    let outcome = match export.field() {
        Some(field) if is_readable(&field) => ArrowColumn::new(py, &field, &export.chunks()?)?.into_bound_py_any(py),
        Some(field) if field.data_type().is_nested() => "nested".into_bound_py_any(py),
        _ => "opaque".into_bound_py_any(py),
    };
    outcome.map(Some)
}

/// An extension type gives its storage a meaning of its own.
fn is_readable(field: &Field) -> bool {
    field.extension_type_name().is_none() && has_known_values(field.data_type())
}

/// Bytes of a fixed size are not among these, as Polars exports the addresses of Python objects that way.
fn has_known_values(data_type: &DataType) -> bool {
    match data_type {
        DataType::Dictionary(_, values) => has_known_values(values),
        DataType::RunEndEncoded(_, values) => is_readable(values),
        DataType::Interval(_) => false,
        DataType::Boolean | DataType::Binary | DataType::LargeBinary | DataType::BinaryView => true,
        other => other.is_primitive() || other.is_string(),
    }
}

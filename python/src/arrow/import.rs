//! Memory that crosses from Arrow's capsules to Rust, and from Rust to NumPy.

use crate::pauses::Pauses;
use crate::{interpreter, memory};
use arrow_array::ffi::{FFI_ArrowArray, FFI_ArrowSchema, from_ffi};
use arrow_array::ffi_stream::{ArrayStreamReader, FFI_ArrowArrayStream};
use arrow_array::{ArrayReader, ArrayRef, make_array};
use arrow_buffer::Buffer;
use arrow_schema::{ArrowError, Field, FieldRef};
use numpy::ndarray::ArrayView1;
use numpy::{PyArray1, PyArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

/// What a sequence has exported.
pub enum Export<'py> {
    Stream(Python<'py>, Result<ArrayStreamReader, ArrowError>),
    Array { schema: Bound<'py, PyCapsule>, array: Bound<'py, PyCapsule> },
}

impl<'py> Export<'py> {
    pub fn of(sequence: &Bound<'py, PyAny>) -> PyResult<Option<Self>> {
        let py = sequence.py();
        // Asking the object itself would take microseconds, where it has a `__getattr__`.
        let class = sequence.get_type();
        if let Some(export) = class.getattr_opt(intern!(py, "__arrow_c_stream__"))? {
            let capsule = interpreter::call(&export, sequence)?.cast_into::<PyCapsule>()?;
            let stream = capsule.pointer_checked(Some(c"arrow_array_stream"))?;
            // SAFETY: a capsule of this name holds a stream, which its consumer may move out.
            let stream = unsafe { FFI_ArrowArrayStream::from_raw(stream.cast().as_ptr()) };
            return Ok(Some(Self::Stream(py, ArrayStreamReader::try_new(stream))));
        }
        let Some(export) = class.getattr_opt(intern!(py, "__arrow_c_array__"))? else { return Ok(None) };
        let (schema, array) = interpreter::call(&export, sequence)?.extract()?;
        Ok(Some(Self::Array { schema, array }))
    }

    /// The column's type, unless it is one that Arrow does not define, such as Polars' 128-bit integers.
    pub fn field(&self) -> Option<FieldRef> {
        match self {
            Self::Stream(_, reader) => Some(reader.as_ref().ok()?.field().clone()),
            Self::Array { schema, .. } => Some(Field::try_from(schema_in(schema).ok()?).ok()?.into()),
        }
    }

    pub fn chunks(self) -> PyResult<Vec<ArrayRef>> {
        match self {
            Self::Stream(py, reader) => {
                let mut pauses = Pauses::new(py);
                let mut chunks = Vec::new();
                for chunk in reader.map_err(failure)? {
                    memory::reserve(&mut chunks, 1)?;
                    chunks.push(chunk.map_err(failure)?);
                    pauses.step()?;
                }
                Ok(chunks)
            }
            Self::Array { schema, array } => {
                let schema = schema_in(&schema)?;
                let array = array.pointer_checked(Some(c"arrow_array"))?;
                // SAFETY: a capsule of this name holds an array, which its consumer may move out.
                let array = unsafe { FFI_ArrowArray::from_raw(array.cast().as_ptr()) };
                if array.is_released() {
                    return Err(PyValueError::new_err("an Arrow array has been read already"));
                }
                // SAFETY: the exporter promises that the array is as the schema describes it.
                let data = unsafe { from_ffi(array, schema) };
                Ok(vec![make_array(data.map_err(failure)?)])
            }
        }
    }
}

fn schema_in<'a>(capsule: &'a Bound<PyCapsule>) -> PyResult<&'a FFI_ArrowSchema> {
    let pointer = capsule.pointer_checked(Some(c"arrow_schema"))?;
    // SAFETY: a capsule of this name holds a schema for as long as it lives.
    let schema: &FFI_ArrowSchema = unsafe { pointer.cast().as_ref() };
    schema.release().map(|_| schema).ok_or_else(|| PyValueError::new_err("an Arrow schema has been read already"))
}

fn failure(error: ArrowError) -> PyErr {
    PyValueError::new_err(format!("an Arrow column cannot be read: {error}"))
}

/// Keeps the memory of a NumPy array.
#[pyclass(frozen, module = "lcis._native")]
struct ArrowBuffer(Buffer);

/// The bytes, in place and read-only.
pub fn share(py: Python<'_>, buffer: Buffer) -> PyResult<Bound<'_, PyArray1<u8>>> {
    let owner = Bound::new(py, ArrowBuffer(buffer))?;
    let bytes = ArrayView1::from(owner.get().0.as_slice());
    // SAFETY: the array keeps its owner alive, whose bytes never move.
    let array = unsafe { PyArray1::borrow_from_array(&bytes, owner.clone().into_any()) };
    array.try_readwrite()?.make_nonwriteable();
    Ok(array)
}

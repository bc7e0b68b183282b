//! The chunks of an Arrow column, joined.

use super::{import, words};
use crate::memory;
use crate::pauses::Pauses;
use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, downcast_dictionary_array, downcast_run_array};
use arrow_buffer::{ArrowNativeType, Buffer};
use arrow_schema::{DataType, Field, TimeUnit};
use numpy::{Element, PyArray1};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::intern;
use pyo3::prelude::*;

/// What `read_arrow` returns.
#[pyclass(frozen, get_all, module = "lcis._native")]
pub struct ArrowColumn {
    /// | Layout | Values | Detail |
    /// | --- | --- | --- |
    /// | numbers | Themselves | |
    /// | dates, durations, times of day | Counts of a unit | The unit, as NumPy names it |
    /// | instants | Counts of a unit | The unit, and the zone if any |
    /// | decimals | The bytes of their digits, as integers | The scale |
    /// | words | Codes | The list of `str` or `bytes` that they index |
    /// | dictionary, ordered | Codes | The column that they index, and where each dictionary in it ends |
    layout: &'static str,
    values: Py<PyAny>,
    detail: Py<PyAny>,
    /// Marks the nulls, if there are any. Their places in `values` hold anything.
    nulls: Option<Py<PyAny>>,
}

impl ArrowColumn {
    /// The field must have passed `is_readable`.
    pub fn new(py: Python, field: &Field, chunks: &[ArrayRef]) -> PyResult<Self> {
        let data_type = field.data_type();
        let width = data_type.primitive_width().unwrap_or(0);
        let fixed = |kind: char| fixed_width(py, chunks, kind, width);
        let counts = |layout, unit: &str| PyResult::Ok((layout, fixed('i')?, unit.into_py_any(py)?));
        let (layout, values, detail) = match data_type {
            DataType::Boolean => {
                ("numbers", gather(py, chunks, |chunk, index| chunk.as_boolean().value(index))?, py.None())
            }
            _ if data_type.is_signed_integer() => ("numbers", fixed('i')?, py.None()),
            _ if data_type.is_unsigned_integer() => ("numbers", fixed('u')?, py.None()),
            _ if data_type.is_floating() => ("numbers", fixed('f')?, py.None()),
            DataType::Date32 => counts("dates", "D")?,
            DataType::Date64 => counts("dates", "ms")?,
            DataType::Duration(unit) => counts("durations", unit_name(unit))?,
            DataType::Time32(unit) | DataType::Time64(unit) => counts("times of day", unit_name(unit))?,
            DataType::Timestamp(unit, zone) => {
                ("instants", fixed('i')?, (unit_name(unit), zone.as_deref()).into_py_any(py)?)
            }
            DataType::Decimal32(_, scale)
            | DataType::Decimal64(_, scale)
            | DataType::Decimal128(_, scale)
            | DataType::Decimal256(_, scale) => ("decimals", fixed('V')?, scale.into_py_any(py)?),
            DataType::Dictionary(_, entry_type) => {
                let (codes, detail) = join_dictionaries(py, &Field::new("", (**entry_type).clone(), true), chunks)?;
                (if field.dict_is_ordered() == Some(true) { "ordered" } else { "dictionary" }, codes, detail)
            }
            DataType::RunEndEncoded(_, entries) => {
                let (codes, detail) = join_dictionaries(py, entries, chunks)?;
                ("dictionary", codes, detail)
            }
            _ => {
                let (codes, words) = words::encode(py, chunks)?;
                ("words", codes.into_any().unbind(), words.into_any().unbind())
            }
        };
        let has_nulls = chunks.iter().any(|chunk| chunk.null_count() > 0);
        let nulls = has_nulls.then(|| gather(py, chunks, |chunk, index| chunk.is_null(index))).transpose()?;
        Ok(Self { layout, values, detail, nulls })
    }
}

fn unit_name(unit: &TimeUnit) -> &'static str {
    match unit {
        TimeUnit::Second => "s",
        TimeUnit::Millisecond => "ms",
        TimeUnit::Microsecond => "us",
        TimeUnit::Nanosecond => "ns",
    }
}

/// The elements as an array of NumPy's type of this kind and width. A single chunk is read in place.
fn fixed_width(py: Python, chunks: &[ArrayRef], kind: char, width: usize) -> PyResult<Py<PyAny>> {
    let bytes_of = |chunk: &ArrayRef| -> Buffer {
        let data = chunk.to_data();
        data.buffers()[0].slice_with_length(data.offset() * width, data.len() * width)
    };
    let bytes = if let [chunk] = chunks {
        import::share(py, bytes_of(chunk))?
    } else {
        let mut joined = memory::with_capacity(total_length(chunks) * width)?;
        let mut pauses = Pauses::new(py);
        for chunk in chunks {
            for stretch in bytes_of(chunk).chunks(1 << 16) {
                joined.extend_from_slice(stretch);
                pauses.step()?;
            }
        }
        PyArray1::from_vec(py, joined)
    };
    Ok(bytes.call_method1(intern!(py, "view"), (format!("{kind}{width}"),))?.unbind())
}

/// An array of `element(chunk, index)` for every element.
fn gather<T: Element>(py: Python, chunks: &[ArrayRef], element: impl Fn(&ArrayRef, usize) -> T) -> PyResult<Py<PyAny>> {
    let mut gathered = memory::with_capacity(total_length(chunks))?;
    let mut pauses = Pauses::new(py);
    for chunk in chunks {
        for index in 0..chunk.len() {
            gathered.push(element(chunk, index));
            pauses.step()?;
        }
    }
    Ok(to_array(py, gathered))
}

/// Each chunk may have a dictionary of its own. They become one column, which the codes of all the chunks index.
fn join_dictionaries(py: Python, entries: &Field, chunks: &[ArrayRef]) -> PyResult<(Py<PyAny>, Py<PyAny>)> {
    let mut codes = memory::with_capacity(total_length(chunks))?;
    let mut dictionaries: Vec<ArrayRef> = memory::with_capacity(chunks.len())?;
    let mut ends = memory::with_capacity(chunks.len())?;
    let mut pauses = Pauses::new(py);
    for chunk in chunks {
        let (dictionary, key_at) = dictionary_of(chunk);
        if dictionaries.last().is_none_or(|last| !last.to_data().ptr_eq(&dictionary.to_data())) {
            dictionaries.push(dictionary.clone());
            ends.push(ends.last().unwrap_or(&0) + dictionary.len());
        }
        let start = ends[ends.len() - 1] - dictionary.len();
        for index in 0..chunk.len() {
            let key = chunk.is_valid(index).then(|| key_at(index));
            if key.is_some_and(|key| key >= dictionary.len()) {
                return Err(PyValueError::new_err("an Arrow column has a code that is not in its dictionary"));
            }
            codes.push(key.map_or(0, |key| (start + key) as isize));
            pauses.step()?;
        }
    }
    Ok((to_array(py, codes), (ArrowColumn::new(py, entries, &dictionaries)?, ends).into_py_any(py)?))
}

/// A chunk's dictionary, and a function that gives each element's index in it. The values of runs are a dictionary too.
fn dictionary_of(chunk: &dyn Array) -> (&ArrayRef, Box<dyn Fn(usize) -> usize + '_>) {
    downcast_dictionary_array!(
        chunk => (chunk.values(), Box::new(|index| chunk.keys().value(index).as_usize())),
        _ => downcast_run_array!(
            chunk => (chunk.values(), Box::new(|index| chunk.get_physical_index(index))),
            _ => unreachable!("the chunks have the column's type")
        )
    )
}

fn total_length(chunks: &[ArrayRef]) -> usize {
    chunks.iter().map(|chunk| chunk.len()).sum()
}

fn to_array<T: Element>(py: Python, elements: Vec<T>) -> Py<PyAny> {
    PyArray1::from_vec(py, elements).into_any().unbind()
}

//! Python's text and bytes as codes. Text repeats its words, and a look-up costs far less than a place in a sort.

use crate::pauses::Pauses;
use crate::{interpreter, memory};
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::pyclass::CompareOp;
use pyo3::types::{PyBytes, PyDict, PyList, PyString};

/// Ctrl-C waits while a table grows or is freed. At this size, that is a few hundredths of a second.
pub const MOST_WORDS: usize = 1 << 19;

/// A code for each value, and the words that the codes index. A word may be among those more than once.
pub type Encoded<'py> = (Bound<'py, PyArray1<u32>>, Bound<'py, PyList>);

/// `None` unless the values, which have a length, are all plain `str` or all plain `bytes`. For other types, equal
/// hashes and `==` need not agree with `<`.
#[pyfunction]
pub fn read_words<'py>(values: &Bound<'py, PyAny>) -> PyResult<Option<Encoded<'py>>> {
    let py = values.py();
    let Some(first) = values.try_iter()?.next().transpose()? else { return Ok(None) };
    if !first.is_exact_instance_of::<PyString>() && !first.is_exact_instance_of::<PyBytes>() {
        return Ok(None);
    }
    let (kind, count) = (first.get_type(), values.len()?);
    let mut codes = memory::with_capacity(count)?;
    let (words, known) = (PyList::new(py, [&first])?, PyDict::new(py));
    known.set_item(&first, 0)?;
    let (mut previous, mut code) = (first, 0);
    let mut pauses = Pauses::new(py);
    for word in values.try_iter()?.take(count) {
        let word = word?;
        if !word.is_exact_instance(&kind) {
            return Ok(None);
        }
        // The rows of a group mostly lie together.
        if !interpreter::compare(&word, CompareOp::Eq, &previous)? {
            code = match known.get_item(&word)? {
                Some(code) => code.extract()?,
                None => {
                    let code = add(&words, &word)?;
                    if known.len() < MOST_WORDS {
                        known.set_item(&word, code)?;
                    }
                    code
                }
            };
            previous = word;
        }
        codes.push(code);
        pauses.step()?;
    }
    Ok(Some((PyArray1::from_vec(py, codes), words)))
}

/// Gives a word the next code.
pub fn add(words: &Bound<PyList>, word: &Bound<PyAny>) -> PyResult<u32> {
    let code = u32::try_from(words.len())?;
    words.append(word)?;
    Ok(code)
}

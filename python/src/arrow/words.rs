//! Text and bytes as codes, so that each distinct word becomes one Python object however often it occurs.

use crate::memory;
use crate::pauses::Pauses;
use crate::words::{Encoded, MOST_WORDS, add};
use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef};
use arrow_schema::DataType;
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyString};
use std::collections::HashMap;

pub fn encode<'py>(py: Python<'py>, chunks: &[ArrayRef]) -> PyResult<Encoded<'py>> {
    let mut encoder = Encoder {
        codes: memory::with_capacity(chunks.iter().map(|chunk| chunk.len()).sum())?,
        words: PyList::empty(py),
        known: HashMap::default(),
        pauses: Pauses::new(py),
    };
    for chunk in chunks {
        let text = |word: &[u8]| Ok(PyString::from_bytes(py, word)?.into_any());
        // Unlike `PyBytes::new`, this can raise `MemoryError`.
        let bytes = |word: &[u8]| {
            let fill = |room: &mut [u8]| {
                room.copy_from_slice(word);
                Ok(())
            };
            Ok(PyBytes::new_with(py, word.len(), fill)?.into_any())
        };
        match chunk.data_type() {
            DataType::Utf8 => encoder.extend(chunk.as_string::<i32>(), text),
            DataType::LargeUtf8 => encoder.extend(chunk.as_string::<i64>(), text),
            DataType::Utf8View => encoder.extend(chunk.as_string_view(), text),
            DataType::Binary => encoder.extend(chunk.as_binary::<i32>(), bytes),
            DataType::LargeBinary => encoder.extend(chunk.as_binary::<i64>(), bytes),
            _ => encoder.extend(chunk.as_binary_view(), bytes),
        }?;
    }
    Ok((PyArray1::from_vec(py, encoder.codes), encoder.words))
}

struct Encoder<'a, 'py> {
    codes: Vec<u32>,
    words: Bound<'py, PyList>,
    known: HashMap<&'a [u8], u32, ahash::RandomState>,
    pauses: Pauses<'py>,
}

impl<'a, 'py> Encoder<'a, 'py> {
    fn extend<Word: AsRef<[u8]> + ?Sized + 'a>(
        &mut self,
        chunk: impl IntoIterator<Item = Option<&'a Word>>,
        to_object: impl Fn(&[u8]) -> PyResult<Bound<'py, PyAny>>,
    ) -> PyResult<()> {
        let (mut previous, mut code) = (None, 0);
        for word in chunk {
            let word = word.map_or(&[][..], Word::as_ref);
            // The rows of a group mostly lie together.
            if previous != Some(word) {
                code = match self.known.get(word) {
                    Some(&code) => code,
                    None => self.learn(word, &to_object(word)?)?,
                };
                previous = Some(word);
            }
            self.codes.push(code);
            self.pauses.step()?;
        }
        Ok(())
    }

    fn learn(&mut self, word: &'a [u8], object: &Bound<PyAny>) -> PyResult<u32> {
        let code = add(&self.words, object)?;
        // A word that there is no room to remember gets a new code each time.
        if self.known.len() < MOST_WORDS && self.known.try_reserve(1).is_ok() {
            self.known.insert(word, code);
        }
        Ok(code)
    }
}

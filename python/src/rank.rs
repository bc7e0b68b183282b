//! Python objects as integers that compare as they do.
//!
//! The objects are sorted with `<`. Then each is checked to be less than the next or equal to it, which shows that the
//! order is total if the comparisons are transitive. Sets, and tuples that hold NaN, can fail that check.
//!
//! The sort is a plain merge sort. `list.sort` ignores Ctrl-C, and Rust's sorts cannot stop at an exception.

use crate::memory;
use crate::pauses::Pauses;
use numpy::PyArray1;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyString};

/// Ctrl-C waits while a dictionary grows or is freed. At this size, that is a few hundredths of a second.
const MOST_WORDS: usize = 1 << 19;

/// The rank, among the distinct values, of each of the `count` values that `values` yields.
///
/// `describe(place)` names the value at that place, for an error.
#[pyfunction]
pub fn rank<'py>(
    values: &Bound<'py, PyAny>,
    count: usize,
    describe: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyArray1<usize>>> {
    let py = values.py();
    let mut pauses = Pauses::new(py);
    // These references keep the values alive, whatever a comparison does to the caller's sequences.
    let mut owned = memory::with_capacity(count)?;
    for value in values.try_iter()?.take(count) {
        owned.push(value?);
        pauses.step()?;
    }

    let mut entries = memory::with_capacity(count)?;
    let mut repeats = memory::with_capacity(count)?;
    let mut ranks = memory::with_capacity(count)?;
    let words = PyDict::new(py);
    for (place, value) in owned.iter().enumerate() {
        match earlier_place(&words, value, place)? {
            Some(first) => repeats.push(Repeat { place, first }),
            None => entries.push(Entry { value: value.as_borrowed(), place }),
        }
        ranks.push(0);
        pauses.step()?;
    }
    drop(words);

    let mut sorter = Sorter { describe, pauses, spare: memory::with_capacity(entries.len() / 2)? };
    sorter.sort(&mut entries)?;
    for (&before, &entry) in entries.iter().zip(entries.iter().skip(1)) {
        ranks[entry.place] = ranks[before.place] + usize::from(sorter.rises(before, entry)?);
    }
    for Repeat { place, first } in repeats {
        ranks[place] = ranks[first];
        sorter.pauses.step()?;
    }
    Ok(PyArray1::from_vec(py, ranks))
}

/// Where this value was first seen, if it is a word that `words` remembers. A new word is added.
///
/// Text repeats its words, and a look-up costs far less than a place in the sort. Only plain `str` and `bytes` count as
/// words: for other types, equal hashes and `==` need not agree with `<`.
fn earlier_place(words: &Bound<PyDict>, value: &Bound<PyAny>, place: usize) -> PyResult<Option<usize>> {
    if !value.is_exact_instance_of::<PyString>() && !value.is_exact_instance_of::<PyBytes>() {
        return Ok(None);
    }
    if let Some(first) = words.get_item(value)? {
        return first.extract().map(Some);
    }
    if words.len() < MOST_WORDS {
        words.set_item(value, place)?;
    }
    Ok(None)
}

/// A word that takes the rank of an earlier one.
struct Repeat {
    place: usize,
    first: usize,
}

#[derive(Clone, Copy)]
struct Entry<'a, 'py> {
    value: Borrowed<'a, 'py, PyAny>,
    place: usize,
}

struct Sorter<'a, 'py> {
    describe: &'a Bound<'py, PyAny>,
    pauses: Pauses<'py>,
    /// Has room for half of the entries.
    spare: Vec<Entry<'a, 'py>>,
}

impl<'a, 'py> Sorter<'a, 'py> {
    fn sort(&mut self, entries: &mut [Entry<'a, 'py>]) -> PyResult<()> {
        if entries.len() < 2 {
            return Ok(());
        }
        let middle = entries.len() / 2;
        self.sort(&mut entries[..middle])?;
        self.sort(&mut entries[middle..])?;
        if !self.is_less(entries[middle], entries[middle - 1])? {
            return Ok(());
        }

        // The left half moves out of the way. Once it is used up, the rest of the right half is already in place.
        self.spare.clear();
        self.spare.extend_from_slice(&entries[..middle]);
        let (mut left, mut right, mut merged) = (0, middle, 0);
        while left < middle {
            if right < entries.len() && self.is_less(entries[right], self.spare[left])? {
                entries[merged] = entries[right];
                right += 1;
            } else {
                entries[merged] = self.spare[left];
                left += 1;
            }
            merged += 1;
        }
        Ok(())
    }

    /// Whether the second of two neighbours in sorted order is greater, rather than equal.
    fn rises(&mut self, before: Entry, after: Entry) -> PyResult<bool> {
        if self.is_less(before, after)? {
            return Ok(true);
        }
        // As for `sorted`, it is enough that a class defines `<`. Then two values tie if neither is less.
        if before.value.eq(after.value)? || (lacks_equality(&before.value)? && !self.is_less(after, before)?) {
            return Ok(false);
        }
        let both = self.describe_both(before, after)?;
        Err(PyValueError::new_err(format!("{both} are neither equal nor in a consistent order; a key can order them")))
    }

    fn is_less(&mut self, left: Entry, right: Entry) -> PyResult<bool> {
        self.pauses.step()?;
        left.value.lt(right.value).or_else(|error| {
            let py = self.describe.py();
            // An error with no traceback is Python's own refusal. Any other is the caller's, and comes out as it is.
            if !error.get_type(py).is(py.get_type::<PyTypeError>()) || error.traceback(py).is_some() {
                return Err(error);
            }
            let both = self.describe_both(left, right)?;
            Err(PyTypeError::new_err(format!("{both} cannot be compared: {}", error.value(py))))
        })
    }

    fn describe_both(&self, one: Entry, other: Entry) -> PyResult<String> {
        let first = self.describe.call1((one.place.min(other.place),))?;
        let second = self.describe.call1((one.place.max(other.place),))?;
        Ok(format!("{first} and {second}"))
    }
}

/// Whether `==` on this value is only `object`'s test of identity.
fn lacks_equality(value: &Bound<PyAny>) -> PyResult<bool> {
    let py = value.py();
    let name = intern!(py, "__eq__");
    Ok(value.get_type().getattr(name)?.is(py.get_type::<PyAny>().getattr(name)?))
}

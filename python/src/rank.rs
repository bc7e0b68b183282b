//! Python objects as integers that compare as they do.
//!
//! The objects are sorted with `<`. Then each is checked to be less than the next or equal to it, which shows that the
//! order is total if the comparisons are transitive. Sets, and tuples that hold NaN, can fail that check.
//!
//! The sort is a plain merge sort, as no other will do. `list.sort` ignores Ctrl-C. The core gives out no ranks, and
//! wants a three-way comparison, which is two calls of `<`. Rust's sorts stop at an exception only by a panic, and
//! either abort if memory runs out or gain little from input that is nearly sorted.

use crate::compare::{Comparer, Entry};
use crate::memory;
use numpy::PyArray1;
use pyo3::prelude::*;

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
    let mut comparer = Comparer::new(describe);
    let held = comparer.hold(values, count)?;

    let mut entries = memory::with_capacity(count)?;
    let mut ranks = memory::with_capacity(count)?;
    for (place, value) in held.iter().enumerate() {
        entries.push(Entry::new(value, place));
        ranks.push(0);
        comparer.pauses.step()?;
    }

    let mut spare = memory::with_capacity(entries.len() / 2)?;
    sort(&mut entries, &mut spare, &mut comparer)?;
    for (&before, &entry) in entries.iter().zip(entries.iter().skip(1)) {
        ranks[entry.place] = ranks[before.place] + usize::from(comparer.rises(before, entry)?);
    }
    Ok(PyArray1::from_vec(py, ranks))
}

/// `spare` has room for half of the entries.
fn sort<'a, 'py>(
    entries: &mut [Entry<'a, 'py>],
    spare: &mut Vec<Entry<'a, 'py>>,
    comparer: &mut Comparer,
) -> PyResult<()> {
    if entries.len() < 2 {
        return Ok(());
    }
    let middle = entries.len() / 2;
    sort(&mut entries[..middle], spare, comparer)?;
    sort(&mut entries[middle..], spare, comparer)?;
    if !comparer.is_less(entries[middle], entries[middle - 1])? {
        return Ok(());
    }

    // The left half moves out of the way. Once it is used up, the rest of the right half is already in place.
    spare.clear();
    spare.extend_from_slice(&entries[..middle]);
    let (mut left, mut right, mut merged) = (0, middle, 0);
    while left < middle {
        if right < entries.len() && comparer.is_less(entries[right], spare[left])? {
            entries[merged] = entries[right];
            right += 1;
        } else {
            entries[merged] = spare[left];
            left += 1;
        }
        merged += 1;
    }
    Ok(())
}

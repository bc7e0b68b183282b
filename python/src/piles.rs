//! The objects of a lone sequence as integers that have the same longest chain, for fewer comparisons than a sort.
//!
//! Patience sorting deals each object onto the first pile whose top it cannot follow. Its integer orders it by pile,
//! and within a pile the later first. Those integers fall into the same piles, so the solver finds the same chain in
//! them.
//!
//! Each object is checked to follow the pile before its own, and to be in order with the top that it covers. Then the
//! answer is exact if the comparisons are transitive. Sets, and tuples that hold NaN, can fail that check.

use crate::compare::{Comparer, Entry};
use crate::memory;
use crate::numbers::read_numbers;
use crate::options::Settings;
use crate::ordinary::{Ordered, inspect};
use lcis::Order;
use numpy::PyArray1;
use pyo3::prelude::*;

/// Among this few piles, bisection takes too few comparisons for a guess to pay.
const SHORT_SEARCH: usize = 7;

/// An array that has the same longest chain as the values, which have a length. `None` if one is missing or unusual.
/// A NaN among numbers is left for the solver to find, unless it is to be skipped.
///
/// `describe(place)` names the value at that place, for an error.
#[pyfunction]
pub fn stand_ins<'py>(
    settings: &Settings,
    values: &Bound<'py, PyAny>,
    describe: &Bound<'py, PyAny>,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    if let Some(numbers) = read_numbers(values, settings.skips_missing)? {
        return Ok(Some(numbers));
    }
    let mut comparer = Comparer::new(describe);
    let held = comparer.hold(values, values.len()?)?;
    let Some(ordered) = inspect(&held, &mut comparer.pauses)? else { return Ok(None) };
    let integers = deal(&held, settings.order, ordered, &mut comparer)?;
    Ok(Some(PyArray1::from_vec(values.py(), integers).into_any()))
}

/// The integer for each value.
fn deal(held: &[Bound<PyAny>], order: Order, ordered: Ordered, comparer: &mut Comparer) -> PyResult<Vec<i64>> {
    let (is_strict, is_falling, is_total) = (order.is_strict(), order.is_falling(), ordered == Ordered::Totally);
    let mut integers = memory::with_capacity(held.len())?;
    let mut tops = memory::with_capacity(held.len().min(16))?;
    let mut has_grown = false;
    for (place, value) in held.iter().enumerate() {
        let entry = Entry::new(value, place);
        // A top and the entry, as `<` must have them if the entry is to follow strictly.
        let in_order = |top| if is_falling { (entry, top) } else { (top, entry) };

        // The pile is in `low..=high`. Input that is nearly sorted starts one new pile after another.
        let (mut low, mut high) = (0, tops.len());
        while low < high {
            let tries_last = has_grown && high == tops.len() && high > SHORT_SEARCH;
            let middle = if tries_last { high - 1 } else { (low + high) / 2 };
            let (first, second) = in_order(tops[middle]);
            let follows =
                if is_strict { comparer.is_less(first, second)? } else { !comparer.is_less(second, first)? };
            (low, high) = if follows { (middle + 1, high) } else { (low, middle) };
        }

        // The search placed the entry against one of its two neighbours by a `<` that failed, which proves no order.
        if !is_total && is_strict && low < tops.len() {
            let (first, second) = in_order(tops[low]);
            comparer.rises(second, first)?;
        } else if !is_total && !is_strict && low > 0 {
            let (first, second) = in_order(tops[low - 1]);
            comparer.rises(first, second)?;
        }

        has_grown = low == tops.len();
        if has_grown {
            memory::reserve(&mut tops, 1)?;
            tops.push(entry);
        } else {
            tops[low] = entry;
        }
        let integer = low as i64 * held.len() as i64 - place as i64;
        integers.push(if is_falling { -integer } else { integer });
    }
    Ok(integers)
}

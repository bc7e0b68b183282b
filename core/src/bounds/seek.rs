//! A search that is quick when its answer is near a guess.

use std::hint::select_unpredictable;

/// Within this many places after the guess, the answer is found by counting, which takes no branch.
const NEAR: usize = 8;

/// As `values.partition_point(is_before)`, in time logarithmic in the distance from `guess`.
///
/// Even if the values are not partitioned, the one before the place returned passes, and the one there does not.
#[inline(always)]
pub fn near<T>(values: &[T], guess: usize, is_before: impl Fn(&T) -> bool) -> usize {
    // Strides double until the answer lies in `low..=high`.
    let mut low = guess.min(values.len());
    let mut high = low;
    let mut stride = NEAR;
    if low > 0 && !is_before(&values[low - 1]) {
        while low > 0 && !is_before(&values[low - 1]) {
            high = low - 1;
            low = low.saturating_sub(stride);
            stride *= 2;
        }
    } else {
        if let Some(window) = values[low..].first_chunk::<NEAR>().filter(|window| !is_before(&window[NEAR - 1])) {
            let passes = window.iter().rev().fold(0u32, |bits, value| bits << 1 | u32::from(is_before(value)));
            return low + passes.trailing_ones() as usize;
        }
        while values.get(high).is_some_and(&is_before) {
            low = high + 1;
            high = values.len().min(high + stride);
            stride *= 2;
        }
    }
    while low < high {
        let middle = low + (high - low) / 2;
        (low, high) = select_unpredictable(is_before(&values[middle]), (middle + 1, high), (low, middle));
    }
    low
}

/// As `near`, and quicker still if the guess is most often right.
#[inline(always)]
pub fn at<T>(values: &[T], guess: usize, is_before: impl Fn(&T) -> bool) -> usize {
    let is_late_enough = values.get(guess).is_some_and(|value| !is_before(value));
    let is_right = is_late_enough && (guess == 0 || is_before(&values[guess - 1]));
    if is_right { guess } else { near(values, guess, is_before) }
}

//! Notices numbers such as -99.99, with which many archives mark a missing value.

use crate::cell::time::Measure;
use crate::series::Series;

/// Warns of an extreme that is all nines, and further from the other values than they are from each other.
/// It stays in the series, since only the user can know.
pub fn warning(series: &Series) -> Option<String> {
    if series.measure != Measure::Number {
        return None;
    }
    let values = series.numbers.iter().map(|number| number.approximate());
    let widen = |[low, high]: [f64; 2], value: f64| [low.min(value), high.max(value)];
    let nothing = [f64::INFINITY, f64::NEG_INFINITY];
    let extremes = values.clone().fold(nothing, widen);
    let stands_apart = |&suspect: &f64| {
        let [low, high] = values.clone().filter(|&value| value != suspect).fold(nothing, widen);
        low < high && (low - suspect).max(suspect - high) > high - low
    };
    let sentinel = extremes.into_iter().filter(|&extreme| is_all_nines(extreme)).find(stands_apart)?;
    Some(format!("{sentinel} is read as a value. If it marks a missing one, give --missing={sentinel}"))
}

fn is_all_nines(value: f64) -> bool {
    let digits = value.abs().to_string().replace('.', "");
    // A plain 99 is too often just that.
    let fewest_digits = if value < 0.0 { 2 } else { 3 };
    digits.len() >= fewest_digits && digits.bytes().all(|digit| digit == b'9')
}

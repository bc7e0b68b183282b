//! Chooses the column of the values, where no option does.

use super::grid::Grid;
use super::sample::Sample;
use crate::bytes::encoding::decode_numeral;
use crate::cell::kind::Kind;
use crate::cell::numeral::{Decimal, parse};
use crate::columns::{self, Column, Role};
use crate::error::{Error, Result};
use crate::escape::count_of;

/// Names of columns that hold a date as a number, or a part of one.
const DATE_NAMES: [&str; 22] = [
    "date",
    "datetime",
    "timestamp",
    "year",
    "yr",
    "month",
    "mo",
    "day",
    "dy",
    "doy",
    "quarter",
    "week",
    "decimal date",
    "time_period",
    "observation_date",
    "datum",
    "jahr",
    "monat",
    "année",
    "fecha",
    "año",
    "yyyymmdd",
];

/// Names that mark times or row labels only if the values rise, since a time may be a measurement too.
const COUNTER_NAMES: [&str; 12] =
    ["time", "elapsed time", "zeit", "index", "idx", "id", "row", "rownames", "#", "no.", "sample #", "unnamed: 0"];

/// The only column of numbers among those that are `free`, or else the only one of times.
pub fn only_column(
    grid: &Grid,
    sample: &Sample,
    columns: &[Column],
    free: &[usize],
    warnings: &mut Vec<String>,
) -> Result<usize> {
    let is_named = |index: usize| !columns[index].names.is_empty();
    let is_row_labels = |index: usize| index == 0 && columns.len() > 1 && grid.header.is_some() && !is_named(0);
    let of_kind = |kind: Kind| free.iter().copied().filter(move |&index| grid.kinds[index] == kind);
    let numeric = of_kind(Kind::Number).filter(|&index| !is_row_labels(index));
    let (aside, mut candidates): (Vec<usize>, Vec<usize>) =
        numeric.partition(|&index| holds_dates_or_labels(grid, &columns[index], index));
    if candidates.is_empty() {
        // Its numbers may start after the sample, or there may be none.
        candidates = of_kind(Kind::Empty).filter(|&index| is_named(index) || columns.len() == 1).collect();
    }
    if candidates.is_empty() {
        candidates = of_kind(Kind::Date).collect();
        // A word in a column of measurements is no reason to read the years in its place.
        let are_years = aside.iter().any(|&index| is_called_any(&columns[index], &DATE_NAMES));
        if !aside.is_empty() && (columns.len() == 1 || !are_years) {
            candidates = aside.clone();
        }
    }

    let refusal = |cause: &str| columns::refusal(cause, Role::Value, columns);
    match candidates[..] {
        [index] if grid.kinds[index] == Kind::Date && columns.len() == 1 => {
            check_bare_dates(grid, sample).map(|()| index)
        }
        [index] => {
            let read = columns[index].describe(index);
            if let Some(&other) = aside.iter().find(|&&other| other != index) {
                let other = columns[other].describe(other);
                warnings.push(format!("reading {read}, as {other} seems to hold dates or labels; --column chooses"));
            } else if grid.kinds[index] == Kind::Date && free.len() > 1 {
                warnings.push(format!("reading {read}, as no column holds numbers; --column chooses"));
            }
            Ok(index)
        }
        [] if columns.len() == 1 => {
            let row = grid.body().iter().find(|row| row.kind(0) != Kind::Number).unwrap_or(&grid.body()[0]);
            Err(Error::at(row.line, format!("{} is not a number", sample.quote(row))).advise(TRY_TEXT))
        }
        [] => Err(refusal("no column holds numbers, dates and labels aside").advise(TRY_TEXT)),
        [first, ..] => {
            let held = if grid.kinds[first] == Kind::Date { "dates or times" } else { "numbers" };
            Err(refusal(&format!("{} hold {held}", count_of(candidates.len(), "column"))))
        }
    }
}

const TRY_TEXT: &str = "Give --text to compare words.";

/// With no header and no time of day, cells such as 1.10.11 may as well be versions or codes.
fn check_bare_dates(grid: &Grid, sample: &Sample) -> Result<()> {
    let first = &grid.body()[0];
    if grid.header.is_some()
        || !sample.options.requests.is_empty()
        || sample.options.dates.is_some()
        || grid.body().iter().any(|row| row.text.contains(&b':'))
    {
        return Ok(());
    }
    let error = Error::at(first.line, format!("{} is not a number", sample.quote(first)));
    Err(error.advise("Give --column 1 to compare the lines as dates, or --text to compare them as words."))
}

fn is_called_any(column: &Column, names: &[&str]) -> bool {
    names.iter().any(|name| column.is_called(name))
}

fn holds_dates_or_labels(grid: &Grid, column: &Column, index: usize) -> bool {
    let cells = grid.body().iter().filter_map(|row| row.cells.get(index)).filter(|cell| cell.kind == Kind::Number);
    let value = |bytes| parse(&decode_numeral(bytes), Decimal::Point).or(parse(&decode_numeral(bytes), Decimal::Comma));
    let rises = || cells.clone().filter_map(|cell| value(&cell.bytes)).is_sorted();
    let are_compact_dates = cells.clone().count() > 1 && cells.clone().all(|cell| is_compact_date(&cell.bytes));
    are_compact_dates || is_called_any(column, &DATE_NAMES) || (is_called_any(column, &COUNTER_NAMES) && rises())
}

/// As in 20240301.
fn is_compact_date(bytes: &[u8]) -> bool {
    let digits = str::from_utf8(bytes).ok().filter(|text| text.len() == 8).and_then(|text| text.parse::<u32>().ok());
    digits.is_some_and(|date| matches!((date / 10_000, date / 100 % 100, date % 100), (1800..=2100, 1..=12, 1..=31)))
}

//! Finds where the titles, notes and header end, and the data begins.
//!
//! The danger is a first row of data with a fault in it, which would be lost if it were taken for a header. So the
//! search starts at a row that is surely data, and climbs from there while a row is anything like data.

use super::sample::{Row, Sample};
use crate::cell::dialect::Delimiter;
use crate::cell::kind::Kind;
use crate::cell::numeral::parse_plain;
use crate::number::Number;

/// What a column of labels is often called. Beside one of these, a year is a column's name.
const CORNER_NAMES: [&str; 9] = ["name", "country", "region", "state", "city", "month", "category", "item", "product"];

/// How a row compares with the columns that hold numbers or dates.
#[derive(Default)]
struct Fit {
    values: usize,
    missing: usize,
    damaged: usize,
    words: usize,
    has_word_for_date: bool,
}

impl Fit {
    fn new(row: &Row, kinds: &[Kind]) -> Self {
        let mut fit = Self::default();
        for (cell, &kind) in row.cells.iter().zip(kinds).filter(|(_, kind)| kind.is_value()) {
            match cell.kind {
                Kind::Empty => {}
                Kind::Missing => fit.missing += 1,
                Kind::Word => fit.words += 1,
                found if found == kind => fit.values += 1,
                _ => fit.damaged += 1,
            }
            // "Mai 2024" is a date all the same.
            let is_wordy = cell.kind == Kind::Word && !cell.bytes.iter().any(u8::is_ascii_digit);
            fit.has_word_for_date |= kind == Kind::Date && is_wordy;
        }
        fit
    }
}

fn is_surely_data(row: &Row, kinds: &[Kind]) -> bool {
    let fit = Fit::new(row, kinds);
    row.cells.len() == kinds.len() && fit.values > 0 && fit.words == 0
}

fn may_be_data(row: &Row, kinds: &[Kind]) -> bool {
    let fit = Fit::new(row, kinds);
    let has_usual_width = row.cells.len() == kinds.len();
    if fit.has_word_for_date || (row.kind(0) == Kind::Word && !has_usual_width) {
        false
    } else if fit.values > 0 {
        true
    } else if fit.damaged > 0 {
        fit.words == 0 && !kinds.contains(&Kind::Date)
    } else {
        // With no date beside them, dashes say that the columns have no unit.
        let has_no_units =
            kinds.contains(&Kind::Date) && row.cells.iter().all(|cell| matches!(&cell.bytes[..], b"" | b"-"));
        fit.words == 0 && (fit.missing > 0 || has_usual_width) && !has_no_units
    }
}

/// How many rows lie above the data. It is all of them if there is none. `kinds` has one for each usual cell.
pub fn size(rows: &[Row], kinds: &[Kind], delimiter: Delimiter, sample: &Sample) -> usize {
    let start = first_like_data(rows, kinds);
    let (heading, body) = rows.split_at(start);
    if matches!(delimiter, Delimiter::Byte(_)) && starts_with_numbered_header(heading, body) {
        return start + 1;
    }
    // Unless a column is asked for, numbers between spaces are one stream, and a short row is part of it.
    let has_header = heading.last().is_some_and(|row| 2 * row.cells.len() > kinds.len());
    if has_header || kinds.len() < 4 || sample.options.position().is_none() {
        return start;
    }
    // Above a wide table, a short row with numbers tells of the whole: its first and last year, or a station's place.
    let is_about_table = |row: &&Row| {
        2 * row.cells.len() <= kinds.len() && (delimiter == Delimiter::Space || Fit::new(row, kinds).words > 0)
    };
    start + body.iter().take_while(is_about_table).count()
}

fn first_like_data(rows: &[Row], kinds: &[Kind]) -> usize {
    let has_value = |row: &Row| row.cells.len() == kinds.len() && Fit::new(row, kinds).values > 0;
    let sure = rows.iter().position(|row| is_surely_data(row, kinds)).or_else(|| rows.iter().position(has_value));
    let Some(sure) = sure else { return rows.len() };
    let climbed = rows[..sure].iter().rev().take_while(|row| may_be_data(row, kinds)).count();
    let start = sure - climbed;

    let is_all_names = |row: &Row| row.cells.len() == kinds.len() && Fit::new(row, kinds).words > 0;
    if start > 0 && is_all_names(&rows[start - 1]) {
        return start;
    }
    // With no header above, rows that begin with a name may be notes, such as "Latitude,52.5", or the header itself.
    let named = rows[start..].iter().take_while(|row| row.kind(0) == Kind::Word).count();
    if kinds[0].is_value() {
        return (start + named).min(sure);
    }
    let is_header = |row: &Row| row.follows_blank && is_all_names(row) && row.count(Kind::is_value) == 0;
    match rows[start..][..named].iter().skip(1).position(is_header) {
        Some(offset) if start + offset + 2 < rows.len() => start + offset + 2,
        _ => start + rows[start..sure].iter().take_while(|row| row.filled_width() == 1).count(),
    }
}

fn integer(bytes: &[u8]) -> Option<i128> {
    match parse_plain(bytes) {
        Ok(Number::Integer(integer)) => Some(integer),
        _ => None,
    }
}

/// The first of some integers, if each of the others is one more than the last.
fn counts_from<'a>(cells: impl Iterator<Item = &'a [u8]>) -> Option<i128> {
    let integers: Vec<i128> = cells.map(integer).collect::<Option<_>>()?;
    integers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1])).then_some(*integers.first()?)
}

/// Whether the first cells of the rows count them, from 0 or 1.
pub fn are_numbered(rows: &[Row]) -> bool {
    matches!(counts_from(rows.iter().map(|row| &row.cells[0].bytes[..])), Some(0 | 1))
}

/// Whether the body's first row names the columns by number: pandas' 0, 1, 2, or a run of years.
fn starts_with_numbered_header(heading: &[Row], body: &[Row]) -> bool {
    let [first, second, ..] = body else { return false };
    let labels = first.cells.iter().take_while(|cell| matches!(cell.kind, Kind::Word | Kind::Empty)).count();
    let count_in = |row: &Row| {
        let cells = row.cells.get(labels..row.filled_width())?;
        counts_from(cells.iter().map(|cell| &cell.bytes[..]))
    };
    let names = first.filled_width() - labels.min(first.filled_width());
    let has_own_header = heading.last().is_some_and(|row| row.filled_width() == first.filled_width());
    let has_corner = first.kind(0) == Kind::Empty && second.kind(0) != Kind::Empty;
    let is_unlike_data = |fewest_names: usize| names >= fewest_names && count_in(second).is_none();
    let has_fractions = second.cells.iter().any(|cell| cell.bytes.contains(&b'.'));
    let has_named_corner = CORNER_NAMES.iter().any(|name| name.as_bytes().eq_ignore_ascii_case(&first.cells[0].bytes));
    let is_numbered = match count_in(first) {
        Some(0) => has_corner || (is_unlike_data(3) && has_fractions),
        Some(1800..=2100) => has_corner || has_named_corner || (is_unlike_data(2) && labels > 0),
        _ => false,
    };
    is_numbered && !has_own_header
}

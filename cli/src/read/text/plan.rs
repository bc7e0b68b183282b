//! Chooses a table's column, and gathers what reading it needs from the sample.

use super::cell::{self, Kind};
use super::collect::Expectation;
use super::encoding::decode_numeral;
use super::grid::Grid;
use super::numeral::{Decimal, implied_decimal, parse};
use super::record::Delimiter;
use super::sample::{Row, Sample};
use super::table::{Key, Table};
use crate::error::{Error, Result};
use crate::escape::{count_of, quote};
use crate::read::column::{self, Column};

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

pub fn numbers(grid: &Grid, sample: &Sample) -> Result<Table> {
    let columns = columns(grid, sample);
    let requested = sample.options.column.as_ref().map(|request| request.find(&columns)).transpose()?.flatten();
    let mut warnings = Vec::from_iter(heading_warning(grid, sample));
    let index = match requested {
        Some(index) => index,
        None => only_column_of_numbers(grid, sample, &columns, &mut warnings)?,
    };
    if let (Some(selector), None, Some(_)) = (sample.selector(), requested, &grid.header) {
        warnings.push(format!("there is no column {selector}, so its only one is read: {}", columns[0].describe(0)));
    }

    let is_unseen = |&other: &usize| other != index && grid.kinds[other] == Kind::Empty && requested.is_none();
    let date_column = grid.kinds.iter().position(|&kind| kind == Kind::Date);
    let first_line = match grid.heading().last() {
        // Rows of empty cells under the header are missing values.
        Some(header) if grid.header.is_some() => header.next_line,
        None => sample.first_line,
        Some(_) => grid.body()[0].line,
    };
    Ok(Table {
        delimiter: grid.delimiter,
        has_border: sample.has_border,
        first_line,
        first_span: grid.first_span(index),
        column: index,
        is_requested: requested.is_some(),
        names: grid.header.iter().flat_map(|header| header.names(index)).map(Vec::from).collect(),
        key: date_column.or((grid.kinds[0] == Kind::Number).then_some(0)).map_or(Key::Name, Key::Value),
        unseen: (0..columns.len()).filter(is_unseen).collect(),
        expectation: Expectation {
            column: (columns.len() > 1).then(|| columns[index].describe(index)),
            takes_marks: true,
            neighbours_decimal: neighbours_decimal(grid, index),
            doubts_point: grid.delimiter == Delimiter::SEMICOLON || has_dotted_dates(grid),
        },
        columns,
        warnings,
    })
}

pub fn columns(grid: &Grid, sample: &Sample) -> Vec<Column> {
    let column = |index: usize| {
        let mut column = column_named(grid.header.iter().flat_map(|header| header.names(index)), sample);
        let example = grid.body().iter().filter_map(|row| row.cells.get(index)).find(|cell| !cell.kind.is_absent());
        column.example = example.map(|cell| sample.charset.decode(&cell.bytes).into_owned());
        column
    };
    (0..grid.width()).map(column).collect()
}

pub fn column_named<'a>(names: impl IntoIterator<Item = &'a [u8]>, sample: &Sample) -> Column {
    let mut column = Column::default();
    for name in names {
        column.aliases.extend(sample.charset.other_readings(name));
        column.names.push(cell::unwrap(&sample.charset.decode(name)).into());
    }
    column.names.dedup();
    column
}

fn only_column_of_numbers(
    grid: &Grid,
    sample: &Sample,
    columns: &[Column],
    warnings: &mut Vec<String>,
) -> Result<usize> {
    let is_named = |index: usize| !columns[index].names.is_empty();
    let is_row_labels = |index: usize| index == 0 && columns.len() > 1 && grid.header.is_some() && !is_named(0);
    let of_kind = |kind: Kind| (0..columns.len()).filter(move |&index| grid.kinds[index] == kind);
    let numeric = of_kind(Kind::Number).filter(|&index| !is_row_labels(index));
    let (aside, mut candidates): (Vec<usize>, Vec<usize>) =
        numeric.partition(|&index| holds_dates_or_labels(grid, &columns[index], index));
    if candidates.is_empty() {
        // Its numbers may start after the sample, or there may be none.
        candidates = of_kind(Kind::Empty).filter(|&index| is_named(index)).collect();
    }
    // A word in a column of measurements is no reason to read the years in its place.
    if candidates.is_empty()
        && (columns.len() == 1 || aside.iter().all(|&index| !is_called_any(&columns[index], &DATE_NAMES)))
    {
        candidates = aside.clone();
    }

    match candidates[..] {
        [index] => {
            if let Some(&other) = aside.iter().find(|&&other| other != index) {
                let (read, other) = (columns[index].describe(index), columns[other].describe(other));
                warnings.push(format!("reading {read}, as {other} seems to hold dates or labels; --column chooses"));
            }
            Ok(index)
        }
        [] if columns.len() == 1 => {
            let row = grid.body().iter().find(|row| row.kind(0) != Kind::Number).unwrap_or(&grid.body()[0]);
            let example = quote(&sample.charset.decode(&row.text));
            Err(Error::at(row.line, format!("{example} is not a number")).advise(TRY_TEXT))
        }
        [] => Err(column::refusal("no column holds numbers, dates and labels aside", columns).advise(TRY_TEXT)),
        _ => Err(column::refusal(&format!("{} hold numbers", count_of(candidates.len(), "column")), columns)),
    }
}

pub const TRY_TEXT: &str = "Give --text to compare words, or dates in the ISO form.";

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

/// The decimal mark of the other columns of numbers, if they show one and agree.
fn neighbours_decimal(grid: &Grid, chosen: usize) -> Option<Decimal> {
    let neighbours = (0..grid.kinds.len()).filter(|&index| index != chosen && grid.kinds[index] == Kind::Number);
    let cells = neighbours.flat_map(|index| grid.body().iter().filter_map(move |row| row.cells.get(index)));
    let mut marks = cells.filter_map(|cell| implied_decimal(&decode_numeral(&cell.bytes)));
    let first = marks.next()?;
    marks.all(|mark| mark == first).then_some(first)
}

/// Where people write 31.01.2024, they also write 1.500 for fifteen hundred.
fn has_dotted_dates(grid: &Grid) -> bool {
    let is_dotted = |bytes: &[u8]| matches!(bytes, [_, _, b'.', _, _, b'.', ..]);
    grid.body()[0].cells.iter().any(|cell| cell.kind == Kind::Date && is_dotted(&cell.bytes))
}

/// Names the last row of the heading, if it could be a faulty row of data.
pub fn heading_warning(grid: &Grid, sample: &Sample) -> Option<String> {
    let is_number = |word: &[u8]| cell::classify(word, &[]) == Kind::Number;
    let has_number = |row: &Row| match &row.cells[..] {
        [cell] => cell.bytes.split(|&byte| byte == b' ').any(is_number),
        // pandas leaves the corner empty, and numbers the columns that have no name.
        _ => row.has(Kind::Number) && row.kind(0) != Kind::Empty,
    };
    // Under a header, a row of words holds units, or is data with a word for its only number.
    let may_be_faulty = |row: &Row| {
        let has_one_number = grid.kinds.iter().filter(|&&kind| kind == Kind::Number).count() == 1;
        has_one_number && !row.follows_blank && !row.text.iter().any(|byte| b"([".contains(byte))
    };
    let is_all_numbers = |row: &&Row| row.count(|kind| kind == Kind::Number) == row.filled_width();
    let is_above_comments = grid.header.as_ref().is_some_and(|header| header.is_in_comments)
        && grid.heading().last().zip(grid.comments.last()).is_some_and(|(row, comment)| row.line < comment.line);
    let suspect = match grid.heading() {
        _ if grid.kinds.contains(&Kind::Date) => None,
        [.., last] if has_number(last) && !is_above_comments => Some(last),
        [.., above, last] if above.filled_width() == last.filled_width() && may_be_faulty(last) => Some(last),
        rows => rows.iter().find(is_all_numbers),
    }?;
    let text = quote(&sample.charset.decode(&suspect.text));
    Some(format!("line {} is taken as part of the heading, not as data: {text}", suspect.line))
}

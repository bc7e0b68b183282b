//! Puts what a grid shows into the plain form of a layout.

use std::ops::Range;

use super::grid::Grid;
use super::sample::{Row, Sample};
use crate::bytes::encoding::decode_numeral;
use crate::cell::dialect::Delimiter;
use crate::cell::kind::{self, Kind};
use crate::cell::numeral::implied_decimal;
use crate::cell::time::implied_order;
use crate::columns::Column;
use crate::layout::{Key, Table};

/// The header's lines, which end where the data starts.
pub fn header_lines(grid: &Grid, sample: &Sample) -> Range<u64> {
    if let Some(start) = sample.given_start() {
        return sample.first_line..start;
    }
    let after_heading = grid.heading().last().map_or(sample.first_line, |row| row.next_line);
    let Some(header) = &grid.header else {
        // Under a title, rows of empty cells are padding, but a comment may be a row.
        let below = grid.body().iter().chain(&grid.comments).map(|row| row.line).filter(|&line| line >= after_heading);
        let start = below.min().filter(|_| !grid.heading().is_empty()).unwrap_or(after_heading);
        return start..start;
    };
    let mut end = header.lines.end.max(after_heading);
    while grid.ruled_lines.binary_search(&end).is_ok() {
        end += 1;
    }
    header.lines.start..end
}

pub fn columns(grid: &Grid, sample: &Sample) -> Vec<Column> {
    let column = |index: usize| {
        let mut column = column_named(names(grid, index), sample);
        let example = grid.body().iter().filter_map(|row| row.cells.get(index)).find(|cell| !cell.kind.is_absent());
        column.example = example.map(|cell| sample.charset.decode(&cell.bytes).into_owned());
        column
    };
    (0..grid.width()).map(column).collect()
}

fn names(grid: &Grid, column: usize) -> impl Iterator<Item = &[u8]> {
    grid.header.iter().flat_map(move |header| header.names(column))
}

pub fn column_named<'a>(names: impl IntoIterator<Item = &'a [u8]>, sample: &Sample) -> Column {
    let mut column = Column::default();
    for name in names {
        column.aliases.extend(sample.charset.other_readings(name));
        column.names.push(kind::unwrap(&sample.charset.decode(name)).into());
    }
    column.names.dedup();
    column
}

pub fn table(grid: &Grid, sample: &Sample) -> Table {
    let width = grid.width();
    let key = match grid.kinds.iter().position(|&kind| kind == Kind::Date) {
        _ if width == 1 || sample.options.all_rows => Key::None,
        Some(dates) => Key::Value(dates),
        // Among words, only a column of dates can tell a note from data.
        None if sample.options.text => Key::None,
        None if grid.kinds.first() == Some(&Kind::Number) => Key::Value(0),
        None => Key::Name,
    };
    Table {
        names: (0..width).map(|column| names(grid, column).map(Vec::from).collect()).collect(),
        first_spans: grid.full_rows().take(1).flat_map(|row| &row.cells).map(|cell| cell.span).collect(),
        key,
        unseen: (0..grid.kinds.len()).filter(|&column| grid.kinds[column] == Kind::Empty).collect(),
        decimal: agreed(grid, Kind::Number, implied_decimal),
        dates: agreed(grid, Kind::Date, implied_order),
        doubts_point: grid.delimiter == Delimiter::SEMICOLON || grid.body().first().is_some_and(has_dotted_date),
    }
}

/// What the cells in the columns of one kind imply, if any does and none differs.
fn agreed<T: PartialEq>(grid: &Grid, kind: Kind, implied: impl Fn(&str) -> Option<T>) -> Option<T> {
    let cells = grid.body().iter().flat_map(|row| row.cells.iter().zip(&grid.kinds));
    let mut found =
        cells.filter(|(_, column)| **column == kind).filter_map(|(cell, _)| implied(&decode_numeral(&cell.bytes)));
    let first = found.next()?;
    found.all(|other| other == first).then_some(first)
}

/// Where people write 31.01.2024, they also write 1.500 for fifteen hundred.
fn has_dotted_date(row: &Row) -> bool {
    row.cells.iter().any(|cell| cell.kind == Kind::Date && matches!(cell.bytes[..], [_, _, b'.', _, _, b'.', ..]))
}

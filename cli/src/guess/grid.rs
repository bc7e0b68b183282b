//! The sample as it looks when split at one delimiter: a heading, and under it a body of columns.

use std::collections::BTreeMap;

use super::header::{self, Header};
use super::heading;
use super::sample::{Row, Rows, Sample};
use super::signs::{StrayQuotes, commonest};
use crate::cell::dialect::{Delimiter, Dialect};
use crate::cell::kind::{Kind, classify};

/// The columns' kinds are first told from the later half of the rows, which no heading reaches, or from this many.
const FEWEST_ROWS_FOR_KINDS: usize = 8;

pub struct Grid {
    pub delimiter: Delimiter,
    pub dialect: Dialect,
    pub stray_quotes: Option<StrayQuotes>,
    pub ruled_lines: Vec<u64>,
    pub rows: Vec<Row>,
    pub comments: Vec<Row>,
    /// The index of the first row of data. It is the number of rows if there is none.
    pub start: usize,
    /// How many cells a row of data usually has, empty ones included.
    pub usual_width: usize,
    /// What each column mostly holds.
    pub kinds: Vec<Kind>,
    pub header: Option<Header>,
}

impl Grid {
    pub fn new(sample: &Sample, delimiter: Delimiter) -> Self {
        let Rows { dialect, stray_quotes, ruled_lines, mut rows, comments } = sample.split(delimiter);
        let given_start = sample.given_start().map(|line| rows.partition_point(|row| row.line < line));
        if let (Some(start), Some(most)) = (given_start, sample.options.max_rows) {
            rows.truncate(start.saturating_add(most.max(1)));
        }
        let unsorted = &rows[given_start.unwrap_or(0)..];
        let usual_width = match usual_width(unsorted) {
            0 if given_start.is_some() => commonest(unsorted.iter().map(|row| row.cells.len())).unwrap_or(0),
            width => width,
        };
        let typical: Vec<&Row> =
            unsorted.iter().filter(|row| row.cells.len() == usual_width && row.count(Kind::is_value) > 0).collect();
        let later = &typical[(typical.len() / 2).min(typical.len().saturating_sub(FEWEST_ROWS_FOR_KINDS))..];
        let kinds = column_kinds(later, usual_width);
        let start = given_start.unwrap_or_else(|| heading::size(&rows, &kinds, delimiter, sample));

        let (heading, body) = rows.split_at(start);
        let header =
            header::find(heading, &comments, &header::Body { rows: body, kinds: &kinds, dialect: &dialect }, sample);
        let mut grid =
            Self { delimiter, dialect, stray_quotes, ruled_lines, rows, comments, start, usual_width, kinds, header };
        if grid.body().is_empty() {
            return grid;
        }
        // A footer's words say nothing of the columns.
        let is_data = |row: &&Row| row.count(Kind::is_value) > 0 || row.cells.len() == usual_width;
        let is_placed = |row: &&Row| !delimiter.is_white_space() || row.cells.len() == usual_width;
        let data: Vec<&Row> = grid.body().iter().filter(is_data).filter(is_placed).collect();
        grid.kinds = column_kinds(&data, grid.width());
        grid
    }

    pub fn heading(&self) -> &[Row] {
        &self.rows[..self.start]
    }

    pub fn body(&self) -> &[Row] {
        &self.rows[self.start..]
    }

    /// The rows of data that have the usual width.
    pub fn full_rows(&self) -> impl Iterator<Item = &Row> {
        self.body().iter().filter(|row| row.cells.len() == self.usual_width)
    }

    /// The number of columns, without those that only a delimiter at the end of each line makes.
    pub fn width(&self) -> usize {
        let filled = self.body().iter().map(Row::filled_width).max().unwrap_or(0);
        let width = match &self.header {
            _ if self.delimiter.is_white_space() => self.usual_width,
            None => filled,
            // Cells past the header's may come from a comma in a number, so they must not count as a column.
            Some(header) if self.delimiter == Delimiter::COMMA => header.filled_width.max(filled.min(header.width)),
            Some(header) => header.filled_width.max(filled.min(self.usual_width)),
        };
        width.max(1)
    }

    /// Whether every row that holds a value has the usual width.
    pub fn is_even(&self) -> bool {
        self.body().iter().all(|row| row.cells.len() == self.usual_width || row.count(Kind::is_value) == 0)
    }

    /// Whether the body's rows, but for a few, have the usual width.
    pub fn is_mostly_even(&self) -> bool {
        3 * self.full_rows().count() >= 2 * self.body().len()
    }

    /// Whether its header has a name for the first column.
    pub fn names_first_column(&self) -> bool {
        self.header.as_ref().is_some_and(|header| header.names(0).next().is_some())
    }

    /// Whether a position is asked for, and the grid is large enough to be meant.
    pub fn has_wanted_column(&self, sample: &Sample) -> bool {
        let has_rows = self.body().len() > 1 || sample.options.header.is_some();
        sample.options.position().is_some() && self.usual_width > 1 && has_rows
    }

    /// Whether it is one column that was asked for, with a word after some values, as in "3 M".
    pub fn has_flags(&self, sample: &Sample) -> bool {
        let is_flagged = |row: &Row| row.kind(1) == Kind::Word && classify(&row.text, &[]) != Kind::Number;
        let is_asked_for =
            sample.options.requests.iter().any(|request| !request.is_shared) || sample.options.position() == Some(1);
        self.usual_width == 1 && is_asked_for && self.body().iter().any(is_flagged)
    }

    pub fn holds_only_numbers(&self) -> bool {
        self.kinds.iter().all(|kind| matches!(kind, Kind::Number | Kind::Empty))
    }

    /// How many of the body's digits lie in numbers and dates. The right delimiter leaves the fewest outside.
    pub fn digits_explained(&self) -> usize {
        let values = self.body().iter().flat_map(|row| &row.cells).filter(|cell| cell.kind.is_value());
        values.flat_map(|cell| &cell.bytes).filter(|byte| byte.is_ascii_digit()).count()
    }
}

/// The width of the rows that hold the most values between them. It is 0 if there are no values.
fn usual_width(rows: &[Row]) -> usize {
    let mut values_by_width = BTreeMap::new();
    for row in rows {
        *values_by_width.entry(row.cells.len()).or_insert(0) += row.count(Kind::is_value);
    }
    let best = values_by_width.into_iter().filter(|&(_, values)| values > 0).max_by_key(|&(_, values)| values);
    best.map_or(0, |(width, _)| width)
}

/// For each column: `Number`, `Date`, `Word`, or `Empty` if all its cells are absent.
fn column_kinds(rows: &[&Row], width: usize) -> Vec<Kind> {
    let kind_of = |column: usize| {
        let count = |kind: Kind| rows.iter().filter(|row| row.kind(column) == kind).count();
        let numbers = count(Kind::Number) + count(Kind::Damaged);
        let (dates, words) = (count(Kind::Date), count(Kind::Word));
        match numbers.max(dates).max(words) {
            0 => Kind::Empty,
            most if most == numbers => Kind::Number,
            most if most == dates => Kind::Date,
            _ => Kind::Word,
        }
    };
    (0..width).map(kind_of).collect()
}

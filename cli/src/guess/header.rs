//! Matches the names in a heading to the columns below it.

use std::ops::Range;

use super::heading::are_numbered;
use super::sample::{Cell, Row, Sample};
use crate::cell::dialect::{Delimiter, Dialect, trim};
use crate::cell::kind::{self, Kind};
use crate::cell::split::Splitter;

/// One for each column, and empty where a column has none.
type Names = Vec<Vec<u8>>;

/// The rows that name the columns: group names, names and units.
pub struct Header {
    /// From the top.
    rows: Vec<Names>,
    pub lines: Range<u64>,
    pub width: usize,
    pub filled_width: usize,
    pub is_in_comments: bool,
}

impl Header {
    /// From some rows in any order, each with its names.
    pub fn new(mut named: Vec<(&Row, Names)>) -> Option<Self> {
        named.sort_by_key(|(row, _)| row.line);
        let lines = named.first()?.0.line..named.last()?.0.next_line;
        let rows: Vec<Names> = named.into_iter().map(|(_, names)| names).collect();
        let filled = |names: &Names| names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
        let (width, filled_width) = (rows.iter().map(Vec::len).max()?, rows.iter().map(filled).max()?);
        Some(Self { rows, lines, width, filled_width, is_in_comments: false })
    }

    /// From one row, whatever lies below it.
    pub fn of(row: &Row) -> Option<Self> {
        Self::new(vec![(row, cells_of(row))])
    }

    pub fn names(&self, column: usize) -> impl Iterator<Item = &[u8]> {
        let cells = self.rows.iter().filter_map(move |names| names.get(column));
        // In a row of units, a dash stands for none.
        cells.map(Vec::as_slice).filter(|name| !matches!(*name, b"" | b"-"))
    }
}

/// The rows of data.
pub struct Body<'a> {
    pub rows: &'a [Row],
    /// One for each cell of a row of the usual width.
    pub kinds: &'a [Kind],
    pub dialect: &'a Dialect,
}

impl Body<'_> {
    fn full_rows(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(|row| row.cells.len() == self.kinds.len())
    }
}

pub fn find(heading: &[Row], comments: &[Row], body: &Body, sample: &Sample) -> Option<Header> {
    let start = sample.given_start().unwrap_or(body.rows.first()?.line);
    let comments = &comments[..comments.partition_point(|row| row.line < start)];
    if sample.given_start().is_some() {
        let named = heading.iter().chain(comments).filter_map(|row| Some((row, names_in(row, body)?)));
        // Too few names may still be the first columns'. Between spaces, which columns they name is unknown.
        let is_delimited = |row: &&Row| row.cells.len() > 1 && !body.dialect.delimiter.is_white_space();
        return Header::new(named.collect()).or_else(|| Header::of(heading.last().filter(is_delimited)?));
    }
    let in_comments =
        || Some(Header { is_in_comments: true, ..Header::new(names_in_comments(comments, body, sample))? });
    Header::new(names_in_heading(heading, body)).or_else(in_comments)
}

/// The last rows of the heading that fit the columns.
fn names_in_heading<'a>(heading: &'a [Row], body: &Body) -> Vec<(&'a Row, Names)> {
    let mut rows = Vec::new();
    for row in heading.iter().rev() {
        let is_title = row.filled_width() == 1 && !rows.is_empty();
        let Some(names) = names_in(row, body).filter(|_| !is_title) else { break };
        rows.push((row, names));
        if row.follows_blank {
            break;
        }
    }
    // A row with one name is the header only of one column, or as the last row of several, as pandas writes them.
    let is_padded_title = matches!(&rows[..], [(_, names)] if names.iter().skip(1).all(Vec::is_empty));
    if is_padded_title && body.rows[0].filled_width() > 1 {
        rows.clear();
    }
    rows
}

/// NumPy, NOAA and many others put the header in the last comments before the data.
fn names_in_comments<'a>(comments: &'a [Row], body: &Body, sample: &Sample) -> Vec<(&'a Row, Names)> {
    /// Names, units, and perhaps a remark.
    const MOST_ROWS: usize = 3;
    let width = body.kinds.len();
    // A lone word could be any remark, so it counts only if it was asked for.
    if width == 1 && sample.options.names().next().is_none() {
        return Vec::new();
    }
    let names = |row: &Row| if row.cells.len() == width { names_in(row, body) } else { aligned_names(row, body) };
    let last = comments.iter().rev().take(MOST_ROWS);
    last.filter(|row| !row.has(Kind::Number)).filter_map(|row| Some((row, names(row)?))).collect()
}

fn cells_of(row: &Row) -> Names {
    row.cells.iter().map(|cell| cell.bytes.clone()).collect()
}

/// The row's cells, if they can be matched to the columns.
fn names_in(row: &Row, body: &Body) -> Option<Names> {
    let width = body.kinds.len();
    let mut names: Names = cells_of(row);
    if body.dialect.delimiter == Delimiter::Space && names.len() > width {
        names = Splitter::new(&row.text, Delimiter::Gap, body.dialect.quote)
            .map(|span| trim(&span.word(&row.text)).into())
            .collect();
    }
    if names.len() + 1 == width && has_row_labels(body) {
        // A space may have cut a time from its date, and then the first name is that of neither half.
        if body.dialect.delimiter == Delimiter::Space && body.kinds.starts_with(&[Kind::Date; 2]) {
            names[0].clear();
        }
        names.insert(0, Vec::new());
    }
    let fits = match body.dialect.delimiter {
        Delimiter::Byte(_) => names.len() >= width || (names.len() >= 2 && names.len() + 1 == width),
        _ => names.len() == width,
    };
    if fits { Some(names) } else { aligned_names(row, body) }
}

/// In a table that spaces line up, gives each word of a row to the column that it stands above.
fn aligned_names(row: &Row, body: &Body) -> Option<Names> {
    // Prose has single spaces, and how wide a tab is depends on the editor.
    let is_spread_out = row.text.windows(2).any(|pair| pair == b"  ") && !row.text.contains(&b'\t');
    if body.dialect.delimiter != Delimiter::Space || !is_spread_out || row.has(Kind::Number) {
        return None;
    }
    let extent_of = |column: usize| {
        let spans = || body.full_rows().map(|row| row.cells[column].span);
        Some(spans().map(|span| span.start).min()?..spans().map(|span| span.end).max()?)
    };
    let extents: Vec<Range<usize>> = (0..body.kinds.len()).map(extent_of).collect::<Option<_>>()?;
    if extents.windows(2).any(|pair| pair[0].end > pair[1].start) {
        return None;
    }

    let mut names = vec![Vec::new(); extents.len()];
    for Cell { bytes, span, .. } in &row.cells {
        // A word between two columns is the start of a name that is wider than its numbers, which align to the right.
        let column = extents.partition_point(|extent| extent.end <= span.start);
        if extents.get(column + 1).is_some_and(|next| next.start < span.end) {
            return None;
        }
        let name = names.get_mut(column)?;
        name.extend((!name.is_empty()).then_some(b' '));
        name.extend(bytes);
    }
    Some(names)
}

/// Whether the first column may be the row labels that R writes with no name, not even an empty one.
fn has_row_labels(body: &Body) -> bool {
    let has_bare_cell = |row: &Row| row.cells.iter().any(|cell| !cell.span.is_quoted());
    let are_quoted = body.rows.iter().all(|row| row.cells[0].span.is_quoted()) && body.rows.iter().any(has_bare_cell);
    let ends_in_number = body.kinds.last() == Some(&Kind::Number);
    let are_plain_labels = are_numbered(body.rows) || (body.kinds[0] != Kind::Number && ends_in_number);
    let look_like_labels = match body.dialect.delimiter {
        // In "1,5" and "Ann,1,500", the cell that is over may be a part of a number.
        Delimiter::COMMA => are_plain_labels && !body.full_rows().all(may_have_cut_number),
        Delimiter::Space | Delimiter::Gap => are_plain_labels || body.kinds[0] != Kind::Number,
        _ => are_plain_labels,
    };
    let ends_in_delimiter = body.rows.iter().all(|row| row.filled_width() < body.kinds.len());
    (are_quoted || look_like_labels) && !ends_in_delimiter
}

fn may_have_cut_number(row: &Row) -> bool {
    let is_number = |word: &[u8]| word.contains(&b',') && kind::classify(word, &[]) == Kind::Number;
    let joined = |pair: &[Cell]| [&pair[0].bytes[..], &pair[1].bytes[..]].join(&b',');
    row.cells.windows(2).any(|pair| joined(pair).split(|&byte| byte == b' ').any(is_number))
}

//! Matches the names in a heading to the columns below it.

use std::ops::Range;

use super::cell::{self, Kind};
use super::grid::Grid;
use super::heading::are_numbered;
use super::record::{Delimiter, Splitter};
use super::sample::{Cell, Row, Sample};

/// One for each column, and empty where a column has none.
type Names = Vec<Vec<u8>>;

/// The rows that name the columns: group names, names and units.
pub struct Header {
    /// From the top.
    pub rows: Vec<Names>,
    pub width: usize,
    pub filled_width: usize,
    pub is_in_comments: bool,
}

impl Header {
    pub fn new(rows: Vec<Names>) -> Self {
        let filled = |names: &Names| names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
        let width = rows.iter().map(Vec::len).max().unwrap_or(0);
        Self { width, filled_width: rows.iter().map(filled).max().unwrap_or(0), rows, is_in_comments: false }
    }

    pub fn find(grid: &Grid, sample: &Sample) -> Option<Self> {
        let mut rows = names_in_heading(grid);
        let is_in_comments = rows.is_empty();
        if is_in_comments {
            rows = names_in_comments(grid, sample);
        }
        rows.reverse();
        (!rows.is_empty()).then(|| Self { is_in_comments, ..Self::new(rows) })
    }

    pub fn names(&self, column: usize) -> impl Iterator<Item = &[u8]> {
        let cells = self.rows.iter().filter_map(move |names| names.get(column));
        // In a row of units, a dash stands for none.
        cells.map(Vec::as_slice).filter(|name| !matches!(*name, b"" | b"-"))
    }
}

/// The last rows of the heading that fit the columns, from the bottom.
fn names_in_heading(grid: &Grid) -> Vec<Names> {
    let mut rows = Vec::new();
    for row in grid.heading().iter().rev() {
        let is_title = row.filled_width() == 1 && !rows.is_empty();
        let Some(names) = names_in(row, grid).filter(|_| !is_title) else { break };
        rows.push(names);
        if row.follows_blank {
            break;
        }
    }
    // A row with one name is the header only of one column, or as the last row of several, as pandas writes them.
    let is_padded_title = rows.len() == 1 && rows[0].iter().skip(1).all(Vec::is_empty);
    if is_padded_title && grid.body()[0].filled_width() > 1 {
        rows.clear();
    }
    rows
}

/// NumPy, NOAA and many others put the header in the last comments before the data. Returns them from the bottom.
fn names_in_comments(grid: &Grid, sample: &Sample) -> Vec<Names> {
    /// Names, units, and perhaps a remark.
    const MOST_ROWS: usize = 3;
    // A lone word could be any remark, so it counts only if it was asked for.
    if grid.usual_width == 1 && (sample.selector().is_none() || sample.position().is_some()) {
        return Vec::new();
    }
    let first_line = grid.body()[0].line;
    let above = grid.comments.iter().filter(|row| row.line < first_line).rev().take(MOST_ROWS);
    let names =
        |row: &Row| if row.cells.len() == grid.usual_width { names_in(row, grid) } else { aligned_names(row, grid) };
    above.filter(|row| !row.has(Kind::Number)).filter_map(names).collect()
}

/// The row's cells, if they can be matched to the columns.
fn names_in(row: &Row, grid: &Grid) -> Option<Names> {
    let width = grid.usual_width;
    let mut names: Names = row.cells.iter().map(|cell| cell.bytes.clone()).collect();
    if grid.delimiter == Delimiter::Space && names.len() > width {
        names = Splitter::new(&row.text, Delimiter::Gap).map(|span| span.of(&row.text).into_owned()).collect();
    }
    if names.len() + 1 == width && has_row_labels(grid) {
        names.insert(0, Vec::new());
    }
    let fits = match grid.delimiter {
        Delimiter::Byte(_) => names.len() >= width || (names.len() >= 2 && names.len() + 1 == width),
        _ => names.len() == width,
    };
    if fits { Some(names) } else { aligned_names(row, grid) }
}

/// In a table that spaces line up, gives each word of a row to the column that it stands above.
fn aligned_names(row: &Row, grid: &Grid) -> Option<Names> {
    // Prose has single spaces, and how wide a tab is depends on the editor.
    let is_spread_out = row.text.windows(2).any(|pair| pair == b"  ") && !row.text.contains(&b'\t');
    if grid.delimiter != Delimiter::Space || !is_spread_out || row.has(Kind::Number) {
        return None;
    }
    let extent_of = |column: usize| {
        let spans = || grid.full_rows().map(|row| row.cells[column].span);
        Some(spans().map(|span| span.start).min()?..spans().map(|span| span.end).max()?)
    };
    let extents: Vec<Range<usize>> = (0..grid.usual_width).map(extent_of).collect::<Option<_>>()?;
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
fn has_row_labels(grid: &Grid) -> bool {
    let body = grid.body();
    let has_bare_cell = |row: &Row| row.cells.iter().any(|cell| !cell.span.is_quoted);
    let are_quoted = body.iter().all(|row| row.cells[0].span.is_quoted) && body.iter().any(has_bare_cell);
    let ends_in_number = grid.kinds.last() == Some(&Kind::Number);
    let are_plain_labels = are_numbered(body) || (grid.kinds[0] != Kind::Number && ends_in_number);
    let look_like_labels = match grid.delimiter {
        // In "1,5" and "Ann,1,500", the cell that is over may be a part of a number.
        Delimiter::COMMA => are_plain_labels && !grid.full_rows().all(may_have_cut_number),
        Delimiter::Space | Delimiter::Gap => are_plain_labels || grid.kinds[0] != Kind::Number,
        _ => are_plain_labels,
    };
    let ends_in_delimiter = body.iter().all(|row| row.filled_width() < grid.usual_width);
    (are_quoted || look_like_labels) && !ends_in_delimiter
}

fn may_have_cut_number(row: &Row) -> bool {
    let is_number = |word: &[u8]| word.contains(&b',') && cell::classify(word, &[]) == Kind::Number;
    let joined = |pair: &[Cell]| [&pair[0].bytes[..], &pair[1].bytes[..]].join(&b',');
    row.cells.windows(2).any(|pair| joined(pair).split(|&byte| byte == b' ').any(is_number))
}

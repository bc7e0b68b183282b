//! The layout under `--text`: whole lines, unless a column or a delimiter is given.

use super::doubts;
use super::grid::Grid;
use super::header::Header;
use super::sample::{Row, Sample};
use super::shape::{Found, comments_as_rows};
use super::signs::commonest;
use super::table::{column_named, columns, header_lines};
use crate::cell::dialect::{Delimiter, Dialect};
use crate::error::Result;
use crate::layout::List;

pub fn find(sample: &Sample, warnings: &mut Vec<String>) -> Result<Found> {
    let options = sample.options;
    // Any line may be a word, so only an option makes one a comment or takes off its quotes.
    let list = |delimiter: Delimiter| {
        let mut dialect =
            Dialect { comments: options.comments.clone().unwrap_or_default(), ..sample.dialect(delimiter) };
        if delimiter == Delimiter::None {
            dialect.quote = options.quote.flatten();
        }
        Found::List { list: List::Wrapped, dialect, first_line: sample.first_line }
    };
    let Some(request) = options.requests.first() else {
        warnings.extend(options.delimiter.is_none().then(|| table_warning(sample)).flatten());
        return Ok(list(options.delimiter.unwrap_or(Delimiter::None)));
    };

    let delimiter = sample.delimiter.or_else(|| usual_delimiter(sample)).or_else(|| spaces_as_delimiter(sample));
    let mut grid = Grid::new(sample, delimiter.unwrap_or(Delimiter::None));
    if grid.body().is_empty()
        && let Some(uncommented) = comments_as_rows(&grid, sample)
    {
        grid = uncommented;
    }
    if grid.rows.is_empty() && options.requests.len() == 1 {
        return Ok(list(Delimiter::None));
    } else if grid.rows.is_empty() || (options.header.is_some() && grid.body().is_empty()) {
        return Ok(Found::Empty(grid));
    }
    let has_numbers_to_go_by = !grid.body().is_empty() && grid.delimiter != Delimiter::None;
    if options.header.is_some() || (has_numbers_to_go_by && (grid.header.is_some() || options.names().next().is_none()))
    {
        warnings.extend(doubts::about_heading(&grid, sample));
    } else {
        place_header(&mut grid, sample, warnings);
    }

    let is_one_column = grid.header.is_none() && grid.delimiter == Delimiter::None;
    if (request.find(&columns(&grid, sample))?.is_none() || is_one_column) && options.requests.len() == 1 {
        return Ok(list(Delimiter::None));
    }
    // A line that starts with a sign is a comment only if some such line is no row.
    let start = header_lines(&grid, sample).end;
    let mut comments = grid.comments.iter().filter(|row| row.line >= start);
    if options.comments.is_none() && comments.all(|row| row.cells.len() == grid.usual_width) {
        grid.dialect.comments.clear();
    }
    Ok(Found::Table(grid))
}

/// Among words, only a name that was asked for can show which row is the header.
fn place_header(grid: &mut Grid, sample: &Sample, warnings: &mut Vec<String>) {
    let width = commonest_width(&grid.rows);
    let first_full_row = grid.rows.iter().position(|row| row.cells.len() == width).unwrap_or(0);
    grid.usual_width = width;
    grid.header = None;
    grid.start = first_full_row;
    let Some(name) = sample.options.names().next() else {
        let line = grid.rows[first_full_row].line;
        let warning = format!(
            "line {line} is read as the first row. If it is a header, give the column's name, or --skip {line}"
        );
        return warnings.extend((width > 1).then_some(warning));
    };

    // In one column the name may come up again as a value, so only the first line can be its header.
    let candidates = if width == 1 { &grid.rows[..1] } else { &grid.rows[..] };
    let has_name = |row: &Row| row.cells.iter().any(|cell| column_named([&cell.bytes[..]], sample).is_called(name));
    let index = candidates.iter().position(has_name).unwrap_or(first_full_row);
    grid.header = Header::of(&grid.rows[index]);
    grid.start = index + 1;
}

fn commonest_width(rows: &[Row]) -> usize {
    commonest(rows.iter().map(|row| row.cells.len())).unwrap_or(0)
}

/// How many rows the delimiter divides alike, if they are most of them.
fn rows_divided_alike(sample: &Sample, delimiter: Delimiter) -> Option<usize> {
    let rows = sample.split(delimiter).rows;
    let width = commonest_width(&rows);
    let alike = rows.iter().filter(|row| row.cells.len() == width).count();
    (width > 1 && 2 * alike > rows.len()).then_some(alike)
}

fn usual_delimiter(sample: &Sample) -> Option<Delimiter> {
    let scored = sample.delimiters().filter_map(|delimiter| Some((delimiter, rows_divided_alike(sample, delimiter)?)));
    // Of equals, `max_by_key` keeps the last.
    scored.rev().max_by_key(|&(_, rows)| rows).map(|(delimiter, _)| delimiter)
}

/// Spaces lie inside many a value, so they divide columns only if they divide every row alike.
fn spaces_as_delimiter(sample: &Sample) -> Option<Delimiter> {
    let rows = sample.split(Delimiter::Space).rows;
    let width = rows.first()?.cells.len();
    let is_one_column = sample.options.names().any(|name| column_named([&rows[0].text[..]], sample).is_called(name));
    (width > 1 && !is_one_column && rows.iter().all(|row| row.cells.len() == width)).then_some(Delimiter::Space)
}

fn table_warning(sample: &Sample) -> Option<String> {
    match &sample.split(Delimiter::Space).rows[..] {
        [row] if row.cells.len() > 1 || usual_delimiter(sample).is_some() => {
            Some("its one line is one value. To compare its parts, give --delimiter space, or another".into())
        }
        _ => usual_delimiter(sample).map(|_| "whole lines are compared. If it is a table, give --column".into()),
    }
}

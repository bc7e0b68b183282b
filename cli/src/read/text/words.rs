//! The layout under `--text`: whole lines, unless a column or a delimiter is given.

use super::cell::Kind;
use super::collect::Expectation;
use super::detect::Layout;
use super::grid::Grid;
use super::header::Header;
use super::list::List;
use super::plan;
use super::record::Delimiter;
use super::sample::{Row, Sample};
use super::table::{Key, Table};
use crate::error::Result;
use crate::read::Selector;

pub fn detect(sample: &Sample) -> Result<Layout> {
    let lines = List::new(Delimiter::None, sample.first_line);
    let Some(request) = &sample.options.column else {
        let list = match sample.options.delimiter {
            Some(delimiter) => List { delimiter, ..lines },
            None => List { warnings: Vec::from_iter(table_warning(sample)), ..lines },
        };
        return Ok(Layout::List(list));
    };

    let delimiter = sample.delimiter.or_else(|| usual_delimiter(sample)).or_else(|| spaces_as_delimiter(sample));
    let mut grid = Grid::new(sample, delimiter.unwrap_or(Delimiter::None));
    if grid.rows.is_empty() {
        return Ok(Layout::List(lines));
    }
    let mut warnings = Vec::new();
    let has_numbers_to_go_by = !grid.body().is_empty() && grid.delimiter != Delimiter::None;
    if !has_numbers_to_go_by || (grid.header.is_none() && sample.position().is_none()) {
        place_header(&mut grid, sample);
        if grid.header.is_none() && grid.width() > 1 {
            let line = grid.body()[0].line;
            warnings.push(format!(
                "line {line} is read as data. If it is a header, give the column's name, or --skip {line}"
            ));
        }
    }

    let columns = plan::columns(&grid, sample);
    let found = request.find(&columns)?;
    let Some(column) = found.filter(|_| grid.header.is_some() || grid.delimiter != Delimiter::None) else {
        return Ok(Layout::List(lines));
    };
    // Rows that begin with # are data here, so the sample's first row of data may not be the first.
    let first_line = grid.heading().last().map_or(grid.rows[0].line, |row| row.next_line);
    Ok(Layout::Table(Table {
        delimiter: grid.delimiter,
        has_border: sample.has_border,
        first_line,
        first_span: grid.first_span(column),
        column,
        is_requested: true,
        names: Vec::new(),
        key: grid.kinds.iter().position(|&kind| kind == Kind::Date).map_or(Key::Name, Key::Value),
        unseen: Vec::new(),
        expectation: Expectation::default(),
        columns,
        warnings,
    }))
}

/// Among words, only the name that was asked for can show which row is the header.
fn place_header(grid: &mut Grid, sample: &Sample) {
    let width = commonest_width(&grid.rows);
    let first_full_row = grid.rows.iter().position(|row| row.cells.len() == width).unwrap_or(0);
    grid.usual_width = width;
    grid.header = None;
    grid.start = first_full_row;
    let Some(Selector::Name(name)) = sample.selector() else { return };

    // In one column the name may come up again as a value, so only the first line can be its header.
    let candidates = if width == 1 { &grid.rows[..1] } else { &grid.rows[..] };
    let has_name =
        |row: &Row| row.cells.iter().any(|cell| plan::column_named([&cell.bytes[..]], sample).is_called(name));
    let index = candidates.iter().position(has_name).unwrap_or(first_full_row);
    grid.header = Some(Header::new(vec![grid.rows[index].cells.iter().map(|cell| cell.bytes.clone()).collect()]));
    grid.start = index + 1;
}

fn commonest_width(rows: &[Row]) -> usize {
    let mut widths: Vec<usize> = rows.iter().map(|row| row.cells.len()).collect();
    widths.sort_unstable();
    widths.chunk_by(|left, right| left == right).max_by_key(|run| run.len()).map_or(0, |run| run[0])
}

/// How many rows the delimiter divides alike, if they are most of them.
fn rows_divided_alike(sample: &Sample, delimiter: Delimiter) -> Option<usize> {
    let rows = sample.split(delimiter).rows;
    let width = commonest_width(&rows);
    let alike = rows.iter().filter(|row| row.cells.len() == width).count();
    (width > 1 && 2 * alike > rows.len()).then_some(alike)
}

fn usual_delimiter(sample: &Sample) -> Option<Delimiter> {
    let present = Delimiter::USUAL.into_iter().filter(|&delimiter| sample.contains(delimiter));
    let scored = present.filter_map(|delimiter| Some((delimiter, rows_divided_alike(sample, delimiter)?)));
    // Of equals, `max_by_key` keeps the last.
    scored.rev().max_by_key(|&(_, rows)| rows).map(|(delimiter, _)| delimiter)
}

/// Spaces lie inside many a value, so they divide columns only if they divide every row alike.
fn spaces_as_delimiter(sample: &Sample) -> Option<Delimiter> {
    let rows = sample.split(Delimiter::Space).rows;
    let width = rows.first()?.cells.len();
    let is_one_name = |name: &String| plan::column_named([&rows[0].text[..]], sample).is_called(name);
    let is_one_column = matches!(sample.selector(), Some(Selector::Name(name)) if is_one_name(name));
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

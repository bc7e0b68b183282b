//! Tells a text file's layout from a sample of its start. Whatever an option gives is not guessed.
//!
//! The sample is split at each likely delimiter, into a `grid` with a `heading` and a `header`. `delimiter` takes the
//! best grid, `shape` tells whether it is a list or a table, and `choice` finds the column if no option names it.

mod choice;
mod delimiter;
mod doubts;
mod encoding;
mod grid;
mod header;
mod heading;
mod sample;
mod shape;
mod signs;
mod table;
mod words;

use encoding_rs::Encoding;

pub use self::encoding::{charset, hiding_bars, unicode};
use self::header::Header;
pub use self::sample::SAMPLE_BYTES;
use self::sample::Sample;
use self::shape::Found;
use crate::bytes::encoding::Charset;
use crate::columns::{self, Choice, Column, Role};
use crate::error::Result;
use crate::layout::{Layout, List, Shape};
use crate::options::Options;

/// Up to [`SAMPLE_BYTES`] of a file's text, after the lines of `--skip`.
pub struct Start {
    pub text: Vec<u8>,
    pub first_line: u64,
    pub encoding: Option<&'static Encoding>,
    pub charset: Charset,
}

/// The layout, and the columns to read. Those can fail alone, and `--explain` then still has the layout to show.
pub fn layout(start: &Start, options: &Options, warnings: &mut Vec<String>) -> Result<(Layout, Result<Vec<Choice>>)> {
    let sample = Sample::new(&start.text, start.first_line, start.charset, options);
    let layout = |header, dialect, columns, shape| Layout {
        encoding: start.encoding,
        charset: start.charset,
        declaration: (sample.first_line > start.first_line).then_some(start.first_line),
        header,
        dialect,
        columns,
        shape,
    };
    let found = if options.text { words::find(&sample, warnings) } else { shape::find(&sample, warnings) };
    Ok(match found? {
        Found::List { list, dialect, first_line } => {
            let header = sample.given_start().map_or(first_line..first_line, |start| sample.first_line..start);
            let columns = vec![Column::default()];
            // A file with no values is empty, whichever column is asked for.
            let may_start_value =
                |byte: &u8| if options.text { !byte.is_ascii_whitespace() } else { byte.is_ascii_digit() };
            let choices = if !sample.text.iter().any(may_start_value) {
                Ok(any_choices(options))
            } else {
                columns::choose(&options.requests, &columns, |_| Ok(0))
            };
            (layout(header, dialect, columns, Shape::List(list)), choices)
        }
        Found::Empty(mut grid) => {
            warnings.extend(doubts::about_quotes(&grid));
            let names = grid.rows.iter().position(|row| !row.is_absent());
            grid.header = names.and_then(|names| Header::of(&grid.rows[names]));
            grid.rows.truncate(names.map_or(0, |names| names + 1));
            grid.start = grid.rows.len();
            let header = table::header_lines(&grid, &sample);
            (
                layout(header, grid.dialect, vec![Column::default()], Shape::List(List::Wrapped)),
                Ok(any_choices(options)),
            )
        }
        Found::Table(grid) => {
            warnings.extend(doubts::about_quotes(&grid));
            let columns = table::columns(&grid, &sample);
            let only_column = |free: &[usize]| choice::only_column(&grid, &sample, &columns, free, warnings);
            let choices = columns::choose(&options.requests, &columns, only_column);
            if let (Ok([values, ..]), Some(request)) = (choices.as_deref(), options.requests.first())
                && request.role == Role::Value
                && !values.is_requested
                && grid.header.is_some()
            {
                let (wanted, only) = (&request.selector, columns[0].describe(0));
                warnings.push(format!("there is no column {wanted}, so its only one is read: {only}"));
            }
            let (header, table) = (table::header_lines(&grid, &sample), table::table(&grid, &sample));
            (layout(header, grid.dialect, columns, Shape::Table(table)), choices)
        }
    })
}

/// For a file with no values, which has every column.
fn any_choices(options: &Options) -> Vec<Choice> {
    let roles = [Role::Value].into_iter().chain(options.other_requests().map(|request| request.role));
    roles.map(|role| Choice { role, index: 0, is_requested: true }).collect()
}

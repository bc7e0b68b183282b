//! Tells a list from a table, in a file of numbers or times.

use super::delimiter::best_grid;
use super::doubts;
use super::grid::Grid;
use super::sample::{Row, SAMPLE_BYTES, Sample};
use crate::bytes::foreign;
use crate::cell::brackets::{after_opening, is_closing, is_ending};
use crate::cell::dialect::{Delimiter, Dialect, is_rule, trim};
use crate::cell::kind::{self, Kind};
use crate::cell::split;
use crate::error::{Error, Result};
use crate::escape::quote;
use crate::layout::List;

pub enum Found {
    List {
        list: List,
        dialect: Dialect,
        first_line: u64,
    },
    Table(Grid),
    /// It has at most a header.
    Empty(Grid),
}

pub fn find(sample: &Sample, warnings: &mut Vec<String>) -> Result<Found> {
    foreign::refuse_markup(sample.text)?;
    let may_be_list = sample.options.other_requests().next().is_none() && sample.options.header.unwrap_or(0) == 0;
    let list = |list: List, delimiter, first_line| Found::List { list, dialect: sample.dialect(delimiter), first_line };
    if may_be_list && let Some((typed, delimiter)) = typed_list(sample)? {
        return Ok(list(typed, delimiter, sample.first_line));
    }
    let grid = Grid::new(sample, sample.delimiter.unwrap_or(Delimiter::Space));
    if may_be_list && is_bare_stream(&grid, sample) {
        return Ok(list(stream(&grid), Delimiter::Space, sample.first_line));
    }
    let grid = if sample.delimiter.is_some() { grid } else { best_grid(sample, grid)? };
    if grid.body().is_empty() {
        if let Some(grid) = comments_as_rows(&grid, sample) {
            return Ok(Found::Table(grid));
        }
        check_empty(&grid, sample, warnings)?;
        return Ok(Found::Empty(grid));
    }
    warnings.extend(doubts::about_heading(&grid, sample));
    let Some(kind) = as_list(&grid, sample).filter(|_| may_be_list) else { return Ok(Found::Table(grid)) };
    let first = &grid.body()[0];
    Ok(match grid.delimiter {
        Delimiter::COMMA => list(kind, comma_list_delimiter(&first.text, sample)?, first.line),
        Delimiter::Space if grid.heading().is_empty() => list(kind, Delimiter::Space, sample.first_line),
        delimiter => list(kind, delimiter, first.line),
    })
}

/// Numbers and white space, and nothing else. Such a file is one sequence however it looks.
fn is_bare_stream(grid: &Grid, sample: &Sample) -> bool {
    let mut cells = grid.rows.iter().flat_map(|row| &row.cells);
    let is_bare =
        cells.all(|cell| !cell.span.is_quoted() && (kind::is_plain(&cell.bytes) || cell.kind == Kind::Missing));
    is_bare && sample.delimiter.is_none() && grid.comments.is_empty() && !grid.has_wanted_column(sample)
}

fn stream(grid: &Grid) -> List {
    if grid.usual_width == 1 { List::OneColumn } else { List::Wrapped }
}

/// Not every row can be a comment. If the comments make a table, its first cells just start with the sign, as #aa0000 does.
pub fn comments_as_rows(commented: &Grid, sample: &Sample) -> Option<Grid> {
    let last_row = commented.rows.last().map(|row| row.line);
    if sample.options.comments.is_some() || commented.comments.last().map(|row| row.line) <= last_row {
        return None;
    }
    let sample = Sample { comments: Vec::new(), ..sample.clone() };
    let grid = Grid::new(&sample, sample.delimiter.unwrap_or(Delimiter::Space));
    let grid = if sample.delimiter.is_some() { grid } else { best_grid(&sample, grid).ok()? };
    let has_own_header =
        last_row.is_some() && grid.header.is_some() && grid.heading().last().map(|row| row.line) == last_row;
    let is_delimited = last_row.is_none() && grid.body().len() > 1 && !grid.delimiter.is_white_space();
    (grid.usual_width > 1 && grid.is_even() && (has_own_header || is_delimited)).then_some(grid)
}

/// A list that was typed in a programming language's brackets, over any number of lines, or that R printed.
fn typed_list(sample: &Sample) -> Result<Option<(List, Delimiter)>> {
    let dialect = sample.dialect(Delimiter::Space);
    let is_content = |line: &&[u8]| !line.is_empty() && dialect.comment_start(line).is_none() && !is_rule(line);
    let mut lines = split::lines(sample.text).map(trim).filter(is_content);
    let Some(first) = lines.next() else { return Ok(None) };
    if first.starts_with(b"[1] ") {
        return Ok(Some((List::Numbered, Delimiter::Space)));
    }
    let Some(inside) = after_opening(first) else { return Ok(None) };
    let is_negative = first.starts_with(b"(") && kind::classify(first, &[]) == Kind::Number;
    let mut content = inside.to_vec();
    for line in lines {
        content.push(b'\n');
        content.extend_from_slice(dialect.before_remark(line));
    }
    let (content, after) = content.split_at(content.iter().position(is_closing).unwrap_or(content.len()));
    let after = dialect.before_remark(after);
    let has_values = content.iter().any(u8::is_ascii_digit) || trim(content).is_empty();
    let is_lone_pair = content.contains(&b',') && sample.options.decimal.is_none() && !after.contains(&b'\n');
    let is_delimited = sample.delimiter == Some(Delimiter::COMMA) && content.contains(&b',');
    if !has_values || (is_negative && !is_lone_pair && !is_delimited) || !is_ending(after) {
        return Ok(None);
    }

    let found = [b';', b','].into_iter().find(|sign| content.contains(sign)).map(Delimiter::Byte);
    let delimiter = match sample.delimiter.or(found) {
        Some(Delimiter::COMMA) => comma_list_delimiter(content, sample)?,
        other => other.unwrap_or(Delimiter::Space),
    };
    Ok(Some((List::Bracketed, delimiter)))
}

/// In "1,500, 2,250" perhaps only the commas before a space divide the values.
fn comma_list_delimiter(text: &[u8], sample: &Sample) -> Result<Delimiter> {
    let values = || split::words(text).map(|word| word.strip_suffix(b",").unwrap_or(word));
    let are_numbers = values().all(|value| matches!(kind::classify(value, &[]), Kind::Number | Kind::Missing));
    let is_spaced = text.windows(2).any(|pair| pair == b", ");
    let doubtful = values().find(|value| value.contains(&b',')).filter(|_| are_numbers && is_spaced);
    match doubtful {
        Some(_) if sample.delimiter.is_some() || text.contains(&b'"') => Ok(Delimiter::COMMA),
        Some(_) if sample.options.decimal.is_some() => Ok(Delimiter::Space),
        Some(value) => Err(Error::new(format!(
            "{} can be read in more than one way. Choose:\n  \
             --decimal .    if the comma separates thousands\n  \
             --decimal ,    if it is a decimal comma\n  \
             --delimiter ,  if it separates two values",
            quote(&sample.charset.decode(value))
        ))),
        None => Ok(Delimiter::COMMA),
    }
}

/// The grid as a list, if it is one line of numbers, or numbers that only wrap into lines.
fn as_list(grid: &Grid, sample: &Sample) -> Option<List> {
    let (first, last) = (grid.body().first()?, grid.body().last()?);
    let is_column_meant = grid.has_wanted_column(sample) || grid.has_flags(sample);
    if grid.header.is_some() || grid.delimiter == Delimiter::None || is_column_meant {
        return None;
    }
    let is_one_line = grid.body().len() == 1 && first.count(|kind| kind == Kind::Number) > 1 && !first.has(Kind::Date);
    if grid.delimiter == Delimiter::Space {
        let has_heading = !grid.heading().is_empty() || grid.comments.first().is_some_and(|row| row.line < first.line);
        let is_table = has_heading && grid.usual_width > 1 && grid.is_mostly_even();
        return (is_one_line || (grid.holds_only_numbers() && !is_table)).then(|| stream(grid));
    }
    let runs_on = |row: &Row| row.filled_width() + 1 == row.cells.len();
    let is_wrapped = grid.body().iter().rev().skip(1).all(runs_on) && last.cells.len() < first.cells.len();
    if is_one_line {
        Some(List::OneLine)
    } else {
        (is_wrapped && !runs_on(last) && grid.holds_only_numbers()).then_some(List::Wrapped)
    }
}

/// A file with no value in its sample is empty if it has at most a header, and is refused if it has more.
fn check_empty(grid: &Grid, sample: &Sample, warnings: &mut Vec<String>) -> Result<()> {
    if sample.given_start().is_some() {
        return Ok(());
    }
    let mut filled = grid.rows.iter().filter(|row| !row.is_absent());
    let (first, second) = (filled.next(), filled.next());
    if let Some(row) = grid.rows.iter().find(|row| row.has(Kind::Damaged)).or(second) {
        let error = Error::at(row.line, format!("{} is not a number, and nor is anything near it", sample.quote(row)));
        return Err(error.advise("Give --text to compare words, or --skip N to pass over a long heading."));
    }
    if first.is_some() && !sample.is_whole_file && grid.rows.len() == 1 {
        let size = SAMPLE_BYTES >> 20;
        return Err(Error::new(format!(
            "it has no number in its first {size} MiB: a line or a cell is over the limit"
        )));
    }
    warnings.extend(first.map(|row| format!("line {} is taken as a header: {}", row.line, sample.quote(row))));
    Ok(())
}

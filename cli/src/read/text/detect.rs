//! Chooses the delimiter, and tells a list from a table.

use super::cell::{self, Kind};
use super::grid::Grid;
use super::list::{self, List};
use super::numeral::{self, Decimal};
use super::plan;
use super::record::{Delimiter, Splitter, trim};
use super::sample::{Cell, Row, SAMPLE_BYTES, Sample};
use super::table::Table;
use crate::error::{Error, Result};
use crate::escape::quote;
use crate::read::foreign;

pub enum Layout {
    /// Every cell is a value.
    List(List),
    /// One column holds the values.
    Table(Table),
}

pub fn detect(sample: &Sample) -> Result<Layout> {
    foreign::refuse_markup(&sample.text)?;
    if let Some(list) = bracketed_list(sample)? {
        return Ok(Layout::List(list));
    }
    let grid = match sample.delimiter {
        Some(delimiter) => Grid::new(sample, delimiter),
        None => {
            let spaced = Grid::new(sample, Delimiter::Space);
            if is_bare_stream(&spaced, sample) {
                return Ok(Layout::List(List::stream(&spaced)));
            }
            best_grid(sample, spaced)?
        }
    };
    if grid.body().is_empty() {
        return without_numbers(&grid, sample);
    }
    match as_list(&grid, sample)? {
        Some(list) => Ok(Layout::List(list)),
        None => plan::numbers(&grid, sample).map(Layout::Table),
    }
}

/// Numbers and white space, and nothing else. Such a file is one sequence however it looks, as it was in version 1.0.
fn is_bare_stream(spaced: &Grid, sample: &Sample) -> bool {
    let mut cells = spaced.rows.iter().flat_map(|row| &row.cells);
    let is_bare = cells.all(|cell| !cell.span.is_quoted && (cell::is_plain(&cell.bytes) || cell.kind == Kind::Missing));
    is_bare && spaced.comments.is_empty() && !wants_column(spaced, sample)
}

fn wants_column(grid: &Grid, sample: &Sample) -> bool {
    sample.position().is_some() && grid.usual_width > 1 && grid.body().len() > 1
}

fn best_grid(sample: &Sample, spaced: Grid) -> Result<Grid> {
    let present = Delimiter::USUAL.into_iter().filter(|&delimiter| sample.contains(delimiter));
    let plausible = present.map(|delimiter| Grid::new(sample, delimiter)).filter(|grid| is_plausible(grid, &spaced));
    // Of equals, `max_by_key` keeps the last.
    match plausible.rev().max_by_key(Grid::digits_explained) {
        None if spaced.body().is_empty() => Ok(empty_sheet(sample).unwrap_or_else(|| spaces_or_lines(sample, spaced))),
        Some(grid) if grid.delimiter == Delimiter::COMMA => commas_or_decimals(sample, grid, spaced),
        Some(grid) if grid.delimiter == Delimiter::TAB && tabs_only_align(&grid, &spaced) => Ok(spaced),
        Some(grid) => Ok(grid),
        None => Ok(gaps_as_delimiter(sample, &spaced).unwrap_or_else(|| spaces_or_lines(sample, spaced))),
    }
}

/// The table that has nothing under its header but rows of empty cells, if the sample is one.
fn empty_sheet(sample: &Sample) -> Option<Grid> {
    let present = Delimiter::USUAL.into_iter().filter(|&delimiter| sample.contains(delimiter));
    present.map(|delimiter| Grid::new(sample, delimiter)).find(|grid| grid.rows.len() <= 1 && grid.body().is_empty())
}

/// Whether the delimiter divides the data, and not just a title or a footnote.
fn is_plausible(grid: &Grid, spaced: &Grid) -> bool {
    let divided = grid.body().iter().filter(|row| row.cells.len() > 1).count();
    let is_undivided_data = |row: &&Row| {
        let holds_only_values = row.cells.iter().all(|cell| cell.kind.is_value() || cell.kind.is_absent());
        holds_only_values && !row.text.iter().any(|&byte| grid.delimiter.matches(byte))
    };
    let undivided = spaced.body().iter().filter(is_undivided_data).count();
    divided > 0
        && (grid.header.is_some() && grid.usual_width > 1 || divided >= undivided)
        && 4 * divided >= grid.body().len()
}

/// Whether tabs are mixed with spaces, or repeated, just to line up the columns.
fn tabs_only_align(tabbed: &Grid, spaced: &Grid) -> bool {
    let holds_only_values = spaced.kinds.iter().all(|kind| kind.is_value());
    let joins_cells = |cell: &Cell| {
        let is_padded = cell.bytes.windows(2).any(|pair| pair == b"  ");
        let ends_in_number = cell.bytes.rsplit(|&byte| byte == b' ').next().is_some_and(cell::is_plain);
        (is_padded && ends_in_number) || (holds_only_values && cell.kind == Kind::Damaged && cell.bytes.contains(&b' '))
    };
    let fits_header = |grid: &Grid| grid.header.as_ref().is_some_and(|header| header.width == grid.usual_width);
    let are_cells_joined = tabbed.body().iter().flat_map(|row| &row.cells).any(joins_cells);
    let are_tabs_repeated = !tabbed.is_even() || (fits_header(spaced) && !fits_header(tabbed));
    spaced.usual_width > 1 && spaced.is_even() && (are_cells_joined || are_tabs_repeated)
}

/// The table that wide gaps make, if it has a header and keeps whole the labels that single spaces would cut.
fn gaps_as_delimiter(sample: &Sample, spaced: &Grid) -> Option<Grid> {
    let gapped = Grid::new(sample, Delimiter::Gap);
    let is_tidy = gapped.usual_width > 1 && gapped.header.is_some() && gapped.is_even();
    let cells = || gapped.body().iter().flat_map(|row| &row.cells);
    let is_cut = |cell: &&Cell| !cell.span.is_quoted && cell.bytes.contains(&b' ');
    let has_number_inside =
        |cell: &Cell| cell.kind != Kind::Date && cell.bytes.split(|&byte| byte == b' ').any(cell::is_plain);
    let cuts_only_labels = cells().any(|cell| is_cut(&cell)) && !cells().filter(is_cut).any(has_number_inside);
    // The header of "date time level" names the parts that the spaces make.
    let names_the_parts = spaced.is_even()
        && spaced.start == gapped.start
        && spaced.header.as_ref().is_some_and(|header| header.names(0).next().is_some());
    (is_tidy && cuts_only_labels && !names_the_parts).then_some(gapped)
}

/// Whether spaces divide cells, or lie inside them, as in "1 234,5" and "12 %".
fn spaces_or_lines(sample: &Sample, spaced: Grid) -> Grid {
    let whole = Grid::new(sample, Delimiter::None);
    let Some(first) = spaced.body().first() else { return whole };
    if spaced.usual_width == 1 {
        return if whole.header.is_some() { whole } else { spaced };
    }
    let lines = whole.rows.iter().filter(|row| row.line >= first.line);
    let lines_are_values = 4 * lines.filter(|row| row.kind(0) == Kind::Number).count() > 3 * spaced.body().len();
    let is_named = spaced.header.as_ref().is_some_and(|header| header.names(0).next().is_some());
    let is_table = spaced.is_even() && spaced.holds_only_numbers() && (is_named || wants_column(&spaced, sample));
    let is_plain = spaced.body().iter().flat_map(|row| &row.cells).all(|cell| cell::is_plain(&cell.bytes));
    if lines_are_values && !is_table && (whole.header.is_some() || !is_plain) { whole } else { spaced }
}

/// Whether commas divide cells, or lie inside numbers, as in "1,5" and "1,500".
fn commas_or_decimals(sample: &Sample, commas: Grid, spaced: Grid) -> Result<Grid> {
    let decimal = sample.options.decimal;
    let marks = decimal.map_or(vec![Decimal::Point, Decimal::Comma], |decimal| vec![decimal]);
    let is_number = |word: &str| {
        let unquoted = word.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')).unwrap_or(word);
        marks.iter().any(|&mark| numeral::Numeral::new(unquoted, mark).is_some())
    };
    let has_commas_only_in_numbers = |row: &Row| {
        let text = super::encoding::decode_numeral(&row.text);
        text.split_ascii_whitespace().filter(|word| word.contains(',')).all(is_number)
    };
    let body = commas.body();
    // Split at its commas, "Ann 1,500" looks like a header above "Bob 1,500,000".
    let is_cut_data = |row: &Row| row.kind(0) != Kind::Empty && row.cells.len() > 1 && has_commas_only_in_numbers(row);
    let has_names = commas.header.as_ref().is_some_and(|header| header.filled_width > 1);
    let is_named = has_names && !commas.heading().last().is_some_and(is_cut_data);
    if is_named || commas.kinds.contains(&Kind::Date) || !body.iter().all(has_commas_only_in_numbers) {
        return Ok(commas);
    }

    let other = spaces_or_lines(sample, spaced);
    let breaks_cells = !commas.is_even() || body.iter().any(|row| row.has(Kind::Damaged));
    let is_named_otherwise = other.header.is_some() && other.body().first().is_some_and(|row| !row.follows_blank);
    if decimal.is_some() || breaks_cells {
        Ok(other)
    } else if body.len() == 1 && commas.usual_width > 2 && !is_named_otherwise {
        Ok(commas)
    } else if is_named_otherwise && sample.position().is_none_or(|position| position <= other.width()) {
        Ok(other)
    } else if wants_column(&commas, sample) || is_named_otherwise {
        Ok(commas)
    } else {
        Err(ambiguous_commas(&body[0], body.len(), sample))
    }
}

fn ambiguous_commas(row: &Row, row_count: usize, sample: &Sample) -> Error {
    let text = sample.charset.decode(&row.text);
    let word = text.split_ascii_whitespace().find(|word| word.contains(',')).unwrap_or(&text);
    let number = |decimal| numeral::plain_spelling(&text, decimal).or(numeral::plain_spelling(word, decimal));
    let mut message = format!("{} can be read in more than one way. Choose:", quote(&text));
    if let Some(number) = number(Decimal::Point) {
        message += &format!("\n  --decimal .    if the comma separates thousands: {number}");
    }
    if let Some(number) = number(Decimal::Comma) {
        message += &format!("\n  --decimal ,    if it is a decimal comma: {number}");
    }
    message += match (row_count, row.cells.len()) {
        (1, _) => "\n  --delimiter ,  if it separates two values",
        (_, 2) => "\n  --delimiter ,  if it separates two columns, with --column N to choose one",
        _ => "\n  --delimiter ,  if it separates columns, with --column N to choose one",
    };
    Error::at(row.line, message)
}

/// A list that was typed in a programming language's brackets, over any number of lines, or that R printed.
fn bracketed_list(sample: &Sample) -> Result<Option<List>> {
    let mut lines = sample.text.split(|byte| b"\r\n".contains(byte)).map(trim);
    let is_content = |line: &&[u8]| !line.is_empty() && !cell::is_comment(line);
    let Some(first) = lines.find(is_content) else { return Ok(None) };
    if first.starts_with(b"[1] ") {
        return Ok(Some(List { has_positions: true, ..List::new(Delimiter::Space, sample.first_line) }));
    }
    let Some(inside) = list::after_opening(first) else { return Ok(None) };
    let is_negative = first.starts_with(b"(") && cell::classify(first, &[]) == Kind::Number;
    let mut content = inside.to_vec();
    for line in lines.filter(is_content) {
        content.push(b'\n');
        content.extend_from_slice(cell::before_remark(line));
    }
    let closing = content.iter().position(list::is_closing);
    let (content, after) = content.split_at(closing.unwrap_or(content.len()));
    let after = cell::before_remark(after);
    let has_values = content.iter().any(u8::is_ascii_digit) || trim(content).is_empty();
    let is_lone_pair = content.contains(&b',') && sample.options.decimal.is_none() && !after.contains(&b'\n');
    if !has_values || (is_negative && !is_lone_pair) || !list::is_ending(after) {
        return Ok(None);
    }

    let found = [Delimiter::SEMICOLON, Delimiter::COMMA]
        .into_iter()
        .find(|delimiter| content.iter().any(|&byte| delimiter.matches(byte)));
    let delimiter = match sample.delimiter.or(found) {
        Some(Delimiter::COMMA) => comma_list_delimiter(content, sample)?,
        other => other.unwrap_or(Delimiter::Space),
    };
    Ok(Some(List { is_bracketed: true, ..List::new(delimiter, sample.first_line) }))
}

/// In "1,500, 2,250" perhaps only the commas before a space divide the values.
fn comma_list_delimiter(text: &[u8], sample: &Sample) -> Result<Delimiter> {
    let words: Vec<_> = Splitter::new(text, Delimiter::Space).map(|span| span.of(text)).collect();
    let values = || words.iter().map(|word| word.strip_suffix(b",").unwrap_or(word));
    let are_numbers = values().all(|value| matches!(cell::classify(value, &[]), Kind::Number | Kind::Missing));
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
fn as_list(grid: &Grid, sample: &Sample) -> Result<Option<List>> {
    let (first, last) = (&grid.body()[0], &grid.rows[grid.rows.len() - 1]);
    if grid.header.is_some() || grid.delimiter == Delimiter::None || wants_column(grid, sample) {
        return Ok(None);
    }
    let is_one_line = grid.body().len() == 1 && first.count(|kind| kind == Kind::Number) > 1 && !first.has(Kind::Date);
    if grid.delimiter == Delimiter::Space {
        let has_heading = !grid.heading().is_empty() || grid.comments.first().is_some_and(|row| row.line < first.line);
        let is_table = has_heading && grid.usual_width > 1 && grid.is_mostly_even();
        let is_list = is_one_line || (grid.holds_only_numbers() && !is_table);
        let first_line = if grid.heading().is_empty() { sample.first_line } else { first.line };
        let warnings = plan::heading_warning(grid, sample).into_iter().collect();
        return Ok(is_list.then(|| List { first_line, warnings, ..List::stream(grid) }));
    }

    let runs_on = |row: &Row| row.filled_width() + 1 == row.cells.len();
    let is_wrapped = grid.body().iter().rev().skip(1).all(runs_on) && last.cells.len() < first.cells.len();
    if !(is_one_line || (is_wrapped && !runs_on(last) && grid.holds_only_numbers())) {
        return Ok(None);
    }
    let delimiter = match grid.delimiter {
        Delimiter::COMMA => comma_list_delimiter(&first.text, sample)?,
        other => other,
    };
    let warnings = plan::heading_warning(grid, sample).into_iter().collect();
    Ok(Some(List { is_one_line, warnings, ..List::new(delimiter, first.line) }))
}

/// A file with no number in its sample is empty if it has at most a header, and is refused if it has more.
fn without_numbers(grid: &Grid, sample: &Sample) -> Result<Layout> {
    let is_absent = |row: &&Row| row.cells.iter().all(|cell| cell.kind.is_absent());
    let mut filled = grid.rows.iter().filter(|row| !is_absent(row));
    let (first, second) = (filled.next(), filled.next());
    let damaged = grid.rows.iter().find(|row| row.has(Kind::Damaged));
    let first_line = first.map_or(sample.first_line, |row| row.next_line);
    match damaged.or(second) {
        None if first.is_none() || sample.is_whole_file || grid.rows.len() > 1 => {
            let heading = |row: &Row| {
                format!("line {} is taken as a header: {}", row.line, quote(&sample.charset.decode(&row.text)))
            };
            Ok(Layout::List(List {
                warnings: first.map(heading).into_iter().collect(),
                ..List::new(grid.delimiter, first_line)
            }))
        }
        None => Err(Error::new(format!(
            "it has no number in its first {} MiB: a line or a cell is over the limit",
            SAMPLE_BYTES >> 20
        ))),
        Some(row) => {
            let message =
                format!("{} is not a number, and nor is anything near it", quote(&sample.charset.decode(&row.text)));
            Err(Error::at(row.line, message)
                .advise("Give --text to compare words, or --skip N to pass over a long heading."))
        }
    }
}

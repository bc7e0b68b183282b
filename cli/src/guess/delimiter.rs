//! Chooses the delimiter of a file of numbers or times.

use super::grid::Grid;
use super::sample::{Cell, Row, Sample};
use crate::bytes::encoding::decode_numeral;
use crate::cell::dialect::Delimiter;
use crate::cell::kind::{self, Kind};
use crate::cell::numeral::{self, Decimal};
use crate::error::{Error, Result};
use crate::escape::quote;

/// `spaced` is the sample as spaces divide it.
pub fn best_grid(sample: &Sample, spaced: Grid) -> Result<Grid> {
    if let Some(whole) = lines_of_times(sample, &spaced) {
        return Ok(whole);
    }
    let grids = sample.delimiters().map(|delimiter| Grid::new(sample, delimiter));
    // Of equals, `max_by_key` keeps the last.
    match grids.filter(|grid| is_plausible(grid, &spaced)).rev().max_by_key(Grid::digits_explained) {
        None if spaced.body().is_empty() => Ok(empty_sheet(sample).unwrap_or_else(|| spaces_or_lines(sample, spaced))),
        Some(grid) if grid.delimiter == Delimiter::COMMA => commas_or_decimals(sample, grid, spaced),
        Some(grid) if grid.delimiter == Delimiter::TAB && tabs_only_align(&grid, &spaced) => Ok(spaced),
        Some(grid) => Ok(grid),
        None => Ok(gaps_as_delimiter(sample, &spaced).unwrap_or_else(|| spaces_or_lines(sample, spaced))),
    }
}

/// One column of times that have spaces or commas inside them, as "Jan 31, 2024 9:58 AM" has.
fn lines_of_times(sample: &Sample, spaced: &Grid) -> Option<Grid> {
    if spaced.usual_width < 2 || sample.options.position() > Some(1) {
        return None;
    }
    let whole = Grid::new(sample, Delimiter::None);
    // In "2024-01-31 9:58,5" and "2024-01-31 9:58 -10", the end is more likely a value than a fraction or an offset.
    let ends_in_value = |line: &[u8]| {
        let digits = line.iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
        match line[..line.len() - digits] {
            [.., b','] => true,
            [.., b' '] | [.., b' ', b'-' | b'+'] => digits < 4,
            _ => false,
        }
    };
    let is_time = |line: &[u8]| kind::is_time(&decode_numeral(line)) && !ends_in_value(line);
    let times = whole.body().iter().filter(|row| is_time(&row.cells[0].bytes)).count();
    // "date time" names two columns, unless it is asked for as one name.
    let is_one_name = |row: &Row| sample.options.names().any(|name| name.as_bytes().eq_ignore_ascii_case(&row.text));
    let names_parts = spaced.names_first_column()
        && sample.options.names().next().is_some()
        && !whole.heading().iter().any(is_one_name);
    let has_every_row = whole.body().first()?.line <= spaced.body().first()?.line;
    (4 * times > 3 * whole.body().len() && has_every_row && !names_parts).then_some(whole)
}

/// The table that has nothing under its header but rows of empty cells, if the sample is one.
fn empty_sheet(sample: &Sample) -> Option<Grid> {
    sample
        .delimiters()
        .map(|delimiter| Grid::new(sample, delimiter))
        .find(|grid| grid.rows.len() <= 1 && grid.body().is_empty())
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
        let ends_in_number = cell.bytes.rsplit(|&byte| byte == b' ').next().is_some_and(kind::is_plain);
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
    let is_cut = |cell: &&Cell| !cell.span.is_quoted() && cell.bytes.contains(&b' ');
    let has_number_inside =
        |cell: &Cell| cell.kind != Kind::Date && cell.bytes.split(|&byte| byte == b' ').any(kind::is_plain);
    let cuts_only_labels = cells().any(|cell| is_cut(&cell)) && !cells().filter(is_cut).any(has_number_inside);
    // The header of "date time level" names the parts that the spaces make.
    let names_the_parts = spaced.is_even() && spaced.start == gapped.start && spaced.names_first_column();
    (is_tidy && cuts_only_labels && !names_the_parts).then_some(gapped)
}

/// Whether spaces divide cells, or lie inside them, as in "1 234,5" and "12 %".
fn spaces_or_lines(sample: &Sample, spaced: Grid) -> Grid {
    let whole = Grid::new(sample, Delimiter::None);
    let Some(first) = spaced.body().first() else { return whole };
    if spaced.usual_width == 1 {
        return if whole.header.is_some() && !spaced.has_flags(sample) { whole } else { spaced };
    }
    let lines = whole.rows.iter().filter(|row| row.line >= first.line);
    let lines_are_values = 4 * lines.filter(|row| row.kind(0) == Kind::Number).count() > 3 * spaced.body().len();
    let is_named = spaced.names_first_column();
    let is_table = spaced.is_even() && spaced.holds_only_numbers() && (is_named || spaced.has_wanted_column(sample));
    let is_plain = spaced.body().iter().flat_map(|row| &row.cells).all(|cell| kind::is_plain(&cell.bytes));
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
        let text = decode_numeral(&row.text);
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
    } else if is_named_otherwise && sample.options.position().is_none_or(|position| position <= other.width()) {
        Ok(other)
    } else if commas.has_wanted_column(sample) || is_named_otherwise {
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

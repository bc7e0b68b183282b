//! Warns of the guesses that may have cost a row.

use super::grid::Grid;
use super::sample::{Cell, Row, Sample};
use crate::cell::kind::{Kind, classify};

/// Names a row of the heading that could be a faulty row of data.
pub fn about_heading(grid: &Grid, sample: &Sample) -> Option<String> {
    if sample.given_start().is_some() {
        return None;
    }
    let is_all_values = |row: &&Row| row.count(Kind::is_value) == row.filled_width() && row.has(Kind::Number);
    let is_above_comments =
        |row: &Row| grid.header.as_ref().is_some_and(|header| header.is_in_comments && row.line < header.lines.start);
    // If the header has come before, what followed it then was no title.
    let is_header =
        |row: &Row| grid.header.is_some() && grid.heading().last().is_some_and(|last| last.text == row.text);
    let under_earlier_header = grid.heading().iter().skip_while(|row| !is_header(row)).find(|row| !is_header(row));
    let suspect = match grid.heading() {
        _ if under_earlier_header.is_some() => under_earlier_header,
        [.., last] if has_value(last, grid) && !is_above_comments(last) => Some(last),
        [.., above, last] if may_be_faulty(above, last, grid) => Some(last),
        // A title that is padded to the table's width is also a label with no values.
        [.., last] if grid.header.is_none() && grid.usual_width > 1 && last.cells.len() == grid.usual_width => {
            Some(last)
        }
        rows => rows.iter().find(is_all_values),
    }?;
    Some(format!(
        "line {} is taken as part of the heading, not as data: {}. --skip and --header say where the data starts",
        suspect.line,
        sample.quote(suspect)
    ))
}

fn has_value(row: &Row, grid: &Grid) -> bool {
    let has_dates = grid.kinds.contains(&Kind::Date);
    let is_number = |word: &[u8]| classify(word, &[]) == Kind::Number;
    match &row.cells[..] {
        [cell] => !has_dates && cell.bytes.split(|&byte| byte == b' ').any(is_number),
        // pandas leaves the corner empty, and numbers the columns that have no name.
        _ if row.kind(0) == Kind::Empty => false,
        cells if has_dates => cells.iter().zip(&grid.kinds).any(|(cell, &kind)| kind.is_value() && cell.kind == kind),
        _ => row.has(Kind::Number),
    }
}

/// Under a header, a row of words holds units, or is data with words for its values.
fn may_be_faulty(above: &Row, row: &Row, grid: &Grid) -> bool {
    let has_one_value = grid.kinds.iter().filter(|kind| kind.is_value()).count() == 1;
    let has_label = !grid.kinds.contains(&Kind::Date) && grid.kinds[0] == Kind::Word && row.kind(0) != Kind::Empty;
    let is_under_header = above.filled_width() == row.filled_width()
        || (above.filled_width() > row.filled_width() && above.cells.len() == row.cells.len());
    let is_unit = |cell: &Cell| cell.bytes.iter().any(|byte| b"([".contains(byte));
    let has_unit = row.cells.iter().skip(usize::from(has_label)).any(is_unit);
    (has_one_value || has_label) && is_under_header && !row.follows_blank && !has_unit
}

pub fn about_quotes(grid: &Grid) -> Option<String> {
    if let Some(row) = grid.heading().iter().find(|row| row.may_hide_rows) {
        let (first, last) = (row.line, row.next_line - 1);
        return Some(format!(
            "a quote joins lines {first} to {last} in the heading. If that is wrong, give --quote none"
        ));
    }
    let line = grid.stray_quotes.as_ref()?.doubtful_line?;
    Some(format!("quotes are read as ordinary characters. If the one on line {line} opens a cell, give --quote '\"'"))
}

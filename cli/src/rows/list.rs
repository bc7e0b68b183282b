//! Reads a list, in which every cell is a value, and so a row.

use super::sink::{MAX_CELL_BYTES, Sink, cell_too_long};
use crate::bytes::lines::{Lines, Piece};
use crate::cell::brackets::{after_opening, is_closing, is_ending};
use crate::cell::dialect::{Delimiter, Dialect, is_blank, is_rule, trim};
use crate::cell::kind::{self, Kind};
use crate::cell::split::{self, Splitter};
use crate::error::{Error, Result};
use crate::escape::quote;
use crate::layout::List;

/// What the lines so far have looked like.
#[derive(Default)]
struct Progress {
    is_open: bool,
    is_closed: bool,
    /// The last line was cut because of its length, and goes on.
    is_mid_line: bool,
    is_in_comment: bool,
    lines: usize,
    first_width: usize,
    lines_of_first_width: usize,
    /// The first line that would also be one number, with spaces between its thousands.
    spaced_number: Option<String>,
    has_other_wide_line: bool,
}

struct Reader<'a, S> {
    list: List,
    dialect: &'a Dialect,
    sink: &'a mut S,
    progress: Progress,
}

/// Reads from the first line of data, and returns the warnings.
pub fn read(
    mut lines: Lines,
    list: List,
    dialect: &Dialect,
    is_text: bool,
    sink: &mut impl Sink,
) -> Result<Vec<String>> {
    let mut reader = Reader { list, dialect, sink, progress: Progress::default() };
    while !reader.sink.is_full() {
        let line = lines.next_number;
        let Some(piece) = lines.read_piece()? else { return reader.finish() };
        let mut size = lines.text().len();
        if piece == Piece::Partial {
            // The cell that was cut is left for the next piece to complete.
            let cut = lines.text().iter().rposition(|&byte| dialect.delimiter.matches(byte));
            let cut = cut.filter(|cut| size - cut <= MAX_CELL_BYTES).ok_or_else(|| cell_too_long(line))?;
            lines.put_back(size - cut - 1);
            size = cut;
        }
        let text = &lines.text()[..size];
        if is_text { reader.read_words(text, line) } else { reader.read_numbers(text, line) }?;
        reader.progress.is_mid_line = piece == Piece::Partial;
    }
    Ok(reader.warnings())
}

impl<S: Sink> Reader<'_, S> {
    #[inline(always)]
    fn hand_on(&mut self, cell: &[u8], line: u64) -> Result<()> {
        if !self.sink.is_full() {
            self.sink.take_cell(0, cell, line)?;
            self.sink.end_row(line..line + 1);
        }
        Ok(())
    }

    fn split<'t>(&self, text: &'t [u8]) -> Splitter<'t> {
        Splitter::new(text, self.dialect.delimiter, self.dialect.quote)
    }

    fn read_words(&mut self, text: &[u8], line: u64) -> Result<()> {
        if !self.progress.is_mid_line {
            self.progress.is_in_comment = self.dialect.comment_start(text).is_some();
        }
        if self.progress.is_in_comment || trim(text).is_empty() {
            return Ok(());
        }
        self.split(text).try_for_each(|span| self.hand_on(&span.word(text), line))
    }

    #[inline(always)]
    fn read_numbers(&mut self, text: &[u8], line: u64) -> Result<()> {
        // Most lines of most lists are one bare number, which needs none of the steps below.
        let is_bare = || text.iter().fold(true, |is_bare, byte| is_bare & matches!(byte, b'-'..=b'9' | b'e' | b'+'));
        let starts_line = !self.progress.is_mid_line;
        if self.list == List::OneColumn
            && starts_line
            && matches!(text, [b'-' | b'0'..=b'9', .., b'0'..=b'9'])
            && is_bare()
        {
            self.progress.count_line(1);
            return self.hand_on(text, line);
        }
        self.read_piece(text, line)
    }

    fn read_piece(&mut self, text: &[u8], line: u64) -> Result<()> {
        let progress = &mut self.progress;
        if !progress.is_mid_line {
            progress.is_in_comment = self.dialect.comment_start(text).is_some() || is_rule(text);
        }
        if progress.is_in_comment || trim(text).is_empty() {
            return Ok(());
        }
        let mut values = self.dialect.before_remark(text);
        progress.is_in_comment = values.len() < text.len();
        match self.list {
            List::Bracketed => values = inside_brackets(values, line, progress)?,
            List::Numbered if trim(values).starts_with(b"[") => {
                values = values.iter().position(is_closing).map_or(values, |closing| &values[closing + 1..]);
            }
            List::OneLine if progress.lines > 0 && !progress.is_mid_line => {
                let error = Error::at(line, "a second row follows a very long first one");
                return Err(error.advise("If this is a table, it is too wide: cut out its column."));
            }
            _ => {}
        }

        let width = match self.dialect.delimiter {
            Delimiter::Space => self.read_spaced(trim(values), line)?,
            _ => self.read_delimited(values, line)?,
        };
        if !self.progress.is_mid_line {
            self.progress.count_line(width);
        }
        Ok(())
    }

    /// Returns the number of cells.
    fn read_spaced(&mut self, text: &[u8], line: u64) -> Result<usize> {
        let is_one_column = self.list == List::OneColumn;
        let may_be_one_number = is_one_column || !self.progress.has_other_wide_line;
        if may_be_one_number && text.iter().any(|&byte| is_blank(byte)) {
            if kind::classify(text, &[]) != Kind::Number {
                self.progress.has_other_wide_line = true;
            } else if split::words(text).all(kind::is_plain) {
                self.progress.spaced_number.get_or_insert_with(|| quote(&String::from_utf8_lossy(text)));
            } else if is_one_column {
                return self.hand_on(text, line).map(|()| 1);
            }
        }
        let mut width = 0;
        for span in self.split(text) {
            let cell = span.trimmed(text);
            self.hand_on(cell.strip_suffix(b",").unwrap_or(cell), line)?;
            width += 1;
        }
        Ok(width)
    }

    /// Returns the number of cells. Delimiters at the end of a line have no values between them.
    fn read_delimited(&mut self, text: &[u8], line: u64) -> Result<usize> {
        let end = text.iter().rposition(|&byte| !is_blank(byte) && !self.dialect.delimiter.matches(byte));
        let Some(text) = end.map(|last| &text[..=last]) else { return Ok(0) };
        let mut width = 0;
        for span in self.split(text) {
            self.hand_on(span.trimmed(text), line)?;
            width += 1;
        }
        Ok(width)
    }

    fn finish(&self) -> Result<Vec<String>> {
        if self.list == List::Bracketed && !self.progress.is_closed {
            return Err(Error::new("its list has no closing bracket, so the file may be cut short"));
        }
        Ok(self.warnings())
    }

    fn warnings(&self) -> Vec<String> {
        let (progress, mut warnings) = (&self.progress, Vec::new());
        if matches!(self.list, List::Bracketed | List::Numbered) || self.dialect.delimiter != Delimiter::Space {
            return warnings;
        }
        let is_even = progress.lines_of_first_width > 1 && 2 * progress.lines_of_first_width > progress.lines;
        if is_even && progress.first_width > 1 {
            warnings.push(format!(
                "it looks like a table of {} columns, but is read as one sequence. To read one column, give --column N",
                progress.first_width
            ));
        }
        if let (Some(number), false, 2..) = (&progress.spaced_number, progress.has_other_wide_line, progress.lines) {
            warnings.push(format!("{number} is read as several values. If it is one number, give --delimiter none"));
        }
        warnings
    }
}

impl Progress {
    #[inline]
    fn count_line(&mut self, width: usize) {
        if self.lines == 0 {
            self.first_width = width;
        }
        self.lines += 1;
        self.lines_of_first_width += usize::from(width == self.first_width);
    }
}

/// The part of a line that lies between the list's brackets.
fn inside_brackets<'a>(text: &'a [u8], line: u64, progress: &mut Progress) -> Result<&'a [u8]> {
    let text = if progress.is_open { text } else { after_opening(trim(text)).unwrap_or(text) };
    progress.is_open = true;
    let closing = if progress.is_closed { Some(0) } else { text.iter().position(is_closing) };
    let (inside, after) = text.split_at(closing.unwrap_or(text.len()));
    progress.is_closed = closing.is_some();
    if !is_ending(after) {
        return Err(Error::at(line, format!("{} follows the end of the list", quote(&String::from_utf8_lossy(after)))));
    }
    Ok(inside)
}

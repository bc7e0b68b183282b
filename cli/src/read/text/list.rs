//! Reads a list, in which every cell is a value.

use super::cell::{self, Kind};
use super::collect::{Collector, MAX_CELL_BYTES, cell_too_long};
use super::grid::Grid;
use super::lines::{Lines, Piece};
use super::record::{Delimiter, Splitter, is_blank, trim};
use crate::error::{Error, Result};
use crate::escape::quote;

pub struct List {
    pub delimiter: Delimiter,
    pub first_line: u64,
    /// As in `[1, 2]`, `x = c(1, 2)` or `array([1., 2.])`.
    pub is_bracketed: bool,
    /// Each line starts with the position of its first value, as in R's `[1] 2.5 3.5`.
    pub has_positions: bool,
    /// It is a list only because the sample has a single row.
    pub is_one_line: bool,
    /// The sample has one value a line, so a later "1 234,5" is one too.
    pub is_one_column: bool,
    pub warnings: Vec<String>,
}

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

impl List {
    pub fn new(delimiter: Delimiter, first_line: u64) -> Self {
        Self {
            delimiter,
            first_line,
            is_bracketed: false,
            has_positions: false,
            is_one_line: false,
            is_one_column: false,
            warnings: Vec::new(),
        }
    }

    /// Numbers that white space separates, from wherever the lines start.
    pub fn stream(grid: &Grid) -> Self {
        Self { is_one_column: grid.usual_width == 1, ..Self::new(Delimiter::Space, 0) }
    }

    pub fn read(mut self, mut lines: Lines, collector: &mut Collector) -> Result<()> {
        collector.series.warnings.append(&mut self.warnings);
        lines.skip_to(self.first_line)?;
        let mut progress = Progress::default();
        let mut buffer = Vec::new();
        loop {
            // Most lines of most lists are one plain number.
            if self.is_one_column && !progress.is_mid_line {
                lines.take_buffered(|line| {
                    let is_taken = collector.push_plain(trim(line));
                    if is_taken {
                        progress.count_line(1);
                    }
                    is_taken
                })?;
            }
            let line = lines.next_number;
            let piece = lines.append_piece(&mut buffer)?;
            if piece == Some(Piece::Partial) {
                // The cell that was cut stays in the buffer, for the next piece to complete.
                let cut = buffer.iter().rposition(|&byte| self.delimiter.matches(byte));
                let cut = cut.filter(|cut| buffer.len() - cut <= MAX_CELL_BYTES).ok_or_else(|| cell_too_long(line))?;
                self.read_piece(&buffer[..cut], line, &mut progress, collector)?;
                buffer.drain(..=cut);
                progress.is_mid_line = true;
                continue;
            }
            self.read_piece(&buffer, line, &mut progress, collector)?;
            buffer.clear();
            progress.is_mid_line = false;
            if piece.is_none() {
                return self.finish(progress, collector);
            }
        }
    }

    #[inline]
    fn read_piece(&self, piece: &[u8], line: u64, progress: &mut Progress, collector: &mut Collector) -> Result<()> {
        if collector.is_text() {
            return self.read_words(piece, line, collector);
        }
        if !progress.is_mid_line {
            progress.is_in_comment = cell::is_comment(piece);
        }
        if progress.is_in_comment || piece.iter().all(|&byte| is_blank(byte)) {
            return Ok(());
        }
        let mut values = cell::before_remark(piece);
        progress.is_in_comment = values.len() < piece.len();
        if self.is_bracketed {
            values = inside_brackets(values, line, progress)?;
        } else if self.has_positions && trim(values).starts_with(b"[") {
            values = values.iter().position(is_closing).map_or(values, |closing| &values[closing + 1..]);
        }
        if self.is_one_line && progress.lines > 0 && !progress.is_mid_line {
            let message = "a second row follows a very long first one";
            return Err(Error::at(line, message).advise("If this is a table, it is too wide: cut out its column."));
        }

        let width = match self.delimiter {
            Delimiter::Space => self.read_spaced(values, line, progress, collector)?,
            _ => self.read_delimited(values, line, collector)?,
        };
        if !progress.is_mid_line {
            progress.count_line(width);
        }
        Ok(())
    }

    fn read_words(&self, piece: &[u8], line: u64, collector: &mut Collector) -> Result<()> {
        match (trim(piece), self.delimiter) {
            ([], _) => Ok(()),
            (word, Delimiter::None) => collector.push(word, line),
            _ => Splitter::new(piece, self.delimiter).try_for_each(|span| collector.push(&span.of(piece), line)),
        }
    }

    /// Returns the number of cells.
    fn read_spaced(&self, text: &[u8], line: u64, progress: &mut Progress, collector: &mut Collector) -> Result<usize> {
        let text = trim(text);
        let cells = || Splitter::new(text, Delimiter::Space).map(|span| span.of(text));
        let may_be_one_number = self.is_one_column || !progress.has_other_wide_line;
        if may_be_one_number && text.iter().any(|&byte| is_blank(byte)) {
            if cell::classify(text, &[]) != Kind::Number {
                progress.has_other_wide_line = true;
            } else if cells().all(|cell| cell::is_plain(&cell)) {
                progress.spaced_number.get_or_insert_with(|| quote(&String::from_utf8_lossy(text)));
            } else if self.is_one_column {
                return collector.push(text, line).map(|()| 1);
            }
        }
        let mut width = 0;
        for cell in cells() {
            collector.push(cell.strip_suffix(b",").unwrap_or(&cell), line)?;
            width += 1;
        }
        Ok(width)
    }

    /// Returns the number of cells. Delimiters at the end of a line have no values between them.
    fn read_delimited(&self, text: &[u8], line: u64, collector: &mut Collector) -> Result<usize> {
        let end = text.iter().rposition(|&byte| !is_blank(byte) && !self.delimiter.matches(byte));
        let Some(text) = end.map(|last| &text[..=last]) else { return Ok(0) };
        let mut width = 0;
        for span in Splitter::new(text, self.delimiter) {
            collector.push(&span.of(text), line)?;
            width += 1;
        }
        Ok(width)
    }

    fn finish(&self, progress: Progress, collector: &mut Collector) -> Result<()> {
        if self.is_bracketed && !progress.is_closed {
            return Err(Error::new("its list has no closing bracket, so the file may be cut short"));
        }
        if self.is_bracketed || self.has_positions || self.delimiter != Delimiter::Space {
            return Ok(());
        }
        let warnings = &mut collector.series.warnings;
        let is_even = progress.lines_of_first_width > 1 && 2 * progress.lines_of_first_width > progress.lines;
        if is_even && progress.first_width > 1 {
            warnings.push(format!(
                "it looks like a table of {} columns, but is read as one sequence. To read one column, give --column N",
                progress.first_width
            ));
        }
        if let (Some(number), false, 2..) = (progress.spaced_number, progress.has_other_wide_line, progress.lines) {
            warnings.push(format!("{number} is read as several values. If it is one number, give --delimiter none"));
        }
        Ok(())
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

/// What follows the brackets that open a list, and any name before them.
pub fn after_opening(line: &[u8]) -> Option<&[u8]> {
    let is_opening = |byte: &u8| b"[({".contains(byte);
    // The name may have brackets of its own, as in `int a[] = {`.
    let equals = line
        .iter()
        .position(|&byte| byte == b'=')
        .filter(|&equals| trim(&line[equals + 1..]).first().is_some_and(is_opening));
    let from = equals.unwrap_or(0);
    let (name, rest) = line.split_at(from + line[from..].iter().position(is_opening)?);
    let name = trim(name);
    let is_assignment = name.ends_with(b"=") || name.ends_with(b"<-");
    let last_word = name.rsplit(|byte| !byte.is_ascii_alphanumeric() && *byte != b'!').next()?;
    let is_call = [&b"c"[..], b"array", b"tensor", b"list", b"vec!"].contains(&last_word);
    let inside = rest.strip_prefix(b"([").unwrap_or(&rest[1..]);
    (name.is_empty() || is_assignment || is_call).then_some(inside)
}

pub fn is_closing(byte: &u8) -> bool {
    b"])}".contains(byte)
}

/// Whether text is only closing brackets and the like, with at most NumPy's remarks on the array.
pub fn is_ending(text: &[u8]) -> bool {
    let rest = text.iter().position(|byte| !is_closing(byte) && !is_blank(*byte) && !b",;".contains(byte));
    rest.is_none_or(|start| text[start..].starts_with(b"dtype="))
}

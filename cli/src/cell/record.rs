//! Reads records: a line's cells, or those of several lines where a quoted cell runs on.

use super::dialect::{Delimiter, Dialect, is_rule};
use super::kind::classify;
use super::split::{self, Span, Splitter};
use crate::bytes::lines::Lines;
use crate::error::{Error, Result};

const MAX_CELLS: usize = 1 << 20;
/// A quote that stays open for longer than this is a stray one.
const MAX_LINES_IN_RECORD: u64 = 1000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Cells,
    /// A remark followed the cells, and is not in the text.
    Remarked,
    /// It is split too, from after its sign, since it may be a header or a row.
    Comment,
    Rule,
    /// A quote opens a cell, and nothing closes it. The text is that of the first line.
    Unclosed,
}

#[derive(Clone, Copy)]
pub struct Record<'a> {
    pub form: Form,
    /// The number of its first line, and of the line after its last.
    pub line: u64,
    pub next_line: u64,
    pub text: &'a [u8],
    pub spans: &'a [Span],
}

impl<'a> Record<'a> {
    /// It is trimmed, and empty past the last cell.
    #[inline(always)]
    pub fn cell(&self, index: usize) -> &'a [u8] {
        self.spans.get(index).map_or(&[], |span| span.trimmed(self.text))
    }

    #[inline]
    pub fn cells(&self) -> impl Iterator<Item = &'a [u8]> {
        self.spans.iter().map(|span| span.trimmed(self.text))
    }

    pub fn is_joined(&self) -> bool {
        self.next_line - self.line > 1
    }
}

/// Whether, if quotes were ordinary characters, several of a record's lines would each have cells and a value.
#[cold]
pub fn joins_values(text: &[u8], delimiter: Delimiter) -> bool {
    let has_value = |line: &&[u8]| {
        let cells = || Splitter::new(line, delimiter, None).map(|span| span.trimmed(line));
        cells().count() > 1 && cells().any(|cell| classify(cell, &[]).is_value())
    };
    split::lines(text).filter(has_value).count() > 1
}

pub struct Records<'a> {
    lines: Lines<'a>,
    dialect: &'a Dialect,
    spans: Vec<Span>,
}

impl<'a> Records<'a> {
    pub fn new(lines: Lines<'a>, dialect: &'a Dialect) -> Self {
        Self { lines, dialect, spans: Vec::new() }
    }

    /// Returns `None` at the end of the file.
    #[inline(always)]
    pub fn read(&mut self) -> Result<Option<Record<'_>>> {
        let line = self.lines.next_number;
        if !self.lines.read_line()? {
            return Ok(None);
        }
        let (text, dialect) = (self.lines.text(), self.dialect);
        let (mut form, mut start, mut end) = (Form::Cells, 0, text.len());
        if let Some(after_sign) = dialect.comment_start(text) {
            (form, start) = (Form::Comment, after_sign);
        } else if is_rule(text) {
            form = Form::Rule;
        } else if dialect.has_border {
            start = memchr::memchr(b'|', text).map_or(0, |border| border + 1);
        } else if !matches!(dialect.delimiter, Delimiter::Byte(_)) {
            end = dialect.before_remark(text).len();
            if end < text.len() {
                form = Form::Remarked;
            }
        }

        let has_open_quote = self.split(start, end, line)?;
        if has_open_quote && matches!(form, Form::Cells | Form::Remarked) && !dialect.delimiter.is_white_space() {
            if self.close_quote(start, line)? {
                end = self.lines.text().len();
            } else {
                form = Form::Unclosed;
                self.split(start, end, line)?;
            }
        }
        let text = &self.lines.text()[..end];
        Ok(Some(Record { form, line, next_line: self.lines.next_number, text, spans: &self.spans }))
    }

    /// Returns whether a quote is left open.
    #[inline(always)]
    fn split(&mut self, start: usize, end: usize, line: u64) -> Result<bool> {
        let text = &self.lines.text()[..end];
        let mut splitter = Splitter::new(text, self.dialect.delimiter, self.dialect.quote).starting_at(start);
        self.spans.clear();
        splitter.append_to(&mut self.spans, MAX_CELLS + 1);
        if self.spans.len() > MAX_CELLS {
            return Err(Error::at(line, format!("the row has more than the limit of {MAX_CELLS} cells")));
        }
        Ok(splitter.has_open_quote)
    }

    /// Adds lines until the quotes are closed. Returns false if they never are, or not at the end of a cell.
    #[cold]
    fn close_quote(&mut self, start: usize, line: u64) -> Result<bool> {
        while self.lines.next_number - line < MAX_LINES_IN_RECORD {
            let size_before = self.lines.text().len();
            if !self.lines.append_line()? {
                break;
            }
            let text = self.lines.text();
            let has_quote = text[size_before..].iter().any(|&byte| Some(byte) == self.dialect.quote);
            if has_quote && !self.split(start, text.len(), line)? {
                let text = self.lines.text();
                let runs_on = |span: &Span| memchr::memchr2(b'\n', b'\r', &text[span.start..span.end]).is_some();
                return Ok(self.spans.iter().all(|span| span.is_quoted() || !runs_on(span)));
            }
        }
        Ok(false)
    }
}

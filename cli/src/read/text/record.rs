//! Splits lines into cells.
//!
//! This is not left to the `csv` crate, which knows neither runs of spaces as a delimiter nor a space before a quote,
//! counts only LF as a line, and has no limit on a record.

use std::borrow::Cow;
use std::str::FromStr;

use super::cell;
use super::lines::Lines;
use crate::error::{Error, Result};

const MAX_CELLS: usize = 1 << 20;
/// A quote that stays open for longer than this is a stray one.
const MAX_LINES_IN_RECORD: u64 = 1000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Delimiter {
    Byte(u8),
    /// Any run of white space.
    Space,
    /// A run of white space, but not a single space, which may lie in a name or between a date and its time.
    Gap,
    /// Each line is one cell.
    None,
}

impl Delimiter {
    pub const COMMA: Self = Self::Byte(b',');
    pub const SEMICOLON: Self = Self::Byte(b';');
    pub const BAR: Self = Self::Byte(b'|');
    pub const TAB: Self = Self::Byte(b'\t');
    /// Those that are detected, with the least likely to occur by chance first.
    pub const USUAL: [Self; 4] = [Self::TAB, Self::SEMICOLON, Self::BAR, Self::COMMA];

    #[inline]
    pub fn matches(self, byte: u8) -> bool {
        match self {
            Self::Byte(delimiter) => byte == delimiter,
            Self::Space | Self::Gap => is_blank(byte),
            Self::None => false,
        }
    }

    /// Then an empty cell leaves no trace, and only its place on the line shows which column a cell is in.
    #[inline]
    pub fn is_white_space(self) -> bool {
        matches!(self, Self::Space | Self::Gap)
    }
}

impl FromStr for Delimiter {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        match text.to_ascii_lowercase().as_str() {
            "none" => Ok(Self::None),
            " " | "space" => Ok(Self::Space),
            "\t" | "\\t" | "tab" => Ok(Self::TAB),
            "comma" => Ok(Self::COMMA),
            "semicolon" => Ok(Self::SEMICOLON),
            _ => match *text.as_bytes() {
                [byte] if !byte.is_ascii_alphanumeric() && !b"\"\r\n".contains(&byte) => Ok(Self::Byte(byte)),
                _ => Err("give one ASCII sign such as , ; or |, or else tab, space or none"),
            },
        }
    }
}

/// White space as C has it, and the Ctrl-Z with which DOS ended a file.
#[inline]
pub fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r' | 0x1A)
}

#[inline]
pub fn trim(bytes: &[u8]) -> &[u8] {
    let start = bytes.iter().position(|&byte| !is_blank(byte)).unwrap_or(bytes.len());
    let end = bytes.iter().rposition(|&byte| !is_blank(byte)).map_or(start, |last| last + 1);
    &bytes[start..end]
}

/// Where a cell lies in its line, without its quotes.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub start: usize,
    pub end: usize,
    pub is_quoted: bool,
}

impl Span {
    #[inline]
    pub fn of(self, line: &[u8]) -> Cow<'_, [u8]> {
        let bytes = trim(&line[self.start..self.end]);
        if self.is_quoted && bytes.contains(&b'"') { undouble_quotes(bytes).into() } else { bytes.into() }
    }
}

fn undouble_quotes(bytes: &[u8]) -> Vec<u8> {
    let mut is_second = false;
    let keep = |&byte: &u8| {
        is_second = byte == b'"' && !is_second;
        byte != b'"' || is_second
    };
    bytes.iter().copied().filter(keep).collect()
}

/// The cells of one line. A quote that does not enclose a whole cell is an ordinary character.
pub struct Splitter<'a> {
    line: &'a [u8],
    delimiter: Delimiter,
    /// Where the next cell starts. It is past the line's end after the last.
    next: usize,
    has_open_quote: bool,
}

impl<'a> Splitter<'a> {
    pub fn new(line: &'a [u8], delimiter: Delimiter) -> Self {
        Self { line, delimiter, next: 0, has_open_quote: false }
    }

    #[inline]
    fn seek(&self, from: usize, wanted: impl Fn(u8) -> bool) -> usize {
        self.line[from..].iter().position(|&byte| wanted(byte)).map_or(self.line.len(), |offset| from + offset)
    }

    fn next_gap(&self, from: usize) -> usize {
        let mut blank = self.seek(from, is_blank);
        while matches!(self.line[blank..], [b' ', next, ..] if !is_blank(next)) {
            blank = self.seek(blank + 1, is_blank);
        }
        blank
    }

    /// The cell that the quote at `opening` starts, if its closing quote ends it.
    fn quoted(&mut self, opening: usize) -> Option<Span> {
        let mut closing = self.seek(opening + 1, |byte| byte == b'"');
        while self.line.get(closing + 1) == Some(&b'"') {
            closing = self.seek(closing + 2, |byte| byte == b'"');
        }
        if closing == self.line.len() {
            self.has_open_quote = true;
            return None;
        }
        let after = self.seek(closing + 1, |byte| !is_blank(byte) || self.delimiter.matches(byte));
        if self.line.get(after).is_some_and(|&byte| !self.delimiter.matches(byte)) {
            return None;
        }
        self.next = after + 1;
        Some(Span { start: opening + 1, end: closing, is_quoted: true })
    }
}

impl Iterator for Splitter<'_> {
    type Item = Span;

    #[inline]
    fn next(&mut self) -> Option<Span> {
        if self.next > self.line.len() {
            return None;
        }
        let start = self.seek(self.next, |byte| !is_blank(byte) || self.delimiter == Delimiter::Byte(byte));
        if start == self.line.len() && self.delimiter.is_white_space() {
            return None;
        }
        if self.line.get(start) == Some(&b'"')
            && !self.has_open_quote
            && let Some(span) = self.quoted(start)
        {
            return Some(span);
        }
        let end = match self.delimiter {
            Delimiter::Byte(delimiter) => self.seek(start, |byte| byte == delimiter),
            Delimiter::Space => self.seek(start, is_blank),
            Delimiter::Gap => self.next_gap(start),
            Delimiter::None => self.line.len(),
        };
        self.next = end + 1;
        Some(Span { start, end, is_quoted: false })
    }
}

/// A line's cells, or those of several lines where a quoted cell runs on.
#[derive(Clone, Default)]
pub struct Record {
    /// The number of its first line.
    pub line: u64,
    pub text: Vec<u8>,
    pub spans: Vec<Span>,
    /// A comment is split too, without its mark, since it may be a header.
    pub is_comment: bool,
}

impl Record {
    /// It is empty past the last cell.
    #[inline]
    pub fn cell(&self, index: usize) -> Cow<'_, [u8]> {
        self.spans.get(index).map_or(Cow::Borrowed(&[]), |span| span.of(&self.text))
    }

    /// Returns whether a quote is left open.
    #[inline]
    fn split(&mut self, delimiter: Delimiter) -> Result<bool> {
        let mut splitter = Splitter::new(&self.text, delimiter);
        self.spans.clear();
        self.spans.extend(splitter.by_ref().take(MAX_CELLS + 1));
        if self.spans.len() > MAX_CELLS {
            return Err(Error::at(self.line, format!("the row has more than the limit of {MAX_CELLS} cells")));
        }
        Ok(splitter.has_open_quote)
    }
}

pub struct Records<'a> {
    pub lines: Lines<'a>,
    pub delimiter: Delimiter,
    pub has_comments: bool,
    /// Whether a bar opens each row, as in Markdown.
    pub has_border: bool,
}

impl Records<'_> {
    /// Fills `record`. Returns false at the end of the file.
    pub fn read(&mut self, record: &mut Record) -> Result<bool> {
        record.line = self.lines.next_number;
        record.text.clear();
        if !self.lines.append_line(&mut record.text)? {
            return Ok(false);
        }
        let mark_end = if self.has_comments { cell::comment_start(&record.text) } else { None };
        record.is_comment = mark_end.is_some();
        if let Some(mark_end) = mark_end {
            // The names in a comment keep their places above the columns.
            record.text[..mark_end].fill(b' ');
        } else if self.has_border && self.delimiter == Delimiter::BAR {
            let border = record.text.iter().position(|&byte| byte == b'|');
            record.text.drain(..border.map_or(0, |border| border + 1));
        } else if self.has_comments && !matches!(self.delimiter, Delimiter::Byte(_)) {
            record.text.truncate(cell::before_remark(&record.text).len());
        }

        let has_open_quote = record.split(self.delimiter)?;
        if has_open_quote && !record.is_comment && !self.delimiter.is_white_space() {
            self.close_quote(record)?;
        }
        Ok(true)
    }

    /// Adds lines to `record` until its quotes are closed.
    #[cold]
    fn close_quote(&mut self, record: &mut Record) -> Result<()> {
        while self.lines.next_number - record.line < MAX_LINES_IN_RECORD {
            record.text.push(b'\n');
            let line_start = record.text.len();
            if !self.lines.append_line(&mut record.text)? {
                break;
            }
            if !record.text[line_start..].contains(&b'"') || record.split(self.delimiter)? {
                continue;
            }
            let is_stray = |span: &Span| !span.is_quoted && record.text[span.start..span.end].contains(&b'\n');
            if record.spans.iter().any(is_stray) {
                break;
            }
            return Ok(());
        }
        Err(Error::at(record.line, "a quote opens a cell here, and nothing closes it"))
    }
}

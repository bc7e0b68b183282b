//! The start of a file, from which its layout is told.

use std::io::Cursor;

use super::cell::{self, Kind};
use super::encoding::Charset;
use super::lines::Lines;
use super::record::{Delimiter, Record, Records, Span, trim};
use crate::error::Result;
use crate::read::{Input, Options, Selector, foreign, peek};

/// The heading and the first rows must lie within this.
pub const SAMPLE_BYTES: usize = 4 << 20;
/// Detection stops after so many rows, or sooner if they are wide.
const ENOUGH_ROWS: usize = 1000;
const ENOUGH_BYTES: usize = 1 << 17;
const FEWEST_ROWS: usize = 50;

pub struct Sample<'a> {
    pub options: &'a Options,
    pub charset: Charset,
    /// From `--delimiter`, or from Excel's `sep=;` line.
    pub delimiter: Option<Delimiter>,
    pub text: Vec<u8>,
    pub first_line: u64,
    pub is_whole_file: bool,
    /// Whether each row that has bars has one at both ends.
    pub has_border: bool,
}

pub struct Cell {
    pub bytes: Vec<u8>,
    pub kind: Kind,
    pub span: Span,
}

pub struct Row {
    pub line: u64,
    /// The number of the line after it.
    pub next_line: u64,
    pub text: Vec<u8>,
    pub cells: Vec<Cell>,
    pub follows_blank: bool,
}

impl Row {
    pub fn kind(&self, column: usize) -> Kind {
        self.cells.get(column).map_or(Kind::Empty, |cell| cell.kind)
    }

    pub fn count(&self, wanted: impl Fn(Kind) -> bool) -> usize {
        self.cells.iter().filter(|cell| wanted(cell.kind)).count()
    }

    pub fn has(&self, kind: Kind) -> bool {
        self.cells.iter().any(|cell| cell.kind == kind)
    }

    /// The width without the empty cells at its end.
    pub fn filled_width(&self) -> usize {
        self.cells.iter().rposition(|cell| cell.kind != Kind::Empty).map_or(0, |last| last + 1)
    }
}

/// The sample's lines, but for the blank ones.
#[derive(Default)]
pub struct Rows {
    pub rows: Vec<Row>,
    pub comments: Vec<Row>,
}

impl<'a> Sample<'a> {
    /// Returns the sample, and all the lines from the sample's first.
    pub fn take<'b>(input: Input<'b>, options: &'a Options) -> Result<(Self, Lines<'b>)> {
        let mut lines = Lines { input, next_number: 1 };
        lines.skip_to(options.skip.saturating_add(1))?;
        let mut text;
        (text, lines.input) = peek(lines.input, SAMPLE_BYTES)?;
        foreign::refuse_nul(&text)?;

        let is_whole_file = text.len() < SAMPLE_BYTES;
        if !is_whole_file {
            text.truncate(last_boundary(&text));
        }
        let declared = declared_delimiter(&text);
        if declared.is_some() {
            text.drain(..text.iter().position(|byte| b"\r\n".contains(byte)).unwrap_or(text.len()));
        }
        let sample = Self {
            options,
            charset: Charset::guess(&text),
            delimiter: options.delimiter.or(declared),
            has_border: has_border(&text),
            text,
            first_line: lines.next_number,
            is_whole_file,
        };
        if declared.is_some() {
            lines.skip_to(lines.next_number + 1)?;
        }
        Ok((sample, lines))
    }

    pub fn split(&self, delimiter: Delimiter) -> Rows {
        let lines = Lines { input: Box::new(Cursor::new(&self.text)), next_number: self.first_line };
        let mut records = Records { lines, delimiter, has_comments: true, has_border: self.has_border };
        let mut record = Record::default();
        let mut found = Rows::default();
        let mut bytes = 0;
        let mut follows_blank = false;
        while found.rows.len() < ENOUGH_ROWS && (bytes < ENOUGH_BYTES || found.rows.len() < FEWEST_ROWS) {
            match records.read(&mut record) {
                Ok(true) => {}
                Ok(false) => break,
                // The line may fail only with this delimiter. If this one is chosen, reading will report it.
                Err(_) => record.text.truncate(record.spans.last().map_or(0, |span| span.end)),
            }
            let row = self.row(&record, records.lines.next_number, follows_blank);
            follows_blank = row.filled_width() == 0;
            if follows_blank {
                continue;
            } else if !record.is_comment {
                bytes += row.text.len();
                found.rows.push(row);
            } else if found.comments.len() < ENOUGH_ROWS {
                found.comments.push(row);
            }
        }
        found
    }

    fn row(&self, record: &Record, next_line: u64, follows_blank: bool) -> Row {
        let cell = |index: usize| self.cell(&record.cell(index), record.spans[index]);
        let cells = (0..record.spans.len()).map(cell).collect();
        Row { line: record.line, next_line, text: trim(&record.text).to_vec(), cells, follows_blank }
    }

    fn cell(&self, bytes: &[u8], span: Span) -> Cell {
        let kind = match (cell::classify(bytes, &self.options.missing), self.selector()) {
            // A name such as "10Y" or "NA" is known for one once the user asks for it.
            (Kind::Damaged | Kind::Missing, Some(Selector::Name(name)))
                if name.as_bytes().eq_ignore_ascii_case(bytes) =>
            {
                Kind::Word
            }
            (kind, _) => kind,
        };
        Cell { bytes: bytes.to_vec(), kind, span }
    }

    pub fn selector(&self) -> Option<&Selector> {
        self.options.column.as_ref().map(|request| &request.selector)
    }

    /// The column that was asked for by its position, from 1.
    pub fn position(&self) -> Option<usize> {
        match self.selector()? {
            Selector::Position(position) => Some(*position),
            Selector::Name(_) => None,
        }
    }

    /// Whether splitting at `delimiter` can make any difference.
    pub fn contains(&self, delimiter: Delimiter) -> bool {
        matches!(delimiter, Delimiter::Byte(byte) if memchr::memchr(byte, &self.text).is_some())
    }
}

/// Where to cut text that goes on, so as to cut no cell: after its last line, or else early in its one long line.
fn last_boundary(text: &[u8]) -> usize {
    let start = &text[..ENOUGH_BYTES];
    let last_line_end = memchr::memrchr2(b'\n', b'\r', text).filter(|&end| end >= start.len());
    let last_space = || start.iter().rposition(|byte| b" \t;|".contains(byte)).filter(|&at| at > start.len() / 2);
    let last_comma = || memchr::memrchr(b',', start).filter(|&at| at > start.len() / 2);
    last_line_end.or_else(last_space).or_else(last_comma).unwrap_or(start.len())
}

fn declared_delimiter(text: &[u8]) -> Option<Delimiter> {
    let line = text.split(|byte| b"\r\n".contains(byte)).next()?;
    let unquoted = line.strip_prefix(b"\"").and_then(|inner| inner.strip_suffix(b"\"")).unwrap_or(line);
    str::from_utf8(unquoted.strip_prefix(b"sep=")?).ok()?.parse().ok()
}

fn has_border(text: &[u8]) -> bool {
    let lines = text.split(|byte| b"\r\n".contains(byte)).take(ENOUGH_ROWS).map(trim);
    lines.filter(|line| line.contains(&b'|')).all(|line| line.starts_with(b"|") && line.ends_with(b"|"))
}

//! The start of a file, from which its layout is told.

use super::signs::{self, QUOTE, StrayQuotes};
use crate::bytes::encoding::Charset;
use crate::bytes::lines::Lines;
use crate::cell::dialect::{Delimiter, Dialect, trim};
use crate::cell::kind::{self, Kind};
use crate::cell::record::{Form, Record, Records, joins_values};
use crate::cell::split::Span;
use crate::escape::quote;
use crate::options::Options;

/// The heading and the first rows must lie within this.
pub const SAMPLE_BYTES: usize = 4 << 20;
/// Detection stops after so many rows, or sooner if they are wide.
const ENOUGH_ROWS: usize = 1000;
const ENOUGH_BYTES: usize = 1 << 17;
const FEWEST_ROWS: usize = 50;

#[derive(Clone)]
pub struct Sample<'a> {
    pub options: &'a Options,
    pub charset: Charset,
    /// From `--delimiter`, or from Excel's `sep=;` line.
    pub delimiter: Option<Delimiter>,
    pub comments: Vec<String>,
    pub text: &'a [u8],
    pub first_line: u64,
    pub is_whole_file: bool,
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
    /// Whether a quote in it takes in lines that may be rows.
    pub may_hide_rows: bool,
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

    pub fn is_absent(&self) -> bool {
        self.cells.iter().all(|cell| cell.kind.is_absent())
    }

    /// The width without the empty cells at its end.
    pub fn filled_width(&self) -> usize {
        self.cells.iter().rposition(|cell| cell.kind != Kind::Empty).map_or(0, |last| last + 1)
    }
}

/// The sample's lines, but for the blank ones.
pub struct Rows {
    pub dialect: Dialect,
    pub stray_quotes: Option<StrayQuotes>,
    pub ruled_lines: Vec<u64>,
    pub rows: Vec<Row>,
    pub comments: Vec<Row>,
}

impl<'a> Sample<'a> {
    /// `text` is up to [`SAMPLE_BYTES`] from the start of line `first_line`.
    pub fn new(mut text: &'a [u8], mut first_line: u64, charset: Charset, options: &'a Options) -> Self {
        let is_whole_file = text.len() < SAMPLE_BYTES;
        if !is_whole_file {
            text = &text[..last_boundary(text)];
        }
        let declared = declared_delimiter(text);
        if declared.is_some() {
            let end = memchr::memchr2(b'\r', b'\n', text).unwrap_or(text.len());
            text = text[end..].strip_prefix(b"\r\n").or(text.get(end + 1..)).unwrap_or_default();
            first_line += 1;
        }
        let comments = options.comments.clone().unwrap_or_else(|| signs::comments(text));
        Self { options, charset, delimiter: options.delimiter.or(declared), comments, text, first_line, is_whole_file }
    }

    /// The first line of data, if `--header` gives it.
    pub fn given_start(&self) -> Option<u64> {
        self.options.header.map(|lines| self.first_line.saturating_add(lines))
    }

    pub fn dialect(&self, delimiter: Delimiter) -> Dialect {
        Dialect {
            delimiter,
            quote: self.options.quote.unwrap_or(QUOTE),
            comments: self.comments.clone(),
            has_border: delimiter == Delimiter::BAR && signs::has_border(self.text, ENOUGH_ROWS),
        }
    }

    pub fn split(&self, delimiter: Delimiter) -> Rows {
        let mut dialect = self.dialect(delimiter);
        let may_be_stray = self.options.quote.is_none();
        let stray_quotes = may_be_stray.then(|| StrayQuotes::find(self.text, self.first_line, &dialect)).flatten();
        if stray_quotes.is_some() {
            dialect.quote = None;
        }
        let mut records = Records::new(Lines::new(Box::new(self.text), self.first_line), &dialect);
        let (mut rows, mut comments, mut ruled_lines) = (Vec::new(), Vec::new(), Vec::new());
        let mut bytes = 0;
        let mut follows_blank = false;
        // A line may be over a limit only with this delimiter. If this one is chosen, reading will report it.
        while rows.len() < ENOUGH_ROWS
            && (bytes < ENOUGH_BYTES || rows.len() < FEWEST_ROWS)
            && let Ok(Some(record)) = records.read()
        {
            let row = self.row(&record, delimiter, follows_blank);
            follows_blank = row.filled_width() == 0 || record.form == Form::Rule;
            match record.form {
                Form::Rule => ruled_lines.push(record.line),
                _ if follows_blank => {}
                Form::Comment => comments.extend((comments.len() < ENOUGH_ROWS).then_some(row)),
                Form::Cells | Form::Remarked | Form::Unclosed => {
                    bytes += row.text.len();
                    rows.push(row);
                }
            }
        }
        drop(records);
        Rows { dialect, stray_quotes, ruled_lines, rows, comments }
    }

    fn row(&self, record: &Record, delimiter: Delimiter, follows_blank: bool) -> Row {
        let cells = record.spans.iter().map(|&span| self.cell(trim(&span.word(record.text)), span)).collect();
        let after_sign = record.spans.first().filter(|_| record.form == Form::Comment).map_or(0, |first| first.start);
        let text = trim(&record.text[after_sign..]).to_vec();
        let may_hide_rows =
            record.is_joined() && (record.form == Form::Unclosed || joins_values(record.text, delimiter));
        Row { line: record.line, next_line: record.next_line, text, cells, follows_blank, may_hide_rows }
    }

    fn cell(&self, bytes: &[u8], span: Span) -> Cell {
        let is_asked_for = || self.options.names().any(|name| name.as_bytes().eq_ignore_ascii_case(bytes));
        let kind = match kind::classify(bytes, &self.options.missing) {
            // A name such as "10Y" or "NA" is known for one once the user asks for it.
            Kind::Damaged | Kind::Missing if is_asked_for() => Kind::Word,
            kind => kind,
        };
        Cell { bytes: bytes.to_vec(), kind, span }
    }

    /// A row, for a message.
    pub fn quote(&self, row: &Row) -> String {
        quote(&self.charset.decode(&row.text))
    }

    /// The usual delimiters that it has.
    pub fn delimiters(&self) -> impl DoubleEndedIterator<Item = Delimiter> {
        let is_present =
            |delimiter: &Delimiter| matches!(*delimiter, Delimiter::Byte(byte) if self.text.contains(&byte));
        Delimiter::USUAL.into_iter().filter(is_present)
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

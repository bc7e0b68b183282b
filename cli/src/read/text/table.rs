//! Reads one column of a table, and checks that each row still fits what the sample showed.

use super::cell::{self, Kind};
use super::collect::{Collector, Expectation};
use super::lines::Lines;
use super::plain;
use super::record::{Delimiter, Record, Records, Span, trim};
use crate::error::{Error, Result};
use crate::escape::count_of;
use crate::read::column::{self, Column};

const TOTALS: [&str; 11] =
    ["total", "totals", "grand total", "subtotal", "sum", "average", "mean", "summe", "gesamt", "Итого", "合计"];

/// More rows of notes than this are no footer.
const MOST_FOOTER_ROWS: usize = 200;

/// The cell that tells a row of data from a note.
#[derive(Clone, Copy, PartialEq)]
pub enum Key {
    /// In a row of data, this column holds a date or a number.
    Value(usize),
    /// The first column holds words in any row.
    Name,
}

pub struct Table {
    pub delimiter: Delimiter,
    pub has_border: bool,
    pub first_line: u64,
    /// Where the column lies in the first row of full width.
    pub first_span: Option<Span>,
    pub columns: Vec<Column>,
    /// The index of the one to read.
    pub column: usize,
    pub is_requested: bool,
    /// Its names as they are in the file, to know the header if it comes again.
    pub names: Vec<Vec<u8>>,
    pub key: Key,
    /// The columns that had no value in the sample, and so were no rivals.
    pub unseen: Vec<usize>,
    pub expectation: Expectation,
    pub warnings: Vec<String>,
}

/// The rows since the last one of data. They are a footer unless more data follows.
#[derive(Default)]
struct Pending {
    empty_rows: usize,
    notes: Vec<Record>,
}

impl Table {
    pub fn read(mut self, mut lines: Lines, collector: &mut Collector) -> Result<()> {
        collector.expectation = std::mem::take(&mut self.expectation);
        collector.series.has_requested_column = self.is_requested;
        lines.skip_to(self.first_line)?;
        let mut records = Records {
            lines,
            delimiter: self.delimiter,
            has_comments: !collector.is_text(),
            has_border: self.has_border,
        };
        let mut record = Record::default();
        let mut pending = Pending::default();
        let mut last_span = self.first_span;
        let mut repeated_headers = 0;
        let mut commented_rows = 0;
        // Among words, only a column of dates can tell a note from data.
        let has_notes = !collector.is_text() || self.key != Key::Name;
        let has_fast_path = self.has_fast_path() && !collector.is_text();
        loop {
            if has_fast_path && pending.empty_rows == 0 && pending.notes.is_empty() {
                records.lines.take_buffered(|line| self.read_plain_row(line, &mut last_span, collector))?;
            }
            if !records.read(&mut record)? {
                break;
            } else if record.is_comment {
                commented_rows += usize::from(self.is_commented_row(&record));
            } else if record.spans.iter().all(|span| span.of(&record.text).is_empty()) {
                // A blank line is no row at all.
                pending.empty_rows += usize::from(!trim(&record.text).is_empty());
            } else if self.is_header(&record) {
                repeated_headers += 1;
            } else if has_notes && pending.notes.len() < MOST_FOOTER_ROWS && self.is_note(&record) {
                pending.notes.push(record.clone());
            } else {
                (0..std::mem::take(&mut pending.empty_rows)).for_each(|_| collector.series.skip());
                for note in pending.notes.drain(..) {
                    self.read_note_as_data(&note, &mut last_span, collector)?;
                }
                self.read_row(&record, &mut last_span, collector)?;
            }
        }

        if let Some(first) = pending.notes.first() {
            let (rows, text) = (count_of(pending.notes.len(), "row"), collector.quote(&first.text));
            self.warnings.push(format!("left out {rows} below the data, from line {}: {text}", first.line));
        }
        for (count, noun) in [(repeated_headers, "repeated header"), (commented_rows, "commented row")] {
            self.warnings.extend((count > 0).then(|| format!("left out {}", count_of(count, noun))));
        }
        collector.series.warnings.append(&mut self.warnings);
        Ok(())
    }

    /// Whether [`Self::read_plain_row`] checks all that a row of this table needs.
    fn has_fast_path(&self) -> bool {
        let has_border = self.has_border && self.delimiter == Delimiter::BAR;
        !has_border && self.unseen.is_empty()
    }

    /// Takes a simple row that has a plain number and is no note. Returns false for any other.
    #[inline]
    fn read_plain_row(&self, line: &[u8], last_span: &mut Option<Span>, collector: &mut Collector) -> bool {
        let find = |column: usize| plain::find_cell(line, self.delimiter, column, self.columns.len());
        let text = |span: Span| trim(&line[span.start..span.end]);
        let has_total = |column: usize| find(column).is_some_and(|span| is_total(text(span)));
        let starts_with_digit = matches!(line.trim_ascii_start(), [b'0'..=b'9', ..] | [b'"', b'0'..=b'9', ..]);
        let starts_as_note = !starts_with_digit && (cell::is_comment(line) || has_total(0));
        if starts_as_note || matches!(self.key, Key::Value(key @ 1..) if has_total(key)) {
            return false;
        }
        let span = find(self.column).filter(|&span| collector.push_plain(text(span)));
        *last_span = span.or(*last_span);
        span.is_some()
    }

    /// Whether a comment could also be a row whose first cell begins with `#`.
    fn is_commented_row(&self, record: &Record) -> bool {
        self.columns.len() > 1 && record.spans.len() == self.columns.len() && cell::is_plain(&record.cell(self.column))
    }

    #[inline]
    fn is_header(&self, record: &Record) -> bool {
        let cell = record.cell(self.column);
        let is_word = cell.first().is_some_and(|first| !first.is_ascii_digit());
        is_word && self.names.iter().any(|name| name[..] == *cell) && cell::classify(&cell, &[]) == Kind::Word
    }

    /// Whether the row is a total, a source or the like.
    #[inline]
    fn is_note(&self, record: &Record) -> bool {
        let label = record.cell(if let Key::Value(index) = self.key { index.min(record.spans.len() - 1) } else { 0 });
        if self.columns.len() == 1 || label.first().is_some_and(u8::is_ascii_digit) {
            return false;
        } else if is_total(&label) || is_total(&record.cell(0)) {
            return true;
        } else if self.key == Key::Name && record.spans.len() > 1 {
            return false;
        }
        let is_number = |cell: &[u8]| cell::classify(cell, &[]).is_value();
        let has_values = || record.spans.iter().any(|span| is_number(&span.of(&record.text)));
        let is_label_a_word = matches!(cell::classify(&label, &[]), Kind::Word | Kind::Missing | Kind::Empty);
        let is_prose = self.delimiter.is_white_space() && record.spans.len() != self.columns.len();
        let has_words = || record.spans.iter().any(|span| cell::classify(&span.of(&record.text), &[]) == Kind::Word);
        is_label_a_word && has_words() && (is_prose || !has_values())
    }

    /// A note with data after it is a faulty row, or the title of another table.
    fn read_note_as_data(&self, note: &Record, last_span: &mut Option<Span>, collector: &mut Collector) -> Result<()> {
        let is_subtotal = self.key != Key::Name && note.spans.iter().any(|span| is_total(&span.of(&note.text)));
        if is_subtotal || note.spans.len() < self.columns.len() {
            let message = format!("{} lies among the rows, but is not one of them", collector.quote(&note.text));
            return Err(Error::at(note.line, message)
                .advise(&format!("If the data starts after it, give --skip {}.", note.line)));
        }
        self.read_row(note, last_span, collector)
    }

    /// `last_span` is where the column lay in the last row of full width.
    #[inline]
    fn read_row(&self, record: &Record, last_span: &mut Option<Span>, collector: &mut Collector) -> Result<()> {
        if record.spans.len() == self.columns.len() {
            *last_span = Some(record.spans[self.column]);
        } else if !self.is_column_in_place(record, *last_span) {
            let (found, expected) = (count_of(record.spans.len(), "cell"), self.columns.len());
            let message = format!("{} has {found}, and the table has {expected}", collector.quote(&record.text));
            let advice = match self.delimiter {
                Delimiter::COMMA => "A cell with a comma in it needs quotes. If the header is a title, give --skip N.",
                _ => {
                    "It is not clear which cell is which. Give --delimiter if it is another, or --skip N for a heading."
                }
            };
            return Err(Error::at(record.line, message).advise(advice));
        }
        for &index in &self.unseen {
            let cell = record.cell(index);
            if !cell.is_empty() && cell::classify(&cell, &[]) == Kind::Number {
                let cause =
                    format!("from line {}, {} holds numbers too", record.line, self.columns[index].describe(index));
                return Err(column::refusal(&cause, &self.columns));
            }
        }
        collector.push(&record.cell(self.column), record.line)
    }

    /// In a row with too few or too many cells, whether counting them still finds the column.
    fn is_column_in_place(&self, record: &Record, last_span: Option<Span>) -> bool {
        let width = self.columns.len();
        let kind = |index: usize| cell::classify(&record.cell(index), &[]);
        let extra_kinds = || (width..record.spans.len()).map(kind);
        if self.delimiter.is_white_space() {
            let is_flagged = record.spans.len() > width && extra_kinds().all(|kind| !kind.is_value());
            return match (record.spans.get(self.column), last_span) {
                (Some(span), Some(last)) => is_flagged || span.start == last.start || span.end == last.end,
                (Some(_), None) => is_flagged || self.column == 0,
                (None, last) => last.is_some_and(|last| record.text.trim_ascii_end().len() <= last.start),
            };
        }
        // With a remark at the end of the row, "1,500" could still have been cut in two.
        let may_be_cut = self.delimiter == Delimiter::COMMA && kind(self.column + 1) == Kind::Number;
        extra_kinds().all(|kind| kind == Kind::Empty) || !(may_be_cut || extra_kinds().any(Kind::is_value))
    }
}

fn is_total(label: &[u8]) -> bool {
    let label = label.strip_suffix(b":").unwrap_or(label);
    TOTALS.iter().any(|total| total.as_bytes().eq_ignore_ascii_case(label))
}

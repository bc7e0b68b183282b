//! Reads a table. Each line below the header is blank, or part of a row, or left out.

use std::mem;

use super::omissions::{Omission, Omissions};
use super::sink::Sink;
use crate::bytes::lines::Lines;
use crate::cell::dialect::{Delimiter, trim};
use crate::cell::kind::{Kind, classify};
use crate::cell::record::{Form, Record, Records, joins_values};
use crate::cell::split::{self, Span, Splitter};
use crate::columns::{self, Choice, Role};
use crate::error::{Error, Result};
use crate::escape::{count_of, quote};
use crate::layout::{Key, Layout, Table};
use crate::options::Options;

const TOTALS: [&str; 11] =
    ["total", "totals", "grand total", "subtotal", "sum", "average", "mean", "summe", "gesamt", "Итого", "合计"];

/// More rows of notes than this are no footer.
const MOST_FOOTER_ROWS: usize = 200;

/// A record since the last row of data: empty cells, or a note. It is a row if more data follows, and else a footer.
struct Held {
    line: u64,
    next_line: u64,
    text: Vec<u8>,
    spans: Vec<Span>,
}

impl Held {
    fn record(&self) -> Record<'_> {
        Record { form: Form::Cells, line: self.line, next_line: self.next_line, text: &self.text, spans: &self.spans }
    }
}

struct Reader<'a, S> {
    layout: &'a Layout,
    table: &'a Table,
    options: &'a Options,
    /// That of the values is first.
    choices: &'a [Choice],
    sink: &'a mut S,
    /// Where each chosen cell lay in the last row of full width.
    last_spans: Vec<Option<Span>>,
    held: Vec<Held>,
    held_notes: usize,
    omissions: Omissions,
}

/// Reads from the first line of data, and returns the warnings.
pub fn read(
    lines: Lines,
    layout: &Layout,
    table: &Table,
    choices: &[Choice],
    options: &Options,
    sink: &mut impl Sink,
) -> Result<Vec<String>> {
    let mut reader = Reader {
        layout,
        table,
        options,
        choices,
        sink,
        last_spans: choices.iter().map(|choice| table.first_spans.get(choice.index).copied()).collect(),
        held: Vec::new(),
        held_notes: 0,
        omissions: Omissions::new(layout.charset),
    };
    let mut records = Records::new(lines, &layout.dialect);
    while !reader.sink.is_full()
        && let Some(record) = records.read()?
    {
        reader.sort(&record)?;
    }
    for note in reader.held.iter().filter(|held| !held.spans.is_empty()) {
        reader.omissions.add(Omission::Footer, &note.record());
    }
    Ok(reader.omissions.warnings().collect())
}

impl<S: Sink> Reader<'_, S> {
    fn width(&self) -> usize {
        self.layout.columns.len()
    }

    fn quote(&self, record: &Record) -> String {
        quote(&self.layout.charset.decode(record.text))
    }

    /// The one rule for every record.
    #[inline(always)]
    fn sort(&mut self, record: &Record) -> Result<()> {
        match record.form {
            Form::Unclosed => {
                let error = Error::at(record.line, "a quote opens a cell here, and nothing closes it");
                return Err(error.advise("If quotes are ordinary characters in this file, give --quote none."));
            }
            Form::Comment => {
                if self.width() > 1 && self.might_be_row(record) {
                    self.omissions.add(Omission::Comment, record);
                }
            }
            Form::Rule if !self.is_row_of_dashes(record) => {}
            Form::Rule if !self.options.all_rows && !self.options.text => self.omissions.add(Omission::Rule, record),
            _ if record.cells().all(<[u8]>::is_empty) => {
                // A blank line is no row at all.
                if !trim(record.text).is_empty() {
                    self.hold(&Record { text: &[], spans: &[], ..*record });
                }
            }
            _ if !self.options.all_rows && self.is_header(record) => {
                self.omissions.add(Omission::RepeatedHeader, record);
            }
            _ if self.held_notes < MOST_FOOTER_ROWS && self.is_note(record) => {
                self.held_notes += 1;
                self.hold(record);
            }
            _ => {
                if !self.held.is_empty() {
                    self.release()?;
                }
                if !self.sink.is_full() {
                    self.read_row(record)?;
                }
            }
        }
        Ok(())
    }

    /// Whether a comment has the look of a row.
    fn might_be_row(&self, comment: &Record) -> bool {
        let has_full_width = comment.spans.len() == self.width();
        let is_delimited = comment.spans.len() > 1 && !self.layout.dialect.delimiter.is_white_space();
        let has_value = comment.cells().any(|cell| classify(cell, &[]).is_value());
        (has_full_width && self.options.text) || ((has_full_width || is_delimited) && has_value)
    }

    /// Whether quotes have made one row of what might be several.
    #[cold]
    fn joins_rows(&self, record: &Record) -> bool {
        let delimiter = self.layout.dialect.delimiter;
        let has_full_width = |line: &&[u8]| Splitter::new(line, delimiter, None).count() == self.width();
        joins_values(record.text, delimiter)
            || (self.options.text && split::lines(record.text).filter(has_full_width).count() > 1)
    }

    /// Whether a rule such as `---  ---` could also be a row of missing values.
    fn is_row_of_dashes(&self, record: &Record) -> bool {
        let is_word = self.options.text && self.width() == 1;
        let are_missing = record.cells().all(|cell| classify(cell, &[]).is_absent());
        is_word || (record.spans.len() == self.width() && are_missing)
    }

    #[inline(always)]
    fn is_header(&self, record: &Record) -> bool {
        let has_name = |column: usize| self.table.names[column].iter().any(|name| name == record.cell(column));
        if self.options.text {
            // Any word may be a value, so it takes the whole header.
            return self.width() > 1 && (0..self.width()).all(has_name);
        }
        let column = self.choices[0].index;
        let cell = record.cell(column);
        !cell.first().is_some_and(u8::is_ascii_digit) && has_name(column) && classify(cell, &[]) == Kind::Word
    }

    /// Whether the row is a total, a source or the like.
    #[inline(always)]
    fn is_note(&self, record: &Record) -> bool {
        let label = match self.table.key {
            Key::None => return false,
            Key::Name => record.cell(0),
            Key::Value(index) => record.cell(index.min(record.spans.len() - 1)),
        };
        if label.first().is_some_and(u8::is_ascii_digit) {
            return false;
        } else if is_total(label) || is_total(record.cell(0)) {
            return true;
        } else if self.table.key == Key::Name && record.spans.len() > 1 {
            return false;
        }
        let kinds = || record.cells().map(|cell| classify(cell, &[]));
        let is_label_a_word = matches!(classify(label, &[]), Kind::Word | Kind::Missing | Kind::Empty);
        let is_prose = self.layout.dialect.delimiter.is_white_space() && record.spans.len() != self.width();
        is_label_a_word && (is_prose || !kinds().any(Kind::is_value)) && kinds().any(|kind| kind == Kind::Word)
    }

    fn hold(&mut self, record: &Record) {
        let Record { line, next_line, text, spans, .. } = *record;
        self.held.push(Held { line, next_line, text: text.into(), spans: spans.into() });
    }

    /// Data follows what was held, so that was no footer. A note is then a faulty row, or another table's title.
    #[cold]
    fn release(&mut self) -> Result<()> {
        self.held_notes = 0;
        for held in mem::take(&mut self.held) {
            let record = held.record();
            let is_subtotal = self.table.key != Key::Name && record.cells().any(is_total);
            if self.sink.is_full() {
                break;
            } else if record.spans.is_empty() {
                self.hand_on(&record)?;
            } else if is_subtotal || record.spans.len() < self.width() {
                let message = format!("{} lies among the rows, but is not one of them", self.quote(&record));
                return Err(Error::at(record.line, message).advise(&format!(
                    "If the data starts after it, give --skip {}, and if it ends before it, --max-rows N. \
                     If it is a row, give --all-rows.",
                    record.line
                )));
            } else {
                self.read_row(&record)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn read_row(&mut self, record: &Record) -> Result<()> {
        if record.spans.len() != self.width() {
            self.check_uneven_row(record)?;
        } else if self.layout.dialect.delimiter.is_white_space() {
            for (last, choice) in self.last_spans.iter_mut().zip(self.choices) {
                *last = Some(record.spans[choice.index]);
            }
        }
        if record.is_joined() && self.joins_rows(record) {
            self.omissions.add(Omission::JoinedLines, record);
        }
        if !self.choices[0].is_requested && !self.table.unseen.is_empty() {
            self.check_for_rivals(record)?;
        }
        self.hand_on(record)
    }

    #[inline(always)]
    fn hand_on(&mut self, record: &Record) -> Result<()> {
        for (position, choice) in self.choices.iter().enumerate() {
            match record.spans.get(choice.index) {
                Some(span) if self.options.holds_words(choice.role) => {
                    self.sink.take_cell(position, &span.word(record.text), record.line)?;
                }
                _ => self.sink.take_cell(position, record.cell(choice.index), record.line)?,
            }
        }
        self.sink.end_row(record.line..record.next_line);
        Ok(())
    }

    /// The values' column was chosen as the only one with numbers, which a later row may show that it is not.
    fn check_for_rivals(&self, record: &Record) -> Result<()> {
        let is_chosen = |index: usize| self.choices.iter().any(|choice| choice.index == index);
        let has_number = |cell: &[u8]| !cell.is_empty() && classify(cell, &[]) == Kind::Number;
        let rival = self.table.unseen.iter().find(|&&index| !is_chosen(index) && has_number(record.cell(index)));
        let Some(&rival) = rival else { return Ok(()) };
        let columns = &self.layout.columns;
        let cause = format!("from line {}, {} holds numbers too", record.line, columns[rival].describe(rival));
        Err(columns::refusal(&cause, Role::Value, columns))
    }

    fn check_uneven_row(&mut self, record: &Record) -> Result<()> {
        let delimiter = self.layout.dialect.delimiter;
        let mut places = self.choices.iter().zip(&self.last_spans);
        if places.all(|(choice, &last)| self.is_column_in_place(record, choice.index, last)) {
            if let Some(omission) = self.doubt_about_uneven_row(record) {
                self.omissions.add(omission, record);
            }
            return Ok(());
        }
        let found = count_of(record.spans.len(), "cell");
        let message = format!("{} has {found}, and the table has {}", self.quote(record), self.width());
        Err(Error::at(record.line, message).advise(match delimiter {
            Delimiter::COMMA => "A cell with a comma in it needs quotes. If the header is a title, give --skip N.",
            _ => "It is not clear which cell is which. Give --delimiter if it is another, or --skip N for a heading.",
        }))
    }

    fn doubt_about_uneven_row(&self, record: &Record) -> Option<Omission> {
        let dialect = &self.layout.dialect;
        if self.width() == 1 && dialect.delimiter.is_white_space() {
            Some(Omission::Flag)
        } else if record.form == Form::Remarked && record.spans.len() < self.width() {
            Some(Omission::Remark)
        } else if dialect.quote.is_none() {
            (self.options.quote.is_none() && record.text.contains(&b'"')).then_some(Omission::CutCell)
        } else {
            let is_even_unquoted = || Splitter::new(record.text, dialect.delimiter, None).count() == self.width();
            (record.spans.iter().any(|span| span.is_quoted()) && is_even_unquoted()).then_some(Omission::JoinedCells)
        }
    }

    /// In a row with too few or too many cells, whether counting them still finds the column.
    fn is_column_in_place(&self, record: &Record, column: usize, last_span: Option<Span>) -> bool {
        let delimiter = self.layout.dialect.delimiter;
        let kind = |index: usize| classify(record.cell(index), &[]);
        let extra_kinds = || (self.width()..record.spans.len()).map(kind);
        if delimiter.is_white_space() {
            let is_flagged = record.spans.len() > self.width() && extra_kinds().all(|kind| !kind.is_value());
            return match (record.spans.get(column), last_span) {
                _ if self.width() == 1 => is_flagged,
                (Some(span), Some(last)) => is_flagged || span.start == last.start || span.end == last.end,
                (Some(_), None) => is_flagged || column == 0,
                (None, last) => last.is_some_and(|last| record.text.trim_ascii_end().len() <= last.start),
            };
        }
        // With a remark at the end of the row, "1,500" could still have been cut in two.
        let may_be_cut = || delimiter == Delimiter::COMMA && kind(column + 1) == Kind::Number;
        extra_kinds().all(|kind| kind == Kind::Empty) || !(may_be_cut() || extra_kinds().any(Kind::is_value))
    }
}

fn is_total(label: &[u8]) -> bool {
    let label = label.strip_suffix(b":").unwrap_or(label);
    TOTALS.iter().any(|total| total.as_bytes().eq_ignore_ascii_case(label))
}

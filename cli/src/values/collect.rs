//! Gathers a series for each chosen column. The first value of a column says whether it holds numbers or times.

use std::ops::Range;

use super::numbers::NumberReader;
use super::times::TimeReader;
use crate::bytes::encoding::decode_numeral;
use crate::cell::kind::{self, Kind};
use crate::cell::numeral::{self, Decimal, Fault};
use crate::columns::{Choice, Role};
use crate::error::{Error, Result};
use crate::escape::quote;
use crate::layout::{Layout, Shape, Table};
use crate::number::Number;
use crate::options::Options;
use crate::rows::sink::{MAX_CELL_BYTES, Sink, cell_too_long};
use crate::series::{Notation, Series};

pub struct Collectors<'a> {
    columns: Vec<Collector<'a>>,
    rows_wanted: usize,
    /// The lines of each row, if the options ask for them.
    row_lines: Option<Vec<Range<u64>>>,
}

impl<'a> Collectors<'a> {
    pub fn new(layout: &'a Layout, choices: &[Choice], options: &'a Options) -> Self {
        Self {
            columns: choices.iter().map(|&choice| Collector::new(layout, choice, options)).collect(),
            rows_wanted: options.max_rows.unwrap_or(usize::MAX),
            row_lines: options.locates_rows.then(Vec::new),
        }
    }

    /// Returns the series, and the lines of each row.
    pub fn finish(self, warnings: &mut Vec<String>) -> Result<(Vec<Series>, Vec<Range<u64>>)> {
        let series = self.columns.into_iter().map(|column| column.finish(warnings)).collect::<Result<_>>()?;
        Ok((series, self.row_lines.unwrap_or_default()))
    }
}

impl Sink for Collectors<'_> {
    #[inline(always)]
    fn take_cell(&mut self, choice: usize, cell: &[u8], line: u64) -> Result<()> {
        self.columns[choice].push(cell, line)
    }

    #[inline(always)]
    fn end_row(&mut self, lines: Range<u64>) {
        self.rows_wanted -= 1;
        if let Some(row_lines) = &mut self.row_lines {
            row_lines.push(lines);
        }
    }

    #[inline(always)]
    fn is_full(&self) -> bool {
        self.rows_wanted == 0
    }
}

enum Content {
    Numbers(NumberReader),
    Times(TimeReader),
    /// With a warning, once a word has rested on the guess of the code page.
    Words(Option<String>),
}

struct Collector<'a> {
    layout: &'a Layout,
    choice: Choice,
    options: &'a Options,
    content: Content,
    series: Series,
}

impl<'a> Collector<'a> {
    fn new(layout: &'a Layout, choice: Choice, options: &'a Options) -> Self {
        let (content, notation) = if options.holds_words(choice.role) {
            (Content::Words(None), Notation::Words)
        } else {
            (Content::Numbers(NumberReader::new(options.decimal)), Notation::Numerals(Decimal::Point))
        };
        Self { layout, choice, options, content, series: Series { notation, ..Series::default() } }
    }

    fn table(&self) -> Option<&'a Table> {
        match &self.layout.shape {
            Shape::Table(table) => Some(table),
            Shape::List(_) => None,
        }
    }

    #[inline(always)]
    fn push(&mut self, cell: &[u8], line: u64) -> Result<()> {
        if cell.len() > MAX_CELL_BYTES {
            return Err(cell_too_long(line));
        }
        if let Content::Numbers(numbers) = &self.content
            && !self.options.missing.iter().any(|word| word.as_bytes() == cell)
            && let Ok(number) = numeral::parse_plain(cell)
            && numbers.takes_as_is(number, cell)
        {
            self.store(number, cell);
            return Ok(());
        }
        self.push_any(cell, line)
    }

    #[inline(always)]
    fn store(&mut self, number: Number, written: &[u8]) {
        self.series.numbers.push(number);
        self.series.written.push(written);
    }

    fn push_any(&mut self, cell: &[u8], line: u64) -> Result<()> {
        if matches!(self.content, Content::Words(_)) {
            self.push_word(cell, line);
            return Ok(());
        }
        let text = decode_numeral(cell);
        let text = kind::unwrap(&text);
        // In a list, `-` and `.` are more likely pieces of a number.
        let is_mark = self.table().is_some() && kind::is_missing_mark(text);
        if text.is_empty() || is_mark || kind::is_missing_word(text, &self.options.missing) {
            self.series.skip();
            return Ok(());
        }
        let may_hold_times = self.series.is_empty() && self.choice.role != Role::Weight;
        if may_hold_times && kind::classify(cell, &[]) != Kind::Number && kind::is_time(text) {
            self.content = Content::Times(TimeReader::new(self.options.dates));
        }
        let number = match &mut self.content {
            Content::Times(times) => {
                let time = times.read(text, line);
                time.map_err(|advice| {
                    self.refusal(cell, line, "is not a date or a time like the others").advise(&advice)
                })
            }
            Content::Numbers(numbers) => numbers.read(text, line).map_err(|fault| self.no_number(cell, line, fault)),
            Content::Words(_) => unreachable!("words have been taken"),
        };
        self.store(number?, text.as_bytes());
        Ok(())
    }

    fn push_word(&mut self, cell: &[u8], line: u64) {
        let charset = self.layout.charset;
        let word = charset.decode(cell);
        if matches!(self.content, Content::Words(None)) && charset.is_guessing(cell) {
            let (word, code_page) = (quote(&word), charset.code_page.name());
            self.content = Content::Words(Some(format!(
                "line {line} is not UTF-8, and is read as {code_page}: {word}. If that is wrong, give --encoding"
            )));
        }
        if word.is_empty() || self.options.missing.iter().any(|missing| *missing == word) {
            self.series.skip();
        } else {
            self.series.written.push(word.as_bytes());
        }
    }

    #[cold]
    fn refusal(&self, cell: &[u8], line: u64, fault: &str) -> Error {
        let (Layout { columns, charset, .. }, index) = (self.layout, self.choice.index);
        let place = if columns.len() > 1 { format!(" in {}", columns[index].describe(index)) } else { String::new() };
        let error = Error::at(line, format!("{}{place} {fault}", quote(&charset.decode(cell))));
        // A file whose sample is no UTF-8 gets this advice with any refusal.
        if charset.is_guessing(cell) && !charset.is_legacy { error.advise(&charset.advice()) } else { error }
    }

    #[cold]
    fn no_number(&self, cell: &[u8], line: u64, fault: Fault) -> Error {
        let error = self.refusal(cell, line, &fault.to_string());
        let is_first = self.series.is_empty();
        match (kind::classify(cell, &[]), &self.content) {
            _ if fault != Fault::NotANumber => error,
            (Kind::Number, Content::Numbers(numbers)) => error.advise(&numbers.advice_on_mark()),
            (Kind::Date, _) if is_first && self.choice.role != Role::Weight => error.advise(
                "Nor is it a date or a time in a form that is read, such as 2024-01-31, 1/31/2024 or 9:58. \
                 Give --text to compare the values as words.",
            ),
            _ if is_first && self.choice.role == Role::Value => error.advise(&format!(
                "If it marks a missing value, give it to --missing. If the data starts after it, \
                 give --skip {line}.\nGive --text to compare words."
            )),
            _ => error.advise("If it marks a missing value, give it to --missing."),
        }
    }

    fn finish(mut self, warnings: &mut Vec<String>) -> Result<Series> {
        let table = self.table();
        match self.content {
            Content::Words(warning) => warnings.extend(warning),
            Content::Times(times) => {
                times.finish(&mut self.series, table.and_then(|table| table.dates))?;
                warnings.extend(times.warnings());
            }
            Content::Numbers(numbers) => {
                let doubts_point = table.is_some_and(|table| table.doubts_point);
                let decimal = numbers.finish(&mut self.series, table.and_then(|table| table.decimal), doubts_point)?;
                warnings.extend(numbers.warning(&self.series));
                // Only now is it known what numbers the cells and `--missing` stand for.
                let missing = numeral::parse_each(&self.options.missing, decimal);
                if !missing.is_empty() {
                    self.series.leave_out(|series, index, _| missing.contains(&series.numbers.get(index)));
                }
            }
        }
        Ok(self.series)
    }
}

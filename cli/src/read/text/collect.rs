//! Turns a column's cells into a series, and settles its decimal mark.
//!
//! "1,500" and "1.500" are numbers under either mark, and the cell that decides may be the last. So cells are read with
//! a point until one shows the mark, and are read again from their written forms if it is a comma.

use super::cell::{self, Kind};
use super::encoding::{Charset, decode_numeral};
use super::numeral::{Decimal, Fault, Numeral, parse_plain};
use super::plan::TRY_TEXT;
use crate::error::{Error, Result};
use crate::escape::quote;
use crate::number::{Number, Numbers};
use crate::read::Options;
use crate::series::{Notation, Series};

pub const MAX_CELL_BYTES: usize = 1 << 20;

pub fn cell_too_long(line: u64) -> Error {
    Error::at(line, format!("a cell is longer than the limit of {} MiB", MAX_CELL_BYTES >> 20))
}

/// What the rest of a table says about its column.
#[derive(Default)]
pub struct Expectation {
    /// As in "column 2 (Price)", if there are several.
    pub column: Option<String>,
    /// Whether `-` and `.` are missing values. In a list they are more likely pieces of a number.
    pub takes_marks: bool,
    pub neighbours_decimal: Option<Decimal>,
    /// Whether the file has the habits of a place where 1.500 is fifteen hundred.
    pub doubts_point: bool,
}

/// A cell to cite.
struct Witness {
    text: String,
    line: u64,
}

pub struct Collector<'a> {
    pub series: Series,
    pub expectation: Expectation,
    options: &'a Options,
    charset: Charset,
    missing_numbers: Vec<Number>,
    decimal: Option<Decimal>,
    /// The cell that showed the mark.
    decider: Option<Witness>,
    /// The first cells whose value depends on the mark.
    doubtful_point: Option<Witness>,
    doubtful_comma: Option<Witness>,
    /// The currency and percent signs, and how many values have one.
    units: Vec<&'static str>,
    values_with_unit: usize,
    has_guessed_code_page: bool,
}

impl<'a> Collector<'a> {
    pub fn new(options: &'a Options, charset: Charset) -> Self {
        let notation = if options.text { Notation::Words } else { Notation::Numerals(Decimal::Point) };
        Self {
            series: Series { notation, ..Series::default() },
            expectation: Expectation::default(),
            options,
            charset,
            missing_numbers: options.missing_numbers(),
            decimal: options.decimal,
            decider: None,
            doubtful_point: None,
            doubtful_comma: None,
            units: Vec::new(),
            values_with_unit: 0,
            has_guessed_code_page: false,
        }
    }

    pub fn is_text(&self) -> bool {
        self.options.text
    }

    pub fn quote(&self, bytes: &[u8]) -> String {
        quote(&self.charset.decode(bytes))
    }

    #[inline]
    pub fn push(&mut self, cell: &[u8], line: u64) -> Result<()> {
        if cell.len() > MAX_CELL_BYTES {
            Err(cell_too_long(line))
        } else if self.is_text() {
            self.push_word(cell, line);
            Ok(())
        } else if self.push_plain(cell) {
            Ok(())
        } else {
            self.push_numeral(cell, line)
        }
    }

    /// The fast path. It takes a plain number that has nothing new to say of the decimal mark, and leaves the rest.
    #[inline(always)]
    pub fn push_plain(&mut self, cell: &[u8]) -> bool {
        let Ok(number) = parse_plain(cell) else { return false };
        let is_settled = match self.decimal {
            Some(Decimal::Point) => true,
            // A short integer has no point, which saves the search.
            _ if matches!(number, Number::Integer(_)) && cell.len() < 16 => true,
            _ if !cell.contains(&b'.') => true,
            Some(Decimal::Comma) => false,
            None => self.doubtful_point.is_some() && may_have_thousands_point(cell),
        };
        if is_settled {
            self.store(number, cell);
        }
        is_settled
    }

    #[inline(always)]
    fn store(&mut self, number: Number, written: &[u8]) {
        // Until the mark is known, neither is the value. Such a sentinel is still matched as a word.
        let is_sure = || self.decimal.is_some() || !written.iter().any(|byte| b".,".contains(byte));
        let is_spelled_so = || self.options.missing.iter().any(|word| word.as_bytes() == written);
        if !self.options.missing.is_empty()
            && (is_spelled_so() || (is_sure() && self.missing_numbers.contains(&number)))
        {
            self.series.skip();
        } else {
            self.series.numbers.push(number);
            self.series.written.push(written);
        }
    }

    fn push_word(&mut self, cell: &[u8], line: u64) {
        let word = self.charset.decode(cell);
        if !self.has_guessed_code_page && self.charset.is_guessing(cell) {
            self.has_guessed_code_page = true;
            let (word, code_page) = (quote(&word), self.charset.code_page.name());
            let warning = format!(
                "line {line} is not UTF-8, and is read as {code_page}: {word}. If that is wrong, give --encoding"
            );
            self.series.warnings.push(warning);
        }
        if word.is_empty() || self.options.missing.iter().any(|missing| *missing == word) {
            self.series.skip();
        } else {
            self.series.written.push(word.as_bytes());
        }
    }

    fn push_numeral(&mut self, cell: &[u8], line: u64) -> Result<()> {
        let text = decode_numeral(cell);
        let text = cell::unwrap(&text);
        let is_mark = self.expectation.takes_marks && cell::is_missing_mark(text);
        if text.is_empty() || is_mark || cell::is_missing_word(text, &self.options.missing) {
            self.series.skip();
            return Ok(());
        }
        let numeral = match self.decimal {
            Some(decimal) => Numeral::new(text, decimal),
            None => self.read_undecided(text, line)?,
        };
        let Some(numeral) = numeral else { return Err(self.refusal(cell, line, Fault::NotANumber)) };
        let number = numeral.value().map_err(|fault| self.refusal(cell, line, fault))?;
        if !numeral.unit.is_empty() {
            self.values_with_unit += 1;
            if !self.units.contains(&numeral.unit) {
                self.units.push(numeral.unit);
            }
        }
        self.store(number, text.as_bytes());
        Ok(())
    }

    /// Reads a cell while the mark is unknown, and learns from it.
    fn read_undecided(&mut self, text: &str, line: u64) -> Result<Option<Numeral>> {
        let witness = || Witness { text: text.into(), line };
        let (decimal, numeral) = match (Numeral::new(text, Decimal::Point), Numeral::new(text, Decimal::Comma)) {
            (None, None) => return Ok(None),
            (Some(numeral), None) => (Decimal::Point, numeral),
            (None, Some(numeral)) => (Decimal::Comma, numeral),
            (Some(with_point), Some(with_comma)) => {
                if with_point != with_comma {
                    let first = if text.contains(',') { &mut self.doubtful_comma } else { &mut self.doubtful_point };
                    first.get_or_insert_with(witness);
                }
                return Ok(Some(with_point));
            }
        };
        self.decider = Some(witness());
        self.decide(decimal)?;
        Ok(Some(numeral))
    }

    fn decide(&mut self, decimal: Decimal) -> Result<()> {
        self.decimal = Some(decimal);
        if decimal == Decimal::Point || (self.doubtful_point.is_none() && self.doubtful_comma.is_none()) {
            return Ok(());
        }
        self.series.numbers = Numbers::default();
        for text in self.series.written.iter() {
            let numeral = Numeral::new(text, decimal).ok_or(Fault::NotANumber);
            let number = numeral.and_then(|numeral| numeral.value());
            self.series.numbers.push(number.map_err(|fault| Error::new(format!("{} {fault}", quote(text))))?);
        }
        Ok(())
    }

    #[cold]
    fn refusal(&self, cell: &[u8], line: u64, fault: Fault) -> Error {
        let place = self.expectation.column.as_ref().map(|column| format!(" in {column}")).unwrap_or_default();
        let error = Error::at(line, format!("{}{place} {fault}", self.quote(cell)));
        match (cell::classify(cell, &[]), &self.decider, self.decimal) {
            _ if fault != Fault::NotANumber => error,
            (Kind::Number, Some(Witness { text, line }), Some(decimal)) => error.advise(&format!(
                "The decimal mark is \"{}\" in {} on line {line}, and a column can have only one.",
                decimal.mark(),
                quote(text)
            )),
            (Kind::Number, ..) => error.advise("It does not have the mark that --decimal gives."),
            (Kind::Date, ..) => error.advise(TRY_TEXT),
            _ if self.series.is_empty() => error.advise(&format!(
                "If it marks a missing value, give it to --missing. If the data starts after it, \
                 give --skip {line}.\n{TRY_TEXT}"
            )),
            _ => error.advise("If it marks a missing value, give it to --missing."),
        }
    }

    pub fn finish(mut self) -> Result<Series> {
        if self.is_text() {
            return Ok(self.series);
        }
        if let (None, Some(decimal)) = (self.decimal, self.expectation.neighbours_decimal) {
            self.decide(decimal)?;
        }
        let doubtful_point = self.doubtful_point.as_ref().filter(|_| self.expectation.doubts_point);
        if let (None, Some(witness)) = (self.decimal, self.doubtful_comma.as_ref().or(doubtful_point)) {
            return Err(two_readings(witness));
        }
        self.series.notation = Notation::Numerals(self.decimal.unwrap_or(Decimal::Point));

        let has_bare_values = self.values_with_unit < self.series.len();
        if self.units.len() > 1 || (self.units == ["%"] && has_bare_values) {
            let units = self.units.join(" and ");
            self.series.warnings.push(format!("only some values have {units}. The signs are ignored, not converted"));
        }
        Ok(self.series)
    }
}

/// Whether a plain number is also one with a point between its thousands, as 1.500 is.
fn may_have_thousands_point(cell: &[u8]) -> bool {
    let unsigned = cell.strip_prefix(b"-").unwrap_or(cell);
    match unsigned {
        [b'1'..=b'9', more @ .., b'.', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9'] => more.len() <= 2,
        _ => false,
    }
}

fn two_readings(witness: &Witness) -> Error {
    let mut message =
        format!("{} can be read in two ways, and no other cell says which. Choose:", quote(&witness.text));
    for decimal in [Decimal::Point, Decimal::Comma] {
        let value = Numeral::new(&witness.text, decimal).map(|numeral| numeral.plain).unwrap_or_default();
        let meaning = if witness.text.contains(decimal.mark()) { "decimals" } else { "thousands" };
        message += &format!("\n  --decimal {}  for {meaning}: {value}", decimal.mark());
    }
    Error::at(witness.line, message)
}

//! Reads a column's numbers, and settles its decimal mark.

use super::witness::Witness;
use crate::cell::numeral::{Decimal, Fault, Numeral};
use crate::error::{Error, Result};
use crate::escape::quote;
use crate::number::{Number, Numbers};
use crate::series::{Notation, Series};

#[derive(Default)]
pub struct NumberReader {
    decimal: Option<Decimal>,
    /// The cell that showed the mark.
    decider: Option<Witness>,
    /// The first cells whose value depends on the mark. Until that is known, they are read with a point.
    doubtful_point: Option<Witness>,
    doubtful_comma: Option<Witness>,
    /// The currency and percent signs, and how many values have one.
    units: Vec<&'static str>,
    values_with_unit: usize,
}

impl NumberReader {
    pub fn new(decimal: Option<Decimal>) -> Self {
        Self { decimal, ..Self::default() }
    }

    /// Whether a plain number has nothing new to say of the decimal mark, and so needs no more reading.
    #[inline(always)]
    pub fn takes_as_is(&self, number: Number, cell: &[u8]) -> bool {
        match self.decimal {
            Some(Decimal::Point) => true,
            // A short integer has no point, which saves the search.
            _ if matches!(number, Number::Integer(_)) && cell.len() < 16 => true,
            _ if !cell.contains(&b'.') => true,
            Some(Decimal::Comma) => false,
            None => self.doubtful_point.is_some() && may_have_thousands_point(cell),
        }
    }

    pub fn read(&mut self, text: &str, line: u64) -> std::result::Result<Number, Fault> {
        let numeral = match self.decimal {
            Some(decimal) => Numeral::new(text, decimal),
            None => self.read_undecided(text, line),
        };
        let numeral = numeral.ok_or(Fault::NotANumber)?;
        if !numeral.unit.is_empty() {
            self.values_with_unit += 1;
            if !self.units.contains(&numeral.unit) {
                self.units.push(numeral.unit);
            }
        }
        numeral.value()
    }

    /// Reads a cell while the mark is unknown, and learns from it.
    fn read_undecided(&mut self, text: &str, line: u64) -> Option<Numeral> {
        let (decimal, numeral) = match (Numeral::new(text, Decimal::Point), Numeral::new(text, Decimal::Comma)) {
            (None, None) => return None,
            (Some(numeral), None) => (Decimal::Point, numeral),
            (None, Some(numeral)) => (Decimal::Comma, numeral),
            (Some(with_point), Some(with_comma)) => {
                if with_point != with_comma {
                    let first = if text.contains(',') { &mut self.doubtful_comma } else { &mut self.doubtful_point };
                    first.get_or_insert_with(|| Witness::new(text, line));
                }
                return Some(with_point);
            }
        };
        self.decider = Some(Witness::new(text, line));
        self.decimal = Some(decimal);
        Some(numeral)
    }

    /// Why a number that has the other mark is refused.
    pub fn advice_on_mark(&self) -> String {
        match (&self.decider, self.decimal) {
            (Some(decider), Some(decimal)) => {
                format!("The decimal mark is \"{}\" in {decider}, and a column can have only one.", decimal.mark())
            }
            _ => "It does not have the mark that --decimal gives.".into(),
        }
    }

    /// Settles the mark, by `fallback` if no cell has shown it, and returns it.
    pub fn finish(&self, series: &mut Series, fallback: Option<Decimal>, doubts_point: bool) -> Result<Decimal> {
        let doubtful_point = self.doubtful_point.as_ref().filter(|_| doubts_point);
        let decimal = match (self.decimal.or(fallback), self.doubtful_comma.as_ref().or(doubtful_point)) {
            (None, Some(witness)) => return Err(two_readings(witness)),
            (decimal, _) => decimal.unwrap_or(Decimal::Point),
        };
        series.notation = Notation::Numerals(decimal);
        if decimal == Decimal::Comma && (self.doubtful_point.is_some() || self.doubtful_comma.is_some()) {
            series.numbers = Numbers::default();
            for text in series.written.iter() {
                let number = Numeral::new(text, decimal).ok_or(Fault::NotANumber).and_then(|numeral| numeral.value());
                series.numbers.push(number.map_err(|fault| Error::new(format!("{} {fault}", quote(text))))?);
            }
        }
        Ok(decimal)
    }

    pub fn warning(&self, series: &Series) -> Option<String> {
        let has_bare_values = self.values_with_unit < series.len();
        let are_mixed = self.units.len() > 1 || (self.units == ["%"] && has_bare_values);
        let units = self.units.join(" and ");
        are_mixed.then(|| format!("only some values have {units}. The signs are ignored, not converted"))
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

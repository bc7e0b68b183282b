//! Reads a column's dates or times, and settles whether the day or the month comes first.

use super::witness::Witness;
use crate::cell::kind::is_time;
use crate::cell::time::{self, DateOrder, FIRST_SHORT_YEAR, Measure, Time};
use crate::error::{Error, Result};
use crate::escape::quote;
use crate::number::{Number, Numbers};
use crate::series::{Notation, Series};

#[derive(Default)]
pub struct TimeReader {
    order: Option<DateOrder>,
    needs_order: bool,
    /// The cell that showed the order.
    decider: Option<Witness>,
    /// The first cell whose value depends on the order. Until that is known, the day is read first.
    doubtful: Option<Witness>,
    /// The first cell, whose measure the others must have.
    first: Option<(Witness, Measure)>,
    short_year: Option<Witness>,
    without_seconds: Option<Witness>,
    has_seconds: bool,
}

impl TimeReader {
    pub fn new(order: Option<DateOrder>) -> Self {
        Self { order, ..Self::default() }
    }

    /// A refusal comes with its advice.
    pub fn read(&mut self, text: &str, line: u64) -> std::result::Result<Number, String> {
        let witness = || Witness::new(text, line);
        let time = match self.order {
            Some(order) => time::parse(text, order),
            None => self.read_undecided(text, line),
        };
        let time = time.ok_or_else(|| self.advice(text))?;
        let (first, measure) = self.first.get_or_insert_with(|| (witness(), time.measure));
        if time.measure != *measure {
            return Err(format!(
                "The column holds {measure}, such as {first}, and this is one of the {}.",
                time.measure
            ));
        }
        self.needs_order |= time.needs_order;
        self.has_seconds |= !time.lacks_seconds;
        if time.has_short_year {
            self.short_year.get_or_insert_with(witness);
        }
        if time.lacks_seconds {
            self.without_seconds.get_or_insert_with(witness);
        }
        Ok(Number::Integer(time.nanoseconds))
    }

    /// Reads a cell while the order is unknown, and learns from it.
    fn read_undecided(&mut self, text: &str, line: u64) -> Option<Time> {
        let day_first = time::parse(text, DateOrder::Dmy);
        if day_first.is_some_and(|time| !time.needs_order) {
            return day_first;
        }
        let (order, time) = match (day_first, time::parse(text, DateOrder::Mdy)) {
            (None, None) => return None,
            (Some(time), None) => (DateOrder::Dmy, time),
            (None, Some(time)) => (DateOrder::Mdy, time),
            (Some(day_first), Some(month_first)) => {
                if day_first.nanoseconds != month_first.nanoseconds {
                    self.doubtful.get_or_insert_with(|| Witness::new(text, line));
                }
                return Some(day_first);
            }
        };
        self.decider = Some(Witness::new(text, line));
        self.order = Some(order);
        Some(time)
    }

    #[cold]
    fn advice(&self, text: &str) -> String {
        match &self.decider {
            _ if !is_time(text) => "If it marks a missing value, give it to --missing.".into(),
            Some(decider) => format!("Its day and month are the other way round from those of {decider}."),
            None => "Its day and month are not in the order that --dates gives.".into(),
        }
    }

    /// Settles the order, by `fallback` if no cell has shown it.
    pub fn finish(&self, series: &mut Series, fallback: Option<DateOrder>) -> Result<()> {
        // Those who write dates with points put the day first.
        let is_dotted = |witness: &&Witness| witness.text.trim_start_matches(char::is_numeric).starts_with('.');
        let order = match (self.order, &self.doubtful) {
            (Some(order), _) => order,
            (None, Some(witness)) if !is_dotted(&witness) => fallback.ok_or_else(|| two_readings(witness))?,
            (None, _) => DateOrder::Dmy,
        };
        series.notation = Notation::Times(self.needs_order.then_some(order));
        series.measure = self.first.as_ref().map_or(Measure::Number, |&(_, measure)| measure);
        if order == DateOrder::Mdy && self.doubtful.is_some() {
            series.numbers = Numbers::default();
            for text in series.written.iter() {
                let time = time::parse(text, order).expect("no cell has shown the other order");
                series.numbers.push(Number::Integer(time.nanoseconds));
            }
        }
        Ok(())
    }

    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let last_year = FIRST_SHORT_YEAR + 99;
        let short_year = self.short_year.as_ref().map(|witness| {
            format!("{witness} is read with its year last, as one from {FIRST_SHORT_YEAR} to {last_year}")
        });
        // Beside 1:02:10, a stopwatch's 59:30 is minutes and seconds.
        let without_seconds = self.without_seconds.as_ref().filter(|_| self.has_seconds);
        short_year.into_iter().chain(without_seconds.map(|witness| format!("{witness} is read as hours and minutes")))
    }
}

fn two_readings(witness: &Witness) -> Error {
    let mut message =
        format!("{} can be read in two ways, and no other cell says which. Choose:", quote(&witness.text));
    for (order, first) in [(DateOrder::Dmy, "day"), (DateOrder::Mdy, "month")] {
        let time = time::parse(&witness.text, order).unwrap_or_default();
        message +=
            &format!("\n  --dates {order}  if the {first} is first: {}", time::spell(time.nanoseconds, time.measure));
    }
    Error::at(witness.line, message)
}

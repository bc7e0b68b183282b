//! Dates and times, as counts of nanoseconds. `jiff` parses the dates, but takes no clock that passes 24 hours.

use std::fmt;

use jiff::SignedDuration;
use jiff::civil::{self, Date, DateTime};
use jiff::fmt::strtime;
use jiff::fmt::temporal::Pieces;

pub const SECOND: i128 = 1_000_000_000;
pub const MINUTE: i128 = 60 * SECOND;
pub const HOUR: i128 = 60 * MINUTE;
pub const DAY: i128 = 24 * HOUR;

const EPOCH: DateTime = civil::date(1970, 1, 1).at(0, 0, 0, 0);
/// As in POSIX, the years of two digits are those from this one on.
pub const FIRST_SHORT_YEAR: i16 = 1969;

const YEAR_FIRST_FORMATS: [&str; 5] = ["%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%Y-%m", "%Y年%m月%d日"];
const MONTH_NAME_FORMATS: [&str; 10] = [
    "%d %b %Y",
    "%d-%b-%Y",
    "%b %d, %Y",
    "%d %B %Y",
    "%B %d, %Y",
    "%d/%b/%Y",
    "%b %d %Y",
    "%B %d %Y",
    "%a, %d %b %Y",
    "%A, %B %d, %Y",
];

/// What a series counts. Values of different measures do not compare.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Measure {
    #[default]
    Number,
    /// Nanoseconds from 1970, on the clock of a place that is not named.
    Date,
    /// Nanoseconds from 1970 in UTC.
    Instant,
    /// Nanoseconds. A clock time is those since midnight.
    Duration,
    /// They have no fixed length in nanoseconds.
    Months,
}

impl fmt::Display for Measure {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Number => "numbers",
            Self::Date => "dates with no offset from UTC",
            Self::Instant => "dates with an offset from UTC",
            Self::Duration => "clock times or durations",
            Self::Months => "durations in months",
        })
    }
}

/// Which comes first in a date such as 1/2/2024.
#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum DateOrder {
    Dmy,
    Mdy,
}

impl DateOrder {
    pub const ALL: [Self; 2] = [Self::Dmy, Self::Mdy];
}

impl fmt::Display for DateOrder {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(if *self == Self::Dmy { "dmy" } else { "mdy" })
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Time {
    pub nanoseconds: i128,
    pub measure: Measure,
    /// Whether the order of the day and the month was needed to read it.
    pub needs_order: bool,
    pub has_short_year: bool,
    /// As in 9:58, which is read as hours and minutes.
    pub lacks_seconds: bool,
}

pub fn parse(text: &str, order: DateOrder) -> Option<Time> {
    if let Some(time) = parse_iso(text) {
        return Some(time);
    }
    let Some(colon) = text.find(':') else { return parse_date(text, order) };
    let before_clock = text[..colon].trim_end_matches(|character: char| character.is_ascii_digit());
    let (clock, zone) = parse_clock(&text[before_clock.len()..])?;
    match before_clock {
        "" => zone.is_empty().then_some(clock),
        "-" => zone.is_empty().then_some(Time { nanoseconds: -clock.nanoseconds, ..clock }),
        _ => {
            let date = before_clock.strip_suffix([' ', 'T'])?.trim_end();
            let mut time = parse_date(date.strip_suffix(',').unwrap_or(date), order)?;
            time.nanoseconds += clock.nanoseconds;
            if !zone.is_empty() {
                time.nanoseconds -= parse_offset(zone)?;
                time.measure = Measure::Instant;
            }
            (clock.nanoseconds <= DAY).then_some(time)
        }
    }
}

/// The order that `text` must have to be a date, if only one will do.
pub fn implied_order(text: &str) -> Option<DateOrder> {
    match DateOrder::ALL.map(|order| parse(text, order).is_some()) {
        [true, false] => Some(DateOrder::Dmy),
        [false, true] => Some(DateOrder::Mdy),
        _ => None,
    }
}

fn starts_with_year(text: &str) -> bool {
    text.bytes().take_while(u8::is_ascii_digit).count() >= 4
}

fn parse_iso(text: &str) -> Option<Time> {
    if !starts_with_year(text) {
        return None;
    }
    let pieces = Pieces::parse(text).ok()?;
    let local = pieces.date().to_datetime(pieces.time().unwrap_or_default()).duration_since(EPOCH).as_nanos();
    let (measure, offset) = match pieces.to_numeric_offset() {
        Some(offset) => (Measure::Instant, i128::from(offset.seconds()) * SECOND),
        None if pieces.time_zone_annotation().is_some() => return None,
        None => (Measure::Date, 0),
    };
    Some(Time { nanoseconds: local - offset, measure, ..Time::default() })
}

fn parse_date(text: &str, order: DateOrder) -> Option<Time> {
    let year_digits = text.bytes().rev().take_while(u8::is_ascii_digit).count();
    let mut time = Time { measure: Measure::Date, ..Time::default() };
    let formats: &[&str] = if starts_with_year(text) {
        &YEAR_FIRST_FORMATS
    } else if year_digits != 2 && year_digits != 4 {
        return None;
    } else if text.contains(char::is_alphabetic) {
        &MONTH_NAME_FORMATS
    } else {
        time.needs_order = true;
        match (text.bytes().find(|byte| !byte.is_ascii_digit())?, order) {
            (b'/', DateOrder::Dmy) => &["%d/%m/%Y"],
            (b'/', DateOrder::Mdy) => &["%m/%d/%Y"],
            (b'.', DateOrder::Dmy) => &["%d.%m.%Y", "%d. %m. %Y"],
            (b'.', DateOrder::Mdy) => &["%m.%d.%Y"],
            // 24-01-31 as often starts with its year.
            (_, _) if year_digits == 2 => return None,
            (_, DateOrder::Dmy) => &["%d-%m-%Y"],
            (_, DateOrder::Mdy) => &["%m-%d-%Y"],
        }
    };
    let fields = formats.iter().find_map(|format| strtime::parse(format, text).ok())?;
    let mut year = fields.year()?;
    time.has_short_year = !starts_with_year(text) && year_digits == 2;
    if time.has_short_year {
        year = FIRST_SHORT_YEAR + (year - FIRST_SHORT_YEAR).rem_euclid(100);
    }
    time.nanoseconds = start_of(Date::new(year, fields.month()?, fields.day().unwrap_or(1)).ok()?);
    Some(time)
}

fn start_of(date: Date) -> i128 {
    DateTime::from(date).duration_since(EPOCH).as_nanos()
}

/// The start of the month that is so many after January 1970, if its year has four digits.
pub fn start_of_month(months: i128) -> Option<i128> {
    let year = i16::try_from(1970 + months.div_euclid(12)).ok()?;
    Date::new(year, 1 + months.rem_euclid(12) as i8, 1).ok().map(start_of)
}

/// Splits off the digits at the start, with their value. There must be from one to nine.
fn take_digits(text: &str) -> Option<(i128, usize, &str)> {
    let count = text.bytes().take_while(u8::is_ascii_digit).count();
    let (digits, rest) = text.split_at(count);
    let value: u32 = digits.parse().ok().filter(|_| count <= 9)?;
    Some((value.into(), count, rest))
}

/// Splits off a colon and the minutes or seconds after it.
fn take_sixtieths(text: &str) -> Option<(i128, &str)> {
    let (value, count, rest) = take_digits(text.strip_prefix(':')?)?;
    (count == 2 && value < 60).then_some((value, rest))
}

/// Parses `9:58`, `25:10:00.5`, `9:58 PM` or a stopwatch's `0:59.9`, and returns what follows too.
fn parse_clock(text: &str) -> Option<(Time, &str)> {
    let (first, _, rest) = take_digits(text)?;
    let (second, rest) = take_sixtieths(rest)?;
    let mut time = Time { measure: Measure::Duration, ..Time::default() };
    let (mut hours, minutes, seconds, mut rest) = match take_sixtieths(rest) {
        Some((third, rest)) => (first, second, third, rest),
        None if rest.starts_with(['.', ',']) => (0, first, second, rest),
        None => {
            time.lacks_seconds = true;
            (first, second, 0, rest)
        }
    };
    if let Some(fraction) = rest.strip_prefix(['.', ',']) {
        let (value, count, after) = take_digits(fraction)?;
        time.nanoseconds = value * 10i128.pow(9 - count as u32);
        rest = after;
    }
    rest = rest.trim_start();
    for (name, start) in [("am", 0), ("pm", 12), ("a.m.", 0), ("p.m.", 12)] {
        if rest.get(..name.len()).is_some_and(|word| word.eq_ignore_ascii_case(name)) {
            hours = (1..=12).contains(&hours).then_some(start + hours % 12)?;
            rest = rest[name.len()..].trim_start();
            break;
        }
    }
    time.nanoseconds += hours * HOUR + minutes * MINUTE + seconds * SECOND;
    Some((time, rest))
}

fn parse_offset(zone: &str) -> Option<i128> {
    let offset = ["Z", "UTC", "GMT"].iter().find_map(|name| zone.strip_prefix(name)).unwrap_or(zone);
    if offset.is_empty() {
        return Some(0);
    }
    let fields = ["%:z", "%z", "%:::z"].iter().find_map(|format| strtime::parse(format, offset).ok())?;
    Some(i128::from(fields.offset()?.seconds()) * SECOND)
}

/// Writes a count for people: a date in the ISO form, and a duration as a clock shows it.
pub fn spell(count: i128, measure: Measure) -> String {
    let calendar = || {
        let seconds = SignedDuration::from_secs(i64::try_from(count.div_euclid(SECOND)).ok()?);
        let moment = EPOCH.checked_add(seconds).ok()?;
        moment.with().subsec_nanosecond(count.rem_euclid(SECOND) as i32).build().ok()
    };
    match (measure, calendar()) {
        (Measure::Number, _) => count.to_string(),
        (Measure::Months, _) => format!("{count} months"),
        (Measure::Duration, _) => {
            let (sign, size) = (if count < 0 { "-" } else { "" }, count.saturating_abs());
            let fraction = format!(".{:09}", size % SECOND);
            let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
            format!("{sign}{}:{:02}:{:02}{fraction}", size / HOUR, size / MINUTE % 60, size / SECOND % 60)
        }
        (Measure::Instant, Some(moment)) => format!("{moment}Z"),
        (_, Some(moment)) if count % DAY == 0 => moment.date().to_string(),
        (_, Some(moment)) => moment.to_string(),
        (_, None) => format!("{count} ns from 1970"),
    }
}

//! What a cell holds, by its look.

use super::numeral::{Decimal, Fault, Numeral, parse_plain};
use super::time::{self, DateOrder};
use crate::bytes::encoding::decode_numeral;

const MISSING_WORDS: [&str; 14] =
    ["na", "n/a", "n.a.", "#n/a", "#na", "<na>", "nan", "-nan", "+nan", "nat", "null", "none", "nil", "\\n"];

const SPREADSHEET_ERRORS: [&str; 9] =
    ["#N/A", "#NA", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!"];

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// The other words that a date or a time may have.
const DATE_WORDS: [&str; 22] = [
    "t", "z", "am", "pm", "utc", "gmt", "q", "w", "m", "st", "nd", "rd", "th", "mon", "tue", "wed", "thu", "fri",
    "sat", "sun", "年", "月",
];

/// No number or date is longer, so detection looks no further.
const MOST_BYTES_CLASSIFIED: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Empty,
    Missing,
    Number,
    /// Meant for a number, but not one: `1O`, `12 kg`, `#DIV/0!`. It must be refused, and not taken for a name.
    Damaged,
    Date,
    Word,
}

impl Kind {
    pub fn is_value(self) -> bool {
        matches!(self, Self::Number | Self::Date)
    }

    pub fn is_absent(self) -> bool {
        matches!(self, Self::Empty | Self::Missing)
    }
}

/// `more_missing` holds the words of `--missing`.
pub fn classify(bytes: &[u8], more_missing: &[String]) -> Kind {
    if is_plain(bytes) {
        return Kind::Number;
    } else if bytes.len() > MOST_BYTES_CLASSIFIED {
        return Kind::Word;
    }
    let text = decode_numeral(bytes);
    let text = unwrap(&text);
    if text.is_empty() {
        Kind::Empty
    } else if is_missing_word(text, more_missing) || is_missing_mark(text) {
        Kind::Missing
    } else if [Decimal::Point, Decimal::Comma].iter().any(|&decimal| Numeral::new(text, decimal).is_some()) {
        Kind::Number
    } else if is_date(text) || (text.contains(':') && is_time(text)) {
        Kind::Date
    } else if is_damaged(text) {
        Kind::Damaged
    } else {
        Kind::Word
    }
}

/// Whether it is a number as programs write them.
pub fn is_plain(bytes: &[u8]) -> bool {
    parse_plain(bytes) != Err(Fault::NotANumber)
}

/// Takes off spaces, a semicolon that ends the row, the single quotes of Python and PhysioNet, and the `="007"` that
/// keeps a number from Excel.
pub fn unwrap(text: &str) -> &str {
    let text = text.trim_matches(|character: char| character.is_whitespace() || character == '\u{FEFF}');
    let text = text.strip_suffix(';').filter(|rest| !rest.is_empty()).unwrap_or(text);
    let between = |opening: &str, closing: char| text.strip_prefix(opening)?.strip_suffix(closing);
    between("'", '\'').or(between("=\"", '"')).map_or(text, str::trim)
}

pub fn is_missing_word(text: &str, more_missing: &[String]) -> bool {
    let mut words = MISSING_WORDS.iter().copied().chain(more_missing.iter().map(String::as_str));
    words.any(|word| word.eq_ignore_ascii_case(text))
}

/// FRED's `.`, the World Bank's `..`, NASA's `***`, Eurostat's `:`, and dashes.
pub fn is_missing_mark(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|character| ".-*?:\u{2013}\u{2014}\u{2026}".contains(character))
}

pub fn is_spreadsheet_error(bytes: &[u8]) -> bool {
    let starts_with = |error: &&str| {
        let rest = bytes.strip_prefix(error.as_bytes());
        rest.is_some_and(|rest| !rest.first().is_some_and(u8::is_ascii_alphanumeric))
    };
    SPREADSHEET_ERRORS.iter().any(starts_with)
}

fn is_damaged(text: &str) -> bool {
    let unsigned = text.trim_start_matches(['-', '+', '\u{2212}', '.', '<', '>', '~', '$', '€', '£']);
    let is_infinite = ["inf", "infinity", "∞"].iter().any(|word| word.eq_ignore_ascii_case(unsigned));
    let letters = text.chars().filter(|character| character.is_alphabetic()).count();
    let starts_as_number = unsigned.starts_with(|first: char| first.is_ascii_digit());
    (starts_as_number && letters <= 3) || is_infinite || is_spreadsheet_error(text.as_bytes())
}

/// Whether it is a date or a time whose value can be read.
pub fn is_time(text: &str) -> bool {
    DateOrder::ALL.iter().any(|&order| time::parse(text, order).is_some())
}

/// Whether text that is no number has the look of a date or a time, as more do than can be read: `1989 Q1`.
fn is_date(text: &str) -> bool {
    let text = text.trim_matches(['[', ']']).trim_end_matches('日').to_lowercase();
    let is_month = |word: &str| word.len() >= 3 && MONTHS.iter().any(|month| month.starts_with(word));
    let words = || text.split(|character: char| !character.is_alphabetic()).filter(|word| !word.is_empty());
    let groups: Vec<&str> =
        text.split(|character: char| !character.is_ascii_digit()).filter(|group| !group.is_empty()).collect();
    let has_only_date_signs =
        text.chars().all(|character| character.is_alphanumeric() || "-/.:+, ".contains(character));
    if groups.is_empty() || !has_only_date_signs || !words().all(|word| is_month(word) || DATE_WORDS.contains(&word)) {
        return false;
    }

    let is_year = |group: &&str| group.len() == 4 && group.starts_with(['1', '2']);
    let is_period = groups.len() == 2 && groups.iter().any(is_year) && groups.iter().any(|group| group.len() <= 2);
    if words().any(is_month) {
        true
    } else if text.contains(',') || !text.starts_with(|first: char| first.is_alphanumeric()) {
        false
    } else if text.contains(':') {
        groups.len() >= 2
    } else if text.contains(' ') {
        is_period && text.contains('q')
    } else {
        groups.len() >= 3 || (is_period && !text.contains('.'))
    }
}

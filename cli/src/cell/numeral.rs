//! Numbers as people write them. Each is first brought to the plain form that programs write, such as `-1234.5e6`.

use std::fmt;
use std::str::FromStr;

use crate::number::{EXACT_IN_DOUBLE, Number};

/// What may stand before or after a number. Of two that start or end alike, the longer is first.
const UNITS: [&str; 44] = [
    "US$", "CA$", "AU$", "HK$", "NZ$", "R$", "C$", "A$", "$", "€", "£", "¥", "￥", "₹", "₽", "₩", "₺", "₴", "₪", "₫",
    "฿", "₱", "₦", "₿", "¢", "円", "元", "zł", "Kč", "kr.", "kr", "Ft", "Fr.", "USD", "EUR", "GBP", "CHF", "JPY",
    "CNY", "CAD", "AUD", "%", "％", "‰",
];

/// The decimal mark. The other of the two may separate thousands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Decimal {
    Point,
    Comma,
}

impl Decimal {
    pub fn mark(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    pub fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }
}

impl FromStr for Decimal {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "." | "point" | "dot" => Ok(Self::Point),
            "," | "comma" => Ok(Self::Comma),
            _ => Err("give . or ,"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    NotANumber,
    OutOfRange,
    WouldRound,
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::NotANumber => "is not a number",
            Self::OutOfRange => "is beyond the range of a double",
            Self::WouldRound => "would be rounded: it fits neither a double nor 128 bits",
        })
    }
}

/// Parses the plain form: an integer exactly, and anything else as the nearest double.
#[inline(always)]
pub fn parse_plain(text: &[u8]) -> Result<Number, Fault> {
    /// So many digits cannot overflow an `i64`.
    const SAFE_DIGITS: usize = 18;
    let unsigned = text.strip_prefix(b"-").or(text.strip_prefix(b"+")).unwrap_or(text);
    // The parser below would also take "inf" and "nan".
    if !matches!(unsigned.first(), Some(b'0'..=b'9' | b'.')) {
        return Err(Fault::NotANumber);
    }
    let append = |value: i64, byte: &u8| byte.is_ascii_digit().then(|| 10 * value + i64::from(byte - b'0'));
    if unsigned.len() <= SAFE_DIGITS
        && let Some(magnitude) = unsigned.iter().try_fold(0, append)
    {
        return Ok(Number::Integer(if text[0] == b'-' { -magnitude } else { magnitude }.into()));
    }
    let double: f64 = fast_float2::parse(text).map_err(|_| Fault::NotANumber)?;
    if double != 0.0 && double.abs() < EXACT_IN_DOUBLE as f64 {
        return Ok(Number::Double(double));
    }
    check_extreme(str::from_utf8(text).map_err(|_| Fault::NotANumber)?, double)
}

/// Checks that `double`, which is zero or large, has lost nothing that matters of `text`.
#[cold]
fn check_extreme(text: &str, double: f64) -> Result<Number, Fault> {
    let has_value = |digits: &str| digits.bytes().any(|digit| matches!(digit, b'1'..=b'9'));
    let significand = text.split(['e', 'E']).next().unwrap_or(text);
    if double.is_infinite() || (double == 0.0 && has_value(significand)) {
        return Err(Fault::OutOfRange);
    }
    // A program that writes an exponent is writing a double, in just enough digits to tell which.
    if double == 0.0 || significand != text {
        return Ok(Number::Double(double));
    }
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    if let (Ok(integer), false) = (whole.parse(), has_value(fraction)) {
        return Ok(Number::Integer(integer));
    }
    let keeps_whole_part = format!("{:.0}", double.abs()) == whole.trim_start_matches(['+', '-', '0']);
    if keeps_whole_part { Ok(Number::Double(double)) } else { Err(Fault::WouldRound) }
}

/// A number that has been brought to the plain form.
#[derive(Debug, PartialEq)]
pub struct Numeral {
    /// It is also valid JSON.
    pub plain: String,
    /// A currency or percent sign, or nothing.
    pub unit: &'static str,
}

impl Numeral {
    pub fn new(text: &str, decimal: Decimal) -> Option<Self> {
        let narrowed: String;
        let mut text = text;
        if !text.is_ascii() {
            narrowed = text.chars().filter_map(narrow).collect();
            text = &narrowed;
        }
        let Dressed { digits, is_negative, unit } = undress(text)?;
        let (significand, exponent) = split_exponent(digits)?;
        let (whole, fraction) = significand.split_once(decimal.mark()).unwrap_or((significand, ""));
        // "2." is a number, but "2," is one with a delimiter after it.
        let ends_in_comma = significand.ends_with(',');
        if ends_in_comma || !is_digits(fraction) || !is_whole(whole, decimal) || whole.len() + fraction.len() == 0 {
            return None;
        }

        let mut plain = String::with_capacity(digits.len() + 2);
        plain.extend(is_negative.then_some('-'));
        plain.extend(whole.trim_start_matches('0').chars().filter(char::is_ascii_digit));
        if !plain.ends_with(|last: char| last.is_ascii_digit()) {
            plain.push('0');
        }
        for (mark, part) in [('.', fraction), ('e', exponent)] {
            if !part.is_empty() {
                plain.push(mark);
                plain.push_str(part);
            }
        }
        Some(Self { plain, unit })
    }

    pub fn value(&self) -> Result<Number, Fault> {
        parse_plain(self.plain.as_bytes())
    }
}

pub fn parse(text: &str, decimal: Decimal) -> Option<Number> {
    Numeral::new(text, decimal)?.value().ok()
}

/// The numbers among the words of `--missing`. A word that is none under this mark may have the other.
pub fn parse_each(words: &[String], decimal: Decimal) -> Vec<Number> {
    words.iter().filter_map(|word| parse(word, decimal).or_else(|| parse(word, decimal.other()))).collect()
}

/// The digits of `text` as they were written, in the form that JSON needs.
pub fn plain_spelling(text: &str, decimal: Decimal) -> Option<String> {
    Numeral::new(text, decimal).map(|numeral| numeral.plain)
}

/// The decimal mark that `text` must have to be a number, if only one will do.
pub fn implied_decimal(text: &str) -> Option<Decimal> {
    match (Numeral::new(text, Decimal::Point), Numeral::new(text, Decimal::Comma)) {
        (Some(_), None) => Some(Decimal::Point),
        (None, Some(_)) => Some(Decimal::Comma),
        _ => None,
    }
}

/// Turns typographic and full-width forms into ASCII, and drops invisible marks.
fn narrow(character: char) -> Option<char> {
    match character {
        '\u{FEFF}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' => None,
        '\u{2212}' | '\u{2010}'..='\u{2013}' => Some('-'),
        '\u{2019}' => Some('\''),
        '＋'..='９' => char::from_u32(u32::from(character) + u32::from('0') - u32::from('０')),
        _ if character.is_whitespace() => Some(' '),
        _ => Some(character),
    }
}

struct Dressed<'a> {
    digits: &'a str,
    is_negative: bool,
    unit: &'static str,
}

/// Takes off at most one sign and one unit, in either order: `-$5`, `$-5`, `5 %`, and the accountants' `(5)` and `5-`.
fn undress(text: &str) -> Option<Dressed<'_>> {
    let mut rest = text.trim_ascii();
    let mut is_negative = None;
    let mut unit = None;
    for _ in 0..2 {
        if is_negative.is_none()
            && let Some((inner, negative)) = strip_sign(rest)
        {
            is_negative = Some(negative);
            rest = inner.trim_ascii();
        }
        let is_bare = rest.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b','));
        if unit.is_none() && !is_bare {
            let strip = |&unit: &&'static str| Some((rest.strip_prefix(unit).or(rest.strip_suffix(unit))?, unit));
            if let Some((inner, found)) = UNITS.iter().find_map(strip) {
                unit = Some(found);
                rest = inner.trim_ascii();
            }
        }
    }
    // Excel's accounting format writes zero as "$ -".
    if let ("", Some(true), Some(unit)) = (rest, is_negative, unit) {
        return Some(Dressed { digits: "0", is_negative: false, unit });
    }
    (!rest.is_empty()).then(|| Dressed {
        digits: rest,
        is_negative: is_negative == Some(true),
        unit: unit.unwrap_or(""),
    })
}

fn strip_sign(text: &str) -> Option<(&str, bool)> {
    let bracketed = text.strip_prefix('(').and_then(|inner| inner.strip_suffix(')'));
    let negative = bracketed.or(text.strip_prefix('-')).or(text.strip_suffix('-'));
    negative.map(|inner| (inner, true)).or(text.strip_prefix('+').map(|inner| (inner, false)))
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Fortran writes `D` for `E`, and always a sign after it.
fn split_exponent(text: &str) -> Option<(&str, &str)> {
    let Some((significand, exponent)) = text.split_once(['e', 'E', 'D']) else {
        return Some((text, ""));
    };
    let digits = exponent.strip_prefix(['+', '-']).or((!text.contains('D')).then_some(exponent))?;
    (!digits.is_empty() && is_digits(digits)).then_some((significand, exponent))
}

/// Whether `text` is digits, perhaps in groups: 1,234,567, or 12,34,567 as in India.
fn is_whole(text: &str, decimal: Decimal) -> bool {
    let Some(separator) = text.chars().find(|character| !character.is_ascii_digit()) else {
        return true;
    };
    let Some((first, rest)) = text.split_once(separator) else { return false };
    let is_group = |group: &str, size: usize| group.len() == size && is_digits(group);
    let mut groups = rest.rsplit(separator);
    let ends_well = groups.next().is_some_and(|last| is_group(last, 3));
    let is_western = first.len() <= 3 && groups.clone().all(|group| is_group(group, 3));
    let is_indian = separator == ',' && first.len() <= 2 && groups.all(|group| is_group(group, 2));
    let starts_well = !first.is_empty() && !first.starts_with('0');
    [decimal.other().mark(), ' ', '\''].contains(&separator) && starts_well && ends_well && (is_western || is_indian)
}

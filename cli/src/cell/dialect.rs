//! The signs that divide cells, quote them and mark comments.

use std::fmt;
use std::str::FromStr;

use super::kind::is_spreadsheet_error;

#[derive(Clone, Debug)]
pub struct Dialect {
    pub delimiter: Delimiter,
    pub quote: Option<u8>,
    /// The signs that open a comment. None starts with a digit.
    pub comments: Vec<String>,
    /// Whether a bar opens each row, as in Markdown.
    pub has_border: bool,
}

impl Dialect {
    /// If the line is a comment, where its text starts.
    #[inline]
    pub fn comment_start(&self, line: &[u8]) -> Option<usize> {
        let indent = line.iter().position(|&byte| !is_blank(byte))?;
        let text = &line[indent..];
        // Turkish writes a percentage as %5.
        if matches!(text, [b'0'..=b'9', ..] | [b'%', b'0'..=b'9', ..]) {
            return None;
        }
        let opens = |sign: &&String| sign.as_bytes().first() == text.first() && text.starts_with(sign.as_bytes());
        let sign = self.comments.iter().find(opens)?;
        (!is_spreadsheet_error(text)).then_some(indent + sign.len())
    }

    /// The line without a remark after a number, as in `1.5  # checked`.
    #[inline]
    pub fn before_remark<'a>(&self, line: &'a [u8]) -> &'a [u8] {
        let Some(mark) = line.iter().position(|&byte| byte == b'#') else { return line };
        let (before, remark) = line.split_at(mark);
        let follows_number = trim(before).last().is_some_and(|&last| last.is_ascii_digit() || b",])".contains(&last));
        let stands_apart = before.last().is_some_and(|&last| is_blank(last));
        if follows_number && stands_apart && self.comment_start(remark).is_some() { before } else { line }
    }
}

/// Whether the line is only drawn, as `---+---` and a code fence are.
#[inline]
pub fn is_rule(line: &[u8]) -> bool {
    let has_stroke = || line.windows(3).any(|part| matches!(part, b"---" | b"===" | b"___"));
    let is_drawn = line.iter().all(|&byte| matches!(byte, b'-' | b'=' | b'_' | b'+' | b'|' | b':') || is_blank(byte));
    (is_drawn && has_stroke()) || line.trim_ascii_start().starts_with(b"```")
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Delimiter {
    Byte(u8),
    /// Any run of white space.
    Space,
    /// A run of white space, but not a single space, which may lie in a name or between a date and its time.
    Gap,
    /// Each line is one cell.
    None,
}

impl Delimiter {
    pub const COMMA: Self = Self::Byte(b',');
    pub const SEMICOLON: Self = Self::Byte(b';');
    pub const BAR: Self = Self::Byte(b'|');
    pub const TAB: Self = Self::Byte(b'\t');
    /// Those that are detected, with the least likely to occur by chance first.
    pub const USUAL: [Self; 4] = [Self::TAB, Self::SEMICOLON, Self::BAR, Self::COMMA];

    #[inline]
    pub fn matches(self, byte: u8) -> bool {
        match self {
            Self::Byte(delimiter) => byte == delimiter,
            Self::Space | Self::Gap => is_blank(byte),
            Self::None => false,
        }
    }

    /// Then an empty cell leaves no trace, and only its place on the line shows which column a cell is in.
    #[inline]
    pub fn is_white_space(self) -> bool {
        matches!(self, Self::Space | Self::Gap)
    }
}

impl FromStr for Delimiter {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.to_ascii_lowercase().as_str() {
            "none" => Ok(Self::None),
            " " | "space" => Ok(Self::Space),
            "\t" | "\\t" | "tab" => Ok(Self::TAB),
            "gap" => Ok(Self::Gap),
            "comma" => Ok(Self::COMMA),
            "semicolon" => Ok(Self::SEMICOLON),
            _ => match *text.as_bytes() {
                [byte] if !byte.is_ascii_alphanumeric() && !b"\"\r\n".contains(&byte) => Ok(Self::Byte(byte)),
                _ => Err("give one ASCII sign such as , ; or |, or else tab, space, gap or none"),
            },
        }
    }
}

impl fmt::Display for Delimiter {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::TAB => formatter.write_str("tab"),
            Self::Byte(byte) => write!(formatter, "{}", char::from(byte)),
            Self::Space => formatter.write_str("space"),
            Self::Gap => formatter.write_str("gap"),
            Self::None => formatter.write_str("none"),
        }
    }
}

/// White space as C has it, and the Ctrl-Z with which DOS ended a file.
#[inline]
pub fn is_blank(byte: u8) -> bool {
    byte <= b' ' && matches!(byte, b' ' | b'\t'..=b'\r' | 0x1A)
}

#[inline(always)]
pub fn trim(mut bytes: &[u8]) -> &[u8] {
    while let [first, rest @ ..] = bytes
        && is_blank(*first)
    {
        bytes = rest;
    }
    while let [rest @ .., last] = bytes
        && is_blank(*last)
    {
        bytes = rest;
    }
    bytes
}

//! Splits text into cells.
//!
//! This is not left to the `csv` crate, which knows neither runs of spaces as a delimiter nor a space before a quote,
//! and does not say whether a cell was quoted, or where on its line it lay.

use std::borrow::Cow;

use super::dialect::{Delimiter, is_blank, trim};

/// How a cell is quoted, and so how it writes a quote inside itself.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quoting {
    Bare,
    Doubled,
    Backslashed,
}

/// Where a cell lies in its text, without its quotes.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub start: usize,
    pub end: usize,
    pub quoting: Quoting,
}

impl Span {
    pub fn is_quoted(self) -> bool {
        self.quoting != Quoting::Bare
    }

    /// The cell without the spaces around it, and with any escapes still in it. A number or a time has none.
    #[inline(always)]
    pub fn trimmed(self, text: &[u8]) -> &[u8] {
        trim(&text[self.start..self.end])
    }

    /// The cell as a word. Quotes keep the spaces inside them, and a line end inside them is an LF.
    pub fn word(self, text: &[u8]) -> Cow<'_, [u8]> {
        if !self.is_quoted() {
            return self.trimmed(text).into();
        }
        let quote = text[self.start - 1];
        let mut rest = &text[self.start..self.end];
        if !rest.iter().any(|&byte| byte == quote || byte == b'\r') {
            return rest.into();
        }
        let escape = if self.quoting == Quoting::Doubled { quote } else { b'\\' };
        let mut word = Vec::with_capacity(rest.len());
        loop {
            let (byte, size) = match *rest {
                [] => return word.into(),
                [first, second, ..] if first == escape && (second == quote || second == escape) => (second, 2),
                [b'\r', b'\n', ..] => (b'\n', 2),
                [b'\r', ..] => (b'\n', 1),
                [byte, ..] => (byte, 1),
            };
            word.push(byte);
            rest = &rest[size..];
        }
    }
}

/// The cells of some text. A quote that does not enclose a whole cell is an ordinary character.
#[derive(Clone, Copy)]
pub struct Splitter<'a> {
    text: &'a [u8],
    delimiter: Delimiter,
    quote: Option<u8>,
    /// Where the next cell starts. It is past the text's end after the last.
    next: usize,
    /// Whether a cell opened with a quote that the text does not close.
    pub has_open_quote: bool,
}

impl<'a> Splitter<'a> {
    #[inline]
    pub fn new(text: &'a [u8], delimiter: Delimiter, quote: Option<u8>) -> Self {
        Self { text, delimiter, quote, next: 0, has_open_quote: false }
    }

    #[inline]
    pub fn starting_at(self, next: usize) -> Self {
        Self { next, ..self }
    }

    /// Appends up to `most` cells to `spans`.
    #[inline(always)]
    pub fn append_to(&mut self, spans: &mut Vec<Span>, most: usize) {
        // Each arm gets a loop of its own, in which the kind of delimiter is a constant.
        match self.delimiter {
            Delimiter::Byte(byte) => self.append_between(Delimiter::Byte(byte), spans, most),
            Delimiter::Space => self.append_between(Delimiter::Space, spans, most),
            other => self.append_between(other, spans, most),
        }
    }

    #[inline(always)]
    fn append_between(&mut self, delimiter: Delimiter, spans: &mut Vec<Span>, most: usize) {
        let mut splitter = Self { delimiter, ..*self };
        while spans.len() < most
            && let Some(span) = splitter.next()
        {
            spans.push(span);
        }
        *self = splitter;
    }

    #[inline(always)]
    fn seek(&self, from: usize, wanted: impl Fn(u8) -> bool) -> usize {
        self.text[from..].iter().position(|&byte| wanted(byte)).map_or(self.text.len(), |offset| from + offset)
    }

    fn next_gap(self, from: usize) -> usize {
        let mut blank = self.seek(from, is_blank);
        while matches!(self.text[blank..], [b' ', next, ..] if !is_blank(next)) {
            blank = self.seek(blank + 1, is_blank);
        }
        blank
    }

    /// The cell that the quote at `opening` starts. Backslashes escape only where the standard form is broken.
    #[inline(always)]
    fn quoted(&mut self, opening: usize) -> Option<Span> {
        let quote = self.text[opening];
        let mut closing = self.seek(opening + 1, |byte| byte == quote);
        while self.text.get(closing + 1) == Some(&quote) {
            closing = self.seek(closing + 2, |byte| byte == quote);
        }
        let doubled = Span { start: opening + 1, end: closing, quoting: Quoting::Doubled };
        let may_be_escaped = self.text[closing - 1] == b'\\' && self.is_next_quote_inside_cell(quote, closing);
        if !may_be_escaped && let Some(span) = self.close(doubled) {
            return Some(span);
        }
        let backslashed = self.backslashed_closing(opening);
        let span = self.close(Span { start: opening + 1, end: backslashed, quoting: Quoting::Backslashed });
        let span = span.or_else(|| self.close(doubled));
        self.has_open_quote = span.is_none() && closing.max(backslashed) == self.text.len();
        span
    }

    /// Whether the next quote after the one at `closing` opens no cell, as in `"6\", wide"` but not `"C:\","D:\"`.
    #[cold]
    fn is_next_quote_inside_cell(self, quote: u8, closing: usize) -> bool {
        let rest = self.text.get(closing + 1..).unwrap_or_default();
        let Some(next) = memchr::memchr(quote, rest) else { return false };
        let before = rest[..next].iter().rfind(|&&byte| !is_blank(byte) || self.delimiter.matches(byte));
        before.is_some_and(|&byte| !self.delimiter.matches(byte))
    }

    #[cold]
    fn backslashed_closing(self, opening: usize) -> usize {
        let quote = self.text[opening];
        let mut closing = self.seek(opening + 1, |byte| byte == quote || byte == b'\\');
        while self.text.get(closing) == Some(&b'\\') {
            closing = self.seek((closing + 2).min(self.text.len()), |byte| byte == quote || byte == b'\\');
        }
        closing
    }

    /// Takes the cell, if a quote ends it and nothing but spaces lies between that and the delimiter.
    #[inline(always)]
    fn close(&mut self, span: Span) -> Option<Span> {
        if span.end == self.text.len() {
            return None;
        }
        let after = self.seek(span.end + 1, |byte| !is_blank(byte) || self.delimiter.matches(byte));
        if self.text.get(after).is_some_and(|&byte| !self.delimiter.matches(byte)) {
            return None;
        }
        self.next = after + 1;
        Some(span)
    }
}

impl Iterator for Splitter<'_> {
    type Item = Span;

    #[inline(always)]
    fn next(&mut self) -> Option<Span> {
        if self.next > self.text.len() {
            return None;
        }
        let start = self.seek(self.next, |byte| !is_blank(byte) || self.delimiter == Delimiter::Byte(byte));
        match self.text.get(start) {
            None if self.delimiter.is_white_space() => return None,
            Some(&first) if Some(first) == self.quote && !self.has_open_quote => {
                if let Some(span) = self.quoted(start) {
                    return Some(span);
                }
            }
            _ => {}
        }
        let end = match self.delimiter {
            Delimiter::Byte(delimiter) => self.seek(start, |byte| byte == delimiter),
            Delimiter::Space => self.seek(start, is_blank),
            Delimiter::Gap => self.next_gap(start),
            Delimiter::None => self.text.len(),
        };
        self.next = end + 1;
        Some(Span { start, end, quoting: Quoting::Bare })
    }
}

/// The parts of some text between its spaces.
pub fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    Splitter::new(text, Delimiter::Space, None).map(|span| span.trimmed(text))
}

/// The lines of some text, without the empty ones.
pub fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    text.split(|byte| matches!(byte, b'\r' | b'\n')).filter(|line| !line.is_empty())
}

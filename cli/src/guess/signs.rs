//! Tells the signs other than the delimiter: quotes, comments and a border.

use crate::bytes::lines::Lines;
use crate::cell::dialect::{Delimiter, Dialect, trim};
use crate::cell::record::{Form, Records};
use crate::cell::split::{self, Span, Splitter};

pub const QUOTE: Option<u8> = Some(b'"');

/// `#` always, and the rarer signs if a line starts with them.
pub fn comments(sample: &[u8]) -> Vec<String> {
    let opens_line = |sign: &&str| {
        let starts_line = |at: usize| {
            let before = sample[..at].iter().rfind(|byte| !b" \t".contains(byte));
            matches!(before, None | Some(b'\r' | b'\n'))
        };
        memchr::memmem::find_iter(sample, sign).any(starts_line)
    };
    ["#"].into_iter().chain(["%", "//"].into_iter().filter(opens_line)).map(String::from).collect()
}

/// Whether each line that has bars has one at both ends.
pub fn has_border(sample: &[u8], most_lines: usize) -> bool {
    let lines = split::lines(sample).take(most_lines).map(trim);
    lines.filter(|line| line.contains(&b'|')).all(|line| line.starts_with(b"|") && line.ends_with(b"|"))
}

/// Between tabs and bars, many programs quote nothing, and a quote is then a ditto mark or part of a word. That shows
/// where quotes would join cells or lines that have the right number of cells without them, and never others.
pub struct StrayQuotes {
    /// The first line from which they would make one well-formed row of several, so that there is room for doubt.
    pub doubtful_line: Option<u64>,
}

impl StrayQuotes {
    pub fn find(sample: &[u8], first_line: u64, quoting: &Dialect) -> Option<Self> {
        let delimiter = quoting.delimiter;
        if !matches!(delimiter, Delimiter::TAB | Delimiter::BAR) || memchr::memchr(b'"', sample).is_none() {
            return None;
        }
        let bare_width = |line: &[u8]| Splitter::new(line, delimiter, None).count();
        let unquoted = split::lines(sample).filter(|line| !line.contains(&b'"'));
        let width = commonest(unquoted.map(bare_width).filter(|&width| width > 1))?;
        let mut found = None;
        let mut records = Records::new(Lines::new(Box::new(sample), first_line), quoting);
        while let Ok(Some(record)) = records.read() {
            let inside = |span: &Span| &record.text[span.start..span.end];
            let joins_cells = record.spans.iter().any(|span| inside(span).iter().any(|&byte| delimiter.matches(byte)));
            if record.form == Form::Comment || !(joins_cells || record.is_joined() || record.form == Form::Unclosed) {
                // A program that quotes its names quotes what needs it.
                if record.line == first_line && record.spans.iter().any(|span| span.is_quoted()) {
                    return None;
                }
            } else if split::lines(record.text).all(|line| bare_width(line) == width) {
                let is_ditto = |span: Span| span.trimmed(record.text) == b"\"";
                let has_ditto = split::lines(record.text)
                    .next()
                    .is_some_and(|line| Splitter::new(line, delimiter, None).any(is_ditto));
                let stray = found.get_or_insert(Self { doubtful_line: None });
                if record.form == Form::Cells && !has_ditto {
                    stray.doubtful_line.get_or_insert(record.line);
                }
            } else if record.form == Form::Cells && record.spans.len() + usize::from(quoting.has_border) == width {
                return None;
            }
        }
        found
    }
}

/// Of equals, the greatest.
pub fn commonest(widths: impl Iterator<Item = usize>) -> Option<usize> {
    let mut widths = Vec::from_iter(widths);
    widths.sort_unstable();
    widths.chunk_by(usize::eq).max_by_key(|run| run.len()).map(|run| run[0])
}

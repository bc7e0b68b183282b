//! The fast path through a table: finds one cell of a simple row in one pass.
//!
//! Wherever it finds a cell, [`Splitter`](super::record::Splitter) would find the same one. It leaves any other row.

use super::record::{Delimiter, Span, is_blank};

/// The cell at index `column`, if the row is simple and has `width` cells.
#[inline]
pub fn find_cell(line: &[u8], delimiter: Delimiter, column: usize, width: usize) -> Option<Span> {
    let mut found = None;
    let mut count = 0;
    let visit = |span: Span| {
        if count == column {
            found = Some(span);
        }
        count += 1;
    };
    match delimiter {
        Delimiter::Byte(delimiter) => visit_delimited(line, delimiter, visit)?,
        Delimiter::Space => visit_spaced(line, visit)?,
        Delimiter::None => return Some(Span { start: 0, end: line.len(), is_quoted: false }),
        Delimiter::Gap => return None,
    }
    found.filter(|_| count == width)
}

/// Gives up at a quote that is not the first or the last byte of a cell.
#[inline]
fn visit_delimited(line: &[u8], delimiter: u8, mut visit: impl FnMut(Span)) -> Option<()> {
    let mut next = 0;
    while next <= line.len() {
        let is_quoted = line.get(next) == Some(&b'"');
        let start = next + usize::from(is_quoted);
        let stop = if is_quoted { b'"' } else { delimiter };
        let size = line[start..].iter().position(|&byte| byte == stop || byte == b'"');
        let end = size.map_or(line.len(), |size| start + size);
        let after = end + usize::from(is_quoted);
        if after > line.len() || line.get(after).is_some_and(|&byte| byte != delimiter) {
            return None;
        }
        visit(Span { start, end, is_quoted });
        next = after + 1;
    }
    Some(())
}

/// Gives up at a quote or a remark.
#[inline]
fn visit_spaced(line: &[u8], mut visit: impl FnMut(Span)) -> Option<()> {
    let mut start = 0;
    for (end, &byte) in line.iter().enumerate() {
        if is_blank(byte) {
            if start < end {
                visit(Span { start, end, is_quoted: false });
            }
            start = end + 1;
        } else if byte == b'"' || byte == b'#' {
            return None;
        }
    }
    if start < line.len() {
        visit(Span { start, end: line.len(), is_quoted: false });
    }
    Some(())
}

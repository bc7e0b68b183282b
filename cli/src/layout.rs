//! How a text file is laid out. Options set these fields, `guess` fills in the others, and `rows` follows them.

use std::ops::Range;

use encoding_rs::Encoding;

use crate::bytes::encoding::Charset;
use crate::cell::dialect::Dialect;
use crate::cell::numeral::Decimal;
use crate::cell::split::Span;
use crate::cell::time::DateOrder;
use crate::columns::Column;

#[derive(Clone)]
pub struct Layout {
    /// What the file is converted from, if it is.
    pub encoding: Option<&'static Encoding>,
    pub charset: Charset,
    /// The line that says `sep=;`, as Excel's may.
    pub declaration: Option<u64>,
    /// The header's lines, if it has any. The data starts at the end of this range.
    pub header: Range<u64>,
    pub dialect: Dialect,
    pub columns: Vec<Column>,
    pub shape: Shape,
}

#[derive(Clone)]
pub enum Shape {
    /// Every cell is a value.
    List(List),
    /// Each row has a cell in each column.
    Table(Table),
}

#[derive(Clone, Copy, PartialEq)]
pub enum List {
    /// Any number of values on a line.
    Wrapped,
    /// The sample has one value on each line, so a later "1 234,5" is one too.
    OneColumn,
    /// It is a list only because the sample has a single row.
    OneLine,
    /// As in `[1, 2]`, `x = c(1, 2)` or `array([1., 2.])`.
    Bracketed,
    /// Each line starts with the position of its first value, as in R's `[1] 2.5 3.5`.
    Numbered,
}

#[derive(Clone)]
pub struct Table {
    /// For each column, its names as the file has them, to know the header if it comes again.
    pub names: Vec<Vec<Vec<u8>>>,
    /// Where the cells lie in the first row of full width. Between spaces, that places the cells of a short row.
    pub first_spans: Vec<Span>,
    pub key: Key,
    /// The columns that have no value in the sample.
    pub unseen: Vec<usize>,
    /// What the sample's columns show, if they agree. It settles a column whose own cells do not.
    pub decimal: Option<Decimal>,
    pub dates: Option<DateOrder>,
    /// Whether the file has the habits of a place where 1.500 is fifteen hundred.
    pub doubts_point: bool,
}

/// The cell that tells a row of data from a note.
#[derive(Clone, Copy, PartialEq)]
pub enum Key {
    /// In a row of data, this column holds a date or a number.
    Value(usize),
    /// The first column holds words in any row.
    Name,
    /// Nothing does, so there are no notes.
    None,
}

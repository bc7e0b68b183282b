//! What the user has said about a file.

use encoding_rs::Encoding;

use crate::cell::dialect::Delimiter;
use crate::cell::numeral::Decimal;
use crate::cell::time::DateOrder;
use crate::columns::{Request, Role, Selector};

/// Whatever is `None` is detected.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// At most one for each role, with that for the values first.
    pub requests: Vec<Request>,
    /// Whether the values are words.
    pub text: bool,
    pub encoding: Option<&'static Encoding>,
    pub skip: u64,
    pub header: Option<u64>,
    pub delimiter: Option<Delimiter>,
    pub quote: Option<Option<u8>>,
    pub comments: Option<Vec<String>>,
    pub decimal: Option<Decimal>,
    pub dates: Option<DateOrder>,
    /// More words and numbers that stand for a missing value.
    pub missing: Vec<String>,
    /// Whether totals, notes and repeated headers are rows like any other.
    pub all_rows: bool,
    pub max_rows: Option<usize>,
    /// Whether to note the lines of each row.
    pub locates_rows: bool,
}

impl Options {
    /// The requests for columns other than that of the values.
    pub fn other_requests(&self) -> impl Iterator<Item = &Request> {
        self.requests.iter().filter(|request| request.role != Role::Value)
    }

    /// The names by which columns are asked for.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.requests.iter().filter_map(|request| match &request.selector {
            Selector::Name(name) => Some(name.as_str()),
            Selector::Position(_) => None,
        })
    }

    /// The greatest position by which one is asked for, from 1.
    pub fn position(&self) -> Option<usize> {
        let position = |request: &Request| match request.selector {
            Selector::Position(position) => Some(position),
            Selector::Name(_) => None,
        };
        self.requests.iter().filter_map(position).max()
    }

    pub fn holds_words(&self, role: Role) -> bool {
        role == Role::Group || (role == Role::Value && self.text)
    }
}

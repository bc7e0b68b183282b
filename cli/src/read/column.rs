//! Finds the column that `--column` names, in a table, an array or a sound.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result};
use crate::escape::{abridge, count_of, quote};
use crate::keys::composed;

/// A listing for people stops here.
const MOST_LISTED: usize = 60;

#[derive(Clone, Debug, PartialEq)]
pub enum Selector {
    Name(String),
    /// Counted from 1.
    Position(usize),
}

impl FromStr for Selector {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        match text.parse() {
            Ok(0) => Err("columns are counted from 1"),
            Ok(position) => Ok(Self::Position(position)),
            Err(_) if text.trim().is_empty() => Err("the name is empty"),
            Err(_) => Ok(Self::Name(text.trim().into())),
        }
    }
}

impl fmt::Display for Selector {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Name(name) => formatter.write_str(&quote(name)),
            Self::Position(position) => write!(formatter, "{position}"),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Column {
    /// One for each row of the header that names it.
    pub names: Vec<String>,
    /// What the names would be in other code pages.
    pub aliases: Vec<String>,
    pub example: Option<String>,
}

impl Column {
    pub fn named(name: &str) -> Self {
        Self { names: vec![name.into()], ..Self::default() }
    }

    pub fn is_called(&self, wanted: &str) -> bool {
        self.likeness(wanted).is_some()
    }

    fn likeness(&self, wanted: &str) -> Option<Likeness> {
        let listed = self.names.join(" / ");
        let names = || self.names.iter().chain(&self.aliases).chain([&listed]);
        let folded = fold(wanted);
        if self.names.iter().any(|name| name == wanted) {
            Some(Likeness::Same)
        } else if names().any(|name| fold(name) == folded) {
            Some(Likeness::OtherCase)
        } else {
            names().any(|name| fold(undecorated(name)) == folded).then_some(Likeness::Decorated)
        }
    }

    /// As in "column 2 (Price)".
    pub fn describe(&self, index: usize) -> String {
        if self.names.is_empty() {
            format!("column {}", index + 1)
        } else {
            format!("column {} ({})", index + 1, abridge(&self.names.join(" / "), 60))
        }
    }
}

/// How well a column's name matches the wanted one, with the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    Same,
    OtherCase,
    /// As "<CLOSE>", "Close*" and "Close (USD)" are for "close".
    Decorated,
}

fn fold(name: &str) -> String {
    composed(name).to_lowercase().split_whitespace().collect::<Vec<_>>().join(" ")
}

fn undecorated(name: &str) -> &str {
    let bare = name.trim_matches(['<', '>', '[', ']', '*', '#']);
    bare.split(['(', '[']).next().unwrap_or(bare)
}

/// A value of `--column`.
#[derive(Clone, Debug)]
pub struct Request {
    pub selector: Selector,
    /// Whether it was given once for several files. Then it does not bind a file that has only one column.
    pub is_shared: bool,
}

impl Request {
    /// The index of the column. It is `None` where the request does not bind.
    pub fn find(&self, columns: &[Column]) -> Result<Option<usize>> {
        let name = match &self.selector {
            Selector::Position(position) if *position <= columns.len() => return Ok(Some(position - 1)),
            // Too large for a position, it may be a name, such as a year.
            Selector::Position(position) => &position.to_string(),
            Selector::Name(name) => name,
        };
        let likenesses: Vec<_> = columns.iter().map(|column| column.likeness(name)).collect();
        let best = likenesses.iter().flatten().min().copied();
        let found: Vec<usize> =
            (0..columns.len()).filter(|&index| best.is_some() && likenesses[index] == best).collect();
        match found[..] {
            [index] => Ok(Some(index)),
            [] if self.is_shared && columns.len() == 1 => Ok(None),
            [] => Err(refusal(&format!("there is no column {}", self.selector), columns)),
            _ => Err(refusal(&format!("{} are called {}", count_of(found.len(), "column"), self.selector), columns)),
        }
    }
}

/// Refuses a file for `cause`, and lists its columns.
pub fn refusal(cause: &str, columns: &[Column]) -> Error {
    let shown = &columns[..columns.len().min(MOST_LISTED)];
    let names: Vec<String> = shown.iter().map(|column| abridge(&column.names.join(" / "), 60)).collect();
    let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
    let mut message = format!("{cause}. Choose one with --column NAME or --column N:");
    for (index, (column, name)) in shown.iter().zip(names).enumerate() {
        let example = column.example.as_deref().map(quote).unwrap_or_default();
        message += format!("\n{:4}  {name:width$}  {example}", index + 1).trim_end();
    }
    if columns.len() > shown.len() {
        message += &format!("\n      and {} more", columns.len() - shown.len());
    }
    Error::new(message)
}

//! Finds the column that an option names, in a table, an array or a sound.

use std::fmt;
use std::str::FromStr;

use crate::bytes::encoding::composed;
use crate::error::{Error, Result};
use crate::escape::{abridge, count_of, quote};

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
        } else if names().any(|name| fold(undecorated(name)) == folded) {
            Some(Likeness::Decorated)
        } else {
            let before_comma = |name: &String| Some(fold(undecorated(name).split_once(',')?.0));
            names().filter_map(before_comma).any(|name| name == folded).then_some(Likeness::BeforeComma)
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
    /// As "Temp, °C" is for "temp".
    BeforeComma,
}

fn fold(name: &str) -> String {
    composed(name).to_lowercase().split_whitespace().collect::<Vec<_>>().join(" ")
}

fn undecorated(name: &str) -> &str {
    let bare = name.trim_matches(['<', '>', '[', ']', '*', '#']);
    bare.split(['(', '[']).next().unwrap_or(bare)
}

/// What a column is read for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Value,
    X,
    Weight,
    Group,
}

impl Role {
    pub fn option(self) -> &'static str {
        match self {
            Self::Value => "--column",
            Self::X => "--x",
            Self::Weight => "--weight",
            Self::Group => "--group",
        }
    }
}

/// An option that names a column.
#[derive(Clone, Debug)]
pub struct Request {
    pub role: Role,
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
            [] => Err(refusal(&format!("there is no column {}", self.selector), self.role, columns)),
            _ => {
                let cause = format!("{} are called {}", count_of(found.len(), "column"), self.selector);
                Err(refusal(&cause, self.role, columns))
            }
        }
    }
}

/// The column that is read for a role.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    pub role: Role,
    pub index: usize,
    /// Whether an option named it.
    pub is_requested: bool,
}

/// The columns for the values and then for the other roles. If no request names the first, `default` chooses it, and
/// is given the columns that the others have not taken.
pub fn choose(
    requests: &[Request],
    columns: &[Column],
    default: impl FnOnce(&[usize]) -> Result<usize>,
) -> Result<Vec<Choice>> {
    let mut choices = Vec::new();
    for request in requests {
        choices.extend(request.find(columns)?.map(|index| Choice { role: request.role, index, is_requested: true }));
    }
    if choices.first().is_none_or(|first| first.role != Role::Value) {
        let is_free = |&index: &usize| columns.len() == 1 || choices.iter().all(|choice| choice.index != index);
        let index = default(&Vec::from_iter((0..columns.len()).filter(is_free)))?;
        choices.insert(0, Choice { role: Role::Value, index, is_requested: false });
    }
    Ok(choices)
}

/// Refuses a file for `cause`, and lists its columns.
pub fn refusal(cause: &str, role: Role, columns: &[Column]) -> Error {
    let option = role.option();
    Error::new(format!("{cause}. Choose one with {option} NAME or {option} N:{}", listing(columns)))
}

/// A line for each column, with a line end before it.
pub fn listing(columns: &[Column]) -> String {
    let shown = &columns[..columns.len().min(MOST_LISTED)];
    let names: Vec<String> = shown.iter().map(|column| abridge(&column.names.join(" / "), 60)).collect();
    let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
    let mut message = String::new();
    for (index, (column, name)) in shown.iter().zip(names).enumerate() {
        let example = column.example.as_deref().map(quote).unwrap_or_default();
        message += format!("\n{:4}  {name:width$}  {example}", index + 1).trim_end();
    }
    if columns.len() > shown.len() {
        message += &format!("\n      and {} more", columns.len() - shown.len());
    }
    message
}

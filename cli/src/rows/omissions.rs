//! Counts the lines that are not read as rows and might have been, for a warning about each kind.

use crate::bytes::encoding::Charset;
use crate::cell::dialect::trim;
use crate::cell::record::Record;
use crate::escape::{count_of, quote};

#[derive(Clone, Copy, PartialEq)]
pub enum Omission {
    Footer,
    RepeatedHeader,
    Rule,
    Comment,
    /// What follows a `#` in a row that is short without it.
    Remark,
    /// Quotes made one row of several.
    JoinedLines,
    /// A row is short, and would not be if its quotes were ordinary characters.
    JoinedCells,
    /// A row is uneven, and has a quote that is taken for an ordinary character.
    CutCell,
    /// In a table of one column, what follows the value.
    Flag,
}

struct Tally {
    omission: Omission,
    count: usize,
    first_line: u64,
    first_text: String,
}

pub struct Omissions {
    charset: Charset,
    tallies: Vec<Tally>,
}

impl Omissions {
    pub fn new(charset: Charset) -> Self {
        Self { charset, tallies: Vec::new() }
    }

    #[cold]
    pub fn add(&mut self, omission: Omission, record: &Record) {
        if let Some(tally) = self.tallies.iter_mut().find(|tally| tally.omission == omission) {
            tally.count += 1;
        } else {
            let first_text = quote(&self.charset.decode(trim(record.text)));
            self.tallies.push(Tally { omission, count: 1, first_line: record.line, first_text });
        }
    }

    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.tallies.iter().map(|Tally { omission, count, first_line, first_text }| {
            let rows = count_of(*count, "row");
            let left_out = |noun: &str| format!("left out {}", count_of(*count, noun));
            let (what, remedy) = match omission {
                Omission::Footer => (format!("left out {rows} below the data"), "--all-rows"),
                Omission::RepeatedHeader => (left_out("repeated header"), "--all-rows"),
                Omission::Rule => (left_out("ruled line"), "--all-rows"),
                Omission::Comment => (left_out("commented row"), "--comment none"),
                Omission::JoinedCells => (format!("quotes join cells, and so leave {rows} short"), "--quote none"),
                Omission::CutCell => {
                    (format!("quotes are ordinary characters in {rows} of an odd width"), "--quote '\"'")
                }
                Omission::Remark => (format!("left out a remark that leaves {rows} short"), "--comment none"),
                Omission::JoinedLines => (format!("quotes join lines that look like rows into {rows}"), "--quote none"),
                Omission::Flag => (format!("left out what follows the value in {rows}"), "--delimiter none"),
            };
            format!("{what}, from line {first_line}: {first_text}. If that is wrong, give {remedy}")
        })
    }
}

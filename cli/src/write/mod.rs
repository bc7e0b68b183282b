//! Writes the answer: a table for people, CSV and JSON for programs, and a picture.

mod csv;
mod json;
pub mod plot;
mod table;

use std::io::{self, Write};

pub use self::csv::matrix;
use crate::series::{Notation, Series};

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Format {
    Table,
    Csv,
    Json,
}

/// A subsequence, and the files that it is in. Each slice has one item for each file, of which there is at least one.
pub struct Answer<'a> {
    pub names: &'a [String],
    pub series: &'a [Series],
    /// Among a file's values, and so not counting its gaps.
    pub indices: &'a [Vec<usize>],
}

impl Answer<'_> {
    pub fn length(&self) -> usize {
        self.indices[0].len()
    }

    fn is_text(&self) -> bool {
        self.series[0].notation == Notation::Words
    }

    /// The values, as the first file has them.
    fn values(&self) -> Vec<String> {
        self.series[0].spell(&self.indices[0])
    }

    /// The data row in which a file has the value at `position` of the subsequence.
    fn row(&self, file: usize, position: usize) -> usize {
        self.series[file].gaps.row_of(self.indices[file][position])
    }

    /// That row in each file.
    fn rows(&self, position: usize) -> impl Iterator<Item = String> {
        (0..self.names.len()).map(move |file| self.row(file, position).to_string())
    }
}

pub fn answer(out: &mut impl Write, format: Format, answer: &Answer) -> io::Result<()> {
    match format {
        Format::Table => table::write(out, answer),
        Format::Csv => csv::write(out, answer),
        Format::Json => json::write(out, answer),
    }
}

pub fn length(out: &mut impl Write, format: Format, length: usize) -> io::Result<()> {
    match format {
        Format::Table => writeln!(out, "length: {length}"),
        Format::Csv => writeln!(out, "length\n{length}"),
        Format::Json => writeln!(out, "{{\"length\": {length}}}"),
    }
}

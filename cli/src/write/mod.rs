//! Writes the answer: a table for people, CSV and JSON for programs, a picture, or the file's own rows.

mod answer;
mod csv;
pub mod explain;
mod json;
pub mod plot;
pub mod print;
mod table;

use std::io::{self, Write};

pub use self::answer::{Answer, Total};
pub use self::csv::matrix;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Format {
    Table,
    Csv,
    Json,
}

pub fn answer(out: &mut impl Write, format: Format, answer: &Answer) -> io::Result<()> {
    match format {
        Format::Table => table::write(out, answer),
        Format::Csv => csv::write(out, answer),
        Format::Json => json::write(out, answer),
    }
}

/// The length alone, and the weight if there is one.
pub fn total(out: &mut impl Write, format: Format, total: Total) -> io::Result<()> {
    match format {
        Format::Table => table::write_total(out, total),
        Format::Csv => writeln!(out, "length\n{}", total.length),
        Format::Json => json::write_total(out, total),
    }
}

//! CSV, which a spreadsheet may open.

use std::io::{self, Write};

use csv::{QuoteStyle, Writer, WriterBuilder};

use super::answer::Answer;
use crate::escape::printable;

pub fn write(out: &mut impl Write, answer: &Answer) -> io::Result<()> {
    let mut writer = writer(out, answer.names, answer.is_text());
    write_row(&mut writer, "value".into(), answer.names.iter().map(|name| inert(name)))?;
    for (position, value) in answer.values().into_iter().enumerate() {
        let value = if answer.is_text() { inert(&value) } else { printable(&value) };
        write_row(&mut writer, value, answer.rows(position))?;
    }
    writer.flush()
}

/// `lengths` has a row for each of the files.
pub fn matrix(out: &mut impl Write, names: &[String], lengths: &[u32]) -> io::Result<()> {
    let mut writer = writer(out, names, false);
    write_row(&mut writer, "file".into(), names.iter().map(|name| inert(name)))?;
    for (name, row) in names.iter().zip(lengths.chunks(names.len())) {
        write_row(&mut writer, inert(name), row.iter().map(u32::to_string))?;
    }
    writer.flush()
}

/// Words are all quoted where a spreadsheet that splits at semicolons could otherwise find a formula inside one.
fn writer<W: Write>(out: W, names: &[String], has_words: bool) -> Writer<W> {
    let quotes_words = has_words || names.iter().any(|name| name.contains(';'));
    let style = if quotes_words { QuoteStyle::NonNumeric } else { QuoteStyle::Necessary };
    WriterBuilder::new().quote_style(style).from_writer(out)
}

fn write_row(writer: &mut Writer<impl Write>, first: String, rest: impl Iterator<Item = String>) -> io::Result<()> {
    // The crate's own conversion would hide a closed pipe inside another kind of error.
    writer.write_record([first].into_iter().chain(rest)).map_err(|error| match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    })
}

/// Text that neither a terminal nor a spreadsheet will act on. An apostrophe is the spreadsheets' own mark for text.
fn inert(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    if is_formula { format!("'{}", printable(text)) } else { printable(text) }
}

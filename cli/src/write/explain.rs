//! `--explain`: what was made of a file, with the options that would fix that reading.

use std::io::{self, Write};

use encoding_rs::UTF_8;

use super::table::{aligned, widths};
use crate::columns::{Role, listing};
use crate::escape::{abridge, count_of, printable};
use crate::layout::{Layout, Shape};
use crate::options::Options;
use crate::read::Reading;
use crate::series::{Notation, Series};

const VALUES_SHOWN: usize = 5;

pub fn write(out: &mut impl Write, name: &str, reading: &Reading, options: &Options) -> io::Result<()> {
    // It was refused before there was anything to show.
    if reading.columns.is_empty() {
        return Ok(());
    }
    writeln!(out, "{}: {}", printable(name), reading.kind)?;
    let layout = reading.layout.iter().flat_map(|layout| layout_options(layout, options));
    writeln!(out, "options: {}", Vec::from_iter(layout.chain(value_options(reading, options))).join(" "))?;
    if reading.columns.len() > 1 || !reading.columns[0].names.is_empty() {
        writeln!(out, "columns:{}", listing(&reading.columns))?;
    }
    let Some(values) = reading.series.first() else { return Ok(()) };
    let held = if values.notation == Notation::Words { "words".into() } else { values.measure.to_string() };
    writeln!(out, "values: {} in {}, read as {held}", values.len(), count_of(values.row_count(), "row"))?;
    if values.is_empty() {
        return Ok(());
    }
    let rows = first_values(reading);
    let widths = widths(&rows);
    rows.iter().try_for_each(|row| writeln!(out, "  {}", aligned(row, &widths)))
}

/// An option and its value, as a shell takes them.
fn option(name: &str, value: impl ToString) -> String {
    let value = printable(&value.to_string());
    let separator = if value.starts_with('-') { '=' } else { ' ' };
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-_.,:/%".contains(&byte);
    if !value.is_empty() && value.bytes().all(is_plain) {
        format!("{name}{separator}{value}")
    } else {
        format!("{name}{separator}'{}'", value.replace('\'', r"'\''"))
    }
}

fn layout_options(layout: &Layout, options: &Options) -> Vec<String> {
    let Layout { charset, header, dialect, .. } = layout;
    let encoding = if charset.is_legacy { charset.code_page } else { layout.encoding.unwrap_or(UTF_8) };
    let mut all = vec![
        option("--encoding", encoding.name().to_lowercase()),
        option("--skip", header.start - 1),
        option("--header", header.end - header.start),
        option("--delimiter", dialect.delimiter),
        option("--quote", dialect.quote.map_or("none".into(), |quote| char::from(quote).to_string())),
    ];
    all.extend(dialect.comments.iter().map(|sign| option("--comment", sign)));
    all.extend(dialect.comments.is_empty().then(|| option("--comment", "none")));
    all.extend(options.all_rows.then(|| "--all-rows".into()));
    all.extend(options.text.then(|| "--text".into()));
    all
}

fn value_options(reading: &Reading, options: &Options) -> Vec<String> {
    let mut all = Vec::new();
    for series in &reading.series {
        match series.notation {
            Notation::Numerals(decimal) => all.push(option("--decimal", decimal.mark())),
            Notation::Times(Some(order)) => all.push(option("--dates", order)),
            _ => {}
        }
    }
    // An option holds for all columns, so there is none for a matter on which they differ.
    all.sort();
    all.dedup();
    let same_option = |left: &String, right: &String| left.split(' ').next() == right.split(' ').next();
    let mut all: Vec<String> = all.chunk_by(same_option).filter(|chunk| chunk.len() == 1).flatten().cloned().collect();

    all.extend(options.missing.iter().map(|word| option("--missing", word)));
    all.extend(options.max_rows.map(|most| option("--max-rows", most)));
    if reading.layout.as_ref().is_none_or(|layout| matches!(layout.shape, Shape::Table(_))) {
        all.extend(reading.choices.iter().map(|choice| option(choice.role.option(), choice.index + 1)));
    }
    all
}

/// With a row of headings.
fn first_values(reading: &Reading) -> Vec<Vec<String>> {
    let indices = Vec::from_iter(0..reading.values().len().min(VALUES_SHOWN));
    let rows = || indices.iter().map(|&index| reading.values().gaps.row_of(index));
    let mut columns: Vec<(&str, Vec<String>)> = Vec::new();
    if reading.layout.is_some() {
        columns.push(("line", rows().map(|row| reading.row_lines[row].start.to_string()).collect()));
    }
    columns.push(("index", rows().map(|row| row.to_string()).collect()));
    for (choice, series) in reading.choices.iter().zip(&reading.series) {
        let heading = if choice.role == Role::Value { "value" } else { choice.role.option().trim_start_matches('-') };
        columns.push((heading, as_read(series, &indices)));
    }
    let headings = columns.iter().map(|(heading, _)| heading.to_string()).collect();
    let row = |&index: &usize| columns.iter().map(|(_, cells)| cells[index].clone()).collect();
    [headings].into_iter().chain(indices.iter().map(row)).collect()
}

/// In one standard form, which shows how each was understood.
fn as_read(series: &Series, indices: &[usize]) -> Vec<String> {
    if series.notation == Notation::Words {
        return series.spell(indices).iter().map(|word| abridge(word, 40)).collect();
    }
    indices.iter().map(|&index| series.standard(index)).collect()
}

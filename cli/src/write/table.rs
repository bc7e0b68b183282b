//! The table for people.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::answer::{Answer, Total};
use crate::escape::{abridge, printable};

const SHOWN_AT_EACH_END: usize = 10;
const MOST_CHARACTERS_IN_VALUE: usize = 60;

/// The weight is left out where it says no more than the length.
pub fn write_total(out: &mut impl Write, total: Total) -> io::Result<()> {
    writeln!(out, "length: {}", total.length)?;
    let weight = total.weight.filter(|&weight| weight != total.length as f64);
    weight.map_or(Ok(()), |weight| writeln!(out, "weight: {weight}"))
}

pub fn write(out: &mut impl Write, answer: &Answer) -> io::Result<()> {
    let length = answer.length();
    write_total(out, answer.total)?;
    if length == 0 {
        return Ok(());
    }
    let hidden = if length > 3 * SHOWN_AT_EACH_END { SHOWN_AT_EACH_END..length - SHOWN_AT_EACH_END } else { 0..0 };
    let positions: Vec<usize> = (0..hidden.start).chain(hidden.end..length).collect();
    let indices: Vec<usize> = positions.iter().map(|&position| answer.indices[0][position]).collect();

    let headings = answer.names.iter().map(|name| format!("index in {}", printable(name)));
    let mut rows: Vec<Vec<String>> = vec![["value".into()].into_iter().chain(headings).collect()];
    for (value, &position) in answer.series(0).show(&indices).iter().zip(&positions) {
        rows.push([abridge(value, MOST_CHARACTERS_IN_VALUE)].into_iter().chain(answer.rows(position)).collect());
    }
    let widths = widths(&rows);
    for (number, row) in rows.iter().enumerate() {
        writeln!(out, "{}", aligned(row, &widths))?;
        if number == hidden.start && !hidden.is_empty() {
            writeln!(out, "{:>1$}  ({2} more)", "...", widths[0], hidden.len())?;
        }
    }
    Ok(())
}

pub fn widths(rows: &[Vec<String>]) -> Vec<usize> {
    let widest = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
    (0..rows[0].len()).map(widest).collect()
}

pub fn aligned(row: &[String], widths: &[usize]) -> String {
    let pad = |(cell, width): (&String, &usize)| " ".repeat(width - cell.width()) + cell;
    row.iter().zip(widths).map(pad).collect::<Vec<_>>().join("  ")
}

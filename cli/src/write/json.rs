//! JSON. It is written directly, since a number must keep its own digits and a string needs more escapes than usual.

use std::fmt::{Display, Write as _};
use std::io::{self, Write};

use super::answer::{Answer, Total};
use crate::cell::numeral::plain_spelling;
use crate::escape::is_unsafe;
use crate::series::Notation;

pub fn write(out: &mut impl Write, answer: &Answer) -> io::Result<()> {
    write_opening(out, answer.total)?;
    write!(out, ", \"values\": ")?;
    let notation = answer.series(0).notation;
    write_list(out, answer.values().into_iter().map(|value| literal(value, notation)))?;
    write!(out, ", \"indices\": [")?;
    for file in 0..answer.names.len() {
        write!(out, "{}", if file > 0 { ", " } else { "" })?;
        write_list(out, (0..answer.length()).map(|position| answer.row(file, position)))?;
    }
    writeln!(out, "]}}")
}

pub fn write_total(out: &mut impl Write, total: Total) -> io::Result<()> {
    write_opening(out, total)?;
    writeln!(out, "}}")
}

fn write_opening(out: &mut impl Write, total: Total) -> io::Result<()> {
    write!(out, "{{\"length\": {}", total.length)?;
    total.weight.map_or(Ok(()), |weight| write!(out, ", \"weight\": {weight}"))
}

fn write_list(out: &mut impl Write, items: impl Iterator<Item = impl Display>) -> io::Result<()> {
    write!(out, "[")?;
    for (index, item) in items.enumerate() {
        write!(out, "{}{item}", if index > 0 { ", " } else { "" })?;
    }
    write!(out, "]")
}

fn literal(value: String, notation: Notation) -> String {
    match notation {
        Notation::Words | Notation::Times(_) => string(&value),
        Notation::Numerals(decimal) => plain_spelling(&value, decimal).expect("it was read as a number"),
        // JSON has no infinity, but its parsers read this as one.
        Notation::Binary | Notation::NarrowFloats => value.replace("inf", "1e999"),
    }
}

fn string(text: &str) -> String {
    let mut literal = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => literal.extend(['\\', character]),
            _ if is_unsafe(character) => write!(literal, "\\u{:04x}", u32::from(character)).expect("a string grows"),
            _ => literal.push(character),
        }
    }
    literal + "\""
}

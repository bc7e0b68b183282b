//! JSON. It is written directly, since a number must keep its own digits and a string needs more escapes than usual.

use std::fmt::{Display, Write as _};
use std::io::{self, Write};

use super::Answer;
use crate::escape::is_unsafe;
use crate::read::plain_spelling;
use crate::series::Notation;

pub fn write(out: &mut impl Write, answer: &Answer) -> io::Result<()> {
    write!(out, "{{\"length\": {}, \"values\": ", answer.length())?;
    let notation = answer.series[0].notation;
    write_list(out, answer.values().into_iter().map(|value| literal(value, notation)))?;
    write!(out, ", \"indices\": [")?;
    for file in 0..answer.names.len() {
        write!(out, "{}", if file > 0 { ", " } else { "" })?;
        write_list(out, (0..answer.length()).map(|position| answer.row(file, position)))?;
    }
    writeln!(out, "]}}")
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
        Notation::Words => string(&value),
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

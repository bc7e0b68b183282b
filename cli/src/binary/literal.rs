//! The few Python literals that a `.npy` header is written in.
//!
//! The crates for this bring a parser generator, and with it assembly code and the need for a C compiler.

use crate::error::{Error, Result};

/// A structured array's header has brackets 4 deep, and 2 more for each structure inside another.
const MAX_DEPTH: usize = 32;

#[derive(Debug, PartialEq)]
pub enum Literal {
    Text(String),
    /// A number, or a name such as `True`.
    Word(String),
    /// A tuple or a list, or a dictionary's keys and values in turn.
    Items(Vec<Literal>),
}

pub fn damaged() -> Error {
    Error::new("its header is damaged")
}

pub fn parse(mut text: &str) -> Result<Literal> {
    take_literal(&mut text, 0)
}

fn take_literal(rest: &mut &str, depth: usize) -> Result<Literal> {
    *rest = rest.trim_start();
    // Python 2 put a u before a string that is not bytes.
    *rest = rest.strip_prefix('u').filter(|after| after.starts_with(['\'', '"'])).unwrap_or(rest);
    match rest.chars().next().ok_or_else(damaged)? {
        _ if depth > MAX_DEPTH => Err(Error::new("its header is nested too deeply")),
        '(' => take_items(rest, ')', depth),
        '[' => take_items(rest, ']', depth),
        '{' => take_items(rest, '}', depth),
        quote @ ('\'' | '"') => take_text(rest, quote).map(Literal::Text).ok_or_else(damaged),
        _ => {
            let (word, after) = rest.split_at(rest.bytes().take_while(u8::is_ascii_alphanumeric).count());
            *rest = after;
            if word.is_empty() { Err(damaged()) } else { Ok(Literal::Word(word.into())) }
        }
    }
}

fn take_items(rest: &mut &str, closing: char, depth: usize) -> Result<Literal> {
    let mut items = Vec::new();
    *rest = &rest[1..];
    loop {
        if let Some(after) = rest.trim_start().strip_prefix(closing) {
            *rest = after;
            return Ok(Literal::Items(items));
        }
        items.push(take_literal(rest, depth + 1)?);
        *rest = rest.trim_start();
        if !rest.starts_with(closing) {
            *rest = rest.strip_prefix([',', ':']).ok_or_else(damaged)?;
        }
    }
}

fn take_text(rest: &mut &str, quote: char) -> Option<String> {
    let mut characters = rest[1..].chars();
    let mut text = String::new();
    loop {
        let character = characters.next()?;
        if character == quote {
            *rest = characters.as_str();
            return Some(text);
        }
        let escape = if character == '\\' { Some(characters.next()?) } else { None };
        let mut code_point = |digits: usize| {
            let digits: String = characters.by_ref().take(digits).collect();
            Some(char::from_u32(u32::from_str_radix(&digits, 16).ok()?).unwrap_or(char::REPLACEMENT_CHARACTER))
        };
        text.push(match escape {
            None => character,
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            Some('x') => code_point(2)?,
            Some('u') => code_point(4)?,
            Some('U') => code_point(8)?,
            Some(other) => other,
        });
    }
}

//! The brackets around a list that was typed in a programming language.

use super::dialect::{is_blank, trim};

/// What follows the brackets that open a list, and any name before them.
pub fn after_opening(line: &[u8]) -> Option<&[u8]> {
    let is_opening = |byte: &u8| b"[({".contains(byte);
    // The name may have brackets of its own, as in `int a[] = {`.
    let equals = line
        .iter()
        .position(|&byte| byte == b'=')
        .filter(|&equals| trim(&line[equals + 1..]).first().is_some_and(is_opening));
    let from = equals.unwrap_or(0);
    let (name, rest) = line.split_at(from + line[from..].iter().position(is_opening)?);
    let name = trim(name);
    let is_assignment = name.ends_with(b"=") || name.ends_with(b"<-");
    let last_word = name.rsplit(|byte| !byte.is_ascii_alphanumeric() && *byte != b'!').next()?;
    let is_call = [&b"c"[..], b"array", b"tensor", b"list", b"vec!"].contains(&last_word);
    let inside = rest.strip_prefix(b"([").unwrap_or(&rest[1..]);
    (name.is_empty() || is_assignment || is_call).then_some(inside)
}

pub fn is_closing(byte: &u8) -> bool {
    b"])}".contains(byte)
}

/// Whether text is only closing brackets and the like, with at most NumPy's remarks on the array.
pub fn is_ending(text: &[u8]) -> bool {
    let rest = text.iter().position(|byte| !is_closing(byte) && !is_blank(*byte) && !b",;".contains(byte));
    rest.is_none_or(|start| text[start..].starts_with(b"dtype="))
}

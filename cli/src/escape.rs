//! Keeps the text of a file from acting on whatever shows it.

/// Whether a character can drive a terminal, reorder the text around it, or is forbidden in XML.
pub fn is_unsafe(character: char) -> bool {
    let breaks_or_reorders = matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    character.is_control() || breaks_or_reorders || matches!(character, '\u{FFFE}' | '\u{FFFF}')
}

/// Spells out the unsafe characters, as in `\u{1b}`.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if is_unsafe(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// Printable text from at most the first `limit` characters.
pub fn abridge(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        Some((end, _)) => format!("{}...", printable(&text[..end])),
        None => printable(text),
    }
}

/// A cell or a name, for a message.
pub fn quote(text: &str) -> String {
    format!("\"{}\"", abridge(text, 40))
}

/// As in "1 row" and "2 rows".
pub fn count_of(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

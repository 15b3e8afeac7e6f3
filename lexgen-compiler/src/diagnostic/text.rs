//! Shows users' text in a message, where it must stay text.

use std::ops::Range;

/// Two more lines for a message: the line of `pattern` that holds `place`, and carets under it.
/// Stable Rust cannot point inside a literal.
pub fn mark(pattern: &str, place: Range<usize>) -> String {
    const CONTEXT: usize = 40;
    let (Some(head), Some(marked), Some(tail)) = (
        pattern.get(..place.start),
        pattern.get(place.clone()),
        pattern.get(place.end..),
    ) else {
        return String::new();
    };
    let head = head.rsplit('\n').next().unwrap_or("");
    let head = match head.char_indices().rev().nth(CONTEXT) {
        Some((cut, _)) => format!("…{}", printable(&head[cut..])),
        None => printable(head),
    };
    let marked = printable(&clip(marked, CONTEXT));
    let tail = printable(&clip(tail.split('\n').next().unwrap_or(""), CONTEXT));
    let indent = " ".repeat(head.chars().count());
    let carets = "^".repeat(marked.chars().count().max(1));
    format!("\n    {head}{marked}{tail}\n    {indent}{carets}")
}

/// At most `limit` characters of `text`, and an ellipsis if there were more.
pub fn clip(text: &str, limit: usize) -> String {
    text.char_indices()
        .nth(limit)
        .map_or_else(|| text.to_owned(), |(cut, _)| format!("{}…", &text[..cut]))
}

/// `text` with the characters escaped that could move a terminal's cursor or reorder a line.
pub fn printable(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        if character.is_control()
            || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FEFF}')
        {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// `bytes` as a string literal, with escapes for what is not UTF-8.
pub fn quoted(bytes: &[u8]) -> String {
    let mut shown = String::from('"');
    for chunk in bytes.utf8_chunks() {
        let valid = format!("{:?}", chunk.valid());
        shown.push_str(&valid[1..valid.len() - 1]);
        shown.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    shown + "\""
}

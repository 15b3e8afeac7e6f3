//! Errors and warnings, collected so that a user sees all of them at once.

use std::ops::Range;

use proc_macro2::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Error,
    Warning,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub level: Level,
    pub span: Span,
    /// What is wrong. Any further lines show where.
    pub message: String,
    /// How to put it right.
    pub help: String,
}

#[derive(Debug, Default)]
pub struct Diagnostics(pub Vec<Diagnostic>);

impl Diagnostics {
    pub fn error(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.0.push(Diagnostic { level: Level::Error, span, message: message.into(), help: help.into() });
    }

    pub fn warning(&mut self, span: Span, message: String, help: impl Into<String>) {
        self.0.push(Diagnostic { level: Level::Warning, span, message, help: help.into() });
    }

    pub fn syntax(&mut self, errors: syn::Error, help: &str) {
        for error in errors {
            self.error(error.span(), error.to_string(), help);
        }
    }

    pub fn has_errors(&self) -> bool {
        self.0.iter().any(|diagnostic| diagnostic.level == Level::Error)
    }
}

/// Help for a name that is not among `known`: the nearest of them, or else all.
pub fn suggest<S: AsRef<str>>(name: &str, known: &[S]) -> String {
    let known: Vec<&str> = known.iter().map(AsRef::as_ref).collect();
    let distance = |other: &str| edit_distance(&name.to_lowercase(), &other.to_lowercase());
    match known.iter().min_by_key(|other| distance(other)) {
        Some(nearest) if distance(nearest) <= (name.len() / 3).max(1) => format!("did you mean `{nearest}`?"),
        _ => format!("expected one of `{}`", known.join("`, `")),
    }
}

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
fn edit_distance(a: &str, b: &str) -> usize {
    let (a, b) = (a.as_bytes(), b.as_bytes());
    let mut rows = vec![(0..=b.len()).collect::<Vec<_>>()];
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let swapped = i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j];
            let replace = if swapped { rows[i - 1][j - 1] + 1 } else { rows[i][j] + usize::from(a[i] != b[j]) };
            row.push(replace.min(rows[i][j + 1] + 1).min(row[j] + 1));
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}

/// Two more lines for a message: the line of `pattern` that holds `place`, and carets under it.
/// Stable Rust cannot point inside a literal.
pub fn mark(pattern: &str, place: Range<usize>) -> String {
    const CONTEXT: usize = 40;
    let (Some(head), Some(marked), Some(tail)) =
        (pattern.get(..place.start), pattern.get(place.clone()), pattern.get(place.end..))
    else {
        return String::new();
    };
    let head = head.rsplit('\n').next().unwrap_or("");
    let head = match head.char_indices().rev().nth(CONTEXT) {
        Some((cut, _)) => format!("…{}", printable(&head[cut..])),
        None => printable(head),
    };
    let (marked, tail) =
        (printable(&clip(marked, CONTEXT)), printable(&clip(tail.split('\n').next().unwrap_or(""), CONTEXT)));
    let (indent, carets) = (" ".repeat(head.chars().count()), "^".repeat(marked.chars().count().max(1)));
    format!("\n    {head}{marked}{tail}\n    {indent}{carets}")
}

/// At most `limit` characters of `text`, and an ellipsis if there were more.
pub fn clip(text: &str, limit: usize) -> String {
    text.char_indices().nth(limit).map_or_else(|| text.to_owned(), |(cut, _)| format!("{}…", &text[..cut]))
}

/// `text` with the characters escaped that could move a terminal's cursor or reorder a line.
pub fn printable(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        if character.is_control() || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FEFF}')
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

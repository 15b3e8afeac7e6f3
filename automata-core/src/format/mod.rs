//! Automata as text: the line format of the UMBC simulators for words, and Timbuk for trees.
//!
//! The readers take a byte-order mark, any line ending, any white space, `//` comments, and keywords in
//! any letter case. Names are case-sensitive. A file prints in the format it was read from.
//!
//! ```
//! use automata_core::format::WordFile;
//!
//! let file: WordFile = "start p\nfinal q\np a q\nenddef\ntape a".parse()?;
//! let dfa = file.to_dfa().expect("it is deterministic");
//! assert!(file.word(&file.tapes()[0]).is_ok_and(|word| dfa.accepts(word)));
//! # Ok::<(), automata_core::format::ParseError>(())
//! ```

mod cursor;
mod terms;
mod timbuk;
mod words;

use std::collections::HashMap;
use std::fmt;

pub use timbuk::TreeFile;
pub use words::WordFile;

/// What is wrong with a text, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    line: usize,
    column: usize,
    message: String,
}

impl ParseError {
    /// `place` is a part of `text`.
    fn new(text: &str, place: &str, message: impl Into<String>) -> Self {
        let before = &text[..place.as_ptr().addr() - text.as_ptr().addr()];
        let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let line = before
            .rsplit(['\n', '\r'])
            .next()
            .unwrap_or("")
            .trim_start_matches('\u{FEFF}');
        Self {
            line: breaks + 1,
            column: line.chars().count() + 1,
            message: message.into(),
        }
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The cause without the place. It may quote the text.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line, self.column, self.message)
    }
}

impl std::error::Error for ParseError {}

/// The lines that are not blank, without comments and outer white space.
fn lines(text: &str) -> Result<impl Iterator<Item = &str>, ParseError> {
    if let Some((at, control)) = text
        .match_indices(|c: char| c.is_control() && !is_space(c))
        .next()
    {
        return Err(ParseError::new(
            text,
            &text[at..],
            format!("unexpected control character {control:?}"),
        ));
    }
    let lines = text
        .split(['\n', '\r'])
        .map(|line| line.split("//").next().unwrap_or(line));
    Ok(lines
        .map(|line| line.trim_matches(is_space))
        .filter(|line| !line.is_empty()))
}

/// Editors leave byte-order marks, zero-width spaces and DOS's end-of-file mark where no one sees them.
fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{FEFF}' | '\u{200B}' | '\u{1A}')
}

fn fields(line: &str) -> impl Iterator<Item = &str> {
    line.split(is_space).filter(|field| !field.is_empty())
}

/// A name for a message.
fn quote(name: &str) -> String {
    match name.char_indices().nth(40) {
        Some((cut, _)) => format!("`{}…`", &name[..cut]),
        None => format!("`{name}`"),
    }
}

/// Numbers names in the order in which they first come.
#[derive(Default)]
struct Names {
    list: Vec<String>,
    numbers: HashMap<String, u32>,
}

impl Names {
    fn add(&mut self, name: &str) -> u32 {
        if let Some(&number) = self.numbers.get(name) {
            return number;
        }
        let number = self.list.len() as u32;
        self.numbers.insert(name.to_owned(), number);
        self.list.push(name.to_owned());
        number
    }

    /// `names`, changed where a file could not hold them or tell them apart.
    fn writable(names: impl IntoIterator<Item = String>, forbidden: &[&str]) -> Vec<String> {
        let mut unique = Self::default();
        for name in names {
            let mut stem = name.replace(|c| is_space(c) || c.is_control(), "_");
            for part in forbidden.iter().chain(&["//"]) {
                stem = stem.replace(part, "_");
            }
            let mut name = stem.clone();
            let mut suffix = unique.list.len();
            while name.is_empty() || unique.numbers.contains_key(&name) {
                name = format!("{stem}_{suffix}");
                suffix += 1;
            }
            unique.add(&name);
        }
        unique.list
    }
}

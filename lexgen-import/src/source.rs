//! A file to translate, and places in it.

use std::fmt;
use std::rc::Rc;

/// A grammar's text, and the name by which messages refer to it.
#[derive(Clone, Debug)]
pub struct File {
    name: Rc<str>,
    text: String,
    line_starts: Vec<usize>,
}

/// A position in a file. Lines and columns count from 1.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    /// The file's name.
    pub file: Rc<str>,
    /// The line.
    pub line: usize,
    /// The column, in characters.
    pub column: usize,
}

/// Something that is wrong with a file, or that was not translated.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// Where it is.
    pub place: Place,
    /// What it is.
    pub message: String,
}

impl File {
    /// Drops a byte-order mark, and ends every line with a line feed.
    pub fn new(name: &str, text: &str) -> Self {
        let text = text.trim_start_matches('\u{FEFF}');
        let mut text = text.trim_end_matches('\u{1A}').replace("\r\n", "\n");
        if !text.contains('\n') {
            text = text.replace('\r', "\n");
        }
        if !text.ends_with('\n') {
            text.push('\n');
        }
        let mut line_starts = vec![0];
        line_starts.extend(text.match_indices('\n').map(|(offset, _)| offset + 1));
        Self {
            name: name.into(),
            text,
            line_starts,
        }
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn line(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    pub(crate) fn place(&self, offset: usize) -> Place {
        let line = self.line(offset);
        let start = self.line_starts[line - 1];
        let before = self.text[start..].char_indices();
        Place {
            file: self.name.clone(),
            line,
            column: 1 + before
                .take_while(|(index, _)| start + index < offset)
                .count(),
        }
    }

    pub(crate) fn problem(&self, offset: usize, message: impl Into<String>) -> Problem {
        self.place(offset).problem(message)
    }
}

impl Place {
    pub(crate) fn problem(&self, message: impl Into<String>) -> Problem {
        Problem {
            place: self.clone(),
            message: message.into(),
        }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Place { file, line, column } = &self.place;
        write!(f, "{file}:{line}:{column}: {}", self.message)
    }
}

impl std::error::Error for Problem {}

/// The lines of a comment in C's style, without its marks.
pub(crate) fn comment_lines(comment: &str) -> Vec<String> {
    if let Some(text) = comment.strip_prefix("//") {
        let text = text.trim_start_matches('/');
        return vec![text.strip_prefix(' ').unwrap_or(text).trim_end().to_owned()];
    }
    let inside = comment.strip_prefix("/*").unwrap_or(comment);
    let inside = inside.strip_suffix("*/").unwrap_or(inside);
    let mut lines = Vec::new();
    for line in inside.trim_matches('*').lines() {
        lines.push(line.trim_start().trim_start_matches('*').trim().to_owned());
    }
    let end = lines.iter().rposition(|line| !line.is_empty());
    lines.truncate(end.map_or(0, |last| last + 1));
    let start = lines.iter().position(|line| !line.is_empty());
    lines.split_off(start.unwrap_or(0))
}

/// Whether a comment must stay with any copy of the grammar.
pub(crate) fn is_licence(lines: &[String]) -> bool {
    let text = lines.join(" ").to_lowercase();
    ["copyright", "licence", "license"]
        .iter()
        .any(|word| text.contains(word))
}

pub(crate) type Parsed<T = ()> = Result<T, Problem>;

//! The texts of the suite, which are all made from the user's C and Python files.

use std::path::PathBuf;

use walkdir::WalkDir;

use crate::Outcome;
use crate::grammars::{braces, c};

/// A larger text only takes longer.
const LARGE: usize = 2_000_000;
const SMALL: usize = 4000;

/// One text, and those of its pieces that are small. Each of those is lexed by itself.
pub struct Texts {
    pub large: Vec<String>,
    pub small: Vec<String>,
}

impl Texts {
    fn of(pieces: &[String]) -> Self {
        let small = pieces.iter().filter(|piece| piece.len() < SMALL);
        Self {
            large: vec![pieces.concat()],
            small: small.cloned().collect(),
        }
    }

    fn map(pieces: &[String], change: impl Fn(&str) -> String) -> Self {
        Self::of(&Vec::from_iter(pieces.iter().map(|piece| change(piece))))
    }

    fn after(&self, start: &str) -> Self {
        let prefixed = |text| format!("{start}{text}");
        Self {
            large: self.large.iter().map(prefixed).collect(),
            small: self.small.iter().map(prefixed).collect(),
        }
    }
}

pub struct AllTexts {
    pub c: Texts,
    pub python: Texts,
    /// The C, with Cyrillic names.
    pub cyrillic: Texts,
    /// The C with no comments, and then the same after a `/*`.
    pub uncommented: [Texts; 2],
    /// Each piece of the C, between `<<` and `END`.
    pub heredocs: Texts,
}

impl AllTexts {
    pub fn read(paths: &[PathBuf]) -> Outcome<Self> {
        let mut c = pieces(paths, "c", "\n}\n")?;
        c.retain(|piece| is_whole(piece));
        let uncommented = Texts::map(&c, without_comments);
        Ok(Self {
            c: Texts::of(&c),
            python: Texts::of(&pieces(paths, "py", "\n\n\n")?),
            cyrillic: Texts::map(&c, with_cyrillic_names),
            uncommented: [uncommented.after("/ *"), uncommented.after(" /*")],
            heredocs: Texts::map(&c, |piece| format!("<<{}END", piece.replace("END", "end"))),
        })
    }
}

/// An even sample of the top-level definitions in the files with this extension.
fn pieces(paths: &[PathBuf], extension: &str, separator: &str) -> Outcome<Vec<String>> {
    let mut text = String::new();
    for path in paths {
        for entry in WalkDir::new(path).sort_by_file_name() {
            let path = entry?.into_path();
            if path.extension().is_some_and(|own| own == extension) {
                let bytes = std::fs::read(path)?;
                text += &String::from_utf8_lossy(&bytes).replace("\r\n", "\n");
            }
        }
    }
    if text.is_empty() {
        return Err(format!("the suite needs a .{extension} file").into());
    }
    let sample = text
        .split_inclusive(separator)
        .step_by(text.len().div_ceil(LARGE));
    Ok(sample.map(str::to_owned).collect())
}

/// Whether it has no error, and its braces balance.
fn is_whole(piece: &str) -> bool {
    let mut lexer = braces::For::<9>::lexer(piece);
    lexer.all(|token| token.is_ok()) && lexer.mode_depth() == 0
}

fn with_cyrillic_names(piece: &str) -> String {
    let cyrillic = |letter: char| match letter.to_ascii_lowercase() {
        lower @ 'a'..='z' => ('а'..).nth(lower as usize - 'a' as usize).unwrap_or(letter),
        _ => letter,
    };
    let mut text = String::new();
    let mut end = 0;
    for (token, span) in c::For::<9>::lexer(piece).spanned() {
        if matches!(token, Ok(c::Token::Identifier)) {
            text += &piece[end..span.start];
            text.extend(piece[span.clone()].chars().map(cyrillic));
            end = span.end;
        }
    }
    text + &piece[end..]
}

fn without_comments(piece: &str) -> String {
    let mut text = String::new();
    let mut end = 0;
    for (_, span) in c::For::<9>::lexer(piece).spanned() {
        let skipped = &piece[end..span.start];
        text += if skipped.contains('/') { "\n" } else { skipped };
        text += &piece[span.clone()];
        end = span.end;
    }
    text.replace("*/", "* /").replace("/*", "/ *")
}

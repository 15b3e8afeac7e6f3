//! The iterator beside the hand-written lexers of production compilers, with a call for each token.
//!
//! Each argument is a file or a folder, and gets a row for each language that it has. Build it with --release.

mod javascript;
mod python;
mod rust;
mod sql;
mod toml;

use std::hint::black_box;
use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

use lexgen::{Lex, Lexer, Span};
use lexgen_measure::{Table, megabytes_a_second, race, say};
use walkdir::WalkDir;

const ROUNDS: u32 = 41;
const LANGUAGES: [Language; 5] = [
    javascript::LANGUAGE,
    python::LANGUAGE,
    rust::LANGUAGE,
    sql::LANGUAGE,
    toml::LANGUAGE,
];

/// One of our grammars, and its peer.
struct Language {
    extension: &'static str,
    peer: &'static str,
    /// Rewrites what the two are known to take differently.
    prepare: fn(String) -> String,
    /// Whether they give the same tokens for a text.
    agree: fn(&str) -> bool,
    /// Each takes all the tokens of a text, and counts them. Ours is the first.
    lexers: [fn(&str) -> usize; 2],
}

/// Takes each item by a call that is not inlined.
fn count_by_call<I: Iterator>(mut tokens: I) -> usize {
    #[inline(never)]
    fn next<I: Iterator>(tokens: &mut I) -> Option<I::Item> {
        tokens.next()
    }
    let mut count = 0;
    // A copy of the item would wait for the stores that made it.
    while black_box(&next(&mut tokens)).is_some() {
        count += 1;
    }
    count
}

/// Each token with its span. An error has no token.
fn ours<'s, T: Lex<'s, Source = str, Extras = ()>>(
    text: &'s str,
) -> impl Iterator<Item = (Option<T>, Span)> {
    let tokens = Lexer::<T>::new(text).spanned();
    tokens.map(|(token, span)| (token.ok(), span))
}

/// Where each of our tokens ends.
fn our_ends<'s, T: Lex<'s, Source = str, Extras = ()>>(
    text: &'s str,
) -> impl Iterator<Item = usize> {
    ours::<T>(text).map(|(_, span)| span.end)
}

fn texts(path: &Path, language: &Language) -> Vec<String> {
    let mut texts = Vec::new();
    for entry in WalkDir::new(path).sort_by_file_name().into_iter().flatten() {
        if entry.path().extension() == Some(language.extension.as_ref())
            && let Ok(text) = fs::read_to_string(entry.path())
        {
            texts.push((language.prepare)(text));
        }
    }
    texts
}

fn main() -> ExitCode {
    let paths = Vec::from_iter(env::args_os().skip(1));
    if paths.is_empty() || !paths.iter().all(|path| Path::new(path).exists()) {
        eprintln!("error: give files or folders with .js, .py, .rs, .sql or .toml texts");
        return ExitCode::FAILURE;
    }
    let table = Table::new(&[
        "input",
        "peer",
        "texts that agree",
        "kB",
        "lexgen, MB/s",
        "peer, MB/s",
        "ratio",
    ]);
    for path in paths.iter().map(Path::new) {
        for language in &LANGUAGES {
            let mut texts = texts(path, language);
            let all = texts.len();
            texts.retain(|text| (language.agree)(text));
            if all == 0 {
                continue;
            }
            let bytes = texts.iter().map(String::len).sum::<usize>();
            let times = race(ROUNDS, 2, |contestant| {
                for text in &texts {
                    black_box(language.lexers[contestant](text));
                }
            });
            table.row([
                path.file_name().unwrap_or_default().display().to_string(),
                language.peer.to_owned(),
                format!("{} of {all}", texts.len()),
                (bytes / 1000).to_string(),
                megabytes_a_second(bytes, times[0]),
                megabytes_a_second(bytes, times[1]),
                format!("{:.2}", times[1] / times[0]),
            ]);
        }
    }
    ExitCode::SUCCESS
}

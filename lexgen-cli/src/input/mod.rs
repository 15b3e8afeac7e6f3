//! Reads an INPUT, and tells which kind it is.

pub mod pattern;
pub mod rust;
pub mod text;

use std::path::Path;

use automata_core::format::{ParseError, TreeFile, WordFile};
use lexgen_compiler::grammar::Grammar;
use rust::Derived;
use text::Source;

use crate::Outcome;
use crate::arguments::Reading;
use crate::model::rules;
use crate::output::Output;

pub enum Input {
    Grammar(Grammar),
    /// A grammar of one rule, which may match the empty string.
    Pattern(Grammar),
    Words(WordFile),
    Trees(TreeFile),
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Rust,
    Pattern,
    Words,
    Trees,
}

impl Kind {
    fn by_extension(name: &str) -> Option<Self> {
        match &*Path::new(name).extension()?.to_str()?.to_ascii_lowercase() {
            "rs" => Some(Self::Rust),
            "dfa" | "nfa" => Some(Self::Words),
            "timbuk" | "tmb" => Some(Self::Trees),
            _ => None,
        }
    }

    fn by_content(text: &str) -> Option<Self> {
        let lines = text
            .split(['\n', '\r'])
            .filter(|line| !line.trim_start().starts_with("//"));
        let firsts: Vec<String> = lines
            .filter_map(|line| Some(line.split_whitespace().next()?.to_lowercase()))
            .collect();
        let starts_a_line =
            |keywords: [&str; 2]| firsts.iter().any(|first| keywords.contains(&&**first));
        match firsts.len() {
            _ if text.contains("enum") && text.contains("derive") => Some(Self::Rust),
            1 => Some(Self::Pattern),
            _ if starts_a_line(["ops", "transitions"]) && !starts_a_line(["enddef"; 2]) => {
                Some(Self::Trees)
            }
            _ if starts_a_line(["start", "enddef"]) => Some(Self::Words),
            _ => None,
        }
    }
}

/// A mistyped path must not pass for a pattern.
fn looks_like_a_path(argument: &str) -> bool {
    let is_plain = argument
        .chars()
        .all(|c| c.is_alphanumeric() || "/._- ".contains(c));
    let in_a_folder =
        argument.contains('/') && Path::new(argument).parent().is_some_and(Path::is_dir);
    Kind::by_extension(argument).is_some()
        || is_plain && (in_a_folder || argument.ends_with(".txt"))
}

fn locate(argument: &str, reading: &Reading, out: &mut Output) -> Outcome<(Source, Kind)> {
    let is_file = argument == "-" || !reading.pattern && Path::new(argument).exists();
    if !is_file && !reading.pattern && looks_like_a_path(argument) {
        return Err(format!(
            "cannot read {argument}: there is no such file; if it is a pattern, add --pattern"
        )
        .into());
    } else if !is_file {
        return Ok((
            Source {
                name: "the pattern".to_owned(),
                text: argument.to_owned(),
            },
            Kind::Pattern,
        ));
    }
    let mut source = Source::read(argument, out)?;
    let kind = reading
        .pattern
        .then_some(Kind::Pattern)
        .or(Kind::by_extension(argument))
        .or_else(|| Kind::by_content(&source.text));
    let unknown = || match source.text.trim() {
        "" => format!("{} is empty", source.name),
        _ => format!(
            "{} has no derived enum, `start` line or `Ops` line, and is not one line of pattern",
            source.name
        ),
    };
    let kind = kind.ok_or_else(unknown)?;
    if kind == Kind::Pattern {
        source.text = source.text.trim_matches(['\n', '\r']).to_owned();
    }
    Ok((source, kind))
}

pub fn read(argument: &str, reading: &Reading, out: &mut Output) -> Outcome<Input> {
    let (source, kind) = locate(argument, reading, out)?;
    let broken = |error: ParseError| format!("{}:{error}", source.name);
    Ok(match kind {
        Kind::Rust => {
            let derived = Derived::new(source, reading)?;
            Input::Grammar(rules::chosen(&derived.built(out)?.grammar, reading)?)
        }
        Kind::Pattern => Input::Pattern(pattern::grammar(&source.text, reading)?),
        Kind::Words => Input::Words(source.text.parse().map_err(broken)?),
        Kind::Trees => Input::Trees(source.text.parse().map_err(broken)?),
    })
}

/// The input as the derive sees it. A pattern becomes an enum with one variant.
pub fn derived(argument: &str, reading: &Reading, out: &mut Output) -> Outcome<Derived> {
    match locate(argument, reading, out)? {
        (source, Kind::Rust) => Derived::new(source, reading),
        (source, Kind::Pattern) => {
            Derived::new(Source { text: pattern::as_enum(&source.text, reading)?, ..source }, reading)
        }
        (source, _) => Err(format!(
            "{} is an automaton, and this command needs a grammar or a pattern; try `run`, `decide` or `explain`",
            source.name
        )
        .into()),
    }
}

//! Reads an INPUT as what it is.

pub mod encoding;
mod foreign;
mod jflap;
mod jflap_expression;
mod kind;
mod nesting;
pub mod pattern;
pub mod rules;
pub mod rust;
pub mod text;
pub mod trees;
pub mod user_code;

use std::path::Path;

use automata_core::format::{ParseError, TreeFile, WordFile};
use jflap::Structure;
use kind::Kind;
use lexgen_compiler::diagnostic::clip;
use lexgen_compiler::grammar::Grammar;
use lexgen_import::Imported;
use rust::Item;
use text::Source;
use user_code::UserCode;

use crate::arguments::{Reading, WordFormat};
use crate::error::Outcome;
use crate::output::Output;

pub enum Input {
    Grammar(Grammar),
    /// A grammar of one rule, which may match the empty string.
    Pattern(Grammar),
    Words(WordFile, WordFormat),
    Trees(TreeFile),
}

impl Input {
    /// The input with any flags of its grammar set as `--flags` says.
    pub fn with_flags_set(self, reading: &Reading, out: &mut Output) -> Outcome<Self> {
        Ok(match self {
            Input::Grammar(grammar) => Input::Grammar(rules::flags_set(&grammar, reading, out)?),
            other => other,
        })
    }
}

pub fn read(argument: &str, reading: &Reading, out: &mut Output) -> Outcome<Input> {
    let (input, _) = read_as_written(argument, reading, out)?;
    input.with_flags_set(reading, out)
}

/// The input with its flags not yet set, and the Rust code that its rules run.
pub fn read_as_written(
    argument: &str,
    reading: &Reading,
    out: &mut Output,
) -> Outcome<(Input, UserCode)> {
    let (source, kind) = locate(argument, reading, out)?;
    let input = match kind {
        Kind::Rust | Kind::Antlr | Kind::Flex => {
            let derived = Item::find(as_module(source, kind, reading, out)?, reading)?.compile();
            let grammar = rules::chosen(&derived.built()?.grammar, reading)?;
            let code = UserCode::new(&derived, &grammar);
            return Ok((Input::Grammar(grammar), code));
        }
        Kind::Pattern => Input::Pattern(pattern::grammar(&source.text, reading)?),
        // An extension may be wrong: `.nfa` is used for several formats.
        _ => match (
            automaton(&source, kind, reading, out),
            Kind::by_content(&source.text),
        ) {
            (Err(_), Some(other))
                if other != kind && !matches!(other, Kind::Rust | Kind::Antlr | Kind::Flex) =>
            {
                automaton(&source, other, reading, out)?
            }
            (outcome, _) => outcome?,
        },
    };
    Ok((input, UserCode::default()))
}

/// The input as the derive sees it. A pattern becomes an enum with one variant.
pub fn item(argument: &str, reading: &Reading, out: &mut Output) -> Outcome<Item> {
    Item::find(module(argument, reading, out)?, reading)
}

/// The Rust file that an input is, or that stands for it.
pub fn module(argument: &str, reading: &Reading, out: &mut Output) -> Outcome<Source> {
    let (source, kind) = locate(argument, reading, out)?;
    as_module(source, kind, reading, out)
}

/// The translation of an ANTLR grammar or a flex scanner.
pub fn import(path: &str, reading: &Reading, out: &mut Output) -> Outcome<Imported> {
    let source = Source::read(path, out)?;
    match Kind::by_extension(path).or_else(|| Kind::by_content(&source.text)) {
        Some(kind @ (Kind::Antlr | Kind::Flex)) => foreign::import(&source, kind, reading, out),
        _ => Err(format!(
            "{} is neither an ANTLR 4 grammar (.g4) nor a flex scanner (.l)",
            source.name
        )
        .into()),
    }
}

fn as_module(
    mut source: Source,
    kind: Kind,
    reading: &Reading,
    out: &mut Output,
) -> Outcome<Source> {
    match kind {
        Kind::Rust => {}
        Kind::Antlr | Kind::Flex => return foreign::as_module(&source, kind, reading, out),
        Kind::Pattern => source.text = pattern::as_enum(&source.text, reading)?,
        Kind::Foreign(format) => return Err(refusal(&source, format).into()),
        Kind::Words | Kind::Jflap | Kind::Trees => {
            return Err(format!(
                "{} is an automaton, and this command needs a grammar or a pattern; try `run`, `decide` or `explain`",
                source.name
            )
            .into());
        }
    }
    Ok(source)
}

fn automaton(source: &Source, kind: Kind, reading: &Reading, out: &mut Output) -> Outcome<Input> {
    let broken = |error: ParseError| format!("{}:{error}", source.name);
    Ok(match kind {
        Kind::Words => Input::Words(source.text.parse().map_err(broken)?, WordFormat::Dfa),
        Kind::Jflap => match jflap::read(source, out)? {
            Structure::Automaton(file) => Input::Words(file, WordFormat::Jff),
            Structure::Expression(pattern) => {
                // In JFLAP no letter is a name.
                let reading = Reading {
                    define: Vec::new(),
                    ..reading.clone()
                };
                let grammar = pattern::grammar(&pattern, &reading);
                Input::Pattern(grammar.map_err(|error| format!("{}: {error}", source.name))?)
            }
        },
        Kind::Trees => Input::Trees(source.text.parse().map_err(broken)?),
        Kind::Foreign(format) => return Err(refusal(source, format).into()),
        Kind::Rust | Kind::Antlr | Kind::Flex | Kind::Pattern => {
            unreachable!("these are not automata")
        }
    })
}

fn refusal(source: &Source, format: &str) -> String {
    format!(
        "{} is {format}, which lexgen does not read; it reads .dfa, .nfa, JFLAP's finite automata and expressions, and Timbuk",
        source.name
    )
}

/// The text that an argument stands for.
fn locate(argument: &str, reading: &Reading, out: &mut Output) -> Outcome<(Source, Kind)> {
    let is_standard_input = argument == "-";
    if !is_standard_input && (reading.pattern || !Path::new(argument).exists()) {
        return Ok((as_pattern(argument, reading, out)?, Kind::Pattern));
    }
    let mut source = Source::read(argument, out)?;
    if source.text.trim().is_empty() && !reading.pattern {
        return Err(format!("{} is empty", source.name).into());
    }
    let kind = Kind::by_extension(argument)
        .or_else(|| Kind::by_content(&source.text))
        .or_else(|| Kind::foreign_by_extension(argument));
    if let Some(kind) = kind
        && !reading.pattern
    {
        return Ok((source, kind));
    }

    source.text = source.text.trim_matches(['\n', '\r']).to_owned();
    let name = &source.name;
    if !reading.pattern {
        let unknown = format!(
            "{name} has no derived enum, `start` line or `Ops` line, and is not JFLAP's XML"
        );
        if !is_standard_input || source.text.trim().contains(['\n', '\r']) {
            let advice = "if it holds a pattern, give it on standard input with `--pattern -`";
            return Err(format!("{unknown}; {advice}").into());
        }
        out.note(&format!(
            "{unknown}, so it is taken as a pattern; --pattern says so"
        ));
    }
    Ok((source, Kind::Pattern))
}

fn as_pattern(argument: &str, reading: &Reading, out: &mut Output) -> Outcome<Source> {
    if !reading.pattern && kind::is_surely_a_path(argument) {
        let cause = "there is no such file; if it is a pattern, add --pattern";
        return Err(format!("cannot read {argument}: {cause}").into());
    }
    if kind::looks_like_a_path(argument) {
        let reason = if reading.pattern {
            "because of --pattern"
        } else {
            "since there is no such file"
        };
        let argument = clip(argument, 200);
        out.note(&format!("`{argument}` is taken as a pattern, {reason}"));
    }
    Ok(Source {
        name: "the pattern".to_owned(),
        text: argument.to_owned(),
    })
}

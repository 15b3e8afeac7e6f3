//! `lexgen run`.

use automata_core::format::{TreeFile, WordFile};
use automata_core::nfa::Step;
use automata_core::regex::Unit;
use automata_core::{Nfa, State, Symbol};
use lexgen_compiler::diagnostic::{clip, printable};
use serde_json::{Value, json};

use crate::arguments::Reading;
use crate::input::Input;
use crate::input::text::Source;
use crate::model::words::{Symbols, Words, closure};
use crate::model::{language, named, set};
use crate::output::Output;
use crate::{Outcome, input};

#[derive(clap::Args)]
pub struct Arguments {
    /// An automaton file, a pattern, a Rust file, or - for standard input
    input: String,
    /// Words such as abb, or terms such as 'f(a,b)'; - reads one a line [default: the file's tapes]
    #[arg(value_name = "WORD")]
    words: Vec<String>,
}

struct Verdict {
    accepted: bool,
    /// The states at the end.
    states: Vec<String>,
    /// Why the word could not be read.
    reason: Option<String>,
}

pub fn run(arguments: &Arguments, reading: &Reading, out: &mut Output) -> Outcome {
    let input = input::read(&arguments.input, reading, out)?;
    let texts = match (&arguments.words[..], &input) {
        ([], Input::Words(file)) if !file.tapes().is_empty() => file.tapes().to_vec(),
        ([], _) => {
            return Err(
                "there is nothing to run; give words or terms, or add `tape` lines to the file"
                    .into(),
            );
        }
        ([dash], _) if dash == "-" && arguments.input != "-" => Source::read("-", out)?
            .text
            .lines()
            .map(str::to_owned)
            .collect(),
        (words, _) => words.to_vec(),
    };
    let verdicts: Vec<Verdict> = match &input {
        Input::Trees(file) => texts
            .iter()
            .map(|text| on_term(file, text, reading))
            .collect::<Outcome<_>>()?,
        Input::Words(file) => {
            let nfa = file.to_nfa();
            texts.iter().map(|text| on_tape(file, &nfa, text)).collect()
        }
        input => {
            let words = language::of(input, reading)?;
            texts.iter().map(|text| on_text(&words, text)).collect()
        }
    };
    let json = |(text, verdict): (&String, &Verdict)| json!({ "input": text, "accepted": verdict.accepted, "states": verdict.states, "reason": verdict.reason });
    let line = |(text, verdict): (&String, &Verdict)| {
        let word = if verdict.accepted { "accept" } else { "reject" };
        let detail = verdict
            .reason
            .clone()
            .unwrap_or_else(|| format!("ends in {}", set(&verdict.states)));
        printable(&format!(
            "{word}  {}  ({detail})",
            if text.is_empty() {
                "ε".to_owned()
            } else {
                clip(text, 200)
            }
        )) + "\n"
    };
    let results = || texts.iter().zip(&verdicts);
    out.either(
        || json!({ "results": Value::from_iter(results().map(json)) }),
        || results().map(line).collect(),
    )
}

impl Verdict {
    fn new(names: &[String], states: &[State], accepts: impl Fn(State) -> bool) -> Self {
        let accepted = states.iter().any(|&state| accepts(state));
        Self {
            accepted,
            states: named(names, states)
                .into_iter()
                .map(str::to_owned)
                .collect(),
            reason: None,
        }
    }
}

fn on_term(file: &TreeFile, text: &str, reading: &Reading) -> Outcome<Verdict> {
    let term = file.term(text).map_err(|error| {
        format!(
            "in the term `{}`, column {}: {}",
            clip(text, 40),
            error.column(),
            error.message()
        )
    })?;
    if term.size() > reading.search_limit() {
        return Err(format!(
            "the term passes the limit of {} nodes; --limit raises it",
            reading.search_limit()
        )
        .into());
    }
    Ok(Verdict::new(
        file.states(),
        &file.automaton().run(&term),
        |state| file.automaton().is_accepting(state),
    ))
}

/// Follows all paths at once, so an NFA runs even where its subsets are too many to build.
fn on_tape(file: &WordFile, nfa: &Nfa, text: &str) -> Verdict {
    let word = match file.word(text) {
        Ok(word) => word,
        Err(error) => {
            return Verdict {
                accepted: false,
                states: Vec::new(),
                reason: Some(error.message().to_owned()),
            };
        }
    };
    let step = |states: Vec<State>, symbol: Symbol| {
        let edges = states.into_iter().flat_map(|state| nfa.edges(state));
        closure(
            nfa,
            edges
                .filter(|edge| matches!(edge.step, Step::Symbols(set) if nfa.symbols(set).contains(&symbol)))
                .map(|edge| edge.to)
                .collect(),
        )
    };
    Verdict::new(
        file.states(),
        &word
            .into_iter()
            .fold(closure(nfa, nfa.starts().to_vec()), step),
        |state| nfa.label(state).is_some(),
    )
}

fn on_text(words: &Words, text: &str) -> Verdict {
    let end = match &words.symbols {
        Symbols::Classes(alphabet, _) if alphabet.unit() == Unit::Char => words
            .dfa
            .run(text.chars().map(|c| alphabet.class_of(c.into()))),
        Symbols::Classes(alphabet, _) => words
            .dfa
            .run(text.bytes().map(|byte| alphabet.class_of(byte.into()))),
        Symbols::Named(_) => unreachable!("a file runs as its NFA"),
    };
    Verdict::new(&words.names, end.as_slice(), |state| {
        words.dfa.label(state).is_some()
    })
}

//! `lexgen run`.

use automata_core::format::{TreeFile, WordFile};
use automata_core::regex::Unit;
use automata_core::{Nfa, State};
use lexgen_compiler::diagnostic::{clip, printable};
use serde_json::{Value, json};

use crate::arguments::{Reading, Run};
use crate::error::Outcome;
use crate::input::text::Source;
use crate::input::{self, Input};
use crate::model::names::{owned, set};
use crate::model::symbols::Symbols;
use crate::model::words::Words;
use crate::model::{language, nfa};
use crate::output::Output;

struct Verdict<'a> {
    text: &'a str,
    accepted: bool,
    /// The states at the end.
    states: Vec<String>,
    /// Why the word could not be read.
    reason: Option<String>,
}

impl<'a> Verdict<'a> {
    fn new(
        text: &'a str,
        names: &[String],
        states: &[State],
        accepts: impl Fn(State) -> bool,
    ) -> Self {
        Self {
            text,
            accepted: states.iter().any(|&state| accepts(state)),
            states: owned(names, states),
            reason: None,
        }
    }

    fn to_json(&self) -> Value {
        json!({
            "input": self.text,
            "accepted": self.accepted,
            "states": self.states,
            "reason": self.reason,
        })
    }

    fn to_line(&self) -> String {
        let verdict = if self.accepted { "accept" } else { "reject" };
        let text = if self.text.is_empty() {
            "ε"
        } else {
            self.text
        };
        let detail = match &self.reason {
            Some(reason) => reason.clone(),
            None => format!("ends in {}", set(&self.states)),
        };
        printable(&format!("{verdict}  {}  ({detail})", clip(text, 200))) + "\n"
    }
}

pub fn run(arguments: &Run, reading: &Reading, out: &mut Output) -> Outcome {
    let input = input::read(&arguments.input, reading, out)?;
    let texts = match (&arguments.words[..], &input) {
        ([], Input::Words(file, _)) if !file.tapes().is_empty() => file.tapes().to_vec(),
        ([], _) => {
            let advice = "give words or terms, or add `tape` lines to a .dfa or .nfa file";
            return Err(format!("there is nothing to run; {advice}").into());
        }
        ([dash], _) if dash == "-" && arguments.input != "-" => {
            let source = Source::read("-", out)?;
            source.text.lines().map(str::to_owned).collect()
        }
        (words, _) => words.to_vec(),
    };
    let verdicts: Vec<Verdict<'_>> = match &input {
        Input::Trees(file) => texts
            .iter()
            .map(|text| on_term(file, text, reading))
            .collect::<Outcome<_>>()?,
        Input::Words(file, _) => {
            let nfa = file.to_nfa();
            texts.iter().map(|text| on_tape(file, &nfa, text)).collect()
        }
        input => {
            let words = language::deterministic(input, reading)?;
            texts.iter().map(|text| on_text(&words, text)).collect()
        }
    };
    out.either(
        || json!({ "results": Value::from_iter(verdicts.iter().map(Verdict::to_json)) }),
        || verdicts.iter().map(Verdict::to_line).collect(),
    )
}

fn on_term<'a>(file: &TreeFile, text: &'a str, reading: &Reading) -> Outcome<Verdict<'a>> {
    let term = file.term(text).map_err(|error| {
        let term = clip(text, 40);
        format!(
            "in the term `{term}`, column {}: {}",
            error.column(),
            error.message()
        )
    })?;
    let limit = reading.search_limit();
    if term.size() > limit {
        return Err(
            format!("the term passes the limit of {limit} nodes; --limit raises it").into(),
        );
    }
    let automaton = file.automaton();
    let accepts = |state| automaton.is_accepting(state);
    Ok(Verdict::new(
        text,
        file.states(),
        &automaton.run(&term),
        accepts,
    ))
}

fn on_tape<'a>(file: &WordFile, nfa: &Nfa, text: &'a str) -> Verdict<'a> {
    let accepts = |state| nfa.label(state).is_some();
    match file.word(text) {
        Ok(word) => Verdict::new(text, file.states(), &nfa::run(nfa, &word), accepts),
        Err(error) => Verdict {
            reason: Some(error.message().to_owned()),
            ..Verdict::new(text, &[], &[], accepts)
        },
    }
}

fn on_text<'a>(words: &Words, text: &'a str) -> Verdict<'a> {
    let Symbols::Classes(alphabet, _) = &words.symbols else {
        unreachable!("a file runs as its NFA");
    };
    let values: Vec<u32> = match alphabet.unit() {
        Unit::Char => text.chars().map(u32::from).collect(),
        Unit::Byte => text.bytes().map(u32::from).collect(),
    };
    let end = words
        .dfa
        .run(values.iter().map(|&value| alphabet.class_of(value)));
    let accepts = |state| words.dfa.label(state).is_some();
    Verdict::new(text, &words.names, end.as_slice(), accepts)
}

//! `lexgen sample`.

use std::collections::BTreeSet;

use automata_core::decide::Paths;
use automata_core::format::TreeFile;
use automata_core::tree::{Smallest, Term};
use automata_core::{Dfa, State, Symbol, minimize};
use lexgen_compiler::diagnostic::quoted;
use lexgen_compiler::grammar::Grammar;
use serde_json::{Value, json};

use crate::analysis::lexing::Lexing;
use crate::analysis::survey::{Event, survey};
use crate::analysis::ways::ways_out;
use crate::arguments::{Reading, Single};
use crate::error::Outcome;
use crate::input;
use crate::input::Input;
use crate::model::{language, tokens, too_large};
use crate::output::Output;

/// All samples together may have this many symbols for each state of `--limit`.
const SYMBOLS_PER_STATE: usize = 500;

struct Sample {
    input: Vec<u8>,
    /// The field in JSON for what it should give, and its value.
    key: &'static str,
    expected: Value,
}

impl Sample {
    fn of_automaton(input: Vec<u8>, is_accepted: bool) -> Self {
        Self {
            input,
            key: "accepted",
            expected: is_accepted.into(),
        }
    }

    fn to_json(&self) -> Value {
        let mut json = tokens::input_json(&self.input);
        json[self.key] = self.expected.clone();
        json
    }
}

struct Samples {
    inputs: Vec<Sample>,
    covered: usize,
    transitions: usize,
}

pub fn run(arguments: &Single, reading: &Reading, out: &mut Output) -> Outcome {
    let Samples {
        inputs,
        covered,
        transitions,
    } = match &input::read(&arguments.input, reading, out)? {
        Input::Grammar(grammar) => of_grammar(grammar, reading, out.json)?,
        Input::Trees(file) => of_trees(file, reading)?,
        input => of_words(input, reading)?,
    };
    let json = || {
        let samples = Value::from_iter(inputs.iter().map(Sample::to_json));
        json!({ "transitions": transitions, "covered": covered, "samples": samples })
    };
    let line = |sample: &Sample| quoted(&sample.input) + "\n";
    out.either(json, || inputs.iter().map(line).collect())?;
    if covered < transitions && !out.json {
        out.note(&format!(
            "these cover {covered} of {transitions} transitions; no input can take the others"
        ));
    }
    Ok(())
}

fn of_grammar(grammar: &Grammar, reading: &Reading, with_tokens: bool) -> Outcome<Samples> {
    input::rules::refuse_unfollowed(grammar, "`sample`")?;
    let lexer = Lexing::new(grammar, reading)?;
    let machine = &lexer.machine;
    let events = survey(&lexer, reading.search_limit())?;
    let edges = machine
        .states()
        .into_iter()
        .flat_map(|state| machine.dfa.edges(state));
    let transitions = edges
        .filter(|&(symbol, _)| (symbol as usize) < machine.alphabet.class_count())
        .count();
    let covered = events
        .keys()
        .filter(|event| matches!(event, Event::Transition(..)))
        .count();
    let sample = |(_, input): (usize, Vec<u8>)| {
        let tokens = if with_tokens {
            tokens::all(grammar, machine, &input)
        } else {
            Vec::new()
        };
        let expected = tokens.iter().map(tokens::Token::to_json).collect();
        Sample {
            input,
            key: "tokens",
            expected,
        }
    };
    let inputs: BTreeSet<_> = events
        .into_values()
        .map(|input| (input.len(), input))
        .collect();
    Ok(Samples {
        inputs: inputs.into_iter().map(sample).collect(),
        covered,
        transitions,
    })
}

fn within_limit(length: &mut usize, more: usize, reading: &Reading) -> Outcome {
    let limit = reading.limit.saturating_mul(SYMBOLS_PER_STATE);
    *length += more;
    if *length > limit {
        Err(
            format!("the samples pass the limit of {limit} symbols in all; --limit raises it")
                .into(),
        )
    } else {
        Ok(())
    }
}

fn of_words(input: &Input, reading: &Reading) -> Outcome<Samples> {
    let words = language::deterministic(input, reading)?;
    let dfa = if matches!(input, Input::Words(..)) {
        words.dfa
    } else {
        minimize::minimal(&words.dfa)
    };
    let paths = Paths::new(&dfa);
    let onward = ways_to_accept(&dfa);
    let spell = words.symbols.speller();
    let mut found = BTreeSet::new();
    let mut covered = 0;
    let mut length = 0;
    for from in dfa.reachable_from(dfa.starts()) {
        for edge in dfa.edges(from) {
            let rest = std::iter::successors(Some(edge), |&(_, to)| onward[to as usize])
                .map(|(symbol, _)| symbol);
            let word: Vec<Symbol> = paths.to(from).into_iter().flatten().chain(rest).collect();
            within_limit(&mut length, word.len(), reading)?;
            found.insert((word.len(), word));
            covered += 1;
        }
    }
    let inputs = found
        .into_iter()
        .map(|(_, word)| Sample::of_automaton(spell(&word), dfa.accepts(word)))
        .collect();
    Ok(Samples {
        inputs,
        covered,
        transitions: dfa.states().map(|state| dfa.edges(state).count()).sum(),
    })
}

/// For each live state that does not accept, the first edge of a shortest way to one that does.
fn ways_to_accept(dfa: &Dfa) -> Vec<Option<(Symbol, State)>> {
    let edges = dfa.states().flat_map(|from| {
        dfa.edges(from)
            .map(move |edge| (from as usize, Some(edge), edge.1 as usize))
    });
    let exits = dfa
        .states()
        .filter(|&state| dfa.label(state).is_some())
        .map(|state| (state as usize, None));
    ways_out(dfa.state_count(), edges, [exits.collect()])
        .into_iter()
        .map(Option::flatten)
        .collect()
}

/// A term for each transition, which has it at the root.
fn of_trees(file: &TreeFile, reading: &Reading) -> Outcome<Samples> {
    let automaton = file.automaton();
    let smallest = Smallest::new(file.automaton());
    let mut found = BTreeSet::new();
    let mut covered = 0;
    let mut length = 0;
    for transition in automaton.transitions() {
        let children: Result<Option<Vec<Term>>, _> = transition
            .children
            .iter()
            .map(|&child| smallest.term(child, reading.search_limit()))
            .collect();
        let Some(children) = children.map_err(too_large("a term"))? else {
            continue;
        };
        let term = Term::new(transition.symbol, children);
        within_limit(&mut length, term.size(), reading)?;
        found.insert((term.size(), term));
        covered += 1;
    }
    let inputs = found
        .iter()
        .map(|(_, term)| {
            Sample::of_automaton(term.to_text(file.symbols()).into(), automaton.accepts(term))
        })
        .collect();
    Ok(Samples {
        inputs,
        covered,
        transitions: automaton.transitions().len(),
    })
}

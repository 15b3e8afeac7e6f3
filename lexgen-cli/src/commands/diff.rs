//! `lexgen diff`.

use automata_core::format::TreeFile;
use automata_core::{decide, minimize, tree};
use lexgen_compiler::diagnostic::{printable, quoted};
use lexgen_compiler::grammar::Grammar;
use serde_json::{Value, json};

use crate::analysis::compare;
use crate::analysis::lexing::Lexing;
use crate::arguments::Reading;
use crate::input::Input;
use crate::model::{language, tokens, too_large};
use crate::output::Output;
use crate::{Outcome, input};

#[derive(clap::Args)]
pub struct Arguments {
    /// A Rust file, an automaton file, a pattern, or - for standard input
    old: String,
    /// The one to compare it with
    new: String,
}

/// An input, and what each side makes of it, as text and as JSON.
struct Difference {
    input: Vec<u8>,
    shown: String,
    results: [(String, Value); 2],
}

pub fn run(
    Arguments { old, new }: &Arguments,
    reading: &Reading,
    out: &mut Output,
) -> Outcome<bool> {
    if old == "-" && new == "-" {
        return Err("only one of the two can be standard input".into());
    }
    let (old, new) = (
        input::read(old, reading, out)?,
        input::read(new, reading, out)?,
    );
    let (difference, claim) = match (&old, &new) {
        (Input::Grammar(old), Input::Grammar(new)) => (
            of_grammars([old, new], reading)?,
            "give the same tokens for every input",
        ),
        (Input::Trees(old), Input::Trees(new)) => {
            (of_trees(old, new, reading)?, "accept the same terms")
        }
        _ => (of_words([&old, &new], reading)?, "accept the same words"),
    };
    let has_callbacks = |input: &Input| matches!(input, Input::Grammar(grammar) if grammar.rules.iter().any(|rule| rule.has_callback));
    if has_callbacks(&old) || has_callbacks(&new) {
        out.note("callbacks were neither run nor compared");
    }
    let Some(Difference {
        input,
        shown,
        results: [old, new],
    }) = difference
    else {
        return out
            .either(
                || json!({ "same": true }),
                || format!("same: they {claim}\n"),
            )
            .map(|()| true);
    };
    let mut json = tokens::input_json(&input);
    (json["same"], json["old"], json["new"]) = (false.into(), old.1, new.1);
    out.either(
        || json,
        || format!("different on {shown}\n  old: {}\n  new: {}\n", old.0, new.0),
    )
    .map(|()| false)
}

fn verdict(accepted: bool) -> (String, Value) {
    (
        if accepted { "accepts" } else { "rejects" }.to_owned(),
        json!({ "accepted": accepted }),
    )
}

fn of_grammars([old, new]: [&Grammar; 2], reading: &Reading) -> Outcome<Option<Difference>> {
    let lexers = [&Lexing::new(old, reading)?, &Lexing::new(new, reading)?];
    Ok(
        compare::difference(lexers, reading.search_limit())?.map(|input| {
            let results = lexers.map(|lexer| {
            let tokens = tokens::all(&lexer.grammar, &lexer.machine, &input);
            (
                tokens::describe(&tokens),
                json!({ "tokens": Value::from_iter(tokens.iter().map(tokens::Token::to_json)) }),
            )
        });
            Difference {
                shown: quoted(&input),
                input,
                results,
            }
        }),
    )
}

fn of_trees(old: &TreeFile, new: &TreeFile, reading: &Reading) -> Outcome<Option<Difference>> {
    let files = old.align(new);
    let witness = tree::difference_witness(
        files[0].automaton(),
        files[1].automaton(),
        reading.search_limit(),
    );
    Ok(witness
        .map_err(too_large(
            "the subset construction, or the term that it found,",
        ))?
        .map(|term| {
            let (text, results) = (
                term.to_text(files[0].symbols()),
                files
                    .each_ref()
                    .map(|file| verdict(file.automaton().accepts(&term))),
            );
            Difference {
                shown: printable(&text),
                input: text.into(),
                results,
            }
        }))
}

fn of_words([old, new]: [&Input; 2], reading: &Reading) -> Outcome<Option<Difference>> {
    let (dfas, symbols) =
        language::align([&language::of(old, reading)?, &language::of(new, reading)?])?;
    // Two minimal automata for one language have a product no larger than either.
    let dfas = dfas.map(|dfa| minimize::minimal(&dfa));
    let limit = reading.search_limit().max(dfas[0].state_count());
    Ok(decide::difference_witness(&dfas[0], &dfas[1], limit)
        .map_err(too_large("the product"))?
        .map(|word| {
            let input = symbols.speller()(&word);
            Difference {
                shown: quoted(&input),
                input,
                results: dfas
                    .each_ref()
                    .map(|dfa| verdict(dfa.accepts(word.iter().copied()))),
            }
        }))
}

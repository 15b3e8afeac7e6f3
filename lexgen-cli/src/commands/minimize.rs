//! `lexgen minimize`.

use automata_core::format::TreeFile;
use automata_core::minimize::{self, Classes};
use automata_core::{Dfa, State};
use serde_json::{Value, json};

use crate::arguments::{Algorithm, Minimize, Reading, WordFormat};
use crate::error::Outcome;
use crate::input::{self, Input};
use crate::model::language::{self, Language};
use crate::model::names::{named, owned};
use crate::model::trees;
use crate::output::Output;
use crate::render::{jflap, lines};

/// The result, and what it was made from.
struct Minimized {
    text: String,
    states: usize,
    names: Vec<String>,
    classes: Vec<Vec<State>>,
    /// For nondeterministic input, the input's states behind each of `names`.
    subsets: Option<Vec<Vec<String>>>,
}

pub fn run(arguments: &Minimize, reading: &Reading, out: &mut Output) -> Outcome {
    let Minimized {
        text,
        states,
        names,
        classes,
        subsets,
    } = match &input::read(&arguments.input, reading, out)? {
        Input::Trees(_) if arguments.format.is_some() || out.format() == Some(WordFormat::Jff) => {
            return Err("a tree automaton can be written only as Timbuk".into());
        }
        Input::Trees(file) => of_trees(file, reading)?,
        input => of_words(input, arguments, reading, out)?,
    };
    let json = || {
        let classes = Value::from_iter(classes.iter().map(|class| named(&names, class)));
        let subsets = subsets.map(|subsets| Value::from_iter(names.iter().zip(subsets)));
        json!({ "classes": classes, "states": states, "subsets": subsets, "automaton": text })
    };
    out.either(json, || text.clone())
}

fn of_trees(file: &TreeFile, reading: &Reading) -> Outcome<Minimized> {
    let (deterministic, subsets) = trees::deterministic(file, reading)?;
    let congruence = trees::congruence(&deterministic);
    let minimal = trees::minimal(&deterministic, &congruence);
    let with_names = |members: Vec<State>| owned(file.states(), &members);
    Ok(Minimized {
        text: minimal.to_string(),
        states: minimal.states().len(),
        names: deterministic.states().to_vec(),
        classes: congruence.members().to_vec(),
        subsets: subsets.map(|subsets| subsets.into_iter().map(with_names).collect()),
    })
}

fn of_words(
    input: &Input,
    arguments: &Minimize,
    reading: &Reading,
    out: &mut Output,
) -> Outcome<Minimized> {
    let words = language::deterministic(input, reading)?;
    let classes = find_classes(&words.dfa, arguments.algorithm, reading)?;
    let minimal = words.minimal(&classes);
    let (tapes, format_read) = match input {
        Input::Words(file, format) => (file.tapes(), *format),
        _ => (&[][..], WordFormat::Dfa),
    };
    let text = match arguments.format.or(out.format()).unwrap_or(format_read) {
        WordFormat::Dfa => lines::write(&minimal.dfa, minimal.names, &words.symbols, tapes),
        WordFormat::Jff => {
            if !tapes.is_empty() {
                out.note("JFLAP's files hold no tapes, so those are left out");
            }
            jflap::write(&Language::of_dfa(
                &minimal.dfa,
                minimal.names,
                words.symbols,
            ))?
        }
    };
    let subsets = words.source.map(|source| {
        let members = |state| owned(&source.names, source.subsets.members(state));
        words.dfa.states().map(members).collect()
    });
    Ok(Minimized {
        text,
        states: minimal.dfa.state_count(),
        names: words.names,
        classes: classes.members(),
        subsets,
    })
}

fn find_classes(dfa: &Dfa, algorithm: Algorithm, reading: &Reading) -> Outcome<Classes> {
    let (find, work_per_state): (fn(&Dfa) -> Classes, usize) = match algorithm {
        Algorithm::Hopcroft => return Ok(minimize::hopcroft(dfa)),
        Algorithm::Mark => (minimize::mark_and_reduce, 20),
        Algorithm::Table => (minimize::table_filling, 500),
    };
    let states = dfa.reachable_from(dfa.starts()).len();
    let pairs = states.saturating_pow(2);
    let work = pairs.saturating_mul(dfa.symbol_count().max(1));
    let limit = reading.limit.saturating_mul(work_per_state);
    if work > limit {
        return Err(format!(
            "{states} states make {work} pairs times symbols, past this algorithm's limit of {limit}; \
             use --algorithm hopcroft, or raise --limit"
        )
        .into());
    }
    Ok(find(dfa))
}

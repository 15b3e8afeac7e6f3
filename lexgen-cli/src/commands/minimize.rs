//! `lexgen minimize`.

use automata_core::format::{TreeFile, WordFile};
use automata_core::minimize::{self, Classes};
use automata_core::{Dfa, State, Symbol};
use serde_json::{Value, json};

use crate::arguments::Reading;
use crate::input::Input;
use crate::model::words::{Symbols, Words};
use crate::model::{language, named, trees};
use crate::output::Output;
use crate::{Outcome, input};

#[derive(clap::Args)]
pub struct Arguments {
    /// An automaton file, a pattern, a Rust file, or - for standard input
    input: String,
    /// How to find the classes of a word automaton; all give the same result
    #[arg(long, value_enum, default_value_t = Algorithm::Hopcroft)]
    algorithm: Algorithm,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Algorithm {
    /// Partition refinement, in O(kn log n)
    Hopcroft,
    /// Mark and reduce: mark pairs to a fixed point, in O(kn³)
    Mark,
    /// Hopcroft and Ullman's table filling with dependency lists, in O(kn²)
    Table,
}

impl Algorithm {
    fn classes(self, dfa: &Dfa, reading: &Reading) -> Outcome<Classes> {
        let states = dfa.reachable_from(dfa.starts()).len();
        let work = states
            .saturating_pow(2)
            .saturating_mul(dfa.symbol_count().max(1));
        let (algorithm, share): (fn(&Dfa) -> Classes, usize) = match self {
            Self::Hopcroft => return Ok(minimize::hopcroft(dfa)),
            Self::Mark => (minimize::mark_and_reduce, 20),
            Self::Table => (minimize::table_filling, 500),
        };
        match reading.limit.saturating_mul(share) {
            limit if work <= limit => Ok(algorithm(dfa)),
            limit => Err(format!("{states} states make {work} pairs times symbols, past this algorithm's limit of {limit}; use --algorithm hopcroft, or raise --limit").into()),
        }
    }
}

/// The result, and what it was made from.
struct Minimized {
    text: String,
    states: usize,
    names: Vec<String>,
    classes: Vec<Vec<State>>,
    /// For nondeterministic input, the input's states behind each of `names`.
    subsets: Option<Vec<Vec<String>>>,
}

pub fn run(arguments: &Arguments, reading: &Reading, out: &mut Output) -> Outcome {
    let Minimized {
        text,
        states,
        names,
        classes,
        subsets,
    } = match &input::read(&arguments.input, reading, out)? {
        Input::Trees(file) => of_trees(file, reading)?,
        input => {
            let tapes = if let Input::Words(file) = input {
                file.tapes()
            } else {
                &[]
            };
            of_words(
                language::of(input, reading)?,
                tapes,
                arguments.algorithm,
                reading,
            )?
        }
    };
    let json = || {
        let classes = Value::from_iter(classes.iter().map(|class| named(&names, class)));
        let subsets = subsets.map(|subsets| Value::from_iter(names.iter().zip(subsets)));
        json!({ "classes": classes, "states": states, "subsets": subsets, "automaton": text })
    };
    out.either(json, || text.clone())
}

fn owned(names: &[String], states: &[State]) -> Vec<String> {
    named(names, states)
        .into_iter()
        .map(str::to_owned)
        .collect()
}

fn of_trees(file: &TreeFile, reading: &Reading) -> Outcome<Minimized> {
    let (deterministic, subsets) = trees::deterministic(file, reading)?;
    let congruence = trees::congruence(&deterministic);
    let minimal = trees::minimal(&deterministic, &congruence);
    Ok(Minimized {
        text: minimal.to_string(),
        states: minimal.states().len(),
        names: deterministic.states().to_vec(),
        classes: congruence.members().to_vec(),
        subsets: subsets.map(|subsets| {
            subsets
                .iter()
                .map(|members| owned(file.states(), members))
                .collect()
        }),
    })
}

fn of_words(
    words: Words,
    tapes: &[String],
    algorithm: Algorithm,
    reading: &Reading,
) -> Outcome<Minimized> {
    let classes = algorithm.classes(&words.dfa, reading)?;
    let minimal = words.minimal(&classes);
    let (meanings, symbols): (Vec<_>, _) = file_symbols(&minimal.dfa, &words.symbols)
        .into_iter()
        .map(|(own, name)| (Some(own), name))
        .unzip();
    let file = WordFile::from_dfa(
        &language::over(&minimal.dfa, &meanings),
        minimal.names,
        symbols,
        tapes.to_vec(),
    );
    let subsets = words.source.map(|source| {
        words
            .dfa
            .states()
            .map(|state| owned(&source.names, source.subsets.members(state)))
            .collect()
    });
    Ok(Minimized {
        text: file.to_string(),
        states: minimal.dfa.state_count(),
        names: words.names,
        classes: classes.members(),
        subsets,
    })
}

/// The symbols to write, each with the automaton's own that it stands for. A small class of plain
/// characters is written out, so that the file runs on the same texts as the pattern.
fn file_symbols(dfa: &Dfa, symbols: &Symbols) -> Vec<(Symbol, String)> {
    const MOST_MEMBERS: usize = 128;
    let Symbols::Classes(alphabet, _) = symbols else {
        return (0..dfa.symbol_count() as Symbol)
            .map(|symbol| (symbol, symbols.describe(&[symbol])))
            .collect();
    };
    let of_class = |(class, ranges): (Symbol, Vec<(u32, u32)>)| {
        let members = Vec::from_iter(
            ranges
                .into_iter()
                .flat_map(|(low, high)| low..=high)
                .filter_map(char::from_u32)
                .take(MOST_MEMBERS + 1),
        );
        let is_plain = members.len() <= MOST_MEMBERS
            && members
                .iter()
                .all(|&c| !c.is_whitespace() && !c.is_control() && c != 'ε');
        let names = if is_plain {
            members.iter().map(char::to_string).collect()
        } else {
            vec![symbols.describe(&[class])]
        };
        names.into_iter().map(move |name| (class, name))
    };
    (0..)
        .zip(language::classes(alphabet))
        .flat_map(of_class)
        .collect()
}

//! `lexgen decide`.

use automata_core::decide::{self, Few, Pump, Size, Word};
use automata_core::format::TreeFile;
use automata_core::regex::Alphabet;
use automata_core::tree;
use lexgen_compiler::diagnostic::{printable, quoted};
use serde_json::{Value, json};

use crate::arguments::{Reading, Single};
use crate::error::Outcome;
use crate::input;
use crate::input::Input;
use crate::model::symbols::{self, Symbols};
use crate::model::words::Words;
use crate::model::{language, too_large};
use crate::output::Output;

/// With each witness as text.
struct Answers {
    few: Few<Vec<u8>>,
    size: Size<Vec<u8>>,
}

fn spelled<M>(few: Few<M>, size: Size<M>, spell: impl Fn(M) -> Vec<u8>) -> Answers {
    let few = match few {
        Few::None => Few::None,
        Few::One(only) => Few::One(spell(only)),
        Few::Many(first, second) => Few::Many(spell(first), spell(second)),
    };
    let size = match size {
        Size::Finite(count) => Size::Finite(count),
        Size::Infinite(pump) => Size::Infinite(Pump {
            first: spell(pump.first),
            repeated: spell(pump.repeated),
            last: spell(pump.last),
        }),
    };
    Answers { few, size }
}

fn of_trees(file: &TreeFile, limit: usize) -> Outcome<Answers> {
    let few = tree::few_terms(file.automaton(), limit)
        .map_err(too_large("a witness, or the search for one,"))?;
    let size = tree::size(file.automaton(), limit)
        .map_err(too_large("a witness, or the search for one,"))?;
    Ok(spelled(few, size, |term| {
        term.to_text(file.symbols()).into()
    }))
}

fn of_words(words: Words) -> Answers {
    let mut dfa = words.dfa;
    let mut symbols = words.symbols;
    let mut weights = vec![1; dfa.symbol_count()];
    if let Symbols::Classes(alphabet, _) = &symbols {
        // One member of each class gets a class of its own, so that `[ab]` has two witnesses.
        let mut sets = symbols::classes(alphabet);
        for example in alphabet.examples() {
            sets.push(vec![(example, example)]);
        }
        let finer = Alphabet::new(alphabet.unit(), &sets);
        let meaning = |example| Some(alphabet.class_of(example));
        let meanings = Vec::from_iter(finer.examples().into_iter().map(meaning));
        dfa = symbols::relabel(&dfa, &meanings);
        weights = symbols::class_sizes(&finer);
        symbols = Symbols::Classes(finer, Vec::new());
    }
    let spell = symbols.speller();
    spelled(
        decide::few_words(&dfa),
        decide::weighted_size(&dfa, |symbol| weights[symbol as usize]),
        |word: Word| spell(&word),
    )
}

pub fn run(arguments: &Single, reading: &Reading, out: &mut Output) -> Outcome {
    let input = input::read(&arguments.input, reading, out)?;
    let answers = match &input {
        Input::Trees(file) => of_trees(file, reading.search_limit())?,
        input => of_words(language::deterministic(input, reading)?),
    };
    let is_tree = matches!(input, Input::Trees(_));
    out.either(|| answers.to_json(), || answers.to_text(is_tree))
}

impl Answers {
    fn to_json(&self) -> Value {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let members = match &self.few {
            Few::None => vec![],
            Few::One(only) => vec![text(only)],
            Few::Many(first, second) => vec![text(first), text(second)],
        };
        let mut count = None;
        let mut pump = None;
        match &self.size {
            Size::Finite(number) => count = Some(number),
            Size::Infinite(Pump {
                first,
                repeated,
                last,
            }) => {
                pump = Some(
                    json!({ "first": text(first), "repeated": text(repeated), "last": text(last) }),
                );
            }
        }
        json!({
            "empty": members.is_empty(),
            "finite": count.is_some(),
            "single": members.len() == 1,
            "count": count.and_then(|count| count.to_u64()),
            "count_text": count.map(ToString::to_string),
            "members": members,
            "pump": pump,
        })
    }

    fn to_text(&self, is_tree: bool) -> String {
        let show = |bytes: &[u8]| {
            if is_tree {
                printable(&String::from_utf8_lossy(bytes))
            } else {
                quoted(bytes)
            }
        };
        let empty = match &self.few {
            Few::None => "yes".to_owned(),
            Few::One(first) | Few::Many(first, _) => format!("no, it accepts {}", show(first)),
        };
        let single = match &self.few {
            Few::None => "no, it accepts nothing".to_owned(),
            Few::One(only) => format!("yes, only {}", show(only)),
            Few::Many(_, second) => format!("no, it also accepts {}", show(second)),
        };
        let finite = match &self.size {
            Size::Finite(count) => {
                let noun = if is_tree { "tree" } else { "word" };
                let plural = if matches!(self.few, Few::One(_)) {
                    ""
                } else {
                    "s"
                };
                format!("yes, {count} {noun}{plural}")
            }
            Size::Infinite(pump) => {
                let then = if is_tree { "inside" } else { "then" };
                let first = show(&pump.first);
                let repeated = show(&pump.repeated);
                let last = show(&pump.last);
                format!(
                    "no, it accepts {first}, {then} {repeated} any number of times, {then} {last}"
                )
            }
        };
        format!("empty:  {empty}\nfinite: {finite}\nsingle: {single}\n")
    }
}

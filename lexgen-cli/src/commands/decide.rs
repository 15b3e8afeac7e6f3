//! `lexgen decide`.

use automata_core::decide::{self, Few, Pump, Size, Word};
use automata_core::format::TreeFile;
use automata_core::regex::Alphabet;
use automata_core::tree;
use lexgen_compiler::diagnostic::{printable, quoted};
use serde_json::json;

use crate::arguments::{Reading, Single};
use crate::error::Outcome;
use crate::input;
use crate::input::Input;
use crate::model::symbols::{self, Symbols};
use crate::model::words::Words;
use crate::model::{language, too_large};
use crate::output::Output;

type Answers = (Few<Vec<u8>>, Size<Vec<u8>>);

fn spelled<M>(few: Few<M>, size: Size<M>, spell: impl Fn(M) -> Vec<u8>) -> Answers {
    let few = match few {
        Few::None => Few::None,
        Few::One(only) => Few::One(spell(only)),
        Few::Many(first, second) => Few::Many(spell(first), spell(second)),
    };
    match size {
        Size::Finite(count) => (few, Size::Finite(count)),
        Size::Infinite(Pump {
            first,
            repeated,
            last,
        }) => (
            few,
            Size::Infinite(Pump {
                first: spell(first),
                repeated: spell(repeated),
                last: spell(last),
            }),
        ),
    }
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

pub fn run(Single { input }: &Single, reading: &Reading, out: &mut Output) -> Outcome {
    let input = input::read(input, reading, out)?;
    let (is_tree, (few, size)) = match &input {
        Input::Trees(file) => (true, of_trees(file, reading.search_limit())?),
        input => (false, of_words(language::deterministic(input, reading)?)),
    };
    let members = match &few {
        Few::None => vec![],
        Few::One(only) => vec![only],
        Few::Many(first, second) => vec![first, second],
    };
    let plain = |bytes: &Vec<u8>| String::from_utf8_lossy(bytes).into_owned();
    let json = || {
        let (count, pump) = match &size {
            Size::Finite(count) => (Some(count), None),
            Size::Infinite(pump) => (
                None,
                Some(
                    json!({ "first": plain(&pump.first), "repeated": plain(&pump.repeated), "last": plain(&pump.last) }),
                ),
            ),
        };
        json!({
            "empty": members.is_empty(),
            "finite": count.is_some(),
            "single": members.len() == 1,
            "count": count.and_then(|count| count.to_u64()),
            "count_text": count.map(ToString::to_string),
            "members": Vec::from_iter(members.iter().copied().map(plain)),
            "pump": pump,
        })
    };
    let show = |bytes: &Vec<u8>| {
        if is_tree {
            printable(&plain(bytes))
        } else {
            quoted(bytes)
        }
    };
    let text = || {
        let (empty, single) = match members[..] {
            [] => ("yes".to_owned(), "no, it accepts nothing".to_owned()),
            [only] => (
                format!("no, it accepts {}", show(only)),
                format!("yes, only {}", show(only)),
            ),
            [first, .., second] => (
                format!("no, it accepts {}", show(first)),
                format!("no, it also accepts {}", show(second)),
            ),
        };
        let finite = match &size {
            Size::Finite(count) => format!(
                "yes, {count} {}{}",
                if is_tree { "tree" } else { "word" },
                if members.len() == 1 { "" } else { "s" }
            ),
            Size::Infinite(Pump {
                first,
                repeated,
                last,
            }) => {
                let then = if is_tree { "inside" } else { "then" };
                format!(
                    "no, it accepts {}, {then} {} any number of times, {then} {}",
                    show(first),
                    show(repeated),
                    show(last)
                )
            }
        };
        format!("empty:  {empty}\nfinite: {finite}\nsingle: {single}\n")
    };
    out.either(json, text)
}

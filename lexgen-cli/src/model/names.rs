//! The names of states. A state of a grammar has the same one in every command.

use std::collections::HashSet;

use automata_core::State;
use automata_core::minimize::hopcroft;
use indexmap::IndexSet;
use lexgen_compiler::Built;
use lexgen_compiler::machine::{Machine, Stages, label_by_token, test_in};

use crate::arguments::Reading;

/// `{p,q}`.
pub fn set<S: AsRef<str>>(names: &[S]) -> String {
    let names = Vec::from_iter(names.iter().map(S::as_ref));
    format!("{{{}}}", names.join(","))
}

/// The names of `states`.
pub fn named<'a>(names: &'a [String], states: &[State]) -> Vec<&'a str> {
    Vec::from_iter(states.iter().map(|&state| &*names[state as usize]))
}

/// The same, as strings of their own.
pub fn owned(names: &[String], states: &[State]) -> Vec<String> {
    Vec::from_iter(states.iter().map(|&state| names[state as usize].clone()))
}

/// A, B, … Z, AA, AB, as the textbooks name subsets.
pub fn letters(number: State) -> String {
    let last = char::from(b'A' + (number % 26) as u8);
    if number < 26 {
        last.into()
    } else {
        format!("{}{last}", letters(number / 26 - 1))
    }
}

/// The states of the generated machine, by the names that they have in the textbook's minimal one.
///
/// With `if` lifted out, the generated machine has one state for all names. The textbook's has three: after
/// `i`, after `if`, and after any other name. Only the last does the same on every text, so it gives the name.
pub struct GeneratedNames {
    /// For each state of the generated machine.
    pub names: Vec<String>,
    /// The textbook's states that spell keywords, and so have no code.
    pub absent: Vec<String>,
}

/// A state of each machine, which one text leads to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    generated: State,
    textbook: State,
}

impl GeneratedNames {
    pub fn new(built: &Built, reading: &Reading) -> Self {
        let machine = &built.machine;
        let Ok(mut textbook) = super::stages(&built.grammar, reading) else {
            // No other command can show this grammar, so there are no names to match.
            let names = machine.dfa.states().map(letters).collect();
            let absent = Vec::new();
            return Self { names, absent };
        };
        label_by_token(&mut textbook.dfa, &built.grammar);
        let classes = hopcroft(&textbook.dfa);
        let first_members = Vec::from_iter(classes.members().iter().map(|members| members[0]));

        let mut names = vec![String::new(); machine.dfa.state_count()];
        let mut taken = HashSet::new();
        for pair in pairs_alike_first(machine, &textbook) {
            let class = classes.class_of(pair.textbook).expect("a text leads to it");
            let name = &mut names[pair.generated as usize];
            if name.is_empty() && taken.insert(class) {
                *name = letters(first_members[class as usize]);
            }
        }
        // Keywords can hide a difference between two generated states. The second gets a new name.
        let unnamed = names.iter_mut().filter(|name| name.is_empty());
        for (name, number) in unnamed.zip(textbook.dfa.state_count() as State..) {
            *name = letters(number);
        }

        let is_live = textbook.dfa.live_states();
        let mut absent = Vec::new();
        for (class, &first) in (0..).zip(&first_members) {
            if !taken.contains(&class) && is_live[first as usize] {
                absent.push(letters(first));
            }
        }
        Self { names, absent }
    }
}

/// All pairs, breadth first, but with those first whose states accept the same after every text.
fn pairs_alike_first(machine: &Machine, textbook: &Stages) -> Vec<Pair> {
    let examples = textbook.machine.alphabet.examples();
    let starts = machine.dfa.starts().iter().zip(textbook.dfa.starts());
    let mut pairs: IndexSet<Pair> = starts
        .map(|(&generated, &textbook)| Pair {
            generated,
            textbook,
        })
        .collect();
    let mut predecessors = vec![Vec::new(); pairs.len()];
    let mut unlike = Vec::new();
    let mut index = 0;
    while let Some(&pair) = pairs.get_index(index) {
        if machine.dfa.label(pair.generated) != textbook.dfa.label(pair.textbook) {
            unlike.push(index);
        }
        for next in next_pairs(machine, textbook, &examples, pair) {
            let (target, _) = pairs.insert_full(next);
            predecessors.resize(pairs.len(), Vec::new());
            predecessors[target].push(index);
        }
        index += 1;
    }

    let mut is_unlike = vec![false; pairs.len()];
    while let Some(index) = unlike.pop() {
        if !is_unlike[index] {
            is_unlike[index] = true;
            unlike.extend(&predecessors[index]);
        }
    }
    let mut order = Vec::from_iter(0..pairs.len());
    order.sort_by_key(|&index| is_unlike[index]);
    order.into_iter().map(|index| pairs[index]).collect()
}

/// The pairs after one more character or test. `examples` has a member of each of the textbook's classes.
fn next_pairs(machine: &Machine, stages: &Stages, examples: &[u32], pair: Pair) -> Vec<Pair> {
    let Pair {
        generated,
        textbook,
    } = pair;
    // Both machines have the same tests, but one may ask where the other has no need to, as for a keyword's guard.
    let tests = (
        machine.test(generated),
        test_in(&stages.dfa, examples.len(), textbook),
    );
    let targets = match tests {
        (Some((own, [a, b])), Some((test, [c, d]))) if own == test => vec![(a, c), (b, d)],
        (_, Some((_, outcomes))) => Vec::from(outcomes.map(|to| (Some(generated), to))),
        (Some((_, outcomes)), None) => Vec::from(outcomes.map(|to| (to, Some(textbook)))),
        (None, None) => {
            let own = |class: u32| machine.next(generated, examples[class as usize]);
            let edges = stages.dfa.edges(textbook);
            edges.map(|(class, to)| (own(class), Some(to))).collect()
        }
    };
    let both = |(generated, textbook): (Option<State>, Option<State>)| {
        Some(Pair {
            generated: generated?,
            textbook: textbook?,
        })
    };
    targets.into_iter().filter_map(both).collect()
}

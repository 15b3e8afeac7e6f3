//! The language of an input as a plain DFA. For a pattern it is the texts that match from end to end,
//! and for a grammar the texts that are one token in its first mode.

use automata_core::regex::{Alphabet, Ranges, Test, Unit};
use automata_core::{Dfa, Symbol};
use indexmap::IndexSet;
use lexgen_compiler::machine::look::Side;
use lexgen_compiler::machine::witness::Search;

use lexgen_compiler::grammar::Extension;

use super::words::{Symbols, Words};
use crate::Outcome;
use crate::arguments::Reading;
use crate::input::Input;

/// The automaton of a word input. It has no tests and one label.
pub fn of(input: &Input, reading: &Reading) -> Outcome<Words> {
    let mut words = match input {
        Input::Words(file) => return Words::of_file(file, reading),
        Input::Grammar(grammar) | Input::Pattern(grammar)
            if grammar.rules.iter().all(|rule| rule.extension.is_none()) =>
        {
            Words::of_grammar(grammar, reading)?
        }
        Input::Trees(_) => {
            return Err("a tree automaton accepts terms, and the other input words".into());
        }
        Input::Grammar(grammar)
            if !grammar
                .rules
                .iter()
                .any(|rule| matches!(rule.extension, Some(Extension::Nested { .. }))) =>
        {
            return Err("a token with `until` or `catch_all(run)` goes on past what the automaton matches; pick another rule with --rule".into());
        }
        _ => {
            return Err(
                "a nested rule is beyond any finite automaton; pick another rule with --rule"
                    .into(),
            );
        }
    };
    let Symbols::Classes(alphabet, tests) = &words.symbols else {
        return Ok(words);
    };
    if tests.iter().any(|test| matches!(test, Test::Ahead { .. })) {
        return Err(
            "a look-ahead depends on the text after a match, so its matches are no language by themselves".into()
        );
    } else if alphabet.unit() == Unit::Byte
        && tests.iter().any(crate::analysis::is_unicode_boundary)
    {
        return Err(
            "a Unicode word boundary among bytes is not supported here; write `(?-u:\\b)`".into(),
        );
    }
    if !tests.is_empty() || words.dfa.starts().len() > 1 {
        let dfa = without_tests(Search {
            dfa: &words.dfa,
            alphabet,
            tests,
        });
        let names = dfa.states().map(|state| format!("q{state}")).collect();
        words = Words {
            source: None,
            dfa,
            names,
            symbols: Symbols::Classes(alphabet.clone(), Vec::new()),
            ..words
        };
    }
    for state in words.dfa.states() {
        words
            .dfa
            .set_label(state, words.dfa.label(state).map(|_| 0));
    }
    Ok(Words {
        rules: Vec::new(),
        ..words
    })
}

/// A state of the result also knows the character before it, and asks its tests once it sees the next.
fn without_tests(search: Search<'_>) -> Dfa {
    let sides = crate::analysis::sides(search.alphabet, search.tests);
    let (mut dfa, mut nodes) = (
        Dfa::new(sides.len()),
        IndexSet::from([(search.dfa.starts()[0], Side::Edge)]),
    );
    dfa.add_start(0);
    while let Some(&(state, before)) = nodes.get_index(dfa.state_count()) {
        let resolve = |after| search.outcomes(state, Vec::new(), [before, after])[0].0;
        let from = dfa.add_state(resolve(Side::Edge).and_then(|state| search.dfa.label(state)));
        for (class, &side) in (0..).zip(&sides) {
            if let Some(to) = resolve(side).and_then(|state| search.dfa.next(state, class)) {
                dfa.set_edge(from, class, nodes.insert_full((to, side)).0 as u32);
            }
        }
    }
    dfa
}

/// `dfa` over other symbols, each of which stands for one of its own, or for none.
pub fn over(dfa: &Dfa, meanings: &[Option<Symbol>]) -> Dfa {
    let mut copy = Dfa::new(meanings.len());
    for from in dfa.states() {
        copy.add_state(dfa.label(from));
        for (symbol, meaning) in (0..).zip(meanings) {
            meaning
                .and_then(|own| dfa.next(from, own))
                .into_iter()
                .for_each(|to| copy.set_edge(from, symbol, to));
        }
    }
    dfa.starts().iter().for_each(|&start| copy.add_start(start));
    copy
}

/// The members of each class.
pub fn classes(alphabet: &Alphabet) -> Vec<Ranges> {
    let mut classes = vec![Vec::new(); alphabet.class_count()];
    alphabet
        .intervals()
        .for_each(|(low, high, class)| classes[class as usize].push((low, high)));
    classes
}

/// How many characters or bytes each class has.
pub fn class_sizes(alphabet: &Alphabet) -> Vec<u64> {
    let size = |&(low, high): &(u32, u32)| {
        u64::from(high - low + 1)
            - if low < 0xD800 && high > 0xDFFF {
                0x800
            } else {
                0
            }
    };
    classes(alphabet)
        .iter()
        .map(|ranges| ranges.iter().map(size).sum())
        .collect()
}

/// Both automata over one alphabet. Beside a pattern, a file's symbols are characters.
pub fn align(sides: [&Words; 2]) -> Outcome<([Dfa; 2], Symbols)> {
    if let [Symbols::Named(a), Symbols::Named(b)] = sides.map(|side| &side.symbols) {
        let all: IndexSet<&String> = a.iter().chain(b).collect();
        let meanings = [a, b].map(|own| {
            let own: IndexSet<&String> = own.iter().collect();
            Vec::from_iter(
                all.iter()
                    .map(|name| own.get_index_of(name).map(|symbol| symbol as Symbol)),
            )
        });
        return Ok((
            [0, 1].map(|side| over(&sides[side].dfa, &meanings[side])),
            Symbols::Named(all.into_iter().cloned().collect()),
        ));
    }
    let (mut units, mut sets) = (Vec::new(), [Vec::new(), Vec::new()]);
    for (side, sets) in sides.iter().zip(&mut sets) {
        match &side.symbols {
            Symbols::Classes(alphabet, _) => {
                *sets = classes(alphabet);
                units.push(alphabet.unit());
            }
            Symbols::Named(names) => {
                for name in names {
                    let long = |_| {
                        format!(
                            "the symbol `{name}` is not one character, so no pattern can be compared with it"
                        )
                    };
                    sets.push(vec![
                        name.parse::<char>()
                            .map(|c| (c.into(), c.into()))
                            .map_err(long)?,
                    ]);
                }
            }
        }
    }
    if units.iter().any(|&unit| unit != units[0])
        || sets
            .iter()
            .flatten()
            .flatten()
            .any(|range| range.1 > units[0].max())
    {
        return Err("one input reads characters and the other bytes".into());
    }
    let alphabet = Alphabet::new(units[0], &sets.concat());
    let dfas = [0, 1].map(|side| {
        let mut meanings = vec![None; alphabet.class_count()];
        for (own, set) in (0..).zip(&sets[side]) {
            alphabet
                .classes_in(set)
                .into_iter()
                .for_each(|class| meanings[class as usize] = Some(own));
        }
        over(&sides[side].dfa, &meanings)
    });
    Ok((dfas, Symbols::Classes(alphabet, Vec::new())))
}

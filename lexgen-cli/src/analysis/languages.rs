//! Whether two inputs accept the same words, or the second all that the first does.

use automata_core::decide::{nfa_difference_witness, nfa_inclusion_witness};
use automata_core::minimize::hopcroft;
use automata_core::regex::{Alphabet, Ranges, Unit};
use automata_core::{Nfa, Symbol, TooLarge};
use indexmap::IndexSet;

use crate::arguments::Reading;
use crate::error::Outcome;
use crate::input::Input;
use crate::model::language::{self, Language};
use crate::model::symbols::{Symbols, classes};
use crate::model::{nfa, too_large};

/// A shortest word that tells the two apart.
pub struct Witness {
    pub text: Vec<u8>,
    pub is_accepted: [bool; 2],
}

/// With `only_inclusion`, a witness is accepted by `old`.
pub fn witness(
    old: &Input,
    new: &Input,
    only_inclusion: bool,
    reading: &Reading,
) -> Outcome<Option<Witness>> {
    let limit = reading.search_limit();
    let both = Aligned::new(&Language::of(old, reading)?, &Language::of(new, reading)?)?;
    let refusal = match both.witness(only_inclusion, limit) {
        Ok(witness) => return Ok(witness),
        Err(error) => too_large("the search")(error),
    };
    // Against a large DFA nothing is subsumed. Two minimal DFAs for one language have only a pair a state.
    let (Ok(old), Ok(new)) = (minimal(old, reading), minimal(new, reading)) else {
        return Err(refusal.into());
    };
    let limit = limit.max(old.nfa.state_count());
    let witness = Aligned::new(&old, &new)?.witness(only_inclusion, limit);
    Ok(witness.map_err(|_| refusal)?)
}

fn minimal(input: &Input, reading: &Reading) -> Outcome<Language> {
    let words = language::deterministic(input, reading)?;
    let minimal = words.minimal(&hopcroft(&words.dfa));
    Ok(Language::of_dfa(&minimal.dfa, minimal.names, words.symbols))
}

/// Two automata over one alphabet.
struct Aligned {
    old: Nfa,
    new: Nfa,
    symbols: Symbols,
}

impl Aligned {
    fn new(old: &Language, new: &Language) -> Outcome<Self> {
        if let (Symbols::Named(old_names), Symbols::Named(new_names)) = (&old.symbols, &new.symbols)
        {
            let all: IndexSet<&String> = old_names.iter().chain(new_names).collect();
            let over_all = |side: &Language, names: &[String]| {
                let symbol = |name| Vec::from_iter(all.get_index_of(name).map(|at| at as Symbol));
                nfa::relabel(
                    &side.nfa,
                    &Vec::from_iter(names.iter().map(symbol)),
                    all.len(),
                )
            };
            return Ok(Self {
                old: over_all(old, old_names),
                new: over_all(new, new_names),
                symbols: Symbols::Named(all.into_iter().cloned().collect()),
            });
        }

        let old_sets = used_sets(old)?;
        let new_sets = used_sets(new)?;
        let all = [&old_sets[..], &new_sets[..]].concat();
        let units = [needed_unit(old, &old_sets), needed_unit(new, &new_sets)];
        let unit = units[0].or(units[1]).unwrap_or(Unit::Char);
        let is_outside = |set: &Ranges| set.iter().any(|&(_, high)| high > unit.max());
        if units[1].is_some_and(|other| other != unit) || all.iter().any(is_outside) {
            return Err("one input reads characters and the other bytes".into());
        }
        let alphabet = Alphabet::new(unit, &all);
        let over_all = |side: &Language, sets: &[Ranges]| {
            let classes = Vec::from_iter(sets.iter().map(|set| alphabet.classes_in(set)));
            nfa::relabel(&side.nfa, &classes, alphabet.class_count())
        };
        Ok(Self {
            old: over_all(old, &old_sets),
            new: over_all(new, &new_sets),
            symbols: Symbols::Classes(alphabet, Vec::new()),
        })
    }

    fn witness(&self, only_inclusion: bool, limit: usize) -> Result<Option<Witness>, TooLarge> {
        let word = if only_inclusion {
            nfa_inclusion_witness(&self.old, &self.new, limit)?
        } else {
            nfa_difference_witness(&self.old, &self.new, limit)?
        };
        Ok(word.map(|word| Witness {
            text: self.symbols.speller()(&word),
            is_accepted: [&self.old, &self.new].map(|side| nfa::accepts(side, &word)),
        }))
    }
}

/// The members of each symbol that an edge has. Beside a pattern, a file's symbols are characters.
fn used_sets(language: &Language) -> Outcome<Vec<Ranges>> {
    let mut sets = Vec::new();
    match &language.symbols {
        Symbols::Classes(alphabet, _) => sets = classes(alphabet),
        Symbols::Named(names) => {
            for name in names {
                let Ok(only) = name.parse::<char>() else {
                    let cause = "is not one character, so no pattern can be compared with it";
                    return Err(format!("the symbol `{name}` {cause}").into());
                };
                sets.push(vec![(only.into(), only.into())]);
            }
        }
    }
    for (set, is_used) in sets.iter_mut().zip(nfa::used_symbols(&language.nfa)) {
        if !is_used {
            set.clear();
        }
    }
    Ok(sets)
}

/// `None` if the language may be taken as characters or as bytes.
fn needed_unit(language: &Language, used_sets: &[Ranges]) -> Option<Unit> {
    let is_ascii = used_sets.iter().flatten().all(|&(_, high)| high < 0x80);
    match &language.symbols {
        Symbols::Classes(alphabet, _) if !is_ascii => Some(alphabet.unit()),
        _ => None,
    }
}

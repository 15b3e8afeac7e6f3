//! The fourth pass: decides how the generated code will work, so that emitting it decides nothing.

pub mod actions;
pub mod byte_set;
mod byte_view;
pub mod front;
pub mod groups;
pub mod hash;
pub mod keywords;
pub mod lanes;
mod memo;
pub mod order;
pub mod scanner;
pub mod trie;

use actions::Actions;
use automata_core::regex::{Alphabet, Unit};
use front::Front;
use groups::GroupsPlan;
use keywords::Keywords;
use lanes::Lanes;
use scanner::Scanner;
use trie::Trie;

use crate::grammar::Grammar;
use crate::machine::Machine;
use crate::machine::look::word_characters;
use crate::parse::Declaration;

/// The front's table takes a kilobyte for each of the machine's modes.
const MOST_MODES_WITH_FRONT: usize = 256;

pub struct Plan {
    pub actions: Actions,
    pub scanner: Scanner,
    /// `None` if the grammar is not optimised.
    pub front: Option<Front>,
    pub lanes: Lanes,
    pub classes: Trie,
    /// Unicode's word characters as class 1, if an assertion needs them.
    pub word: Option<Trie>,
    /// The keywords of each identifier rule.
    pub keywords: Vec<Keywords>,
    /// For each rule with fields to fill from groups, its index and how to find them.
    pub groups: Vec<(usize, GroupsPlan)>,
    /// Likewise for each rule whose closer repeats groups of its opener.
    pub openers: Vec<(usize, GroupsPlan)>,
    /// The words that the runtime's memo needs to keep time linear. Most grammars need none.
    pub memo_words: usize,
}

pub fn plan(declaration: &Declaration, grammar: &Grammar, machine: &Machine) -> Plan {
    let actions = Actions::new(declaration, Some(grammar));
    let keywords = Keywords::all(grammar, machine, &actions);
    let mut groups = Vec::new();
    let mut openers = Vec::new();
    let mut needs_word = false;
    for rule in &grammar.rules {
        if !rule.groups.is_empty() {
            groups.push((
                rule.origin,
                GroupsPlan::new(rule, machine, grammar.optimize),
            ));
        }
        if let Some(opener) = rule.opener() {
            openers.push((
                rule.origin,
                GroupsPlan::new(&opener, machine, grammar.optimize),
            ));
        }
        needs_word |= rule.pattern.properties().look_set().contains_word_unicode();
    }
    Plan {
        scanner: scanner::plan(grammar, machine, &actions),
        front: (grammar.optimize && machine.mode_count <= MOST_MODES_WITH_FRONT)
            .then(|| Front::new(grammar, machine, &actions)),
        lanes: Lanes::new(grammar, machine, &actions, &keywords),
        classes: Trie::new(&machine.alphabet),
        word: needs_word.then(|| Trie::new(&Alphabet::new(Unit::Char, &[word_characters()]))),
        keywords,
        groups,
        openers,
        memo_words: memo::words(machine),
        actions,
    }
}

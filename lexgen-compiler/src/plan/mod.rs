//! The fourth pass: decides how the generated code will work, so that emitting it decides nothing.

pub mod actions;
pub mod byte_set;
mod byte_view;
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
use groups::GroupsPlan;
use keywords::{Guard, Keywords};
use lanes::Lanes;
use scanner::Scanner;
use trie::Trie;

use crate::grammar::Grammar;
use crate::machine::Machine;
use crate::machine::look::word_characters;
use crate::parse::Declaration;

pub struct Plan {
    pub actions: Actions,
    pub scanner: Scanner,
    pub lanes: Lanes,
    pub classes: Trie,
    /// Unicode's word characters as class 1, if an assertion needs them.
    pub word: Option<Trie>,
    /// The keywords of each identifier rule.
    pub keywords: Vec<Keywords>,
    pub guards: Vec<Guard>,
    /// For each rule with fields to fill from groups, its index and how to find them.
    pub groups: Vec<(usize, GroupsPlan)>,
    /// Likewise for each rule whose closer repeats groups of its opener.
    pub openers: Vec<(usize, GroupsPlan)>,
    /// The words that the runtime's memo needs to keep time linear. Most grammars need none.
    pub memo_words: usize,
}

pub fn plan(declaration: &Declaration, grammar: &Grammar, machine: &Machine) -> Plan {
    let actions = Actions::new(declaration, Some(grammar));
    let (keywords, guards) = Keywords::all(grammar, machine, &actions);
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
        lanes: Lanes::new(grammar, machine, &actions, &keywords),
        classes: Trie::new(&machine.alphabet),
        word: needs_word.then(|| Trie::new(&Alphabet::new(Unit::Char, &[word_characters()]))),
        keywords,
        guards,
        groups,
        openers,
        memo_words: memo::words(machine),
        actions,
    }
}

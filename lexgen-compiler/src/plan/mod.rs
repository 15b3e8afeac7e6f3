//! The fourth pass: decides how the generated code will find and number its matches, in data that a test can read.

pub mod actions;
pub mod byte_set;
mod byte_view;
pub mod groups;
pub mod hash;
pub mod keywords;
pub mod kinds;
pub mod lanes;
pub mod layout;
pub mod openings;
pub mod order;
pub mod scanner;
pub mod trie;
mod walk;

use actions::Actions;
use automata_core::regex::{Alphabet, Unit};
use byte_view::ByteView;
use groups::GroupsPlan;
use keywords::{GuardEntry, Keywords};
use lanes::Lanes;
use layout::Roles;
use openings::{CloserPlan, Opening};
use scanner::Scanner;
use trie::Trie;

use crate::grammar::Grammar;
use crate::machine::look::word_characters;
use crate::machine::{Machine, Test};
use crate::parse::Declaration;

pub struct Plan {
    pub actions: Actions,
    pub scanner: Scanner,
    pub lanes: Lanes,
    /// What each match is to the layout, if there is one.
    pub roles: Option<Roles>,
    pub classes: Trie,
    /// Unicode's word characters as class 1, if an assertion needs them.
    pub word: Option<Trie>,
    /// The keywords of each identifier rule.
    pub keywords: Vec<Keywords>,
    pub guards: Vec<GuardEntry>,
    /// For each rule with fields to fill from groups, its index and how to find them.
    pub groups: Vec<(usize, GroupsPlan)>,
    /// Likewise for each rule whose closer repeats groups of its opener.
    pub openers: Vec<(usize, GroupsPlan)>,
    /// For each rule with `until_match`, its index and how to find its closer.
    pub closers: Vec<(usize, CloserPlan)>,
    /// With `catch_all(run)`, where another token may begin in each of the machine's modes.
    pub after_strays: Vec<Option<Vec<Opening>>>,
    /// For each state that loops on all bytes but one or two, those two.
    pub exits: Vec<Option<[u8; 2]>>,
    /// The classes of the machine's `beginnings`, if an error can name a rule by them.
    pub beginning_classes: Option<Trie>,
    /// The words that the runtime's memo needs to keep time linear. Most grammars need none.
    pub memo_words: usize,
}

pub fn plan(declaration: &Declaration, grammar: &Grammar, machine: &Machine) -> Plan {
    let actions = Actions::new(declaration, Some(grammar));
    let (keywords, guards) = Keywords::all(grammar, machine, &actions);
    let mut groups = Vec::new();
    let mut openers = Vec::new();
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
    }
    let needs_word = |test: &Test| matches!(test, Test::Look(_)) && test.needs_characters();
    let needs_word = machine.tests.iter().any(needs_word);
    let beginnings = &machine.beginnings;
    let names_a_rule = beginnings
        .dfa
        .states()
        .any(|state| beginnings.dfa.label(state).is_some());
    let view = ByteView::new(grammar, machine, &actions);
    Plan {
        scanner: scanner::plan(&view),
        lanes: Lanes::new(grammar, machine, &actions, &keywords),
        roles: grammar
            .layout
            .as_ref()
            .map(|layout| Roles::new(declaration, grammar, layout, &actions)),
        classes: Trie::new(&machine.alphabet),
        word: needs_word.then(|| Trie::new(&Alphabet::new(Unit::Char, &[word_characters()]))),
        keywords,
        guards,
        groups,
        openers,
        closers: openings::closers(&view),
        after_strays: openings::after_strays(&view),
        exits: walk::exits(&view),
        beginning_classes: (names_a_rule && declaration.shows_errors())
            .then(|| Trie::new(&beginnings.alphabet)),
        memo_words: walk::memo_words(machine),
        actions,
    }
}

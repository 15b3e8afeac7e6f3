//! A machine as the scanner and the front see it: a byte at a time, with actions in place of rules.

use automata_core::{State, Symbol};

use super::actions::{Action, Actions};
use super::scanner::Accept;
use super::trie::direct_classes;
use crate::grammar::Grammar;
use crate::machine::Machine;

pub(super) struct ByteView<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) machine: &'a Machine,
    actions: &'a Actions,
    /// The class of each byte that is read directly.
    pub(super) byte_classes: Vec<Symbol>,
    /// The classes that have other members.
    pub(super) wide_classes: Vec<Symbol>,
}

impl<'a> ByteView<'a> {
    pub(super) fn new(grammar: &'a Grammar, machine: &'a Machine, actions: &'a Actions) -> Self {
        Self {
            grammar,
            machine,
            actions,
            byte_classes: direct_classes(&machine.alphabet),
            wide_classes: machine.wide_classes(),
        }
    }

    /// Where `byte` leads. `None` also if it must be decoded, or if `state` asks a test first.
    pub(super) fn target(&self, state: State, byte: u8) -> Option<State> {
        let class = *self.byte_classes.get(usize::from(byte))?;
        self.machine.dfa.next(state, class)
    }

    /// What a match that ends in `state` is.
    pub(super) fn accept(&self, state: State) -> Option<Accept> {
        let rule = self.machine.rule(state)?;
        Some(Accept {
            action: self.actions.of(&self.grammar.rules[rule]),
            keywords: self.machine.lifted.table_of(rule),
        })
    }

    /// Whether a byte that leads from `start` to `state` can be dropped by itself: `state` only skips, and
    /// whatever would continue it would also begin it.
    pub(super) fn is_blank(&self, start: State, state: State) -> bool {
        let dfa = &self.machine.dfa;
        let skips = self
            .accept(state)
            .is_some_and(|accept| accept.action == Action::Skip);
        let also_begins = |(class, to)| to == state && dfa.next(start, class) == Some(state);
        skips && dfa.edges(state).all(also_begins)
    }

    /// Whether a character outside ASCII could continue a lifted keyword here, which only the table walk knows.
    pub(super) fn has_rare_letters(&self, state: State) -> bool {
        self.machine.lifted.rare_letter_states.contains(&state)
    }

    /// Whether every character that must be decoded leads from one state to the other.
    pub(super) fn all_wide_lead(&self, from: State, to: State) -> bool {
        let leads = |&class: &Symbol| self.machine.dfa.next(from, class) == Some(to);
        self.wide_classes.iter().all(leads) && !self.has_rare_letters(from)
    }
}

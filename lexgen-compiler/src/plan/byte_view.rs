//! A machine as the scanner sees it: a byte at a time, with actions in place of rules.

use automata_core::{State, Symbol};

use super::actions::{Action, Actions};
use super::byte_set::ByteSet;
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
    /// The bytes of each class.
    class_bytes: Vec<ByteSet>,
    /// The classes that have other members.
    pub(super) wide_classes: Vec<Symbol>,
}

impl<'a> ByteView<'a> {
    pub(super) fn new(grammar: &'a Grammar, machine: &'a Machine, actions: &'a Actions) -> Self {
        let byte_classes = direct_classes(&machine.alphabet);
        let mut class_bytes = vec![ByteSet::EMPTY; machine.alphabet.class_count()];
        for (byte, &class) in (0..=u8::MAX).zip(&byte_classes) {
            class_bytes[class as usize].insert(byte);
        }
        Self {
            grammar,
            machine,
            actions,
            byte_classes,
            class_bytes,
            wide_classes: machine.wide_classes(),
        }
    }

    /// Where `byte` leads. `None` also if it must be decoded, or if `state` asks a test first.
    pub(super) fn target(&self, state: State, byte: u8) -> Option<State> {
        let class = *self.byte_classes.get(usize::from(byte))?;
        self.machine.dfa.next(state, class)
    }

    /// The members of a class, unless one must be decoded or the symbol is the outcome of a test.
    pub(super) fn bytes_of(&self, symbol: Symbol) -> Option<ByteSet> {
        let bytes = self.class_bytes.get(symbol as usize).copied();
        bytes.filter(|_| !self.wide_classes.contains(&symbol))
    }

    /// What a match that ends in `state` is.
    pub(super) fn accept(&self, state: State) -> Option<Accept> {
        let rule = self.machine.rule(state)?;
        Some(Accept {
            action: self.actions.of(&self.grammar.rules[rule]),
            keywords: self.machine.lifted.table_of(rule),
        })
    }

    /// [`accept`](Self::accept), unless the match is dropped, is an error, or its end has still to be found.
    pub(super) fn whole_match(&self, state: State) -> Option<Accept> {
        let rule = &self.grammar.rules[self.machine.rule(state)?];
        let is_whole = rule.extension.is_none() && rule.rejection.is_none() && !rule.gathers;
        self.accept(state)
            .filter(|accept| accept.action != Action::Skip && is_whole)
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

    /// The bytes that lead from `state` back to it.
    pub(super) fn loop_bytes(&self, state: State) -> ByteSet {
        let returns = |&byte: &u8| self.target(state, byte) == Some(state);
        let direct = ByteSet::from_iter((0..=u8::MAX).filter(returns));
        if self.has_rare_letters(state) {
            return direct.without(ByteSet::NON_ASCII);
        }
        // Text is valid UTF-8, so a run that takes every such byte ends between characters.
        if !self.wide_classes.is_empty() && self.all_wide_lead(state, state) {
            return direct.union(ByteSet::NON_ASCII);
        }
        direct
    }

    /// The bytes that may begin a character on which `state` and `other` go different ways. `None` has no edges.
    pub(super) fn differences(&self, state: State, other: Option<State>) -> ByteSet {
        let dfa = &self.machine.dfa;
        let differs = |class: Symbol| {
            dfa.next(state, class) != other.and_then(|other| dfa.next(other, class))
        };
        let mut bytes = ByteSet::EMPTY;
        for (byte, &class) in (0..=u8::MAX).zip(&self.byte_classes) {
            if differs(class) {
                bytes.insert(byte);
            }
        }
        if self.has_rare_letters(state) || self.wide_classes.iter().copied().any(differs) {
            return bytes.union(ByteSet::NON_ASCII);
        }
        bytes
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

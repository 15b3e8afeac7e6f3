//! A machine as the scanner sees it: a byte at a time, with actions in place of rules.

use std::ops::Range;

use automata_core::{State, Symbol};

use super::actions::{Action, Actions};
use super::byte_set::ByteSet;
use super::scanner::Accept;
use super::trie::direct_classes;
use crate::grammar::Grammar;
use crate::machine::Machine;
use crate::machine::neighbours::{Neighbour, Position, neighbour};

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
    /// What each class is to an assertion.
    pub(super) neighbours: Vec<Neighbour>,
}

impl<'a> ByteView<'a> {
    pub(super) fn new(grammar: &'a Grammar, machine: &'a Machine, actions: &'a Actions) -> Self {
        let byte_classes = direct_classes(&machine.alphabet);
        let mut class_bytes = vec![ByteSet::EMPTY; machine.alphabet.class_count()];
        for (byte, &class) in (0..=u8::MAX).zip(&byte_classes) {
            class_bytes[class as usize].insert(byte);
        }
        let examples = machine.alphabet.examples().into_iter();
        Self {
            grammar,
            machine,
            actions,
            byte_classes,
            class_bytes,
            wide_classes: machine.wide_classes(),
            neighbours: examples.map(|member| neighbour(machine, member)).collect(),
        }
    }

    /// Where `byte` leads. `None` also if it must be decoded, or if `state` asks a test first.
    pub(super) fn target(&self, state: State, byte: u8) -> Option<State> {
        let class = *self.byte_classes.get(usize::from(byte))?;
        self.machine.dfa.next(state, class)
    }

    pub(super) fn position<'p>(&'p self, before: &'p [Neighbour], class: Symbol) -> Position<'p> {
        Position {
            machine: self.machine,
            before,
            after: self.neighbours[class as usize],
            class,
            assumed: None,
        }
    }

    /// Where `class` leads past any tests, unless that depends on their outcomes.
    pub(super) fn sure_target(&self, state: State, class: Symbol) -> Option<State> {
        if self.machine.tests.is_empty() {
            return self.machine.dfa.next(state, class);
        }
        let readers = self.position(&[], class).readers(state).into_iter();
        let mut targets = readers.map(|reader| self.machine.dfa.next(reader?, class));
        let first = targets.next()?;
        first.filter(|_| targets.all(|other| other == first))
    }

    pub(super) fn classes(&self) -> Range<Symbol> {
        0..self.machine.alphabet.class_count() as Symbol
    }

    /// The bytes that begin only characters whose class `is_member`.
    pub(super) fn bytes_within(&self, is_member: impl Fn(Symbol) -> bool) -> ByteSet {
        let mut bytes = ByteSet::EMPTY;
        let mut has_all_wide = !self.wide_classes.is_empty();
        for class in self.classes() {
            if is_member(class) {
                bytes = bytes.union(self.class_bytes[class as usize]);
            } else if self.wide_classes.contains(&class) {
                has_all_wide = false;
            }
        }
        if has_all_wide {
            return bytes.union(ByteSet::NON_ASCII);
        }
        bytes
    }

    /// The bytes that are part of some character of `class`.
    pub(super) fn bytes_touching(&self, class: Symbol) -> ByteSet {
        let direct = self.class_bytes[class as usize];
        if self.wide_classes.contains(&class) {
            return direct.union(ByteSet::NON_ASCII);
        }
        direct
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

    /// The bytes that lead from `state` back to it, past any tests.
    pub(super) fn loop_bytes(&self, state: State) -> ByteSet {
        self.bytes_leading(state, state)
    }

    /// Text is valid UTF-8, so a run that takes every byte outside ASCII ends between characters.
    pub(super) fn bytes_leading(&self, from: State, to: State) -> ByteSet {
        let bytes = self.bytes_within(|class| self.sure_target(from, class) == Some(to));
        self.without_rare_letters(from, bytes)
    }

    /// The bytes that may begin a character for which `state` has an edge.
    pub(super) fn continuing_bytes(&self, state: State) -> ByteSet {
        let stops = self.bytes_within(|class| self.machine.dfa.next(state, class).is_none());
        self.without_rare_letters(state, stops).complement()
    }

    pub(super) fn without_rare_letters(&self, state: State, bytes: ByteSet) -> ByteSet {
        if self.has_rare_letters(state) {
            return bytes.without(ByteSet::NON_ASCII);
        }
        bytes
    }

    /// Whether a character outside ASCII could continue a lifted keyword here, which only the table walk knows.
    pub(super) fn has_rare_letters(&self, state: State) -> bool {
        let rare = &self.machine.lifted.rare_letter_states;
        if rare.is_empty() || self.machine.test(state).is_none() {
            return rare.contains(&state);
        }
        let readers = self.machine.past_tests(vec![state]);
        readers.iter().any(|reader| rare.contains(reader))
    }

    /// Whether every character that must be decoded leads from one state to the other.
    pub(super) fn all_wide_lead(&self, from: State, to: State) -> bool {
        let leads = |&class: &Symbol| self.machine.dfa.next(from, class) == Some(to);
        self.wide_classes.iter().all(leads) && !self.has_rare_letters(from)
    }
}

//! Plans one state's code from its edges.

use automata_core::{State, Symbol};

use super::{Accept, Body, Jump, Read, Wide};
use crate::grammar::Grammar;
use crate::machine::{Machine, keywords};
use crate::plan::actions::Actions;
use crate::plan::trie::direct_classes;

pub(super) struct Planner<'a> {
    grammar: &'a Grammar,
    pub(super) machine: &'a Machine,
    actions: &'a Actions,
    index_of: Vec<usize>,
    entered: Vec<bool>,
    /// The class of each byte that is read directly.
    pub(super) byte_classes: Vec<Symbol>,
    /// The classes that have other members.
    pub(super) wide_classes: Vec<Symbol>,
}

impl<'a> Planner<'a> {
    /// `order` has the states in the order of their code.
    pub(super) fn new(
        grammar: &'a Grammar,
        machine: &'a Machine,
        actions: &'a Actions,
        order: &[State],
    ) -> Self {
        let (mut index_of, mut entered) = (
            vec![0; machine.dfa.state_count()],
            vec![false; machine.dfa.state_count()],
        );
        for (index, &state) in order.iter().enumerate() {
            index_of[state as usize] = index;
            machine
                .dfa
                .edges(state)
                .for_each(|(_, to)| entered[to as usize] = true);
        }
        let (byte_classes, wide_classes) =
            (direct_classes(&machine.alphabet), machine.wide_classes());
        Self {
            grammar,
            machine,
            actions,
            index_of,
            entered,
            byte_classes,
            wide_classes,
        }
    }

    pub(super) fn index_of(&self, state: State) -> usize {
        self.index_of[state as usize]
    }

    pub(super) fn body(&self, state: State) -> Body {
        if let Some((test, targets)) = self.machine.test(state) {
            return Body::Test(test, targets.map(|to| self.jump(state, to)));
        }
        let dfa = &self.machine.dfa;
        let mut jumps: Vec<Jump> = (0..self.machine.alphabet.class_count() as Symbol)
            .map(|class| self.jump(state, dfa.next(state, class)))
            .collect();
        if self.machine.lifted.rare_letter_states.contains(&state) {
            keywords::rare_units(self.grammar.unit)
                .for_each(|rare| jumps[self.machine.alphabet.class_of(rare) as usize] = Jump::Walk);
        }
        let wide: Vec<(Vec<Symbol>, Jump)> = group(
            self.wide_classes
                .iter()
                .map(|&class| (class, jumps[class as usize])),
        );
        let mut read = Read {
            is_entry: !self.entered[state as usize],
            edges: group(
                (0..=u8::MAX).zip(self.byte_classes.iter().map(|&class| jumps[class as usize])),
            ),
            wide: match &wide[..] {
                [] => Wide::None,
                [(classes, jump)] if *classes == self.wide_classes => Wide::All(*jump),
                _ => Wide::ByClass(wide),
            },
            accept: self.accept(state),
            has_edges: dfa.edges(state).next().is_some(),
            ..Read::default()
        };
        if self.grammar.optimize {
            self.tune(state, &mut read);
        }
        Body::Read(Box::new(read))
    }

    pub(super) fn jump(&self, from: State, to: Option<State>) -> Jump {
        let accepts = |state| self.machine.rule(state).is_some();
        to.map_or(Jump::Stuck, |to| Jump::To {
            index: self.index_of(to),
            remember: accepts(from) && !accepts(to),
        })
    }

    pub(super) fn accept(&self, state: State) -> Option<Accept> {
        let rule = self.machine.rule(state)?;
        let keywords = self.machine.lifted.table_of(rule);
        Some(Accept {
            action: self.actions.of(&self.grammar.rules[rule]),
            keywords,
        })
    }
}

/// Collects `items` by their jump, in the order in which the jumps first come.
fn group<T, Set: FromIterator<T>>(items: impl Iterator<Item = (T, Jump)>) -> Vec<(Set, Jump)> {
    let mut groups: Vec<(Vec<T>, Jump)> = Vec::new();
    for (item, jump) in items.filter(|item| item.1 != Jump::Stuck) {
        match groups.iter_mut().rev().find(|group| group.1 == jump) {
            Some(group) => group.0.push(item),
            None => groups.push((vec![item], jump)),
        }
    }
    groups
        .into_iter()
        .map(|(items, jump)| (items.into_iter().collect(), jump))
        .collect()
}

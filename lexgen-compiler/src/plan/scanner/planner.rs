//! Plans one state's code from its edges.

use automata_core::{State, Symbol};

use super::{Body, Jump, Read, Wide};
use crate::machine::keywords;
use crate::plan::byte_view::ByteView;

pub(super) struct Planner<'a> {
    pub(super) view: ByteView<'a>,
    index_of: Vec<usize>,
    /// For each state, whether an edge leads to it.
    is_target: Vec<bool>,
}

impl<'a> Planner<'a> {
    /// `order` has the states in the order of their code.
    pub(super) fn new(view: ByteView<'a>, order: &[State]) -> Self {
        let dfa = &view.machine.dfa;
        let mut index_of = vec![0; dfa.state_count()];
        let mut is_target = vec![false; dfa.state_count()];
        for (index, &state) in order.iter().enumerate() {
            index_of[state as usize] = index;
            for (_, to) in dfa.edges(state) {
                is_target[to as usize] = true;
            }
        }
        Self {
            view,
            index_of,
            is_target,
        }
    }

    pub(super) fn index_of(&self, state: State) -> usize {
        self.index_of[state as usize]
    }

    pub(super) fn body(&self, state: State) -> Body {
        let ByteView {
            grammar,
            machine,
            byte_classes,
            wide_classes,
            ..
        } = &self.view;
        if let Some((test, targets)) = machine.test(state) {
            return Body::Test(test, targets.map(|to| self.jump(state, to)));
        }
        let mut jumps = Vec::new();
        for class in 0..machine.alphabet.class_count() as Symbol {
            jumps.push(self.jump(state, machine.dfa.next(state, class)));
        }
        if self.view.has_rare_letters(state) {
            for rare in keywords::rare_units(grammar.unit) {
                jumps[machine.alphabet.class_of(rare) as usize] = Jump::Walk;
            }
        }
        let jump_on = |&class: &Symbol| jumps[class as usize];
        let by_byte = (0..=u8::MAX).zip(byte_classes.iter().map(jump_on));
        let by_wide_class = wide_classes.iter().map(|class| (*class, jump_on(class)));
        let wide: Vec<(Vec<Symbol>, Jump)> = group(by_wide_class);
        let mut read = Read {
            is_entry: !self.is_target[state as usize],
            edges: group(by_byte),
            wide: match &wide[..] {
                [] => Wide::None,
                [(classes, jump)] if classes == wide_classes => Wide::All(*jump),
                _ => Wide::ByClass(wide),
            },
            accept: self.view.accept(state),
            has_edges: machine.dfa.edges(state).next().is_some(),
            ..Read::default()
        };
        if grammar.optimize {
            self.tune(state, &mut read);
        }
        Body::Read(Box::new(read))
    }

    pub(super) fn jump(&self, from: State, to: Option<State>) -> Jump {
        let accepts = |state| self.view.machine.rule(state).is_some();
        to.map_or(Jump::Stuck, |to| Jump::To {
            index: self.index_of(to),
            remember: accepts(from) && !accepts(to),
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

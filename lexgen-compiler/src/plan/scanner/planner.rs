//! Plans one state's code from its edges.

use automata_core::{State, Symbol};

use super::{Body, FirstBytes, Jump, Read, Wide};
use crate::machine::keywords;
use crate::plan::byte_set::ByteSet;
use crate::plan::byte_view::ByteView;
use crate::sort;

/// States past this many, the furthest from the start, get no code: an attempt goes on from them by table.
/// That bounds the build's time, and the depth of calls in a debug build.
const MOST_WITH_CODE: usize = 256;
/// The same for the textbook form, which is there to be read.
const MOST_PLAIN_WITH_CODE: usize = 640;

pub(super) struct Planner<'a> {
    pub(super) view: &'a ByteView<'a>,
    index_of: Vec<usize>,
    /// For each state, how many states have an edge to it.
    pub(super) sources: Vec<usize>,
    /// For each state, whether a token may begin in its function.
    pub(super) is_entered: Vec<bool>,
    /// Whether there is a table of first bytes.
    has_table: bool,
}

impl<'a> Planner<'a> {
    /// `order` has the states in the order of their code.
    pub(super) fn new(view: &'a ByteView<'a>, order: &[State], table: Option<&FirstBytes>) -> Self {
        let dfa = &view.machine.dfa;
        let mut index_of = vec![0; dfa.state_count()];
        let mut sources = vec![0; dfa.state_count()];
        for (index, &state) in order.iter().enumerate() {
            index_of[state as usize] = index;
            for to in sort::distinct(dfa.edges(state).map(|(_, to)| to as usize).collect()) {
                sources[to] += 1;
            }
        }
        let mut is_entered = vec![false; dfa.state_count()];
        let entries = table.iter().flat_map(|table| table.rows.iter().flatten());
        let first_states = entries.filter_map(|entry| entry.state);
        for state in first_states.chain(view.machine.starts().iter().copied()) {
            is_entered[state as usize] = true;
        }
        Self {
            view,
            is_entered,
            index_of,
            sources,
            has_table: table.is_some(),
        }
    }

    pub(super) fn index_of(&self, state: State) -> usize {
        self.index_of[state as usize]
    }

    /// The body of each state in `order`, which is breadth first.
    pub(super) fn bodies(&self, order: &[State]) -> Vec<Body> {
        let optimize = self.view.grammar.optimize;
        let mut bodies = Vec::from_iter(order.iter().map(|_| Body::Walk));
        let most = if optimize {
            MOST_WITH_CODE
        } else {
            MOST_PLAIN_WITH_CODE
        };
        let mut with_code = 0;
        for (index, &state) in order.iter().enumerate() {
            if with_code == most || matches!(bodies[index], Body::Inside) {
                continue;
            }
            bodies[index] = match optimize.then(|| self.literal(state)).flatten() {
                Some((literal, inside)) => {
                    for state in inside {
                        bodies[self.index_of(state)] = Body::Inside;
                    }
                    Body::Literal(literal)
                }
                None => self.body(state),
            };
            with_code += usize::from(!optimize || !bodies[index].is_leaf());
        }
        bodies
    }

    fn body(&self, state: State) -> Body {
        let ByteView {
            grammar,
            machine,
            byte_classes,
            wide_classes,
            ..
        } = self.view;
        if let Some((test, targets)) = machine.test(state) {
            let jumps = targets.map(|to| self.jump(state, to));
            let passing = self.test_loop(state).filter(|_| grammar.optimize);
            return Body::Test(test, jumps, passing.map(Box::new));
        }
        let accept = self.view.accept(state);
        let is_final = machine.dfa.edges(state).next().is_none();
        if let Some(accept) = accept.filter(|_| is_final && !self.view.has_rare_letters(state)) {
            return Body::Final(accept);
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
            edges: group(by_byte),
            wide: match &wide[..] {
                [] => Wide::None,
                [(classes, jump)] if classes == wide_classes => Wide::All(*jump),
                _ => Wide::ByClass(wide),
            },
            accept,
            ..Read::default()
        };
        if self.has_table && self.sources[state as usize] == 0 {
            // This is a start state, and the table has taken its edges.
            let has_rare_letters = self.view.has_rare_letters(state);
            read.edges
                .retain(|(bytes, _)| has_rare_letters && bytes.meets(ByteSet::NON_ASCII));
        }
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

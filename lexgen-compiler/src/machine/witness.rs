//! Finds a shortest text that reaches each accepting state, by breadth-first search.
//!
//! The DFA treats its tests as independent, so it has paths that no text can take: no position is both
//! before a `b` and at the end. The search therefore picks real neighbours for each position, and
//! carries each look-ahead that it has assumed as a debt that the text must go on to pay.

use std::collections::HashSet;

use automata_core::regex::{Alphabet, Test, Unit};
use automata_core::{Dfa, State, Symbol};

use super::look::{self, Side};
use super::test_in;
use crate::diagnostic::quoted;
use crate::sort;

/// Each debt multiplies the search. Real grammars need a few thousand steps.
const MOST_STEPS: usize = 2_000_000;

/// A text, with the context that its assertions need.
#[derive(Clone, Debug, Default)]
pub struct Witness {
    pub before: Vec<u8>,
    pub text: Vec<u8>,
    pub after: Vec<u8>,
}

impl std::fmt::Display for Witness {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&quoted(&self.text))?;
        for (place, context) in [("after", &self.before), ("before", &self.after)]
            .into_iter()
            .filter(|(_, c)| !c.is_empty())
        {
            write!(f, " {place} {}", quoted(context))?;
        }
        Ok(())
    }
}

/// A look-ahead's state, and whether it must come to match.
pub type Debt = (State, bool);

#[derive(Clone, PartialEq, Eq, Hash)]
struct Node {
    state: State,
    /// Whether the token has ended in `state`, so that only debts are left.
    ended: bool,
    before: Side,
    debts: Vec<Debt>,
}

/// A DFA with test states, and what its symbols mean.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub dfa: &'a Dfa,
    pub alphabet: &'a Alphabet,
    pub tests: &'a [Test],
}

pub fn encode(unit: Unit, value: u32, text: &mut Vec<u8>) {
    match char::from_u32(value).filter(|_| unit == Unit::Char) {
        Some(character) => text.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
        None => text.push(value as u8),
    }
}

impl Search<'_> {
    /// The `wanted` accepting states that some text reaches from one of `starts`, the nearest first.
    /// `None` if the search grew too large.
    pub fn run(
        &self,
        starts: &[State],
        wanted: impl Fn(State) -> bool,
    ) -> Option<Vec<(State, Witness)>> {
        let (unit, examples) = (self.alphabet.unit(), self.alphabet.examples());
        let mut classes: Vec<Symbol> = (0..examples.len() as Symbol).collect();
        sort::by_key(&mut classes, |class| {
            usize::from(!matches!(examples[class as usize], 0x21..=0x7E))
        });
        let nexts: Vec<Option<Symbol>> = [None]
            .into_iter()
            .chain(classes.into_iter().map(Some))
            .collect();
        let has_looks = self.tests.iter().any(|test| matches!(test, Test::Look(_)));
        let side = |class: Option<Symbol>| {
            class
                .filter(|_| has_looks)
                .map_or(Side::Edge, |c| Side::of(unit, examples[c as usize]))
        };

        // Each node has its parent and the class that led from it. A root's class is the context.
        let mut nodes: Vec<(Node, Option<usize>, Option<Symbol>)> = Vec::new();
        let mut seen = HashSet::new();
        for (&class, &state) in nexts
            .iter()
            .flat_map(|class| starts.iter().map(move |state| (class, state)))
        {
            let node = Node {
                state,
                ended: false,
                before: side(class),
                debts: Vec::new(),
            };
            nodes.extend(seen.insert(node.clone()).then_some((node, None, class)));
        }
        let (mut found, mut known) = (Vec::new(), vec![false; self.dfa.state_count()]);
        let mut index = 0;
        while let Some((node, ..)) = nodes.get(index).cloned() {
            for &next in &nexts {
                for (state, debts) in self.settle(&node, [node.before, side(next)], next) {
                    let mut push = |state, ended| {
                        let node = Node {
                            state,
                            ended,
                            before: side(next),
                            debts: debts.clone(),
                        };
                        nodes.extend(seen.insert(node.clone()).then_some((
                            node,
                            Some(index),
                            next,
                        )));
                    };
                    if let Some(to) = next
                        .filter(|_| !node.ended)
                        .and_then(|class| self.dfa.next(state, class))
                    {
                        push(to, false);
                    }
                    if self.dfa.label(state).is_none() || !wanted(state) || known[state as usize] {
                        continue;
                    }
                    if debts.is_empty() {
                        known[state as usize] = true;
                        found.push((state, self.trace(&nodes, index, next, &examples)));
                    } else {
                        push(state, true);
                    }
                }
            }
            index += 1;
            if !self.tests.is_empty() && index * nexts.len() > MOST_STEPS {
                return None;
            }
        }
        Some(found)
    }

    /// The plain states that `node` can resolve to, each with the debts that are left after `next`.
    fn settle(
        &self,
        node: &Node,
        sides: [Side; 2],
        next: Option<Symbol>,
    ) -> Vec<(State, Vec<Debt>)> {
        let outcomes = self
            .outcomes(node.state, node.debts.clone(), sides)
            .into_iter();
        outcomes
            .filter_map(|(state, debts)| Some((state?, self.pay(&debts, sides, next)?)))
            .collect()
    }

    /// Each way through the tests from `state`: the plain state that it ends in, if any, and `debts` with
    /// those that it assumes.
    pub fn outcomes(
        &self,
        state: State,
        debts: Vec<Debt>,
        sides: [Side; 2],
    ) -> Vec<(Option<State>, Vec<Debt>)> {
        let (mut settled, mut pending) = (Vec::new(), vec![(Some(state), debts)]);
        while let Some((state, debts)) = pending.pop() {
            let state = state.and_then(|state| self.pass_looks(state, sides));
            let test =
                state.and_then(|state| test_in(self.dfa, self.alphabet.class_count(), state));
            match test.map(|(test, targets)| (self.tests[test], targets)) {
                Some((Test::Ahead { start, negated }, targets)) => {
                    for (holds, to) in [false, true].into_iter().zip(targets) {
                        pending.push((
                            to,
                            [&debts[..], &[(self.dfa.starts()[start], holds != negated)]].concat(),
                        ));
                    }
                }
                _ => settled.push((state, debts)),
            }
        }
        settled
    }

    fn pass_looks(&self, mut state: State, sides: [Side; 2]) -> Option<State> {
        while let Some((test, targets)) = test_in(self.dfa, self.alphabet.class_count(), state) {
            let Test::Look(look) = self.tests[test] else {
                break;
            };
            state = targets[usize::from(look::holds(look, sides))]?;
        }
        Some(state)
    }

    /// The debts that are still open after `next`, or `None` if one can no longer be paid.
    pub fn pay(&self, debts: &[Debt], sides: [Side; 2], next: Option<Symbol>) -> Option<Vec<Debt>> {
        let mut open = Vec::new();
        for &(state, must_match) in debts {
            let state = self.pass_looks(state, sides);
            let matched = state.is_some_and(|state| self.dfa.label(state).is_some());
            match state
                .zip(next)
                .and_then(|(state, class)| self.dfa.next(state, class))
                .filter(|_| !matched)
            {
                Some(state) => open.push((state, must_match)),
                None if matched != must_match => return None,
                None => {}
            }
        }
        sort::by_key(&mut open, |(state, must_match)| {
            2 * state as usize + usize::from(must_match)
        });
        open.dedup();
        Some(open)
    }

    fn trace(
        &self,
        nodes: &[(Node, Option<usize>, Option<Symbol>)],
        last: usize,
        next: Option<Symbol>,
        examples: &[u32],
    ) -> Witness {
        let mut path: Vec<usize> =
            std::iter::successors(Some(last), |&index| nodes[index].1).collect();
        path.reverse();
        let mut witness = Witness::default();
        let write = |class: Option<Symbol>, text: &mut Vec<u8>| {
            class
                .into_iter()
                .for_each(|class| encode(self.alphabet.unit(), examples[class as usize], text));
        };
        for (node, parent, class) in path.into_iter().map(|index| &nodes[index]) {
            let part = match (parent, node.ended) {
                (None, _) => &mut witness.before,
                (_, false) => &mut witness.text,
                (_, true) => &mut witness.after,
            };
            write(*class, part);
        }
        write(next, &mut witness.after);
        witness
    }
}

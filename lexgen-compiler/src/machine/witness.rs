//! Finds a shortest text that reaches each accepting state, by breadth-first search.
//!
//! The DFA treats its tests as independent, so it has paths that no text can take: no position is both
//! before a `b` and at the end. The search therefore picks real neighbours for each position, and carries
//! each look-ahead that it has assumed as an [`Obligation`], which the text must go on to discharge.

use std::collections::HashSet;

use automata_core::regex::{Alphabet, Unit};
use automata_core::{Dfa, State, Symbol};

use super::look::Side;
use super::{Test, test_in};
use crate::diagnostic::quoted;
use crate::sort;

/// Each obligation multiplies the search. Real grammars need a few thousand steps.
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
        if !self.before.is_empty() {
            write!(f, " after {}", quoted(&self.before))?;
        }
        if !self.after.is_empty() {
            write!(f, " before {}", quoted(&self.after))?;
        }
        Ok(())
    }
}

/// A look-ahead whose outcome has been assumed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Obligation {
    /// Where its DFA has come to.
    state: State,
    must_match: bool,
}

/// One way through the tests at a position.
pub struct Way {
    /// The state after them, unless they lead nowhere.
    pub state: Option<State>,
    pub obligations: Vec<Obligation>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct SearchNode {
    state: State,
    /// Whether the token has ended in `state`, so that only obligations are left.
    has_ended: bool,
    before: Side,
    obligations: Vec<Obligation>,
}

struct Visit {
    node: SearchNode,
    parent: Option<usize>,
    /// The class that led from the parent. For a root it is the one before the token.
    class: Option<Symbol>,
}

/// The nodes in the order in which they were found.
#[derive(Default)]
struct Queue {
    visits: Vec<Visit>,
    seen: HashSet<SearchNode>,
}

impl Queue {
    fn add(&mut self, node: SearchNode, parent: Option<usize>, class: Option<Symbol>) {
        if self.seen.insert(node.clone()) {
            self.visits.push(Visit {
                node,
                parent,
                class,
            });
        }
    }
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
        let examples = self.alphabet.examples();
        // What can be beside a position: the edge of the input, or a class. Readable ones come first.
        let mut neighbours = vec![None];
        neighbours.extend((0..examples.len() as Symbol).map(Some));
        sort::by_key(&mut neighbours[1..], |class| {
            let is_readable =
                class.is_some_and(|class| matches!(examples[class as usize], 0x21..=0x7E));
            usize::from(!is_readable)
        });
        let has_looks = self.tests.iter().any(|test| !test.is_look_ahead());
        let side = |class: Option<Symbol>| match class {
            Some(class) if has_looks => Side::of(self.alphabet.unit(), examples[class as usize]),
            _ => Side::Edge,
        };

        let mut queue = Queue::default();
        for &class in &neighbours {
            for &state in starts {
                let root = SearchNode {
                    state,
                    has_ended: false,
                    before: side(class),
                    obligations: Vec::new(),
                };
                queue.add(root, None, class);
            }
        }
        let mut found = Vec::new();
        let mut is_found = vec![false; self.dfa.state_count()];
        let mut index = 0;
        while let Some(visit) = queue.visits.get(index) {
            let node = visit.node.clone();
            for &next in &neighbours {
                let sides = [node.before, side(next)];
                for way in self.ways(node.state, node.obligations.clone(), sides) {
                    let obligations = self.discharge(&way.obligations, sides, next);
                    let (Some(state), Some(obligations)) = (way.state, obligations) else {
                        continue;
                    };
                    let successor = |state, has_ended| SearchNode {
                        state,
                        has_ended,
                        before: side(next),
                        obligations: obligations.clone(),
                    };
                    if !node.has_ended
                        && let Some(to) = next.and_then(|class| self.dfa.next(state, class))
                    {
                        queue.add(successor(to, false), Some(index), next);
                    }
                    if self.dfa.label(state).is_none() || !wanted(state) || is_found[state as usize]
                    {
                        continue;
                    }
                    if obligations.is_empty() {
                        is_found[state as usize] = true;
                        found.push((state, self.trace(&queue.visits, index, next, &examples)));
                    } else {
                        queue.add(successor(state, true), Some(index), next);
                    }
                }
            }
            index += 1;
            if !self.tests.is_empty() && index * neighbours.len() > MOST_STEPS {
                return None;
            }
        }
        Some(found)
    }

    /// Each way through the tests from `state`, with `obligations` and those that it adds.
    pub fn ways(&self, state: State, obligations: Vec<Obligation>, sides: [Side; 2]) -> Vec<Way> {
        let mut ways = Vec::new();
        let mut pending = vec![Way {
            state: Some(state),
            obligations,
        }];
        while let Some(mut way) = pending.pop() {
            way.state = way.state.and_then(|state| self.pass_looks(state, sides));
            let test = way
                .state
                .and_then(|state| test_in(self.dfa, self.alphabet.class_count(), state));
            let Some((test, targets)) = test else {
                ways.push(way);
                continue;
            };
            let Test::Ahead { start, negated } = self.tests[test] else {
                unreachable!("the assertions have been passed");
            };
            for holds in [false, true] {
                let mut obligations = way.obligations.clone();
                obligations.push(Obligation {
                    state: self.dfa.starts()[start],
                    must_match: holds != negated,
                });
                pending.push(Way {
                    state: targets[usize::from(holds)],
                    obligations,
                });
            }
        }
        ways
    }

    fn pass_looks(&self, mut state: State, sides: [Side; 2]) -> Option<State> {
        while let Some((test, targets)) = test_in(self.dfa, self.alphabet.class_count(), state) {
            let Some(holds) = self.tests[test].holds_between(sides) else {
                break;
            };
            state = targets[usize::from(holds)]?;
        }
        Some(state)
    }

    /// The obligations that are still open after `next`, or `None` if one can no longer be met.
    pub fn discharge(
        &self,
        obligations: &[Obligation],
        sides: [Side; 2],
        next: Option<Symbol>,
    ) -> Option<Vec<Obligation>> {
        let mut open = Vec::new();
        for &Obligation { state, must_match } in obligations {
            let state = self.pass_looks(state, sides);
            let has_matched = state.is_some_and(|state| self.dfa.label(state).is_some());
            let onward = match (state, next) {
                (Some(state), Some(class)) if !has_matched => self.dfa.next(state, class),
                _ => None,
            };
            match onward {
                Some(state) => open.push(Obligation { state, must_match }),
                None if has_matched != must_match => return None,
                None => {}
            }
        }
        sort::by_key(&mut open, |own| {
            2 * own.state as usize + usize::from(own.must_match)
        });
        open.dedup();
        Some(open)
    }

    fn trace(
        &self,
        visits: &[Visit],
        last: usize,
        next: Option<Symbol>,
        examples: &[u32],
    ) -> Witness {
        let mut path = vec![&visits[last]];
        while let Some(parent) = path[path.len() - 1].parent {
            path.push(&visits[parent]);
        }
        let write = |class: Option<Symbol>, text: &mut Vec<u8>| {
            if let Some(class) = class {
                encode(self.alphabet.unit(), examples[class as usize], text);
            }
        };
        let mut witness = Witness::default();
        for visit in path.into_iter().rev() {
            let part = match visit.parent {
                None => &mut witness.before,
                Some(_) if visit.node.has_ended => &mut witness.after,
                Some(_) => &mut witness.text,
            };
            write(visit.class, part);
        }
        write(next, &mut witness.after);
        witness
    }
}

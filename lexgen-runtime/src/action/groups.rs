//! Finds the named groups inside a token, by Pike's simulation of the rule's NFA.
//!
//! All paths advance together in order of preference, so the first that ends with the token is the
//! one that a backtracking search would take. Time is the token's length times the NFA's size.

use crate::machine::Input;
use crate::machine::classes::{CharClasses, number_at};
use crate::machine::look::Look;
use crate::{Error, Lex, Lexer, Span};

/// A state of the NFA. The numbers are those of states.
#[derive(Clone, Copy, Debug)]
pub enum Node {
    /// Consumes a character: the row of [`Groups::targets`] that says where each class leads.
    Take(u16),
    /// Goes to each of these, the first by preference.
    Fork(&'static [u16]),
    /// Records the position in a slot, and goes on.
    Mark(usize, u16),
    /// Goes on if the assertion holds.
    Check(Look, u16),
    /// The end of the pattern.
    Match,
}

/// The NFA of a rule with named groups. State 0 starts.
#[derive(Debug)]
pub struct Groups {
    /// The states.
    pub nodes: &'static [Node],
    /// The classes of this rule alone.
    pub classes: CharClasses,
    /// The number of those.
    pub class_count: usize,
    /// A row of states for each [`Node::Take`], in which 0 means no edge.
    pub targets: &'static [u8],
}

const UNSET: usize = usize::MAX;

/// A state, and where each group opened and closed on the way to it.
type Thread<const GROUPS: usize> = (u16, [[usize; 2]; GROUPS]);

struct Threads<const GROUPS: usize, const SIZE: usize> {
    items: [Thread<GROUPS>; SIZE],
    len: usize,
}

impl<const GROUPS: usize, const SIZE: usize> Threads<GROUPS, SIZE> {
    fn new() -> Self {
        Self { items: [(0, [[0; 2]; GROUPS]); SIZE], len: 0 }
    }

    fn push(&mut self, thread: Thread<GROUPS>) {
        self.items[self.len] = thread;
        self.len += 1;
    }

    fn pop(&mut self) -> Option<Thread<GROUPS>> {
        self.len = self.len.checked_sub(1)?;
        Some(self.items[self.len])
    }
}

impl Groups {
    /// Makes a token from where each group is in the lexer's current match. `SIZE` exceeds the
    /// numbers of states and of edges.
    pub fn find<'s, T: Lex<'s>, const GROUPS: usize, const SIZE: usize>(
        &self,
        lexer: &Lexer<'s, T>,
        make: impl FnOnce([Option<Span>; GROUPS]) -> Result<T, Error>,
    ) -> Result<T, Error> {
        make(self.spans::<T, GROUPS, SIZE>(lexer))
    }

    fn spans<'s, T: Lex<'s>, const GROUPS: usize, const SIZE: usize>(
        &self,
        lexer: &Lexer<'s, T>,
    ) -> [Option<Span>; GROUPS] {
        let (machine, input) = (T::__MACHINE, Input { partial: false, ..lexer.input() });
        let mut pending = Threads::<GROUPS, SIZE>::new();
        let mut moved = Threads::<GROUPS, SIZE>::new();
        let mut visited_at = [UNSET; SIZE];
        let mut pos = lexer.start;
        pending.push((0, [[UNSET; 2]; GROUPS]));
        loop {
            let next = (pos < lexer.end).then(|| self.classes.read(input.bytes, pos, machine.utf8));
            while let Some((state, mut slots)) = pending.pop() {
                if core::mem::replace(&mut visited_at[usize::from(state)], pos) == pos {
                    continue;
                }
                match (self.nodes[usize::from(state)], next) {
                    (Node::Fork(choices), _) => choices.iter().rev().for_each(|&to| pending.push((to, slots))),
                    (Node::Mark(slot, to), _) => {
                        slots[slot / 2][slot % 2] = pos;
                        pending.push((to, slots));
                    }
                    (Node::Check(look, to), _) if look.holds(machine, input, pos) == Some(true) => {
                        pending.push((to, slots))
                    }
                    (Node::Take(row), Some((class, _))) => {
                        let to = number_at(self.targets, usize::from(row) * self.class_count + usize::from(class));
                        if to != 0 {
                            moved.push((to, slots));
                        }
                    }
                    (Node::Match, None) => return slots.map(|[open, close]| (close != UNSET).then_some(open..close)),
                    _ => {}
                }
            }
            let Some((_, width)) = next else { return [const { None }; GROUPS] };
            pos += width;
            while let Some(thread) = moved.pop() {
                pending.push(thread);
            }
        }
    }
}

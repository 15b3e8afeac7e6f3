//! Finds the named groups inside a token, by Pike's simulation of the rule's NFA.
//!
//! All paths advance together in order of preference, so the first that ends with the token is the
//! one that a backtracking search would take. Time is the token's length times the paths
//! that are alive at once. Those live on the stack, so the search starts with room for a few, and starts
//! again with more if it runs out.

use crate::Span;
use crate::machine::classes::{CharClasses, number_at};
use crate::machine::look::Look;
use crate::machine::{Input, Machine, look_ahead};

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
    /// Goes on if the machine's test with this index holds.
    LookAhead(u16, u16),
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
/// The compiler refuses an NFA with more states, or with more edges between them.
const MOST_STATES: usize = lexgen_tables::MOST_GROUP_CELLS.next_power_of_two();

/// A path: its state, and where it passed the marks that are being looked for. A row is one group's
/// opening and closing marks, or one mark alone.
#[derive(Clone, Copy)]
#[repr(C, packed(2))]
struct Thread<const ROWS: usize, const COLUMNS: usize> {
    state: u16,
    marks: [[usize; COLUMNS]; ROWS],
}

/// More paths were alive than there was room for.
struct OutOfRoom;

/// A stack with fixed room.
struct Threads<'a, T> {
    items: &'a mut [T],
    len: usize,
}

impl<T: Copy> Threads<'_, T> {
    fn push(&mut self, thread: T) -> Result<(), OutOfRoom> {
        *self.items.get_mut(self.len).ok_or(OutOfRoom)? = thread;
        self.len += 1;
        Ok(())
    }

    fn pop(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        Some(self.items[self.len])
    }
}

/// The search for the groups in one match.
struct Simulation<'a> {
    groups: &'a Groups,
    machine: &'a Machine,
    input: Input<'a>,
    span: Span,
}

impl Groups {
    /// Where each group is in the match `bytes[start..end]`.
    #[inline]
    pub fn find<const GROUPS: usize>(
        &self,
        machine: &Machine,
        (bytes, start, end): (&[u8], usize, usize),
    ) -> [Option<Span>; GROUPS] {
        let input = Input {
            bytes,
            partial: false,
        };
        Simulation {
            groups: self,
            machine,
            input,
            span: start..end,
        }
        .spans()
    }
}

impl Simulation<'_> {
    fn spans<const GROUPS: usize>(&self) -> [Option<Span>; GROUPS] {
        let marks = match self.run_with_room::<16, GROUPS, 2>(0) {
            Ok(marks) => marks,
            Err(OutOfRoom) => {
                core::array::from_fn(|group| [self.mark(2 * group), self.mark(2 * group + 1)])
            }
        };
        marks.map(|[open, close]| (close != UNSET).then_some(open..close))
    }

    /// Where many paths are alive, a run for each mark keeps them at 10 bytes each.
    fn mark(&self, slot: usize) -> usize {
        let marks = self
            .run_with_room::<256, 1, 1>(slot)
            .or_else(|OutOfRoom| self.run_with_room::<1024, 1, 1>(slot))
            .or_else(|OutOfRoom| self.run_with_room::<4096, 1, 1>(slot))
            .or_else(|OutOfRoom| self.run_with_room::<{ 2 * MOST_STATES }, 1, 1>(slot));
        marks.map_or(UNSET, |[[mark]]| mark)
    }

    /// It is never inlined, so that only a search that needs the room takes it.
    #[inline(never)]
    fn run_with_room<const ROOM: usize, const ROWS: usize, const COLUMNS: usize>(
        &self,
        first_slot: usize,
    ) -> Result<[[usize; COLUMNS]; ROWS], OutOfRoom> {
        let start = Thread {
            state: 0,
            marks: [[UNSET; COLUMNS]; ROWS],
        };
        let mut pending = [start; ROOM];
        let mut moved = [start; ROOM];
        self.run(
            first_slot,
            Threads {
                items: &mut pending,
                len: 1,
            },
            Threads {
                items: &mut moved,
                len: 0,
            },
        )
    }

    /// The marks from `first_slot` on, for the best path. That is on top of `pending` at each position.
    fn run<const ROWS: usize, const COLUMNS: usize>(
        &self,
        first_slot: usize,
        mut pending: Threads<'_, Thread<ROWS, COLUMNS>>,
        mut moved: Threads<'_, Thread<ROWS, COLUMNS>>,
    ) -> Result<[[usize; COLUMNS]; ROWS], OutOfRoom> {
        let Groups {
            nodes,
            classes,
            class_count,
            targets,
        } = self.groups;
        let mut visited = [0u64; MOST_STATES / 64];
        let mut pos = self.span.start;
        loop {
            let next = (pos < self.span.end)
                .then(|| classes.read(self.input.bytes, pos, self.machine.utf8));
            visited[..nodes.len().div_ceil(64)].fill(0);
            while let Some(Thread { state, mut marks }) = pending.pop() {
                let word = &mut visited[usize::from(state / 64)];
                let bit = 1 << (state % 64);
                if *word & bit != 0 {
                    continue;
                }
                *word |= bit;
                match (nodes[usize::from(state)], next) {
                    (Node::Fork(choices), _) => {
                        for &state in choices.iter().rev() {
                            pending.push(Thread { state, marks })?;
                        }
                    }
                    (Node::Mark(slot, state), _) => {
                        if let Some(mark) = marks
                            .as_flattened_mut()
                            .get_mut(slot.wrapping_sub(first_slot))
                        {
                            *mark = pos;
                        }
                        pending.push(Thread { state, marks })?;
                    }
                    (Node::Check(look, state), _)
                        if look.holds(self.machine, self.input, pos) == Some(true) =>
                    {
                        pending.push(Thread { state, marks })?;
                    }
                    (Node::LookAhead(test, state), _) => {
                        let test = self.machine.tests[usize::from(test)];
                        if look_ahead::holds(self.machine, self.input, test, pos) == Some(true) {
                            pending.push(Thread { state, marks })?;
                        }
                    }
                    (Node::Take(row), Some((class, _))) => {
                        let state =
                            number_at(targets, usize::from(row) * class_count + class.index());
                        if state != 0 {
                            moved.push(Thread { state, marks })?;
                        }
                    }
                    (Node::Match, None) => return Ok(marks),
                    _ => {}
                }
            }
            let Some((_, width)) = next else {
                return Ok([[UNSET; COLUMNS]; ROWS]);
            };
            pos += width;
            while let Some(thread) = moved.pop() {
                pending.push(thread)?;
            }
        }
    }
}

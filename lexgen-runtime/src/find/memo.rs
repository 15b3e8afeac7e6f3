//! What earlier attempts proved about the text ahead, so that no later attempt proves it again.
//!
//! Longest match is quadratic when a long failed attempt is repeated from each next position. Reps
//! ("Maximal-munch" tokenization in linear time, 1998) keeps a table of the failed pairs of state and
//! position. Only one column of that table is kept here, so it needs no allocation.
//!
//! Invariant: from each state that is marked as failing, at the memo's one position, reading on reaches no later
//! match. A DFA has one path, so the same holds for that state's successor at the next position, and the column can
//! move along the input by the DFA's own edges. To forget a state costs only time. The states of look-aheads that are
//! known to succeed move along in the same way.
//!
//! Take the rules `a` and `a+b`, and the text `aaaa`. The first attempt reads all four letters, finds no `b`, and gives
//! the token `a`, so its state at offset 1 is marked. The second attempt is in the state of `a+` at offset 3. So is the
//! mark, which has moved along beside it, and the attempt stops there.

use core::num::NonZero;

use crate::machine::{Class, Input, Machine, State, Test, look_ahead, steps};

/// The storage of a [`Known`]. It is empty for a grammar whose failed attempts are all short.
pub trait Memo: Copy + core::fmt::Debug + AsMut<[u64]> + 'static {
    const EMPTY: Self;

    /// Whether the grammar has an `until_match`. Every search is generic over its memo, so with `false` a user's build
    /// neither compiles nor links the search for such a closer.
    const HAS_CLOSER_PATTERNS: bool;

    /// Whether a long attempt has already read past `pos`, so that no other long one may be made without the memo.
    fn is_needed_at(&self, pos: usize) -> bool;

    /// How far what is known must move to come to `pos`.
    fn lag(&self, pos: usize) -> usize;
}

/// The memo of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct MemoWords<const WORDS: usize, const HAS_CLOSER_PATTERNS: bool>([u64; WORDS]);

impl<const WORDS: usize, const HAS_CLOSER_PATTERNS: bool> Memo
    for MemoWords<WORDS, HAS_CLOSER_PATTERNS>
{
    const EMPTY: Self = Self([0; WORDS]);
    const HAS_CLOSER_PATTERNS: bool = HAS_CLOSER_PATTERNS;

    #[inline(always)]
    fn is_needed_at(&self, pos: usize) -> bool {
        WORDS > 0 && (pos as u64) < self.0[FURTHEST]
    }

    #[inline(always)]
    fn lag(&self, pos: usize) -> usize {
        let known = self.0.get(POSITION).filter(|&&known| known > 0);
        known.map_or(0, |&known| pos.saturating_sub(known as usize))
    }
}

impl<const WORDS: usize, const HAS_CLOSER_PATTERNS: bool> AsMut<[u64]>
    for MemoWords<WORDS, HAS_CLOSER_PATTERNS>
{
    #[inline(always)]
    fn as_mut(&mut self) -> &mut [u64] {
        &mut self.0
    }
}

const FURTHEST: usize = 0;
/// One more than the position, or 0 if nothing is known.
const POSITION: usize = 1;
const HEADER: usize = 2;

/// A header, then two bits for each state: that from it, at the position in the header, reading on
/// never reaches an accepting state; or that it does.
pub(crate) struct Known<'a>(pub(crate) &'a mut [u64]);

impl Known<'_> {
    /// The bit's word and mask.
    fn place(state: State, succeeds: bool) -> (usize, u64) {
        let bit = 2 * state.index() + usize::from(succeeds);
        (HEADER + bit / 64, 1 << (bit % 64))
    }

    #[inline]
    fn position(&self) -> Option<usize> {
        (*self.0.get(POSITION)? as usize).checked_sub(1)
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.position().is_none()
    }

    #[inline]
    pub(super) fn copy_from(&mut self, other: &Known<'_>) {
        if self.position().or(other.position()).is_some() {
            self.0[POSITION..].copy_from_slice(&other.0[POSITION..]);
        }
    }

    /// Whether reading on from `state` at `pos` reaches an accepting state, if that is known.
    #[inline]
    pub(super) fn outcome(&self, machine: &Machine, state: State, pos: usize) -> Option<bool> {
        // A mark speaks only of later matches. A lexer that has gone back can arrive at the marked match itself.
        if self.position() != Some(pos) || machine.row(state).action().is_some() {
            return None;
        }
        [false, true].into_iter().find(|&succeeds| {
            let (word, mask) = Self::place(state, succeeds);
            self.0[word] & mask != 0
        })
    }

    /// Records an outcome, unless what is known is about another position.
    pub(super) fn learn(&mut self, state: State, pos: usize, succeeds: bool) {
        if !self.0.is_empty() && self.position().is_none_or(|known| known == pos) {
            let (word, mask) = Self::place(state, succeeds);
            self.0[word] |= mask;
            self.0[POSITION] = pos as u64 + 1;
        }
    }

    /// Notes an attempt that was in `state` at `pos`, and read on up to `furthest` in vain. It was made where the memo
    /// is not needed, so what was known would save little.
    pub(super) fn learn_overrun(&mut self, state: State, pos: usize, furthest: usize) {
        if let Some(known) = self.0.get_mut(POSITION..) {
            known.fill(0);
        }
        self.learn(state, pos, false);
        self.require_until(furthest);
    }

    /// Forgets what is known if that is about a place after `pos`, since it cannot move back.
    pub(super) fn forget_if_after(&mut self, pos: usize) {
        if self.position().is_some_and(|known| known > pos) {
            self.0[POSITION..].fill(0);
        }
    }

    /// Notes that an attempt read up to `pos`, far past its token.
    pub(super) fn require_until(&mut self, pos: usize) {
        if let Some(furthest) = self.0.get_mut(FURTHEST) {
            *furthest = (*furthest).max(pos as u64);
        }
    }

    /// How far the attempts read that proved what is known at `pos`. Each of them ended by `pos`, and one that
    /// read far past its end said so.
    pub(super) fn proved_until(&self, pos: usize) -> usize {
        (self.0[FURTHEST] as usize).max(pos + Machine::SHORT)
    }

    /// Moves what is known forward to `target`, if it is behind.
    #[inline]
    pub(super) fn advance(
        &mut self,
        machine: &Machine,
        input: Input<'_>,
        target: usize,
        spare: &mut [u64],
    ) {
        if self.position().is_some() {
            self.step_to(machine, input, target, spare);
        }
    }

    #[inline(never)]
    fn step_to(&mut self, machine: &Machine, input: Input<'_>, target: usize, spare: &mut [u64]) {
        while let Some(pos) = self.position().filter(|&pos| pos < target) {
            spare.copy_from_slice(self.0);
            self.0[POSITION..].fill(0);
            let Some((class, width)) = machine.read(input.bytes, pos) else {
                return;
            };
            for (state, succeeds) in marks(spare) {
                self.follow(machine, input, state, succeeds, pos, class);
            }
            let mut end = pos + width;
            // States that have stayed as they were are likely to be in loops.
            if end < target && self.0[HEADER..] == spare[HEADER..] {
                let from = end;
                end = machine.boundary_up_to(input.bytes, target.min(from + Machine::SHORT));
                for (state, _) in marks(spare) {
                    end = machine.end_of_loop(state, &input.bytes[..end], from);
                }
            }
            if self.0[HEADER..].iter().any(|&word| word != 0) {
                self.0[POSITION] = end as u64 + 1;
            }
        }
    }

    /// Moves one known state over the character at `pos`. Forgetting a state is always safe.
    fn follow(
        &mut self,
        machine: &Machine,
        input: Input<'_>,
        state: State,
        succeeds: bool,
        pos: usize,
        class: Class,
    ) -> Option<()> {
        steps::add(1);
        let mut row = machine.row(state);
        while let Some(test) = row.test() {
            let holds = match machine.tests[usize::from(test)] {
                // Such a look-ahead ends its rule, so had it held, the attempt would not have failed.
                Test::Ahead {
                    start,
                    negated,
                    is_bounded: false,
                } => {
                    self.follow(machine, input, start, negated, pos, class);
                    false
                }
                test => look_ahead::holds(machine, input, test, pos)?,
            };
            row = machine.row(row.after_test(holds)?);
        }
        if !(succeeds && row.action().is_some()) {
            let (word, mask) = Self::place(row.next(class)?, succeeds);
            self.0[word] |= mask;
        }
        Some(())
    }

    /// Follows a stream's buffer when it drops its first `dropped` bytes.
    #[cfg(feature = "alloc")]
    pub(crate) fn shift(&mut self, dropped: usize) {
        let Some(([furthest, position], bits)) = self.0.split_first_chunk_mut() else {
            return;
        };
        if *position <= dropped as u64 {
            bits.fill(0);
        }
        *furthest = furthest.saturating_sub(dropped as u64);
        *position = position.saturating_sub(dropped as u64);
    }
}

/// Each state that is marked in the words of a memo, and whether it succeeds.
fn marks(words: &[u64]) -> impl Iterator<Item = (State, bool)> {
    words[HEADER..]
        .iter()
        .enumerate()
        .flat_map(|(index, &word)| {
            let mut bits = word;
            core::iter::from_fn(move || {
                let bit = index * 64 + NonZero::new(bits)?.trailing_zeros() as usize;
                bits &= bits - 1;
                Some((State((bit / 2) as u16), bit % 2 == 1))
            })
        })
}

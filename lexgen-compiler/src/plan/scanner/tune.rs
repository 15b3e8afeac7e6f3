//! Moves a state's edges onto the fast paths: runs, blanks, one-byte tokens and the likely edge.

use automata_core::State;
use automata_core::regex::Test;

use super::planner::Planner;
use super::{Accept, Jump, Read, Run, Wide};
use crate::machine::look::{self, Side};
use crate::plan::actions::Action;
use crate::plan::byte_set::ByteSet;
use crate::sort;

/// A set of this many bytes is one of letters, or of the inside of a string or comment.
const WIDE: usize = 24;

impl Planner<'_> {
    fn target(&self, state: State, byte: u8) -> Option<State> {
        self.machine
            .dfa
            .next(state, *self.byte_classes.get(usize::from(byte))?)
    }

    /// Takes out of `read` the edges that lead to a state that is `wanted`.
    fn take_edges(&self, state: State, read: &mut Read, wanted: impl Fn(State) -> bool) -> ByteSet {
        let fits = |(bytes, jump): &mut (ByteSet, Jump)| {
            *jump != Jump::Walk
                && bytes
                    .bytes()
                    .next()
                    .and_then(|byte| self.target(state, byte))
                    .is_some_and(&wanted)
        };
        read.edges
            .extract_if(.., fits)
            .fold(ByteSet::default(), |all, (bytes, _)| all.union(bytes))
    }

    pub(super) fn tune(&self, state: State, read: &mut Read) {
        let mut own = self.take_edges(state, read, |to| to == state);
        if matches!(read.wide, Wide::All(jump) if jump == self.jump(state, Some(state))) {
            // Text is valid UTF-8, so a run that takes every such byte ends between characters.
            (own, read.wide) = (own.union(ByteSet::NON_ASCII), Wide::None);
        }
        read.run = Run::over(own).or_else(|| {
            Some(Run {
                stops_short: true,
                ..Run::over(self.loop_through_tests(state, read))?
            })
        });
        read.closer = self.closer(state, own);
        if !read.is_entry {
            return;
        }
        let blanks = self.take_edges(state, read, |to| self.is_blank(state, to));
        read.blanks = Run::over(blanks);

        let single = |to: State| match self.accept(to) {
            Some(Accept {
                action: Action::Plain(action),
                keywords: None,
            }) if self.machine.dfa.edges(to).next().is_none() => Some(action),
            _ => None,
        };
        let singles = self.take_edges(state, read, |to| single(to).is_some());
        let widest = (0..read.edges.len()).max_by_key(|&edge| read.edges[edge].0.count());
        read.likely = widest
            .filter(|&edge| read.edges[edge].0.count() >= WIDE)
            .map(|edge| read.edges.remove(edge));
        read.singles = singles
            .bytes()
            .filter_map(|byte| Some((byte, single(self.target(state, byte)?)?)))
            .collect();
    }

    /// The pair that closes `state`, which stays on all bytes but one.
    ///
    /// In a comment, `*` leads to a second state, which goes on just as the first does unless `/` follows. So
    /// before any byte but that `/`, the first state may stand for the second.
    fn closer(&self, state: State, own: ByteSet) -> Option<[u8; 2]> {
        let [first] = Vec::from_iter(own.complement().bytes())[..] else {
            return None;
        };
        let second_state = self.target(state, first)?;
        if [state, second_state]
            .into_iter()
            .any(|state| self.machine.rule(state).is_some())
        {
            return None;
        }
        let differ = |&byte: &u8| self.target(second_state, byte) != self.target(state, byte);
        let [second] = Vec::from_iter((0..=u8::MAX).filter(differ))[..] else {
            return None;
        };
        let dfa = &self.machine.dfa;
        let wide_returns = self
            .wide_classes
            .iter()
            .all(|&class| dfa.next(second_state, class) == Some(state));
        let has_rare_letters = self
            .machine
            .lifted
            .rare_letter_states
            .contains(&second_state);
        (wide_returns && !has_rare_letters).then_some([first, second])
    }

    /// Whether a byte that leads from `start` to `state` can be dropped by itself: `state` is a plain
    /// skip, and whatever would continue it would also begin it.
    fn is_blank(&self, start: State, state: State) -> bool {
        let dfa = &self.machine.dfa;
        self.accept(state)
            .is_some_and(|accept| accept.action == Action::Skip)
            && dfa
                .edges(state)
                .all(|(class, to)| to == state && dfa.next(start, class) == Some(state))
    }

    /// The ASCII bytes that lead through tests back to `state` when another of them follows, as the
    /// letters do in `[a-z]+\b`.
    fn loop_through_tests(&self, state: State, read: &Read) -> ByteSet {
        let machine = self.machine;
        let returns = |byte: u8, next: u8| {
            let mut at = self.target(state, byte)?;
            while let Some((test, targets)) = machine.test(at) {
                let holds = match machine.tests[test] {
                    Test::Look(look) => {
                        look::holds(look, [byte, next].map(|byte| Side::Char(byte.into())))
                    }
                    Test::Ahead { start, negated } => {
                        let start = machine.dfa.starts()[start];
                        let fails = machine.test(start).is_none()
                            && machine.dfa.label(start).is_none()
                            && self.target(start, next).is_none();
                        fails.then_some(negated)?
                    }
                };
                at = targets[usize::from(holds)]?;
            }
            (at == state).then_some(())
        };
        let candidates = read
            .edges
            .iter()
            .filter(|_| !machine.tests.is_empty())
            .flat_map(|edge| edge.0.bytes());
        let bytes: ByteSet = candidates
            .filter(|&byte| byte.is_ascii() && returns(byte, byte).is_some())
            .collect();
        let mut kinds: Vec<u8> = bytes.bytes().collect();
        sort::by_key(&mut kinds, |byte| {
            self.byte_classes[usize::from(byte)] as usize
        });
        kinds.dedup_by_key(|byte| self.byte_classes[usize::from(*byte)]);
        let closed = kinds
            .iter()
            .all(|&byte| kinds.iter().all(|&next| returns(byte, next).is_some()));
        if closed { bytes } else { ByteSet::default() }
    }
}

impl Run {
    fn over(bytes: ByteSet) -> Option<Self> {
        // A small set, such as white space or digits, mostly has runs of a byte or two.
        let singly = if bytes.count() < WIDE { 2 } else { 0 };
        let probes = || bytes.suits_vectors().then(|| bytes.probes());
        (!bytes.is_empty()).then(|| Run {
            bytes,
            probes: probes(),
            singly,
            stops_short: false,
        })
    }
}

//! Moves a state's edges onto the fast paths: runs, closers and lookups.

use automata_core::State;

use super::planner::Planner;
use super::{ByteRun, Read, Wide};
use crate::machine::Test;
use crate::machine::look::{self, Side};
use crate::plan::byte_set::ByteSet;
use crate::sort;

/// rustc tests the ranges of a pattern one after another. For more than this many, a lookup is faster.
const MOST_RANGES: usize = 2;

impl Planner<'_> {
    pub(super) fn tune(&self, state: State, read: &mut Read) {
        let own = self.view.loop_bytes(state);
        for (bytes, _) in &mut read.edges {
            *bytes = bytes.without(own);
        }
        read.edges.retain(|(bytes, _)| !bytes.is_empty());
        if own.includes(ByteSet::NON_ASCII) {
            read.wide = Wide::None;
        }
        read.run = ByteRun::over(own);
        if read.run.is_none()
            && let Some(mut run) = ByteRun::over(self.loop_through_tests(state, read))
        {
            run.stops_short = true;
            read.run = Some(run);
        }
        read.closer = self.closer(state, own);
        let edges = read.edges.iter();
        (read.edges, read.looked_up) =
            edges.partition(|(bytes, _)| bytes.ranges().len() <= MOST_RANGES);
    }

    /// The pair that closes `state`, which stays on all bytes but one.
    ///
    /// In a comment, `*` leads to a second state, which goes on just as the first does unless `/` follows. So
    /// before any byte but that `/`, the first state may stand for the second.
    fn closer(&self, state: State, own: ByteSet) -> Option<[u8; 2]> {
        let view = &self.view;
        let [first] = Vec::from_iter(own.complement().bytes())[..] else {
            return None;
        };
        let second_state = view.target(state, first)?;
        if view.accept(state) != view.accept(second_state) {
            return None;
        }
        let differs = |&byte: &u8| view.target(second_state, byte) != view.target(state, byte);
        let [second] = Vec::from_iter((0..=u8::MAX).filter(differs))[..] else {
            return None;
        };
        view.all_wide_lead(second_state, state)
            .then_some([first, second])
    }

    /// The ASCII bytes that lead through tests back to `state` when another of them follows, as the
    /// letters do in `[a-z]+\b`.
    fn loop_through_tests(&self, state: State, read: &Read) -> ByteSet {
        if self.view.machine.tests.is_empty() {
            return ByteSet::EMPTY;
        }
        let returns = |byte: u8, next: u8| self.past_tests(state, byte, next) == Some(state);
        let candidates = read.edges.iter().flat_map(|(bytes, _)| bytes.bytes());
        let bytes =
            ByteSet::from_iter(candidates.filter(|&byte| byte.is_ascii() && returns(byte, byte)));

        // One byte of each class stands for all of it.
        let class_of = |byte: u8| self.view.byte_classes[usize::from(byte)];
        let mut examples = Vec::from_iter(bytes.bytes());
        sort::by_key(&mut examples, |byte| class_of(byte) as usize);
        examples.dedup_by_key(|byte| class_of(*byte));
        for &byte in &examples {
            if !examples.iter().all(|&next| returns(byte, next)) {
                return ByteSet::EMPTY;
            }
        }
        bytes
    }

    /// Where `byte` leads once the tests after it are answered, if the `next` byte is enough to answer them.
    fn past_tests(&self, from: State, byte: u8, next: u8) -> Option<State> {
        let machine = self.view.machine;
        let mut state = self.view.target(from, byte)?;
        while let Some((test, targets)) = machine.test(state) {
            let holds = match machine.tests[test] {
                Test::Look(look) => {
                    look::holds(look, [byte, next].map(|byte| Side::Char(byte.into())))
                }
                Test::Behind(ref behind) => behind.holds(Side::Char(byte.into())),
                Test::Ahead { start, negated } => {
                    let start = machine.dfa.starts()[start];
                    let may_match = machine.test(start).is_some()
                        || machine.dfa.label(start).is_some()
                        || self.view.target(start, next).is_some();
                    if may_match {
                        return None;
                    }
                    negated
                }
            };
            state = targets[usize::from(holds)]?;
        }
        Some(state)
    }
}

impl ByteRun {
    fn over(bytes: ByteSet) -> Option<Self> {
        let singly = if bytes.is_wide() { 0 } else { 1 };
        let probes = || bytes.suits_vectors().then(|| bytes.probes());
        (!bytes.is_empty()).then(|| ByteRun {
            bytes,
            probes: probes(),
            singly,
            stops_short: false,
        })
    }
}

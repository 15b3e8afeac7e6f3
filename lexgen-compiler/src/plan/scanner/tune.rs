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
    /// Takes out of `read` the edges that lead to a state that is `wanted`.
    fn take_edges(&self, state: State, read: &mut Read, wanted: impl Fn(State) -> bool) -> ByteSet {
        let mut taken = ByteSet::EMPTY;
        read.edges.retain(|&(bytes, jump)| {
            let target = bytes
                .bytes()
                .next()
                .and_then(|byte| self.view.target(state, byte));
            let is_wanted = jump != Jump::Walk && target.is_some_and(&wanted);
            if is_wanted {
                taken = taken.union(bytes);
            }
            !is_wanted
        });
        taken
    }

    pub(super) fn tune(&self, state: State, read: &mut Read) {
        let mut own = self.take_edges(state, read, |to| to == state);
        if matches!(read.wide, Wide::All(jump) if jump == self.jump(state, Some(state))) {
            // Text is valid UTF-8, so a run that takes every such byte ends between characters.
            own = own.union(ByteSet::NON_ASCII);
            read.wide = Wide::None;
        }
        read.run = Run::over(own);
        if read.run.is_none()
            && let Some(mut run) = Run::over(self.loop_through_tests(state, read))
        {
            run.stops_short = true;
            read.run = Some(run);
        }
        read.closer = self.closer(state, own);
        if read.is_entry {
            self.tune_entry(state, read);
        }
    }

    fn tune_entry(&self, state: State, read: &mut Read) {
        let blanks = self.take_edges(state, read, |to| self.view.is_blank(state, to));
        read.blanks = Run::over(blanks);

        let singles = self.take_edges(state, read, |to| self.final_action(to).is_some());
        for byte in singles.bytes() {
            if let Some(action) = self
                .view
                .target(state, byte)
                .and_then(|to| self.final_action(to))
            {
                read.singles.push((byte, action));
            }
        }

        let widths = read.edges.iter().map(|(bytes, _)| bytes.count());
        if let Some((widest, WIDE..)) = widths.enumerate().max_by_key(|&(_, width)| width) {
            read.likely = Some(read.edges.remove(widest));
        }
    }

    /// The action of `state`, if that makes a token with no field which nothing can continue.
    fn final_action(&self, state: State) -> Option<u16> {
        let Accept {
            action: Action::Fieldless(action),
            keywords: None,
        } = self.view.accept(state)?
        else {
            return None;
        };
        let has_edges = self.view.machine.dfa.edges(state).next().is_some();
        (!has_edges).then_some(action)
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
        if view.accept(state).is_some() || view.accept(second_state).is_some() {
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

//! Moves a state's edges onto the fast paths: runs, closers and lookups.

use automata_core::State;

use super::planner::Planner;
use super::{ByteRun, Read, TestLoop, Wide};
use crate::plan::byte_set::ByteSet;

/// A longer cycle would seldom be gone round.
const LONGEST_PERIOD: usize = 8;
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
        read.run = ByteRun::over(own).or_else(|| self.cycle_run(state, read));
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

    /// The run round a cycle of states that all go on by the same bytes, as in `([0-9a-f]{2})+`. Only an accepting state
    /// has one, since its match then outdates those that the run passes.
    fn cycle_run(&self, state: State, read: &Read) -> Option<ByteRun> {
        let view = self.view;
        read.accept?;
        let widest = read
            .edges
            .iter()
            .map(|edge| edge.0)
            .max_by_key(ByteSet::count)?;
        let first = widest.bytes().next()?;
        let mut bytes = widest.without(ByteSet::NON_ASCII);
        let mut from = state;
        for period in 1..=LONGEST_PERIOD {
            let to = view.target(from, first)?;
            bytes = bytes.without(view.bytes_leading(from, to).complement());
            if to == state {
                return ByteRun::over(bytes).map(|run| ByteRun { period, ..run });
            }
            from = to;
        }
        None
    }

    pub(super) fn test_loop(&self, state: State) -> Option<TestLoop> {
        let view = self.view;
        let mut classes = Vec::from_iter(view.classes());
        classes.retain(|&class| view.sure_target(state, class) == Some(state));
        if classes.is_empty() {
            return None;
        }
        let readers = classes
            .iter()
            .flat_map(|&class| view.position(&[], class).readers(state));
        let passes_matches = readers
            .flatten()
            .any(|reader| view.accept(reader).is_some());

        let bytes = view.loop_bytes(state);
        let mut read = Read {
            run: ByteRun::over(bytes),
            ..Read::default()
        };
        classes.retain(|class| view.wide_classes.contains(class));
        let is_left = !classes.is_empty() && !bytes.includes(ByteSet::NON_ASCII);
        if is_left && !view.has_rare_letters(state) {
            read.wide = Wide::ByClass(vec![(classes, self.jump(state, Some(state)))]);
        }
        Some(TestLoop {
            read,
            passes_matches,
        })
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
            period: 1,
        })
    }
}

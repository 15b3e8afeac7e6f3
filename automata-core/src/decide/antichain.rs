//! The work list of an inclusion check with antichains (De Wulf, Doyen, Henzinger and Raskin, 2006; for
//! trees, Bouajjani, Habermehl, Holík, Touili and Vojnar, 2008).
//!
//! A *pair* `(p, S)` says that some input can lead one automaton to `p`, and leads the other to exactly
//! the states `S`. The input is a witness if `p` accepts and no member of `S` does.
//!
//! A pair is dropped if a settled pair `(p, R)` has `R ⊆ S`: whatever completes the input of `S` to a
//! witness does so for that of `R`. Pairs are settled in the order of their inputs' sizes, so the input
//! of `R` is no larger, and the first witness is a smallest one. After `(p, {1})`, for example, the search
//! never follows `(p, {1, 2})` or `(p, {1, 3})`, which the subset construction would both build.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;
use std::collections::{BinaryHeap, HashMap};

use crate::interner::Interner;
use crate::{State, TooLarge};

/// Each pair that the limit allows also allows this many elementary steps.
const STEPS_PER_PAIR: usize = 200;

/// The number of a set of states.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct SetId(u32);

/// The number of a pair.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct PairId(usize);

#[derive(Clone, Copy)]
pub(crate) struct Pair<Origin> {
    pub(crate) state: State,
    pub(crate) set: SetId,
    /// The size of its input.
    pub(crate) size: usize,
    /// How its input is made from those of settled pairs.
    pub(crate) origin: Origin,
}

/// Of two inputs of one size, that with the smaller set comes first, since it may subsume the other.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    size: usize,
    set_size: usize,
    pair: PairId,
}

pub(crate) struct Antichains<Origin> {
    sets: Interner,
    pairs: Vec<Pair<Origin>>,
    queue: BinaryHeap<Reverse<Rank>>,
    /// The size of the smallest input that was offered for each state and set.
    offered: HashMap<(State, SetId), usize>,
    /// The settled sets, by their state and least member. A subset of `S` has its least member in `S`.
    settled: HashMap<(State, Option<State>), Vec<SetId>>,
    steps: usize,
    limit: usize,
}

impl<Origin: Copy> Antichains<Origin> {
    pub(crate) fn new(limit: usize) -> Self {
        Self {
            sets: Interner::new(),
            pairs: Vec::new(),
            queue: BinaryHeap::new(),
            offered: HashMap::new(),
            settled: HashMap::new(),
            steps: 0,
            limit,
        }
    }

    /// Counts work against the limit. Pairs count half, since a search may go in both directions.
    pub(crate) fn charge(&mut self, steps: usize) -> Result<(), TooLarge> {
        self.steps += steps;
        TooLarge::check(self.steps / STEPS_PER_PAIR, self.limit)?;
        TooLarge::check(self.pairs.len() / 2, self.limit)
    }

    /// The set of `members`, which may come in any order and more than once.
    pub(crate) fn set_of(&mut self, mut members: Vec<State>) -> Result<SetId, TooLarge> {
        self.charge(members.len())?;
        members.sort_unstable();
        members.dedup();
        let (number, _) = self.sets.intern(&members);
        Ok(SetId(number))
    }

    /// In ascending order.
    pub(crate) fn members(&self, set: SetId) -> &[State] {
        self.sets.get(set.0)
    }

    pub(crate) fn pair(&self, id: PairId) -> Pair<Origin> {
        self.pairs[id.0]
    }

    /// Queues a pair, unless it was offered before with an input that is no larger.
    pub(crate) fn offer(&mut self, pair: Pair<Origin>) -> Result<(), TooLarge> {
        // A look-up in a large table takes as long as several steps.
        self.charge(4)?;
        match self.offered.entry((pair.state, pair.set)) {
            Entry::Occupied(best) if *best.get() <= pair.size => return Ok(()),
            entry => entry.insert_entry(pair.size),
        };
        let rank = Rank {
            size: pair.size,
            set_size: self.members(pair.set).len(),
            pair: PairId(self.pairs.len()),
        };
        self.queue.push(Reverse(rank));
        self.pairs.push(pair);
        Ok(())
    }

    /// Settles the queued pair with the smallest input, among those that are not subsumed.
    pub(crate) fn settle_next(&mut self) -> Result<Option<PairId>, TooLarge> {
        while let Some(Reverse(rank)) = self.queue.pop() {
            let Pair { state, set, .. } = self.pair(rank.pair);
            let is_subsumed = self.is_subsumed(state, set);
            self.charge(1)?;
            if !is_subsumed {
                let least = self.members(set).first().copied();
                self.settled.entry((state, least)).or_default().push(set);
                return Ok(Some(rank.pair));
            }
        }
        Ok(None)
    }

    fn is_subsumed(&mut self, state: State, set: SetId) -> bool {
        if self.settled.contains_key(&(state, None)) {
            return true;
        }
        let members = self.sets.get(set.0);
        for (index, &least) in members.iter().enumerate() {
            self.steps += 1;
            let Some(candidates) = self.settled.get(&(state, Some(least))) else {
                continue;
            };
            for candidate in candidates {
                self.steps += 1;
                if is_subset(self.sets.get(candidate.0), &members[index..]) {
                    return true;
                }
            }
        }
        false
    }
}

/// Both are in ascending order.
fn is_subset(small: &[State], large: &[State]) -> bool {
    let mut rest = large.iter();
    small.len() <= large.len()
        && small
            .iter()
            .all(|member| rest.find(|&other| other >= member) == Some(member))
}

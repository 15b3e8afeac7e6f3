//! Walks a DFA in 64 lanes at once. One vector holds their states, and a byte permute looks them all up.
//!
//! Only AVX-512 has permutes that are wide enough. With NEON's `tbl` this walk takes more instructions a byte than the
//! scalar one, even for a table of one layer.
#![cfg_attr(
    not(all(target_arch = "x86_64", not(feature = "forbid_unsafe"))),
    allow(dead_code)
)]

#[cfg(all(target_arch = "x86_64", not(feature = "forbid_unsafe")))]
#[allow(unsafe_code)]
mod avx512;

use alloc::vec::Vec;

/// The number of lanes.
pub(crate) const LANES: usize = 64;
/// Each lane is read and written this many bytes at a time.
pub(crate) const TILE: usize = 16;

/// A state for each lane. The highest bit of one is no part of its number, and is only passed on.
pub(crate) type States = [u8; LANES];

/// The lanes of one walk.
#[derive(Clone, Copy)]
pub(crate) struct LaneStretch<'a> {
    /// The lanes, one after the other, and then [`TILE`] more bytes.
    pub(crate) text: &'a [u8],
    /// The length of a lane.
    pub(crate) lane: usize,
    /// How many bytes of each lane to walk.
    pub(crate) steps: usize,
    /// What to fetch into the cache meanwhile.
    pub(crate) next: &'a [u8],
}

/// What one instruction can look up.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
struct Array([u8; 128]);

/// A DFA's edges, as lexgen-compiler's `plan::lanes::pack` explains and lays them out.
#[derive(Debug)]
struct Packed {
    /// The class of each byte.
    classes: [Array; 2],
    /// For each class, its entry in the shared row, and a bit for each set that it is in.
    shared: Array,
    memberships: Array,
    /// For each state, the bit of a set, and its target for the classes in that set.
    sets: Array,
    usual: Array,
    /// The exceptions: a shift for each class, and an owner and a target for each slot.
    layers: Vec<[Array; 3]>,
}

impl Packed {
    fn new(bytes: &[u8]) -> Option<Self> {
        let arrays = Vec::from_iter(bytes.as_chunks().0.iter().copied().map(Array));
        let (&[low, high, shared, memberships, sets, usual], layers) =
            arrays.split_first_chunk()?;
        Some(Self {
            classes: [low, high],
            shared,
            memberships,
            sets,
            usual,
            layers: layers.as_chunks().0.to_vec(),
        })
    }
}

type WalkLanes = fn(&Packed, LaneStretch<'_>, States, &mut [u8]) -> States;

/// A DFA, packed. Holding one proves that the processor can walk it.
#[derive(Debug)]
pub(crate) struct Permuter {
    table: Packed,
    walk: WalkLanes,
}

impl Permuter {
    /// `None` if the processor lacks the instructions, or there is no `packed` table.
    pub(crate) fn new(packed: &[u8]) -> Option<Self> {
        let choices = [
            #[cfg(all(target_arch = "x86_64", not(feature = "forbid_unsafe")))]
            avx512::walker(),
        ];
        Some(Self {
            walk: choices
                .into_iter()
                .find_map(|walk: Option<WalkLanes>| walk)?,
            table: Packed::new(packed)?,
        })
    }

    /// Walks the lanes from `states`, writes to `trace` the state after each byte, and returns the last
    /// ones. It also overwrites what follows those in `trace`, up to a whole [`TILE`].
    pub(crate) fn walk(
        &self,
        stretch: LaneStretch<'_>,
        states: States,
        trace: &mut [u8],
    ) -> States {
        (self.walk)(&self.table, stretch, states, trace)
    }
}

#[cfg(test)]
mod tests {
    use std::vec;

    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// The scalar twin of a step.
    fn target(table: &Packed, state: u8, byte: u8) -> u8 {
        let at = |array: &Array, index: u8| array.0[usize::from(index & 0x7F)];
        let class = at(&table.classes[usize::from(byte >> 7)], byte);
        for [shifts, owners, targets] in table.layers.iter().rev() {
            let slot = at(shifts, class).wrapping_add(state);
            if at(owners, slot) == class {
                return at(targets, slot);
            }
        }
        if at(&table.memberships, class) & at(&table.sets, state) == 0 {
            return at(&table.shared, class);
        }
        at(&table.usual, state)
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 100,
            rng_seed: RngSeed::Fixed(7),
            failure_persistence: None,
            ..Default::default()
        })]

        #[test]
        fn the_vector_walk_equals_the_scalar_twin(
            packed in prop::collection::vec(any::<u8>(), 6 * 128..20 * 128),
            text in prop::collection::vec(any::<u8>(), 1100..3500),
            steps: usize,
        ) {
            let Some(permuter) = Permuter::new(&packed) else {
                return Ok(());
            };
            let lane = (text.len() - TILE) / LANES;
            let stretch = LaneStretch {
                text: &text,
                lane,
                steps: 1 + steps % lane,
                next: &[],
            };
            let starts = core::array::from_fn(|lane| packed[lane]);
            let mut trace = vec![0; text.len()];
            let ends = permuter.walk(stretch, starts, &mut trace);
            let spoilt = stretch.steps.next_multiple_of(TILE).saturating_sub(lane);
            for (index, mut state) in starts.into_iter().enumerate() {
                for step in 0..stretch.steps {
                    state = target(&permuter.table, state, text[index * lane + step]);
                    prop_assert!(step < spoilt || trace[index * lane + step] == state);
                }
                prop_assert_eq!(ends[index], state);
            }
        }
    }
}

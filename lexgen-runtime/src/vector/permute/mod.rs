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
mod pack;

use pack::Packed;

/// The number of lanes.
pub(crate) const LANES: usize = 64;
/// Each lane is read and written this many bytes at a time.
pub(crate) const TILE: usize = 16;

/// A state for each lane. The highest bit of one is no part of its number, and is only passed on.
pub(crate) type States = [u8; LANES];

/// The lanes of one walk.
#[derive(Clone, Copy)]
pub(crate) struct Stretch<'a> {
    /// The lanes, one after the other, and then [`TILE`] more bytes.
    pub(crate) text: &'a [u8],
    /// The length of a lane.
    pub(crate) lane: usize,
    /// How many bytes of each lane to walk.
    pub(crate) steps: usize,
    /// What to fetch into the cache meanwhile.
    pub(crate) next: &'a [u8],
}

type Walk = fn(&Packed, Stretch<'_>, States, &mut [u8]) -> States;

/// A DFA, packed. Holding one proves that the processor can walk it.
#[derive(Debug)]
pub(crate) struct Permuter {
    table: Packed,
    walk: Walk,
}

impl Permuter {
    /// `rows` has each state with its targets, of which many are as in `shared`. `None` if the processor
    /// lacks the instructions, or the table is too irregular to gain from them.
    pub(crate) fn new(rows: &[(u8, [u8; 256])], shared: &[u8; 256]) -> Option<Self> {
        let choices = [
            #[cfg(all(target_arch = "x86_64", not(feature = "forbid_unsafe")))]
            avx512::walker(),
        ];
        Some(Self {
            walk: choices.into_iter().find_map(|walk: Option<Walk>| walk)?,
            table: Packed::new(rows, shared)?,
        })
    }

    /// Walks the lanes from `states`, writes to `trace` the state after each byte, and returns the last
    /// ones. It also overwrites what follows those in `trace`, up to a whole [`TILE`].
    pub(crate) fn walk(&self, stretch: Stretch<'_>, states: States, trace: &mut [u8]) -> States {
        (self.walk)(&self.table, stretch, states, trace)
    }
}

#[cfg(test)]
mod tests {
    use std::vec;
    use std::vec::Vec;

    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    type Rows = Vec<(u8, [u8; 256])>;

    /// A table like a lexer's: each state takes the shared row, its own target for a range of classes, and
    /// a few exceptions.
    fn table() -> impl Strategy<Value = (Rows, [u8; 256])> {
        let state = (
            any::<[u8; 3]>(),
            prop::collection::vec(any::<[u8; 2]>(), 0..5),
        );
        (
            any::<[u8; 256]>(),
            1..=128u8,
            prop::collection::vec(state, 1..40),
        )
            .prop_map(|(noise, classes, states)| {
                // The numbers of the states count down from the highest.
                let target = |noise: u8| noise & 0x80 | (0x7F - noise % states.len() as u8);
                let class = |byte: usize| byte as u8 % classes;
                let shared = core::array::from_fn(|byte| target(noise[usize::from(class(byte))]));
                let row = |([low, high, usual], exceptions): &([u8; 3], Vec<[u8; 2]>)| {
                    core::array::from_fn(|byte| {
                        match exceptions
                            .iter()
                            .find(|[at, _]| at % classes == class(byte))
                        {
                            Some(&[_, to]) => target(to),
                            None if (low % classes..high % classes).contains(&class(byte)) => {
                                target(*usual)
                            }
                            None => shared[byte],
                        }
                    })
                };
                (
                    (0..=0x7F).rev().zip(states.iter().map(row)).collect(),
                    shared,
                )
            })
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 100,
            rng_seed: RngSeed::Fixed(7),
            failure_persistence: None,
            ..Default::default()
        })]

        #[test]
        fn the_packed_table_has_every_entry((rows, shared) in table()) {
            let packed = Packed::new(&rows, &shared).unwrap();
            for (state, row) in rows {
                prop_assert_eq!(
                    core::array::from_fn(|byte| packed.target(state, byte as u8)),
                    row
                );
            }
        }

        #[test]
        fn the_vector_walk_equals_the_scalar_twin(
            (rows, shared) in table(),
            text in prop::collection::vec(any::<u8>(), 1100..3500),
            steps: usize,
        ) {
            let Some(permuter) = Permuter::new(&rows, &shared) else {
                return Ok(());
            };
            let lane = (text.len() - TILE) / LANES;
            let stretch = Stretch {
                text: &text,
                lane,
                steps: 1 + steps % lane,
                next: &[],
            };
            let starts = core::array::from_fn(|lane| rows[lane % rows.len()].0);
            let mut trace = vec![0; text.len()];
            let ends = permuter.walk(stretch, starts, &mut trace);
            let spoilt = stretch.steps.next_multiple_of(TILE).saturating_sub(lane);
            for (index, mut state) in starts.into_iter().enumerate() {
                for step in 0..stretch.steps {
                    state = permuter.table.target(state, text[index * lane + step]);
                    prop_assert!(step < spoilt || trace[index * lane + step] == state);
                }
                prop_assert_eq!(ends[index], state);
            }
        }
    }

    #[test]
    fn a_table_with_too_many_classes_or_exceptions_is_not_packed() {
        let one_row = |classes: usize| [(0, core::array::from_fn(|byte| (byte % classes) as u8))];
        assert!(
            Packed::new(&one_row(128), &[0; 256]).is_some()
                && Packed::new(&one_row(129), &[0; 256]).is_none()
        );
        let dense = Vec::from_iter((0..128).map(|state| (state, one_row(128)[0].1)));
        assert!(Packed::new(&dense, &[0; 256]).is_none());
    }
}

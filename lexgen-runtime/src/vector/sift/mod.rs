//! Reads tokens off the lanes' trace. Each step keeps the elements of an array that pass a test, with
//! no branch on the outcome. `portable` is the scalar twin of the others.

#[cfg(all(target_arch = "x86_64", not(feature = "forbid_unsafe")))]
#[allow(unsafe_code)]
mod avx2;
#[cfg(all(target_arch = "x86_64", not(feature = "forbid_unsafe")))]
#[allow(unsafe_code)]
mod avx512;
mod portable;

use crate::Engine;

/// Vectors are stored whole, so an output needs this much room beyond its longest content, and the
/// inputs of [`Sifter::tokens`] and [`Sifter::boundaries`] may be read this far past theirs.
pub(crate) const SLACK: usize = 128;

/// The action of the tokens that [`Sifter::tokens`] leaves out.
pub(crate) const DROPPED: u16 = 0xFFFC;

/// The starts, ends and actions of tokens.
pub(crate) type Columns<'a> = [&'a mut [u16]; 3];

/// Integers, of which any bytes are a valid value.
#[cfg_attr(
    not(all(target_arch = "x86_64", not(feature = "forbid_unsafe"))),
    allow(dead_code)
)]
trait Number: Copy {}
impl Number for u8 {}
impl Number for u16 {}

/// One implementation of the steps. Holding one proves that the processor can run it.
#[derive(Clone, Copy)]
pub(crate) struct Sifter(&'static Steps);

type SiftTokens = fn(usize, &[u16], &[u8], &[u16; 128], Columns<'_>) -> usize;

struct Steps {
    engine: Engine,
    boundaries: fn(&mut [u8], usize, &mut [u16]) -> usize,
    tokens: SiftTokens,
    at_least: fn(&[u16], u16, &mut [u16]) -> usize,
    first_bytes: fn(&[u8], &mut [u16]) -> usize,
}

impl Sifter {
    /// The fastest that the processor has, up to `limit`.
    pub(crate) fn new(limit: Engine) -> Option<Self> {
        let choices = [
            #[cfg(all(target_arch = "x86_64", not(feature = "forbid_unsafe")))]
            avx512::steps(),
            #[cfg(all(target_arch = "x86_64", not(feature = "forbid_unsafe")))]
            avx2::steps(),
            Some(&portable::STEPS),
        ];
        choices
            .into_iter()
            .flatten()
            .find(|steps| steps.engine <= limit)
            .map(Self)
    }

    pub(crate) fn engine(self) -> Engine {
        self.0.engine
    }

    /// Finds the tokens that end within the first `len` bytes of `trace`, a multiple of 64, and returns
    /// how many there are. Token `n` lies between `offsets[n]` and `offsets[n + 1]`, and its last state
    /// replaces `trace[n]`.
    pub(crate) fn boundaries(self, trace: &mut [u8], len: usize, offsets: &mut [u16]) -> usize {
        // With no flag after the last byte, each step can look one byte on.
        (trace[len], offsets[0]) = (0, 0);
        (self.0.boundaries)(trace, len, &mut offsets[1..])
    }

    /// Writes those of the `count` tokens that are not skips, and returns how many there are.
    pub(crate) fn tokens(
        self,
        count: usize,
        offsets: &[u16],
        states: &[u8],
        actions: &[u16; 128],
        out: Columns<'_>,
    ) -> usize {
        (self.0.tokens)(count, offsets, states, actions, out)
    }

    /// Writes the indices of the `values` that are at least `bound`, and returns how many there are.
    pub(crate) fn at_least(self, values: &[u16], bound: u16, indices: &mut [u16]) -> usize {
        (self.0.at_least)(values, bound, indices)
    }

    /// Writes the offsets at which characters outside ASCII begin in `text`, whose length is a multiple
    /// of 64, and returns how many there are.
    pub(crate) fn first_bytes(self, text: &[u8], offsets: &mut [u16]) -> usize {
        (self.0.first_bytes)(text, offsets)
    }
}

#[cfg(test)]
mod tests {
    use std::vec;
    use std::vec::Vec;

    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn sift(sifter: Sifter, trace: &[u8], bound: u16) -> [Vec<u16>; 5] {
        let actions = core::array::from_fn(|state| {
            if state % 3 == 0 {
                DROPPED
            } else {
                state as u16 * 500
            }
        });
        let mut room = [trace, &[0xFF; SLACK]].concat();
        let [mut offsets, mut starts, mut ends, mut kept, mut firsts] =
            [(); 5].map(|()| vec![9; room.len()]);
        let count = sifter.boundaries(&mut room, trace.len(), &mut offsets);
        let count = sifter.tokens(
            count,
            &offsets,
            &room,
            &actions,
            [&mut starts, &mut ends, &mut kept],
        );
        let found = sifter.at_least(&kept[..count], bound, &mut offsets);
        let wide = sifter.first_bytes(trace, &mut firsts);
        [
            &starts[..count],
            &ends[..count],
            &kept[..count],
            &offsets[..found],
            &firsts[..wide],
        ]
        .map(<[u16]>::to_vec)
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Default::default() })]

        #[test]
        fn every_instruction_set_equals_the_scalar_twin(noise in prop::collection::vec(any::<u8>(), 64..400), dense: bool, bound: u16) {
            let trace: Vec<u8> = noise[..noise.len() / 64 * 64].iter().map(|byte| byte | if dense { 0x80 } else { 0 }).collect();
            let [portable, avx2, avx512] = [Engine::Portable, Engine::Avx2, Engine::Avx512].map(|engine| sift(Sifter::new(engine).unwrap(), &trace, bound));
            prop_assert_eq!(&avx2, &portable);
            prop_assert_eq!(&avx512, &portable);
        }
    }
}

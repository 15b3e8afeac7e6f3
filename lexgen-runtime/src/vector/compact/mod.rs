//! Reads tokens off the lanes' trace. Each step keeps the elements of an array that pass a test, with
//! no branch on the outcome. `portable` is the scalar twin of the others.

#[cfg(all(target_arch = "x86_64", not(feature = "forbid_unsafe")))]
#[allow(unsafe_code)]
mod avx2;
#[cfg(all(target_arch = "x86_64", not(feature = "forbid_unsafe")))]
#[allow(unsafe_code)]
mod avx512;
#[cfg(all(
    target_arch = "aarch64",
    target_endian = "little",
    target_feature = "neon",
    not(feature = "forbid_unsafe")
))]
#[allow(unsafe_code)]
mod neon;
mod portable;
// Each target uses it through one of the other modules, if it has one.
#[allow(dead_code)]
mod shuffle;
#[cfg(all(
    target_arch = "wasm32",
    target_feature = "simd128",
    not(feature = "forbid_unsafe")
))]
#[allow(unsafe_code)]
mod simd128;

use crate::Engine;

/// Masking an index in a [`Column`] with this changes nothing, but shows the compiler that it is in bounds.
pub(crate) const INDEX: usize = 0x7FFF;

/// A number for each byte or token of a block. Vectors are stored whole, so it has room to spare.
pub(crate) type Column = [u16; INDEX + 128];

/// The state after each byte, with the highest bit set where a token begins. Any `u16` is an index in it.
pub(crate) type Trace = [u8; 1 << 16];

/// The code of the tokens that [`Compactor::tokens`] leaves out. No code is higher.
pub(crate) const DROPPED: u16 = lexgen_tables::action::SKIP;

/// Where tokens are written.
pub(crate) struct Columns<'a> {
    pub(crate) starts: &'a mut Column,
    pub(crate) ends: &'a mut Column,
    pub(crate) codes: &'a mut Column,
}

/// One implementation of the steps. Holding one proves that the processor can run it.
#[derive(Clone, Copy)]
pub(crate) struct Compactor(&'static Steps);

type CompactTokens = fn(&mut Trace, usize, &[u16; 128], &mut Column, Columns<'_>) -> usize;

struct Steps {
    engine: Engine,
    tokens: CompactTokens,
    at_least: fn(&[u16], u16, &mut Column) -> usize,
    first_bytes: fn(&[u8], &mut Column) -> usize,
}

impl Compactor {
    /// The fastest that the processor has, up to `limit`.
    pub(crate) fn new(limit: Engine) -> Option<Self> {
        let choices = [
            #[cfg(all(target_arch = "x86_64", not(feature = "forbid_unsafe")))]
            avx512::steps(),
            #[cfg(all(target_arch = "x86_64", not(feature = "forbid_unsafe")))]
            avx2::steps(),
            #[cfg(all(
                target_arch = "aarch64",
                target_endian = "little",
                target_feature = "neon",
                not(feature = "forbid_unsafe")
            ))]
            Some(&neon::STEPS),
            #[cfg(all(
                target_arch = "wasm32",
                target_feature = "simd128",
                not(feature = "forbid_unsafe")
            ))]
            Some(&simd128::STEPS),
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

    /// Writes the tokens that end within the first `len` bytes of `trace`, a multiple of 64, and returns how many
    /// there are. Each gets the entry in `codes` for its last state. The trace may be overwritten.
    pub(crate) fn tokens(
        self,
        trace: &mut Trace,
        len: usize,
        codes: &[u16; 128],
        scratch: &mut Column,
        out: Columns<'_>,
    ) -> usize {
        // With no flag after the last byte, each step can look one byte on.
        trace[len] = 0;
        (self.0.tokens)(trace, len, codes, scratch, out)
    }

    /// Writes the indices of the `values` that are at least `bound`, and returns how many there are.
    pub(crate) fn at_least(self, values: &[u16], bound: u16, indices: &mut Column) -> usize {
        (self.0.at_least)(values, bound, indices)
    }

    /// Writes the offsets at which characters outside ASCII begin in `text`, whose length is a multiple
    /// of 64, and returns how many there are.
    pub(crate) fn first_bytes(self, text: &[u8], offsets: &mut Column) -> usize {
        (self.0.first_bytes)(text, offsets)
    }
}

#[cfg(test)]
mod tests {
    use std::boxed::Box;
    use std::vec;
    use std::vec::Vec;

    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn compact(compactor: Compactor, trace: &[u8], bound: u16) -> [Vec<u16>; 5] {
        let table = core::array::from_fn(|state| match state % 3 {
            0 => DROPPED,
            _ => state as u16 * 500,
        });
        let mut room: Box<Trace> = vec![0xFF; 1 << 16].try_into().unwrap();
        room[..trace.len()].copy_from_slice(trace);
        let [mut scratch, mut starts, mut ends, mut codes, mut firsts]: [Box<Column>; 5] =
            [(); 5].map(|()| vec![9; INDEX + 128].try_into().unwrap());
        let out = Columns {
            starts: &mut starts,
            ends: &mut ends,
            codes: &mut codes,
        };
        let count = compactor.tokens(&mut room, trace.len(), &table, &mut scratch, out);
        let found = compactor.at_least(&codes[..count], bound, &mut scratch);
        let wide = compactor.first_bytes(trace, &mut firsts);
        [
            &starts[..count],
            &ends[..count],
            &codes[..count],
            &scratch[..found],
            &firsts[..wide],
        ]
        .map(<[u16]>::to_vec)
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(7),
            failure_persistence: None,
            ..Default::default()
        })]

        #[test]
        fn every_instruction_set_equals_the_scalar_twin(
            noise in prop::collection::vec(any::<u8>(), 64..400),
            dense: bool,
            bound: u16,
        ) {
            let trace: Vec<u8> = noise[..noise.len() / 64 * 64]
                .iter()
                .map(|byte| byte | if dense { 0x80 } else { 0 })
                .collect();
            let [portable, avx2, avx512] = [Engine::Portable, Engine::Avx2, Engine::Avx512]
                .map(|engine| compact(Compactor::new(engine).unwrap(), &trace, bound));
            prop_assert_eq!(&avx2, &portable);
            prop_assert_eq!(&avx512, &portable);
        }
    }
}

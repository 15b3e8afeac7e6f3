//! Skips runs of bytes many at a time. All of the crate's `unsafe` code is in this module.
//!
//! Each target gets one implementation of [`Block`]: SSE2 on x86-64, and machine words elsewhere.
//! The `forbid_unsafe` feature selects the scalar twin, [`skip_by_table`].

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid_unsafe")))]
#[allow(unsafe_code)]
mod sse2;
#[cfg_attr(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid_unsafe")), allow(dead_code))]
mod word;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid_unsafe")))]
use sse2::Sse2 as Native;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "forbid_unsafe"))))]
use word::Word as Native;

/// `(fold, low, high)`: it hits the bytes `b` with `low <= b | fold <= high`.
type Probe = (u8, u8, u8);

/// Some bytes that are tested at once.
trait Block {
    const LEN: usize;

    /// The index of the first of `Self::LEN` bytes that some probe hits, or if `!hit`, that none does.
    fn first<const N: usize>(bytes: &[u8], probes: [Probe; N], hit: bool) -> Option<usize>;
}

/// The end of the run, from `pos`, of bytes whose entry in `table` has `bit` set.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_by_table(bytes: &[u8], mut pos: usize, table: &[u8; 256], bit: u8) -> usize {
    while pos < bytes.len() && table[bytes[pos] as usize] & bit != 0 {
        pos += 1;
    }
    pos
}

/// The same as [`skip_by_table`], given probes for the same set: they hit its members or, if
/// `inverted`, all other bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_by_vector<const N: usize>(
    bytes: &[u8],
    pos: usize,
    table: &[u8; 256],
    bit: u8,
    probes: [Probe; N],
    inverted: bool,
) -> usize {
    // Unoptimised, each intrinsic is a call, and the plain loop is the faster.
    if cfg!(any(feature = "forbid_unsafe", all(debug_assertions, not(feature = "__testing")))) {
        return skip_by_table(bytes, pos, table, bit);
    }
    search::<Native, N>(bytes, pos, probes, inverted).unwrap_or_else(|pos| skip_by_table(bytes, pos, table, bit))
}

/// The position of the first `a` or `b` from `pos`, or the length.
#[inline]
pub(crate) fn find_either(bytes: &[u8], pos: usize, a: u8, b: u8) -> usize {
    let scalar =
        |pos: usize| bytes[pos..].iter().position(|&byte| byte == a || byte == b).map_or(bytes.len(), |n| pos + n);
    if cfg!(feature = "forbid_unsafe") {
        return scalar(pos);
    }
    search::<Native, 2>(bytes, pos, [(0, a, a), (0, b, b)], true).unwrap_or_else(scalar)
}

/// Searches whole blocks. The error is where less than a block was left.
#[inline(always)]
fn search<B: Block, const N: usize>(
    bytes: &[u8],
    mut pos: usize,
    probes: [Probe; N],
    hit: bool,
) -> Result<usize, usize> {
    while let Some(block) = bytes.get(pos..pos.wrapping_add(B::LEN)) {
        if let Some(index) = B::first(block, probes, hit) {
            return Ok(pos + index);
        }
        pos += B::LEN;
    }
    Err(pos)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn probe() -> impl Strategy<Value = Probe> {
        let range = (any::<u8>(), any::<u8>()).prop_map(|(a, b)| (a.min(b), a.max(b)));
        let range = prop_oneof![range, any::<u8>().prop_map(|a| (a, a)), any::<u8>().prop_map(|a| (a, 255))];
        (prop_oneof![Just(0), Just(0x20)], range).prop_map(|(fold, (low, high))| (fold, low, high))
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Default::default() })]

        #[test]
        fn every_block_equals_the_table(probes in [probe(), probe(), probe()], inverted: bool, noise in prop::collection::vec(any::<u8>(), 0..70)) {
            let hits = |byte: u8| probes.iter().any(|&(fold, low, high)| (low..=high).contains(&(byte | fold)));
            let table = core::array::from_fn(|byte| u8::from(hits(byte as u8) != inverted));
            // Mostly members, so that runs cross blocks.
            let members: std::vec::Vec<u8> = (0..=255).filter(|&byte| table[usize::from(byte)] == 1).collect();
            let pick = |&n: &u8| if n % 13 == 0 || members.is_empty() { n } else { members[usize::from(n) % members.len()] };
            let bytes: std::vec::Vec<u8> = noise.iter().map(pick).collect();
            for pos in 0..=bytes.len() {
                let scalar = |pos| skip_by_table(&bytes, pos, &table, 1);
                prop_assert_eq!(search::<Native, 3>(&bytes, pos, probes, inverted).unwrap_or_else(scalar), scalar(pos));
                prop_assert_eq!(search::<word::Word, 3>(&bytes, pos, probes, inverted).unwrap_or_else(scalar), scalar(pos));
            }
        }
    }
}

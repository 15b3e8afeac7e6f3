//! Skips runs of bytes many at a time. `permute` and `compact` do the vector work of the lanes.
//!
//! Each target gets one implementation of [`Vector`]: SSE2 on x86-64, NEON on AArch64, SIMD128 on WebAssembly if that
//! is enabled, and machine words elsewhere. The `forbid_unsafe` feature selects the scalar twin, [`skip_by_table`].

#[cfg(feature = "std")]
pub(crate) mod compact;
#[cfg(not(feature = "forbid_unsafe"))]
#[cfg_attr(all(target_arch = "x86_64", target_feature = "sse2"), path = "sse2.rs")]
#[cfg_attr(
    all(
        target_arch = "aarch64",
        target_endian = "little",
        target_feature = "neon"
    ),
    path = "neon.rs"
)]
#[cfg_attr(
    all(target_arch = "wasm32", target_feature = "simd128"),
    path = "simd128.rs"
)]
#[allow(unsafe_code)]
mod native;
#[cfg(feature = "std")]
pub(crate) mod permute;
// Where there are vectors, only the tests use it.
#[allow(dead_code)]
mod word;

#[cfg(not(feature = "forbid_unsafe"))]
use native::Native;
#[cfg(feature = "forbid_unsafe")]
use word::Word as Native;

/// Whether the fast paths pay. Unoptimised, nothing is folded away and each intrinsic is a call, so plain loops are the
/// faster. The tests take the fast paths all the same.
pub(crate) const IS_OPTIMISED: bool = cfg!(any(not(debug_assertions), feature = "__testing"));

/// Whether the scanner's runs use blocks.
const USES_VECTORS: bool = IS_OPTIMISED && !cfg!(feature = "forbid_unsafe");

/// Marks a path as rare, so that the compiler spends its registers on the others.
#[cold]
#[inline(always)]
pub fn rarely() {}

/// It hits the bytes `b` with `low <= b | fold <= high`.
#[derive(Clone, Copy, Debug)]
pub struct Probe {
    /// 0, or the bit of ASCII case.
    pub fold: u8,
    /// The least byte that it hits.
    pub low: u8,
    /// The greatest.
    pub high: u8,
}

impl Probe {
    #[inline(always)]
    pub(crate) const fn range(low: u8, high: u8) -> Self {
        Self { fold: 0, low, high }
    }

    #[inline(always)]
    fn hits(&self, byte: u8) -> bool {
        (self.low..=self.high).contains(&(byte | self.fold))
    }
}

/// Some bytes that are tested at once.
trait Vector: Copy {
    const LEN: usize;

    /// The block at `pos`, if it is all inside `bytes`.
    fn load(bytes: &[u8], pos: usize) -> Option<Self>;

    /// The block at `pos`, with zeros for what is past the end.
    fn load_padded(bytes: &[u8], pos: usize) -> Self;

    #[cfg(feature = "std")]
    #[inline(always)]
    fn prefetch(_bytes: &[u8], _pos: usize) {}

    /// A mask of the bytes that some probe hits.
    fn hits(self, probes: &[Probe]) -> Self;

    /// The bytes that are in both masks.
    fn and(self, other: Self) -> Self;

    /// The bytes that are in either.
    fn or(self, other: Self) -> Self;

    /// The index of the first byte that is in this mask, or if `!hit`, that is not.
    fn first_in_mask(self, hit: bool) -> Option<usize>;

    /// The index of the first byte that some probe hits, or if `!hit`, that none does.
    #[inline(always)]
    fn first(self, probes: &[Probe], hit: bool) -> Option<usize> {
        self.hits(probes).first_in_mask(hit)
    }
}

/// A set of bytes: those whose entry in the table has the bit set.
type Set<'a> = (&'a [u8; 256], u8);

/// The end of the run of `set` from `pos`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_by_table(bytes: &[u8], mut pos: usize, (table, bit): Set<'_>) -> usize {
    while pos < bytes.len() && table[bytes[pos] as usize] & bit != 0 {
        pos += 1;
    }
    pos
}

/// The same as [`skip_by_table`], given probes for the same set: they hit its members or, if
/// `inverted`, all other bytes.
///
/// The first `singly` bytes are tested one at a time. A branch that is predicted costs nothing, while
/// the next token must wait for a vector's answer, so this pays where most runs are that short.
#[cfg_attr(not(all(debug_assertions, feature = "__testing")), inline(always))]
pub fn skip_by_vector(
    bytes: &[u8],
    mut pos: usize,
    set: Set<'_>,
    singly: usize,
    probes: &[Probe],
    inverted: bool,
) -> usize {
    if !USES_VECTORS {
        return skip_by_table(bytes, pos, set);
    }
    for _ in 0..singly {
        if pos >= bytes.len() || set.0[bytes[pos] as usize] & set.1 == 0 {
            return pos;
        }
        pos += 1;
    }
    if let Some(end) = search_blocks::<Native>(bytes, &mut pos, probes, inverted) {
        return end;
    }
    rarely();
    skip_by_table(bytes, pos, set)
}

/// The first position from `pos` that some probe hits, or if `!hit`, that none does. It gives up at the last, short block.
#[inline(always)]
pub(crate) fn find_by_vector(
    bytes: &[u8],
    mut pos: usize,
    probes: &[Probe],
    hit: bool,
) -> Option<usize> {
    search_blocks::<Native>(bytes, &mut pos, probes, hit)
}

/// [`find_by_vector`], which leaves `pos` at the block where it stops.
#[inline(always)]
fn search_blocks<B: Vector>(
    bytes: &[u8],
    pos: &mut usize,
    probes: &[Probe],
    hit: bool,
) -> Option<usize> {
    while let Some(block) = B::load(bytes, *pos) {
        if let Some(index) = block.first(probes, hit) {
            return Some(*pos + index);
        }
        *pos += B::LEN;
    }
    None
}

/// Goes forward from `pos`, and stops at a byte that `pair[0]` hits and whose next `pair[1]` hits, or near the end. If
/// it moves, a byte is left.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_to_pair(bytes: &[u8], pos: usize, pair: [&[Probe]; 2]) -> usize {
    if !USES_VECTORS {
        return pos;
    }
    search_pair::<Native>(bytes, pos, pair)
}

#[inline(always)]
fn search_pair<B: Vector>(bytes: &[u8], mut pos: usize, pair: [&[Probe]; 2]) -> usize {
    while let (Some(next), Some(block)) = (B::load(bytes, pos + 1), B::load(bytes, pos)) {
        let hits = block.hits(pair[0]).and(next.hits(pair[1]));
        if let Some(index) = hits.first_in_mask(true) {
            return pos + index;
        }
        pos += B::LEN;
    }
    pos
}

/// Probes for the byte before a position, the byte at it, and the next. With none, any byte will do.
type Opening<'a> = [&'a [Probe]; 3];

/// The first position from `pos` at which one of `openings` may be, or the length. A byte that is not there may be any.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_to_opening(bytes: &[u8], pos: usize, openings: &[Opening<'_>]) -> usize {
    search_opening::<Native>(bytes, pos, openings)
}

#[inline(always)]
fn search_opening<B: Vector>(bytes: &[u8], mut pos: usize, openings: &[Opening<'_>]) -> usize {
    while pos > 0
        && let Some(next) = B::load(bytes, pos + 1)
        && let (Some(before), Some(block)) = (B::load(bytes, pos - 1), B::load(bytes, pos))
    {
        let hits = |block: B, probes: &[Probe]| match probes {
            [] => block.hits(&[Probe::range(0, u8::MAX)]),
            _ => block.hits(probes),
        };
        let mut found = block.hits(&[]);
        for &[first, second, third] in openings {
            found = found.or(hits(before, first)
                .and(hits(block, second))
                .and(hits(next, third)));
        }
        if let Some(index) = found.first_in_mask(true) {
            return pos + index;
        }
        pos += B::LEN;
    }
    opening_by_bytes(bytes, pos, openings)
}

#[inline(never)]
fn opening_by_bytes(bytes: &[u8], from: usize, openings: &[Opening<'_>]) -> usize {
    let fits = |pos: usize, probes: &[Probe]| match bytes.get(pos) {
        Some(&byte) => probes.is_empty() || probes.iter().any(|probe| probe.hits(byte)),
        None => true,
    };
    let is_opening = |&pos: &usize| {
        openings.iter().any(|[before, first, second]| {
            fits(pos, first) && fits(pos.wrapping_sub(1), before) && fits(pos + 1, second)
        })
    };
    (from..bytes.len()).find(is_opening).unwrap_or(bytes.len())
}

/// The position of the first `a` or `b` from `pos`, or the length.
#[inline]
pub(crate) fn find_either(bytes: &[u8], pos: usize, a: u8, b: u8) -> usize {
    find_first(bytes, pos, &[Probe::range(a, a), Probe::range(b, b)])
}

/// The first position from `pos` that some probe hits, or the length.
#[inline(always)]
pub(crate) fn find_first(bytes: &[u8], pos: usize, probes: &[Probe]) -> usize {
    search::<Native>(bytes, pos, probes, true)
}

#[inline(always)]
fn search<B: Vector>(bytes: &[u8], mut pos: usize, probes: &[Probe], hit: bool) -> usize {
    if let Some(found) = search_blocks::<B>(bytes, &mut pos, probes, hit) {
        return found;
    }
    rarely();
    let index = B::load_padded(bytes, pos).first(probes, hit);
    bytes.len().min(pos + index.unwrap_or(B::LEN))
}

/// Whether `bytes` has `byte`. It is for short texts too, so it takes few branches on their length.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn contains_byte(bytes: &[u8], byte: u8) -> bool {
    let probes = [Probe::range(byte, byte)];
    if let Some(last) = bytes.len().checked_sub(Native::LEN) {
        let last_block = Native::load(bytes, last);
        return last_block.is_some_and(|block| block.first(&probes, true).is_some())
            || find_by_vector(bytes, 0, &probes, true).is_some();
    }
    // Four pieces cover from 4 to 16 bytes. They overlap, and their order does not matter.
    let Some(last) = bytes.len().checked_sub(4) else {
        return bytes.contains(&byte);
    };
    let mut pieces = [0; 16];
    for (index, piece) in pieces.chunks_exact_mut(4).enumerate() {
        let start = last.min(4 * index);
        piece.copy_from_slice(&bytes[start..start + 4]);
    }
    find_by_vector(&pieces, 0, &probes, true).is_some()
}

/// Asks for `bytes[pos]` to be fetched into the cache. `pos` may be past the end.
#[cfg(feature = "std")]
#[inline(always)]
pub(crate) fn prefetch(bytes: &[u8], pos: usize) {
    Native::prefetch(bytes, pos);
}

/// The eight bytes at `pos`, with zeros for what is past the end. Short inputs are nearly all end,
/// so no branch depends on how near that is.
#[inline(always)]
pub(crate) fn word_at(bytes: &[u8], pos: usize) -> u64 {
    let Some(last) = bytes.len().checked_sub(8) else {
        return bytes
            .iter()
            .skip(pos)
            .rev()
            .fold(0, |word, &byte| word << 8 | u64::from(byte));
    };
    let from = pos.min(last);
    let word = bytes[from..]
        .first_chunk()
        .map_or(0, |&word| u64::from_le_bytes(word));
    word.unbounded_shr(8 * (pos - from) as u32)
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn probe() -> impl Strategy<Value = Probe> {
        let range = (any::<u8>(), any::<u8>()).prop_map(|(a, b)| (a.min(b), a.max(b)));
        let range = prop_oneof![
            range,
            any::<u8>().prop_map(|a| (a, a)),
            any::<u8>().prop_map(|a| (a, 255))
        ];
        (prop_oneof![Just(0), Just(0x20)], range).prop_map(|(fold, (low, high))| Probe {
            fold,
            low,
            high,
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 2000,
            rng_seed: RngSeed::Fixed(7),
            failure_persistence: None,
            ..Default::default()
        })]

        #[test]
        fn every_block_equals_the_table(
            probes in [probe(), probe(), probe()],
            inverted: bool,
            noise in prop::collection::vec(any::<u8>(), 0..70),
        ) {
            let hits = |byte: u8| {
                probes
                    .iter()
                    .any(|&Probe { fold, low, high }| (low..=high).contains(&(byte | fold)))
            };
            let table = core::array::from_fn(|byte| u8::from(hits(byte as u8) != inverted));
            // Mostly members, so that runs cross blocks.
            let members: Vec<u8> = (0..=255)
                .filter(|&byte| table[usize::from(byte)] == 1)
                .collect();
            let pick = |&n: &u8| {
                if n % 13 == 0 || members.is_empty() {
                    n
                } else {
                    members[usize::from(n) % members.len()]
                }
            };
            let bytes: Vec<u8> = noise.iter().map(pick).collect();
            for pos in 0..=bytes.len() {
                let scalar = |pos| skip_by_table(&bytes, pos, (&table, 1));
                prop_assert_eq!(
                    search::<Native>(&bytes, pos, &probes, inverted),
                    scalar(pos)
                );
                prop_assert_eq!(
                    search::<word::Word>(&bytes, pos, &probes, inverted),
                    scalar(pos)
                );
            }
        }

        #[cfg(feature = "alloc")]
        #[test]
        fn a_byte_is_found_at_each_place_in_a_text_of_each_length(len in 0..70usize, byte: u8) {
            let mut bytes = std::vec![byte ^ 1; len];
            prop_assert!(!contains_byte(&bytes, byte));
            for index in 0..len {
                bytes[index] = byte;
                prop_assert!(contains_byte(&bytes, byte));
                bytes[index] = byte ^ 0x80;
            }
        }

        #[test]
        fn every_block_stops_at_the_first_opening(
            members in prop::collection::vec(prop::array::uniform3(prop::collection::vec(0..12u8, 0..3)), 0..3),
            bytes in prop::collection::vec(0..12u8, 0..70),
        ) {
            let to_probes = |set: &Vec<u8>| Vec::from_iter(set.iter().map(|&byte| Probe::range(byte, byte)));
            let probes = Vec::from_iter(members.iter().map(|sets| sets.each_ref().map(to_probes)));
            let openings = Vec::from_iter(probes.iter().map(|sets| sets.each_ref().map(Vec::as_slice)));
            for pos in 0..=bytes.len() {
                let first = opening_by_bytes(&bytes, pos, &openings);
                prop_assert_eq!(search_opening::<Native>(&bytes, pos, &openings), first);
                prop_assert_eq!(search_opening::<word::Word>(&bytes, pos, &openings), first);
            }
        }

        #[test]
        fn every_block_stops_at_the_first_pair(
            pair: [u8; 2],
            width in 0..3u8,
            picks in prop::collection::vec(0..12u8, 0..70),
        ) {
            let pick = |&n: &u8| {
                pair.get(usize::from(n))
                    .copied()
                    .unwrap_or(pair[0] ^ 1 << (n % 8))
            };
            let bytes: Vec<u8> = picks.iter().map(pick).collect();
            let ranges = pair.map(|low| low..=low.saturating_add(width));
            let [firsts, seconds] = ranges.each_ref().map(|range| [Probe::range(*range.start(), *range.end())]);
            let is_pair = |at: &usize| ranges[0].contains(&bytes[*at]) && ranges[1].contains(&bytes[at + 1]);
            for pos in 0..bytes.len() {
                let first = (pos..bytes.len() - 1)
                    .find(is_pair)
                    .unwrap_or(bytes.len() - 1);
                for end in [
                    search_pair::<Native>(&bytes, pos, [&firsts, &seconds]),
                    search_pair::<word::Word>(&bytes, pos, [&firsts, &seconds]),
                ] {
                    prop_assert!(end == first || end < first && bytes.len() - end <= 16);
                }
            }
        }
    }
}

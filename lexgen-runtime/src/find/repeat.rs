//! Tells whether the text of a group is repeated at a position, for positions that only grow.
//!
//! It is the [two-way search](super::two_way), paused at each position that is asked about. So all the answers
//! together take linear time. Where case is folded by Unicode, equal characters may differ in width, and no index gives
//! an offset. The search therefore reaches each character from the one that it read last, which is mostly near.

use super::two_way::Factorization;
use crate::Span;
use crate::machine::extension::Folding;
use crate::machine::steps;
use crate::source::{first_char, is_continuation};

/// All its offsets count from the start of the token.
#[derive(Clone, Debug)]
pub(super) struct Repeat {
    folding: Folding,
    cut: Factorization,
    /// In the group.
    own: CharacterPlace,
    /// Where the text may be repeated next.
    pos: usize,
    /// It counts from `pos`.
    other: CharacterPlace,
    /// How much of the text is known to match at `pos`, from its start.
    matched: usize,
    /// The index up to which its right part is.
    compared: usize,
    latest: Option<Span>,
    /// The furthest offset that has been read.
    pub(super) furthest: usize,
}

/// The index of a character, and its offset. Unless case is folded by Unicode, each byte counts as a character.
#[derive(Clone, Copy, Debug)]
struct CharacterPlace {
    index: usize,
    offset: usize,
}

impl CharacterPlace {
    fn at(offset: usize) -> Self {
        Self { index: 0, offset }
    }

    /// The folded character with this index. `None` if it is past the end of `token`.
    fn get(&mut self, token: &[u8], folding: Folding, index: usize) -> Option<u32> {
        while self.index > index {
            self.index -= 1;
            self.offset -= 1;
            while matches!(folding, Folding::Unicode(_)) && is_continuation(token[self.offset]) {
                self.offset -= 1;
            }
        }
        loop {
            let (value, width) = read(token, self.offset, folding)?;
            if self.index == index {
                return Some(value);
            }
            self.index += 1;
            self.offset += width;
        }
    }
}

/// The folded character at `offset`, and its width.
#[inline]
pub(super) fn read(token: &[u8], offset: usize, folding: Folding) -> Option<(u32, usize)> {
    steps::add(1);
    match (*token.get(offset)?, folding) {
        (byte, Folding::None) => Some((byte.into(), 1)),
        (0x80.., Folding::Unicode(pairs)) => {
            let character = first_char(&token[offset..])?;
            let pairs = pairs.as_chunks::<8>().0;
            let code = |pair: &[u8; 8], half: usize| u32::from_be_bytes(pair.as_chunks().0[half]);
            let found = pairs.binary_search_by_key(&character.into(), |pair| code(pair, 0));
            let folded = found.map_or(character.into(), |index| code(&pairs[index], 1));
            Some((folded, character.len_utf8()))
        }
        (byte, _) => Some((byte.to_ascii_lowercase().into(), 1)),
    }
}

impl Repeat {
    /// For the text at `group`, which may be repeated from `pos` on.
    pub(super) fn new(token: &[u8], group: Span, folding: Folding, pos: usize) -> Self {
        let own = CharacterPlace::at(group.start);
        let mut counter = own;
        counter.get(&token[..group.end], folding, usize::MAX);
        let [mut first, mut second] = [own; 2];
        let compare = |a, b| {
            first
                .get(token, folding, a)
                .cmp(&second.get(token, folding, b))
        };
        Self {
            folding,
            cut: Factorization::new(counter.index, compare),
            own,
            pos,
            other: CharacterPlace::at(pos),
            matched: 0,
            compared: 0,
            latest: None,
            furthest: pos,
        }
    }

    /// Where the repeat ends that begins at `start`, if one does. The outer `None` means that `token` ends too soon to tell.
    pub(super) fn end_from(&mut self, token: &[u8], start: usize) -> Option<Option<usize>> {
        if self.cut.len == 0 {
            return Some(Some(start));
        }
        while self.pos <= start {
            if self.matched == 0 {
                self.skip_to(token, start);
            }
            self.try_here(token)?;
        }
        let latest = self.latest.as_ref().filter(|latest| latest.start == start);
        Some(latest.map(|latest| latest.end))
    }

    fn skip_to(&mut self, token: &[u8], start: usize) {
        while self.pos < start && self.other.offset > start {
            self.shift(token, 1);
        }
        if self.pos < start {
            self.pos = start;
            self.other = CharacterPlace::at(start);
            self.compared = 0;
        }
    }

    /// Compares the text at `pos`, and moves on.
    fn try_here(&mut self, token: &[u8]) -> Option<()> {
        let Factorization {
            len,
            critical,
            period,
            overlap,
        } = self.cut;
        self.compared = self.compared.max(critical).max(self.matched);
        while self.compared < len {
            if self.differs(token, self.compared)? {
                self.shift(token, self.compared + 1 - critical);
                self.matched = 0;
                return Some(());
            }
            self.compared += 1;
        }
        // The reader stops at that index, whether or not a character follows.
        self.other.get(token, self.folding, len);
        let end = self.other.offset;
        let mut left = (self.matched..critical).rev();
        if left.all(|index| self.differs(token, index) == Some(false)) {
            self.latest = Some(self.pos..end);
        }
        self.shift(token, period.min(len));
        self.matched = overlap;
        Some(())
    }

    fn differs(&mut self, token: &[u8], index: usize) -> Option<bool> {
        let other = self.other.get(token, self.folding, index);
        self.furthest = self.furthest.max(self.other.offset);
        Some(Some(other?) != self.own.get(token, self.folding, index))
    }

    /// Moves `pos` over characters that have been read.
    fn shift(&mut self, token: &[u8], count: usize) {
        let mut reader = CharacterPlace::at(self.pos);
        reader.get(token, self.folding, count);
        self.pos = reader.offset;
        self.compared = 0;
        match self.other.index.checked_sub(count) {
            Some(index) => self.other.index = index,
            None => self.other = CharacterPlace::at(self.pos),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::string::String;
    use std::vec::Vec;

    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// `ſ` folds to `s`.
    const FOLDING: Folding = Folding::Unicode(b"\0\0\x01\x7F\0\0\0s");

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 10_000,
            rng_seed: RngSeed::Fixed(7),
            failure_persistence: None,
            ..Default::default()
        })]

        #[test]
        fn it_answers_as_a_plain_comparison_however_the_text_comes(
            group in "[sſé]{0,7}",
            text in "[sSſé]{0,40}",
            asked in prop::collection::vec(prop::bool::weighted(0.7), 41),
        ) {
            let folded = |text: &str| Vec::from_iter(text.replace('ſ', "s").to_lowercase().chars());
            let token = String::from_iter([&*group, &*text]);
            let mut repeat = Repeat::new(token.as_bytes(), 0..group.len(), FOLDING, group.len());
            let boundaries = Vec::from_iter((group.len()..=token.len()).filter(|&pos| token.is_char_boundary(pos)));
            let mut come = 0;
            for (index, &start) in boundaries.iter().enumerate().filter(|&(index, _)| asked[index]) {
                let mut ends = boundaries[index..].iter().copied();
                let expected = ends.find(|&end| folded(&token[start..end]) == folded(&group));
                come = come.max(index);
                let found = loop {
                    match repeat.end_from(&token.as_bytes()[..boundaries[come]], start) {
                        None if come + 1 < boundaries.len() => come += 1,
                        answer => break answer.flatten(),
                    }
                };
                prop_assert_eq!(found, expected);
            }
        }
    }
}

//! Finds a text that is made of fixed parts and of an opener's groups: the closer of an `until`, or the `\k` of an
//! `until_match`.
//!
//! It is the [two-way search](super::two_way), and can pause at any position. So all its answers together take linear
//! time. Where case is folded by Unicode, equal characters may differ in width, and no index gives an offset. The search
//! then reaches each character from the one that it read last, which is mostly near.

use lexgen_tables::MOST_GROUPS;

use super::folding::FOLDS;
use super::two_way::Factorization;
use crate::Span;
use crate::machine::extension::{Folding, Part, Until};
use crate::machine::{Found, Machine, steps};
use crate::source::{first_char, is_continuation};
use crate::vector::find_either;

/// Whether the text stands at some place in a token.
pub(super) enum Occurrence {
    EndsAt(usize),
    Absent,
    /// The token ends too soon to tell.
    TooShort,
}

/// The text to find. Its groups count from the start of the token.
#[derive(Clone, Debug)]
pub(super) struct Wanted {
    pub(super) parts: &'static [Part],
    pub(super) groups: [Span; MOST_GROUPS],
    pub(super) folding: Folding,
}

impl Wanted {
    /// Its bytes from `offset` to the end of that part.
    #[inline]
    fn rest<'t>(&self, token: &'t [u8], mut offset: usize) -> &'t [u8] {
        for part in self.parts {
            let text = match *part {
                Part::Text(text) => text,
                Part::Group(group) => &token[self.groups[group].clone()],
            };
            if offset < text.len() {
                return &text[offset..];
            }
            offset -= text.len();
        }
        &[]
    }

    /// The folded character with this index, which `place` is moved to.
    #[inline]
    fn get(&self, token: &[u8], place: &mut CharacterPlace, index: usize) -> Option<u32> {
        place.get(|offset| self.rest(token, offset), self.folding, index)
    }

    /// The number of its characters.
    fn count(&self, token: &[u8]) -> usize {
        let (mut offset, mut count) = (0, 0);
        while let text @ [_, ..] = self.rest(token, offset) {
            offset += text.len();
            count += match self.folding {
                Folding::Unicode(_) => text.iter().filter(|&&byte| !is_continuation(byte)).count(),
                _ => text.len(),
            };
        }
        count
    }
}

/// All its offsets count from the start of the token.
#[derive(Clone, Debug)]
pub(crate) struct TextSearch {
    wanted: Wanted,
    cut: Factorization,
    /// In the wanted text.
    own: CharacterPlace,
    /// Where the text may occur next.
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

    /// The folded character with this index, in a text whose bytes from each offset `rest` gives. `None` past its end.
    #[inline]
    fn get<'t>(
        &mut self,
        rest: impl Fn(usize) -> &'t [u8],
        folding: Folding,
        index: usize,
    ) -> Option<u32> {
        if !matches!(folding, Folding::Unicode(_)) {
            self.offset = self.offset + index - self.index;
            self.index = index;
        }
        while self.index > index {
            self.index -= 1;
            self.offset -= 1;
            while is_continuation(rest(self.offset)[0]) {
                self.offset -= 1;
            }
        }
        loop {
            let (value, width) = read(rest(self.offset), folding)?;
            if self.index == index {
                return Some(value);
            }
            self.index += 1;
            self.offset += width;
        }
    }

    /// [`get`](Self::get), in the token.
    #[inline]
    fn get_in(&mut self, token: &[u8], folding: Folding, index: usize) -> Option<u32> {
        self.get(
            |offset| token.get(offset..).unwrap_or_default(),
            folding,
            index,
        )
    }
}

/// The folded first character of `text`, and its width.
#[inline]
pub(super) fn read(text: &[u8], folding: Folding) -> Option<(u32, usize)> {
    steps::add(1);
    match (*text.first()?, folding) {
        (byte, Folding::None) => Some((byte.into(), 1)),
        (0x80.., Folding::Unicode(pairs)) => {
            let character = first_char(text)?;
            let pairs = pairs.as_chunks::<8>().0;
            let code = |pair: &[u8; 8], half: usize| u32::from_be_bytes(pair.as_chunks().0[half]);
            let found = pairs.binary_search_by_key(&character.into(), |pair| code(pair, 0));
            let folded = found.map_or(character.into(), |index| code(&pairs[index], 1));
            Some((folded, character.len_utf8()))
        }
        (byte, _) => Some((byte.to_ascii_lowercase().into(), 1)),
    }
}

impl TextSearch {
    /// For a text that may occur from `pos` on.
    pub(super) fn new(token: &[u8], wanted: Wanted, pos: usize) -> Self {
        let [mut first, mut second] = [CharacterPlace::at(0); 2];
        let compare = |a, b| {
            let first = wanted.get(token, &mut first, a);
            first.cmp(&wanted.get(token, &mut second, b))
        };
        Self {
            cut: Factorization::new(wanted.count(token), compare),
            wanted,
            own: CharacterPlace::at(0),
            pos,
            other: CharacterPlace::at(pos),
            matched: 0,
            compared: 0,
            latest: None,
            furthest: pos,
        }
    }

    /// For the closer of an `until`.
    pub(super) fn for_closer(
        machine: &Machine,
        until: &Until,
        bytes: &[u8],
        opener: Found,
    ) -> Self {
        let groups = match until.find_groups {
            Some(find_groups) => find_groups(machine, (bytes, opener.start, opener.end)),
            None => Default::default(),
        };
        let in_token = |group: Span| group.start - opener.start..group.end - opener.start;
        let wanted = Wanted {
            parts: until.parts,
            groups: groups.map(|group| group.map_or(0..0, in_token)),
            folding: until.folding,
        };
        Self::new(&bytes[opener.start..], wanted, opener.end - opener.start)
    }

    /// Where the first occurrence ends in `token`, which is all the input from the token's start, if it has come.
    pub(super) fn first_end(&mut self, token: &[u8]) -> Option<usize> {
        if self.cut.len == 0 {
            return Some(self.pos);
        }
        while self.latest.is_none() {
            if self.matched == 0 && self.compared == 0 {
                self.skip_by_vector(token);
            }
            self.try_here(token)?;
        }
        self.latest.as_ref().map(|latest| latest.end)
    }

    /// Passes the places that lack one character of the text. That must have a fixed offset and an ASCII spelling.
    #[inline]
    fn skip_by_vector(&mut self, token: &[u8]) {
        let folding = self.wanted.folding;
        let is_unicode = matches!(folding, Folding::Unicode(_));
        let index = if is_unicode { 0 } else { self.cut.critical };
        let byte = self.wanted.rest(token, index)[0];
        let has_wide_form = !byte.is_ascii()
            || FOLDS
                .iter()
                .any(|(letter, _)| letter.eq_ignore_ascii_case(&byte));
        if is_unicode && has_wide_form || self.pos + index > token.len() {
            return;
        }
        let [a, b] = match folding {
            Folding::None => [byte, byte],
            _ => [byte.to_ascii_lowercase(), byte.to_ascii_uppercase()],
        };
        let next = find_either(token, self.pos + index, a, b) - index;
        steps::add(next - self.pos);
        self.skip_to(token, next);
    }

    pub(super) fn occurrence_at(&mut self, token: &[u8], start: usize) -> Occurrence {
        if self.cut.len == 0 {
            return Occurrence::EndsAt(start);
        }
        while self.pos <= start {
            if self.matched == 0 {
                self.skip_to(token, start);
            }
            if self.try_here(token).is_none() {
                return Occurrence::TooShort;
            }
        }
        match &self.latest {
            Some(latest) if latest.start == start => Occurrence::EndsAt(latest.end),
            _ => Occurrence::Absent,
        }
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
        self.other.get_in(token, self.wanted.folding, len);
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
        let other = self.other.get_in(token, self.wanted.folding, index);
        self.furthest = self.furthest.max(self.other.offset.min(token.len()));
        Some(Some(other?) != self.wanted.get(token, &mut self.own, index))
    }

    /// Moves `pos` over characters that have been read.
    fn shift(&mut self, token: &[u8], count: usize) {
        let mut reader = CharacterPlace::at(self.pos);
        reader.get_in(token, self.wanted.folding, count);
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

    /// The token's first `len` bytes, as two groups that meet at `cut`.
    fn in_two_parts(len: usize, cut: usize, folding: Folding) -> Wanted {
        Wanted {
            parts: &[Part::Group(0), Part::Group(1)],
            groups: [0..cut, cut..len, 0..0, 0..0],
            folding,
        }
    }

    proptest! {
           #![proptest_config(ProptestConfig {
               cases: 10_000,
               rng_seed: RngSeed::Fixed(7),
               failure_persistence: None,
               ..Default::default()
           })]

           #[test]
           fn it_finds_the_first_closer_however_the_text_comes(
               head in "[asſ]{0,4}",
               tail in "[asſ]{0,4}",
               text in "[aAsSſé]{0,100}",
               chunk in 1..40usize,
               folding in prop::sample::select(&[Folding::None, Folding::Ascii, FOLDING][..]),
           ) {
               let fold = |text: &str| match folding {
                   Folding::None => text.into(),
                   Folding::Ascii => text.to_ascii_lowercase(),
                   Folding::Unicode(_) => text.replace('ſ', "s").to_ascii_lowercase(),
               };
               let closer = String::from_iter([&*head, &*tail]);
               let token = String::from_iter([&*closer, &*text]);
               let ends = Vec::from_iter((closer.len()..=token.len()).filter(|&pos| token.is_char_boundary(pos)));
               let closes = |&end: &usize| fold(&token[closer.len()..end]).ends_with(&fold(&closer));
               let expected = ends.iter().copied().find(closes);
               let mut search = TextSearch::new(token.as_bytes(), in_two_parts(closer.len(), head.len(), folding), closer.len());
               let mut cuts = ends.iter().copied().step_by(chunk).chain([token.len()]);
               prop_assert_eq!(cuts.find_map(|end| search.first_end(&token.as_bytes()[..end])), expected);
           }

           #[test]
           fn it_answers_as_a_plain_comparison_however_the_text_comes(
               group in "[sſé]{0,7}",
               text in "[sSſé]{0,40}",
               asked in prop::collection::vec(prop::bool::weighted(0.7), 41),
           ) {
               let folded = |text: &str| Vec::from_iter(text.replace('ſ', "s").to_lowercase().chars());
               let token = String::from_iter([&*group, &*text]);
               let mut search = TextSearch::new(token.as_bytes(), in_two_parts(group.len(), 0, FOLDING), group.len());
               let boundaries = Vec::from_iter((group.len()..=token.len()).filter(|&pos| token.is_char_boundary(pos)));
               let mut come = 0;
               for (index, &start) in boundaries.iter().enumerate().filter(|&(index, _)| asked[index]) {
                   let mut ends = boundaries[index..].iter().copied();
                   let expected = ends.find(|&end| folded(&token[start..end]) == folded(&group));
                   come = come.max(index);
                   let found = loop {
                       match search.occurrence_at(&token.as_bytes()[..boundaries[come]], start) {
                           Occurrence::TooShort if come + 1 < boundaries.len() => come += 1,
                           Occurrence::EndsAt(end) => break Some(end),
    _ => break None,
                       }
                   };
                   prop_assert_eq!(found, expected);
               }
           }
       }
}

//! Finds the first closer after an opener, by Crochemore and Perrin's two-way search. That takes linear time and
//! no memory, even for a closer as long as the input, and it can pause.
//!
//! The closer is cut in two at a *critical* position. At each place the right part is compared first. A mismatch
//! there allows a shift past all that was compared, and one in the left part a shift by the closer's period.

use crate::Span;
use crate::machine::extension::{MOST_GROUPS, Part, Until};
use crate::machine::{Found, Machine, steps};
use crate::vector::find_either;

/// All its offsets count from the start of the token.
#[derive(Clone, Debug)]
pub(crate) struct CloserSearch {
    parts: &'static [Part],
    groups: [Span; MOST_GROUPS],
    len: usize,
    critical: usize,
    period: usize,
    /// How much of the closer is known to match after a shift by `period`.
    overlap: usize,
    /// Where the closer may start next.
    pos: usize,
    /// How much of it is known to match there.
    matched: usize,
}

impl CloserSearch {
    pub(super) fn new(machine: &Machine, until: &Until, bytes: &[u8], opener: Found) -> Self {
        let groups = match until.find_groups {
            Some(find_groups) => find_groups(machine, (bytes, opener.start, opener.end)),
            None => Default::default(),
        };
        let in_token = |group: Span| group.start - opener.start..group.end - opener.start;
        let mut search = Self {
            parts: until.parts,
            groups: groups.map(|group| group.map_or(0..0, in_token)),
            len: 0,
            critical: 0,
            period: 0,
            overlap: 0,
            pos: opener.end - opener.start,
            matched: 0,
        };
        search.cut(&bytes[opener.start..]);
        search
    }

    /// Where the closer ends in `token`, which is all the input from the token's start, if it has come.
    pub(super) fn run(&mut self, token: &[u8]) -> Option<usize> {
        while self.pos + self.len <= token.len() {
            if self.len > 0 && self.matched == 0 {
                let wanted = self.byte(token, self.critical);
                let next =
                    find_either(token, self.pos + self.critical, wanted, wanted) - self.critical;
                steps::add(next - self.pos);
                self.pos = next;
            }
            let place = token.get(self.pos..self.pos + self.len)?;
            let differs = |&index: &usize| place[index] != self.byte(token, index);
            if let Some(index) = (self.critical.max(self.matched)..self.len).find(differs) {
                self.pos += index + 1 - self.critical;
                self.matched = 0;
            } else if (self.matched..self.critical).any(|index| differs(&index)) {
                self.pos += self.period;
                self.matched = self.overlap;
            } else {
                return Some(self.pos + self.len);
            }
        }
        None
    }

    fn text<'t>(&self, part: &Part, token: &'t [u8]) -> &'t [u8] {
        match *part {
            Part::Text(text) => text,
            Part::Group(group) => &token[self.groups[group].clone()],
        }
    }

    /// The closer's byte at `index`.
    fn byte(&self, token: &[u8], mut index: usize) -> u8 {
        steps::add(1);
        for part in self.parts {
            let text = self.text(part, token);
            match text.get(index) {
                Some(&byte) => return byte,
                None => index -= text.len(),
            }
        }
        unreachable!("the index is within the closer")
    }

    /// Finds the closer's length, its critical position and its period.
    fn cut(&mut self, token: &[u8]) {
        self.len = self
            .parts
            .iter()
            .map(|part| self.text(part, token).len())
            .sum();
        let (critical, period) = self
            .greatest_suffix(token, 0)
            .max(self.greatest_suffix(token, 0xFF));
        self.critical = critical;
        if (0..critical).all(|index| self.byte(token, index) == self.byte(token, index + period)) {
            self.period = period;
            self.overlap = self.len.saturating_sub(period);
        } else {
            // The true period is greater than this, which is all that the shift needs.
            self.period = critical.max(self.len - critical) + 1;
        }
    }

    /// The start and the period of the closer's greatest suffix, in the order of its bytes or, with a `flip` of all
    /// bits, in the opposite order.
    fn greatest_suffix(&self, token: &[u8], flip: u8) -> (usize, usize) {
        let mut start = 0;
        let mut period = 1;
        // The suffix that is being compared with the best, and how much of it has been equal.
        let mut candidate = 1;
        let mut equal = 0;
        while candidate + equal < self.len {
            let ours = self.byte(token, start + equal) ^ flip;
            let theirs = self.byte(token, candidate + equal) ^ flip;
            if theirs == ours && equal + 1 < period {
                equal += 1;
                continue;
            }
            if theirs > ours {
                start = candidate;
                candidate += 1;
            } else {
                candidate += equal + 1;
            }
            if theirs != ours {
                period = candidate - start;
            }
            equal = 0;
        }
        (start, period)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::machine::Action;

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 20_000,
            rng_seed: RngSeed::Fixed(7),
            failure_persistence: None,
            ..Default::default()
        })]

        #[test]
        fn it_finds_the_first_closer_however_the_text_comes(
            closer in prop::collection::vec(0..2u8, 0..9),
            text in prop::collection::vec(prop_oneof![9 => 0..2u8, 1 => Just(2)], 0..120),
            chunk in 1..40usize,
        ) {
            let until = Until {
                parts: &[Part::Group(0)],
                find_groups: Some(|_, (_, start, end)| [Some(start..end), None, None, None]),
            };
            let token = [&closer[..], &text].concat();
            let expected = (closer.len()..=token.len())
                .find(|&pos| token[pos..].starts_with(&closer))
                .map(|pos| pos + closer.len());
            let mut search = CloserSearch::new(
                &Machine::EMPTY,
                &until,
                &token,
                Found::new(0, closer.len(), Action(0)),
            );
            let mut ends = (closer.len()..token.len())
                .step_by(chunk)
                .chain([token.len()]);
            prop_assert_eq!(ends.find_map(|end| search.run(&token[..end])), expected);
        }
    }
}

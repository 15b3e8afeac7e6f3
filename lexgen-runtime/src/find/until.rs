//! Finds the first closer after an opener, by the [two-way search](super::two_way).

use lexgen_tables::MOST_GROUPS;

use super::two_way::Factorization;
use crate::Span;
use crate::machine::extension::{Part, Until};
use crate::machine::{Found, Machine, steps};
use crate::vector::find_either;

/// All its offsets count from the start of the token.
#[derive(Clone, Debug)]
pub(crate) struct CloserSearch {
    parts: &'static [Part],
    groups: [Span; MOST_GROUPS],
    cut: Factorization,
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
            cut: Factorization::default(),
            pos: opener.end - opener.start,
            matched: 0,
        };
        let token = &bytes[opener.start..];
        let len = search
            .parts
            .iter()
            .map(|part| search.text(part, token).len())
            .sum();
        search.cut = Factorization::new(len, |a, b| {
            search.byte(token, a).cmp(&search.byte(token, b))
        });
        search
    }

    /// Where the closer ends in `token`, which is all the input from the token's start, if it has come.
    pub(super) fn run(&mut self, token: &[u8]) -> Option<usize> {
        let Factorization {
            len,
            critical,
            period,
            overlap,
        } = self.cut;
        while self.pos + len <= token.len() {
            if len > 0 && self.matched == 0 {
                let wanted = self.byte(token, critical);
                let next = find_either(token, self.pos + critical, wanted, wanted) - critical;
                steps::add(next - self.pos);
                self.pos = next;
            }
            let place = token.get(self.pos..self.pos + len)?;
            let differs = |&index: &usize| place[index] != self.byte(token, index);
            if let Some(index) = (critical.max(self.matched)..len).find(differs) {
                self.pos += index + 1 - critical;
                self.matched = 0;
            } else if (self.matched..critical).any(|index| differs(&index)) {
                self.pos += period;
                self.matched = overlap;
            } else {
                return Some(self.pos + len);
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

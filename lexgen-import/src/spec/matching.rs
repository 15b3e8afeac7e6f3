//! What a pattern matches, for the few texts that a reader must ask about.

use std::collections::BTreeSet;

use super::Pattern;

impl Pattern {
    /// The parts that follow each other in it, through its definitions.
    pub fn in_sequence(&self) -> Vec<&Self> {
        match self {
            Self::Sequence(parts) => parts.iter().flat_map(Self::in_sequence).collect(),
            Self::Name(definition) => definition.pattern.in_sequence(),
            _ => vec![self],
        }
    }

    /// The length of its matches, if they all have one.
    pub fn length(&self) -> Option<usize> {
        match self {
            Self::Letter(_) | Self::Class(_) => Some(1),
            Self::LineStart | Self::EndOfInput | Self::Look { .. } => Some(0),
            Self::Name(definition) => definition.pattern.length(),
            Self::Sequence(parts) => parts
                .iter()
                .try_fold(0, |sum: usize, part| sum.checked_add(part.length()?)),
            Self::Choice(parts) => {
                let first = parts.first()?.length()?;
                parts[1..]
                    .iter()
                    .all(|part| part.length() == Some(first))
                    .then_some(first)
            }
            Self::Repeat { body, min, max, .. } if *max == Some(*min) => {
                body.length()?.checked_mul(*min as usize)
            }
            Self::Repeat { .. } | Self::Call(..) => None,
        }
    }

    /// Whether it matches all these bytes, if its assertions hold.
    pub fn matches(&self, text: &[u8]) -> bool {
        self.ends(text, BTreeSet::from([0])).contains(&text.len())
    }

    fn ends(&self, text: &[u8], starts: BTreeSet<usize>) -> BTreeSet<usize> {
        let over = |takes: &dyn Fn(char) -> bool| {
            let taken = starts
                .iter()
                .filter(|&&start| text.get(start).is_some_and(|&byte| takes(byte.into())));
            taken.map(|start| start + 1).collect()
        };
        match self {
            _ if starts.is_empty() => starts,
            Self::Letter(letter) if letter.in_either_case => {
                over(&|own| own.eq_ignore_ascii_case(&letter.value))
            }
            Self::Letter(letter) => over(&|own| own == letter.value),
            Self::Class(class) => over(&|own| {
                class
                    .ranges
                    .iter()
                    .any(|&(low, high)| (low..=high).contains(&own))
                    != class.is_negated
            }),
            Self::Name(definition) => definition.pattern.ends(text, starts),
            Self::Sequence(parts) => parts
                .iter()
                .fold(starts, |starts, part| part.ends(text, starts)),
            Self::Choice(parts) => parts
                .iter()
                .flat_map(|part| part.ends(text, starts.clone()))
                .collect(),
            Self::Repeat { body, min, max, .. } => {
                // No more repeats than bytes can add an end.
                let bound = |count: u32| (count as usize).min(text.len() + 1);
                let mut ends = (0..bound(*min)).fold(starts, |starts, _| body.ends(text, starts));
                let mut newest = ends.clone();
                for _ in 0..bound(max.map_or(u32::MAX, |max| max - min)) {
                    newest = &body.ends(text, newest) - &ends;
                    ends.extend(&newest);
                }
                ends
            }
            Self::LineStart | Self::EndOfInput | Self::Look { .. } | Self::Call(..) => starts,
        }
    }
}

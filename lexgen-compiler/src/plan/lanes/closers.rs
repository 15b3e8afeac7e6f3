//! Follows a token past its opener, to the closer of an `until`, an `until_match` or a nested rule.

use automata_core::State;

use super::symbols::Character;
use crate::grammar::folding::Folding;
use crate::grammar::{Extension, Grammar, Rule};
use crate::machine::neighbours::Position;

/// A lane needs a state for each byte of a delimiter.
const MOST_BYTES: usize = 8;

/// The fixed texts that lanes look for.
pub(super) struct Delimiters {
    /// The closer, less any groups. Even where that is not the token's end, it mostly is, and the lanes then stay in
    /// step for the next one.
    pub(super) close: Vec<u8>,
    /// The opener of an inner level, at which they give the token up. It is empty if they look for none.
    pub(super) open: Vec<u8>,
}

pub(super) fn delimiters(rule: &Rule) -> Option<Delimiters> {
    let fits = |text: &Vec<u8>| (1..=MOST_BYTES).contains(&text.len()) && text.is_ascii();
    let (close, open) = match rule.extension.as_ref()? {
        Extension::Nested { open, close } => (close.clone(), Some(open.clone())),
        Extension::Until(until) => (until.spell(|_| &[])?, None),
        Extension::Stray | Extension::Empty => return None,
    };
    let open = open.filter(fits).unwrap_or_default();
    fits(&close).then_some(Delimiters { close, open })
}

/// Whether the end that lanes find is always the token's, and its action needs no more than that end.
pub fn is_followed_exactly(rule: &Rule) -> bool {
    let is_exact = match (rule.until(), delimiters(rule)) {
        (None, delimiters) => delimiters.is_some_and(|both| !both.open.is_empty()),
        (Some(until), Some(_)) => until.groups.is_empty() && until.folding == Folding::None,
        (Some(_), None) => has_plain_pattern(rule),
    };
    is_exact && rule.groups.is_empty()
}

fn has_plain_pattern(rule: &Rule) -> bool {
    rule.closer_pattern().is_some() && rule.opener().is_none()
}

/// How far the search for a closer has come.
#[derive(Clone)]
pub(super) enum Closing {
    /// So many bytes of each of the [`Delimiters`] have just been read.
    Text { close: usize, open: usize },
    /// The closer's DFA is in these states, the earliest start first.
    Pattern(Vec<State>),
}

/// What a character does to that search.
pub(super) enum ClosingStep {
    GoesOn(Closing),
    /// The token ends before the character.
    Ends,
    GivesUp,
}

impl Closing {
    /// The search just after an opener of `rule`, if lanes follow it.
    pub(super) fn start(rule: &Rule) -> Option<Self> {
        if has_plain_pattern(rule) {
            return Some(Self::Pattern(Vec::new()));
        }
        delimiters(rule).map(|_| Self::Text { close: 0, open: 0 })
    }

    pub(super) fn extend_key(&self, key: &mut Vec<u32>) {
        match self {
            &Self::Text { close, open } => key.extend([close as u32, open as u32]),
            Self::Pattern(states) => key.extend_from_slice(states),
        }
    }

    pub(super) fn step(
        &self,
        grammar: &Grammar,
        rule: usize,
        position: Position<'_>,
        character: Character,
    ) -> ClosingStep {
        match (self, delimiters(&grammar.rules[rule])) {
            (&Self::Text { close, open }, Some(both)) => both.step(close, open, character.byte),
            (Self::Text { .. }, None) => ClosingStep::GivesUp,
            (Self::Pattern(states), _) => {
                let [_, start] = position.machine.closer_starts(grammar, rule);
                step_pattern(&[states, &[start][..]].concat(), position)
            }
        }
    }
}

impl Delimiters {
    fn step(&self, close: usize, open: usize, byte: Option<u8>) -> ClosingStep {
        let is_closed = close == self.close.len();
        // An opener that begins no later than the closer may be the one that counts.
        if open > 0 && (open == self.open.len() || is_closed && open >= close) {
            return ClosingStep::GivesUp;
        }
        if is_closed {
            return ClosingStep::Ends;
        }
        ClosingStep::GoesOn(Closing::Text {
            close: matched_after(&self.close, close, byte),
            open: matched_after(&self.open, open, byte),
        })
    }
}

/// A step of Knuth, Morris and Pratt's automaton for `text`.
fn matched_after(text: &[u8], matched: usize, byte: Option<u8>) -> usize {
    let Some(byte) = byte else { return 0 };
    let read = [&text[..matched], &[byte]].concat();
    let mut longest = read.len().min(text.len());
    while !read.ends_with(&text[..longest]) {
        longest -= 1;
    }
    longest
}

/// A match is surely the leftmost and longest only if it has the earliest start, and cannot read on.
fn step_pattern(states: &[State], position: Position<'_>) -> ClosingStep {
    let dfa = &position.machine.dfa;
    let mut next_states = Vec::new();
    for &state in states {
        let Ok(reader) = position.pass_tests(state) else {
            return ClosingStep::GivesUp;
        };
        let next = reader.and_then(|reader| dfa.next(reader, position.class));
        if reader.is_some_and(|reader| dfa.label(reader).is_some()) {
            let is_sure = next_states.is_empty() && next.is_none();
            return if is_sure {
                ClosingStep::Ends
            } else {
                ClosingStep::GivesUp
            };
        }
        next_states.extend(next.filter(|next| !next_states.contains(next)));
    }
    ClosingStep::GoesOn(Closing::Pattern(next_states))
}

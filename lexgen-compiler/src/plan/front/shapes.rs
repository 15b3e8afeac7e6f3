//! Finds in the machine the shapes of token that the front can finish.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use automata_core::State;

use super::{Ending, Number, RunToken};
use crate::machine::Machine;
use crate::plan::actions::Action;
use crate::plan::byte_set::ByteSet;
use crate::plan::byte_view::ByteView;
use crate::plan::scanner::Accept;

/// A run that passes through more states than this is left to the scanner.
const MOST_STATES: usize = 16;

/// The states from which a mode may read a token's first byte: its start state, or if that asks tests, each state
/// that their answers lead to. The front asks none, so it takes only what all of these agree on. With a rule
/// `^#!.*`, that is every byte but `#`.
///
/// It is empty if some answers lead nowhere.
pub(super) struct Start(Vec<State>);

impl Start {
    fn new(machine: &Machine, start: State) -> Self {
        let mut readers = Vec::new();
        let mut seen = BTreeSet::from([start]);
        let mut pending = vec![start];
        while let Some(state) = pending.pop() {
            let Some((_, targets)) = machine.test(state) else {
                readers.push(state);
                continue;
            };
            for target in targets {
                let Some(target) = target else {
                    return Self(Vec::new());
                };
                if seen.insert(target) {
                    pending.push(target);
                }
            }
        }
        Self(readers)
    }
}

pub(super) struct Shapes<'a> {
    view: ByteView<'a>,
    /// For each mode.
    pub(super) starts: Vec<Start>,
    /// For each state. Every mode and first byte asks for these again.
    continuations: Vec<OnceCell<ByteSet>>,
    own_bytes: Vec<OnceCell<ByteSet>>,
}

impl<'a> Shapes<'a> {
    pub(super) fn new(view: ByteView<'a>) -> Self {
        let machine = view.machine;
        let state_count = machine.dfa.state_count();
        let starts = machine
            .starts()
            .iter()
            .map(|&start| Start::new(machine, start));
        Self {
            view,
            starts: starts.collect(),
            continuations: vec![OnceCell::new(); state_count],
            own_bytes: vec![OnceCell::new(); state_count],
        }
    }

    /// Where `byte` leads. `None` also if `state` asks a test first, or if the byte could
    /// begin a rare spelling of a keyword, which only the table walk knows.
    fn target(&self, state: State, byte: u8) -> Option<State> {
        if !byte.is_ascii() && self.view.has_rare_letters(state) {
            return None;
        }
        self.view.target(state, byte)
    }

    /// Where a token's first byte leads, if no test changes that.
    pub(super) fn first_target(&self, start: &Start, byte: u8) -> Option<State> {
        let (&first, others) = start.0.split_first()?;
        let target = self.target(first, byte)?;
        let agrees = |&other: &State| self.target(other, byte) == Some(target);
        others.iter().all(agrees).then_some(target)
    }

    /// The ASCII bytes that can be dropped one by one at `start`.
    pub(super) fn blanks(&self, start: &Start) -> ByteSet {
        let is_blank = |state| start.0.iter().all(|&from| self.view.is_blank(from, state));
        (0..0x80)
            .filter(|&byte| self.first_target(start, byte).is_some_and(is_blank))
            .collect()
    }

    /// The blanks of the first mode that has any.
    pub(super) fn common_blanks(&self) -> Option<ByteSet> {
        let mut sets = self.starts.iter().map(|start| self.blanks(start));
        sets.find(|set| !set.is_empty() && set.suits_vectors())
    }

    /// What a match that ends in `state` is, unless it is dropped or its end has still to be found.
    fn accept(&self, state: State) -> Option<Accept> {
        let rule = &self.view.grammar.rules[self.view.machine.rule(state)?];
        let accept = self.view.accept(state)?;
        (accept.action != Action::Skip && rule.extension.is_none()).then_some(accept)
    }

    /// The bytes that could begin a character that leads on from `state`.
    fn continuations(&self, state: State) -> ByteSet {
        *self.continuations[state as usize].get_or_init(|| self.find_continuations(state))
    }

    fn find_continuations(&self, state: State) -> ByteSet {
        let direct: ByteSet = (0..=u8::MAX)
            .filter(|&byte| self.target(state, byte).is_some())
            .collect();
        let has_wide_edge = self
            .view
            .wide_classes
            .iter()
            .any(|&class| self.view.machine.dfa.next(state, class).is_some());
        if has_wide_edge || self.view.has_rare_letters(state) {
            return direct.union(ByteSet::NON_ASCII);
        }
        direct
    }

    /// The bytes that lead from `state` to itself. If those include every byte outside ASCII, a run of them
    /// still ends between characters, since text is valid UTF-8.
    fn own_bytes(&self, state: State) -> ByteSet {
        *self.own_bytes[state as usize].get_or_init(|| self.find_own_bytes(state))
    }

    fn find_own_bytes(&self, state: State) -> ByteSet {
        let direct: ByteSet = (0..=u8::MAX)
            .filter(|&byte| self.target(state, byte) == Some(state))
            .collect();
        if !self.view.wide_classes.is_empty() && self.view.all_wide_lead(state, state) {
            return direct.union(ByteSet::NON_ASCII);
        }
        direct
    }

    /// How a token ends in `state`, if that needs no lookup.
    pub(super) fn ending(&self, state: State) -> Option<Ending> {
        let accept = self
            .accept(state)
            .filter(|accept| accept.keywords.is_none())?;
        Some(Ending {
            action: accept.action,
            continued_by: self.continuations(state),
        })
    }

    /// The number that a `1` begins, in the first mode in which it begins one.
    pub(super) fn number(&self) -> Option<Number> {
        self.starts.iter().find_map(|start| {
            let state = self.first_target(start, b'1')?;
            Some(Number {
                state,
                whole: self.ending_of_digits(state)?,
                fraction: self.fraction(state),
            })
        })
    }

    /// How a token ends in `state`, if every digit leads back there.
    fn ending_of_digits(&self, state: State) -> Option<Ending> {
        self.ending(state)
            .filter(|_| self.digits_lead(state, state))
    }

    fn digits_lead(&self, from: State, to: State) -> bool {
        (b'0'..=b'9').all(|digit| self.target(from, digit) == Some(to))
    }

    fn fraction(&self, whole: State) -> Option<Ending> {
        let point = self.target(whole, b'.')?;
        let digits = self.target(point, b'0')?;
        self.ending_of_digits(digits)
            .filter(|_| self.digits_lead(point, digits))
    }

    /// Whether every byte that leads from `start` to `number` does so from `sign` too.
    pub(super) fn is_sign(&self, start: &Start, sign: State, number: State) -> bool {
        let mut digits = (0..0x80).filter(|&byte| self.first_target(start, byte) == Some(number));
        self.target(sign, b'1') == Some(number)
            && digits.all(|digit| self.target(sign, digit) == Some(number))
    }

    /// The widest run that a letter begins.
    pub(super) fn word(&self) -> Option<RunToken> {
        let mut letters = Vec::from_iter((0..0x80).filter(u8::is_ascii_alphabetic));
        letters.dedup_by_key(|letter| self.view.byte_classes[usize::from(*letter)]);
        let words = letters
            .into_iter()
            .filter_map(|letter| self.run_token(letter));
        words
            .filter(|word| word.closer.is_none())
            .max_by_key(|word| word.run.count())
    }

    /// The run that `first` begins, in the first mode in which it begins one.
    pub(super) fn run_token(&self, first: u8) -> Option<RunToken> {
        self.starts.iter().find_map(|start| {
            let mut state = self.first_target(start, first)?;
            // The first letter may also begin a prefix, as in `b"…"`.
            if self.own_bytes(state).is_empty() {
                state = self.target(state, first)?;
            }
            let run = self.own_bytes(state);
            if run.is_empty() || !run.suits_vectors() {
                return None;
            }
            match self.accept(state) {
                Some(accept) => Some(RunToken {
                    run,
                    closer: None,
                    accept,
                }),
                None => Some(RunToken {
                    run,
                    closer: Some(first),
                    accept: self.closed_by(state, first)?,
                }),
            }
        })
    }

    /// What `closer` ends from `state`, if nothing can follow it.
    fn closed_by(&self, state: State, closer: u8) -> Option<Accept> {
        let end = self.target(state, closer)?;
        self.accept(end)
            .filter(|accept| accept.keywords.is_none() && self.continuations(end).is_empty())
    }

    /// Whether `token` fits what begins with `first`, which leads to `state`. If so, the bytes that could make the
    /// match longer.
    pub(super) fn fits(&self, first: u8, state: State, token: RunToken) -> Option<ByteSet> {
        if let Some(closer) = token.closer {
            let fits = self.own_bytes(state) == token.run
                && self.closed_by(state, closer) == Some(token.accept);
            return fits.then_some(ByteSet::EMPTY);
        }
        if !token.run.contains(first) {
            return None;
        }
        let mut states = vec![state];
        let mut continuations = ByteSet::EMPTY;
        let mut next = 0;
        while let Some(&state) = states.get(next) {
            next += 1;
            if self.accept(state) != Some(token.accept) || next > MOST_STATES {
                return None;
            }
            continuations = continuations.union(self.continuations(state));
            for byte in token.run.without(self.own_bytes(state)).bytes() {
                let target = self.target(state, byte)?;
                if !states.contains(&target) {
                    states.push(target);
                }
            }
        }
        Some(continuations.without(token.run))
    }
}

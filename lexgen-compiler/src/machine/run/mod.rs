//! Runs a machine directly, with no generated code: for the command line, and as a test oracle.
//!
//! It is written to be obvious. Time stays linear by Reps's method: a table holds the pairs of state
//! and position from which the outcome is already known.

mod closer;
mod layout;
mod opener;
mod piece;
mod reading;

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use automata_core::State;
use automata_core::regex::RegexNfa;
pub use lexgen_tables::layout::{Addition, LayoutFault};
use lexgen_tables::layout::{Blocks, Level};
pub use piece::Piece;

use super::look::{self};
use super::{Machine, Test, test_in};
use crate::grammar::folding::Folding;
use crate::grammar::{ByteOrderMark, Extension, Grammar, Situation, nfa_for};
use crate::parse::Move;
use closer::Occurrences;
use reading::{MARK, read, sides};

/// How an attempt at a token ends.
#[derive(Clone, Copy)]
enum Attempt {
    Matched {
        rule: usize,
        end: usize,
    },
    /// No rule matches, and the machine stopped at this position.
    Stopped(usize),
}

/// What has been yielded at the end of the input.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Ending {
    Nothing,
    Error,
    Token,
}

/// The pieces of an input, which tile it. Callbacks do not run, and fields are not parsed.
pub struct Run<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    input: &'a [u8],
    pos: usize,
    situation: Situation,
    pushed: Vec<u8>,
    blocks: Option<Blocks<Vec<Level>>>,
    ending: Ending,
    /// How many bytes before `pos` belong to the next piece.
    gathered: usize,
    /// For each rule, the NFA of its opener, if its closer repeats a group.
    openers: Vec<Option<RegexNfa>>,
    /// Whether an accepting state is reached from a state at a position.
    known: HashMap<(State, usize), bool>,
    /// No position in `known` is past this.
    furthest: usize,
}

impl<'a> Run<'a> {
    /// For a grammar of characters, `input` must be UTF-8.
    pub fn new(grammar: &'a Grammar, machine: &'a Machine, input: &'a [u8]) -> Self {
        Self {
            grammar,
            machine,
            input,
            pos: 0,
            situation: Situation::default(),
            pushed: Vec::new(),
            blocks: grammar
                .layout
                .as_ref()
                .map(|_| Blocks::new(vec![Level::ZERO; grammar.limits.indent_depth])),
            ending: Ending::Nothing,
            gathered: 0,
            openers: grammar
                .rules
                .iter()
                .map(|rule| nfa_for(&rule.opener()?, grammar.unit))
                .collect(),
            known: HashMap::new(),
            furthest: 0,
        }
    }

    /// The same run under a setting of the flags.
    #[must_use]
    pub fn with_flags(mut self, flags: u8) -> Self {
        self.situation.flags = flags;
        self
    }

    /// The machine's mode.
    fn mode(&self) -> usize {
        self.machine.modes.get(self.situation)
    }

    /// The current mode, unless that is the first and nothing is pushed.
    pub fn open_mode(&self) -> Option<usize> {
        Some(usize::from(self.situation.mode)).filter(|&mode| mode != 0 || !self.pushed.is_empty())
    }

    /// The rule that wins at `start` in a situation, and where its token ends. It makes no move.
    pub fn match_at(&mut self, start: usize, situation: Situation) -> Option<(usize, usize)> {
        self.situation = situation;
        let Attempt::Matched { rule, end } = self.best(start) else {
            return None;
        };
        if self.grammar.rules[rule].is_stray() {
            return Some((rule, end));
        }
        Some((rule, self.extend(rule, start..end)?))
    }

    fn read(&self, pos: usize) -> Option<(u32, usize)> {
        read(self.grammar.unit, self.input, pos)
    }

    /// Passes any test states.
    fn resolve(&mut self, mut state: State, pos: usize) -> Option<State> {
        while let Some((test, targets)) = self.machine.test(state) {
            state = targets[usize::from(self.holds(test, pos))]?;
        }
        Some(state)
    }

    /// Whether the test with this index holds at `pos`.
    pub fn holds(&mut self, test: usize, pos: usize) -> bool {
        match self.machine.tests[test] {
            Test::Look(look) => look::holds(look, sides(self.grammar, self.input, pos)),
            Test::Behind(ref behind) => behind.holds(sides(self.grammar, self.input, pos)[0]),
            Test::Ahead { start, negated } => {
                self.looks_ahead(self.machine.dfa.starts()[start], pos) != negated
            }
        }
    }

    fn step(&self, state: State, pos: usize) -> Option<(State, usize)> {
        let (value, end) = self.read(pos)?;
        Some((self.machine.next(state, value)?, end))
    }

    fn remember(&mut self, trail: Vec<(State, usize)>, outcome: bool) {
        self.furthest = self.furthest.max(trail.last().map_or(0, |place| place.1));
        self.known
            .extend(trail.into_iter().map(|place| (place, outcome)));
    }

    fn looks_ahead(&mut self, start: State, pos: usize) -> bool {
        let mut place = Some((start, pos));
        let mut trail = Vec::new();
        let matches = loop {
            let Some((state, pos)) = place else {
                break false;
            };
            if let Some(&known) = self.known.get(&(state, pos)) {
                break known;
            }
            trail.push((state, pos));
            match self.resolve(state, pos) {
                Some(state) if self.machine.dfa.label(state).is_some() => break true,
                state => place = state.and_then(|state| self.step(state, pos)),
            }
        };
        self.remember(trail, matches);
        matches
    }

    /// The longest match of the rules that have states.
    fn longest(&mut self, start: usize) -> Attempt {
        let mut place = Some((self.machine.starts()[self.mode()], start));
        let mut best = Attempt::Stopped(start);
        // The places since the last match. If the attempt ends with no other, all of them are known to fail.
        let mut trail = Vec::new();
        while let Some((state, pos)) = place {
            if let Attempt::Stopped(stop) = &mut best {
                *stop = pos;
            } else if pos <= self.furthest && self.known.contains_key(&(state, pos)) {
                break;
            } else {
                trail.push((state, pos));
            }
            let Some(state) = self.resolve(state, pos) else {
                break;
            };
            if let Some(rule) = self.machine.rule(state) {
                best = Attempt::Matched { rule, end: pos };
                trail.clear();
            }
            place = self.step(state, pos);
        }
        self.remember(trail, false);
        best
    }

    /// Lets the lifted keywords compete, spelling by spelling. They win every tie of length.
    fn with_keywords(&mut self, start: usize, mut best: Attempt) -> Attempt {
        for keyword in &self.machine.lifted.keywords {
            let (length, is_spelt) = keyword.common_prefix(&self.input[start..], self.grammar.unit);
            if length == 0 || !keyword.is_in(self.mode()) {
                continue;
            }
            let [before, after] = self.machine.tests_of(&keyword.guard);
            if !before.iter().all(|&test| self.holds(test, start)) {
                continue;
            }
            let end = start + length;
            let is_whole = is_spelt && after.iter().all(|&test| self.holds(test, end));
            best = match best {
                Attempt::Matched { end: other, .. } if !is_whole || other > end => best,
                Attempt::Stopped(stop) if !is_whole => Attempt::Stopped(stop.max(end)),
                _ => Attempt::Matched {
                    rule: keyword.rule,
                    end,
                },
            };
        }
        best
    }

    fn balance(&self, mut pos: usize, open: &[u8], close: &[u8]) -> Option<usize> {
        let mut depth = 1usize;
        while depth > 0 {
            let rest = self.input.get(pos..).filter(|rest| !rest.is_empty())?;
            let fit = |delimiter: &[u8]| {
                if rest.starts_with(delimiter) {
                    delimiter.len()
                } else {
                    0
                }
            };
            let opener = fit(open);
            let closer = fit(close);
            if opener > closer {
                depth += 1;
            } else if closer > 0 {
                depth -= 1;
            }
            pos += opener.max(closer).max(1);
        }
        Some(pos)
    }

    fn make_move(&mut self, rule: usize) -> Result<(), Piece> {
        self.situation.mode = match self.grammar.rules[rule].mode_move {
            None => self.situation.mode,
            Some(Move::Switch(mode)) => mode,
            Some(Move::Pop) => self.pushed.pop().ok_or(Piece::UnmatchedPop(rule))?,
            Some(Move::Push(_) | Move::SwitchAndPush(..))
                if self.pushed.len() == self.grammar.limits.mode_depth =>
            {
                return Err(Piece::TooDeep(rule));
            }
            Some(Move::Push(mode)) => {
                self.pushed.push(self.situation.mode);
                mode
            }
            Some(Move::SwitchAndPush(switched, mode)) => {
                self.pushed.push(switched);
                mode
            }
        };
        Ok(())
    }

    fn best(&mut self, start: usize) -> Attempt {
        let longest = self.longest(start);
        self.with_keywords(start, longest)
    }

    /// Where the token ends whose rule has won with the match at `span`, unless it is left open.
    fn extend(&mut self, number: usize, span: Range<usize>) -> Option<usize> {
        let input = self.input;
        match &self.grammar.rules[number].extension {
            None => Some(span.end),
            Some(Extension::Nested { open, close }) => self.balance(span.end, open, close),
            Some(Extension::Until(until)) => {
                let groups = match &self.openers[number] {
                    Some(nfa) => opener::groups(self.grammar, nfa, input, span.clone()),
                    None => Vec::new(),
                };
                let text_of = |group: usize| {
                    groups
                        .get(group)
                        .map_or(&[][..], |span| &input[span.clone()])
                };
                if self.grammar.rules[number].closer_pattern().is_some() {
                    return self.close_by_pattern(number, &until.folding, text_of(0), span.end);
                }
                let closer = until.spell(text_of)?;
                let mut occurrences =
                    Occurrences::new(&closer, self.grammar.unit, &until.folding, input, span.end);
                (span.end..=input.len()).find_map(|start| occurrences.end_of(start))
            }
            Some(Extension::Empty) => Some(span.start),
            Some(Extension::Stray) => {
                let before = self.situation;
                self.pass(Piece::Match(number));
                let mut end = span.end;
                while let Attempt::Matched { rule, end: further } = self.best(end)
                    && rule == number
                {
                    end = further;
                }
                self.situation = before;
                Some(end)
            }
        }
    }

    /// The end of the leftmost, longest match of a rule's closer from `from` on, in which `\k` stands for `repeated`.
    fn close_by_pattern(
        &mut self,
        rule: usize,
        folding: &Folding,
        repeated: &[u8],
        from: usize,
    ) -> Option<usize> {
        let [before, after] = self.machine.closer_starts(self.grammar, rule);
        let mut occurrences =
            Occurrences::new(repeated, self.grammar.unit, folding, self.input, from);
        let mut tried_before = HashSet::new();
        let mut tried_after = HashSet::new();
        let mut start = from;
        loop {
            let mut longest = None;
            for middle in self.new_match_ends(before, start, &mut tried_before) {
                if let Some(rest) = occurrences.end_of(middle) {
                    longest = longest.max(self.new_match_ends(after, rest, &mut tried_after).pop());
                }
            }
            if longest.is_some() {
                return longest;
            }
            (_, start) = self.read(start)?;
        }
    }

    /// Where the matches from `state` at `start` end, up to a place that has been `tried`.
    fn new_match_ends(
        &mut self,
        state: State,
        start: usize,
        tried: &mut HashSet<(State, usize)>,
    ) -> Vec<usize> {
        let mut ends = Vec::new();
        let mut trail = Vec::new();
        let mut place = Some((state, start));
        while let Some((state, pos)) = place.filter(|place| self.known.get(place) != Some(&false)) {
            if !tried.insert((state, pos)) {
                return ends;
            }
            trail.push((state, pos));
            let Some(state) = self.resolve(state, pos) else {
                break;
            };
            if self.machine.dfa.label(state).is_some() {
                ends.push(pos);
                trail.clear();
            }
            place = self.step(state, pos);
        }
        self.remember(trail, false);
        ends
    }

    /// A rule of the one variant whose match was under way in the text of an error.
    fn rule_under_way(&mut self, span: Range<usize>) -> Option<usize> {
        let beginnings = &self.machine.beginnings;
        let mut state = beginnings.dfa.starts()[self.mode()];
        let mut pos = span.start;
        while pos < span.end {
            if let Some((test, targets)) =
                test_in(&beginnings.dfa, beginnings.alphabet.class_count(), state)
            {
                state = targets[usize::from(self.holds(test, pos))]?;
            } else {
                let (value, end) = self.read(pos)?;
                state = beginnings
                    .dfa
                    .next(state, beginnings.alphabet.class_of(value))?;
                pos = end;
            }
        }
        beginnings.dfa.label(state).map(|rule| rule as usize)
    }

    fn pass(&mut self, piece: Piece) {
        self.situation.context = piece.next_context(self.grammar, self.situation.context);
    }

    fn piece(&mut self, start: usize, first_end: usize) -> (Piece, usize) {
        let best = self.best(start);
        let has_no_rule = match best {
            Attempt::Matched { rule, .. } => self.grammar.rules[rule].is_stray(),
            Attempt::Stopped(_) => true,
        };
        if has_no_rule
            && start == 0
            && self.grammar.byte_order_mark == ByteOrderMark::Skipped
            && self.input.starts_with(MARK)
        {
            return (Piece::ByteOrderMark, MARK.len());
        }
        let (number, end) = match best {
            Attempt::Matched { rule, end } => (rule, end),
            Attempt::Stopped(stop) if stop == start => return (Piece::Unexpected, first_end),
            Attempt::Stopped(stop) => {
                return (Piece::Unterminated(self.rule_under_way(start..stop)), stop);
            }
        };
        let Some(end) = self.extend(number, start..end) else {
            return (Piece::LeftOpen(number), self.input.len());
        };
        (Piece::Match(number), end)
    }

    fn at_end(&mut self) -> Option<Piece> {
        if self.ending < Ending::Error {
            self.ending = Ending::Error;
            if let Some(error) = self.grammar.end_rejection(self.situation) {
                return Some(Piece::End(error));
            }
        }
        if self.gathered > 0 {
            return Some(Piece::Unterminated(None));
        }
        if let Some(addition) = self.blocks.as_mut().and_then(|blocks| blocks.end_input()) {
            return Some(Piece::Added(addition));
        }
        let is_due = std::mem::replace(&mut self.ending, Ending::Token) < Ending::Token;
        self.grammar
            .end_token(self.situation)
            .filter(|_| is_due)
            .map(Piece::End)
    }

    fn next_piece(&mut self, start: usize) -> Option<(Piece, usize)> {
        if let Some(addition) = self.blocks.as_mut().and_then(|blocks| blocks.due_newline()) {
            return Some((Piece::Added(addition), start));
        }
        let Some((_, first_end)) = self.read(start) else {
            return Some((self.at_end()?, start));
        };
        let (mut piece, mut end) = self.piece(start, first_end);
        if let Some(addition) = self.addition_before(piece, start..end) {
            return Some((Piece::Added(addition), start));
        }
        if let Piece::Match(rule) = piece
            && let Err(error) = self.make_move(rule)
        {
            piece = error;
            end = if end == start { first_end } else { end };
        }
        Some((self.lay_out(piece, start..end), end))
    }
}

impl Iterator for Run<'_> {
    type Item = (Piece, Range<usize>);

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let start = self.pos;
            if start > self.furthest && !self.known.is_empty() {
                self.known = HashMap::new();
            }
            let (piece, end) = self.next_piece(start)?;
            self.pos = end;
            self.pass(piece);
            let span = start - std::mem::take(&mut self.gathered)..end;
            match piece {
                Piece::Match(rule) if self.grammar.rules[rule].gathers => {
                    self.gathered = span.len()
                }
                _ => return Some((piece, span)),
            }
        }
    }
}

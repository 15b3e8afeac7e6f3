//! The matching rules by brute force, on regex-automata's NFAs. It shares no code with lexgen.

use std::collections::BTreeSet;

use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::nfa::thompson::{self, NFA, State};
use regex_automata::util::primitives::PatternID;
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input};

use crate::spec::{Callback, Fields, Kind, MODE_DEPTH, Rule, Spec, Step};
use crate::{Described, Lexed, digest, past_star};

/// The tokens that a grammar should give.
pub struct Oracle<'a> {
    spec: &'a Spec,
    rules: Vec<Matcher>,
}

struct Matcher {
    body: NFA,
    ahead: Option<(NFA, bool)>,
    /// For a lazy rule: its body as group 1, then what it looks ahead at.
    search: Option<PikeVM>,
}

fn nfa(pattern: &str) -> NFA {
    let mut compiler = thompson::Compiler::new();
    compiler
        .syntax(syntax::Config::new().utf8(false))
        .configure(thompson::Config::new().utf8(false));
    compiler.build(pattern).unwrap()
}

/// The pattern of a rule of any kind, without its look-ahead.
fn pattern_of(rule: &Rule) -> String {
    let escape = |character: char| match rule.kind {
        Kind::AnyAsciiCase if character.is_ascii_alphabetic() => format!("(?i-u:{character})"),
        _ => format!("\\u{{{:X}}}", character as u32),
    };
    match rule.kind {
        Kind::Regex | Kind::Lazy => rule.text.clone(),
        Kind::AnyCase => format!("(?i){}", String::from_iter(rule.text.chars().map(escape))),
        Kind::Literal | Kind::AnyAsciiCase => rule.text.chars().map(escape).collect(),
    }
}

/// The NFA of a rule, without its look-ahead.
pub fn nfa_of(rule: &Rule) -> NFA {
    nfa(&pattern_of(rule))
}

/// Where the matches from `start` end, and how far any path got.
fn simulate(nfa: &NFA, input: &[u8], start: usize) -> (Vec<usize>, usize) {
    let (mut ends, mut pos, mut pending) = (Vec::new(), start, vec![nfa.start_anchored()]);
    loop {
        let (mut seen, mut moved) = (BTreeSet::new(), Vec::new());
        while let Some(state) = pending.pop() {
            match nfa.state(state) {
                _ if !seen.insert(state) => {}
                State::ByteRange { trans } => {
                    moved.extend(trans.matches(input, pos).then_some(trans.next))
                }
                State::Sparse(edges) => moved.extend(edges.matches(input, pos)),
                State::Dense(edges) => moved.extend(edges.matches(input, pos)),
                State::Look { look, next } => pending.extend(
                    nfa.look_matcher()
                        .matches(*look, input, pos)
                        .then_some(next),
                ),
                State::Union { alternates } => pending.extend(alternates),
                State::BinaryUnion { alt1, alt2 } => pending.extend([alt1, alt2]),
                State::Capture { next, .. } => pending.push(*next),
                State::Match { .. } => ends.push(pos),
                State::Fail => {}
            }
        }
        if moved.is_empty() {
            return (ends, pos);
        }
        (pending, pos) = (moved, pos + 1);
    }
}

/// The slots of the first path, by preference, that matches exactly `input[start..end]`.
fn slots(nfa: &NFA, input: &[u8], start: usize, end: usize) -> Vec<Option<usize>> {
    let mut seen = BTreeSet::new();
    let mut pending = vec![(
        nfa.start_anchored(),
        start,
        vec![None; nfa.group_info().slot_len()],
    )];
    loop {
        let (state, pos, mut slots) = pending.pop().expect("the text matches");
        let (targets, next) = match nfa.state(state) {
            _ if pos > end || !seen.insert((state, pos)) => continue,
            State::ByteRange { trans } => (
                Vec::from_iter(trans.matches(input, pos).then_some(trans.next)),
                pos + 1,
            ),
            State::Sparse(edges) => (Vec::from_iter(edges.matches(input, pos)), pos + 1),
            State::Dense(edges) => (Vec::from_iter(edges.matches(input, pos)), pos + 1),
            State::Look { look, next } if nfa.look_matcher().matches(*look, input, pos) => {
                (vec![*next], pos)
            }
            State::Union { alternates } => (alternates.to_vec(), pos),
            State::BinaryUnion { alt1, alt2 } => (vec![*alt1, *alt2], pos),
            State::Capture { next, slot, .. } => {
                slots[slot.as_usize()] = Some(pos);
                (vec![*next], pos)
            }
            State::Match { .. } if pos == end => return slots,
            _ => continue,
        };
        pending.extend(
            targets
                .into_iter()
                .rev()
                .map(|target| (target, next, slots.clone())),
        );
    }
}

impl Matcher {
    /// The number that stands for the fields of a match, or `None` if they cannot be made.
    fn fields(&self, fields: Fields, input: &[u8], start: usize, end: usize) -> Option<u64> {
        match fields {
            Fields::None => Some(0),
            Fields::Slice => Some(digest(&[Some(&input[start..end])])),
            Fields::Parsed => std::str::from_utf8(&input[start..end])
                .ok()?
                .parse::<u8>()
                .ok()
                .map(u64::from),
            Fields::Groups => {
                let slots = slots(&self.body, input, start, end);
                let group = |name| {
                    let index = self.body.group_info().to_index(PatternID::ZERO, name)?;
                    Some(&input[slots[2 * index]?..slots[2 * index + 1]?])
                };
                Some(digest(&["x", "y"].map(group)))
            }
        }
    }

    fn new(rule: &Rule) -> Self {
        let body = pattern_of(rule);
        let search = format!(
            "({body})(?:{})",
            rule.ahead.as_ref().map_or("", |ahead| &ahead.0)
        );
        Self {
            body: nfa(&body),
            ahead: rule
                .ahead
                .as_ref()
                .map(|(ahead, negated)| (nfa(ahead), *negated)),
            search: (rule.kind == Kind::Lazy).then(|| PikeVM::new_from_nfa(nfa(&search)).unwrap()),
        }
    }

    /// The end of the rule's match, and how far it read.
    fn at(&self, input: &[u8], start: usize) -> (Option<usize>, usize) {
        let (ends, stop) = simulate(&self.body, input, start);
        if let Some(search) = &self.search {
            let mut groups = search.create_captures();
            search.search(
                &mut search.create_cache(),
                &Input::new(input).range(start..).anchored(Anchored::Yes),
                &mut groups,
            );
            return (groups.get_group(1).map(|group| group.end), stop);
        }
        let allowed = |&end: &usize| {
            self.ahead
                .as_ref()
                .is_none_or(|(ahead, negated)| simulate(ahead, input, end).0.is_empty() == *negated)
        };
        (ends.into_iter().rev().find(allowed), stop)
    }
}

fn balance(input: &[u8], mut pos: usize, open: &str, close: &str) -> Option<usize> {
    let mut depth = 1;
    // Of two delimiters that both fit, the longer counts, and of equal ones the closer.
    let delimiters = if open.len() > close.len() {
        [(open, 1), (close, -1)]
    } else {
        [(close, -1), (open, 1)]
    };
    while depth > 0 && pos < input.len() {
        let found = delimiters
            .iter()
            .find(|(delimiter, _)| input[pos..].starts_with(delimiter.as_bytes()));
        let (delimiter, change) = found.unwrap_or(&("?", 0));
        (pos, depth) = (pos + delimiter.len(), depth + change);
    }
    (depth == 0).then_some(pos)
}

impl<'a> Oracle<'a> {
    /// Every rule of `spec` must have a priority.
    pub fn new(spec: &'a Spec) -> Self {
        Self {
            spec,
            rules: spec.rules.iter().map(Matcher::new).collect(),
        }
    }

    /// The tokens and errors of `input`.
    pub fn lex(&self, input: &[u8]) -> Vec<Lexed> {
        self.describe(input)
            .into_iter()
            .map(|(lexed, _)| lexed)
            .collect()
    }

    /// [`lex`](Self::lex), with the fields.
    pub fn describe(&self, input: &[u8]) -> Vec<Described> {
        let mut lexer = Lexer {
            input,
            start: 0,
            end: 0,
            modes: vec![0],
        };
        let mut tokens = Vec::new();
        while lexer.end < lexer.input.len() {
            lexer.start = lexer.end;
            let verdict = match self.longest_match(&mut lexer) {
                Some(rule) => self.finish(&mut lexer, rule),
                None if lexer.start == 0 && lexer.input.starts_with("\u{FEFF}".as_bytes()) => {
                    lexer.end = 3;
                    Verdict::Skip
                }
                None => Verdict::Error,
            };
            match verdict {
                Verdict::Token { variant, fields } => {
                    tokens.push(((Some(variant), lexer.start..lexer.end), fields))
                }
                Verdict::Error => tokens.push(((None, lexer.start..lexer.end), 0)),
                Verdict::Skip => {}
            }
        }
        tokens
    }

    /// The rule that wins at the lexer's start. The lexer's end becomes that of the match, or of the error.
    fn longest_match(&self, lexer: &mut Lexer<'_>) -> Option<usize> {
        let Lexer { input, start, .. } = *lexer;
        let mode = lexer.modes[lexer.modes.len() - 1];
        let mut best = None;
        let mut furthest = start;
        for (number, rule) in self
            .spec
            .rules
            .iter()
            .enumerate()
            .filter(|(_, rule)| rule.modes >> mode & 1 == 1)
        {
            let (end, stop) = self.rules[number].at(input, start);
            best = best.max(end.map(|end| (end, rule.priority, number)));
            furthest = furthest.max(stop);
        }
        if let Some((end, _, rule)) = best {
            lexer.end = end;
            return Some(rule);
        }
        let is_boundary =
            |pos: &usize| self.spec.bytes || input.get(*pos).is_none_or(|byte| byte & 0xC0 != 0x80);
        let stop = (start..=furthest).rev().find(is_boundary).unwrap();
        lexer.end = stop.max((start + 1..).find(is_boundary).unwrap());
        None
    }

    fn finish(&self, lexer: &mut Lexer<'_>, number: usize) -> Verdict {
        let rule = &self.spec.rules[number];
        if let Some(close) = &rule.close {
            let Some(end) = balance(lexer.input, lexer.end, &rule.text, close) else {
                lexer.end = lexer.input.len();
                return Verdict::Error;
            };
            lexer.end = end;
        }
        let before = lexer.modes.clone();
        let verdict =
            match self.rules[number].fields(rule.fields, lexer.input, lexer.start, lexer.end) {
                Some(fields) if lexer.make_move(rule.step) => {
                    let token = Verdict::Token {
                        variant: self.spec.variant(number),
                        fields,
                    };
                    let default = if rule.skip { Verdict::Skip } else { token };
                    rule.callback
                        .and_then(|callback| lexer.call(callback))
                        .unwrap_or(default)
                }
                _ => Verdict::Error,
            };
        if let Verdict::Error = verdict {
            lexer.modes = before;
        }
        verdict
    }
}

enum Verdict {
    Token { variant: usize, fields: u64 },
    Skip,
    Error,
}

struct Lexer<'a> {
    input: &'a [u8],
    start: usize,
    end: usize,
    /// The pushed modes, and then the current one.
    modes: Vec<usize>,
}

impl Lexer<'_> {
    /// Returns whether the move is allowed.
    fn make_move(&mut self, step: Option<Step>) -> bool {
        match step {
            Some(Step::Push(mode)) => self.modes.push(mode),
            Some(Step::Pop) => self.modes.truncate(self.modes.len() - 1),
            Some(Step::Switch(mode)) => *self.modes.last_mut().unwrap() = mode,
            None => {}
        }
        (1..=MODE_DEPTH + 1).contains(&self.modes.len())
    }

    /// The callback's verdict, unless that is its rule's token.
    fn call(&mut self, callback: Callback) -> Option<Verdict> {
        let text = &self.input[self.start..self.end];
        let rest = &self.input[self.end..];
        match callback {
            Callback::Bump if text.ends_with(b"_") => return Some(Verdict::Error),
            Callback::Bump if matches!(rest, [b'0' | b'1', ..]) => self.end += 1,
            Callback::Refuse if text.len() == 2 => return Some(Verdict::Error),
            Callback::Skip if text.len() % 2 == 1 => return Some(Verdict::Skip),
            Callback::Search => self.end += past_star(rest),
            Callback::GiveBack if matches!(text, [_, .., ..0x80]) => self.end -= 1,
            Callback::SetMode(mode) => *self.modes.last_mut().unwrap() = mode,
            Callback::Replace if rest.starts_with(b"0") => {
                *self = Self {
                    input: rest,
                    start: 0,
                    end: 0,
                    modes: vec![0],
                }
            }
            _ => {}
        }
        None
    }
}

//! The matching rules by brute force, on regex-automata's NFAs.

use std::collections::BTreeSet;

use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::nfa::thompson::{self, NFA, State};
use regex_automata::util::primitives::{PatternID, SmallIndex};
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input};

use crate::spec::{Ahead, Callback, Fields, Kind, MODE_DEPTH, Move, Previous, Rule, Spec};
use crate::{Described, Lexed, Span, digest, past_star};

/// The tokens that a grammar should give.
pub struct Oracle<'a> {
    spec: &'a Spec,
    rules: Vec<Matcher>,
}

struct Matcher {
    body: NFA,
    ahead: Option<LookAhead>,
    inner: Vec<LookAhead>,
    /// For a lazy rule: its body as group 1, then what it looks ahead at.
    search: Option<PikeVM>,
}

struct LookAhead {
    body: NFA,
    negated: bool,
}

impl LookAhead {
    fn new(Ahead { body, negated }: &Ahead) -> Self {
        Self {
            body: nfa(body),
            negated: *negated,
        }
    }

    fn holds(&self, input: &[u8], pos: usize) -> bool {
        let (ends, _) = simulate(&self.body, &[], input, pos);
        ends.is_empty() == self.negated
    }
}

/// Whether a path may pass the group with this index, which may stand for one of the look-aheads `inner`.
fn may_pass(nfa: &NFA, inner: &[LookAhead], group: SmallIndex, input: &[u8], pos: usize) -> bool {
    let name = nfa.group_info().to_name(PatternID::ZERO, group.as_usize());
    let number = name.and_then(|name| name.strip_prefix("ahead")?.parse::<usize>().ok());
    number.is_none_or(|number| inner[number].holds(input, pos))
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
fn simulate(nfa: &NFA, inner: &[LookAhead], input: &[u8], start: usize) -> (Vec<usize>, usize) {
    let mut ends = Vec::new();
    let mut pos = start;
    let mut pending = vec![nfa.start_anchored()];
    loop {
        let mut seen = BTreeSet::new();
        let mut moved = Vec::new();
        while let Some(state) = pending.pop() {
            if !seen.insert(state) {
                continue;
            }
            match nfa.state(state) {
                State::ByteRange { trans } if trans.matches(input, pos) => moved.push(trans.next),
                State::Sparse(edges) => moved.extend(edges.matches(input, pos)),
                State::Dense(edges) => moved.extend(edges.matches(input, pos)),
                State::Look { look, next } if nfa.look_matcher().matches(*look, input, pos) => {
                    pending.push(*next)
                }
                State::Union { alternates } => pending.extend(alternates),
                State::BinaryUnion { alt1, alt2 } => pending.extend([alt1, alt2]),
                State::Capture {
                    next, group_index, ..
                } if may_pass(nfa, inner, *group_index, input, pos) => pending.push(*next),
                State::Match { .. } => ends.push(pos),
                _ => {}
            }
        }
        if moved.is_empty() {
            return (ends, pos);
        }
        pending = moved;
        pos += 1;
    }
}

/// The slots of the first path, by preference, that matches exactly `input[start..end]`.
fn slots(
    nfa: &NFA,
    inner: &[LookAhead],
    input: &[u8],
    start: usize,
    end: usize,
) -> Vec<Option<usize>> {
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
            State::ByteRange { trans } if trans.matches(input, pos) => (vec![trans.next], pos + 1),
            State::Sparse(edges) => (Vec::from_iter(edges.matches(input, pos)), pos + 1),
            State::Dense(edges) => (Vec::from_iter(edges.matches(input, pos)), pos + 1),
            State::Look { look, next } if nfa.look_matcher().matches(*look, input, pos) => {
                (vec![*next], pos)
            }
            State::Union { alternates } => (alternates.to_vec(), pos),
            State::BinaryUnion { alt1, alt2 } => (vec![*alt1, *alt2], pos),
            State::Capture {
                next,
                slot,
                group_index,
                ..
            } if may_pass(nfa, inner, *group_index, input, pos) => {
                slots[slot.as_usize()] = Some(pos);
                (vec![*next], pos)
            }
            State::Match { .. } if pos == end => return slots,
            _ => continue,
        };
        for target in targets.into_iter().rev() {
            pending.push((target, next, slots.clone()));
        }
    }
}

impl Matcher {
    /// The texts of the groups `x` and `y` in the match at `span`.
    fn groups<'i>(&self, input: &'i [u8], span: Span) -> [Option<&'i [u8]>; 2] {
        let slots = slots(&self.body, &self.inner, input, span.start, span.end);
        ["x", "y"].map(|name| {
            let index = self.body.group_info().to_index(PatternID::ZERO, name)?;
            Some(&input[slots[2 * index]?..slots[2 * index + 1]?])
        })
    }

    /// The number that stands for the fields of the lexer's token, or `None` if they cannot be made.
    fn fields(&self, fields: Fields, lexer: &Lexer<'_>, matched: Span) -> Option<u64> {
        let text = &lexer.input[lexer.start..lexer.end];
        match fields {
            Fields::None => Some(0),
            Fields::Slice => Some(digest(&[Some(text)])),
            Fields::Parsed => std::str::from_utf8(text)
                .ok()?
                .parse::<u8>()
                .ok()
                .map(u64::from),
            Fields::Groups => Some(digest(&self.groups(lexer.input, matched))),
        }
    }

    /// The end of the first closer after the match at `span`.
    fn close(&self, template: &str, input: &[u8], span: Span) -> Option<usize> {
        let [x, y] = self
            .groups(input, span.clone())
            .map(Option::unwrap_or_default);
        let mut closer = Vec::new();
        for part in template.split(['{', '}']) {
            closer.extend_from_slice(match part {
                "x" => x,
                "y" => y,
                text => text.as_bytes(),
            });
        }
        let start = (span.end..=input.len()).find(|&pos| input[pos..].starts_with(&closer))?;
        Some(start + closer.len())
    }

    fn new(rule: &Rule) -> Self {
        let body = pattern_of(rule);
        let search = format!(
            "({body})(?:{})",
            rule.ahead.as_ref().map_or("", |ahead| &ahead.body)
        );
        Self {
            body: nfa(&body),
            ahead: rule.ahead.as_ref().map(LookAhead::new),
            inner: rule.inner.iter().map(LookAhead::new).collect(),
            search: (rule.kind == Kind::Lazy).then(|| PikeVM::new_from_nfa(nfa(&search)).unwrap()),
        }
    }

    /// The end of the rule's match, and how far it read.
    fn at(&self, input: &[u8], start: usize) -> (Option<usize>, usize) {
        let (ends, stop) = simulate(&self.body, &self.inner, input, start);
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
                .is_none_or(|ahead| ahead.holds(input, end))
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
        match found {
            Some((delimiter, change)) => {
                pos += delimiter.len();
                depth += change;
            }
            None => pos += 1,
        }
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

    /// The tokens and errors of `input`, as the machine finds them: a catch-all takes only stray text.
    pub fn lex(&self, input: &[u8]) -> Vec<Lexed> {
        self.tokens(input)
            .into_iter()
            .map(|(lexed, _)| lexed)
            .collect()
    }

    /// The tokens and errors of `input`, as the command line gives them: a catch-all stands for each error.
    pub fn lex_catching(&self, input: &[u8]) -> Vec<Lexed> {
        self.describe(input)
            .into_iter()
            .map(|(lexed, _)| lexed)
            .collect()
    }

    /// The tokens and errors of `input` as a derive gives them, with the fields.
    pub fn describe(&self, input: &[u8]) -> Vec<Described> {
        let mut tokens = self.tokens(input);
        for ((variant, _), _) in &mut tokens {
            *variant = variant.or(self.catch_all());
        }
        tokens
    }

    fn catch_all(&self) -> Option<usize> {
        self.spec.catches_runs.then(|| self.spec.catch_all())
    }

    fn tokens(&self, input: &[u8]) -> Vec<Described> {
        let has_skips = self.spec.rules.iter().any(|rule| rule.skip);
        let skips_mark = has_skips || !self.spec.catches_runs;
        let mut lexer = Lexer::new(input);
        let mut tokens = Vec::new();
        while lexer.end < lexer.input.len() {
            lexer.start = lexer.end;
            let verdict = match self.longest_match(&mut lexer) {
                Some(rule) => self.finish(&mut lexer, rule),
                None if skips_mark
                    && lexer.start == 0
                    && lexer.input.starts_with("\u{FEFF}".as_bytes()) =>
                {
                    lexer.end = 3;
                    Verdict::Skip
                }
                None if self.spec.catches_runs => self.stray(&mut lexer),
                None => Verdict::Error,
            };
            let (variant, fields) = match verdict {
                Verdict::Token { variant, fields } => (Some(variant), fields),
                Verdict::Error => (None, 0),
                Verdict::Skip => continue,
            };
            tokens.push(((variant, lexer.start..lexer.end), fields));
            self.remember(&mut lexer, variant.or(self.catch_all()));
        }
        if let Some(end) = &self.spec.end
            && lexer.is_in(end.modes, end.previous.as_ref())
        {
            tokens.push(((Some(self.spec.end_variant()), lexer.end..lexer.end), 0));
        }
        tokens
    }

    fn remember(&self, lexer: &mut Lexer<'_>, variant: Option<usize>) {
        if !variant.is_some_and(|variant| self.spec.trivia.contains(&variant)) {
            lexer.previous = variant;
        }
    }

    fn is_boundary(&self, input: &[u8], pos: usize) -> bool {
        self.spec.bytes || input.get(pos).is_none_or(|byte| byte & 0xC0 != 0x80)
    }

    /// Takes the characters from the lexer's start up to one at which a rule matches.
    fn stray(&self, lexer: &mut Lexer<'_>) -> Verdict {
        let mut probe = lexer.clone();
        self.remember(&mut probe, self.catch_all());
        let has_match = |&pos: &usize| {
            probe.start = pos;
            self.is_boundary(probe.input, pos) && self.longest_match(&mut probe).is_some()
        };
        lexer.end = (lexer.start + 1..lexer.input.len())
            .find(has_match)
            .unwrap_or(lexer.input.len());
        Verdict::Token {
            variant: self.spec.catch_all(),
            fields: 0,
        }
    }

    /// The rule that wins at the lexer's start. The lexer's end becomes that of the match, or of the error.
    fn longest_match(&self, lexer: &mut Lexer<'_>) -> Option<usize> {
        let Lexer { input, start, .. } = *lexer;
        let mut best = None;
        let mut furthest = start;
        for (number, rule) in self.spec.rules.iter().enumerate() {
            if !lexer.is_in(rule.modes, rule.previous.as_ref()) {
                continue;
            }
            let (end, stop) = self.rules[number].at(input, start);
            best = best.max(end.map(|end| (end, rule.priority, number)));
            furthest = furthest.max(stop);
        }
        if let Some((end, _, rule)) = best {
            lexer.end = end;
            return Some(rule);
        }
        let is_boundary = |&pos: &usize| self.is_boundary(input, pos);
        let stop = (start..=furthest).rev().find(is_boundary).unwrap();
        lexer.end = stop.max((start + 1..).find(is_boundary).unwrap());
        None
    }

    fn finish(&self, lexer: &mut Lexer<'_>, number: usize) -> Verdict {
        let rule = &self.spec.rules[number];
        let matched = lexer.start..lexer.end;
        let end = match (&rule.close, &rule.until) {
            (Some(close), _) => balance(lexer.input, lexer.end, &rule.text, close),
            (_, Some(closer)) => self.rules[number].close(closer, lexer.input, matched.clone()),
            _ => Some(lexer.end),
        };
        lexer.end = end.unwrap_or(lexer.input.len());
        if end.is_none() {
            return Verdict::Error;
        }
        let before = lexer.modes.clone();
        let verdict = match self.rules[number].fields(rule.fields, lexer, matched) {
            Some(fields) if lexer.make_move(rule.mode_move) => {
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

#[derive(Clone)]
struct Lexer<'a> {
    input: &'a [u8],
    start: usize,
    end: usize,
    /// The pushed modes, and then the current one.
    modes: Vec<usize>,
    /// The variant of the previous token.
    previous: Option<usize>,
}

impl<'a> Lexer<'a> {
    fn new(input: &'a [u8]) -> Self {
        Self {
            input,
            start: 0,
            end: 0,
            modes: vec![0],
            previous: None,
        }
    }

    fn is_in(&self, modes: u8, previous: Option<&Previous>) -> bool {
        modes >> self.modes[self.modes.len() - 1] & 1 == 1
            && previous.is_none_or(|previous| previous.holds(self.previous))
    }

    /// Returns whether the move is allowed.
    fn make_move(&mut self, mode_move: Option<Move>) -> bool {
        match mode_move {
            Some(Move::Push(mode)) => self.modes.push(mode),
            Some(Move::Pop) => self.modes.truncate(self.modes.len() - 1),
            Some(Move::Switch(mode)) => *self.modes.last_mut().unwrap() = mode,
            Some(Move::SwitchAndPush(switched, pushed)) => {
                *self.modes.last_mut().unwrap() = switched;
                self.modes.push(pushed);
            }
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
            Callback::Replace if rest.starts_with(b"0") => *self = Self::new(rest),
            _ => {}
        }
        None
    }
}

//! The matching rules by brute force, on regex-automata's NFAs. It shares no code with lexgen.

use std::collections::BTreeSet;

use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::nfa::thompson::{self, NFA, State};
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input};

use crate::Lexed;
use crate::spec::{Kind, MODE_DEPTH, Rule, Spec, Step};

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
    compiler.syntax(syntax::Config::new().utf8(false)).configure(thompson::Config::new().utf8(false));
    compiler.build(pattern).unwrap()
}

/// Where the matches from `start` end, and how far any path got.
fn simulate(nfa: &NFA, input: &[u8], start: usize) -> (Vec<usize>, usize) {
    let (mut ends, mut pos, mut pending) = (Vec::new(), start, vec![nfa.start_anchored()]);
    loop {
        let (mut seen, mut moved) = (BTreeSet::new(), Vec::new());
        while let Some(state) = pending.pop() {
            match nfa.state(state) {
                _ if !seen.insert(state) => {}
                State::ByteRange { trans } => moved.extend(trans.matches(input, pos).then_some(trans.next)),
                State::Sparse(edges) => moved.extend(edges.matches(input, pos)),
                State::Dense(edges) => moved.extend(edges.matches(input, pos)),
                State::Look { look, next } => {
                    pending.extend(nfa.look_matcher().matches(*look, input, pos).then_some(next))
                }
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

impl Matcher {
    fn new(rule: &Rule) -> Self {
        let escape = |character: char| match rule.kind {
            Kind::AnyAsciiCase if character.is_ascii_alphabetic() => format!("(?i-u:{character})"),
            _ => format!("\\u{{{:X}}}", character as u32),
        };
        let body = match rule.kind {
            Kind::Regex | Kind::Lazy => rule.text.clone(),
            Kind::AnyCase => format!("(?i){}", String::from_iter(rule.text.chars().map(escape))),
            Kind::Literal | Kind::AnyAsciiCase => rule.text.chars().map(escape).collect(),
        };
        let search = format!("({body})(?:{})", rule.ahead.as_ref().map_or("", |ahead| &ahead.0));
        Self {
            body: nfa(&body),
            ahead: rule.ahead.as_ref().map(|(ahead, negated)| (nfa(ahead), *negated)),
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
            self.ahead.as_ref().is_none_or(|(ahead, negated)| simulate(ahead, input, end).0.is_empty() == *negated)
        };
        (ends.into_iter().rev().find(allowed), stop)
    }
}

fn balance(input: &[u8], mut pos: usize, open: &str, close: &str) -> Option<usize> {
    let mut depth = 1;
    // Of two delimiters that both fit, the longer counts, and of equal ones the closer.
    let delimiters = if open.len() > close.len() { [(open, 1), (close, -1)] } else { [(close, -1), (open, 1)] };
    while depth > 0 && pos < input.len() {
        let found = delimiters.iter().find(|(delimiter, _)| input[pos..].starts_with(delimiter.as_bytes()));
        let (delimiter, change) = found.unwrap_or(&("?", 0));
        (pos, depth) = (pos + delimiter.len(), depth + change);
    }
    (depth == 0).then_some(pos)
}

impl<'a> Oracle<'a> {
    /// Every rule of `spec` must have a priority.
    pub fn new(spec: &'a Spec) -> Self {
        Self { spec, rules: spec.rules.iter().map(Matcher::new).collect() }
    }

    /// The tokens and errors of `input`.
    pub fn lex(&self, input: &[u8]) -> Vec<Lexed> {
        let inside = |pos: &usize| !self.spec.bytes && input.get(*pos).is_some_and(|byte| byte & 0xC0 == 0x80);
        let (mut tokens, mut modes, mut start) = (Vec::new(), vec![0], 0);
        while start < input.len() {
            let active =
                (0..self.rules.len()).filter(|&rule| self.spec.rules[rule].modes >> modes[modes.len() - 1] & 1 == 1);
            let tried = Vec::from_iter(active.map(|rule| (rule, self.rules[rule].at(input, start))));
            let matches =
                tried.iter().filter_map(|&(rule, (end, _))| Some((end?, self.spec.rules[rule].priority, rule)));
            let (token, end) = match matches.max() {
                Some((end, _, rule)) => self.finish(input, rule, end, &mut modes),
                None if start == 0 && input.starts_with("\u{FEFF}".as_bytes()) => {
                    start = 3;
                    continue;
                }
                None => {
                    let stop = tried.iter().map(|(_, (_, stop))| *stop).max().unwrap_or(start);
                    let stop = (start..=stop).rev().find(|pos| !inside(pos)).unwrap();
                    (None, stop.max((start + 1..).find(|pos| !inside(pos)).unwrap()))
                }
            };
            tokens.extend(token.is_none_or(|rule| !self.spec.rules[rule].skip).then_some((token, start..end)));
            start = end;
        }
        tokens
    }

    fn finish(&self, input: &[u8], number: usize, end: usize, modes: &mut Vec<usize>) -> (Option<usize>, usize) {
        let rule = &self.spec.rules[number];
        let Some(mut end) = rule.close.as_ref().map_or(Some(end), |close| balance(input, end, &rule.text, close))
        else {
            return (None, input.len());
        };
        let mut moved = modes.clone();
        match rule.step {
            Some(Step::Push(mode)) => moved.push(mode),
            Some(Step::Pop) => moved.truncate(modes.len() - 1),
            Some(Step::Switch(mode)) => moved[modes.len() - 1] = mode,
            None => {}
        }
        if moved.is_empty() || moved.len() > MODE_DEPTH + 1 || rule.callback && input[end - 1] == b'_' {
            return (None, end);
        }
        end += usize::from(rule.callback && matches!(input.get(end), Some(b'0' | b'1')));
        *modes = moved;
        (Some(number), end)
    }
}

//! One rule's matches by brute force, on regex-automata's NFAs.

use std::collections::BTreeSet;

use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::nfa::thompson::{self, NFA, State};
use regex_automata::util::look::Look;
use regex_automata::util::primitives::{PatternID, SmallIndex};
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input};

use crate::Span;
use crate::spec::{Ahead, Closer, Kind, Rule};

pub(crate) struct Matcher {
    body: NFA,
    ahead: Option<LookAround>,
    /// Each with the name of the empty group that stands for it.
    inner: Vec<(String, LookAround)>,
    /// For a lazy rule: its body as group 1, then what it looks ahead at.
    search: Option<PikeVM>,
}

struct LookAround {
    body: NFA,
    negated: bool,
    is_behind: bool,
}

impl LookAround {
    fn new(Ahead { body, negated }: &Ahead, is_behind: bool) -> Self {
        Self {
            body: nfa(body),
            negated: *negated,
            is_behind,
        }
    }

    fn holds(&self, input: &[u8], pos: usize) -> bool {
        let matches = if self.is_behind {
            let (input, pos) = past_mark(input, pos);
            let ends_from = |start| simulate(&self.body, &[], input, start, &|_| false).0;
            (pos.saturating_sub(4)..pos).any(|start| ends_from(start).contains(&pos))
        } else {
            !simulate(&self.body, &[], input, pos, &|_| false)
                .0
                .is_empty()
        };
        matches != self.negated
    }
}

const MARK: &[u8] = "\u{FEFF}".as_bytes();

/// The input and the position as an assertion sees them: just after a byte-order mark, the input begins.
fn past_mark(input: &[u8], pos: usize) -> (&[u8], usize) {
    if input[..pos] == *MARK {
        return (&input[pos..], 0);
    }
    (input, pos)
}

fn holds(nfa: &NFA, look: Look, input: &[u8], pos: usize) -> bool {
    let (input, pos) = past_mark(input, pos);
    nfa.look_matcher().matches(look, input, pos)
}

/// Whether a path may pass the group with this index, which may stand for one of the assertions `inner`.
fn may_pass(
    nfa: &NFA,
    inner: &[(String, LookAround)],
    group: SmallIndex,
    input: &[u8],
    pos: usize,
) -> bool {
    let name = nfa.group_info().to_name(PatternID::ZERO, group.as_usize());
    let assertion = inner.iter().find(|(own, _)| Some(&**own) == name);
    assertion.is_none_or(|(_, assertion)| assertion.holds(input, pos))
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

/// Where the matches from `start` end, and how far any path got. A match at whose end `cuts` holds ends all the paths
/// that are preferred less.
fn simulate(
    nfa: &NFA,
    inner: &[(String, LookAround)],
    input: &[u8],
    start: usize,
    cuts: &dyn Fn(usize) -> bool,
) -> (Vec<usize>, usize) {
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
                State::Look { look, next } if holds(nfa, *look, input, pos) => pending.push(*next),
                State::Union { alternates } => pending.extend(alternates.iter().rev()),
                State::BinaryUnion { alt1, alt2 } => pending.extend([alt2, alt1]),
                State::Capture {
                    next, group_index, ..
                } if may_pass(nfa, inner, *group_index, input, pos) => pending.push(*next),
                State::Match { .. } => {
                    ends.push(pos);
                    if cuts(pos) {
                        pending.clear();
                    }
                }
                _ => {}
            }
        }
        if moved.is_empty() {
            return (ends, pos);
        }
        pending = moved;
        pending.reverse();
        pos += 1;
    }
}

/// The slots of the first path, by preference, that matches exactly `input[start..end]`.
fn slots(
    nfa: &NFA,
    inner: &[(String, LookAround)],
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
            State::Look { look, next } if holds(nfa, *look, input, pos) => (vec![*next], pos),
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
    pub(crate) fn groups<'i>(&self, input: &'i [u8], span: Span) -> [Option<&'i [u8]>; 2] {
        let slots = slots(&self.body, &self.inner, input, span.start, span.end);
        ["x", "y"].map(|name| {
            let index = self.body.group_info().to_index(PatternID::ZERO, name)?;
            Some(&input[slots[2 * index]?..slots[2 * index + 1]?])
        })
    }

    /// The end of the first closer of `rule` after the match at `span`. Among `bytes`, only ASCII folds.
    pub(crate) fn close(
        &self,
        rule: &Rule,
        bytes: bool,
        input: &[u8],
        span: Span,
    ) -> Option<usize> {
        let [x, y] = self
            .groups(input, span.clone())
            .map(Option::unwrap_or_default);
        let mut closer = Vec::new();
        for part in rule.until.as_ref()?.split(['{', '}']) {
            closer.extend_from_slice(match part {
                "x" => x,
                "y" => y,
                text => text.as_bytes(),
            });
        }
        let is_unicode = rule.kind == Kind::AnyCase || rule.text.starts_with("(?i)");
        let fold = |text: &[u8]| match str::from_utf8(text) {
            Ok(text) if is_unicode && !bytes => text.to_uppercase().to_lowercase().into_bytes(),
            _ if is_unicode || rule.kind == Kind::AnyAsciiCase => text.to_ascii_lowercase(),
            _ => text.to_vec(),
        };
        let is_boundary =
            |&pos: &usize| bytes || input.get(pos).is_none_or(|byte| byte & 0xC0 != 0x80);
        let closes = |&end: &usize| fold(&input[span.end..end]).ends_with(&fold(&closer));
        (span.end..=input.len()).filter(is_boundary).find(closes)
    }

    /// The end of the leftmost, longest match of `closer` after the match at `span`. Among `bytes`, only ASCII folds.
    pub(crate) fn close_by_pattern(
        &self,
        closer: &Closer,
        bytes: bool,
        input: &[u8],
        span: Span,
    ) -> Option<usize> {
        let [x, _] = self
            .groups(input, span.clone())
            .map(Option::unwrap_or_default);
        let escaped: String = if bytes {
            x.iter()
                .map(|byte| format!("(?-u:\\x{byte:02X})"))
                .collect()
        } else {
            str::from_utf8(x).unwrap().escape_unicode().collect()
        };
        let matcher = Self::new(&Rule {
            kind: Kind::Regex,
            text: closer.text.replace("{x}", &escaped),
            ahead: closer.ahead.clone(),
            ..Rule::default()
        });
        let is_boundary =
            |&pos: &usize| bytes || input.get(pos).is_none_or(|byte| byte & 0xC0 != 0x80);
        (span.end..=input.len())
            .filter(is_boundary)
            .find_map(|start| matcher.at(input, start).0)
    }

    pub(crate) fn new(rule: &Rule) -> Self {
        let mut inner = Vec::new();
        for (kind, assertions) in [("ahead", &rule.inner), ("behind", &rule.behind)] {
            for (number, assertion) in assertions.iter().enumerate() {
                inner.push((
                    format!("{kind}{number}"),
                    LookAround::new(assertion, kind == "behind"),
                ));
            }
        }
        let body = pattern_of(rule);
        let search = format!(
            "({body})(?:{})",
            rule.ahead.as_ref().map_or("", |ahead| &ahead.body)
        );
        Self {
            body: nfa(&body),
            ahead: rule
                .ahead
                .as_ref()
                .map(|ahead| LookAround::new(ahead, false)),
            inner,
            search: (rule.kind == Kind::Lazy).then(|| PikeVM::new_from_nfa(nfa(&search)).unwrap()),
        }
    }

    /// The end of the rule's match, and how far it read.
    pub(crate) fn at(&self, input: &[u8], start: usize) -> (Option<usize>, usize) {
        let allowed = |end: usize| {
            self.ahead
                .as_ref()
                .is_none_or(|ahead| ahead.holds(input, end))
        };
        let cuts = |end| self.search.is_some() && allowed(end);
        let (ends, stop) = simulate(&self.body, &self.inner, input, start, &cuts);
        // The library's search knows nothing of a mark.
        if let Some(search) = self.search.as_ref().filter(|_| !input.starts_with(MARK)) {
            let mut groups = search.create_captures();
            search.search(
                &mut search.create_cache(),
                &Input::new(input).range(start..).anchored(Anchored::Yes),
                &mut groups,
            );
            return (groups.get_group(1).map(|group| group.end), stop);
        }
        (ends.into_iter().rev().find(|&end| allowed(end)), stop)
    }
}

//! Recognises an action that reads on with `input()` up to a closer, or to one that balances its opener.
//!
//! The action is run on each sequence of the characters that it names, and of one other. Its state at each `input()` must be
//! that of a plain search, so the runs are few.

use std::collections::{BTreeSet, HashSet};

use super::action::{Code, Reading, Yield};
use super::c::run::{Given, Quote, Scanner};
use super::c::{self, CKind};
use crate::spec::{Delimiters, Matcher, Pattern};

const MOST_CLOSER_BYTES: usize = 3;
const MOST_SYMBOLS: usize = 12;
const MOST_STATES: usize = 300;
/// An action must agree with `#[nested]` to this depth.
const CHECKED_DEPTH: usize = 4;
/// What `input()` gives at the end, in flex 2.6.1 and later, and before that.
const ENDS: [i64; 2] = [0, -1];

struct InputLoop<'a> {
    code: &'a Code,
    scanner: Scanner<'a>,
    given: Given,
    /// The characters that the code names, and those beside them if it compares by order.
    symbols: Vec<i64>,
    /// One that it does not name.
    other: i64,
}

/// The rule's matcher, and what the action does once it has read the closer.
pub(super) fn recognise(
    code: &Code,
    scanner: Scanner<'_>,
    given: &Given,
    opener: &Pattern,
) -> Option<(Matcher, Reading)> {
    let called = code
        .tokens
        .iter()
        .filter_map(|token| scanner.declarations.functions.get(&token.text))
        .flatten();
    let steering = called.filter(|function| {
        scanner
            .declarations
            .first_steering(&function.body)
            .is_some()
    });
    let tokens = Vec::from_iter(
        code.tokens
            .iter()
            .chain(steering.flat_map(|function| &function.body))
            .cloned(),
    );
    let mut symbols = BTreeSet::from([0]);
    for (index, token) in tokens.iter().enumerate() {
        let beside = |operators: &[&str]| {
            tokens[index.saturating_sub(1)..tokens.len().min(index + 2)]
                .iter()
                .any(|token| operators.contains(&&*token.text))
        };
        match c::integer(token).or_else(|| scanner.declarations.number(&token.text)) {
            // A range of characters is no closer.
            Some(2..) if beside(&["<", ">", "<=", ">="]) => return None,
            Some(byte @ 2..256)
                if token.kind == CKind::Character || beside(&["==", "!=", "case"]) =>
            {
                symbols.insert(byte);
            }
            _ => {}
        }
    }
    let other = (2..256).rev().find(|byte| !symbols.contains(byte))?;
    let mut given = given.clone();
    given.local_counters = Code::counters(&tokens);
    for name in &given.local_counters {
        given.counters.extend(
            scanner
                .declarations
                .first_value(name)
                .map(|value| (name.clone(), value)),
        );
    }
    let symbols = Vec::from_iter(symbols.into_iter().chain([other]));
    let run = InputLoop {
        code,
        scanner,
        given,
        symbols,
        other,
    };
    if run.symbols.len() > MOST_SYMBOLS {
        return None;
    }
    let closers = run.closers()?;
    let text = |word: &[i64]| String::from_iter(word.iter().map(|&byte| char::from(byte as u8)));
    let mut reading = run.read(closers.iter().rfind(|closer| !closer.contains(&0))?);
    let fixed = opener
        .fixed_text()
        .filter(|letters| letters.iter().all(|letter| !letter.in_either_case));
    let open = Vec::from_iter(
        fixed
            .iter()
            .flatten()
            .map(|letter| i64::from(u32::from(letter.value))),
    );
    let ends_alike = run.ends_alike(&reading)?;
    if !ends_alike {
        let text = "left open, this is one error".to_owned();
        reading.notes.push(Quote {
            offset: code.tokens[0].offset,
            text,
        });
    }
    if run.agrees(&[], &closers, &reading) {
        let exactly = |closer: &Vec<i64>| {
            Pattern::sequence(
                text(closer)
                    .chars()
                    .map(|letter| Pattern::letter(letter, false)),
            )
        };
        let closer = Pattern::choice(
            closers
                .iter()
                .map(exactly)
                .chain(ends_alike.then_some(Pattern::EndOfInput)),
        );
        return Some((Matcher::Until(opener.clone(), closer), reading));
    }
    let close = closers.iter().rfind(|closer| !closer.contains(&0))?;
    let is_nested = !open.is_empty() && run.agrees(&open, std::slice::from_ref(close), &reading);
    let delimiters = Delimiters::Nested {
        open: text(&open),
        close: text(close),
    };
    is_nested.then(|| (Matcher::Delimited(delimiters, opener.clone()), reading))
}

impl InputLoop<'_> {
    fn read(&self, input: &[i64]) -> Reading {
        let given = Given {
            input: input.to_vec(),
            ..self.given.clone()
        };
        self.code.read(self.scanner, &given, &|_| false)
    }

    fn waits(&self, input: &[i64]) -> bool {
        matches!(self.read(input).effect.yields, Yield::Waiting(_))
    }

    /// The short texts after which it stops reading, and which end in no other such text.
    fn closers(&self) -> Option<Vec<Vec<i64>>> {
        let mut closers: Vec<Vec<i64>> = Vec::new();
        let mut open = vec![Vec::new()];
        for _ in 0..MOST_CLOSER_BYTES {
            let longer = open.iter().flat_map(|word| {
                self.symbols
                    .iter()
                    .map(|&symbol| [&word[..], &[symbol]].concat())
            });
            let (waiting, stopped): (Vec<_>, Vec<_>) = longer.partition(|word| self.waits(word));
            for word in stopped {
                if !closers.iter().any(|closer| word.ends_with(closer)) {
                    closers.push(word);
                }
            }
            open = waiting;
        }
        // A stop at NUL that fails is one at the end of the input.
        closers.retain(|closer| !closer.contains(&0) || !self.read(closer).fails());
        closers
            .iter()
            .all(|closer| !closer.contains(&self.other))
            .then_some(closers)
    }

    /// Whether the end of the input does what a closer does. `None` unless it otherwise fails.
    fn ends_alike(&self, closed: &Reading) -> Option<bool> {
        let at_end = ENDS
            .iter()
            .map(|&end| self.read(&[self.other, end, end]))
            .find(|reading| !matches!(reading.effect.yields, Yield::Waiting(_)));
        match at_end {
            Some(reading) if reading.effect == closed.effect => Some(true),
            Some(reading) if !reading.fails() && reading.effect.yields != Yield::End => None,
            _ => Some(false),
        }
    }

    /// Whether it stops just where a search does that counts `open`, unless that is empty, and each of the `closers`.
    fn agrees(&self, open: &[i64], closers: &[Vec<i64>], closed: &Reading) -> bool {
        let symbols = self
            .symbols
            .iter()
            .filter(|&&symbol| symbol != 0 || closers.contains(&vec![0]));
        let begins_one = |begun: &[i64]| {
            open.starts_with(begun) || closers.iter().any(|closer| closer.starts_with(begun))
        };
        // The input so far, the depth, and its end that may be the start of a delimiter.
        let mut pending = vec![(Vec::new(), 1, Vec::new())];
        let mut seen = HashSet::new();
        while let Some((input, depth, begun)) = pending.pop() {
            for &symbol in symbols.clone() {
                let input = [&input[..], &[symbol]].concat();
                let mut begun = [&begun[..], &[symbol]].concat();
                while !begins_one(&begun) {
                    begun.remove(0);
                }
                let opens = !open.is_empty() && begun == open;
                let closes = closers.contains(&begun);
                let depth = depth + usize::from(opens) - usize::from(closes);
                begun.retain(|_| !opens && !closes);
                let reading = self.read(&input);
                let is_right = match &reading.effect.yields {
                    Yield::Waiting(calls) if depth > 0 => {
                        let state = (
                            calls.clone(),
                            reading.path.variables,
                            reading.path.unread,
                            depth,
                            begun.clone(),
                        );
                        if depth <= CHECKED_DEPTH && seen.insert(state) {
                            pending.push((input, depth, begun));
                        }
                        true
                    }
                    _ => {
                        depth == 0
                            && reading.effect == closed.effect
                            && reading.path.unread.is_empty()
                    }
                };
                if !is_right || !reading.problems.is_empty() || seen.len() > MOST_STATES {
                    return false;
                }
            }
        }
        true
    }
}

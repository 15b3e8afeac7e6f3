//! For the direct run: finds the groups of an opener, and the first closer after it.

use std::collections::HashSet;
use std::ops::Range;

use automata_core::State;
use automata_core::nfa::Step;
use automata_core::regex::{RegexNfa, Test};

use super::look::{self, Side};
use super::run::read;
use crate::grammar::shape;
use crate::grammar::until::MOST_GROUPS;

/// Where each group opens and closes.
type Marks = [usize; 2 * MOST_GROUPS];

/// The span of each group in the match at `span`. One that takes no part in it is empty.
pub(super) fn groups(opener: &RegexNfa, input: &[u8], span: Range<usize>) -> Vec<Range<usize>> {
    let marks = first_path(
        opener,
        input,
        opener.nfa.starts()[0],
        span.start,
        Some(span.end),
    )
    .unwrap_or_default();
    marks.chunks(2).map(|ends| ends[0]..ends[1]).collect()
}

/// The marks on the most preferred path from `state` that accepts, at `end` if that is given. It backtracks, but
/// tries no state twice at one position.
fn first_path(
    regex: &RegexNfa,
    input: &[u8],
    state: State,
    start: usize,
    end: Option<usize>,
) -> Option<Marks> {
    let mut seen = HashSet::new();
    let mut pending = vec![(state, start, Marks::default())];
    while let Some((state, pos, marks)) = pending.pop() {
        if end.is_some_and(|end| pos > end) || !seen.insert((state, pos)) {
            continue;
        }
        if regex.nfa.label(state).is_some() && end.is_none_or(|end| pos == end) {
            return Some(marks);
        }
        for edge in regex.nfa.edges(state).iter().rev() {
            let mut marks = marks;
            let mut next = Some(pos);
            match edge.step {
                Step::Symbols(set) => {
                    let classes = regex.nfa.symbols(set);
                    next = match read(regex.alphabet.unit(), input, pos) {
                        Some((value, end)) if classes.contains(&regex.alphabet.class_of(value)) => {
                            Some(end)
                        }
                        _ => None,
                    };
                }
                Step::Test(test) => next = next.filter(|_| holds(regex, test as usize, input, pos)),
                Step::Mark(slot) => {
                    if let Some(mark) = marks.get_mut(slot as usize) {
                        *mark = pos;
                    }
                }
                _ => {}
            }
            if let Some(next) = next {
                pending.push((edge.to, next, marks));
            }
        }
    }
    None
}

fn holds(regex: &RegexNfa, test: usize, input: &[u8], pos: usize) -> bool {
    match regex.tests[test] {
        Test::Look(look) => look::holds(look, Side::around(input, pos)),
        // The whole pattern ends in it, and the DFA has seen it hold.
        _ if regex.body_of(test).is_some_and(shape::is_unbounded) => true,
        Test::Ahead { start, negated } => {
            first_path(regex, input, regex.nfa.starts()[start], pos, None).is_some() != negated
        }
    }
}

/// Where the first `closer` in `text` ends, by the method of Knuth, Morris and Pratt.
pub(super) fn end_of_first(closer: &[u8], text: &[u8]) -> Option<usize> {
    // For each prefix of the closer, the length of its longest proper suffix that is also a prefix.
    let mut borders = vec![0; closer.len() + 1];
    let step = |borders: &[usize], mut matched: usize, byte: u8| {
        while matched > 0 && closer[matched] != byte {
            matched = borders[matched];
        }
        matched + usize::from(closer[matched] == byte)
    };
    for length in 1..closer.len() {
        borders[length + 1] = step(&borders, borders[length], closer[length]);
    }
    let mut matched = 0;
    let mut pos = 0;
    while matched < closer.len() {
        matched = step(&borders, matched, *text.get(pos)?);
        pos += 1;
    }
    Some(pos)
}

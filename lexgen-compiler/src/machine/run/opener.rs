//! For the direct run: finds the groups of an opener.

use std::collections::HashSet;
use std::ops::Range;

use automata_core::State;
use automata_core::nfa::Step;
use automata_core::regex::RegexNfa;
use lexgen_tables::MOST_GROUPS;

use super::reading::{read, sides};
use crate::grammar::{Grammar, shape};
use crate::machine::{Test, look};

/// Where each group opens and closes.
type Marks = [usize; 2 * MOST_GROUPS];

/// The span of each group in the match at `span`. One that takes no part in it is empty.
pub(super) fn groups(
    grammar: &Grammar,
    opener: &RegexNfa,
    input: &[u8],
    span: Range<usize>,
) -> Vec<Range<usize>> {
    let marks = first_path(
        grammar,
        opener,
        &Test::all(opener),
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
    grammar: &Grammar,
    regex: &RegexNfa,
    tests: &[Test],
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
                Step::Test(test) => {
                    next = next.filter(|_| holds(grammar, regex, tests, test as usize, input, pos))
                }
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

fn holds(
    grammar: &Grammar,
    regex: &RegexNfa,
    tests: &[Test],
    test: usize,
    input: &[u8],
    pos: usize,
) -> bool {
    match tests[test] {
        Test::Look(look) => look::holds(look, sides(grammar, input, pos)),
        Test::Behind(ref behind) => behind.holds(sides(grammar, input, pos)[0]),
        // The whole pattern ends in it, and the DFA has seen it hold.
        _ if regex.body_of(test).is_some_and(shape::is_unbounded) => true,
        Test::Ahead { start, negated } => {
            first_path(
                grammar,
                regex,
                tests,
                input,
                regex.nfa.starts()[start],
                pos,
                None,
            )
            .is_some()
                != negated
        }
    }
}

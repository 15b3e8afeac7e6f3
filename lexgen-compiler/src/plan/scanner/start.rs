//! Looks past the tests that a mode starts with, so that a rule with `^` or `\b` slows only the bytes that it bears on.

use automata_core::State;
use lexgen_tables::layout::INDENTING;
use regex_syntax::hir::Look;

use crate::machine::Test;
use crate::plan::byte_set::ByteSet;
use crate::plan::byte_view::ByteView;

/// What holds at a start state, whatever the outcomes of its tests.
pub(super) struct Start {
    /// Where each byte leads.
    pub(super) targets: Vec<Option<State>>,
    /// The ASCII bytes that can be dropped one by one.
    pub(super) blanks: ByteSet,
}

impl Start {
    pub(super) fn new(view: &ByteView<'_>, start: State) -> Self {
        let readers = past_tests(view, start, true).unwrap_or_default();
        let has_rare_letters = readers.iter().any(|&state| view.has_rare_letters(state));
        let target = |byte: u8| {
            let target = view.target(*readers.first()?, byte)?;
            let agrees = |&reader: &State| view.target(reader, byte) == Some(target);
            let is_known = byte.is_ascii() || !has_rare_letters;
            (is_known && readers.iter().all(agrees)).then_some(target)
        };
        let targets = Vec::from_iter((0..=u8::MAX).map(target));
        let after_blank = past_tests(view, start, false).unwrap_or_default();
        let is_blank = |state| {
            after_blank
                .iter()
                .all(|&reader| view.is_blank(reader, state))
        };
        // A layout measures what is dropped before a token, and must see any other skip as a match.
        let may_be_dropped = |byte: &u8| view.grammar.layout.is_none() || INDENTING.contains(byte);
        let blanks = (0..0x80)
            .filter(may_be_dropped)
            .filter(|&byte| targets[usize::from(byte)].is_some_and(is_blank));
        Self {
            blanks: blanks.collect(),
            targets,
        }
    }
}

/// The states that read the first character, unless an outcome of some test leads nowhere.
fn past_tests(view: &ByteView<'_>, start: State, may_begin_input: bool) -> Option<Vec<State>> {
    let mut readers = Vec::new();
    let mut seen = vec![start];
    let mut pending = vec![start];
    while let Some(state) = pending.pop() {
        let Some((test, [fails, holds])) = view.machine.test(state) else {
            readers.push(state);
            continue;
        };
        let mut outcomes = vec![fails?];
        if may_begin_input || view.machine.tests[test] != Test::Look(Look::Start) {
            outcomes.push(holds?);
        }
        for to in outcomes {
            if !seen.contains(&to) {
                seen.push(to);
                pending.push(to);
            }
        }
    }
    Some(readers)
}

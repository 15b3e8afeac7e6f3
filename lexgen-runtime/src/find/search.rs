//! The search for one match, from the machine's tables. It can stop where the input does, and go on later
//! with nothing read twice.

use super::memo::Memo;
use super::nested::Balance;
use super::stray::Stretch;
use super::text_search::TextSearch;
use super::trials::Trials;
use super::until_match::PatternSearch;
use super::walk::Walk;
use crate::machine::extension::{Extension, Nested};
use crate::machine::{Action, Found, Input, Machine};
use crate::source::BYTE_ORDER_MARK;

#[derive(Clone, Debug)]
pub(crate) struct Search<M> {
    mode: u16,
    stage: Stage<M>,
    /// It serves [`Stage::ClosingByPattern`], and is apart since it is large: to change the stage copies all of that.
    pattern_search: Option<PatternSearch<M>>,
    /// See [`Ends::furthest`](crate::machine::Ends::furthest). It is complete once the search has given its match.
    furthest: usize,
}

#[derive(Clone, Debug)]
enum Stage<M> {
    /// It is looking for the longest match.
    Walking(Walk<M>),
    /// It has that, and has yet to see whether the token goes on.
    Matched(Found),
    /// The match is an opener.
    Balancing(Found, &'static Nested, Balance),
    /// Likewise.
    Closing(Found, TextSearch),
    /// Likewise.
    ClosingByPattern(Found),
    Stretching(Stretch<M>),
}

impl<M: Memo> Search<M> {
    /// A search for the match at `start`.
    pub(crate) fn new(machine: &Machine, start: usize, mode: u16, memo: &M) -> Self {
        Self {
            mode,
            stage: Stage::Walking(Walk::new(machine, start, mode, memo)),
            pattern_search: None,
            furthest: start,
        }
    }

    /// The rest of a search whose longest match is `found`.
    pub(super) fn after(found: Found, mode: u16) -> Self {
        Self {
            mode,
            stage: Stage::Matched(found),
            pattern_search: None,
            furthest: found.end,
        }
    }

    /// The match, or `None` if it needs more input.
    #[inline]
    pub(crate) fn run(
        &mut self,
        machine: &Machine,
        input: Input<'_>,
        memo: &mut M,
    ) -> Option<Found> {
        loop {
            self.stage = match &mut self.stage {
                Stage::Walking(walk) => {
                    let found = walk.run(machine, input, memo)?;
                    self.furthest = walk.furthest();
                    Stage::Matched(found)
                }
                &mut Stage::Matched(found) => {
                    if input.partial
                        && found.end == input.bytes.len()
                        && machine.is_cut_short(found)
                    {
                        return None;
                    }
                    let extension = machine.extension_of(found.action);
                    let has_no_rule = found.action == Action::NO_MATCH
                        || matches!(extension, Some(Extension::Stray(_)));
                    if has_no_rule
                        && found.start == 0
                        && machine.skips_byte_order_mark
                        && starts_with_mark(input)?
                    {
                        return Some(Found::new(0, BYTE_ORDER_MARK.len(), Action::SKIP));
                    }
                    match extension {
                        None => return Some(found),
                        Some(Extension::Empty) => {
                            return Some(Found::new(found.start, found.start, found.action));
                        }
                        Some(Extension::Nested(delimiters)) => {
                            Stage::Balancing(found, delimiters, Balance::OPEN)
                        }
                        Some(Extension::Until(until)) => Stage::Closing(
                            found,
                            TextSearch::for_closer(machine, until, input.bytes, found),
                        ),
                        Some(Extension::UntilMatch(closer)) => {
                            // In a grammar with no such closer, this makes the rest dead code.
                            assert!(M::HAS_CLOSER_PATTERNS);
                            let mut trials = Trials::new(machine, input);
                            if let Some(end) = trials.run(closer, found) {
                                self.furthest = self.furthest.max(trials.furthest);
                                self.stage = Stage::ClosingByPattern(found);
                                return Some(Found::new(found.start, end, found.action));
                            }
                            self.pattern_search = Some(PatternSearch::new(
                                machine,
                                closer,
                                input.bytes,
                                found,
                                *memo,
                            ));
                            Stage::ClosingByPattern(found)
                        }
                        Some(Extension::Stray(stray)) => {
                            Stage::Stretching(Stretch::new(found, stray, self.mode))
                        }
                    }
                }
                Stage::Balancing(opener, delimiters, balance) => {
                    let length = balance.run(delimiters, &input.bytes[opener.end..], input.partial);
                    let found = closed(
                        machine,
                        *opener,
                        length.map(|length| opener.end + length),
                        input,
                    )?;
                    // The opener is tried at each place up to the closer, and may be the longer.
                    self.furthest = self.furthest.max(found.end + delimiters.open.len());
                    return Some(found);
                }
                Stage::Closing(opener, search) => {
                    let length = search.first_end(&input.bytes[opener.start..]);
                    return closed(
                        machine,
                        *opener,
                        length.map(|length| opener.start + length),
                        input,
                    );
                }
                Stage::ClosingByPattern(opener) => {
                    assert!(M::HAS_CLOSER_PATTERNS);
                    let search = self.pattern_search.as_mut()?;
                    let end = search.run(machine, input, memo);
                    self.furthest = self.furthest.max(search.furthest());
                    return closed(machine, *opener, end, input);
                }
                Stage::Stretching(stretch) => {
                    return stretch.run(machine, input, memo, &mut self.furthest);
                }
            };
        }
    }

    pub(crate) fn furthest(&self) -> usize {
        self.furthest
    }

    /// Where the opener ends, if the match is that of a rule with a closer.
    pub(crate) fn opener_end(&self) -> Option<usize> {
        match &self.stage {
            Stage::Balancing(opener, ..)
            | Stage::Closing(opener, _)
            | Stage::ClosingByPattern(opener) => Some(opener.end),
            _ => None,
        }
    }

    /// Follows a stream's buffer when it drops its first `dropped` bytes.
    #[cfg(feature = "alloc")]
    pub(crate) fn shift(&mut self, dropped: usize) {
        self.furthest -= dropped;
        if let Some(search) = &mut self.pattern_search {
            search.shift(dropped);
        }
        match &mut self.stage {
            Stage::Walking(walk) => walk.shift(dropped),
            Stage::Matched(found)
            | Stage::Balancing(found, ..)
            | Stage::Closing(found, _)
            | Stage::ClosingByPattern(found) => found.shift(dropped),
            Stage::Stretching(stretch) => stretch.shift(dropped),
        }
    }
}

/// Whether the input starts with a byte-order mark, or `None` if more of it must tell.
fn starts_with_mark(input: Input<'_>) -> Option<bool> {
    if input.bytes.starts_with(BYTE_ORDER_MARK) {
        return Some(true);
    }
    (!input.partial || !BYTE_ORDER_MARK.starts_with(input.bytes)).then_some(false)
}

/// The match from `opener` to the `end` of its closer. With no closer it is an error to the end of the input.
fn closed(machine: &Machine, opener: Found, end: Option<usize>, input: Input<'_>) -> Option<Found> {
    match end {
        Some(end) => Some(Found::new(opener.start, end, opener.action)),
        None if input.partial => None,
        None => Some(Found::new(
            opener.start,
            input.bytes.len(),
            machine.left_open(opener.action),
        )),
    }
}

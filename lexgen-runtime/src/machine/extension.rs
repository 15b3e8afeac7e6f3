//! How a token goes on past the match with which its rule has won.

use lexgen_tables::MOST_GROUPS;

use super::{Found, Machine, State, steps};
use crate::Span;
use crate::source::is_continuation;

/// Where such a token ends.
#[derive(Debug)]
pub enum Extension {
    /// At the closer that balances its opener.
    Nested(Nested),
    /// At the first closer.
    Until(Until),
    /// At the end of the leftmost, longest match of a closer.
    UntilMatch(UntilMatch),
    /// Before the first character at which another rule matches.
    Stray(Stray),
    /// Where it starts. The machine has read one character, only to see that no other rule matches.
    Empty,
}

/// Goes forward from a position over places at which no match begins.
pub type SkipToOpening = fn(&[u8], usize) -> usize;

/// A run of characters at none of which a rule matches.
#[derive(Debug)]
pub struct Stray {
    /// For each of the machine's modes, the one in which the token after this is read.
    pub next_modes: &'static [u8],
    /// The ways to pass the places where no other rule matches.
    pub skips: &'static [Option<SkipToOpening>],
    /// For each of the machine's modes, an index in those.
    pub skip_of_mode: &'static [u8],
}

/// The delimiters of a nested rule.
#[derive(Clone, Copy, Debug)]
pub struct Nested {
    /// The opener.
    pub open: &'static [u8],
    /// The closer.
    pub close: &'static [u8],
}

/// Finds the groups of an opener, given the source's bytes and where the opener starts and ends.
type FindGroups = fn(&Machine, (&[u8], usize, usize)) -> [Option<Span>; MOST_GROUPS];

/// A closer that may repeat groups of its opener.
#[derive(Debug)]
pub struct Until {
    /// Its parts, in order.
    pub parts: &'static [Part],
    /// How they are compared.
    pub folding: Folding,
    /// `None` if it repeats none.
    pub find_groups: Option<FindGroups>,
}

/// A part of a closer.
#[derive(Debug)]
pub enum Part {
    /// Fixed text.
    Text(&'static [u8]),
    /// The text of the group with this index.
    Group(usize),
}

/// A closer that is a pattern. Its two parts are in the machine's table, and the text of a group comes between them.
#[derive(Debug)]
pub struct UntilMatch {
    /// Where the part before the group starts.
    pub before: State,
    /// The group is the first that this finds. With `None` its text is empty.
    pub find_groups: Option<FindGroups>,
    /// How that text is compared.
    pub folding: Folding,
    /// Where the part after it starts.
    pub after: State,
    /// It passes the places where no closer begins.
    pub skip: Option<SkipToOpening>,
    /// Whether to try the fast way first. The plain machine does not.
    pub has_trials: bool,
}

impl Machine {
    /// Where `skip` stops, if there is one. No match begins inside a character, but a probe may hit there.
    #[inline]
    pub(crate) fn next_opening(
        &self,
        skip: Option<SkipToOpening>,
        bytes: &[u8],
        pos: usize,
    ) -> usize {
        let mut end = skip.map_or(pos, |skip| skip(bytes, pos));
        while self.utf8 && bytes.get(end).is_some_and(|&byte| is_continuation(byte)) {
            end += 1;
        }
        steps::add(end - pos);
        end
    }
}

impl UntilMatch {
    /// Where the text is that it repeats of `opener`.
    #[inline]
    pub(crate) fn group(&self, machine: &Machine, bytes: &[u8], opener: Found) -> Span {
        let group = self.find_groups.and_then(|find_groups| {
            let [group, ..] = find_groups(machine, (bytes, opener.start, opener.end));
            group
        });
        group.unwrap_or(opener.start..opener.start)
    }
}

/// Which characters count as the same.
#[derive(Clone, Copy, Debug)]
pub enum Folding {
    /// Only equal ones.
    None,
    /// The two cases of an ASCII letter.
    Ascii,
    /// Those, and the two of each pair here. A character takes four bytes, the highest first. The pairs are in order.
    Unicode(&'static [u8]),
}

//! How a token goes on past the match with which its rule has won.

use lexgen_tables::MOST_GROUPS;

use super::{Found, Machine, State};
use crate::Span;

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
    Stray {
        /// For each of the machine's modes, the one in which the token after this is read.
        next_modes: &'static [u8],
    },
    /// Where it starts. The machine has read one character, only to see that no other rule matches.
    Empty,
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
    /// Every closer begins with one of these.
    pub first_bytes: Option<[u8; 2]>,
    /// Goes forward over places whose first two bytes begin no closer.
    pub skip: Option<fn(&[u8], usize) -> usize>,
    /// Whether to try the fast way first. The plain machine does not.
    pub has_trials: bool,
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

//! How a token goes on past the match with which its rule has won.

use super::Machine;
use crate::Span;

/// A closer may repeat this many groups of its opener.
pub(crate) const MOST_GROUPS: usize = 4;

/// Where such a token ends.
#[derive(Debug)]
pub enum Extension {
    /// At the closer that balances its opener.
    Nested(Nested),
    /// At the first closer.
    Until(Until),
    /// Before the first character at which another rule matches.
    Stray {
        /// For each of the machine's modes, the one in which the token after this is read.
        next_modes: &'static [u8],
    },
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

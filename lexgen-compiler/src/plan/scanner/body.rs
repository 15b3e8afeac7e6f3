//! What the code of one state does.

use automata_core::Symbol;

use crate::plan::actions::Action;
use crate::plan::byte_set::{ByteSet, Probe};

pub enum Body {
    /// Leaves the token to the table walk.
    Walk,
    /// Asks a test, and jumps by whether it fails or holds.
    Test(usize, [Jump; 2]),
    Read(Box<Read>),
}

/// A state that reads a character.
#[derive(Default)]
pub struct Read {
    /// Whether it is only ever entered at the start of a token.
    pub is_entry: bool,
    /// Bytes to drop first, since each is a skip by itself.
    pub blanks: Option<Run>,
    /// Two bytes, such as the `*/` of a comment. The text before the first such pair changes nothing.
    pub closer: Option<[u8; 2]>,
    /// Bytes that lead back to this state.
    pub run: Option<Run>,
    /// Bytes that are a whole token with no field, and its action. They share one arm and a lookup,
    /// which is one branch to predict and not many.
    pub singles: Vec<(u8, u16)>,
    /// The edge of the letters, which is tested before the rest.
    pub likely: Option<(ByteSet, Jump)>,
    pub edges: Vec<(ByteSet, Jump)>,
    pub wide: Wide,
    /// What it accepts if no edge fits.
    pub accept: Option<Accept>,
    /// Whether more input could take it anywhere.
    pub has_edges: bool,
}

/// The edges for characters outside ASCII.
#[derive(Default)]
pub enum Wide {
    #[default]
    None,
    /// They all lead the same way, so none need be decoded.
    All(Jump),
    ByClass(Vec<(Vec<Symbol>, Jump)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Jump {
    /// To the state with this index in the plan. `remember` says to note the match so far first.
    To { index: usize, remember: bool },
    /// To the table walk.
    Walk,
    /// Nowhere: back to the last match.
    Stuck,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Accept {
    pub action: Action,
    /// The table of keywords to look in.
    pub keywords: Option<usize>,
}

pub struct Run {
    pub bytes: ByteSet,
    /// How to test many bytes at once, if that pays.
    pub probes: Option<(Vec<Probe>, bool)>,
    /// How many bytes to test singly before that.
    pub singly: usize,
    /// The run passes through tests, whose outcome is known only where another of its bytes follows.
    pub stops_short: bool,
}

impl Body {
    pub fn jumps(&self) -> Vec<Jump> {
        match self {
            Body::Walk => Vec::new(),
            Body::Test(_, jumps) => jumps.to_vec(),
            Body::Read(read) => {
                let wide = match &read.wide {
                    Wide::None => Vec::new(),
                    Wide::All(jump) => vec![*jump],
                    Wide::ByClass(edges) => edges.iter().map(|edge| edge.1).collect(),
                };
                read.likely
                    .iter()
                    .chain(&read.edges)
                    .map(|edge| edge.1)
                    .chain(wide)
                    .collect()
            }
        }
    }
}

impl Read {
    pub fn single_bytes(&self) -> ByteSet {
        self.singles.iter().map(|single| single.0).collect()
    }
}

//! What the code of one state does.

use automata_core::{State, Symbol};

use crate::plan::actions::Action;
use crate::plan::byte_set::{ByteSet, Probe};

pub enum Body {
    /// Has no code. An attempt that comes here goes on by the machine's table.
    Walk,
    /// Has no code, since it lies inside a [`Literal`].
    Inside,
    /// Has no edges, and so ends the token.
    Final(Accept),
    /// Asks a test, and jumps by whether it fails or holds. It may first take a loop.
    Test(usize, [Jump; 2], Option<Box<TestLoop>>),
    Literal(Literal),
    Read(Box<Read>),
}

/// A chain of states that accept nothing and have one way on, such as the rest of a keyword. It is one comparison.
pub struct Literal {
    /// In lower case, if case is ignored.
    pub text: Vec<u8>,
    pub ignores_case: bool,
    /// Where the whole text leads.
    pub jump: Jump,
}

/// The characters that lead through tests back to a test state, whatever the outcomes, as the letters do in `[a-z]+\b`.
/// They are taken with no test asked.
pub struct TestLoop {
    pub read: Read,
    /// Whether that may pass a match. An attempt that must go back then cannot tell how far, and is left to the table walk.
    pub passes_matches: bool,
}

/// A state that reads a character.
#[derive(Default)]
pub struct Read {
    /// Two bytes, such as the `*/` of a comment. The text before the first such pair changes nothing.
    pub closer: Option<[u8; 2]>,
    /// Bytes that lead back to this state.
    pub run: Option<ByteRun>,
    /// The edges whose bytes are a pattern.
    pub edges: Vec<(ByteSet, Jump)>,
    /// Those whose bytes are too scattered for that, and are looked up in a table.
    pub looked_up: Vec<(ByteSet, Jump)>,
    pub wide: Wide,
    /// What it accepts if no edge fits.
    pub accept: Option<Accept>,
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

pub struct ByteRun {
    pub bytes: ByteSet,
    /// How to test many bytes at once, if that pays.
    pub probes: Option<(Vec<Probe>, bool)>,
    /// How many bytes to test singly before that.
    pub singly: usize,
    /// The run is a cycle of this many states, and so takes a multiple of that.
    pub period: usize,
}

impl Body {
    /// What it reads before it stops or asks a test.
    pub fn read(&self) -> Option<&Read> {
        match self {
            Body::Read(read) => Some(read),
            Body::Test(_, _, Some(passing)) => Some(&passing.read),
            _ => None,
        }
    }

    pub(super) fn drop_vectors(&mut self) {
        let read = match self {
            Body::Read(read) => read,
            Body::Test(_, _, Some(passing)) => &mut passing.read,
            _ => return,
        };
        read.closer = None;
        if let Some(run) = &mut read.run {
            run.probes = None;
        }
    }

    pub fn jumps(&self) -> Vec<Jump> {
        let mut jumps = match self {
            Body::Literal(literal) => vec![literal.jump],
            Body::Test(_, jumps, _) => jumps.to_vec(),
            _ => Vec::new(),
        };
        if let Some(read) = self.read() {
            jumps.extend(read.looked_up.iter().chain(&read.edges).map(|edge| edge.1));
            match &read.wide {
                Wide::None => {}
                Wide::All(jump) => jumps.push(*jump),
                Wide::ByClass(edges) => jumps.extend(edges.iter().map(|edge| edge.1)),
            }
        }
        jumps
    }

    /// The indices of the states that it jumps to.
    pub fn targets(&self) -> Vec<State> {
        let index = |jump| match jump {
            Jump::To { index, .. } => Some(index as State),
            Jump::Walk | Jump::Stuck => None,
        };
        self.jumps().into_iter().filter_map(index).collect()
    }

    /// Whether it reads nothing and asks nothing, and so needs no function of its own.
    pub fn is_leaf(&self) -> bool {
        matches!(self, Body::Walk | Body::Inside | Body::Final(_))
    }
}

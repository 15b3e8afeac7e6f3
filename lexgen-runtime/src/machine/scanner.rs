//! The generated scanner: a function for each state, and the table that says which of them a token begins in.

use super::{Action, Ends};
use crate::vector::{IS_OPTIMISED, Probe};

/// A state's code. It reads on from a position, and the attempt so far is in the [`Ends`].
pub type Scan = fn(&[u8], usize, &mut Ends) -> Scanned;

/// How an attempt ended. Two fields come back in registers.
#[derive(Clone, Copy, Debug)]
pub struct Scanned {
    /// Where the match ends, or where the machine stopped.
    pub end: usize,
    /// What to do with it.
    pub action: Action,
}

impl Scanned {
    /// See [`Action::WALK`].
    pub const WALK: Self = Self {
        end: 0,
        action: Action::WALK,
    };
}

/// The code of any state that has no edges and no keywords.
pub fn accept<const ACTION: u16>(_: &[u8], end: usize, _: &mut Ends) -> Scanned {
    Scanned {
        end,
        action: Action(ACTION),
    }
}

/// The code of any state that is left to the table walk.
pub fn walk(_: &[u8], _: usize, _: &mut Ends) -> Scanned {
    Scanned::WALK
}

/// How many bytes from `pos` agree with `text`, which is in lower case if case is ignored.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn common_prefix<const N: usize>(
    bytes: &[u8],
    pos: usize,
    text: &[u8; N],
    ignores_case: bool,
) -> usize {
    if IS_OPTIMISED && !ignores_case && bytes.get(pos..).and_then(<[u8]>::first_chunk) == Some(text)
    {
        return N;
    }
    count_agreeing(bytes, pos, text, ignores_case)
}

#[inline(never)]
fn count_agreeing(bytes: &[u8], pos: usize, text: &[u8], ignores_case: bool) -> usize {
    let mut count = 0;
    while count < text.len() && pos + count < bytes.len() {
        let (byte, own) = (bytes[pos + count], text[count]);
        if byte != own && !(ignores_case && byte.to_ascii_lowercase() == own) {
            break;
        }
        count += 1;
    }
    count
}

/// The ways into the generated code.
#[derive(Debug)]
pub struct Scanner {
    /// A row for each mode, or none if the grammar is not optimised.
    pub first_bytes: &'static [FirstBytes],
    /// Goes on after a token's first byte, in the function with this number.
    pub enter: fn(&[u8], usize, &mut Ends, u16) -> Scanned,
    /// The bytes that are dropped before a token.
    pub blanks: Option<Blanks>,
    /// The one state whose code is inlined.
    pub inlined: Option<InlinedLoop>,
}

/// Bytes that are each a skip, whatever follows. In a mode that drops them, and only there, their action is
/// [`Action::SKIP`].
#[derive(Debug)]
pub struct Blanks {
    /// They hit these bytes.
    pub probes: &'static [Probe],
    /// Whether they hit all other bytes instead.
    pub inverted: bool,
    /// The greatest blank of any mode.
    pub highest: u8,
    /// For each mode, whether it has all of these blanks. It is empty if all do.
    pub modes: &'static [bool],
}

/// An accepting state with a loop, to which more first bytes lead than to any other such state.
#[derive(Debug)]
pub struct InlinedLoop {
    /// They hit the bytes of the loop.
    pub probes: &'static [Probe],
    /// Whether they hit all other bytes instead.
    pub inverted: bool,
    /// The classes of the bytes on its other edges.
    pub continued_by: u16,
    /// Whether some first byte has its action, and yet depends on the second byte.
    pub has_exceptions: bool,
    /// Its action. No token of one byte has the same in [`FirstBytes`].
    pub action: Action,
    /// The table of keywords to look in.
    pub keywords: Option<usize>,
}

/// Four 16-bit numbers for each byte, in one mode.
#[derive(Debug)]
pub struct FirstBytes(pub [u8; 2048]);

impl Scanner {
    /// The row for a mode of the machine.
    #[inline(always)]
    pub(crate) fn row(&self, mode: u16) -> Option<&FirstBytes> {
        match self.first_bytes {
            [] => None,
            rows => Some(&rows[mode as usize]),
        }
    }
}

impl FirstBytes {
    /// The action of the token that is this byte alone, or that of the inlined loop if it leads there.
    #[inline(always)]
    pub(crate) fn action(&self, first: u8) -> Action {
        Action(self.number::<0>(first))
    }

    /// The classes of the second bytes after which [`action`](Self::action) does not hold.
    #[inline(always)]
    pub(crate) fn exceptions(&self, first: u8) -> u16 {
        self.number::<2>(first)
    }

    /// A bit for the byte's class. Every byte also has the lowest bit.
    #[inline(always)]
    pub(crate) fn class(&self, byte: u8) -> u16 {
        self.number::<4>(byte)
    }

    #[inline(always)]
    pub(crate) fn is_blank(&self, byte: u8) -> bool {
        matches!(self.action(byte), Action::SKIP)
    }

    /// Whether the match of one blank would take in the `next` one.
    #[inline]
    pub(crate) fn continues(&self, blank: u8, next: u8) -> bool {
        // A blank's exceptions also have the lowest bit, which says nothing of `next`.
        self.exceptions(blank) & self.class(next) > 1
    }

    /// For [`Scanner::enter`], the number of the state that the byte leads to.
    #[inline(always)]
    pub(crate) fn function(&self, first: u8) -> u16 {
        self.number::<6>(first)
    }

    /// This calls nothing, for the sake of debug builds.
    #[inline(always)]
    fn number<const OFFSET: usize>(&self, byte: u8) -> u16 {
        let low = (byte as usize) << 3 | OFFSET;
        self.0[low] as u16 | (self.0[low | 1] as u16) << 8
    }
}

//! The numbers that lexgen's compiler writes into its tables and its runtime reads, and the sizes for which the
//! runtime has room, and the rules of a layout, which both follow. None of this is public interface.
//!
//! It is a crate apart because the compiler and the runtime must not wait for each other to build.
#![no_std]
#![forbid(unsafe_code)]

pub mod layout;
pub mod role;

/// In place of a state, an action, a test or a table of keywords.
pub const NONE: u16 = 0xFFFF;
/// In place of a context, it marks trivia.
pub const TRIVIA: u16 = 0xFFFF;

/// A keyword of this many bytes does not fit a key of two words.
pub const LONG_KEYWORD: usize = 16;
/// The widest key, in bytes. One of them holds the keyword's length.
pub const WIDEST_KEY: usize = 248;
/// A closer may repeat this many groups of its opener.
pub const MOST_GROUPS: usize = 4;
/// Each part of an `until_match` may have this many states.
pub const MOST_CLOSER_STATES: usize = 64;
/// Bounds the states of the NFA for a rule's named groups, times the groups. That is the work for each character.
pub const MOST_GROUP_CELLS: usize = 16_000;

/// The actions that are no rule's.
pub mod action {
    /// The numbers from this up to [`SKIP`] are no action's.
    pub const FIRST_UNUSED: u16 = 0xFFF0;
    /// Drop the match.
    pub const SKIP: u16 = 0xFFFB;
    /// The scanner has read far past its last match.
    pub const OVERRAN: u16 = 0xFFFC;
    /// No rule matches.
    pub const NO_MATCH: u16 = 0xFFFD;
    /// A slower way must find this token.
    pub const WALK: u16 = 0xFFFE;
    /// There is no token.
    pub const END: u16 = 0xFFFF;
}

/// The places of the numbers in a state's row.
pub mod row {
    /// The action of the rule that the state accepts.
    pub const ACTION: usize = 0;
    /// That rule's table of keywords.
    pub const KEYWORDS: usize = 1;
    /// The test, in a test state.
    pub const TEST: usize = 2;
    /// Two bytes, if the state loops on all others.
    pub const EXITS: usize = 3;
    /// The target for the first class. The others follow.
    pub const FIRST_TARGET: usize = 4;

    /// In place of a test: the state has no edge at all.
    pub const FINAL: u16 = 0xFFFE;
}

/// The automaton that lanes walk.
pub mod lanes {
    /// Set in an edge, or a byte of a trace, with which a token begins. The other bits are the state.
    pub const BEGINS: u8 = 0x80;
    /// The state of a lane that has lost the thread. All others have lower numbers.
    pub const LOST: u8 = 0x7F;

    /// This plus an index in the table `by_keyword` is a code.
    pub const BY_KEYWORD: u16 = 0xFE00;
    /// Likewise for `by_test`.
    pub const BY_TEST: u16 = 0xFE80;
    /// This plus a row's number in the table `by_next` is a code.
    pub const BY_NEXT: u16 = 0xFF00;

    /// Lanes walk a copy of any text outside ASCII. In it, this byte and those above it name classes.
    pub const FIRST_NAME: u8 = 0xC0;
    /// Names all the classes that the other bytes are too few for.
    pub const OTHER_NAME: u8 = 0xFF;
}

/// The places of the bytes in what one mode does with a token that lanes found.
pub mod choice {
    /// The action, in two bytes.
    pub const ACTION: usize = 0;
    /// The simple action that does the same but for the move, in two bytes.
    pub const SIMPLE_ACTION: usize = 2;
    /// The context after the token.
    pub const NEXT_CONTEXT: usize = 4;
    /// The mode that a push remembers.
    pub const REMEMBERED: usize = 5;
    /// The next mode, unless the move is a pop.
    pub const ENTERED: usize = 6;
    /// 1 for a push, and -1 for a pop.
    pub const DEPTH_CHANGE: usize = 7;
    /// How many bytes there are.
    pub const LEN: usize = 8;

    /// In place of the next context, it marks trivia.
    pub const SAME_CONTEXT: u8 = 0xFF;
}

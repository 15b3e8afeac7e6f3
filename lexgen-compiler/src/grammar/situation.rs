//! The state of a lexer, as far as its rules depend on it.

/// All that decides which rules compete for the next token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Situation {
    pub mode: u8,
    pub context: u16,
    pub flags: u8,
}

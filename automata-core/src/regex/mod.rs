//! From regex-syntax's tree to an NFA over classes of characters.

mod alphabet;
mod thompson;
mod utf8;

pub use alphabet::{Alphabet, Ranges, Unit};
/// The version of regex-syntax whose trees [`Thompson`] takes.
pub use regex_syntax as syntax;
pub use thompson::{
    LOOK_AHEAD, LOOK_BEHIND, NEGATIVE_LOOK_AHEAD, NEGATIVE_LOOK_BEHIND, RegexNfa, Test, Thompson,
    is_lazy, look_ahead, look_behind, looks_around,
};

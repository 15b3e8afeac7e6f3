//! Finding matches. All of it reads only bytes and a mode, and none of it runs the user's code.
//!
//! The generated scanner finds nearly all matches. It hands the rest to a [`Search`], which walks the machine's
//! tables. `lanes` guesses the matches of a whole block at once.

mod blanks;
mod folding;
#[cfg(feature = "std")]
pub(crate) mod lanes;
pub(crate) mod memo;
mod nested;
mod scan;
mod search;
mod stray;
mod tester;
mod text_search;
mod trials;
mod two_way;
mod until_match;
mod walk;

pub(crate) use scan::{by_function, complete, next_match, without_call};
pub(crate) use search::Search;

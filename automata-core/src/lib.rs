//! Finite automata, from a regular expression to its minimal DFA.
//!
//! ```
//! use automata_core::{minimize, regex::{Thompson, Unit}, subset};
//!
//! let pattern = automata_core::regex::syntax::parse("(a|b)*abb")?;
//! let mut thompson = Thompson::new(Unit::Char, 1000);
//! let entry = thompson.add_pattern(&pattern, 0)?;
//! thompson.add_start(&[entry]);
//! let regex = thompson.finish()?;
//!
//! let subsets = subset::determinize(&regex.nfa, 1000)?;
//! let dfa = minimize::minimal(subsets.dfa());
//! assert_eq!(dfa.state_count(), 4);
//!
//! let word = "ababb".chars().map(|c| regex.alphabet.class_of(c.into()));
//! assert!(dfa.accepts(word));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Panics
//!
//! States and symbols are plain numbers. A function that is given one which its automaton does not have
//! panics, as indexing does, unless it says otherwise.
//!
//! # Features
//!
//! All are on by default. Without them, regex-syntax is the only dependency.
//!
//! | feature | module | adds |
//! |---|---|---|
//! | `decide` | `decide` | emptiness, finiteness, inclusion and equivalence; union, intersection and complement |
//! | `tree` | `tree` | bottom-up tree automata, with the same decisions |
//! | `format` | `format` | reading and writing `.dfa`, `.nfa` and Timbuk files |
#![forbid(unsafe_code)]
#![warn(missing_debug_implementations)]

#[cfg(feature = "decide")]
pub mod decide;
mod dfa;
#[cfg(feature = "format")]
pub mod format;
mod interner;
pub mod minimize;
mod multimap;
pub mod nfa;
pub mod regex;
pub mod subset;
#[cfg(feature = "tree")]
pub mod tree;

pub use dfa::Dfa;
#[doc(hidden)]
pub use interner::Interner;
pub use nfa::Nfa;

/// A state's number. The states of an automaton are numbered from 0 with no gaps.
pub type State = u32;

/// A symbol's number, from 0 with no gaps. For a regular expression, a symbol is a class of characters.
pub type Symbol = u32;

/// What an accepting state accepts: in a lexer, the number of a rule. A plain automaton uses only 0.
pub type Label = u32;

/// Stands for "none" in flat arrays of ids.
const NONE: u32 = u32::MAX;

/// A construction was stopped because its result would pass a limit.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct TooLarge {
    /// The limit that was in force.
    pub limit: usize,
    /// The label of the pattern that contributed most, where the automaton was built from patterns.
    pub culprit: Option<Label>,
}

#[cfg(feature = "decide")]
impl TooLarge {
    fn check(size: usize, limit: usize) -> Result<(), Self> {
        if size > limit {
            Err(Self {
                limit,
                culprit: None,
            })
        } else {
            Ok(())
        }
    }
}

impl std::fmt::Display for TooLarge {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "the result is too large for the limit of {}", self.limit)
    }
}

impl std::error::Error for TooLarge {}

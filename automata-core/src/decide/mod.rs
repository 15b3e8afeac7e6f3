//! Exact questions about the language of a word automaton, each answered with a witness.
//!
//! ```
//! use automata_core::decide::{self, Size};
//!
//! // The words 0 and 01.
//! let mut dfa = automata_core::Dfa::new(2);
//! let [start, zero, end] = [None, Some(0), Some(0)].map(|label| dfa.add_state(label));
//! dfa.add_start(start);
//! dfa.set_edge(start, 0, zero);
//! dfa.set_edge(zero, 1, end);
//!
//! assert_eq!(decide::shortest_word(&dfa), Some(vec![0]));
//! assert_eq!(decide::size(&dfa), Size::Finite(2.into()));
//! let others = decide::complement(&dfa);
//! assert_eq!(decide::inclusion_witness(&others, &dfa, 100)?, Some(vec![]));
//! # Ok::<(), automata_core::TooLarge>(())
//! ```

pub(crate) mod antichain;
mod count;
mod nondeterministic;
pub(crate) mod order;
mod product;
mod search;
mod size;

pub use count::Count;
pub use nondeterministic::{nfa_difference_witness, nfa_inclusion_witness};
pub use product::{
    complement, difference_witness, distinguishing_word, inclusion_witness, intersection, union,
};
pub use search::{Paths, shortest_word};
pub use size::{few_words, size, weighted_size};

/// A sequence of symbols.
pub type Word = Vec<crate::Symbol>;

/// How many members a language has. `M` is a word or a term.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Size<M> {
    /// This many.
    Finite(Count),
    /// Infinitely many, as this shows.
    Infinite(Pump<M>),
}

/// Proof that a language is infinite: `first`, then `repeated` any number of times, then `last` is a
/// member. For trees, `first` is a term, and the other two are contexts put around it in turn.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pump<M> {
    /// Leads to a state on a cycle.
    pub first: M,
    /// Goes round the cycle. It is not empty.
    pub repeated: M,
    /// Leads from there to an accepting state.
    pub last: M,
}

/// Whether a language has no member, one, or more, with witnesses. The first is a smallest member.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Few<M> {
    /// It is empty.
    None,
    /// It has only this.
    One(M),
    /// It has these two, and perhaps more.
    Many(M, M),
}

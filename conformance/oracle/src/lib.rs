//! Random grammars and inputs, and their right tokens by brute force. It depends on no part of lexgen.

mod blocks;
mod choice;
mod code;
mod coverage;
mod defaults;
mod draw;
mod errors;
mod gathering;
mod layout;
mod matcher;
mod oracle;
pub mod random;
pub mod spec;
mod token;
mod values;

pub use coverage::missing_features;
pub use matcher::nfa_of;
pub use oracle::Oracle;
pub use token::{Described, Lexed, Span, digest, digest_error, past_star};

//! The second pass: turns a [`Declaration`](crate::parse::Declaration) into a [`Grammar`], with patterns parsed, names
//! resolved, and each rule checked by itself.

mod ascii_case;
mod contexts;
mod effects;
mod empty_moves;
mod ends;
mod fields;
mod flags;
pub mod folding;
mod groups;
pub mod layout;
mod literal;
mod mistakes;
mod modes;
mod pattern;
mod references;
mod resolve;
mod resolved;
mod rule;
pub mod shape;
mod situation;
mod syntax;
pub mod until;
pub mod until_match;
mod values;
mod warnings;
mod wide_choices;

pub use contexts::Contexts;
pub use ends::End;
pub use fields::{is_option, nfa_for};
pub use flags::FlagTest;
pub use mistakes::is_doubtful_range;
pub use pattern::Patterns;
pub use resolve::resolve;
pub use resolved::{ByteOrderMark, Grammar};
pub use rule::{Extension, Rule};
pub use situation::Situation;

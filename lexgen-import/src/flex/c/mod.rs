//! Just enough of C to follow a scanner's actions.
//!
//! No library serves. An action is C or C++ whose headers are missing, so no name is known to be a type, and most of it
//! need not be understood. So this works on tokens, and looks inside a statement only if that bears on the scanner.

mod call;
mod declarations;
mod expression;
mod macros;
pub(super) mod run;
mod statement;
mod tokens;

pub(super) use declarations::{Declarations, Function, assigned};
pub(super) use statement::length as statement_length;
pub(crate) use tokens::{CKind, CToken, integer, outermost, spell, starts_with, tokens};

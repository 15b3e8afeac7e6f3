//! The limits on a grammar's size, and the `limits(…)` option that changes them.

use super::arguments::{self, Argument, Value, misused};
use crate::diagnostic::Diagnostics;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub nesting: usize,
    pub repeat: usize,
    pub nfa_states: usize,
    pub dfa_states: usize,
    pub mode_depth: usize,
    pub indent_depth: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            nesting: 250,
            repeat: 2_000,
            nfa_states: 250_000,
            dfa_states: 25_000,
            mode_depth: 256,
            indent_depth: 100,
        }
    }
}

impl Limits {
    /// Patterns are walked by recursion, the stacks of modes and blocks live inside the lexer, and an automaton that blows up
    /// must be refused before it has taken the machine's memory.
    pub const MOST: Self = Self {
        nesting: 1_000,
        repeat: 1_000_000,
        nfa_states: 5_000_000,
        dfa_states: 1_000_000,
        mode_depth: 65_536,
        indent_depth: 8_192,
    };
    /// Kinds and actions are numbered in 16 bits, with a few values kept apart.
    pub const VARIANTS: usize = 65_000;
    /// A mode takes one byte on a lexer's stack.
    pub const MODES: usize = 256;
    /// All flags share one byte.
    pub const FLAGS: usize = 8;
}

pub(super) fn read(argument: &Argument, limits: &mut Limits, diagnostics: &mut Diagnostics) {
    const FORMS: &[&str] = &[
        "nesting = 500",
        "repeat = 5000",
        "nfa_states = 500000",
        "dfa_states = 50000",
        "mode_depth = 1024",
        "indent_depth = 200",
    ];
    let Some((name, value)) = argument.named() else {
        return diagnostics.error(
            argument.span(),
            "expected the name of a limit",
            "write it like `dfa_states = 50000`",
        );
    };
    let (limit, most, tokens) = match (name.to_string().as_str(), value) {
        ("nesting", Value::Assigned(tokens)) => (&mut limits.nesting, Limits::MOST.nesting, tokens),
        ("repeat", Value::Assigned(tokens)) => (&mut limits.repeat, Limits::MOST.repeat, tokens),
        ("nfa_states", Value::Assigned(tokens)) => {
            (&mut limits.nfa_states, Limits::MOST.nfa_states, tokens)
        }
        ("dfa_states", Value::Assigned(tokens)) => {
            (&mut limits.dfa_states, Limits::MOST.dfa_states, tokens)
        }
        ("mode_depth", Value::Assigned(tokens)) => {
            (&mut limits.mode_depth, Limits::MOST.mode_depth, tokens)
        }
        ("indent_depth", Value::Assigned(tokens)) => {
            (&mut limits.indent_depth, Limits::MOST.indent_depth, tokens)
        }
        _ => return misused(&name, FORMS, diagnostics),
    };
    match arguments::number(tokens, name.span(), "write a whole number", diagnostics) {
        Some(value) if value > most => diagnostics.error(
            name.span(),
            format!("`{name}` cannot be {value}"),
            format!("the most is {most}"),
        ),
        value => *limit = value.unwrap_or(*limit),
    }
}

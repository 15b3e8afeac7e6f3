//! Compiles the previous token into start states.
//!
//! To the machine, a mode together with a context is just one more mode. Contexts in which a mode has the same
//! rules share one. Each of the grammar's modes keeps its number for context 0, so a grammar that never looks at the
//! previous token has only its own modes.

use crate::grammar::{Grammar, Rule};
use crate::parse::Limits;

#[derive(Clone, Debug)]
pub struct Starts {
    context_count: usize,
    /// The machine's mode for each of the grammar's modes and each context.
    pub table: Vec<u8>,
    /// For each of the machine's modes, one pair that it stands for.
    pub origins: Vec<Origin>,
}

#[derive(Clone, Copy, Debug)]
pub struct Origin {
    pub mode: usize,
    pub context: usize,
}

impl Starts {
    /// `None` if the machine would have too many modes.
    pub fn new(grammar: &Grammar) -> Option<Self> {
        let mut origins =
            Vec::from_iter((0..grammar.modes.len()).map(|mode| Origin { mode, context: 0 }));
        let mut table = Vec::new();
        for mode in 0..grammar.modes.len() {
            for context in 0..grammar.contexts.count {
                let is_same = |origin: &Origin| {
                    origin.mode == mode
                        && grammar.rules.iter().all(|rule| {
                            rule.competes_in(mode, context)
                                == rule.competes_in(mode, origin.context)
                        })
                };
                let start = origins.iter().position(is_same).unwrap_or(origins.len());
                if start == Limits::MODES {
                    return None;
                }
                if start == origins.len() {
                    origins.push(Origin { mode, context });
                }
                table.push(start as u8);
            }
        }
        Some(Self {
            context_count: grammar.contexts.count,
            table,
            origins,
        })
    }

    /// The machine's mode.
    pub fn get(&self, mode: u8, context: u8) -> usize {
        self.table[usize::from(mode) * self.context_count + usize::from(context)].into()
    }

    /// A bit for each of the machine's modes in which `rule` competes.
    pub fn of(&self, rule: &Rule) -> u64 {
        let mut modes = 0;
        for (start, origin) in self.origins.iter().enumerate() {
            modes |= u64::from(rule.competes_in(origin.mode, origin.context)) << start;
        }
        modes
    }
}

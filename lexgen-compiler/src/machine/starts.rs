//! Compiles the previous token into start states.
//!
//! To the machine, a mode together with a context is just one more mode. Contexts in which a mode has the same
//! rules share one. Each of the grammar's modes keeps its number for context 0, so a grammar that never looks at the
//! previous token has only its own modes.

use automata_core::Interner;

use crate::bit_set::BitSet;
use crate::grammar::{Grammar, Rule};

/// A start state may have an edge to each rule. Each state that the NFA's limit allows also allows this many of those.
const EDGES_PER_STATE: usize = 40;
/// So many start states are never too many.
const FEW_STARTS: usize = 256;

#[derive(Clone, Debug)]
pub struct Starts {
    context_count: usize,
    /// The machine's mode for each of the grammar's modes and each context.
    pub table: Vec<u16>,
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
        let most_edges = grammar.limits.nfa_states * EDGES_PER_STATE;
        let most_starts = most_edges / grammar.rules.len().max(1);
        let most_starts = most_starts.clamp(FEW_STARTS, u16::MAX.into());
        let all_contexts = BitSet::below(grammar.contexts.count);
        let mut origins =
            Vec::from_iter((0..grammar.modes.len()).map(|mode| Origin { mode, context: 0 }));
        let mut table = Vec::new();
        for mode in 0..grammar.modes.len() {
            let is_conditional =
                |rule: &&Rule| rule.modes.contains(mode) && rule.contexts != all_contexts;
            let conditional = Vec::from_iter(grammar.rules.iter().filter(is_conditional));
            let mut rule_sets = Interner::new();
            let mut start_of_set = vec![mode];
            for context in 0..grammar.contexts.count {
                let competes =
                    |index: &u32| conditional[*index as usize].contexts.contains(context);
                let competing = Vec::from_iter((0..conditional.len() as u32).filter(competes));
                let (set, is_new) = rule_sets.intern(&competing);
                if is_new && context > 0 {
                    start_of_set.push(origins.len());
                    origins.push(Origin { mode, context });
                }
                if origins.len() > most_starts {
                    return None;
                }
                table.push(start_of_set[set as usize] as u16);
            }
        }
        Some(Self {
            context_count: grammar.contexts.count,
            table,
            origins,
        })
    }

    /// The machine's mode.
    pub fn get(&self, mode: u8, context: u16) -> usize {
        self.table[usize::from(mode) * self.context_count + usize::from(context)].into()
    }

    /// The machine's modes in which `rule` competes.
    pub fn of(&self, rule: &Rule) -> BitSet {
        let mut modes = BitSet::default();
        for (start, origin) in self.origins.iter().enumerate() {
            if rule.competes_in(origin.mode, origin.context) {
                modes.insert(start);
            }
        }
        modes
    }
}

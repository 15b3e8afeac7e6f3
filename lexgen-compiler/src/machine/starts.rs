//! Compiles the previous token and the flags into start states.
//!
//! To the machine, a mode together with a context and a setting of the flags is just one more mode. Contexts in which a
//! mode has the same rules share one, and so do settings that differ only in flags that none of its rules asks about.
//! Each of the grammar's modes keeps its number for context 0 with all flags off, so a grammar that has neither has only
//! its own modes.

use automata_core::Interner;

use crate::bit_set::BitSet;
use crate::grammar::{Grammar, Rule, Situation};

/// A start state may have an edge to each rule. Each state that the NFA's limit allows also allows this many of those.
const EDGES_PER_STATE: usize = 40;
/// So many start states are never too many.
const FEW_STARTS: usize = 256;
/// The generated code has tables with an entry for each situation.
const MOST_SITUATIONS: usize = 1 << 24;

#[derive(Clone, Debug)]
pub struct Starts {
    context_count: usize,
    flag_count: usize,
    /// The machine's mode for each of [`Grammar::situations`].
    pub table: Vec<u16>,
    /// For each of the machine's modes, one situation that it stands for.
    pub origins: Vec<Situation>,
}

impl Starts {
    /// `None` if the machine would have too many modes.
    pub fn new(grammar: &Grammar) -> Option<Self> {
        let most_edges = grammar.limits.nfa_states * EDGES_PER_STATE;
        let most_starts = most_edges / grammar.rules.len().max(1);
        let most_starts = most_starts.clamp(FEW_STARTS, u16::MAX.into());
        let per_mode = grammar.contexts.count << grammar.flags.len();
        if per_mode * grammar.modes.len() > MOST_SITUATIONS {
            return None;
        }
        let all_contexts = BitSet::below(grammar.contexts.count);
        let situations = grammar.situations();
        let mut origins = Vec::from_iter(situations.iter().copied().step_by(per_mode));
        let mut table = Vec::new();
        for (mode, situations) in situations.chunks(per_mode).enumerate() {
            let mut conditional = Vec::new();
            let mut mask = 0;
            for rule in grammar
                .rules
                .iter()
                .filter(|rule| rule.modes.contains(mode))
            {
                mask |= rule.flags.mask();
                if rule.contexts != all_contexts {
                    conditional.push(rule);
                }
            }
            let mut keys = Interner::new();
            let mut start_of_key = vec![mode];
            for (index, &situation) in situations.iter().enumerate() {
                // With the flags in the key, the mode after a token is the same for all that share this one.
                let competes = |index: &u32| conditional[*index as usize].competes_in(situation);
                let mut key = vec![u32::from(situation.flags & mask)];
                key.extend((0..conditional.len() as u32).filter(competes));
                let (number, is_new) = keys.intern(&key);
                if is_new && index > 0 {
                    start_of_key.push(origins.len());
                    origins.push(situation);
                }
                if origins.len() > most_starts {
                    return None;
                }
                table.push(start_of_key[number as usize] as u16);
            }
        }
        Some(Self {
            context_count: grammar.contexts.count,
            flag_count: grammar.flags.len(),
            table,
            origins,
        })
    }

    /// The machine's mode.
    pub fn get(&self, situation: Situation) -> usize {
        let row = usize::from(situation.mode) * self.context_count + usize::from(situation.context);
        self.table[row << self.flag_count | usize::from(situation.flags)].into()
    }

    /// The machine's modes in which `rule` competes.
    pub fn of(&self, rule: &Rule) -> BitSet {
        let mut modes = BitSet::default();
        for (start, &origin) in self.origins.iter().enumerate() {
            if rule.competes_in(origin) {
                modes.insert(start);
            }
        }
        modes
    }
}

//! The fourth pass: decides how the generated code will work, so that emitting it decides nothing.

pub mod actions;
pub mod byte_set;
pub mod groups;
pub mod hash;
mod order;
pub mod scanner;

use actions::Actions;
use groups::GroupsPlan;
use hash::KeywordTable;
use scanner::Scanner;

use crate::grammar::Grammar;
use crate::machine::Machine;
use crate::parse::Declaration;

pub struct Plan {
    pub actions: Actions,
    pub scanner: Scanner,
    /// A table for each host rule, in the order of the rules.
    pub keyword_tables: Vec<KeywordTable>,
    /// For each rule with fields to fill from groups, its index and its NFA.
    pub groups: Vec<(usize, GroupsPlan)>,
    /// The words that the runtime's memo needs to keep time linear. Most grammars need none.
    pub memo_words: usize,
}

pub fn plan(declaration: &Declaration, grammar: &Grammar, machine: &Machine) -> Plan {
    let actions = Actions::new(declaration);
    let lifted = &machine.lifted;
    let table = |(&host, members): (&usize, &Vec<usize>)| KeywordTable::new(host, members, &lifted.keywords);
    let with_groups = grammar.rules.iter().filter(|rule| !rule.groups.is_empty());
    Plan {
        scanner: scanner::plan(grammar, machine, &actions),
        keyword_tables: lifted.hosts.iter().map(table).collect(),
        groups: with_groups.map(|rule| (rule.origin, GroupsPlan::new(rule, grammar.unit))).collect(),
        memo_words: if machine.can_overrun() { 2 + machine.dfa.state_count().div_ceil(32) } else { 0 },
        actions,
    }
}

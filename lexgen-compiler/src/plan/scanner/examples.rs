//! A shortest text that leads to each state, for the comment on its arm.

use automata_core::{State, Symbol};

use crate::machine::Machine;
use crate::machine::witness::encode;
use crate::sort;

pub(super) fn examples(machine: &Machine, breadth_first: &[State]) -> Vec<Vec<u8>> {
    const LONGEST: usize = 40;
    let members = machine.alphabet.examples();
    let mut texts: Vec<Option<Vec<u8>>> = vec![None; machine.dfa.state_count()];
    for &start in machine.starts() {
        texts[start as usize] = Some(Vec::new());
    }
    for &state in breadth_first {
        let mut edges: Vec<(Symbol, State)> = machine
            .dfa
            .edges(state)
            .filter(|&(_, to)| texts[to as usize].is_none())
            .collect();
        sort::by_key(&mut edges, |(symbol, _)| {
            usize::from(!matches!(members.get(symbol as usize), Some(0x61..=0x7A)))
        });
        for (symbol, to) in edges {
            let mut text = texts[state as usize].clone().unwrap_or_default();
            if let Some(&member) = members
                .get(symbol as usize)
                .filter(|_| text.len() < LONGEST)
            {
                encode(machine.alphabet.unit(), member, &mut text);
            }
            texts[to as usize].get_or_insert(text);
        }
    }
    texts.into_iter().map(Option::unwrap_or_default).collect()
}

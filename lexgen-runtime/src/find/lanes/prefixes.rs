//! Spares most names their search for a keyword, by telling from their first two bytes that they are none.
//!
//! The automaton gets a copy of each state of a name, in which a token has the code for no keyword. An edge leads
//! there once no keyword begins as the token does. An edge that is left as it was is never wrong, so this stops
//! wherever the states run out.

use alloc::vec::Vec;

use super::table::{BEGINS, LOST, State};
use crate::machine::classes::number_at;
use crate::machine::keywords::Keywords;
use crate::machine::lanes::{BY_KEYWORD, LaneTables};

/// With more keywords than this, most names begin as one does.
const MOST_KEYWORDS: usize = 128;

/// Keywords may ignore case. Taking more bytes for equal than that needs only costs a search.
fn fold(byte: u8) -> u8 {
    byte & !0x20
}

struct Splitter<'a> {
    tables: &'a LaneTables,
    states: &'a mut Vec<State>,
    /// The first two bytes of each keyword, folded. A keyword of one byte has 0 for its second.
    prefixes: Vec<[u8; 2]>,
    /// For each state, its copy for tokens that are no keyword.
    copies: [Option<u8>; 128],
    replacements: Vec<Replacement>,
}

/// The state to take in the place of `state`, where a token's first byte leads to that.
struct Replacement {
    state: u8,
    /// Folded.
    first: u8,
    new_state: u8,
}

pub(super) fn split_states(tables: &LaneTables, states: &mut Vec<State>, lost: &mut State) {
    let prefixes = tables.keywords.iter().flat_map(Keywords::prefixes);
    let prefixes = Vec::from_iter(prefixes.map(|prefix| prefix.map(fold)));
    let is_worthwhile = (1..=MOST_KEYWORDS).contains(&prefixes.len());
    if !is_worthwhile || !prefixes.as_flattened().is_ascii() {
        return;
    }
    let mut splitter = Splitter {
        tables,
        states,
        prefixes,
        copies: [None; 128],
        replacements: Vec::new(),
    };
    // Most tokens begin as they do after `LOST`, so this gives them the first claim on the room.
    let mut first_edges = [(0, 0); 256];
    for (byte, edge) in (0..=u8::MAX).zip(&mut lost.edges) {
        let old = *edge;
        *edge = splitter.first_edge(old, byte);
        first_edges[usize::from(byte)] = (old, *edge);
    }
    let mut number = 0;
    while number < splitter.states.len() {
        let mut edges = splitter.states[number].edges;
        for (byte, edge) in (0..=u8::MAX).zip(&mut edges) {
            *edge = match first_edges[usize::from(byte)] {
                (old, new) if old == *edge => new,
                _ => splitter.first_edge(*edge, byte),
            };
        }
        splitter.states[number].edges = edges;
        number += 1;
    }
}

impl Splitter<'_> {
    /// The code for no keyword, if a token that ends in `state` is searched for one.
    fn code_without_keyword(&self, state: u8) -> Option<u16> {
        let code = self.states.get(usize::from(state))?.code;
        let index = usize::from(code.checked_sub(BY_KEYWORD)?);
        Some(number_at(self.tables.by_keyword.get(index)?.codes, 0))
    }

    fn add(&mut self, state: State) -> Option<u8> {
        if self.states.len() == usize::from(LOST) {
            return None;
        }
        self.states.push(state);
        Some(self.states.len() as u8 - 1)
    }

    /// What to put in the place of an `edge` for `byte`.
    fn first_edge(&mut self, edge: u8, byte: u8) -> u8 {
        let state = edge & !BEGINS;
        let is_original = usize::from(state) < self.tables.state_codes.len() / 2;
        if edge & BEGINS == 0 || !is_original || self.code_without_keyword(state).is_none() {
            return edge;
        }
        let first = fold(byte);
        let mut known = self.replacements.iter();
        if let Some(known) = known.find(|known| known.state == state && known.first == first) {
            return BEGINS | known.new_state;
        }
        let new_state = self.after_first_byte(state, first);
        self.replacements.push(Replacement {
            state,
            first,
            new_state,
        });
        BEGINS | new_state
    }

    fn after_first_byte(&mut self, state: u8, first: u8) -> u8 {
        let without_keyword = self.without_keyword(state);
        let mut can_follow = [false; 256];
        for prefix in self.prefixes.iter().filter(|prefix| prefix[0] == first) {
            can_follow[usize::from(prefix[1])] = true;
        }
        if !can_follow.contains(&true) {
            return without_keyword;
        }
        let mut copy = self.states[usize::from(without_keyword)].clone();
        let original = &self.states[usize::from(state)];
        if can_follow[0] {
            copy.code = original.code;
        }
        for (byte, edge) in (0..=u8::MAX).zip(&mut copy.edges) {
            if can_follow[usize::from(fold(byte))] {
                *edge = original.edges[usize::from(byte)];
            }
        }
        self.add(copy).unwrap_or(state)
    }

    /// The copy of `state`, or else `state`.
    fn without_keyword(&mut self, state: u8) -> u8 {
        if let Some(copy) = self.copies[usize::from(state)] {
            return copy;
        }
        let Some(code) = self.code_without_keyword(state) else {
            return state;
        };
        let mut edges = self.states[usize::from(state)].edges;
        let Some(copy) = self.add(State { edges, code }) else {
            return state;
        };
        self.copies[usize::from(state)] = Some(copy);
        for edge in edges.iter_mut().filter(|edge| **edge & BEGINS == 0) {
            *edge = self.without_keyword(*edge);
        }
        self.states[usize::from(copy)].edges = edges;
        copy
    }
}

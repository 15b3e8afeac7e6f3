//! Spares most names their search for a keyword, by telling from their first two bytes that they are none.
//!
//! The automaton gets a copy of each state of a name, in which a token has the code for no keyword. An edge leads
//! there once no keyword begins as the token does. An edge that is left as it was is never wrong, so this stops
//! wherever the states run out.

use automata_core::Interner;
use lexgen_tables::lanes::{BEGINS, BY_KEYWORD, LOST};

use super::Lanes;
use crate::machine::keywords::Keyword;

/// With more keywords than this, most names begin as one does.
const MOST_KEYWORDS: usize = 128;
/// In place of a second symbol: the keyword has one byte.
const NO_SYMBOL: u32 = u32::MAX;

struct Splitter<'a> {
    lanes: &'a mut Lanes,
    /// For each symbol, the second symbols of the keywords that begin with it.
    followers: Vec<Vec<u32>>,
    /// For each state, its copy for tokens that are no keyword.
    copies: [Option<u8>; 128],
    /// The pairs of a state and its first symbol's followers, and the state to take in the place of each.
    pairs: Interner,
    replacements: Vec<u8>,
}

pub(super) fn split_states(lanes: &mut Lanes, keywords: &[Keyword]) {
    let is_ascii = keywords.iter().all(|keyword| keyword.text.is_ascii());
    if !is_ascii || !(1..=MOST_KEYWORDS).contains(&keywords.len()) {
        return;
    }
    let followers = separate_prefixes(lanes, keywords);
    let Some(mut restarts) = lanes.edges.pop() else {
        return;
    };
    let original_count = lanes.edges.len();
    let mut splitter = Splitter {
        lanes,
        followers,
        copies: [None; 128],
        pairs: Interner::new(),
        replacements: Vec::new(),
    };
    // Most tokens begin as they do after `LOST`, so this gives them the first claim on the room.
    let old_restarts = restarts.clone();
    for (symbol, edge) in restarts.iter_mut().enumerate() {
        *edge = splitter.first_edge(*edge, symbol, original_count);
    }
    let mut state = 0;
    while state < splitter.lanes.edges.len() {
        for symbol in 0..restarts.len() {
            splitter.lanes.edges[state][symbol] = match splitter.lanes.edges[state][symbol] {
                edge if edge == old_restarts[symbol] => restarts[symbol],
                edge => splitter.first_edge(edge, symbol, original_count),
            };
        }
        state += 1;
    }
    lanes.edges.push(restarts);
}

/// The bytes that spell a keyword's byte at `index`.
fn cases(keyword: &Keyword, index: usize) -> Vec<usize> {
    let Some(&byte) = keyword.text.get(index) else {
        return Vec::new();
    };
    let upper = byte.to_ascii_uppercase();
    if keyword.ignore_case && upper != byte {
        vec![byte.into(), upper.into()]
    } else {
        vec![byte.into()]
    }
}

/// Gives a symbol of its own to each of the first two bytes of a keyword. Returns [`Splitter::followers`].
fn separate_prefixes(lanes: &mut Lanes, keywords: &[Keyword]) -> Vec<Vec<u32>> {
    let mut is_apart = [false; 256];
    for keyword in keywords {
        for byte in [cases(keyword, 0), cases(keyword, 1)].concat() {
            is_apart[byte] = true;
        }
    }
    let mut keys = Interner::new();
    let mut old_symbols = Vec::new();
    for (byte, symbol) in lanes.symbols.iter_mut().enumerate() {
        let own = if is_apart[byte] {
            byte as u32
        } else {
            u32::MAX
        };
        let (new_symbol, is_new) = keys.intern(&[u32::from(*symbol), own]);
        if is_new {
            old_symbols.push(usize::from(*symbol));
        }
        *symbol = new_symbol as u8;
    }
    for row in &mut lanes.edges {
        *row = Vec::from_iter(old_symbols.iter().map(|&symbol| row[symbol]));
    }
    for row in &mut lanes.codes.by_next {
        *row = Vec::from_iter(old_symbols.iter().map(|&symbol| row[symbol]));
    }

    let mut followers = vec![Vec::new(); old_symbols.len()];
    for keyword in keywords {
        for first in cases(keyword, 0) {
            let list = &mut followers[usize::from(lanes.symbols[first])];
            for second in cases(keyword, 1) {
                list.push(lanes.symbols[second].into());
            }
            if keyword.text.len() == 1 {
                list.push(NO_SYMBOL);
            }
        }
    }
    followers
}

impl Splitter<'_> {
    /// The code for no keyword, if a token that ends in `state` is searched for one.
    fn code_without_keyword(&self, state: u8) -> Option<u16> {
        let code = self.lanes.state_codes.get(usize::from(state))?;
        let row = usize::from(code.checked_sub(BY_KEYWORD)?);
        Some(self.lanes.codes.by_keyword.get(row)?[0])
    }

    fn add(&mut self, edges: Vec<u8>, code: u16) -> Option<u8> {
        let state = self.lanes.edges.len() as u8;
        if state == LOST {
            return None;
        }
        self.lanes.edges.push(edges);
        self.lanes.state_codes.push(code);
        Some(state)
    }

    /// What to put in the place of an `edge` for `symbol`.
    fn first_edge(&mut self, edge: u8, symbol: usize, original_count: usize) -> u8 {
        let state = edge & !BEGINS;
        let is_original = usize::from(state) < original_count;
        if edge & BEGINS == 0 || !is_original || self.code_without_keyword(state).is_none() {
            return edge;
        }
        let followers = self.followers[symbol].clone();
        let (pair, is_new) = self
            .pairs
            .intern(&[&[state.into()], &followers[..]].concat());
        if is_new {
            let replacement = self.after_first_byte(state, &followers);
            self.replacements.push(replacement);
        }
        BEGINS | self.replacements[pair as usize]
    }

    fn after_first_byte(&mut self, state: u8, followers: &[u32]) -> u8 {
        let without_keyword = self.without_keyword(state);
        if followers.is_empty() || without_keyword == state {
            return without_keyword;
        }
        let mut edges = self.lanes.edges[usize::from(without_keyword)].clone();
        let mut code = self.lanes.state_codes[usize::from(without_keyword)];
        for &symbol in followers {
            if symbol == NO_SYMBOL {
                code = self.lanes.state_codes[usize::from(state)];
            } else {
                edges[symbol as usize] = self.lanes.edges[usize::from(state)][symbol as usize];
            }
        }
        self.add(edges, code).unwrap_or(state)
    }

    /// The copy of `state`, or else `state`.
    fn without_keyword(&mut self, state: u8) -> u8 {
        if let Some(copy) = self.copies[usize::from(state)] {
            return copy;
        }
        let Some(code) = self.code_without_keyword(state) else {
            return state;
        };
        let mut edges = self.lanes.edges[usize::from(state)].clone();
        let Some(copy) = self.add(Vec::new(), code) else {
            return state;
        };
        self.copies[usize::from(state)] = Some(copy);
        for edge in edges.iter_mut().filter(|edge| **edge & BEGINS == 0) {
            *edge = self.without_keyword(*edge);
        }
        self.lanes.edges[usize::from(copy)] = edges;
        copy
    }
}

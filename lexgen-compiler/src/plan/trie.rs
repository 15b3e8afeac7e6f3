//! The class of each character, as a trie of three levels. The runtime's `CharClasses` reads it.

use automata_core::regex::{Alphabet, Unit};
use automata_core::{Interner, Symbol};

const TWO_BYTES_END: u32 = 0x800;

pub struct Trie {
    /// The classes of all bytes, or of ASCII and, unless `top` is empty, of the characters of two bytes.
    pub direct: Vec<u16>,
    /// For each 1,024 characters, a node of `middle`. Those past its end have the class `rest`.
    pub top: Vec<u16>,
    /// Nodes of 64 entries: for each 16 characters, a node of `leaves`.
    pub middle: Vec<u16>,
    pub leaves: Vec<u16>,
    pub rest: u16,
}

/// The class of each byte that needs no decoding: ASCII, or for a lexer of bytes, all.
pub(super) fn direct_classes(alphabet: &Alphabet) -> Vec<Symbol> {
    let end = match alphabet.unit() {
        Unit::Char => 0x80,
        Unit::Byte => 0x100,
    };
    (0..end).map(|byte| alphabet.class_of(byte)).collect()
}

struct Interval {
    low: u32,
    high: u32,
    class: Symbol,
}

/// The class that all of the `count` characters from `first` have, if they have the same. `intervals` is moved on
/// to the one with `first`, so that must only grow from call to call.
fn common_class(intervals: &mut &[Interval], first: u32, count: u32) -> Option<Symbol> {
    while intervals.len() > 1 && intervals[1].low <= first {
        *intervals = &intervals[1..];
    }
    let is_common = intervals
        .get(1)
        .is_none_or(|next| next.low - first >= count);
    is_common.then_some(intervals[0].class)
}

impl Trie {
    pub(crate) fn new(alphabet: &Alphabet) -> Self {
        let mut direct = Vec::from_iter(
            direct_classes(alphabet)
                .into_iter()
                .map(|class| class as u16),
        );
        let intervals = Vec::from_iter(alphabet.intervals().map(|(low, high, class)| Interval {
            low,
            high,
            class,
        }));
        let last = &intervals[intervals.len() - 1];
        let mut top = Vec::new();
        let mut middle = TrieLevel::default();
        let mut leaves = TrieLevel::default();
        // If the last interval has all that `direct` lacks, no trie is needed.
        if last.low as usize > direct.len() {
            let mut rest = &intervals[..];
            for block in (0..last.low).step_by(1024) {
                let node = match common_class(&mut rest, block, 1024) {
                    Some(class) => middle.uniform(leaves.uniform(class, 16), 64),
                    None => middle.node(leaves.leaves_of(&mut rest, block)),
                };
                top.push(node as u16);
            }
            // Most alphabets have letters of two bytes, which are worth a table of their own.
            for interval in &intervals {
                let end = TWO_BYTES_END.min(interval.high + 1) as usize;
                if end > direct.len() {
                    direct.resize(end, interval.class as u16);
                }
            }
        }
        Self {
            direct,
            top,
            middle: middle.entries,
            leaves: leaves.entries,
            rest: last.class as u16,
        }
    }
}

/// One level of a trie, in which equal nodes are stored once.
#[derive(Default)]
struct TrieLevel {
    entries: Vec<u16>,
    known: Interner,
    /// For each value, the node that has it throughout. Most nodes are such.
    uniform: Vec<Option<u32>>,
}

impl TrieLevel {
    fn node(&mut self, entries: Vec<u32>) -> u32 {
        let (node, is_new) = self.known.intern(&entries);
        if is_new {
            self.entries
                .extend(entries.into_iter().map(|entry| entry as u16));
        }
        node
    }

    fn uniform(&mut self, value: u32, size: usize) -> u32 {
        let index = value as usize;
        if index >= self.uniform.len() {
            self.uniform.resize(index + 1, None);
        }
        if let Some(node) = self.uniform[index] {
            return node;
        }
        let node = self.node(vec![value; size]);
        self.uniform[index] = Some(node);
        node
    }

    /// The leaves for the 1,024 characters from `block`.
    fn leaves_of(&mut self, intervals: &mut &[Interval], block: u32) -> Vec<u32> {
        let mut leaves = Vec::new();
        for first in (block..block + 1024).step_by(16) {
            if let Some(class) = common_class(intervals, first, 16) {
                leaves.push(self.uniform(class, 16));
            } else {
                let classes =
                    (first..first + 16).filter_map(|code| common_class(intervals, code, 1));
                leaves.push(self.node(classes.collect()));
            }
        }
        leaves
    }
}

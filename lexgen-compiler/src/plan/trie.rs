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
    (0..if alphabet.unit() == Unit::Char {
        0x80
    } else {
        0x100
    })
        .map(|byte| alphabet.class_of(byte))
        .collect()
}

impl Trie {
    pub(super) fn new(alphabet: &Alphabet) -> Self {
        let mut direct: Vec<u16> = direct_classes(alphabet)
            .into_iter()
            .map(|class| class as u16)
            .collect();
        let intervals: Vec<(u32, u32, u32)> = alphabet.intervals().collect();
        let (last_start, _, rest) = intervals[intervals.len() - 1];

        let (mut top, mut middle, mut leaves) = (Vec::new(), Level::default(), Level::default());
        let mut interval = 0;
        // The class of `code`, and how many characters from it on have that class. `code` only grows.
        let mut class_from = |code: u32| {
            while intervals
                .get(interval + 1)
                .is_some_and(|next| next.0 <= code)
            {
                interval += 1;
            }
            (
                intervals[interval].2,
                intervals
                    .get(interval + 1)
                    .map_or(u32::MAX, |next| next.0 - code),
            )
        };
        let end = if last_start as usize > direct.len() {
            last_start
        } else {
            0
        };
        for block in (0..end).step_by(1024) {
            if let (class, 1024..) = class_from(block) {
                top.push(middle.uniform(leaves.uniform(class, 16), 64) as u16);
                continue;
            }
            let leaf = |first: u32| match class_from(first) {
                (class, 16..) => leaves.uniform(class, 16),
                _ => leaves.node((first..first + 16).map(|code| class_from(code).0).collect()),
            };
            top.push(middle.node((block..block + 1024).step_by(16).map(leaf).collect()) as u16);
        }
        // Most alphabets have letters of two bytes, which are worth a table of their own.
        for &(_, high, class) in intervals
            .iter()
            .take_while(|interval| end > 0 && interval.0 < TWO_BYTES_END)
        {
            direct.resize(
                direct.len().max(TWO_BYTES_END.min(high + 1) as usize),
                class as u16,
            );
        }
        Self {
            direct,
            top,
            middle: middle.entries,
            leaves: leaves.entries,
            rest: rest as u16,
        }
    }
}

/// One level of a trie, in which equal nodes are stored once.
#[derive(Default)]
struct Level {
    entries: Vec<u16>,
    known: Interner,
    /// For each value, the node that has it throughout. Most nodes are such.
    uniform: Vec<Option<u32>>,
}

impl Level {
    fn node(&mut self, entries: Vec<u32>) -> u32 {
        let (node, is_new) = self.known.intern(&entries);
        if is_new {
            self.entries
                .extend(entries.into_iter().map(|entry| entry as u16));
        }
        node
    }

    fn uniform(&mut self, value: u32, size: usize) -> u32 {
        self.uniform
            .resize(self.uniform.len().max(value as usize + 1), None);
        let node = self.uniform[value as usize].unwrap_or_else(|| self.node(vec![value; size]));
        *self.uniform[value as usize].insert(node)
    }
}

//! The minimal acyclic automaton for the UTF-8 encodings of a class, for automata that read bytes.
//!
//! The byte sequences of the class come in order, so equal prefixes are neighbours. Equal suffixes
//! are shared by numbering each node once, from the leaves up. Linear in the number of sequences.

use regex_syntax::hir::ClassUnicode;
use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};

use crate::interner::Interner;

/// Nodes with edges on ranges of bytes. Node 0 is the end, and edges lead to lower numbers.
pub(super) struct Encodings {
    /// A node is a list of triples: low byte, high byte, target.
    nodes: Interner,
    pub(super) root: u32,
}

impl Encodings {
    pub(super) fn of(class: &ClassUnicode) -> Self {
        let sequences: Vec<_> = class
            .iter()
            .flat_map(|range| Utf8Sequences::new(range.start(), range.end()))
            .collect();
        let mut encodings = Self {
            nodes: Interner::new(),
            root: 0,
        };
        encodings.nodes.intern(&[]);
        encodings.root = encodings.node(&sequences, 0);
        encodings
    }

    fn node(&mut self, sequences: &[Utf8Sequence], depth: usize) -> u32 {
        let mut edges = Vec::new();
        for group in sequences.chunk_by(|a, b| a.as_slice()[depth] == b.as_slice()[depth]) {
            let range = group[0].as_slice()[depth];
            let target = if group[0].len() == depth + 1 {
                0
            } else {
                self.node(group, depth + 1)
            };
            edges.extend([range.start.into(), range.end.into(), target]);
        }
        self.nodes.intern(&edges).0
    }

    pub(super) fn edges(&self, node: u32) -> impl Iterator<Item = ((u32, u32), u32)> + '_ {
        self.nodes
            .get(node)
            .chunks_exact(3)
            .map(|edge| ((edge[0], edge[1]), edge[2]))
    }
}

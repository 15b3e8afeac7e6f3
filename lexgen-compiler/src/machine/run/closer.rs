//! For the direct run: finds where a text occurs, by the method of Knuth, Morris and Pratt.

use std::collections::{HashMap, VecDeque};

use automata_core::regex::Unit;

use super::reading::read;
use crate::grammar::folding::Folding;

/// The occurrences of a text from some position on. The input is read once, and no further than is asked for.
pub(super) struct Occurrences<'a> {
    input: &'a [u8],
    unit: Unit,
    folding: &'a Folding,
    wanted: Vec<u32>,
    /// For each prefix of `wanted`, the length of its longest proper suffix that is also a prefix.
    borders: Vec<usize>,
    pos: usize,
    /// Where each character starts of the longest prefix of `wanted` that ends at `pos`.
    matched: VecDeque<usize>,
    /// The end of each occurrence so far, by its start.
    ends: HashMap<usize, usize>,
}

impl<'a> Occurrences<'a> {
    pub(super) fn new(
        text: &[u8],
        unit: Unit,
        folding: &'a Folding,
        input: &'a [u8],
        from: usize,
    ) -> Self {
        let mut wanted = Vec::new();
        let mut pos = 0;
        while let Some((value, end)) = read(unit, text, pos) {
            wanted.push(folding.fold(value));
            pos = end;
        }
        let mut occurrences = Self {
            input,
            unit,
            folding,
            borders: vec![0; wanted.len() + 1],
            wanted,
            pos: from,
            matched: VecDeque::new(),
            ends: HashMap::new(),
        };
        for length in 1..occurrences.wanted.len() {
            let border =
                occurrences.extend(occurrences.borders[length], occurrences.wanted[length]);
            occurrences.borders[length + 1] = border;
        }
        occurrences
    }

    /// Where the occurrence ends that begins at `start`, if one does.
    pub(super) fn end_of(&mut self, start: usize) -> Option<usize> {
        if self.wanted.is_empty() {
            return Some(start);
        }
        while *self.matched.front().unwrap_or(&self.pos) <= start {
            let Some((value, end)) = read(self.unit, self.input, self.pos) else {
                break;
            };
            let length = self.extend(self.matched.len(), self.folding.fold(value));
            self.matched.push_back(self.pos);
            self.matched.drain(..self.matched.len() - length);
            self.pos = end;
            if length == self.wanted.len() {
                self.ends.insert(self.matched[0], end);
                self.matched.drain(..length - self.borders[length]);
            }
        }
        self.ends.get(&start).copied()
    }

    /// The length of the longest prefix that `value` ends, after one of `length`.
    fn extend(&self, mut length: usize, value: u32) -> usize {
        while length > 0 && self.wanted[length] != value {
            length = self.borders[length];
        }
        length + usize::from(self.wanted[length] == value)
    }
}

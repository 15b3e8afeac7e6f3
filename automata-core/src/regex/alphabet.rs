//! The coarsest partition of the characters in which each given set is a union of classes.
//!
//! The ends of all ranges cut the characters into intervals, and each set then splits the classes
//! that it covers in part. The cost is the number of intervals that the sets cover, summed.

use crate::{NONE, Symbol};

/// A set of characters or bytes, as ascending, disjoint, inclusive ranges.
pub type Ranges = Vec<(u32, u32)>;

/// What an automaton reads in one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unit {
    /// A Unicode scalar value.
    Char,
    /// A byte. Unicode classes stand for their UTF-8 encodings.
    Byte,
}

impl Unit {
    /// The greatest value of the unit.
    pub fn max(self) -> u32 {
        match self {
            Unit::Char => char::MAX as u32,
            Unit::Byte => u8::MAX as u32,
        }
    }
}

const SURROGATES: std::ops::Range<u32> = 0xD800..0xE000;

/// Classes of characters that no given set tells apart, numbered in the order of their least members.
///
/// ```
/// use automata_core::regex::{Alphabet, Unit};
///
/// let letters = vec![(97, 122)];
/// let vowel = vec![(101, 101)];
/// let alphabet = Alphabet::new(Unit::Char, &[letters, vowel]);
/// assert_eq!(alphabet.class_count(), 3);
/// assert_eq!(alphabet.class_of('a'.into()), alphabet.class_of('z'.into()));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Alphabet {
    unit: Unit,
    /// Where each interval begins. It ends where the next begins.
    cuts: Vec<u32>,
    classes: Vec<Symbol>,
    class_count: usize,
}

impl Alphabet {
    /// The alphabet that tells the members of each of `sets` from the rest.
    pub fn new(unit: Unit, sets: &[Ranges]) -> Self {
        Self::cut(unit, sets).split(sets)
    }

    /// [`new`](Self::new), unless that costs more than `most_steps`.
    pub(super) fn within(unit: Unit, sets: &[Ranges], most_steps: usize) -> Option<Self> {
        let alphabet = Self::cut(unit, sets);
        let mut ranges = sets.iter().flatten();
        ranges.try_fold(most_steps, |left, &range| {
            left.checked_sub(alphabet.intervals_in(range).len())
        })?;
        Some(alphabet.split(sets))
    }

    /// The intervals, all in one class.
    fn cut(unit: Unit, sets: &[Ranges]) -> Self {
        let mut cuts = vec![0];
        for &(low, high) in sets.iter().flatten() {
            cuts.extend([low, high + 1]);
        }
        // No text holds a surrogate, so none may make a class of its own.
        for cut in cuts.iter_mut().filter(|cut| SURROGATES.contains(cut)) {
            *cut = SURROGATES.end;
        }
        cuts.sort_unstable();
        cuts.dedup();
        cuts.retain(|&cut| cut <= unit.max());
        Self {
            unit,
            classes: vec![0; cuts.len()],
            cuts,
            class_count: 1,
        }
    }

    fn split(mut self, sets: &[Ranges]) -> Self {
        let mut splits = vec![(usize::MAX, 0)];
        for (number, set) in sets.iter().enumerate() {
            for &range in set {
                for interval in self.intervals_in(range) {
                    let old = self.classes[interval] as usize;
                    if splits[old].0 != number {
                        splits[old] = (number, splits.len() as Symbol);
                        splits.push((usize::MAX, 0));
                    }
                    self.classes[interval] = splits[old].1;
                }
            }
        }
        self.renumber(splits.len());
        self
    }

    fn renumber(&mut self, bound: usize) {
        let mut numbers = vec![NONE; bound];
        self.class_count = 0;
        for class in &mut self.classes {
            if numbers[*class as usize] == NONE {
                numbers[*class as usize] = self.class_count as Symbol;
                self.class_count += 1;
            }
            *class = numbers[*class as usize];
        }
    }

    fn interval_of(&self, value: u32) -> usize {
        self.cuts.partition_point(|&cut| cut <= value) - 1
    }

    fn intervals_in(&self, (low, high): (u32, u32)) -> std::ops::Range<usize> {
        let low = if SURROGATES.contains(&low) {
            SURROGATES.end
        } else {
            low
        };
        self.interval_of(low)..self.interval_of(high) + 1
    }

    /// Whether the members are characters or bytes.
    pub fn unit(&self) -> Unit {
        self.unit
    }

    /// The number of classes.
    pub fn class_count(&self) -> usize {
        self.class_count
    }

    /// The class of a character or byte.
    pub fn class_of(&self, value: u32) -> Symbol {
        self.classes[self.interval_of(value)]
    }

    /// The classes that have a member in `set`, in ascending order.
    pub fn classes_in(&self, set: &[(u32, u32)]) -> Vec<Symbol> {
        let mut classes = Vec::new();
        for &range in set {
            classes.extend_from_slice(&self.classes[self.intervals_in(range)]);
        }
        classes.sort_unstable();
        classes.dedup();
        classes
    }

    /// Every character or byte, as ascending inclusive ranges with their classes. A range may span
    /// the surrogates, but never starts with one.
    pub fn intervals(&self) -> impl Iterator<Item = (u32, u32, Symbol)> + '_ {
        (0..self.cuts.len()).map(|index| {
            let high = self
                .cuts
                .get(index + 1)
                .map_or(self.unit.max(), |next| next - 1);
            let high = if SURROGATES.contains(&high) {
                SURROGATES.start - 1
            } else {
                high
            };
            (self.cuts[index], high, self.classes[index])
        })
    }

    /// The members of the classes that `wanted` picks.
    pub fn ranges(&self, wanted: impl Fn(Symbol) -> bool) -> Ranges {
        let mut ranges: Ranges = Vec::new();
        let mut joins = false;
        for (low, high, class) in self.intervals() {
            match ranges.last_mut() {
                Some(last) if joins && wanted(class) => last.1 = high,
                _ if wanted(class) => ranges.push((low, high)),
                _ => {}
            }
            joins = wanted(class);
        }
        ranges
    }

    /// One member of each class, chosen to be easy to read in a message.
    pub fn examples(&self) -> Vec<u32> {
        const LIKED: [(u32, u32); 7] = [
            (0x61, 0x7A),
            (0x30, 0x39),
            (0x41, 0x5A),
            (0x21, 0x7E),
            (0x20, 0x20),
            (0xA1, u32::MAX),
            (0, u32::MAX),
        ];
        let mut examples = vec![NONE; self.class_count];
        for (liked_low, liked_high) in LIKED {
            for (low, high, class) in self.intervals() {
                let value = low.max(liked_low);
                if examples[class as usize] == NONE && value <= high.min(liked_high) {
                    examples[class as usize] = value;
                }
            }
        }
        examples
    }
}

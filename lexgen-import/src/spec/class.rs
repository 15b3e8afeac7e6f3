//! A set of characters, which remembers how it was spelled.

use regex_syntax::hir::{self, ClassUnicode, ClassUnicodeRange, HirKind};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Class {
    pub is_negated: bool,
    /// In the source's order.
    pub ranges: Vec<(char, char)>,
    /// Each as a pattern spells it, such as `\p{L}`.
    pub properties: Vec<String>,
}

impl Class {
    pub fn any() -> Self {
        Self::default().negated()
    }

    pub fn of(ranges: &[(char, char)]) -> Self {
        Self {
            ranges: ranges.to_vec(),
            ..Self::default()
        }
    }

    pub fn negated(self) -> Self {
        Self {
            is_negated: !self.is_negated,
            ..self
        }
    }

    /// Adds the characters from `low` to `high`. Surrogates are none.
    pub fn add(&mut self, low: u32, high: u32) {
        let low = char::from_u32(low).unwrap_or('\u{E000}');
        let high = char::from_u32(high).unwrap_or('\u{D7FF}');
        let has_it = |&(first, last): &(char, char)| first <= low && high <= last;
        // A repeat is mostly a letter's other case, which is near.
        if low <= high && !self.ranges.iter().rev().take(64).any(has_it) {
            self.ranges.push((low, high));
        }
    }

    /// Adds a Unicode property, unless patterns have none by that spelling.
    pub fn add_property(&mut self, spelling: String) -> bool {
        let is_known = property(&spelling).is_some();
        if is_known {
            self.properties.push(spelling);
        }
        is_known
    }

    pub fn members(&self) -> ClassUnicode {
        let ranges = self
            .ranges
            .iter()
            .map(|&(low, high)| ClassUnicodeRange::new(low, high));
        let mut members = ClassUnicode::new(ranges);
        for class in self
            .properties
            .iter()
            .filter_map(|spelling| property(spelling))
        {
            members.union(&class);
        }
        if self.is_negated {
            members.negate();
        }
        members
    }

    /// Whether it has both cases of each ASCII letter, or neither.
    pub fn is_caseless(&self) -> bool {
        let members = self.members();
        let has = |letter: char| {
            members
                .iter()
                .any(|range| (range.start()..=range.end()).contains(&letter))
        };
        ('a'..='z').all(|letter| has(letter) == has(letter.to_ascii_uppercase()))
    }
}

fn property(spelling: &str) -> Option<ClassUnicode> {
    match regex_syntax::parse(spelling).ok()?.into_kind() {
        HirKind::Class(hir::Class::Unicode(class)) => Some(class),
        HirKind::Literal(literal) => {
            let only: char = std::str::from_utf8(&literal.0).ok()?.parse().ok()?;
            Some(ClassUnicode::new([ClassUnicodeRange::new(only, only)]))
        }
        _ => None,
    }
}

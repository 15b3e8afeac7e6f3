//! How a closer's text is compared with the input.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use crate::parse::Case;

/// Which characters count as the same in it.
#[derive(Clone, Debug, PartialEq)]
pub enum Folding {
    None,
    Ascii,
    /// ASCII letters fold to lower case, and the first of each pair to the second. The pairs are in order.
    Unicode(Vec<(char, char)>),
}

impl Folding {
    /// The simplest that ignores `case` in a text of these characters.
    pub(super) fn new(case: Option<Case>, characters: &ClassUnicode) -> Self {
        let Some(case) = case else {
            return Folding::None;
        };
        let pairs = match case {
            Case::Unicode => folds_of(characters),
            Case::Ascii => Vec::new(),
        };
        let mut letters = ClassUnicode::new(
            [('A', 'Z'), ('a', 'z')].map(|(low, high)| ClassUnicodeRange::new(low, high)),
        );
        letters.intersect(characters);
        match (&pairs[..], letters.ranges()) {
            ([], []) => Folding::None,
            ([], _) => Folding::Ascii,
            _ => Folding::Unicode(pairs),
        }
    }

    pub fn fold(&self, value: u32) -> u32 {
        match (self, char::from_u32(value)) {
            (Folding::None, _) | (_, None) => value,
            (Folding::Unicode(pairs), Some(character)) if !character.is_ascii() => {
                let found = pairs.binary_search_by_key(&character, |pair| pair.0);
                found.map_or(value, |index| pairs[index].1.into())
            }
            (_, Some(character)) => character.to_ascii_lowercase().into(),
        }
    }
}

/// Maps each form outside ASCII of these characters to one form that stands for all.
fn folds_of(characters: &ClassUnicode) -> Vec<(char, char)> {
    let mut cased = match regex_syntax::parse(r"\p{Changes_When_Casemapped}").map(Hir::into_kind) {
        Ok(HirKind::Class(Class::Unicode(class))) => class,
        _ => unreachable!("regex-syntax is built with its Unicode tables"),
    };
    cased.intersect(characters);
    cased.case_fold_simple();
    let mut pairs = Vec::new();
    for character in cased.iter().flat_map(|range| range.start()..=range.end()) {
        let mut forms = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
        forms.case_fold_simple();
        let first = forms.ranges()[0].start().to_ascii_lowercase();
        if !character.is_ascii() && first != character {
            pairs.push((character, first));
        }
    }
    pairs
}

//! The pattern for a literal text.

use crate::parse::{Case, Text};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir};

/// The pattern for exactly `text`, in either case if so asked.
pub(super) fn literal(text: &Text, case: Option<Case>) -> Hir {
    let Some(case) = case else {
        return Hir::literal(&text.bytes[..]);
    };
    let unicode = case == Case::Unicode && !text.is_byte_string;
    let mut parts = Vec::new();
    for chunk in text.bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            let only = |character| ClassUnicodeRange::new(character, character);
            let mut class = ClassUnicode::new(
                [
                    character.to_ascii_uppercase(),
                    character.to_ascii_lowercase(),
                ]
                .map(only),
            );
            // Searching Unicode's table for every letter would dominate a grammar of many keywords.
            if unicode && (!character.is_ascii() || matches!(character, 's' | 'S' | 'k' | 'K')) {
                class.case_fold_simple();
            }
            parts.push(Hir::class(Class::Unicode(class)));
        }
        parts.push(Hir::literal(chunk.invalid()));
    }
    Hir::concat(parts)
}

//! Questions about a model. [`check`] and [`explain`] answer with a [`report`], and [`languages`] compares two
//! automata.
//!
//! The others are about a whole lexer, over all inputs: [`lexing`] makes longest match a finite automaton,
//! [`survey`] and [`backtracking`] search one such automaton, and [`compare`] two side by side.

mod backtracking;
pub mod check;
pub mod compare;
pub mod explain;
pub mod languages;
pub mod lexing;
pub mod report;
mod slow_paths;
pub mod survey;
pub mod ways;

use automata_core::Symbol;
use automata_core::regex::Unit;
use lexgen_compiler::machine::witness::encode;

/// The classes, those with the most readable examples first, since a search keeps the first text it finds.
fn readable_first(examples: &[u32]) -> Vec<Symbol> {
    let mut classes: Vec<Symbol> = (0..examples.len() as Symbol).collect();
    classes.sort_by_key(|&class| {
        let example = char::from_u32(examples[class as usize]).unwrap_or('\0');
        [
            !example.is_ascii_lowercase(),
            !example.is_ascii_graphic(),
            example.is_control(),
        ]
    });
    classes
}

/// A text that has the example of each class of `word`.
fn spell(word: &[Symbol], unit: Unit, examples: &[u32]) -> Vec<u8> {
    let mut text = Vec::new();
    for &class in word {
        encode(unit, examples[class as usize], &mut text);
    }
    text
}

//! Questions about a whole lexer, over all inputs. [`lexing`] makes longest match a finite automaton,
//! [`survey`] searches one such automaton, and [`compare`] two side by side.

pub mod compare;
pub mod lexing;
pub mod slow_paths;
pub mod survey;
pub mod ways;

use automata_core::Symbol;
use automata_core::regex::{Alphabet, Test};
use lexgen_compiler::machine::look::{self, Side};

pub fn is_unicode_boundary(test: &Test) -> bool {
    matches!(test, Test::Look(look) if look::word_table(*look).is_some_and(|(unicode, _)| unicode))
}

/// One of each kind of neighbour that assertions tell apart.
pub const SIDES: [Side; 7] = [
    Side::Edge,
    Side::Invalid,
    Side::Char('\n'),
    Side::Char('\r'),
    Side::Char('a'),
    Side::Char('é'),
    Side::Char(' '),
];

/// What each class is to `tests`, as one of [`SIDES`]. Few values keep a search small.
pub fn sides<'a>(alphabet: &Alphabet, tests: impl IntoIterator<Item = &'a Test>) -> Vec<Side> {
    let has_looks = tests.into_iter().any(|test| matches!(test, Test::Look(_)));
    let side = |example| match Side::of(alphabet.unit(), example) {
        _ if !has_looks => Side::Edge,
        Side::Char(c) if regex_syntax::is_word_character(c) => {
            Side::Char(if c.is_ascii() { 'a' } else { 'é' })
        }
        Side::Char(c) if c != '\n' && c != '\r' => Side::Char(' '),
        side => side,
    };
    alphabet.examples().into_iter().map(side).collect()
}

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

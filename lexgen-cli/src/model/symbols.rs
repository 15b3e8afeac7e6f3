//! What the symbols of a word automaton stand for.

use std::collections::HashMap;

use automata_core::regex::{Alphabet, Ranges};
use automata_core::{Dfa, Symbol};
use lexgen_compiler::export::describe_symbols;
use lexgen_compiler::machine::Test;
use lexgen_compiler::machine::look::Side;
use lexgen_compiler::machine::witness::encode;

use super::names::named;

#[derive(Clone)]
pub enum Symbols {
    Named(Vec<String>),
    /// Classes of characters, and then the outcomes of tests.
    Classes(Alphabet, Vec<Test>),
}

impl Symbols {
    /// The label for an edge on these symbols.
    pub fn describe(&self, symbols: &[Symbol]) -> String {
        match self {
            Self::Named(names) => named(names, symbols).join(","),
            Self::Classes(alphabet, tests) => describe_symbols(alphabet, tests, symbols),
        }
    }

    /// A function that writes a word as text, with an example for each class.
    pub fn speller(&self) -> impl Fn(&[Symbol]) -> Vec<u8> {
        let mut spellings: Vec<Vec<u8>> = Vec::new();
        let mut gap: &[u8] = b"";
        match self {
            Self::Named(names) => {
                spellings.extend(names.iter().map(|name| name.clone().into()));
                if names.iter().any(|name| name.chars().count() != 1) {
                    gap = b" ";
                }
            }
            Self::Classes(alphabet, tests) => {
                for example in alphabet.examples() {
                    let mut spelling = Vec::new();
                    encode(alphabet.unit(), example, &mut spelling);
                    spellings.push(spelling);
                }
                for _ in 0..2 * tests.len() {
                    let outcome = self.describe(&[spellings.len() as Symbol]);
                    spellings.push(format!("⟨{outcome}⟩").into());
                }
            }
        }
        move |word| {
            Vec::from_iter(word.iter().map(|&symbol| &spellings[symbol as usize][..])).join(gap)
        }
    }
}

/// The members of each class.
pub fn classes(alphabet: &Alphabet) -> Vec<Ranges> {
    let mut classes = vec![Vec::new(); alphabet.class_count()];
    for (low, high, class) in alphabet.intervals() {
        classes[class as usize].push((low, high));
    }
    classes
}

/// How many characters or bytes each class has.
pub fn class_sizes(alphabet: &Alphabet) -> Vec<u64> {
    const SURROGATES: u64 = 0x800;
    let mut sizes = vec![0; alphabet.class_count()];
    for (low, high, class) in alphabet.intervals() {
        sizes[class as usize] += u64::from(high - low + 1);
        if low < 0xD800 && high >= 0xDFFF {
            sizes[class as usize] -= SURROGATES;
        }
    }
    sizes
}

/// `dfa` over other symbols, each of which stands for one of its own, or for none.
pub fn relabel(dfa: &Dfa, meanings: &[Option<Symbol>]) -> Dfa {
    let mut copy = Dfa::new(meanings.len());
    for from in dfa.states() {
        copy.add_state(dfa.label(from));
        for (symbol, meaning) in (0..).zip(meanings) {
            if let Some(to) = meaning.and_then(|own| dfa.next(from, own)) {
                copy.set_edge(from, symbol, to);
            }
        }
    }
    for &start in dfa.starts() {
        copy.add_start(start);
    }
    copy
}

/// One of each kind of neighbour that anchors and word boundaries tell apart.
pub const SIDES: [Side; 7] = [
    Side::Edge,
    Side::Byte(0x80),
    Side::Char('\n'),
    Side::Char('\r'),
    Side::Char('a'),
    Side::Char('é'),
    Side::Char(' '),
];

/// Which of [`SIDES`] a character or byte is like.
pub fn kind_of_side(side: Side) -> Side {
    match side {
        Side::Char(c) if regex_syntax::is_word_character(c) => {
            Side::Char(if c.is_ascii() { 'a' } else { 'é' })
        }
        Side::Char(c) if c != '\n' && c != '\r' => Side::Char(' '),
        Side::Byte(_) => Side::Byte(0x80),
        side => side,
    }
}

/// What each class is to `tests`. Classes that they cannot tell apart get one value, which keeps a search small.
pub fn sides<'a>(alphabet: &Alphabet, tests: impl IntoIterator<Item = &'a Test>) -> Vec<Side> {
    let tests = Vec::from_iter(tests.into_iter().filter(|test| !test.is_look_ahead()));
    if tests.is_empty() {
        return vec![Side::Edge; alphabet.class_count()];
    }
    let mut firsts = HashMap::new();
    let mut sides = Vec::new();
    for example in alphabet.examples() {
        let side = Side::of(alphabet.unit(), example);
        let answers = Vec::from_iter(
            tests
                .iter()
                .map(|test| test.holds_between([side, Side::Edge])),
        );
        sides.push(*firsts.entry((kind_of_side(side), answers)).or_insert(side));
    }
    sides
}

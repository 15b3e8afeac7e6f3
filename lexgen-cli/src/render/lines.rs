//! Writes a DFA as a `.dfa` file.

use automata_core::format::WordFile;
use automata_core::{Dfa, Nfa};

use crate::model::symbols::{Symbols, classes};

pub fn write(dfa: &Dfa, names: Vec<String>, symbols: &Symbols, tapes: &[String]) -> String {
    let file = match symbols {
        Symbols::Named(symbols) => WordFile::from_dfa(dfa, names, symbols.clone(), Vec::new()),
        Symbols::Classes(alphabet, _) => {
            WordFile::from_sets(&Nfa::from(dfa), names, alphabet.unit(), &classes(alphabet))
        }
    };
    file.with_tapes(tapes).to_string()
}

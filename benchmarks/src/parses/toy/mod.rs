//! The toy language. lexgen's parser is the example's own.

mod lexers;
mod peer;
mod program;

use lexgen_examples::toy::{self, tree::Block};
use logos::Logos;
pub use program::program;

pub fn with_lexgen(source: &str) -> Option<Block<'_>> {
    toy::parse(source).ok()
}

pub fn with_logos(source: &str) -> Option<Block<'_>> {
    peer::parse(lexers::Token::lexer(source).spanned())
}

pub fn by_hand(source: &str) -> Option<Block<'_>> {
    peer::parse(lexers::ByHand { source, pos: 0 })
}

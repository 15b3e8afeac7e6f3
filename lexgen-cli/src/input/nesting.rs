//! Bounds how deeply Rust nests, since syn parses, prints and drops it by recursion.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

use super::trees::{is_group, is_mark};

const MOST_BRACKETS: usize = 500;
const LONGEST_CHAIN: usize = 3000;

pub struct TooDeep {
    pub span: Span,
    pub cause: String,
}

pub fn check_brackets(tokens: TokenStream) -> Result<(), TooDeep> {
    brackets_from(0, tokens)
}

fn brackets_from(depth: usize, tokens: TokenStream) -> Result<(), TooDeep> {
    for tree in tokens {
        let TokenTree::Group(group) = tree else {
            continue;
        };
        if depth == MOST_BRACKETS {
            return Err(TooDeep {
                span: group.span(),
                cause: format!("brackets nest past the limit of {MOST_BRACKETS}"),
            });
        }
        brackets_from(depth + 1, group.stream())?;
    }
    Ok(())
}

/// Operators, types and closures nest with no brackets, but each level takes a token. So the depth of the syntax is
/// at most the length of a *chain*: the tokens since the last separator, in each of the brackets around a place.
pub fn check_chains(tokens: TokenStream) -> Result<(), TooDeep> {
    chains_from(0, tokens)
}

fn chains_from(outside: usize, tokens: TokenStream) -> Result<(), TooDeep> {
    let trees = Vec::from_iter(tokens);
    let mut length = outside;
    // A comma may be inside the arguments of a type or the parameters of a closure, and then ends no more than one.
    let mut before_comma = outside;
    for (index, tree) in trees.iter().enumerate() {
        match &trees[..=index] {
            [.., last] if is_mark(last, ';') => (length, before_comma) = (outside, outside),
            [.., last] if is_mark(last, ',') => length = before_comma,
            // Attributes stand in a list.
            [.., hash, last] if is_mark(hash, '#') && is_group(last, Delimiter::Bracket) => {
                length -= 1
            }
            [.., TokenTree::Literal(_), _] => length += 1,
            [.., TokenTree::Literal(_), first, second]
                if is_mark(first, '<') && is_mark(second, '<') =>
            {
                length += 1
            }
            [.., last] if is_mark(last, '<') || is_mark(last, '|') => {
                length += 1;
                before_comma = length;
            }
            _ => length += 1,
        }
        if length > LONGEST_CHAIN {
            return Err(TooDeep {
                span: tree.span(),
                cause: format!(
                    "an expression or a type goes on past the limit of {LONGEST_CHAIN} tokens"
                ),
            });
        }
        if let TokenTree::Group(group) = tree {
            chains_from(length, group.stream())?;
        }
    }
    Ok(())
}

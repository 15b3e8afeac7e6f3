//! winnow reads the kinds of a `Tokens` buffer in place. An error is a `None`, which no parser takes.

use winnow::combinator::{alt, cut_err, delimited, separated_foldl1};
use winnow::prelude::*;
use winnow::stream::TokenSlice;
use winnow::token::any;

use crate::{Evaluated, Token};

type Input<'t> = TokenSlice<'t, Option<Token>>;

fn just<'t>(wanted: Token) -> impl ModalParser<Input<'t>, (), winnow::error::ContextError> {
    any.verify(move |kind: &&Option<Token>| **kind == Some(wanted))
        .void()
}

fn atom(input: &mut Input<'_>) -> ModalResult<f64> {
    let number = any.verify_map(|kind: &Option<Token>| {
        if let Some(Token::Number(value)) = *kind {
            Some(value)
        } else {
            None
        }
    });
    cut_err(alt((
        number,
        delimited(just(Token::Open), sum, cut_err(just(Token::Close))),
    )))
    .parse_next(input)
}

fn sum(input: &mut Input<'_>) -> ModalResult<f64> {
    let product = separated_foldl1(atom, just(Token::Times), |a, (), b| a * b);
    separated_foldl1(product, just(Token::Plus), |a, (), b| a + b).parse_next(input)
}

pub fn evaluate(source: &str) -> Evaluated {
    let tokens = Token::tokenize(source);
    let place = |index| tokens.span(index).unwrap_or(source.len()..source.len());
    sum.parse(TokenSlice::new(tokens.kinds()))
        .map_err(|error| place(error.offset()))
}

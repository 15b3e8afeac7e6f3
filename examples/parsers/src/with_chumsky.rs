//! chumsky reads a slice of tokens with their spans, and reports errors by those spans.

use chumsky::input::ValueInput;
use chumsky::prelude::*;
use lexgen::Span;

use crate::{Evaluated, Token};

fn sum<'t, I: ValueInput<'t, Token = Token, Span = Span>>()
-> impl Parser<'t, I, f64, extra::Err<Rich<'t, Token, Span>>> {
    recursive(|sum| {
        let atom = select!(Token::Number(value) => value)
            .or(sum.delimited_by(just(Token::Open), just(Token::Close)));
        let product = atom
            .clone()
            .foldl(just(Token::Times).ignore_then(atom).repeated(), |a, b| {
                a * b
            });
        product
            .clone()
            .foldl(just(Token::Plus).ignore_then(product).repeated(), |a, b| {
                a + b
            })
    })
}

pub fn evaluate(source: &str) -> Evaluated {
    let spanned = Token::lexer(source)
        .spanned()
        .map(|(token, span)| Ok((token.map_err(|error| error.span())?, span)));
    let tokens = spanned.collect::<Result<Vec<_>, Span>>()?;
    let input = tokens[..].map(source.len()..source.len(), |(token, span)| (token, span));
    sum()
        .parse(input)
        .into_result()
        .map_err(|errors| errors[0].span().clone())
}

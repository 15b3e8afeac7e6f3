//! winnow reads a slice of tokens. Each has its span, so `Parser::span` and `with_span` give places in the source.

use lexgen::Span;
use winnow::combinator::{alt, cut_err, delimited, separated_foldl1};
use winnow::error::ContextError;
use winnow::prelude::*;
use winnow::stream::{Location, TokenSlice};
use winnow::token::any;

use crate::{Evaluated, Token, significant};

#[derive(Clone, Debug)]
struct Spanned(Token, Span);

impl Location for Spanned {
    fn previous_token_end(&self) -> usize {
        self.1.end
    }

    fn current_token_start(&self) -> usize {
        self.1.start
    }
}

type Input<'t> = TokenSlice<'t, Spanned>;

fn just<'t>(wanted: Token) -> impl ModalParser<Input<'t>, (), ContextError> {
    any.verify(move |token: &&Spanned| token.0 == wanted).void()
}

fn atom(input: &mut Input<'_>) -> ModalResult<f64> {
    let number = any.verify_map(|token: &Spanned| match token.0 {
        Token::Number(value) => Some(value),
        _ => None,
    });
    let group = delimited(just(Token::Open), sum, cut_err(just(Token::Close)));
    cut_err(alt((number, group))).parse_next(input)
}

fn sum(input: &mut Input<'_>) -> ModalResult<f64> {
    let product = separated_foldl1(atom, just(Token::Times), |a, (), b| a * b);
    separated_foldl1(product, just(Token::Plus), |a, (), b| a + b).parse_next(input)
}

pub fn evaluate(source: &str) -> Evaluated {
    evaluate_with_span(source).map(|(value, _)| value)
}

/// The value of an expression, and its place between any comments and blanks.
pub fn evaluate_with_span(source: &str) -> Result<(f64, Span), Span> {
    let mut tokens = Vec::new();
    for item in significant(source) {
        let (token, span) = item.map_err(|error| error.span())?;
        tokens.push(Spanned(token, span));
    }
    let place = |index: usize| {
        tokens
            .get(index)
            .map_or(source.len()..source.len(), |token| token.1.clone())
    };
    let result = sum.with_span().parse(TokenSlice::new(&tokens));
    result.map_err(|error| place(error.offset()))
}

//! chumsky reads a slice of kinds with their spans. So its messages name the kinds, and a number's text is at its span.

use chumsky::input::ValueInput;
use chumsky::prelude::*;
use lexgen::{Span, decode};

use crate::{Evaluated, Kind, significant};

fn sum<'t, I: ValueInput<'t, Token = Kind, Span = Span>>(
    source: &'t str,
) -> impl Parser<'t, I, f64, extra::Err<Rich<'t, Kind, Span>>> {
    recursive(|sum| {
        let number = just(Kind::Number).try_map(|_, span: Span| {
            decode::float(&source[span.clone()])
                .map_err(|error| Rich::custom(span, error.to_string()))
        });
        let atom = number.or(sum.delimited_by(just(Kind::Open), just(Kind::Close)));
        let factors = just(Kind::Times).ignore_then(atom.clone()).repeated();
        let product = atom.foldl(factors, |a, b| a * b);
        let terms = just(Kind::Plus).ignore_then(product.clone()).repeated();
        product.foldl(terms, |a, b| a + b)
    })
}

pub fn evaluate(source: &str) -> Evaluated {
    let mut kinds = Vec::new();
    for item in significant(source) {
        let (token, span) = item.map_err(|error| error.span())?;
        kinds.push((Kind::from(&token), span));
    }
    let input = kinds[..].map(source.len()..source.len(), |(kind, span)| (kind, span));
    let result = sum(source).parse(input).into_result();
    result.map_err(|errors| errors[0].span().clone())
}

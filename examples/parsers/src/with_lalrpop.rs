//! lalrpop reads `(start, token, end)` triples. The grammar is `calculator.lalrpop`.

use lalrpop_util::{ParseError, lalrpop_mod};

use crate::{Evaluated, significant};

lalrpop_mod!(
    #[allow(clippy::all)]
    calculator
);

pub fn evaluate(source: &str) -> Evaluated {
    let triples =
        significant(source).map(|item| item.map(|(token, span)| (span.start, token, span.end)));
    calculator::SumParser::new()
        .parse(triples)
        .map_err(|error| match error {
            ParseError::User { error } => error.span(),
            ParseError::UnrecognizedToken { token, .. } | ParseError::ExtraToken { token } => {
                token.0..token.2
            }
            ParseError::UnrecognizedEof { .. } | ParseError::InvalidToken { .. } => {
                source.len()..source.len()
            }
        })
}

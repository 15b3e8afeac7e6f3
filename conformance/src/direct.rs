//! The compiler's direct run, which the command uses in place of generated code.

use lexgen_compiler::Built;
use lexgen_compiler::machine::run::{Piece, Run};
use lexgen_oracle::Lexed;
use lexgen_oracle::spec::Spec;

/// The tokens of `input` under `built`, which was compiled from `spec`. It panics unless the pieces tile the input.
pub fn lex(spec: &Spec, built: &Built, input: &[u8]) -> Vec<Lexed> {
    let mut tokens = Vec::new();
    let mut end = 0;
    for (piece, span) in Run::new(&built.grammar, &built.machine, input) {
        assert_eq!(span.start, end);
        assert_eq!(span.is_empty(), matches!(piece, Piece::End(_)));
        end = span.end;
        match piece {
            Piece::Match(rule) => {
                // A variant is named `R` and its number, and a skip has no name.
                if let Some(name) = &built.grammar.rules[rule].name {
                    tokens.push((name[1..].parse().ok(), span));
                }
            }
            Piece::End(_) => tokens.push((Some(spec.end_variant()), span)),
            Piece::ByteOrderMark => {}
            _ => tokens.push((None, span)),
        }
    }
    assert_eq!(end, input.len());
    tokens
}

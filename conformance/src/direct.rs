//! The compiler's direct run, which the command uses in place of generated code.

use lexgen_compiler::Built;
use lexgen_compiler::machine::run::{Addition, Piece, Run};
use lexgen_oracle::spec::Spec;
use lexgen_oracle::{Described, digest_error};

/// The tokens of `input` under `built`, which was compiled from `spec`, with a bit for each flag that is on. They have
/// no fields. It panics unless the pieces tile the input.
pub fn lex(spec: &Spec, built: &Built, flags: u8, input: &[u8]) -> Vec<Described> {
    let grammar = &built.grammar;
    let error = |rule: Option<usize>, message: Option<&String>| {
        let name = rule.and_then(|rule| grammar.rules[rule].name.as_deref());
        (None, digest_error(name, message.map_or("", String::as_str)))
    };
    let mut tokens = Vec::new();
    let mut end = 0;
    for (piece, span) in Run::new(grammar, &built.machine, input).with_flags(flags) {
        assert_eq!(span.start, end);
        let is_empty_move = piece
            .rule()
            .is_some_and(|rule| grammar.rules[rule].is_empty());
        assert!(
            !span.is_empty() || is_empty_move || matches!(piece, Piece::End(_) | Piece::Added(_))
        );
        end = span.end;
        let (variant, digest) = match piece {
            Piece::Match(rule) => match (&grammar.rules[rule].rejection, &grammar.rules[rule].name)
            {
                (Some(message), _) => error(Some(rule), Some(message)),
                // A variant is named `R` and its number.
                (None, Some(name)) => (name[1..].parse().ok(), 0),
                (None, None) => continue,
            },
            Piece::End(end) if grammar.ends[end].variant.is_some() => (Some(spec.end_variant()), 0),
            Piece::End(end) => error(None, Some(&grammar.ends[end].text)),
            Piece::ByteOrderMark => continue,
            Piece::Unexpected | Piece::Added(Addition::Fault(_)) => error(None, None),
            Piece::Added(_) | Piece::Blank(_) => match piece.added(grammar) {
                Some(added) => (Some(added.variant), 0),
                None => continue,
            },
            Piece::Unterminated(rule) => error(rule, None),
            Piece::LeftOpen(rule) => error(Some(rule), grammar.rules[rule].unterminated.as_ref()),
            Piece::UnmatchedPop(rule) | Piece::TooDeep(rule) => error(Some(rule), None),
        };
        tokens.push(((variant, span), digest));
    }
    assert_eq!(end, input.len());
    tokens
}

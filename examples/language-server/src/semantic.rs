//! Tokens in the protocol's encoding, in which each is placed from the one before.

use lexgen::IncrementalIter;
use lsp_types::{Position, SemanticToken, SemanticTokensEdit};

use crate::document::Document;
use crate::token::Token;

/// The protocol's edits count integers, and a token is this many.
const INTEGERS_PER_TOKEN: usize = 5;

/// Some `tokens` of `document`. Not every client can show a token of several lines, so those are cut at each line.
pub fn encode(document: &Document, tokens: IncrementalIter<'_, Token>) -> Vec<SemanticToken> {
    let mut encoded = Vec::new();
    let mut previous = Position::new(0, 0);
    for (token, span) in tokens {
        let Some(token_type) = token.ok().and_then(Token::semantic_type) else {
            continue;
        };
        let mut start = document.position(span.start);
        let end = document.position(span.end);
        while start.line <= end.line {
            let end_on_line = if start.line == end.line {
                end
            } else {
                document.position(document.offset(Position::new(start.line, u32::MAX)))
            };
            if end_on_line != start {
                if start.line != previous.line {
                    previous.character = 0;
                }
                encoded.push(SemanticToken {
                    delta_line: start.line - previous.line,
                    delta_start: start.character - previous.character,
                    length: end_on_line.character - start.character,
                    token_type,
                    token_modifiers_bitset: 0,
                });
                previous = start;
            }
            start = Position::new(start.line + 1, 0);
        }
    }
    encoded
}

/// What turns `old` into `new`: no edit, or one for all that is between their common start and their common end.
pub fn delta(old: &[SemanticToken], new: &[SemanticToken]) -> Vec<SemanticTokensEdit> {
    if old == new {
        return Vec::new();
    }
    let prefix = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let backwards = old[prefix..].iter().rev().zip(new[prefix..].iter().rev());
    let suffix = backwards.take_while(|(a, b)| a == b).count();
    vec![SemanticTokensEdit {
        start: (prefix * INTEGERS_PER_TOKEN) as u32,
        delete_count: ((old.len() - prefix - suffix) * INTEGERS_PER_TOKEN) as u32,
        data: Some(new[prefix..new.len() - suffix].to_vec()),
    }]
}

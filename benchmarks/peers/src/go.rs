//! Go's semicolons, which a logos user adds in the loop around the lexer.

use std::ops::Range;

use crate::{Contestant, ERROR, Sink};

#[allow(warnings, clippy::all)]
mod generated {
    include!(concat!(env!("OUT_DIR"), "/go_tail_calls.rs"));
}
use generated::Token;

/// In the example, both kinds of semicolon are the first variant.
const LINE_BREAK: u16 = Token::LineBreak as u16;
const SEMICOLON: u16 = Token::Semicolon as u16;

/// A bit for each kind of token after which a line break is no semicolon.
const CONTINUING: u32 = 1 << LINE_BREAK
    | 1 << SEMICOLON
    | 1 << Token::Keyword as u16
    | 1 << Token::Operator as u16
    | 1 << Token::Open as u16;

struct Statements<'a> {
    sink: Sink<'a>,
    can_end: bool,
}

impl<'a> Statements<'a> {
    fn new(sink: Sink<'a>) -> Self {
        Self {
            sink,
            can_end: false,
        }
    }

    #[inline(always)]
    fn push(&mut self, kind: u16, span: Range<usize>) {
        if kind == LINE_BREAK && !self.can_end {
            return;
        }
        self.can_end = kind != ERROR && CONTINUING >> kind & 1 == 0;
        let kind = if kind == SEMICOLON { LINE_BREAK } else { kind };
        self.sink.push(kind, span);
    }

    fn finish(mut self, text: &str) -> usize {
        self.push(LINE_BREAK, text.len()..text.len());
        self.sink.len
    }
}

pub fn lex(text: &str, sink: Sink<'_>) -> usize {
    let mut statements = Statements::new(sink);
    for (token, span) in logos::Lexer::<Token>::new(text).spanned() {
        statements.push(token.map_or(ERROR, |token| token as u16), span);
    }
    statements.finish(text)
}

pub static PARSER: Contestant = {
    crate::define_parser!(logos, "go_fields.rs");

    |text, sink| {
        let mut statements = Statements::new(sink);
        let mut parser = Parser::new(text);
        while let Some(kind) = parser.advance() {
            statements.push(kind, parser.lexer.span());
        }
        statements.finish(text)
    }
};

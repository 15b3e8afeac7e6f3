//! Both lexers follow indentation. ruff's also tells all keywords and operators apart. It gives no spans to
//! its callers, so only the kinds of the tokens are compared.

use std::iter;

use lexgen_examples::python::Token;
use ruff_python_ast::token::TokenKind;
use ruff_python_parser::{Mode, lexer};

use crate::{Language, count_by_call, ours};

pub const LANGUAGE: Language = Language {
    extension: "py",
    peer: "ruff",
    prepare,
    agree,
    lexers: [
        |text| count_by_call(ours::<Token>(text)),
        |text| count_by_call(theirs(text)),
    ],
};

fn theirs(text: &str) -> impl Iterator<Item = TokenKind> {
    let mut lexer = lexer::lex(text, Mode::Module);
    iter::repeat_with(move || lexer.next_token()).take_while(|&kind| kind != TokenKind::EndOfFile)
}

/// Makes each f-string a plain one, since ruff lexes its insides.
fn prepare(mut text: String) -> String {
    let strings = ours(&text).filter(|(token, _)| *token == Some(Token::String));
    for (_, span) in Vec::from_iter(strings) {
        let len = text[span.clone()].find(['"', '\'']).unwrap_or(0);
        let prefix = span.start..span.start + len;
        let plain = format!("{:>len$}", text[prefix.clone()].replace(['f', 'F'], ""));
        text.replace_range(prefix, &plain);
    }
    text
}

fn agree(text: &str) -> bool {
    use TokenKind::*;
    let their_kinds = theirs(text).filter_map(|kind| match kind {
        NonLogicalNewline => Option::None,
        Newline => Some(Token::Newline),
        Indent => Some(Token::Indent),
        Dedent => Some(Token::Dedent),
        Int | Float | Complex => Some(Token::Number),
        String => Some(Token::String),
        Comment => Some(Token::Comment),
        Lpar | Lsqb | Lbrace => Some(Token::Open),
        Rpar | Rsqb | Rbrace => Some(Token::Close),
        _ if kind == Name || kind.is_keyword() => Some(Token::Name),
        _ => Some(Token::Operator),
    });
    let our_kinds = ours(text).map(|(token, _)| token);
    our_kinds.eq(their_kinds.map(Some))
}

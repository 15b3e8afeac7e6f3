//! The tokens of a `.g4` file.

use lexgen::{Lexer, Span};

use crate::{File, Problem};

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(skip r"[\s\u{FEFF}]+")]
pub(super) enum Token {
    #[regex(r"//[^\n]*|/\*(?s:.)*?\*/")]
    Comment,
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
    Name,
    #[regex("[0-9]+")]
    Number,
    #[regex(r"'([^'\\\n]|\\.)*'")]
    Literal,
    /// A set in a lexer rule, or arguments in a parser rule.
    #[regex(r"\[([^\]\\]|\\(?s:.))*\]")]
    Brackets,
    /// An action, or the list after a word such as `options`.
    #[token("{", |lexer| lexer.delegate(find_closing_brace))]
    Braces,
    /// An operator, or something that only a parser rule may have.
    #[regex(r#"->|\.\.|::|[-:;|()?*+~.,=<>@#$\]^!]|"([^"\\\n]|\\.)*""#)]
    Mark,
}

/// Just enough of any language to find where an action ends.
#[derive(Lexer, Clone, Copy, PartialEq)]
#[lexer(skip r#"//[^\n]*|/\*(?s:.)*?\*/|"([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'|\\(?s:.)"#)]
#[lexer(skip("[^{}]", priority = 0))]
enum Embedded {
    #[token("{")]
    Open,
    #[token("}")]
    Close,
}

fn find_closing_brace(code: &mut Lexer<'_, Embedded>) -> bool {
    let mut depth = 1usize;
    for token in code.flatten() {
        depth = if token == Embedded::Open {
            depth + 1
        } else {
            depth - 1
        };
        if depth == 0 {
            return true;
        }
    }
    false
}

/// The tokens in a part of `file`.
pub(super) fn tokens(file: &File, part: Span) -> Result<Vec<(Token, Span)>, Problem> {
    let mut lexer = Token::lexer(&file.text()[..part.end]);
    lexer
        .seek(part.start)
        .expect("the part starts at a character");
    let mut tokens = Vec::new();
    for (token, span) in lexer.spanned() {
        let text = &file.text()[span.clone()];
        let cause = match (token, text.chars().next()) {
            (Ok(token), _) => {
                tokens.push((token, span));
                continue;
            }
            (_, Some('\'' | '"')) => "this literal does not end on its line".to_owned(),
            (_, Some('[')) => "this `[` is never closed".to_owned(),
            (_, Some('{')) => "this `{` is never closed".to_owned(),
            _ if text.starts_with("/*") => "this comment is never closed".to_owned(),
            (_, first) => format!("`{}` has no meaning here", String::from_iter(first)),
        };
        return Err(file.problem(span.start, cause));
    }
    Ok(tokens)
}

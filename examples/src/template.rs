//! A template language in which strings and code nest without limit, lexed with no callback:
//!
//! ```text
//! Dear {{ title ?? "friend ${ names[{ first: 0 }.first] }" }}, {# a {# nested #} note #} hello.
//! ```

use lexgen::Lexer;

#[rustfmt::skip]
#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(modes(Text, Tag, Braces, Quoted))]
#[lexer(skip_nested("{#", "#}", unterminated = "this note is never closed"))]
#[lexer(reject(end, "the file ends inside a tag", mode = Tag | Braces))]
#[lexer(reject(end, "the file ends inside a string", mode = Quoted))]
#[lexer(skip(r"\s+", mode = Tag | Braces))]
pub enum Token<'s> {
    #[regex(r"[^{]+|\{")]
    #[regex(r#"([^"\\$]|\\(?s:.))+|\$"#, mode = Quoted)] Text(&'s str),

    #[token("{{", push = Tag)] OpenTag,
    // Inside braces, `}}` is two closers, so it belongs to `Tag` alone.
    #[token("}}", mode = Tag, pop)] CloseTag,
    #[token("\"", mode = Tag | Braces, push = Quoted)] OpenQuote,
    #[token("\"", mode = Quoted, pop)] CloseQuote,
    #[token("${", mode = Quoted, push = Braces)] Interpolate,
    #[token("{", mode = Tag | Braces, push = Braces)] OpenBrace,
    #[token("}", mode = Braces, pop)] CloseBrace,

    #[regex(r"[_\p{XID_Start}]\p{XID_Continue}*", mode = Tag | Braces)] Name(&'s str),
    #[regex(r"[0-9]+(\.[0-9]+)?", mode = Tag | Braces)] Number(f64),
    #[regex(r"[-+*/|.,:()\[\]]|\?\?|[=!]=", mode = Tag | Braces)] Punctuation(&'s str),
}

//! Python, with the tokens of `tokenize` in version 3.11, where an f-string is one token.

use lexgen::Lexer;

#[rustfmt::skip]
#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq)]
#[lexer(skip r"[ \t\x0C]+")]
#[lexer(skip r"\\(\r\n?|\n)")]
#[lexer(layout(newline = Newline, indent = Indent, dedent = Dedent, open = Open, close = Close), trivia(Comment))]
#[lexer(define(
    digits = "[0-9](_?[0-9])*",
    exponent = "[eE][+-]?digits",
    float = r"(digits\.(digits)?|\.digits)exponent?|(digits)exponent",
    prefix = "(?i-u:[bfru]|[bf]r|r[bf])?",
    escape = r"\\\r\n|\\(?s:.)",
))]
pub enum Token {
    #[regex(r"[_\p{XID_Start}]\p{XID_Continue}*")] Name,

    #[regex("0(_?0)*|[1-9](_?[0-9])*|float|(float|digits)[jJ]")]
    #[regex("0[xX](_?[0-9A-Fa-f])+|0[oO](_?[0-7])+|0[bB](_?[01])+")] Number,

    // Two quotes are an empty string only if they do not open a long one.
    #[regex(r#"prefix("([^"\\\r\n]|escape)+"|'([^'\\\r\n]|escape)+'|""(?!")|''(?!'))"#, unterminated = "unterminated string")]
    #[regex(r#"prefix("""([^\\]|escape)*?"""|'''([^\\]|escape)*?''')"#, unterminated = "unterminated triple-quoted string")] String,

    #[regex(r"[-+*/%@&|^<>=:]=?|(\*\*|//|<<|>>)=?|[~,;.]|!=|->|\.\.\.")] Operator,
    #[regex(r"[(\[{]")] Open,
    #[regex(r"[)\]}]")] Close,
    #[regex(r"#[^\r\n]*")] Comment,
    #[regex(r"\r\n?|\n")] Newline,
    Indent,
    Dedent,
}

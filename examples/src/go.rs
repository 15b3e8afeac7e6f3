//! Go, with the tokens of `go/scanner`. A line break after a token that can end a statement is a semicolon, and so
//! is the end of the input.

use lexgen::Lexer;

#[rustfmt::skip]
#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq)]
#[lexer(define(
    decimal = "[0-9](_?[0-9])*",
    hex = "[0-9a-fA-F](_?[0-9a-fA-F])*",
    integer = "decimal|0[bB](_?[01])+|0[oO](_?[0-7])+|0[xX]_?hex",
    float = r"(decimal\.decimal?|\.decimal)([eE][+-]?decimal)?|decimal[eE][+-]?decimal|0[xX](_?hex(\.hex?)?|\.hex)[pP][+-]?decimal",
    body = r"([^*\n]|\*(?!/))*",
))]
#[lexer(skip r"[ \t\r]+|//[^\n]*|/\*body\*/")]
// A comment of several lines acts as a line break.
#[lexer(define(newline = r"\n|/\*body(\n(?&body))+\*/"), skip "newline")]
pub enum Token {
    #[token(";")]
    #[regex("newline", after = Name | Int | Float | Imaginary | Rune | String | Jump | Step | Close, priority = 3)]
    #[lexer(end, after = Name | Int | Float | Imaginary | Rune | String | Jump | Step | Close)] Semicolon,

    #[regex(r"[\pL_][\pL\p{Nd}_]*")] Name,
    #[regex("break|continue|fallthrough|return")] Jump,
    #[regex("case|chan|const|default|defer|else|for|func|go|goto|if|import|interface|map|package|range|select|struct|switch|type|var")] Keyword,

    #[regex("integer")] Int,
    #[regex("float")] Float,
    #[regex("(integer|float)i")] Imaginary,
    #[regex(r"'([^'\\\n]|\\.[^'\n]*)'")] Rune,
    #[regex(r#""([^"\\\n]|\\.)*"|`[^`]*`"#)] String,

    #[regex(r"([-+*/%&|^<>=!:]|<<|>>|&\^)=?|&&|\|\||<-|\.\.\.|[.,~]")] Operator,
    #[regex(r"\+\+|--")] Step,
    #[regex(r"[(\[{]")] Open,
    #[regex(r"[)\]}]")] Close,
}

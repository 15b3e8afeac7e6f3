//! Lua 5.4. A long string or comment closes with as many `=` as it opened with.

use lexgen::Lexer;

#[rustfmt::skip]
#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq)]
#[lexer(skip r"[ \t\n\v\f\r]+|^#![^\r\n]*")]
#[lexer(skip(r"--\[(?<level>=*)\[", until = "]{level}]", unterminated = "unfinished long comment"))]
// Any other comment ends with its line. It must not match a long opener, or it would be the longer match.
#[lexer(skip r"--(\[=*)?|--([^\[\r\n]|\[=*[^=\[\r\n])[^\r\n]*")]
pub enum Token {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")] Name,
    #[regex("and|break|do|else|elseif|end|false|for|function|goto|if|in|local|nil|not|or|repeat|return|then|true|until|while")] Keyword,

    #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    #[regex(r"0[xX]([[:xdigit:]]+\.?[[:xdigit:]]*|\.[[:xdigit:]]+)([pP][+-]?[0-9]+)?")] Number,

    #[regex(r#""([^"\\\r\n]|\\z[ \t\n\v\f\r]*|\\\r\n|\\\n\r|\\(?s:.))*""#, unterminated = "unfinished string")]
    #[regex(r#"'([^'\\\r\n]|\\z[ \t\n\v\f\r]*|\\\r\n|\\\n\r|\\(?s:.))*'"#, unterminated = "unfinished string")]
    #[regex(r"\[(?<level>=*)\[", until = "]{level}]", unterminated = "unfinished long string")] String,

    #[regex(r"[-+*/%^#&~|<>=(){}\[\];:,.]|//|<<|>>|[=~<>]=|::|\.\.\.?")] Operator,
}

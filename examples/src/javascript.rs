//! JavaScript (ES2024), with the tokens of acorn.
//!
//! A `/` divides after a token that can end an expression, and begins a regular expression after any other. For a
//! closing bracket that depends on what the bracket opened, which the modes remember. Only a parser can always
//! know. This lexer is wrong for a `/` after:
//!
//! - the `}` of a function or class that is an expression, which it takes for a statement;
//! - the `}` of a block that follows a label or a `case`, which it takes for an object;
//! - `yield` or `await` used as a name;
//! - a `++` or `--` that is a prefix, or a name that ends a statement with no semicolon, as in `break label`.

use lexgen::Lexer;

#[rustfmt::skip]
#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq)]
#[lexer(modes(Block, Head, Value, Template), mode_group(Code = Block | Head | Value))]
#[lexer(define(
    hex = "[0-9a-fA-F]",
    escape = r"\\u(hex{4}|\{hex+\})",
    name = r"([\p{ID_Start}$_]|escape)([\p{ID_Continue}$\u{200C}\u{200D}]|escape)*",
    digits = "[0-9](_?[0-9])*",
    radix = "0[xX]hex(_?hex)*|0[oO][0-7](_?[0-7])*|0[bB][01](_?[01])*",
    inline = r"[^\n\r\u{2028}\u{2029}]",
    atom = r"[(?&inline)--[/\\\[]]|\\inline|\[([(?&inline)--[\]\\]]|\\inline)*\]",
))]
#[lexer(skip(r"[\t\v\f\u{FEFF}\p{Zs}\n\r\u{2028}\u{2029}]+|//inline*", mode = Code))]
#[lexer(skip(r"/\*(?s:.)*?\*/", mode = Code, unterminated = "unterminated comment"))]
#[lexer(skip r"^#!inline*")]
#[lexer(reject(end, "unterminated template", mode = Template))]
pub enum Token {
    #[regex("#?name", mode = Code)] Name,
    // After a dot, a keyword is the name of a property.
    #[regex("if|while|for|with", mode = Code, not_after = Dot)]
    #[token("await", mode = Code, after = Control)] Control,
    #[regex("do|else|finally|try", mode = Code, not_after = Dot)] Clause,
    #[regex("await|case|default|delete|extends|in|instanceof|new|return|throw|typeof|void|yield", mode = Code, not_after = Dot | Control)]
    #[token("of", mode = Head, after = Name | CloseValue)] Prefix,

    #[regex(r"(digits(\.digits?)?|\.digits)([eE][+-]?digits)?|(digits|radix)n?", mode = Code)] Number,
    #[regex(r#""([^"\\\n\r]|\\\r\n|\\(?s:.))*"|'([^'\\\n\r]|\\\r\n|\\(?s:.))*'"#, mode = Code, unterminated = "unterminated string")] String,
    #[regex(r"/(?!\*)atom+/[a-z]*", mode = Code, not_after = Name | Number | String | Regex | Step | CloseValue | CloseTemplate, unterminated = "unterminated regular expression")] Regex,
    #[regex("/=?", mode = Code, after = Name | Number | String | Regex | Step | CloseValue | CloseTemplate)]
    #[regex(r"([-+*%&|^<>]|\*\*|<<|>>>?|&&|\|\||\?\?)=?|[=!](==?)?|[~?:,]|\.\.\.", mode = Code)] Operator,
    #[regex(r"\+\+|--", mode = Code)] Step,
    #[regex(r"\.|\?\.(?![0-9])", mode = Code)] Dot,
    #[regex(";|=>", mode = Code)] Separator,

    #[token("(", mode = Code, after = Control, push = Head)]
    #[token("(", mode = Code, not_after = Control, push = Value)]
    #[token("[", mode = Code, push = Value)]
    #[token("{", mode = Code, after = Operator | Prefix | OpenValue, push = Value)]
    #[token("${", mode = Template, push = Value)] OpenValue,
    #[token("{", mode = Code, not_after = Operator | Prefix | OpenValue, push = Block)] OpenBlock,
    #[regex(r"[)\]}]", mode = Value, pop)] CloseValue,
    #[regex("[)}]", mode = Block | Head, pop)] CloseBlock,

    #[token("`", mode = Code, push = Template)] OpenTemplate,
    #[regex(r"([^`\\$]|\\(?s:.)|\$(?!\{))+", mode = Template)] Text,
    #[token("`", mode = Template, pop)] CloseTemplate,
}

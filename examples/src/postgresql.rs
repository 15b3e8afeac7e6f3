//! PostgreSQL 18, after "Lexical Structure" in its manual. It fails where the server's scanner does, with no callback.
//!
//! Keywords are names here. The server also refuses a string whose `\x` and octal escapes do not spell valid text, which
//! is left to whoever decodes the string. A name may follow a parameter directly, as in `$1b`: the server refuses that,
//! but its scanner as pglast builds it does not.

use std::str::FromStr;

use lexgen::Lexer;

#[rustfmt::skip]
#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq)]
#[lexer(ties = first, skip r"[ \t\n\r\f\v]+")]
#[lexer(define(
    letter = r"[A-Za-z_[^\x00-\x7F]]",
    name = "letter(letter|[0-9$])*",
    remark = r"--[^\n\r]*",
    hex = "[0-9A-Fa-f]",
    digits = "[0-9](_?[0-9])*",
    decimal = r"digits(\.digits?)?|\.digits",
    // A string goes on after its closing quote if only space with a line break comes before another quote.
    gap = r"'[ \t\f\v]*remark?[\n\r]([ \t\n\r\f\v]|remark[\n\r])*'",
    plain = "([^']|''|gap)*",
    bits = "([^']|gap)*",
    unit = r"\\(u|U0000)",
    unicode = r"unit(?!0000|[dD][89a-fA-F])hex{4}|unit[dD][89abAB]hex{2}unit[dD][c-fC-F]hex{2}|\\U00(0[1-9a-fA-F]|10)hex{4}",
    escaped = r"([^'\\]|''|gap|\\[^uU]|unicode)*",
    // An operator stops where a comment starts.
    sign = r"\+|-(?!-)",
    standard = r"[*<>=]|/(?!\*)",
    special = "[~!@#%^&|`?]",
    symbol = "sign|standard|special",
))]
// The space after a closed string may begin a gap, so `unterminated` would take it for an open one.
#[lexer(reject(r"([uU]&)?'plain\z|[eE]'escaped\\?\z", "unterminated quoted string"))]
#[lexer(reject(r"[bBxX]'bits\z", "unterminated bit string"))]
#[lexer(reject(r#"[uU]&"([^"]|"")*\z"#, "unterminated quoted identifier"))]
#[lexer(reject(r#"([uU]&)?"""#, "zero-length quoted identifier"))]
#[lexer(reject(r"[eE]'escaped\\[uU]", "invalid Unicode escape"))]
#[lexer(reject("0[xXoObB]_?", "no digits after the prefix"))]
// These lose to a number of the same length, such as `0x1F` or `1e5`.
#[lexer(reject("decimal([eE][+-]|([eE][+-]?digits)?name)", "trailing junk after a number", priority = 0))]
pub enum Token {
    #[regex("remark")]
    #[nested("/*", "*/", unterminated = "unterminated /* comment")] Comment,

    #[regex("name")] Name,
    #[regex(r#""([^"]|"")+""#, unterminated = "unterminated quoted identifier")]
    #[regex(r#"[uU]&"([^"]|"")+""#)] QuotedName,

    #[regex("([uU]&)?'plain'|[eE]'escaped'")]
    #[regex(r"\$(?<tag>letter(letter|[0-9])*)?\$", until = "${tag}$", unterminated = "unterminated dollar-quoted string")] String,
    #[regex("[bBxX]'bits'")] Bits,

    // In `1..2`, the first dot is not the number's.
    #[regex(r"digits(\.digits|\.(?!\.))?|\.digits|decimal[eE][+-]?digits")]
    #[regex("0[xX](_?hex)+|0[oO](_?[0-7])+|0[bB](_?[01])+")] Number,
    #[regex(r"\$(?<number>[0-9]+)")] Parameter { number: i32 },

    // A longer one ends in a sign only if it has a special character, so that `a<-1` compares with -1.
    #[regex("sign|symbol*(standard|(?&special)symbol*)")] Operator(ShortEnough),
    #[regex(r#"::|:=|\.\.|[^"]"#)] Punctuation,
}

/// Proof that an operator's name fits the server's 63 bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ShortEnough;

impl FromStr for ShortEnough {
    type Err = ();

    fn from_str(operator: &str) -> Result<Self, ()> {
        if operator.len() < 64 {
            Ok(Self)
        } else {
            Err(())
        }
    }
}

//! rustc_lexer's tokens as those of the Rust example. The benchmarks use this too.

use lexgen_examples::rust::Token;
use rustc_lexer::{LiteralKind, TokenKind};

/// The example's token, `Some(None)` for an error, or `None` for white space. A keyword is an `Ident`.
#[inline(always)]
pub fn translate(kind: TokenKind) -> Option<Option<Token>> {
    macro_rules! by_name {
        ($($name:ident)*; $($literal:ident)*) => {
            match kind {
                TokenKind::Whitespace => return None,
                TokenKind::Unknown | TokenKind::BlockComment { terminated: false } => None,
                $(TokenKind::$name { .. } => Some(Token::$name),)*
                $(TokenKind::Literal { kind: LiteralKind::$literal { .. }, .. } => Some(Token::$literal),)*
            }
        };
    }
    Some(by_name! {
        LineComment BlockComment Ident RawIdent Lifetime Semi Comma Dot OpenParen CloseParen OpenBrace CloseBrace
        OpenBracket CloseBracket At Pound Tilde Question Colon Dollar Eq Not Lt Gt Minus And Or Plus Star Slash Caret Percent;
        Int Float Char Byte Str ByteStr RawStr RawByteStr
    })
}

/// The number of `token` once keywords, which come last in the enum, are made identifiers.
pub fn without_keywords(token: u16) -> u16 {
    if (Token::As as u16..=Token::SelfType as u16).contains(&token) {
        Token::Ident as u16
    } else {
        token
    }
}

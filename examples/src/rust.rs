//! Rust, with the tokens of the `rustc_lexer` crate, and keywords besides. As there, each punctuation
//! character is a token, which the parser joins to the next, and a literal includes its suffix. Only a raw
//! string does not, since it ends with its closer; the language allows no suffix on one.

use lexgen::Lexer;

#[rustfmt::skip]
#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq)]
#[lexer(skip r"\p{Pattern_White_Space}+")]
#[lexer(subpattern name = r"[_\p{XID_Start}]\p{XID_Continue}*")]
#[lexer(subpattern decimal = "[0-9][0-9_]*")]
#[lexer(subpattern exponent = "[eE][+-]?[0-9_]*")]
#[lexer(subpattern character = r"'([^'\\\n]|\\[^\n][^'\n]*)'(?&name)?")]
#[lexer(subpattern string = r#""([^"\\]|\\(?s:.))*"(?&name)?"#)]
pub enum Token {
    // rustc turns CRLF into LF before it lexes. A lone CR does not end the comment.
    #[regex(r"//([^\r\n]|\r[^\n])*")] LineComment,
    #[nested("/*", "*/", unterminated = "unterminated block comment")] BlockComment,
    #[regex("(?&name)")] Ident,
    #[regex("r#(?&name)")] RawIdent,
    #[regex(r"'[_\p{XID_Start}0-9]\p{XID_Continue}*")] Lifetime,

    #[regex("(0x[0-9A-Fa-f_]*|(?&decimal))(?&name)?")] Int,
    #[regex(r"(?&decimal)(\.(?&decimal)(?&exponent)?|(?&exponent))(?&name)?")]
    // Not in `1..2` or `1.max(2)`.
    #[regex(r"(?&decimal)\.(?![._\p{XID_Start}])")] Float,
    #[regex("(?&character)")] Char,
    #[regex("b(?&character)")] Byte,
    #[regex("(?&string)", unterminated = "unterminated string")] Str,
    #[regex("b(?&string)", unterminated = "unterminated byte string")] ByteStr,
    #[regex(r#"r(?<hashes>#*)""#, until = "\"{hashes}", unterminated = "unterminated raw string")] RawStr,
    #[regex(r#"br(?<hashes>#*)""#, until = "\"{hashes}", unterminated = "unterminated raw string")] RawByteStr,

    #[token(";")] Semi,
    #[token(",")] Comma,
    #[token(".")] Dot,
    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token("@")] At,
    #[token("#")] Pound,
    #[token("~")] Tilde,
    #[token("?")] Question,
    #[token(":")] Colon,
    #[token("$")] Dollar,
    #[token("=")] Eq,
    #[token("!")] Not,
    #[token("<")] Lt,
    #[token(">")] Gt,
    #[token("-")] Minus,
    #[token("&")] And,
    #[token("|")] Or,
    #[token("+")] Plus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("^")] Caret,
    #[token("%")] Percent,

    #[token("as")] As,
    #[token("async")] Async,
    #[token("await")] Await,
    #[token("break")] Break,
    #[token("const")] Const,
    #[token("continue")] Continue,
    #[token("crate")] Crate,
    #[token("dyn")] Dyn,
    #[token("else")] Else,
    #[token("enum")] Enum,
    #[token("extern")] Extern,
    #[token("false")] False,
    #[token("fn")] Fn,
    #[token("for")] For,
    #[token("if")] If,
    #[token("impl")] Impl,
    #[token("in")] In,
    #[token("let")] Let,
    #[token("loop")] Loop,
    #[token("match")] Match,
    #[token("mod")] Mod,
    #[token("move")] Move,
    #[token("mut")] Mut,
    #[token("pub")] Pub,
    #[token("ref")] Ref,
    #[token("return")] Return,
    #[token("static")] Static,
    #[token("struct")] Struct,
    #[token("super")] Super,
    #[token("trait")] Trait,
    #[token("true")] True,
    #[token("type")] Type,
    #[token("unsafe")] Unsafe,
    #[token("use")] Use,
    #[token("where")] Where,
    #[token("while")] While,
    #[token("self")] SelfValue,
    #[token("Self")] SelfType,
}

//! C, by hand.

use lexgen_examples::c::Token::{self, *};
use lexgen_peers::{ERROR, Sink};

use super::{skip, table};

const SPACE: [bool; 256] = table(&[(b'\t', b'\r'), (b' ', b' ')]);
const WORD: [bool; 256] = table(&[(b'0', b'9'), (b'A', b'Z'), (b'_', b'_'), (b'a', b'z')]);

pub fn lex(text: &str, mut sink: Sink<'_>) -> usize {
    let bytes = text.as_bytes();
    let mut pos = 0;
    loop {
        let start = skip(bytes, pos, &SPACE);
        let Some(&first) = bytes.get(start) else {
            return sink.len;
        };
        pos = start + 1;
        // The first of these continuations that fits, or else the last token.
        macro_rules! longest {
            ($($more:literal $token:ident,)* $otherwise:ident) => {
                $(if bytes[pos..].starts_with($more) {
                    pos += $more.len();
                    $token as u16
                } else)* { $otherwise as u16 }
            };
        }
        let kind = match first {
            b'A'..=b'Z' | b'a'..=b'z' | b'_' => {
                pos = skip(bytes, pos, &WORD);
                keyword(&bytes[start..pos]) as u16
            }
            b'0'..=b'9' => number(bytes, &mut pos),
            b'.' if bytes.get(pos).is_some_and(u8::is_ascii_digit) => number(bytes, &mut pos),
            b'"' => quoted(bytes, &mut pos, first, String),
            b'\'' => quoted(bytes, &mut pos, first, Character),
            b'/' => match comment_end(bytes, pos) {
                Some(end) => {
                    pos = end;
                    continue;
                }
                None => longest!(b"=" SlashEq, Slash),
            },
            b'\\' => {
                pos += usize::from(bytes.get(pos) == Some(&b'\r'));
                if bytes.get(pos) == Some(&b'\n') {
                    continue;
                }
                ERROR
            }
            b'(' => LParen as u16,
            b')' => RParen as u16,
            b'[' => LBracket as u16,
            b']' => RBracket as u16,
            b'{' => LBrace as u16,
            b'}' => RBrace as u16,
            b';' => Semicolon as u16,
            b',' => Comma as u16,
            b':' => Colon as u16,
            b'?' => Question as u16,
            b'~' => Tilde as u16,
            b'.' => longest!(b".." Ellipsis, Dot),
            b'#' => longest!(b"#" HashHash, Hash),
            b'+' => longest!(b"+" PlusPlus, b"=" PlusEq, Plus),
            b'-' => longest!(b">" Arrow, b"-" MinusMinus, b"=" MinusEq, Minus),
            b'*' => longest!(b"=" StarEq, Star),
            b'%' => longest!(b"=" PercentEq, Percent),
            b'&' => longest!(b"&" AmpAmp, b"=" AmpEq, Amp),
            b'|' => longest!(b"|" PipePipe, b"=" PipeEq, Pipe),
            b'^' => longest!(b"=" CaretEq, Caret),
            b'!' => longest!(b"=" BangEq, Bang),
            b'=' => longest!(b"=" EqEq, Eq),
            b'<' => longest!(b"=" LessEq, b"<=" ShlEq, b"<" Shl, Less),
            b'>' => longest!(b"=" GreaterEq, b">=" ShrEq, b">" Shr, Greater),
            _ => {
                pos = start + (first.leading_ones() as usize).max(1);
                ERROR
            }
        };
        sink.push(kind, start..pos);
    }
}

/// The end of the comment, if the slash before `pos` opens one.
#[inline(always)]
fn comment_end(bytes: &[u8], pos: usize) -> Option<usize> {
    match bytes.get(pos)? {
        b'/' => {
            Some(memchr::memchr(b'\n', &bytes[pos..]).map_or(bytes.len(), |length| pos + length))
        }
        // Slashes are rarer in comments than stars are.
        b'*' => memchr::memchr_iter(b'/', bytes.get(pos + 2..)?)
            .find(|at| bytes[pos + 1 + at] == b'*')
            .map(|at| pos + 3 + at),
        _ => None,
    }
}

#[inline(always)]
fn number(bytes: &[u8], pos: &mut usize) -> u16 {
    loop {
        *pos = skip(bytes, *pos, &WORD);
        match bytes.get(*pos) {
            Some(b'.') => *pos += 1,
            Some(b'+' | b'-') if matches!(bytes[*pos - 1], b'e' | b'E' | b'p' | b'P') => *pos += 1,
            _ => return Number as u16,
        }
    }
}

#[inline(always)]
fn quoted(bytes: &[u8], pos: &mut usize, quote: u8, token: Token) -> u16 {
    loop {
        *pos += match bytes[*pos..] {
            [] | [b'\n', ..] => return ERROR,
            [b'\\', b'\r', b'\n', ..] => 3,
            [b'\\', _, ..] => 2,
            [byte, ..] if byte == quote => break,
            _ => 1,
        };
    }
    *pos += 1;
    token as u16
}

#[rustfmt::skip]
#[inline(always)]
fn keyword(word: &[u8]) -> Token {
    match word {
        b"auto" => Auto, b"break" => Break, b"case" => Case, b"char" => Char,
        b"const" => Const, b"continue" => Continue, b"default" => Default, b"do" => Do,
        b"double" => Double, b"else" => Else, b"enum" => Enum, b"extern" => Extern,
        b"float" => Float, b"for" => For, b"goto" => Goto, b"if" => If,
        b"inline" => Inline, b"int" => Int, b"long" => Long, b"register" => Register,
        b"restrict" => Restrict, b"return" => Return, b"short" => Short, b"signed" => Signed,
        b"sizeof" => Sizeof, b"static" => Static, b"struct" => Struct, b"switch" => Switch,
        b"typedef" => Typedef, b"union" => Union, b"unsigned" => Unsigned, b"void" => Void,
        b"volatile" => Volatile, b"while" => While, b"_Alignas" => Alignas, b"_Alignof" => Alignof,
        b"_Atomic" => Atomic, b"_Bool" => Bool, b"_Complex" => Complex, b"_Generic" => Generic,
        b"_Imaginary" => Imaginary, b"_Noreturn" => Noreturn, b"_Static_assert" => StaticAssert, b"_Thread_local" => ThreadLocal,
        _ => Identifier,
    }
}

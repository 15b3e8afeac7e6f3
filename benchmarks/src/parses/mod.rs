//! Whole parsers that build one tree: by lexgen's toolkit, by logos with callbacks and `Peekable`, and with a lexer by hand.

pub mod json;
pub mod lua;
pub mod source;
pub mod toml;
pub mod toy;

use std::borrow::Cow;

/// A string's value as a logos callback or a lexer by hand makes it: borrowed if it has no backslash.
#[inline]
fn unquote(text: &str) -> Option<Cow<'_, str>> {
    let inside = &text[1..text.len() - 1];
    if inside.contains('\\') {
        return unescape(inside).map(Cow::Owned);
    }
    Some(Cow::Borrowed(inside))
}

fn unescape(mut rest: &str) -> Option<String> {
    let mut value = String::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        value.push_str(plain);
        rest = escape.get(1..)?;
        value.push(match escape.as_bytes()[0] {
            b'n' => '\n',
            b'r' => '\r',
            b't' => '\t',
            b'b' => '\u{8}',
            b'f' => '\u{C}',
            b'u' => {
                let first = code_unit(&mut rest)?;
                match char::from_u32(first.into()) {
                    Some(character) => character,
                    None => {
                        rest = rest.strip_prefix("\\u")?;
                        char::decode_utf16([first, code_unit(&mut rest)?])
                            .next()?
                            .ok()?
                    }
                }
            }
            own @ (b'"' | b'\\' | b'/') => own.into(),
            _ => return None,
        });
    }
    Some(value + rest)
}

fn code_unit(rest: &mut &str) -> Option<u16> {
    let (digits, after) = rest.split_at_checked(4)?;
    *rest = after;
    u16::from_str_radix(digits, 16).ok()
}

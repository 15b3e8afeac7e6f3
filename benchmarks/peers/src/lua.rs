//! The callbacks that logos needs for Lua.

use crate::Contestant;

/// The Lua example with fields.
pub static PARSER: Contestant = crate::parser!(
    logos,
    "lua_fields.rs",
    use crate::lua::{comment, long_string};
);

/// Takes the rest of a long string.
pub fn long_string<'s, T: logos::Logos<'s, Source = str>>(
    lexer: &mut logos::Lexer<'s, T>,
) -> Option<&'s str> {
    let level = lexer.slice().len() - 2;
    lexer.bump(end_of_closer(lexer.remainder().as_bytes(), level)?);
    Some(lexer.slice())
}

/// Takes the rest of a comment of either kind.
pub fn comment<'s, T: logos::Logos<'s, Source = str>>(lexer: &mut logos::Lexer<'s, T>) {
    let rest = lexer.remainder().as_bytes();
    let end = match level_of(rest, b'[') {
        Some(level) => end_of_closer(rest, level),
        None => memchr::memchr2(b'\r', b'\n', rest),
    };
    lexer.bump(end.unwrap_or(rest.len()));
}

/// How many `=` stand between the two `bracket`s with which `text` starts.
fn level_of(text: &[u8], bracket: u8) -> Option<usize> {
    let inside = text.strip_prefix(&[bracket])?;
    let level = inside.iter().take_while(|&&byte| byte == b'=').count();
    (inside.get(level) == Some(&bracket)).then_some(level)
}

fn end_of_closer(text: &[u8], level: usize) -> Option<usize> {
    let is_closer = |&start: &usize| level_of(&text[start..], b']') == Some(level);
    let start = memchr::memchr_iter(b']', text).find(is_closer)?;
    Some(start + level + 2)
}

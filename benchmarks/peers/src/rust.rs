//! The callbacks that logos needs for Rust.

/// Defines them for the type `$token`, in which `$s` is the source's lifetime.
macro_rules! callbacks {
    ($s:lifetime, $token:ty) => {
        use crate::rust::{block_comment_rest, raw_string_rest, takes_dot};

        fn take<$s>(lexer: &mut logos::Lexer<$s, $token>, (length, closed): (usize, bool)) -> bool {
            lexer.bump(length);
            closed
        }

        fn raw_string<$s>(lexer: &mut logos::Lexer<$s, $token>) -> bool {
            let hashes = lexer.slice().trim_matches(['b', 'r', '"']);
            take(lexer, raw_string_rest(hashes, lexer.remainder()))
        }

        fn block_comment<$s>(lexer: &mut logos::Lexer<$s, $token>) -> bool {
            take(lexer, block_comment_rest(lexer.remainder().as_bytes()))
        }

        fn int_or_float<$s>(lexer: &mut logos::Lexer<$s, $token>) -> $token {
            let is_float = takes_dot(lexer.slice(), lexer.remainder());
            lexer.bump(usize::from(is_float));
            if is_float { Token::Float } else { Token::Int }
        }
    };
}
pub(crate) use callbacks;

#[inline]
pub(crate) fn takes_dot(int: &str, rest: &str) -> bool {
    rest.strip_prefix('.').is_some_and(|rest| {
        !rest.starts_with(|next| matches!(next, '.' | '_') || unicode_ident::is_xid_start(next))
            && int.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'_'))
    })
}

pub(crate) fn raw_string_rest(hashes: &str, rest: &str) -> (usize, bool) {
    let mut ends = memchr::memchr_iter(b'"', rest.as_bytes()).map(|quote| quote + 1);
    match ends.find(|&end| rest[end..].starts_with(hashes)) {
        Some(end) => (end + hashes.len(), true),
        None => (rest.len(), false),
    }
}

pub(crate) fn block_comment_rest(rest: &[u8]) -> (usize, bool) {
    let mut pos = 0;
    let mut depth = 1;
    while let Some(offset) = memchr::memchr2(b'*', b'/', &rest[pos..]) {
        (pos, depth) = match rest[pos + offset..] {
            [b'*', b'/', ..] => (pos + offset + 2, depth - 1),
            [b'/', b'*', ..] => (pos + offset + 2, depth + 1),
            _ => (pos + offset + 1, depth),
        };
        if depth == 0 {
            return (pos, true);
        }
    }
    (rest.len(), false)
}

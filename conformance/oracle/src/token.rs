//! Tokens, in the form in which the tests compare them.

/// Offsets in the input.
pub type Span = std::ops::Range<usize>;

/// The number of the variant, or `None` for an error, and where.
pub type Lexed = (Option<usize>, Span);

/// A token, and a number that stands for its fields, or for what an error says.
pub type Described = (Lexed, u64);

/// A hash of some fields.
pub fn digest<S: AsRef<[u8]>>(fields: &[Option<S>]) -> u64 {
    let mut hash = 0u64;
    for field in fields {
        hash = hash.wrapping_mul(1009).wrapping_add(field.is_some().into());
        for &byte in field.as_ref().map_or(&[][..], S::as_ref) {
            hash = hash.wrapping_mul(257).wrapping_add(byte.into());
        }
    }
    hash
}

/// The number that stands for an error, given the name of its rule and its message. Only a grammar's own messages
/// count, which begin with a capital.
pub fn digest_error(rule: Option<&str>, message: &str) -> u64 {
    digest(&[
        rule,
        Some(message).filter(|message| message.starts_with(char::is_uppercase)),
    ])
}

/// The length of `text` up to and with its first `*`, or 0.
pub fn past_star(text: &[u8]) -> usize {
    text.iter()
        .position(|&byte| byte == b'*')
        .map_or(0, |at| at + 1)
}

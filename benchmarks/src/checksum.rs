//! Reads each token's kind and span once, from either side's buffer. Equal tokens give equal sums.

use lexgen::Tokens;
use lexgen_peers::{ERROR, kind};

pub fn of(tokens: impl Iterator<Item = (u16, u32, u32)>) -> u32 {
    let mut sum = 0u32;
    for (kind, start, end) in tokens {
        sum = sum.wrapping_add(u32::from(kind) + (start ^ end));
    }
    sum
}

/// The tokens of a buffer, as a `Sink` would have them.
pub fn columns<T>(buffer: &Tokens<T>) -> impl Iterator<Item = (u16, u32, u32)> {
    let (starts, ends) = buffer.offsets().unwrap_or_default();
    let tokens = buffer.kinds().iter().zip(starts.iter().zip(ends));
    tokens.map(|(token, (&start, &end))| (token.as_ref().map_or(ERROR, kind), start, end))
}

//! The preparation for Crochemore and Perrin's two-way search. That takes linear time and no memory, even for a text as
//! long as the input, and it can pause.
//!
//! The text is cut in two at a *critical* position. At each place the right part is compared first. A mismatch there
//! allows a shift past all that was compared, and one in the left part a shift by the text's period.

use core::cmp::Ordering;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Factorization {
    pub(super) len: usize,
    pub(super) critical: usize,
    pub(super) period: usize,
    /// How much of the text is known to match after a shift by `period`.
    pub(super) overlap: usize,
}

impl Factorization {
    /// `compare` orders the text's characters at two indices. From call to call, each index moves little on average.
    pub(super) fn new(len: usize, mut compare: impl FnMut(usize, usize) -> Ordering) -> Self {
        let ascending = greatest_suffix(len, &mut compare);
        let descending = greatest_suffix(len, |a, b| compare(a, b).reverse());
        let (critical, period) = ascending.max(descending);
        if (0..critical).all(|index| compare(index, index + period).is_eq()) {
            return Self {
                len,
                critical,
                period,
                overlap: len.saturating_sub(period),
            };
        }
        Self {
            len,
            critical,
            // The true period is at least this, which is all that the shift needs.
            period: critical.max(len - critical) + 1,
            overlap: 0,
        }
    }
}

/// The start and the period of the greatest suffix.
fn greatest_suffix(
    len: usize,
    mut compare: impl FnMut(usize, usize) -> Ordering,
) -> (usize, usize) {
    let mut start = 0;
    let mut period = 1;
    // The suffix that is being compared with the best, and how much of it has been equal.
    let mut candidate = 1;
    let mut equal = 0;
    while candidate + equal < len {
        let order = compare(start + equal, candidate + equal);
        if order.is_eq() && equal + 1 < period {
            equal += 1;
            continue;
        }
        if order.is_lt() {
            start = candidate;
            candidate += 1;
        } else {
            candidate += equal + 1;
        }
        if order.is_ne() {
            period = candidate - start;
        }
        equal = 0;
    }
    (start, period)
}

//! The number of members of a finite language.

use std::fmt;

use num_bigint::BigUint;

/// A natural number that is exact below 2¹⁶³⁸⁴. Past that it only says so: a tree automaton with n
/// states can accept 2^2ⁿ trees, which no memory could count.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Count(Option<BigUint>);

const MOST_BITS: u64 = 16_384;

impl Count {
    fn bounded(number: Option<BigUint>) -> Self {
        Self(number.filter(|number| number.bits() <= MOST_BITS))
    }

    /// Whether it is below the bound, so that it prints as its digits.
    pub fn is_exact(&self) -> bool {
        self.0.is_some()
    }

    /// The number, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        self.0.as_ref()?.try_into().ok()
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        Self::bounded(self.0.as_ref().zip(other.0.as_ref()).map(|(a, b)| a + b))
    }

    /// Neither may be zero if the other is past the bound.
    pub(crate) fn times(&self, other: &Self) -> Self {
        Self::bounded(self.0.as_ref().zip(other.0.as_ref()).map(|(a, b)| a * b))
    }
}

impl From<u64> for Count {
    fn from(number: u64) -> Self {
        Self(Some(number.into()))
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(number) => number.fmt(f),
            None => write!(f, "at least 2^{MOST_BITS}"),
        }
    }
}

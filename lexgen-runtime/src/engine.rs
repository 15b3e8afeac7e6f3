//! The ways to find tokens in bulk.

use core::cmp::Ordering;

/// A way to find tokens in bulk. They all find the same tokens. They compare by speed, with `Simd128` and `Neon`
/// between `Portable` and `Avx2`.
///
/// *Needs the feature `std`.*
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// The generated scanner, as the iterator uses it.
    Scalar,
    /// Lanes, read with plain code.
    Portable,
    /// Lanes, read with AVX2.
    Avx2,
    /// Lanes, walked and read with AVX-512 (VBMI2).
    Avx512,
    /// Lanes, read with NEON.
    Neon,
    /// Lanes, read with WebAssembly's SIMD128.
    Simd128,
}

impl Ord for Engine {
    fn cmp(&self, other: &Self) -> Ordering {
        self.rank().cmp(&other.rank())
    }
}

impl PartialOrd for Engine {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Engine {
    pub(crate) const COUNT: usize = Self::Avx512.rank() + 1;

    pub(crate) const fn rank(self) -> usize {
        match self {
            Self::Scalar => 0,
            Self::Portable => 1,
            Self::Simd128 => 2,
            Self::Neon => 3,
            Self::Avx2 => 4,
            Self::Avx512 => 5,
        }
    }
}

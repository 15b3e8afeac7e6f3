//! The ways to find tokens in bulk.

/// A way to find tokens in bulk. They all find the same tokens, and they compare by speed.
///
/// *Needs the feature `std`.*
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// The generated scanner, as the iterator uses it.
    Scalar,
    /// Lanes, read with plain code.
    Portable,
    /// Lanes, read with WebAssembly's SIMD128.
    Simd128,
    /// Lanes, read with NEON.
    Neon,
    /// Lanes, read with AVX2.
    Avx2,
    /// Lanes, walked and read with AVX-512 (VBMI2).
    Avx512,
}

impl Engine {
    pub(crate) const COUNT: usize = Self::Avx512 as usize + 1;
}

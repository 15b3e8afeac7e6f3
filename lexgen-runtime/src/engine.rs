//! The ways to find tokens in bulk.

use core::cmp::Ordering;

use crate::Lex;
use crate::vector::compact::Compactor;

/// A way to find tokens in bulk. They all find the same tokens. They compare by speed, with `Simd128` and `Neon`
/// between `Portable` and `Avx2`.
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
        let rank = |engine: &Self| match engine {
            Self::Scalar => 0,
            Self::Portable => 1,
            Self::Simd128 => 2,
            Self::Neon => 3,
            Self::Avx2 => 4,
            Self::Avx512 => 5,
        };
        rank(self).cmp(&rank(other))
    }
}

impl PartialOrd for Engine {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Engine {
    /// The fastest engine that `tokenize` can use for `T` on this processor. It uses the scanner all
    /// the same for short input, and for stretches in which it finds the scanner faster.
    ///
    /// ```
    /// #[derive(lexgen::Lexer)]
    /// enum Anchored {
    ///     #[regex("(?m)^#")]
    ///     Heading,
    /// }
    /// assert!(lexgen::Engine::for_grammar::<Anchored>() > lexgen::Engine::Scalar);
    /// ```
    pub fn for_grammar<'s, T: Lex<'s>>() -> Self {
        Compactor::new(Engine::Avx512).map_or(Engine::Scalar, Compactor::engine)
    }
}

//! The ways to find tokens in bulk.

use crate::Lex;

/// A way to find tokens in bulk. They all find the same tokens, and are in order of speed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
    /// assert_eq!(lexgen::Engine::for_grammar::<Anchored>(), lexgen::Engine::Scalar);
    /// ```
    pub fn for_grammar<'s, T: Lex<'s>>() -> Self {
        T::__lanes()
            .guesser::<T>(Engine::Avx512)
            .map_or(Engine::Scalar, |guesser| guesser.engine())
    }
}

//! What a lexer has shown to a callback, beyond the text of its token.
//!
//! A stream or an incremental lexer clears this, runs the callback, and then knows what its result can depend on.

use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The flags are atomic only so that the lexer stays `Sync`.
#[derive(Debug)]
pub(crate) struct Shown {
    /// The text after the token.
    pub(crate) remainder: AtomicBool,
    /// The token's offset, or the text before the token.
    pub(crate) place: AtomicBool,
    /// Whether the match then ended in an error, which a catch-all variant would hide.
    pub(crate) has_failed: bool,
}

impl Shown {
    /// A new lexer starts with this. A callback can put one in the place of its own, and nothing is then known of
    /// what it saw.
    #[inline(always)]
    pub(crate) fn everything() -> Self {
        Self {
            remainder: AtomicBool::new(true),
            place: AtomicBool::new(true),
            has_failed: false,
        }
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn nothing() -> Self {
        Self {
            remainder: AtomicBool::new(false),
            place: AtomicBool::new(false),
            has_failed: false,
        }
    }

    #[inline(always)]
    pub(crate) fn note_remainder(&self) {
        self.remainder.store(true, Relaxed);
    }

    #[inline(always)]
    pub(crate) fn note_place(&self) {
        self.place.store(true, Relaxed);
    }

    #[inline(always)]
    pub(crate) fn note_everything(&self) {
        self.note_remainder();
        self.note_place();
    }
}

//! Records what a lexer shows to a callback, beyond the text of its token.
//!
//! A stream or an incremental lexer clears the record, runs the callback, and then knows what its result can depend on.
//! A lexer that the callback makes from its own, by cloning, morphing or delegating, writes to the same record.

use core::sync::atomic::Ordering::Relaxed;

use super::shared_bool::SharedBool;

/// What a callback has been shown.
#[derive(Debug, Default)]
pub(crate) struct Shown {
    remainder: SharedBool,
    place: SharedBool,
    cut: SharedBool,
}

#[cfg(feature = "alloc")]
impl Shown {
    /// The text after the token.
    #[inline(always)]
    pub(crate) fn remainder(&self) -> bool {
        self.remainder.load(Relaxed)
    }

    /// The token's offset, or the text before the token.
    #[inline(always)]
    pub(crate) fn place(&self) -> bool {
        self.place.load(Relaxed)
    }

    /// An end of the tokens that is only the end of a partial source.
    #[inline(always)]
    pub(crate) fn cut(&self) -> bool {
        self.cut.load(Relaxed)
    }

    /// Clears the record, and gives a watcher that writes to it.
    #[inline(always)]
    pub(crate) fn watch(&self) -> Watcher<'_> {
        self.remainder.store(false, Relaxed);
        self.place.store(false, Relaxed);
        self.cut.store(false, Relaxed);
        Watcher(Some(self))
    }

    /// To be called after the callback, with its lexer's watcher. Nothing is known of what another lexer was shown.
    #[inline(always)]
    pub(crate) fn close(&self, watcher: Watcher<'_>) {
        if !watcher.0.is_some_and(|shown| core::ptr::eq(shown, self)) {
            Watcher(Some(self)).note_everything();
        }
    }
}

/// A lexer's link to the record, if anyone keeps one.
#[derive(Clone, Copy)]
pub(crate) struct Watcher<'s>(Option<&'s Shown>);

impl Watcher<'_> {
    pub(crate) const NONE: Self = Self(None);

    #[inline(always)]
    fn note(self, field: impl FnOnce(&Shown) -> &SharedBool) {
        if let Some(shown) = self.0 {
            field(shown).store(true, Relaxed);
        }
    }

    #[inline(always)]
    pub(crate) fn note_remainder(self) {
        self.note(|shown| &shown.remainder);
    }

    #[inline(always)]
    pub(crate) fn note_place(self) {
        self.note(|shown| &shown.place);
    }

    #[inline(always)]
    pub(crate) fn note_cut(self) {
        self.note(|shown| &shown.cut);
    }

    #[inline(always)]
    pub(crate) fn note_everything(self) {
        self.note_remainder();
        self.note_place();
    }
}

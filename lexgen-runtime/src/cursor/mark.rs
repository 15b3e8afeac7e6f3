//! Where a lexer was, for a cursor that must drop what it has peeked.

use crate::find::memo::Memo;
use crate::lexer::modes::Modes;
use crate::traits::Slice;
use crate::{Lex, Lexer, Source, Span};

/// All of a lexer that a token can change, but its modes.
///
/// Invariant: the source and the offsets were taken from a lexer together, so they keep the invariant on its token.
pub(crate) struct Place<'s, T: Lex<'s>> {
    source: &'s T::Source,
    base: usize,
    partial: bool,
    start: usize,
    end: usize,
    callback_count: u32,
    /// A copy, if one is cheap and a callback may have run since.
    extras: Option<T::Extras>,
}

/// A [`Place`] with its modes.
pub(crate) struct Mark<'s, T: Lex<'s>> {
    pub(super) place: Place<'s, T>,
    pub(super) modes: T::__Modes,
}

impl<'s, T: Lex<'s>> Place<'s, T> {
    /// It has no copy of the extras.
    #[inline(always)]
    pub(super) fn of(lexer: &Lexer<'s, T>) -> Self {
        Self {
            source: lexer.source,
            base: lexer.base,
            partial: lexer.partial,
            start: lexer.token.start,
            end: lexer.token.end,
            callback_count: lexer.callback_count,
            extras: None,
        }
    }

    #[inline(always)]
    pub(super) fn copy_extras(&mut self, lexer: &Lexer<'s, T>) {
        self.extras = T::__COPY_EXTRAS.map(|copy| copy(&lexer.extras));
    }

    fn copied_extras(&self) -> Option<T::Extras> {
        Some(T::__COPY_EXTRAS?(self.extras.as_ref()?))
    }

    /// Whether `lexer`, which has gone on from here, may have changed its extras for good.
    #[inline]
    pub(super) fn has_lost_extras(&self, lexer: &Lexer<'s, T>) -> bool {
        Lexer::<T>::HAS_HEAVY_EXTRAS && self.callback_count != lexer.callback_count
    }

    #[inline(always)]
    pub(super) fn span(&self) -> Span {
        self.base + self.start..self.base + self.end
    }

    #[inline]
    pub(super) fn slice(&self) -> Slice<'s, T> {
        let slice = self.source.slice(self.start..self.end);
        slice.expect("a lexer stops only between characters")
    }

    /// The source, and the token's offsets in it.
    pub(super) fn token(&self) -> (&'s T::Source, Span) {
        (self.source, self.start..self.end)
    }
}

impl<'s, T: Lex<'s>> Mark<'s, T> {
    #[inline]
    pub(super) fn of(lexer: &Lexer<'s, T>) -> Self {
        Self {
            place: Place::of(lexer),
            modes: lexer.modes,
        }
    }

    /// [`of`](Self::of) in place, which copies only the modes in use.
    #[inline(always)]
    pub(super) fn set(&mut self, lexer: &Lexer<'s, T>) {
        self.place = Place::of(lexer);
        self.modes.copy_from(&lexer.modes);
    }

    /// [`set`](Self::set), for a lexer that has run no code of the user's since it was here.
    #[inline(always)]
    pub(crate) fn advance(&mut self, lexer: &Lexer<'s, T>) {
        debug_assert!(core::ptr::eq(self.place.source, lexer.source));
        self.place.start = lexer.token.start;
        self.place.end = lexer.token.end;
        self.modes.follow(&lexer.modes);
    }

    /// To be called before any callback runs.
    #[inline(always)]
    pub(crate) fn copy_extras(&mut self, lexer: &Lexer<'s, T>) {
        self.place.copy_extras(lexer);
    }

    /// Puts `lexer` back here. If there is no copy of its extras, they stay as they are.
    pub(crate) fn restore(&self, lexer: &mut Lexer<'s, T>) {
        let place = &self.place;
        // First, since it may panic.
        if let Some(extras) = place.copied_extras() {
            lexer.extras = extras;
        }
        let view = lexer.view();
        lexer.source = place.source;
        lexer.base = place.base;
        lexer.partial = place.partial;
        lexer.token.set(place.start, place.end);
        lexer.modes.copy_from(&self.modes);
        if lexer.view() != view {
            lexer.memo = Memo::EMPTY;
        }
    }
}

impl<'s, T: Lex<'s>> Clone for Place<'s, T> {
    fn clone(&self) -> Self {
        Self {
            extras: self.copied_extras(),
            ..*self
        }
    }
}

//! The iterator: finds the next match, and gives it to the step.

use crate::find::front;
use crate::machine::{Action, Found};
use crate::{Lex, Lexer, Source};

type Item<'s, T> = Result<T, <T as Lex<'s>>::Error>;

impl<'s, T: Lex<'s>> Iterator for Lexer<'s, T> {
    type Item = Result<T, T::Error>;

    /// Only this shell is always inlined. The compiler inlines the front too where that has one caller.
    ///
    /// A simple token must be made here. Returned by a call, it would be stored in pieces and then copied whole,
    /// which stalls the processor.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        let action = self.move_to_next_match();
        if T::__MACHINE.is_simple(action) {
            return self.simple_token(action).map(Ok);
        }
        let mut item = None;
        self.step_until_item(action, &mut item);
        item
    }
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// Makes the next match the current token, and gives its action.
    ///
    /// This must not be a mere call of `next_match`. rustc inlines any function that looks that small, before it
    /// knows what the call will grow into, and every use of `next` would get a copy of the front.
    #[inline]
    fn move_to_next_match(&mut self) -> Action {
        let found = match front::find(
            T::__MACHINE,
            self.source.__bytes(),
            self.token.end,
            self.machine_mode(),
        ) {
            Ok(found) => found,
            Err(from) => {
                self.token.end = from;
                self.next_match_by_scanner()
            }
        };
        self.token.set(found.start, found.end);
        found.action
    }

    /// Steps from the current match until a step yields an item, or the tokens end.
    ///
    /// The item is no return value, since the caller's own would then have to be in memory.
    #[inline(never)]
    fn step_until_item(&mut self, action: Action, item: &mut Option<Item<'s, T>>) {
        let mut found = self.current_match(action);
        while found.action != Action::END {
            if let Some(yielded) = self.step(found) {
                // An error holds its span, and the caller may be a callback.
                if core::mem::take(&mut self.has_failed) {
                    self.watcher.note_place();
                }
                // This forgets only the caller's `None`.
                return core::mem::forget(item.replace(yielded));
            }
            found = self.next_match_by_scanner();
        }
        self.stop_at(found);
        *item = self.end_token().map(Ok);
    }

    /// The match after the current token, for a loop that has its own copy of the front.
    #[cfg(feature = "alloc")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next_match(&mut self) -> Found {
        match front::find(
            T::__MACHINE,
            self.source.__bytes(),
            self.token.end,
            self.machine_mode(),
        ) {
            Ok(found) => found,
            Err(from) => {
                self.token.end = from;
                self.next_match_by_scanner()
            }
        }
    }

    /// [`next_match`](Self::next_match), for a place that is not worth its own copy of the front.
    #[inline(always)]
    pub(crate) fn next_match_by_scanner(&mut self) -> Found {
        let action = T::__scan(
            self.source.__bytes(),
            self.partial,
            self.machine_mode(),
            &mut self.token,
            &mut self.memo,
        );
        self.current_match(action)
    }

    #[inline(always)]
    pub(crate) fn current_match(&self, action: Action) -> Found {
        Found::new(self.token.start, self.token.end, action)
    }

    /// Makes the current token empty, where `found` says that the tokens end.
    #[inline(always)]
    pub(crate) fn stop_at(&mut self, found: Found) {
        self.token.set(found.start, found.start);
        if self.partial {
            self.watcher.note_cut();
        }
    }
}

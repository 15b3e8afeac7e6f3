//! The iterator: finds the next match, and gives it to the step.

use crate::find;
use crate::machine::{Action, Found, Input};
use crate::traits::Item;
use crate::{Lex, Lexer, Source};

impl<'s, T: Lex<'s>> Iterator for Lexer<'s, T> {
    type Item = Result<T, T::Error>;

    /// Only this shell is always inlined. The compiler inlines the search for a match too where that has one caller.
    ///
    /// A simple token must be made here. Returned by a call, it would be stored in pieces and then copied whole,
    /// which stalls the processor.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        let action = self.next_simplified();
        if !T::__MACHINE.is_simple(action) {
            let mut item = None;
            self.step_until_item(action, &mut item);
            return item;
        }
        self.simple_token(action).map(Ok)
    }
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// [`move_to_next_match`](Self::move_to_next_match). If the match is a simple token but for its move, it also makes
    /// that, and gives the simple action.
    #[inline(always)]
    pub(super) fn next_simplified(&mut self) -> Action {
        let action = self.move_to_next_match();
        if T::__MACHINE.is_simple(action) {
            return action;
        }
        self.make_simple_move(action).unwrap_or(action)
    }

    /// Makes the next match that is no plain skip the current token, and gives its action.
    ///
    /// It has no loop of its own, out of which the compiler would hoist values that every token must then load and save.
    #[inline]
    fn move_to_next_match(&mut self) -> Action {
        let (input, mode) = (self.input(), self.machine_mode());
        if let Some(action) = find::without_call(T::__MACHINE, input, mode, &mut self.token) {
            return action;
        }
        let action = find::by_function(T::__MACHINE, input, mode, &mut self.token, &self.memo);
        if T::__MACHINE.is_whole_token(action) && !self.partial {
            return action;
        }
        self.pass_skips(action)
    }

    #[inline(never)]
    fn pass_skips(&mut self, action: Action) -> Action {
        let mut action = self.complete(action);
        while action == Action::SKIP {
            action = self.next_match().action;
        }
        action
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
            found = self.next_match_by_call();
        }
        *item = self.step_at_end(found).map(Ok);
    }

    /// Makes a match after the current token the current token. Only skips lie between the two.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next_match(&mut self) -> Found {
        let (input, mode) = (self.input(), self.machine_mode());
        let action = find::next_match(T::__MACHINE, input, mode, &mut self.token, &mut self.memo);
        let action = self.or_end_error(action);
        self.current_match(action)
    }

    /// [`next_match`](Self::next_match), for a place that is not worth its own copy of that.
    #[inline(always)]
    pub(crate) fn next_match_by_call(&mut self) -> Found {
        let action = self.next_action();
        self.current_match(action)
    }

    #[inline(never)]
    fn next_action(&mut self) -> Action {
        self.next_match().action
    }

    #[inline(always)]
    fn complete(&mut self, action: Action) -> Action {
        let (input, mode) = (self.input(), self.machine_mode());
        let action = find::complete(
            T::__MACHINE,
            input,
            mode,
            action,
            &mut self.token,
            &mut self.memo,
        );
        self.or_end_error(action)
    }

    #[inline(always)]
    fn or_end_error(&mut self, action: Action) -> Action {
        if !T::__MACHINE.contexts.end_errors.is_empty() && action == Action::END {
            return self.end_error().unwrap_or(action);
        }
        action
    }

    #[inline(always)]
    pub(crate) fn input(&self) -> Input<'s> {
        Input {
            bytes: self.source.__bytes(),
            partial: self.partial,
        }
    }

    #[inline(always)]
    pub(crate) fn current_match(&self, action: Action) -> Found {
        Found::new(self.token.start, self.token.end, action)
    }
}

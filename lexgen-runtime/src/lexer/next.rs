//! The one loop from matches to items. The iterator, the cursors, the buffer and streams each run it with their own [`Finder`].

use crate::find;
use crate::machine::{Action, Found, Input};
use crate::traits::Item;
use crate::{Lex, Lexer, Source};

/// Where a lexer's matches come from. All its methods must be given the same lexer.
pub(crate) trait Finder<'s, T: Lex<'s>> {
    /// Makes the next match the current token, and gives its action.
    fn find(&mut self, lexer: &mut Lexer<'s, T>) -> Action;

    /// The common cases of [`find`](Self::find), which are inlined. In any other it does nothing. If the match is a simple
    /// token but for its move, it also makes that, and gives the simple action.
    fn find_simplified(&mut self, lexer: &mut Lexer<'s, T>) -> Option<Action>;

    /// The part of [`find_simplified`](Self::find_simplified) that reads the lanes' guesses.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn take_guess(&mut self, _lexer: &mut Lexer<'s, T>) -> Option<Action> {
        None
    }

    /// To be called when the layout has put an item before the last match, which must then come again.
    #[inline(always)]
    fn put_back(&mut self) {}

    /// To be called when the lexer has been put in another place.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn find_again(&mut self, _lexer: &Lexer<'s, T>) {}

    /// To be called before code that may move the lexer. If that then panics, no guess is taken from the old place.
    /// It gives the place after which the next guess comes, if there is one.
    #[inline(always)]
    fn pause(&mut self, _lexer: &Lexer<'s, T>) -> Option<usize> {
        None
    }

    /// To be called after such code, with what [`pause`](Self::pause) gave.
    #[inline(always)]
    fn resume(&mut self, _lexer: &Lexer<'s, T>, _paused_at: Option<usize>) {}

    /// [`Lexer::step`] for the current match.
    #[inline(always)]
    fn step(&mut self, lexer: &mut Lexer<'s, T>, action: Action) -> Option<Item<'s, T>> {
        let paused_at = self.pause(lexer);
        let item = lexer.step(lexer.current_match(action));
        self.resume(lexer, paused_at);
        item
    }
}

/// The finder that asks the scanner for each match.
pub(crate) struct Scanning;

impl<'s, T: Lex<'s>> Finder<'s, T> for Scanning {
    #[inline(always)]
    fn find(&mut self, lexer: &mut Lexer<'s, T>) -> Action {
        lexer.scan_by_call()
    }

    #[inline(always)]
    fn find_simplified(&mut self, lexer: &mut Lexer<'s, T>) -> Option<Action> {
        let action = lexer.scan_past_skips();
        if T::__MACHINE.is_simple(action) {
            return Some(action);
        }
        Some(lexer.make_simple_move(action).unwrap_or(action))
    }
}

impl<'s, T: Lex<'s>> Iterator for Lexer<'s, T> {
    type Item = Result<T, T::Error>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        self.next_item(&mut Scanning)
    }
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// What the lexer yields next. Only this shell is always inlined. The compiler inlines the search for a match too
    /// where that has one caller.
    ///
    /// A simple token must be made here. Returned by a call, it would be stored in pieces and then copied whole,
    /// which stalls the processor.
    #[inline(always)]
    pub(crate) fn next_item(&mut self, finder: &mut impl Finder<'s, T>) -> Option<Item<'s, T>> {
        match self.next_action(finder) {
            Some(action) if T::__MACHINE.is_simple(action) => self.simple_token(action).map(Ok),
            action => {
                let mut item = None;
                self.step_until_item(finder, action, &mut item);
                item
            }
        }
    }

    /// [`Finder::find_simplified`], with the match laid out.
    #[inline(always)]
    pub(crate) fn next_action(&mut self, finder: &mut impl Finder<'s, T>) -> Option<Action> {
        let from = self.start_of_search()?;
        let action = finder.find_simplified(self)?;
        Some(self.laid_out(finder, from, action))
    }

    /// [`Finder::take_guess`], with the match laid out.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn next_guess(&mut self, finder: &mut impl Finder<'s, T>) -> Option<Action> {
        let from = self.start_of_search()?;
        let action = finder.take_guess(self)?;
        Some(self.laid_out(finder, from, action))
    }

    /// Where the current token ends, unless the next match's move must wait for an item that a layout may put first.
    #[inline(always)]
    fn start_of_search(&self) -> Option<usize> {
        (T::__MACHINE.moves.is_empty() || !self.is_between_lines()).then_some(self.token.end)
    }

    #[inline(always)]
    fn laid_out(&mut self, finder: &mut impl Finder<'s, T>, from: usize, action: Action) -> Action {
        if self.pass_within_line(action) {
            return action;
        }
        self.lay_out_past_skips(finder, from, action)
    }

    /// [`Finder::find`], with the match laid out. It passes plain skips.
    #[inline(never)]
    pub(crate) fn find_and_lay_out(&mut self, finder: &mut impl Finder<'s, T>) -> Action {
        self.find_laid_out(finder)
    }

    /// The same, for a caller that is worth its own copy.
    #[inline(always)]
    pub(crate) fn find_laid_out(&mut self, finder: &mut impl Finder<'s, T>) -> Action {
        loop {
            let from = self.token.end;
            let action = finder.find(self);
            if Self::HAS_LAYOUT {
                return self.lay_out_past_skips(finder, from, action);
            }
            if action != Action::SKIP {
                return action;
            }
        }
    }

    /// Lays out the current match, and the next ones while it is skipped.
    #[inline(never)]
    fn lay_out_past_skips(
        &mut self,
        finder: &mut impl Finder<'s, T>,
        mut from: usize,
        mut action: Action,
    ) -> Action {
        loop {
            if let Some(addition) = self.addition_before(from, action) {
                finder.put_back();
                return addition;
            }
            action = self.pass_if_simple(action);
            if action != Action::SKIP {
                return action;
            }
            from = self.token.end;
            action = finder.find(self);
        }
    }

    /// Steps from any current match until a step yields an item, or the tokens end.
    ///
    /// The item is no return value, since the caller's own would then have to be in memory.
    #[inline(never)]
    pub(crate) fn step_until_item(
        &mut self,
        finder: &mut impl Finder<'s, T>,
        mut found: Option<Action>,
        item: &mut Option<Item<'s, T>>,
    ) {
        let mut before_gathering = None;
        loop {
            let action = found
                .take()
                .unwrap_or_else(|| self.find_and_lay_out(finder));
            if T::__MACHINE.has_more && self.partial && !self.is_gathering(self.token.start) {
                before_gathering = Some(self.modes);
            }
            if action == Action::END {
                // More input may finish the gathered text, so a partial lexer stops where that starts.
                if let Some(modes) = before_gathering {
                    self.token.start = self.join(self.token.start);
                    self.modes = modes;
                }
                *item = self.step_at_end(self.current_match(action)).map(Ok);
                return;
            }
            if let Some(yielded) = finder.step(self, action) {
                // An error holds its span, and the caller may be a callback.
                if core::mem::take(&mut self.has_failed) {
                    self.watcher.note_place();
                }
                item.get_or_insert(yielded);
                return;
            }
        }
    }

    /// Makes the next match that is no plain skip the current token, and gives its action.
    ///
    /// It has no loop of its own, out of which the compiler would hoist values that every token must then load and save.
    #[inline]
    fn scan_past_skips(&mut self) -> Action {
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

    /// Makes a match after the current token the current token. Only skips lie between the two.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next_match(&mut self) -> Found {
        let (input, mode) = (self.input(), self.machine_mode());
        let action = find::next_match(T::__MACHINE, input, mode, &mut self.token, &mut self.memo);
        let action = self.or_end_error(action);
        self.current_match(action)
    }

    /// [`next_match`](Self::next_match), for a place that is not worth its own copy of that.
    #[inline(never)]
    pub(crate) fn scan_by_call(&mut self) -> Action {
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
        let may_fail = !T::__MACHINE.contexts.end_errors.is_empty() || T::__MACHINE.has_more;
        if may_fail && action == Action::END {
            return self
                .end_error()
                .or_else(|| self.unfinished_gathering())
                .unwrap_or(action);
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

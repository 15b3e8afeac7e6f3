//! Gives a cursor's lexer its next match: a guess of the lanes where that is right, and otherwise the scanner's.

use super::{Cursor, Item};
use crate::find::lanes::{Advice, Guide, Reader, Settings};
use crate::lexer::View;
use crate::machine::Action;
use crate::{Engine, Lex, Lexer, Source};

pub(super) struct Matches {
    /// `None` if lanes do not pay.
    guide: Option<Guide>,
    /// What the guide reads.
    view: View,
    /// Whether the guide's next guess follows the lexer's current token.
    in_step: bool,
    /// The guide need not be asked before the lexer has come this far.
    scan_until: usize,
}

impl Matches {
    #[inline]
    pub(super) fn new<'s, T: Lex<'s>>(lexer: &Lexer<'s, T>) -> Self {
        Self::with_settings(lexer, Settings::DEFAULT)
    }

    #[inline]
    fn with_settings<'s, T: Lex<'s>>(lexer: &Lexer<'s, T>, settings: Settings) -> Self {
        let guesser = lexer.guesser(settings, Reader::OneByOne);
        Self {
            guide: guesser.map(|guesser| Guide::new(guesser, lexer.token.end)),
            view: lexer.view(),
            in_step: false,
            scan_until: if guesser.is_some() { 0 } else { usize::MAX },
        }
    }

    /// To be called when the lexer has been put in another place.
    pub(super) fn find_again<'s, T: Lex<'s>>(&mut self, lexer: &Lexer<'s, T>) {
        if let Some(guide) = &mut self.guide {
            guide.rewind(lexer.token.end);
            self.in_step = false;
            self.scan_until = 0;
        }
    }

    /// What the lexer yields next. As in its own `next`, a simple token is made inline.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next_item<'s, T: Lex<'s>>(
        &mut self,
        lexer: &mut Lexer<'s, T>,
    ) -> Option<Item<'s, T>> {
        if lexer.token.end < self.scan_until {
            return lexer.next();
        }
        let action = self.move_to_next_match(lexer);
        if T::__MACHINE.is_simple(action) {
            return lexer.simple_token(action).map(Ok);
        }
        let mut item = None;
        self.step_until_item(lexer, action, &mut item);
        item
    }

    /// Makes the next match the current token, and gives its action.
    #[inline(always)]
    fn move_to_next_match<'s, T: Lex<'s>>(&mut self, lexer: &mut Lexer<'s, T>) -> Action {
        if self.in_step
            && let Some(Guide { block, .. }) = &mut self.guide
            && let Some(action) = lexer.simplify(block.code(block.next))
        {
            let span = block.span(block.next);
            lexer.token.set(span.start, span.end);
            block.next += 1;
            return action;
        }
        match self.take_guess(lexer) {
            Some(action) => action,
            None => lexer.next_match_by_call().action,
        }
    }

    /// Gets back in step if it can, and makes the next guess the current token if that is right.
    #[inline(never)]
    fn take_guess<'s, T: Lex<'s>>(&mut self, lexer: &mut Lexer<'s, T>) -> Option<Action> {
        let guide = self.guide.as_mut()?;
        if !core::mem::take(&mut self.in_step) {
            if lexer.view() != self.view {
                return None;
            }
            if let Advice::ScanUntil(end) = guide.advise(lexer.source.__bytes(), lexer.token.end) {
                self.scan_until = end;
                return None;
            }
            self.scan_until = 0;
        }
        let block = &mut guide.block;
        let action = lexer.action_for(block.code(block.next))?;
        let span = block.span(block.next);
        lexer.token.set(span.start, span.end);
        block.next += 1;
        self.in_step = true;
        Some(action)
    }

    /// Steps from the current match until a step yields an item, or the tokens end.
    #[inline(never)]
    fn step_until_item<'s, T: Lex<'s>>(
        &mut self,
        lexer: &mut Lexer<'s, T>,
        mut action: Action,
        item: &mut Option<Item<'s, T>>,
    ) {
        while action != Action::END {
            let found = lexer.current_match(action);
            // If a callback moves the lexer and then panics, the cursor must not go on from the old place.
            let was_in_step = core::mem::take(&mut self.in_step);
            let yielded = lexer.step(found);
            self.in_step = was_in_step && lexer.token.end == found.end && lexer.view() == self.view;
            if let Some(yielded) = yielded {
                // This forgets only the caller's `None`.
                return core::mem::forget(item.replace(yielded));
            }
            action = self.move_to_next_match(lexer);
        }
        *item = lexer.step_at_end(lexer.current_match(action)).map(Ok);
    }
}

impl Drop for Matches {
    fn drop(&mut self) {
        if let Some(guide) = self.guide.take() {
            guide.finish();
        }
    }
}

impl<'s, T: Lex<'s>> Cursor<'s, T> {
    /// `Cursor::from`, with no engine faster than `limit`.
    pub fn with_engine(lexer: Lexer<'s, T>, limit: Engine) -> Self {
        Self::with_settings(lexer, Settings::up_to(limit))
    }

    /// For tests: uses the lanes whether or not they pay.
    #[doc(hidden)]
    pub fn __forcing(lexer: Lexer<'s, T>, limit: Engine) -> Self {
        Self::with_settings(lexer, Settings::forcing(limit))
    }

    fn with_settings(lexer: Lexer<'s, T>, settings: Settings) -> Self {
        Self::with_matches(Matches::with_settings(&lexer, settings), lexer)
    }
}

//! Takes the lanes' guesses as matches. The scanner fills in wherever they are wrong or missing: at
//! the seams between lanes, and at whatever the lanes cannot follow.
//!
//! Lanes start the first mode afresh at each end of a token. So their guesses are the lexer's matches from
//! any end that the lexer shares, for as long as it stays in that mode, on that source, and in step.
//!
//! Each method returns whether the lexer may have more tokens.

use std::time::Instant;

use super::Tokens;
use super::fill::has_narrow_spans;
use crate::find::lanes::{Block, ESCAPE, Guesser, Guesses, Pace};
use crate::lexer::View;
use crate::lexer::modes::Modes;
use crate::machine::Found;
use crate::{Engine, Lex, Lexer, Source};

/// [`Tokens::adopt_from_threads`]. As a pointer, it is compiled only for those who ask for threads.
type AdoptFromThreads<'s, T> =
    fn(&mut Tokens<T, <T as Lex<'s>>::Error>, &mut Lexer<'s, T>, Guesser, bool) -> bool;

pub(super) struct Settings<'s, T: Lex<'s>> {
    pub(super) limit: Engine,
    /// Whether to use lanes and threads even where they do not pay.
    pub(super) forced: bool,
    pub(super) threads: Option<AdoptFromThreads<'s, T>>,
}

impl<'s, T: Lex<'s>> Settings<'s, T> {
    pub(super) const DEFAULT: Self = Self {
        limit: Engine::Avx512,
        forced: false,
        threads: None,
    };
}

impl<'s, T: Lex<'s, Error = E>, E> Tokens<T, E> {
    /// Appends the lexer's tokens but the last few, if lanes pay.
    #[inline]
    pub(super) fn adopt_from_lanes(
        &mut self,
        lexer: &mut Lexer<'s, T>,
        settings: Settings<'s, T>,
    ) -> bool {
        // One short block would not repay the set-up.
        let least = if settings.forced {
            Block::LEAST
        } else {
            2 * Block::LEAST
        };
        let left = lexer.source.len() - lexer.token.end;
        if left < least || lexer.partial || !has_narrow_spans(lexer) {
            return true;
        }
        if !settings.forced && !T::__lanes().are_worthwhile(left) {
            return true;
        }
        let Some(guesser) = T::__lanes().guesser::<T>(settings.limit) else {
            return true;
        };
        let view = lexer.view();
        if let Some(adopt_from_threads) = settings.threads
            && !adopt_from_threads(self, lexer, guesser, settings.forced)
        {
            return false;
        }
        self.adopt_blocks(lexer, view, guesser, settings.forced)
    }

    #[cfg(feature = "rayon")]
    pub(super) fn adopt_from_threads(
        &mut self,
        lexer: &mut Lexer<'s, T>,
        guesser: Guesser,
        forced: bool,
    ) -> bool {
        let view = lexer.view();
        let mut has_more = true;
        crate::find::lanes::threads::guess_ahead(
            guesser,
            lexer.source.__bytes(),
            lexer.token.end,
            forced,
            &mut |block| {
                // A callback may have moved the lexer back.
                if lexer.token.end < block.base() {
                    has_more = self.scan(lexer, block.base());
                }
                has_more = has_more && self.adopt(lexer, view, block);
                has_more && lexer.view() == view
            },
        );
        has_more
    }

    fn adopt_blocks(
        &mut self,
        lexer: &mut Lexer<'s, T>,
        view: View,
        guesser: Guesser,
        forced: bool,
    ) -> bool {
        let mut pace = Pace::load(guesser.pace);
        let mut block = Block::take_spare();
        let mut clock = Instant::now();
        let mut has_more = true;
        while has_more
            && lexer.view() == view
            && lexer.source.len() - lexer.token.end >= Block::LEAST
        {
            let start = lexer.token.end;
            if forced || pace.wants_lanes() {
                guesser.guess(&mut block, lexer.source.__bytes(), start);
                has_more = self.adopt(lexer, view, &block);
                // The block may have had no whole token, or none of this mode.
                if has_more && lexer.token.end <= block.middle() {
                    has_more = self.scan(lexer, block.middle());
                }
            } else {
                has_more = self.scan(lexer, start + Block::MOST);
            }
            let before = core::mem::replace(&mut clock, Instant::now());
            pace.record(lexer.token.end.saturating_sub(start), clock - before);
        }
        pace.store(guesser.pace);
        block.give_back();
        has_more
    }

    /// Appends the tokens of `block`, which was guessed in `view`.
    fn adopt(&mut self, lexer: &mut Lexer<'s, T>, view: View, block: &Block) -> bool {
        let mut guesses = block.guesses();
        while lexer.view() == view {
            let in_step = guesses.seek(lexer.token.end) && lexer.modes.current() == 0;
            if guesses.is_empty() {
                break;
            }
            if in_step && guesses.actions()[0] != ESCAPE {
                self.copy(lexer, view, &mut guesses);
                continue;
            }
            let until = if in_step {
                lexer.token.end + 1
            } else {
                guesses.span(0).end
            };
            if !self.scan(lexer, until) {
                return false;
            }
        }
        true
    }

    /// Takes some of `guesses`, which are right, and moves the lexer past them.
    ///
    /// All are first written as if they were plain, past `len`, where nobody reads them. Then each with code
    /// is given to the lexer in turn. One that leaves the lexer anywhere but at its own end, or yields no
    /// token, makes the later entries wrong, so they are left past `len`.
    #[inline]
    fn copy(&mut self, lexer: &mut Lexer<'s, T>, view: View, guesses: &mut Guesses<'_>) {
        let count = guesses.stretch();
        let first = self.len;
        self.write_as_plain(guesses, count);
        for index in guesses.coded().take_while(|&index| index < count) {
            let span = guesses.span(index);
            self.len = first + index;
            let Some(item) = lexer.step(Found::new(span.start, span.end, guesses.actions()[index]))
            else {
                return;
            };
            self.push(item, lexer);
            if lexer.token.end != span.end || lexer.modes.current() != 0 || lexer.view() != view {
                return;
            }
        }
        self.len = first + count;
        let last = guesses.span(count - 1);
        lexer.token.start = last.start;
        lexer.token.end = last.end;
        guesses.skip(count - 1);
    }

    /// Each column has a loop of its own, which the compiler vectorises.
    #[inline]
    fn write_as_plain(&mut self, guesses: &Guesses<'_>, count: usize) {
        self.make_room(count);
        let places = self.len..self.len + count;
        let base = guesses.base() as u32;
        for (start, &offset) in self.starts[places.clone()].iter_mut().zip(guesses.starts()) {
            *start = base + u32::from(offset);
        }
        for (end, &offset) in self.ends[places.clone()].iter_mut().zip(guesses.ends()) {
            *end = base + u32::from(offset);
        }
        for (kind, &action) in self.kinds[places].iter_mut().zip(guesses.actions()) {
            *kind = T::__plain::<true>(action);
        }
    }
}

//! Fills a buffer from a lexer: by lanes where they pay, and otherwise by the scanner.
//!
//! A callback may panic, and the buffer is then read by whoever catches that. So whenever a step may run
//! one, `len` counts exactly the tokens that are whole.

use core::ops::ControlFlow::{self, Break, Continue};

use super::Tokens;
use crate::machine::{Action, Found};
#[cfg(feature = "std")]
use crate::{Engine, find::lanes::Settings, lexer::matches::Matches};
use crate::{Lex, Lexer, Source};

impl<'s, T: Lex<'s, Error = E>, E> Tokens<T, E> {
    /// A new buffer with all the tokens that `lexer` has left. See [`fill`](Self::fill).
    pub fn from_lexer(lexer: &mut Lexer<'s, T>) -> Self {
        let mut tokens = Self::new();
        tokens.reserve(likely_most(lexer));
        tokens.fill(lexer);
        if tokens.kinds.capacity() > 256 {
            tokens.shrink_to_fit();
        }
        tokens
    }

    /// Replaces the contents with all the tokens that `lexer` has left. Callbacks run once each and in
    /// order, and the lexer keeps its extras and modes to be read afterwards. All the work is done on the
    /// calling thread.
    ///
    /// If a callback panics, the buffer holds the tokens before its match.
    pub fn fill(&mut self, lexer: &mut Lexer<'s, T>) {
        #[cfg(feature = "std")]
        self.fill_with(lexer, Engine::Avx512);
        #[cfg(not(feature = "std"))]
        {
            lexer.watcher.note_everything();
            self.clear();
            let _ = self.scan(lexer, usize::MAX);
        }
    }

    /// [`fill`](Self::fill), with no engine faster than `limit`.
    ///
    /// *Needs the feature `std`.*
    #[cfg(feature = "std")]
    pub fn fill_with(&mut self, lexer: &mut Lexer<'s, T>, limit: Engine) {
        self.fill_by(lexer, Settings::up_to(limit), |_, _, _| Continue(()));
    }

    /// [`fill`](Self::fill), with the help of the current rayon pool for an input of 2 MiB or more.
    /// Callbacks still run on the calling thread, so tokens and extras need not be `Send`.
    ///
    /// *Needs the feature `rayon`.*
    ///
    /// Like any call into rayon, it waits for a free worker, and on a worker it may run other jobs meanwhile.
    /// So hold no lock or borrow that those jobs need.
    ///
    /// ```
    /// # #[derive(lexgen::Lexer)]
    /// # enum Token { #[regex("[a-z]")] Letter }
    /// let mut tokens = lexgen::Tokens::new();
    /// tokens.par_fill(&mut Token::lexer("abc"));
    /// assert_eq!(tokens.len(), 3);
    /// ```
    #[cfg(feature = "rayon")]
    pub fn par_fill(&mut self, lexer: &mut Lexer<'s, T>) {
        self.fill_by(lexer, Settings::DEFAULT, Self::copy_from_threads);
    }

    /// For tests: uses the lanes whether or not they pay.
    #[cfg(feature = "std")]
    #[doc(hidden)]
    pub fn __fill_forcing(&mut self, lexer: &mut Lexer<'s, T>, limit: Engine) {
        self.fill_by(lexer, Settings::forcing(limit), |_, _, _| Continue(()));
    }

    /// For tests: uses the lanes and the threads whether or not they pay.
    #[cfg(feature = "rayon")]
    #[doc(hidden)]
    pub fn __par_fill_forcing(&mut self, lexer: &mut Lexer<'s, T>, limit: Engine) {
        self.fill_by(lexer, Settings::forcing(limit), Self::copy_from_threads);
    }

    /// `first` may append the first tokens.
    #[cfg(feature = "std")]
    #[inline]
    fn fill_by(
        &mut self,
        lexer: &mut Lexer<'s, T>,
        mut settings: Settings,
        first: impl FnOnce(&mut Self, &mut Lexer<'s, T>, &mut Matches) -> ControlFlow<()>,
    ) {
        lexer.watcher.note_everything();
        self.clear();
        settings.takes_runs = true;
        let mut matches = Matches::new(lexer, settings);
        if matches.guide.is_none() || !has_narrow_spans(lexer) {
            let _ = self.scan(lexer, usize::MAX);
        } else if first(self, lexer, &mut matches).is_continue() {
            let _ = self.copy(lexer, &mut matches, usize::MAX);
        }
    }

    /// Appends tokens from the scanner until one ends at or after `until`. It breaks if the tokens end.
    #[inline(never)]
    pub(super) fn scan(&mut self, lexer: &mut Lexer<'s, T>, until: usize) -> ControlFlow<()> {
        while has_narrow_spans(lexer) {
            if self.len == self.kinds.len() {
                self.make_room(likely_most(lexer).min(1024));
            }
            let Some(found) = self.scan_simple(lexer, until) else {
                if lexer.token.end >= until {
                    return Continue(());
                }
                continue;
            };
            if found.action == Action::END {
                if let Some(token) = lexer.step_at_end(found) {
                    self.push(Ok(token), lexer);
                }
                return Break(());
            }
            if let Some(item) = lexer.step(found) {
                self.push(item, lexer);
                if lexer.token.end >= until {
                    return Continue(());
                }
            }
        }
        self.finish_wide(lexer);
        Break(())
    }

    /// Appends simple tokens until the room is used up, or one ends at or after `until`. Or else it stops at a match
    /// that is not simple, and returns that.
    #[inline(always)]
    fn scan_simple(&mut self, lexer: &mut Lexer<'s, T>, until: usize) -> Option<Found> {
        let mut len = self.len;
        let offsets = self.starts[len..].iter_mut().zip(&mut self.ends[len..]);
        let mut other = None;
        for (kind, (start, end)) in self.kinds[len..].iter_mut().zip(offsets) {
            let found = lexer.next_match();
            if !T::__MACHINE.is_simple(found.action) {
                other = Some(found);
                break;
            }
            *kind = lexer.simple_token(found.action);
            *start = found.start as u32;
            *end = found.end as u32;
            len += 1;
            if found.end >= until {
                break;
            }
        }
        self.len = len;
        other
    }

    /// Appends the lexer's current token, for which there is room.
    #[inline(always)]
    pub(super) fn push(&mut self, item: Result<T, E>, lexer: &Lexer<'s, T>) {
        let index = self.len;
        self.kinds[index] = match item {
            Ok(token) => Some(token),
            Err(error) => {
                self.errors.push((index, error));
                None
            }
        };
        self.starts[index] = lexer.token.start as u32;
        self.ends[index] = lexer.token.end as u32;
        self.len += 1;
        if !has_narrow_spans(lexer) {
            self.widen(lexer);
        }
    }

    /// Gives every token a wide span. The last is the lexer's current token.
    #[cold]
    fn widen(&mut self, lexer: &Lexer<'s, T>) {
        for index in self.wide.len()..self.len - 1 {
            self.wide
                .push(self.starts[index] as usize..self.ends[index] as usize);
        }
        self.wide.push(lexer.token_span());
    }

    #[cold]
    fn finish_wide(&mut self, lexer: &mut Lexer<'s, T>) {
        while let Some(item) = lexer.next() {
            self.make_room(1);
            self.push(item, lexer);
            // A callback may have gone on to a shorter source.
            if self.wide.len() < self.len {
                self.widen(lexer);
            }
        }
    }
}

/// Whether the lexer's spans are its offsets, and fit in 32 bits. Only in a stream's callback does a source
/// start anywhere but at 0.
#[inline(always)]
fn has_narrow_spans<'s, T: Lex<'s>>(lexer: &Lexer<'s, T>) -> bool {
    lexer.base == 0 && u32::try_from(lexer.source.len()).is_ok()
}

/// Few texts have more tokens than this.
fn likely_most<'s, T: Lex<'s>>(lexer: &Lexer<'s, T>) -> usize {
    (lexer.source.len() - lexer.token.end) / 3 + 1
}

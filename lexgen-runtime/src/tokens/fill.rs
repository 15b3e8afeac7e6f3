//! Fills a buffer from a lexer: by lanes where they pay, and otherwise by the scanner.
//!
//! A callback may panic, and the buffer is then read by whoever catches that. So whenever a step may run
//! one, `len` counts exactly the tokens that are whole.

use core::ops::ControlFlow::{self, Break, Continue};

use super::Tokens;
use crate::lexer::next::{Finder, Scanning};
use crate::machine::Action;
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
            let _ = self.take_each(lexer, &mut Scanning, usize::MAX);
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
        self.fill_by(
            lexer,
            Settings::up_to(Engine::Avx512),
            Self::copy_from_threads,
        );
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
        settings.takes_runs = !Lexer::<T>::HAS_LAYOUT;
        let mut matches = Matches::new(lexer, settings);
        if matches.guide.is_none() || !has_narrow_spans(lexer) {
            let _ = self.take_each(lexer, &mut Scanning, usize::MAX);
        } else if first(self, lexer, &mut matches).is_continue() {
            let _ = self.copy(lexer, &mut matches, usize::MAX);
        }
    }

    /// Appends tokens one by one, until one ends at or after `until`. It breaks if the tokens end.
    #[inline(never)]
    pub(super) fn take_each(
        &mut self,
        lexer: &mut Lexer<'s, T>,
        finder: &mut impl Finder<'s, T>,
        until: usize,
    ) -> ControlFlow<()> {
        while has_narrow_spans(lexer) {
            if self.len == self.kinds.len() {
                self.make_room(likely_most(lexer).min(self.len.clamp(128, 1024)));
            }
            if let Some(action) = self.take_simple(lexer, finder, until) {
                self.step(lexer, finder, action)?;
            }
            if lexer.token.end >= until {
                return Continue(());
            }
        }
        self.finish_wide(lexer);
        Break(())
    }

    /// Appends simple tokens until the room is used up, or one ends at or after `until`. Or else it stops at a match
    /// that is not simple, and returns its action.
    #[inline(always)]
    fn take_simple(
        &mut self,
        lexer: &mut Lexer<'s, T>,
        finder: &mut impl Finder<'s, T>,
        until: usize,
    ) -> Option<Action> {
        let mut len = self.len;
        let offsets = self.starts[len..].iter_mut().zip(&mut self.ends[len..]);
        let mut other = None;
        for (kind, (start, end)) in self.kinds[len..].iter_mut().zip(offsets) {
            let action = lexer
                .next_action(finder)
                .unwrap_or_else(|| lexer.find_and_lay_out(finder));
            let found = lexer.current_match(action);
            if !T::__MACHINE.is_simple(action) {
                other = Some(action);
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

    /// Appends the next item from the current match on, for which there is room. It breaks if the tokens end.
    #[inline(always)]
    pub(super) fn step(
        &mut self,
        lexer: &mut Lexer<'s, T>,
        finder: &mut impl Finder<'s, T>,
        action: Action,
    ) -> ControlFlow<()> {
        let mut item = None;
        lexer.step_until_item(finder, Some(action), &mut item);
        let Some(item) = item else {
            return Break(());
        };
        self.push(item, lexer);
        Continue(())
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

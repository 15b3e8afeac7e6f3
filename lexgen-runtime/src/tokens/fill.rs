//! Fills a buffer from a lexer: by lanes where they pay, and otherwise by the scanner.

use core::ops::ControlFlow::{Break, Continue};

use super::Tokens;
#[cfg(feature = "std")]
use crate::lanes::{self, Engine};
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
    /// order, and the lexer keeps its extras and modes to be read afterwards.
    pub fn fill(&mut self, lexer: &mut Lexer<'s, T>) {
        #[cfg(feature = "std")]
        self.fill_by(lexer, |lexer, tokens| lanes::run(lexer, tokens, Engine::Avx512, false));
        #[cfg(not(feature = "std"))]
        self.fill_by(lexer, |_, _| ());
    }

    /// [`fill`](Self::fill), with no engine faster than `limit`.
    #[cfg(feature = "std")]
    pub fn fill_with(&mut self, lexer: &mut Lexer<'s, T>, limit: Engine) {
        self.fill_by(lexer, |lexer, tokens| lanes::run(lexer, tokens, limit, false));
    }

    /// For tests: uses the lanes whether or not they pay.
    #[cfg(feature = "std")]
    #[doc(hidden)]
    pub fn __fill_forcing(&mut self, lexer: &mut Lexer<'s, T>, limit: Engine) {
        self.fill_by(lexer, |lexer, tokens| lanes::run(lexer, tokens, limit, true));
    }

    #[inline]
    fn fill_by(&mut self, lexer: &mut Lexer<'s, T>, most: impl FnOnce(&mut Lexer<'s, T>, &mut Self)) {
        self.clear();
        // Only in a stream's callback does a source start anywhere but at 0.
        if lexer.base != 0 || u32::try_from(lexer.source.len()).is_err() {
            return self.fill_wide(lexer);
        }
        most(lexer, self);
        self.scan(lexer, usize::MAX);
    }

    #[cold]
    fn fill_wide(&mut self, lexer: &mut Lexer<'s, T>) {
        while self.scan(lexer, 0) {
            self.wide.push(lexer.span());
        }
    }

    /// Appends tokens from the scanner until one ends at or after `until`. Returns whether one did.
    #[inline(never)]
    pub(super) fn scan(&mut self, lexer: &mut Lexer<'s, T>, until: usize) -> bool {
        loop {
            if self.len == self.kinds.len() {
                self.make_room(likely_most(lexer).min(1024));
            }
            let room = self.kinds.len();
            let (kinds, starts, ends) = (&mut self.kinds[..room], &mut self.starts[..room], &mut self.ends[..room]);
            // For plain tokens the position stays in a register, and the lexer is told of it afterwards.
            let (mut index, mut span) = (self.len, lexer.start..lexer.end);
            while index < room {
                let found = lexer.scan_from(span.end);
                if found.action < T::__MACHINE.plain_actions {
                    (kinds[index], span) = (T::__plain::<false>(found.action), found.start..found.end);
                } else {
                    let flow = lexer.conclude(found, None);
                    span = lexer.start..lexer.end;
                    match flow {
                        Break(Some(item)) => kinds[index] = item.map_err(|error| self.errors.push((index, error))).ok(),
                        Break(None) => {
                            self.len = index;
                            return false;
                        }
                        Continue(()) => continue,
                    }
                }
                (starts[index], ends[index]) = (span.start as u32, span.end as u32);
                index += 1;
                if span.end >= until {
                    break;
                }
            }
            (self.len, lexer.start, lexer.end) = (index, span.start, span.end);
            if span.end >= until {
                return true;
            }
        }
    }
}

/// Few texts have more tokens than this.
fn likely_most<'s, T: Lex<'s>>(lexer: &Lexer<'s, T>) -> usize {
    (lexer.source.len() - lexer.end) / 3 + 1
}

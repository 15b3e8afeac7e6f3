//! Turns the lanes' guesses into tokens. The scanner fills in wherever they are wrong or missing: at
//! the seams between lanes, and at whatever the lanes cannot follow.

use super::Tokens;
use crate::lanes::{Block, ESCAPE, Guesses, Receiver};
use crate::lexer::modes::Modes;
use crate::machine::Found;
use crate::{Lex, Lexer};

impl<'s, T: Lex<'s, Error = E>, E> Receiver<'s, T> for Tokens<T, E> {
    #[inline]
    fn scan(&mut self, lexer: &mut Lexer<'s, T>, until: usize) -> bool {
        Tokens::scan(self, lexer, until)
    }

    fn adopt(&mut self, lexer: &mut Lexer<'s, T>, block: &Block) -> bool {
        let mut guesses = block.guesses();
        loop {
            // Lanes start the first mode afresh at each end of a token. So from an end that the lexer
            // shares, their guesses are its tokens.
            let in_step = guesses.seek(lexer.end) && lexer.modes.current() == 0;
            if guesses.is_empty() {
                return true;
            }
            if in_step && guesses.actions()[0] != ESCAPE {
                self.copy(lexer, &mut guesses);
            } else if !self.scan(lexer, if in_step { lexer.end + 1 } else { guesses.span(0).end }) {
                return false;
            }
        }
    }
}

impl<'s, T: Lex<'s, Error = E>, E> Tokens<T, E> {
    /// Takes some of `guesses`, which are right, and moves the lexer past them. They are copied
    /// wholesale, and then those with an action to run are patched. An action that skips, moves the
    /// lexer or changes its mode undoes the rest.
    #[inline]
    fn copy(&mut self, lexer: &mut Lexer<'s, T>, guesses: &mut Guesses<'_>) {
        let (count, first) = (guesses.stretch(), self.len());
        let base = guesses.base() as u32;
        self.make_room(count);
        self.len += count;
        let absolute = |(to, &from): (&mut u32, &u16)| *to = base + u32::from(from);
        self.starts[first..self.len].iter_mut().zip(guesses.starts()).for_each(absolute);
        self.ends[first..self.len].iter_mut().zip(guesses.ends()).for_each(absolute);
        self.kinds[first..self.len]
            .iter_mut()
            .zip(guesses.actions())
            .for_each(|(kind, &action)| *kind = T::__plain::<true>(action));

        for index in guesses.coded().take_while(|&index| index < count) {
            let (span, at) = (guesses.span(index), first + index);
            (lexer.start, lexer.end) = (span.start, span.end);
            let item = lexer.act(Found::new(span.start, span.end, guesses.actions()[index]));
            let kept = usize::from(item.is_some());
            self.kinds[at] = item.and_then(|item| item.map_err(|error| self.errors.push((at, error))).ok());
            if kept == 0 || (lexer.start..lexer.end) != span || lexer.modes.current() != 0 {
                (self.starts[at], self.ends[at]) = (lexer.span().start as u32, lexer.span().end as u32);
                self.len = at + kept;
                return;
            }
        }
        let last = guesses.span(count - 1);
        (lexer.start, lexer.end) = (last.start, last.end);
        guesses.skip(count - 1);
    }
}

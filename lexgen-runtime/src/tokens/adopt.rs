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
        let (count, first, base) = (guesses.stretch(), self.len(), guesses.base() as u32);
        self.make_room(count);
        self.len += count;
        let (kinds, starts, ends) =
            (&mut self.kinds[first..][..count], &mut self.starts[first..][..count], &mut self.ends[first..][..count]);
        let (actions, absolute) =
            (&guesses.actions()[..count], |(to, &from): (&mut u32, &u16)| *to = base + u32::from(from));
        starts.iter_mut().zip(guesses.starts()).for_each(absolute);
        ends.iter_mut().zip(guesses.ends()).for_each(absolute);
        kinds.iter_mut().zip(actions).for_each(|(kind, &action)| *kind = T::__plain::<true>(action));

        for index in guesses.coded().take_while(|&index| index < count) {
            let span = starts[index] as usize..ends[index] as usize;
            (lexer.start, lexer.end) = (span.start, span.end);
            let item = lexer.act(Found::new(span.start, span.end, actions[index]));
            let kept = usize::from(item.is_some());
            match item {
                Some(Ok(token)) => kinds[index] = Some(token),
                Some(Err(error)) => self.errors.push((first + index, error)),
                None => {}
            }
            if kept == 0 || (lexer.start..lexer.end) != span || lexer.modes.current() != 0 {
                (starts[index], ends[index]) = (lexer.start as u32, lexer.end as u32);
                self.len = first + index + kept;
                return;
            }
        }
        (lexer.start, lexer.end) = (starts[count - 1] as usize, ends[count - 1] as usize);
        guesses.skip(count - 1);
    }
}

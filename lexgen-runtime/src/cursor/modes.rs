//! What changes how the text after the last taken token is read: modes, flags, brackets, and giving back.
//!
//! Each change drops the peeked tokens, and leaves the extras as a plain lexer would have them. If that cannot be done,
//! a method that returns a `Result` fails, and any other does not compile.

use super::Cursor;
use crate::error::Reason;
use crate::lexer::flags;
use crate::lexer::modes::Modes;
use crate::lexer::next::Finder;
use crate::lexer::rewind::shortened;
use crate::{Error, ErrorKind, Grammar, HasFlags, InvalidOffset, Lex, Lexer};

impl<'s, T: Lex<'s>> Cursor<'s, T> {
    /// Takes the last `n` bytes off the token that was last taken, to be read again. This splits `>>` into two. The
    /// peeked tokens are dropped.
    ///
    /// # Errors
    ///
    /// As [`Lexer::give_back`], or if the extras own memory and a peeked token's callback has run. Nothing has then changed.
    pub fn give_back(&mut self, n: usize) -> Result<(), InvalidOffset> {
        let (source, token) = match self.peeked.mark() {
            Some(mark) => mark.place.token(),
            None => (
                self.lexer.source,
                self.lexer.token.start..self.lexer.token.end,
            ),
        };
        let end = shortened(source, token, n)?;
        if self.has_lost_extras() {
            return Err(InvalidOffset(Reason::PeekedCallback));
        }
        self.drop_peeked();
        self.lexer.token.end = end;
        self.finder.find_again(&self.lexer);
        Ok(())
    }

    fn modes(&self) -> &T::__Modes {
        self.peeked
            .mark()
            .map_or(&self.lexer.modes, |mark| &mark.modes)
    }

    /// The lexer as it was after the token that was last taken.
    fn restored(&mut self) -> &mut Lexer<'s, T> {
        const {
            assert!(
                !Lexer::<T>::HAS_HEAVY_EXTRAS,
                "this call must undo what the callbacks of peeked tokens did to the extras, which needs a cheap copy of them\n\
                 help: derive `Clone` for the extras, and keep any part that owns memory behind a reference, such as `&RefCell<Vec<_>>`\n\
                 help: or use `push_mode` and `pop_mode`, or set up the `Lexer` before you make the cursor"
            );
        }
        self.drop_peeked();
        &mut self.lexer
    }

    /// The same, for extras of any type.
    fn try_restored(&mut self) -> Result<&mut Lexer<'s, T>, Error> {
        if self.has_lost_extras() {
            return Err(Error::new(ErrorKind::PeekedCallback).at(self.span()));
        }
        self.drop_peeked();
        Ok(&mut self.lexer)
    }
}

/// Each of these acts just after the token that was last taken. A change drops the peeked tokens, and undoes what their
/// callbacks did to the extras. So if callbacks have extras that own memory, such as a `Vec`, `set_mode`, `set_flag` and
/// `close_brackets` do not compile. Keep such a value behind a reference.
///
/// ```compile_fail,E0080
/// #[derive(lexgen::Lexer)]
/// #[lexer(extras = Vec<usize>, modes(Code, Raw))]
/// enum Token { #[token("a", |lexer| lexer.extras.push(1), mode = *)] Letter }
/// lexgen::Cursor::<Token>::new("a").set_mode(TokenMode::Raw);
/// ```
impl<'s, T: Grammar<'s>> Cursor<'s, T> {
    /// The mode in which the next token is read.
    pub fn mode(&self) -> T::Mode {
        T::__MODES[usize::from(self.modes().current())]
    }

    /// Changes the mode, as `switch` does. If that is the mode already, the peeked tokens are kept.
    pub fn set_mode(&mut self, mode: T::Mode) {
        if mode != self.mode() {
            self.restored().set_mode(mode);
        }
    }

    /// Enters a mode, as `push` does.
    ///
    /// # Errors
    ///
    /// As [`Lexer::push_mode`], or [`ErrorKind::PeekedCallback`].
    pub fn push_mode(&mut self, mode: T::Mode) -> Result<(), Error> {
        self.try_restored()?.push_mode(mode)
    }

    /// Returns to the mode before the last push, as `pop` does.
    ///
    /// # Errors
    ///
    /// As [`Lexer::pop_mode`], or [`ErrorKind::PeekedCallback`].
    pub fn pop_mode(&mut self) -> Result<(), Error> {
        self.try_restored()?.pop_mode()
    }

    /// As [`Lexer::close_brackets`].
    pub fn close_brackets(&mut self) {
        self.restored().close_brackets();
    }
}

impl<'s, T: Lex<'s> + HasFlags> Cursor<'s, T> {
    /// Whether a flag is on just after the token that was last taken.
    pub fn flag(&self, flag: T::Flag) -> bool {
        flags::get::<T>(self.modes(), flag)
    }

    /// Turns a flag on or off there. If that changes it, the peeked tokens are dropped, as for a change of mode.
    pub fn set_flag(&mut self, flag: T::Flag, on: bool) {
        if on != self.flag(flag) {
            self.restored().set_flag(flag, on);
        }
    }
}

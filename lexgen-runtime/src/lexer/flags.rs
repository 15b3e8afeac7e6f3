//! The switches that `#[lexer(flags(…))]` declares. They are kept with the modes.

use super::modes::Modes;
use crate::{HasFlags, Lex, Lexer};

pub(crate) fn get<T: HasFlags>(modes: &impl Modes, flag: T::Flag) -> bool {
    modes.history().flags & bit::<T>(flag) != 0
}

pub(crate) fn set<T: HasFlags>(modes: &mut impl Modes, flag: T::Flag, on: bool) {
    let bit = bit::<T>(flag);
    if let Some(history) = modes.history_mut() {
        history.flags = if on {
            history.flags | bit
        } else {
            history.flags & !bit
        };
    }
}

fn bit<T: HasFlags>(flag: T::Flag) -> u8 {
    let index = T::__FLAGS.iter().position(|&other| other == flag);
    1 << index.expect("every flag is listed")
}

impl<'s, T: Lex<'s> + HasFlags> Lexer<'s, T> {
    /// Whether a flag is on. All start off.
    pub fn flag(&self, flag: T::Flag) -> bool {
        get::<T>(&self.modes, flag)
    }

    /// Turns a flag on or off, from the next token on.
    ///
    /// ```
    /// #[derive(lexgen::Lexer, Debug, PartialEq)]
    /// #[lexer(flags(Modern))]
    /// enum Token {
    ///     #[token("async", when = Modern)]
    ///     Async,
    ///     #[regex("[a-z]+")]
    ///     Name,
    /// }
    ///
    /// let mut lexer = Token::lexer("async");
    /// assert_eq!(lexer.peek(), Some(Ok(Token::Name)));
    /// lexer.set_flag(TokenFlag::Modern, true);
    /// assert_eq!(lexer.next(), Some(Ok(Token::Async)));
    /// ```
    pub fn set_flag(&mut self, flag: T::Flag, on: bool) {
        set::<T>(&mut self.modes, flag, on);
    }
}

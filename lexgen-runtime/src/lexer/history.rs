//! What a lexer remembers of its tokens: the previous one, and whether it has yielded the end of the input.

use super::modes::{Modes, Move};
use crate::machine::Action;
use crate::{ErrorKind, Lex, Lexer};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct History {
    /// The class of the previous token.
    pub(crate) context: u16,
    pub(crate) has_ended: bool,
}

impl History {
    pub(crate) const EMPTY: Self = Self {
        context: 0,
        has_ended: false,
    };
}

/// Modes, and a history. Only a grammar with `after`, `not_after` or `end` has one.
#[derive(Clone, Copy, Debug)]
pub struct WithHistory<M> {
    modes: M,
    history: History,
}

impl<M: Modes> Modes for WithHistory<M> {
    const START: Self = Self {
        modes: M::START,
        history: History::EMPTY,
    };
    const HAS_HISTORY: bool = true;

    #[inline(always)]
    fn current(&self) -> u8 {
        self.modes.current()
    }

    #[inline(always)]
    fn depth(&self) -> usize {
        self.modes.depth()
    }

    #[inline(always)]
    fn make(&mut self, mode_move: Move) -> Result<(), ErrorKind> {
        self.modes.make(mode_move)
    }

    #[inline(always)]
    fn set(&mut self, current: u8, depth: usize) {
        self.modes.set(current, depth);
    }

    #[inline(always)]
    fn copy_from(&mut self, other: &Self) {
        self.modes.copy_from(&other.modes);
        self.history = other.history;
    }

    #[inline(always)]
    fn stack(&self) -> &[u8] {
        self.modes.stack()
    }

    #[inline(always)]
    fn stack_mut(&mut self) -> &mut [u8] {
        self.modes.stack_mut()
    }

    #[inline(always)]
    fn history(&self) -> History {
        self.history
    }

    #[inline(always)]
    fn history_mut(&mut self) -> Option<&mut History> {
        Some(&mut self.history)
    }
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// The machine's mode for the next match.
    #[inline(always)]
    pub(crate) fn machine_mode(&self) -> u16 {
        T::__MACHINE
            .contexts
            .machine_mode(self.modes.current(), self.modes.history().context)
    }

    /// Notes what the lexer is about to yield: a token, or else an error.
    #[inline(always)]
    pub(crate) fn remember(&mut self, token: Option<&T>) {
        let contexts = &T::__MACHINE.contexts;
        if contexts.count > 1
            && let Some(history) = self.modes.history_mut()
        {
            history.context = token.map_or(0, |token| {
                contexts.after(token.__variant(), history.context)
            });
        }
    }

    /// [`remember`](Self::remember), for the token of a simple action. It need not wait for that token.
    #[inline(always)]
    pub(crate) fn remember_simple(&mut self, action: Action) {
        if let Some(history) = self.modes.history_mut() {
            history.context = T::__MACHINE.contexts.after_simple(action, history.context);
        }
    }

    /// The token for the end of the input, if one is due. The lexer must have found no more matches.
    #[inline(always)]
    pub(crate) fn end_token(&mut self) -> Option<T> {
        let mode = self.modes.current();
        let history = self.modes.history_mut()?;
        if self.partial || history.has_ended {
            return None;
        }
        let action = T::__MACHINE.contexts.end_action(mode, history.context)?;
        history.has_ended = true;
        T::__simple::<false>(self, action)
    }
}

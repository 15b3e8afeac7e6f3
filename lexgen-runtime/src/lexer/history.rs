//! What a lexer remembers beside its modes: the previous token, the flags, and what it has yielded at the end of the input.

use lexgen_tables::layout::Blocks;

use super::blocks::MaybeBlocks;
use super::gather::Gathered;
use super::modes::{Modes, Move};
use crate::machine::Action;
use crate::machine::contexts::Situation;
use crate::{ErrorKind, Lex, Lexer};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct History {
    /// The class of the previous token.
    pub(crate) context: u16,
    /// A bit for each flag that is on.
    pub(crate) flags: u8,
    pub(crate) ending: Ending,
}

/// The last that has been yielded of the two items that can come at the end of the input.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Ending {
    Nothing = 0,
    Error = 1,
    Token = 2,
}

impl History {
    pub(crate) const EMPTY: Self = Self {
        context: 0,
        flags: 0,
        ending: Ending::Nothing,
    };
}

/// Modes, a history, and any layout's blocks. Only a grammar with `after`, `not_after`, `end`, flags, `more` or a layout has one.
#[derive(Clone, Copy, Debug)]
pub struct WithHistory<M, B = (), const GATHERS: usize = 0> {
    modes: M,
    history: History,
    blocks: B,
    /// There is one only in a grammar with `more`.
    gathered: [Gathered; GATHERS],
}

impl<M: Modes, B: MaybeBlocks, const GATHERS: usize> Modes for WithHistory<M, B, GATHERS> {
    const START: Self = Self {
        modes: M::START,
        history: History::EMPTY,
        blocks: B::START,
        gathered: [Gathered::NOTHING; GATHERS],
    };
    const HAS_HISTORY: bool = true;
    const HAS_LAYOUT: bool = B::IS_PRESENT;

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
        if let (Some(own), Some(other)) = (self.blocks.get_mut(), other.blocks.get()) {
            own.copy_from(other);
        }
        self.gathered = other.gathered;
    }

    #[inline(always)]
    fn follow(&mut self, other: &Self) {
        self.modes.copy_from(&other.modes);
        // PERF: to read the whole history just after its context was stored stalls the processor. The suite of readers
        // shows it for a `ParseCursor` with `not_after`.
        self.history.context = other.history.context;
        if let (Some(own), Some(other)) = (self.blocks.get_mut(), other.blocks.get()) {
            own.follow(other);
        }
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

    #[inline(always)]
    fn blocks(&self) -> Option<&Blocks> {
        self.blocks.get()
    }

    #[inline(always)]
    fn blocks_mut(&mut self) -> Option<&mut Blocks> {
        self.blocks.get_mut()
    }

    #[inline(always)]
    fn gathered(&self) -> Gathered {
        self.gathered.first().copied().unwrap_or(Gathered::NOTHING)
    }

    #[inline(always)]
    fn set_gathered(&mut self, gathered: Gathered) {
        self.gathered = [gathered; GATHERS];
    }
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// The machine's mode for the next match.
    #[inline(always)]
    pub(crate) fn machine_mode(&self) -> u16 {
        T::__MACHINE.contexts.machine_mode(self.situation())
    }

    #[inline(always)]
    fn situation(&self) -> Situation {
        let history = self.modes.history();
        Situation {
            mode: self.modes.current(),
            context: history.context,
            flags: history.flags,
        }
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
        let action = self.end_action(T::__MACHINE.contexts.end_actions, Ending::Token)?;
        T::__simple::<false>(self, action)
    }

    /// Likewise the action for the error there. To the engines it is one more match, with no text.
    #[inline(always)]
    pub(super) fn end_error(&mut self) -> Option<Action> {
        if self.is_newline_due() {
            return None;
        }
        self.end_action(T::__MACHINE.contexts.end_errors, Ending::Error)
    }

    #[inline(always)]
    fn end_action(&mut self, actions: &[u8], ending: Ending) -> Option<Action> {
        let situation = self.situation();
        let history = self.modes.history_mut()?;
        if self.partial || history.ending as u8 >= ending as u8 {
            return None;
        }
        let action = T::__MACHINE.contexts.at_end(actions, situation)?;
        history.ending = ending;
        Some(action)
    }
}

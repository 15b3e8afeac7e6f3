//! The current mode, and the stack of modes to return to.

use super::Outcome;
use lexgen_tables::layout::Blocks;

use super::gather::Gathered;
use super::history::History;
use crate::machine::Action;
use crate::{Error, ErrorKind, Grammar, Lex, Lexer, Source};

/// What a rule does to the mode.
#[derive(Clone, Copy, Debug)]
pub enum Move {
    /// Enters a mode, and remembers the present one.
    Push(u8),
    /// Returns to the mode that was last remembered.
    Pop,
    /// Enters a mode.
    Switch(u8),
    /// Enters the second mode, and remembers the first.
    SwitchAndPush(u8, u8),
}

/// A lexer's modes. A grammar with none has `()`, and so pays nothing.
pub trait Modes: Copy + 'static {
    const START: Self;
    /// Whether [`history`](Self::history) ever changes.
    const HAS_HISTORY: bool = false;
    /// Whether it has [`blocks`](Self::blocks).
    const HAS_LAYOUT: bool = false;

    fn current(&self) -> u8;

    fn depth(&self) -> usize;

    /// Makes the move, or fails and changes nothing.
    fn make(&mut self, mode_move: Move) -> Result<(), ErrorKind>;

    /// Sets what `current` and `depth` say, and leaves the stack's contents as they are.
    fn set(&mut self, current: u8, depth: usize);

    /// Makes these modes the same as `other`. It copies only the part of the stack that is in use.
    #[inline(always)]
    fn copy_from(&mut self, other: &Self) {
        *self = *other;
    }

    /// [`copy_from`](Self::copy_from), where `other` is one simple token further on.
    #[inline(always)]
    fn follow(&mut self, other: &Self) {
        self.copy_from(other);
    }

    /// The modes to return to, the latest last.
    #[inline(always)]
    fn stack(&self) -> &[u8] {
        &[]
    }

    /// Room for the modes to return to, of which the first `depth` are in use.
    #[inline(always)]
    fn stack_mut(&mut self) -> &mut [u8] {
        &mut []
    }

    #[inline(always)]
    fn history(&self) -> History {
        History::EMPTY
    }

    #[inline(always)]
    fn history_mut(&mut self) -> Option<&mut History> {
        None
    }

    #[inline(always)]
    fn blocks(&self) -> Option<&Blocks> {
        None
    }

    #[inline(always)]
    fn blocks_mut(&mut self) -> Option<&mut Blocks> {
        None
    }

    #[inline(always)]
    fn gathered(&self) -> Gathered {
        Gathered::NOTHING
    }

    #[inline(always)]
    fn set_gathered(&mut self, _: Gathered) {}

    /// The current mode, unless all is as at the start.
    fn open(&self) -> Option<u8> {
        Some(self.current()).filter(|&current| current != 0 || self.depth() != 0)
    }
}

impl Modes for () {
    const START: Self = ();

    #[inline(always)]
    fn current(&self) -> u8 {
        0
    }

    fn depth(&self) -> usize {
        0
    }

    fn make(&mut self, mode_move: Move) -> Result<(), ErrorKind> {
        Modes::make(&mut { ModeStack::<0>::START }, mode_move)
    }

    fn set(&mut self, _: u8, _: usize) {}
}

/// Modes with room for `LIMIT` pushes.
///
/// A new copy is whole. At the default limit that is faster than to fill it and then copy the part in use.
#[derive(Clone, Copy, Debug)]
pub struct ModeStack<const LIMIT: usize> {
    current: u8,
    depth: usize,
    pushed: [u8; LIMIT],
}

impl<const LIMIT: usize> ModeStack<LIMIT> {
    #[inline]
    fn remember(&mut self, mode: u8) -> Result<(), ErrorKind> {
        *self.pushed.get_mut(self.depth).ok_or(ErrorKind::TooDeep)? = mode;
        self.depth += 1;
        Ok(())
    }
}

impl<const LIMIT: usize> Modes for ModeStack<LIMIT> {
    const START: Self = Self {
        current: 0,
        depth: 0,
        pushed: [0; LIMIT],
    };

    #[inline(always)]
    fn current(&self) -> u8 {
        self.current
    }

    #[inline]
    fn depth(&self) -> usize {
        self.depth
    }

    #[inline]
    fn make(&mut self, mode_move: Move) -> Result<(), ErrorKind> {
        self.current = match mode_move {
            Move::Switch(mode) => mode,
            Move::Push(mode) => {
                self.remember(self.current)?;
                mode
            }
            Move::SwitchAndPush(switched, mode) => {
                self.remember(switched)?;
                mode
            }
            Move::Pop => {
                self.depth = self.depth.checked_sub(1).ok_or(ErrorKind::UnmatchedPop)?;
                self.pushed[self.depth]
            }
        };
        Ok(())
    }

    #[inline(always)]
    fn set(&mut self, current: u8, depth: usize) {
        self.current = current;
        self.depth = depth;
    }

    #[inline(always)]
    fn copy_from(&mut self, other: &Self) {
        // A copy of a fixed length needs no call.
        let shallow = LIMIT.min(32);
        self.pushed[..shallow].copy_from_slice(&other.pushed[..shallow]);
        if other.depth > shallow {
            self.pushed[..other.depth].copy_from_slice(other.stack());
        }
        self.set(other.current, other.depth);
    }

    #[inline(always)]
    fn stack(&self) -> &[u8] {
        &self.pushed[..self.depth]
    }

    #[inline(always)]
    fn stack_mut(&mut self) -> &mut [u8] {
        &mut self.pushed
    }
}

/// Makes a rule's move and then runs its action. If that gives an error, the modes and flags are put back as
/// they were, whatever a callback has pushed and popped since.
#[inline]
pub fn moving<'s, T: Lex<'s>>(
    lexer: &mut Lexer<'s, T>,
    mode_move: Move,
    action: impl FnOnce(&mut Lexer<'s, T>) -> Outcome<T, T::Error>,
) -> Outcome<T, T::Error> {
    const SHALLOW: usize = 64;

    let current = lexer.modes.current();
    let depth = lexer.modes.depth();
    let flags = lexer.modes.history().flags;
    // A large `mode_depth` must not cost a grammar whose stack is shallow.
    let mut shallow_copy = [0; SHALLOW];
    let whole_copy;
    let stack = if depth <= SHALLOW {
        shallow_copy[..depth].copy_from_slice(lexer.modes.stack());
        &shallow_copy[..depth]
    } else {
        whole_copy = lexer.modes;
        whole_copy.stack()
    };

    if let Err(kind) = lexer.modes.make(mode_move) {
        return Outcome::Fault(Error::new(kind));
    }
    let outcome = action(lexer);
    if matches!(outcome, Outcome::Fault(_) | Outcome::Fail(_)) {
        lexer.modes.set(current, depth);
        lexer.modes.stack_mut()[..depth].copy_from_slice(stack);
        if let Some(history) = lexer.modes.history_mut() {
            history.flags = flags;
        }
    }
    outcome
}

/// Makes the move of a match with no text. If that fails, the error takes a character, so that the lexer goes on.
#[inline]
pub fn moving_on_empty<'s, T: Lex<'s>>(
    lexer: &mut Lexer<'s, T>,
    mode_move: Move,
) -> Outcome<T, T::Error> {
    let Err(kind) = lexer.modes.make(mode_move) else {
        return Outcome::Skip;
    };
    lexer.bump(lexer.source.find_boundary(lexer.token.end + 1) - lexer.token.end);
    Outcome::Fault(Error::new(kind))
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// If `action` is simple but for a move that succeeds: makes the move, and gives the simple action.
    #[inline(always)]
    pub(crate) fn make_simple_move(&mut self, action: Action) -> Option<Action> {
        let simple = T::__MACHINE.move_of(action)?;
        let (mode, depth) = (self.modes.current(), self.modes.depth());
        let (mode, depth) = simple.mode_move.make(mode, depth, self.modes.stack_mut())?;
        self.modes.set(mode, depth);
        Some(simple.action)
    }
}

impl<'s, T: Grammar<'s>> Lexer<'s, T> {
    /// The mode in which the next token will be read.
    pub fn mode(&self) -> T::Mode {
        T::__MODES[usize::from(self.modes.current())]
    }

    /// The number of pushes that have not been popped.
    pub fn mode_depth(&self) -> usize {
        self.modes.depth()
    }

    /// The current mode, unless that is the first and nothing is pushed. After the last token, this
    /// tells whether the input ended inside a mode.
    pub fn open_mode(&self) -> Option<T::Mode> {
        self.modes.open().map(|_| self.mode())
    }

    /// Changes the mode, as `switch` does.
    pub fn set_mode(&mut self, mode: T::Mode) {
        self.modes.set(Self::number_of(mode), self.modes.depth());
    }

    /// Enters a mode, as `push` does.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::TooDeep`] at the grammar's `mode_depth` limit. The mode is then kept.
    pub fn push_mode(&mut self, mode: T::Mode) -> Result<(), Error> {
        self.make_move(Move::Push(Self::number_of(mode)))
    }

    /// Returns to the mode before the last push, as `pop` does.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::UnmatchedPop`] if nothing is pushed. The mode is then kept.
    pub fn pop_mode(&mut self) -> Result<(), Error> {
        self.make_move(Move::Pop)
    }

    fn make_move(&mut self, mode_move: Move) -> Result<(), Error> {
        self.modes
            .make(mode_move)
            .map_err(|kind| Error::new(kind).at(self.span()))
    }

    fn number_of(mode: T::Mode) -> u8 {
        let number = T::__MODES.iter().position(|&other| other == mode);
        number.expect("every mode is listed") as u8
    }
}

//! What the lexer's true mode makes of the lanes' guesses. Their codes are explained in `machine::lanes`.

use core::hint::select_unpredictable;

use lexgen_tables::choice::SAME_CONTEXT;

use super::modes::Modes;
use crate::find::lanes::Block;
use crate::machine::Action;
use crate::machine::contexts::Situation;
use crate::machine::lanes::Choice;
use crate::{Lex, Lexer};

/// The parts of a lexer's modes that most tokens change. As a local value they stay in registers.
#[derive(Clone, Copy)]
struct Registers {
    mode: u8,
    depth: usize,
    context: u16,
    flags: u8,
}

impl Registers {
    #[inline(always)]
    fn load(modes: &impl Modes) -> Self {
        Self {
            mode: modes.current(),
            depth: modes.depth(),
            context: modes.history().context,
            flags: modes.history().flags,
        }
    }

    #[inline(always)]
    fn store(self, modes: &mut impl Modes) {
        modes.set(self.mode, self.depth);
        if let Some(history) = modes.history_mut() {
            history.context = self.context;
        }
    }

    #[inline(always)]
    fn choice<'s, T: Lex<'s>>(self, code: u16) -> Option<Choice> {
        let machine_mode = T::__MACHINE.contexts.machine_mode(Situation {
            mode: self.mode,
            context: self.context,
            flags: self.flags,
        });
        T::__LANE_TABLES.choice(code, T::__MACHINE.starts.len(), machine_mode)
    }

    /// Makes the choice's move, and gives its simple action. If it has none, or the move would fail, nothing changes.
    #[inline(always)]
    fn follow(&mut self, choice: Choice, stack: &mut [u8]) -> Option<Action> {
        let action = choice.simple_action()?;
        (self.mode, self.depth) = choice.mode_move().make(self.mode, self.depth, stack)?;
        let is_trivia = choice.next_context() == SAME_CONTEXT;
        self.context = select_unpredictable(is_trivia, self.context, choice.next_context().into());
        Some(action)
    }
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// For a code that is itself an action. Such a guess holds only in the main modes.
    #[inline(always)]
    fn action_in_main_mode(&self, code: u16) -> Option<Action> {
        let is_right = T::__LANE_TABLES.is_main(self.modes.current());
        is_right.then_some(Action(code))
    }

    /// The action for the next match, if that is a guess with this code. `None` if only the scanner can tell.
    #[inline(always)]
    pub(crate) fn action_for(&self, code: u16) -> Option<Action> {
        if code < T::__LANE_TABLES.scan {
            return self.action_in_main_mode(code);
        }
        Registers::load(&self.modes).choice::<T>(code)?.action()
    }

    /// If the next match has this code, and is a simple token but for its move: makes the move, and gives the simple
    /// action.
    #[inline(always)]
    pub(crate) fn simplify(&mut self, code: u16) -> Option<Action> {
        if code < T::__MACHINE.simple_actions {
            return self.action_in_main_mode(code);
        }
        if !T::__MACHINE.has_state() {
            return None;
        }
        let mut registers = Registers::load(&self.modes);
        let action = registers.follow(registers.choice::<T>(code)?, self.modes.stack_mut())?;
        // The context is left to the token, which a layout may yet drop.
        self.modes.set(registers.mode, registers.depth);
        Some(action)
    }

    /// [`simplify`](Self::simplify) for as many of the block's next guesses as it serves, whose codes become their
    /// simple actions. Returns the index after them. The lexer's modes and context are then as they are after them.
    #[inline(always)]
    pub(crate) fn simplify_run(&mut self, block: &mut Block) -> usize {
        while block.stop(block.next_stop) < block.next {
            block.next_stop += 1;
        }
        if !T::__MACHINE.has_state() {
            return block.stop(block.next_stop);
        }
        let tables = T::__LANE_TABLES;
        let mut registers = Registers::load(&self.modes);
        let stack = self.modes.stack_mut();
        let mut next_stop = block.next_stop;
        let mut end = block.next;
        loop {
            // The guesses from `end` to `stop` are simple in the main modes, and make no move.
            let stop = block.stop(next_stop);
            let are_some = stop > end;
            if !tables.is_main(registers.mode) && are_some {
                break;
            }
            if let Some(highest) = T::__MACHINE.simple_actions.checked_sub(1) {
                let last = Action(block.code(stop.wrapping_sub(1)).min(highest));
                let context = T::__MACHINE.contexts.after_simple(last, registers.context);
                registers.context = select_unpredictable(are_some, context, registers.context);
            }
            end = stop;

            let choice = registers.choice::<T>(block.code(stop));
            let Some(action) = choice.and_then(|choice| registers.follow(choice, stack)) else {
                break;
            };
            block.set_code(stop, action.0);
            end += 1;
            next_stop += 1;
        }
        block.next_stop = next_stop;
        registers.store(&mut self.modes);
        end
    }
}

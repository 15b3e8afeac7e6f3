//! The tables for rules that depend on the previous token, and for the token at the end of the input.
//!
//! A *context* is a class of previous tokens that no rule tells apart. To the machine, a mode of the grammar
//! together with a context is just one more mode.

use super::Action;
use super::classes::number_at;

/// The tables, of 16-bit numbers. Two of them have a row for each of the grammar's modes, with an entry for each context.
#[derive(Debug)]
pub struct Contexts {
    /// How many there are. Context 0 is the one at the start of the input and after an error.
    pub count: usize,
    /// The machine's mode, in rows.
    pub modes: &'static [u8],
    /// The context after each variant.
    pub after_variant: &'static [u8],
    /// The context after each simple action.
    pub after_action: &'static [u8],
    /// Whether a variant is trivia, which leaves the context as it is.
    pub has_trivia: bool,
    /// The fieldless action to take when the input ends, or `Action::END`, in rows.
    pub end_actions: &'static [u8],
}

impl Contexts {
    /// For a grammar that has neither kind of token.
    pub const NONE: Self = Self {
        count: 1,
        modes: &[],
        after_variant: &[],
        after_action: &[],
        has_trivia: false,
        end_actions: &[],
    };

    /// In place of a context, it marks trivia.
    const UNCHANGED: u16 = 0xFFFF;

    #[inline(always)]
    pub(crate) fn machine_mode(&self, mode: u8, context: u16) -> u16 {
        if self.count == 1 {
            return mode as u16;
        }
        number_at(self.modes, self.index(mode, context))
    }

    /// The context after a token of this variant, given the one before.
    #[inline(always)]
    pub(crate) fn after(&self, variant: usize, context: u16) -> u16 {
        self.next(number_at(self.after_variant, variant), context)
    }

    /// The context after the token of a simple action, given the one before.
    #[inline(always)]
    pub(crate) fn after_simple(&self, action: Action, context: u16) -> u16 {
        if self.count == 1 {
            return context;
        }
        self.next(number_at(self.after_action, action.0.into()), context)
    }

    #[inline(always)]
    fn next(&self, entry: u16, context: u16) -> u16 {
        if self.has_trivia && entry == Self::UNCHANGED {
            context
        } else {
            entry
        }
    }

    #[inline(always)]
    pub(crate) fn end_action(&self, mode: u8, context: u16) -> Option<Action> {
        if self.end_actions.is_empty() {
            return None;
        }
        let action = Action(number_at(self.end_actions, self.index(mode, context)));
        (action != Action::END).then_some(action)
    }

    #[inline(always)]
    fn index(&self, mode: u8, context: u16) -> usize {
        usize::from(mode) * self.count + usize::from(context)
    }
}

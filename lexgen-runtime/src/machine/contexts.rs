//! The tables for rules that depend on the previous token or on flags, and for what comes at the end of the input.
//!
//! A *context* is a class of previous tokens that no rule tells apart. To the machine, a mode of the grammar
//! together with a context and a setting of the flags is just one more mode.

use super::Action;
use super::classes::number_at;

/// The tables, of 16-bit numbers. Three of them have a row for each of the grammar's modes, with an entry for each context
/// and setting of the flags.
#[derive(Debug)]
pub struct Contexts {
    /// How many there are. Context 0 is the one at the start of the input and after an error.
    pub count: usize,
    /// How many flags there are.
    pub flag_count: u32,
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
    /// Likewise the action for the error that comes before that. Either is empty if it has no action.
    pub end_errors: &'static [u8],
}

/// All that decides which rules compete for the next token.
#[derive(Clone, Copy)]
pub(crate) struct Situation {
    pub(crate) mode: u8,
    pub(crate) context: u16,
    pub(crate) flags: u8,
}

impl Contexts {
    /// For a grammar that has none of these.
    pub const NONE: Self = Self {
        count: 1,
        flag_count: 0,
        modes: &[],
        after_variant: &[],
        after_action: &[],
        has_trivia: false,
        end_actions: &[],
        end_errors: &[],
    };

    #[inline(always)]
    pub(crate) fn machine_mode(&self, situation: Situation) -> u16 {
        if self.count == 1 && self.flag_count == 0 {
            return situation.mode as u16;
        }
        number_at(self.modes, self.index(situation))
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
        if self.has_trivia && entry == lexgen_tables::TRIVIA {
            context
        } else {
            entry
        }
    }

    /// The entry of `end_actions` or `end_errors`.
    #[inline(always)]
    pub(crate) fn at_end(&self, actions: &[u8], situation: Situation) -> Option<Action> {
        if actions.is_empty() {
            return None;
        }
        let action = Action(number_at(actions, self.index(situation)));
        (action != Action::END).then_some(action)
    }

    #[inline(always)]
    fn index(
        &self,
        Situation {
            mode,
            context,
            flags,
        }: Situation,
    ) -> usize {
        let index = usize::from(mode) * self.count + usize::from(context);
        if self.flag_count == 0 {
            return index;
        }
        index << self.flag_count | usize::from(flags)
    }
}

//! The automaton that lanes walk, as data. lexgen-compiler's `plan::lanes` explains and builds it.
//!
//! Each token that lanes find has a *code*, which says what it is in each mode. In ascending order, a code is:
//!
//! - an action, which is right in the *main* modes and in no others;
//! - from [`LaneTables::scan`] on, a row of [`Choice`]s;
//! - from [`BY_KEYWORD`] on, a question: which keyword does the token spell?
//! - from [`BY_TEST`] on, another: does a look-ahead hold at its end?
//! - from [`BY_NEXT`] on, a third: which byte follows it?
//! - `Action::SKIP`, for a token that is dropped. It is a skip in each mode in which the next token's code is right.
#![cfg_attr(not(feature = "std"), allow(dead_code))]

use lexgen_tables::choice;
#[cfg(doc)]
use lexgen_tables::lanes::{BY_KEYWORD, BY_NEXT, BY_TEST};

use super::Action;
use super::keywords::Keywords;
use super::moves::StackMove;

/// The tables. Numbers in byte strings are as in `Machine`, unless they are said to be bytes.
#[derive(Debug)]
pub struct LaneTables {
    /// The symbol of each byte, as a byte.
    pub symbols: &'static [u8; 256],
    /// How many symbols there are.
    pub symbol_count: usize,
    /// For each state and then for `LOST`, a row with a byte for each symbol: the target, and whether a token begins.
    pub edges: &'static [u8],
    /// The same edges as a vector looks them up. Empty if they are too irregular for that.
    pub packed: &'static [u8],
    /// For each state, the code of a token that ends in it.
    pub state_codes: &'static [u8],
    /// The code of the first row of choices, which leaves a token to the scanner in every mode.
    pub scan: u16,
    /// Rows with a choice of eight bytes for each of the machine's modes.
    pub choices: &'static [u8],
    /// One table with the machine's keywords, or with more than those. Empty if there are none.
    pub keywords: &'static [Keywords],
    /// Rows with a code for each result of `Keywords::number_of`.
    pub by_keyword: &'static [&'static [u8]],
    /// Rows with the index of a test, and the codes for its failing and its holding.
    pub by_test: &'static [u8],
    /// Rows with a code for each symbol.
    pub by_next: &'static [u8],
    /// A bit for each of the grammar's modes that is not a main one.
    pub other_modes: u64,
}

/// What one mode does with a token.
#[derive(Clone, Copy)]
pub(crate) struct Choice(&'static [u8; choice::LEN]);

impl LaneTables {
    /// For a grammar that has no lanes.
    pub const EMPTY: Self = Self {
        symbols: &[0; 256],
        symbol_count: 1,
        edges: &[lexgen_tables::lanes::LOST],
        packed: &[],
        state_codes: &[],
        scan: 0,
        choices: &[],
        keywords: &[],
        by_keyword: &[],
        by_test: &[],
        by_next: &[],
        other_modes: 0,
    };

    /// Whether the grammar has lanes.
    #[inline(always)]
    pub(crate) fn has_states(&self) -> bool {
        !self.state_codes.is_empty()
    }

    /// Whether a code that is an action is right in this mode of the grammar.
    #[inline(always)]
    pub(crate) fn is_main(&self, mode: u8) -> bool {
        self.other_modes == 0 || self.other_modes >> mode & 1 == 0
    }

    /// `None` if `code` is an action.
    #[inline(always)]
    pub(crate) fn choice(&self, code: u16, mode_count: usize, machine_mode: u16) -> Option<Choice> {
        let row = usize::from(code.wrapping_sub(self.scan));
        let choices = self.choices.as_chunks().0;
        choices
            .get(row * mode_count + usize::from(machine_mode))
            .map(Choice)
    }
}

impl Choice {
    #[inline(always)]
    fn action_at(self, index: usize) -> Option<Action> {
        let action = Action(u16::from_le_bytes([self.0[index], self.0[index + 1]]));
        Some(action).filter(|&action| action != Action::WALK)
    }

    /// `None` if only the scanner can tell.
    #[inline(always)]
    pub(crate) fn action(self) -> Option<Action> {
        self.action_at(choice::ACTION)
    }

    /// The simple action that does the same, but for the move. The methods below describe that move.
    #[inline(always)]
    pub(crate) fn simple_action(self) -> Option<Action> {
        self.action_at(choice::SIMPLE_ACTION)
    }

    /// An entry as in `Contexts::after_variant`.
    #[inline(always)]
    pub(crate) fn next_context(self) -> u8 {
        self.0[choice::NEXT_CONTEXT]
    }

    #[inline(always)]
    pub(crate) fn mode_move(self) -> StackMove {
        StackMove {
            depth_change: self.0[choice::DEPTH_CHANGE] as i8,
            entered: self.0[choice::ENTERED],
            remembered: Some(self.0[choice::REMEMBERED]),
        }
    }
}

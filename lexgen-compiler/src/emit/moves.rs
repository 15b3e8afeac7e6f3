//! Writes the moves that the runtime makes from a table.

use proc_macro2::TokenStream;
use quote::quote;

use super::literals::{self, number, optional};
use crate::Built;
use crate::parse::Move;

/// The machine's fields `first_move` and `moves`.
pub(super) fn fields(Built { grammar, plan, .. }: &Built) -> TokenStream {
    let actions = &plan.actions;
    let first = actions.with_code.len() - actions.move_count;
    let entry = |&origin: &usize| {
        let rule = grammar.rules.iter().find(|rule| rule.origin == origin)?;
        let action = literals::action(actions.simple[origin]?);
        let mode_move = stack_move(rule.mode_move?);
        Some(quote!(__lexgen::SimpleMove { action: #action, mode_move: #mode_move }))
    };
    let entries = actions.with_code[first..].iter().map_while(entry);
    let first = number(usize::from(actions.fieldless_count) + first);
    quote!(first_move: #first, moves: &[#(#entries),*],)
}

fn stack_move(mode_move: Move<u8>) -> TokenStream {
    let (depth_change, entered, remembered): (i8, _, _) = match mode_move {
        Move::Push(mode) => (1, mode, None),
        Move::SwitchAndPush(switched, pushed) => (1, pushed, Some(switched)),
        Move::Switch(mode) => (0, mode, None),
        Move::Pop => (-1, 0, None),
    };
    let remembered = optional(remembered);
    quote!(__lexgen::StackMove { depth_change: #depth_change, entered: #entered, remembered: #remembered })
}

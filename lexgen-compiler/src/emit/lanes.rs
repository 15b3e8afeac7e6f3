//! Writes the lanes' automaton as data, in the layout that the runtime's `LaneTables` reads.

use lexgen_tables::action::WALK;
use lexgen_tables::choice;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::literals::{number, numbers};
use crate::Built;
use crate::parse::Move;
use crate::plan::lanes::codes::Choice;
use crate::plan::lanes::pack::Packed;

pub(super) fn tables(built: &Built) -> TokenStream {
    let lanes = &built.plan.lanes;
    if lanes.edges.is_empty() {
        return quote!(__lexgen::LaneTables::EMPTY);
    }
    let codes = &lanes.codes;
    let symbols = Literal::byte_string(&lanes.symbols);
    let symbol_count = number(lanes.edges[0].len());
    let edges = Literal::byte_string(&lanes.edges.concat());
    let packed = lanes.packed.as_ref().map(Packed::bytes);
    let packed = Literal::byte_string(&packed.unwrap_or_default());
    let state_codes = numbers(&lanes.state_codes);
    let scan = number(codes.scan);
    let mut choices = Vec::new();
    for &choice in codes.choices.iter().flatten() {
        choices.extend(encode(choice));
    }
    let choices = Literal::byte_string(&choices);
    let keywords = match &lanes.own_keywords {
        Some(own) => super::tables::keywords(std::slice::from_ref(own)),
        None => quote!(__LEXGEN_MACHINE.keywords),
    };
    let by_keyword = codes.by_keyword.iter().map(|row| numbers(row));
    let by_test = numbers(codes.by_test.as_flattened());
    let by_next = numbers(&codes.by_next.concat());
    let other_modes = number(lanes.other_modes);
    quote! {
        __lexgen::LaneTables {
            symbols: #symbols,
            symbol_count: #symbol_count,
            edges: #edges,
            packed: #packed,
            state_codes: #state_codes,
            scan: #scan,
            choices: #choices,
            keywords: #keywords,
            by_keyword: &[#(#by_keyword),*],
            by_test: #by_test,
            by_next: #by_next,
            other_modes: #other_modes,
        }
    }
}

/// The runtime's `Choice`.
fn encode(choice: Option<Choice>) -> [u8; choice::LEN] {
    let action = choice.map_or(WALK, |choice| choice.action);
    let simple = choice.and_then(|choice| choice.simple).unwrap_or(WALK);
    let context = choice.and_then(|choice| choice.next_context);
    let (remembered, entered, depth_change): (u8, u8, i8) = match choice {
        None => (0, 0, 0),
        Some(Choice {
            mode_move, mode, ..
        }) => match mode_move {
            Move::Switch(to) => (0, to, 0),
            Move::Push(to) => (mode, to, 1),
            Move::SwitchAndPush(switched, to) => (switched, to, 1),
            Move::Pop => (0, 0, -1),
        },
    };
    let mut bytes = [0; choice::LEN];
    bytes[choice::ACTION..][..2].copy_from_slice(&action.to_le_bytes());
    bytes[choice::SIMPLE_ACTION..][..2].copy_from_slice(&simple.to_le_bytes());
    bytes[choice::NEXT_CONTEXT] = context.unwrap_or(choice::SAME_CONTEXT);
    bytes[choice::REMEMBERED] = remembered;
    bytes[choice::ENTERED] = entered;
    bytes[choice::DEPTH_CHANGE] = depth_change as u8;
    bytes
}

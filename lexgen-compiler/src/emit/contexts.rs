//! Writes what a lexer needs to follow the previous token, and to yield one at the end of the input.

use proc_macro2::TokenStream;
use quote::quote;

use super::literals::{number, numbers};
use crate::Built;
use crate::grammar::Grammar;
use crate::parse::Declaration;
use crate::plan::actions::Actions;

/// The runtime's `Contexts::UNCHANGED`.
const UNCHANGED: u16 = 0xFFFF;
/// The runtime's `Action::END`.
const NO_TOKEN: u16 = 0xFFFF;

/// Whether the lexer must remember anything of the tokens so far.
pub(super) fn needs_history(grammar: &Grammar) -> bool {
    grammar.contexts.count > 1 || !grammar.ends.is_empty()
}

pub(super) fn tables(
    declaration: &Declaration,
    Built {
        grammar,
        machine,
        plan,
    }: &Built,
) -> TokenStream {
    if !needs_history(grammar) {
        return quote!(__lexgen::Contexts::NONE);
    }
    let mut end_actions = Vec::new();
    for mode in 0..grammar.modes.len() {
        for context in 0..grammar.contexts.count as u16 {
            end_actions.push(match grammar.end_in(mode as u8, context) {
                Some(end) => Actions::yielding(declaration, grammar.ends[end].variant).number(),
                None => NO_TOKEN,
            });
        }
    }
    let entries = grammar.contexts.after_variant.iter();
    let entries = Vec::from_iter(entries.map(|context| context.unwrap_or(UNCHANGED)));
    let has_trivia = entries.contains(&UNCHANGED);
    let variants = plan.actions.simple_variants(declaration).into_iter();
    let after_action = variants.filter_map(|variant| entries.get(variant).copied());
    let after_action = numbers(&Vec::from_iter(after_action));
    let after_variant = numbers(&entries);
    let count = number(grammar.contexts.count);
    let modes = numbers(&machine.modes.table);
    let end_actions = numbers(&end_actions);
    quote! {
        __lexgen::Contexts {
            count: #count,
            modes: #modes,
            after_variant: #after_variant,
            after_action: #after_action,
            has_trivia: #has_trivia,
            end_actions: #end_actions,
        }
    }
}

/// The method that numbers a token's variant, if anything asks for that.
pub(super) fn variant_method(declaration: &Declaration, grammar: &Grammar) -> Option<TokenStream> {
    let names = declaration.variants.iter().map(|variant| &variant.name);
    let numbers = (0..declaration.variants.len()).map(number);
    (grammar.contexts.count > 1).then(|| {
        quote! {
            #[inline]
            fn __variant(&self) -> ::core::primitive::usize {
                match *self { #(Self::#names { .. } => #numbers,)* }
            }
        }
    })
}

//! Writes what a lexer needs to follow the previous token and the flags, and to yield an item at the end of the input.

use lexgen_tables::TRIVIA;
use lexgen_tables::action::END;
use proc_macro2::TokenStream;
use quote::quote;

use super::literals::{number, numbers};
use crate::Built;
use crate::grammar::Grammar;
use crate::parse::Declaration;
use crate::plan::actions::Actions;

/// Whether the lexer must remember anything of the tokens so far.
pub(super) fn needs_history(grammar: &Grammar) -> bool {
    grammar.contexts.count > 1 || !grammar.ends.is_empty() || !grammar.flags.is_empty()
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
    let mut end_errors = Vec::new();
    for situation in grammar.situations() {
        let variant = grammar
            .end_token(situation)
            .and_then(|end| grammar.ends[end].variant);
        end_actions.push(variant.map_or(END, |variant| {
            Actions::yielding(declaration, variant).number()
        }));
        let error = grammar.end_rejection(situation);
        end_errors.push(error.map_or(END, |index| plan.actions.rejecting_end(declaration, index)));
    }
    let entries = grammar.contexts.after_variant.iter();
    let entries = Vec::from_iter(entries.map(|context| context.unwrap_or(TRIVIA)));
    let has_trivia = entries.contains(&TRIVIA);
    let variants = plan.actions.simple_variants(declaration).into_iter();
    let after_action = variants.filter_map(|variant| entries.get(variant).copied());
    let after_action = numbers(&Vec::from_iter(after_action));
    let after_variant = numbers(&entries);
    let count = number(grammar.contexts.count);
    let modes = numbers(&machine.modes.table);
    let flag_count = number(grammar.flags.len());
    let [end_actions, end_errors] = [end_actions, end_errors].map(|actions| {
        let has_any = actions.iter().any(|&action| action != END);
        numbers(if has_any { &actions } else { &[] })
    });
    quote! {
        __lexgen::Contexts {
            count: #count,
            flag_count: #flag_count,
            modes: #modes,
            after_variant: #after_variant,
            after_action: #after_action,
            has_trivia: #has_trivia,
            end_actions: #end_actions,
            end_errors: #end_errors,
        }
    }
}

/// The method that numbers a token's variant, if anything asks for that.
pub(super) fn variant_method(declaration: &Declaration, grammar: &Grammar) -> Option<TokenStream> {
    let names = declaration.variants.iter().map(|variant| &variant.name);
    let numbers = (0..declaration.variants.len()).map(number);
    (grammar.contexts.count > 1 || grammar.layout.is_some()).then(|| {
        quote! {
            #[inline]
            fn __variant(&self) -> ::core::primitive::usize {
                match *self { #(Self::#names { .. } => #numbers,)* }
            }
        }
    })
}

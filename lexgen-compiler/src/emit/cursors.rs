//! Writes what the cursors must know of the user's types.

use proc_macro2::TokenStream;
use quote::quote;

use super::literals::number;
use crate::parse::Declaration;
use crate::plan::actions::Actions;

/// Some items of the `Lex` implementation.
pub(super) fn items(
    declaration: &Declaration,
    extras: &TokenStream,
    error: &TokenStream,
) -> TokenStream {
    let kinds = declaration
        .declared_kinds()
        .map(|_| declaration.variants.len());
    let words = number(kinds.unwrap_or(0).div_ceil(64));
    let copy_extras = shares_extras(declaration).then(|| {
        quote! {
            const __COPY_EXTRAS: ::core::option::Option<fn(&#extras) -> #extras> = {
                use __lexgen::inspect::Otherwise as _;
                __lexgen::inspect::if_cheap(
                    <__lexgen::inspect::Inspect<#extras>>::CLONE,
                    <__lexgen::inspect::Inspect<#extras>>::IS_SHARED,
                )
            };
        }
    });
    let as_error = kinds.map(|_| {
        quote! {
            const __AS_ERROR: ::core::option::Option<for<'__a> fn(&'__a #error) -> &'__a __lexgen::Error> = {
                use __lexgen::inspect::Otherwise as _;
                <__lexgen::inspect::Inspect<#error>>::AS_ERROR
            };
        }
    });
    quote! {
        type __KindWords = [::core::primitive::u64; #words];
        #copy_extras
        #as_error
    }
}

/// The machine's table of that name.
pub(super) fn may_change_extras(declaration: &Declaration, actions: &Actions) -> Vec<bool> {
    if !shares_extras(declaration) {
        return Vec::new();
    }
    // Any action with code may end in an error.
    let by_error = declaration.options.error_callback.is_some();
    let of_rules = actions
        .not_simple()
        .iter()
        .map(|&origin| by_error || declaration.rules[origin].callback.is_some());
    of_rules.chain([by_error]).collect()
}

fn shares_extras(declaration: &Declaration) -> bool {
    declaration.options.extras.is_some() && declaration.has_callbacks()
}

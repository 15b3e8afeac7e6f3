//! Writes the methods that make simple tokens: those with no field, or with the matched text as their one field.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::actions::{construct, fieldless, local};
use super::generics::Signature;
use super::literals::number;
use crate::parse::{Declaration, Variant};
use crate::plan::actions::Actions;

/// This many tokens or fewer come from a `match`, which the compiler merges with the caller's own.
const FEW: usize = 4;
/// This many tokens or more get one form only, to keep the build short.
const MANY: usize = 256;

pub(super) fn methods(
    declaration: &Declaration,
    signature: &Signature<'_>,
    actions: &Actions,
) -> TokenStream {
    let lifetime = &signature.lifetime;
    let action = local("action", Span::call_site());
    let text = local("text", Span::call_site());
    let plain = plain(&declaration.variants, &action);
    let with_text = with_text(declaration, actions, &action, &text);
    quote! {
        #[inline(always)]
        fn __plain<const __IN_BULK: ::core::primitive::bool>(#action: ::core::primitive::u16) -> ::core::option::Option<Self> {
            use ::core::option::Option::{None, Some};
            #plain
        }

        #[inline(always)]
        fn __with_text(
            #action: ::core::primitive::u16,
            #text: <<Self as __lexgen::Lex<#lifetime>>::Source as __lexgen::Source>::Slice<#lifetime>,
        ) -> ::core::option::Option<Self> {
            #with_text
        }
    }
}

/// The body of `__plain`. A `match` is often compiled as a jump that is mispredicted on every other token, so
/// small tokens come from a table. In the loop that fills a buffer, the `match` is vectorised, and beats the table.
fn plain(variants: &[Variant], action: &Ident) -> TokenStream {
    let tokens = Vec::from_iter(
        variants
            .iter()
            .filter(|variant| variant.fields.is_empty())
            .map(fieldless),
    );
    let numbers = (0..tokens.len()).map(number);
    let by_match = quote!(Some(match #action { #(#numbers => #tokens,)* _ => None? }));
    let by_table = quote!(__lexgen::nth(const { [#(Some(#tokens)),*] }, #action));
    let has_fields = tokens.len() < variants.len();
    if tokens.len() <= FEW {
        return by_match;
    }
    if tokens.len() >= MANY {
        return if has_fields { by_match } else { by_table };
    }
    let suits_table = has_fields.then(|| quote!(&&const { __lexgen::suits_table::<Self>() }));
    quote!(if !__IN_BULK #suits_table { #by_table } else { #by_match })
}

/// The body of `__with_text`.
fn with_text(
    declaration: &Declaration,
    actions: &Actions,
    action: &Ident,
    text: &Ident,
) -> TokenStream {
    let mut arms = Vec::new();
    for (index, &origin) in actions.coded[..actions.text_count.into()]
        .iter()
        .enumerate()
    {
        let Some(variant) = declaration.rules[origin].variant else {
            continue;
        };
        let action = number(usize::from(actions.plain_count) + index);
        let token = construct(&declaration.variants[variant], [quote!(#text)].into_iter());
        arms.push(quote!(#action => ::core::option::Option::Some(#token),));
    }
    quote!(match #action { #(#arms)* _ => ::core::option::Option::None })
}

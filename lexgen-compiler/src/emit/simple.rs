//! Writes the method that makes simple tokens: those with no field, or with the matched text as their one field.

use proc_macro2::{Span, TokenStream};
use quote::quote;

use super::generics::Signature;
use super::literals::number;
use super::names::{construct, fieldless, local};
use crate::parse::Declaration;
use crate::plan::actions::Actions;
use crate::sort;

/// This many tokens or fewer come from a `match`, which the compiler merges with the caller's own.
const FEW: usize = 4;
/// This many tokens or more get one form only, to keep the build short.
const MANY: usize = 256;

/// A `match` is often compiled as a jump that is mispredicted on every other token, so small tokens come from a table.
/// In the loop that fills a buffer, the `match` is vectorised, and beats the table.
pub(super) fn method(
    declaration: &Declaration,
    signature: &Signature<'_>,
    actions: &Actions,
    is_text: bool,
) -> TokenStream {
    let lifetime = &signature.lifetime;
    let action = local("action", Span::call_site());
    let lexer = local("lexer", Span::call_site());
    let text = local("text", Span::call_site());
    let token = local("token", Span::call_site());
    let field = local("field", Span::call_site());
    let variants = actions.simple_variants(declaration);
    let fieldless_count = usize::from(actions.fieldless_count);
    let with = |value: &TokenStream, variant: usize| match &declaration.variants[variant] {
        variant if variant.fields.is_empty() => fieldless(variant),
        variant => construct(variant, [value.clone()].into_iter()),
    };

    let by_match = || {
        let numbers = (0..variants.len()).map(number);
        let tokens = variants
            .iter()
            .map(|&variant| with(&quote!(#lexer.slice()), variant));
        quote!(Some(match #action.0 { #(#numbers => #tokens,)* _ => None? }))
    };
    let by_table = || {
        let empty = if is_text { quote!("") } else { quote!(b"") };
        let tokens = variants.iter().map(|&variant| with(&empty, variant));
        let with_text = sort::distinct(variants[fieldless_count..].to_vec()).into_iter();
        let patterns = with_text.map(|variant| with(&quote!(#field), variant));
        quote! {
            __lexgen::simple::from_table(const { [#(Some(#tokens),)*] }, #lexer, #action, |#token: &mut Self, #text| {
                match #token {
                    #(#patterns => { *#field = #text; true })*
                    _ => false,
                }
            })
        }
    };
    let has_fields = fieldless_count < declaration.variants.len();
    let body = match fieldless_count {
        _ if variants.len() <= FEW => by_match(),
        MANY.. if has_fields => by_match(),
        MANY.. => by_table(),
        _ => {
            let (by_table, by_match) = (by_table(), by_match());
            quote!(if const { !__IN_BULK && __lexgen::simple::suits_table::<Self>() } { #by_table } else { #by_match })
        }
    };
    quote! {
        #[inline(always)]
        fn __simple<const __IN_BULK: ::core::primitive::bool>(
            #lexer: &__lexgen::Lexer<#lifetime, Self>,
            #action: __lexgen::Action,
        ) -> ::core::option::Option<Self> {
            use ::core::option::Option::{None, Some};
            #body
        }
    }
}

//! Writes the methods that make simple tokens: those with no field, or with the matched text as their one field.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::actions::{construct, fieldless, local};
use super::generics::Signature;
use super::literals::number;
use crate::parse::Declaration;
use crate::plan::actions::Actions;
use crate::sort;

/// This many tokens or fewer come from a `match`, which the compiler merges with the caller's own.
const FEW: usize = 4;
/// This many tokens or more get one form only, to keep the build short.
const MANY: usize = 256;

pub(super) fn methods(
    declaration: &Declaration,
    signature: &Signature<'_>,
    actions: &Actions,
    is_text: bool,
) -> TokenStream {
    let lifetime = &signature.lifetime;
    let action = local("action", Span::call_site());
    let text = local("text", Span::call_site());
    let fieldless = Vec::from_iter(
        declaration
            .variants
            .iter()
            .filter(|variant| variant.fields.is_empty())
            .map(fieldless),
    );
    let mut with_text = Vec::new();
    for &origin in &actions.with_code[..actions.text_count.into()] {
        with_text.extend(declaration.rules[origin].variant);
    }
    let token_with = |variant: usize, value: TokenStream| {
        construct(&declaration.variants[variant], [value].into_iter())
    };

    let empty = if is_text { quote!("") } else { quote!(b"") };
    let empty_texts = with_text
        .iter()
        .map(|&variant| token_with(variant, empty.clone()));
    let has_fields = fieldless.len() < declaration.variants.len();
    let without_field = without_field(&fieldless, empty_texts, has_fields, &action);

    let numbers = (fieldless.len()..).map(number);
    let tokens = with_text
        .iter()
        .map(|&variant| token_with(variant, quote!(#text)));
    let parameters = quote! {
        #action: __lexgen::Action,
        #text: <<Self as __lexgen::Lex<#lifetime>>::Source as __lexgen::Source>::Slice<#lifetime>,
    };
    let has_table = (FEW + 1..MANY).contains(&fieldless.len());
    let simple = (has_table && !with_text.is_empty()).then(|| {
        let token = local("token", Span::call_site());
        let field = local("field", Span::call_site());
        let variants = sort::distinct(with_text.clone()).into_iter();
        let patterns = variants.map(|variant| token_with(variant, quote!(#field)));
        quote! {
            #[inline(always)]
            fn __simple(#parameters) -> ::core::option::Option<Self> {
                __lexgen::simple::by_table(#action, #text, |#token: &mut Self, #text| match #token {
                    #(#patterns => { *#field = #text; true })*
                    _ => false,
                })
            }
        }
    });
    quote! {
        #[inline(always)]
        fn __fieldless<const __IN_BULK: ::core::primitive::bool>(#action: __lexgen::Action) -> ::core::option::Option<Self> {
            use ::core::option::Option::{None, Some};
            #without_field
        }

        #[inline(always)]
        fn __with_text(#parameters) -> ::core::option::Option<Self> {
            use ::core::option::Option::{None, Some};
            match #action.0 { #(#numbers => Some(#tokens),)* _ => None }
        }

        #simple
    }
}

/// The body of `__fieldless`. A `match` is often compiled as a jump that is mispredicted on every other token, so
/// small tokens come from a table. In the loop that fills a buffer, the `match` is vectorised, and beats the table.
fn without_field(
    tokens: &[TokenStream],
    empty_texts: impl Iterator<Item = TokenStream>,
    has_fields: bool,
    action: &Ident,
) -> TokenStream {
    let numbers = (0..tokens.len()).map(number);
    let by_match = quote!(Some(match #action.0 { #(#numbers => #tokens,)* _ => None? }));
    let by_table = quote! {
        __lexgen::simple::nth(const { [#(Some(#tokens),)* #(Some(#empty_texts),)*] }, #action)
    };
    if tokens.len() <= FEW {
        return by_match;
    }
    if tokens.len() >= MANY {
        return if has_fields { by_match } else { by_table };
    }
    let suits_table =
        has_fields.then(|| quote!(&&const { __lexgen::simple::suits_table::<Self>() }));
    quote!(if !__IN_BULK #suits_table { #by_table } else { #by_match })
}

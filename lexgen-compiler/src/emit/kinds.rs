//! Writes the enum that `kinds` declares.
//!
//! A variant may have any name, such as `Error` or `ALL`. So no code here names an item through `Self::` or `Kind::`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;

use super::generics::{self, Signature};
use super::literals::number;
use super::names::blame;
use crate::parse::Declaration;
use crate::plan::actions::Actions;
use crate::plan::kinds::kinds;

/// The enum, which stands beside the user's.
pub(super) fn item(declaration: &Declaration) -> Option<TokenStream> {
    let name = declaration.declared_kinds()?;
    let visibility = &declaration.visibility;
    let own = declaration.name.unraw();
    let summary = format!("The variants of [`{own}`], without their fields.");
    let variants = declaration.variants.iter().map(|variant| {
        let doc = format!("The kind of `{own}::{}`.", variant.name.unraw());
        // With the macro's span, lints on the name are left to the user's own enum.
        let mut name = variant.name.clone();
        name.set_span(blame(name.span()));
        let discriminant = variant
            .discriminant
            .iter()
            .map(|value| generics::with_self_as(value, &declaration.name));
        quote!(#[doc = #doc] #name #(= #discriminant)*)
    });
    let repr = declaration
        .repr
        .iter()
        .filter(|_| has_discriminants(declaration));
    Some(quote! {
        #[doc = #summary]
        #[derive(
            ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq,
            ::core::cmp::PartialOrd, ::core::cmp::Ord, ::core::hash::Hash,
        )]
        #[allow(clippy::enum_variant_names)]
        #(#[repr(#repr)])*
        #visibility enum #name { #(#variants,)* }
    })
}

fn has_discriminants(declaration: &Declaration) -> bool {
    declaration
        .variants
        .iter()
        .any(|variant| variant.discriminant.is_some())
}

pub(super) fn impls(
    declaration: &Declaration,
    signature: &Signature<'_>,
    actions: &Actions,
) -> Option<TokenStream> {
    let name = declaration.declared_kinds()?;
    let visibility = &declaration.visibility;
    let Signature { ty, bounds, .. } = signature;
    let own = signature.own_parameters();
    let variants = Vec::from_iter(declaration.variants.iter().map(|variant| &variant.name));
    let count = number(variants.len());
    let kinds = kinds(declaration);
    let descriptions = kinds.iter().map(|kind| &kind.description);
    let texts = kinds.iter().map(|kind| &kind.texts);
    let trivia = variants
        .iter()
        .zip(&kinds)
        .filter(|(_, kind)| kind.is_trivia);
    let trivia = trivia.map(|(variant, _)| variant);
    let has_trivia = kinds.iter().any(|kind| kind.is_trivia);
    let simple_kinds =
        actions
            .simple_variants(declaration)
            .into_iter()
            .map(|number| match variants[number] {
                _ if kinds[number].is_trivia => quote!(::core::option::Option::None),
                variant => quote!(::core::option::Option::Some(#name::#variant)),
            });

    let usize = quote!(::core::primitive::usize);
    let u16 = quote!(::core::primitive::u16);
    let str = quote!(::core::primitive::str);
    let set = quote!(__lexgen::KindSet<#name>);
    let indices = Vec::from_iter((0..variants.len()).map(number));
    let (index, from_number, numbers_fit) = if has_discriminants(declaration) {
        let fit =
            quote!(__lexgen::fit_numbers(&[#(#name::#variants as ::core::primitive::i128),*]));
        (
            quote!(match kind { #(#name::#variants => #indices,)* }),
            quote!(::core::iter::Iterator::find(&mut __LEXGEN_KINDS.iter(), |&&kind| kind as #u16 == number).copied()),
            // With a lifetime in it, the bound is checked only where the conversion is used.
            Some(
                quote!(where for<'__a> &'__a __lexgen::Discriminants<{ #fit }>: __lexgen::FitNumbers),
            ),
        )
    } else {
        (
            quote!(kind as #usize),
            quote!(__LEXGEN_KINDS.get(number as #usize).copied()),
            None,
        )
    };
    Some(quote! {
        const __LEXGEN_KINDS: &[#name] = &[#(#name::#variants),*];

        #[inline(always)]
        const fn __lexgen_index(kind: #name) -> #usize {
            #index
        }

        impl #name {
            /// Every kind, in the order of the enum.
            #visibility const ALL: &'static [#name] = __LEXGEN_KINDS;

            /// Its fixed spellings, in the order of its rules.
            #[must_use]
            #visibility const fn texts(self) -> &'static [&'static #str] {
                const __TEXTS: &[&[&#str]] = &[#(&[#(#texts),*]),*];
                __TEXTS[__lexgen_index(self)]
            }

            /// The set of these kinds.
            #[must_use]
            #visibility const fn set(kinds: &[#name]) -> #set {
                let mut words = [0; __lexgen::words_for(#count)];
                let mut index = 0;
                while index < kinds.len() {
                    let number = __lexgen_index(kinds[index]);
                    words[number / 64] |= 1 << (number % 64);
                    index += 1;
                }
                __lexgen::KindSet::__from_words(words)
            }
        }

        #[automatically_derived]
        impl __lexgen::TokenKind for #name {
            type __Words = [::core::primitive::u64; __lexgen::words_for(#count)];
            const __COUNT: #usize = #count;

            #[inline]
            fn __index(self) -> #usize {
                __lexgen_index(self)
            }

            #[inline]
            fn __from_index(index: #usize) -> ::core::option::Option<Self> {
                ::core::option::Option::Some(match index {
                    #(#indices => #name::#variants,)*
                    _ => ::core::option::Option::None?,
                })
            }

            fn __description(self) -> &'static #str {
                const __DESCRIPTIONS: &[&#str] = &[#(#descriptions),*];
                __DESCRIPTIONS[__lexgen_index(self)]
            }
        }

        #[automatically_derived]
        impl ::core::fmt::Display for #name {
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                formatter.pad(__lexgen::TokenKind::__description(*self))
            }
        }

        #[automatically_derived]
        impl<#(#own),*> __lexgen::HasKind for #ty #bounds {
            type Kind = #name;
            const __SIMPLE_KINDS: &'static [::core::option::Option<#name>] = &[#(#simple_kinds),*];
            const __HAS_TRIVIA: ::core::primitive::bool = #has_trivia;

            #[inline]
            fn kind(&self) -> #name {
                match *self { #(Self::#variants { .. } => #name::#variants,)* }
            }

            #[inline]
            fn __is_trivia(&self) -> ::core::primitive::bool {
                false #(|| ::core::matches!(self, Self::#trivia { .. }))*
            }
        }

        #[automatically_derived]
        impl<#(#own),*> ::core::convert::From<&#ty> for #name #bounds {
            #[inline]
            fn from(token: &#ty) -> Self {
                __lexgen::HasKind::kind(token)
            }
        }

        #[automatically_derived]
        impl ::core::convert::From<#name> for #u16 #numbers_fit {
            #[inline]
            fn from(kind: #name) -> Self {
                kind as #u16
            }
        }

        #[automatically_derived]
        impl ::core::convert::TryFrom<#u16> for #name #numbers_fit {
            type Error = __lexgen::UnknownKind;

            #[inline]
            fn try_from(number: #u16) -> ::core::result::Result<Self, __lexgen::UnknownKind> {
                __lexgen::known_kind(#from_number, number)
            }
        }

        #[automatically_derived]
        impl ::core::ops::BitOr for #name {
            type Output = #set;

            #[inline]
            fn bitor(self, other: Self) -> #set {
                <#set>::EMPTY | self | other
            }
        }

        #[automatically_derived]
        impl ::core::ops::BitOr<#set> for #name {
            type Output = #set;

            #[inline]
            fn bitor(self, other: #set) -> #set {
                other | self
            }
        }
    })
}

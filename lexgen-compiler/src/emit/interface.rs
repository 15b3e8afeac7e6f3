//! Writes what `derive(Lexer)` adds for its users: inherent items, the enums of modes and flags, and token metadata.
//!
//! `derive(Logos)` adds only what an option asks for, since an enum written for logos may have its own items of these names.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use syn::ext::IdentExt;

use super::generics::Signature;
use super::literals::number;
use crate::parse::Declaration;
use crate::{Built, Flavor};

/// The enums that stand beside the user's.
pub(super) fn enums(declaration: &Declaration) -> TokenStream {
    let mut enums = TokenStream::new();
    if let Some(modes) = &declaration.options.modes
        && declaration.flavor == Flavor::Lexer
    {
        enums.extend(plain_enum(
            declaration,
            &declaration.mode_enum(),
            "mode",
            modes,
        ));
    }
    if let Some(flags) = &declaration.options.flags {
        enums.extend(plain_enum(
            declaration,
            &declaration.flag_enum(),
            "flag",
            flags,
        ));
    }
    enums
}

fn plain_enum(
    declaration: &Declaration,
    name: &Ident,
    noun: &str,
    variants: &[Ident],
) -> TokenStream {
    let visibility = &declaration.visibility;
    let summary = format!(
        "The {noun}s of the lexer for [`{}`].",
        declaration.name.unraw()
    );
    let docs = variants
        .iter()
        .map(|variant| format!("The {noun} `{variant}`."));
    quote! {
        #[doc = #summary]
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
        #visibility enum #name { #(#[doc = #docs] #variants,)* }
    }
}

pub(super) fn flags_impl(
    declaration: &Declaration,
    signature: &Signature<'_>,
) -> Option<TokenStream> {
    let flags = declaration.options.flags.as_ref()?;
    let name = declaration.flag_enum();
    let Signature { ty, bounds, .. } = signature;
    let own = signature.own_parameters();
    Some(quote! {
        #[automatically_derived]
        impl<#(#own),*> __lexgen::HasFlags for #ty #bounds {
            type Flag = #name;
            const __FLAGS: &'static [#name] = &[#(#name::#flags),*];
        }
    })
}

pub(super) fn impls(
    declaration: &Declaration,
    signature: &Signature<'_>,
    source: &TokenStream,
    built: Option<&Built>,
) -> Option<TokenStream> {
    if declaration.flavor != Flavor::Lexer {
        return None;
    }
    let Signature {
        lifetime,
        parameters,
        ty,
        bounds,
        ..
    } = signature;
    let state_count = number(built.map_or(0, |built| built.plan.scanner.states.len()));
    let (mode_type, modes) = match (&declaration.options.modes, declaration.mode_enum()) {
        (Some(modes), name) => (quote!(#name), quote!(#(#name::#modes),*)),
        (None, _) => (quote!(()), quote!(())),
    };
    let visibility = &declaration.visibility;
    let (names, texts) = metadata(declaration);
    let lex = quote!(<Self as __lexgen::Lex<#lifetime>>);
    let streamed = signature.in_stream();
    let can_stream = streamed.is_some();
    let streamed = streamed.unwrap_or_else(
        || quote!(__lexgen::Unstreamable<#lex::Source, #lex::Extras, #lex::__Modes, #lex::__Memo>),
    );

    // The source's lifetime is a parameter of the inherent impl if the type has it, and else of each method.
    let own = signature.own_parameters();
    let of_method = (!signature.borrows()).then(|| quote!(<#lifetime>));
    Some(quote! {
        #[automatically_derived]
        impl<#(#parameters),*> __lexgen::Grammar<#lifetime> for #ty #bounds {
            type Mode = #mode_type;
            type Streamed<'__stream> = #streamed;
            const __CAN_STREAM: ::core::primitive::bool = #can_stream;
            const STATE_COUNT: ::core::primitive::usize = #state_count;
            const __MODES: &'static [#mode_type] = &[#modes];

            #[inline]
            fn name(&self) -> &'static ::core::primitive::str {
                #names
            }

            #[inline]
            fn fixed_text(&self) -> ::core::option::Option<&'static ::core::primitive::str> {
                #texts
            }
        }

        impl<#(#own),*> #ty #bounds {
            /// The number of live states in the minimal DFA: the arms of the generated `match`.
            #visibility const STATE_COUNT: ::core::primitive::usize = #state_count;

            /// A lexer over `source`.
            #[inline]
            #[must_use]
            #visibility fn lexer #of_method(source: &#lifetime #source) -> __lexgen::Lexer<#lifetime, Self>
            where
                #lex::Extras: ::core::default::Default,
            {
                __lexgen::Lexer::new(source)
            }

            /// A lexer over `source` that starts with these extras.
            #[inline]
            #[must_use]
            #visibility fn lexer_with_extras #of_method(source: &#lifetime #source, extras: #lex::Extras) -> __lexgen::Lexer<#lifetime, Self> {
                __lexgen::Lexer::with_extras(source, extras)
            }

            __lexgen::if_alloc! {
                /// All the tokens of `source`, in a compact buffer.
                #[inline]
                #[must_use]
                #visibility fn tokenize #of_method(source: &#lifetime #source) -> __lexgen::Tokens<Self, #lex::Error>
                where
                    #lex::Extras: ::core::default::Default,
                {
                    __lexgen::Tokens::from_lexer(&mut __lexgen::Lexer::new(source))
                }

                /// Replaces the contents of `tokens` with all the tokens of `source`.
                #[inline]
                #visibility fn tokenize_into #of_method(source: &#lifetime #source, tokens: &mut __lexgen::Tokens<Self, #lex::Error>)
                where
                    #lex::Extras: ::core::default::Default,
                {
                    tokens.fill(&mut __lexgen::Lexer::new(source));
                }
            }
        }
    })
}

/// The bodies of `name` and `fixed_text`.
fn metadata(declaration: &Declaration) -> (TokenStream, TokenStream) {
    // For each variant, the fixed text of each of its rules.
    let mut texts = vec![Vec::new(); declaration.variants.len()];
    for rule in &declaration.rules {
        if let Some(variant) = rule.variant.filter(|_| rule.rejection.is_none()) {
            texts[variant].push(rule.fixed_text());
        }
    }
    let names = declaration
        .variants
        .iter()
        .map(|variant| Literal::string(&variant.name.unraw().to_string()));
    let variants = declaration.variants.iter().map(|variant| &variant.name);
    let fixed = variants.clone().zip(texts).filter_map(|(variant, texts)| {
        let text = (*texts.first()?)?;
        let is_only = texts.iter().all(|&other| other == Some(text));
        is_only.then(|| quote!(Self::#variant { .. } => #text,))
    });
    if declaration.variants.is_empty() {
        return (quote!(""), quote!(::core::option::Option::None));
    }
    (
        quote!(match *self { #(Self::#variants { .. } => #names,)* }),
        quote!(::core::option::Option::Some(match *self { #(#fixed)* _ => ::core::option::Option::None? })),
    )
}

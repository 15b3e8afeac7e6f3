//! Literals for generated code.

use automata_core::{State, Symbol};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use syn::ext::IdentExt;

use crate::parse::Variant;
use crate::plan::actions::Action;
use crate::plan::byte_set::Probe;

pub(super) fn number(value: impl TryInto<u64>) -> Literal {
    Literal::u64_unsuffixed(value.try_into().unwrap_or(u64::MAX))
}

pub(super) fn action(action: Action) -> TokenStream {
    let number = number(action.number());
    quote!(__lexgen::Action(#number))
}

pub(super) fn state(state: State) -> TokenStream {
    let number = number(state);
    quote!(__lexgen::State(#number))
}

pub(super) fn class(class: Symbol) -> TokenStream {
    let number = number(class);
    quote!(__lexgen::Class(#number))
}

/// A table of 16-bit numbers as a byte string, which costs rustc far less than an array does.
pub(super) fn numbers(values: &[u16]) -> Literal {
    Literal::byte_string(
        &values
            .iter()
            .flat_map(|value| value.to_le_bytes())
            .collect::<Vec<u8>>(),
    )
}

pub(super) fn byte(value: u8) -> Literal {
    if value.is_ascii() {
        Literal::byte_character(value)
    } else {
        hex(value.into())
    }
}

pub(super) fn hex(value: u64) -> Literal {
    let digits = format!("{value:02X}");
    let groups: Vec<_> = digits
        .as_bytes()
        .rchunks(4)
        .rev()
        .map(String::from_utf8_lossy)
        .collect();
    format!("0x{}", groups.join("_"))
        .parse()
        .unwrap_or_else(|_| number(value))
}

/// A pattern for inclusive ranges.
pub(super) fn ranges<T: Copy + PartialEq>(
    ranges: &[(T, T)],
    literal: impl Fn(T) -> Literal,
) -> TokenStream {
    let choices = ranges.iter().map(|&(low, high)| {
        let first = literal(low);
        let last = literal(high);
        if low == high {
            quote!(#first)
        } else {
            quote!(#first..=#last)
        }
    });
    quote!(#(#choices)|*)
}

pub(super) fn optional(value: Option<impl quote::ToTokens>) -> TokenStream {
    match value {
        Some(value) => quote!(::core::option::Option::Some(#value)),
        None => quote!(::core::option::Option::None),
    }
}

pub(super) fn probe(&Probe { fold, low, high }: &Probe) -> TokenStream {
    let fold = number(fold);
    let [low, high] = [low, high].map(byte);
    quote!(__lexgen::Probe { fold: #fold, low: #low, high: #high })
}

pub(super) fn lists_of_probes(lists: &[Vec<Probe>]) -> TokenStream {
    let lists = lists.iter().map(|probes| {
        let probes = probes.iter().map(probe);
        quote!(&[#(#probes),*])
    });
    quote!([#(#lists),*])
}

/// The runtime's `Label`, for an error in the token of a `variant`.
pub(super) fn label(variant: Option<&Variant>, text: Option<&str>) -> TokenStream {
    let rule = optional(variant.map(|variant| variant.name.unraw().to_string()));
    let text = optional(text);
    quote!(__lexgen::Label { rule: #rule, text: #text })
}

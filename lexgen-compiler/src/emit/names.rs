//! Names the variants and the local variables that stand beside the user's code.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::Fields;

use crate::parse::Variant;

/// A local variable. Its span hides it from callbacks. Its prefix keeps it apart from the user's constants
/// and imported variants, which no span does: they would turn its binding into a pattern.
pub(super) fn local(name: &str, at: Span) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site().located_at(at))
}

/// The macro's own span, placed at the user's code: errors point there, and lints leave it alone.
pub(super) fn blame(at: Span) -> Span {
    Span::call_site().located_at(at)
}

pub(super) fn fieldless(Variant { name, fields, .. }: &Variant) -> TokenStream {
    if matches!(fields, Fields::Unit) {
        quote!(Self::#name)
    } else {
        quote!(Self::#name {})
    }
}

/// `variant`, with one value for each field.
pub(super) fn construct(
    variant: &Variant,
    values: impl Iterator<Item = TokenStream>,
) -> TokenStream {
    let name = &variant.name;
    let members = variant.fields.members();
    match variant.fields {
        Fields::Unnamed(_) => quote!(Self::#name(#(#values),*)),
        _ => quote!(Self::#name { #(#members: #values),* }),
    }
}
